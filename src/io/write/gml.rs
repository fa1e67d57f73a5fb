//! GML, in the strict form that networkx and igraph both take.

use std::io::{Result, Write};
use std::sync::Arc;

use super::drawing::Drawing;
use super::{Ascii, columns_and_drawing, has_repeats, keys_with_comments, position_columns};
use crate::graph::{Column, ColumnKind, Graph, number_text};
use crate::io::draft::Owner;
use crate::io::formats::gml::ORIGINAL_ID;

pub(in crate::io) fn write(graph: &Graph, out: &mut dyn Write) -> Result<()> {
    let [(nodes, node_drawing), (edges, edge_drawing)] =
        [Owner::Node, Owner::Edge].map(|owner| columns_and_drawing(graph, owner));
    let node_keys = keys_with_comments(out, "#", "node", &nodes, &["id", "gid", "isGroup", "graphics", ORIGINAL_ID])?;
    let edge_keys =
        keys_with_comments(out, "#", "edge", &edges, &["id", "source", "target", "directed", "key", "graphics"])?;
    let is_number = |id: &str| id.parse::<i32>().is_ok_and(|number| number >= 0 && number.to_string() == id);
    let numbered = (0..graph.node_count()).all(|node| is_number(graph.id(node)));
    let id = |node: usize| if numbered { graph.id(node).to_owned() } else { node.to_string() };
    writeln!(out, "graph [\n  directed {}", u8::from(graph.is_directed()))?;
    if has_repeats(graph) {
        writeln!(out, "  multigraph 1")?;
    }
    super::metadata::gml(graph, out)?;
    for node in 0..graph.node_count() {
        writeln!(out, "  node [\n    id {}", id(node))?;
        if !numbered {
            writeln!(out, "    {ORIGINAL_ID} \"{}\"", Ascii(graph.id(node)))?;
        }
        // networkx names nodes by their labels, so it needs one on each.
        if graph.node_table().get("label").is_none_or(|labels| labels.is_missing(node)) {
            writeln!(out, "    label \"{}\"", Ascii(graph.id(node)))?;
        }
        let place = position_columns(graph).and_then(|[x, y]| x.number(node).zip(y.number(node)));
        let place = place.map(|(x, y)| format!(" x {} y {}", number(x), number(y)));
        let size = node_drawing.size(node).map(|radius| format!(" w {0} h {0}", number(2.0 * radius)));
        graphics(out, place.into_iter().chain(size).collect(), &node_drawing, node)?;
        entries(out, &node_keys, &nodes, node)?;
    }
    for (edge, (source, target)) in graph.all_ends().enumerate() {
        writeln!(out, "  edge [\n    source {}\n    target {}", id(source), id(target))?;
        if graph.is_mixed() {
            writeln!(out, "    directed {}", u8::from(graph.edge_is_directed(edge)))?;
        }
        let width = edge_drawing.size(edge).map(|width| format!(" width {}", number(width)));
        graphics(out, width.unwrap_or_default(), &edge_drawing, edge)?;
        entries(out, &edge_keys, &edges, edge)?;
    }
    writeln!(out, "]")
}

fn graphics(out: &mut dyn Write, mut entries: String, drawing: &Drawing, row: usize) -> Result<()> {
    entries.extend(drawing.opaque_color(row).map(|color| format!(" fill \"{color}\"")));
    if entries.is_empty() { Ok(()) } else { writeln!(out, "    graphics [{entries} ]") }
}

/// GML's exponents follow a decimal point.
pub(super) fn number(value: f64) -> String {
    let text = number_text(value);
    if text.contains('.') { text } else { text.replace('e', ".0e") }
}

/// The rest of a list.
fn entries(out: &mut dyn Write, keys: &[String], columns: &[Arc<Column>], row: usize) -> Result<()> {
    for (key, column) in keys.iter().zip(columns) {
        match (column.kind(), column.number(row), column.text(row)) {
            (ColumnKind::Number | ColumnKind::Boolean, Some(value), _) => writeln!(out, "    {key} {}", number(value))?,
            (_, _, Some(text)) => writeln!(out, "    {key} \"{}\"", Ascii(&text))?,
            _ => {}
        }
    }
    writeln!(out, "  ]")
}
