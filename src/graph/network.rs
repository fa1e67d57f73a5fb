//! The graph itself. It never changes once built, so threads share it freely.

use std::sync::{Arc, OnceLock};

use super::incidence::Incidence;
use super::time::History;
use super::{Adjacency, Column, ColumnKind, GraphBuilder, Ids, Metadata, Structure, Table, metrics};
use crate::{Error, Progress, Result};

/// A network whose nodes and edges are numbered by row, in the order of the input. Clones share everything.
///
/// petgraph's algorithms take `&Graph`, with rows as the ids of nodes and edges. They follow an undirected edge both
/// ways, as two arcs with one id. [`undirected`](Self::undirected) serves those that ignore directions.
///
/// ```
/// use kinegraph::graph::GraphBuilder;
///
/// let mut builder = GraphBuilder::new("chain", true);
/// let [a, b, c] = ["a", "b", "c"].map(|id| builder.node(id));
/// builder.edge(a, b);
/// builder.edge(b, c);
/// let graph = builder.build();
/// assert_eq!(petgraph::algo::dijkstra(&graph, a, None, |_| 1)[&c], 2);
/// assert_eq!(petgraph::algo::bridges(graph.undirected()).count(), 2);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Graph {
    name: String,
    pub(super) shape: Arc<Shape>,
    pub(super) nodes: Table,
    pub(super) edges: Table,
    pub(super) cache: Arc<metrics::Cache>,
    pub(super) traffic: Option<Arc<super::live::Traffic>>,
}

/// Equal for graphs that have the very same rows, whatever their columns. It does not keep them in memory.
#[derive(Clone, Debug)]
pub(crate) struct RowsIdentity(std::sync::Weak<Shape>);

impl RowsIdentity {
    pub fn of(graph: &Graph) -> Self {
        Self(Arc::downgrade(&graph.shape))
    }
}

impl PartialEq for RowsIdentity {
    fn eq(&self, other: &Self) -> bool {
        self.0.ptr_eq(&other.0)
    }
}

/// All of a graph but its columns.
#[derive(Debug, Default)]
pub(super) struct Shape {
    metadata: Metadata,
    directed: bool,
    /// Each edge's direction; empty unless they differ.
    directions: Vec<bool>,
    pub(super) ids: Ids,
    ends: Vec<[u32; 2]>,
    parents: Option<Vec<Option<u32>>>,
    pub(super) dates: bool,
    pub(super) node_history: History,
    pub(super) edge_history: History,
    topology: OnceLock<petgraph::Graph<(), ()>>,
    adjacency: OnceLock<Adjacency>,
    structure: OnceLock<Structure>,
    pub(super) incidence: OnceLock<Incidence>,
    /// For each edge, the count that ends its id.
    pub(super) repeat_numbers: OnceLock<Vec<u32>>,
}

impl Graph {
    pub(super) fn from_builder(builder: GraphBuilder) -> Self {
        let (mut directed, mut directions) = (builder.directed, Vec::new());
        if builder.directions.iter().any(|stated| stated.1 != directed) {
            directions = vec![directed; builder.ends.len()];
            builder.directions.iter().for_each(|&(edge, stated)| directions[edge as usize] = stated);
            directed = directions.contains(&true);
            if !directions.contains(&!directed) {
                directions = Vec::new();
            }
        }
        let shape = Shape {
            directed,
            directions,
            parents: builder.forest(),
            metadata: builder.metadata,
            ids: builder.ids,
            ends: builder.ends,
            dates: builder.dates,
            node_history: History::new(builder.node_spells, builder.node_series),
            edge_history: History::new(builder.edge_spells, builder.edge_series),
            ..Shape::default()
        };
        let GraphBuilder { name, nodes, edges, .. } = builder;
        Self { name, shape: Arc::new(shape), nodes, edges, cache: Arc::default(), traffic: None }
    }

    /// What to call the graph: usually its file's stem.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What the file said of the graph as a whole.
    pub(crate) fn metadata(&self) -> &Metadata {
        &self.shape.metadata
    }

    /// Whether any edge has a direction.
    pub fn is_directed(&self) -> bool {
        self.shape.directed
    }

    /// Whether some edges have a direction and others have none.
    pub(crate) fn is_mixed(&self) -> bool {
        !self.shape.directions.is_empty()
    }

    /// Whether this edge has a direction.
    pub fn edge_is_directed(&self, edge: usize) -> bool {
        self.shape.directions.get(edge).copied().unwrap_or(self.shape.directed)
    }

    /// Each node's parent in the file's hierarchy, or its first parent in a pedigree. There are no cycles.
    pub fn parents(&self) -> Option<&[Option<u32>]> {
        self.shape.parents.as_deref()
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.shape.ids.len()
    }

    /// The number of edges, repeats and loops included.
    pub fn edge_count(&self) -> usize {
        self.shape.ends.len()
    }

    /// A node's id, exactly as the input spelled it.
    pub fn id(&self, node: usize) -> &str {
        self.shape.ids.get(node)
    }

    /// A node's label, or its id if it has none.
    pub fn label(&self, node: usize) -> String {
        let mut columns = ["label", "name", "Name", "NAME"].into_iter().filter_map(|name| self.nodes.get(name));
        columns.find_map(|column| column.text(node)).unwrap_or_else(|| self.id(node).to_owned())
    }

    /// The row of the node `id`.
    pub(crate) fn row(&self, id: &str) -> Option<usize> {
        self.shape.ids.find(id)
    }

    /// The row of the node with this id or, failing that, this label.
    pub fn find(&self, name: &str) -> Result<usize> {
        let labels = || (0..self.node_count()).map(|node| self.label(node));
        let other_ids = || {
            labels()
                .enumerate()
                .filter(|(node, label)| label != self.id(*node))
                .map(|(node, _)| self.id(node).to_owned())
        };
        self.row(name)
            .or_else(|| labels().position(|label| label == name))
            .ok_or_else(|| Error::unknown("node", name, labels().chain(other_ids())))
    }

    /// An edge's source and target rows.
    pub fn ends(&self, edge: usize) -> (usize, usize) {
        let [source, target] = self.shape.ends[edge];
        (source as usize, target as usize)
    }

    /// Every edge's source and target rows.
    pub fn all_ends(&self) -> impl ExactSizeIterator<Item = (usize, usize)> + Clone + '_ {
        self.shape.ends.iter().map(|&[source, target]| (source as usize, target as usize))
    }

    /// A copy of the topology in petgraph's own storage, with every edge from source to target; its indices are the
    /// rows. Most of petgraph's algorithms take the graph itself, and need no copy.
    pub fn topology(&self) -> &petgraph::Graph<(), ()> {
        self.shape.topology.get_or_init(|| {
            let mut topology = petgraph::Graph::with_capacity(self.node_count(), self.edge_count());
            (0..self.node_count()).for_each(|_| _ = topology.add_node(()));
            topology.extend_with_edges(self.shape.ends.iter().map(|&[source, target]| (source, target)));
            topology
        })
    }

    /// The neighbours in the simple undirected graph.
    pub(crate) fn adjacency(&self) -> &Adjacency {
        self.shape.adjacency.get_or_init(|| Adjacency::from_edges(self.node_count(), self.all_ends()))
    }

    /// What kind of graph it is.
    pub(crate) fn structure(&self) -> Structure {
        *self.shape.structure.get_or_init(|| Structure::of(self.adjacency()))
    }

    /// The stored node attributes.
    pub(crate) fn node_table(&self) -> &Table {
        &self.nodes
    }

    /// The stored edge attributes.
    pub(crate) fn edge_table(&self) -> &Table {
        &self.edges
    }

    /// The edges' weights, under either of their usual names.
    pub(crate) fn edge_weights(&self) -> Option<&Arc<Column>> {
        let mut named = ["weight", "value"].into_iter().filter_map(|name| self.edges.get(name));
        named.find(|column| column.kind() == ColumnKind::Number)
    }

    /// The names that [`node_attribute`](Self::node_attribute) knows: stored ones, then the metrics that
    /// have a meaning for this graph.
    pub fn node_attribute_names(&self) -> Vec<String> {
        let stored = self.nodes.columns().iter().map(|column| column.name());
        let computed = metrics::applicable(self).into_iter().filter(|name| self.nodes.get(name).is_none());
        stored.chain(computed).map(str::to_owned).collect()
    }

    /// A stored node attribute or, failing that, a metric, which is computed once and kept.
    pub fn node_attribute(&self, name: &str) -> Result<Arc<Column>> {
        self.node_attribute_with_progress(name, &Progress::of_this_thread())
    }

    /// Like [`node_attribute`](Self::node_attribute), reporting progress and stopping when cancelled.
    pub(crate) fn node_attribute_with_progress(&self, name: &str, progress: &Progress) -> Result<Arc<Column>> {
        if self.nodes.get(name).is_none() && metrics::NAMES.contains(&name) {
            return self.metric(name, metrics::Accuracy::Automatic, progress);
        }
        let stored = self.nodes.get_ignoring_case(name).cloned().or_else(|| self.node_uncertainty(name));
        stored.ok_or_else(|| Error::unknown("attribute", name, self.node_attribute_names()))
    }

    /// A stored edge attribute.
    pub fn edge_attribute(&self, name: &str) -> Result<Arc<Column>> {
        let known = self.edges.columns().iter().map(|column| column.name());
        self.edges.get_ignoring_case(name).cloned().ok_or_else(|| Error::unknown("edge attribute", name, known))
    }

    /// The same graph with one more node column, which replaces any of its name. Nothing else is copied.
    pub fn with_node_column(&self, column: Column) -> Graph {
        let mut graph = self.clone();
        graph.nodes.insert(column);
        graph
    }

    /// The same graph with one more edge column, which replaces any of its name. Nothing else is copied.
    pub fn with_edge_column(&self, column: Column) -> Graph {
        let mut graph = self.clone();
        if column.name() == "weight" {
            graph.cache = Arc::default();
        }
        graph.edges.insert(column);
        graph
    }
}
