//! The selection's attributes with their uncertainties, and its neighbours.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use bevy_egui::egui;

use super::look::color;
use super::table::order::computed_metrics;
use super::workbench::Workbench;
use crate::graph::{Column, ColumnKind, Graph, metrics};
use crate::scene::Edit;
use crate::world::Job;

const WIDTH: f32 = 264.0;
const ROW: f32 = 17.0;
/// With more rows than this, the list gets a search field.
const SEARCH_FROM: usize = 10;
/// With less height than this for them, the neighbours begin folded away, to leave the picture in view.
const ROOMY_LIST: f32 = 110.0;
/// On a lower canvas it would cover the legend, and goes to the left.
const CLEAR_OF_LEGEND: f32 = 520.0;

/// One attribute, over all the selected nodes.
struct Row {
    name: String,
    value: String,
    uncertainty: Option<f64>,
}

/// What the panel shows, worked out once for each selection.
struct Summary {
    graph: Arc<Graph>,
    selection: Arc<BTreeSet<String>>,
    nodes: Vec<usize>,
    rows: Vec<Row>,
    /// How many metrics had been computed.
    metric_count: usize,
    /// The nodes next to the selection, best connected first.
    neighbours: Vec<usize>,
}

impl Summary {
    fn new(graph: Arc<Graph>, selection: Arc<BTreeSet<String>>) -> Self {
        let nodes: Vec<usize> = selection.iter().filter_map(|id| graph.row(id)).collect();
        let degree = |node: usize| graph.adjacency().of(node).len();
        let degrees = graph.node_attribute("degree").ok().filter(|_| graph.node_table().get("degree").is_none());
        let metrics: Vec<_> = computed_metrics(&graph).collect();
        let columns = degrees.iter().chain(&metrics).chain(graph.node_table().columns());
        let id = nodes.first().filter(|_| nodes.len() == 1).map(|&node| Row {
            name: "id".into(),
            value: graph.id(node).into(),
            uncertainty: None,
        });
        let rows = id.into_iter().chain(columns.map(|column| summarise(column, &nodes))).collect();
        let adjacent: BTreeSet<usize> =
            nodes.iter().flat_map(|&node| graph.adjacency().of(node)).map(|&node| node as usize).collect();
        let mut neighbours: Vec<usize> =
            adjacent.into_iter().filter(|&node| !selection.contains(graph.id(node))).collect();
        neighbours.sort_by_key(|&node| std::cmp::Reverse(degree(node)));
        Self { graph, selection, nodes, rows, metric_count: metrics.len(), neighbours }
    }
}

/// One node's value; for several, the mean of numbers and the most common of anything else.
fn summarise(column: &Column, nodes: &[usize]) -> Row {
    let mean = |values: &mut dyn Iterator<Item = f64>| {
        let (sum, count) =
            values.filter(|value| !value.is_nan()).fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
        (count > 0.0).then_some(sum / count)
    };
    let value = match nodes {
        _ if column.kind() == ColumnKind::Number => {
            let mean = mean(&mut nodes.iter().filter_map(|&node| column.number(node)));
            mean.map(|mean| format!("{}{}", if nodes.len() > 1 { "mean " } else { "" }, rounded(mean)))
        }
        [node] => column.text(*node),
        _ => {
            let mut counts = BTreeMap::<String, usize>::new();
            nodes.iter().filter_map(|&node| column.text(node)).for_each(|text| *counts.entry(text).or_default() += 1);
            let distinct = counts.len();
            counts.into_iter().rev().max_by_key(|(_, count)| *count).map(|(text, count)| match count {
                1 => format!("{distinct} different"),
                _ => format!("{text} ({count})"),
            })
        }
    };
    let uncertainty = column.uncertainty().and_then(|all| mean(&mut nodes.iter().map(|&node| all[node])));
    Row { name: column.name().to_owned(), value: value.unwrap_or_else(|| "missing".into()), uncertainty }
}

/// Whole numbers in full, and others to five digits.
fn rounded(number: f64) -> String {
    if number.fract() == 0.0 { number } else { format!("{number:.4e}").parse().unwrap_or(number) }.to_string()
}

/// The summary on show, and the next one, which takes a while for a large selection.
#[derive(Default)]
pub(super) struct Inspector {
    summary: Option<Arc<Summary>>,
    job: Option<Job<Summary>>,
    corner: egui::Pos2,
}

fn summary(bench: &mut Workbench) -> Option<Arc<Summary>> {
    let (selection, mut inspector) = (bench.selection(), std::mem::take(&mut bench.session.inspector));
    bench.session.inspector.corner = inspector.corner;
    let shown = bench.graph().filter(|_| !selection.is_empty() && bench.session.drag.is_none())?;
    let is_loaded = bench.loaded_graph().is_some_and(|loaded| Arc::ptr_eq(&loaded, &shown));
    let graph = bench.graph_in_time().filter(|_| is_loaded).unwrap_or(shown);
    bench.activity.working |= inspector.job.is_some();
    if let Some(summary) = Job::finished(&mut inspector.job).and_then(|summary| bench.notices.accept(summary)) {
        inspector.summary = Some(Arc::new(summary));
    }
    let is_current = |kept: &Arc<Summary>| {
        Arc::ptr_eq(&kept.graph, &graph)
            && Arc::ptr_eq(&kept.selection, &selection)
            && kept.metric_count == computed_metrics(&graph).count()
    };
    if inspector.job.is_none() && !inspector.summary.as_ref().is_some_and(is_current) {
        inspector.job = Some(Job::spawn(move |_| Ok(Summary::new(graph, selection))));
        bench.activity.working = true;
    }
    bench.session.inspector = inspector;
    bench.session.inspector.summary.clone()
}

pub(super) fn show(context: &egui::Context, canvas: egui::Rect, bench: &mut Workbench) {
    let Some(summary) = summary(bench) else { return };
    let id = egui::Id::new("inspector");
    let title = match summary.nodes[..] {
        [] => return,
        [node] => super::canvas::shortened(&summary.graph.label(node), 26),
        ref nodes => format!("{} selected", super::status_bar::counted(nodes.len(), "node")),
    };
    let window = egui::Window::new(egui::RichText::new(title).size(13.5))
        .id(id)
        .resizable(false)
        .default_width(WIDTH)
        .constrain_to(canvas);
    // It stays where the user has put it, until the canvas's corner moves.
    let (corner, pivot) = match canvas.height() < CLEAR_OF_LEGEND {
        true => (canvas.left_bottom() + egui::vec2(8.0, -8.0), egui::Align2::LEFT_BOTTOM),
        false => (canvas.right_bottom() - egui::vec2(8.0, 8.0), egui::Align2::RIGHT_BOTTOM),
    };
    let has_moved = std::mem::replace(&mut bench.session.inspector.corner, corner) != corner;
    let window = if has_moved { window.current_pos(corner) } else { window.default_pos(corner) };
    // A window that is dragged only by its title ignores `current_pos`.
    window.drag_area(egui::WindowDrag::Anywhere).pivot(pivot).show(context, |ui| {
        ui.set_width(WIDTH);
        let mut search: String = ui.data(|data| data.get_temp(id)).unwrap_or_default();
        if summary.rows.len() < SEARCH_FROM {
            search.clear();
        } else if ui
            .add(egui::TextEdit::singleline(&mut search).hint_text("Search attributes").desired_width(WIDTH))
            .changed()
        {
            ui.data_mut(|data| data.insert_temp(id, search.clone()));
        }
        (ui.spacing_mut().item_spacing.y, ui.spacing_mut().interact_size.y, ui.spacing_mut().button_padding.y) =
            (1.0, ROW, 0.0);
        attributes(ui, &summary, &search.to_lowercase(), canvas.height() * 0.3, bench);
        neighbours(ui, &summary, canvas.height() * 0.2, bench);
    });
}

fn attributes(ui: &mut egui::Ui, summary: &Summary, search: &str, height: f32, bench: &Workbench) {
    let rows: Vec<&Row> = summary.rows.iter().filter(|row| row.name.to_lowercase().contains(search)).collect();
    let bar = if summary.rows.iter().any(|row| row.uncertainty.is_some()) { 62.0 } else { 0.0 };
    let cell = |ui: &mut egui::Ui, width: f32, text: egui::RichText| {
        ui.allocate_ui_with_layout(egui::vec2(width, ROW), egui::Layout::left_to_right(egui::Align::Center), |ui| {
            ui.set_min_width(width);
            ui.add(egui::Label::new(text).truncate())
        })
        .inner
    };
    if bar > 0.0 {
        ui.with_layout(egui::Layout::top_down(egui::Align::Max), |ui| {
            ui.label(egui::RichText::new("uncertainty").small().weak())
        });
    }
    let theme = bench.document.scene().theme;
    egui::ScrollArea::vertical().id_salt("attributes").max_height(height).show_rows(
        ui,
        ROW,
        rows.len(),
        |ui, visible| {
            for row in &rows[visible] {
                ui.horizontal(|ui| {
                    let name = cell(ui, 96.0, egui::RichText::new(&row.name).weak());
                    if let Some(meaning) =
                        metrics::meaning(&row.name).filter(|_| summary.graph.node_table().get(&row.name).is_none())
                    {
                        name.on_hover_text(meaning);
                    }
                    cell(ui, WIDTH - 112.0 - bar, egui::RichText::new(&row.value));
                    if let Some(uncertainty) = row.uncertainty {
                        let gauge = egui::ProgressBar::new(uncertainty as f32)
                            .desired_width(bar - 4.0)
                            .desired_height(ROW - 3.0)
                            .corner_radius(2);
                        let text = egui::RichText::new(format!("{uncertainty:.2}")).small().color(color(theme.ink()));
                        ui.add(gauge.fill(color(theme.plate().mix(theme.category(3), 0.6))).text(text));
                    }
                });
            }
        },
    );
}

fn neighbours(ui: &mut egui::Ui, summary: &Summary, height: f32, bench: &mut Workbench) {
    let (graph, neighbours) = (&summary.graph, &summary.neighbours);
    if neighbours.is_empty() {
        return;
    }
    ui.add_space(5.0);
    egui::CollapsingHeader::new(format!("Neighbours ({})", neighbours.len()))
        .id_salt("neighbours")
        .default_open(height >= ROOMY_LIST)
        .show_unindented(ui, |ui| {
            if ui.small_button("Add them to the selection").clicked() {
                let all = summary.nodes.iter().chain(neighbours);
                bench.edit(Edit::Select(all.map(|&node| graph.id(node).to_owned()).collect()));
            }
            egui::ScrollArea::vertical().max_height(height).auto_shrink([false, true]).show_rows(
                ui,
                ROW,
                neighbours.len(),
                |ui, visible| {
                    for &node in &neighbours[visible] {
                        if ui.add(egui::Button::new(graph.label(node)).frame_when_inactive(false).truncate()).clicked()
                        {
                            bench.edit(Edit::Select(vec![graph.id(node).to_owned()]));
                        }
                    }
                },
            );
        });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn several_nodes_are_summed_up_without_their_missing_values() {
        let ages = Column::numbers("age", vec![10.0, f64::NAN, 21.0]).with_uncertainty([0.2, f64::NAN, 0.6]);
        let row = summarise(&ages, &[0, 1, 2]);
        assert_eq!((&*row.value, row.uncertainty), ("mean 15.5", Some(0.4)));
        assert_eq!(summarise(&ages, &[1]).value, "missing");
        let kinds = Column::categories("kind", [Some("b"), Some("a"), Some("b")].into_iter());
        assert_eq!(summarise(&kinds, &[0, 1, 2]).value, "b (2)");
    }
}
