//! XGMML, as Cytoscape 2 and 3 write it, with lists, groups and the drawing.

use super::xml::{self, Element, Visitor};
use super::{cytoscape_type, describe, is_cytoscape_state};
use crate::io::cells::DeclaredType;
use crate::io::decode::Decoder;
use crate::io::draft::{Draft, Owner};
use crate::io::literals;
use crate::{Error, Result};

pub(in crate::io) fn read(text: &mut Decoder, draft: &mut Draft) -> Result<()> {
    draft.lists_nodes = true;
    let mut reader = Xgmml { draft, open: Vec::new(), has_graph: false };
    xml::walk(text, &mut reader)?;
    if reader.has_graph { Ok(()) } else { Err(Error::input("there is no <graph>")) }
}

/// What an open element is.
enum Open {
    Graph,
    Item(Owner, usize),
    /// An `<att>` without a value, with its name and the values in it so far.
    List(String, Vec<String>),
    Graphics(usize),
    /// Cytoscape's description of the network, in Dublin Core.
    Description,
    Other,
}

struct Xgmml<'a, 'b> {
    draft: &'a mut Draft<'b>,
    open: Vec<Open>,
    has_graph: bool,
}

impl Visitor for Xgmml<'_, '_> {
    fn open(&mut self, name: &str, element: &Element) -> Result<()> {
        let open = match (name, self.open.last()) {
            ("graph", _) if !std::mem::replace(&mut self.has_graph, true) => {
                self.draft.directed = element.get("directed").and_then(literals::flag);
                self.draft.builder.metadata.set("name", element.get("label").unwrap_or_default());
                Open::Graph
            }
            ("node", _) => self.node(element)?,
            // A group refers to its edges, which are stated elsewhere.
            ("edge", _) if element.get("href").is_none() => self.edge(element)?,
            ("att", _) => self.attribute(element),
            ("graphics", Some(&Open::Item(owner, row))) => self.graphics(owner, row, element),
            ("center", Some(&Open::Graphics(node))) => self.place(node, element),
            ("description", _) if element.get("about").is_some() && self.open.len() < 4 => Open::Description,
            _ => Open::Other,
        };
        self.open.push(open);
        Ok(())
    }

    fn close(&mut self, name: &str, text: &str) -> Result<()> {
        match (self.open.pop(), self.open.last()) {
            (Some(Open::List(name, values)), _) => self.set(&name, &values.join("|"), DeclaredType::Text),
            (_, Some(Open::Description)) if name != "format" && text != "N/A" => {
                self.draft.builder.metadata.set(name, text.trim());
            }
            _ => {}
        }
        Ok(())
    }
}

impl Xgmml<'_, '_> {
    fn node(&mut self, element: &Element) -> Result<Open> {
        let row = match element.get("href") {
            Some(reference) => self.draft.node(reference.rsplit('#').next().unwrap_or(reference)),
            None => self.draft.declare(element.get("id").or(element.get("label")).map_or(element.require("id"), Ok)?),
        };
        // A group is a node with a graph in one of its attributes.
        if let [.., Open::Item(Owner::Node, group), _, _] = self.open[..] {
            self.draft.builder.parent(row, group);
        }
        self.draft.nodes.set_declared("label", row, element.get("label").unwrap_or_default(), DeclaredType::Text);
        self.draft.nodes.set("weight", row, element.get("weight").unwrap_or_default());
        Ok(Open::Item(Owner::Node, row))
    }

    fn edge(&mut self, element: &Element) -> Result<Open> {
        let row = self.draft.edge_between(element.require("source")?, element.require("target")?)?;
        if let Some(directed) = element.get("directed").and_then(literals::flag) {
            self.draft.builder.edge_direction(row, directed);
        }
        self.draft.edges.set_declared("label", row, element.get("label").unwrap_or_default(), DeclaredType::Text);
        self.draft.edges.set("weight", row, element.get("weight").unwrap_or_default());
        Ok(Open::Item(Owner::Edge, row))
    }

    fn attribute(&mut self, element: &Element) -> Open {
        let name = element.get("name").or(element.get("label")).unwrap_or_default();
        match (self.open.last_mut(), element.get("value")) {
            _ if element.get("hidden").and_then(literals::flag) == Some(true) => {}
            (Some(Open::List(_, values)), Some(value)) => values.push(value.to_owned()),
            (_, Some(value)) => self.set(name, value, cytoscape_type(element.get("type").unwrap_or_default())),
            (_, None) => return Open::List(name.to_owned(), Vec::new()),
        }
        Open::Other
    }

    /// Gives a value to the innermost open element, if that is the graph, a node or an edge.
    fn set(&mut self, name: &str, value: &str, declared: DeclaredType) {
        // Cytoscape 3 escapes these two.
        let value = if value.contains('\\') { &value.replace("\\n", "\n").replace("\\t", "\t") } else { value };
        match self.open.last() {
            _ if name.is_empty() || is_cytoscape_state(name) => {}
            Some(&Open::Item(owner, row)) => self.draft.sheet(owner).set_declared(name, row, value, declared),
            Some(Open::Graph) if name != "documentVersion" && !name.starts_with("GRAPH_VIEW") => {
                describe(self.draft, name, value, declared);
            }
            _ => {}
        }
    }

    fn graphics(&mut self, owner: Owner, row: usize, element: &Element) -> Open {
        self.draft.color(owner, row, element.get("fill").unwrap_or_default());
        if owner == Owner::Edge {
            element
                .number("width")
                .into_iter()
                .for_each(|width| self.draft.edges.set_number("viz_thickness", row, width));
            return Open::Other;
        }
        if let Some(size) = ["w", "h"].into_iter().filter_map(|side| element.number(side)).reduce(f64::max) {
            // Cytoscape works sizes out from positions, so equal ones differ in the fourth decimal.
            self.draft.nodes.set_number("viz_size", row, (size * 100.0).round() / 100.0);
        }
        self.draft.nodes.set("viz_shape", row, &element.get("type").unwrap_or_default().to_lowercase());
        self.place(row, element);
        Open::Graphics(row)
    }

    fn place(&mut self, node: usize, element: &Element) -> Open {
        if let Some((x, y)) = element.number("x").zip(element.number("y")) {
            self.draft.position(node, x, y);
        }
        Open::Other
    }
}
