//! Copies a buffer back to the host.

use std::sync::{Arc, OnceLock};

use bytemuck::Pod;

use crate::gpu::Gpu;
use crate::gpu::memory::Buffer;
use crate::{Error, Result};

/// A copy on its way, of the buffer as it is after all work submitted so far.
pub(crate) struct Readback {
    copy: Buffer,
    outcome: Arc<OnceLock<Result<(), wgpu::BufferAsyncError>>>,
}

impl Readback {
    pub fn start(gpu: &Gpu, source: &wgpu::Buffer) -> Result<Self> {
        let usage = wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST;
        let copy = gpu.zeroed_buffer("the results", source.size(), usage)?;
        gpu.attempt(|| {
            let mut encoder = gpu.device.create_command_encoder(&Default::default());
            encoder.copy_buffer_to_buffer(source, 0, &copy, 0, source.size());
            gpu.queue.submit([encoder.finish()]);
            let outcome = Arc::new(OnceLock::new());
            let report = Arc::clone(&outcome);
            copy.map_async(wgpu::MapMode::Read, .., move |result| drop(report.set(result)));
            Ok(Self { copy, outcome })
        })
    }

    pub fn has_ended(&self) -> bool {
        self.outcome.get().is_some()
    }

    /// The first `count` items. Waits for the device unless the copy has ended.
    pub fn finish<T: Pod>(self, gpu: &Gpu, count: usize) -> Result<Vec<T>> {
        let failed = |cause: &dyn std::fmt::Display| Error::system(format!("the GPU returned no results ({cause})"));
        gpu.attempt(|| {
            // Another thread that polls the same device may be the one to report the outcome.
            while !self.has_ended() {
                gpu.device.poll(wgpu::PollType::wait_indefinitely()).map_err(|cause| failed(&cause))?;
                std::thread::yield_now();
            }
            self.outcome.wait().as_ref().map_err(|cause| failed(cause))?;
            Ok(bytemuck::pod_collect_to_vec(&self.copy.get_mapped_range(..)[..count * size_of::<T>()]))
        })
    }
}
