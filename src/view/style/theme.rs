//! The colours of everything that is not data, and the palettes for what is.

use serde::{Deserialize, Serialize};

use crate::view::Color;

/// Light or dark.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Theme {
    /// Dark marks on white, for print.
    #[default]
    Light,
    /// Light marks on near black, for screens and projectors.
    Dark,
}

/// Light and dark colours that stay apart under the three dichromacies. The first six are near Okabe and Ito's.
const CATEGORIES: [(u32, u32); 10] = [
    (0x1f77c4, 0x4d9fe8),
    (0xdd5a1c, 0xf47b42),
    (0x3aaf7c, 0x42ce9a),
    (0xe6a819, 0xf1ba25),
    (0xcc79b8, 0xce85b3),
    (0x5cc0f9, 0x9cdbf6),
    (0x4b3a9e, 0x7e71df),
    (0x70885d, 0xbede89),
    (0x8a2952, 0xc5549f),
    (0x7e5e44, 0xa67f6f),
];

impl Theme {
    /// How many categories have a colour of their own.
    pub(crate) const CATEGORY_COUNT: usize = CATEGORIES.len();

    fn pick(self, light: u32, dark: u32) -> Color {
        Color::hex(if self == Self::Light { light } else { dark })
    }

    /// The canvas.
    pub fn background(self) -> Color {
        self.pick(0xffffff, 0x12151b)
    }

    /// Titles and labels.
    pub fn ink(self) -> Color {
        self.pick(0x1d232c, 0xe8ecf2)
    }

    /// Axis lines, tick labels and notes.
    pub fn muted(self) -> Color {
        self.pick(0x667080, 0x939dad)
    }

    /// Grid lines and rings.
    pub fn grid(self) -> Color {
        self.pick(0xe2e6ec, 0x2a303b)
    }

    /// A band or plate that stands just off the canvas.
    pub(crate) fn plate(self) -> Color {
        self.pick(0xf4f6f9, 0x1a1e26)
    }

    /// Edges that carry no attribute.
    pub fn edge(self) -> Color {
        self.pick(0x5d6b80, 0x8d9bb2)
    }

    /// Missing values, and categories beyond the palette.
    pub fn missing(self) -> Color {
        self.pick(0xb4bac4, 0x5a6270)
    }

    /// The colour of the category at `index`.
    pub fn category(self, index: usize) -> Color {
        CATEGORIES.get(index).map_or(self.missing(), |&(light, dark)| self.pick(light, dark))
    }

    /// The colour of a quantity from 0 to 1; higher stands out more from the canvas.
    pub fn ramp(self, share: f32) -> Color {
        let share = f64::from(share.clamp(0.0, 1.0));
        let along = if self == Self::Light { 0.88 - 0.86 * share } else { 0.25 + 0.75 * share };
        Color::along(colorous::VIRIDIS, along)
    }
}
