//! Makes two outlines correspond point for point, without changing either shape.

use glam::Vec2;

use crate::view::geometry::signed_area;

/// Starting points and points compared when aligning; long outlines are sampled down to this.
const ALIGNMENT_SAMPLES: usize = 48;
/// A shape shrinks halfway through a turn; beyond this many radians it would all but vanish.
const WIDEST_TURN: f32 = 2.3;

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

/// If both outlines have four corners, as rectangles and parts of rings do, pairs them side by side and gives true.
/// Each side then bends into its partner, and no corner wanders along the outline.
pub(super) fn match_corners(from: &mut Vec<Vec2>, to: &mut Vec<Vec2>) -> bool {
    if corners(from).take(5).count() != 4 || corners(to).take(5).count() != 4 {
        return false;
    }
    let mut wound = to.clone();
    if signed_area(from) * signed_area(to) < 0.0 {
        wound.reverse();
    }
    let (Some(old), Some(mut new)) = (four_sides(from), four_sides(&wound)) else { return false };
    // Directions are compared instead of places, so that a sliver does not twist as it widens.
    let heading = |side: &Vec<Vec2>| (side[side.len() - 1] - side[0]).normalize_or_zero();
    let agreement =
        |turn: usize| -> f32 { (0..4).map(|side| heading(&old[side]).dot(heading(&new[(side + turn) % 4]))).sum() };
    let best = || (0..4).max_by(|&a, &b| agreement(a).total_cmp(&agreement(b))).unwrap_or(0);
    // Views list a cell's sides in one order, so that order holds unless the cell would turn nearly upside down.
    let turn = if agreement(0) > 4.0 * WIDEST_TURN.cos() { 0 } else { best() };
    new.rotate_left(turn);
    from.clear();
    to.clear();
    for (mut old, mut new) in old.into_iter().zip(new) {
        let count = old.len().max(new.len());
        insert_points(&mut old, count, false);
        insert_points(&mut new, count, false);
        from.extend(&old[..count - 1]);
        to.extend(&new[..count - 1]);
    }
    true
}

/// The indices of the points at which the outline turns sharply.
fn corners(points: &[Vec2]) -> impl Iterator<Item = usize> {
    /// The cosine of the least turn that makes a corner.
    const CORNER: f32 = 0.5;
    (0..points.len()).filter(|&index| {
        let before = points[index.checked_sub(1).unwrap_or(points.len() - 1)];
        let (arriving, leaving) =
            (points[index] - before, *points.get(index + 1).unwrap_or(&points[0]) - points[index]);
        arriving.dot(leaving) <= CORNER * (arriving.length_squared() * leaving.length_squared()).sqrt()
    })
}

/// The runs from each corner to the next, if there are just four.
fn four_sides(points: &[Vec2]) -> Option<[Vec<Vec2>; 4]> {
    let (count, at) = (points.len(), |index: usize| points[index % points.len()]);
    let corners: Vec<usize> = corners(points).collect();
    let [first, second, third, fourth] = corners.try_into().ok()?;
    Some([first..=second, second..=third, third..=fourth, fourth..=first + count].map(|side| side.map(at).collect()))
}

/// Gives `to` the winding of `from`, and the starting point that makes the points travel least.
pub(super) fn align(from: &[Vec2], to: &mut [Vec2]) {
    if signed_area(from) * signed_area(to) < 0.0 {
        to.reverse();
    }
    let (count, Some(&from_origin), Some(&to_origin)) = (to.len(), from.first(), to.first()) else { return };
    let stride = count.div_ceil(ALIGNMENT_SAMPLES);
    let samples = count.div_ceil(stride);
    // `to` is listed twice, so that every start has its points in one run.
    let (mut old, mut new) = ([Vec2::ZERO; ALIGNMENT_SAMPLES], [Vec2::ZERO; 2 * ALIGNMENT_SAMPLES]);
    for sample in 0..samples {
        old[sample] = from[sample * stride] - from_origin;
        new[sample] = to[sample * stride] - to_origin;
        new[sample + samples] = new[sample];
    }
    // The least squared travel is the greatest agreement. Where each outline lies adds the same to every start's.
    let agreement = |start: usize| {
        old[..samples].iter().zip(&new[start..]).map(|(old, new)| *old * *new).sum::<Vec2>().element_sum()
    };
    let best = (0..samples).map(|start| (agreement(start), start)).max_by(|a, b| a.0.total_cmp(&b.0));
    to.rotate_left(best.map_or(0, |(_, start)| start * stride));
}
