//! Which labels show, and where.

use std::sync::Arc;

use glam::Vec2;

use super::labels::{Shown, choose};
use crate::graph::{Graph, GraphBuilder};
use crate::view::guides::legend;
use crate::view::{Camera, Frame, Rect, Request, ScaleShift, Settings, Text, Views};

const SIZE: Vec2 = Vec2::new(900.0, 600.0);

/// A frame in which the force view has its nodes at `positions`, or else on a spiral.
fn frame(graph: Graph, view: &str, positions: &[Vec2]) -> Frame {
    let (graph, view) = (Arc::new(graph), Views::default().get(view).unwrap().clone());
    let on_spiral = |node: usize| Vec2::from_angle(node as f32 * 2.4) * (node as f32).sqrt();
    let spiral: Vec<Vec2> = (0..graph.node_count()).map(on_spiral).collect();
    let settings = Settings::resolve(&view.drawing_settings(), []).unwrap();
    let positions = if positions.is_empty() { &spiral } else { positions };
    Request { positions, ..Request::new(&graph, &settings, SIZE) }.frame(&*view).unwrap()
}

fn at_rest(frame: &Frame) -> Vec<Shown> {
    choose((frame, None), None, Camera::default().projection(SIZE), &[])
}

fn texts(frame: &Frame, shown: &[Shown], projection: ScaleShift) -> Vec<Text> {
    shown.iter().map(|label| label.on_screen(|node| frame.anchors[node], projection)).collect()
}

/// Whether a point of a grid over the first text lies inside the second.
fn reaches_into(first: &Text, second: &Text) -> bool {
    let ([origin, right, _, down], outline) = (first.corners(), second.corners());
    let shares = Rect::new(Vec2::ZERO, Vec2::ONE).divided(12, 3).into_iter().map(Rect::centre);
    let mut points = shares.map(|share| origin + (right - origin) * share.x + (down - origin) * share.y);
    points.any(|point| crate::view::geometry::encloses(&outline, point))
}

#[test]
fn in_no_view_does_a_label_overlap_other_text_or_the_legend() {
    let graph = crate::io::sample("florentine").unwrap();
    for view in Views::default().iter().map(|view| view.name()) {
        let frame = frame(graph.clone(), view, &[]);
        for zoom in [0.5, 1.0, 1.6] {
            let projection = Camera { zoom, ..Camera::default() }.projection(SIZE);
            let labels = texts(&frame, &choose((&frame, None), None, projection, &[]), projection);
            let guides: Vec<Text> = frame.guides.texts.iter().map(|text| text.on_screen(projection)).collect();
            for (index, label) in labels.iter().enumerate() {
                let clash = labels[..index].iter().chain(&guides).find(|other| reaches_into(label, other));
                assert_eq!(clash, None, "{view}: {}", label.content);
                let plate = legend::covered(&frame).unwrap_or_default();
                assert!(!label.corners().iter().any(|&corner| plate.contains(corner)), "{view}: {}", label.content);
            }
        }
    }
}

#[test]
fn a_crowded_plot_names_its_best_connected_nodes_and_no_more_than_asked() {
    let graph = crate::io::sample("scale-free-600").unwrap();
    let degree = |node: usize| graph.adjacency().of(node).len();
    let mut degrees: Vec<usize> = (0..graph.node_count()).map(degree).collect();
    degrees.sort_unstable_by(|a, b| b.cmp(a));
    for view in ["scatter", "bullseye", "column"] {
        let frame = frame(graph.clone(), view, &[]);
        let shown = at_rest(&frame);
        for label in texts(&frame, &shown, Camera::default().projection(SIZE)) {
            assert!(
                !frame.controls.tracks.iter().any(|axis| Rect::new(axis.start, axis.end).overlaps(label.bounds())),
                "{view}"
            );
        }
        assert!((5..=14).contains(&shown.len()), "{view}");
        assert_eq!(degree(shown[0].node), degrees[0], "{view}");
        assert!(shown.iter().all(|label| degree(label.node) >= degrees[60]), "{view}");
    }
}

#[test]
fn a_label_takes_the_side_where_it_covers_no_node() {
    let mut builder = GraphBuilder::new("", false);
    ["the first", "the second", "west", "east"].into_iter().for_each(|id| _ = builder.node(id));
    let positions = [0.0, 0.1, -1.0, 1.0].map(|across| Vec2::X * across);
    let frame = frame(builder.build(), "force", &positions);
    let labels = texts(&frame, &at_rest(&frame), Camera::default().projection(SIZE));
    assert_eq!(labels.len(), 4);
    assert!(labels.iter().all(|label| !frame.anchors.iter().any(|&anchor| label.bounds().contains(anchor))));
}

#[test]
fn labels_hold_their_nodes_and_sides_while_a_layout_trembles() {
    let frame = frame(crate::io::sample("communities").unwrap(), "force", &[]);
    let changes = |remembers: bool| {
        let (mut random, mut before, mut changes) = (fastrand::Rng::with_seed(1), at_rest(&frame), 0);
        for _ in 0..40 {
            let moved: Vec<Vec2> =
                frame.anchors.iter().map(|&at| at + Vec2::new(random.f32(), random.f32()) * 5.0).collect();
            let incumbents = if remembers { &before[..] } else { &[] };
            let now = choose((&frame, None), Some(&|node| moved[node]), Camera::default().projection(SIZE), incumbents);
            let stays = |old: &&Shown| now.iter().any(|new| (new.node, new.text.align) == (old.node, old.text.align));
            changes += before.len() - before.iter().filter(stays).count();
            before = now;
        }
        changes
    };
    assert!(changes(true) * 5 < changes(false), "{} and {}", changes(true), changes(false));
}

#[test]
fn a_small_graph_is_fully_labelled_unless_fewer_are_asked_for() {
    let mut frame = frame(crate::io::sample("florentine").unwrap(), "force", &[]);
    assert_eq!(at_rest(&frame).len(), 16);
    frame.label_limits.optional = 3;
    assert_eq!(at_rest(&frame).len(), 3);
}

#[test]
fn labels_of_equal_nodes_are_spread_over_the_picture() {
    let positions: Vec<Vec2> = (0..150).map(|node| Vec2::new((node / 10) as f32, (node % 10) as f32)).collect();
    let shown = at_rest(&frame(crate::view::networks::tests::network(150, false, []), "force", &positions));
    assert!((0..3).all(|third| shown.iter().filter(|label| label.node / 50 == third).count() >= 3));
}
