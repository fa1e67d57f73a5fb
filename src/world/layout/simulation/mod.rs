//! A pane's force layout while the window is open. It carries out each continuation, over many frames.

mod fit;
mod steps;

use std::sync::Arc;

use bevy::prelude::{Component, DetectChangesMut, Mut};
use glam::Vec2;

use crate::force::Model;
use crate::force::transfer::CompiledTransfer;
use crate::graph::Graph;
use crate::scene::layout::{Continuation, Layout, LayoutInputs, LayoutState};
use crate::view::{ChosenLaw, ScaleShift};

/// What a solver has yet to be told.
#[derive(Clone, Copy, Default)]
struct PendingUpdates {
    /// To begin again, on whichever back end is in charge. That covers the model and the pins.
    start: bool,
    model: bool,
    pins: bool,
    /// Whether the user is waiting to see the effect.
    is_edit: bool,
}

/// A pane's force layout. It outlives a switch to another view, so coming back finds it unchanged.
#[derive(Component)]
pub(crate) struct Simulation {
    /// While set, the layout takes only the steps asked for by [`step_once`](Self::step_once).
    pub paused: bool,
    /// Set while the user drags a node: the picture then keeps its scale, so the node stays under the pointer.
    pub is_dragging: bool,
    pub graph: Arc<Graph>,
    pub model: Arc<Model>,
    /// The transfer function in the model.
    pub transfer: Option<Arc<CompiledTransfer>>,
    /// Whether the GPU's system steps it instead of the CPU's.
    pub on_gpu: bool,
    layout: Layout,
    /// The layout's positions when it last had one for every node.
    positions: Arc<Vec<Vec2>>,
    settled: f32,
    pending: PendingUpdates,
    step_asked: bool,
    copied_pane: Option<usize>,
    fit: Option<ScaleShift>,
    /// Whether the positions were given, not reached, so that the picture must morph to them.
    needs_morph: bool,
}

impl Simulation {
    /// A layout that no solver has been told of.
    pub(super) fn new(layout: Layout) -> Self {
        let forces = &layout.inputs.forces;
        Self {
            paused: false,
            is_dragging: false,
            graph: forces.graph.clone(),
            model: forces.model.clone(),
            transfer: forces.transfer.clone(),
            on_gpu: false,
            positions: if layout.is_placed() { layout.positions.clone() } else { Arc::default() },
            settled: f32::from(layout.state == LayoutState::AtRest),
            pending: PendingUpdates { start: layout.state == LayoutState::Running, ..PendingUpdates::default() },
            step_asked: false,
            copied_pane: None,
            fit: None,
            needs_morph: false,
            layout,
        }
    }

    /// A pane's first layout.
    pub(super) fn first(inputs: &LayoutInputs, earlier_panes: &[Option<Layout>]) -> Self {
        let continuation = Continuation::decide(None, inputs, earlier_panes);
        let copied_pane = continuation.copied_pane();
        Self { copied_pane, ..Self::new(Layout::continued(None, inputs.clone(), earlier_panes, continuation)) }
    }

    /// Continues the layout. It counts as changed only if something happens, since that redraws the canvas.
    pub(super) fn follow(this: &mut Mut<Self>, inputs: &LayoutInputs, earlier_panes: &[Option<Layout>]) {
        let continuation = Continuation::decide(Some(&this.layout), inputs, earlier_panes);
        let is_idle = this.is_in_view()
            && Arc::ptr_eq(&this.layout.inputs.forces, &inputs.forces)
            && this.copied_pane == continuation.copied_pane()
            && matches!(continuation, Continuation::Stay | Continuation::Copy(_));
        let this = if is_idle { this.bypass_change_detection() } else { &mut **this };
        this.carry_out(continuation, inputs, earlier_panes);
    }

    fn carry_out(&mut self, continuation: Continuation, inputs: &LayoutInputs, earlier_panes: &[Option<Layout>]) {
        let forces = &inputs.forces;
        let has_other_rows = !forces.has_topology_of(&self.layout.inputs.forces);
        match &continuation {
            Continuation::Stay => {}
            Continuation::Move(_) => self.needs_morph = false,
            Continuation::Take(_) => {
                (self.pending, self.settled, self.needs_morph) = (PendingUpdates::default(), 1.0, true)
            }
            Continuation::Copy(pane) if self.copied_pane == Some(*pane) => {}
            Continuation::Copy(_) => (self.pending, self.needs_morph) = (PendingUpdates::default(), true),
            Continuation::Steer { has_new_model } => {
                let model = self.pending.model || *has_new_model;
                self.pending = PendingUpdates { model, pins: true, is_edit: true, ..self.pending };
                self.settled = if *has_new_model { 0.0 } else { self.settled };
            }
            Continuation::Resume { .. } => {
                // A new solver, as the commands start one, gives the same positions as they do.
                self.pending = PendingUpdates { start: true, is_edit: !has_other_rows, ..PendingUpdates::default() };
                (self.settled, self.needs_morph) = (0.0, false);
            }
            Continuation::Afresh => {
                (self.pending, self.settled) = (PendingUpdates { start: true, ..PendingUpdates::default() }, 0.0)
            }
        }
        self.paused &= !inputs.asks_to_resume(Some(&self.layout.inputs));
        self.copied_pane = continuation.copied_pane();
        if has_other_rows {
            (self.positions, self.fit) = (Arc::default(), self.fit.filter(|_| self.is_dragging));
        }
        (self.graph, self.model, self.transfer) = (forces.graph.clone(), forces.model.clone(), forces.transfer.clone());
        let stays_placed = matches!(continuation, Continuation::Move(_)) && !self.positions.is_empty();
        let layout = Layout::continued(Some(&self.layout), inputs.clone(), earlier_panes, continuation);
        let has_moved = has_other_rows || !Arc::ptr_eq(&layout.positions, &self.layout.positions);
        // A copy is brought up to date once the solvers have stepped.
        if has_moved && self.copied_pane.is_none() && (stays_placed || layout.is_placed()) {
            self.positions = layout.positions.clone();
        }
        self.settled = if layout.state == LayoutState::AtRest { 1.0 } else { self.settled };
        self.layout = layout;
    }

    pub(super) fn leave_view(&mut self) {
        (self.layout.is_in_view, self.copied_pane) = (false, None);
    }

    /// The index of the pane whose positions it has, if any.
    pub(crate) fn copied_pane(&self) -> Option<usize> {
        self.copied_pane
    }

    pub(super) fn has_positions_of(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.positions, &other.positions) && self.settled == other.settled
    }

    pub(super) fn copy(&mut self, other: &Self) {
        self.layout.copy(&other.layout);
        let is_first_copy =
            self.needs_morph && other.layout.state == LayoutState::AtRest && !self.is_dragging && !other.is_dragging;
        (self.positions, self.settled) = (other.positions.clone(), other.settled);
        self.needs_morph = other.needs_morph || is_first_copy;
    }

    pub(crate) fn layout(&self) -> &Layout {
        &self.layout
    }

    /// The nodes' positions, in the layout's own units; empty until every node has one.
    pub fn positions(&self) -> &Arc<Vec<Vec2>> {
        &self.positions
    }

    /// How far the layout has settled, from 0 to 1.
    pub fn settled(&self) -> f32 {
        self.settled
    }

    /// What `law=auto` chose, if the law is left to it.
    pub(crate) fn chosen_law(&self) -> Option<ChosenLaw> {
        self.layout.inputs.forces.chosen_law
    }

    /// Whether it is computed on the GPU.
    pub fn is_on_gpu(&self) -> bool {
        self.on_gpu
    }

    /// Whether the pane's view is showing this layout.
    pub fn is_in_view(&self) -> bool {
        self.layout.is_in_view
    }

    /// The map from the layout's units to the pane's frame.
    pub fn fit(&self) -> Option<ScaleShift> {
        self.fit.filter(|_| self.is_in_view())
    }

    /// Takes one step even while paused.
    pub fn step_once(&mut self) {
        self.step_asked = true;
    }

    /// Whether its own solver has steps to take.
    pub fn is_running(&self) -> bool {
        // A new layout takes one step even while paused, so that there is something to see.
        let is_new = self.pending.start && (!self.pending.is_edit || self.positions.is_empty());
        let may_step = !self.paused || self.step_asked || is_new;
        self.is_in_view() && self.layout.state == LayoutState::Running && may_step
    }

    /// Whether the solver has yet to hear of an edit.
    pub(crate) fn is_edited(&self) -> bool {
        self.pending.is_edit
    }

    /// Whether the next steps need a plan, which takes too long for the window's thread.
    pub fn needs_plan(&self) -> bool {
        self.pending.start || self.pending.model
    }

    pub(crate) fn is_at_rest(&self) -> bool {
        !self.is_running() && self.layout.state != LayoutState::Copying && !self.is_dragging
    }

    /// Stops after a solver's failure, keeping the last positions. The next change of the forces starts a new solver.
    pub fn give_up(&mut self) {
        self.return_to(self.positions.clone());
    }

    /// Rests at positions that it had before.
    pub(super) fn return_to(&mut self, positions: Arc<Vec<Vec2>>) {
        self.layout.rest_at(positions.clone());
        (self.positions, self.settled, self.needs_morph, self.pending) =
            (positions, 1.0, true, PendingUpdates::default());
    }

    /// Moves the layout to the other back end, where it continues. One that the last could not begin is tried again.
    pub fn hand_over(&mut self, on_gpu: bool) {
        self.on_gpu = on_gpu;
        if self.layout.state == LayoutState::AtRest && self.copied_pane.is_none() && !self.layout.is_placed() {
            (self.layout.state, self.settled) = (LayoutState::Running, 0.0);
        }
        self.pending.start = self.layout.state == LayoutState::Running;
    }
}
