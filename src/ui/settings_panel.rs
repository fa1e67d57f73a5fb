//! The left panel: the choice of view, and its settings as the view declares them.

use bevy_egui::egui;

use super::setting_editor;
use super::workbench::Workbench;
use crate::graph::Graph;
use crate::scene::presets;
use crate::scene::{Edit, declared_settings};
use crate::view::{Setting, Settings};

const LABEL_WIDTH: f32 = 104.0;
/// The least width of a view's button.
const VIEW_WIDTH: f32 = 64.0;

/// What the panel shows.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Tab {
    #[default]
    Settings,
    Filters,
    Columns,
}

pub(super) fn show(ui: &mut egui::Ui, bench: &mut Workbench) {
    ui.add_space(2.0);
    let filters = match bench.document.scene().filters.len() {
        0 => "Filters".into(),
        count => format!("Filters ({count})"),
    };
    let tabs = [(Tab::Settings, "Settings"), (Tab::Filters, &*filters), (Tab::Columns, "Columns")];
    let bar = ui
        .horizontal(|ui| tabs.into_iter().for_each(|(tab, title)| tab_button(ui, &mut bench.session.tab, tab, title)));
    ui.painter().hline(ui.max_rect().x_range(), bar.response.rect.bottom() + 1.5, ui.visuals().window_stroke);
    let area = |salt| egui::ScrollArea::vertical().id_salt(salt).auto_shrink(false);
    match bench.session.tab {
        Tab::Settings => view_settings(ui, bench),
        Tab::Filters => _ = area("filters").show(ui, |ui| super::filters::show(ui, bench)),
        Tab::Columns => _ = area("columns").show(ui, |ui| super::columns::show(ui, bench)),
    }
}

fn tab_button(ui: &mut egui::Ui, current: &mut Tab, tab: Tab, title: &str) {
    let text = if *current == tab { egui::RichText::new(title) } else { egui::RichText::new(title).weak() };
    let button = ui.add(egui::Button::new(text).frame_when_inactive(false));
    if button.clicked() {
        *current = tab;
    }
    if *current == tab {
        ui.painter().hline(button.rect.x_range(), button.rect.bottom(), (2.0, ui.visuals().hyperlink_color));
    }
}

fn view_settings(ui: &mut egui::Ui, bench: &mut Workbench) {
    egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 4.0;
        choose_view(ui, bench);
        let (loaded, pane) = (bench.document.loaded_scene(), bench.active_pane());
        let (Ok(view), Ok(settings), Ok(graph)) = (loaded.view(pane), loaded.settings(pane), loaded.graph(pane)) else {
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
                if group == "Labels" {
                    ui.horizontal(|ui| {
                        caption(ui, "label by").on_hover_text("The attribute that names the nodes, in every pane");
                        super::columns::label_choice(ui, bench);
                    });
                }
            };
            if group.is_empty() {
                rows(ui);
                super::transfer::toggle(ui, bench, graph, &settings);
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
            let help = bench.document.views().get(&preset.name).map_or("", |view| view.help());
            if cell(ui, &preset.name, preset.name == current)
                .on_hover_text(format!("{}. {help}", preset.title))
                .clicked()
            {
                bench.edit(Edit::View(preset.name));
            }
        }
        if !scenes.is_empty() {
            let button = cell(ui, "scenes…", false).on_hover_text("Views with settings made for a purpose");
            egui::Popup::menu(&button).show(|ui| {
                egui::ScrollArea::vertical().max_height(460.0).show(ui, |ui| {
                    for preset in scenes.into_iter().filter(|preset| ui.button(&preset.title).clicked()) {
                        bench.edit(Edit::View(preset.name));
                    }
                });
            });
        }
    });
}

/// A setting's name, and its editor. A right click on the name returns it to its default.
pub(super) fn row(ui: &mut egui::Ui, setting: &Setting, settings: &Settings, graph: &Graph, bench: &mut Workbench) {
    ui.horizontal(|ui| {
        caption(ui, &setting.name.replace('_', " ")).on_hover_text(setting.help).context_menu(|ui| {
            if ui.button("Reset to default").clicked() {
                bench.edit(Edit::Unset(setting.name.into()));
            }
        });
        let value = settings.get(setting.name).unwrap_or(&setting.default);
        if let Some(changed) = ui.push_id(setting.name, |ui| setting_editor::show(ui, setting, value, graph)).inner {
            bench.edit_from(ui, Edit::Set(setting.name.into(), changed));
        }
    });
}

/// The name at the start of a row.
fn caption(ui: &mut egui::Ui, name: &str) -> egui::Response {
    let layout = egui::Layout::left_to_right(egui::Align::Center);
    let cell = ui.allocate_ui_with_layout(egui::vec2(LABEL_WIDTH, ui.spacing().interact_size.y), layout, |ui| {
        ui.set_min_width(LABEL_WIDTH);
        ui.add(egui::Label::new(name).truncate().sense(egui::Sense::click()))
    });
    cell.inner
}
