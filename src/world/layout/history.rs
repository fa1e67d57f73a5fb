//! Undo and redo bring back the layout that a step had. Its forces alone would lead to another picture.

use std::collections::BTreeMap;
use std::sync::{Arc, Weak};

use bevy::prelude::{Component, Query, Res};
use glam::Vec2;

use crate::graph::Graph;
use crate::scene::Positions;
use crate::world::{Document, ForceJob, Pane, Simulation};

/// The oldest layouts are forgotten beyond this many positions, which is 256 MiB. Their steps are laid out anew.
const MOST_POSITIONS: usize = 1 << 25;

/// The layouts at which a pane came to rest.
#[derive(Component, Default)]
pub(crate) struct LayoutHistory {
    graph: Weak<Graph>,
    by_step: BTreeMap<u64, Arc<Vec<Vec2>>>,
    step: Option<u64>,
}

impl LayoutHistory {
    /// Where the layout rested in a step of undo, if that is remembered.
    pub fn positions_in(&self, step: u64) -> Option<Positions> {
        Some(Positions::of(&*self.graph.upgrade()?, self.by_step.get(&step)?))
    }

    fn keep(&mut self, step: u64, positions: &Arc<Vec<Vec2>>) {
        if self.by_step.insert(step, positions.clone()).is_some_and(|kept| Arc::ptr_eq(&kept, positions)) {
            return;
        }
        // Most steps share the layout of the one before.
        let (mut total, mut newer) = (0, None);
        let first_too_old = self.by_step.iter().rev().find_map(|(step, kept)| {
            total += if newer.replace(kept).is_some_and(|newer| Arc::ptr_eq(newer, kept)) { 0 } else { kept.len() };
            (total > MOST_POSITIONS).then_some(*step)
        });
        self.by_step.retain(|kept, _| Some(*kept) > first_too_old || *kept == step);
    }
}

pub(crate) fn follow_undo(
    document: Res<Document>,
    mut panes: Query<(&Pane, &ForceJob, &mut Simulation, &mut LayoutHistory)>,
) {
    let (loaded, step) = (document.loaded_scene(), document.step());
    for (pane, force_job, mut simulation, mut history) in &mut panes {
        if !simulation.is_in_view() || !force_job.has_answered(&loaded, pane.index) {
            continue;
        }
        let graph = Arc::downgrade(&simulation.graph);
        if !history.graph.ptr_eq(&graph) {
            *history = LayoutHistory { graph, ..LayoutHistory::default() };
        }
        if let Some(positions) = history.by_step.get(&step).filter(|_| history.step != Some(step))
            && (simulation.settled() < 1.0 || !Arc::ptr_eq(positions, simulation.positions()))
        {
            simulation.return_to(positions.clone());
        }
        history.step = Some(step);
        if simulation.settled() >= 1.0 && !simulation.positions().is_empty() {
            history.keep(step, simulation.positions());
        } else {
            history.by_step.remove(&step);
        }
    }
}
