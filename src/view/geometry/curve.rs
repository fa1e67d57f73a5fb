//! Curves as points, and edges that follow them.

use glam::Vec2;

use crate::view::core::link::HEAD_SPREAD;
use crate::view::style::edges::{ARROWS, AutoFlag};
use crate::view::{Frame, Mark, Settings, Shape};

/// The point at `angle` radians clockwise from straight up.
pub(crate) fn polar(centre: Vec2, radius: f32, angle: f32) -> Vec2 {
    centre + Vec2::new(angle.sin(), -angle.cos()) * radius
}

/// An arc between two [`polar`] angles, with enough points to look round when magnified a few times.
pub(crate) fn arc(centre: Vec2, radius: f32, from: f32, to: f32) -> impl DoubleEndedIterator<Item = Vec2> {
    let steps = ((to - from).abs() * radius.sqrt() * 1.4).ceil().clamp(1.0, 200.0) as usize;
    (0..=steps).map(move |step| polar(centre, radius, from + (to - from) * step as f32 / steps as f32))
}

/// A Bézier curve in `steps` pieces.
pub(crate) fn cubic([start, first, second, end]: [Vec2; 4], steps: usize) -> impl Iterator<Item = Vec2> {
    (0..=steps).map(move |step| {
        let done = step as f32 / steps as f32;
        let left = 1.0 - done;
        (start * left + first * 3.0 * done) * left * left + (second * 3.0 * left + end * done) * done * done
    })
}

/// A uniform cubic B-spline from the first of `controls` to the last, in `steps` pieces a control.
pub(crate) fn spline(controls: &[Vec2], steps: usize) -> Vec<Vec2> {
    let (&[first, second, ..], &[.., last_but_one, last]) = (controls, controls) else { return controls.to_vec() };
    // A mirrored control beyond each end makes the curve reach that end.
    let padded = [&[2.0 * first - second], controls, &[2.0 * last - last_but_one]].concat();
    let pieces = padded.windows(4).flat_map(|near| {
        let inner = [near[1].lerp(near[2], 1.0 / 3.0), near[1].lerp(near[2], 2.0 / 3.0)];
        let start = near[0].lerp(near[1], 2.0 / 3.0).midpoint(inner[0]);
        let end = near[2].lerp(near[3], 1.0 / 3.0).midpoint(inner[1]);
        cubic([start, inner[0], inner[1], end], steps).skip(1)
    });
    std::iter::once(first).chain(pieces).collect()
}

/// How many pieces each of so many curves can afford, out of the `wanted`.
pub(crate) fn affordable(wanted: usize, curves: usize) -> usize {
    const ALL_PIECES: usize = 500_000;
    wanted.min(ALL_PIECES / curves.max(1)).max(wanted / 6).max(1)
}

/// An opacity at which so many `curves` that run side by side can still be told apart.
pub(crate) fn crowd_opacity(curves: usize) -> f32 {
    (40.0 / (curves as f32).powf(0.7)).clamp(0.02, 0.62)
}

/// The settings, with arrowheads only if the user asks for them.
pub(crate) fn without_arrows(settings: &Settings) -> Settings {
    settings.clone().with(ARROWS, if settings.get(ARROWS) == AutoFlag::On { AutoFlag::On } else { AutoFlag::Off })
}

impl Frame {
    /// Gives an edge a line through `points`, source first, with the width, paint and arrowhead of `link`.
    pub(crate) fn route(&mut self, edge: usize, link: &Mark, mut points: Vec<Vec2>) {
        let Shape::Link(form) = link.shape else { return };
        let mut head = None;
        if form.head > 0.0
            && let Some(tip) = shorten(&mut points, form.clearance)
            && let Some(base) = shorten(&mut points, form.head)
        {
            let across = (tip - base).perp() * HEAD_SPREAD;
            let shape = Shape::Polygon(vec![base - across, tip, base + across]);
            head = Some(Mark { shape, paint: link.paint.part([1.0, 1.0]), ..*link });
        }
        self.edge(edge, Mark { shape: Shape::Path { points, radius: form.radius }, ..*link });
        head.into_iter().for_each(|head| self.edge(edge, head));
    }
}

/// Cuts `length` off the end of a line, if it is that long, and gives the new end.
fn shorten(points: &mut Vec<Vec2>, mut length: f32) -> Option<Vec2> {
    for last in (1..points.len()).rev() {
        let piece = points[last].distance(points[last - 1]);
        if piece > length {
            points.truncate(last + 1);
            points[last] = points[last].move_towards(points[last - 1], length);
            return Some(points[last]);
        }
        length -= piece;
    }
    None
}
