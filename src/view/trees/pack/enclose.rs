//! The least circle around circles.

use glam::DVec2;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Circle {
    pub centre: DVec2,
    pub radius: f64,
}

/// Each round takes in the circle that sticks out most, so a few are enough for any number of circles.
const MOST_ROUNDS: usize = 32;

impl Circle {
    /// How far from `point` its furthest side is.
    fn reach(self, point: DVec2) -> f64 {
        self.centre.distance(point) + self.radius
    }
}

/// The answer touches at most three circles. Starting from one, it keeps the three that matter so far, adds the
/// worst outsider, and solves those four by trying each choice.
pub(super) fn enclose(circles: &[Circle]) -> Circle {
    let Some(&first) = circles.first() else { return Circle::default() };
    let (mut touching, mut around) = ([first; 3], first);
    for round in 0.. {
        let reaches = circles.iter().map(|&circle| (circle.reach(around.centre), circle));
        let (reach, outsider) = reaches.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
        if reach <= around.radius * (1.0 + 1e-9) || round == MOST_ROUNDS {
            return Circle { radius: reach, ..around };
        }
        let held = touching;
        let pairs = held.map(|other| (around_two(outsider, other), [outsider, other, other]));
        let triples = [(0, 1), (0, 2), (1, 2)].map(|(one, two)| [outsider, held[one], held[two]]);
        let triples = triples.into_iter().filter_map(|three| Some((around_three(three)?, three)));
        around.radius = f64::INFINITY;
        for (centre, chosen) in pairs.into_iter().chain(triples) {
            let radius = held.iter().map(|circle| circle.reach(centre)).fold(outsider.reach(centre), f64::max);
            if radius < around.radius {
                (around, touching) = (Circle { centre, radius }, chosen);
            }
        }
    }
    around
}

/// The centre of the least circle around two.
fn around_two(first: Circle, second: Circle) -> DVec2 {
    let distance = first.centre.distance(second.centre);
    first.centre.move_towards(second.centre, ((distance + second.radius - first.radius) / 2.0).clamp(0.0, distance))
}

/// The centre of the circle that holds three and touches them all, if there is one.
fn around_three([first, second, third]: [Circle; 3]) -> Option<DVec2> {
    // Measured from the first circle, and with its radius taken off all, the centre is linear in the unknown radius.
    let [one, two] = [second, third].map(|circle| (circle.centre - first.centre, circle.radius - first.radius));
    let solve = |of: fn((DVec2, f64)) -> f64| (one.0.perp() * of(two) - two.0.perp() * of(one)) / one.0.perp_dot(two.0);
    let base = solve(|(centre, radius)| (centre.length_squared() - radius * radius) / 2.0);
    let slope = solve(|(_, radius)| radius);
    // That centre is as far from the first circle's as the radius says, which is a quadratic.
    let (square, half_linear, constant) = (slope.length_squared() - 1.0, base.dot(slope), base.length_squared());
    let radius = constant / ((half_linear * half_linear - square * constant).sqrt() - half_linear);
    Some(first.centre + base + slope * radius).filter(|centre| centre.is_finite())
}
