//! A scene whose layouts have come to rest, for pictures without a window.

use std::sync::Arc;

use glam::Vec2;

use crate::force::{Model, Solver, Start};
use crate::scene::layout::{Continuation, Layout, LayoutInputs, LayoutState};
use crate::scene::{LoadedScene, Positions, Scene};
use crate::view::ChosenLaw;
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
    chosen_laws: Vec<ChosenLaw>,
}

impl SettledScene {
    /// Continues every pane's layout from the scene `before`, if there is one, until it rests.
    pub fn settle(loaded: LoadedScene, before: Option<&Self>, solvers: Solvers, progress: &Progress) -> Result<Self> {
        let loaded = loaded.caught_up(progress)?;
        let (mut layouts, mut chosen_laws) = (Vec::new(), Vec::new());
        for pane in 0..loaded.scene.panes.len() {
            let mut layout = Self::continued(&loaded, before, pane, &layouts)?;
            if let Some(layout) = layout.as_mut().filter(|layout| layout.state == LayoutState::Running) {
                let mut solver = solvers(layout.inputs.forces.model.clone(), layout.start())?;
                layout.rest_at(Arc::new(run(&mut *solver, progress)?));
                chosen_laws.extend(layout.inputs.forces.chosen_law.filter(|chosen| !chosen_laws.contains(chosen)));
            }
            layouts.push(layout);
        }
        Ok(Self { loaded, layouts, chosen_laws })
    }

    /// A pane's layout before any solver has run.
    pub(crate) fn continued(
        loaded: &LoadedScene,
        before: Option<&Self>,
        pane: usize,
        earlier_panes: &[Option<Layout>],
    ) -> Result<Option<Layout>> {
        let so_far = before.and_then(|before| {
            let keys: Vec<_> = before.loaded.scene.panes.iter().map(|pane| pane.key).collect();
            before.layouts.get(loaded.scene.origin_of(pane, &keys))?.as_ref()
        });
        let Some(forces) = loaded.forces(pane)? else {
            return Ok(so_far.map(|layout| layout.clone().out_of_view()));
        };
        let inputs = LayoutInputs::new(&loaded.scene, pane, Arc::new(forces));
        let continuation = Continuation::decide(so_far, &inputs, earlier_panes);
        Ok(Some(Layout::continued(so_far, inputs, earlier_panes, continuation)))
    }

    /// A pane's simulated positions; empty if it has none.
    pub fn positions(&self, pane: usize) -> &[Vec2] {
        self.layouts[pane].as_ref().map_or(&[], |layout| &layout.positions)
    }

    /// What `law=auto` chose for the layouts that had to be worked out.
    pub(crate) fn chosen_laws(&self) -> &[ChosenLaw] {
        &self.chosen_laws
    }

    /// The scene with its layouts written into it, ready to save.
    pub fn to_scene(&self) -> Scene {
        let mut scene = Scene::clone(&self.loaded.scene);
        for (pane, layout) in scene.panes.iter_mut().zip(&self.layouts) {
            layout.iter().for_each(|layout| layout.write_into(pane, scene.seed));
        }
        scene
    }

    /// The scene with only the layouts that are in view written into it.
    pub(crate) fn as_shown(&self) -> Scene {
        let mut scene = self.to_scene();
        for (pane, layout) in scene.panes.iter_mut().zip(&self.layouts) {
            if !layout.as_ref().is_some_and(|layout| layout.is_in_view) {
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
