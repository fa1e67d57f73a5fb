use std::sync::Arc;

use glam::Vec2;

use super::piece::{Cell, Tiles};
use super::{Treemap, squarified};
use crate::graph::{Column, Graph, TimeSpan};
use crate::view::shared::hierarchy::tests::{boxes, draw, graph_of, settings, sized_tree};
use crate::view::{Rect, View};

const TILINGS: [&str; 4] = ["squarified", "ordered", "strip", "slice-and-dice"];
const SLACK: Vec2 = Vec2::splat(0.01);

fn star(random: &mut fastrand::Rng, leaves: usize) -> Graph {
    let mut sizes = |name| {
        Column::numbers(
            name,
            (0..=leaves).map(|node| if node == 0 { f64::NAN } else { 1.0 + 5.0 * random.f64() }).collect(),
        )
    };
    graph_of(&vec![0; leaves]).with_node_column(sizes("size")).with_node_column(sizes("later"))
}

#[test]
fn areas_are_proportional_and_children_lie_apart_inside_their_parents() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..15 {
        let (graph, parents, totals) = sized_tree(&mut random);
        for (tiling, padding, arranged_by) in
            TILINGS.into_iter().flat_map(|tiling| [(tiling, "0", ""), (tiling, "0", "none"), (tiling, "3", "")])
        {
            let cells = boxes(&draw(
                &graph,
                "treemap",
                &[("tiling", tiling), ("padding", padding), ("arranged_by", arranged_by)],
            ));
            let share =
                |node: usize| f64::from(cells[node].size().element_product() / cells[0].size().element_product());
            for (child, &parent) in (1..).zip(&parents) {
                assert!(padding != "0" || (share(child) * totals[0] / totals[child] - 1.0).abs() < 1e-2, "{tiling}");
                let outer = cells[parent].shrink(-SLACK);
                assert!(outer.contains(cells[child].min) && outer.contains(cells[child].max), "{tiling}");
                let mut siblings = (1..child).filter(|&other| parents[other - 1] == parent);
                assert!(
                    !siblings.any(|other| cells[other].shrink(SLACK).overlaps(cells[child].shrink(SLACK))),
                    "{tiling}"
                );
            }
        }
    }
}

#[test]
fn squarifying_gives_the_layout_in_the_paper() {
    let (mut tiles, whole) = (Tiles::default(), Rect::new(Vec2::ZERO, Vec2::new(6.0, 4.0)));
    let sizes = [6.0, 6.0, 4.0, 3.0, 2.0, 2.0, 1.0].map(|size| [size; 2]);
    let piece = tiles.begin(sizes.into_iter(), Cell { plan: whole, page: whole });
    squarified::tile(&mut tiles, piece);
    let widths = [3.0, 3.0, 12.0 / 7.0, 9.0 / 7.0, 1.2, 1.2, 0.6];
    assert!(tiles.cells.iter().zip(widths).all(|(cell, width)| (cell.page.size().x - width).abs() < 1e-5));
}

#[test]
fn the_ordered_tilings_keep_the_order_and_decent_shapes() {
    let graph = Arc::new(star(&mut fastrand::Rng::with_seed(2), 200));
    for tiling in &TILINGS[1..] {
        let cells = boxes(&draw(&graph, "treemap", &[("tiling", tiling)]));
        for (index, later) in cells.iter().enumerate().skip(1) {
            let follows = |earlier: &Rect| later.min.cmpge(earlier.max - SLACK).any();
            assert!(cells[1..index].iter().all(follows), "{tiling}");
        }
        let aspects = cells[1..].iter().map(|cell| cell.size().max_element() / cell.size().min_element());
        assert!(*tiling == "slice-and-dice" || aspects.sum::<f32>() / 200.0 < 3.0, "{tiling}");
    }
}

#[test]
fn a_stable_treemap_moves_far_less_when_the_sizes_change() {
    let graph = Arc::new(star(&mut fastrand::Rng::with_seed(3), 100));
    let changes =
        Treemap.follow_up(&settings("treemap", &[("size", "size")]), &settings("treemap", &[("size", "later")]));
    assert_eq!(changes, [("arranged_by".into(), "size".into())]);
    let before = draw(&graph, "treemap", &[]).anchors;
    let travel = |stable| -> f32 {
        let after = draw(&graph, "treemap", &[("size", "later"), ("arranged_by", "size"), ("stable", stable)]).anchors;
        before.iter().zip(after).map(|(old, new)| old.distance(new)).sum()
    };
    assert!(travel("true") * 2.0 < travel("false"));
}

/// Three groups of eight leaves. All but the root have a `size` and a `cost` that change at each of four times.
fn changing_tree(random: &mut fastrand::Rng) -> Graph {
    let mut values = |least: f64| -> String {
        let value = |index| {
            let (attribute, time, value) = (index / 4, index % 4, least + 8.0 * random.f64());
            format!(r#"<attvalue for="{attribute}" value="{value}" start="{time}" end="{time}.9"/>"#)
        };
        (0..8).map(value).collect()
    };
    // A group's own size is sometimes more than its leaves have, and sometimes less.
    let node = |node: usize| {
        let (parent, least) = if node <= 3 { (0, 34.0) } else { (1 + node % 3, 1.0) };
        format!(r#"<node id="{node}" pid="{parent}"><attvalues>{}</attvalues></node>"#, values(least))
    };
    let nodes: String = (1..28).map(node).collect();
    let text = format!(
        r#"<gexf version="1.3"><graph mode="dynamic" timeformat="double"><attributes class="node" mode="dynamic">
        <attribute id="0" title="size" type="double"/><attribute id="1" title="cost" type="double"/></attributes>
        <nodes><node id="0"/>{nodes}</nodes></graph></gexf>"#
    );
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("changing.gexf");
    std::fs::write(&path, text).unwrap();
    crate::io::read(&[path], &Default::default(), &Default::default()).unwrap().graph
}

#[test]
fn cells_keep_their_sides_of_each_other_while_sizes_change_with_time() {
    let mut random = fastrand::Rng::with_seed(4);
    let mut unstable_swaps = 0;
    for (tiling, arranged_by) in TILINGS.into_iter().flat_map(|tiling| [(tiling, ""), (tiling, "cost")]) {
        let graph = changing_tree(&mut random);
        let swaps = |stable| {
            let times = [0.5, 1.5, 2.5, 3.5].map(|time| {
                let graph = Arc::new(graph.latest_in(TimeSpan { start: time, end: time }));
                let values = [("tiling", tiling), ("arranged_by", arranged_by), ("stable", stable)];
                let cells = boxes(&draw(
                    &graph,
                    "treemap",
                    &[&values[..], &[("padding", "0"), ("inner_sizes", "total")]].concat(),
                ));
                let sizes = graph.node_attribute("size").unwrap();
                let unit = |leaf: usize| f64::from(cells[leaf].size().element_product()) / sizes.number(leaf).unwrap();
                assert!((4..28).all(|leaf| (unit(leaf) / unit(4) - 1.0).abs() < 1e-3), "{tiling} at {time}");
                cells
            });
            // In one arrangement, the same cut parts two leaves at all times.
            let stays_before = |one: usize, other: usize| {
                (0..2).any(|axis| times.iter().all(|cells| cells[one].max[axis] < cells[other].min[axis] + SLACK.x))
            };
            let pairs = (4..28).flat_map(|one| (4..one).map(move |other| (one, other)));
            pairs.filter(|&(one, other)| !stays_before(one, other) && !stays_before(other, one)).count()
        };
        assert_eq!(swaps("true"), 0, "{tiling} arranged by `{arranged_by}`");
        unstable_swaps += swaps("false");
    }
    assert!(unstable_swaps > 100);
}

#[test]
fn the_first_named_size_keeps_the_default_arrangement() {
    let graph = Arc::new(star(&mut fastrand::Rng::with_seed(3), 30));
    let changes = Treemap.follow_up(&settings("treemap", &[]), &settings("treemap", &[("size", "later")]));
    assert_eq!(changes, [("arranged_by_default".into(), true.into())]);
    let anchors = |arrangement| draw(&graph, "treemap", &[("size", "later"), arrangement]).anchors;
    assert_eq!(anchors(("arranged_by_default", "true")), anchors(("arranged_by", "size")));
}
