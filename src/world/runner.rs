//! Takes a layout's steps on a thread of their own, in batches.

use std::sync::Arc;
use std::time::{Duration, Instant};

use bevy::prelude::{Commands, Component, Entity, Mut, Query, Real, Res, ResMut, Time};

use super::{Activity, Job, Notices, Patience, Simulation};
use crate::Result;
use crate::force::{CpuSolver, Model, Solver, Start};

/// The longest that one batch of steps runs before its positions are shown.
const BATCH: Duration = Duration::from_millis(40);

/// A pane's solver: resting here, or away on a thread taking a batch of steps.
#[derive(Component)]
pub(crate) struct Runner<S: Solver + 'static> {
    pub solver: Option<S>,
    batch: Option<Job<S>>,
    /// Seconds shown since the last batch began.
    owed: f32,
}

impl<S: Solver> Default for Runner<S> {
    fn default() -> Self {
        Self { solver: None, batch: None, owed: 0.0 }
    }
}

impl<S: Solver> Runner<S> {
    pub fn is_away(&self) -> bool {
        self.batch.is_some()
    }

    /// Reports the batch that has ended and begins the next, for a frame of `seconds`. `open` starts a new solver.
    ///
    /// An edit cuts the running batch short, and its own first steps are waited for, so that this frame shows them.
    pub fn advance(
        &mut self,
        simulation: &mut Mut<Simulation>,
        seconds: f32,
        patience: &mut Patience,
        open: impl FnOnce(Arc<Model>, Start) -> Result<S> + Send + 'static,
    ) -> Result<()> {
        let is_edited = simulation.is_running() && simulation.is_edited();
        let ended = match self.batch.as_ref().filter(|batch| is_edited && !batch.progress.is_cancelled()) {
            Some(outdated) => {
                outdated.progress.cancel();
                patience.wait_for(&mut self.batch)
            }
            None => Job::finished(&mut self.batch),
        };
        self.take_in(ended, simulation)?;
        if !simulation.is_running() {
            return Ok(());
        }
        self.owed += seconds;
        if self.is_away() {
            return Ok(());
        }
        let mut orders = simulation.take_orders(std::mem::take(&mut self.owed));
        let (model, solver) = (simulation.model.clone(), self.solver.take());
        let length = if is_edited { BATCH.min(patience.left() / 3) } else { BATCH };
        self.batch = Some(Job::spawn(move |progress| {
            let mut solver = match (orders.start.take(), solver) {
                (None, Some(solver)) => solver,
                (start, _) => open(model, start.unwrap_or_default())?,
            };
            let began = Instant::now();
            orders.carry_out(&mut solver, |_| began.elapsed() > length || progress.is_cancelled())?;
            // Gathers the positions here, where waiting for a device holds nothing up.
            solver.positions()?;
            Ok(solver)
        }));
        let ended = is_edited.then(|| patience.wait_for(&mut self.batch)).flatten();
        self.take_in(ended, simulation)
    }

    fn take_in(&mut self, ended: Option<Result<S>>, simulation: &mut Mut<Simulation>) -> Result<()> {
        let Some(mut solver) = ended.transpose()? else { return Ok(()) };
        let settled = solver.settled();
        simulation.report(solver.positions()?, settled);
        self.solver = Some(solver);
        Ok(())
    }
}

pub(super) fn step_on_cpu(
    mut commands: Commands,
    time: Res<Time<Real>>,
    mut panes: Query<(Entity, &mut Simulation, Option<&mut Runner<CpuSolver>>)>,
    (mut notices, mut patience, mut activity): (ResMut<Notices>, ResMut<Patience>, ResMut<Activity>),
) {
    for (entity, mut simulation, runner) in &mut panes {
        activity.moving |= simulation.is_running();
        match runner {
            // Waiting a frame lets the GPU's system claim the layout first.
            None => _ = commands.entity(entity).insert(Runner::<CpuSolver>::default()),
            Some(mut runner) if simulation.on_gpu => *runner = Runner::default(),
            Some(mut runner) => {
                let advanced = runner.advance(&mut simulation, time.delta_secs(), &mut patience, CpuSolver::new);
                if notices.accept(advanced).is_none() {
                    simulation.give_up();
                }
                activity.working |= runner.is_away();
            }
        }
    }
}
