//! A pane's layout so far, and what a continuation makes of it.

use std::sync::Arc;

use glam::Vec2;

use super::{Continuation, LayoutInputs};
use crate::force::Start;
use crate::scene::{Pane, Positions};

/// What moves a layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LayoutState {
    AtRest,
    /// A solver of its own.
    Running,
    /// Another pane's solver.
    Copying,
}

/// A pane's layout. It outlives a switch to another view, so coming back finds it unchanged. Cheap to copy.
#[derive(Clone)]
pub(crate) struct Layout {
    /// What it last followed.
    pub inputs: LayoutInputs,
    /// By row, in the layout's own units. Until a solver has stepped, they are empty, or NaN for new nodes.
    pub positions: Arc<Vec<Vec2>>,
    pub state: LayoutState,
    /// Whether the pane's view uses it, or only keeps it for later.
    pub is_in_view: bool,
    /// The rows, ascending, that keep their places while new nodes find theirs.
    pub(super) held: Arc<Vec<(usize, Vec2)>>,
}

impl Layout {
    /// The layout after the continuation that was decided from the same arguments.
    pub fn continued(
        so_far: Option<&Self>,
        inputs: LayoutInputs,
        earlier_panes: &[Option<Self>],
        continuation: Continuation,
    ) -> Self {
        let (positions, state, held) = match so_far {
            Some(old) => (old.positions.clone(), old.state, old.held.clone()),
            None => (Arc::default(), LayoutState::AtRest, Arc::default()),
        };
        let mut layout = Self { inputs, positions, state, is_in_view: true, held };
        match continuation {
            Continuation::Stay => {}
            Continuation::Move(moves) => layout.move_rows(&moves),
            Continuation::Take(positions) => layout.rest_at(Arc::new(positions)),
            Continuation::Copy(pane) => earlier_panes[pane].iter().for_each(|other| layout.copy(other)),
            Continuation::Steer { has_new_model } => {
                layout.held = if has_new_model { Arc::default() } else { layout.held };
                layout.move_rows(&layout.inputs.pinned_rows());
            }
            Continuation::Resume { from, held } => layout.run_from(from, held),
            Continuation::Afresh => layout.run_from(Vec::new(), Vec::new()),
        }
        layout
    }

    /// The layout as a new pane gets it, without the solver.
    pub fn inherited(&self) -> Self {
        let mut copy = self.clone();
        copy.copy(self);
        copy
    }

    pub fn out_of_view(self) -> Self {
        Self { is_in_view: false, ..self }
    }

    pub fn copy(&mut self, other: &Self) {
        self.rest_at(other.positions.clone());
        self.state = if other.state == LayoutState::AtRest { LayoutState::AtRest } else { LayoutState::Copying };
    }

    pub fn rest_at(&mut self, positions: Arc<Vec<Vec2>>) {
        (self.positions, self.state, self.held) = (positions, LayoutState::AtRest, Arc::default());
    }

    fn run_from(&mut self, positions: Vec<Vec2>, held: Vec<(usize, Vec2)>) {
        (self.positions, self.state, self.held) = (Arc::new(positions), LayoutState::Running, Arc::new(held));
    }

    fn move_rows(&mut self, moves: &[(usize, Vec2)]) {
        for &(row, to) in moves {
            if self.positions.get(row).is_some_and(|at| *at != to) {
                Arc::make_mut(&mut self.positions)[row] = to;
            }
            if let Ok(index) = self.held.binary_search_by_key(&row, |held| held.0) {
                Arc::make_mut(&mut self.held)[index].1 = to;
            }
        }
    }

    /// Whether every node has a position.
    pub fn is_placed(&self) -> bool {
        self.positions.len() == self.inputs.forces.graph.node_count() && self.positions.iter().all(|at| at.is_finite())
    }

    /// All rows that a solver must not move.
    pub fn fixed_rows(&self) -> Vec<(usize, Vec2)> {
        [self.held.to_vec(), self.inputs.pinned_rows()].concat()
    }

    /// Where a solver begins.
    pub fn start(&self) -> Start {
        let positions = Some(self.positions.to_vec()).filter(|positions| !positions.is_empty());
        let keeps_detail = self.inputs.is_stream || !self.held.is_empty();
        Start { seed: self.inputs.seed, positions, settled: false, keeps_detail, pins: self.fixed_rows() }
    }

    /// Writes the positions into its pane of a scene with this seed, unless that scene has outdated them.
    pub fn write_into(&self, pane: &mut Pane, seed: u64) {
        let is_replaced = !pane.positions.0.is_empty() && !Arc::ptr_eq(&pane.positions.0, &self.inputs.placed.0);
        if seed == self.inputs.seed && !is_replaced && self.is_placed() {
            pane.positions = Positions::of(&self.inputs.forces.graph, &self.positions);
            if !pane.resume_layout.is_later_than(self.inputs.resume) {
                pane.resume_layout.close();
            }
        }
    }
}
