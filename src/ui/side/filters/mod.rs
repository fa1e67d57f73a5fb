//! The panel of filters: one card each, in the order they apply.

mod categories;
mod histogram;

use std::sync::Arc;

use bevy::ecs::system::SystemParam;
use bevy::prelude::{Local, ResMut};
use bevy_egui::egui;

use super::setting_editor::{one_of, typed};
use crate::graph::{Column, ColumnKind, Graph};
use crate::scene::{Edit, Filter, Items, Part};
use crate::ui::shared::SceneEditor;
use crate::ui::shared::metric_job::MetricJob;
use crate::ui::widgets::marked;

/// The summaries kept of each kind. A stream brings new columns all the time.
const MOST_SUMMARIES: usize = 32;

/// Summaries of the columns on show, which take a pass over every row to make.
#[derive(Default)]
pub(crate) struct Summaries {
    histograms: Vec<(Arc<Column>, histogram::Histogram)>,
    categories: Vec<(Arc<Column>, categories::CategoryCounts)>,
}

#[derive(SystemParam)]
pub(crate) struct FiltersTab<'w, 's> {
    summaries: Local<'s, Summaries>,
    metric: ResMut<'w, MetricJob>,
}

fn summary<'a, T>(kept: &'a mut Vec<(Arc<Column>, T)>, column: &Arc<Column>, make: fn(&Arc<Column>) -> T) -> &'a T {
    kept.retain(|(old, _)| Arc::ptr_eq(old, column) || old.name() != column.name() || old.rows() != column.rows());
    let found = kept.iter().position(|(old, _)| Arc::ptr_eq(old, column));
    let index = found.unwrap_or_else(|| {
        kept.drain(..kept.len().saturating_sub(MOST_SUMMARIES));
        kept.push((column.clone(), make(column)));
        kept.len() - 1
    });
    &kept[index].1
}

/// The attributes that hold quantities, or else those that hold kinds.
fn attribute_names(graph: &Graph, items: Items, quantities: bool) -> Vec<String> {
    let (table, mut names) = match items {
        Items::Nodes => (graph.node_table(), graph.node_attribute_names()),
        Items::Edges => {
            (graph.edge_table(), graph.edge_table().columns().iter().map(|column| column.name().into()).collect())
        }
    };
    let rank = |name: &String| match table.get(name).map(|column| column.kind()) {
        Some(ColumnKind::Number) if !quantities => Some(2),
        Some(ColumnKind::Text) if !quantities => Some(3),
        Some(kind) => (matches!(kind, ColumnKind::Number | ColumnKind::Time) == quantities).then_some(0),
        None => ((name.ends_with("component") || name.ends_with("community")) != quantities).then_some(1),
    };
    names.retain(|name| rank(name).is_some());
    names.sort_by_key(rank);
    names
}

/// What the menu offers: a title, what it does, and the filter if this graph allows one.
fn offers(graph: &Graph, selected: Option<&String>) -> [(&'static str, &'static str, Option<Filter>); 9] {
    let first = |items, quantities, liked: &str| {
        let names = attribute_names(graph, items, quantities);
        names.iter().find(|name| name.eq_ignore_ascii_case(liked)).or(names.first()).cloned()
    };
    let range =
        |of, liked| first(of, true, liked).map(|attribute| Filter::Range { of, attribute, low: None, high: None });
    let categories =
        |of| first(of, false, "type").map(|attribute| Filter::Categories { of, attribute, hide: Vec::new() });
    [
        ("Node range", "Nodes whose number or date lies in a range", range(Items::Nodes, "degree")),
        ("Node category or type", "Nodes of chosen kinds", categories(Items::Nodes)),
        ("Node expression", "Nodes that meet a condition", Some(Filter::Nodes(String::new()))),
        ("Edge range", "Edges whose weight, or other number, lies in a range", range(Items::Edges, "weight")),
        ("Edge category or type", "Edges of chosen kinds", categories(Items::Edges)),
        ("Edge expression", "Edges that meet a condition", Some(Filter::Edges(String::new()))),
        ("Largest components", "Leave out the small islands", Some(Filter::Components(1))),
        ("K-core", "The part in which every node has k neighbours", Some(Filter::Core(2))),
        (
            "Ego network",
            "The nodes within a few steps of one",
            Some(Filter::Ego { node: selected.cloned().unwrap_or_default(), distance: 1 }),
        ),
    ]
}

fn title(filter: &Filter) -> &'static str {
    match filter {
        Filter::Nodes(_) => "Node expression",
        Filter::Edges(_) => "Edge expression",
        Filter::Range { of: Items::Nodes, .. } => "Node range",
        Filter::Range { .. } => "Edge range",
        Filter::Categories { of: Items::Nodes, .. } => "Node categories",
        Filter::Categories { .. } => "Edge categories",
        Filter::Components(_) => "Largest components",
        Filter::Core(_) => "K-core",
        Filter::Ego { .. } => "Ego network",
        Filter::Off(inner) => title(inner),
    }
}

pub(crate) fn show(ui: &mut egui::Ui, editor: &mut SceneEditor, tab: &mut FiltersTab) {
    let Some(graph) = editor.loaded_graph() else { return };
    let scene = editor.document.scene().clone();
    let mut filters = Vec::new();
    for (index, filter) in scene.filters.iter().enumerate() {
        let is_faulty = editor.faults.of(|part| matches!(part, Part::Filter(faulty) if faulty == filter)).is_some();
        let frame = egui::Frame::group(ui.style()).fill(ui.visuals().window_fill).corner_radius(6);
        filters
            .extend(ui.push_id(index, |ui| frame.show(ui, |ui| card(ui, filter, is_faulty, &graph, tab)).inner).inner);
    }
    ui.menu_button("Add a filter", |ui| {
        for (title, help, filter) in offers(&graph, editor.selected_nodes().next()) {
            let button = ui.add_enabled(filter.is_some(), egui::Button::new(title));
            if button.on_hover_text(help).on_disabled_hover_text("This graph has no such attribute").clicked() {
                filters.extend(filter);
            }
        }
    });
    ui.weak(match filters.len() {
        0 | 1 => "Filters hide nodes and edges in every view. What remains keeps its place.",
        _ => "Components, cores and distances are those of what the filters above them leave.",
    });
    if filters != scene.filters {
        editor.edit_from(ui, Edit::Filters(filters));
    }
}

/// Gives the filter as the user leaves it; none if it was removed.
fn card(
    ui: &mut egui::Ui,
    filter: &Filter,
    is_faulty: bool,
    graph: &Arc<Graph>,
    tab: &mut FiltersTab,
) -> Option<Filter> {
    let (mut is_on, mut filter) = match filter {
        Filter::Off(inner) => (false, Filter::clone(inner)),
        _ => (true, filter.clone()),
    };
    let header = ui.horizontal(|ui| {
        ui.checkbox(&mut is_on, marked(ui, title(&filter), is_faulty)).on_hover_text("Turn this filter on or off");
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            ui.add(egui::Button::new("×").frame_when_inactive(false)).on_hover_text("Remove this filter").clicked()
        })
    });
    ui.add_enabled_ui(is_on, |ui| body(ui, &mut filter, graph, tab));
    (!header.inner.inner).then(|| if is_on { filter } else { Filter::Off(Box::new(filter)) })
}

fn body(ui: &mut egui::Ui, filter: &mut Filter, graph: &Arc<Graph>, tab: &mut FiltersTab) {
    let text = |ui: &mut egui::Ui, text: &mut String, hint| {
        typed(ui, text.clone(), hint).into_iter().for_each(|typed| *text = typed.to_string().trim().to_owned());
    };
    let count = |ui: &mut egui::Ui, count: &mut usize, most: usize, unit: &str| {
        ui.spacing_mut().slider_width = ui.available_width() - 125.0;
        ui.add(egui::Slider::new(count, 1..=most).clamping(egui::SliderClamping::Never).text(unit));
    };
    let choose = |ui: &mut egui::Ui, items, attribute: &mut String, quantities| {
        let picked = one_of(ui, &attribute.as_str().into(), &attribute_names(graph, items, quantities));
        picked.map(|picked| *attribute = picked.to_string()).is_some()
    };
    match filter {
        Filter::Nodes(source) => text(ui, source, "degree > 3 and clustering < 0.5"),
        Filter::Edges(source) => text(ui, source, "source.community != target.community"),
        Filter::Range { of, attribute, low, high } => {
            if choose(ui, *of, attribute, true) {
                (*low, *high) = (None, None);
            }
            if let Some(column) = tab.metric.attribute(graph, *of, attribute) {
                summary(&mut tab.summaries.histograms, &column, histogram::Histogram::new).show(ui, low, high);
            }
        }
        Filter::Categories { of, attribute, hide } => {
            if choose(ui, *of, attribute, false) {
                hide.clear();
            }
            if let Some(column) = tab.metric.attribute(graph, *of, attribute) {
                summary(&mut tab.summaries.categories, &column, categories::CategoryCounts::new).show(ui, hide);
            }
        }
        Filter::Components(largest) => count(ui, largest, 20, "kept"),
        Filter::Core(least) => {
            let cores = tab.metric.attribute(graph, Items::Nodes, "coreness");
            let deepest =
                cores.map(|cores| summary(&mut tab.summaries.histograms, &cores, histogram::Histogram::new).range.1);
            count(ui, least, deepest.map_or(10, |deepest| deepest as usize).max(2), "neighbours");
        }
        Filter::Ego { node, distance } => {
            let mut name = graph.row(node).map_or_else(|| node.clone(), |row| graph.label(row));
            let before = name.clone();
            text(ui, &mut name, "A node's id or label");
            if name != before {
                *node = name;
            }
            count(ui, distance, 6, "steps");
        }
        Filter::Off(_) => {}
    }
}
