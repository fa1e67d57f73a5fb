//! What the window draws over the picture and no export shows: the hovered node or edge, pins, tooltips and hints.

use bevy_egui::egui::{self, Stroke};
use glam::Vec2;

use super::target::Target;
use crate::graph::Graph;
use crate::ui::look::color;
use crate::ui::workbench::Workbench;
use crate::world::Node;

/// Attributes in a tooltip; the rest are in the selection's panel.
const TOOLTIP_ROWS: usize = 4;
const LONGEST_VALUE: usize = 48;

pub(super) fn draw(painter: &egui::Painter, target: &Target, bench: &Workbench) {
    let Target { index: pane, picture, frame, rect } = target;
    let (pane, corner, theme) = (*pane, rect.min, frame.theme);
    let row = |node: &Node| frame.graph.row(bench.entities.id(*node));
    if let Some(reason) = reason_for_blank(target, bench) {
        let font = egui::FontId::proportional(14.0);
        painter.text(rect.center(), egui::Align2::CENTER_CENTER, reason, font, color(theme.muted()));
    }
    if bench.simulation(pane).is_some() {
        for node in bench.pinned.iter().filter_map(row) {
            painter.circle(
                target.in_window(picture.anchor(node)),
                2.0,
                color(theme.ink()),
                Stroke::new(1.0, color(theme.background())),
            );
        }
    }
    let follows = bench.document.scene().are_linked(pane, bench.session.hovered_pane);
    let hovered = bench.hovered_marks.iter().filter(|(own, _)| follows && own.index == pane);
    let in_window = |points: Vec<Vec2>| points.into_iter().map(|point| corner + egui::vec2(point.x, point.y)).collect();
    for mark in hovered.flat_map(|(_, marks)| marks.on_screen(picture)) {
        painter.add(egui::Shape::closed_line(in_window(mark.shape.outline()), Stroke::new(1.5, color(theme.ink()))));
    }
}

/// Why a pane shows nothing, unless it says so itself, as it does under filters and in a time window.
fn reason_for_blank(target: &Target, bench: &Workbench) -> Option<&'static str> {
    let scene = bench.document.scene();
    let is_blank = target.frame.nodes.is_empty() && scene.when.is_none();
    let graph = bench.document.data().graphs.get(scene.panes[target.index].graph)?;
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
    let [source, target] = <[usize; 2]>::from(graph.ends(edge)).map(|end| shortened(&graph.label(end), LONGEST_VALUE));
    ui.heading(format!("{source} {} {target}", if graph.edge_is_directed(edge) { "→" } else { "–" }));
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

pub(crate) fn shortened(text: &str, longest: usize) -> String {
    text.char_indices().nth(longest).map_or_else(|| text.to_owned(), |(end, _)| format!("{}…", &text[..end]))
}
