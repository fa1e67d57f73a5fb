//! A pane as the pointer meets it.

use std::sync::Arc;

use bevy_egui::egui;
use glam::Vec2;

use crate::motion::PanePicture;
use crate::scene::Edit;
use crate::ui::workbench::Workbench;
use crate::view::{Camera, Frame, Gesture, Handle, Value};

/// How far from a mark, in points, the pointer still hits it.
const REACH: f32 = 5.0;
const CELL_REACH: f32 = 1.5;

pub(super) struct Target {
    pub index: usize,
    pub picture: PanePicture,
    /// The frame that the pane shows or is on its way to.
    pub frame: Arc<Frame>,
    /// Where the pane lies in the window.
    pub rect: egui::Rect,
}

impl Target {
    /// Every pane that shows something, on a canvas whose corner is at `corner`.
    pub fn all(bench: &Workbench, corner: egui::Pos2) -> Vec<Self> {
        let panes = bench.panes.iter().filter(|(pane, ..)| pane.index < bench.document.scene().panes.len());
        let targets = panes.filter_map(|(pane, tween, shown)| {
            let [min, max] = [pane.area.min, pane.area.max].map(|point| corner + egui::vec2(point.x, point.y));
            let (picture, frame) = (shown?.0.clone(), tween?.transition.target.clone());
            Some(Self { index: pane.index, picture, frame, rect: egui::Rect::from_min_max(min, max) })
        });
        targets.collect()
    }

    pub fn on_pane(&self, pointer: egui::Pos2) -> Vec2 {
        Vec2::new(pointer.x - self.rect.min.x, pointer.y - self.rect.min.y)
    }

    pub fn in_frame(&self, pointer: egui::Pos2) -> Vec2 {
        self.picture.projection().invert(self.on_pane(pointer))
    }

    pub fn in_window(&self, point: Vec2) -> egui::Pos2 {
        self.rect.min + egui::Vec2::from(self.picture.projection().apply(point).to_array())
    }

    pub fn camera(&self, bench: &Workbench) -> Camera {
        bench.document.scene().panes[self.index].camera
    }

    pub fn node_at(&self, pointer: egui::Pos2) -> Option<usize> {
        let zoom = self.picture.camera.zoom;
        self.frame.node_at(self.in_frame(pointer), REACH / zoom, zoom, &|node| self.picture.anchor(node))
    }

    /// The edge whose cell is under the pointer. A node within reach goes before a cell that is only near.
    pub fn cell_at(&self, pointer: egui::Pos2) -> Option<usize> {
        let (point, zoom) = (self.in_frame(pointer), self.picture.camera.zoom);
        let near =
            self.picture.morph.is_still().then(|| self.frame.cell_at(point, CELL_REACH / zoom, zoom)).flatten()?;
        if self.node_at(pointer).is_some() { self.frame.cell_at(point, 0.0, zoom) } else { Some(near) }
    }

    pub fn handle_at(&self, pointer: egui::Pos2) -> Option<&Handle> {
        let point = |handle: &Handle| if handle.fixed { self.on_pane(pointer) } else { self.in_frame(pointer) };
        self.frame.handles.iter().rev().find(|handle| handle.area.contains(point(handle)))
    }

    /// The index of the axis under the pointer.
    pub fn track_at(&self, pointer: egui::Pos2) -> Option<usize> {
        let reach = crate::view::brush::HALF_WIDTH / self.picture.camera.zoom;
        self.frame.tracks.iter().position(|track| track.distance(self.in_frame(pointer)) <= reach)
    }

    /// The edits with which the view answers a gesture.
    pub fn reaction(&self, gesture: Gesture, bench: &Workbench) -> Vec<Edit> {
        let stage = bench.document.stage();
        let view = stage.view(self.index).and_then(|view| Ok((view, stage.settings(self.index)?)));
        view.map_or(Vec::new(), |(view, settings)| edits(view.react(gesture, &self.frame, &settings)))
    }
}

/// The edits that make a view's changes to its settings.
pub(crate) fn edits(changes: Vec<(String, Value)>) -> Vec<Edit> {
    changes.into_iter().map(|(name, value)| Edit::Set(name, value)).collect()
}
