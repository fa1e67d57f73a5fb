//! A pane's force layout while the window is open: its state, its pace, and its fit to the pane.

use std::sync::Arc;

use bevy::prelude::{Component, Mut, Query, Real, Res, Resource, Time};
use glam::Vec2;

use crate::Result;
use crate::force::transfer::Compiled;
use crate::force::{Model, Solver, Start};
use crate::graph::Graph;
use crate::motion::Placement;
use crate::scene::LoadedScene;
use crate::view::{Forces, ScaleShift};
use crate::world::{Document, Pane, Tween};

/// A layout is slowed to take at least this many seconds, so that the eye can follow it.
const SETTLE_SECONDS: f32 = 3.5;
/// The seconds in which the picture closes most of the gap to a new fit.
const FIT_SECONDS: f32 = 0.12;

/// Where forces are computed.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Backend {
    /// A hardware GPU where there is one and the work repays starting it; otherwise the CPU.
    #[default]
    Auto,
    /// Compute shaders.
    Gpu,
    /// SIMD on all cores.
    Cpu,
}

/// What a solver must be told before its next steps.
#[derive(Default)]
pub(crate) struct Orders {
    /// Begin again, on whichever back end is in charge.
    pub start: Option<Start>,
    model: Option<Arc<Model>>,
    pins: Option<Vec<(usize, Vec2)>>,
    /// By how much the layout may settle in this batch; 0 asks for one step.
    pace: f32,
}

impl Orders {
    /// Passes on the changes, then steps until the pace is met or `enough` says so of the steps taken.
    pub fn carry_out(self, solver: &mut dyn Solver, enough: impl Fn(usize) -> bool) -> Result<()> {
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

/// A pane's force layout. It outlives a switch to another view, so coming back finds it unchanged.
#[derive(Component)]
pub(crate) struct Simulation {
    /// While set, the layout takes only the steps asked for by [`step_once`](Self::step_once).
    pub paused: bool,
    /// Set while the user drags a node: the picture then keeps its scale, so the node stays under the pointer.
    pub held: bool,
    pub graph: Arc<Graph>,
    pub model: Arc<Model>,
    /// The transfer function in the model.
    pub transfer: Option<Arc<Compiled>>,
    /// Whether the GPU's system steps it instead of the CPU's.
    pub on_gpu: bool,
    /// Whether the pane's view has forces.
    pub(crate) is_wanted: bool,
    seed: u64,
    pins: Vec<(usize, Vec2)>,
    orders: Orders,
    step_asked: bool,
    settled: f32,
    positions: Arc<Vec<Vec2>>,
    fit: Option<ScaleShift>,
    /// Whether the positions were brought back, not reached, so that the picture must morph to them.
    has_leapt: bool,
}

impl Simulation {
    /// The nodes' positions, in the layout's own units; empty before the first step.
    pub fn positions(&self) -> &Arc<Vec<Vec2>> {
        &self.positions
    }

    /// How far the layout has settled, from 0 to 1.
    pub fn settled(&self) -> f32 {
        self.settled
    }

    /// Whether it is computed on the GPU.
    pub fn is_on_gpu(&self) -> bool {
        self.on_gpu
    }

    /// Whether the pane's view is showing this layout.
    pub fn is_in_view(&self) -> bool {
        self.is_wanted
    }

    /// The map from the layout's units to the pane's frame.
    pub fn fit(&self) -> Option<ScaleShift> {
        self.fit.filter(|_| self.is_wanted)
    }

    /// Takes one step even while paused.
    pub fn step_once(&mut self) {
        self.step_asked = true;
    }

    /// Whether there are steps to take.
    pub fn is_running(&self) -> bool {
        self.is_wanted && self.settled < 1.0 && (!self.paused || self.step_asked || self.orders.start.is_some())
    }

    /// Whether the solver has yet to hear of new forces or pins.
    pub(crate) fn is_edited(&self) -> bool {
        self.orders.model.is_some() || self.orders.pins.is_some()
    }

    /// Whether the next orders need a plan, which takes too long for the window's thread.
    pub fn needs_plan(&self) -> bool {
        self.orders.start.is_some() || self.orders.model.is_some()
    }

    pub(crate) fn is_at_rest(&self) -> bool {
        !self.is_running() && !self.held
    }

    /// The orders for a batch of steps that stands for `seconds` on screen.
    pub fn take_orders(&mut self, seconds: f32) -> Orders {
        self.step_asked = false;
        Orders {
            pace: if self.paused { 0.0 } else { seconds.min(0.25) / SETTLE_SECONDS },
            ..std::mem::take(&mut self.orders)
        }
    }

    /// Takes in what a solver reached. Orders given meanwhile keep the layout awake.
    pub fn report(&mut self, positions: &[Vec2], settled: f32) {
        if self.orders.start.is_none() {
            (self.positions, self.has_leapt) = (Arc::new(positions.to_vec()), false);
            self.settled = if self.is_edited() { 0.0 } else { settled };
        }
    }

    /// Stops after a solver's failure, keeping the last positions. The next change starts a new solver.
    pub fn give_up(&mut self) {
        self.settled = 1.0;
        self.orders = Orders { start: Some(self.resumption()), ..Orders::default() };
    }

    /// Rests at positions that it had before.
    pub(crate) fn return_to(&mut self, positions: Arc<Vec<Vec2>>) {
        (self.positions, self.settled, self.has_leapt) = (positions, 1.0, true);
        self.orders = Orders { start: Some(Start { settled: true, ..self.resumption() }), ..Orders::default() };
    }

    /// Moves the layout to the other back end, where it continues.
    pub fn hand_over(&mut self, on_gpu: bool) {
        self.on_gpu = on_gpu;
        self.orders.start = Some(self.orders.start.take().unwrap_or_else(|| self.resumption()));
    }

    fn resumption(&self) -> Start {
        let positions = Some(self.positions.to_vec()).filter(|positions| !positions.is_empty());
        Start { seed: self.seed, positions, settled: false, pins: self.pins.clone() }
    }

    /// Where the nodes are, if the layout has moved on since the frame on show was drawn.
    pub(crate) fn placement(&self, tween: &Tween) -> Option<Placement> {
        let fit = self.fit().filter(|_| self.is_shown_by(tween) && self.has_moved_since(tween) && !self.has_leapt)?;
        Some(Placement::Live { positions: self.positions.clone(), fit })
    }

    /// Whether the frame on show is still that of an earlier layout, which a leap or a live graph's has replaced.
    pub(crate) fn is_ahead_of(&self, tween: &Tween) -> bool {
        let frame = &tween.transition.target.frame;
        let is_replaced =
            self.graph.traffic().is_some() && frame.motion.fitted_to.is_some() && !self.is_shown_by(tween);
        self.is_wanted && (is_replaced || self.has_leapt && self.has_moved_since(tween))
    }

    fn has_moved_since(&self, tween: &Tween) -> bool {
        !Arc::ptr_eq(&self.positions, &tween.drawn_from)
    }

    fn is_shown_by(&self, tween: &Tween) -> bool {
        let frame = &tween.transition.target.frame;
        frame.motion.fitted_to.is_some() && frame.graph.has_rows_of(&self.graph)
    }

    /// Brings a pane's layout into line with its view's forces, giving a new one if the graph is new to it.
    pub(crate) fn follow_forces(
        old: Option<Mut<Self>>,
        forces: Option<Forces>,
        loaded: &LoadedScene,
        pane: usize,
    ) -> Result<Option<Self>> {
        let graph = loaded.graph(pane)?;
        let (forces, old) = match (forces, old) {
            (None, old) => {
                old.into_iter().for_each(|mut old| old.is_wanted = false);
                return Ok(None);
            }
            (Some(forces), Some(mut old)) if Arc::ptr_eq(&old.graph, graph) => {
                (old.is_wanted, old.transfer) = (true, forces.transfer);
                if old.model != forces.model {
                    (old.model, old.orders.model, old.settled) = (forces.model.clone(), Some(forces.model), 0.0);
                    // A solver that is yet to start gets the new forces as its first, and would see no reason to wake.
                    old.orders.start.iter_mut().for_each(|start| start.settled = false);
                }
                return Ok(None);
            }
            (Some(forces), old) => (forces, old),
        };
        let (mut start, paused) = (loaded.start(pane, &forces)?, old.as_ref().is_some_and(|old| old.paused));
        // A graph that only gained a column has the same forces, so its layout rests on.
        let rests = old.as_ref().is_some_and(|old| old.settled >= 1.0 && old.model == forces.model);
        if let Some(kept) = old.and_then(|old| crate::scene::Positions::of(&old.graph, &old.positions).spread(graph)) {
            (start.settled, start.positions) = (rests && kept.iter().all(|at| at.is_finite()), Some(kept));
        }
        Ok(Some(Self {
            paused,
            held: false,
            graph: graph.clone(),
            model: forces.model,
            transfer: forces.transfer,
            on_gpu: false,
            is_wanted: true,
            seed: start.seed,
            pins: start.pins.clone(),
            step_asked: false,
            settled: if start.settled { 1.0 } else { 0.0 },
            positions: Arc::new(start.positions.clone().filter(|_| start.settled).unwrap_or_default()),
            fit: None,
            has_leapt: false,
            orders: Orders { start: Some(start), ..Orders::default() },
        }))
    }
}

pub(crate) fn follow_scene(document: Res<Document>, mut panes: Query<(&Pane, &mut Simulation)>) {
    let scene = document.scene();
    for (pane, mut simulation) in &mut panes {
        let Some(pins) = scene.panes.get(pane.index).map(|pane| pane.pins.rows(&simulation.graph)) else { continue };
        if simulation.seed != scene.seed {
            let start = Start { seed: scene.seed, pins: pins.clone(), ..Start::default() };
            simulation.orders = Orders { start: Some(start), ..Orders::default() };
            (simulation.seed, simulation.pins, simulation.settled) = (scene.seed, pins, 0.0);
        } else if simulation.pins != pins {
            (simulation.orders.pins, simulation.pins, simulation.settled) = (Some(pins.clone()), pins, 0.0);
            simulation.step_asked = true;
        }
    }
}

/// Panes that share a layout begin where the first of them is, and end where it does.
pub(crate) fn share(document: Res<Document>, mut panes: Query<(&Pane, &mut Simulation)>) {
    let mut pairs = panes.iter_combinations_mut();
    while let Some(mut pair) = pairs.fetch_next() {
        pair.sort_by_key(|(pane, _)| pane.index);
        let [(first, leader), (second, mut follower)] = pair;
        let is_final = leader.is_at_rest() && !follower.held;
        if (is_final || follower.positions.is_empty())
            && !leader.positions.is_empty()
            && !Arc::ptr_eq(&leader.positions, &follower.positions)
            && document.loaded_scene().layout_sharers(second.index).contains(&first.index)
            && leader.model == follower.model
        {
            let start = Start { settled: is_final, pins: follower.pins.clone(), ..leader.resumption() };
            follower.orders = Orders { start: Some(start), ..Orders::default() };
            (follower.positions, follower.settled) = (leader.positions.clone(), f32::from(is_final));
        }
    }
}

/// Keeps a running layout fitted to its pane, gently, so that one far-flung node does not shake the picture.
pub(crate) fn fit(time: Res<Time<Real>>, mut panes: Query<(&mut Simulation, &Tween)>) {
    for (mut simulation, tween) in &mut panes {
        let Some(area) = tween.transition.target.frame.motion.fitted_to.filter(|_| simulation.is_shown_by(tween))
        else {
            continue;
        };
        let exact = ScaleShift::fitting(&simulation.positions, area);
        let fit = match simulation.fit {
            Some(fit) if simulation.held => fit,
            Some(fit) if simulation.has_moved_since(tween) => {
                fit.mix(exact, 1.0 - (-time.delta_secs() / FIT_SECONDS).exp())
            }
            _ => exact,
        };
        if simulation.fit != Some(fit) {
            simulation.fit = Some(fit);
        }
    }
}
