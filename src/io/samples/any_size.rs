//! Graphs of any size, for trying speed.

use super::{normal, rounded};
use crate::graph::{Column, GraphBuilder};

/// Each new node links to three earlier ones, chosen by degree (Barabási and Albert, 1999). Its `value` is near
/// that of the first.
pub(super) fn scale_free(nodes: usize) -> GraphBuilder {
    let (mut builder, mut random) = (GraphBuilder::new("", false), fastrand::Rng::with_seed(1));
    let mut values: Vec<f64> = Vec::with_capacity(nodes);
    for node in 0..nodes {
        builder.node(&node.to_string());
        let mut targets: Vec<usize> = if node <= 3 { (0..node).collect() } else { Vec::new() };
        while targets.len() < node.min(3) {
            let ends = builder.ends.as_flattened();
            let target = ends[random.u64(..ends.len() as u64) as usize] as usize;
            targets.extend(Some(target).filter(|target| !targets.contains(target)));
        }
        let near = targets.first().filter(|_| node > 20).map_or_else(|| random.f64(), |&first| values[first]);
        values.push(rounded(1.0 - (1.0 - (near + 0.08 * normal(&mut random)).abs()).abs(), 4));
        targets.into_iter().for_each(|target| _ = builder.edge(node, target));
    }
    builder.node_column(Column::numbers("value", values));
    builder
}

/// A square grid, filled row by row.
pub(super) fn grid(nodes: usize) -> GraphBuilder {
    let (mut builder, side) = (GraphBuilder::new("", false), (nodes as f64).sqrt().ceil() as usize);
    for node in 0..nodes {
        builder.node(&node.to_string());
        for earlier in [(node % side > 0).then(|| node - 1), node.checked_sub(side)].into_iter().flatten() {
            builder.edge(earlier, node);
        }
    }
    builder.node_column(Column::numbers("row", (0..nodes).map(|node| (node / side) as f64).collect()));
    builder.node_column(Column::numbers("column", (0..nodes).map(|node| (node % side) as f64).collect()));
    builder
}
