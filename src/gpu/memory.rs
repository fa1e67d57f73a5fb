//! Every buffer and texture is made here, within the device's limits and the memory budget.

use std::ops::Deref;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use glam::UVec2;
use wgpu::BufferUsages;

use super::{FORMAT, Gpu};
use crate::{Error, Result};

/// From this many bytes on, contents go through a staging buffer of ours. If wgpu cannot make its own, it gives up
/// the whole device.
const LARGE_UPLOAD: u64 = 1 << 20;

/// The bytes in use on one device, and the most that may be.
#[derive(Debug)]
pub(super) struct Memory {
    pub used: AtomicU64,
    pub budget: AtomicU64,
}

impl Memory {
    pub fn with_budget(bytes: u64) -> Arc<Self> {
        Arc::new(Self { used: AtomicU64::new(0), budget: AtomicU64::new(bytes) })
    }
}

#[derive(Debug)]
struct Reservation(Arc<Memory>, u64);

impl Drop for Reservation {
    fn drop(&mut self) {
        self.0.used.fetch_sub(self.1, Relaxed);
    }
}

/// A buffer or texture, which counts against the budget until its last clone is dropped.
#[derive(Clone, Debug)]
pub(crate) struct Allocated<T> {
    resource: T,
    _reservation: Arc<Reservation>,
}

impl<T> Deref for Allocated<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.resource
    }
}

pub(super) type Buffer = Allocated<wgpu::Buffer>;
pub(super) type Texture = Allocated<wgpu::Texture>;

/// In each of these, `what` names the contents in an error, as in "the marks".
impl Gpu {
    /// The most bytes in one buffer of this `usage`.
    pub(super) fn largest_buffer(&self, usage: BufferUsages) -> u64 {
        let limits = self.device.limits();
        let is_bound = usage.contains(BufferUsages::STORAGE);
        limits.max_buffer_size.min(if is_bound { limits.max_storage_buffer_binding_size } else { u64::MAX })
    }

    pub(super) fn zeroed_buffer(&self, what: &str, bytes: u64, usage: BufferUsages) -> Result<Buffer> {
        self.buffer(what, bytes, usage, false)
    }

    /// A buffer of `contents`, which are a whole number of words, and at least one.
    pub(super) fn filled_buffer(&self, what: &str, contents: &[u8], usage: BufferUsages) -> Result<Buffer> {
        let bytes = contents.len() as u64;
        let written = |usage| {
            let buffer = self.buffer(what, bytes, usage, true)?;
            buffer.get_mapped_range_mut(..).copy_from_slice(contents);
            buffer.unmap();
            Ok(buffer)
        };
        self.attempt(|| {
            if bytes < LARGE_UPLOAD {
                return written(usage);
            }
            let buffer = self.zeroed_buffer(what, bytes, usage | BufferUsages::COPY_DST)?;
            let staging = written(BufferUsages::MAP_WRITE | BufferUsages::COPY_SRC)?;
            let mut encoder = self.device.create_command_encoder(&Default::default());
            encoder.copy_buffer_to_buffer(&staging, 0, &buffer, 0, bytes);
            self.queue.submit([encoder.finish()]);
            Ok(buffer)
        })
    }

    /// A texture in the renderer's format, which may also be viewed as sRGB.
    pub(crate) fn texture(&self, what: &str, size: UVec2, usage: wgpu::TextureUsages) -> Result<Texture> {
        self.texture_of(FORMAT, what, size, usage)
    }

    pub(super) fn texture_of(
        &self,
        format: wgpu::TextureFormat,
        what: &str,
        size: UVec2,
        usage: wgpu::TextureUsages,
    ) -> Result<Texture> {
        let pixel = u64::from(format.block_copy_size(None).unwrap_or(4));
        self.allocate(what, pixel * size.as_u64vec2().element_product(), || {
            self.device.create_texture(&wgpu::TextureDescriptor {
                label: Some(what),
                size: wgpu::Extent3d { width: size.x, height: size.y, depth_or_array_layers: 1 },
                mip_level_count: 1,
                sample_count: 1,
                dimension: wgpu::TextureDimension::D2,
                format,
                usage,
                view_formats: &[format.add_srgb_suffix()],
            })
        })
    }

    fn buffer(&self, what: &str, size: u64, usage: BufferUsages, mapped_at_creation: bool) -> Result<Buffer> {
        if size > self.largest_buffer(usage) {
            let [needed, allowed] = [size, self.largest_buffer(usage)].map(in_words);
            return Err(Error::system(format!("{what} need a buffer of {needed}, and this GPU allows {allowed}")));
        }
        let descriptor = wgpu::BufferDescriptor { label: Some(what), size, usage, mapped_at_creation };
        self.allocate(what, size, || self.device.create_buffer(&descriptor))
    }

    fn allocate<T>(&self, what: &str, bytes: u64, create: impl FnOnce() -> T) -> Result<Allocated<T>> {
        let used = self.memory.used.fetch_add(bytes, Relaxed) + bytes;
        let reservation = Reservation(self.memory.clone(), bytes);
        let resource = match used <= self.memory.budget.load(Relaxed) {
            true => self.attempt(|| Ok(create())),
            false => Err(super::faults::error_for(&wgpu::Error::OutOfMemory { source: "over the budget".into() })),
        };
        let resource = resource.map_err(|cause| Error::system(format!("{cause} for {what}")))?;
        Ok(Allocated { resource, _reservation: Arc::new(reservation) })
    }
}

fn in_words(bytes: u64) -> String {
    if bytes < 1 << 20 {
        format!("{} KiB", bytes.div_ceil(1 << 10))
    } else {
        format!("{} MiB", bytes.div_ceil(1 << 20))
    }
}
