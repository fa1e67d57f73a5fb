//! The colours of a transfer function's values.

use bevy_egui::egui::Color32;

use crate::force::transfer::Range;
use crate::ui::widgets;
use crate::view::Color;

const PLAIN: Color = Color::hex(0xf1efe9);
const WEAKER: Color = Color::hex(0x4a8bd0);
const STRONGER: Color = Color::hex(0xdf6448);
const ATTRACTING: Color = Color::hex(0x5c45a3);

/// Pale at `middle`, blue below it, red above it, and purple below zero.
#[derive(Clone, Copy)]
pub(super) struct Shading {
    pub(super) least: f32,
    pub(super) middle: f32,
    pub(super) greatest: f32,
}

impl Shading {
    /// For factors, which are pale where they leave the law alone.
    pub(super) fn of_factors(range: Range) -> Self {
        Self { least: range.low.min(range.high), middle: 1.0, greatest: range.low.max(range.high) }
    }

    pub(super) fn color(self, value: f32) -> Color32 {
        let share = |from: f32, to: f32| if from == to { 0.0 } else { ((value - from) / (to - from)).clamp(0.0, 1.0) };
        widgets::color(if value >= self.middle {
            PLAIN.mix(STRONGER, share(self.middle, self.greatest.max(self.middle)))
        } else if value >= 0.0 {
            PLAIN.mix(WEAKER, share(self.middle, self.least.clamp(0.0, self.middle)))
        } else {
            WEAKER.mix(ATTRACTING, 0.4 + 0.6 * share(0.0, self.least))
        })
    }

    /// How far `value` is from the least to the greatest.
    pub(super) fn height(self, value: f32) -> f32 {
        Range { low: self.least, high: self.greatest }.intensity_of(value).clamp(0.0, 1.0)
    }
}
