//! The panel of computed columns: metrics kept as attributes, and expressions of other attributes.

use bevy_egui::egui;

use crate::graph::{Expression, metrics};
use crate::io::ReadOptions;
use crate::scene::{Edit, Items, Part};
use crate::ui::shared::SceneEditor;
use crate::ui::widgets::marked;

/// The column being written.
#[derive(Default)]
pub(crate) struct Draft {
    items: Items,
    name: String,
    expression: String,
}

fn definitions(options: &mut ReadOptions, items: Items) -> &mut Vec<String> {
    if items == Items::Nodes { &mut options.derive } else { &mut options.derive_edge }
}

fn parts(definition: &str) -> (&str, &str) {
    definition.split_once('=').map_or((definition, ""), |(name, expression)| (name.trim(), expression.trim()))
}

/// Adds a definition, or replaces the one of that name in its place, since later ones may use it.
fn define(definitions: &mut Vec<String>, name: &str, expression: &str) {
    let definition = format!("{name}={expression}");
    match definitions.iter_mut().find(|old| parts(old).0 == name) {
        Some(old) => *old = definition,
        None => definitions.push(definition),
    }
}

/// Lets `change` alter how the active graph is read, as one step of undo.
fn with_options(editor: &mut SceneEditor, change: impl FnOnce(&mut ReadOptions)) {
    let scene = editor.document.scene().clone();
    let mut sources = scene.data.clone();
    let Some(source) = sources.get_mut(scene.panes[editor.active_pane()].graph) else { return };
    change(&mut source.options);
    if sources != scene.data {
        editor.edit(Edit::Data(sources));
    }
}

/// Names the nodes by an attribute, as a computed column `label`; with none, as the data does.
pub(crate) fn label_by(editor: &mut SceneEditor, attribute: Option<&str>) {
    with_options(editor, |options| {
        options.derive.retain(|definition| parts(definition).0 != "label");
        options.derive.extend(attribute.filter(|&name| name != "label").map(|name| format!("label=`{name}`")));
    });
}

/// The choice of the attribute that names the nodes.
pub(crate) fn label_choice(ui: &mut egui::Ui, editor: &mut SceneEditor) {
    const OWN: &str = "the data's names";
    let scene = editor.document.scene().clone();
    let (Some(graph), Some(source)) = (editor.loaded_graph(), scene.data.get(scene.panes[editor.active_pane()].graph))
    else {
        return;
    };
    let defined = source.options.derive.iter().map(|definition| parts(definition)).find(|parts| parts.0 == "label");
    let current = defined.map_or(OWN, |(_, expression)| expression.trim_matches('`'));
    let choice = egui::ComboBox::from_id_salt("label by").selected_text(current).width(ui.available_width()).truncate();
    choice.show_ui(ui, |ui| {
        let attributes = graph.node_attribute_names();
        let others = attributes.iter().map(String::as_str).filter(|name| !["id", "label"].contains(name));
        for name in
            [OWN, "id"].into_iter().chain(others).filter(|name| ui.selectable_label(*name == current, *name).clicked())
        {
            label_by(editor, Some(name).filter(|&name| name != OWN));
        }
    });
}

/// A menu that makes a metric a column of the data.
pub(crate) fn metric_menu(ui: &mut egui::Ui, editor: &mut SceneEditor) {
    let Some(graph) = editor.loaded_graph() else { return };
    let menu = ui.menu_button("Add a metric", |ui| {
        egui::ScrollArea::vertical().max_height(400.0).show(ui, |ui| {
            for name in metrics::applicable(&graph).into_iter().filter(|name| graph.node_table().get(name).is_none()) {
                if ui.button(name).clicked() {
                    with_options(editor, |options| define(&mut options.derive, name, name));
                }
            }
        });
    });
    menu.response
        .on_hover_text("Keep a metric as a column of the table. Views and filters can use any metric without this.");
}

pub(crate) fn show(ui: &mut egui::Ui, editor: &mut SceneEditor, draft: &mut Draft) {
    let faulty: Vec<Part> = editor.document.data().faults.iter().map(|fault| fault.part.clone()).collect();
    with_options(editor, |options| {
        for items in [Items::Nodes, Items::Edges] {
            definitions(options, items).retain(|definition| {
                !row(ui, items, definition, faulty.contains(&Part::Column(definition.clone())), draft)
            });
        }
        egui::Frame::group(ui.style())
            .fill(ui.visuals().window_fill)
            .corner_radius(6)
            .show(ui, |ui| form(ui, options, draft));
    });
    metric_menu(ui, editor);
    ui.weak("A computed column is an attribute like any other: colour, size, filter and sort by it. The scene keeps its formula.");
}

/// Shows a definition, and says whether it is to be removed.
fn row(ui: &mut egui::Ui, items: Items, definition: &str, is_faulty: bool, draft: &mut Draft) -> bool {
    let (name, expression) = parts(definition);
    let text = if name == expression { name.to_owned() } else { format!("{name} = {expression}") };
    let (edit, remove) = egui::Sides::new().shrink_left().truncate().show(
        ui,
        |ui| {
            ui.add(egui::Button::new(marked(ui, text, is_faulty)).frame_when_inactive(false))
                .on_hover_text("Change this column")
        },
        |ui| ui.add(egui::Button::new("×").frame_when_inactive(false)).on_hover_text("Remove this column"),
    );
    if edit.clicked() {
        *draft = Draft { items, name: name.into(), expression: expression.into() };
    }
    remove.clicked()
}

fn form(ui: &mut egui::Ui, options: &mut ReadOptions, draft: &mut Draft) {
    ui.horizontal(|ui| {
        ui.label("A new column of");
        ui.selectable_value(&mut draft.items, Items::Nodes, "nodes");
        ui.selectable_value(&mut draft.items, Items::Edges, "edges");
    });
    let example = if draft.items == Items::Nodes { "betweenness / degree" } else { "source.degree + target.degree" };
    ui.add(egui::TextEdit::singleline(&mut draft.name).hint_text("Name").desired_width(f32::INFINITY));
    let field =
        ui.add(egui::TextEdit::singleline(&mut draft.expression).hint_text(example).desired_width(f32::INFINITY));
    let fault = match Expression::parse(&draft.expression) {
        _ if draft.name.contains('=') => Some("A name cannot hold an equals sign.".into()),
        Err(error) if !draft.expression.trim().is_empty() => Some(error.to_string()),
        _ => None,
    };
    if let Some(fault) = &fault {
        ui.colored_label(ui.visuals().warn_fg_color, fault);
    }
    let is_ready = fault.is_none() && !draft.name.trim().is_empty() && !draft.expression.trim().is_empty();
    let entered = field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
    if ui.add_enabled(is_ready, egui::Button::new("Compute")).clicked() || entered && is_ready {
        define(definitions(options, draft.items), draft.name.trim(), draft.expression.trim());
    }
}
