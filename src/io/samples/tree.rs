//! A hierarchy like a project's folders.

use super::{Sample, add_made_up_node, normal};
use crate::graph::{Column, GraphBuilder};

pub(super) const SAMPLE: Sample = Sample {
    name: "tree",
    title: "Hierarchy",
    description: "The folders and files of a made-up project, with each file's size in bytes. Generated.",
    build,
};

/// The top folders, and how many nodes each holds.
const BRANCHES: [(&str, u32); 6] =
    [("engine", 78), ("editor", 56), ("assets", 42), ("tools", 32), ("tests", 24), ("docs", 11)];

fn build() -> GraphBuilder {
    let (mut builder, mut random) = (GraphBuilder::new("", true), fastrand::Rng::with_seed(5));
    let root = builder.node("project");
    let (mut sizes, mut branches) = (vec![f64::NAN], vec![None]);
    for (branch, count) in BRANCHES {
        let mut pending = vec![(root, count)];
        while let Some((parent, mut inside)) = pending.pop() {
            let node = if parent == root { builder.node(branch) } else { add_made_up_node(&mut builder, &mut random) };
            builder.edge(parent, node);
            builder.parent(node, parent);
            sizes.push(if inside == 0 { (3000.0 * (0.9 * normal(&mut random)).exp()).round() } else { f64::NAN });
            branches.push(Some(branch));
            let (is_large, largest) = (inside > 9, inside / 2);
            while inside > 0 {
                let is_folder = is_large && inside > 3 && random.f64() < 0.7;
                let share = if is_folder { random.u32(4..=inside.min(largest)) } else { 1 };
                pending.push((node, share - 1));
                inside -= share;
            }
        }
    }
    builder.node_column(Column::categories("branch", branches.into_iter()));
    builder.node_column(Column::numbers("size", sizes));
    builder
}
