//! Selecting many nodes at once: by box, by lasso, and by brushes on axes.

use std::collections::BTreeSet;
use std::sync::Arc;

use bevy_egui::egui;
use glam::Vec2;

use super::pane_on_screen::PaneOnScreen;
use crate::scene::Edit;
use crate::ui::shared::SceneReader;
use crate::ui::widgets::color;
use crate::view::guides::brush::ids_inside;
use crate::view::{Brush, Rect};

/// An outline being drawn around nodes, in the frame.
#[derive(Clone, Debug)]
pub(crate) struct Outline {
    is_lasso: bool,
    points: Vec<Vec2>,
    /// The ids that stay selected besides.
    kept: Arc<BTreeSet<String>>,
}

impl Outline {
    pub fn begin(is_lasso: bool, start: Vec2, kept: Arc<BTreeSet<String>>) -> Self {
        Self { is_lasso, points: vec![start], kept }
    }

    /// Extends the outline to the pointer, and selects what it then holds.
    pub(super) fn extend(&mut self, to: Vec2, pane: &PaneOnScreen) -> Vec<Edit> {
        if !self.is_lasso {
            self.points.truncate(1);
        }
        self.points.push(to);
        let inside = pane.frame.nodes_within(&self.polygon(), &|node| pane.picture.anchor(node));
        let ids = inside.into_iter().map(|node| pane.frame.graph.id(node).to_owned());
        vec![Edit::Select(ids.chain(self.kept.iter().cloned()).collect())]
    }

    fn polygon(&self) -> Vec<Vec2> {
        match Rect::enclosing(self.points.iter().copied()).filter(|_| !self.is_lasso) {
            Some(rect) => rect.corners().into(),
            None => self.points.clone(),
        }
    }

    pub(super) fn draw(&self, painter: &egui::Painter, pane: &PaneOnScreen) {
        let mut points: Vec<egui::Pos2> = self.polygon().into_iter().map(|point| pane.in_window(point)).collect();
        points.extend(points.first().copied());
        painter.extend(egui::Shape::dashed_line(
            &points,
            egui::Stroke::new(1.25, color(pane.frame.theme.ink())),
            5.0,
            3.0,
        ));
    }
}

/// Replaces the brush on one axis, or removes it, and selects what all the brushes then hold.
pub(super) fn brush(pane: &PaneOnScreen, track: usize, between: Option<[Vec2; 2]>, reader: &SceneReader) -> Vec<Edit> {
    let (frame, Some(track)) = (pane.frame, pane.frame.controls.tracks.get(track)) else { return Vec::new() };
    let others =
        reader.document.scene().selection_of(pane.index).1.iter().filter(|brush| !track.carries(brush)).cloned();
    // An axis has the column itself, even one that only this view derives.
    let with_scale =
        |brush: Brush| match std::iter::once(track).chain(&frame.controls.tracks).find(|track| track.carries(&brush)) {
            Some(track) => Some((brush, track.scale.clone())),
            None => brush.on(&frame.graph).ok(),
        };
    let brushes: Vec<_> = others.chain(between.map(|points| track.brush(points))).filter_map(with_scale).collect();
    let ids = ids_inside(&frame.graph, &brushes).into_iter().collect();
    vec![Edit::Select(ids), Edit::Brushes(brushes.into_iter().map(|(brush, _)| brush).collect())]
}
