//! Undo and redo bring back the layout that a step had. Its forces alone would lead to another picture.

use std::collections::BTreeMap;
use std::sync::Arc;

use bevy::prelude::{Query, Res, ResMut, Resource};
use glam::Vec2;
use hashbrown::{HashMap, HashSet};

use crate::graph::{Graph, RowsIdentity};
use crate::scene::{PaneKey, Positions};
use crate::world::{Document, ForceJob, Pane, Simulation};

/// The oldest layouts are forgotten beyond this many positions, which is 256 MiB. Their steps are laid out anew.
const MOST_POSITIONS: usize = 1 << 25;

/// The number of a step of undo, and the key of a pane.
type Place = (u64, u64);

/// The layouts at which the panes came to rest. They outlast the panes' entities, and changes of the data.
#[derive(Resource, Default)]
pub(crate) struct LayoutHistory {
    /// The document that they are of, by its count.
    opened: u64,
    kept: BTreeMap<Place, (RowsIdentity, Arc<Vec<Vec2>>)>,
    /// For each pane's key, the step that its layout is of.
    steps: HashMap<u64, u64>,
}

impl LayoutHistory {
    /// Where a pane's layout of this graph rested in a step of undo, if that is remembered.
    pub fn positions_in(&self, step: u64, pane: PaneKey, graph: &Graph) -> Option<Positions> {
        Some(Positions::of(graph, self.get((step, pane.0), graph)?))
    }

    fn get(&self, place: Place, graph: &Graph) -> Option<&Arc<Vec<Vec2>>> {
        self.kept.get(&place).filter(|(rows, _)| *rows == RowsIdentity::of(graph)).map(|(_, positions)| positions)
    }

    fn keep(&mut self, place: Place, graph: &Graph, positions: &Arc<Vec<Vec2>>) {
        let replaced = self.kept.insert(place, (RowsIdentity::of(graph), positions.clone()));
        if replaced.is_some_and(|(_, kept)| Arc::ptr_eq(&kept, positions)) {
            return;
        }
        // Most steps share the layout of the one before.
        let (mut total, mut counted) = (0, HashSet::new());
        let first_too_old = self.kept.iter().rev().find_map(|((step, _), (_, kept))| {
            total += if counted.insert(Arc::as_ptr(kept)) { kept.len() } else { 0 };
            (total > MOST_POSITIONS).then_some(*step)
        });
        self.kept.retain(|(step, _), _| Some(*step) > first_too_old || *step == place.0);
    }
}

pub(crate) fn follow_undo(
    document: Res<Document>,
    mut history: ResMut<LayoutHistory>,
    mut panes: Query<(&Pane, &ForceJob, &mut Simulation)>,
) {
    if history.opened != document.opened {
        *history = LayoutHistory { opened: document.opened, ..LayoutHistory::default() };
    }
    let (loaded, step) = (document.loaded_scene(), document.step());
    // Until the step's data is there, the layouts are those of another step.
    for (pane, force_job, mut simulation) in panes.iter_mut().filter(|_| document.loading().is_none()) {
        if !simulation.is_in_view() || !force_job.has_answered(&loaded, pane.index) {
            continue;
        }
        let key = loaded.scene.panes[pane.index].key.0;
        if history.steps.insert(key, step) != Some(step)
            && let Some(positions) = history.get((step, key), &simulation.graph)
            && (simulation.settled() < 1.0 || !Arc::ptr_eq(positions, simulation.positions()))
        {
            simulation.return_to(positions.clone());
        }
        if simulation.settled() >= 1.0 && !simulation.positions().is_empty() {
            history.keep((step, key), &simulation.graph, simulation.positions());
        } else {
            history.kept.remove(&(step, key));
        }
    }
}
