//! All that a scene says about one pane's layout.

use std::sync::Arc;

use glam::Vec2;

use super::PaneForces;
use crate::force::plan::FARTHEST;
use crate::scene::document::identity::{PaneKey, ResumeRequest, SplitFrom};
use crate::scene::{LoadedScene, Positions, Scene};

/// A pane's forces, with the rest that its layout depends on. Cheap to copy.
#[derive(Clone)]
pub(crate) struct LayoutInputs {
    pub forces: Arc<PaneForces>,
    pub pins: Positions,
    pub(super) seed: u64,
    /// The positions written in the scene.
    pub(super) placed: Positions,
    pub(super) resume: ResumeRequest,
    pub(super) is_stream: bool,
    pub(super) key: PaneKey,
    pub(super) split_from: SplitFrom,
}

impl LayoutInputs {
    pub fn new(scene: &Scene, pane: usize, forces: Arc<PaneForces>) -> Self {
        let pane = &scene.panes[pane];
        Self {
            forces,
            pins: pane.pins.clone(),
            seed: scene.seed,
            placed: pane.positions.clone(),
            resume: pane.resume_layout,
            is_stream: scene.data.get(pane.graph).is_some_and(|source| source.stream.is_some()),
            key: pane.key,
            split_from: pane.split_from.clone(),
        }
    }

    /// Whether the user has asked for the forces to resume since `old`.
    pub fn asks_to_resume(&self, old: Option<&Self>) -> bool {
        self.resume.is_open() && self.resume.is_later_than(old.map(|old| old.resume).unwrap_or_default())
    }

    /// Whether the scene has been given positions since `old`. Giving the same ones again counts.
    pub(super) fn is_placed_anew(&self, old: Option<&Self>) -> bool {
        !self.placed.0.is_empty() && old.is_none_or(|old| !Arc::ptr_eq(&old.placed.0, &self.placed.0))
    }

    /// The pinned rows, each where a solver would hold it.
    pub fn pinned_rows(&self) -> Vec<(usize, Vec2)> {
        let within_limits = |(row, at): (usize, Vec2)| (row, at.clamp(Vec2::splat(-FARTHEST), Vec2::splat(FARTHEST)));
        self.pins.rows(&self.forces.graph).into_iter().map(within_limits).collect()
    }
}

impl LoadedScene {
    /// The scene, asking to resume each saved layout whose forces differ from those that it had in `saved`.
    pub(crate) fn resumed_where_edited(&self, saved: &Scene) -> Scene {
        let (mut scene, saved) = (Scene::clone(&self.scene), self.with_scene(saved.clone()));
        for (index, (pane, old)) in scene.panes.iter_mut().zip(&saved.scene.panes).enumerate() {
            let has_other_settings = pane.written_settings() != old.written_settings();
            // Faulty forces are reported when the layout needs them.
            if has_other_settings
                && !pane.positions.0.is_empty()
                && let (Ok(Some(old)), Ok(Some(new))) = (saved.forces(index), self.forces(index))
                && !old.has_model_of(&new)
            {
                pane.resume_layout = ResumeRequest::new();
            }
        }
        scene
    }
}
