//! A pane as the pointer meets it.

use std::sync::Arc;

use bevy::prelude::Deref;
use bevy_egui::egui;
use glam::Vec2;

use crate::graph::Graph;
use crate::scene::Edit;
use crate::ui::shared::{Panes, SceneReader, ShownPane, edits_of};
use crate::view::{Camera, Gesture, Handle};

/// How far from a mark, in points, the pointer still hits it.
const REACH: f32 = 5.0;
const EDGE_REACH: f32 = 2.5;

#[derive(Deref)]
pub(super) struct PaneOnScreen<'a> {
    #[deref]
    shown: ShownPane<'a>,
    /// Where the pane lies in the window.
    pub rect: egui::Rect,
}

impl<'a> PaneOnScreen<'a> {
    /// Every pane that shows something, on a canvas whose corner is at `corner`.
    pub fn all(panes: &'a Panes, reader: &SceneReader, corner: egui::Pos2) -> Vec<Self> {
        let place = |shown: ShownPane<'a>| {
            let [min, max] = [shown.area.min, shown.area.max].map(|point| corner + egui::vec2(point.x, point.y));
            Self { shown, rect: egui::Rect::from_min_max(min, max) }
        };
        panes.all().into_iter().filter(|pane| pane.index < reader.document.scene().panes.len()).map(place).collect()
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

    pub fn camera(&self, reader: &SceneReader) -> Camera {
        reader.document.scene().panes[self.index].camera
    }

    pub fn node_at(&self, pointer: egui::Pos2) -> Option<usize> {
        let zoom = self.picture.camera.zoom;
        let anchor = |node: usize| self.picture.anchor(node);
        self.frame.node_at(self.in_frame(pointer), REACH / zoom, zoom, (!self.picture.is_at_rest()).then_some(&anchor))
    }

    /// The edge under the pointer. A node within reach goes before it, unless the pointer is inside the edge's cell.
    pub fn edge_at(&self, pointer: egui::Pos2, is_on_node: bool) -> Option<usize> {
        let (point, zoom) = (self.in_frame(pointer), self.picture.camera.zoom);
        let anchor = |node: usize| self.picture.anchor(node);
        let search =
            || self.frame.edge_at(point, EDGE_REACH / zoom, zoom, (!self.picture.is_at_rest()).then_some(&anchor));
        let (mark, distance) = self.picture.morph.is_still().then(search).flatten()?;
        (mark.is_area() && distance <= 0.0 || !is_on_node).then_some(mark.row())
    }

    /// The graph that has one of the frame's edges, and its row there: the data's, unless only the view has it.
    pub fn source_of_edge(&self, edge: usize, reader: &SceneReader) -> (Arc<Graph>, usize) {
        let own = &self.frame.graph;
        let data = reader.document.data().graphs.get(reader.document.scene().panes[self.index].graph);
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
    pub fn reaction(&self, gesture: Gesture, reader: &SceneReader) -> Vec<Edit> {
        let loaded = reader.document.loaded_scene();
        let view = loaded.view(self.index).and_then(|view| Ok((view, loaded.settings(self.index)?)));
        view.map_or(Vec::new(), |(view, settings)| edits_of(view.react(gesture, self.frame, &settings)))
    }
}
