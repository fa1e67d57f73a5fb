//! Links: lines that follow their two nodes. `link_point` in `shaders/marks.wgsl` is the same curve.

use std::f32::consts::{FRAC_PI_4, TAU};

use glam::Vec2;

use super::mark::{DISC_GROWTH, bar_direction};
use crate::view::{Mark, Shape};

/// An arrowhead's half width, as a share of its length.
pub(crate) const HEAD_SPREAD: f32 = 0.36;

/// An edge's line, described without its ends. Lengths are in points.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Link {
    /// Half the thickness.
    pub radius: f32,
    /// How far the middle stands off the straight line, to the right of travel; for a loop, its radius.
    pub bend: f32,
    /// More of the same, as a share of the distance between the nodes.
    pub bow: f32,
    /// The arrowhead's length, or 0.
    pub head: f32,
    /// How far short of the target's centre the line stops.
    pub clearance: f32,
}

impl Link {
    /// A straight line of this width.
    pub fn straight(width: f32) -> Self {
        Self { radius: width / 2.0, ..Self::default() }
    }

    /// How many straight pieces draw the line smoothly.
    pub(crate) fn segments(self, is_loop: bool) -> usize {
        match (is_loop, self.bend != 0.0 || self.bow != 0.0) {
            (true, _) => 20,
            (false, true) => 12,
            (false, false) => 1,
        }
    }

    /// The point at `share` of the way, moved `back` points toward the source. A loop has no `target`.
    pub(crate) fn point(self, source: Vec2, target: Option<Vec2>, share: f32, back: f32) -> Vec2 {
        let length = target.map_or(TAU * self.bend.abs(), |target| source.distance(target));
        let share = (share - back / length.max(1e-3)).max(0.0);
        let Some(target) = target else {
            let outward = Vec2::from_angle(-FRAC_PI_4) * self.bend.abs();
            return source + outward - outward.rotate(Vec2::from_angle(TAU * share));
        };
        let height = (self.bend + self.bow * length) * 4.0 * share * (1.0 - share);
        source.lerp(target, share) + bar_direction(source, target).perp() * height
    }

    /// The link as it looks under magnification, where it keeps in step with the discs.
    pub(crate) fn zoomed(self, zoom: f32) -> Self {
        self.scaled(zoom.powf(DISC_GROWTH))
    }

    /// The link with its bend, arrowhead and clearance multiplied.
    pub(crate) fn scaled(self, factor: f32) -> Self {
        Self { bend: self.bend * factor, head: self.head * factor, clearance: self.clearance * factor, ..self }
    }

    /// The line and any arrowhead as ordinary marks, painted like `mark`. A loop has no `target`.
    pub(crate) fn laid(self, mark: &Mark, source: Vec2, target: Option<Vec2>) -> impl Iterator<Item = Mark> + use<> {
        let segments = self.segments(target.is_none());
        let along = |index: usize| {
            let share = index as f32 / segments as f32;
            self.point(source, target, share, share * (self.clearance + self.head))
        };
        let line = match segments {
            1 => Shape::Bar { from: along(0), to: along(1), radius: self.radius, roundness: 0.0 },
            _ => Shape::Path { points: (0..=segments).map(along).collect(), radius: self.radius },
        };
        let head = (self.head > 0.0).then(|| {
            let (base, tip) = (along(segments), self.point(source, target, 1.0, self.clearance));
            let across = bar_direction(base, tip).perp() * self.head * HEAD_SPREAD;
            let shape = Shape::Polygon(vec![base - across, tip, base + across]);
            Mark { shape, paint: mark.paint.part([1.0, 1.0]), ..*mark }
        });
        std::iter::once(Mark { shape: line, ..*mark }).chain(head)
    }
}
