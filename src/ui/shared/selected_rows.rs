//! Parts a selection's ids into nodes and edges.

use std::collections::BTreeSet;

use crate::graph::Graph;

#[derive(Default)]
pub(crate) struct SelectedRows {
    pub nodes: Vec<usize>,
    pub edges: Vec<usize>,
}

impl SelectedRows {
    /// The rows that the ids name in this graph, in the order of the ids. Ids that it lacks are left out.
    pub fn of(graph: &Graph, ids: &BTreeSet<String>) -> Self {
        let mut rows = Self::default();
        for id in ids {
            match graph.row(id) {
                Some(node) => rows.nodes.push(node),
                None => rows.edges.extend(graph.edge_row(id)),
            }
        }
        rows
    }
}
