//! Over the top of the canvas: why a pane is out of date, any errors not yet dismissed, and what is left out.

use bevy::prelude::{Query, Res, ResMut};
use bevy_egui::egui;

use super::left_out::LeftOut;
use crate::ui::shared::{CanvasArea, Root, SceneEditor};
use crate::world::{Command, Notices, Pane};

pub(crate) fn show(
    root: Res<Root>,
    area: Res<CanvasArea>,
    panes: Query<&Pane>,
    mut notices: ResMut<Notices>,
    mut editor: SceneEditor,
    mut left_out: LeftOut,
) {
    let (context, canvas) = (root.ctx(), area.whole);
    let faults: Vec<_> = panes.iter().filter_map(|pane| pane.fault.as_ref()).collect();
    left_out.update(&editor, &faults);
    let faults: Vec<String> =
        faults.into_iter().filter(|fault| !left_out.explains(fault)).map(ToString::to_string).collect();
    let (has_errors, width) =
        (!faults.is_empty() || !notices.errors.is_empty(), (canvas.width() - 60.0).clamp(100.0, 620.0));
    if !has_errors && left_out.is_empty() {
        return;
    }
    let area = egui::Area::new("errors".into())
        .pivot(egui::Align2::CENTER_TOP)
        .fixed_pos(canvas.center_top() + egui::vec2(0.0, 10.0));
    area.show(context, |ui| {
        if has_errors {
            egui::Frame::popup(ui.style()).show(ui, |ui| {
                ui.set_width(width);
                errors(ui, &faults, &mut notices, &mut editor);
            });
        }
        left_out.show(ui, width, &mut editor);
    });
}

fn errors(ui: &mut egui::Ui, faults: &[String], notices: &mut Notices, editor: &mut SceneEditor) {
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
}
