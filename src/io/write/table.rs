//! CSV and TSV tables of nodes or of edges.

use std::io::{Result, Write};
use std::sync::Arc;

use super::drawing::plainly_named;
use super::{Extras, TableKind, columns};
use crate::graph::{Column, Graph};
use crate::io::draft::Owner;
use crate::io::literals::{NO_NODE, is_formula};

pub(super) fn write(graph: &Graph, kind: TableKind, delimiter: char, out: &mut dyn Write) -> Result<()> {
    if kind == TableKind::Nodes {
        return nodes(graph, &plainly_named(columns(graph, Owner::Node, Extras::All, &["id"])), delimiter, out);
    }
    let columns = plainly_named(columns(graph, Owner::Edge, Extras::All, &["source", "target", "directed"]));
    // Gephi reads directions from `type`; where an attribute has that name they go in `directed`.
    let (direction, words) = match graph.edge_table().get_ignoring_case("type") {
        None => ("type", ["undirected", "directed"]),
        Some(_) => ("directed", ["false", "true"]),
    };
    let names = columns.iter().map(|column| column.name());
    row(out, delimiter, ["source", "target"].into_iter().chain(names).chain([direction]))?;
    graph.all_ends().enumerate().try_for_each(|(edge, (source, target))| {
        let values = texts(&columns, edge);
        let cells = [graph.id(source), graph.id(target)].into_iter().chain(values.iter().map(String::as_str));
        row(out, delimiter, cells.chain([words[usize::from(graph.edge_is_directed(edge))]]))
    })
}

pub(super) fn nodes(graph: &Graph, columns: &[Arc<Column>], delimiter: char, out: &mut dyn Write) -> Result<()> {
    row(out, delimiter, ["id"].into_iter().chain(columns.iter().map(|column| column.name())))?;
    (0..graph.node_count()).try_for_each(|node| {
        row(out, delimiter, [graph.id(node)].into_iter().chain(texts(columns, node).iter().map(String::as_str)))
    })
}

fn texts(columns: &[Arc<Column>], row: usize) -> Vec<String> {
    columns.iter().map(|column| column.text(row).unwrap_or_default()).collect()
}

/// Quotes whatever any reader might take for a delimiter, padding, a comment or no value, and disarms formulas.
fn row<'a>(out: &mut dyn Write, delimiter: char, cells: impl Iterator<Item = &'a str>) -> Result<()> {
    let mut line = String::new();
    for (at, text) in cells.enumerate() {
        line.extend((at > 0).then_some(delimiter));
        let guard = if is_formula(text) { "'" } else { "" };
        if text.contains([',', ';', '|', '\t', '"', '\n', '\r'])
            || text.starts_with(['#', '%'])
            || text != text.trim()
            || NO_NODE.contains(&text)
        {
            line.extend(["\"", guard, &text.replace('"', "\"\""), "\""]);
        } else {
            line.extend([guard, text]);
        }
    }
    line.push('\n');
    out.write_all(line.as_bytes())
}
