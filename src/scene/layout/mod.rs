//! A pane's force layout: its forces, and how it begins and goes on.

use super::LoadedScene;
use crate::Result;
use crate::force::Start;
use crate::view::Forces;

impl LoadedScene {
    /// The earlier panes whose layout this pane should take, if their forces are the same.
    pub(crate) fn layout_sharers(&self, pane: usize) -> Vec<usize> {
        let shares = |&pane: &usize| self.data.union(self.subject(pane)).is_some();
        let applies = pane > 0 && pane < self.scene.panes.len() && shares(&pane);
        (0..pane).filter(|other| applies && shares(other)).collect()
    }

    /// What a pane wants simulated, if anything.
    pub fn forces(&self, pane: usize) -> Result<Option<Forces>> {
        let graph = self.data.union(self.subject(pane)).unwrap_or(self.graph(pane)?);
        self.view(pane)?.forces(graph, &self.settings(pane)?, self.views.sampler.as_deref())
    }

    /// How a pane's layout begins: as saved, else as the data gives it, else afresh.
    pub fn start(&self, pane: usize, forces: &Forces) -> Result<Start> {
        let (graph, pane) = (self.graph(pane)?, &self.scene.panes[pane]);
        let positions = pane.positions.spread(graph).or_else(|| forces.given.clone());
        let settled = positions.as_ref().is_some_and(|positions| positions.iter().all(|position| position.is_finite()));
        Ok(Start { seed: self.scene.seed, positions, settled, pins: pane.pins.rows(graph) })
    }
}
