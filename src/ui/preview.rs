//! The import preview: what a file was read as, with the options that correct it, before it replaces the document.

use std::sync::Arc;

use bevy_egui::egui;

use super::table::grid::Grid;
use super::table::order::Field;
use super::workbench::Workbench;
use super::{files, import_report, look, status_bar};
use crate::io::{ReadOptions, Report};
use crate::scene::{Dataset, Items, Source};
use crate::world::{Job, Opening};
use crate::{ErrorKind, Result};

const SHOWN_ROWS: usize = 200;
const OPTIONS_WIDTH: f32 = 520.0;
/// The lines of a file shown when it cannot be read, and the bytes that they are taken from.
const RAW_LINES: usize = 12;
const RAW_BYTES: u64 = 4096;

pub(super) struct Preview {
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

pub(super) fn begin(bench: &mut Workbench, source: Source) {
    let options = source.options.clone();
    let mut preview =
        Preview { source, options, job: None, outcome: None, raw: String::new(), items: Items::Edges, top: 0.0 };
    preview.read();
    (bench.session.preview, bench.activity.working) = (Some(preview), true);
}

/// Whether anything was guessed, which it always is for a table.
fn leaves_doubt(report: &Report) -> bool {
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
    fn read(&mut self) {
        self.source.options = import_report::tidied(&self.options);
        let source = self.source.clone();
        self.job = Some(Job::spawn(move |progress| Dataset::read(&[source], progress)));
    }

    fn data(&self) -> Option<&Arc<Dataset>> {
        self.outcome.as_ref()?.as_ref().ok()
    }

    fn open(self, bench: &mut Workbench) {
        if let Some(opening) = files::opening_of(bench, self.source.clone()) {
            files::replace(bench, Opening { data: self.data().cloned(), ..opening });
        }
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
            ui.selectable_value(&mut self.items, Items::Edges, status_bar::counted(graph.edge_count(), "edge"));
            ui.selectable_value(&mut self.items, Items::Nodes, status_bar::counted(graph.node_count(), "node"));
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
                    .show(ui, |ui| import_report::options(ui, &mut self.options, &graph));
            });
        });
    }

    /// The buttons; says whether to open the data.
    fn footer(&mut self, ui: &mut egui::Ui, bench: &mut Workbench) -> bool {
        let is_stale = import_report::tidied(&self.options) != self.source.options;
        if is_stale && !ui.ctx().text_edit_focused() {
            self.read();
        }
        let is_ready = self.data().is_some() && self.job.is_none() && !is_stale;
        let mut opens = false;
        if self.outcome.is_some() {
            opens = ui.add_enabled_ui(is_ready, |ui| look::main_button(ui, "Import")).inner.clicked();
            opens |= look::takes_enter(ui) && is_ready;
            if self.data().and_then(|data| data.graphs.first()).is_some_and(|graph| graph.edge_count() == 0) {
                if ui.button("Add an edge table…").on_hover_text("Link these nodes by a table of edges").clicked() {
                    files::ask(bench, "Add", false, String::new(), |bench, path| {
                        if let Some(preview) = &mut bench.session.preview {
                            preview.source.files.insert(0, path);
                            preview.items = Items::Edges;
                            preview.read();
                        }
                    });
                }
            } else if ui
                .button("Add a node table…")
                .on_hover_text("Join a table of the nodes' attributes to the edges")
                .clicked()
            {
                files::ask(bench, "Add", false, String::new(), |bench, path| {
                    bench.session.preview.iter_mut().for_each(|preview| preview.options.nodes = Some(path.clone()));
                });
            }
        }
        if ui.button("Cancel").clicked() {
            ui.close();
        }
        match &self.job {
            Some(job) => status_bar::progress_bar(ui, &job.progress),
            None if is_stale => _ = ui.weak("Press Enter to read the file this way."),
            None => {}
        }
        opens
    }
}

pub(super) fn show(context: &egui::Context, bench: &mut Workbench) {
    let is_free = bench.session.prompt.is_none();
    let Some(mut preview) = bench.session.preview.take_if(|_| is_free) else { return };
    bench.activity.working |= preview.job.is_some();
    if let Some(outcome) = Job::finished(&mut preview.job) {
        if outcome.as_ref().is_err_and(|error| error.kind() != ErrorKind::Cancelled) {
            preview.raw = preview.source.files.first().and_then(|file| first_lines(file)).unwrap_or_default();
        }
        let is_first = preview.outcome.replace(outcome.map(Arc::new)).is_none();
        match &preview.outcome {
            Some(Ok(data)) if is_first && !data.reports.iter().any(leaves_doubt) => return preview.open(bench),
            // No option can help with a file that is not there.
            Some(Err(error)) if is_first && !preview.source.files.iter().all(|file| file.is_file()) => {
                return bench.notices.report(error);
            }
            _ => {}
        }
    }
    let modal = look::dialog(context, egui::Id::new(("preview", preview.outcome.is_some()))).show(context, |ui| {
        if preview.outcome.is_some() {
            ui.heading("Is this how the data should be read?");
            preview.body(ui);
        }
        ui.horizontal(|ui| preview.footer(ui, bench)).inner
    });
    bench.activity.working |= preview.job.is_some();
    if modal.inner {
        preview.open(bench);
    } else if !modal.response.should_close()
        && !context.input_mut(|input| input.consume_key(egui::Modifiers::NONE, egui::Key::Escape))
    {
        bench.session.preview = Some(preview);
    }
}
