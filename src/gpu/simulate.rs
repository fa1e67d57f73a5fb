//! The system that steps force layouts on the GPU. It submits work and never waits for it.

use bevy::prelude::{Commands, Component, Entity, Query, Real, Res, ResMut, Resource, Time};

use super::Gpu;
use super::backends::WORTH_USING;
use super::force::GpuSolver;
use crate::Result;
use crate::force::Solver;
use crate::world::{Backend, Notices, Simulation};

/// Steps that may be waiting on the device, which also has to draw.
const MOST_QUEUED: usize = 12;

/// The device that Bevy renders with.
#[derive(Resource)]
pub(crate) struct Device(pub Gpu);

/// A pane's GPU solver.
#[derive(Component)]
pub(super) struct GpuRunner(pub GpuSolver);

pub(super) fn step_on_gpu(
    mut commands: Commands,
    (device, backend, time): (Res<Device>, Res<Backend>, Res<Time<Real>>),
    mut panes: Query<(Entity, &mut Simulation, Option<&mut GpuRunner>)>,
    mut notices: ResMut<Notices>,
) {
    for (entity, mut simulation, mut runner) in &mut panes {
        let on_gpu = match *backend {
            Backend::Auto => !device.0.is_software() && simulation.model.masses.len() >= WORTH_USING,
            chosen => chosen == Backend::Gpu,
        };
        if on_gpu != simulation.on_gpu {
            simulation.hand_over(on_gpu);
            commands.entity(entity).remove::<GpuRunner>();
        } else if on_gpu && simulation.is_running() {
            let solver = runner.as_mut().map(|runner| &mut runner.0);
            match notices.accept(step(&device.0, &mut simulation, solver, time.delta_secs())) {
                Some(Some(started)) => _ = commands.entity(entity).insert(GpuRunner(started)),
                Some(None) => {}
                None => simulation.give_up(),
            }
        }
    }
}

/// Takes this frame's steps, and gives the solver if a new one had to be started.
fn step(
    gpu: &Gpu,
    simulation: &mut Simulation,
    solver: Option<&mut GpuSolver>,
    seconds: f32,
) -> Result<Option<GpuSolver>> {
    if solver.as_ref().is_some_and(|solver| solver.backlog() >= MOST_QUEUED) {
        return Ok(None);
    }
    let mut orders = simulation.take_orders(seconds);
    let mut started = None;
    let solver = match (orders.start.take(), solver) {
        (None, Some(solver)) => solver,
        (start, _) => started.insert(GpuSolver::new(
            &gpu.device,
            &gpu.queue,
            simulation.model.clone(),
            start.unwrap_or_default(),
        )?),
    };
    let room = MOST_QUEUED.saturating_sub(solver.backlog());
    orders.carry_out(solver, |steps| steps >= room)?;
    let settled = solver.settled();
    if settled >= 1.0 && solver.backlog() == 0 || simulation.paused {
        // The last positions must be exact, and with the device idle, reading them takes no time.
        simulation.report(solver.positions()?, settled);
    } else if let Some(positions) = solver.poll_positions() {
        simulation.report(positions, settled.min(0.999));
    }
    Ok(started)
}
