//! A strip of rows in which strokes are summed. Each pixel is one SIMD vector: colour times depth, and depth.

use std::sync::LazyLock;

use glam::{U8Vec4, Vec2, Vec2Swizzles, Vec4};

use super::batch::{Disc, Stroke};
use crate::motion::Easing;
use crate::view::core::crowd::depth;
use crate::view::core::mark::bar_direction;
use crate::view::{Color, ToneCurve};

/// At 1,920 pixels across, so many rows take about as much memory as a core's own cache has.
pub(super) const ROWS: usize = 36;
/// The pixels around the strip that a thin stroke may spill into, which spares a test for each.
const MARGIN: usize = 4;
/// A stroke no wider than this is shared between the two pixels nearest to its middle (Wu, 1991).
const THIN: f32 = 1.6;
const ONE: f32 = (1u64 << 32) as f32;

static DEPTHS: LazyLock<[f32; 256]> = LazyLock::new(|| std::array::from_fn(|alpha| depth(alpha as f32 / 255.0)));

pub(super) struct Strip {
    pixels: Vec<Vec4>,
    width: usize,
    /// The pixels from one row to the next.
    stride: usize,
    top: f32,
    depths: &'static [f32; 256],
}

#[inline(always)]
fn opaque(color: Color) -> Vec4 {
    (U8Vec4::from(color.0).as_vec4() * (1.0 / 255.0)).with_w(1.0)
}

impl Strip {
    pub fn new(width: usize) -> Self {
        // An odd number of cache lines keeps the pixels of a column from competing for one set.
        let stride = ((width + 2 * MARGIN).div_ceil(4) | 1) * 4;
        Self { pixels: Vec::new(), width, stride, top: 0.0, depths: &DEPTHS }
    }

    /// Starts on the rows from `top`.
    pub fn begin(&mut self, top: usize) {
        self.pixels.clear();
        self.pixels.resize(self.stride * (ROWS + 2 * MARGIN), Vec4::ZERO);
        self.top = top as f32;
    }

    #[inline(always)]
    fn ink(&self, color: Color, weight: f32) -> Vec4 {
        opaque(color) * (self.depths[usize::from(color.0[3])] * weight)
    }

    #[inline]
    pub fn add(&mut self, stroke: &Stroke) {
        // Written out, since the compiler does not inline `map` here, and that costs a fifth of the time.
        let (from, to) = (stroke.ends[0] - Vec2::Y * self.top, stroke.ends[1] - Vec2::Y * self.top);
        let inks = [self.ink(stroke.colors[0], stroke.weight), self.ink(stroke.colors[1], stroke.weight)];
        let (span, size) = ((to - from).abs(), Vec2::new(self.width as f32, ROWS as f32));
        if span.x >= span.y {
            self.sweep([from, to], inks, stroke.width, size, [1, self.stride]);
        } else {
            self.sweep([from.yx(), to.yx()], inks, stroke.width, size.yx(), [self.stride, 1]);
        }
    }

    /// Sums a stroke that runs more along x than along y, where the two have these `strides` in memory.
    #[inline(always)]
    fn sweep(&mut self, ends: [Vec2; 2], inks: [Vec4; 2], width: f32, size: Vec2, strides: [usize; 2]) {
        let ([from, to], inks) =
            if ends[0].x <= ends[1].x { (ends, inks) } else { ([ends[1], ends[0]], [inks[1], inks[0]]) };
        if to.x - from.x < 1e-6 {
            return;
        }
        let run = (to.x - from.x).recip();
        let slope = (to.y - from.y) * run;
        let height = width * (1.0 + slope * slope).sqrt();
        let reach = if width <= THIN { 1.0 } else { height / 2.0 + 1.0 };
        let (mut left, mut right) = (from.x.max(0.0), to.x.min(size.x));
        if slope.abs() > 1e-6 {
            let runs = Vec2::new(-reach - from.y, size.y + reach - from.y) / slope + from.x;
            (left, right) = (left.max(runs.min_element()), right.min(runs.max_element()));
        } else if from.y < -reach || from.y > size.y + reach {
            return;
        }
        if left >= right {
            return;
        }
        let (first, last) = (left as u32 as usize, (right as u32 as usize).min(size.x as usize - 1));
        let covered = |column: usize| ((column as f32 + 1.0).min(to.x) - (column as f32).max(from.x)).max(0.0);
        let along = first as f32 + 0.5 - from.x;
        let shading = (inks[1] - inks[0]) * run.min(1.0);
        let (middle, ink) = (from.y + slope * along, inks[0] + shading * along);
        let origin = MARGIN * strides[0] + first * strides[0];
        if width > THIN {
            for column in first..=last {
                let step = (column - first) as f32;
                let (top, bottom) = (middle + slope * step - height / 2.0, middle + slope * step + height / 2.0);
                let ink = (ink + shading * step) * covered(column);
                for row in top as usize..((bottom + 1.0) as usize).min(size.y as usize) {
                    let share = ((row as f32 + 1.0).min(bottom) - (row as f32).max(top)).max(0.0);
                    self.pixels[origin + (column - first) * strides[0] + (row + MARGIN) * strides[1]] += ink * share;
                }
            }
            return;
        }
        // The level is a fixed-point number, whose upper half is a row and whose lower half the next row's share.
        let (mut level, rise) = (((middle - 0.5 + MARGIN as f32) * ONE) as i64, (slope * ONE) as i64);
        let (mut ink, shading, mut column) = (ink * height, shading * height, origin);
        let mut plot = |share: Option<f32>| {
            let at = column.wrapping_add(((level >> 32) as usize).wrapping_mul(strides[1]));
            if let Some([near, .., far]) = self.pixels.get_mut(at..at.wrapping_add(strides[1] + 1)) {
                let all = share.map_or(ink, |share| ink * share);
                let beyond = all * ((level as u32 >> 8) as i32 as f32 * (256.0 / ONE));
                *near += all - beyond;
                *far += beyond;
            }
            (level, ink, column) = (level.wrapping_add(rise), ink + shading, column.wrapping_add(strides[0]));
        };
        plot(Some(covered(first)));
        if last > first {
            (first + 1..last).for_each(|_| plot(None));
            plot(Some(covered(last)));
        }
    }

    fn rows(&mut self) -> impl Iterator<Item = &mut [Vec4]> {
        let width = self.width;
        self.pixels.chunks_exact_mut(self.stride).skip(MARGIN).take(ROWS).map(move |row| &mut row[MARGIN..][..width])
    }

    /// Turns each sum into its premultiplied colour.
    pub fn map_to_tone(&mut self, curve: ToneCurve) {
        for pixel in self.rows().flatten().filter(|pixel| pixel.w != 0.0) {
            *pixel = if pixel.w > 1e-9 { *pixel * (curve.opacity(pixel.w) / pixel.w) } else { Vec4::ZERO };
        }
    }

    /// Lays a disc over the colours, as `shade_bar` in `shaders/marks.wgsl` does.
    pub fn lay(&mut self, disc: &Disc) {
        let Disc { radius, roundness, paint, opacity, .. } = *disc;
        let [from, to] = disc.ends.map(|end| end - Vec2::Y * self.top);
        let [fill, outline] = [paint.fill, paint.outline].map(|color| opaque(color) * (color.alpha() * opacity));
        let (centre, along, corner) = (from.midpoint(to), bar_direction(from, to), radius * roundness);
        let (core, border) = (Vec2::new(from.distance(to) / 2.0, radius - corner), 1.0 + 2.0 * paint.blur);
        let reach = radius * (2.0 - roundness) + border / 2.0;
        let least = (from.min(to) - reach).as_uvec2();
        let most = (from.max(to) + reach + 1.0).min(Vec2::new(self.width as f32, ROWS as f32)).as_uvec2();
        for y in least.y..most.y {
            let row = &mut self.pixels[(y as usize + MARGIN) * self.stride + MARGIN..];
            for x in least.x..most.x {
                let offset = Vec2::new(x as f32, y as f32) + 0.5 - centre;
                let outside = Vec2::new(offset.dot(along), offset.perp_dot(along)).abs() - core;
                let beyond = outside.max(Vec2::ZERO).length() + outside.max_element().min(0.0) - corner;
                let ramps = [0.0, paint.outline_width].map(|inset| (0.5 - (beyond + inset) / border).clamp(0.0, 1.0));
                let [whole, filled] = if border > 1.0 { ramps.map(|ramp| Easing::Smooth.at(ramp)) } else { ramps };
                let color = fill * filled + outline * (whole - filled);
                row[x as usize] = color + row[x as usize] * (1.0 - color.w);
            }
        }
    }

    pub fn write(&mut self, image: &mut [[u8; 4]]) {
        let width = self.width;
        for (row, written) in self.rows().zip(image.chunks_exact_mut(width)) {
            for (pixel, written) in row.iter().zip(written) {
                // Adding 2^23 leaves the rounded value in the low bits, which is much quicker than converting it.
                let rounded = pixel.clamp(Vec4::ZERO, Vec4::ONE) * 255.0 + 8_388_608.0;
                *written = rounded.to_array().map(|channel| channel.to_bits() as u8);
            }
        }
    }
}
