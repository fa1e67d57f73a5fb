//! Finds a node as its name is typed.

use std::sync::Arc;

use bevy_egui::egui;

use super::palette::Cursor;
use super::status_bar::counted;
use super::workbench::Workbench;
use crate::graph::Graph;
use crate::scene::{Edit, Items};
use crate::view::{Camera, Gesture, Rect};
use crate::world::Job;

const WIDTH: f32 = 260.0;
const LISTED: usize = 10;
/// In a graph of more nodes than this, a node is hard to make out without zooming in.
const CROWD: usize = 300;
const CLOSE_ZOOM: f32 = 2.5;

#[derive(Default)]
pub(super) struct Search {
    /// Gives the field the keyboard in the next frame.
    pub is_wanted: bool,
    query: String,
    is_open: bool,
    /// Enter was pressed before the results were in.
    is_entered: bool,
    cursor: Cursor,
    job: Option<Job<Vec<usize>>>,
    graph: Arc<Graph>,
    found: Vec<usize>,
}

/// Does what the view does for a click on this node; failing that, selects it and brings it into view.
pub(super) fn go_to(bench: &mut Workbench, id: &str) {
    let (pane, loaded) = (bench.active_pane(), bench.document.loaded_scene());
    let mut edits = vec![Edit::Select(vec![id.to_owned()])];
    let frame = bench
        .panes
        .iter()
        .find(|(shown, ..)| shown.index == pane)
        .and_then(|(_, tween, shown)| Some((&tween?.transition.target.frame, &shown?.0)));
    if let (Some((frame, picture)), Ok(view), Ok(settings)) = (frame, loaded.view(pane), loaded.settings(pane))
        && let Some(node) = frame.graph.row(id)
    {
        let changes = view.react(Gesture::Click(node), frame, &settings);
        let (anchor, camera) = (picture.anchor(node), loaded.scene.panes[pane].camera);
        let is_in_view = Rect::new(frame.size * 0.03, frame.size * 0.97).contains(picture.projection().apply(anchor));
        let is_crowded = frame.graph.node_count() > CROWD && frame.motion.fitted_to.is_some();
        if !changes.is_empty() {
            edits = super::canvas::edits(changes);
        } else if anchor.is_finite() && (is_crowded || !is_in_view) {
            let zoom = if is_crowded { camera.zoom.max(CLOSE_ZOOM) } else { camera.zoom };
            edits.push(Edit::Camera(Camera { centre: anchor / frame.size, zoom }));
        }
    }
    bench.edit_together(edits);
}

pub(super) fn show(ui: &mut egui::Ui, bench: &mut Workbench) {
    let Some(graph) = bench.loaded_graph() else { return };
    let mut search = std::mem::take(&mut bench.session.search);
    let id = egui::Id::new("search");
    if std::mem::take(&mut search.is_wanted) {
        search.query.clear();
        ui.memory_mut(|memory| memory.request_focus(id));
    }
    if ui.memory(|memory| memory.has_focus(id)) {
        search.is_entered |= search.cursor.take_keys(ui, search.found.len().min(LISTED));
    }
    let field = ui
        .add(egui::TextEdit::singleline(&mut search.query).id(id).hint_text("Find a node").desired_width(WIDTH - 8.0));
    if field.changed() || field.gained_focus() || search.is_open && !Arc::ptr_eq(&search.graph, &graph) {
        if !Arc::ptr_eq(&search.graph, &graph) {
            (search.graph, search.found) = (graph.clone(), Vec::new());
        }
        let query = search.query.clone();
        (search.job, search.cursor) =
            (Some(Job::spawn(move |progress| graph.search(&query, progress))), Cursor::default());
        search.is_open = true;
    }
    bench.activity.working |= search.job.is_some();
    if let Some(Ok(found)) = Job::finished(&mut search.job) {
        search.found = found;
    }
    if search.is_open && !search.query.trim().is_empty() {
        search.results(ui, &field, bench);
    } else {
        search.is_entered = false;
    }
    bench.session.search = search;
}

impl Search {
    fn results(&mut self, ui: &egui::Ui, field: &egui::Response, bench: &mut Workbench) {
        let entered = self.job.is_none() && std::mem::take(&mut self.is_entered);
        let (mut chosen, mut all) = (self.found.get(self.cursor.0).copied().filter(|_| entered), false);
        let area = egui::Area::new("search results".into()).order(egui::Order::Foreground).fade_in(false);
        let list = area.fixed_pos(field.rect.left_bottom() + egui::vec2(0.0, 4.0)).show(ui.ctx(), |ui| {
            egui::Frame::menu(ui.style()).show(ui, |ui| {
                ui.set_width(WIDTH - 14.0);
                for (index, &node) in self.found.iter().take(LISTED).enumerate() {
                    let note = match bench.mask().is_some_and(|mask| mask.hides(Items::Nodes, node)) {
                        true => "not shown".into(),
                        false => counted(self.graph.adjacency().of(node).len(), "neighbour"),
                    };
                    if self.cursor.row(ui, index, &self.graph.label(node), &note) {
                        chosen = Some(node);
                    }
                }
                match self.found.len() {
                    0 => _ = ui.weak(if self.job.is_some() { "Searching…" } else { "No node matches" }),
                    1 => {}
                    count => all = self.cursor.row(ui, LISTED, &format!("Select all {}", counted(count, "node")), ""),
                }
            });
        });
        if all {
            bench.edit(Edit::Select(self.found.iter().map(|&node| self.graph.id(node).to_owned()).collect()));
        }
        if let Some(node) = chosen {
            go_to(bench, self.graph.id(node));
            self.query.clear();
        }
        let is_left = !field.has_focus() && !list.response.contains_pointer() && !self.is_entered;
        if all || chosen.is_some() || is_left || ui.input(|input| input.key_pressed(egui::Key::Escape)) {
            self.is_open = false;
            field.surrender_focus();
        }
    }
}
