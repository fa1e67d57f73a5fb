//! Draws pictures with no window, and reads the pixels back.

use std::sync::mpsc::{Receiver, channel};

use glam::UVec2;

use super::Gpu;
use super::marks::{Renderer, Viewport};
use crate::motion::Picture;
use crate::{Error, Result};

/// A renderer with a texture of its own.
pub(crate) struct Offscreen {
    gpu: Gpu,
    renderer: Renderer,
    texture: wgpu::Texture,
    /// Readback buffers that no exposure is using.
    spare: Vec<wgpu::Buffer>,
    size: UVec2,
}

/// A picture that the GPU is still drawing or copying.
pub(crate) struct Exposure {
    buffer: wgpu::Buffer,
    submission: wgpu::SubmissionIndex,
    mapped: Receiver<Result<(), wgpu::BufferAsyncError>>,
}

impl Offscreen {
    /// A target of `size` pixels.
    pub fn new(gpu: &Gpu, size: UVec2) -> Result<Self> {
        let limit = gpu.device.limits().max_texture_dimension_2d;
        let bytes = u64::from(padded_row(size.x.min(limit))) * u64::from(size.y);
        if size.min_element() == 0 || size.max_element() > limit || bytes > gpu.device.limits().max_buffer_size {
            return Err(Error::usage(format!(
                "cannot draw {}x{} pixels: this GPU takes 1 to {limit} a side",
                size.x, size.y
            )));
        }
        let texture =
            gpu.texture("offscreen", size, wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::COPY_SRC);
        Ok(Self { gpu: gpu.clone(), renderer: Renderer::new(gpu), texture, spare: Vec::new(), size })
    }

    /// The picture stretched over the target, as rows of premultiplied RGBA from the top.
    pub fn draw(&mut self, picture: &Picture) -> Result<Vec<u8>> {
        let exposure = self.expose(picture, self.size.x as f32 / picture.size.x, UVec2::ZERO);
        self.collect(exposure)
    }

    /// Starts drawing the part of a picture whose top left pixel is `corner`, and returns without waiting.
    pub(crate) fn expose(&mut self, picture: &Picture, pixels_per_point: f32, corner: UVec2) -> Exposure {
        let viewport = Viewport { corner, ..Viewport::whole(self.size, pixels_per_point) };
        self.renderer.draw(picture, &self.texture.create_view(&wgpu::TextureViewDescriptor::default()), viewport, &[]);
        let row = padded_row(self.size.x);
        let buffer = self.spare.pop().unwrap_or_else(|| {
            self.gpu.device.create_buffer(&wgpu::BufferDescriptor {
                label: Some("readback"),
                size: u64::from(row) * u64::from(self.size.y),
                usage: wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ,
                mapped_at_creation: false,
            })
        });
        let mut encoder = self.gpu.device.create_command_encoder(&wgpu::CommandEncoderDescriptor::default());
        let layout = wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(row), rows_per_image: None };
        let destination = wgpu::TexelCopyBufferInfo { buffer: &buffer, layout };
        encoder.copy_texture_to_buffer(self.texture.as_image_copy(), destination, self.texture.size());
        let submission = self.gpu.queue.submit([encoder.finish()]);
        let (sender, mapped) = channel();
        buffer.map_async(wgpu::MapMode::Read, .., move |result| drop(sender.send(result)));
        Exposure { buffer, submission, mapped }
    }

    /// Waits for an exposure's pixels, but not for any begun after it.
    pub(crate) fn collect(&mut self, Exposure { buffer, submission, mapped }: Exposure) -> Result<Vec<u8>> {
        let failed = |cause: &dyn std::fmt::Display| Error::system(format!("the GPU failed while drawing: {cause}"));
        let wait = wgpu::PollType::Wait { submission_index: Some(submission), timeout: None };
        self.gpu.device.poll(wait).map_err(|error| failed(&error))?;
        mapped.recv().map_err(|error| failed(&error))?.map_err(|error| failed(&error))?;
        let mut pixels = Vec::with_capacity(4 * self.size.x as usize * self.size.y as usize);
        for padded in buffer.get_mapped_range(..).chunks(padded_row(self.size.x) as usize) {
            pixels.extend_from_slice(&padded[..4 * self.size.x as usize]);
        }
        buffer.unmap();
        self.spare.push(buffer);
        Ok(pixels)
    }
}

fn padded_row(width: u32) -> u32 {
    (4 * width).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT)
}
