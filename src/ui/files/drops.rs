//! Files that are dragged onto the window.

use bevy::prelude::{Commands, Local, MessageReader, Res};
use bevy_egui::egui;

use super::{Open, PathPrompt};
use crate::ui::shared::Root;
use crate::ui::widgets::color;
use crate::world::Document;

/// Opens the files dropped on the window, and says so while they hover over it.
pub(crate) fn show(
    root: Res<Root>,
    document: Res<Document>,
    mut drops: MessageReader<bevy::window::FileDragAndDrop>,
    mut is_hovering: Local<bool>,
    mut commands: Commands,
) {
    use bevy::window::FileDragAndDrop::{DroppedFile, HoveredFile};
    let mut dropped = Vec::new();
    for message in drops.read() {
        *is_hovering = matches!(message, HoveredFile { .. });
        if let DroppedFile { path_buf, .. } = message {
            dropped.push(path_buf.clone());
        }
    }
    if !dropped.is_empty() {
        commands.remove_resource::<PathPrompt>();
        commands.write_message(Open::Files(dropped));
    }
    if *is_hovering {
        let painter = root.ctx().layer_painter(egui::LayerId::new(egui::Order::Foreground, "drop".into()));
        let (area, theme) = (root.ctx().viewport_rect(), document.scene().theme);
        painter.rect_filled(area, 0.0, color(theme.background().faded(0.85)));
        painter.text(
            area.center(),
            egui::Align2::CENTER_CENTER,
            "Drop to open",
            egui::FontId::proportional(24.0),
            color(theme.ink()),
        );
    }
}
