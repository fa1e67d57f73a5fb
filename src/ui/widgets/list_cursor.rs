//! Choosing from a list by keyboard while typing above it.

use bevy_egui::egui::{self, Key, Modifiers};

/// The highlighted row of a list under a text field.
#[derive(Clone, Copy, Default)]
pub(crate) struct ListCursor(pub usize);

impl ListCursor {
    /// Follows the arrow keys among `count` rows, and says whether Enter was pressed.
    pub fn take_keys(&mut self, ui: &egui::Ui, count: usize) -> bool {
        let pressed = |key| ui.input_mut(|input| input.count_and_consume_key(Modifiers::NONE, key));
        self.0 = (self.0 + pressed(Key::ArrowDown)).saturating_sub(pressed(Key::ArrowUp)).min(count.saturating_sub(1));
        pressed(Key::Enter) > 0
    }

    /// Shows a row, and says whether it was clicked.
    pub fn row(self, ui: &mut egui::Ui, index: usize, title: &str, note: &str) -> bool {
        ui.spacing_mut().item_spacing.y = 1.0;
        let button = egui::Button::selectable(index == self.0, title).shortcut_text(note).truncate();
        ui.add(button.min_size(egui::vec2(ui.available_width(), 0.0))).clicked()
    }
}
