//! The panels beside the canvas: on the left the tabs of settings, filters and columns, on the right the transfer function.

pub(super) mod columns;
mod filters;
mod setting_editor;
mod settings;
pub(super) mod transfer;

use bevy::prelude::{App, Local, ResMut, Resource};
use bevy_egui::egui;

use crate::ui::shared::{Root, SceneEditor};

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<SideTab>().init_resource::<transfer::Closed>();
}

/// What the left panel shows.
#[derive(Resource, Clone, Copy, Default, PartialEq)]
pub(crate) enum SideTab {
    #[default]
    Settings,
    Filters,
    Columns,
}

pub(super) fn show(
    mut root: ResMut<Root>,
    mut current: ResMut<SideTab>,
    mut editor: SceneEditor,
    mut transfer_toggle: transfer::Toggle,
    mut filters: filters::FiltersTab,
    mut column_draft: Local<columns::Draft>,
) {
    egui::Panel::left("settings").default_size(290.0).size_range(240.0..=480.0).show(&mut root, |ui| {
        tab_bar(ui, &mut current, editor.document.scene().filters.len());
        let area = |salt| egui::ScrollArea::vertical().id_salt(salt).auto_shrink(false);
        match *current {
            SideTab::Settings => settings::show(ui, &mut editor, &mut transfer_toggle),
            SideTab::Filters => _ = area("filters").show(ui, |ui| filters::show(ui, &mut editor, &mut filters)),
            SideTab::Columns => _ = area("columns").show(ui, |ui| columns::show(ui, &mut editor, &mut column_draft)),
        }
    });
}

fn tab_bar(ui: &mut egui::Ui, current: &mut SideTab, filter_count: usize) {
    ui.add_space(2.0);
    let filters = if filter_count == 0 { "Filters".into() } else { format!("Filters ({filter_count})") };
    let tabs = [(SideTab::Settings, "Settings"), (SideTab::Filters, &*filters), (SideTab::Columns, "Columns")];
    let bar = ui.horizontal(|ui| tabs.into_iter().for_each(|(tab, title)| tab_button(ui, current, tab, title)));
    ui.painter().hline(ui.max_rect().x_range(), bar.response.rect.bottom() + 1.5, ui.visuals().window_stroke);
}

fn tab_button(ui: &mut egui::Ui, current: &mut SideTab, tab: SideTab, title: &str) {
    let text = if *current == tab { egui::RichText::new(title) } else { egui::RichText::new(title).weak() };
    let button = ui.add(egui::Button::new(text).frame_when_inactive(false));
    if button.clicked() {
        *current = tab;
    }
    if *current == tab {
        ui.painter().hline(button.rect.x_range(), button.rect.bottom(), (2.0, ui.visuals().hyperlink_color));
    }
}
