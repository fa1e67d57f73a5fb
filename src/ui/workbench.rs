//! What every panel works with, and where the panels go.

use std::sync::Arc;

use bevy::ecs::system::SystemParam;
use bevy::prelude::{Commands, Entity, MessageReader, MessageWriter, Query, Res, ResMut, Resource, Result, With};
use bevy::window::FileDragAndDrop;
use bevy_egui::{EguiContexts, EguiTextureHandle, egui};

use super::{
    attributes, columns, filters, palette, path_prompt, preview, questions, recent, search, shortcut_sheet, table,
    welcome,
};
use super::{canvas, files, inspector, menu, settings_panel, status_bar};
use crate::gpu::CanvasImage;
use crate::graph::Graph;
use crate::scene::Edit;
use crate::world::{
    self, Activity, Backend, Canvas, Command, Document, Entities, Notices, Pane, Shown, Simulation, Tween,
};

/// The window's own state, which is not part of the scene.
#[derive(Resource, Default)]
pub(super) struct Session {
    /// The pane that the panels edit: the one last clicked.
    pub active_pane: usize,
    pub tab: settings_panel::Tab,
    pub table: table::Table,
    pub search: search::Search,
    pub summaries: filters::Summaries,
    pub column: columns::Draft,
    pub computing: attributes::Computing,
    pub palette: Option<palette::Palette>,
    pub shows_shortcuts: bool,
    pub preview: Option<preview::Preview>,
    pub questions: questions::Questions,
    pub departure: Option<super::leaving::Departure>,
    /// A scene's file that is being read, to open it.
    pub reading: Option<world::Job<world::Opening>>,
    pub inspector: inspector::Inspector,
    /// Whether the window fills the screen while no story is presented.
    pub fills_screen: bool,
    pub thumbnails: welcome::Thumbnails,
    /// Closing the window is ours to handle, which it is not inside another app.
    pub owns_window: bool,
    /// Files are being dragged over the window.
    pub is_dropping: bool,
    /// Counts presses of the pointer, so that each drag is one step of undo.
    pub press: u64,
    pub tool: canvas::Tool,
    /// While sampled graphs play, when the next is due, in seconds since the window opened.
    pub next_sample: Option<f64>,
    pub drag: Option<canvas::Drag>,
    /// The pane that the pointer was last over.
    pub hovered_pane: usize,
    /// The id of the node or edge that it is over.
    pub hovered: Option<String>,
    pub prompt: Option<files::Prompt>,
    pub story: super::story::StoryState,
    pub exports: super::export::Exports,
    pub import_report: Option<super::import_report::Panel>,
    pub data_export: Option<super::data_export::Export>,
    pub transfer: super::transfer::Memory,
    /// Where the canvas lies in the window.
    pub canvas_corner: egui::Pos2,
}

/// The world as the panels see it.
#[derive(SystemParam)]
pub(super) struct Workbench<'w, 's> {
    pub document: Res<'w, Document>,
    pub session: ResMut<'w, Session>,
    pub recent: Res<'w, recent::Recent>,
    pub autosave: Option<ResMut<'w, world::Autosave>>,
    pub drops: MessageReader<'w, 's, FileDragAndDrop>,
    pub pane_jobs: Query<'w, 's, (&'static world::ForceJob, &'static world::FrameJob)>,
    masks: Res<'w, world::FilterMasks>,
    pub notices: ResMut<'w, Notices>,
    pub canvas: ResMut<'w, Canvas>,
    pub playback: ResMut<'w, world::Playback>,
    pub backend: ResMut<'w, Backend>,
    pub activity: ResMut<'w, Activity>,
    /// None where there is no graphics device.
    pub image: Option<Res<'w, CanvasImage>>,
    pub entities: Res<'w, Entities>,
    pub panes: Query<'w, 's, (&'static Pane, Option<&'static Tween>, Option<&'static Shown>)>,
    pub simulations: Query<'w, 's, (&'static Pane, &'static mut Simulation)>,
    pub selected: Query<'w, 's, &'static world::Node, With<world::Selected>>,
    pub replays: Query<'w, 's, (Entity, &'static Pane, Option<&'static mut world::Replay>)>,
    pub pinned: Query<'w, 's, &'static world::Node, With<world::Pinned>>,
    pub hovered: Query<'w, 's, Entity, With<world::Hovered>>,
    pub hovered_marks: Query<'w, 's, (&'static Pane, &'static world::HoveredMarks)>,
    pub commands: Commands<'w, 's>,
    requests: MessageWriter<'w, Command>,
}

impl Workbench<'_, '_> {
    /// Sends a command, which is obeyed in the next frame.
    pub fn send(&mut self, command: Command) {
        self.requests.write(command);
        self.activity.working = true;
    }

    /// The index of the pane that the panels edit.
    pub fn active_pane(&self) -> usize {
        self.session.active_pane.min(self.document.scene().panes.len() - 1)
    }

    /// The active pane's graph, once it is loaded.
    pub fn graph(&self) -> Option<Arc<Graph>> {
        self.document.loaded_scene().graph(self.active_pane()).ok().cloned()
    }

    /// The graph as it was read, from which a view may have derived the one that it shows.
    pub fn loaded_graph(&self) -> Option<Arc<Graph>> {
        self.document.data().graphs.get(self.document.scene().panes[self.active_pane()].graph).cloned()
    }

    /// Edits the active pane, as a step of its own.
    pub fn edit(&mut self, edit: Edit) {
        self.send(Command::edit(self.active_pane(), edit));
    }

    /// Makes several edits to the active pane, as one step.
    pub fn edit_together(&mut self, edits: Vec<Edit>) {
        self.send(Command::Edit { pane: self.active_pane(), edits, gesture: None });
    }

    /// Edits the active pane as part of the pointer's current drag, which is one step of undo.
    pub fn edit_in_drag(&mut self, edits: Vec<Edit>) {
        self.send(Command::Edit { pane: self.active_pane(), edits, gesture: Some(self.session.press) });
    }

    /// Edits the active pane from a widget, as part of the drag if the widget is being dragged.
    pub fn edit_from(&mut self, ui: &egui::Ui, edit: Edit) {
        if ui.ctx().dragged_id().is_some() { self.edit_in_drag(vec![edit]) } else { self.edit(edit) }
    }

    /// The ids that are selected in the active pane.
    pub fn selection(&self) -> Arc<std::collections::BTreeSet<String>> {
        self.document.scene().selection_of(self.active_pane()).0.clone()
    }

    /// The loaded graph with the values that it has in the scene's time window.
    pub fn graph_in_time(&self) -> Option<Arc<Graph>> {
        let in_time = self.masks.in_time(self.document.scene().panes[self.active_pane()].graph);
        in_time.cloned().or_else(|| self.loaded_graph())
    }

    /// What the filters and the time window hide of the active graph, if they hide anything.
    pub fn mask(&self) -> Option<&Arc<crate::scene::FilterMask>> {
        self.masks.of(self.document.scene().panes[self.active_pane()].graph)
    }

    /// The layout that a pane is showing, if its view has one.
    pub fn simulation(&self, index: usize) -> Option<&Simulation> {
        let mut all = self.simulations.iter();
        all.find(|(pane, simulation)| pane.index == index && simulation.is_in_view()).map(|(_, simulation)| simulation)
    }

    /// Changes a pane's layout, if it has one.
    pub fn change_simulation(&mut self, index: usize, change: impl FnOnce(&mut Simulation)) {
        if let Some((_, mut simulation)) = self.simulations.iter_mut().find(|(pane, _)| pane.index == index) {
            change(&mut simulation);
            self.activity.working = true;
        }
    }
}

pub(super) fn show(mut contexts: EguiContexts, mut bench: Workbench) -> Result {
    let image = contexts.add_image(EguiTextureHandle::Weak(CanvasImage::ID));
    let context = contexts.ctx_mut()?.clone();
    let root = egui::UiBuilder::new().layer_id(egui::LayerId::background()).max_rect(context.viewport_rect());
    lay_out(&mut egui::Ui::new(context, "root".into(), root), image, &mut bench);
    Ok(())
}

/// Fills the window, with the canvas's `image` in the middle.
pub(super) fn lay_out(root: &mut egui::Ui, image: egui::TextureId, bench: &mut Workbench) {
    let context = root.ctx().clone();
    if context.input(|input| input.pointer.any_pressed()) {
        bench.session.press += 1;
    }
    super::data_export::follow(bench);
    if super::story::takes_over(root, image, bench) {
        questions::show(&context, bench);
        path_prompt::show(&context, bench);
    } else {
        menu::shortcuts(&context, bench);
        super::compare::play(&context, bench);
        let canvas = panels(root, image, bench);
        dialogs(&context, canvas, bench);
    }
    files::receive(bench);
}

/// Gives the area that is left for the canvas.
fn panels(root: &mut egui::Ui, image: egui::TextureId, bench: &mut Workbench) -> egui::Rect {
    egui::Panel::top("menu").show(root, |ui| menu::show(ui, bench));
    questions::offer_recovery(root, bench);
    egui::Panel::bottom("status").show(root, |ui| status_bar::show(ui, bench));
    if bench.document.data().graphs.is_empty() {
        let area = root.available_rect_before_wrap();
        welcome::show(root, bench);
        return area;
    }
    super::story::show_panel(root, bench);
    let settings = egui::Panel::left("settings").default_size(290.0).size_range(240.0..=480.0);
    settings.show(root, |ui| settings_panel::show(ui, bench));
    super::transfer::show(root, bench);
    egui::Panel::top("tools").show(root, |ui| canvas::toolbar::show(ui, bench));
    table::show(root, bench);
    super::time_bar::show(root, bench);
    let area = root.available_rect_before_wrap();
    super::story::show_canvas(root, area, image, bench);
    inspector::show(root.ctx(), area, bench);
    super::import_report::show(root.ctx(), area, bench);
    area
}

/// What lies over the rest of the window, with or without data.
fn dialogs(context: &egui::Context, canvas: egui::Rect, bench: &mut Workbench) {
    super::export::show(context, canvas, bench);
    attributes::receive(bench);
    status_bar::show_errors(context, canvas, bench);
    files::take_drops(context, bench);
    palette::show(context, bench);
    shortcut_sheet::show(context, bench);
    preview::show(context, bench);
    questions::show(context, bench);
    path_prompt::show(context, bench);
}
