//! GraphML, with nested graphs, key defaults and yEd's drawing.

use super::xml::{self, Element, Visitor};
use super::{describe, direction_named, graphml_places, labels};
use crate::io::cells::{CellTable, Cells, DeclaredType, unused_name};
use crate::io::decode::Decoder;
use crate::io::draft::{Draft, Owner};
use crate::io::finish::unique_id;
use crate::io::literals;
use crate::io::report::quoted;
use crate::{Error, Result};

/// How our writer describes a key: as a column under another name, as the drawing, or as a position with y up.
pub(in crate::io) const RENAMED: &str = "the column that Kinegraph calls ";
pub(in crate::io) const DRAWN: &str = "as drawn by Kinegraph";
pub(in crate::io) const UPWARD: &str = "as drawn by Kinegraph, with y up";

pub(in crate::io) fn read(text: &mut Decoder, draft: &mut Draft) -> Result<()> {
    draft.lists_nodes = true;
    let mut reader = Graphml {
        draft,
        keys: Vec::new(),
        in_key: false,
        about: Vec::new(),
        data: Default::default(),
        open: Vec::new(),
        directed: Vec::new(),
        reading: None,
        drawn: Vec::new(),
        graphs: Vec::new(),
        chosen: false,
        skipping: 0,
    };
    xml::walk(text, &mut reader)?;
    reader.finish()
}

struct Key {
    id: String,
    /// `node`, `edge`, `all` and so on.
    scope: String,
    name: String,
    declared: DeclaredType,
    default: Option<String>,
    description: String,
}

struct Graphml<'a, 'b> {
    draft: &'a mut Draft<'b>,
    keys: Vec<Key>,
    in_key: bool,
    /// The key ids and values of the graph as a whole.
    about: Vec<(String, String)>,
    /// Values by key id, for nodes and for edges. Cytoscape declares its keys last.
    data: [CellTable; 2],
    /// The open nodes and edges, and `None` for each graph or port around or in them.
    open: Vec<Option<(Owner, usize)>>,
    /// The default of each open graph.
    directed: Vec<Option<bool>>,
    /// The key of the open `<data>`, and whether it has held only text so far.
    reading: Option<(String, bool)>,
    /// The parts of the open drawing that were seen; yEd draws a group twice, open and closed.
    drawn: Vec<String>,
    /// The ids of the outermost graphs.
    graphs: Vec<String>,
    chosen: bool,
    /// How deep we are in a graph that is left out.
    skipping: usize,
}

impl Visitor for Graphml<'_, '_> {
    fn open(&mut self, name: &str, element: &Element) -> Result<()> {
        if self.skipping > 0 {
            self.skipping += 1;
            return Ok(());
        }
        if let Some((_, plain)) = &mut self.reading {
            *plain = false;
            self.drawing(name, element);
            return Ok(());
        }
        self.in_key |= name == "key";
        match name {
            "key" => self.keys.push(Key {
                id: element.require("id")?.to_owned(),
                scope: element.get("for").unwrap_or("all").to_lowercase(),
                name: element.get("attr.name").map_or_else(|| element.require("id"), Ok)?.to_owned(),
                declared: DeclaredType::named(element.get("attr.type").unwrap_or_default()),
                default: None,
                description: String::new(),
            }),
            "graph" => self.graph(element),
            "node" => self.node(element.require("id")?),
            "edge" => {
                let row = self.draft.edge_between(element.require("source")?, element.require("target")?)?;
                let stated =
                    element.get("directed").and_then(literals::flag).or(self.directed.last().copied().flatten());
                if let Some(directed) = stated.filter(|_| stated != self.draft.directed) {
                    self.draft.builder.edge_direction(row, directed);
                }
                self.draft.edges.set("label", row, element.get("label").unwrap_or_default());
                self.open.push(Some((Owner::Edge, row)));
            }
            "hyperedge" => {
                let id = unique_id(self.draft.ids(), element.get("id").unwrap_or("hyperedge"));
                self.draft.report.warn_case("hyperedges became nodes linked to their ends", || quoted(&id));
                self.node(&id);
            }
            "endpoint" => {
                if let Some(&Some((Owner::Node, hub))) = self.open.last() {
                    let end = self.draft.node(element.require("node")?);
                    self.draft.edge(hub, end)?;
                }
            }
            "port" => self.open.push(None),
            "data" => {
                self.reading = Some((element.require("key")?.to_owned(), true));
                self.drawn.clear();
            }
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, name: &str, text: &str) -> Result<()> {
        if self.skipping > 0 {
            self.skipping -= 1;
            return Ok(());
        }
        match (name, self.reading.is_some(), self.open.last().copied().flatten()) {
            ("data", _, item) => {
                let reading = self.reading.take();
                if let Some((key, true)) = reading.as_ref().filter(|_| self.open.len() <= 1) {
                    self.about.push((key.clone(), text.trim().to_owned()));
                }
                if let (Some((key, true)), Some((owner, row))) = (reading, item) {
                    // Text on lines of its own was indented by a formatter.
                    let indented =
                        (text.starts_with("\n  ") || text.starts_with("\n\t")) && text.ends_with([' ', '\t']);
                    self.data[owner as usize].column(&key).push(row, if indented { text.trim() } else { text });
                }
            }
            ("nodelabel" | "edgelabel" | "label.text", true, Some((owner, row)))
                if !text.trim().is_empty() && self.first_time("label") =>
            {
                self.draft.sheet(owner).set("label", row, text.trim());
            }
            ("default", false, _) => {
                if let Some(key) = self.keys.last_mut().filter(|_| !text.trim().is_empty()) {
                    key.default = Some(text.trim().to_owned());
                }
            }
            ("desc", false, _) if self.in_key => {
                if let Some(key) = self.keys.last_mut() {
                    text.clone_into(&mut key.description);
                }
            }
            ("desc", false, _) if self.open.len() <= 1 => self.draft.builder.metadata.set("description", text.trim()),
            ("key", false, _) => self.in_key = false,
            ("graph", false, _) => _ = (self.open.pop(), self.directed.pop()),
            ("node" | "edge" | "hyperedge" | "port", false, _) => _ = self.open.pop(),
            _ => {}
        }
        Ok(())
    }
}

impl Graphml<'_, '_> {
    fn graph(&mut self, element: &Element) {
        let directed = element.get("edgedefault").and_then(direction_named).or(self.directed.last().copied().flatten());
        if self.open.is_empty() {
            let (id, number) = (element.get("id").unwrap_or_default(), (self.graphs.len() + 1).to_string());
            self.graphs.push(if id.is_empty() { number.clone() } else { id.to_owned() });
            let wanted = self.draft.part.is_none_or(|name| name == id || name == number);
            if self.chosen || !wanted {
                self.skipping = 1;
                return;
            }
            (self.chosen, self.draft.directed) = (true, directed);
        }
        self.open.push(None);
        self.directed.push(directed);
    }

    fn node(&mut self, id: &str) {
        let row = self.draft.declare(id);
        if let Some(&(_, parent)) = self.open.iter().rev().flatten().find(|open| open.0 == Owner::Node) {
            self.draft.builder.parent(row, parent);
        }
        self.open.push(Some((Owner::Node, row)));
    }

    fn first_time(&mut self, part: &str) -> bool {
        let first = !self.drawn.iter().any(|seen| seen == part);
        self.drawn.extend(first.then(|| part.to_owned()));
        first
    }

    fn drawing(&mut self, name: &str, element: &Element) {
        let Some(&Some((owner, row))) = self.open.last() else { return };
        match (name, owner) {
            ("geometry" | "rectd", Owner::Node) if self.first_time("box") => {
                let [x, y, width, height] =
                    ["x", "y", "width", "height"].map(|name| element.number(name).unwrap_or(0.0));
                self.draft.position(row, x + width / 2.0, y + height / 2.0);
                self.draft.nodes.set_number("viz_size", row, width.max(height));
            }
            ("fill", Owner::Node) | ("linestyle", Owner::Edge) if self.first_time("color") => {
                self.draft.color(owner, row, element.get("color").unwrap_or_default());
            }
            _ => {}
        }
    }

    /// Gives the values their keys' names, types and defaults.
    fn finish(self) -> Result<()> {
        let Self { draft, keys, about, data, graphs, chosen, .. } = self;
        match draft.part {
            Some(name) if !chosen => return Err(Error::unknown("graph", name, graphs)),
            None if !chosen => return Err(Error::input("there is no <graph>")),
            None if graphs.len() > 1 => {
                draft.report.warn(format!("the first of {} graphs was read; --sheet 2 reads the next", graphs.len()));
            }
            _ => {}
        }
        let graph_keys: hashbrown::HashMap<_, _> =
            keys.iter().filter(|key| !["node", "edge"].contains(&&*key.scope)).map(|key| (&key.id, key)).collect();
        for (key, text) in about.iter().filter_map(|(id, text)| Some((graph_keys.get(id)?, text))) {
            describe(draft, &key.name, text, key.declared);
        }
        let is_gephis = graphml_places::is_gephis(keys.iter().map(|key| (key.id.as_str(), key.name.as_str())))
            && !draft.options.as_first_release();
        for (mut sheet, (owner, scope)) in data.into_iter().zip([(Owner::Node, "node"), (Owner::Edge, "edge")]) {
            let own = || keys.iter().filter(|key| key.scope == scope || key.scope == "all");
            own().filter(|key| key.default.is_some()).for_each(|key| _ = sheet.column(&key.id));
            let by_id: hashbrown::HashMap<_, _> =
                keys.iter().chain(own()).zip(0_usize..).map(|(key, at)| (&key.id, (at, key))).collect();
            let mut columns: Vec<_> = sheet.columns.into_iter().map(|cells| (by_id.get(&cells.name), cells)).collect();
            columns.sort_by_key(|(key, _)| key.map_or(usize::MAX, |key| key.0));
            let mut filled_labels = Cells::default();
            for (key, mut cells) in columns {
                match key {
                    Some((_, key)) => {
                        (cells.name, cells.declared, cells.default) =
                            (key.name.clone(), key.declared, key.default.clone())
                    }
                    None => draft
                        .report
                        .warn_case("undeclared attributes were kept under their keys", || quoted(&cells.name)),
                }
                match key.map_or("", |(_, key)| &key.description) {
                    labels::FILLED_IN if owner == Owner::Node => {
                        filled_labels = cells;
                        continue;
                    }
                    UPWARD => cells = negated(&cells),
                    "" if is_gephis && owner == Owner::Node && cells.name == "y" => cells = negated(&cells),
                    DRAWN => cells.name.insert_str(0, "viz_"),
                    other => cells.name = other.strip_prefix(RENAMED).map_or(cells.name, str::to_owned),
                }
                // networkx declares a key for each type that an attribute's values have, so equal names merge.
                let target = draft.sheet(owner);
                if cells.name == "label"
                    && owner == Owner::Node
                    && target.get("label").is_some_and(|drawn| drawn.declared == DeclaredType::Unknown)
                {
                    cells.name = unused_name("label", |name| target.get(name).is_some());
                }
                if let "x_coordinate" | "y_coordinate" = cells.name.as_str() {
                    cells.name = format!("viz_{}", &cells.name[..1]);
                }
                target.merge(cells);
            }
            labels::keep_own(draft, filled_labels.iter());
        }
        if !draft.options.as_first_release() {
            graphml_places::adopt_osmnx(draft);
        }
        Ok(())
    }
}

fn negated(cells: &Cells) -> Cells {
    let mut table = CellTable::default();
    for (row, text) in cells.iter() {
        table.set_number(&cells.name, row, -literals::number::finite(text).unwrap_or(f64::NAN));
    }
    table.columns.pop().unwrap_or_else(|| cells.clone())
}
