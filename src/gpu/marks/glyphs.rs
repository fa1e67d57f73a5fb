//! Turns text into pieces, one for each glyph.

use glam::Vec2;

use super::atlas::{Atlas, Key};
use super::pieces::{CHUNK_PIECES, Chunk, End, Piece, Shading};
use crate::gpu::Gpu;
use crate::view::text::typeset;
use crate::view::{Color, Rect, Text};

/// Glyphs below this size in pixels are rasterised twice as large, so that they look alike at any offset or angle.
const SMALL: f32 = 40.0;
/// Larger glyphs are stretched from this size, which keeps the atlas from filling up.
const LARGEST: f32 = 220.0;

/// The pieces of `texts` that reach into `pane`, in pixels from the pane's corner.
pub(super) fn cut(gpu: &Gpu, atlas: &mut Atlas, texts: &[Text], pane: Vec2, pixels_per_point: f32) -> Chunk {
    let mut pieces = Vec::new();
    let in_view = |text: &&Text| {
        Rect::enclosing(text.corners()).is_some_and(|bounds| bounds.overlaps(Rect::new(Vec2::ZERO, pane)))
    };
    for text in texts.iter().filter(in_view) {
        let size = text.size * pixels_per_point;
        let raster_size = ((if size < SMALL { 2.0 * size } else { size.min(LARGEST) }) * 4.0).round().max(1.0);
        let pixels_per_texel = 4.0 * size / raster_size;
        let (along, mut origin) = (Vec2::from_angle(text.angle), text.origin() * pixels_per_point);
        if text.fixed && text.angle == 0.0 {
            // Text that never moves is sharper with its baseline on a pixel's border.
            origin.y = origin.y.round();
        }
        let halo = (4.0 * Text::HALO_WIDTH * pixels_per_point / pixels_per_texel).round().min(48.0) as u32;
        let line = typeset::shape(&text.content, text.bold);
        for (color, halo) in [(text.halo, halo), (text.color, 0)].into_iter().filter(|(color, _)| color.alpha() > 0.0) {
            for &(glyph, offset) in &line.glyphs {
                let Some(slot) = atlas.slot(gpu, Key { glyph, size: raster_size as u32, halo }) else { continue };
                let corner = origin + along.rotate(offset * size + slot.corner * pixels_per_texel);
                let [width, height] =
                    [along * slot.size.x, along.perp() * slot.size.y].map(|side| side * pixels_per_texel);
                let tint = if slot.colored { Color::hex(0xffffff).with_alpha(color.alpha()) } else { color };
                let quad = End {
                    place: [corner.x, corner.y, width.x, width.y],
                    form: [height.x, height.y, 0.0, 0.0],
                    paint: [u32::from_le_bytes(tint.0), 0, 0, 0],
                };
                pieces.push(Piece { ends: [quad, End { place: slot.region, ..End::default() }], ..Piece::default() });
            }
        }
    }
    pieces.truncate(CHUNK_PIECES);
    Chunk { shading: Shading::Glyph, pieces, points: Vec::new() }
}
