//! The graph's own metadata, as each format that has a place for it spells it.

use std::io::{Result, Write};

use serde_json::{Map, Value};

use super::{Ascii, Xml};
use crate::graph::{Graph, Metadata};
use crate::io::formats::gexf::{CONVERTED, CREATOR};
use crate::io::formats::labels::FILLED_IN;

/// The content of GEXF's `<meta>`, which has room for only these three.
pub(super) fn gexf(graph: &Graph, has_filled_labels: bool) -> String {
    let about = graph.metadata();
    let creator = about.text("creator").map_or(CREATOR.into(), |creator| format!("{creator}{CONVERTED}"));
    let keywords: Vec<String> =
        about.text("keywords").into_iter().chain(has_filled_labels.then(|| FILLED_IN.into())).collect();
    let parts = [
        ("creator", creator),
        ("description", about.text("description").unwrap_or_default()),
        ("keywords", keywords.join(", ")),
    ];
    parts
        .iter()
        .filter(|part| !part.1.is_empty())
        .map(|(name, text)| format!("<{name}>{}</{name}>", Xml(text)))
        .collect()
}

/// The attribute of GEXF's `<graph>` in which networkx keeps a name.
pub(super) fn gexf_name(graph: &Graph) -> String {
    graph.metadata().text("name").map(|name| format!(r#" name="{}""#, Xml(&name))).unwrap_or_default()
}

pub(super) fn graphml_keys(graph: &Graph, out: &mut dyn Write) -> Result<()> {
    graph.metadata().iter().enumerate().try_for_each(|(at, (name, value))| {
        writeln!(out, r#"  <key id="graph{at}" for="graph" attr.name="{}" attr.type="{}"/>"#, Xml(name), type_of(value))
    })
}

pub(super) fn graphml_data(graph: &Graph, out: &mut dyn Write) -> Result<()> {
    let mut values = graph.metadata().iter().map(|(_, value)| Metadata::spelled(value)).enumerate();
    values.try_for_each(|(at, text)| writeln!(out, r#"    <data key="graph{at}">{}</data>"#, Xml(&text)))
}

/// As GraphML and CX2 call it.
pub(super) fn type_of(value: &Value) -> &'static str {
    match value {
        Value::Bool(_) => "boolean",
        Value::Number(number) if number.is_i64() => "long",
        Value::Number(_) => "double",
        _ => "string",
    }
}

pub(super) fn gml(graph: &Graph, out: &mut dyn Write) -> Result<()> {
    for (name, value) in graph.metadata().iter() {
        let key = name.replace(|letter: char| !letter.is_ascii_alphanumeric(), "_");
        let is_free = key.starts_with(|first: char| first.is_ascii_alphabetic())
            && !["node", "edge", "directed", "multigraph"].contains(&key.to_lowercase().as_str());
        let key = if is_free { key } else { format!("a{key}") };
        match value {
            Value::Bool(truth) => writeln!(out, "  {key} {}", u8::from(*truth))?,
            _ if let Some(number) = value.as_f64() => writeln!(out, "  {key} {}", super::gml::number(number))?,
            _ => writeln!(out, "  {key} \"{}\"", Ascii(&Metadata::spelled(value)))?,
        }
    }
    Ok(())
}

/// The names and texts of DOT's graph attributes. Those that would make Graphviz open a file, link to one or decode
/// the text another way are renamed.
pub(super) fn dot(graph: &Graph) -> impl Iterator<Item = (String, String)> {
    const ACTIVE: [&str; 6] = ["imagepath", "fontpath", "stylesheet", "URL", "href", "charset"];
    let entries = graph.metadata().iter().filter(|(name, _)| *name != "name");
    entries.map(|(name, value)| {
        (format!("{name}{}", if ACTIVE.contains(&name) { "_" } else { "" }), Metadata::spelled(value))
    })
}

/// All of it, with a name first.
pub(super) fn named(graph: &Graph) -> Map<String, Value> {
    let own = graph.metadata().iter().filter(|(name, _)| *name != "name");
    [("name".into(), name(graph).into())]
        .into_iter()
        .chain(own.map(|(name, value)| (name.into(), value.clone())))
        .collect()
}

/// The graph's own name, or else its file's.
pub(super) fn name(graph: &Graph) -> String {
    graph.metadata().text("name").unwrap_or_else(|| graph.name().to_owned())
}
