//! Undo and redo bring back the layout that a step had. Its forces alone would lead to another picture.

use std::collections::BTreeMap;
use std::sync::{Arc, Weak};

use bevy::prelude::{Component, Query, Res};
use glam::Vec2;

use super::{Document, Forcing, Pane, Simulation};
use crate::graph::Graph;

/// The oldest layouts are forgotten beyond this many positions, which is 256 MiB. Their steps are laid out anew.
const MOST_POSITIONS: usize = 1 << 25;

/// The layouts at which a pane came to rest.
#[derive(Component, Default)]
pub(super) struct Recall {
    graph: Weak<Graph>,
    by_step: BTreeMap<u64, Arc<Vec<Vec2>>>,
    step: Option<u64>,
}

impl Recall {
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

pub(super) fn layouts(document: Res<Document>, mut panes: Query<(&Pane, &Forcing, &mut Simulation, &mut Recall)>) {
    let (stage, step) = (document.stage(), document.step());
    for (pane, forcing, mut simulation, mut recall) in &mut panes {
        if !simulation.is_in_view() || !forcing.has_answered(&stage, pane.index) {
            continue;
        }
        let graph = Arc::downgrade(&simulation.graph);
        if !recall.graph.ptr_eq(&graph) {
            *recall = Recall { graph, ..Recall::default() };
        }
        if let Some(positions) = recall.by_step.get(&step).filter(|_| recall.step != Some(step))
            && (simulation.settled() < 1.0 || !Arc::ptr_eq(positions, simulation.positions()))
        {
            simulation.return_to(positions.clone());
        }
        recall.step = Some(step);
        if simulation.settled() >= 1.0 && !simulation.positions().is_empty() {
            recall.keep(step, simulation.positions());
        } else {
            recall.by_step.remove(&step);
        }
    }
}
