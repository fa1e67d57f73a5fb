//! PNG files. A large one is drawn in tiles and written a strip at a time, so neither the GPU nor memory limits it.

use std::io::Write;

use glam::UVec2;

use super::Size;
use crate::gpu::{Gpu, Offscreen};
use crate::motion::Picture;
use crate::{Error, Progress, Result};

/// The longest side of a tile, which every GPU can draw.
pub(super) const TILE_SIDE: u32 = 2048;
/// The most pixels in one strip of tiles.
const STRIP_PIXELS: u32 = 1 << 24;

/// Draws and writes a picture. It keeps an alpha channel if the background is not opaque.
pub(super) fn draw(
    picture: &Picture,
    size: Size,
    tile_side: u32,
    gpu: &Gpu,
    output: &mut dyn Write,
    progress: &Progress,
) -> Result<()> {
    let (image, alpha) = (size.0, picture.background.alpha() < 1.0);
    let tile = image.min(UVec2::new(tile_side, tile_side.min(STRIP_PIXELS / image.x)));
    let mut offscreen = Offscreen::new(gpu, tile)?;
    progress.begin("Drawing", u64::from(image.x.div_ceil(tile.x) * image.y.div_ceil(tile.y)));
    let mut writer = encoder(output, image, alpha).write_header().map_err(failed)?;
    let mut rows = writer.stream_writer().map_err(failed)?;
    for top in (0..image.y).step_by(tile.y as usize) {
        let mut strip = Vec::new();
        for left in (0..image.x).step_by(tile.x as usize) {
            let exposure = offscreen.expose(picture, image.x as f32 / picture.size.x, UVec2::new(left, top));
            strip.push((offscreen.collect(exposure)?, tile.x.min(image.x - left) as usize));
            progress.advance(1)?;
        }
        for row in 0..tile.y.min(image.y - top) as usize {
            for (pixels, width) in &strip {
                rows.write_all(&channels(&pixels[4 * row * tile.x as usize..][..4 * width], alpha))?;
            }
        }
    }
    rows.finish().and_then(|()| writer.finish()).map_err(failed)
}

/// Writes rows of premultiplied RGBA, favouring speed over size.
pub(super) fn write_frame(pixels: &[u8], size: UVec2, alpha: bool, output: &mut dyn Write) -> Result<()> {
    let mut encoder = encoder(output, size, alpha);
    encoder.set_compression(png::Compression::Fast);
    let mut writer = encoder.write_header().map_err(failed)?;
    writer.write_image_data(&channels(pixels, alpha)).and_then(|()| writer.finish()).map_err(failed)
}

/// A whole small file, from rows of RGBA that are not premultiplied.
pub(super) fn of_straight_pixels(pixels: &[[u8; 4]], size: UVec2) -> Result<Vec<u8>> {
    let mut file = Vec::new();
    let mut writer = encoder(&mut file, size, true).write_header().map_err(failed)?;
    writer.write_image_data(pixels.as_flattened()).and_then(|()| writer.finish()).map_err(failed)?;
    Ok(file)
}

fn encoder(output: &mut dyn Write, size: UVec2, alpha: bool) -> png::Encoder<'static, &mut dyn Write> {
    let mut encoder = png::Encoder::new(output, size.x, size.y);
    encoder.set_color(if alpha { png::ColorType::Rgba } else { png::ColorType::Rgb });
    encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
    encoder
}

/// Premultiplied RGBA as files want it: with straight alpha, or with none.
pub(super) fn channels(pixels: &[u8], alpha: bool) -> Vec<u8> {
    let pixels = pixels.as_chunks::<4>().0.iter();
    if !alpha {
        return pixels.map(|&[red, green, blue, _]| [red, green, blue]).collect::<Vec<_>>().into_flattened();
    }
    let straight = |&[red, green, blue, alpha]: &[u8; 4]| {
        let cover = u32::from(alpha.max(1));
        let divided = |channel: u8| ((u32::from(channel) * 255 + cover / 2) / cover).min(255) as u8;
        [divided(red), divided(green), divided(blue), alpha]
    };
    pixels.map(straight).collect::<Vec<_>>().into_flattened()
}

fn failed(error: png::EncodingError) -> Error {
    Error::system(error.to_string())
}
