//! Every node and edge is an entity. Its attributes stay in the graph's columns, reached by its row.

use std::collections::BTreeSet;
use std::sync::Arc;

use bevy::prelude::{Commands, Component, Entity, Local, Query, Res, Resource, With, World};

use super::Document;
use crate::scene::{Dataset, Positions};

/// A node of one of the document's graphs.
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Node {
    /// The graph's index in the dataset.
    pub graph: u32,
    /// The row in that graph.
    pub row: u32,
}

/// An edge, between two node entities.
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edge {
    /// The row in its nodes' graph.
    pub row: u32,
    /// The node it starts at.
    pub source: Entity,
    /// The node it ends at.
    pub target: Entity,
}

/// On the nodes in the scene's selection.
#[derive(Component, Clone, Copy, Debug, Default)]
pub struct Selected;

/// On the nodes that some pane's layout holds still.
#[derive(Component, Clone, Copy, Debug, Default)]
pub struct Pinned;

/// On the node under the pointer, and on its namesakes in the other graphs.
#[derive(Component, Clone, Copy, Debug, Default)]
#[component(storage = "SparseSet")]
pub struct Hovered;

/// Finds the entities of the loaded graphs.
#[derive(Resource, Default)]
pub struct Entities {
    data: Arc<Dataset>,
    nodes: Vec<Vec<Entity>>,
    edges: Vec<Entity>,
}

impl Entities {
    /// The entities of the node with this id, one for each graph that has it.
    pub fn with_id<'a>(&'a self, id: &'a str) -> impl Iterator<Item = Entity> + 'a {
        self.data.graphs.iter().zip(&self.nodes).filter_map(|(graph, entities)| Some(entities[graph.row(id)?]))
    }

    /// The entities of a graph's nodes and of its edges, by row.
    pub(super) fn of_graph(&self, index: usize) -> [&[Entity]; 2] {
        let edges_before = |end: usize| self.data.graphs[..end].iter().map(|graph| graph.edge_count()).sum::<usize>();
        [&self.nodes[index], &self.edges[edges_before(index)..edges_before(index + 1)]]
    }

    /// A node's id.
    pub fn id(&self, node: Node) -> &str {
        self.data.graphs[node.graph as usize].id(node.row as usize)
    }
}

pub(super) fn spawn(world: &mut World) {
    let data = world.resource::<Document>().data().clone();
    if Arc::ptr_eq(&data, &world.resource::<Entities>().data) {
        return;
    }
    let old = std::mem::take(&mut *world.resource_mut::<Entities>());
    for entity in old.edges.into_iter().chain(old.nodes.into_iter().flatten()) {
        world.despawn(entity);
    }
    let mut entities = Entities { data: data.clone(), ..Entities::default() };
    for (index, graph) in (0..).zip(&data.graphs) {
        let nodes: Vec<Entity> =
            world.spawn_batch((0..graph.node_count() as u32).map(|row| Node { graph: index, row })).collect();
        let edges = graph.all_ends().enumerate().map(|(row, (source, target))| Edge {
            row: row as u32,
            source: nodes[source],
            target: nodes[target],
        });
        entities.edges.extend(world.spawn_batch(edges));
        entities.nodes.push(nodes);
    }
    world.insert_resource(entities);
}

/// What the marker components were last set from.
#[derive(Default)]
pub(super) struct Marked {
    data: Arc<Dataset>,
    selection: Arc<BTreeSet<String>>,
    pins: Vec<Positions>,
}

pub(super) fn mark(
    mut commands: Commands,
    document: Res<Document>,
    entities: Res<Entities>,
    selected: Query<Entity, With<Selected>>,
    pinned: Query<Entity, With<Pinned>>,
    mut marked: Local<Marked>,
) {
    let scene = document.scene();
    let new_data = !Arc::ptr_eq(&marked.data, &entities.data);
    let pins: Vec<Positions> = scene.panes.iter().map(|pane| pane.pins.clone()).collect();
    if new_data || !Arc::ptr_eq(&marked.selection, &scene.selection) {
        move_marker::<Selected>(
            &mut commands,
            selected.iter(),
            scene.selection.iter().flat_map(|id| entities.with_id(id)),
        );
    }
    if new_data || marked.pins != pins {
        let ids = pins.iter().flat_map(|pins| pins.0.keys());
        move_marker::<Pinned>(&mut commands, pinned.iter(), ids.flat_map(|id| entities.with_id(id)));
    }
    *marked = Marked { data: entities.data.clone(), selection: scene.selection.clone(), pins };
}

pub(crate) fn move_marker<M: Component + Default>(
    commands: &mut Commands,
    from: impl Iterator<Item = Entity>,
    to: impl Iterator<Item = Entity>,
) {
    from.for_each(|entity| _ = commands.entity(entity).try_remove::<M>());
    commands.try_insert_batch(to.map(|entity| (entity, M::default())).collect::<Vec<_>>());
}
