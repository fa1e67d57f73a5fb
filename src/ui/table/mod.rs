//! The table of nodes and of edges, which lists what the filters and the time window leave, and shares the selection.

pub(super) mod grid;
pub(super) mod order;

use std::collections::BTreeSet;
use std::sync::Arc;

use bevy_egui::egui;

use self::grid::{Click, Grid};
use self::order::Field;
use super::workbench::Workbench;
use super::{columns, search};
use crate::graph::Graph;
use crate::scene::FilterMask;
use crate::scene::{self, Edit, Items};
use crate::world::Job;

type Selection = Arc<BTreeSet<String>>;

/// What the window knows of the table beyond what the scene says.
#[derive(Default)]
pub(super) struct Table {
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

/// The id of a node, or those of an edge's ends.
fn ids(graph: &Graph, items: Items, row: usize) -> impl Iterator<Item = &str> {
    let (first, second) = if items == Items::Nodes { (row, row) } else { graph.ends(row) };
    [first, second].into_iter().map(|node| graph.id(node))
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
        let is_listed = |&row: &usize| {
            let touches = |selection: &Selection| ids(graph, items, row).any(|id| selection.contains(id));
            !self.mask.as_ref().is_some_and(|mask| mask.hides(items, row))
                && self.selection.as_ref().is_none_or(touches)
        };
        let mut rows: Vec<u32> = (0..items.count(graph)).filter(is_listed).map(|row| row as u32).collect();
        // The first use of the adjacency builds it, which the window should not wait for.
        graph.adjacency();
        if let Some(name) = &self.choices.sort {
            // A scene may be sorted by a metric that nothing has computed yet. An unknown name sorts nothing.
            _ = items.attribute(graph, name);
            let field = Field::all(graph, items).into_iter().find(|field| field.name() == name);
            field.inspect(|field| field.sort(graph, &mut rows, self.choices.descending));
        }
        Listed { graph: self.graph, items, rows }
    }
}

pub(super) fn toggle(bench: &mut Workbench) {
    let choices = bench.document.scene().table.clone();
    bench.edit(Edit::Table(scene::Table { open: !choices.open, ..choices }));
}

pub(super) fn show(root: &mut egui::Ui, bench: &mut Workbench) {
    let (mut table, mut choices) = (std::mem::take(&mut bench.session.table), bench.document.scene().table.clone());
    let Some(graph) = bench.graph_in_time().filter(|_| choices.open) else { return };
    table.list(graph, bench);
    let tallest = (root.available_height() - 120.0).max(110.0);
    egui::Panel::bottom("table").resizable(true).default_size(230.0).size_range(110.0..=tallest).show(root, |ui| {
        ui.add_space(3.0);
        ui.horizontal(|ui| table.toolbar(ui, &mut choices, bench));
        table.body(ui, &mut choices, bench);
    });
    if choices != bench.document.scene().table {
        bench.edit(Edit::Table(choices));
    }
    bench.session.table = table;
}

impl Table {
    fn toolbar(&self, ui: &mut egui::Ui, choices: &mut scene::Table, bench: &mut Workbench) {
        ui.selectable_value(&mut choices.of, Items::Nodes, "Node table");
        ui.selectable_value(&mut choices.of, Items::Edges, "Edge table");
        ui.checkbox(&mut choices.only_selected, "Only the selection");
        // While time plays there is always a newer listing on its way, and the count should not flicker.
        let is_behind = self.job.is_some() && !bench.playback.playing;
        ui.weak(if is_behind {
            "Sorting…".into()
        } else {
            super::status_bar::counted(self.listed.rows.len(), "row")
        });
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            let close = ui.add(egui::Button::new("×").frame_when_inactive(false));
            choices.open = !close.on_hover_text("Close the table").clicked();
            if choices.of == Items::Nodes {
                columns::metric_menu(ui, bench);
            }
        });
    }

    /// Keeps the rows up to date, in the background.
    fn list(&mut self, graph: Arc<Graph>, bench: &mut Workbench) {
        let choices = bench.document.scene().table.clone();
        let selection = choices.only_selected.then(|| bench.selection());
        let wanted = Listing { graph, mask: bench.mask().cloned(), selection, choices };
        // The user's new choice does not wait for a listing that is no longer wanted.
        self.job.take_if(|_| self.asked.as_ref().is_some_and(|asked| asked.choices != wanted.choices));
        bench.activity.working |= self.job.is_some();
        if let Some(listed) = Job::finished(&mut self.job).and_then(|listed| bench.notices.accept(listed)) {
            if self.listed.rows.is_empty() {
                // A table that has just been opened goes to the selection.
                self.followed = Some(Selection::default());
            }
            self.listed = listed;
        }
        if self.job.is_none() && !self.asked.as_ref().is_some_and(|asked| asked.identity() == wanted.identity()) {
            self.asked = Some(wanted.clone());
            self.job = Some(Job::spawn(move |_| Ok(wanted.list())));
            bench.activity.working = true;
        }
    }

    /// Scrolls to a selection that was made elsewhere.
    fn follow(&mut self, selection: &Selection, in_view: f64) {
        let Listed { graph, items, rows } = &self.listed;
        let is_new = self.followed.replace(selection.clone()).is_some_and(|old| !Arc::ptr_eq(&old, selection));
        let node = selection.first().filter(|_| is_new && *items == Items::Nodes).and_then(|id| graph.row(id));
        let index = node.and_then(|node| rows.iter().position(|&row| row as usize == node)).map(|index| index as f64);
        if let Some(index) = index.filter(|index| !(self.top..self.top + in_view - 1.0).contains(index)) {
            self.top = (index - in_view / 2.0).round();
        }
    }

    fn body(&mut self, ui: &mut egui::Ui, choices: &mut scene::Table, bench: &mut Workbench) {
        let selection = bench.selection();
        self.follow(&selection, f64::from(ui.available_height() / grid::ROW_HEIGHT) - 1.0);
        let (graph, items, rows) = (&*self.listed.graph, self.listed.items, &self.listed.rows);
        let fields = Field::all(graph, items);
        let is_selected = |row| ids(graph, items, row).all(|id| selection.contains(id));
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
                ids(graph, items, rows[index] as usize).take(1).for_each(|id| search::go_to(bench, id));
            }
            Some(Click::Row(index)) => {
                let modifiers = ui.input(|input| input.modifiers);
                self.anchor = if modifiers.shift { self.anchor.min(rows.len() - 1) } else { index };
                let rows = &rows[self.anchor.min(index)..=self.anchor.max(index)];
                let clicked: BTreeSet<String> =
                    rows.iter().flat_map(|&row| ids(graph, items, row as usize)).map(Into::into).collect();
                let chosen = match modifiers.command {
                    true if clicked.is_subset(&selection) => &*selection - &clicked,
                    true => &*selection | &clicked,
                    false => clicked,
                };
                bench.edit(Edit::Select(chosen.into_iter().collect()));
                self.followed = None;
            }
        }
    }
}
