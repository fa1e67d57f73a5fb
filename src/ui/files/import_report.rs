//! The import report: what was read, guessed and repaired, with the options that read the data another way.

use std::sync::Arc;

use bevy::prelude::{Commands, If, Res, ResMut, Resource};
use bevy_egui::egui;

use super::preview::Preview;
use super::{reading_options, wording};
use crate::graph::Table;
use crate::io::{ReadOptions, Report, Severity};
use crate::scene::{Dataset, Edit};
use crate::ui::shared::{CanvasArea, Root, SceneEditor};
use crate::world::Document;

const WIDTH: f32 = 520.0;

/// Present while the panel is open. Summaries take a pass over every column, so they are made once for each reading.
#[derive(Resource)]
pub(crate) struct ImportReport {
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

impl ImportReport {
    fn new(document: &Document, index: usize, tab: Tab) -> Option<Self> {
        let data = document.data().clone();
        let (graph, source) = (data.graphs.get(index)?, document.scene().data.get(index));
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
pub(crate) fn toggle(document: Res<Document>, open: Option<Res<ImportReport>>, mut commands: Commands) {
    let warned = document.data().reports.iter().position(|report| warnings(report) > 0);
    match open.is_none().then(|| ImportReport::new(&document, warned.unwrap_or(0), Tab::Findings)).flatten() {
        Some(panel) => commands.insert_resource(panel),
        None => commands.remove_resource::<ImportReport>(),
    }
}

fn warnings(report: &Report) -> usize {
    report.findings().iter().filter(|finding| finding.severity == Severity::Warning).count()
}

/// The status bar's way in, which also keeps warnings from going unseen.
pub(crate) fn badge(ui: &mut egui::Ui, document: &Document, commands: &mut Commands) {
    let text = match document.data().reports.iter().map(warnings).sum() {
        0 => return,
        1 => "1 import warning".to_owned(),
        count => format!("{count} import warnings"),
    };
    if ui.button(egui::RichText::new(text).color(ui.visuals().warn_fg_color)).clicked() {
        commands.run_system_cached(toggle);
    }
}

pub(crate) fn show(
    root: Res<Root>,
    area: Res<CanvasArea>,
    If(mut panel): If<ResMut<ImportReport>>,
    mut editor: SceneEditor,
    mut commands: Commands,
) {
    let (context, canvas) = (root.ctx(), area.whole);
    if !Arc::ptr_eq(&panel.data, editor.document.data()) {
        let index = panel.index.min(editor.document.data().graphs.len().max(1) - 1);
        let Some(current) = ImportReport::new(&editor.document, index, panel.tab) else {
            return commands.remove_resource::<ImportReport>();
        };
        *panel = current;
    }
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
        if Preview::can_review(&editor.document, index) && ui.button("Choose another reading…").clicked() {
            commands.insert_resource(Preview::review(&editor.document, index));
        }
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
            Tab::Options => reading_options::show(ui, &mut panel.options, graph, !report.tables.is_empty()),
        });
        if panel.tab == Tab::Options {
            apply_button(ui, &panel, &mut editor);
        }
    });
    if !open {
        commands.remove_resource::<ImportReport>();
    } else if index != panel.index
        && let Some(other) = ImportReport::new(&editor.document, index, panel.tab)
    {
        *panel = other;
    }
}

pub(crate) fn findings(ui: &mut egui::Ui, report: &Report) {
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
            texts.iter().for_each(|text| _ = ui.label(wording::without_advice(text)));
            ui.add_space(4.0);
        }
    }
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

fn apply_button(ui: &mut egui::Ui, panel: &ImportReport, editor: &mut SceneEditor) {
    let (mut sources, options) = (editor.document.scene().data.clone(), reading_options::tidied(&panel.options));
    let Some(source) = sources.get_mut(panel.index) else { return };
    ui.separator();
    if ui.add_enabled(source.options != options, egui::Button::new("Read again")).clicked() {
        source.set_options(options);
        editor.edit(Edit::Data(sources));
    }
}
