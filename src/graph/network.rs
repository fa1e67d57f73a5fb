//! The graph itself. It never changes once built, so threads share it freely.

use std::sync::{Arc, OnceLock};

use hashbrown::HashMap;

use super::{Adjacency, Column, GraphBuilder, Table, metrics};
use crate::{Error, Result};

pub(super) type Topology = petgraph::Graph<(), ()>;

/// A span of time in which a node or edge exists, both ends included. An open end is infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spell {
    /// When it appears.
    pub start: f64,
    /// When it disappears.
    pub end: f64,
}

/// A network whose nodes and edges are numbered by row, in the order of the input.
#[derive(Debug, Default)]
pub struct Graph {
    name: String,
    directed: bool,
    ids: Vec<String>,
    rows: HashMap<String, u32>,
    topology: Topology,
    nodes: Table,
    edges: Table,
    adjacency: OnceLock<Adjacency>,
}

impl Graph {
    pub(super) fn from_builder(builder: GraphBuilder) -> Self {
        let GraphBuilder { name, directed, ids, rows, topology, nodes, edges } = builder;
        Self { name, directed, ids, rows, topology, nodes, edges, ..Self::default() }
    }

    /// What to call the graph: usually its file's stem.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether any edge has a direction.
    pub fn is_directed(&self) -> bool {
        self.directed
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.ids.len()
    }

    /// The number of edges, repeats and loops included.
    pub fn edge_count(&self) -> usize {
        self.topology.edge_count()
    }

    /// A node's id, exactly as the input spelled it.
    pub fn id(&self, node: usize) -> &str {
        &self.ids[node]
    }

    /// A node's label, or its id if it has none.
    pub fn label(&self, node: usize) -> String {
        let column = self.nodes.get("label").or_else(|| self.nodes.get("name"));
        column.and_then(|column| column.text(node)).unwrap_or_else(|| self.id(node).to_owned())
    }

    /// The row of the node `id`.
    pub fn row(&self, id: &str) -> Option<usize> {
        self.rows.get(id).map(|&row| row as usize)
    }

    /// The row of the node with this id or, failing that, this label.
    pub fn find(&self, name: &str) -> Result<usize> {
        let labels = || (0..self.node_count()).map(|node| self.label(node));
        self.row(name)
            .or_else(|| labels().position(|label| label == name))
            .ok_or_else(|| Error::unknown("node", name, labels()))
    }

    /// An edge's source and target rows.
    pub fn ends(&self, edge: usize) -> (usize, usize) {
        let edge = &self.topology.raw_edges()[edge];
        (edge.source().index(), edge.target().index())
    }

    /// Every edge's source and target rows.
    pub fn all_ends(&self) -> impl ExactSizeIterator<Item = (usize, usize)> + Clone + '_ {
        (0..self.edge_count()).map(|edge| self.ends(edge))
    }

    /// The topology for petgraph's algorithms; its indices are the rows.
    pub fn topology(&self) -> &petgraph::Graph<(), ()> {
        &self.topology
    }

    /// The neighbours in the simple undirected graph.
    pub fn adjacency(&self) -> &Adjacency {
        self.adjacency.get_or_init(|| Adjacency::from_edges(self.node_count(), self.all_ends()))
    }

    /// The stored node attributes.
    pub fn node_table(&self) -> &Table {
        &self.nodes
    }

    /// The stored edge attributes.
    pub fn edge_table(&self) -> &Table {
        &self.edges
    }

    /// The names that [`node_attribute`](Self::node_attribute) knows: stored ones, then metrics.
    pub fn node_attribute_names(&self) -> Vec<String> {
        let stored = self.nodes.columns().iter().map(|column| column.name());
        let computed = metrics::NAMES.iter().copied().filter(|name| self.nodes.get(name).is_none());
        stored.chain(computed).map(str::to_owned).collect()
    }

    /// A stored node attribute or, failing that, a metric, which is computed once and kept.
    pub fn node_attribute(&self, name: &str) -> Result<Arc<Column>> {
        match self.nodes.get(name) {
            Some(column) => Ok(column.clone()),
            None => metrics::compute(self, name)
                .map(Arc::new)
                .ok_or_else(|| Error::unknown("attribute", name, self.node_attribute_names())),
        }
    }

    /// A stored edge attribute.
    pub fn edge_attribute(&self, name: &str) -> Result<Arc<Column>> {
        let known = self.edges.columns().iter().map(|column| column.name());
        self.edges.get(name).cloned().ok_or_else(|| Error::unknown("edge attribute", name, known))
    }
}
