//! Cytoscape's and NDEx's CX and CX2: a list of aspects, each of which may come in several fragments.

use std::borrow::Cow;

use hashbrown::HashMap;

use super::cx_style;
use super::gml::ORIGINAL_ID;
use super::json::cell_text;
use super::json_tree::{Tree, Value};
use super::{cytoscape_type, describe, is_cytoscape_state};
use crate::io::cells::DeclaredType;
use crate::io::draft::{Draft, Owner};
use crate::io::literals;
use crate::io::sniff::Head;
use crate::{Error, Result};

/// The aspect in which our writer says by how much it enlarged the positions.
pub(in crate::io) const OWN_ASPECT: &str = "kinegraph";

pub(in crate::io) fn sniff(head: &Head) -> bool {
    let start: String = head.body.chars().filter(|letter| !letter.is_whitespace()).take(40).collect();
    let Some((aspect, rest)) = start.strip_prefix("[{\"").and_then(|rest| rest.split_once("\":")) else { return false };
    match aspect {
        "cxversion" | "numberverification" => true,
        "hasfragments" => head.body.contains("\"cxversion\""),
        "metadata" | "nodes" | "edges" | "@context" | "networkattributes" => {
            rest.starts_with('[') && ["\"elementcount\"", "\"@id\""].iter().any(|key| head.body.contains(key))
        }
        _ => false,
    }
}

/// The elements of every aspect.
pub(super) struct Aspects<'a>(HashMap<Cow<'a, str>, Vec<Value<'a>>>);

impl<'a> Aspects<'a> {
    pub(super) fn all(&self, name: &str) -> impl Iterator<Item = Value<'a>> {
        self.0.get(name).into_iter().flatten().copied()
    }
}

/// The rows of the nodes and of the edges, by their ids in the file.
pub(super) type Rows<'a> = [HashMap<Cow<'a, str>, usize>; 2];

pub(in crate::io) fn read(text: &str, draft: &mut Draft) -> Result<()> {
    let tree = Tree::parse(text, &mut draft.report)?;
    let mut aspects = Aspects(HashMap::new());
    for (name, fragment) in tree.root().items().flat_map(Value::members) {
        aspects.0.entry(name).or_default().extend(fragment.items());
    }
    if let Some(status) = aspects.all("status").find(|status| status.text_of("success").as_deref() == Some("false")) {
        return Err(status.error("the program that wrote this file says that it failed; export the network again"));
    }
    if !aspects.0.contains_key("nodes") {
        return Err(Error::input("this CX has no `nodes`"));
    }
    if aspects.all("cySubNetworks").count() > 1 {
        draft.report.warn("the file is a collection of networks, which were read as one");
    }
    let mut reader = Cx { draft, aspects: &aspects, rows: Rows::default() };
    reader.nodes()?;
    reader.edges()?;
    reader.attributes()?;
    let rows = reader.rows;
    cx_style::apply(&aspects, &rows, draft);
    // Cytoscape needs a name for each node, so our writer fills in its id.
    let is_id = |(row, name): (usize, &str)| name == draft.ids().get(row);
    if draft.nodes.get("name").is_some_and(|names| names.iter().all(is_id)) {
        draft.nodes.remove("name");
    }
    Ok(())
}

struct Cx<'a, 'b, 'c> {
    draft: &'b mut Draft<'c>,
    aspects: &'b Aspects<'a>,
    rows: Rows<'a>,
}

/// CX2's declarations of one kind of attributes: by the key in use, the name and the type.
type Declarations = HashMap<String, (String, DeclaredType)>;

fn id(element: Value<'_>) -> Option<Cow<'_, str>> {
    element.text_of("id").or_else(|| element.text_of("@id"))
}

impl<'a> Cx<'a, '_, '_> {
    fn declarations(&mut self, owner: Owner) -> Declarations {
        let lists =
            self.aspects.all("attributeDeclarations").filter_map(|all| all.get(["nodes", "edges"][owner as usize]));
        let mut declarations = Declarations::new();
        for (name, about) in lists.flat_map(Value::members).filter(|(name, _)| !is_cytoscape_state(name)) {
            let declared = cytoscape_type(&about.text_of("d").unwrap_or_default());
            if let Some(default) = about.get("v").and_then(cell_text) {
                let column = self.draft.sheet(owner).column(&name);
                (column.default, column.declared) = (Some(default.into_owned()), declared);
            }
            declarations.insert(about.text_of("a").unwrap_or(name.clone()).into_owned(), (name.into_owned(), declared));
        }
        declarations
    }

    fn set(&mut self, owner: Owner, row: usize, name: &str, value: Value, declared: DeclaredType) {
        let Some(text) = cell_text(value).filter(|_| !is_cytoscape_state(name) && name != ORIGINAL_ID) else { return };
        match literals::flag(&text).filter(|_| owner == Owner::Edge && name == "directed") {
            Some(directed) => self.draft.builder.edge_direction(row, directed),
            None => self.draft.sheet(owner).set_declared(name, row, &text, declared),
        }
    }

    /// The values in an element: CX2's own object of them, and the few that CX has short keys for.
    fn values(&mut self, owner: Owner, row: usize, element: Value, declarations: &Declarations) {
        for (key, value) in element.members() {
            if let Some(name) =
                [("n", "name"), ("r", "represents"), ("i", "interaction")].iter().find(|known| known.0 == key)
            {
                self.set(owner, row, name.1, value, DeclaredType::Text);
            }
        }
        for (key, value) in element.get("v").into_iter().flat_map(Value::members) {
            let (name, declared) =
                declarations.get(&*key).map_or((&*key, DeclaredType::Unknown), |(name, kind)| (name, *kind));
            self.set(owner, row, name, value, declared);
        }
    }

    fn nodes(&mut self) -> Result<()> {
        let declarations = self.declarations(Owner::Node);
        for node in self.aspects.all("nodes") {
            let id = id(node).ok_or_else(|| node.error("a node has no id"))?;
            let row =
                self.draft.declare(&node.get("v").and_then(|values| values.text_of(ORIGINAL_ID)).unwrap_or(id.clone()));
            self.rows[0].insert(id, row);
            self.values(Owner::Node, row, node, &declarations);
            self.place(row, node);
        }
        for place in self.aspects.all("cartesianLayout") {
            if let Some(&row) = place.text_of("node").and_then(|id| self.rows[0].get(&id)) {
                self.place(row, place);
            }
        }
        self.draft.check_size()
    }

    fn place(&mut self, row: usize, element: Value) {
        let scale = self.aspects.all(OWN_ASPECT).find_map(|own| own.number_of("scale")).filter(|&scale| scale >= 1.0);
        if let Some((x, y)) = element.number_of("x").zip(element.number_of("y")) {
            self.draft.position(row, x / scale.unwrap_or(1.0), y / scale.unwrap_or(1.0));
        }
    }

    fn edges(&mut self) -> Result<()> {
        let declarations = self.declarations(Owner::Edge);
        for edge in self.aspects.all("edges") {
            let ends =
                edge.text_of("s").zip(edge.text_of("t")).ok_or_else(|| edge.error("an edge has no `s` and `t`"))?;
            let [source, target] =
                [ends.0, ends.1].map(|id| self.rows[0].get(&id).copied().unwrap_or_else(|| self.draft.node(&id)));
            let row = self.draft.edge(source, target)?;
            self.rows[1].extend(id(edge).map(|id| (id, row)));
            self.values(Owner::Edge, row, edge, &declarations);
        }
        Ok(())
    }

    /// CX lists each value apart, as text, with its owners.
    fn attributes(&mut self) -> Result<()> {
        let parts = |attribute: Value<'a>| {
            let declared = cytoscape_type(&attribute.text_of("d").unwrap_or_default());
            Some((attribute.text_of("n")?, attribute.get("v")?, declared))
        };
        for (owner, aspect) in [(Owner::Node, "nodeAttributes"), (Owner::Edge, "edgeAttributes")] {
            for attribute in self.aspects.all(aspect) {
                let Some(((name, value, declared), owners)) = parts(attribute).zip(attribute.get("po")) else {
                    continue;
                };
                for id in owners.items().chain([owners]).filter_map(Value::text) {
                    match self.rows[owner as usize].get(&id) {
                        Some(&row) => self.set(owner, row, &name, value, declared),
                        None => {
                            self.draft.report.warn_case("attributes of nothing were left out", || format!("id {id}"))
                        }
                    }
                }
            }
        }
        for attribute in self.aspects.all("networkAttributes") {
            match parts(attribute).filter(|_| !self.aspects.0.contains_key("CXVersion")) {
                Some((name, ..)) if is_cytoscape_state(&name) => {}
                Some((name, value, declared)) if value.is_string() => {
                    describe(self.draft, &name, &value.text().unwrap_or_default(), declared);
                }
                Some((name, value, _)) => value.describe(&name, self.draft),
                None => attribute.members().for_each(|(name, value)| value.describe(&name, self.draft)),
            }
        }
        self.draft.check_size()
    }
}
