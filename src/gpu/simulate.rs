//! The system that steps force layouts on the GPU. It submits steps without waiting; only an edit is waited for, briefly.

use bevy::prelude::{Commands, Component, DetectChanges, Entity, Query, Real, Res, ResMut, Resource, Time};

use super::force::GpuSolver;
use super::{CanvasImage, Gpu, fallback};
use crate::force::Solver;
use crate::world::{Activity, Backend, Notices, Simulation, SolverJob, WaitBudget};
use crate::{Error, ErrorKind, Result};

/// Steps that may be waiting on the device, which also has to draw.
const MOST_QUEUED: usize = 12;

/// The device that Bevy renders with.
#[derive(Resource)]
pub(crate) struct Device(pub Gpu);

/// The GPU failed on this pane's layout, at so many nodes. It is tried again with half as many, or a new choice of
/// back end, and not at each change of a live graph.
#[derive(Component)]
pub(super) struct FailedAt(usize);

type Panes<'a> = (Entity, &'a mut Simulation, Option<&'a mut SolverJob<GpuSolver>>, Option<&'a FailedAt>);

pub(super) fn step_on_gpu(
    mut commands: Commands,
    (device, backend, time, image): (Res<Device>, Res<Backend>, Res<Time<Real>>, Res<CanvasImage>),
    mut panes: Query<Panes>,
    (mut notices, mut wait_budget, mut activity): (ResMut<Notices>, ResMut<WaitBudget>, ResMut<Activity>),
) {
    let (gpu, may_fall_back) = (&device.0, *backend == Backend::Auto);
    for (entity, mut simulation, solver_job, failed_at) in &mut panes {
        let nodes = simulation.model.masses.len();
        let has_failed = failed_at.is_some_and(|failed_at| !backend.is_changed() && 2 * nodes > failed_at.0);
        if failed_at.is_some() && !has_failed {
            commands.entity(entity).remove::<FailedAt>();
        }
        let on_gpu = !has_failed && gpu.assumptions.takes_gpu(*backend, nodes, || gpu.is_hardware());
        if on_gpu != simulation.on_gpu {
            simulation.hand_over(on_gpu);
            commands.entity(entity).insert(SolverJob::<GpuSolver>::default());
            activity.working = true;
            continue;
        }
        let Some(mut solver_job) = solver_job else { continue };
        if !on_gpu {
            *solver_job = SolverJob::default();
            continue;
        }
        // The canvas has nowhere else to go, so a layout makes room for it.
        let holds_memory = solver_job.solver.is_some() || solver_job.is_busy();
        let crowding = image.fresh_fault().filter(|_| may_fall_back && holds_memory);
        let stepped = match (crowding, &mut solver_job.solver) {
            (Some(fault), _) => Err(fault.clone()),
            (_, Some(_)) if !simulation.is_running() => continue,
            (_, Some(solver)) if !simulation.needs_plan() => step(&mut simulation, solver, time.delta_secs()),
            // Making a plan and compiling its kernels is work for the processor, so it has a thread of its own.
            _ => {
                let gpu = gpu.clone();
                let open = move |model, start| GpuSolver::new(&gpu, model, start);
                solver_job.advance(&mut simulation, time.delta_secs(), &mut wait_budget, open)
            }
        };
        activity.working |= solver_job.is_busy();
        let Err(fault) = stepped else { continue };
        *solver_job = SolverJob::default();
        activity.working = true;
        if fault.kind() != ErrorKind::System {
            notices.report(&fault);
            simulation.give_up();
        } else if may_fall_back {
            notices.report(&Error::system(fallback::warning(&fault)));
            commands.entity(entity).insert(FailedAt(nodes));
            simulation.hand_over(false);
        } else {
            notices.report(&Error::system(format!("{fault}; choose “Use the CPU” under “GPU” in the status bar")));
            simulation.give_up();
        }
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
    } else if let Some(positions) = solver.poll_positions()? {
        simulation.report(positions, settled.min(0.999));
    }
    Ok(())
}
