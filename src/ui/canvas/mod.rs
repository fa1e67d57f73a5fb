//! The canvas in the window, and what the pointer does on it.

mod dividers;
mod dragging;
mod overlay;
mod selecting;
mod target;
pub(super) mod toolbar;

use bevy_egui::egui::{self, Color32, CursorIcon, Sense};
use glam::Vec2;

pub(super) use self::dragging::Drag;
pub(super) use self::overlay::shortened;
use self::target::Target;
pub(super) use self::target::edits;
pub(super) use self::toolbar::Tool;
use super::workbench::Workbench;
use crate::scene::Edit;
use crate::view::{Camera, Gesture};
use crate::world::{Canvas, Command, Hovered, move_marker};

/// The magnification for one point of scrolling, as a power of e.
const ZOOM_RATE: f32 = 0.004;

pub(super) fn show(ui: &mut egui::Ui, area: egui::Rect, image: egui::TextureId, bench: &mut Workbench) {
    let pixels_per_point = ui.pixels_per_point();
    // On whole pixels, the image is shown without resampling.
    let area = egui::emath::GuiRounding::round_to_pixels(area, pixels_per_point);
    let canvas = Canvas { size: Vec2::new(area.width(), area.height()).max(Vec2::ZERO), pixels_per_point };
    if *bench.canvas != canvas {
        (*bench.canvas, bench.activity.working) = (canvas, true);
    }
    bench.session.canvas_corner = area.min;
    let painter = ui.painter_at(area);
    painter.rect_filled(area, 0.0, super::look::color(bench.document.scene().theme.background()));
    paint(&painter, area.min, image, bench);

    let mut hovered = None;
    for target in &Target::all(bench, area.min) {
        let response = ui.interact(target.rect, ui.id().with(("pane", target.index)), Sense::click_and_drag());
        if response.hovered() {
            bench.session.hovered_pane = target.index;
        }
        if response.is_pointer_button_down_on() || response.clicked() {
            bench.session.active_pane = target.index;
        }
        zoom(&response, target, bench);
        dragging::drag(&response, target, bench);
        click(&response, target, bench);
        hovered = hovered.or(hover(&response, target, bench));
        overlay::draw(&ui.painter_at(target.rect), target, bench);
    }
    dividers::show(ui, area, bench);
    // Only a move of the pointer to another item sets the component, so other systems may set it meanwhile.
    if bench.session.hovered != hovered {
        let wanted = hovered.iter().flat_map(|id| bench.entities.named(id));
        move_marker::<Hovered>(&mut bench.commands, bench.hovered.iter(), wanted);
        bench.session.hovered = hovered;
        bench.activity.working = true;
    }
}

/// Shows the canvas's image pixel for pixel, from its top left `corner`.
pub(super) fn paint(painter: &egui::Painter, corner: egui::Pos2, image: egui::TextureId, bench: &Workbench) {
    let Some(pixels) = bench.image.as_ref().and_then(|image| image.size()) else { return };
    let size = egui::vec2(pixels.x as f32, pixels.y as f32) / painter.pixels_per_point();
    let whole = egui::Rect::from_min_max(egui::Pos2::ZERO, egui::pos2(1.0, 1.0));
    painter.image(image, egui::Rect::from_min_size(corner, size), whole, Color32::WHITE);
}

fn zoom(response: &egui::Response, target: &Target, bench: &mut Workbench) {
    let factor = response.ctx.input(|input| input.zoom_delta() * (input.smooth_scroll_delta.y * ZOOM_RATE).exp());
    if let Some(pointer) = response.hover_pos().filter(|_| factor != 1.0) {
        let camera = target.camera(bench).zoomed(factor, target.on_pane(pointer), target.frame.size);
        // Turns of the wheel between two presses are one step of undo.
        bench.send(Command::Edit {
            pane: target.index,
            edits: vec![Edit::Camera(camera)],
            gesture: Some(!bench.session.press),
        });
    }
}

fn click(response: &egui::Response, target: &Target, bench: &mut Workbench) {
    let Some(pointer) = response.interact_pointer_pos().filter(|_| response.clicked()) else { return };
    // A double click on an edge is one on the background, as is a click on an axis that an edge crosses.
    let edge = target.edge_at(pointer).filter(|_| !response.double_clicked() && target.track_at(pointer).is_none());
    let node = target.node_at(pointer).filter(|_| edge.is_none());
    let id = node.map(|node| target.frame.graph.id(node).to_owned());
    let edge_id = edge.map(|edge| target.source_of_edge(edge, bench)).map(|(graph, edge)| graph.edge_id(edge));
    let adding = response.ctx.input(|input| input.modifiers.shift || input.modifiers.command);
    let (selection, brushes) = bench.document.scene().selection_of(target.index);
    let brushed = target
        .track_at(pointer)
        .filter(|&track| brushes.iter().any(|brush| target.frame.controls.tracks[track].carries(brush)));
    let mut reaction = match (target.handle_at(pointer), node) {
        (Some(handle), _) => edits(handle.changes.clone()),
        _ if adding => Vec::new(),
        _ if let Some(track) = brushed => selecting::brush(target, track, None, bench),
        _ if response.double_clicked() => target.reaction(Gesture::DoubleClick(node), bench),
        (None, node) => node.map_or(Vec::new(), |node| target.reaction(Gesture::Click(node), bench)),
    };
    if reaction.is_empty() {
        let mut selection = if adding { (**selection).clone() } else { Default::default() };
        if let Some(id) = id.clone().or(edge_id).filter(|id| !selection.remove(id)) {
            selection.insert(id);
        }
        reaction.push(Edit::Select(selection.into_iter().collect()));
        reaction.extend(id.as_ref().filter(|_| !adding).and_then(|id| super::stream_bar::trace(bench, id)));
        if response.double_clicked() {
            reaction.push(id.map_or(Edit::Camera(Camera::default()), Edit::Unpin));
        }
    } else if response.double_clicked() && id.is_some_and(|id| selection.iter().eq([&id])) {
        // Its first click selected the node, which is not what a double click that the view answers is for.
        reaction.push(Edit::Select(Vec::new()));
    }
    bench.send(Command::Edit { pane: target.index, edits: reaction, gesture: None });
}

/// Explains what is under the pointer, and gives its id if it is a node or an edge.
fn hover(response: &egui::Response, target: &Target, bench: &Workbench) -> Option<String> {
    let pointer = response.hover_pos().filter(|_| !response.dragged())?;
    if let Some(handle) = target.handle_at(pointer) {
        response.ctx.set_cursor_icon(CursorIcon::PointingHand);
        overlay::tooltip(&response.ctx, pointer, |ui| _ = ui.label(&handle.hint));
        return None;
    }
    if target.track_at(pointer).is_some() {
        response.ctx.set_cursor_icon(CursorIcon::Crosshair);
    }
    if let Some(edge) = target.edge_at(pointer).filter(|_| target.track_at(pointer).is_none()) {
        let (graph, edge) = target.source_of_edge(edge, bench);
        response.ctx.set_cursor_icon(CursorIcon::PointingHand);
        overlay::tooltip(&response.ctx, pointer, |ui| overlay::describe_edge(ui, &graph, edge));
        return Some(graph.edge_id(edge));
    }
    // In mid-morph the marks on show are not the target's.
    let node = target.picture.morph.is_still().then(|| target.node_at(pointer)).flatten()?;
    response.ctx.set_cursor_icon(CursorIcon::PointingHand);
    // A view's own graph may have links that the data has not, which must not count toward a degree.
    let (loaded, own) = (bench.document.loaded_scene(), &target.frame.graph);
    let data =
        loaded.graph(target.index).ok().filter(|data| own.parents().is_some() && own.node_count() > data.node_count());
    let (graph, row) = data.and_then(|data| Some((&**data, data.row(own.id(node))?))).unwrap_or((&**own, node));
    overlay::tooltip(&response.ctx, pointer, |ui| overlay::describe(ui, graph, row));
    Some(target.frame.graph.id(node).to_owned())
}
