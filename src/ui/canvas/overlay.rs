//! What the window draws over the picture and no export shows: the hovered node or edge, pins, tooltips and hints.

use bevy::prelude::{Query, Res, With};
use bevy_egui::egui::{self, Stroke};
use glam::Vec2;

use super::pane_on_screen::PaneOnScreen;
use super::pointer::UnderPointer;
use crate::graph::Graph;
use crate::ui::shared::{CanvasArea, Layouts, Panes, Root, SceneReader, ShownPane};
use crate::ui::widgets::{color, edge_title, shortened};
use crate::world::{Entities, HoveredMarks, Node, Pane, Pinned};

/// Attributes in a tooltip; the rest are in the selection's panel.
const TOOLTIP_ROWS: usize = 4;
const LONGEST_VALUE: usize = 48;

pub(crate) fn draw(
    (root, area): (Res<Root>, Res<CanvasArea>),
    reader: SceneReader,
    panes: Panes,
    layouts: Layouts,
    (entities, pinned): (Res<Entities>, Query<&Node, With<Pinned>>),
    under_pointer: Res<UnderPointer>,
    hovered: Query<(&Pane, &HoveredMarks)>,
) {
    let Some(area) = area.panes else { return };
    for pane in &PaneOnScreen::all(&panes, &reader, area.min) {
        let ShownPane { index, picture, frame, .. } = **pane;
        let (painter, corner, theme) = (root.painter_at(pane.rect), pane.rect.min, frame.theme);
        let row = |node: &Node| frame.graph.row(entities.id(*node));
        if let Some(reason) = reason_for_blank(pane, &reader) {
            let font = egui::FontId::proportional(14.0);
            painter.text(pane.rect.center(), egui::Align2::CENTER_CENTER, reason, font, color(theme.muted()));
        }
        if layouts.of(index).is_some() {
            for node in pinned.iter().filter_map(row) {
                painter.circle(
                    pane.in_window(picture.anchor(node)),
                    2.0,
                    color(theme.ink()),
                    Stroke::new(1.0, color(theme.background())),
                );
            }
        }
        let follows = reader.document.scene().are_linked(index, under_pointer.pane);
        let hovered = hovered.iter().filter(|(own, _)| follows && own.index == index);
        let in_window =
            |points: Vec<Vec2>| points.into_iter().map(|point| corner + egui::vec2(point.x, point.y)).collect();
        for mark in hovered.flat_map(|(_, marks)| marks.on_screen(picture)) {
            painter
                .add(egui::Shape::closed_line(in_window(mark.shape.outline()), Stroke::new(1.5, color(theme.ink()))));
        }
    }
}

/// Why a pane shows nothing, unless it says so itself, as it does under filters and in a time window.
fn reason_for_blank(pane: &PaneOnScreen, reader: &SceneReader) -> Option<&'static str> {
    let scene = reader.document.scene();
    let is_blank = pane.frame.nodes.is_empty() && scene.when.is_none();
    let graph = reader.document.data().graphs.get(scene.panes[pane.index].graph)?;
    (is_blank && graph.node_count() == 0).then_some("This graph has no nodes")
}

pub(super) fn tooltip(context: &egui::Context, pointer: egui::Pos2, content: impl FnOnce(&mut egui::Ui)) {
    let area = egui::Area::new("canvas tooltip".into()).order(egui::Order::Tooltip).interactable(false).fade_in(false);
    area.fixed_pos(pointer + egui::vec2(14.0, 16.0)).show(context, |ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        ui.spacing_mut().interact_size.y = 0.0;
        ui.spacing_mut().item_spacing.y = 2.0;
        egui::Frame::popup(ui.style()).show(ui, content);
    });
}

/// A node's label and first few attributes.
pub(super) fn describe(ui: &mut egui::Ui, graph: &Graph, node: usize) {
    let label = graph.label(node);
    ui.heading(shortened(&label, LONGEST_VALUE));
    let columns = graph.node_table().columns().iter();
    let values = columns.filter_map(|column| Some((column.name(), column.text(node).filter(|text| *text != label)?)));
    list(ui, values.take(TOOLTIP_ROWS).chain([("degree", graph.adjacency().of(node).len().to_string())]));
}

/// An edge's two nodes and first few attributes.
pub(super) fn describe_edge(ui: &mut egui::Ui, graph: &Graph, edge: usize) {
    ui.heading(edge_title(graph, edge, LONGEST_VALUE));
    let columns = graph.edge_table().columns().iter();
    list(ui, columns.filter_map(|column| Some((column.name(), column.text(edge)?))).take(TOOLTIP_ROWS));
}

fn list<'a>(ui: &mut egui::Ui, values: impl Iterator<Item = (&'a str, String)>) {
    for (name, value) in values {
        ui.horizontal(|ui| {
            ui.weak(shortened(name, LONGEST_VALUE));
            ui.label(shortened(&value, LONGEST_VALUE));
        });
    }
}
