//! The table of nodes and of edges, which lists what the filters and the time window leave, and shares the selection.

pub(super) mod grid;
pub(super) mod order;

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::sync::Arc;

use bevy::prelude::{Local, Res, ResMut};
use bevy_egui::egui;

use self::grid::{Click, Grid};
use self::order::Field;
use crate::graph::Graph;
use crate::scene::{self, Edit, FilterMask, Items};
use crate::ui::canvas;
use crate::ui::shared::{Feedback, Panes, Root, SceneEditor, SceneReader, SelectedRows};
use crate::ui::side::columns;
use crate::ui::widgets::counted;
use crate::world::{Job, Playback};

type Selection = Arc<BTreeSet<String>>;

/// What the window knows of the table beyond what the scene says.
#[derive(Default)]
pub(crate) struct Table {
    top: f64,
    /// The index of the row last clicked, where a range begins.
    anchor: usize,
    /// The selection that the table last scrolled to; none after a click, whose row is in view already.
    followed: Option<Selection>,
    asked: Option<Listing>,
    job: Option<Job<Listed>>,
    /// It stays on show until the next is ready.
    listed: Listed,
}

#[derive(Default)]
struct Listed {
    graph: Arc<Graph>,
    items: Items,
    rows: Vec<u32>,
}

fn id_of(graph: &Graph, items: Items, row: usize) -> Cow<'_, str> {
    if items == Items::Nodes { graph.id(row).into() } else { graph.edge_id(row).into() }
}

/// For each row, whether it is selected, is an edge at a selected node, or is an end of a selected edge.
fn rows_in_selection(graph: &Graph, items: Items, selection: &Selection) -> Vec<bool> {
    let SelectedRows { nodes, edges } = SelectedRows::of(graph, selection);
    let mut chosen = vec![false; items.count(graph)];
    let choose = |row: usize| chosen[row] = true;
    match items {
        Items::Nodes => {
            edges.into_iter().flat_map(|edge| <[usize; 2]>::from(graph.ends(edge))).chain(nodes).for_each(choose)
        }
        Items::Edges => nodes.into_iter().flat_map(|node| graph.edges_at(node)).chain(edges).for_each(choose),
    }
    chosen
}

/// All that the rows and their order depend on.
#[derive(Clone)]
struct Listing {
    graph: Arc<Graph>,
    mask: Option<Arc<FilterMask>>,
    selection: Option<Selection>,
    choices: scene::Table,
}

impl Listing {
    fn identity(&self) -> impl PartialEq {
        let (mask, selection) = (self.mask.as_ref().map(Arc::as_ptr), self.selection.as_ref().map(Arc::as_ptr));
        (Arc::as_ptr(&self.graph), mask, selection, &self.choices)
    }

    fn list(self) -> Listed {
        let (graph, items) = (&*self.graph, self.choices.of);
        let chosen = self.selection.as_ref().map(|selection| rows_in_selection(graph, items, selection));
        let is_listed = |&row: &usize| {
            !self.mask.as_ref().is_some_and(|mask| mask.hides(items, row))
                && chosen.as_ref().is_none_or(|chosen| chosen[row])
        };
        let mut rows: Vec<u32> = (0..items.count(graph)).filter(is_listed).map(|row| row as u32).collect();
        // The first use of the adjacency or of an edge's id builds an index, which the window should not wait for.
        graph.adjacency();
        if let (Items::Edges, Some(&row)) = (items, rows.first()) {
            graph.edge_row(&graph.edge_id(row as usize));
        }
        if let Some(name) = &self.choices.sort {
            // A scene may be sorted by a metric that nothing has computed yet. An unknown name sorts nothing.
            _ = items.attribute(graph, name);
            let field = Field::all(graph, items).into_iter().find(|field| field.name() == name);
            field.inspect(|field| field.sort(graph, &mut rows, self.choices.descending));
        }
        Listed { graph: self.graph, items, rows }
    }
}

pub(crate) fn toggle(editor: &mut SceneEditor) {
    let choices = editor.document.scene().table.clone();
    editor.edit(Edit::Table(scene::Table { open: !choices.open, ..choices }));
}

pub(crate) fn show(
    mut root: ResMut<Root>,
    mut table: Local<Table>,
    mut editor: SceneEditor,
    panes: Panes,
    playback: Res<Playback>,
    mut feedback: Feedback,
) {
    let mut choices = editor.document.scene().table.clone();
    let Some(graph) = editor.graph_in_time().filter(|_| choices.open) else { return *table = Table::default() };
    table.list(graph, &editor, &mut feedback);
    let tallest = (root.available_height() - 120.0).max(110.0);
    egui::Panel::bottom("table").resizable(true).default_size(230.0).size_range(110.0..=tallest).show(
        &mut root,
        |ui| {
            ui.add_space(3.0);
            ui.horizontal(|ui| table.toolbar(ui, &mut choices, playback.playing, &mut editor));
            table.body(ui, &mut choices, &panes, &mut editor);
        },
    );
    if choices != editor.document.scene().table {
        editor.edit(Edit::Table(choices));
    }
}

impl Table {
    fn toolbar(&self, ui: &mut egui::Ui, choices: &mut scene::Table, is_playing: bool, editor: &mut SceneEditor) {
        ui.selectable_value(&mut choices.of, Items::Nodes, "Node table");
        ui.selectable_value(&mut choices.of, Items::Edges, "Edge table");
        ui.checkbox(&mut choices.only_selected, "Only the selection");
        // While time plays there is always a newer listing on its way, and the count should not flicker.
        let is_behind = self.job.is_some() && !is_playing;
        ui.weak(if is_behind { "Sorting…".into() } else { counted(self.listed.rows.len(), "row") });
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            let close = ui.add(egui::Button::new("×").frame_when_inactive(false));
            choices.open = !close.on_hover_text("Close the table").clicked();
            if choices.of == Items::Nodes {
                columns::metric_menu(ui, editor);
            }
        });
    }

    /// Keeps the rows up to date, in the background.
    fn list(&mut self, graph: Arc<Graph>, reader: &SceneReader, feedback: &mut Feedback) {
        let choices = reader.document.scene().table.clone();
        let selection = choices.only_selected.then(|| reader.selection());
        let wanted = Listing { graph, mask: reader.mask().cloned(), selection, choices };
        // The user's new choice does not wait for a listing that is no longer wanted.
        self.job.take_if(|_| self.asked.as_ref().is_some_and(|asked| asked.choices != wanted.choices));
        if let Some(listed) = feedback.finished(&mut self.job) {
            if self.listed.rows.is_empty() {
                // A table that has just been opened goes to the selection.
                self.followed = Some(Selection::default());
            }
            self.listed = listed;
        }
        if self.job.is_none() && !self.asked.as_ref().is_some_and(|asked| asked.identity() == wanted.identity()) {
            self.asked = Some(wanted.clone());
            self.job = Some(Job::spawn(move |_| Ok(wanted.list())));
            feedback.activity.working = true;
        }
    }

    /// Scrolls to a selection that was made elsewhere.
    fn follow(&mut self, selection: &Selection, in_view: f64) {
        let Listed { graph, items, rows } = &self.listed;
        let is_new = self.followed.replace(selection.clone()).is_some_and(|old| !Arc::ptr_eq(&old, selection));
        let row_of = |id: &String| if *items == Items::Nodes { graph.row(id) } else { graph.edge_row(id) };
        let first = is_new.then(|| selection.iter().find_map(row_of)).flatten();
        let index =
            first.and_then(|first| rows.iter().position(|&row| row as usize == first)).map(|index| index as f64);
        if let Some(index) = index.filter(|index| !(self.top..self.top + in_view - 1.0).contains(index)) {
            self.top = (index - in_view / 2.0).round();
        }
    }

    fn body(&mut self, ui: &mut egui::Ui, choices: &mut scene::Table, panes: &Panes, editor: &mut SceneEditor) {
        let selection = editor.selection();
        self.follow(&selection, f64::from(ui.available_height() / grid::ROW_HEIGHT) - 1.0);
        let (graph, items, rows) = (&*self.listed.graph, self.listed.items, &self.listed.rows);
        let fields = Field::all(graph, items);
        let is_selected = |row| !selection.is_empty() && selection.contains(&*id_of(graph, items, row));
        let sorting = choices.sort.as_deref().map(|name| (name, choices.descending));
        let grid = Grid { graph, fields: &fields, rows, sorting, is_selected: &is_selected };
        match grid.show(ui, &mut self.top) {
            None => {}
            Some(Click::Heading(index)) => {
                // Numbers begin with the greatest. A second click reverses, and a third returns to the file's order.
                let (name, first) = (fields[index].name().to_owned(), fields[index].is_number());
                (choices.sort, choices.descending) = match choices.sort.as_ref() == Some(&name) {
                    false => (Some(name), first),
                    true if choices.descending == first => (Some(name), !first),
                    true => (None, false),
                };
                self.top = 0.0;
            }
            Some(Click::RowTwice(index)) => {
                let go_to = if items == Items::Nodes { canvas::go_to_node } else { canvas::go_to_edge };
                go_to(editor, panes, &id_of(graph, items, rows[index] as usize));
            }
            Some(Click::Row(index)) => {
                let modifiers = ui.input(|input| input.modifiers);
                self.anchor = if modifiers.shift { self.anchor.min(rows.len() - 1) } else { index };
                let rows = &rows[self.anchor.min(index)..=self.anchor.max(index)];
                let clicked: BTreeSet<String> =
                    rows.iter().map(|&row| id_of(graph, items, row as usize).into_owned()).collect();
                let chosen = match modifiers.command {
                    true if clicked.is_subset(&selection) => &*selection - &clicked,
                    true => &*selection | &clicked,
                    false => clicked,
                };
                editor.edit(Edit::Select(chosen.into_iter().collect()));
                self.followed = None;
            }
        }
    }
}
