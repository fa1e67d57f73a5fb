//! Puts a graph together, node by node and edge by edge.

use super::{Column, Graph, Ids, Metadata, Series, Table, TimeSpan};

/// Collects nodes, edges and columns. Rows are numbered in the order they are added.
#[derive(Debug, Default)]
pub struct GraphBuilder {
    pub(crate) name: String,
    pub(crate) metadata: Metadata,
    pub(crate) directed: bool,
    pub(crate) ids: Ids,
    pub(crate) ends: Vec<[u32; 2]>,
    /// Edges whose direction is stated one by one.
    pub(crate) directions: Vec<(u32, bool)>,
    /// Pairs of child and parent.
    pub(crate) parents: Vec<(u32, u32)>,
    pub(crate) nodes: Table,
    pub(crate) edges: Table,
    pub(crate) dates: bool,
    pub(crate) node_spells: Vec<(u32, TimeSpan)>,
    pub(crate) edge_spells: Vec<(u32, TimeSpan)>,
    pub(crate) node_series: Vec<Series>,
    pub(crate) edge_series: Vec<Series>,
}

impl GraphBuilder {
    /// An empty graph.
    pub fn new(name: impl Into<String>, directed: bool) -> Self {
        Self { name: name.into(), directed, ..Self::default() }
    }

    /// The row of the node `id`, which is added if new.
    pub fn node(&mut self, id: &str) -> usize {
        self.ids.intern(id)
    }

    /// Adds an edge between two node rows and gives its row. Repeats and loops are kept.
    pub fn edge(&mut self, source: usize, target: usize) -> usize {
        self.ends.push([source as u32, target as u32]);
        self.ends.len() - 1
    }

    /// Gives one edge a direction, or none, whatever the graph's default.
    pub(crate) fn edge_direction(&mut self, edge: usize, directed: bool) {
        self.directions.push((edge as u32, directed));
    }

    /// Puts `child` under `parent` in the hierarchy, without adding an edge. A node keeps its first parent, and
    /// a cycle is cut.
    pub fn parent(&mut self, child: usize, parent: usize) {
        self.parents.push((child as u32, parent as u32));
    }

    /// Adds a span of time in which a node exists.
    pub(crate) fn node_spell(&mut self, node: usize, spell: TimeSpan) {
        self.node_spells.push((node as u32, spell));
    }

    /// Adds a span of time in which an edge exists.
    pub(crate) fn edge_spell(&mut self, edge: usize, spell: TimeSpan) {
        self.edge_spells.push((edge as u32, spell));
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

    /// Each node's first parent, with one link of every cycle cut.
    pub(super) fn forest(&self) -> Option<Vec<Option<u32>>> {
        if self.parents.is_empty() {
            return None;
        }
        let mut parents = vec![None; self.ids.len()];
        for &(child, parent) in &self.parents {
            parents[child as usize].get_or_insert(parent);
        }
        cut_cycles(&mut parents);
        Some(parents)
    }
}

/// Removes one link of every cycle among the `parents`.
pub(crate) fn cut_cycles(parents: &mut [Option<u32>]) {
    let mut reached_from = vec![usize::MAX; parents.len()];
    for start in 0..parents.len() {
        let mut node = start;
        while reached_from[node] == usize::MAX {
            reached_from[node] = start;
            match parents[node].map(|parent| parent as usize) {
                Some(parent) if reached_from[parent] == start => parents[node] = None,
                Some(parent) => node = parent,
                None => {}
            }
        }
    }
}
