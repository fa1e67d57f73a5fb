//! Why a pane is out of date, and any errors not yet dismissed, over the top of the canvas.

use bevy::prelude::{Query, Res, ResMut};
use bevy_egui::egui;

use crate::ui::shared::{CanvasArea, Root, SceneEditor};
use crate::world::{Command, Notices, Pane};

pub(crate) fn show(
    root: Res<Root>,
    area: Res<CanvasArea>,
    panes: Query<&Pane>,
    mut notices: ResMut<Notices>,
    mut editor: SceneEditor,
) {
    let (context, canvas) = (root.ctx(), area.whole);
    let faults: Vec<String> = panes.iter().filter_map(|pane| Some(pane.fault.as_ref()?.to_string())).collect();
    if faults.is_empty() && notices.errors.is_empty() {
        return;
    }
    let area = egui::Area::new("errors".into())
        .pivot(egui::Align2::CENTER_TOP)
        .fixed_pos(canvas.center_top() + egui::vec2(0.0, 10.0));
    area.show(context, |ui| {
        egui::Frame::popup(ui.style()).show(ui, |ui| {
            ui.set_width((canvas.width() - 60.0).clamp(100.0, 560.0));
            for message in faults.iter().chain(&notices.errors) {
                ui.colored_label(ui.visuals().error_fg_color, message);
            }
            if !faults.is_empty() && editor.document.can_step().0 && ui.button("Undo").clicked() {
                editor.send(Command::Undo);
            }
            let escapes = ui.input(|input| input.key_pressed(egui::Key::Escape));
            if !notices.errors.is_empty() && (ui.button("Dismiss").clicked() || escapes) {
                notices.errors.clear();
            }
        });
    });
}
