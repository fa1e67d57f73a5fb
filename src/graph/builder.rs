//! Puts a graph together, node by node and edge by edge.

use hashbrown::HashMap;
use petgraph::graph::NodeIndex;

use super::network::Topology;
use super::{Column, Graph, Table};

/// Collects nodes, edges and columns. Rows are numbered in the order they are added.
#[derive(Debug, Default)]
pub struct GraphBuilder {
    pub(super) name: String,
    pub(super) directed: bool,
    pub(super) ids: Vec<String>,
    pub(super) rows: HashMap<String, u32>,
    pub(super) topology: Topology,
    pub(super) nodes: Table,
    pub(super) edges: Table,
}

impl GraphBuilder {
    /// An empty graph.
    pub fn new(name: impl Into<String>, directed: bool) -> Self {
        Self { name: name.into(), directed, ..Self::default() }
    }

    /// The row of the node `id`, which is added if new.
    pub fn node(&mut self, id: &str) -> usize {
        if let Some(&row) = self.rows.get(id) {
            return row as usize;
        }
        self.rows.insert(id.to_owned(), self.ids.len() as u32);
        self.ids.push(id.to_owned());
        self.topology.add_node(()).index()
    }

    /// Adds an edge between two node rows and gives its row. Repeats and loops are kept.
    pub fn edge(&mut self, source: usize, target: usize) -> usize {
        self.topology.add_edge(NodeIndex::new(source), NodeIndex::new(target), ()).index()
    }

    /// Adds a column with one row for each node.
    pub fn node_column(&mut self, column: Column) {
        self.nodes.insert(column);
    }

    /// Adds a column with one row for each edge.
    pub fn edge_column(&mut self, column: Column) {
        self.edges.insert(column);
    }

    /// The finished graph.
    pub fn build(self) -> Graph {
        Graph::from_builder(self)
    }
}
