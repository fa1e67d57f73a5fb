//! GraphML, with the drawing as Gephi takes it.

use std::io::{Result, Write};
use std::sync::Arc;

use super::drawing::{Drawing, filled_labels};
use super::{Extras, Xml, columns, metadata, xml_type};
use crate::graph::{Column, ColumnKind, Graph, Values};
use crate::io::cells::unused_name;
use crate::io::draft::Owner;
use crate::io::formats::graphml::{DRAWN, RENAMED, UPWARD};
use crate::io::formats::labels::FILLED_IN;

/// Gephi takes keys of these names for the drawing, and makes no columns of them.
const TAKEN_OF_NODES: &[&str] = &["x", "y", "z", "xpos", "ypos", "zpos", "size", "color", "r", "g", "b", "nodelabel"];
const TAKEN_OF_EDGES: &[&str] = &["color", "r", "g", "b", "edgelabel", "Edge Weight"];

struct Key {
    name: String,
    values: Arc<Column>,
    /// What reading needs to give the column back.
    note: Option<String>,
}

impl Key {
    fn noted(values: Column, note: Option<&str>) -> Self {
        Self { name: values.name().to_owned(), values: Arc::new(values), note: note.map(str::to_owned) }
    }
}

pub(in crate::io) fn write(graph: &Graph, out: &mut dyn Write) -> Result<()> {
    let (nodes, edges) = (keys(graph, Owner::Node), keys(graph, Owner::Edge));
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<graphml xmlns="http://graphml.graphdrawing.org/xmlns">"#)?;
    metadata::graphml_keys(graph, out)?;
    for (owner, keys) in [("node", &nodes), ("edge", &edges)] {
        for (at, Key { name, values, note }) in keys.iter().enumerate() {
            let (name, kind) = (Xml(name), xml_type(values));
            write!(out, r#"  <key id="{owner}{at}" for="{owner}" attr.name="{name}" attr.type="{kind}""#)?;
            match note {
                Some(note) => writeln!(out, "><desc>{}</desc></key>", Xml(note))?,
                None => writeln!(out, "/>")?,
            }
        }
    }
    writeln!(out, r#"  <graph edgedefault="{}">"#, if graph.is_directed() { "directed" } else { "undirected" })?;
    metadata::graphml_data(graph, out)?;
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

fn keys(graph: &Graph, owner: Owner) -> Vec<Key> {
    let (drawing, columns) = (Drawing::of(graph, owner), columns(graph, owner, Extras::All, &[]));
    let taken = if owner == Owner::Node { TAKEN_OF_NODES } else { TAKEN_OF_EDGES };
    // Gephi itself labels a node with its id, but not with its name.
    let is_named = |labels: &Column| {
        let own = graph.node_table().get("label");
        let lacks = |node| own.is_none_or(|own| own.is_missing(node));
        (0..labels.rows()).any(|node| lacks(node) && labels.text(node).as_deref() != Some(graph.id(node)))
    };
    let labels = if owner == Owner::Node { filled_labels(graph).filter(is_named) } else { None };
    let is_opaque = |column: &Column| (0..column.rows()).all(|row| column.text(row) == drawing.opaque_color(row));
    let mut keys = Vec::new();
    for column in &columns {
        let name = column.name();
        let is_drawn = drawing.is_all_of(name) && name != "viz_thickness" && (name != "color" || is_opaque(column));
        if is_drawn || name == "label" && labels.is_some() {
            continue;
        }
        let note = taken.contains(&name).then(|| format!("{RENAMED}{name}"));
        let free = || unused_name(name, |name| columns.iter().any(|column| column.name() == name));
        keys.push(Key { name: if note.is_some() { free() } else { name.to_owned() }, values: column.clone(), note });
    }
    keys.extend(labels.map(|labels| Key::noted(labels, Some(FILLED_IN))));
    if let Some([x, y]) = drawing.positions {
        let upward = (0..y.rows()).map(|row| y.number(row).map_or(f64::NAN, |y| 0.0 - y)).collect();
        keys.extend([Key::noted(x.clone(), None), Key::noted(Column::numbers("y", upward), Some(UPWARD))]);
    }
    if let Some(colors) = drawing.colors {
        let opaque = Values::Text((0..colors.rows()).map(|row| drawing.opaque_color(row)).collect());
        keys.push(Key::noted(Column::new("color", opaque), Some(DRAWN)));
    }
    // Other programs know a `size` by that name, however large it is.
    let plain = graph.node_table().get("size").filter(|sizes| sizes.kind() == ColumnKind::Number);
    if let Some(sizes) = drawing.sizes.or(plain.map(Arc::as_ref)).filter(|_| owner == Owner::Node) {
        keys.push(Key::noted(sizes.clone().renamed("size"), Some(DRAWN)));
    }
    keys
}

/// The rest of an element.
fn data(out: &mut dyn Write, owner: &str, keys: &[Key], row: usize) -> Result<()> {
    for (at, text) in keys.iter().enumerate().filter_map(|(at, key)| Some((at, key.values.text(row)?))) {
        write!(out, r#"<data key="{owner}{at}">{}</data>"#, Xml(&text))?;
    }
    writeln!(out, "</{owner}>")
}
