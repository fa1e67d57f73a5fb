//! A pane as the pointer meets it.

use std::sync::Arc;

use bevy_egui::egui;
use glam::Vec2;

use crate::graph::Graph;
use crate::motion::PanePicture;
use crate::scene::Edit;
use crate::ui::workbench::Workbench;
use crate::view::{Camera, Frame, Gesture, Handle, Value};

/// How far from a mark, in points, the pointer still hits it.
const REACH: f32 = 5.0;
const EDGE_REACH: f32 = 2.5;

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
            let (picture, frame) = (shown?.0.clone(), tween?.transition.target.frame.clone());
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

    /// The edge under the pointer. A node within reach goes before it, unless the pointer is inside the edge's cell.
    pub fn edge_at(&self, pointer: egui::Pos2) -> Option<usize> {
        let (point, zoom) = (self.in_frame(pointer), self.picture.camera.zoom);
        let search = || self.frame.edge_at(point, EDGE_REACH / zoom, zoom, &|node| self.picture.anchor(node));
        let (mark, distance) = self.picture.morph.is_still().then(search).flatten()?;
        (mark.is_area() && distance <= 0.0 || self.node_at(pointer).is_none()).then_some(mark.row())
    }

    /// The graph that has one of the frame's edges, and its row there: the data's, unless only the view has it.
    pub fn source_of_edge(&self, edge: usize, bench: &Workbench) -> (Arc<Graph>, usize) {
        let own = &self.frame.graph;
        let data = bench.document.data().graphs.get(bench.document.scene().panes[self.index].graph);
        let found = data
            .filter(|data| !data.has_rows_of(own))
            .and_then(|data| Some((data, data.edge_like(&own.edge_id(edge))?)));
        found.map_or_else(|| (own.clone(), edge), |(data, row)| (data.clone(), row))
    }

    pub fn handle_at(&self, pointer: egui::Pos2) -> Option<&Handle> {
        let point = |handle: &Handle| if handle.fixed { self.on_pane(pointer) } else { self.in_frame(pointer) };
        self.frame.controls.handles.iter().rev().find(|handle| handle.area.contains(point(handle)))
    }

    /// The index of the axis under the pointer.
    pub fn track_at(&self, pointer: egui::Pos2) -> Option<usize> {
        let reach = crate::view::guides::brush::HALF_WIDTH / self.picture.camera.zoom;
        self.frame.controls.tracks.iter().position(|track| track.distance(self.in_frame(pointer)) <= reach)
    }

    /// The edits with which the view answers a gesture.
    pub fn reaction(&self, gesture: Gesture, bench: &Workbench) -> Vec<Edit> {
        let loaded = bench.document.loaded_scene();
        let view = loaded.view(self.index).and_then(|view| Ok((view, loaded.settings(self.index)?)));
        view.map_or(Vec::new(), |(view, settings)| edits(view.react(gesture, &self.frame, &settings)))
    }
}

/// The edits that make a view's changes to its settings.
pub(crate) fn edits(changes: Vec<(String, Value)>) -> Vec<Edit> {
    changes.into_iter().map(|(name, value)| Edit::Set(name, value)).collect()
}
