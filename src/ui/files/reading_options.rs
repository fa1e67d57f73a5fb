//! The form for the options with which a file is read.

use bevy_egui::egui;

use crate::graph::{Graph, Table};
use crate::io::{Choices, ReadOptions};

const AUTOMATIC: &str = "automatic";

pub(crate) fn show(ui: &mut egui::Ui, options: &mut ReadOptions, graph: &Graph) {
    let names = |table: &Table| table.columns().iter().map(|column| column.name().to_owned()).collect::<Vec<_>>();
    let grid = |id| egui::Grid::new(id).num_columns(4).min_col_width(76.0).spacing([8.0, 6.0]);
    ui.visuals_mut().widgets.inactive.bg_stroke = ui.visuals().window_stroke;
    grid("reading").show(ui, |ui| {
        choice(ui, "Direction", &mut options.direction, variants());
        choice(ui, "Shape", &mut options.shape, variants());
        ui.end_row();
        choice(
            ui,
            "Label",
            &mut options.label,
            names(graph.node_table()).into_iter().map(|name| (name.clone(), name)).collect(),
        );
        choice(
            ui,
            "Weight",
            &mut options.weight,
            names(graph.edge_table()).into_iter().map(|name| (name.clone(), name)).collect(),
        );
        ui.end_row();
        text(ui, "Source", &mut options.source, AUTOMATIC);
        text(ui, "Target", &mut options.target, AUTOMATIC);
        ui.end_row();
        text(ui, "Id", &mut options.id, AUTOMATIC);
        text(ui, "Parent", &mut options.parent, AUTOMATIC);
        ui.end_row();
        list(ui, "Time", &mut options.time, ',', "time, or start,end");
        list(ui, "Columns", &mut options.columns, ',', "source,target,…");
        ui.end_row();
        choice(ui, "Header", &mut options.header, vec![(true, "yes".into()), (false, "no".into())]);
        choice(ui, "Skip lines", &mut options.skip_lines, (0..=20).map(|count| (count, count.to_string())).collect());
        ui.end_row();
        choice(ui, "Decimal", &mut options.decimal, variants());
        choice(ui, "Date order", &mut options.date_order, variants());
        ui.end_row();
        text(ui, "Encoding", &mut options.encoding, AUTOMATIC);
        text(ui, "Delimiter", &mut options.delimiter, AUTOMATIC);
        ui.end_row();
        choice(ui, "Format", &mut options.format, variants());
        text(ui, "Sheet", &mut options.sheet, AUTOMATIC);
        ui.end_row();
        list(ui, "Uncertainty", &mut options.uncertainty, ',', "attribute=column");
        list(ui, "Confidence", &mut options.confidence, ',', "attribute=column");
        ui.end_row();
    });
    grid("additions").num_columns(2).show(ui, |ui| {
        let mut nodes = options.nodes.as_ref().map(|path| path.display().to_string());
        if text(ui, "Node table", &mut nodes, "the path of a table to join to the nodes") {
            options.nodes = nodes.map(Into::into);
        }
        ui.end_row();
        list(ui, "Derive", &mut options.derive, '\n', "name = expression, one a line");
        ui.end_row();
        list(ui, "Derive edge", &mut options.derive_edge, '\n', "name = expression, one a line");
        ui.end_row();
    });
}

fn variants<T: Choices>() -> Vec<(T, String)> {
    T::choices().into_iter().map(|choice| (choice.value, choice.name.to_owned())).collect()
}

/// The width of a control in a row of two.
const HALF: f32 = 170.0;

fn choice<T: PartialEq>(ui: &mut egui::Ui, title: &str, value: &mut Option<T>, choices: Vec<(T, String)>) {
    ui.label(title);
    let shown = choices.iter().find(|choice| Some(&choice.0) == value.as_ref()).map_or(AUTOMATIC, |choice| &choice.1);
    egui::ComboBox::from_id_salt(title).width(HALF).truncate().selected_text(shown).show_ui(ui, |ui| {
        ui.selectable_value(value, None, AUTOMATIC);
        choices.into_iter().for_each(|(choice, name)| _ = ui.selectable_value(value, Some(choice), name));
    });
}

/// Whether the text changed. A long hint gets a field across the whole row.
fn field(ui: &mut egui::Ui, title: &str, edit: egui::TextEdit, hint: &str) -> bool {
    ui.label(title);
    let width = if hint.len() > 24 { 2.0 * HALF + 92.0 } else { HALF };
    ui.add_sized([width, 22.0], edit.hint_text(hint).vertical_align(egui::Align::Center)).changed()
}

fn text(ui: &mut egui::Ui, title: &str, value: &mut Option<String>, hint: &str) -> bool {
    let mut typed = value.clone().unwrap_or_default();
    let changed = field(ui, title, egui::TextEdit::singleline(&mut typed), hint);
    *value = Some(typed).filter(|typed| !typed.is_empty());
    changed
}

/// Empty items stay while the user types, and go when the options are applied.
fn list(ui: &mut egui::Ui, title: &str, items: &mut Vec<String>, separator: char, hint: &str) {
    let mut typed = items.join(&separator.to_string());
    let edit = match separator {
        '\n' => egui::TextEdit::multiline(&mut typed).desired_rows(1),
        _ => egui::TextEdit::singleline(&mut typed),
    };
    if field(ui, title, edit, hint) {
        *items = typed.split(separator).map(str::to_owned).collect();
    }
}

/// The options without the empty items that typing leaves.
pub(crate) fn tidied(options: &ReadOptions) -> ReadOptions {
    let mut options = options.clone();
    let ReadOptions { time, columns, uncertainty, confidence, derive, derive_edge, .. } = &mut options;
    for items in [time, columns, uncertainty, confidence, derive, derive_edge] {
        *items = items.iter().map(|item| item.trim().to_owned()).filter(|item| !item.is_empty()).collect();
    }
    options
}
