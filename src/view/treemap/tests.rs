use std::sync::Arc;

use glam::Vec2;

use super::piece::{Cell, Tiles};
use super::{Treemap, squarified};
use crate::graph::{Column, Graph};
use crate::view::hierarchy::tests::{boxes, draw, graph_of, settings, sized_tree};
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
