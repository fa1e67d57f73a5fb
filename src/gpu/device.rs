//! Opens the graphics device, with no window.

use std::sync::Arc;

use super::assumptions::Assumptions;
use super::memory::Memory;
use super::pipelines::Pipelines;
use crate::world::Warnings;
use crate::{Error, ErrorKind, Result};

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
    pub(super) assumptions: Assumptions,
    pub(super) memory: Arc<Memory>,
    pub(super) pipelines: Arc<Pipelines>,
    /// If set, a software driver may take over work that fails here, and this hears of it.
    pub(super) fallback_warnings: Option<Warnings>,
}

impl Gpu {
    /// Opens the fastest adapter with its own limits. `WGPU_BACKEND` and `WGPU_POWER_PREF` narrow the choice.
    pub fn open() -> Result<Self> {
        super::faults::silence_handled_panics();
        let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
        let power_preference = wgpu::PowerPreference::from_env().unwrap_or(wgpu::PowerPreference::HighPerformance);
        let options = wgpu::RequestAdapterOptions { power_preference, ..Default::default() };
        Self::request(instance, &options, Assumptions::from_environment()?)
    }

    fn request(instance: wgpu::Instance, options: &wgpu::RequestAdapterOptions, assumed: Assumptions) -> Result<Self> {
        let adapter = pollster::block_on(instance.request_adapter(options))
            .map_err(|_| Error::system(format!("no graphics adapter was found; {REMEDY}")))?;
        let required_features = adapter.features() & wgpu::Features::FLOAT32_BLENDABLE;
        let descriptor =
            wgpu::DeviceDescriptor { required_limits: adapter.limits(), required_features, ..Default::default() };
        let (device, queue) = pollster::block_on(adapter.request_device(&descriptor))
            .map_err(|cause| Error::system(format!("cannot open {}: {cause}; {REMEDY}", adapter.get_info().name)))?;
        Ok(Self::of(instance, adapter, (device, queue), assumed))
    }

    /// A device that is open already.
    pub(super) fn of(
        instance: wgpu::Instance,
        adapter: wgpu::Adapter,
        (device, queue): (wgpu::Device, wgpu::Queue),
        assumptions: Assumptions,
    ) -> Self {
        let (memory, pipelines) = (Memory::with_budget(assumptions.memory_budget), Arc::default());
        Self { instance, adapter, device, queue, assumptions, memory, pipelines, fallback_warnings: None }
    }

    /// Whether the adapter is more than a program on the CPU.
    pub fn is_hardware(&self) -> bool {
        self.assumptions.is_hardware.unwrap_or_else(|| self.adapter.get_info().device_type != wgpu::DeviceType::Cpu)
    }

    /// A software driver to take over after `fault`, if that is allowed and there is one; otherwise the fault.
    /// `instead` ends the warning.
    pub(super) fn software_after(&self, fault: Error, instead: &str) -> Result<Self> {
        let warnings = self.fallback_warnings.as_ref();
        let Some(warnings) = warnings.filter(|_| self.is_hardware() && fault.kind() == ErrorKind::System) else {
            return Err(fault);
        };
        let options = wgpu::RequestAdapterOptions { force_fallback_adapter: true, ..Default::default() };
        let Ok(software) = Self::request(self.instance.clone(), &options, Assumptions::default()) else {
            return Err(fault);
        };
        warnings.give(format!("{fault}; {instead}"));
        Ok(software)
    }

    /// One device for all tests. A missing driver fails them.
    #[cfg(test)]
    pub(crate) fn shared() -> &'static Self {
        static SHARED: std::sync::LazyLock<Gpu> = std::sync::LazyLock::new(|| Gpu::open().unwrap());
        &SHARED
    }

    /// Another device on the same adapter, for a test that limits or destroys it.
    #[cfg(test)]
    pub(super) fn with_limits(&self, required_limits: wgpu::Limits) -> Self {
        let descriptor = wgpu::DeviceDescriptor { required_limits, ..Default::default() };
        let opened = pollster::block_on(self.adapter.request_device(&descriptor)).unwrap();
        Self::of(self.instance.clone(), self.adapter.clone(), opened, self.assumptions)
    }
}
