//! Gives a new pane the layout of the one that it comes from, and a pane that comes back its own.

use bevy::prelude::{Commands, Entity, Query, Res, ResMut, Resource};

use crate::scene::PaneKey;
use crate::scene::layout::Layout;
use crate::world::{Document, ForceJob, Pane, Simulation};

/// How many closed panes' layouts are kept for undo.
const MOST_CLOSED: usize = 8;

/// The panes of the last frame, in their order. Their entities may be gone by the time a new pane asks.
#[derive(Resource, Default)]
pub(crate) struct FormerPanes {
    /// The count of opened scenes then.
    opened: u64,
    panes: Vec<(PaneKey, Entity, Option<Layout>)>,
    closed: Vec<(PaneKey, Layout)>,
}

pub(crate) fn inherit(
    mut commands: Commands,
    document: Res<Document>,
    mut former: ResMut<FormerPanes>,
    mut panes: Query<(Entity, &Pane, &mut ForceJob)>,
) {
    if former.opened != document.opened {
        *former = FormerPanes { opened: document.opened, ..FormerPanes::default() };
    }
    let (scene, FormerPanes { panes: before, closed, .. }) = (document.scene(), &mut *former);
    let keys: Vec<PaneKey> = before.iter().map(|(key, ..)| *key).collect();
    for (entity, pane, mut force_job) in &mut panes {
        let reopened = closed.iter().position(|(key, _)| key.0 == scene.panes[pane.index].key.0);
        let layout = match (reopened, before.get(scene.origin_of(pane.index, &keys))) {
            (Some(index), _) => Some(closed.remove(index).1),
            (None, Some((_, origin, layout))) if *origin != entity => layout.clone(),
            (None, _) => continue,
        };
        *force_job = ForceJob::default();
        match layout {
            Some(layout) => commands.entity(entity).insert(Simulation::new(layout.inherited())),
            None => commands.entity(entity).remove::<Simulation>(),
        };
    }
    let gone = before.drain(..).filter(|(_, entity, _)| !panes.contains(*entity));
    closed.extend(gone.filter_map(|(key, _, layout)| Some((key, layout?))));
    closed.drain(..closed.len().saturating_sub(MOST_CLOSED));
}

pub(crate) fn remember(
    document: Res<Document>,
    mut former: ResMut<FormerPanes>,
    panes: Query<(Entity, &Pane, Option<&Simulation>)>,
) {
    let panes = panes.iter().sort_by_key::<&Pane, _>(|pane| pane.index).map(|(entity, pane, simulation)| {
        (document.scene().panes[pane.index].key, entity, simulation.map(|simulation| simulation.layout().clone()))
    });
    former.panes = panes.collect();
}
