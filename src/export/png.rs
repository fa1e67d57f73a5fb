//! PNG files.

use std::io::Write;

use glam::UVec2;

use crate::{Error, Result};

/// Writes rows of opaque RGBA pixels, tagged as sRGB.
pub(super) fn write(pixels: &[u8], size: UVec2, output: &mut dyn Write) -> Result<()> {
    let mut encoder = png::Encoder::new(output, size.x, size.y);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
    let colors: Vec<u8> = pixels.chunks(4).flat_map(|pixel| &pixel[..3]).copied().collect();
    let written =
        encoder.write_header().and_then(|mut writer| writer.write_image_data(&colors).and_then(|()| writer.finish()));
    written.map_err(|error| Error::system(error.to_string()))
}
