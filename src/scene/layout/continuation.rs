//! Decides how a layout goes on when its scene changes. docs/layout.md has these rules as a table.

use std::sync::Arc;

use glam::Vec2;

use super::{Layout, LayoutInputs, LayoutState};

/// What becomes of a layout.
pub(crate) enum Continuation {
    /// It goes on resting, or running.
    Stay,
    /// It rests, but for these rows.
    Move(Vec<(usize, Vec2)>),
    /// It rests at these positions.
    Take(Vec<Vec2>),
    /// It has the positions of the pane with this index, and needs no solver of its own.
    Copy(usize),
    /// It runs on with other pins, and perhaps other forces.
    Steer { has_new_model: bool },
    /// A solver begins at these positions, NaN for a new node, and leaves the `held` rows where they are.
    Resume { from: Vec<Vec2>, held: Vec<(usize, Vec2)> },
    /// A solver unfolds the graph from its seed.
    Afresh,
}

impl Continuation {
    /// `earlier_panes` are the layouts of the panes before this one, which have been continued already.
    pub fn decide(so_far: Option<&Layout>, new: &LayoutInputs, earlier_panes: &[Option<Layout>]) -> Self {
        let is_copied = |other: &Option<Layout>| other.as_ref().is_some_and(|other| copies(so_far, new, other));
        if let Some(pane) = earlier_panes.iter().position(is_copied) {
            return Self::Copy(pane);
        }
        let Some(layout) = so_far else { return Self::first(new) };
        let (old, is_asked) = (&layout.inputs, new.asks_to_resume(Some(&layout.inputs)));
        if new.is_placed_anew(Some(old))
            && let Some(placed) = new.placed.spread(&new.forces.graph)
        {
            Self::at(placed, new, is_asked)
        } else if old.seed != new.seed {
            Self::Afresh
        } else if switches_to_stored(layout, new) {
            Self::stored(new, is_asked)
        } else if new.forces.has_topology_of(&old.forces) {
            Self::on_same_graph(layout, new, is_asked)
        } else {
            Self::on_other_graph(layout, new, is_asked)
        }
    }

    /// The pane that it copies, if it does.
    pub fn copied_pane(&self) -> Option<usize> {
        if let Self::Copy(pane) = self { Some(*pane) } else { None }
    }

    /// With nothing to go on from: as saved, else as the data gives it, else afresh.
    fn first(new: &LayoutInputs) -> Self {
        match new.placed.spread(&new.forces.graph) {
            Some(placed) => Self::at(placed, new, new.asks_to_resume(None)),
            None => Self::stored(new, new.asks_to_resume(None)),
        }
    }

    fn stored(new: &LayoutInputs, resumes: bool) -> Self {
        new.forces.stored.as_ref().map_or(Self::Afresh, |stored| Self::at(stored.to_vec(), new, resumes))
    }

    fn on_same_graph(layout: &Layout, new: &LayoutInputs, is_asked: bool) -> Self {
        let has_new_model = !new.forces.has_model_of(&layout.inputs.forces);
        let has_new_pins = new.pins != layout.inputs.pins;
        match layout.state {
            LayoutState::Running if !is_asked && (has_new_model || has_new_pins) => Self::Steer { has_new_model },
            LayoutState::Running if !is_asked => Self::Stay,
            LayoutState::AtRest if !is_asked && !has_new_model => {
                let mut moves = if has_new_pins { new.pinned_rows() } else { Vec::new() };
                moves.retain(|(row, to)| layout.positions.get(*row).is_some_and(|at| at != to));
                if moves.is_empty() { Self::Stay } else { Self::Move(moves) }
            }
            _ => Self::at(layout.positions.to_vec(), new, true),
        }
    }

    fn on_other_graph(layout: &Layout, new: &LayoutInputs, is_asked: bool) -> Self {
        let (old, graph) = (&layout.inputs.forces, &new.forces.graph);
        let known = |node| old.graph.row(graph.id(node)).and_then(|row| layout.positions.get(row).copied());
        let kept: Vec<Vec2> = (0..graph.node_count()).map(|node| known(node).unwrap_or(Vec2::NAN)).collect();
        if !kept.iter().any(|at| at.is_finite()) {
            return Self::first(new);
        }
        let was_all_running = layout.state != LayoutState::AtRest && layout.held.is_empty();
        // A stream's picture would go stale if each node stayed where it first appeared.
        let has_new_forces = (new.is_stream || new.forces.is_edited_since(old)) && !new.forces.has_model_of(old);
        Self::at(kept, new, is_asked || was_all_running || has_new_forces)
    }

    /// At or from `positions`. Unless it `resumes`, only the nodes that have none are laid out.
    fn at(mut positions: Vec<Vec2>, new: &LayoutInputs, resumes: bool) -> Self {
        if !positions.iter().any(|at| at.is_finite()) {
            return Self::Afresh;
        }
        new.pinned_rows().into_iter().for_each(|(row, at)| positions[row] = at);
        let known = || positions.iter().copied().enumerate().filter(|(_, at)| at.is_finite());
        if !resumes && known().count() == positions.len() {
            return Self::Take(positions);
        }
        // Fewer than half of the nodes are no picture to keep, and would cramp the others.
        let holds = !resumes && !new.is_stream && 2 * known().count() >= positions.len();
        let held = if holds { known().collect() } else { Vec::new() };
        Self::Resume { from: positions, held }
    }
}

/// Whether a pane takes the `other`'s layout: they share one, or it was split off while that was running.
fn copies(so_far: Option<&Layout>, new: &LayoutInputs, other: &Layout) -> bool {
    let theirs = &other.inputs;
    let is_unchanged_half = |layout: &Layout| {
        layout.state == LayoutState::Copying
            && new.split_from.includes(theirs.key)
            && Arc::ptr_eq(&new.forces.graph, &theirs.forces.graph)
            && new.pins == theirs.pins
            && !new.is_placed_anew(Some(&layout.inputs))
    };
    other.is_in_view
        && (new.forces.is_shared && theirs.forces.is_shared || so_far.is_some_and(is_unchanged_half))
        && new.forces.has_model_of(&theirs.forces)
}

/// Whether the data's own positions have come, gone or changed in a way that the layout should follow.
fn switches_to_stored(layout: &Layout, new: &LayoutInputs) -> bool {
    let (old, new) = (&layout.inputs.forces, &new.forces);
    if Arc::ptr_eq(&old.graph, &new.graph) {
        // With the same forces, only the setting that asks for them can have done this.
        return old.stored.is_some() != new.stored.is_some() && new.has_model_of(old);
    }
    // A layout that was since made by the forces is the user's work, which changed data does not overrule.
    let shows = |stored: &Arc<Vec<Vec2>>| {
        2 * stored.iter().zip(layout.positions.iter()).filter(|(stored, at)| stored == at).count() > stored.len()
    };
    new.stored.is_some()
        && new.stored != old.stored
        && (new.is_edited_since(old) || old.stored.as_ref().is_none_or(shows))
}
