use std::sync::Arc;

use super::layered_graph::LayeredGraph;
use super::{crossings, ranks, shorten, spacing};
use crate::graph::Graph;
use crate::view::Shape;
use crate::view::geometry::distance_to_segment;
use crate::view::networks::tests::{network, shuffled};
use crate::view::shared::hierarchy::tests::{draw, graph_of, random_parents, says};

/// Crossings counted pair by pair.
fn count_crossings(layered: &LayeredGraph, rows: &[Vec<usize>]) -> usize {
    let between = |pair: &[Vec<usize>]| {
        let place = |point: usize| pair[1].iter().position(|&other| other == point).unwrap();
        let below = |(upper, &point)| layered.neighbours(point, 1).map(move |lower| (upper, place(lower)));
        let arcs: Vec<(usize, usize)> = pair[0].iter().enumerate().flat_map(below).collect();
        arcs.iter().map(|one| arcs.iter().filter(|other| one.0 < other.0 && one.1 > other.1).count()).sum::<usize>()
    };
    rows.windows(2).map(between).sum()
}

fn random_acyclic(random: &mut fastrand::Rng) -> Graph {
    let rows = shuffled(random, 50);
    let arcs = (1..50)
        .flat_map(|node| [node; 2])
        .map(|node: usize| (rows[random.usize(node.saturating_sub(9)..node)], rows[node]));
    network(50, true, arcs)
}

#[test]
fn every_edge_of_an_acyclic_graph_points_down_and_nodes_keep_apart() {
    let mut random = fastrand::Rng::with_seed(1);
    let (mut before, mut after) = (0, 0);
    for _ in 0..12 {
        let graph = random_acyclic(&mut random);
        let layered = LayeredGraph::new(&graph, ranks::layers(&graph, None));
        assert!(graph.all_ends().all(|(source, target)| layered.layers[source] < layered.layers[target]));
        let mut rows = crossings::order(&layered, |_| true);
        assert_eq!(rows.iter().map(Vec::len).sum::<usize>(), layered.layers.len());
        let positions = spacing::positions(&layered, &rows, &[1.0; 50]);
        for row in &rows {
            let nodes: Vec<f64> =
                row.iter().filter(|&&point| !layered.is_bend(point)).map(|&node| positions[node]).collect();
            assert!(nodes.windows(2).all(|pair| pair[1] - pair[0] > 1.0 - 1e-9));
        }
        after += count_crossings(&layered, &rows);
        rows.iter_mut().for_each(|row| random.shuffle(row));
        before += count_crossings(&layered, &rows);
    }
    assert!(after * 4 < before, "{after} of {before}");
}

#[test]
fn a_tree_has_no_crossings() {
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..30 {
        let graph = graph_of(&random_parents(&mut random, 80));
        let layered = LayeredGraph::new(&graph, ranks::layers(&graph, None));
        assert_eq!(count_crossings(&layered, &crossings::order(&layered, |_| true)), 0);
    }
}

#[test]
fn two_cycles_that_share_an_edge_are_broken_at_it() {
    let graph = Arc::new(network(4, true, [(0, 1), (1, 2), (2, 0), (1, 3), (3, 0), (2, 2)]));
    let frame = draw(&graph, "layered", &[]);
    let upward = graph.all_ends().filter(|&(source, target)| frame.anchors[source].y > frame.anchors[target].y);
    assert_eq!(upward.collect::<Vec<_>>(), [(0, 1)]);
    assert!(says(&frame, "1 edge pointing back"));
}

#[test]
fn a_founder_stands_beside_its_mate() {
    let layers = ranks::layers(&network(5, true, [(0, 1), (1, 2), (2, 4), (3, 4)]), None);
    assert_eq!(layers, [0, 1, 2, 2, 3]);
}

#[test]
fn no_layering_has_shorter_edges() {
    const NODES: u32 = 6;
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..25 {
        let pairs = (0..NODES as usize).flat_map(|lower| (0..lower).map(move |upper| [upper, lower]));
        let arcs: Vec<[usize; 2]> = pairs.filter(|_| random.f32() < 0.4).collect();
        let length = |layers: &[usize]| -> Option<usize> {
            arcs.iter().map(|&[upper, lower]| layers[lower].checked_sub(layers[upper] + 1)).sum()
        };
        let layering = |code: u32| [0, 1, 2, 3, 4, 5].map(|node| (code / NODES.pow(node) % NODES) as usize);
        let mut layers = [0, 3, 4, 9, 11, 12];
        shorten::shorten(&mut layers, &arcs);
        assert_eq!(length(&layers), (0..NODES.pow(NODES)).filter_map(|code| length(&layering(code))).min());
    }
}

#[test]
fn edges_that_get_no_bends_are_counted() {
    // Each of the long edges would take about 300 bends.
    let long = (0..15).flat_map(|upper| (310..320).map(move |lower| (upper, lower)));
    let graph = Arc::new(network(320, true, (1..320).map(|node| (node - 1, node)).chain(long)));
    let layered = LayeredGraph::new(&graph, (0..320).collect());
    let unbent = layered.bends[319..].iter().filter(|bends| bends.is_empty()).count();
    assert!(unbent > 0 && says(&draw(&graph, "layered", &[]), &format!("{unbent} long edges not led around nodes")));
}

#[test]
fn long_edges_pass_between_the_nodes() {
    let graph = Arc::new(random_acyclic(&mut fastrand::Rng::with_seed(4)));
    let frame = draw(&graph, "layered", &[("arrows", "off"), ("fan", "off")]);
    for mark in &frame.edges {
        let (Shape::Path { points, .. }, ends) = (&mark.shape, frame.edge_anchors(mark.row())) else { panic!() };
        for &node in frame.anchors.iter().filter(|node| !ends.contains(node)) {
            assert!(points.windows(2).all(|piece| distance_to_segment(node, piece[0], piece[1]) > 5.5));
        }
    }
}
