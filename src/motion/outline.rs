//! Makes two outlines correspond point for point, without changing either shape.

use glam::Vec2;

use crate::view::geometry::signed_area;

/// Starting points and points compared when aligning; long outlines are sampled down to this.
const ALIGNMENT_SAMPLES: usize = 48;

/// Inserts points along the sides, in proportion to their lengths, until there are `count`.
pub(super) fn insert_points(points: &mut Vec<Vec2>, count: usize, closed: bool) {
    let (extra, Some(&last)) = (count.saturating_sub(points.len()), points.last()) else { return };
    if extra == 0 {
        return;
    }
    let sides = points.len() - usize::from(!closed);
    let ends = |side: usize| (points[side], points[(side + 1) % points.len()]);
    let length = |side: usize| f64::from(ends(side).0.distance(ends(side).1));
    let total: f64 = (0..sides).map(length).sum();
    let (mut result, mut walked, mut inserted) = (Vec::with_capacity(count), 0.0, 0);
    for side in 0..sides {
        walked += length(side);
        let due = ((extra as f64 * walked / total).round() as usize).clamp(inserted, extra);
        let ((from, to), steps) = (ends(side), due - inserted + 1);
        result.push(from);
        result.extend((1..steps).map(|step| from.lerp(to, step as f32 / steps as f32)));
        inserted = due;
    }
    // An open line's last point, and the whole shortfall of a shape with no length.
    result.resize(count, last);
    *points = result;
}

/// Gives `to` the winding of `from`, and the starting point that makes the points travel least.
pub(super) fn align(from: &[Vec2], to: &mut [Vec2]) {
    if signed_area(from) * signed_area(to) < 0.0 {
        to.reverse();
    }
    let (count, Some(&from_origin), Some(&to_origin)) = (to.len(), from.first(), to.first()) else { return };
    let stride = count.div_ceil(ALIGNMENT_SAMPLES);
    let samples = || (0..count).step_by(stride);
    let centre = samples().map(|index| from[index] - from_origin).sum::<Vec2>() / samples().len() as f32 + from_origin;
    // The least squared travel is the greatest agreement between the two, each about its own middle.
    let agreement = |start: usize| -> f32 {
        let turned = |index: usize| to[if index + start < count { index + start } else { index + start - count }];
        samples().map(|index| (from[index] - centre).dot(turned(index) - to_origin)).sum()
    };
    let best = samples().map(|start| (agreement(start), start)).max_by(|a, b| a.0.total_cmp(&b.0));
    to.rotate_left(best.map_or(0, |(_, start)| start));
}
