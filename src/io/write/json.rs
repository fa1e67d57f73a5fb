//! Node-link JSON, as d3 and networkx read it.

use std::io::{Result, Write};
use std::sync::Arc;

use serde_json::{Map, Value};

use super::drawing::plainly_named;
use super::{Extras, columns, has_repeats};
use crate::graph::{Column, ColumnKind, Graph};
use crate::io::draft::Owner;

pub(in crate::io) fn write(graph: &Graph, out: &mut dyn Write) -> Result<()> {
    node_link(graph, "links", out)
}

/// networkx has called the list `edges` since its version 3.6.
pub(in crate::io) fn write_for_networkx(graph: &Graph, out: &mut dyn Write) -> Result<()> {
    node_link(graph, "edges", out)
}

fn node_link(graph: &Graph, edge_list: &str, out: &mut dyn Write) -> Result<()> {
    let nodes = columns(graph, Owner::Node, Extras::All, &["id"]);
    let edges = columns(graph, Owner::Edge, Extras::All, &["source", "target", "id", "key", "directed", "undirected"]);
    let [nodes, edges] = [nodes, edges].map(plainly_named);
    let types = |columns: &[Arc<Column>]| -> Map<String, Value> {
        columns.iter().map(|column| (column.name().to_owned(), column.kind().name().into())).collect()
    };
    let mut about = Value::from(super::metadata::named(graph));
    (about["node_types"], about["edge_types"]) = (types(&nodes).into(), types(&edges).into());
    writeln!(out, "{{\n\"directed\": {},\n\"multigraph\": {},", graph.is_directed(), has_repeats(graph))?;
    write!(out, "\"graph\": {about},\n\"nodes\": [")?;
    for node in 0..graph.node_count() {
        write!(out, "{}\n{{\"id\": {}", if node > 0 { "," } else { "" }, Value::from(graph.id(node)))?;
        members(out, &nodes, node)?;
    }
    write!(out, "\n],\n\"{edge_list}\": [")?;
    for (edge, (source, target)) in graph.all_ends().enumerate() {
        let [source, target] = [source, target].map(|node| Value::from(graph.id(node)));
        write!(out, "{}\n{{\"source\": {source}, \"target\": {target}", if edge > 0 { "," } else { "" })?;
        if graph.edge_is_directed(edge) != graph.is_directed() {
            write!(out, ", \"directed\": false")?;
        }
        members(out, &edges, edge)?;
    }
    writeln!(out, "\n]\n}}")
}

/// The rest of an object.
fn members(out: &mut dyn Write, columns: &[Arc<Column>], row: usize) -> Result<()> {
    for (column, text) in columns.iter().filter_map(|column| Some((column, column.text(row)?))) {
        let bare = matches!(column.kind(), ColumnKind::Number | ColumnKind::Boolean);
        write!(out, ", {}: {}", Value::from(column.name()), if bare { text } else { Value::from(text).to_string() })?;
    }
    write!(out, "}}")
}
