//! CX2, as Cytoscape, Cytoscape Web and NDEx read it, with the drawing as a style.

use std::collections::BTreeSet;
use std::io::{Result, Write};
use std::sync::Arc;

use serde_json::{Map, Value, json};

use super::drawing::Drawing;
use super::{Extras, columns, metadata, xml_type};
use crate::graph::{Column, ColumnKind, Graph, Values};
use crate::io::draft::Owner;
use crate::io::formats::cx::OWN_ASPECT;
use crate::io::formats::gml::ORIGINAL_ID;

/// Columns that Cytoscape keeps for itself.
const RESERVED: [&str; 5] = ["id", "SUID", "selected", "directed", ORIGINAL_ID];
/// The side of the square that a node should have to itself, in Cytoscape's pixels.
const ROOM: f64 = 60.0;
const NODE_WIDTH: f64 = 24.0;

pub(in crate::io) fn write(graph: &Graph, out: &mut dyn Write) -> Result<()> {
    let number = |node: usize| graph.id(node).parse::<u32>().ok().filter(|number| number.to_string() == graph.id(node));
    let numbers: Option<Vec<u32>> = (0..graph.node_count()).map(number).collect();
    let id = |node: usize| numbers.as_ref().map_or(node as u32, |numbers| numbers[node]);
    let ids = |name: &str| {
        Arc::new(Column::new(
            name,
            Values::Text((0..graph.node_count()).map(|node| Some(graph.id(node).into())).collect()),
        ))
    };
    let mut nodes = attributes(graph, Owner::Node);
    nodes.extend(nodes.iter().all(|column| column.name() != "name").then(|| ids("name")));
    nodes.extend(numbers.is_none().then(|| ids(ORIGINAL_ID)));
    let mut edges = attributes(graph, Owner::Edge);
    let directions =
        || Values::Boolean((0..graph.edge_count()).map(|edge| Some(graph.edge_is_directed(edge))).collect());
    edges.extend(graph.is_mixed().then(|| Arc::new(Column::new("directed", directions()))));
    let drawing = Drawing::of(graph, Owner::Node);
    // Cytoscape takes positions for all nodes or for none.
    let positions: Option<Vec<_>> = (0..graph.node_count()).map(|node| drawing.position(node)).collect();
    nodes.retain(|column| positions.is_none() || !["x", "y"].contains(&column.name()));
    let scale = positions.as_deref().map_or(1.0, enlargement);
    let (network, declared) = network_attributes(graph);
    let declarations =
        json!({"networkAttributes": declared, "nodes": declarations(&nodes), "edges": declarations(&edges)});
    let small = [
        ("attributeDeclarations", declarations),
        ("networkAttributes", network.into()),
        ("visualProperties", style(graph)),
        ("visualEditorProperties", json!({"properties": {"nodeSizeLocked": true, "arrowColorMatchesEdge": true}})),
        (OWN_ASPECT, json!({"scale": scale})),
    ];
    let counts =
        small.iter().map(|aspect| (aspect.0, 1)).chain([("nodes", graph.node_count()), ("edges", graph.edge_count())]);
    let counts: Vec<Value> = counts.map(|(name, count)| json!({"name": name, "elementCount": count})).collect();
    writeln!(out, "[\n{},\n{},", json!({"CXVersion": "2.0", "hasFragments": false}), json!({"metaData": counts}))?;
    small[..2].iter().try_for_each(|(name, element)| writeln!(out, "{},", json!({*name: [element]})))?;
    write!(out, "{{\"nodes\": [")?;
    for node in 0..graph.node_count() {
        let mut element = json!({"id": id(node), "v": values(&nodes, node)});
        if let Some((x, y)) = positions.as_ref().map(|positions| positions[node]) {
            (element["x"], element["y"]) = ((x * scale).into(), (y * scale).into());
        }
        write!(out, "{}\n{element}", if node > 0 { "," } else { "" })?;
    }
    write!(out, "\n]}},\n{{\"edges\": [")?;
    for (edge, (source, target)) in graph.all_ends().enumerate() {
        let element = json!({"id": edge, "s": id(source), "t": id(target), "v": values(&edges, edge)});
        write!(out, "{}\n{element}", if edge > 0 { "," } else { "" })?;
    }
    writeln!(out, "\n]}},")?;
    small[2..].iter().try_for_each(|(name, element)| writeln!(out, "{},", json!({*name: [element]})))?;
    writeln!(out, "{}\n]", json!({"status": [{"error": "", "success": true}]}))
}

fn attributes(graph: &Graph, owner: Owner) -> Vec<Arc<Column>> {
    let as_text =
        |column: &Column| Column::new("name", Values::Text((0..column.rows()).map(|row| column.text(row)).collect()));
    let columns = columns(graph, owner, Extras::All, &RESERVED).into_iter();
    // Cytoscape's `name` is always text.
    columns.map(|column| if column.name() == "name" { Arc::new(as_text(&column)) } else { column }).collect()
}

fn declarations(columns: &[Arc<Column>]) -> Map<String, Value> {
    columns.iter().map(|column| (column.name().to_owned(), json!({"d": xml_type(column)}))).collect()
}

fn values(columns: &[Arc<Column>], row: usize) -> Map<String, Value> {
    let value = |column: &Column| {
        let text = column.text(row)?;
        let is_bare = matches!(column.kind(), ColumnKind::Number | ColumnKind::Boolean);
        if is_bare { text.parse().ok() } else { Some(Value::from(text)) }
    };
    columns.iter().filter_map(|column| Some((column.name().to_owned(), value(column)?))).collect()
}

/// The values, and their declarations.
fn network_attributes(graph: &Graph) -> (Map<String, Value>, Map<String, Value>) {
    let (mut values, mut declared) = (metadata::named(graph), Map::new());
    for (name, value) in &mut values {
        let is_list = value.as_array().is_some_and(|items| items.iter().all(Value::is_string));
        if !is_list && (value.is_array() || value.is_object()) {
            *value = value.to_string().into();
        }
        declared.insert(name.clone(), json!({"d": if is_list { "list_of_string" } else { metadata::type_of(value) }}));
    }
    (values, declared)
}

/// How many times further apart the nodes must be, not to cover each other. A power of two is undone exactly.
fn enlargement(positions: &[(f64, f64)]) -> f64 {
    let span = |axis: fn(&(f64, f64)) -> f64| {
        positions.iter().map(axis).fold(f64::MIN, f64::max) - positions.iter().map(axis).fold(f64::MAX, f64::min)
    };
    let (side, wanted) = (span(|place| place.0).max(span(|place| place.1)), ROOM * (positions.len() as f64).sqrt());
    if side > 0.0 { (wanted / side).log2().round().clamp(0.0, 60.0).exp2() } else { 1.0 }
}

fn style(graph: &Graph) -> Value {
    let mapping = |kind: &str, column: &Column, map: Option<Vec<Value>>| {
        let mut definition = json!({"attribute": column.name(), "type": xml_type(column)});
        map.into_iter().for_each(|map| definition["map"] = map.into());
        json!({"type": kind, "definition": definition})
    };
    let mut mappings = [Map::new(), Map::new()];
    let names = [("NODE_BACKGROUND_COLOR", &["NODE_WIDTH", "NODE_HEIGHT"][..]), ("EDGE_LINE_COLOR", &["EDGE_WIDTH"])];
    for ((owner, mappings), (color, sizes)) in [Owner::Node, Owner::Edge].into_iter().zip(&mut mappings).zip(names) {
        let drawing = Drawing::of(graph, owner);
        if let Some(colors) = drawing.colors {
            let pairs: BTreeSet<_> =
                (0..colors.rows()).filter_map(|row| drawing.color(row).zip(drawing.opaque_color(row))).collect();
            // Cytoscape's colours have no opacity.
            let map = pairs
                .iter()
                .any(|pair| pair.0 != pair.1)
                .then(|| pairs.iter().map(|pair| json!({"v": pair.0, "vp": pair.1})).collect());
            mappings.insert(color.into(), mapping(if map.is_some() { "DISCRETE" } else { "PASSTHROUGH" }, colors, map));
        }
        if let Some((column, (least, most))) =
            drawing.sizes.and_then(|sizes| Some((sizes, sizes.range()?))).filter(|sizes| sizes.1.1 > 0.0)
        {
            let width = |size: f64| if owner == Owner::Node { (size / most * ROOM).max(2.0) } else { size };
            let map = vec![
                json!({"max": least, "includeMin": false, "includeMax": false, "maxVPValue": width(least)}),
                json!({"min": least, "max": most, "includeMin": true, "includeMax": true, "minVPValue": width(least), "maxVPValue": width(most)}),
                json!({"min": most, "includeMin": false, "includeMax": false, "minVPValue": width(most)}),
            ];
            sizes
                .iter()
                .for_each(|name| _ = mappings.insert((*name).into(), mapping("CONTINUOUS", column, Some(map.clone()))));
        }
    }
    let label = graph.node_table().get("label").map_or("name", |_| "label");
    mappings[0].insert(
        "NODE_LABEL".into(),
        json!({"type": "PASSTHROUGH", "definition": {"attribute": label, "type": "string"}}),
    );
    if graph.is_mixed() {
        let map = json!([{"v": true, "vp": "triangle"}, {"v": false, "vp": "none"}]);
        let definition = json!({"attribute": "directed", "type": "boolean", "map": map});
        mappings[1].insert("EDGE_TARGET_ARROW_SHAPE".into(), json!({"type": "DISCRETE", "definition": definition}));
    }
    let node = json!({"NODE_SHAPE": "ellipse", "NODE_WIDTH": NODE_WIDTH, "NODE_HEIGHT": NODE_WIDTH, "NODE_BACKGROUND_COLOR": "#89D0F5", "NODE_BORDER_WIDTH": 0.0});
    let head = if graph.is_directed() { "triangle" } else { "none" };
    let edge = json!({"EDGE_WIDTH": 1.0, "EDGE_LINE_COLOR": "#999999", "EDGE_TARGET_ARROW_SHAPE": head});
    let default = json!({"network": {"NETWORK_BACKGROUND_COLOR": "#FFFFFF"}, "node": node, "edge": edge});
    json!({"default": default, "nodeMapping": mappings[0], "edgeMapping": mappings[1]})
}
