//! Graphviz's DOT language.

use std::io::{Result, Write};
use std::sync::Arc;

use super::{Extras, columns, keys_with_comments, position_columns};
use crate::graph::{Column, Graph, number_text};
use crate::io::draft::Owner;

/// Attributes that would make Graphviz open a file or link to one; a user's column must stay inert.
const ACTIVE: [&str; 6] = ["image", "shapefile", "URL", "href", "pos", "dir"];

pub(in crate::io) fn write(graph: &Graph, out: &mut dyn Write) -> Result<()> {
    let (mut nodes, edges) =
        (columns(graph, Owner::Node, Extras::All, &[]), columns(graph, Owner::Edge, Extras::All, &[]));
    let positions =
        position_columns(graph).filter(|[x, y]| (0..x.rows()).all(|row| x.is_missing(row) == y.is_missing(row)));
    nodes.retain(|column| positions.is_none() || !["x", "y"].contains(&column.name()));
    let node_keys = keys_with_comments(out, "//", "node", &nodes, &ACTIVE)?;
    let edge_keys = keys_with_comments(out, "//", "edge", &edges, &ACTIVE)?;
    let (keyword, link) = if graph.is_directed() { ("digraph", "->") } else { ("graph", "--") };
    writeln!(out, "{keyword} {} {{", quoted(graph.name()))?;
    for node in 0..graph.node_count() {
        let place = positions.and_then(|[x, y]| x.number(node).zip(y.number(node)));
        let place = place.map(|(x, y)| format!("pos=\"{},{}\"", number_text(x), number_text(0.0 - y)));
        writeln!(out, "  {}{};", quoted(graph.id(node)), attributes(&node_keys, &nodes, node, place))?;
    }
    for (edge, (source, target)) in graph.all_ends().enumerate() {
        let plain = (graph.edge_is_directed(edge) != graph.is_directed()).then(|| "dir=none".to_owned());
        let [source, target] = [source, target].map(|node| quoted(graph.id(node)));
        writeln!(out, "  {source} {link} {target}{};", attributes(&edge_keys, &edges, edge, plain))?;
    }
    writeln!(out, "}}")
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

fn attributes(keys: &[String], columns: &[Arc<Column>], row: usize, extra: Option<String>) -> String {
    let pair = |(key, column): (&String, &Arc<Column>)| {
        // Graphviz reads entities in labels.
        let text = column.text(row).map(|text| if key == "label" { text.replace('&', "&amp;") } else { text })?;
        Some(format!("\"{key}\"={}", quoted(&text)))
    };
    let pairs: Vec<String> = keys.iter().zip(columns).filter_map(pair).chain(extra).collect();
    if pairs.is_empty() { String::new() } else { format!(" [{}]", pairs.join(", ")) }
}
