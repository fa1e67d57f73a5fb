//! Modal dialogs and their buttons.

use bevy_egui::egui;

/// A dialog, which keeps the input from all else.
pub(crate) fn dialog(context: &egui::Context, id: impl Into<egui::Id>) -> egui::Modal {
    egui::Modal::new(id.into()).frame(egui::Frame::popup(&context.global_style()).inner_margin(16).corner_radius(8))
}

/// The button of a dialog's usual answer.
pub(crate) fn main_button(ui: &mut egui::Ui, title: &str) -> egui::Response {
    let text = egui::RichText::new(title).color(ui.visuals().extreme_bg_color);
    ui.add(egui::Button::new(text).fill(ui.visuals().hyperlink_color)).on_hover_cursor(egui::CursorIcon::PointingHand)
}

/// Whether Enter was pressed for a dialog's usual answer, which it is not while some widget has the keyboard.
pub(crate) fn takes_enter(ui: &egui::Ui) -> bool {
    // A field gives the keyboard up in the frame in which Enter ends its editing.
    let id = ui.id().with("had focus");
    let has_focus = ui.memory(|memory| memory.focused().is_some());
    let had_focus = ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or_default(id), has_focus));
    let is_free = !has_focus && !had_focus && ui.memory(|memory| memory.top_modal_layer() == Some(ui.layer_id()));
    is_free && ui.input_mut(|input| input.consume_key(egui::Modifiers::NONE, egui::Key::Enter))
}

/// Shows a question and gives the index of the answer.
/// The first is the usual one, which Enter gives, and Escape gives the last.
pub(crate) fn ask_question(context: &egui::Context, title: &str, text: &str, answers: &[&str]) -> Option<usize> {
    let modal = dialog(context, "question").show(context, |ui| {
        ui.set_width(420.0);
        ui.heading(title);
        ui.label(text);
        ui.add_space(6.0);
        let clicked = ui.horizontal(|ui| {
            let mut button =
                |index: usize| if index == 0 { main_button(ui, answers[0]) } else { ui.button(answers[index]) };
            (0..answers.len()).filter(|&index| button(index).clicked()).last()
        });
        clicked.inner.or_else(|| takes_enter(ui).then_some(0))
    });
    modal.inner.or(modal.should_close().then(|| answers.len() - 1))
}
