//! Copies a buffer back to the host.

use std::sync::{Arc, OnceLock};

use bytemuck::Pod;

use crate::{Error, Result};

/// A copy on its way, of the buffer as it is after all work submitted so far.
pub(crate) struct Readback {
    settling: wgpu::Buffer,
    outcome: Arc<OnceLock<Result<(), wgpu::BufferAsyncError>>>,
}

impl Readback {
    pub fn start(device: &wgpu::Device, queue: &wgpu::Queue, source: &wgpu::Buffer) -> Self {
        let settling = device.create_buffer(&wgpu::BufferDescriptor {
            label: Some("force readback"),
            size: source.size(),
            usage: wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        });
        let mut encoder = device.create_command_encoder(&Default::default());
        encoder.copy_buffer_to_buffer(source, 0, &settling, 0, source.size());
        queue.submit([encoder.finish()]);
        let outcome = Arc::new(OnceLock::new());
        let report = Arc::clone(&outcome);
        settling.map_async(wgpu::MapMode::Read, .., move |result| drop(report.set(result)));
        Self { settling, outcome }
    }

    pub fn has_ended(&self) -> bool {
        self.outcome.get().is_some()
    }

    /// The first `count` items. Waits for the device unless the copy has ended.
    pub fn finish<T: Pod>(self, device: &wgpu::Device, count: usize) -> Result<Vec<T>> {
        let failed = |cause: &dyn std::fmt::Display| {
            Error::system(format!("the GPU did not return the layout ({cause}); use --backend cpu"))
        };
        // Another thread that polls the same device may be the one to report the outcome.
        while !self.has_ended() {
            device.poll(wgpu::PollType::wait_indefinitely()).map_err(|cause| failed(&cause))?;
            std::thread::yield_now();
        }
        self.outcome.wait().as_ref().map_err(|cause| failed(cause))?;
        Ok(bytemuck::pod_collect_to_vec(&self.settling.get_mapped_range(..)[..count * size_of::<T>()]))
    }
}
