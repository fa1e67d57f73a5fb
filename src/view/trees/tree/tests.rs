use std::sync::Arc;

use glam::DVec2;

use super::{leaves, tidy};
use crate::graph::Column;
use crate::view::shared::hierarchy::Tree;
use crate::view::shared::hierarchy::tests::{draw, graph_of, random_parents, says, tree_of};

fn random_trees(seed: u64) -> impl Iterator<Item = Tree> {
    let mut random = fastrand::Rng::with_seed(seed);
    (0..150).map(move |_| tree_of(&random_parents(&mut random, 120)))
}

/// A copy of the subtree at `top`, whose rows are the slots of `tree`.
fn subtree(tree: &Tree, top: usize, mirrored: bool) -> Tree {
    Tree::grow(top, |slot, _, rows| {
        let children = tree.children(slot).map(|child| child as u32);
        if mirrored { rows.extend(children.rev()) } else { rows.extend(children) }
    })
}

#[test]
fn levels_keep_their_order_and_gaps_and_parents_lie_between_their_children() {
    for tree in random_trees(1) {
        let gap = |left, right| if tree.parent(left) == tree.parent(right) { 1.0 } else { 2.0 };
        let (tidy, by_leaves) = (tidy::positions(&tree, gap), leaves::positions(&tree));
        for slot in (2..tree.count()).filter(|&slot| tree.depth(slot) == tree.depth(slot - 1)) {
            assert!(tidy[slot] - tidy[slot - 1] > gap(slot - 1, slot) - 1e-9);
            assert!(by_leaves[slot] - by_leaves[slot - 1] > 1.0 - 1e-9);
        }
        for positions in [tidy, leaves::dendrogram_positions(&tree)] {
            for slot in tree.slots().filter(|&slot| !tree.is_leaf(slot)) {
                let children = &positions[tree.children(slot)];
                assert!((positions[slot] - children[0].midpoint(children[children.len() - 1])).abs() < 1e-9);
            }
        }
    }
}

#[test]
fn a_subtree_is_drawn_alike_wherever_it_is() {
    for tree in random_trees(2) {
        let whole = tidy::positions(&tree, |_, _| 1.0);
        for top in tree.slots().step_by(5) {
            let part = subtree(&tree, top, false);
            let alone = tidy::positions(&part, |_, _| 1.0);
            assert!(
                part.slots().all(|slot| (alone[slot] - alone[0] - (whole[part.row(slot)] - whole[top])).abs() < 1e-9)
            );
        }
    }
}

#[test]
fn small_subtrees_are_spread_evenly_between_large_ones_that_touch() {
    // The root's outer children have five leaves each, and two leaves lie between them.
    let tree = tree_of(&[0, 0, 0, 0, 1, 1, 1, 1, 1, 4, 4, 4, 4, 4]);
    for tree in [subtree(&tree, 0, true), tree] {
        let positions = tidy::positions(&tree, |_, _| 1.0);
        assert!(positions[1..5].windows(2).all(|pair| (pair[1] - pair[0] - 5.0 / 3.0).abs() < 1e-9));
    }
}

#[test]
fn straight_links_in_convex_wedges_never_cross() {
    for tree in random_trees(3) {
        let turns = leaves::wedges(&tree);
        let point = |slot: usize| DVec2::from_angle(turns[slot] * std::f64::consts::TAU) * tree.depth(slot) as f64;
        let links: Vec<[DVec2; 2]> = (1..tree.count()).map(|slot| [point(tree.parent(slot)), point(slot)]).collect();
        let parts = |[from, to]: [DVec2; 2], ends: [DVec2; 2]| {
            ends.map(|end| (to - from).perp_dot(end - from)).iter().product::<f64>() < -1e-9
        };
        for (index, &one) in links.iter().enumerate() {
            assert!(!links[..index].iter().any(|&other| parts(one, other) && parts(other, one)));
        }
    }
}

#[test]
fn a_dendrogram_adds_up_its_branch_lengths_or_lines_up_its_leaves() {
    let lengths = Column::numbers("branch_length", vec![f64::NAN, 1.0, 4.0, 2.0, -1.0]);
    let graph = Arc::new(graph_of(&[0, 0, 1, 1]).with_node_column(lengths));
    let depths = |length| {
        let frame =
            draw(&graph, "tree", &[("layout", "dendrogram"), ("orientation", "sideways"), ("branch_length", length)]);
        assert_eq!(says(&frame, "1 missing or negative length"), length != "none");
        let depth = |node: usize| frame.anchors[node].x - frame.anchors[0].x;
        [1, 3, 4].map(|node| (depth(node) / depth(2) * 100.0).round())
    };
    assert_eq!((depths(""), depths("none")), ([25.0, 75.0, 25.0], [50.0, 100.0, 100.0]));
}

#[test]
fn the_labels_of_a_crowded_dendrogram_stand_clear_of_its_longest_branch() {
    let are_aligned = |leaves: u16, choice| {
        let lengths = Column::numbers("branch_length", (0..=leaves).map(|node| f64::from(1 + node % 7)).collect());
        let graph = Arc::new(graph_of(&vec![0; leaves.into()]).with_node_column(lengths));
        let frame = draw(&graph, "tree", &[("layout", "dendrogram"), ("leaf_labels", choice)]);
        frame.labels.unwrap().iter().all(|label| label.node == 0 || label.at.y == frame.anchors[6].y)
    };
    assert!(are_aligned(400, "auto") && !are_aligned(20, "auto"));
    assert!(are_aligned(20, "aligned") && !are_aligned(400, "beside"));
}
