//! The system that steps force layouts on the GPU. It submits steps without waiting; only an edit is waited for, briefly.

use bevy::prelude::{Commands, Entity, Query, Real, Res, ResMut, Resource, Time};

use super::Gpu;
use super::backends::LEAST_NODES_FOR_OPEN_GPU;
use super::force::GpuSolver;
use crate::Result;
use crate::force::Solver;
use crate::world::{Activity, Backend, Notices, Simulation, SolverJob, WaitBudget};

/// Steps that may be waiting on the device, which also has to draw.
const MOST_QUEUED: usize = 12;

/// The device that Bevy renders with.
#[derive(Resource)]
pub(crate) struct Device(pub Gpu);

pub(super) fn step_on_gpu(
    mut commands: Commands,
    (device, backend, time): (Res<Device>, Res<Backend>, Res<Time<Real>>),
    mut panes: Query<(Entity, &mut Simulation, Option<&mut SolverJob<GpuSolver>>)>,
    (mut notices, mut wait_budget, mut activity): (ResMut<Notices>, ResMut<WaitBudget>, ResMut<Activity>),
) {
    for (entity, mut simulation, solver_job) in &mut panes {
        let on_gpu = match *backend {
            Backend::Auto => !device.0.is_software() && simulation.model.masses.len() >= LEAST_NODES_FOR_OPEN_GPU,
            chosen => chosen == Backend::Gpu,
        };
        if on_gpu != simulation.on_gpu {
            simulation.hand_over(on_gpu);
            commands.entity(entity).insert(SolverJob::<GpuSolver>::default());
            continue;
        }
        let Some(mut solver_job) = solver_job else { continue };
        if !on_gpu {
            *solver_job = SolverJob::default();
            continue;
        }
        let stepped = match &mut solver_job.solver {
            Some(_) if !simulation.is_running() => continue,
            Some(solver) if !simulation.needs_plan() => step(&mut simulation, solver, time.delta_secs()),
            // Making a plan and compiling its kernels is work for the processor, so it has a thread of its own.
            _ => {
                let Gpu { device, queue, .. } = device.0.clone();
                let open = move |model, start| GpuSolver::new(&device, &queue, model, start);
                solver_job.advance(&mut simulation, time.delta_secs(), &mut wait_budget, open)
            }
        };
        if notices.accept(stepped).is_none() {
            simulation.give_up();
        }
        activity.working |= solver_job.is_busy();
    }
}

/// Submits this frame's steps.
fn step(simulation: &mut Simulation, solver: &mut GpuSolver, seconds: f32) -> Result<()> {
    let room = MOST_QUEUED.saturating_sub(solver.backlog());
    if room == 0 {
        return Ok(());
    }
    simulation.next_steps(seconds).run(solver, |steps| steps >= room)?;
    let settled = solver.settled();
    if settled >= 1.0 && solver.backlog() == 0 || simulation.paused {
        // The last positions must be exact, and with the device idle, reading them takes no time.
        simulation.report(solver.positions()?, settled);
    } else if let Some(positions) = solver.poll_positions() {
        simulation.report(positions, settled.min(0.999));
    }
    Ok(())
}
