//! What a simulation asks of its solver, and takes from it.

use std::sync::Arc;

use glam::Vec2;

use super::{PendingUpdates, Simulation};
use crate::Result;
use crate::force::{Model, Solver, Start};
use crate::scene::layout::LayoutState;

/// A layout is slowed to take at least this many seconds, so that the eye can follow it.
const SETTLE_SECONDS: f32 = 3.5;

/// A solver's next steps, and what it must be told before them.
pub(crate) struct StepRequest {
    /// Where a new solver begins, if one must.
    pub start: Option<Start>,
    model: Option<Arc<Model>>,
    pins: Option<Vec<(usize, Vec2)>>,
    /// By how much the layout may settle in this batch; 0 asks for one step.
    pace: f32,
}

impl StepRequest {
    /// Passes on the changes, then steps until the pace is met or `enough` says so of the steps taken.
    pub fn run(self, solver: &mut dyn Solver, enough: impl Fn(usize) -> bool) -> Result<()> {
        self.model.into_iter().try_for_each(|model| solver.set_model(model))?;
        self.pins.iter().try_for_each(|pins| solver.set_pins(pins))?;
        let goal = (solver.settled() + self.pace).min(1.0);
        for steps in 1.. {
            solver.step()?;
            if solver.settled() >= goal || enough(steps) {
                break;
            }
        }
        Ok(())
    }
}

impl Simulation {
    /// The request for a batch of steps that stands for `seconds` on screen.
    pub fn next_steps(&mut self, seconds: f32) -> StepRequest {
        let PendingUpdates { start, model, pins, .. } = std::mem::take(&mut self.pending);
        self.step_asked = false;
        StepRequest {
            start: start.then(|| self.layout.start()),
            model: (model && !start).then(|| self.model.clone()),
            pins: (pins && !start).then(|| self.layout.fixed_rows()),
            pace: if self.paused { 0.0 } else { seconds.min(0.25) / SETTLE_SECONDS },
        }
    }

    /// Takes in what a solver reached, unless the layout has been replaced meanwhile. An edit keeps it running.
    pub fn report(&mut self, positions: &[Vec2], settled: f32) {
        if self.layout.state != LayoutState::Running || self.pending.start {
            return;
        }
        let mut positions = positions.to_vec();
        if self.pending.pins {
            self.layout.inputs.pinned_rows().into_iter().for_each(|(row, at)| positions[row] = at);
        }
        (self.positions, self.needs_morph) = (Arc::new(positions), false);
        self.layout.positions = self.positions.clone();
        self.settled = if self.pending.model || self.pending.pins && settled >= 1.0 { 0.0 } else { settled };
        if self.settled >= 1.0 {
            self.layout.rest_at(self.positions.clone());
        }
    }
}
