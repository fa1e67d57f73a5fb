//! Draws pictures with no window, and reads the pixels back.

use glam::UVec2;

use super::Gpu;
use super::marks::{Renderer, Viewport};
use crate::motion::Picture;
use crate::{Error, Result};

/// A renderer with a texture of its own.
pub struct Offscreen {
    gpu: Gpu,
    renderer: Renderer,
    texture: wgpu::Texture,
    readback: wgpu::Buffer,
    size: UVec2,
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
        let usage = wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ;
        let readback = gpu.device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: bytes,
            usage,
            mapped_at_creation: false,
        });
        Ok(Self { gpu: gpu.clone(), renderer: Renderer::new(gpu), texture, readback, size })
    }

    /// The picture stretched over the target, as rows of premultiplied RGBA from the top.
    pub fn draw(&mut self, picture: &Picture) -> Result<Vec<u8>> {
        let viewport = Viewport::whole(self.size, self.size.x as f32 / picture.size.x);
        self.renderer.draw(picture, &self.texture.create_view(&wgpu::TextureViewDescriptor::default()), viewport, &[]);
        let mut encoder = self.gpu.device.create_command_encoder(&wgpu::CommandEncoderDescriptor::default());
        let row = padded_row(self.size.x);
        let layout = wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(row), rows_per_image: None };
        let destination = wgpu::TexelCopyBufferInfo { buffer: &self.readback, layout };
        encoder.copy_texture_to_buffer(self.texture.as_image_copy(), destination, self.texture.size());
        self.gpu.queue.submit([encoder.finish()]);

        let (sender, mapped) = std::sync::mpsc::channel();
        self.readback.map_async(wgpu::MapMode::Read, .., move |result| drop(sender.send(result)));
        let failed = |cause: &dyn std::fmt::Display| Error::system(format!("the GPU failed while drawing: {cause}"));
        self.gpu.device.poll(wgpu::PollType::wait_indefinitely()).map_err(|error| failed(&error))?;
        mapped.recv().map_err(|error| failed(&error))?.map_err(|error| failed(&error))?;
        let mut pixels = Vec::with_capacity(4 * self.size.x as usize * self.size.y as usize);
        for padded in self.readback.get_mapped_range(..).chunks(row as usize) {
            pixels.extend_from_slice(&padded[..4 * self.size.x as usize]);
        }
        self.readback.unmap();
        Ok(pixels)
    }
}

fn padded_row(width: u32) -> u32 {
    (4 * width).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT)
}
