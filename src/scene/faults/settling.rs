//! Settles as much of a scene as applies, for a story that must play whatever has become of its data.

use std::sync::Arc;

use glam::Vec2;

use super::{Fault, Part, is_of_the_scene};
use crate::graph::Graph;
use crate::scene::{FilterMask, LoadedScene, Pane, Scene, SettledScene, Solvers};
use crate::{Error, Progress, Result};

/// The canvas on which each pane is drawn once, so that a fault shows before the story plays.
const TRIAL_CANVAS: Vec2 = Vec2::new(1280.0, 620.0);

/// A scene at rest, of which every pane can be drawn.
#[derive(Clone)]
pub(crate) struct UsableScene {
    /// The scene with its faulty parts.
    pub written: Arc<Scene>,
    /// The scene without them.
    pub settled: SettledScene,
    pub faults: Vec<Fault>,
    /// For each pane, the graph that its view draws, which may have nodes of its own.
    pub drawn: Vec<Arc<Graph>>,
}

impl UsableScene {
    /// Like [`SettledScene::settle`], leaving out what does not apply.
    pub fn settle(
        loaded: LoadedScene,
        before: Option<&SettledScene>,
        solvers: Solvers,
        progress: &Progress,
    ) -> Result<Self> {
        let written = loaded.scene.clone();
        let mut trial = Trial { loaded: loaded.caught_up(progress)?, faults: Vec::new() };
        let panes = 0..written.panes.len();
        panes.clone().try_for_each(|pane| trial.check_graph_and_filters(pane))?;
        loop {
            let settle = |trial: &Trial| SettledScene::settle(trial.loaded.clone(), before, solvers, progress);
            let mut settled = match settle(&trial) {
                Err(error) if is_of_the_scene(&error) => {
                    panes.clone().try_for_each(|pane| trial.run(pane, |loaded| loaded.forces(pane)).map(drop))?;
                    settle(&trial)?
                }
                settled => settled?,
            };
            let areas = written.pane_areas(TRIAL_CANVAS);
            let draw = |pane: usize| {
                trial.run(pane, |loaded| Ok(loaded.frame(pane, areas[pane].size(), settled.positions(pane))?.graph))
            };
            // A pane that has given way to a plain one needs a layout first.
            if let Some(drawn) = panes.clone().map(draw).collect::<Result<_>>()? {
                settled.loaded = trial.loaded;
                return Ok(Self { written, settled, faults: trial.faults, drawn });
            }
        }
    }

    /// The scene as it was written, with the layouts that are in view.
    pub fn as_shown(&self) -> Scene {
        let mut scene = Scene::clone(&self.written);
        for (pane, shown) in scene.panes.iter_mut().zip(self.settled.as_shown().panes) {
            (pane.positions, pane.resume_layout) = (shown.positions, shown.resume_layout);
        }
        scene
    }
}

/// A scene from which the faults found so far have been taken.
struct Trial {
    loaded: LoadedScene,
    faults: Vec<Fault>,
}

impl Trial {
    fn change(&mut self, change: impl FnOnce(&mut Scene)) {
        change(Arc::make_mut(&mut self.loaded.scene));
    }

    fn check_graph_and_filters(&mut self, pane: usize) -> Result<()> {
        if let Err(error) = self.loaded.loaded_graph(pane) {
            Fault { part: Part::Pane, error }.add_to(&mut self.faults);
            self.change(|scene| scene.panes[pane].graph = 0);
        }
        let LoadedScene { scene, data, .. } = &self.loaded;
        let (mask, faults) =
            FilterMask::tolerating(data, self.loaded.loaded_graph(pane)?, &scene.filters, &[], scene.when)?;
        if !faults.is_empty() {
            self.change(|scene| scene.filters = mask.filters);
            faults.into_iter().for_each(|fault| fault.add_to(&mut self.faults));
        }
        Ok(())
    }

    /// Does a pane's work. Where no setting is to blame for its failure, a plain pane takes its place, and there is no result.
    fn run<T>(&mut self, pane: usize, work: impl Fn(&LoadedScene) -> Result<T>) -> Result<Option<T>> {
        match self.loaded.tolerating(pane, None, work) {
            Ok(tolerated) => {
                tolerated.faults.into_iter().for_each(|fault| fault.add_to(&mut self.faults));
                self.loaded = tolerated.loaded;
                Ok(Some(tolerated.result))
            }
            Err(error) => self.replace_pane(pane, error).map(|()| None),
        }
    }

    fn replace_pane(&mut self, pane: usize, error: Error) -> Result<()> {
        let own = &self.loaded.scene.panes[pane];
        let plain = Pane { key: own.key, graph: own.graph, positions: own.positions.clone(), ..Pane::default() };
        if !is_of_the_scene(&error) || *own == plain {
            return Err(error);
        }
        Fault { part: Part::Pane, error }.add_to(&mut self.faults);
        self.change(|scene| scene.panes[pane] = plain);
        Ok(())
    }
}
