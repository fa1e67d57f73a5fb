//! Small pieces of interface that know nothing of the document.

mod dialog;
mod list_cursor;
mod notice_bar;
mod text;

use bevy_egui::egui::{self, Color32};

use crate::Progress;
use crate::view::Color;

pub(super) use dialog::{ask_question, dialog, main_button, takes_enter};
pub(super) use list_cursor::ListCursor;
pub(super) use notice_bar::notice_bar;
pub(super) use text::{counted, counted_items, edge_title, shortened, with_own_keys};

pub(crate) fn color(color: Color) -> Color32 {
    let [red, green, blue, alpha] = color.0;
    Color32::from_rgba_unmultiplied(red, green, blue, alpha)
}

/// Text that is tinted if it stands for something at fault.
pub(crate) fn marked(ui: &egui::Ui, text: impl Into<String>, is_faulty: bool) -> egui::RichText {
    let text = egui::RichText::new(text);
    if is_faulty { text.color(ui.visuals().warn_fg_color).underline() } else { text }
}

pub(crate) fn progress_bar(ui: &mut egui::Ui, progress: &Progress) {
    let (done, total) = progress.counts();
    let bar = egui::ProgressBar::new(done as f32 / total.max(1) as f32).desired_width(140.0).desired_height(8.0);
    ui.add(bar.fill(ui.visuals().hyperlink_color));
    ui.label(progress.stage());
}
