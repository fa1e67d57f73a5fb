//! The canvas in the window, and what the pointer does on it.

use bevy_egui::egui::{self, Color32, CursorIcon, Sense};
use glam::Vec2;

use super::overlay;
use super::workbench::Workbench;
use crate::motion::PanePicture;
use crate::scene::Edit;
use crate::view::{Camera, Frame, Gesture, Handle, Value};
use crate::world::{Canvas, Command, Hovered, move_marker};

/// How far from a mark, in points, the pointer still hits it.
const REACH: f32 = 5.0;
/// The magnification for one point of scrolling, as a power of e.
const ZOOM_RATE: f32 = 0.004;

/// What a drag on the canvas moves.
#[derive(Clone, Debug)]
pub(super) enum Drag {
    /// The view, if it reacts to a drag from this point of its frame; otherwise the camera.
    Background(Vec2),
    /// The node with this id, held at this offset from its centre.
    Node(String, Vec2),
}

/// A pane under the pointer.
struct Target {
    index: usize,
    picture: PanePicture,
    /// The frame that the pane shows or is on its way to.
    frame: std::sync::Arc<Frame>,
    corner: egui::Pos2,
}

impl Target {
    fn on_pane(&self, pointer: egui::Pos2) -> Vec2 {
        Vec2::new(pointer.x - self.corner.x, pointer.y - self.corner.y)
    }

    fn in_frame(&self, pointer: egui::Pos2) -> Vec2 {
        self.picture.projection().invert(self.on_pane(pointer))
    }

    fn node_at(&self, pointer: egui::Pos2) -> Option<usize> {
        let zoom = self.picture.camera.zoom;
        self.frame.node_at(self.in_frame(pointer), REACH / zoom, zoom, &|node| self.picture.anchor(node))
    }

    fn handle_at(&self, pointer: egui::Pos2) -> Option<&Handle> {
        let point = |handle: &Handle| if handle.fixed { self.on_pane(pointer) } else { self.in_frame(pointer) };
        self.frame.handles.iter().rev().find(|handle| handle.area.contains(point(handle)))
    }

    /// The edits with which the view answers a gesture.
    fn reaction(&self, gesture: Gesture, bench: &Workbench) -> Vec<Edit> {
        let stage = bench.document.stage();
        let view = stage.view(self.index).and_then(|view| Ok((view, stage.settings(self.index)?)));
        view.map_or(Vec::new(), |(view, settings)| edits(view.react(gesture, &self.frame, &settings)))
    }
}

fn edits(changes: Vec<(String, Value)>) -> Vec<Edit> {
    changes.into_iter().map(|(name, value)| Edit::Set(name, value)).collect()
}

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
    if let Some(size) = bench.image.size() {
        let shown = egui::Rect::from_min_size(area.min, egui::vec2(size.x as f32, size.y as f32) / pixels_per_point);
        painter.image(image, shown, egui::Rect::from_min_max(egui::Pos2::ZERO, egui::pos2(1.0, 1.0)), Color32::WHITE);
    }

    let targets = bench.panes.iter().filter(|(pane, ..)| pane.index < bench.document.scene().panes.len());
    let targets = targets.filter_map(|(pane, tween, shown)| {
        let corner = area.min + egui::vec2(pane.area.min.x, pane.area.min.y);
        Some(Target { index: pane.index, picture: shown?.0.clone(), frame: tween?.transition.target.clone(), corner })
    });
    let targets: Vec<Target> = targets.collect();
    let mut hovered = None;
    for target in &targets {
        let size = target.picture.area.size();
        let rect = egui::Rect::from_min_size(target.corner, egui::vec2(size.x, size.y));
        let response = ui.interact(rect, ui.id().with(("pane", target.index)), Sense::click_and_drag());
        if response.is_pointer_button_down_on() || response.clicked() {
            bench.session.active_pane = target.index;
        }
        zoom(&response, target, bench);
        drag(&response, target, bench);
        click(&response, target, bench);
        hovered = hovered.or(hover(&response, target));
        overlay::draw(&ui.painter_at(rect), &target.picture, &target.frame, target.index, bench);
    }
    let wanted: Vec<_> = hovered.iter().flat_map(|id| bench.entities.with_id(id)).collect();
    if wanted.len() != bench.hovered.iter().len() || !wanted.iter().all(|&entity| bench.hovered.contains(entity)) {
        move_marker::<Hovered>(&mut bench.commands, bench.hovered.iter().map(|(entity, _)| entity), wanted.into_iter());
        bench.activity.working = true;
    }
}

fn camera(target: &Target, bench: &Workbench) -> Camera {
    bench.document.scene().panes[target.index].camera
}

fn zoom(response: &egui::Response, target: &Target, bench: &mut Workbench) {
    let factor = response.ctx.input(|input| input.zoom_delta() * (input.smooth_scroll_delta.y * ZOOM_RATE).exp());
    if let Some(pointer) = response.hover_pos().filter(|_| factor != 1.0) {
        let camera = camera(target, bench).zoomed(factor, target.on_pane(pointer), target.frame.size);
        // Turns of the wheel between two presses are one step of undo.
        bench.send(Command::Edit {
            pane: target.index,
            edits: vec![Edit::Camera(camera)],
            gesture: Some(!bench.session.press),
        });
    }
}

fn drag(response: &egui::Response, target: &Target, bench: &mut Workbench) {
    let origin = response.ctx.input(|input| input.pointer.press_origin());
    let fit = bench.simulation(target.index).and_then(|simulation| simulation.fit());
    let mut shift = response.drag_delta();
    if let (true, Some(origin), Some(pointer)) = (response.drag_started(), origin, response.interact_pointer_pos()) {
        let (start, primary) = (target.in_frame(origin), response.dragged_by(egui::PointerButton::Primary));
        let node = target.node_at(origin).filter(|_| primary && fit.is_some());
        let held =
            node.map(|node| Drag::Node(target.frame.graph.id(node).to_owned(), target.picture.anchor(node) - start));
        bench.change_simulation(target.index, |simulation| simulation.held = held.is_some());
        bench.session.drag = held.or(Some(Drag::Background(start)));
        // The way that the pointer came before it counted as a drag.
        shift = pointer - origin;
    }
    if response.drag_stopped() {
        bench.session.drag = None;
        bench.change_simulation(target.index, |simulation| simulation.held = false);
    }
    let Some(pointer) = response.interact_pointer_pos().filter(|_| response.dragged() && shift != egui::Vec2::ZERO)
    else {
        return;
    };
    response.ctx.set_cursor_icon(CursorIcon::Grabbing);
    let to = target.in_frame(pointer);
    let edits = match (&bench.session.drag, fit) {
        (Some(Drag::Node(id, offset)), Some(fit)) => vec![Edit::Pin(id.clone(), fit.invert(to + *offset))],
        (&Some(Drag::Background(start)), _) if response.dragged_by(egui::PointerButton::Primary) => {
            target.reaction(Gesture::Drag { start, from: target.in_frame(pointer - shift), to }, bench)
        }
        _ => Vec::new(),
    };
    let pan = Edit::Camera(camera(target, bench).panned(Vec2::new(shift.x, shift.y), target.frame.size));
    bench.edit_in_drag(if edits.is_empty() { vec![pan] } else { edits });
}

fn click(response: &egui::Response, target: &Target, bench: &mut Workbench) {
    let Some(pointer) = response.interact_pointer_pos().filter(|_| response.clicked()) else { return };
    let node = target.node_at(pointer);
    let id = node.map(|node| target.frame.graph.id(node).to_owned());
    let adding = response.ctx.input(|input| input.modifiers.shift || input.modifiers.command);
    let mut reaction = match (target.handle_at(pointer), node) {
        (Some(handle), _) => edits(handle.changes.clone()),
        _ if adding => Vec::new(),
        _ if response.double_clicked() => target.reaction(Gesture::DoubleClick(node), bench),
        (None, node) => node.map_or(Vec::new(), |node| target.reaction(Gesture::Click(node), bench)),
    };
    if reaction.is_empty() {
        let mut selection = if adding { (*bench.document.scene().selection).clone() } else { Default::default() };
        if let Some(id) = id.clone().filter(|id| !selection.remove(id)) {
            selection.insert(id);
        }
        reaction.push(Edit::Select(selection.into_iter().collect()));
        if response.double_clicked() {
            reaction.push(id.map_or(Edit::Camera(Camera::default()), Edit::Unpin));
        }
    }
    bench.send(Command::Edit { pane: target.index, edits: reaction, gesture: None });
}

/// Explains what is under the pointer, and gives its id if it is a node.
fn hover(response: &egui::Response, target: &Target) -> Option<String> {
    let pointer = response.hover_pos().filter(|_| !response.dragged())?;
    if let Some(handle) = target.handle_at(pointer) {
        response.ctx.set_cursor_icon(CursorIcon::PointingHand);
        overlay::tooltip(&response.ctx, pointer, |ui| _ = ui.label(&handle.hint));
        return None;
    }
    let node = target.node_at(pointer)?;
    response.ctx.set_cursor_icon(CursorIcon::PointingHand);
    overlay::tooltip(&response.ctx, pointer, |ui| overlay::describe(ui, &target.frame.graph, node));
    Some(target.frame.graph.id(node).to_owned())
}
