//! Finds a node as its name is typed.

use std::sync::Arc;

use bevy::ecs::system::SystemParam;
use bevy::prelude::{ResMut, Resource};
use bevy_egui::egui;

use crate::graph::Graph;
use crate::scene::{Edit, Items};
use crate::ui::canvas;
use crate::ui::shared::{Panes, SceneEditor};
use crate::ui::widgets::{ListCursor, counted};
use crate::world::{Activity, Job};

const WIDTH: f32 = 260.0;
const LISTED: usize = 10;

#[derive(Resource, Default)]
pub(crate) struct Search {
    /// Gives the field the keyboard in the next frame.
    is_wanted: bool,
    query: String,
    is_open: bool,
    /// Enter was pressed before the results were in.
    is_entered: bool,
    cursor: ListCursor,
    job: Option<Job<Vec<usize>>>,
    graph: Arc<Graph>,
    found: Vec<usize>,
}

pub(crate) fn focus(mut search: ResMut<Search>) {
    search.is_wanted = true;
}

/// The field in the menu bar, with its list of results.
#[derive(SystemParam)]
pub(crate) struct SearchField<'w, 's> {
    search: ResMut<'w, Search>,
    panes: Panes<'w, 's>,
    activity: ResMut<'w, Activity>,
}

impl SearchField<'_, '_> {
    pub(super) fn show(&mut self, ui: &mut egui::Ui, editor: &mut SceneEditor) {
        let Some(graph) = editor.loaded_graph() else { return };
        let search = &mut *self.search;
        let id = egui::Id::new("search");
        if std::mem::take(&mut search.is_wanted) {
            search.query.clear();
            ui.memory_mut(|memory| memory.request_focus(id));
        }
        if ui.memory(|memory| memory.has_focus(id)) {
            search.is_entered |= search.cursor.take_keys(ui, search.found.len().min(LISTED));
        }
        let field = ui.add(
            egui::TextEdit::singleline(&mut search.query).id(id).hint_text("Find a node").desired_width(WIDTH - 8.0),
        );
        if field.changed() || field.gained_focus() || search.is_open && !Arc::ptr_eq(&search.graph, &graph) {
            if !Arc::ptr_eq(&search.graph, &graph) {
                (search.graph, search.found) = (graph.clone(), Vec::new());
            }
            let query = search.query.clone();
            (search.job, search.cursor) =
                (Some(Job::spawn(move |progress| graph.search(&query, progress))), ListCursor::default());
            search.is_open = true;
        }
        self.activity.working |= search.job.is_some();
        if let Some(Ok(found)) = Job::finished(&mut search.job) {
            search.found = found;
        }
        if search.is_open && !search.query.trim().is_empty() {
            search.results(ui, &field, editor, &self.panes);
        } else {
            search.is_entered = false;
        }
    }
}

impl Search {
    fn results(&mut self, ui: &egui::Ui, field: &egui::Response, editor: &mut SceneEditor, panes: &Panes) {
        let entered = self.job.is_none() && std::mem::take(&mut self.is_entered);
        let (mut chosen, mut all) = (self.found.get(self.cursor.0).copied().filter(|_| entered), false);
        let area = egui::Area::new("search results".into()).order(egui::Order::Foreground).fade_in(false);
        let list = area.fixed_pos(field.rect.left_bottom() + egui::vec2(0.0, 4.0)).show(ui.ctx(), |ui| {
            egui::Frame::menu(ui.style()).show(ui, |ui| {
                ui.set_width(WIDTH - 14.0);
                for (index, &node) in self.found.iter().take(LISTED).enumerate() {
                    let note = match editor.mask().is_some_and(|mask| mask.hides(Items::Nodes, node)) {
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
            editor.edit(Edit::Select(self.found.iter().map(|&node| self.graph.id(node).to_owned()).collect()));
        }
        if let Some(node) = chosen {
            canvas::go_to_node(editor, panes, self.graph.id(node));
            self.query.clear();
        }
        let is_left = !field.has_focus() && !list.response.contains_pointer() && !self.is_entered;
        if all || chosen.is_some() || is_left || ui.input(|input| input.key_pressed(egui::Key::Escape)) {
            self.is_open = false;
            field.surrender_focus();
        }
    }
}
