//! The import report: what was read, guessed and repaired, with the options that read the data another way.

use std::sync::Arc;

use bevy_egui::egui;
use clap::ValueEnum;

use super::workbench::Workbench;
use crate::graph::{Graph, Table};
use crate::io::{ReadOptions, Report, Severity};
use crate::scene::{Dataset, Edit};

const WIDTH: f32 = 520.0;
const AUTOMATIC: &str = "automatic";

/// The open panel. Summaries take a pass over every column, so they are made once for each reading.
pub(super) struct Panel {
    data: Arc<Dataset>,
    /// Which of the scene's graphs it is about.
    index: usize,
    /// The options as edited, which count once applied.
    options: ReadOptions,
    /// Each attribute's name, type and summary, for nodes and for edges.
    attributes: [Vec<[String; 3]>; 2],
    tab: Tab,
}

#[derive(Clone, Copy, PartialEq)]
enum Tab {
    Findings,
    Attributes,
    Options,
}

impl Panel {
    fn new(bench: &Workbench, index: usize, tab: Tab) -> Option<Self> {
        let data = bench.document.data().clone();
        let (graph, source) = (data.graphs.get(index)?, bench.document.scene().data.get(index));
        let describe = |table: &Table| {
            let columns = table.columns().iter();
            columns.map(|column| [column.name().into(), column.kind().name().into(), column.summary()]).collect()
        };
        let attributes = [graph.node_table(), graph.edge_table()].map(describe);
        Some(Self {
            options: source.map(|source| source.options.clone()).unwrap_or_default(),
            data,
            index,
            attributes,
            tab,
        })
    }
}

/// Opens the panel at the first graph that has warnings, or closes it.
pub(super) fn toggle(bench: &mut Workbench) {
    let warned = bench.document.data().reports.iter().position(|report| warnings(report) > 0);
    let was_open = bench.session.import_report.take().is_some();
    bench.session.import_report = Panel::new(bench, warned.unwrap_or(0), Tab::Findings).filter(|_| !was_open);
}

fn warnings(report: &Report) -> usize {
    report.findings().iter().filter(|finding| finding.severity == Severity::Warning).count()
}

/// The status bar's way in, which also keeps warnings from going unseen.
pub(super) fn badge(ui: &mut egui::Ui, bench: &mut Workbench) {
    let text = match bench.document.data().reports.iter().map(warnings).sum() {
        0 => return,
        1 => "1 import warning".to_owned(),
        count => format!("{count} import warnings"),
    };
    if ui.button(egui::RichText::new(text).color(ui.visuals().warn_fg_color)).clicked() {
        toggle(bench);
    }
}

pub(super) fn show(context: &egui::Context, canvas: egui::Rect, bench: &mut Workbench) {
    let taken = bench.session.import_report.take();
    let current = |panel: Panel| match Arc::ptr_eq(&panel.data, bench.document.data()) {
        true => Some(panel),
        false => Panel::new(bench, panel.index.min(bench.document.data().graphs.len().max(1) - 1), panel.tab),
    };
    let Some(mut panel) = taken.and_then(current) else { return };
    let (mut open, mut index, data) = (true, panel.index, panel.data.clone());
    let (Some(graph), Some(report)) = (data.graphs.get(index), data.reports.get(index)) else { return };
    let window = egui::Window::new("Import report").open(&mut open).collapsible(false).resizable(false);
    window.default_pos(canvas.left_top() + egui::vec2(16.0, 16.0)).show(context, |ui| {
        ui.set_width(WIDTH);
        if data.graphs.len() > 1 {
            ui.horizontal_wrapped(|ui| {
                data.graphs
                    .iter()
                    .enumerate()
                    .for_each(|(at, graph)| _ = ui.selectable_value(&mut index, at, graph.name()));
            });
        }
        report.inputs().iter().for_each(|(name, kind)| _ = ui.label(format!("{name}: {kind}")));
        ui.weak(graph.summary());
        ui.horizontal(|ui| {
            for (tab, title) in [
                (Tab::Findings, "Guesses and repairs"),
                (Tab::Attributes, "Attributes"),
                (Tab::Options, "Reading options"),
            ] {
                ui.selectable_value(&mut panel.tab, tab, title);
            }
        });
        ui.separator();
        let height = (canvas.height() - 210.0).max(120.0);
        let area =
            egui::ScrollArea::vertical().max_height(height).min_scrolled_height(height).auto_shrink([false, true]);
        area.show(ui, |ui| match panel.tab {
            Tab::Findings => findings(ui, report),
            Tab::Attributes => attributes(ui, &panel.attributes),
            Tab::Options => options(ui, &mut panel.options, graph),
        });
        if panel.tab == Tab::Options {
            apply_button(ui, &panel, bench);
        }
    });
    let panel = if index == panel.index { Some(panel) } else { Panel::new(bench, index, panel.tab) };
    bench.session.import_report = panel.filter(|_| open);
}

pub(super) fn findings(ui: &mut egui::Ui, report: &Report) {
    if report.findings().is_empty() {
        ui.label("Nothing had to be guessed or repaired.");
        return;
    }
    for (title, texts, color) in [
        ("Warnings", report.warnings(), ui.visuals().warn_fg_color),
        ("Guesses", report.notes(), ui.visuals().weak_text_color()),
    ] {
        if !texts.is_empty() {
            ui.colored_label(color, title);
            texts.iter().for_each(|text| _ = ui.label(sentence(text)));
            ui.add_space(4.0);
        }
    }
    if report.findings().iter().any(|finding| finding.to_string().contains("--")) {
        ui.weak("Each flag named here is under Reading options.");
    }
}

/// A message as a sentence, with quotation marks for its backticks.
fn sentence(message: &str) -> String {
    let parts = message.split('`').zip(["", "“"].into_iter().chain(["”", "“"].into_iter().cycle()));
    let text: String = parts.flat_map(|(part, mark)| [mark, part]).collect();
    let mut letters = text.chars();
    // A file's name keeps its case.
    let is_word = text.split(' ').next().is_some_and(|word| !word.contains('.'));
    let first = letters.next().map(|first| if is_word { first.to_ascii_uppercase() } else { first });
    first.into_iter().chain(letters).chain(['.']).collect()
}

fn attributes(ui: &mut egui::Ui, tables: &[Vec<[String; 3]>; 2]) {
    for (title, rows) in ["Nodes", "Edges"].into_iter().zip(tables) {
        ui.weak(if rows.is_empty() { format!("{title} have no attributes") } else { title.into() });
        for row in rows {
            ui.horizontal(|ui| {
                for (text, width) in row.iter().zip([130.0, 64.0, WIDTH - 220.0]) {
                    ui.allocate_ui(egui::vec2(width, 16.0), |ui| {
                        ui.set_width(width);
                        ui.add(egui::Label::new(text).truncate());
                    });
                }
            });
        }
    }
}

pub(super) fn options(ui: &mut egui::Ui, options: &mut ReadOptions, graph: &Graph) {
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

fn variants<T: ValueEnum>() -> Vec<(T, String)> {
    let named = |value: &T| Some((value.clone(), value.to_possible_value()?.get_name().to_owned()));
    T::value_variants().iter().filter_map(named).collect()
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
pub(super) fn tidied(options: &ReadOptions) -> ReadOptions {
    let mut options = options.clone();
    let ReadOptions { time, columns, uncertainty, confidence, derive, derive_edge, .. } = &mut options;
    for items in [time, columns, uncertainty, confidence, derive, derive_edge] {
        *items = items.iter().map(|item| item.trim().to_owned()).filter(|item| !item.is_empty()).collect();
    }
    options
}

fn apply_button(ui: &mut egui::Ui, panel: &Panel, bench: &mut Workbench) {
    let (mut sources, options) = (bench.document.scene().data.clone(), tidied(&panel.options));
    let Some(source) = sources.get_mut(panel.index) else { return };
    ui.separator();
    if ui.add_enabled(source.options != options, egui::Button::new("Read again")).clicked() {
        source.options = options;
        bench.edit(Edit::Data(sources));
    }
}
