//! Opens the graphics device, with no window.

use crate::{Error, Result};

const REMEDY: &str = "install your graphics card's Vulkan driver, or Mesa's software one \
    (on Debian and Ubuntu: sudo apt install mesa-vulkan-drivers libvulkan1)";

/// An open graphics device. Clones share it.
#[derive(Clone, Debug)]
pub(crate) struct Gpu {
    /// The library's entry point.
    pub instance: wgpu::Instance,
    /// The card or software driver.
    pub adapter: wgpu::Adapter,
    /// Makes buffers and pipelines.
    pub device: wgpu::Device,
    /// Takes work for the device.
    pub queue: wgpu::Queue,
}

impl Gpu {
    /// Opens the fastest adapter with its own limits. `WGPU_BACKEND` and `WGPU_POWER_PREF` narrow the choice.
    pub fn open() -> Result<Self> {
        let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
        let power_preference = wgpu::PowerPreference::from_env().unwrap_or(wgpu::PowerPreference::HighPerformance);
        let options = wgpu::RequestAdapterOptions { power_preference, ..Default::default() };
        let adapter = pollster::block_on(instance.request_adapter(&options))
            .map_err(|_| Error::system(format!("no graphics adapter was found; {REMEDY}")))?;
        let descriptor = wgpu::DeviceDescriptor { required_limits: adapter.limits(), ..Default::default() };
        let (device, queue) = pollster::block_on(adapter.request_device(&descriptor))
            .map_err(|cause| Error::system(format!("cannot open {}: {cause}; {REMEDY}", adapter.get_info().name)))?;
        Ok(Self { instance, adapter, device, queue })
    }

    /// Whether the adapter is a program on the CPU.
    pub fn is_software(&self) -> bool {
        self.adapter.get_info().device_type == wgpu::DeviceType::Cpu
    }

    /// A texture in the renderer's format, which may also be viewed as sRGB.
    pub(crate) fn texture(&self, label: &str, size: glam::UVec2, usage: wgpu::TextureUsages) -> wgpu::Texture {
        self.device.create_texture(&wgpu::TextureDescriptor {
            label: Some(label),
            size: wgpu::Extent3d { width: size.x, height: size.y, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: super::FORMAT,
            usage,
            view_formats: &[super::FORMAT.add_srgb_suffix()],
        })
    }

    /// One device for all tests. A missing driver fails them.
    #[cfg(test)]
    pub(crate) fn shared() -> &'static Self {
        static SHARED: std::sync::LazyLock<Gpu> = std::sync::LazyLock::new(|| Gpu::open().unwrap());
        &SHARED
    }
}
