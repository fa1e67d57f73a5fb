//! The texture that holds every glyph in use, packed in shelves.

use glam::{IVec2, UVec2, Vec2};
use hashbrown::HashMap;

use crate::Result;
use crate::gpu::Gpu;
use crate::gpu::memory::Texture;
use crate::view::text::typeset;
use crate::view::text::typeset::{Bitmap, Glyph};

const SIDE: u32 = 2048;

/// A glyph at a size in quarter pixels, grown by a halo of so many quarter pixels.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Key {
    pub glyph: Glyph,
    pub size: u32,
    pub halo: u32,
}

/// Where a glyph is in the atlas.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    /// The top left corner from the glyph's origin, in texels.
    pub corner: Vec2,
    pub size: Vec2,
    /// Left, top, right and bottom, as shares of the atlas.
    pub region: [f32; 4],
    pub colored: bool,
}

pub(super) struct Atlas {
    texture: Texture,
    pub view: wgpu::TextureView,
    slots: HashMap<Key, Option<Slot>>,
    cursor: UVec2,
    shelf_height: u32,
    /// Whether a glyph was left out for lack of room.
    pub overflowed: bool,
}

impl Atlas {
    pub fn new(gpu: &Gpu) -> Result<Self> {
        let usage = wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST;
        let texture = gpu.texture("the text", UVec2::splat(SIDE), usage)?;
        let view = texture.create_view(&wgpu::TextureViewDescriptor::default());
        Ok(Self { texture, view, slots: HashMap::new(), cursor: UVec2::ZERO, shelf_height: 0, overflowed: false })
    }

    pub fn clear(&mut self) {
        self.slots.clear();
        (self.cursor, self.shelf_height, self.overflowed) = (UVec2::ZERO, 0, false);
    }

    /// The glyph's slot, rasterising it on first use; none if it has no picture or no room.
    pub fn slot(&mut self, gpu: &Gpu, key: Key) -> Option<Slot> {
        if let Some(slot) = self.slots.get(&key) {
            return *slot;
        }
        let bitmap =
            typeset::rasterise(key.glyph, key.size as f32 / 4.0).filter(|bitmap| !bitmap.colored || key.halo == 0);
        let slot = bitmap.and_then(|bitmap| self.store(gpu, &framed(&bitmap, key.halo as f32 / 4.0)));
        self.slots.insert(key, slot);
        slot
    }

    fn store(&mut self, gpu: &Gpu, bitmap: &Bitmap) -> Option<Slot> {
        if self.cursor.x + bitmap.size.x > SIDE {
            (self.cursor, self.shelf_height) = (UVec2::new(0, self.cursor.y + self.shelf_height), 0);
        }
        let (min, max) = (self.cursor, self.cursor + bitmap.size);
        if max.max_element() > SIDE {
            self.overflowed = true;
            return None;
        }
        (self.cursor.x, self.shelf_height) = (max.x, self.shelf_height.max(bitmap.size.y));
        gpu.queue.write_texture(
            wgpu::TexelCopyTextureInfo {
                origin: wgpu::Origin3d { x: min.x, y: min.y, z: 0 },
                ..self.texture.as_image_copy()
            },
            bitmap.pixels.as_flattened(),
            wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(4 * bitmap.size.x), rows_per_image: None },
            wgpu::Extent3d { width: bitmap.size.x, height: bitmap.size.y, depth_or_array_layers: 1 },
        );
        let region = [min.x, min.y, max.x, max.y].map(|texel| texel as f32 / SIDE as f32);
        Some(Slot { corner: bitmap.corner.as_vec2(), size: bitmap.size.as_vec2(), region, colored: bitmap.colored })
    }
}

/// The bitmap premultiplied, grown by `halo` texels, and set in a clear frame so that neighbours do not bleed in.
fn framed(bitmap: &Bitmap, halo: f32) -> Bitmap {
    let reach = halo.ceil() as i32;
    let (margin, inner) = (reach + 2, bitmap.size.as_ivec2());
    let size = inner + 2 * margin;
    let mut pixels = vec![[0; 4]; size.element_product() as usize];
    let around = (-reach..=reach).flat_map(|y| (-reach..=reach).map(move |x| IVec2::new(x, y)));
    let brush: Vec<(IVec2, f32)> =
        around.map(|step| (step, (halo + 1.0 - step.as_vec2().length()).clamp(0.0, 1.0))).collect();
    for (index, pixel) in bitmap.pixels.iter().enumerate().filter(|(_, pixel)| pixel[3] > 0) {
        for &(step, weight) in &brush {
            let at = IVec2::new(index as i32 % inner.x, index as i32 / inner.x) + margin + step;
            let alpha = f32::from(pixel[3]) * weight;
            let covered = &mut pixels[(at.y * size.x + at.x) as usize];
            if alpha > f32::from(covered[3]) {
                *covered = [pixel[0], pixel[1], pixel[2], 255]
                    .map(|channel| (f32::from(channel) * alpha / 255.0).round() as u8);
            }
        }
    }
    Bitmap { corner: bitmap.corner - margin, size: size.as_uvec2(), pixels, colored: bitmap.colored }
}
