//! What a drag on a pane does, which is decided where it begins.

use bevy::ecs::system::SystemParam;
use bevy::prelude::{Res, ResMut, Resource};
use bevy_egui::egui::{self, CursorIcon, PointerButton};
use glam::Vec2;

use super::pane_on_screen::PaneOnScreen;
use super::selecting::{self, Outline};
use super::toolbar::Tool;
use crate::scene::Edit;
use crate::ui::shared::{LayoutsMut, SceneEditor, SceneReader, edits_of};
use crate::view::Gesture;
use crate::view::overlays::lens::{self, Lens};
use crate::world::Command;

/// What is being dragged. Points are the frame's.
#[derive(Clone, Debug)]
enum Drag {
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

/// The drag on a pane that is under way, if any is.
#[derive(Resource, Default)]
pub(crate) struct CurrentDrag(Option<Drag>);

impl CurrentDrag {
    pub fn is_under_way(&self) -> bool {
        self.0.is_some()
    }
}

#[derive(SystemParam)]
pub(crate) struct Dragging<'w, 's> {
    current: ResMut<'w, CurrentDrag>,
    tool: Res<'w, Tool>,
    pub(super) layouts: LayoutsMut<'w, 's>,
}

impl Dragging<'_, '_> {
    pub(super) fn follow(&mut self, response: &egui::Response, pane: &PaneOnScreen, editor: &mut SceneEditor) {
        let origin = response.ctx.input(|input| input.pointer.press_origin());
        let mut shift = response.drag_delta();
        if let (true, Some(origin), Some(pointer)) = (response.drag_started(), origin, response.interact_pointer_pos())
        {
            let drag = self.begin(response, origin, pane, editor);
            self.layouts.change(pane.index, |simulation| simulation.is_dragging = matches!(drag, Drag::Node(..)));
            self.current.0 = Some(drag);
            // The way that the pointer came before it counted as a drag.
            shift = pointer - origin;
        }
        if response.drag_stopped() {
            self.current.0 = None;
            self.layouts.change(pane.index, |simulation| simulation.is_dragging = false);
        }
        let Some(pointer) = response.interact_pointer_pos().filter(|_| response.dragged()) else { return };
        let Some(mut drag) = self.current.0.take() else { return };
        if shift != egui::Vec2::ZERO {
            let edits = self.edits(&mut drag, pointer, shift, pane, editor);
            editor.send(Command::Edit { pane: pane.index, edits, gesture: Some(editor.press_count()) });
        }
        if let Drag::Outline(outline) = &drag {
            outline.draw(&response.ctx.layer_painter(response.layer_id).with_clip_rect(pane.rect), pane);
        }
        let selects = matches!(drag, Drag::Outline(_) | Drag::Brush(..));
        response.ctx.set_cursor_icon(if selects { CursorIcon::Crosshair } else { CursorIcon::Grabbing });
        self.current.0 = Some(drag);
    }

    fn begin(&self, response: &egui::Response, origin: egui::Pos2, pane: &PaneOnScreen, reader: &SceneReader) -> Drag {
        let (start, modifiers) = (pane.in_frame(origin), response.ctx.input(|input| input.modifiers));
        let tool = match *self.tool {
            _ if !response.dragged_by(PointerButton::Primary) => return Drag::Camera,
            Tool::Move if modifiers.command => Tool::Lasso,
            Tool::Move if modifiers.shift => Tool::Box,
            tool => tool,
        };
        if tool != Tool::Move {
            let adds = modifiers.shift && tool == *self.tool;
            let kept =
                if adds { reader.document.scene().selection_of(pane.index).0.clone() } else { Default::default() };
            return Drag::Outline(Outline::begin(tool == Tool::Lasso, start, kept));
        }
        let is_simulated = self.layouts.of(pane.index).is_some_and(|simulation| simulation.fit().is_some());
        let settings = reader.document.loaded_scene().settings(pane.index).unwrap_or_default();
        let lens = Lens::of(&settings, pane.frame.size).filter(|lens| lens.holds(start));
        match (pane.track_at(origin), pane.node_at(origin).filter(|_| is_simulated)) {
            (None, None) if let Some(lens) = lens => Drag::Lens(lens.focus - start),
            _ if let Some(lens) = lens.filter(|lens| lens.has_on_rim(start)) => Drag::Lens(lens.focus - start),
            (Some(track), _) => Drag::Brush(track, start),
            (None, Some(node)) => Drag::Node(pane.frame.graph.id(node).to_owned(), pane.picture.anchor(node) - start),
            (None, None) => Drag::View(start),
        }
    }

    fn edits(
        &self,
        drag: &mut Drag,
        pointer: egui::Pos2,
        shift: egui::Vec2,
        pane: &PaneOnScreen,
        reader: &SceneReader,
    ) -> Vec<Edit> {
        let to = pane.in_frame(pointer);
        let edits = match drag {
            Drag::Camera => Vec::new(),
            Drag::View(start) => {
                pane.reaction(Gesture::Drag { start: *start, from: pane.in_frame(pointer - shift), to }, reader)
            }
            Drag::Node(id, offset) => {
                let fit = self.layouts.of(pane.index).and_then(|simulation| simulation.fit());
                fit.map(|fit| Edit::Pin(id.clone(), fit.invert(to + *offset))).into_iter().collect()
            }
            Drag::Brush(track, start) => selecting::brush(pane, *track, Some([*start, to]), reader),
            Drag::Lens(offset) => edits_of(lens::centred_on(to + *offset, pane.frame.size)),
            Drag::Outline(outline) => outline.extend(to, pane),
        };
        let pan = Edit::Camera(pane.camera(reader).panned(Vec2::new(shift.x, shift.y), pane.frame.size));
        if edits.is_empty() { vec![pan] } else { edits }
    }
}
