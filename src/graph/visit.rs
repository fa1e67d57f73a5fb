//! petgraph's traits over the graph's own storage, so that its algorithms run with no copy.
//!
//! petgraph decides by type whether a graph is directed, and ours may be mixed. So `&Graph` is a directed graph in
//! which an undirected edge is two arcs with one id, and [`Undirected`] has each edge once. Ids are rows in both.

use std::iter::Map;
use std::ops::Range;

use petgraph::Direction;
use petgraph::visit::{
    Data, EdgeIndexable, EdgeRef, GraphBase, GraphProp, GraphRef, IntoEdgeReferences, IntoEdges, IntoEdgesDirected,
    IntoNeighbors, IntoNeighborsDirected, IntoNodeIdentifiers, IntoNodeReferences, NodeCompactIndexable, NodeCount,
    NodeIndexable, VisitMap, Visitable,
};

use super::Graph;
use super::incidence::IncidentEdge;

/// A graph with its directions ignored, for petgraph's algorithms.
#[derive(Clone, Copy, Debug)]
pub struct Undirected<'a>(&'a Graph);

impl Graph {
    /// The graph for those of petgraph's algorithms that ignore directions, such as `bridges`. Nothing is copied.
    pub fn undirected(&self) -> Undirected<'_> {
        Undirected(self)
    }
}

/// An edge in the direction in which it is being followed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EdgeStep {
    edge: usize,
    source: usize,
    target: usize,
}

impl EdgeStep {
    fn reversed(self) -> Self {
        Self { source: self.target, target: self.source, ..self }
    }
}

impl EdgeRef for EdgeStep {
    type NodeId = usize;
    type EdgeId = usize;
    type Weight = ();

    fn source(&self) -> usize {
        self.source
    }

    fn target(&self) -> usize {
        self.target
    }

    fn weight(&self) -> &() {
        &()
    }

    fn id(&self) -> usize {
        self.edge
    }
}

/// The edges that lead from a node, or to it.
#[derive(Clone, Debug)]
pub struct EdgesAt<'a> {
    graph: &'a Graph,
    edges: std::slice::Iter<'a, IncidentEdge>,
    node: usize,
    direction: Direction,
    ignores_directions: bool,
}

impl EdgesAt<'_> {
    fn next_incident(&mut self) -> Option<IncidentEdge> {
        self.edges.by_ref().copied().find(|edge| {
            edge.is_outgoing() == (self.direction == Direction::Outgoing)
                || self.ignores_directions
                || edge.far_node() == self.node
                || !self.graph.edge_is_directed(edge.row())
        })
    }
}

impl Iterator for EdgesAt<'_> {
    type Item = EdgeStep;

    fn next(&mut self) -> Option<EdgeStep> {
        let edge = self.next_incident()?;
        let away = EdgeStep { edge: edge.row(), source: self.node, target: edge.far_node() };
        Some(if self.direction == Direction::Outgoing { away } else { away.reversed() })
    }
}

/// Every edge in the order of the rows.
#[derive(Clone, Debug)]
pub struct AllEdges<'a> {
    graph: &'a Graph,
    rows: Range<usize>,
    ignores_directions: bool,
    /// The second arc of the undirected edge just given.
    way_back: Option<EdgeStep>,
}

impl Iterator for AllEdges<'_> {
    type Item = EdgeStep;

    fn next(&mut self) -> Option<EdgeStep> {
        self.way_back.take().or_else(|| {
            let edge = self.rows.next()?;
            let (source, target) = self.graph.ends(edge);
            let step = EdgeStep { edge, source, target };
            let is_one_arc = self.ignores_directions || self.graph.edge_is_directed(edge) || source == target;
            self.way_back = (!is_one_arc).then(|| step.reversed());
            Some(step)
        })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.rows.len(), Some(2 * self.rows.len() + 1))
    }
}

/// The nodes at the far ends of some edges.
#[derive(Clone, Debug)]
pub struct Neighbours<'a>(EdgesAt<'a>);

impl Iterator for Neighbours<'_> {
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        self.0.next_incident().map(IncidentEdge::far_node)
    }
}

/// Which nodes a search has been to. A byte for each is faster than petgraph's bit set.
#[derive(Clone, Debug, Default)]
pub struct Visited(Vec<bool>);

impl VisitMap<usize> for Visited {
    fn visit(&mut self, node: usize) -> bool {
        !std::mem::replace(&mut self.0[node], true)
    }

    fn is_visited(&self, node: &usize) -> bool {
        self.0[*node]
    }

    fn unvisit(&mut self, node: usize) -> bool {
        std::mem::take(&mut self.0[node])
    }
}

/// The traits of a `$graph` whose nodes are the rows below `$count`.
macro_rules! numbered_nodes {
    ($graph:ty, |$this:ident| $count:expr) => {
        impl GraphBase for $graph {
            type NodeId = usize;
            type EdgeId = usize;
        }

        impl NodeCount for $graph {
            fn node_count(&self) -> usize {
                let $this = self;
                $count
            }
        }

        impl NodeIndexable for $graph {
            fn node_bound(&self) -> usize {
                NodeCount::node_count(self)
            }

            fn to_index(&self, node: usize) -> usize {
                node
            }

            fn from_index(&self, index: usize) -> usize {
                index
            }
        }

        impl NodeCompactIndexable for $graph {}

        impl Visitable for $graph {
            type Map = Visited;

            fn visit_map(&self) -> Visited {
                Visited(vec![false; self.node_bound()])
            }

            fn reset_map(&self, map: &mut Visited) {
                map.0.clear();
                map.0.resize(self.node_bound(), false);
            }
        }
    };
}

/// The traits that lead along the edges of a `$graph`, which petgraph's algorithms are handed as a `$handle`.
macro_rules! numbered_edges {
    ($graph:ty, $handle:ty, $edge_type:ty, |$this:ident| $inner:expr) => {
        impl Data for $graph {
            type NodeWeight = ();
            type EdgeWeight = ();
        }

        impl GraphProp for $graph {
            type EdgeType = $edge_type;
        }

        impl EdgeIndexable for $graph {
            fn edge_bound(&self) -> usize {
                let $this = self;
                $inner.edge_count()
            }

            fn to_index(&self, edge: usize) -> usize {
                edge
            }

            fn from_index(&self, index: usize) -> usize {
                index
            }
        }

        impl<'a> IntoNodeIdentifiers for $handle {
            type NodeIdentifiers = Range<usize>;

            fn node_identifiers(self) -> Range<usize> {
                0..self.node_bound()
            }
        }

        impl<'a> IntoNodeReferences for $handle {
            type NodeRef = (usize, ());
            type NodeReferences = Map<Range<usize>, fn(usize) -> (usize, ())>;

            fn node_references(self) -> Self::NodeReferences {
                self.node_identifiers().map(|node| (node, ()))
            }
        }

        impl<'a> IntoEdgeReferences for $handle {
            type EdgeRef = EdgeStep;
            type EdgeReferences = AllEdges<'a>;

            fn edge_references(self) -> AllEdges<'a> {
                let ($this, ignores_directions) = (self, !<$edge_type as petgraph::EdgeType>::is_directed());
                AllEdges { graph: $inner, rows: 0..self.edge_bound(), ignores_directions, way_back: None }
            }
        }

        impl<'a> IntoEdgesDirected for $handle {
            type EdgesDirected = EdgesAt<'a>;

            fn edges_directed(self, node: usize, direction: Direction) -> EdgesAt<'a> {
                let ($this, ignores_directions) = (self, !<$edge_type as petgraph::EdgeType>::is_directed());
                EdgesAt {
                    graph: $inner,
                    edges: $inner.incident_edges(node).iter(),
                    node,
                    direction,
                    ignores_directions,
                }
            }
        }

        impl<'a> IntoEdges for $handle {
            type Edges = EdgesAt<'a>;

            fn edges(self, node: usize) -> EdgesAt<'a> {
                self.edges_directed(node, Direction::Outgoing)
            }
        }

        impl<'a> IntoNeighborsDirected for $handle {
            type NeighborsDirected = Neighbours<'a>;

            fn neighbors_directed(self, node: usize, direction: Direction) -> Neighbours<'a> {
                Neighbours(self.edges_directed(node, direction))
            }
        }

        impl<'a> IntoNeighbors for $handle {
            type Neighbors = Neighbours<'a>;

            fn neighbors(self, node: usize) -> Neighbours<'a> {
                Neighbours(self.edges(node))
            }
        }
    };
}

numbered_nodes!(Graph, |graph| graph.node_count());
numbered_edges!(Graph, &'a Graph, petgraph::Directed, |graph| graph);

numbered_nodes!(Undirected<'_>, |view| view.0.node_count());
numbered_edges!(Undirected<'_>, Undirected<'a>, petgraph::Undirected, |view| view.0);
impl GraphRef for Undirected<'_> {}
