//! One line of text on the canvas.

pub(crate) mod group_names;
mod label_choice;
pub(super) mod label_room;
pub(crate) mod labels;
mod obstacles;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod typeset;
pub(crate) mod wrap;

use std::sync::Arc;

use glam::Vec2;

use crate::view::{Color, Rect, ScaleShift};

/// A line's height, as a share of the font size.
const LINE_HEIGHT: f32 = 1.2;
/// How far below the middle of the line the baseline lies, as a share of the font size.
const BASELINE_DROP: f32 = 0.36;

/// One line of text. It keeps its size under zoom.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Text {
    /// The characters.
    pub(crate) content: String,
    /// The point it is attached to.
    pub(crate) at: Vec2,
    /// Which point of its box lies at `at`: (0, 0) is the top left and (1, 1) the bottom right.
    pub(crate) align: Vec2,
    /// The font size in points.
    pub(crate) size: f32,
    /// The colour.
    pub(crate) color: Color,
    /// Whether it is set in the heavier weight.
    pub(crate) bold: bool,
    /// The turn about `at`, in radians, clockwise on screen.
    pub(crate) angle: f32,
    /// A rim that keeps it readable over marks; clear for none.
    pub(crate) halo: Color,
    /// Whether it ignores the camera.
    pub(crate) fixed: bool,
    /// Tells apart the legends that text belongs to. In a transition it stays only if its legend does.
    pub(crate) legend: Option<Arc<str>>,
}

impl Text {
    /// How far a halo reaches beyond the glyphs, in points.
    pub(crate) const HALO_WIDTH: f32 = 1.75;

    /// Text centred on `at`.
    pub fn new(content: impl Into<String>, at: Vec2, size: f32, color: Color) -> Self {
        let (content, align) = (content.into(), Vec2::splat(0.5));
        Self {
            content,
            at,
            align,
            size,
            color,
            bold: false,
            angle: 0.0,
            halo: Color::CLEAR,
            fixed: false,
            legend: None,
        }
    }

    /// Says which point of its box is at its place: (0, 0) is the top left corner, and (1, 1) the bottom right.
    pub fn aligned(self, x: f32, y: f32) -> Self {
        Self { align: Vec2::new(x, y), ..self }
    }

    /// Uses the heavier weight.
    pub fn bold(self) -> Self {
        Self { bold: true, ..self }
    }

    /// Turns it clockwise about its place, in radians.
    pub fn turned(self, angle: f32) -> Self {
        Self { angle, ..self }
    }

    /// Gives its letters a rim of this colour, which keeps them legible over marks.
    pub fn with_halo(self, halo: Color) -> Self {
        Self { halo, ..self }
    }

    /// Makes it ignore the camera.
    pub(crate) fn fixed(self) -> Self {
        Self { fixed: true, ..self }
    }

    /// The same text with its opacity multiplied.
    pub(crate) fn faded(self, factor: f32) -> Self {
        Self { color: self.color.faded(factor), halo: self.halo.faded(factor), ..self }
    }

    /// Cuts the text short, with an ellipsis, until it is no wider than `width`. It may end up empty.
    pub fn fitted(mut self, width: f32) -> Self {
        let full = self.extent().x;
        if full <= width {
            return self;
        }
        let characters: Vec<char> = self.content.chars().collect();
        let mut keep = ((characters.len() as f32 * width / full) as usize).min(characters.len());
        while keep > 0 {
            self.content = characters[..keep].iter().collect::<String>().trim_end().to_owned() + "…";
            if self.extent().x <= width {
                return self;
            }
            keep -= 1 + keep / 16;
        }
        Self { content: String::new(), ..self }
    }

    /// The text where a camera shows it.
    pub(crate) fn on_screen(&self, projection: ScaleShift) -> Self {
        Self { at: if self.fixed { self.at } else { projection.apply(self.at) }, ..self.clone() }
    }

    /// The width and height of its box, before turning.
    pub(crate) fn extent(&self) -> Vec2 {
        Vec2::new(typeset::shape(&self.content, self.bold).width, LINE_HEIGHT) * self.size
    }

    /// The corners of its box.
    pub(crate) fn corners(&self) -> [Vec2; 4] {
        let (extent, turn) = (self.extent(), Vec2::from_angle(self.angle));
        let upright = Rect::new(-self.align * extent, (1.0 - self.align) * extent);
        upright.corners().map(|corner| self.at + turn.rotate(corner))
    }

    /// The upright rectangle around its box.
    pub(crate) fn bounds(&self) -> Rect {
        Rect::enclosing(self.corners()).unwrap_or_default()
    }

    /// The left end of its baseline.
    pub(crate) fn origin(&self) -> Vec2 {
        let from_anchor = (Vec2::new(0.0, 0.5) - self.align) * self.extent() + Vec2::Y * BASELINE_DROP * self.size;
        self.at + Vec2::from_angle(self.angle).rotate(from_anchor)
    }
}
