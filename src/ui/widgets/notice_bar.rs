//! A tinted bar under the menu, which offers something without stopping the user's work.

use bevy_egui::egui;

use super::color;
use crate::view::Theme;

pub(crate) fn notice_bar(root: &mut egui::Ui, id: &'static str, theme: Theme, contents: impl FnOnce(&mut egui::Ui)) {
    let frame = egui::Frame::side_top_panel(root.style()).fill(color(theme.plate().mix(theme.category(3), 0.22)));
    egui::Panel::top(id)
        .frame(frame.inner_margin(egui::Margin::symmetric(8, 5)))
        .show(root, |ui| ui.horizontal(contents));
}
