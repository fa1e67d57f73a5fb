//! GEXF 1.2, the version that most programs read, with drawing, spells, changing values and hierarchy.

use std::io::{Result, Write};
use std::sync::Arc;

use super::drawing::{Drawing, filled_labels};
use super::{Extras, Xml, columns, metadata, moment, xml_type};
use crate::graph::{Column, ColumnKind, Graph, Series, TimeSpan, number_text};
use crate::io::cells::unused_name;
use crate::io::draft::Owner;
use crate::io::literals::color;

/// The columns of the nodes or of the edges, sorted by where GEXF keeps them.
struct Parts<'a> {
    graph: &'a Graph,
    label: Option<Arc<Column>>,
    weight: Option<Arc<Column>>,
    drawing: Drawing<'a>,
    attributes: Vec<(Arc<Column>, Option<&'a Series>)>,
}

impl<'a> Parts<'a> {
    fn of(graph: &'a Graph, owner: Owner) -> Self {
        let all_series = if owner == Owner::Node { graph.node_series() } else { graph.edge_series() };
        let drawing = Drawing::of(graph, owner);
        let mut parts = Self { graph, label: None, weight: None, drawing, attributes: Vec::new() };
        for column in columns(graph, owner, Extras::Uncertainty, &[]) {
            let series = all_series.iter().find(|series| series.values.name() == column.name());
            let mut rows = 0..column.rows();
            match column.name() {
                _ if series.is_some() => parts.attributes.push((column, series)),
                "label" => parts.label = Some(column),
                name if parts.drawing.is_all_of(name) => {}
                // An edge without a weight counts as 1 in GEXF, so only a full column goes there.
                "weight"
                    if owner == Owner::Edge
                        && column.kind() == ColumnKind::Number
                        && !rows.any(|row| column.is_missing(row)) =>
                {
                    parts.weight = Some(column);
                }
                _ => parts.attributes.push((column, None)),
            }
        }
        parts
    }

    /// Gephi knows changing weights by their attribute's id, and so do we know a renamed `key`.
    fn id(&self, at: usize) -> String {
        Some(self.attributes[at].0.name())
            .filter(|name| ["weight", "key"].contains(name))
            .map_or(at.to_string(), Into::into)
    }

    fn declare(&self, out: &mut dyn Write, class: &str) -> Result<()> {
        for (mode, dynamic) in [("static", false), ("dynamic", true)] {
            let mut declared =
                self.attributes.iter().enumerate().filter(|(_, part)| part.1.is_some() == dynamic).peekable();
            if declared.peek().is_none() {
                continue;
            }
            writeln!(out, r#"    <attributes class="{class}" mode="{mode}">"#)?;
            for (at, (column, series)) in declared {
                let (id, kind) = (self.id(at), xml_type(series.map_or(column, |series| &series.values)));
                // networkx fails on an edge attribute called `key`.
                let title = match (class, column.name()) {
                    ("edge", "key") => unused_name("key", |name| self.graph.edge_table().get(name).is_some()),
                    (_, name) => name.to_owned(),
                };
                writeln!(out, r#"      <attribute id="{id}" title="{}" type="{kind}"/>"#, Xml(&title))?;
            }
            writeln!(out, "    </attributes>")?;
        }
        Ok(())
    }

    /// networkx needs both bounds of a span of numbers, so open ends are spelled out.
    fn span(&self, spell: TimeSpan) -> String {
        let bound = |(name, time, open): (&str, f64, &str)| match time.is_finite() {
            true => format!(r#" {name}="{}""#, moment(self.graph, time)),
            false if spell == TimeSpan::NEVER => format!(r#" {name}="-INF""#),
            false if self.graph.times_are_dates() => String::new(),
            false => format!(r#" {name}="{open}""#),
        };
        [("start", spell.start, "-INF"), ("end", spell.end, "INF")].map(bound).concat()
    }

    /// The end of an element's opening tag, and the content that nodes and edges have in common.
    fn content(&self, out: &mut dyn Write, row: usize, spells: &[TimeSpan]) -> Result<()> {
        for (name, column) in [("label", &self.label), ("weight", &self.weight)] {
            if let Some(text) = column.as_ref().and_then(|column| column.text(row)) {
                write!(out, r#" {name}="{}""#, Xml(&text))?;
            }
        }
        match spells {
            [] => write!(out, ">")?,
            [only] => write!(out, "{}>", self.span(*only))?,
            _ => {
                let spells: String = spells.iter().map(|spell| format!("<spell{}/>", self.span(*spell))).collect();
                write!(out, "><spells>{spells}</spells>")?;
            }
        }
        let mut values = String::new();
        for (at, (column, series)) in self.attributes.iter().enumerate() {
            let timed = series.iter().flat_map(|series| {
                series.entries_of(row).map(|entry| (series.values.text(entry), self.span(series.entries[entry].1)))
            });
            for (text, span) in timed.chain(series.is_none().then(|| (column.text(row), String::new()))) {
                values.extend(
                    text.map(|text| format!(r#"<attvalue for="{}" value="{}"{span}/>"#, self.id(at), Xml(&text))),
                );
            }
        }
        if !values.is_empty() {
            write!(out, "<attvalues>{values}</attvalues>")?;
        }
        match self.drawing.color(row).as_deref().and_then(color::channels) {
            Some(([red, green, blue], opacity)) => {
                write!(out, r#"<viz:color r="{red}" g="{green}" b="{blue}" a="{opacity:.3}"/>"#)
            }
            None => Ok(()),
        }
    }
}

pub(in crate::io) fn write(graph: &Graph, out: &mut dyn Write) -> Result<()> {
    let (mut nodes, edges) = (Parts::of(graph, Owner::Node), Parts::of(graph, Owner::Edge));
    // Gephi gives a node with no label an empty one.
    let filled = filled_labels(graph).map(Arc::new);
    let about = metadata::gexf(graph, filled.is_some());
    nodes.label = filled.or(nodes.label);
    let space = "http://www.gexf.net/1.2draft";
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<gexf xmlns="{space}" xmlns:viz="{space}/viz" version="1.2">"#)?;
    writeln!(out, "  <meta>{about}</meta>")?;
    let direction = if graph.is_directed() { "directed" } else { "undirected" };
    writeln!(out, r#"  <graph defaultedgetype="{direction}" {}{}>"#, mode(graph), metadata::gexf_name(graph))?;
    nodes.declare(out, "node")?;
    edges.declare(out, "edge")?;
    writeln!(out, "    <nodes>")?;
    for node in 0..graph.node_count() {
        write!(out, r#"      <node id="{}""#, Xml(graph.id(node)))?;
        if let Some(parent) = graph.parents().and_then(|parents| parents[node]) {
            write!(out, r#" pid="{}""#, Xml(graph.id(parent as usize)))?;
        }
        nodes.content(out, node, graph.node_spells(node))?;
        if let Some((x, y)) = nodes.drawing.position(node) {
            write!(out, r#"<viz:position x="{}" y="{}" z="0"/>"#, number_text(x), number_text(0.0 - y))?;
        }
        if let Some(size) = nodes.drawing.size(node).map(number_text) {
            write!(out, r#"<viz:size value="{size}"/>"#)?;
        }
        writeln!(out, "</node>")?;
    }
    writeln!(out, "    </nodes>\n    <edges>")?;
    for (edge, (source, target)) in graph.all_ends().enumerate() {
        write!(
            out,
            r#"      <edge id="{edge}" source="{}" target="{}""#,
            Xml(graph.id(source)),
            Xml(graph.id(target))
        )?;
        if graph.edge_is_directed(edge) != graph.is_directed() {
            write!(out, r#" type="undirected""#)?;
        }
        edges.content(out, edge, graph.edge_spells(edge))?;
        if let Some(width) = edges.drawing.size(edge).map(number_text) {
            write!(out, r#"<viz:thickness value="{width}"/>"#)?;
        }
        writeln!(out, "</edge>")?;
    }
    writeln!(out, "    </edges>\n  </graph>\n</gexf>")
}

/// networkx knows no `dateTime`, so times of day are written under `date` too.
fn mode(graph: &Graph) -> &'static str {
    match (graph.time_range(), graph.times_are_dates()) {
        (None, _) => r#"mode="static""#,
        (_, false) => r#"mode="dynamic" timeformat="double""#,
        (_, true) => r#"mode="dynamic" timeformat="date""#,
    }
}
