//! The table of nodes and of edges, which shows what the filters leave and shares the canvas's selection.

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
use crate::scene::{Edit, Items};
use crate::world::{Job, Sieved};

type Selection = Arc<BTreeSet<String>>;

#[derive(Default)]
pub(super) struct Table {
    pub is_open: bool,
    items: Items,
    only_selected: bool,
    sorting: Option<(String, bool)>,
    top: f64,
    /// The index of the row last clicked, where a range begins.
    anchor: usize,
    /// The selection that the table last scrolled to; none after a click, whose row is in view already.
    followed: Option<Selection>,
    asked: Option<Listing>,
    job: Option<Job<Vec<u32>>>,
    rows: Vec<u32>,
}

/// All that the rows and their order depend on.
#[derive(Clone)]
struct Listing {
    graph: Arc<Graph>,
    items: Items,
    sieved: Option<Arc<Sieved>>,
    selection: Option<Selection>,
    sorting: Option<(String, bool)>,
}

impl Listing {
    fn identity(&self) -> impl PartialEq {
        let shared =
            (Arc::as_ptr(&self.graph), self.sieved.as_ref().map(Arc::as_ptr), self.selection.as_ref().map(Arc::as_ptr));
        (shared, self.items, &self.sorting)
    }

    fn rows(&self) -> Vec<u32> {
        let (graph, items) = (&*self.graph, self.items);
        let is_listed = |&row: &usize| {
            let touches = |selection: &Selection| ids(graph, items, row).any(|id| selection.contains(id));
            !self.sieved.as_ref().is_some_and(|sieved| sieved.hides(items, row))
                && self.selection.as_ref().is_none_or(touches)
        };
        let mut rows: Vec<u32> = (0..items.count(graph)).filter(is_listed).map(|row| row as u32).collect();
        // The first use of the adjacency builds it, which the window should not wait for.
        graph.adjacency();
        if let Some((name, descending)) = &self.sorting {
            let field = Field::all(graph, items).into_iter().find(|field| field.name() == name);
            field.inspect(|field| field.sort(graph, &mut rows, *descending));
        }
        rows
    }
}

/// The id of a node, or those of an edge's ends.
fn ids(graph: &Graph, items: Items, row: usize) -> impl Iterator<Item = &str> {
    let (first, second) = if items == Items::Nodes { (row, row) } else { graph.ends(row) };
    [first, second].into_iter().map(|node| graph.id(node))
}

pub(super) fn show(root: &mut egui::Ui, bench: &mut Workbench) {
    let Some(graph) = bench.loaded_graph().filter(|_| bench.session.table.is_open) else { return };
    let mut table = std::mem::take(&mut bench.session.table);
    let tallest = (root.available_height() - 120.0).max(110.0);
    egui::Panel::bottom("table").resizable(true).default_size(230.0).size_range(110.0..=tallest).show(root, |ui| {
        ui.add_space(3.0);
        table.toolbar(ui, bench);
        table.list(&graph, bench);
        table.body(ui, &graph, bench);
    });
    bench.session.table = table;
}

impl Table {
    fn toolbar(&mut self, ui: &mut egui::Ui, bench: &mut Workbench) {
        ui.horizontal(|ui| {
            ui.selectable_value(&mut self.items, Items::Nodes, "Node table");
            ui.selectable_value(&mut self.items, Items::Edges, "Edge table");
            ui.checkbox(&mut self.only_selected, "Only the selection");
            ui.weak(if self.job.is_some() {
                "Sorting…".into()
            } else {
                super::status_bar::counted(self.rows.len(), "row")
            });
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                self.is_open = !ui
                    .add(egui::Button::new("×").frame_when_inactive(false))
                    .on_hover_text("Close the table")
                    .clicked();
                if self.items == Items::Nodes {
                    columns::metric_menu(ui, bench);
                }
            });
        });
    }

    /// Keeps the rows up to date, in the background.
    fn list(&mut self, graph: &Arc<Graph>, bench: &mut Workbench) {
        let wanted = Listing {
            graph: graph.clone(),
            items: self.items,
            sieved: bench.sieved().cloned(),
            selection: self.only_selected.then(|| bench.selection()),
            sorting: self.sorting.clone(),
        };
        if !self.asked.as_ref().is_some_and(|asked| Arc::ptr_eq(&asked.graph, graph) && asked.items == self.items) {
            (self.rows, self.job, self.asked) = (Vec::new(), None, None);
        }
        bench.activity.working |= self.job.is_some();
        if let Some(rows) = Job::finished(&mut self.job).and_then(|rows| bench.notices.accept(rows)) {
            self.rows = rows;
        }
        if self.job.is_none() && !self.asked.as_ref().is_some_and(|asked| asked.identity() == wanted.identity()) {
            self.asked = Some(wanted.clone());
            self.job = Some(Job::spawn(move |_| Ok(wanted.rows())));
            bench.activity.working = true;
        }
    }

    /// Scrolls to a selection that was made elsewhere.
    fn follow(&mut self, selection: &Selection, graph: &Graph, in_view: f64) {
        let is_new = self.followed.replace(selection.clone()).is_some_and(|old| !Arc::ptr_eq(&old, selection));
        let Some(node) =
            selection.first().filter(|_| is_new && self.items == Items::Nodes).and_then(|id| graph.row(id))
        else {
            return;
        };
        let index = self.rows.iter().position(|&row| row as usize == node).map(|index| index as f64);
        if let Some(index) = index.filter(|index| !(self.top..self.top + in_view - 1.0).contains(index)) {
            self.top = (index - in_view / 2.0).round();
        }
    }

    fn body(&mut self, ui: &mut egui::Ui, graph: &Graph, bench: &mut Workbench) {
        let (selection, items) = (bench.selection(), self.items);
        self.follow(&selection, graph, f64::from(ui.available_height() / grid::ROW_HEIGHT) - 1.0);
        let fields = Field::all(graph, items);
        let is_selected = |row| ids(graph, items, row).all(|id| selection.contains(id));
        let sorting = self.sorting.as_ref().map(|(name, descending)| (&**name, *descending));
        let grid = Grid { graph, fields: &fields, rows: &self.rows, sorting, is_selected: &is_selected };
        match grid.show(ui, &mut self.top) {
            None => {}
            Some(Click::Heading(index)) => {
                // Numbers begin with the greatest. A second click reverses, and a third returns to the file's order.
                let (name, first) = (fields[index].name().to_owned(), fields[index].is_number());
                self.sorting = match self.sorting.take().filter(|(sorted, _)| *sorted == name) {
                    None => Some((name, first)),
                    Some((_, descending)) => (descending == first).then_some((name, !first)),
                };
                (self.top, bench.activity.working) = (0.0, true);
            }
            Some(Click::RowTwice(index)) => {
                ids(graph, items, self.rows[index] as usize).take(1).for_each(|id| search::go_to(bench, id));
            }
            Some(Click::Row(index)) => {
                let modifiers = ui.input(|input| input.modifiers);
                self.anchor = if modifiers.shift { self.anchor.min(self.rows.len() - 1) } else { index };
                let rows = &self.rows[self.anchor.min(index)..=self.anchor.max(index)];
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
