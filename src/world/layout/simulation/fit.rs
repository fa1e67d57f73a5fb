//! Where a simulation's nodes are in its pane, between two drawn frames.

use std::sync::Arc;

use super::Simulation;
use crate::motion::Placement;
use crate::view::ScaleShift;
use crate::world::Tween;

/// The seconds in which the picture closes most of the gap to a new fit.
const FIT_SECONDS: f32 = 0.12;

impl Simulation {
    /// The fit after `seconds`, if that differs. It follows gently, so that one far-flung node does not shake the picture.
    pub(in crate::world::layout) fn next_fit(&self, tween: &Tween, seconds: f32) -> Option<ScaleShift> {
        let area = tween.transition.target.frame.motion.fitted_to.filter(|_| self.is_shown_by(tween))?;
        let exact = || ScaleShift::fitting(&self.positions, area);
        let fit = match self.fit {
            Some(fit) if self.is_dragging => fit,
            Some(fit) if self.has_moved_since(tween) => fit.mix(exact(), 1.0 - (-seconds / FIT_SECONDS).exp()),
            _ => exact(),
        };
        Some(fit).filter(|fit| self.fit != Some(*fit))
    }

    pub(in crate::world::layout) fn set_fit(&mut self, fit: ScaleShift) {
        self.fit = Some(fit);
    }

    /// Where the nodes are, if the layout has moved on since the frame on show was drawn.
    pub(crate) fn placement(&self, tween: &Tween) -> Option<Placement> {
        let fit = self.fit().filter(|_| self.is_shown_by(tween) && self.has_moved_since(tween) && !self.needs_morph)?;
        Some(Placement::Live { positions: self.positions.clone(), fit })
    }

    /// Whether the frame on show is still that of an earlier layout, which given positions or a stream's have replaced.
    pub(crate) fn is_ahead_of(&self, tween: &Tween) -> bool {
        let frame = &tween.transition.target.frame;
        let is_replaced =
            self.graph.traffic().is_some() && frame.motion.fitted_to.is_some() && !self.is_shown_by(tween);
        self.is_in_view() && (is_replaced || self.needs_morph && self.has_moved_since(tween))
    }

    fn has_moved_since(&self, tween: &Tween) -> bool {
        !Arc::ptr_eq(&self.positions, &tween.drawn_from)
    }

    fn is_shown_by(&self, tween: &Tween) -> bool {
        let frame = &tween.transition.target.frame;
        frame.motion.fitted_to.is_some() && frame.graph.has_rows_of(&self.graph)
    }
}
