//! Draws pictures with no window, and reads the pixels back.

use std::sync::mpsc::{Receiver, channel};

use glam::UVec2;

use super::Gpu;
use super::marks::{Renderer, Viewport};
use super::memory::{Buffer, Texture};
use crate::motion::Picture;
use crate::{Error, Result};

const INSTEAD: &str = "the picture is drawn on the CPU instead, by a software driver";

/// A renderer with a texture of its own. It moves to a software driver if its GPU fails and allows that.
pub(crate) struct Offscreen {
    gpu: Gpu,
    renderer: Renderer,
    texture: Texture,
    /// Readback buffers that no exposure is using.
    spare: Vec<Buffer>,
    size: UVec2,
    /// Whether it has left the device that it was made on.
    has_moved: bool,
}

/// A picture that the GPU is still drawing or copying.
pub(crate) struct Exposure {
    /// Kept for another device to draw, should this one fail.
    subject: (Picture, Viewport),
    was_after_move: bool,
    transfer: Result<Transfer>,
}

struct Transfer {
    buffer: Buffer,
    submission: wgpu::SubmissionIndex,
    mapped: Receiver<Result<(), wgpu::BufferAsyncError>>,
}

impl Offscreen {
    /// A target of `size` pixels.
    pub fn new(gpu: &Gpu, size: UVec2) -> Result<Self> {
        let limit = gpu.device.limits().max_texture_dimension_2d;
        if size.min_element() == 0 || size.max_element() > limit {
            return Err(Error::usage(format!(
                "cannot draw {}x{} pixels: this GPU takes 1 to {limit} a side",
                size.x, size.y
            )));
        }
        Self::on(gpu, size).or_else(|fault| Self::on(&gpu.software_after(fault, INSTEAD)?, size)).map_err(with_remedy)
    }

    fn on(gpu: &Gpu, size: UVec2) -> Result<Self> {
        let usage = wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::COPY_SRC;
        let texture = gpu.texture(&pixels(size), size, usage)?;
        Ok(Self { gpu: gpu.clone(), renderer: Renderer::new(gpu)?, texture, spare: Vec::new(), size, has_moved: false })
    }

    /// Draws with this `renderer` from now on.
    #[cfg(test)]
    pub(super) fn with_renderer(self, renderer: Renderer) -> Self {
        Self { renderer, ..self }
    }

    /// The picture stretched over the target, as rows of premultiplied RGBA from the top.
    pub fn draw(&mut self, picture: &Picture) -> Result<Vec<u8>> {
        let exposure = self.expose(picture, self.size.x as f32 / picture.size.x, UVec2::ZERO);
        self.collect(exposure)
    }

    /// Starts drawing the part of a picture whose top left pixel is `corner`, and returns without waiting.
    pub(crate) fn expose(&mut self, picture: &Picture, pixels_per_point: f32, corner: UVec2) -> Exposure {
        let viewport = Viewport { corner, ..Viewport::whole(self.size, pixels_per_point) };
        let transfer = self.start(picture, viewport);
        Exposure { subject: (picture.clone(), viewport), was_after_move: self.has_moved, transfer }
    }

    /// Waits for an exposure's pixels, but not for any begun after it.
    pub(crate) fn collect(&mut self, exposure: Exposure) -> Result<Vec<u8>> {
        let Exposure { subject: (picture, viewport), was_after_move, transfer } = exposure;
        if was_after_move == self.has_moved {
            let fault = match transfer.and_then(|transfer| self.finish(transfer)) {
                Ok(pixels) => return Ok(pixels),
                Err(fault) => fault,
            };
            let moved = self.gpu.software_after(fault, INSTEAD).and_then(|software| Self::on(&software, self.size));
            *self = Self { has_moved: true, ..moved.map_err(with_remedy)? };
        }
        self.start(&picture, viewport).and_then(|transfer| self.finish(transfer)).map_err(with_remedy)
    }

    fn start(&mut self, picture: &Picture, viewport: Viewport) -> Result<Transfer> {
        self.renderer.draw(picture, &self.texture, viewport, &[])?;
        let row = padded_row(self.size.x);
        let bytes = u64::from(row) * u64::from(self.size.y);
        let usage = wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ;
        let buffer = self.spare.pop().map_or_else(|| self.gpu.zeroed_buffer(&pixels(self.size), bytes, usage), Ok)?;
        self.gpu.attempt(|| {
            let mut encoder = self.gpu.device.create_command_encoder(&wgpu::CommandEncoderDescriptor::default());
            let layout = wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(row), rows_per_image: None };
            let destination = wgpu::TexelCopyBufferInfo { buffer: &buffer, layout };
            encoder.copy_texture_to_buffer(self.texture.as_image_copy(), destination, self.texture.size());
            let submission = self.gpu.queue.submit([encoder.finish()]);
            let (sender, mapped) = channel();
            buffer.map_async(wgpu::MapMode::Read, .., move |result| drop(sender.send(result)));
            Ok(Transfer { buffer, submission, mapped })
        })
    }

    fn finish(&mut self, Transfer { buffer, submission, mapped }: Transfer) -> Result<Vec<u8>> {
        let failed = |cause: &dyn std::fmt::Display| Error::system(format!("the GPU failed while drawing ({cause})"));
        let pixels = self.gpu.attempt(|| {
            let wait = wgpu::PollType::Wait { submission_index: Some(submission), timeout: None };
            self.gpu.device.poll(wait).map_err(|error| failed(&error))?;
            mapped.recv().map_err(|error| failed(&error))?.map_err(|error| failed(&error))?;
            let mut pixels = Vec::with_capacity(4 * self.size.x as usize * self.size.y as usize);
            for padded in buffer.get_mapped_range(..).chunks(padded_row(self.size.x) as usize) {
                pixels.extend_from_slice(&padded[..4 * self.size.x as usize]);
            }
            buffer.unmap();
            Ok(pixels)
        })?;
        self.spare.push(buffer);
        Ok(pixels)
    }
}

fn pixels(size: UVec2) -> String {
    format!("{}x{} pixels", size.x, size.y)
}

fn with_remedy(fault: Error) -> Error {
    Error::system(format!("{fault}; draw fewer pixels or marks, or write SVG or PDF, which need no GPU"))
}

fn padded_row(width: u32) -> u32 {
    (4 * width).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT)
}
