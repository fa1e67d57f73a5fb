//! The panes' pictures and force layouts, by the index of the pane.

use std::sync::Arc;

use bevy::ecs::system::SystemParam;
use bevy::prelude::{Commands, DetectChanges, Query, Ref, Res};

use super::request_frame;
use crate::motion::PanePicture;
use crate::scene::Scene;
use crate::view::Frame;
use crate::world::{Document, LayoutHistory, Pane, Shown, Simulation, Tween};

/// The panes that show something.
#[derive(SystemParam)]
pub(crate) struct Panes<'w, 's> {
    panes: Query<'w, 's, (&'static Pane, &'static Tween, Ref<'static, Shown>)>,
}

#[derive(Clone, Copy)]
pub(crate) struct ShownPane<'a> {
    pub index: usize,
    /// Where it lies on the canvas.
    pub area: crate::view::Rect,
    /// The frame that it shows or is on its way to.
    pub frame: &'a Arc<Frame>,
    pub picture: &'a PanePicture,
    /// Changes whenever the picture does, as it does with the camera.
    pub version: u32,
}

impl Panes<'_, '_> {
    /// In the scene's order.
    pub fn all(&self) -> Vec<ShownPane<'_>> {
        let panes = self.panes.iter().map(|(pane, tween, shown)| ShownPane {
            index: pane.index,
            area: pane.area,
            frame: &tween.transition.target.frame,
            version: shown.last_changed().get(),
            picture: &shown.into_inner().0,
        });
        let mut panes: Vec<_> = panes.collect();
        panes.sort_by_key(|pane| pane.index);
        panes
    }

    pub fn get(&self, index: usize) -> Option<ShownPane<'_>> {
        self.all().into_iter().find(|pane| pane.index == index)
    }
}

fn in_view<'a>(mut all: impl Iterator<Item = (&'a Pane, &'a Simulation)>, index: usize) -> Option<&'a Simulation> {
    all.find(|(pane, layout)| pane.index == index && layout.is_in_view()).map(|(_, layout)| layout)
}

/// Reads the panes' force layouts.
#[derive(SystemParam)]
pub(crate) struct Layouts<'w, 's> {
    layouts: Query<'w, 's, (&'static Pane, &'static Simulation)>,
    history: Res<'w, LayoutHistory>,
}

impl Layouts<'_, '_> {
    /// The layout that a pane is showing, if its view has one.
    pub fn of(&self, pane: usize) -> Option<&Simulation> {
        in_view(self.layouts.iter(), pane)
    }

    /// The document's scene with the layouts as they stand.
    pub fn snapshot(&self, document: &Document) -> Scene {
        document.snapshot(self.layouts)
    }

    /// The scene before the last change, with the layouts that it had where those are remembered.
    pub fn snapshot_before(&self, document: &Document) -> Option<Scene> {
        let (mut scene, step) = (document.previous()?.unplaced(), document.previous_step()?);
        for (pane, layout) in &self.layouts {
            let key = document.scene().panes.get(pane.index).map(|pane| pane.key.0);
            if let Some(before) = scene.panes.iter_mut().find(|before| Some(before.key.0) == key)
                && let Some(positions) = self.history.positions_in(step, before.key, &layout.graph)
            {
                before.place(positions);
            }
        }
        Some(scene)
    }
}

/// Pauses, steps and holds the panes' force layouts, none of which is an edit.
#[derive(SystemParam)]
pub(crate) struct LayoutsMut<'w, 's> {
    layouts: Query<'w, 's, (&'static Pane, &'static mut Simulation)>,
    commands: Commands<'w, 's>,
}

impl LayoutsMut<'_, '_> {
    /// The layout that a pane is showing, if its view has one.
    pub fn of(&self, pane: usize) -> Option<&Simulation> {
        in_view(self.layouts.iter(), pane)
    }

    /// Changes a pane's layout, if it has one.
    pub fn change(&mut self, index: usize, change: impl FnOnce(&mut Simulation)) {
        if let Some((_, mut layout)) = self.layouts.iter_mut().find(|(pane, _)| pane.index == index) {
            change(&mut layout);
            request_frame(&mut self.commands);
        }
    }
}
