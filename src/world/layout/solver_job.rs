//! Takes a layout's steps on a thread of their own, in batches.

use std::sync::Arc;
use std::time::{Duration, Instant};

use bevy::prelude::{Commands, Component, Entity, Mut, Query, Real, Res, ResMut, Time};

use crate::Result;
use crate::force::{CpuSolver, Model, Solver, Start};
use crate::world::{Activity, Job, Notices, Simulation, WaitBudget};

/// The longest that one batch of steps runs before its positions are shown.
const BATCH: Duration = Duration::from_millis(40);

/// A pane's solver. It is moved to a thread for each batch of steps.
#[derive(Component)]
pub(crate) struct SolverJob<S: Solver + 'static> {
    pub solver: Option<S>,
    batch: Option<Job<S>>,
    /// Seconds shown since the last batch began.
    unstepped_seconds: f32,
}

impl<S: Solver> Default for SolverJob<S> {
    fn default() -> Self {
        Self { solver: None, batch: None, unstepped_seconds: 0.0 }
    }
}

impl<S: Solver> SolverJob<S> {
    pub fn is_busy(&self) -> bool {
        self.batch.is_some()
    }

    /// Reports the batch that has ended and begins the next, for a frame of `seconds`. `open` starts a new solver.
    ///
    /// An edit cuts the running batch short, and its own first steps are waited for, so that this frame shows them.
    pub fn advance(
        &mut self,
        simulation: &mut Mut<Simulation>,
        seconds: f32,
        wait_budget: &mut WaitBudget,
        open: impl FnOnce(Arc<Model>, Start) -> Result<S> + Send + 'static,
    ) -> Result<()> {
        let is_edited = simulation.is_running() && simulation.is_edited();
        let ended = match self.batch.as_ref().filter(|batch| is_edited && !batch.progress.is_cancelled()) {
            Some(outdated) => {
                outdated.progress.cancel();
                wait_budget.wait_for(&mut self.batch)
            }
            None => Job::finished(&mut self.batch),
        };
        self.receive(ended, simulation)?;
        if !simulation.is_running() {
            return Ok(());
        }
        self.unstepped_seconds += seconds;
        if self.is_busy() {
            return Ok(());
        }
        let mut steps = simulation.next_steps(std::mem::take(&mut self.unstepped_seconds));
        let (model, solver) = (simulation.model.clone(), self.solver.take());
        let length = if is_edited { BATCH.min(wait_budget.left() / 3) } else { BATCH };
        self.batch = Some(Job::spawn(move |progress| {
            let mut solver = match (steps.start.take(), solver) {
                (None, Some(solver)) => solver,
                (start, _) => open(model, start.unwrap_or_default())?,
            };
            let began = Instant::now();
            steps.run(&mut solver, |_| began.elapsed() > length || progress.is_cancelled())?;
            // Gathers the positions here, where waiting for a device holds nothing up.
            solver.positions()?;
            Ok(solver)
        }));
        let ended = is_edited.then(|| wait_budget.wait_for(&mut self.batch)).flatten();
        self.receive(ended, simulation)
    }

    fn receive(&mut self, ended: Option<Result<S>>, simulation: &mut Mut<Simulation>) -> Result<()> {
        let Some(mut solver) = ended.transpose()? else { return Ok(()) };
        let settled = solver.settled();
        simulation.report(solver.positions()?, settled);
        self.solver = Some(solver);
        Ok(())
    }
}

pub(crate) fn step_on_cpu(
    mut commands: Commands,
    time: Res<Time<Real>>,
    mut panes: Query<(Entity, &mut Simulation, Option<&mut SolverJob<CpuSolver>>)>,
    (mut notices, mut wait_budget, mut activity): (ResMut<Notices>, ResMut<WaitBudget>, ResMut<Activity>),
) {
    for (entity, mut simulation, solver_job) in &mut panes {
        activity.moving |= simulation.is_running();
        match solver_job {
            // Waiting a frame lets the GPU's system claim the layout first.
            None => _ = commands.entity(entity).insert(SolverJob::<CpuSolver>::default()),
            Some(mut solver_job) if simulation.on_gpu => *solver_job = SolverJob::default(),
            Some(mut solver_job) => {
                let advanced = solver_job.advance(&mut simulation, time.delta_secs(), &mut wait_budget, CpuSolver::new);
                if notices.accept(advanced).is_none() {
                    simulation.give_up();
                }
                activity.working |= solver_job.is_busy();
            }
        }
    }
}
