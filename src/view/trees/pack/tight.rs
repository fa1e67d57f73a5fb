//! Packs a small family into a smaller circle than the front chain needs, which leaves it lopsided.
//!
//! Given the outer circle, each circle in turn takes the corner in which it comes nearest to touching a third
//! (Huang, Li, Akeb and Li, 2005). Halving finds about the least outer circle in which all find a corner.

use glam::DVec2;

use super::enclose::{Circle, enclose};
use super::front::against;

/// The cost grows as the cube of a family's size, and larger ones come out round anyway.
const LARGEST_FAMILY: usize = 40;
const HALVINGS: usize = 7;
/// An overlap below this share of a circle's radius is rounding.
const SLACK: f64 = 1e-7;

/// Moves `circles`, which come largest first and lie within `radius` of the origin, if they fit a smaller circle.
/// Gives the radius that then holds them.
pub(super) fn repack(circles: &mut [Circle], mut radius: f64) -> f64 {
    if !(3..=LARGEST_FAMILY).contains(&circles.len()) || circles.iter().any(|circle| circle.radius <= 0.0) {
        return radius;
    }
    let by_area = circles.iter().map(|circle| circle.radius.powi(2)).sum::<f64>().sqrt();
    let mut too_small = by_area.max(circles[0].radius + circles[1].radius);
    for _ in 0..HALVINGS {
        let trial = too_small.midpoint(radius);
        match fitted(circles, trial, false).or_else(|| fitted(circles, trial, true)) {
            Some(placed) => {
                let around = enclose(&placed);
                circles.iter_mut().zip(placed).for_each(|(circle, at)| circle.centre = at.centre - around.centre);
                radius = around.radius;
            }
            None => too_small = trial,
        }
    }
    radius
}

/// The circles within `outer` of the origin, if each finds a place. Like circles do better if they take the
/// `rim_first`.
fn fitted(circles: &[Circle], outer: f64, rim_first: bool) -> Option<Vec<Circle>> {
    let mut placed = vec![Circle { centre: DVec2::NEG_X * (outer - circles[0].radius), ..circles[0] }];
    // Touching the outer circle from inside is touching one of negative radius.
    let rim = Circle { centre: DVec2::ZERO, radius: -outer };
    for &Circle { radius, .. } in &circles[1..] {
        let gap = |other: &Circle, centre: DVec2| match other.radius < 0.0 {
            true => outer - radius - centre.length(),
            false => other.centre.distance(centre) - other.radius - radius,
        };
        let walls: Vec<Circle> = placed.iter().copied().chain([rim]).collect();
        let mut best: Option<(f64, DVec2)> = None;
        for (one, two) in (0..walls.len()).flat_map(|two| (0..two).map(move |one| (one, two))) {
            for centre in corners(walls[one], walls[two], radius).into_iter().flatten() {
                let tightness = walls.iter().enumerate().try_fold(f64::MAX, |least, (wall, other)| {
                    let gap = Some(gap(other, centre)).filter(|&gap| gap > -SLACK * radius)?;
                    Some(if wall == one || wall == two { least } else { least.min(gap) })
                });
                let handicap = if rim_first && two < placed.len() { 2.0 * outer } else { 0.0 };
                let tightness = tightness.map(|tightness| tightness + handicap);
                // Of two corners that are alike but for rounding, the first wins, whatever the scale.
                if let Some(tightness) = tightness.filter(|&own| best.is_none_or(|best| own < best.0 - SLACK * radius))
                {
                    best = Some((tightness, centre));
                }
            }
        }
        placed.push(Circle { centre: best?.1, radius });
    }
    Some(placed)
}

/// The two centres at which a circle of this `radius` touches both, if it can reach them.
fn corners(one: Circle, other: Circle, radius: f64) -> Option<[DVec2; 2]> {
    let (distance, [near, far]) =
        (one.centre.distance(other.centre), [one, other].map(|wall| (wall.radius + radius).abs()));
    (distance <= near + far && distance >= (near - far).abs())
        .then(|| [against(one, other, radius), against(other, one, radius)])
}
