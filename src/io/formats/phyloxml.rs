//! phyloXML: clades with their taxonomy, sequences, events, properties and colours.

use super::chosen_of_several;
use super::xml::{self, Element, Visitor};
use crate::io::cells::DeclaredType;
use crate::io::decode::Decoder;
use crate::io::draft::{Draft, Owner};
use crate::io::finish::unique_id;
use crate::io::limits;
use crate::io::literals::{color, number};
use crate::io::report::quoted;
use crate::{Error, Result};

/// Where a value is in a clade, and its column.
const FIELDS: [(&[&str], &str); 21] = [
    (&["name"], "label"),
    (&["branch_length"], "branch_length"),
    (&["width"], "width"),
    (&["node_id"], "node_id"),
    (&["taxonomy", "id"], "taxon_id"),
    (&["taxonomy", "code"], "taxon_code"),
    (&["taxonomy", "scientific_name"], "scientific_name"),
    (&["taxonomy", "common_name"], "common_name"),
    (&["taxonomy", "rank"], "rank"),
    (&["sequence", "name"], "sequence_name"),
    (&["sequence", "symbol"], "symbol"),
    (&["sequence", "gene_name"], "gene_name"),
    (&["sequence", "accession"], "accession"),
    (&["events", "type"], "event"),
    (&["events", "duplications"], "duplications"),
    (&["events", "speciations"], "speciations"),
    (&["events", "losses"], "losses"),
    (&["date", "value"], "age"),
    (&["distribution", "desc"], "distribution"),
    (&["distribution", "point", "lat"], "latitude"),
    (&["distribution", "point", "long"], "longitude"),
];
/// What a clade is called by, best first.
const NAMES: [&str; 5] = ["label", "scientific_name", "sequence_name", "taxon_code", "common_name"];

#[derive(Default)]
struct Clade {
    parent: Option<usize>,
    fields: Vec<(String, String)>,
    color: Option<[f64; 3]>,
}

impl Clade {
    fn get(&self, name: &str) -> Option<&str> {
        self.fields.iter().find(|field| field.0 == name).map(|field| field.1.as_str())
    }
}

#[derive(Default)]
struct Phylogeny {
    name: String,
    description: String,
    clades: Vec<Clade>,
}

#[derive(Default)]
struct Phyloxml {
    trees: Vec<Phylogeny>,
    /// The names of the open elements.
    path: Vec<String>,
    /// The open clades, each with the length of `path` inside it.
    open: Vec<(usize, usize)>,
    /// The column that the open `<confidence>` or `<property>` names.
    column: String,
}

pub(in crate::io) fn read(text: &mut Decoder, draft: &mut Draft) -> Result<()> {
    let mut reader = Phyloxml::default();
    xml::walk(text, &mut reader)?;
    reader.trees.retain(|tree| !tree.clades.is_empty());
    if reader.trees.is_empty() {
        return Err(Error::input("there is no <phylogeny> with a <clade>"));
    }
    let names: Vec<String> = reader.trees.iter().map(|tree| tree.name.clone()).collect();
    add(reader.trees.swap_remove(chosen_of_several("tree", &names, draft)?), draft)
}

impl Visitor for Phyloxml {
    fn open(&mut self, name: &str, element: &Element) -> Result<()> {
        self.path.push(name.to_owned());
        match (name, self.trees.last_mut()) {
            ("phylogeny", _) if self.open.is_empty() => self.trees.push(Phylogeny::default()),
            ("clade", Some(tree)) => {
                let length = element.get("branch_length").map(|text| ("branch_length".into(), text.trim().into()));
                let parent = self.open.last().map(|open| open.0);
                self.open.push((tree.clades.len(), self.path.len()));
                tree.clades.push(Clade { parent, fields: Vec::from_iter(length), color: None });
                limits::check(tree.clades.len(), limits::NODES, "nodes")?;
            }
            ("confidence", _) => element.get("type").unwrap_or("confidence").clone_into(&mut self.column),
            ("property", _) => {
                let name = element.get("ref").unwrap_or("property");
                name.split_once(':').map_or(name, |parts| parts.1).clone_into(&mut self.column);
            }
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, name: &str, text: &str) -> Result<()> {
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        match (self.trees.last_mut(), self.open.last()) {
            (_, Some(&(_, depth))) if depth == self.path.len() => _ = self.open.pop(),
            (Some(tree), Some(&(at, depth))) if !text.is_empty() => {
                let (clade, path) = (&mut tree.clades[at], &self.path[depth..]);
                let column = match (path.len(), name) {
                    (1, "confidence") if clade.get("support").is_none() => Some("support"),
                    (1, "confidence" | "property") => Some(self.column.as_str()),
                    _ => FIELDS.iter().find(|field| field.0 == path).map(|field| field.1),
                };
                let channel = ["red", "green", "blue"].iter().position(|known| *known == name && path[0] == "color");
                if let Some((channel, value)) = channel.zip(number::finite(&text)) {
                    clade.color.get_or_insert_default()[channel] = value;
                }
                clade.fields.extend(column.map(|column| (column.to_owned(), text)));
            }
            (Some(tree), None) if self.path.iter().rev().nth(1).is_some_and(|outer| outer == "phylogeny") => match name
            {
                "name" => tree.name = text,
                "description" => tree.description = text,
                _ => {}
            },
            _ => {}
        }
        self.path.pop();
        Ok(())
    }
}

fn add(tree: Phylogeny, draft: &mut Draft) -> Result<()> {
    draft.builder.metadata.set("name", tree.name);
    draft.builder.metadata.set("description", tree.description);
    // Each clade's row and colour, which holds for all below it that have none.
    let mut added: Vec<(usize, Option<[f64; 3]>)> = Vec::new();
    for clade in &tree.clades {
        let name = NAMES.iter().find_map(|name| clade.get(name)).unwrap_or_default();
        if clade.get("label").is_some() && draft.ids().find(name).is_some() {
            draft.report.warn_case("repeated labels were given ids of their own", || quoted(name));
        }
        let row = draft.declare(&unique_id(draft.ids(), name));
        draft.nodes.set_declared("label", row, name, DeclaredType::Text);
        for (column, text) in clade.fields.iter().filter(|field| !["label", "width"].contains(&field.0.as_str())) {
            draft.nodes.set(column, row, text);
        }
        let parent = clade.parent.map(|parent| added[parent]);
        let channels = clade.color.or(parent.and_then(|parent| parent.1));
        let hex = channels.map(|channels| color::hex(channels, 1.0)).unwrap_or_default();
        draft.color(Owner::Node, row, &hex);
        if let Some((parent, _)) = parent {
            let edge = draft.branch(parent, row)?;
            draft.edges.set("branch_length", edge, clade.get("branch_length").unwrap_or_default());
            draft.edges.set("viz_thickness", edge, clade.get("width").unwrap_or_default());
            draft.color(Owner::Edge, edge, &hex);
        }
        added.push((row, channels));
    }
    Ok(())
}
