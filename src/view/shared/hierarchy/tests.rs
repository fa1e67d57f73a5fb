//! Tests of what all tree views share, and the random trees that their own tests use.

use std::sync::Arc;

use glam::Vec2;

use super::Tree;
use crate::Result;
use crate::graph::{Column, Graph, GraphBuilder};
use crate::view::{Frame, Gesture, Rect, Request, Settings, Value, Views};

pub(crate) const SIZE: Vec2 = Vec2::new(1200.0, 900.0);
const TREE_VIEWS: [&str; 6] = ["tree", "hyperbolic", "treemap", "icicle", "sunburst", "pack"];

/// The parents of nodes 1 and up, each an earlier node: bushy, stringy or in between.
pub(crate) fn random_parents(random: &mut fastrand::Rng, most: usize) -> Vec<usize> {
    let style = random.u8(..3);
    let parent = |(node, draw): (usize, f64)| match style {
        0 => (draw * node as f64) as usize,
        1 => (draw.powi(3) * node as f64 / 3.0) as usize,
        _ => node - 1 - (draw * node.min(6) as f64) as usize,
    };
    (1..random.usize(2..most)).map(|node| (node, random.f64())).map(parent).collect()
}

pub(crate) fn tree_of(parents: &[usize]) -> Tree {
    Tree::grow(0, |row, _, rows| {
        rows.extend((1..).zip(parents).filter(|(_, parent)| **parent == row).map(|(node, _)| node))
    })
}

/// A graph whose ids are its rows.
pub(crate) fn graph_of(parents: &[usize]) -> Graph {
    let mut builder = GraphBuilder::new("test", true);
    (0..=parents.len()).for_each(|node| _ = builder.node(&node.to_string()));
    for (child, &parent) in (1..).zip(parents) {
        builder.edge(parent, child);
        builder.parent(child, parent);
    }
    builder.build()
}

/// A random tree whose leaves have a `size`, with each node's total.
pub(crate) fn sized_tree(random: &mut fastrand::Rng) -> (Arc<Graph>, Vec<usize>, Vec<f64>) {
    let parents = random_parents(random, 90);
    let size = |node| if parents.contains(&node) { f64::NAN } else { (3.0 * random.f64()).exp() };
    let sizes: Vec<f64> = (0..=parents.len()).map(size).collect();
    let mut totals: Vec<f64> = sizes.iter().map(|size| size.max(0.0)).collect();
    (1..totals.len()).rev().for_each(|node| totals[parents[node - 1]] += totals[node]);
    (Arc::new(graph_of(&parents).with_node_column(Column::numbers("size", sizes))), parents, totals)
}

pub(crate) fn settings(view: &str, values: &[(&str, &str)]) -> Settings {
    let values: Vec<(String, Value)> = values.iter().map(|&(name, value)| (name.into(), value.into())).collect();
    let declared = Views::default().get(view).unwrap().drawing_settings();
    assert!(values.iter().all(|(name, _)| declared.iter().any(|setting| setting.name == name)));
    Settings::resolve(&declared, values.iter().map(|(name, value)| (name, value))).unwrap()
}

pub(crate) fn try_draw(graph: &Arc<Graph>, view: &str, values: &[(&str, &str)]) -> Result<Frame> {
    Request::new(graph, &settings(view, values), SIZE).frame(&**Views::default().get(view)?)
}

pub(crate) fn draw(graph: &Arc<Graph>, view: &str, values: &[(&str, &str)]) -> Frame {
    try_draw(graph, view, values).unwrap()
}

/// The bounds of each node's first mark.
pub(crate) fn boxes(frame: &Frame) -> Vec<Rect> {
    let mut boxes = vec![Rect::default(); frame.anchors.len()];
    frame.nodes.iter().rev().for_each(|mark| boxes[mark.row()] = mark.shape.bounds().unwrap());
    boxes
}

pub(crate) fn says(frame: &Frame, words: &str) -> bool {
    frame.guides.texts.iter().any(|text| text.content.contains(words))
}

fn shown(frame: &Frame) -> Vec<&str> {
    let mut ids: Vec<&str> = frame.nodes.iter().map(|mark| frame.graph.id(mark.row())).collect();
    ids.sort_unstable();
    ids
}

/// 0 holds 1 and 2; 1 holds 3 and 4; 3 holds 5.
fn small() -> Arc<Graph> {
    Arc::new(graph_of(&[0, 0, 1, 1, 3]))
}

#[test]
fn every_tree_view_drills_collapses_and_limits_its_levels() {
    for view in TREE_VIEWS {
        let drilled = draw(&small(), view, &[("drill", "3")]);
        assert_eq!(shown(&drilled), ["3", "5"], "{view}");
        let crumbs: Vec<String> =
            drilled.controls.handles.iter().map(|handle| handle.changes[0].1.to_string()).collect();
        assert_eq!(crumbs, ["", "1"], "{view}");
        let folded = draw(&small(), view, &[("collapsed", "1")]);
        assert_eq!(shown(&folded), ["0", "1", "2"], "{view}");
        assert_eq!(folded.anchors[5], folded.anchors[1]);
        assert_eq!(shown(&draw(&small(), view, &[("levels", "2")])), ["0", "1", "2", "3", "4"], "{view}");
        assert!(try_draw(&small(), view, &[("drill", "55")]).unwrap_err().to_string().contains("`drill`"));
    }
}

#[test]
fn double_clicks_go_down_fold_unfold_and_come_back_up() {
    let answer = |view: &str, values: &[(&str, &str)], node| {
        let changes = super::react(Gesture::DoubleClick(node), &draw(&small(), view, values), &settings(view, values));
        changes.iter().map(|(name, value)| format!("{name}={value}")).collect::<String>()
    };
    assert_eq!(answer("treemap", &[], Some(3)), "drill=3");
    assert_eq!(answer("treemap", &[], Some(5)), "drill=1");
    assert_eq!(answer("treemap", &[("drill", "3")], Some(3)), "drill=1");
    assert_eq!(answer("treemap", &[("drill", "1")], None), "drill=");
    assert_eq!(answer("treemap", &[], None), "");
    assert_eq!(answer("tree", &[("collapsed", "3")], Some(1)), "collapsed=3,1");
    assert_eq!(answer("tree", &[("collapsed", "3,1")], Some(1)), "collapsed=3");
}

#[test]
fn groups_nest_in_the_order_of_their_attributes_and_stay_out_of_a_layout() {
    let column = |name, values: [&'static str; 6]| Column::categories(name, values.into_iter().map(Some));
    let graph = small().with_node_column(column("side", ["l", "l", "l", "r", "r", "r"]));
    let graph = Arc::new(graph.with_node_column(column("kind", ["a", "b", "a", "a", "a", "a"])));
    let frame = draw(&graph, "tree", &[("group_by", "side,kind")]);
    let parent =
        |id: &str| frame.graph.id(frame.graph.parents().unwrap()[frame.graph.row(id).unwrap()].unwrap() as usize);
    assert_eq!(["1", "2", "5", "/r/a", "/r"].map(parent), ["/l/b", "/l/a", "/r/a", "/r", "/"]);
    let settings = settings("tree", &[("group_by", "side,kind")]);
    let centres = Request::new(&graph, &settings, SIZE).centres(&**Views::default().get("tree").unwrap()).unwrap();
    assert_eq!(centres.anchors, frame.anchors[..6]);
}

#[test]
fn a_breadth_first_tree_puts_each_node_at_its_distance_and_obeys_edge_filters() {
    let graph = Arc::new(crate::io::sample("florentine").unwrap());
    let (root, frame) = (graph.find("Strozzi").unwrap(), draw(&graph, "tree", &[("root", "Strozzi")]));
    let parents = frame.graph.parents().unwrap();
    for (node, distance) in graph.distances(root, Default::default()).unwrap().into_iter().enumerate() {
        let above: Vec<u32> = std::iter::successors(parents[node], |&node| parents[node as usize]).collect();
        match distance.is_finite() {
            true => assert_eq!(above.len() as f64, distance),
            false => assert_eq!(frame.graph.label(above[0] as usize), "not reachable"),
        }
    }
    let (settings, hidden) = (settings("tree", &[]), vec![true; graph.edge_count()]);
    let request = Request { hidden_edges: &hidden, ..Request::new(&graph, &settings, SIZE) };
    let filtered = request.frame(&**Views::default().get("tree").unwrap()).unwrap();
    assert!(filtered.edges.iter().all(|mark| mark.row() >= graph.edge_count()));
}

#[test]
fn forests_and_faulty_sizes_are_named() {
    let forest = Arc::new(small().induced(&[1, 2, 3, 4, 5]));
    assert!(says(&draw(&forest, "icicle", &[]), "a forest of 2 trees"));
    let sized = |sizes: [f64; 6]| Arc::new(small().with_node_column(Column::numbers("size", sizes.into())));
    let frame = draw(&sized([f64::NAN, f64::NAN, -4.0, f64::NAN, f64::NAN, 2.0]), "treemap", &[]);
    assert!(says(&frame, "1 negative size taken as 0") && says(&frame, "1 missing size taken as 0"));
    assert!(says(&draw(&sized([0.0; 6]), "pack", &[]), "leaves are counted"));
    let refusal = try_draw(&small(), "treemap", &[("size", "community")]).unwrap_err();
    assert!(refusal.to_string().contains("holds no numbers"));
}

#[test]
fn a_parents_size_is_a_total_only_if_it_covers_its_children() {
    let share_of_2 = |sizes: [f64; 6]| {
        let graph = Arc::new(small().with_node_column(Column::numbers("size", sizes.into())));
        let boxes = boxes(&draw(&graph, "icicle", &[]));
        boxes[2].size().y / boxes[0].size().y
    };
    assert!((share_of_2([10.0, 6.0, 4.0, 5.0, 1.0, 5.0]) - 0.4).abs() < 1e-4);
    assert!((share_of_2([1.0; 6]) - 1.0 / 6.0).abs() < 1e-4);
}

#[test]
fn icicles_and_sunbursts_share_each_level_by_size() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..20 {
        let (graph, parents, totals) = sized_tree(&mut random);
        let cells = boxes(&draw(&graph, "icicle", &[]));
        for (child, &parent) in (1..).zip(&parents) {
            let (inner, outer) = (cells[child], cells[parent]);
            assert!((inner.size().y - cells[0].size().y * (totals[child] / totals[0]) as f32).abs() < 0.01);
            assert!(
                (inner.min.x - outer.max.x).abs() < 0.01
                    && inner.min.y > outer.min.y - 0.01
                    && inner.max.y < outer.max.y + 0.01
            );
            assert!(cells[..child].iter().all(|other| !other.shrink(Vec2::splat(0.01)).overlaps(inner)));
        }
        let rings = draw(&graph, "sunburst", &[("ring_spacing", "area")]);
        let area = |mark: &crate::view::Mark| crate::view::geometry::signed_area(&mark.shape.outline()).abs();
        for mark in &rings.nodes {
            let expected = area(&rings.nodes[0]) * (totals[mark.row()] / totals[0]) as f32;
            assert!((area(mark) / expected - 1.0).abs() < 0.03);
        }
    }
}

#[test]
fn a_selected_area_stands_out_with_all_that_it_holds() {
    let (graph, settings) = (small(), settings("treemap", &[]));
    let request = Request { selected: &[1], ..Request::new(&graph, &settings, SIZE) };
    let (plain, lit) =
        (draw(&graph, "treemap", &[]), request.frame(&**Views::default().get("treemap").unwrap()).unwrap());
    let fill = |frame: &Frame, node| frame.nodes.iter().find(|mark| mark.row() == node).unwrap().paint.fill;
    assert_eq!([2, 4, 5].map(|node| fill(&plain, node) == fill(&lit, node)), [false, true, true]);
}

#[test]
fn a_chain_a_million_deep_needs_no_stack() {
    let graph = Arc::new(graph_of(&(0..1_000_000).collect::<Vec<_>>()));
    let lay_out = |view: &str| {
        let frame = Request::new(&graph, &settings(view, &[]), SIZE).centres(&**Views::default().get(view).unwrap());
        assert!(frame.unwrap().anchors.iter().all(|anchor| anchor.is_finite()), "{view}");
    };
    std::thread::scope(|scope| {
        let small_stack = std::thread::Builder::new().stack_size(256 * 1024);
        small_stack.spawn_scoped(scope, || TREE_VIEWS.into_iter().for_each(lay_out)).unwrap();
    });
}

fn key(frame: &Frame) -> Vec<&str> {
    frame.guides.texts.iter().filter(|text| text.legend.is_some() && !text.bold).map(|text| &*text.content).collect()
}

#[test]
fn a_drilled_view_colours_and_lists_its_own_branches() {
    // Six branches, 1 to 6. The first holds 7 and 8, which have two leaves each.
    let graph = Arc::new(graph_of(&[0, 0, 0, 0, 0, 0, 1, 1, 7, 7, 8, 8]));
    let listed = |top| key(&draw(&graph, "treemap", &[("drill", top)])).join(" ");
    assert_eq!(["", "1", "7"].map(listed), ["1 2 3 4 5 6", "7 8", "1"]);
}

#[test]
fn single_leaves_on_a_ladder_keep_a_colour_while_there_are_enough() {
    // Each of four rungs holds a leaf and a clade. A clade is a ladder too, which could be split on and on.
    let (mut parents, mut rung) = (Vec::new(), 0);
    let mut child = |parent: usize| {
        parents.push(parent);
        parents.len()
    };
    for _ in 0..4 {
        child(rung);
        (0..6).fold(child(rung), |fork, _| (child(fork), child(fork)).1);
        rung = child(rung);
    }
    let frame = draw(&Arc::new(graph_of(&parents)), "tree", &[]);
    assert!(key(&frame).len() >= 4 && !says(&frame, "none") && !says(&frame, "other branches"), "{:?}", key(&frame));
}
