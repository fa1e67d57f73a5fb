//! What the inspector shows, worked out once for each selection.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use crate::graph::{Column, ColumnKind, Graph, metrics};
use crate::ui::shared::SelectedRows;
use crate::ui::table::order::computed_metrics;
use crate::ui::widgets::{counted_items, edge_title, shortened};

const LONGEST_TITLE: usize = 26;

/// One attribute, over all the selected nodes or edges.
pub(super) struct Row {
    pub name: String,
    pub value: String,
    pub uncertainty: Option<f64>,
    /// What it means, if it is a metric.
    pub meaning: Option<&'static str>,
}

impl Row {
    fn plain(name: &str, value: String) -> Self {
        Self { name: name.into(), value, uncertainty: None, meaning: None }
    }
}

/// All that a summary depends on.
#[derive(Clone)]
pub(super) struct Request {
    /// The graph that the view shows, in which nodes are looked up.
    pub shown: Arc<Graph>,
    /// The data, in which edges are looked up unless only the view has them.
    pub data: Arc<Graph>,
    pub selection: Arc<BTreeSet<String>>,
    /// How many metrics have been computed.
    pub metric_count: usize,
}

impl Request {
    pub fn is_same(&self, other: &Self) -> bool {
        let identity = |own: &Self| {
            (Arc::as_ptr(&own.shown), Arc::as_ptr(&own.data), Arc::as_ptr(&own.selection), own.metric_count)
        };
        identity(self) == identity(other)
    }
}

pub(super) struct Summary {
    pub request: Request,
    /// Empty if the graphs have none of the selected ids.
    pub title: String,
    pub has_nodes: bool,
    pub rows: Vec<Row>,
    /// The shown graph's nodes next to the selected nodes or at the selected edges, best connected first.
    pub neighbours: Vec<usize>,
}

impl Summary {
    pub fn new(request: Request) -> Self {
        let Request { shown, data, selection, .. } = &request;
        let SelectedRows { nodes, edges: shown_edges } = SelectedRows::of(shown, selection);
        let data_edges = selection.iter().filter(|id| shown.row(id).is_none()).filter_map(|id| data.edge_row(id));
        let (edge_graph, edges) = match data_edges.collect::<Vec<_>>() {
            data_edges if data_edges.is_empty() => (shown, shown_edges),
            data_edges => (data, data_edges),
        };
        let title = match (&nodes[..], &edges[..]) {
            ([], []) => String::new(),
            (&[node], []) => shortened(&shown.label(node), LONGEST_TITLE),
            ([], &[edge]) => edge_title(edge_graph, edge, LONGEST_TITLE / 2),
            _ => format!("{} selected", counted_items(nodes.len(), edges.len())),
        };
        let mut rows = node_rows(shown, &nodes);
        // Nodes and edges may have attributes of the same name.
        let prefix = if nodes.is_empty() { "" } else { "edge " };
        rows.extend(
            edge_rows(edge_graph, &edges).into_iter().map(|row| Row { name: format!("{prefix}{}", row.name), ..row }),
        );

        let adjacent = nodes.iter().flat_map(|&node| shown.adjacency().of(node)).map(|&node| node as usize);
        let ends = edges.iter().flat_map(|&edge| <[usize; 2]>::from(edge_graph.ends(edge)));
        let near: BTreeSet<usize> = adjacent.chain(ends.filter_map(|end| shown.row(edge_graph.id(end)))).collect();
        let mut neighbours: Vec<usize> = near.into_iter().filter(|&node| !selection.contains(shown.id(node))).collect();
        neighbours.sort_by_key(|&node| std::cmp::Reverse(shown.adjacency().of(node).len()));
        Self { title, has_nodes: !nodes.is_empty(), rows, neighbours, request }
    }
}

fn node_rows(graph: &Graph, nodes: &[usize]) -> Vec<Row> {
    let id = match *nodes {
        [] => return Vec::new(),
        [node] => Some(Row::plain("id", graph.id(node).into())),
        _ => None,
    };
    let degrees = graph.node_attribute("degree").ok().filter(|_| graph.node_table().get("degree").is_none());
    let computed = degrees.into_iter().chain(computed_metrics(graph));
    let computed = computed.map(|column| Row { meaning: metrics::meaning(column.name()), ..summarise(&column, nodes) });
    let stored = graph.node_table().columns().iter().map(|column| summarise(column, nodes));
    id.into_iter().chain(computed).chain(stored).collect()
}

fn edge_rows(graph: &Graph, edges: &[usize]) -> Vec<Row> {
    let ends = match *edges {
        [] => return Vec::new(),
        [edge] => {
            let (source, target) = graph.ends(edge);
            vec![Row::plain("source", graph.label(source)), Row::plain("target", graph.label(target))]
        }
        _ => Vec::new(),
    };
    ends.into_iter().chain(graph.edge_table().columns().iter().map(|column| summarise(column, edges))).collect()
}

/// One row's value; for several, the mean of numbers and the most common of anything else.
fn summarise(column: &Column, rows: &[usize]) -> Row {
    let mean = |values: &mut dyn Iterator<Item = f64>| {
        let (sum, count) =
            values.filter(|value| !value.is_nan()).fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
        (count > 0.0).then_some(sum / count)
    };
    let value = match rows {
        _ if column.kind() == ColumnKind::Number => {
            let mean = mean(&mut rows.iter().filter_map(|&row| column.number(row)));
            mean.map(|mean| format!("{}{}", if rows.len() > 1 { "mean " } else { "" }, rounded(mean)))
        }
        [row] => column.text(*row),
        _ => {
            let mut counts = BTreeMap::<String, usize>::new();
            rows.iter().filter_map(|&row| column.text(row)).for_each(|text| *counts.entry(text).or_default() += 1);
            let distinct = counts.len();
            counts.into_iter().rev().max_by_key(|(_, count)| *count).map(|(text, count)| match count {
                1 => format!("{distinct} different"),
                _ => format!("{text} ({count})"),
            })
        }
    };
    let uncertainty = column.uncertainty().and_then(|all| mean(&mut rows.iter().map(|&row| all[row])));
    Row { name: column.name().to_owned(), value: value.unwrap_or_else(|| "missing".into()), uncertainty, meaning: None }
}

/// Whole numbers in full, and others to five digits.
fn rounded(number: f64) -> String {
    if number.fract() == 0.0 { number } else { format!("{number:.4e}").parse().unwrap_or(number) }.to_string()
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
