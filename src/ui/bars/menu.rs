//! The menu bar, which also holds the document's name and the search field.

use bevy::prelude::{Commands, Res, ResMut};
use bevy_egui::egui;

use super::search::SearchField;
use crate::ui::actions::Actions;
use crate::ui::files::Open;
use crate::ui::files::recent::Recent;
use crate::ui::shared::{Root, SceneEditor};
use crate::ui::shell::window::document_title;
use crate::ui::story;

pub(crate) fn show(
    mut root: ResMut<Root>,
    actions: Res<Actions>,
    recent: Res<Recent>,
    mut search: SearchField,
    mut editor: SceneEditor,
    mut commands: Commands,
) {
    let mut menus: Vec<&str> = Vec::new();
    for menu in actions.iter().map(|action| action.menu).filter(|&menu| menu != "Help") {
        menus.extend((!menus.contains(&menu)).then_some(menu));
    }
    let bar = |ui: &mut egui::Ui| {
        menus.into_iter().for_each(|menu| show_menu(ui, menu, &actions, &recent, &mut commands));
        ui.menu_button("Samples", |ui| samples(ui, &mut commands));
        show_menu(ui, "Help", &actions, &recent, &mut commands);
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            search.show(ui, &mut editor);
            ui.add_space(6.0);
            ui.add(egui::Label::new(egui::RichText::new(document_title(&editor.document)).weak()).truncate());
        });
    };
    egui::Panel::top("menu").show(&mut root, |ui| egui::MenuBar::new().ui(ui, bar));
}

fn show_menu(ui: &mut egui::Ui, menu: &str, actions: &Actions, recent: &Recent, commands: &mut Commands) {
    ui.menu_button(menu, |ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        for action in actions.iter().filter(|action| action.menu == menu) {
            if action.is_apart {
                ui.separator();
            }
            let button = egui::Button::new(&action.label).shortcut_text(action.keys(ui.ctx()));
            if ui.add_enabled(action.is_enabled, button).clicked() {
                action.run(commands);
            }
            if action.title == "Open…" {
                ui.menu_button("Open recent", |ui| recent.list(ui, commands));
            }
        }
    });
}

fn samples(ui: &mut egui::Ui, commands: &mut Commands) {
    for shipped in crate::scene::stories() {
        if ui.button(format!("Watch: {}", shipped.title)).on_hover_text(shipped.description).clicked() {
            story::watch(commands, shipped);
        }
    }
    ui.separator();
    for sample in crate::io::samples() {
        if ui.button(sample.title).on_hover_text(sample.description).clicked() {
            commands.write_message(Open::sample(sample));
        }
    }
}
