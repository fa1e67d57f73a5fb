//! Panning and zooming.

use glam::Vec2;
use serde::{Deserialize, Serialize};

use crate::view::Rect;

/// What part of a frame is in view. It holds no pixels, so it means the same at any size.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Camera {
    /// The point in the middle of the pane, as a share of the frame's width and height.
    pub centre: Vec2,
    /// The magnification.
    pub zoom: f32,
}

impl Default for Camera {
    fn default() -> Self {
        Self { centre: Vec2::splat(0.5), zoom: 1.0 }
    }
}

impl Camera {
    /// The least and greatest magnification.
    pub(crate) const ZOOM_RANGE: (f32, f32) = (0.1, 1000.0);

    /// The map from a frame of this size to its pane.
    pub(crate) fn projection(self, size: Vec2) -> ScaleShift {
        ScaleShift { scale: self.zoom, offset: size * (0.5 - self.centre * self.zoom) }
    }

    /// The camera after the picture is dragged by `shift` points.
    pub(crate) fn panned(self, shift: Vec2, size: Vec2) -> Self {
        Self { centre: self.centre - shift / (size.max(Vec2::ONE) * self.zoom), ..self }
    }

    /// The camera after magnifying about a point of the pane, which stays where it is.
    pub(crate) fn zoomed(self, factor: f32, about: Vec2, size: Vec2) -> Self {
        let zoom = (self.zoom * factor).clamp(Self::ZOOM_RANGE.0, Self::ZOOM_RANGE.1);
        let lever = about / size.max(Vec2::ONE) - 0.5;
        Self { centre: self.centre + lever / self.zoom - lever / zoom, zoom }
    }

    /// A `share` of the way to `other`, magnifying at an even rate about the point that both agree on.
    pub(crate) fn mix(self, other: Self, share: f32) -> Self {
        if self == other || share >= 1.0 {
            return other;
        }
        let zoom = self.zoom * (other.zoom / self.zoom).powf(share);
        let span = 1.0 / other.zoom - 1.0 / self.zoom;
        let travelled = if (span * zoom).abs() < 1e-3 { share } else { (1.0 / zoom - 1.0 / self.zoom) / span };
        Self { centre: self.centre.lerp(other.centre, travelled), zoom }
    }
}

/// A scaling followed by a shift.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ScaleShift {
    /// The factor on lengths.
    pub scale: f32,
    /// Where the origin goes.
    pub offset: Vec2,
}

impl ScaleShift {
    /// Changes nothing.
    pub const IDENTITY: Self = Self { scale: 1.0, offset: Vec2::ZERO };

    /// Centres `points` in `area`, as large as fits.
    pub fn fitting(points: &[Vec2], area: Rect) -> Self {
        let bounds = Rect::enclosing(points.iter().copied()).unwrap_or_default();
        let scale = (area.size().max(Vec2::ONE) / bounds.size()).min_element();
        let scale = if scale.is_finite() { scale } else { 1.0 };
        Self { scale, offset: area.centre() - bounds.centre() * scale }
    }

    /// Where a point goes.
    pub fn apply(self, point: Vec2) -> Vec2 {
        point * self.scale + self.offset
    }

    /// Where a point came from.
    pub fn invert(self, point: Vec2) -> Vec2 {
        (point - self.offset) / self.scale
    }

    /// A `share` of the way to `other`.
    pub fn mix(self, other: Self, share: f32) -> Self {
        Self { scale: self.scale + (other.scale - self.scale) * share, offset: self.offset.lerp(other.offset, share) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn zooming_keeps_the_point_under_the_pointer_all_the_way() {
        let (size, pointer) = (Vec2::new(800.0, 600.0), Vec2::new(650.0, 120.0));
        let before = Camera::default().panned(Vec2::new(40.0, -25.0), size);
        let under = before.projection(size).invert(pointer);
        let after = before.zoomed(6.0, pointer, size);
        for share in [0.0, 0.3, 0.8, 1.0] {
            assert!(before.mix(after, share).projection(size).apply(under).distance(pointer) < 0.01);
        }
    }
}
