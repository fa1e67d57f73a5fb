//! Brings the entities into line with changed data: those whose ids remain stay, and the others enter or leave.

use bevy::prelude::{Bundle, Commands, Component, DetectChangesMut, Entity, Query, Res, ResMut, With, World};

use super::hiding::Hidden;
use super::markers::{Hovered, Pinned, Selected};
use super::{Edge, Entities, GraphEntities, Node, move_marker};
use crate::graph::{Graph, RowMatch};
use crate::world::{Document, FrameJob, Pane, Tween};

/// On a node or edge that the last change of the data brought, until every pane has shown it arrive.
#[derive(Component, Clone, Copy, Debug, Default)]
#[component(storage = "SparseSet")]
pub struct Entering;

/// On what was a node or an edge until the last change of the data, in place of its [`Node`] or [`Edge`].
///
/// It is despawned once every pane has shown it go, unless its id comes back first.
#[derive(Component, Clone, Debug)]
#[component(storage = "SparseSet")]
pub struct Leaving {
    graph: std::sync::Arc<Graph>,
    is_edge: bool,
    row: usize,
}

impl Leaving {
    /// The id that it had.
    pub fn id(&self) -> String {
        if self.is_edge { self.graph.edge_id(self.row) } else { self.graph.id(self.row).to_owned() }
    }
}

const NONE: Entity = Entity::PLACEHOLDER;

pub(in crate::world) fn follow_data(world: &mut World) {
    let (data, opened) = (world.resource::<Document>().data().clone(), world.resource::<Document>().opened);
    if std::sync::Arc::ptr_eq(&data, &world.resource::<Entities>().data) {
        return;
    }
    let Entities { mut present, mut leaving, opened: opened_before, .. } =
        std::mem::take(&mut *world.resource_mut::<Entities>());
    // The panes of a scene that is opened start afresh, so nothing is seen to come or go.
    let is_shown = opened == opened_before;
    let entered: Vec<Entity> = world.query_filtered::<Entity, With<Entering>>().iter(world).collect();
    entered.into_iter().for_each(|entity| _ = world.entity_mut(entity).remove::<Entering>());

    let mut entities = Entities { data: data.clone(), opened, ..Entities::default() };
    for (index, graph) in data.graphs.iter().enumerate() {
        let mut own = GraphEntities { graph: graph.clone(), rows: Default::default() };
        if let Some(same) = present.get_mut(index).filter(|old| old.graph.has_rows_of(graph)) {
            own.rows = std::mem::take(&mut same.rows);
        } else {
            own.rows = [graph.node_count(), graph.edge_count()].map(|count| vec![NONE; count]);
            [present.get_mut(index), leaving.get_mut(index)].into_iter().flatten().for_each(|old| own.take_from(old));
            let ([nodes, edges], index) = (&mut own.rows, index as u32);
            fill(world, nodes, is_shown, |row| Node { graph: index, row: row as u32 });
            fill(world, edges, is_shown, |row| {
                let (source, target) = graph.ends(row);
                Edge { graph: index, row: row as u32, source: nodes[source], target: nodes[target] }
            });
        }
        entities.present.push(own);
    }
    if is_shown {
        present.iter().for_each(|old| old.begin_to_leave(world));
        entities.leaving = present;
    } else {
        leaving.append(&mut present);
    }
    leaving.iter().flat_map(GraphEntities::all).for_each(|entity| _ = world.try_despawn(entity));
    world.insert_resource(entities);
}

impl GraphEntities {
    fn all(&self) -> impl Iterator<Item = Entity> + '_ {
        self.rows.iter().flatten().copied().filter(|&entity| entity != NONE)
    }

    /// Moves the entities of the ids that both have here from `old`.
    fn take_from(&mut self, old: &mut Self) {
        if old.all().next().is_none() {
            return;
        }
        let RowMatch { nodes, edges } = RowMatch::between(&old.graph, &self.graph);
        for ((own, old), rows) in self.rows.iter_mut().zip(&mut old.rows).zip([nodes, edges]) {
            for (entity, row) in old.iter_mut().zip(rows) {
                if let Some(slot) = row.map(|row| &mut own[row as usize]).filter(|slot| **slot == NONE) {
                    std::mem::swap(slot, entity);
                }
            }
        }
    }

    fn begin_to_leave(&self, world: &mut World) {
        for (is_edge, entities) in [false, true].into_iter().zip(&self.rows) {
            for (row, &entity) in entities.iter().enumerate().filter(|(_, entity)| **entity != NONE) {
                if let Ok(mut entity) = world.get_entity_mut(entity) {
                    entity.remove::<(Node, Edge, Selected, Pinned, Hovered, Hidden)>();
                    entity.insert(Leaving { graph: self.graph.clone(), is_edge, row });
                }
            }
        }
    }
}

/// Gives each row's entity its component, and spawns one for each row that has none.
fn fill<C>(world: &mut World, entities: &mut [Entity], is_shown: bool, component: impl Fn(usize) -> C)
where
    C: Component<Mutability = bevy::ecs::component::Mutable> + Bundle<Effect = ()> + PartialEq,
{
    let mut missing = Vec::new();
    for (row, &entity) in entities.iter().enumerate() {
        let Some(mut entity) =
            Some(entity).filter(|&entity| entity != NONE).and_then(|entity| world.get_entity_mut(entity).ok())
        else {
            missing.push(row);
            continue;
        };
        match entity.get_mut::<C>() {
            Some(mut kept) => _ = kept.set_if_neq(component(row)),
            None => _ = entity.remove::<Leaving>().insert((component(row), Entering)),
        }
    }
    let spawned: Vec<Entity> = match is_shown {
        true => world.spawn_batch(missing.iter().map(|&row| (component(row), Entering))).collect(),
        false => world.spawn_batch(missing.iter().map(|&row| component(row))).collect(),
    };
    missing.into_iter().zip(spawned).for_each(|(row, entity)| entities[row] = entity);
}

/// Ends the entering and the leaving once every pane rests on the new data.
pub(in crate::world) fn finish(
    mut commands: Commands,
    document: Res<Document>,
    mut entities: ResMut<Entities>,
    entering: Query<Entity, With<Entering>>,
    panes: Query<(&Pane, &FrameJob, Option<&Tween>)>,
) {
    let has_arrived = |(pane, frame_job, tween): (&Pane, &FrameJob, Option<&Tween>)| {
        pane.fault.is_some() || frame_job.shows_time_of(&document) && tween.is_none_or(|tween| tween.time >= 1.0)
    };
    if (!entering.is_empty() || !entities.leaving.is_empty()) && panes.iter().all(has_arrived) {
        move_marker::<Entering>(&mut commands, entering.iter(), std::iter::empty());
        let left = std::mem::take(&mut entities.leaving);
        left.iter().flat_map(GraphEntities::all).for_each(|entity| commands.entity(entity).try_despawn());
    }
}
