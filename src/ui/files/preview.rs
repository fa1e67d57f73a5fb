//! The import preview: what a file was read as, with the options that correct it, before it replaces the document.

use std::path::PathBuf;
use std::sync::Arc;

use bevy::prelude::{Commands, If, In, Res, ResMut, Resource};
use bevy_egui::egui;

use super::{Open, PathPrompt, import_report, reading_options};
use crate::io::{ReadOptions, Report};
use crate::scene::{Dataset, Items, Source};
use crate::ui::shared::{Feedback, Root};
use crate::ui::table::grid::Grid;
use crate::ui::table::order::Field;
use crate::ui::widgets::{counted, dialog, main_button, progress_bar, takes_enter};
use crate::world::Job;
use crate::{ErrorKind, Result};

const SHOWN_ROWS: usize = 200;
const OPTIONS_WIDTH: f32 = 520.0;
/// The lines of a file shown when it cannot be read, and the bytes that they are taken from.
const RAW_LINES: usize = 12;
const RAW_BYTES: u64 = 4096;

/// Insert it to preview a source.
#[derive(Resource)]
pub(crate) struct Preview {
    /// What is being read, or was last.
    source: Source,
    /// The options as the user has them.
    options: ReadOptions,
    job: Option<Job<Dataset>>,
    /// None until the first reading ends.
    outcome: Option<Result<Arc<Dataset>>>,
    raw: String,
    items: Items,
    top: f64,
}

/// Whether anything was guessed, which it always is for a table.
fn has_guesses(report: &Report) -> bool {
    let is_table = |kind: &str| kind.contains("table") || kind.contains("adjacency");
    !report.warnings().is_empty() || report.inputs().iter().any(|(_, kind)| is_table(kind))
}

fn first_lines(path: &std::path::Path) -> Option<String> {
    use std::io::Read;
    let mut head = Vec::new();
    std::fs::File::open(Some(path).filter(|path| path.is_file())?).ok()?.take(RAW_BYTES).read_to_end(&mut head).ok()?;
    let lines = || String::from_utf8_lossy(&head).lines().take(RAW_LINES).collect::<Vec<_>>().join("\n");
    (!head.contains(&0)).then(lines)
}

impl Preview {
    pub(super) fn new(source: Source) -> Self {
        let options = source.options.clone();
        let mut preview =
            Self { source, options, job: None, outcome: None, raw: String::new(), items: Items::Edges, top: 0.0 };
        preview.read();
        preview
    }

    fn open(&self, commands: &mut Commands) {
        commands.remove_resource::<Self>();
        commands.write_message(Open::Data(Box::new(self.source.clone()), self.data().cloned()));
    }

    fn read(&mut self) {
        self.source.options = reading_options::tidied(&self.options);
        let source = self.source.clone();
        self.job = Some(Job::spawn(move |progress| Dataset::read(&[source], progress)));
    }

    fn data(&self) -> Option<&Arc<Dataset>> {
        self.outcome.as_ref()?.as_ref().ok()
    }

    fn result(&mut self, ui: &mut egui::Ui) {
        let Some((data, graph)) = self.data().and_then(|data| Some((data.clone(), data.graphs.first()?.clone())))
        else {
            if let Some(Err(error)) = &self.outcome {
                ui.colored_label(ui.visuals().error_fg_color, error.to_string());
                ui.weak(if self.raw.is_empty() { "" } else { "The file begins:" });
                ui.add(egui::Label::new(egui::RichText::new(&self.raw).monospace()).truncate());
            }
            return;
        };
        if graph.edge_count() == 0 {
            self.items = Items::Nodes;
        }
        for (name, kind) in data.reports.iter().flat_map(Report::inputs) {
            ui.label(format!("{name}: {kind}"));
        }
        ui.horizontal(|ui| {
            ui.selectable_value(&mut self.items, Items::Edges, counted(graph.edge_count(), "edge"));
            ui.selectable_value(&mut self.items, Items::Nodes, counted(graph.node_count(), "node"));
            ui.weak(if graph.is_directed() { "directed" } else { "undirected" });
        });
        let rows: Vec<u32> = (0..self.items.count(&graph).min(SHOWN_ROWS) as u32).collect();
        let grid = Grid {
            graph: &graph,
            fields: &Field::all(&graph, self.items),
            rows: &rows,
            sorting: None,
            is_selected: &|_| false,
        };
        ui.allocate_ui(ui.available_size() * egui::vec2(1.0, 0.55), |ui| grid.show(ui, &mut self.top));
        egui::ScrollArea::vertical()
            .id_salt("findings")
            .show(ui, |ui| data.reports.iter().for_each(|report| import_report::findings(ui, report)));
    }

    fn body(&mut self, ui: &mut egui::Ui) {
        let room = ui.ctx().viewport_rect().size() - egui::vec2(60.0, 140.0);
        let (width, height) = ((room.x - OPTIONS_WIDTH - 20.0).clamp(240.0, 520.0), room.y.clamp(160.0, 460.0));
        ui.horizontal_top(|ui| {
            ui.vertical(|ui| {
                ui.set_width(width);
                ui.set_height(height);
                self.result(ui);
            });
            ui.add_space(8.0);
            ui.vertical(|ui| {
                ui.set_width(OPTIONS_WIDTH);
                ui.set_height(height);
                ui.weak("Reading options");
                let graph = self.data().and_then(|data| data.graphs.first().cloned()).unwrap_or_default();
                egui::ScrollArea::vertical()
                    .id_salt("options")
                    .show(ui, |ui| reading_options::show(ui, &mut self.options, &graph));
            });
        });
    }

    /// The buttons; says whether to open the data.
    fn footer(&mut self, ui: &mut egui::Ui, commands: &mut Commands) -> bool {
        let is_stale = reading_options::tidied(&self.options) != self.source.options;
        if is_stale && !ui.ctx().text_edit_focused() {
            self.read();
        }
        let is_ready = self.data().is_some() && self.job.is_none() && !is_stale;
        let mut opens = false;
        if self.outcome.is_some() {
            opens = ui.add_enabled_ui(is_ready, |ui| main_button(ui, "Import")).inner.clicked();
            opens |= takes_enter(ui) && is_ready;
            if self.data().and_then(|data| data.graphs.first()).is_some_and(|graph| graph.edge_count() == 0) {
                if ui.button("Add an edge table…").on_hover_text("Link these nodes by a table of edges").clicked() {
                    commands.insert_resource(PathPrompt::to_read("Add", add_edge_table));
                }
            } else if ui
                .button("Add a node table…")
                .on_hover_text("Join a table of the nodes' attributes to the edges")
                .clicked()
            {
                commands.insert_resource(PathPrompt::to_read("Add", add_node_table));
            }
        }
        if ui.button("Cancel").clicked() {
            ui.close();
        }
        match &self.job {
            Some(job) => progress_bar(ui, &job.progress),
            None if is_stale => _ = ui.weak("Press Enter to read the file this way."),
            None => {}
        }
        opens
    }
}

pub(crate) fn show(
    root: Res<Root>,
    If(mut preview): If<ResMut<Preview>>,
    mut feedback: Feedback,
    mut commands: Commands,
) {
    let context = root.ctx();
    feedback.activity.working |= preview.job.is_some();
    if let Some(outcome) = Job::finished(&mut preview.job) {
        if outcome.as_ref().is_err_and(|error| error.kind() != ErrorKind::Cancelled) {
            preview.raw = preview.source.files.first().and_then(|file| first_lines(file)).unwrap_or_default();
        }
        let is_first = preview.outcome.replace(outcome.map(Arc::new)).is_none();
        match &preview.outcome {
            Some(Ok(data)) if is_first && !data.reports.iter().any(has_guesses) => return preview.open(&mut commands),
            // No option can help with a file that is not there.
            Some(Err(error)) if is_first && !preview.source.files.iter().all(|file| file.is_file()) => {
                commands.remove_resource::<Preview>();
                return feedback.notices.report(error);
            }
            _ => {}
        }
    }
    let modal = dialog(context, egui::Id::new(("preview", preview.outcome.is_some()))).show(context, |ui| {
        if preview.outcome.is_some() {
            ui.heading("Is this how the data should be read?");
            preview.body(ui);
        }
        ui.horizontal(|ui| preview.footer(ui, &mut commands)).inner
    });
    feedback.activity.working |= preview.job.is_some();
    if modal.inner {
        preview.open(&mut commands);
    } else if modal.response.should_close()
        || context.input_mut(|input| input.consume_key(egui::Modifiers::NONE, egui::Key::Escape))
    {
        commands.remove_resource::<Preview>();
    }
}

fn add_edge_table(In(path): In<PathBuf>, preview: Option<ResMut<Preview>>) {
    let Some(mut preview) = preview else { return };
    preview.source.files.insert(0, path);
    preview.items = Items::Edges;
    preview.read();
}

fn add_node_table(In(path): In<PathBuf>, preview: Option<ResMut<Preview>>) {
    if let Some(mut preview) = preview {
        preview.options.nodes = Some(path);
    }
}
