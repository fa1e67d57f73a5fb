//! What a drag on a pane does, which is decided where it begins.

use bevy_egui::egui::{self, CursorIcon, PointerButton};
use glam::Vec2;

use super::selecting::{self, Outline};
use super::target::Target;
use super::toolbar::Tool;
use crate::scene::Edit;
use crate::ui::workbench::Workbench;
use crate::view::Gesture;
use crate::view::overlays::lens;
use crate::view::overlays::lens::Lens;

/// What is being dragged. Points are the frame's.
#[derive(Clone, Debug)]
pub(crate) enum Drag {
    Camera,
    /// The view, if it reacts to a drag from this point; otherwise the camera.
    View(Vec2),
    /// The node with this id, held at this offset from its centre.
    Node(String, Vec2),
    /// A brush on the axis with this index, from this point.
    Brush(usize, Vec2),
    Outline(Outline),
    /// The lens, held at this offset from its focus.
    Lens(Vec2),
}

pub(super) fn drag(response: &egui::Response, target: &Target, bench: &mut Workbench) {
    let origin = response.ctx.input(|input| input.pointer.press_origin());
    let mut shift = response.drag_delta();
    if let (true, Some(origin), Some(pointer)) = (response.drag_started(), origin, response.interact_pointer_pos()) {
        let drag = begin(response, origin, target, bench);
        bench.change_simulation(target.index, |simulation| simulation.held = matches!(drag, Drag::Node(..)));
        bench.session.drag = Some(drag);
        // The way that the pointer came before it counted as a drag.
        shift = pointer - origin;
    }
    if response.drag_stopped() {
        bench.session.drag = None;
        bench.change_simulation(target.index, |simulation| simulation.held = false);
    }
    let Some(pointer) = response.interact_pointer_pos().filter(|_| response.dragged()) else { return };
    let Some(mut drag) = bench.session.drag.take() else { return };
    if shift != egui::Vec2::ZERO {
        let edits = follow(&mut drag, pointer, shift, target, bench);
        bench.edit_in_drag(edits);
    }
    if let Drag::Outline(outline) = &drag {
        outline.draw(&response.ctx.layer_painter(response.layer_id).with_clip_rect(target.rect), target);
    }
    let selects = matches!(drag, Drag::Outline(_) | Drag::Brush(..));
    response.ctx.set_cursor_icon(if selects { CursorIcon::Crosshair } else { CursorIcon::Grabbing });
    bench.session.drag = Some(drag);
}

fn begin(response: &egui::Response, origin: egui::Pos2, target: &Target, bench: &Workbench) -> Drag {
    let (start, modifiers) = (target.in_frame(origin), response.ctx.input(|input| input.modifiers));
    let tool = match bench.session.tool {
        _ if !response.dragged_by(PointerButton::Primary) => return Drag::Camera,
        Tool::Move if modifiers.command => Tool::Lasso,
        Tool::Move if modifiers.shift => Tool::Box,
        tool => tool,
    };
    if tool != Tool::Move {
        let adds = modifiers.shift && tool == bench.session.tool;
        let kept = if adds { bench.document.scene().selection_of(target.index).0.clone() } else { Default::default() };
        return Drag::Outline(Outline::begin(tool == Tool::Lasso, start, kept));
    }
    let is_simulated = bench.simulation(target.index).is_some_and(|simulation| simulation.fit().is_some());
    let settings = bench.document.loaded_scene().settings(target.index).unwrap_or_default();
    let lens = Lens::of(&settings, target.frame.size).filter(|lens| lens.holds(start));
    match (target.track_at(origin), target.node_at(origin).filter(|_| is_simulated)) {
        (None, None) if let Some(lens) = lens => Drag::Lens(lens.focus - start),
        _ if let Some(lens) = lens.filter(|lens| lens.has_on_rim(start)) => Drag::Lens(lens.focus - start),
        (Some(track), _) => Drag::Brush(track, start),
        (None, Some(node)) => Drag::Node(target.frame.graph.id(node).to_owned(), target.picture.anchor(node) - start),
        (None, None) => Drag::View(start),
    }
}

fn follow(drag: &mut Drag, pointer: egui::Pos2, shift: egui::Vec2, target: &Target, bench: &Workbench) -> Vec<Edit> {
    let to = target.in_frame(pointer);
    let edits = match drag {
        Drag::Camera => Vec::new(),
        Drag::View(start) => {
            target.reaction(Gesture::Drag { start: *start, from: target.in_frame(pointer - shift), to }, bench)
        }
        Drag::Node(id, offset) => {
            let fit = bench.simulation(target.index).and_then(|simulation| simulation.fit());
            fit.map(|fit| Edit::Pin(id.clone(), fit.invert(to + *offset))).into_iter().collect()
        }
        Drag::Brush(track, start) => selecting::brush(target, *track, Some([*start, to]), bench),
        Drag::Lens(offset) => super::target::edits(lens::centred_on(to + *offset, target.frame.size)),
        Drag::Outline(outline) => outline.extend(to, target),
    };
    let pan = Edit::Camera(target.camera(bench).panned(Vec2::new(shift.x, shift.y), target.frame.size));
    if edits.is_empty() { vec![pan] } else { edits }
}
