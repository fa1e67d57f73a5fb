//! The GPU back end of the force layout. A whole step runs in compute shaders, and the host never waits for one.

mod buffers;
mod kernels;
mod layouts;
mod passes;
mod readback;
#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use glam::Vec2;

use super::Gpu;
use super::memory::Buffer;
use crate::Result;
use crate::force::diagnostics::{Forces, InspectableSolver};
use crate::force::plan::{Action, Pace, Pins, Plan, Schedule, check_same_nodes};
use crate::force::{Model, Solver, Start, Summation};
use buffers::{Allocator, Buffers};
use kernels::Batch;
pub(super) use kernels::Shader;
use layouts::{Pin, State};
use passes::{DevicePins, Passes};
pub(super) use readback::Readback;

/// Up to this many nodes, all pairs are summed.
const ALL_PAIRS: usize = 1024;

/// A force layout on the graphics device. After a fault of the device, it is of no further use.
pub(crate) struct GpuSolver {
    model: Arc<Model>,
    seed: u64,
    plan: Plan,
    schedule: Schedule,
    summation: Summation,
    pins: Pins,
    nodes_by_row: Vec<u32>,
    gpu: Gpu,
    buffers: Buffers,
    device_pins: DevicePins,
    batch: Batch,
    shown: Buffer,
    /// Submissions that changed `shown`, and how many of them the device has finished.
    version: usize,
    finished: Arc<AtomicUsize>,
    /// The last version that `poll_positions` asked for, and its copy while that is on the way.
    polled: (usize, Option<Readback>),
    /// A version's positions on the host.
    copy: (usize, Vec<Vec2>),
}

impl GpuSolver {
    /// Prepares a layout of `model`.
    pub fn new(gpu: &Gpu, model: Arc<Model>, start: Start) -> Result<Self> {
        let (plan, positions, schedule) = Plan::begin(&model, &start)?;
        let (allocator, mut buffers) = (Allocator(gpu), Buffers::new(gpu, &plan)?);
        buffers.levels[plan.levels.len() - 1].positions = allocator.filled("positions", &positions)?;
        let (pins, nodes_by_row) = (Pins::new(&start.pins, plan.node_count())?, plan.nodes_by_row());
        let mut solver = Self {
            shown: allocator.zeroed("positions", size_of::<Vec2>() * plan.node_count())?,
            device_pins: upload_pins(gpu, &pins, &nodes_by_row)?,
            model,
            seed: start.seed,
            plan,
            schedule,
            summation: Summation::Auto,
            pins,
            nodes_by_row,
            gpu: gpu.clone(),
            buffers,
            batch: Batch::default(),
            version: 0,
            finished: Arc::default(),
            polled: (0, None),
            copy: (0, Vec::new()),
        };
        solver.enter();
        solver.show()?;
        Ok(solver)
    }

    /// An `array<vec2<f32>>` by row, current after every step. It is the same buffer for the solver's whole life.
    pub(super) fn position_buffer(&self) -> &Buffer {
        &self.shown
    }

    /// Returns positions whose copy has just arrived, and asks for newer ones if there are any. It never waits.
    pub fn poll_positions(&mut self) -> Result<Option<&[Vec2]>> {
        // A poll that does not wait has no error to return.
        self.gpu.attempt(|| Ok(self.gpu.device.poll(wgpu::PollType::Poll).ok()))?;
        let (version, ended) = (self.polled.0, self.polled.1.take_if(|readback| readback.has_ended()));
        if self.polled.1.is_none() && version != self.version {
            self.polled = (self.version, Some(Readback::start(&self.gpu, &self.shown)?));
        }
        let Some(ended) = ended else { return Ok(None) };
        let positions = ended.finish(&self.gpu, self.plan.node_count())?;
        if version >= self.copy.0 {
            self.copy = (version, positions);
        }
        Ok(Some(&self.copy.1))
    }

    /// How many steps and edits the device has not finished. A window can hold back its next step while there are some.
    pub fn backlog(&self) -> usize {
        self.version - self.finished.load(Relaxed)
    }

    fn enter(&mut self) {
        passes(&mut self.batch, &self.buffers, &self.plan).enter();
        self.hold();
    }

    /// Pins act on the finest level only. Until then they are only shown.
    fn hold(&mut self) {
        if self.plan.levels.len() == 1 {
            passes(&mut self.batch, &self.buffers, &self.plan).hold(&self.device_pins);
        }
    }

    fn sum_forces(&mut self, pace: &Pace) {
        let mut passes = passes(&mut self.batch, &self.buffers, &self.plan);
        passes.blur *= pace.melt;
        if let Some(similarity) = &self.plan.similarity {
            return passes.similarity_forces(similarity, similarity.sample(pace.tick, self.summation));
        }
        if self.summation.is_exact(passes.level.node_count, ALL_PAIRS) {
            passes.repel_pairs();
        } else {
            passes.sort();
            passes.repel_tree();
        }
        passes.pull();
    }

    fn act(&mut self, action: Action) {
        match action {
            Action::Refine => {
                passes(&mut self.batch, &self.buffers, &self.plan).refine(self.plan.levels.len() - 2);
                self.plan.levels.pop();
                self.buffers.levels.pop();
                self.enter();
            }
            Action::Iterate(pace) => {
                self.sum_forces(&pace);
                let mut passes = passes(&mut self.batch, &self.buffers, &self.plan);
                passes.update_body_motion(&pace);
                passes.advance(&pace);
            }
        }
    }

    /// Submits the batch, ending with the positions by row.
    fn show(&mut self) -> Result<()> {
        passes(&mut self.batch, &self.buffers, &self.plan).show(&self.shown, &self.device_pins);
        self.batch.submit(&self.gpu)?;
        self.version += 1;
        let (finished, version) = (Arc::clone(&self.finished), self.version);
        self.gpu.queue.on_submitted_work_done(move || {
            finished.fetch_max(version, Relaxed);
        });
        Ok(())
    }
}

fn passes<'a>(batch: &'a mut Batch, buffers: &'a Buffers, plan: &'a Plan) -> Passes<'a> {
    Passes { batch, buffers, plan, level: &buffers.levels[plan.levels.len() - 1], blur: plan.blur() }
}

fn upload_pins(gpu: &Gpu, pins: &Pins, nodes_by_row: &[u32]) -> Result<DevicePins> {
    let pin = |&(row, place): &(usize, Vec2)| Pin { place, row: row as u32, node: nodes_by_row[row] };
    let pins: Vec<Pin> = pins.0.iter().map(pin).collect();
    Ok(DevicePins(Allocator(gpu).filled("pins", &pins)?, pins.len()))
}

impl Solver for GpuSolver {
    fn step(&mut self) -> Result<()> {
        let actions = self.schedule.next_step();
        if !actions.is_empty() {
            actions.into_iter().for_each(|action| self.act(action));
            self.show()?;
        }
        Ok(())
    }

    fn settled(&self) -> f32 {
        self.schedule.settled()
    }

    fn positions(&mut self) -> Result<&[Vec2]> {
        if self.copy.0 != self.version {
            let readback = Readback::start(&self.gpu, &self.shown)?;
            self.copy = (self.version, readback.finish(&self.gpu, self.plan.node_count())?);
        }
        Ok(&self.copy.1)
    }

    fn set_model(&mut self, model: Arc<Model>) -> Result<()> {
        check_same_nodes(&model, self.plan.node_count())?;
        if Arc::ptr_eq(&model, &self.model) {
            return Ok(());
        }
        let plan = Plan::new(&model, self.seed)?;
        let (buffers, nodes_by_row) = (Buffers::new(&self.gpu, &plan)?, plan.nodes_by_row());
        self.device_pins = upload_pins(&self.gpu, &self.pins, &nodes_by_row)?;
        self.schedule.wake_for_model(&plan);
        (self.model, self.plan, self.buffers, self.nodes_by_row) = (model, plan, buffers, nodes_by_row);
        passes(&mut self.batch, &self.buffers, &self.plan).take_shown(&self.shown);
        self.enter();
        self.show()?;
        Ok(())
    }

    fn set_pins(&mut self, pins: &[(usize, Vec2)]) -> Result<()> {
        let pins = Pins::new(pins, self.plan.node_count())?;
        if pins != self.pins {
            self.device_pins = upload_pins(&self.gpu, &pins, &self.nodes_by_row)?;
            self.pins = pins;
            self.schedule.wake_for_pins(&self.plan);
            self.hold();
            self.show()?;
        }
        Ok(())
    }
}

impl InspectableSolver for GpuSolver {
    fn set_summation(&mut self, summation: Summation) {
        self.summation = summation;
    }

    fn forces(&mut self) -> Result<Forces> {
        self.plan.check_unfolded()?;
        self.sum_forces(&Pace::STILL);
        self.batch.submit(&self.gpu)?;
        let readback = Readback::start(&self.gpu, &self.buffers.states)?;
        let states: Vec<State> = readback.finish(&self.gpu, self.plan.node_count())?;
        let by_row = || self.nodes_by_row.iter().map(|node| &states[*node as usize]);
        Ok(Forces {
            pairs: by_row().map(|state| state.push).collect(),
            #[cfg(test)]
            springs: by_row().map(|state| state.pull).collect(),
        })
    }
}
