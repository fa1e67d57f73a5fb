use std::sync::Arc;

use glam::{DVec2, Vec2};

use super::{Hyperbolic, layout};
use crate::view::geometry::poincare::geodesic;
use crate::view::shared::hierarchy::tests::{draw, graph_of, random_parents, settings, tree_of};
use crate::view::{Gesture, View};

/// The textbook formula for distance in the Poincaré disk.
fn distance(one: DVec2, other: DVec2) -> f64 {
    (1.0 + 2.0 * one.distance_squared(other) / ((1.0 - one.length_squared()) * (1.0 - other.length_squared()))).acosh()
}

#[test]
fn a_geodesic_is_as_long_as_the_distance_between_its_ends() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..100 {
        let [from, to] = [(); 2].map(|()| DVec2::from_angle(7.0 * random.f64()) * 0.99 * random.f64());
        let points: Vec<DVec2> = geodesic(from, to, 9).collect();
        assert!(points[0].distance(from) < 1e-9 && points[9].distance(to) < 1e-9);
        assert!(
            (points.windows(2).map(|pair| distance(pair[0], pair[1])).sum::<f64>() - distance(from, to)).abs() < 1e-6
        );
    }
}

#[test]
fn refocusing_keeps_every_distance() {
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..50 {
        let tree = tree_of(&random_parents(&mut random, 25));
        let (steps, centre, offset) = (layout::steps(&tree, 0.14), random.usize(tree.slots()), DVec2::new(0.3, -0.2));
        let (before, after) =
            (layout::points(&tree, &steps, 0, DVec2::ZERO), layout::points(&tree, &steps, centre, offset));
        assert_eq!(after[centre], offset);
        for (one, other) in tree.slots().zip(tree.slots().rev()) {
            assert!((distance(before[one], before[other]) - distance(after[one], after[other])).abs() < 1e-4);
        }
    }
}

#[test]
fn the_neighbours_of_a_very_deep_centre_are_still_apart() {
    let tree = tree_of(&(0..500).collect::<Vec<_>>());
    let points = layout::points(&tree, &layout::steps(&tree, 0.14), 400, DVec2::ZERO);
    assert!([399, 401].iter().all(|&slot| (points[slot].length() - 0.3).abs() < 1e-9));
}

#[test]
fn a_dragged_node_follows_the_pointer_and_a_clicked_one_comes_to_the_middle() {
    let graph = Arc::new(graph_of(&[0, 0, 0, 1, 1, 2]));
    let middle = draw(&graph, "hyperbolic", &[]).anchors[0];
    let values = [("offset", "0.2,0.1")];
    let (frame, to) = (draw(&graph, "hyperbolic", &values), middle + Vec2::new(-150.0, 90.0));
    let after = |gesture| {
        let changes = Hyperbolic.react(gesture, &frame, &settings("hyperbolic", &values));
        let texts: Vec<String> = changes.iter().map(|(_, value)| value.to_string()).collect();
        let values: Vec<(&str, &str)> =
            changes.iter().zip(&texts).map(|((name, _), text)| (&**name, &**text)).collect();
        draw(&graph, "hyperbolic", &values).anchors[4]
    };
    assert!(after(Gesture::Drag { start: middle, from: frame.anchors[4], to }).distance(to) < 0.01);
    assert!(after(Gesture::Click(4)).distance(middle) < 0.01);
}
