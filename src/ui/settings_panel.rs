//! The left panel: the choice of view, and its settings as the view declares them.

use bevy_egui::egui;

use super::setting_editor;
use super::workbench::Workbench;
use crate::graph::Graph;
use crate::scene::{Edit, declared_settings, presets};
use crate::view::{Setting, Settings};

const LABEL_WIDTH: f32 = 104.0;

pub(super) fn show(ui: &mut egui::Ui, bench: &mut Workbench) {
    egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.add_space(4.0);
        choose_view(ui, bench);
        let (stage, pane) = (bench.document.stage(), bench.active_pane());
        let (Ok(view), Ok(settings), Ok(graph)) = (stage.view(pane), stage.settings(pane), stage.graph(pane)) else {
            return;
        };
        ui.weak(view.help());
        ui.separator();

        let applies = |setting: &Setting| {
            setting.shown_when.is_none_or(|(other, values)| {
                values.contains(&&*settings.get(other).map(ToString::to_string).unwrap_or_default())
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
                    row(ui, setting, &settings, graph, bench);
                }
            };
            if group.is_empty() {
                rows(ui);
            } else {
                egui::CollapsingHeader::new(group).default_open(group == "Nodes").show_unindented(ui, rows);
            }
        }
    });
}

fn choose_view(ui: &mut egui::Ui, bench: &mut Workbench) {
    let current = bench.document.scene().panes[bench.active_pane()].view.clone();
    let (views, scenes): (Vec<_>, Vec<_>) =
        presets(bench.document.views()).into_iter().partition(|preset| preset.name == preset.pane.view);
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = egui::vec2(3.0, 3.0);
        for preset in views {
            if ui
                .add(egui::Button::new(&preset.name).selected(preset.name == current))
                .on_hover_text(&preset.title)
                .clicked()
            {
                bench.edit(Edit::View(preset.name));
            }
        }
        if !scenes.is_empty() {
            ui.menu_button("scenes…", |ui| {
                for preset in scenes {
                    if ui.button(&preset.title).clicked() {
                        bench.edit(Edit::View(preset.name));
                    }
                }
            });
        }
    });
}

/// A setting's name, and its editor. A right click on the name returns it to its default.
fn row(ui: &mut egui::Ui, setting: &Setting, settings: &Settings, graph: &Graph, bench: &mut Workbench) {
    ui.horizontal(|ui| {
        let layout = egui::Layout::left_to_right(egui::Align::Center);
        let name = ui.allocate_ui_with_layout(egui::vec2(LABEL_WIDTH, ui.spacing().interact_size.y), layout, |ui| {
            ui.set_min_width(LABEL_WIDTH);
            ui.add(egui::Label::new(setting.name.replace('_', " ")).truncate().sense(egui::Sense::click()))
        });
        name.inner.on_hover_text(setting.help).context_menu(|ui| {
            if ui.button("Reset to default").clicked() {
                bench.edit(Edit::Unset(setting.name.into()));
            }
        });
        let value = settings.get(setting.name).unwrap_or(&setting.default);
        if let Some(changed) = ui.push_id(setting.name, |ui| setting_editor::show(ui, setting, value, graph)).inner {
            let edit = Edit::Set(setting.name.into(), changed);
            if ui.ctx().dragged_id().is_some() { bench.edit_in_drag(vec![edit]) } else { bench.edit(edit) }
        }
    });
}
