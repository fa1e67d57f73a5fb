//! The rounded outline around a set of discs.

use std::f32::consts::TAU;

use glam::Vec2;

/// Points on each corner's circle.
const CORNER_POINTS: usize = 20;

/// The corners of the convex hull, by Andrew's monotone chain.
fn convex_hull(mut points: Vec<Vec2>) -> Vec<Vec2> {
    points.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    points.dedup();
    if points.len() < 3 {
        return points;
    }
    let mut hull: Vec<Vec2> = Vec::new();
    for _ in ["lower", "upper"] {
        let start = hull.len();
        for &point in &points {
            while let [.., before, last] = hull[start..]
                && (last - before).perp_dot(point - before) <= 0.0
            {
                hull.pop();
            }
            hull.push(point);
        }
        hull.pop();
        points.reverse();
    }
    hull
}

/// A convex outline that keeps `margin` clear of every disc, each given as its centre and radius.
pub(crate) fn around(discs: &[(Vec2, f32)], margin: f32) -> Vec<Vec2> {
    // The outline touches, in each of its directions, the disc that reaches furthest that way.
    let direction = |step: usize| Vec2::from_angle(TAU * step as f32 / CORNER_POINTS as f32);
    let circle = |(centre, radius): (Vec2, f32)| {
        (0..CORNER_POINTS).map(move |step| centre + direction(step) * (radius + margin))
    };
    let corners = convex_hull(discs.iter().map(|disc| disc.0).collect());
    let furthest = (0..CORNER_POINTS).filter_map(|step| {
        let reach = |disc: &(Vec2, f32)| disc.0.dot(direction(step)) + disc.1;
        discs.iter().copied().max_by(|a, b| reach(a).total_cmp(&reach(b)))
    });
    let at_corners = discs.iter().copied().filter(|disc| corners.contains(&disc.0));
    convex_hull(at_corners.chain(furthest).flat_map(circle).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::view::geometry::encloses;

    #[test]
    fn the_outline_holds_every_disc_and_little_more() {
        let mut random = fastrand::Rng::with_seed(1);
        for count in [1, 2, 3, 10, 200] {
            let mut disc = || (Vec2::new(random.f32(), random.f32()) * 300.0, 2.0 + 10.0 * random.f32());
            let discs: Vec<_> = (0..count).map(|_| disc()).collect();
            let outline = around(&discs, 6.0);
            for (&(centre, radius), turn) in discs.iter().zip(0..) {
                assert!(encloses(&outline, centre + Vec2::from_angle(turn as f32) * radius));
            }
            let is_near = |point: &Vec2| discs.iter().any(|(centre, radius)| centre.distance(*point) < radius + 6.01);
            assert!(outline.iter().all(is_near));
        }
    }
}
