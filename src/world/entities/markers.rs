//! The selection and the pins as components. The scene sets them, and setting them edits the scene.

use std::collections::BTreeSet;
use std::sync::Arc;

use bevy::ecs::system::SystemParam;
use bevy::prelude::{Added, Commands, Component, Entity, MessageWriter, Query, RemovedComponents, Res, ResMut};
use bevy::prelude::{Resource, With, Without};

use super::{Entities, Item, move_marker};
use crate::scene::{Dataset, Edit, Positions};
use crate::world::{Command, Document, Pane, Simulation};

/// On the nodes and edges in the scene's selection. Inserting or removing it is an edit, which can be undone.
#[derive(Component, Clone, Copy, Debug, Default)]
pub struct Selected;

/// On the nodes that some pane's layout holds still. Inserting it pins a node where it is, and removing it lets go.
#[derive(Component, Clone, Copy, Debug, Default)]
pub struct Pinned;

/// On the node or edge under the pointer, and on its namesakes in the other graphs. Whatever has it is outlined.
#[derive(Component, Clone, Copy, Debug, Default)]
#[component(storage = "SparseSet")]
pub struct Hovered;

type Ids = Arc<BTreeSet<String>>;

/// What the components were last set from.
#[derive(Resource, Default)]
pub(in crate::world) struct Mirrored {
    data: Arc<Dataset>,
    selected: Ids,
    pins: Vec<Positions>,
    pinned: Ids,
}

/// Sets the components from the scene, touching only the entities whose state has changed.
pub(in crate::world) fn follow_scene(
    mut commands: Commands,
    (document, entities): (Res<Document>, Res<Entities>),
    (selected, pinned): (Query<Entity, With<Selected>>, Query<Entity, With<Pinned>>),
    mut mirrored: ResMut<Mirrored>,
) {
    let (scene, is_same_data) = (document.scene(), Arc::ptr_eq(&mirrored.data, &entities.data));
    let pins = || scene.panes.iter().map(|pane| &pane.pins);
    let pinned_ids = match mirrored.pins.iter().eq(pins()) {
        true => mirrored.pinned.clone(),
        false => Arc::new(pins().flat_map(|pins| pins.0.keys().cloned()).collect()),
    };
    let before = |ids| Some(ids).filter(|_| is_same_data);
    mark(&mut commands, &entities, &selected, before(&mirrored.selected), &scene.selection);
    mark(&mut commands, &entities, &pinned, before(&mirrored.pinned), &pinned_ids);
    let (data, selected) = (entities.data.clone(), scene.selection.clone());
    *mirrored = Mirrored { data, selected, pins: pins().cloned().collect(), pinned: pinned_ids };
}

/// Gives a marker to the items with these ids. With none known `before`, every holder of it is looked at.
fn mark<M: Component + Default>(
    commands: &mut Commands,
    entities: &Entities,
    holders: &Query<Entity, With<M>>,
    before: Option<&Ids>,
    now: &Ids,
) {
    match before {
        Some(before) if Arc::ptr_eq(before, now) => {}
        Some(before) => {
            let [gone, come] =
                [before.difference(now), now.difference(before)].map(|ids| ids.flat_map(|id| entities.named(id)));
            move_marker::<M>(commands, gone, come);
        }
        None => {
            let wanted: BTreeSet<Entity> = now.iter().flat_map(|id| entities.named(id)).collect();
            move_marker::<M>(
                commands,
                holders.iter().filter(|holder| !wanted.contains(holder)),
                wanted.iter().copied(),
            );
        }
    }
}

/// The items that have gained or lost a marker since the system last ran.
#[derive(SystemParam)]
pub(in crate::world) struct MarkerChanges<'w, 's, M: Component> {
    added: Query<'w, 's, Item<'static>, Added<M>>,
    removed: RemovedComponents<'w, 's, M>,
    unmarked: Query<'w, 's, Item<'static>, Without<M>>,
}

impl<M: Component> MarkerChanges<'_, '_, M> {
    /// The ids that were marked though `known` lacks them, and those that were unmarked though it has them.
    fn against(&mut self, known: &BTreeSet<String>, entities: &Entities) -> [BTreeSet<String>; 2] {
        let added = self.added.iter().map(|item| entities.id_of(item)).filter(|id| !known.contains(&**id));
        let removed = self.removed.read().filter_map(|entity| self.unmarked.get(entity).ok());
        let removed = removed.map(|item| entities.id_of(item)).filter(|id| known.contains(&**id));
        [added.map(Into::into).collect(), removed.map(Into::into).collect()]
    }
}

/// Turns what other systems have done to the components into edits.
pub(in crate::world) fn edit_scene(
    (document, entities, mirrored): (Res<Document>, Res<Entities>, Res<Mirrored>),
    (mut selected, mut pinned): (MarkerChanges<Selected>, MarkerChanges<Pinned>),
    layouts: Query<(&Pane, &Simulation)>,
    mut commands: MessageWriter<Command>,
) {
    let (scene, mut edits) = (document.scene(), Vec::new());
    let [added, removed] = selected.against(&mirrored.selected, &entities);
    let linked = scene.panes.iter().position(|pane| pane.unlinked.is_none());
    if let Some(pane) = linked.filter(|_| !added.is_empty() || !removed.is_empty()) {
        let ids = scene.selection.difference(&removed).cloned().chain(added).collect();
        edits.push(Edit::InPane(pane, vec![Edit::Select(ids)]));
    }
    let [added, removed] = pinned.against(&mirrored.pinned, &entities);
    for (pane, layout) in layouts.iter().filter(|(pane, _)| !added.is_empty() && pane.index < scene.panes.len()) {
        let pin = |id: &String| Some(Edit::Pin(id.clone(), *layout.positions().get(layout.graph.row(id)?)?));
        edits.push(Edit::InPane(pane.index, added.iter().filter_map(pin).collect()));
    }
    for pane in (0..scene.panes.len()).filter(|_| !removed.is_empty()) {
        edits.push(Edit::InPane(pane, removed.iter().cloned().map(Edit::Unpin).collect()));
    }
    if !edits.is_empty() {
        commands.write(Command::Edit { pane: 0, edits, gesture: None });
    }
}
