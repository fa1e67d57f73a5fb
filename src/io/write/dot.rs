//! Graphviz's DOT language.

use std::io::{Result, Write};
use std::sync::Arc;

use super::drawing::Drawing;
use super::{columns_and_drawing, keys_with_comments, position_columns};
use crate::graph::{Column, Graph, number_text};
use crate::io::draft::Owner;

/// Attributes that would make Graphviz open a file or link to one; a user's column must stay inert.
const ACTIVE: [&str; 6] = ["image", "shapefile", "URL", "href", "pos", "dir"];

/// Those that hold the drawing.
const DRAWN: [&str; 7] = ["color", "fillcolor", "style", "shape", "fixedsize", "width", "penwidth"];
const POINTS_PER_INCH: f64 = 72.0;

pub(in crate::io) fn write(graph: &Graph, out: &mut dyn Write) -> Result<()> {
    let [(mut nodes, node_drawing), (edges, edge_drawing)] =
        [Owner::Node, Owner::Edge].map(|owner| columns_and_drawing(graph, owner));
    let positions =
        position_columns(graph).filter(|[x, y]| (0..x.rows()).all(|row| x.is_missing(row) == y.is_missing(row)));
    nodes.retain(|column| positions.is_none() || !["x", "y"].contains(&column.name()));
    let node_keys = keys_with_comments(out, "//", "node", &nodes, &reserved(&node_drawing))?;
    let edge_keys = keys_with_comments(out, "//", "edge", &edges, &reserved(&edge_drawing))?;
    let (keyword, link) = if graph.is_directed() { ("digraph", "->") } else { ("graph", "--") };
    writeln!(out, "{keyword} {} {{", quoted(&super::metadata::name(graph)))?;
    super::metadata::dot(graph).try_for_each(|(name, text)| writeln!(out, "  {}={};", quoted(&name), quoted(&text)))?;
    for node in 0..graph.node_count() {
        let place = positions.and_then(|[x, y]| x.number(node).zip(y.number(node)));
        let place = place.map(|(x, y)| format!("pos=\"{},{}\"", number_text(x), number_text(0.0 - y)));
        let fill = node_drawing.color(node).map(|color| format!("style=filled, fillcolor=\"{color}\""));
        let width = node_drawing.size(node).map(|radius| 2.0 * radius / POINTS_PER_INCH);
        let width = width.map(|inches| format!("shape=circle, fixedsize=shape, width={inches:.5}"));
        writeln!(out, "  {}{};", quoted(graph.id(node)), attributes(&node_keys, &nodes, node, [place, fill, width]))?;
    }
    for (edge, (source, target)) in graph.all_ends().enumerate() {
        let plain = (graph.edge_is_directed(edge) != graph.is_directed()).then(|| "dir=none".to_owned());
        let [source, target] = [source, target].map(|node| quoted(graph.id(node)));
        let color = edge_drawing.color(edge).map(|color| format!("color=\"{color}\""));
        let width = edge_drawing.size(edge).map(|width| format!("penwidth={width:.3}"));
        writeln!(out, "  {source} {link} {target}{};", attributes(&edge_keys, &edges, edge, [plain, color, width]))?;
    }
    writeln!(out, "}}")
}

fn reserved(drawing: &Drawing) -> Vec<&'static str> {
    ACTIVE.into_iter().chain(DRAWN.into_iter().filter(|_| drawing.colors.or(drawing.sizes).is_some())).collect()
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

fn attributes(keys: &[String], columns: &[Arc<Column>], row: usize, extra: [Option<String>; 3]) -> String {
    let pair = |(key, column): (&String, &Arc<Column>)| {
        // Graphviz reads entities in labels.
        let text = column.text(row).map(|text| if key == "label" { text.replace('&', "&amp;") } else { text })?;
        Some(format!("\"{key}\"={}", quoted(&text)))
    };
    let pairs: Vec<String> = keys.iter().zip(columns).filter_map(pair).chain(extra.into_iter().flatten()).collect();
    if pairs.is_empty() { String::new() } else { format!(" [{}]", pairs.join(", ")) }
}
