//! A scene whose layouts have come to rest, for pictures without a window.

use std::sync::Arc;

use glam::Vec2;

use crate::force::{Model, Solver, Start};
use crate::scene::{LoadedScene, Positions, Scene};
use crate::{Progress, Result};

/// Starts a layout on some back end.
pub(crate) type Solvers<'a> = &'a dyn Fn(Arc<Model>, Start) -> Result<Box<dyn Solver>>;

/// A scene whose layouts have settled.
#[derive(Clone)]
pub(crate) struct SettledScene {
    /// The scene and its data.
    pub loaded: LoadedScene,
    /// For each pane, its layout if it has or had one.
    layouts: Vec<Option<Layout>>,
}

#[derive(Clone)]
struct Layout {
    graph: Arc<crate::graph::Graph>,
    model: Arc<Model>,
    seed: u64,
    pins: Vec<(usize, Vec2)>,
    positions: Arc<Vec<Vec2>>,
    /// Whether the pane's view uses it, or only keeps it for later.
    is_shown: bool,
}

impl SettledScene {
    /// Runs every pane's layout until it settles.
    ///
    /// One that the scene `before` had continues from there, unless this scene places it anew.
    pub fn settle(loaded: LoadedScene, before: Option<&Self>, solvers: Solvers, progress: &Progress) -> Result<Self> {
        let loaded = loaded.caught_up(progress)?;
        let settle_pane = |pane: usize, done: &[Option<Layout>]| -> Result<Option<Layout>> {
            let Some((model, start)) = Self::start(&loaded, before, pane)? else {
                let earlier = before.and_then(|before| before.layout(&loaded.scene, pane));
                return Ok(earlier.map(|earlier| Layout { is_shown: false, ..earlier.clone() }));
            };
            let (graph, seed, pins) = (loaded.graph(pane)?.clone(), start.seed, start.pins.clone());
            let mut sharers = loaded.layout_sharers(pane).into_iter().filter_map(|other| done[other].as_ref());
            if let Some(shared) = sharers.find(|layout| layout.model == model) {
                return Ok(Some(Layout { graph, ..shared.clone() }));
            }
            let positions = match start {
                Start { settled: true, positions: Some(positions), .. } => positions,
                start => run(&mut *solvers(model.clone(), start)?, progress)?,
            };
            Ok(Some(Layout { graph, model, seed, pins, positions: Arc::new(positions), is_shown: true }))
        };
        let mut layouts = Vec::new();
        for pane in 0..loaded.scene.panes.len() {
            layouts.push(settle_pane(pane, &layouts)?);
        }
        Ok(Self { loaded, layouts })
    }

    /// A pane's forces and how its layout begins, if it has any.
    pub(crate) fn start(
        loaded: &LoadedScene,
        before: Option<&Self>,
        pane: usize,
    ) -> Result<Option<(Arc<Model>, Start)>> {
        let Some(forces) = loaded.forces(pane)? else { return Ok(None) };
        let (graph, mut start) = (loaded.graph(pane)?, loaded.start(pane, &forces)?);
        let placed = &loaded.scene.panes[pane].positions;
        let continues = |before: &&Self| {
            placed.0.is_empty() || before.loaded.scene.panes.get(pane).is_some_and(|old| old.positions == *placed)
        };
        if let Some(earlier) = before.filter(continues).and_then(|before| before.layout(&loaded.scene, pane)) {
            let same_graph = Arc::ptr_eq(&earlier.graph, graph);
            start.settled = same_graph && earlier.model == forces.model && earlier.pins == start.pins;
            start.positions = match same_graph {
                true => Some(earlier.positions.to_vec()),
                false => Positions::of(&earlier.graph, &earlier.positions).spread(graph),
            };
        }
        Ok(Some((forces.model, start)))
    }

    /// The layout that a pane of a `later` scene has here. A new pane takes the first one's, as splitting copies it.
    fn layout(&self, later: &Scene, pane: usize) -> Option<&Layout> {
        let own = self.loaded.scene.panes_in_order_of(later).get(pane).copied().unwrap_or(0);
        self.layouts.get(own)?.as_ref().filter(|layout| layout.seed == later.seed)
    }

    /// A pane's simulated positions; empty if it has none.
    pub fn positions(&self, pane: usize) -> &[Vec2] {
        self.layouts[pane].as_ref().map_or(&[], |layout| &layout.positions)
    }

    /// The scene with its layouts written into it, ready to save.
    pub fn to_scene(&self) -> Scene {
        let mut scene = Scene::clone(&self.loaded.scene);
        for (pane, layout) in scene.panes.iter_mut().zip(&self.layouts) {
            if let Some(layout) = layout {
                pane.positions = Positions::of(&layout.graph, &layout.positions);
            }
        }
        scene
    }

    /// The scene with only the layouts that are in view written into it.
    pub(crate) fn as_shown(&self) -> Scene {
        let mut scene = self.to_scene();
        for (pane, layout) in scene.panes.iter_mut().zip(&self.layouts) {
            if !layout.as_ref().is_some_and(|layout| layout.is_shown) {
                pane.positions = Positions::default();
            }
        }
        scene
    }
}

fn run(solver: &mut dyn Solver, progress: &Progress) -> Result<Vec<Vec2>> {
    progress.begin("Laying out", 100);
    let mut reported = 0;
    while solver.settled() < 1.0 {
        solver.step()?;
        let done = ((solver.settled() * 100.0) as u64).max(reported);
        progress.advance(done - std::mem::replace(&mut reported, done))?;
    }
    Ok(solver.positions()?.to_vec())
}
