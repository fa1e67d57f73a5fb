//! Pairs the marks that one item has in two frames, and blends a pair.

use glam::FloatExt;

use super::Phase;
use super::outline::{align, insert_points, match_corners};
use crate::view::{Color, Link, Mark, Paint, Shape};

/// A bar no thicker than this joins a path as a line; a thicker one keeps its ends by becoming a polygon.
const THIN_RADIUS: f32 = 1.5;

/// Which of `l` marks the `i`th of `k` becomes, for `k >= l`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum PairingRule {
    /// `floor(i l / k)`: the extra marks are spread evenly.
    #[default]
    Spread,
    /// `min(i, l - 1)`: the extra marks all go to the last.
    Last,
}

/// How marks are matched between two frames.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Pairing {
    /// Which mark becomes which.
    pub rule: PairingRule,
    /// Whether winding and starting points are matched, so that nothing flips on the way.
    pub align: bool,
}

impl Default for Pairing {
    fn default() -> Self {
        Self { rule: PairingRule::default(), align: true }
    }
}

/// Two marks of the same kind of shape, with as many points.
#[derive(Clone, Debug)]
pub(super) struct Pair {
    pub from: Mark,
    pub to: Mark,
    pub phase: Phase,
}

impl Pairing {
    /// Pairs two lists, neither empty. An edge's marks keep their direction, from source to target.
    pub(super) fn pairs(self, from: &[&Mark], to: &[&Mark], is_edge: bool) -> Vec<Pair> {
        let most = from.len().max(to.len());
        let partner = |index: usize, count: usize| match self.rule {
            PairingRule::Spread => index * count / most,
            PairingRule::Last => index.min(count - 1),
        };
        let copy = |marks: &[&Mark], index: usize| {
            let own = partner(index, marks.len());
            let mut mark = marks[own].clone();
            if marks.len() < most {
                // Copies lie on top of each other, and together must be only as opaque as the original.
                let copies = (0..most).filter(|&other| partner(other, marks.len()) == own).count() as f32;
                mark.paint =
                    mark.paint.map_colors(|color| color.with_alpha(1.0 - (1.0 - color.alpha()).powf(copies.recip())));
            }
            mark
        };
        (0..most).map(|index| self.pair(copy(from, index), copy(to, index), is_edge)).collect()
    }

    pub(super) fn pair(self, mut from: Mark, mut to: Mark, is_edge: bool) -> Pair {
        if std::mem::discriminant(&from.shape) != std::mem::discriminant(&to.shape) {
            (from.shape, to.shape) = match (as_path(&from.shape, is_edge), as_path(&to.shape, is_edge)) {
                (Some(from), Some(to)) => (from, to),
                _ => (Shape::Polygon(from.shape.outline()), Shape::Polygon(to.shape.outline())),
            };
        }
        let may_turn = self.align && !is_edge;
        match (&mut from.shape, &mut to.shape) {
            (Shape::Bar { from: start, to: end, .. }, Shape::Bar { from: new_start, to: new_end, .. })
                if may_turn && (*end - *start).dot(*new_end - *new_start) < 0.0 =>
            {
                std::mem::swap(new_start, new_end);
                to.paint = to.paint.part([1.0, 0.0]);
            }
            (Shape::Path { points: old, .. }, Shape::Path { points: new, .. }) => {
                let count = old.len().max(new.len());
                insert_points(old, count, false);
                insert_points(new, count, false);
            }
            (Shape::Polygon(old), Shape::Polygon(new)) => {
                if self.align && match_corners(old, new) {
                    return Pair { from, to, phase: Phase::Throughout };
                }
                let count = old.len().max(new.len());
                insert_points(old, count, true);
                insert_points(new, count, true);
                if self.align && old.len() == new.len() {
                    align(old, new);
                }
            }
            _ => {}
        }
        Pair { from, to, phase: Phase::Throughout }
    }
}

fn as_path(shape: &Shape, is_edge: bool) -> Option<Shape> {
    match *shape {
        Shape::Bar { from, to, radius, .. } if from != to && (is_edge || radius <= THIN_RADIUS) => {
            Some(Shape::Path { points: vec![from, to], radius })
        }
        Shape::Path { .. } => Some(shape.clone()),
        _ => None,
    }
}

/// The mark a `share` of the way between the two of a pair.
pub(super) fn blend(from: &Mark, to: &Mark, share: f32) -> Mark {
    blend_with(from, to, share, |old, new| old.mix(new, share))
}

/// Like [`blend`], for a caller that has a quicker way to `mix_colors`.
#[inline]
pub(super) fn blend_with(
    from: &Mark,
    to: &Mark,
    share: f32,
    mut mix_colors: impl FnMut(Color, Color) -> Color,
) -> Mark {
    let mix = |old: f32, new: f32| old.lerp(new, share);
    let mix_points =
        |old: &[glam::Vec2], new: &[glam::Vec2]| old.iter().zip(new).map(|(old, new)| old.lerp(*new, share)).collect();
    let shape = match (&from.shape, &to.shape) {
        (
            &Shape::Bar { from, to, radius, roundness },
            &Shape::Bar { from: new_from, to: new_to, radius: new_radius, roundness: new_roundness },
        ) => Shape::Bar {
            from: from.lerp(new_from, share),
            to: to.lerp(new_to, share),
            radius: mix(radius, new_radius),
            roundness: mix(roundness, new_roundness),
        },
        (Shape::Path { points: old, radius }, Shape::Path { points: new, radius: new_radius }) => {
            Shape::Path { points: mix_points(old, new), radius: mix(*radius, *new_radius) }
        }
        (Shape::Polygon(old), Shape::Polygon(new)) => Shape::Polygon(mix_points(old, new)),
        (Shape::Link(old), Shape::Link(new)) => Shape::Link(Link {
            radius: mix(old.radius, new.radius),
            bend: mix(old.bend, new.bend),
            bow: mix(old.bow, new.bow),
            head: mix(old.head, new.head),
            clearance: mix(old.clearance, new.clearance),
        }),
        (_, shape) => shape.clone(),
    };
    let (old, new) = (from.paint, to.paint);
    let paint = Paint {
        fill: mix_colors(old.fill, new.fill),
        fill_end: mix_colors(old.fill_end, new.fill_end),
        outline: mix_colors(old.outline, new.outline),
        outline_width: mix(old.outline_width, new.outline_width),
        blur: mix(old.blur, new.blur),
    };
    let kind = if share < 0.5 { from.kind } else { to.kind };
    Mark { shape, paint, kind, growth: mix(from.growth, to.growth), ..*to }
}
