//! The tab of settings: the choice of view, and its settings as the view declares them.

use bevy_egui::egui;

use super::setting_editor;
use crate::graph::Graph;
use crate::scene::{Edit, Part, declared_settings, presets};
use crate::ui::shared::SceneEditor;
use crate::ui::widgets::marked;
use crate::view::keys::LAW;
use crate::view::{Setting, Settings};

const LABEL_WIDTH: f32 = 104.0;
/// The least width of a view's button.
const VIEW_WIDTH: f32 = 64.0;

pub(super) fn show(ui: &mut egui::Ui, editor: &mut SceneEditor, transfer_toggle: &mut super::transfer::Toggle) {
    egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 4.0;
        choose_view(ui, editor);
        let (loaded, pane) = (editor.document.loaded_scene(), editor.active_pane());
        let (Ok(view), Ok(settings), Ok(graph)) = (loaded.view(pane), loaded.settings(pane), loaded.graph(pane)) else {
            return;
        };
        ui.weak(view.help());
        ui.separator();

        let applies = |setting: &Setting| {
            setting.shown_when.is_none_or(|(other, values)| {
                values.contains(&&*settings.value(other).map(ToString::to_string).unwrap_or_default())
            })
        };
        let mut declared = declared_settings(view);
        declared.retain(|setting| !setting.hidden && applies(setting));
        let mut groups: Vec<&str> = Vec::new();
        for setting in &declared {
            if !groups.contains(&setting.group) {
                groups.push(setting.group);
            }
        }
        for group in groups {
            let mut rows = |ui: &mut egui::Ui| {
                for setting in declared.iter().filter(|setting| setting.group == group) {
                    row(ui, setting, &settings, graph, editor);
                    if setting.name == LAW.name {
                        transfer_toggle.show_chosen_law(ui, pane);
                    }
                }
                if group == "Labels" {
                    ui.horizontal(|ui| {
                        caption(ui, "Label by").on_hover_text("The attribute that names the nodes, in every pane");
                        super::columns::label_choice(ui, editor);
                    });
                }
            };
            if group.is_empty() {
                rows(ui);
                transfer_toggle.show(ui, pane, graph, &settings);
            } else {
                egui::CollapsingHeader::new(group).default_open(group == "Nodes").show_unindented(ui, rows);
            }
        }
    });
}

fn choose_view(ui: &mut egui::Ui, editor: &mut SceneEditor) {
    let current = editor.document.scene().panes[editor.active_pane()].view.clone();
    let (views, scenes): (Vec<_>, Vec<_>) =
        presets(editor.document.views()).into_iter().partition(|preset| preset.name == preset.pane.view);
    const GAP: f32 = 2.0;
    let columns = ((ui.available_width() + GAP) / (VIEW_WIDTH + GAP)).floor().max(1.0);
    let size = egui::vec2(((ui.available_width() + GAP) / columns - GAP).floor(), 20.0);
    ui.horizontal_wrapped(|ui| {
        let spacing = ui.spacing_mut();
        (spacing.item_spacing, spacing.button_padding, spacing.interact_size.y) =
            (egui::Vec2::splat(GAP), egui::Vec2::ZERO, size.y);
        let cell = |ui: &mut egui::Ui, title: &str, is_current| {
            let (_, rect) = ui.allocate_space(size);
            ui.place(rect, egui::Button::new(egui::RichText::new(title).size(12.0)).selected(is_current).truncate())
        };
        for preset in views {
            let help = editor.document.views().get(&preset.name).map_or("", |view| view.help());
            if cell(ui, &preset.name, preset.name == current)
                .on_hover_text(format!("{}. {help}", preset.title))
                .clicked()
            {
                editor.edit(Edit::View(preset.name));
            }
        }
        if !scenes.is_empty() {
            let button = cell(ui, "scenes…", false).on_hover_text("Views with settings made for a purpose");
            egui::Popup::menu(&button).show(|ui| {
                egui::ScrollArea::vertical().max_height(460.0).show(ui, |ui| {
                    for preset in scenes.into_iter().filter(|preset| ui.button(&preset.title).clicked()) {
                        editor.edit(Edit::View(preset.name));
                    }
                });
            });
        }
    });
}

/// A setting's label, and its editor. A right click on the label returns it to its default.
pub(crate) fn row(ui: &mut egui::Ui, setting: &Setting, settings: &Settings, graph: &Graph, editor: &mut SceneEditor) {
    ui.horizontal(|ui| {
        let explain = |ui: &mut egui::Ui| {
            ui.set_max_width(ui.spacing().tooltip_width);
            ui.label(setting.help);
            // Scenes and `--set` know the setting by this name.
            ui.label(egui::RichText::new(setting.name).monospace().weak());
        };
        let fault = editor.faults.of(|part| matches!(part, Part::Setting { name, .. } if name == setting.name));
        caption(ui, marked(ui, &*setting.label, fault.is_some())).on_hover_ui(explain).context_menu(|ui| {
            if ui.button("Reset to default").clicked() {
                editor.edit(Edit::Unset(setting.name.into()));
            }
        });
        let value = settings.value(setting.name).unwrap_or(&setting.default);
        if let Some(changed) = ui.push_id(setting.name, |ui| setting_editor::show(ui, setting, value, graph)).inner {
            editor.edit_from(ui, Edit::Set(setting.name.into(), changed));
        }
    });
}

/// The name at the start of a row.
fn caption(ui: &mut egui::Ui, name: impl Into<egui::WidgetText>) -> egui::Response {
    let layout = egui::Layout::left_to_right(egui::Align::Center);
    let cell = ui.allocate_ui_with_layout(egui::vec2(LABEL_WIDTH, ui.spacing().interact_size.y), layout, |ui| {
        ui.set_min_width(LABEL_WIDTH);
        ui.add(egui::Label::new(name).truncate().sense(egui::Sense::click()))
    });
    cell.inner
}
