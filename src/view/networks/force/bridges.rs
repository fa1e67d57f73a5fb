//! Finds the nodes that link unlike values, which a layout of like with like leaves standing between the groups.

use crate::graph::Graph;
use crate::graph::scaling::ScaledColumn;

/// Every node, those first that have both many unlike neighbours and a large share of them.
pub(super) fn ranked(graph: &Graph, axis: &ScaledColumn) -> Vec<usize> {
    let positions: Vec<Option<f64>> = (0..graph.node_count()).map(|node| axis.position(node)).collect();
    let unlikeness = |a: f64, b: f64| if axis.is_categorical() { f64::from(a != b) } else { (a - b).abs() };
    let score = |node: usize| {
        let neighbours = graph.adjacency().of(node);
        let unlike =
            neighbours.iter().filter_map(|&other| Some(unlikeness(positions[node]?, positions[other as usize]?)));
        let share = unlike.sum::<f64>() / neighbours.len().max(1) as f64;
        // Among nodes with no unlike neighbour, the best connected come first.
        (share.powi(3) + 1e-6) * neighbours.len() as f64
    };
    let mut scored: Vec<(f64, usize)> = (0..graph.node_count()).map(|node| (score(node), node)).collect();
    scored.sort_by(|a, b| b.0.total_cmp(&a.0));
    scored.into_iter().map(|(_, node)| node).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::scaling::Scaling;
    use crate::graph::{Column, GraphBuilder};

    #[test]
    fn a_bridge_outranks_a_larger_hub_within_its_group() {
        let mut builder = GraphBuilder::new("test", false);
        (0..9).for_each(|node| _ = builder.node(&node.to_string()));
        for (source, target) in [(0, 1), (0, 2), (0, 3), (0, 4), (0, 5), (5, 6), (5, 7), (6, 8), (7, 8)] {
            builder.edge(source, target);
        }
        let sides = Column::numbers("side", (0..9).map(|node| f64::from(node > 5)).collect());
        assert_eq!(ranked(&builder.build(), &ScaledColumn::new(sides.into(), Scaling::Categories))[..4], [5, 6, 7, 0]);
    }
}
