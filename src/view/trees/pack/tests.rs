use glam::DVec2;

use super::enclose::{Circle, enclose};
use super::front::pack;
use super::tight::repack;
use crate::view::Rect;
use crate::view::shared::hierarchy::tests::{boxes, draw, sized_tree};

#[test]
fn no_step_makes_the_enclosing_circle_smaller() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..300 {
        let count = random.usize(1..12);
        let circle = |_| Circle { centre: DVec2::new(random.f64(), random.f64()), radius: random.f64().powi(3) };
        let circles: Vec<Circle> = (0..count).map(circle).collect();
        let needed =
            |at: DVec2| circles.iter().map(|circle| circle.centre.distance(at) + circle.radius).fold(0.0, f64::max);
        let around = enclose(&circles);
        assert!((needed(around.centre) - around.radius).abs() < 1e-9);
        // The radius needed is convex in the centre, so a local minimum is the least.
        assert!(
            (0..360)
                .all(|turn| needed(around.centre + DVec2::from_angle(f64::from(turn)) * 1e-3) > around.radius - 1e-8)
        );
    }
}

#[test]
fn siblings_never_overlap_however_uneven_and_fill_most_of_their_circle() {
    let mut random = fastrand::Rng::with_seed(2);
    for round in 0..24 {
        let count = if round < 8 { 1500 } else { random.usize(2..60) };
        let radius = |index: usize| match round % 4 {
            0 => 1.0,
            1 => (random.f64() + 1e-4).powf(-0.7),
            2 if index <= round / 2 => 300.0,
            _ => 0.05 + random.f64(),
        };
        let mut circles: Vec<Circle> =
            (0..count).map(radius).map(|radius| Circle { radius, ..Circle::default() }).collect();
        circles.sort_by(|a, b| b.radius.total_cmp(&a.radius));
        let loose = pack(&mut circles);
        let outer = repack(&mut circles, loose);
        for (index, one) in circles.iter().enumerate() {
            assert!(one.centre.length() + one.radius < outer * (1.0 + 1e-9));
            let is_apart = |other: &Circle| one.centre.distance(other.centre) > one.radius + other.radius - 1e-4;
            assert!(circles[..index].iter().all(is_apart), "round {round}");
        }
        let filled: f64 = circles.iter().map(|circle| (circle.radius / outer).powi(2)).sum();
        assert!(filled > if count > 1000 && round % 4 != 2 { 0.6 } else { 0.45 }, "round {round}: {filled}");
    }
}

#[test]
fn leaves_have_proportional_areas_inside_their_parents() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..30 {
        let (graph, parents, totals) = sized_tree(&mut random);
        let circles = boxes(&draw(&graph, "pack", &[]));
        let radius = |node: usize| circles[node].size().x / 2.0;
        let unit = |node: usize| f64::from(radius(node)).powi(2) / totals[node];
        for (child, &parent) in (1..).zip(&parents) {
            assert!(circles[child].centre().distance(circles[parent].centre()) + radius(child) < radius(parent) + 0.01);
            assert!(parents.contains(&child) || (unit(child) / unit(parents.len()) - 1.0).abs() < 1e-2);
        }
    }
}

#[test]
fn small_families_come_near_the_best_known_packings() {
    // The least circles around 5, 8 and 10 circles of radius 1.
    for (count, least) in [(5, 2.701), (8, 3.304), (10, 3.813)] {
        let mut circles = vec![Circle { radius: 1.0, ..Circle::default() }; count];
        let loose = pack(&mut circles);
        let tight = repack(&mut circles, loose);
        assert!(least < tight && tight < least * 1.03, "{count}: {tight}, from {loose}");
    }
}

#[test]
fn drilling_only_magnifies() {
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..10 {
        let (graph, parents, _) = sized_tree(&mut random);
        let top = parents[parents.len() / 2];
        let [whole, drilled] = ["", &top.to_string()].map(|top| boxes(&draw(&graph, "pack", &[("drill", top)])));
        let place = |circles: &[Rect], node: usize| (circles[node].min - circles[top].min) / circles[top].size();
        for (child, _) in (1..).zip(&parents).filter(|(_, parent)| **parent == top) {
            assert!(place(&whole, child).distance(place(&drilled, child)) < 1e-3);
        }
    }
}
