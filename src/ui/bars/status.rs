//! The bottom bar: the graph's size, what is selected, the work under way, and the layout's controls.

use std::collections::BTreeSet;
use std::sync::{Arc, Weak};

use bevy::ecs::system::SystemParam;
use bevy::prelude::{Commands, Local, Query, Res, ResMut};
use bevy_egui::egui;

use crate::Progress;
use crate::gpu::CanvasImage;
use crate::graph::Graph;
use crate::scene::Items;
use crate::ui::files::import_report;
use crate::ui::files::opening::SceneReading;
use crate::ui::shared::metric_job::MetricJob;
use crate::ui::shared::{Root, SceneEditor, SceneReader, SelectedRows};
use crate::ui::table;
use crate::ui::widgets::{counted, counted_items, progress_bar};
use crate::view::guides::scale::grouped;
use crate::world::{ForceJob, FrameJob, Notices};

fn size_of_graph(reader: &SceneReader) -> Option<String> {
    let graph = reader.loaded_graph()?;
    let parts = [(Items::Nodes, "node"), (Items::Edges, "edge")].map(|(items, noun)| {
        let count = items.count(&graph);
        match reader.mask().map_or(0, |mask| mask.hidden_count(items)) {
            0 => counted(count, noun),
            hidden => format!("{} of {}", grouped(count.saturating_sub(hidden)), counted(count, noun)),
        }
    });
    Some(parts.join(", "))
}

/// How many nodes and edges are selected, which is counted once for each selection.
#[derive(Default)]
pub(crate) struct SelectionCount {
    graph: Weak<Graph>,
    selection: Weak<BTreeSet<String>>,
    text: String,
}

impl SelectionCount {
    fn text(&mut self, reader: &SceneReader) -> Option<String> {
        let (graph, selection) = (reader.loaded_graph()?, reader.selection());
        if self.graph.as_ptr() != Arc::as_ptr(&graph) || self.selection.as_ptr() != Arc::as_ptr(&selection) {
            let SelectedRows { nodes, edges } = SelectedRows::of(&graph, &selection);
            let text = counted_items(nodes.len(), edges.len());
            *self = Self { graph: Arc::downgrade(&graph), selection: Arc::downgrade(&selection), text };
        }
        (!self.text.is_empty()).then(|| format!("Selected: {}", self.text))
    }
}

/// The jobs that may take long: reading a scene, or a metric for a view or a panel.
#[derive(SystemParam)]
pub(crate) struct LongJobs<'w, 's> {
    panes: Query<'w, 's, (&'static ForceJob, &'static FrameJob)>,
    metric: Res<'w, MetricJob>,
    reading: Res<'w, SceneReading>,
    canvas: Option<Res<'w, CanvasImage>>,
}

impl LongJobs<'_, '_> {
    /// What to say of a picture that is not there yet, or only rough.
    fn drawing(&self) -> Option<String> {
        let Some((done, total)) =
            self.canvas.as_ref().and_then(|canvas| canvas.progress()).map(|progress| progress.counts())
        else {
            return self.panes.iter().any(|(_, frame_job)| frame_job.is_drawing_the_first()).then(|| "Drawing…".into());
        };
        Some(format!("Refining the picture, {} %", 100 * done / total.max(1)))
    }

    fn unfinished(&self) -> impl Iterator<Item = &Progress> {
        let panes =
            self.panes.iter().filter_map(|(force_job, frame_job)| force_job.progress().or(frame_job.progress()));
        let all = panes
            .chain(self.metric.job.iter().map(|job| &job.progress))
            .chain(self.reading.0.iter().map(|job| &job.progress));
        all.filter(|progress| progress.counts().0 < progress.counts().1)
    }
}

pub(crate) fn show(
    mut root: ResMut<Root>,
    mut editor: SceneEditor,
    notices: Res<Notices>,
    jobs: LongJobs,
    mut selected: Local<SelectionCount>,
    mut layout: super::layout_controls::LayoutControls,
    mut commands: Commands,
) {
    let row = |ui: &mut egui::Ui| {
        if let Some(size) = size_of_graph(&editor) {
            let button = ui.selectable_label(editor.document.scene().table.open, "Table");
            if button.on_hover_text("Show the table of nodes and edges (T)").clicked() {
                table::toggle(&mut editor);
            }
            ui.label(size);
        }
        let work: Vec<_> = editor.document.loading().into_iter().chain(jobs.unfinished()).collect();
        if let Some(progress) = work.first() {
            progress_bar(ui, progress);
            if ui.button("Cancel").clicked() {
                work.into_iter().for_each(Progress::cancel);
            }
        }
        import_report::badge(ui, &editor.document, &mut commands);
        // It follows the buttons, so that none of them moves when the selection changes.
        if let Some(text) = selected.text(&editor) {
            ui.label(text);
        }
        let status =
            egui::Label::new(egui::RichText::new(jobs.drawing().unwrap_or_else(|| notices.status.clone())).weak());
        egui::Sides::new().shrink_left().truncate().show(ui, |ui| ui.add(status), |ui| layout.show(ui, &mut editor));
    };
    egui::Panel::bottom("status").show(&mut root, |ui| ui.horizontal(row));
}
