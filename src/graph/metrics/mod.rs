//! Node metrics, which stand beside the stored attributes under their own names.

use super::{Column, Graph};

/// Every metric's name.
pub const NAMES: &[&str] = &["degree"];

pub(super) fn compute(graph: &Graph, name: &str) -> Option<Column> {
    let degrees = (0..graph.node_count()).map(|node| graph.adjacency().of(node).len() as f64);
    (name == "degree").then(|| Column::numbers(name, degrees.collect()))
}
