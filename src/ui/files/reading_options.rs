//! The controls for the options with which a file is read.

use bevy_egui::egui;

use crate::graph::{Graph, Table};
use crate::io::{Choices, ReadOptions};

const AUTOMATIC: &str = "automatic";
const TITLE_WIDTH: f32 = 80.0;
const CONTROL_WIDTH: f32 = 164.0;

struct Control {
    flag: &'static str,
    title: &'static str,
    help: &'static str,
    show: Show,
}

type Show = fn(&mut egui::Ui, &mut ReadOptions, &Graph);

const fn control(flag: &'static str, title: &'static str, help: &'static str, show: Show) -> Control {
    Control { flag, title, help, show }
}

const NETWORK: &[Control] = &[
    control("direction", "Direction", "Whether edges have a direction", |ui, options, graph| {
        let found = if graph.is_directed() { "auto: directed" } else { "auto: undirected" };
        choice(ui, &mut options.direction, variants(), found);
    }),
    control(
        "merge-edges",
        "Merge edges",
        "Make one edge of those that join the same nodes, with their weights combined",
        |ui, options, _| {
            choice(ui, &mut options.merge_edges, variants(), AUTOMATIC);
        },
    ),
    control(
        "merge-ids",
        "Merge ids",
        "Make one node of ids that differ only in capitals, spaces or Unicode form",
        |ui, options, _| {
            ui.checkbox(&mut options.merge_ids, "Ignore case and spaces");
        },
    ),
    control("missing", "No node", "The word that stands for no node at an end of an edge", |ui, options, _| {
        let words =
            ["NA", "N/A", "NaN", "NULL", "null", "None", "none", "-", "0"].map(|word| (word.into(), word.into()));
        choice(
            ui,
            &mut options.missing,
            [(String::new(), "every word is a node".into())].into_iter().chain(words).collect(),
            AUTOMATIC,
        );
    }),
    control(
        "separator",
        "Separator",
        "What separates the names in a cell, or the parts of a path",
        |ui, options, _| {
            text(ui, &mut options.separator, AUTOMATIC);
        },
    ),
];

const FILE: &[Control] = &[
    control("header", "Header", "Whether the first row names the columns", |ui, options, _| {
        choice(ui, &mut options.header, vec![(true, "yes".into()), (false, "no".into())], AUTOMATIC);
    }),
    control("skip-lines", "Skip lines", "Lines to pass over at the top", |ui, options, _| {
        choice(ui, &mut options.skip_lines, (0..=20).map(|count| (count, count.to_string())).collect(), AUTOMATIC);
    }),
    control("delimiter", "Delimiter", "What separates the cells: one character, tab or space", |ui, options, _| {
        text(ui, &mut options.delimiter, AUTOMATIC);
    }),
    control("shape", "Rows are", "Edges, nodes, the rows of a matrix, or lists of neighbours", |ui, options, _| {
        choice(ui, &mut options.shape, variants(), AUTOMATIC);
    }),
    control("decimal", "Decimal", "The decimal mark, which settles 1,234", |ui, options, _| {
        choice(ui, &mut options.decimal, variants(), AUTOMATIC)
    }),
    control("date-order", "Date order", "Day or month first, which settles 01/02/2024", |ui, options, _| {
        choice(ui, &mut options.date_order, variants(), AUTOMATIC);
    }),
    control("encoding", "Encoding", "Such as utf-8, windows-1252 or shift_jis", |ui, options, _| {
        text(ui, &mut options.encoding, AUTOMATIC)
    }),
    control("format", "Format", "The format, whatever the name and content suggest", |ui, options, _| {
        choice(ui, &mut options.format, variants(), AUTOMATIC);
    }),
    control(
        "sheet",
        "Sheet",
        "Which sheet, graph, tree or file of several: a name, or a number from 1",
        |ui, options, _| {
            text(ui, &mut options.sheet, AUTOMATIC);
        },
    ),
    control("columns", "Columns", "Other names for the columns", |ui, options, _| {
        list(ui, &mut options.columns, ',', "source,target,…")
    }),
];

const ATTRIBUTES: &[Control] = &[
    control("label", "Label", "The attribute to label nodes with", |ui, options, graph| {
        choice(ui, &mut options.label, names(graph.node_table()), AUTOMATIC);
    }),
    control("weight", "Weight", "The edge attribute to use as weight", |ui, options, graph| {
        choice(
            ui,
            &mut options.weight,
            [vec![("none".into(), "none".into())], names(graph.edge_table())].concat(),
            AUTOMATIC,
        );
    }),
    control("time", "Time", "When nodes or edges exist", |ui, options, _| {
        list(ui, &mut options.time, ',', "time, or start,end")
    }),
    control("nodes", "Node table", "The path of a table to join to the nodes", |ui, options, _| {
        let before = options.nodes.as_ref().map(|path| path.display().to_string());
        let mut typed = before.clone();
        text(ui, &mut typed, "none");
        if typed != before {
            options.nodes = typed.map(Into::into);
        }
    }),
    control(
        "uncertainty",
        "Uncertainty",
        "Pair attributes with the columns that hold their uncertainty",
        |ui, options, _| {
            list(ui, &mut options.uncertainty, ',', "attribute=column");
        },
    ),
    control(
        "confidence",
        "Confidence",
        "Pair attributes with the columns that hold their confidence",
        |ui, options, _| {
            list(ui, &mut options.confidence, ',', "attribute=column");
        },
    ),
    control("derive", "Derive", "Node attributes to compute, one a line", |ui, options, _| {
        list(ui, &mut options.derive, '\n', "name = expression")
    }),
    control("derive-edge", "Derive edge", "Edge attributes to compute, one a line", |ui, options, _| {
        list(ui, &mut options.derive_edge, '\n', "name = expression");
    }),
];

/// For a graph in JSON. A table's roles are marked on its headings.
const MEMBERS: &[Control] = &[
    control("source", "Source", "The member of an edge that names where it starts", |ui, options, _| {
        text(ui, &mut options.source, AUTOMATIC)
    }),
    control("target", "Target", "The member of an edge that names where it ends", |ui, options, _| {
        text(ui, &mut options.target, AUTOMATIC)
    }),
    control("id", "Id", "The member of a node that holds its id", |ui, options, _| {
        text(ui, &mut options.id, AUTOMATIC)
    }),
];

impl Control {
    fn add(&self, ui: &mut egui::Ui, options: &mut ReadOptions, graph: &Graph) {
        ui.label(self.title).on_hover_text(self.help);
        ui.push_id(self.flag, |ui| (self.show)(ui, options, graph));
    }
}

/// Every control, in as many columns as fit.
pub(crate) fn show(ui: &mut egui::Ui, options: &mut ReadOptions, graph: &Graph, has_table: bool) {
    let across = ((ui.available_width() / (TITLE_WIDTH + CONTROL_WIDTH + 12.0)) as usize).max(1);
    let groups = [("Network", NETWORK), ("File", FILE), ("Values", ATTRIBUTES), ("JSON", MEMBERS)];
    for (title, controls) in groups.into_iter().take(if has_table { 3 } else { 4 }) {
        ui.weak(title);
        egui::Grid::new(title).min_col_width(TITLE_WIDTH).spacing([6.0, 4.0]).show(ui, |ui| {
            for row in controls.chunks(across) {
                row.iter().for_each(|control| control.add(ui, options, graph));
                ui.end_row();
            }
        });
        ui.add_space(4.0);
    }
}

/// Only the controls for these flags and those that the user has set, in rows. What a table's cards and headings say
/// is left out.
pub(super) fn show_needed(ui: &mut egui::Ui, options: &mut ReadOptions, graph: &Graph, flags: &[&str]) {
    let given = serde_json::to_value(&*options).unwrap_or_default();
    let is_needed = |control: &&Control| {
        control.flag != "shape"
            && (flags.contains(&control.flag) || given.get(control.flag.replace('-', "_")).is_some())
    };
    let needed: Vec<&Control> = NETWORK.iter().chain(FILE).filter(is_needed).collect();
    let across = ((ui.available_width() / (TITLE_WIDTH + CONTROL_WIDTH + 6.0)) as usize).max(1);
    for row in needed.chunks(across) {
        ui.horizontal(|ui| {
            for control in row {
                control.add(ui, options, graph);
                ui.add_space(6.0);
            }
        });
    }
}

fn variants<T: Choices>() -> Vec<(T, String)> {
    T::choices().into_iter().map(|choice| (choice.value, choice.name.to_owned())).collect()
}

fn names(table: &Table) -> Vec<(String, String)> {
    table.columns().iter().map(|column| (column.name().to_owned(), column.name().to_owned())).collect()
}

/// `unset` is what no value is called.
fn choice<T: PartialEq>(ui: &mut egui::Ui, value: &mut Option<T>, choices: Vec<(T, String)>, unset: &str) {
    let listed = choices.iter().find(|choice| Some(&choice.0) == value.as_ref());
    let shown = listed.map_or(if value.is_some() { "another" } else { unset }, |choice| &choice.1).to_owned();
    let first = if value.is_some() { AUTOMATIC } else { unset };
    egui::ComboBox::from_id_salt("choice").width(CONTROL_WIDTH).truncate().selected_text(shown).show_ui(ui, |ui| {
        ui.selectable_value(value, None, first);
        choices.into_iter().for_each(|(choice, name)| _ = ui.selectable_value(value, Some(choice), name));
    });
}

/// Whether the text changed.
fn field(ui: &mut egui::Ui, edit: egui::TextEdit, hint: &str) -> bool {
    let edit = edit.id_salt("field").hint_text(hint).vertical_align(egui::Align::Center);
    ui.add_sized([CONTROL_WIDTH, 22.0], edit).changed()
}

fn text(ui: &mut egui::Ui, value: &mut Option<String>, hint: &str) {
    let mut typed = value.clone().unwrap_or_default();
    if field(ui, egui::TextEdit::singleline(&mut typed), hint) {
        *value = Some(typed).filter(|typed| !typed.is_empty());
    }
}

/// Empty items stay while the user types, and go when the options are applied.
fn list(ui: &mut egui::Ui, items: &mut Vec<String>, separator: char, hint: &str) {
    let mut typed = items.join(&separator.to_string());
    let edit = match separator {
        '\n' => egui::TextEdit::multiline(&mut typed).desired_rows(1),
        _ => egui::TextEdit::singleline(&mut typed),
    };
    if field(ui, edit, hint) {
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
