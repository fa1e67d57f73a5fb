//! The Poincaré disk. Points are complex numbers of length below 1.

use glam::{DVec2, Vec2};

use crate::view::Rect;

/// Points are kept this far inside the rim, where the arithmetic still works.
const FURTHEST: f64 = 1.0 - 1e-12;

/// Where a point lies on the page, if the disk fills this `square`.
pub(crate) fn to_page(square: Rect, point: DVec2) -> Vec2 {
    square.at(point.as_vec2() / 2.0 + 0.5)
}

/// The point of the disk that lies at, or nearest to, `point` on the page.
pub(crate) fn from_page(square: Rect, point: Vec2) -> DVec2 {
    ((point - square.centre()).as_dvec2() / square.size().as_dvec2() * 2.0).clamp_length_max(FURTHEST)
}

/// How large things look at a point: 1 in the middle, and 0 on the rim.
pub(crate) fn magnification(point: DVec2) -> f64 {
    1.0 - point.length_squared()
}

fn conjugate(point: DVec2) -> DVec2 {
    DVec2::new(point.x, -point.y)
}

/// Where `point` goes when the plane slides so that the middle comes to `by`.
pub(crate) fn slide(point: DVec2, by: DVec2) -> DVec2 {
    let divisor = DVec2::X + conjugate(by).rotate(point);
    ((point + by).rotate(conjugate(divisor)) / divisor.length_squared()).clamp_length_max(FURTHEST)
}

/// The slide that takes `from` to `to`.
pub(crate) fn slide_between(from: DVec2, to: DVec2) -> DVec2 {
    let (difference, product) = (to - from, to.rotate(from));
    (difference + product.rotate(conjugate(difference))) / (1.0 - product.length_squared())
}

/// The shortest line between two points, in `steps` pieces.
pub(crate) fn geodesic(from: DVec2, to: DVec2, steps: usize) -> impl Iterator<Item = DVec2> {
    // Seen from its middle, the line is a diameter; even steps along that are nearly even on the page.
    let seen = slide(to, -from);
    let middle = slide(seen / (1.0 + (1.0 - seen.length_squared()).max(0.0).sqrt()), from);
    let ends = [from, to].map(|end| slide(end, -middle));
    (0..=steps).map(move |step| slide(ends[0].lerp(ends[1], step as f64 / steps as f64), middle))
}

/// A position with a heading: a turn about the middle, then a slide.
#[derive(Clone, Copy, Debug)]
pub(crate) struct OrientedPoint {
    pub at: DVec2,
    /// Of length 1.
    pub heading: DVec2,
}

impl OrientedPoint {
    pub const MIDDLE: Self = Self { at: DVec2::ZERO, heading: DVec2::X };

    /// Where one is after `step`, which is given as seen from this pose.
    pub fn then(self, step: Self) -> Self {
        let turned = self.heading.rotate(step.at);
        let twist = (DVec2::X + self.at.rotate(conjugate(turned))).normalize_or(DVec2::X);
        let heading = self.heading.rotate(step.heading).rotate(twist).rotate(twist).normalize_or(DVec2::X);
        Self { at: slide(turned, self.at), heading }
    }

    /// The step that undoes this one.
    pub fn reversed(self) -> Self {
        Self { at: -conjugate(self.heading).rotate(self.at), heading: conjugate(self.heading) }
    }
}
