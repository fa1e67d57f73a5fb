//! Every node and edge is an entity, which stays the same for as long as its id is in the data.
//!
//! Its attributes stay in the graph's columns, reached by its row. Its state is in marker components.

pub(super) mod hiding;
pub(super) mod markers;
pub(super) mod turnover;

use std::borrow::Cow;
use std::sync::Arc;

use bevy::prelude::{Commands, Component, Entity, Resource};

use crate::graph::Graph;
use crate::scene::{Dataset, Items};

/// A node of one of the document's graphs.
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Node {
    /// The graph's index in the dataset.
    pub graph: u32,
    /// The row in that graph. It may change when the data does.
    pub row: u32,
}

/// An edge, between two node entities.
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edge {
    /// The graph's index in the dataset.
    pub graph: u32,
    /// The row in that graph. It may change when the data does.
    pub row: u32,
    /// The node it starts at.
    pub source: Entity,
    /// The node it ends at.
    pub target: Entity,
}

/// What a query needs to tell which node or edge an entity is.
pub(crate) type Item<'a> = bevy::prelude::AnyOf<(&'a Node, &'a Edge)>;

/// An item's graph, kind and row.
fn place_of(item: (Option<&Node>, Option<&Edge>)) -> Option<(usize, Items, usize)> {
    let node = item.0.map(|node| (node.graph, Items::Nodes, node.row));
    let (graph, items, row) = node.or(item.1.map(|edge| (edge.graph, Items::Edges, edge.row)))?;
    Some((graph as usize, items, row as usize))
}

/// The entities of one graph's nodes and of its edges, by row.
#[derive(Clone, Default)]
struct GraphEntities {
    graph: Arc<Graph>,
    rows: [Vec<Entity>; 2],
}

/// Finds the entities of the loaded graphs.
#[derive(Resource, Default)]
pub struct Entities {
    data: Arc<Dataset>,
    /// The count of opened scenes when that data came.
    opened: u64,
    present: Vec<GraphEntities>,
    /// The graphs before the last change, while any of their entities are leaving. The others are placeholders.
    leaving: Vec<GraphEntities>,
}

impl Entities {
    /// The entities of the node with this id, one for each graph that has it.
    pub fn with_id<'a>(&'a self, id: &'a str) -> impl Iterator<Item = Entity> + 'a {
        self.present.iter().filter_map(|own| Some(own.rows[0][own.graph.row(id)?]))
    }

    /// The entities of the edge with this [id](Self::edge_id), one for each graph that has it.
    pub fn edges_with_id<'a>(&'a self, id: &'a str) -> impl Iterator<Item = Entity> + 'a {
        self.present.iter().filter_map(|own| Some(own.rows[1][own.graph.edge_row(id)?]))
    }

    /// A node's id.
    pub fn id(&self, node: Node) -> &str {
        self.present[node.graph as usize].graph.id(node.row as usize)
    }

    /// An edge's id: `a – b`, or `a → b` if it is directed, and then ` #2` and so on for its repeats.
    pub fn edge_id(&self, edge: Edge) -> String {
        self.present[edge.graph as usize].graph.edge_id(edge.row as usize)
    }

    /// The entities of the nodes and edges with this id.
    pub(crate) fn named<'a>(&'a self, id: &'a str) -> impl Iterator<Item = Entity> + 'a {
        self.with_id(id).chain(self.edges_with_id(id))
    }

    /// The id of a node or an edge.
    pub(crate) fn id_of(&self, item: (Option<&Node>, Option<&Edge>)) -> Cow<'_, str> {
        let edge = || item.1.map(|&edge| self.edge_id(edge).into());
        item.0.map(|&node| self.id(node).into()).or_else(edge).unwrap_or_default()
    }
}

pub(crate) fn move_marker<M: Component + Default>(
    commands: &mut Commands,
    from: impl Iterator<Item = Entity>,
    to: impl Iterator<Item = Entity>,
) {
    let from: Vec<Entity> = from.collect();
    commands.queue(move |world: &mut bevy::prelude::World| {
        from.into_iter().for_each(|entity| _ = world.get_entity_mut(entity).map(|mut entity| _ = entity.remove::<M>()));
    });
    commands.try_insert_batch_if_new(to.map(|entity| (entity, M::default())).collect::<Vec<_>>());
}
