//! The import preview: the table, its likely readings, and what the chosen one gives, before it replaces the document.

mod body;
mod cards;
mod marks;
mod table;

use std::path::PathBuf;
use std::sync::Arc;

use bevy::prelude::{Commands, If, In, Res, ResMut, Resource};
use bevy_egui::egui;

use self::body::Body;
use super::{Open, PathPrompt, reading_options};
use crate::io::{ReadOptions, Report, TableShape};
use crate::scene::{Dataset, Edit, Source};
use crate::ui::shared::{Feedback, Root, SceneEditor};
use crate::ui::widgets::{dialog, main_button, progress_bar, takes_enter};
use crate::world::{Document, Job};
use crate::{ErrorKind, Result};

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
    /// Which graph of the open scene this is another reading of.
    replaces: Option<usize>,
    body: Body,
}

/// Whether anything was guessed, which it always is for a table.
fn has_guesses(report: &Report) -> bool {
    !report.warnings().is_empty() || !report.tables.is_empty()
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
        let mut preview = Self { source, options, job: None, outcome: None, replaces: None, body: Body::default() };
        preview.read();
        preview
    }

    /// Whether the document's graph of this index comes from a table that can be read again.
    pub(super) fn can_review(document: &Document, index: usize) -> bool {
        let has_table = document.data().reports.get(index).is_some_and(|report| !report.tables.is_empty());
        has_table && document.scene().data.get(index).is_some_and(|source| !source.reads_input())
    }

    /// Offers other readings of one of the document's graphs. The choice is an edit.
    pub(super) fn review(document: &Document, index: usize) -> Self {
        Self { replaces: Some(index), ..Self::new(document.scene().data.get(index).cloned().unwrap_or_default()) }
    }

    fn open(&self, editor: &mut SceneEditor, commands: &mut Commands) {
        commands.remove_resource::<Self>();
        let (mut source, mut data) = (self.source.clone(), self.data().cloned());
        // The user has seen the other readings and wants nodes, so nothing need point them out again.
        let is_declined = |data: &mut Arc<Dataset>| {
            data.graphs[0].edge_count() == 0 && data.reports[0].tables.iter().any(|table| table.is_doubtful)
        };
        if data.take_if(is_declined).is_some() {
            source.options.shape = Some(TableShape::Nodes);
        }
        let mut sources = editor.document.scene().data.clone();
        match self.replaces.and_then(|index| sources.get_mut(index)) {
            Some(old) if *old == source => {}
            Some(old) => {
                *old = source;
                editor.edit(Edit::Data(sources));
            }
            None => _ = commands.write_message(Open::Data(Box::new(source), data)),
        }
    }

    fn read(&mut self) {
        self.source.set_options(reading_options::tidied(&self.options));
        self.options.guessed.clone_from(&self.source.options.guessed);
        let source = self.source.clone();
        self.job = Some(Job::spawn(move |progress| Dataset::read(&[source], progress)));
    }

    fn data(&self) -> Option<&Arc<Dataset>> {
        self.outcome.as_ref()?.as_ref().ok()
    }

    /// The buttons; says whether to open the data.
    fn footer(&mut self, ui: &mut egui::Ui, commands: &mut Commands) -> bool {
        let mut is_stale = reading_options::tidied(&self.options) != self.source.options;
        if is_stale && !ui.ctx().text_edit_focused() {
            self.read();
            is_stale = false;
        }
        let is_ready = self.data().is_some() && self.job.is_none() && !is_stale && self.body.lacking().is_none();
        let mut opens = false;
        if self.outcome.is_some() {
            let title = if self.replaces.is_some() { "Apply" } else { "Import" };
            opens = ui.add_enabled_ui(is_ready, |ui| main_button(ui, title)).inner.clicked();
            opens |= takes_enter(ui) && is_ready;
        }
        if ui.button("Cancel").clicked() {
            ui.close();
        }
        if let Some(data) = self.data() {
            ui.add_space(12.0);
            if data.graphs[0].edge_count() == 0 {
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
    mut editor: SceneEditor,
    mut feedback: Feedback,
    mut commands: Commands,
) {
    let (context, preview) = (root.ctx(), &mut *preview);
    feedback.activity.working |= preview.job.is_some() || preview.body.cards.is_working();
    if let Some(outcome) = Job::finished(&mut preview.job) {
        let outcome = outcome.map(Arc::new);
        let has_failed = outcome.as_ref().is_err_and(|error| error.kind() != ErrorKind::Cancelled);
        let raw = preview.source.files.first().filter(|_| has_failed).and_then(|file| first_lines(file));
        preview.body.take(&outcome, raw);
        let is_first = preview.outcome.replace(outcome).is_none();
        match &preview.outcome {
            Some(Ok(data)) if is_first && !data.reports.iter().any(has_guesses) => {
                return preview.open(&mut editor, &mut commands);
            }
            // No option can help with a file that is not there.
            Some(Err(error)) if is_first && !preview.source.paths().iter().all(|file| file.is_file()) => {
                commands.remove_resource::<Preview>();
                return feedback.notices.report(error);
            }
            _ => {}
        }
    }
    if let (Some(outcome), None) = (&preview.outcome, &preview.job) {
        preview.body.cards.follow(&preview.source, outcome.as_ref().ok(), &editor.document);
    }
    let has_menu = egui::Popup::is_any_open(context);
    let modal = dialog(context, egui::Id::new(("preview", preview.outcome.is_some(), preview.body.has_data()))).show(
        context,
        |ui| {
            if let Some(outcome) = &preview.outcome {
                preview.body.show(ui, &mut preview.options, outcome.as_ref().err(), editor.document.scene().theme);
                ui.add_space(4.0);
            }
            ui.horizontal(|ui| preview.footer(ui, &mut commands)).inner
        },
    );
    feedback.activity.working |= preview.job.is_some() || preview.body.cards.is_working();
    let escapes =
        || !has_menu && context.input_mut(|input| input.consume_key(egui::Modifiers::NONE, egui::Key::Escape));
    if modal.inner {
        preview.open(&mut editor, &mut commands);
    } else if modal.response.should_close() || escapes() {
        commands.remove_resource::<Preview>();
    }
}

fn add_edge_table(In(path): In<PathBuf>, preview: Option<ResMut<Preview>>) {
    let Some(mut preview) = preview else { return };
    preview.source.files.insert(0, path);
    // These were about the one file.
    (preview.source.checksum, preview.options.shape, preview.options.guessed) = (None, None, None);
    preview.read();
}

fn add_node_table(In(path): In<PathBuf>, preview: Option<ResMut<Preview>>) {
    if let Some(mut preview) = preview {
        preview.options.nodes = Some(path);
    }
}
