//! GraphML.

use std::io::{Result, Write};
use std::sync::Arc;

use super::{Extras, Xml, columns, xml_type};
use crate::graph::{Column, Graph};
use crate::io::draft::Owner;

pub(in crate::io) fn write(graph: &Graph, out: &mut dyn Write) -> Result<()> {
    let (nodes, edges) = (columns(graph, Owner::Node, Extras::All, &[]), columns(graph, Owner::Edge, Extras::All, &[]));
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<graphml xmlns="http://graphml.graphdrawing.org/xmlns">"#)?;
    for (owner, columns) in [("node", &nodes), ("edge", &edges)] {
        for (at, column) in columns.iter().enumerate() {
            let (name, kind) = (Xml(column.name()), xml_type(column));
            writeln!(out, r#"  <key id="{owner}{at}" for="{owner}" attr.name="{name}" attr.type="{kind}"/>"#)?;
        }
    }
    writeln!(out, r#"  <graph edgedefault="{}">"#, if graph.is_directed() { "directed" } else { "undirected" })?;
    for node in 0..graph.node_count() {
        write!(out, r#"    <node id="{}">"#, Xml(graph.id(node)))?;
        data(out, "node", &nodes, node)?;
    }
    for (edge, (source, target)) in graph.all_ends().enumerate() {
        let direction = if graph.edge_is_directed(edge) == graph.is_directed() { "" } else { r#" directed="false""# };
        write!(out, r#"    <edge source="{}" target="{}"{direction}>"#, Xml(graph.id(source)), Xml(graph.id(target)))?;
        data(out, "edge", &edges, edge)?;
    }
    writeln!(out, "  </graph>\n</graphml>")
}

/// The rest of an element.
fn data(out: &mut dyn Write, owner: &str, columns: &[Arc<Column>], row: usize) -> Result<()> {
    for (at, text) in columns.iter().enumerate().filter_map(|(at, column)| Some((at, column.text(row)?))) {
        write!(out, r#"<data key="{owner}{at}">{}</data>"#, Xml(&text))?;
    }
    writeln!(out, "</{owner}>")
}
