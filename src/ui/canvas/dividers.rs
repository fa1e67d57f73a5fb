//! The borders between panes, which can be dragged.

use bevy::prelude::Res;
use bevy_egui::egui::{self, CursorIcon, Sense};
use glam::Vec2;

use crate::scene::Edit;
use crate::ui::shared::{CanvasArea, Root, SceneEditor};
use crate::ui::widgets::color;

/// How near a border the pointer takes hold of it, in points.
const GRIP: f32 = 4.0;

pub(crate) fn show(root: Res<Root>, area: Res<CanvasArea>, mut editor: SceneEditor) {
    let (ui, Some(canvas)) = (&root.0, area.panes) else { return };
    let scene = editor.document.scene().clone();
    let size = Vec2::new(canvas.width(), canvas.height());
    let in_window = |rect: crate::view::Rect| {
        let [min, max] = [rect.min, rect.max].map(|point| canvas.min + egui::vec2(point.x, point.y));
        egui::Rect::from_min_max(min, max)
    };
    let accent = color(scene.theme.category(0));
    if scene.panes.len() > 1 {
        let active = in_window(scene.pane_areas(size)[editor.active_pane()]);
        ui.painter().rect_stroke(active, 0.0, (1.5, accent.gamma_multiply(0.6)), egui::StrokeKind::Inside);
    }
    let arrangement = scene.effective_arrangement();
    for (index, border) in arrangement.borders(size).into_iter().enumerate() {
        let (line, is_upright) = (in_window(border.line), border.along == Vec2::X);
        let grip = line.expand2(if is_upright { egui::vec2(GRIP, 0.0) } else { egui::vec2(0.0, GRIP) });
        let cursor = if is_upright { CursorIcon::ResizeHorizontal } else { CursorIcon::ResizeVertical };
        let response =
            ui.interact(grip, ui.id().with(("border", index)), Sense::drag()).on_hover_and_drag_cursor(cursor);
        if response.hovered() || response.dragged() {
            ui.painter().line_segment([line.min, line.max], (2.5, accent));
        }
        if let Some(pointer) = response.interact_pointer_pos().filter(|_| response.drag_delta() != egui::Vec2::ZERO) {
            let moved =
                arrangement.with_border_at(&border, Vec2::new(pointer.x - canvas.min.x, pointer.y - canvas.min.y));
            editor.edit_in_drag(vec![Edit::Arrange(moved)]);
        }
    }
}
