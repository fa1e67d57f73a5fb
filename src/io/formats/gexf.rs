//! GEXF 1.1 to 1.3, with drawing, spells, changing values and hierarchy.

use hashbrown::HashMap;

use super::xml::{self, Element, Visitor};
use super::{direction_named, labels};
use crate::graph::TimeSpan;
use crate::io::cells::{DeclaredType, unused_name};
use crate::io::decode::Decoder;
use crate::io::draft::{Draft, Owner};
use crate::io::literals::{color, time};
use crate::io::report::quoted;
use crate::{Error, Result};

/// The creator that our writer names: alone, or after the one that the graph came with.
pub(in crate::io) const CREATOR: &str = "Kinegraph";
pub(in crate::io) const CONVERTED: &str = "; converted by Kinegraph";

pub(in crate::io) fn read(text: &mut Decoder, draft: &mut Draft) -> Result<()> {
    let mut reader = Gexf {
        draft,
        class: Owner::Node,
        names: Default::default(),
        declaring: None,
        open: Vec::new(),
        zone: String::new(),
        has_graph: false,
        is_ours: false,
        filled_labels: None,
    };
    xml::walk(text, &mut reader)?;
    labels::keep_own(reader.draft, reader.filled_labels.iter().flatten().map(|(row, label)| (*row, label.as_str())));
    if reader.has_graph { Ok(()) } else { Err(Error::input("there is no <graph>")) }
}

struct Gexf<'a, 'b> {
    draft: &'a mut Draft<'b>,
    /// Whose attributes are being declared.
    class: Owner,
    /// Column names by attribute id, for nodes and for edges.
    names: [HashMap<String, String>; 2],
    declaring: Option<String>,
    /// The open nodes and edges, each with its own span, which its spells replace.
    open: Vec<(Owner, usize, Option<TimeSpan>)>,
    /// The offset of times that name no zone.
    zone: String,
    has_graph: bool,
    /// Gephi keeps a file's keywords when it saves it, but names itself as the creator.
    is_ours: bool,
    /// The nodes' labels, if the file says that some were only filled in.
    filled_labels: Option<Vec<(usize, String)>>,
}

impl Visitor for Gexf<'_, '_> {
    fn open(&mut self, name: &str, element: &Element) -> Result<()> {
        match (name, self.open.last().copied()) {
            ("graph", _) => self.graph(element),
            ("attributes", _) => {
                let edges = element.get("class").is_some_and(|class| class.eq_ignore_ascii_case("edge"));
                self.class = if edges { Owner::Edge } else { Owner::Node };
            }
            ("attribute", _) => self.attribute(element)?,
            ("node", _) => self.node(element)?,
            ("edge", _) => self.edge(element)?,
            ("attvalue", Some((owner, row, _))) => self.value(owner, row, element)?,
            ("spell" | "slice", Some((owner, row, _))) => {
                let spell = self.spell(element)?.unwrap_or(TimeSpan::ALWAYS);
                self.draft.spell(owner, row, spell);
                self.open.last_mut().into_iter().for_each(|open| open.2 = None);
            }
            ("parent", Some((Owner::Node, row, _))) => {
                let parent = self.draft.node(element.require("for")?);
                self.draft.builder.parent(row, parent);
            }
            (_, Some((owner, row, _))) => self.drawing(name, owner, row, element),
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, name: &str, text: &str) -> Result<()> {
        match (name, &self.declaring) {
            ("node" | "edge", _) => {
                if let Some((owner, row, Some(spell))) = self.open.pop() {
                    self.draft.spell(owner, row, spell);
                }
            }
            ("default", Some(column)) => self.draft.sheet(self.class).column(column).default = Some(text.trim().into()),
            ("attribute", _) => self.declaring = None,
            ("creator", _) => {
                self.is_ours = text == CREATOR || text.ends_with(CONVERTED);
                self.draft
                    .builder
                    .metadata
                    .set(name, if text == CREATOR { "" } else { text.trim_end_matches(CONVERTED).trim() });
            }
            ("keywords", _)
                if self.is_ours
                    && let Some(own) = text.strip_suffix(labels::FILLED_IN) =>
            {
                self.filled_labels = Some(Vec::new());
                self.draft.builder.metadata.set(name, own.strip_suffix(", ").unwrap_or(own));
            }
            ("title", _) if !self.has_graph => self.draft.builder.metadata.set("name", text.trim()),
            ("description" | "keywords", _) if !self.has_graph => self.draft.builder.metadata.set(name, text.trim()),
            _ => {}
        }
        Ok(())
    }
}

impl Gexf<'_, '_> {
    fn graph(&mut self, element: &Element) {
        self.has_graph = true;
        self.draft.builder.metadata.set("name", element.get("name").unwrap_or_default());
        self.draft.lists_nodes = true;
        self.draft.directed = element.get("defaultedgetype").and_then(direction_named).or(Some(false));
        self.zone = element.get("timezone").unwrap_or_default().to_owned();
        if time::parse_time(&format!("2000-01-01 00:00 {}", self.zone)).is_none() {
            let zone = quoted(&std::mem::take(&mut self.zone));
            self.draft.report.warn(format!("the time zone {zone} is not an offset, so times without one are in UTC"));
        }
    }

    fn attribute(&mut self, element: &Element) -> Result<()> {
        let id = element.get("id").map_or_else(|| element.require("title"), Ok)?;
        let title = element.get("title").filter(|title| !title.is_empty()).unwrap_or(id);
        let title = if self.is_ours && id == "key" { id } else { title };
        let (sheet, names) = (self.draft.sheet(self.class), &mut self.names[self.class as usize]);
        let name = names.entry_ref(id).or_insert_with(|| match self.class {
            Owner::Edge if title.eq_ignore_ascii_case("weight") => "weight".to_owned(),
            _ => unused_name(title, |name| name == "label" || sheet.get(name).is_some()),
        });
        sheet.column(name).declared = DeclaredType::named(element.get("type").unwrap_or_default());
        self.declaring = Some(name.clone());
        Ok(())
    }

    fn node(&mut self, element: &Element) -> Result<()> {
        let row = self.draft.declare(element.require("id")?);
        let around = self.open.last().filter(|open| open.0 == Owner::Node).map(|open| open.1);
        if let Some(parent) = element.get("pid").filter(|id| !id.is_empty()).map(|id| self.draft.node(id)).or(around) {
            self.draft.builder.parent(row, parent);
        }
        self.enter(Owner::Node, row, element)
    }

    fn edge(&mut self, element: &Element) -> Result<()> {
        let row = self.draft.edge_between(element.require("source")?, element.require("target")?)?;
        let stated = element.get("type").and_then(direction_named);
        if let Some(directed) = stated.filter(|_| stated != self.draft.directed) {
            self.draft.builder.edge_direction(row, directed);
        }
        if let Some(weight) = element.get("weight") {
            let weights = self.draft.edges.column("weight");
            weights.default.get_or_insert_with(|| "1".into());
            weights.declared = DeclaredType::Number;
            weights.push(row, weight);
        }
        self.draft.edges.set("kind", row, element.get("kind").unwrap_or_default());
        self.enter(Owner::Edge, row, element)
    }

    fn enter(&mut self, owner: Owner, row: usize, element: &Element) -> Result<()> {
        let label = element.get("label").unwrap_or_default();
        match self.filled_labels.as_mut().filter(|_| owner == Owner::Node) {
            Some(labels) => labels.push((row, label.to_owned())),
            None => self.draft.sheet(owner).set_declared("label", row, label, DeclaredType::Text),
        }
        for (name, instants) in [("timestamps", true), ("intervals", false)] {
            let Some(text) = element.get(name) else { continue };
            let (spells, dates) = time::parse_set(text, instants).ok_or_else(|| not_a_time(text))?;
            self.draft.builder.dates |= dates;
            spells.into_iter().for_each(|spell| self.draft.spell(owner, row, spell));
        }
        let spell = self.spell(element)?;
        self.open.push((owner, row, spell));
        Ok(())
    }

    fn value(&mut self, owner: Owner, row: usize, element: &Element) -> Result<()> {
        let id =
            element.get("id").filter(|_| element.get("for").is_none()).map_or_else(|| element.require("for"), Ok)?;
        let (text, spell) = (element.get("value").unwrap_or_default(), self.spell(element)?);
        let name = self.names[owner as usize].get(id).map(String::as_str);
        if name.is_none() && id != "weight" && self.draft.sheet(owner).get(id).is_none() {
            self.draft.report.warn_case("undeclared attributes were kept under their ids", || quoted(id));
        }
        let column = self.draft.sheet(owner).column(name.unwrap_or(id));
        match spell {
            Some(spell) => column.push_during(row, text, spell),
            None => column.push(row, text),
        }
        Ok(())
    }

    fn drawing(&mut self, name: &str, owner: Owner, row: usize, element: &Element) {
        match (name, element.number("x").zip(element.number("y"))) {
            ("position", Some((x, y))) if owner == Owner::Node => {
                self.draft.position(row, x, -y);
                if let Some(z) = element.number("z").filter(|z| *z != 0.0) {
                    self.draft.nodes.set_number("viz_z", row, z);
                    self.draft.nodes.column("viz_z").default = Some("0".into());
                }
            }
            ("color", _) => {
                let by_channel = || Some(([element.number("r")?, element.number("g")?, element.number("b")?], 1.0));
                if let Some((channels, opacity)) = element.get("hex").and_then(color::channels).or_else(by_channel) {
                    let opacity = element.number("a").or_else(|| element.number("alpha")).unwrap_or(opacity);
                    self.draft.color(owner, row, &color::hex(channels, opacity));
                }
            }
            ("size" | "thickness", _) => {
                let value = element.number("value").unwrap_or(f64::NAN);
                self.draft.sheet(owner).set_number(&format!("viz_{name}"), row, value);
            }
            ("shape", _) => self.draft.sheet(owner).set("viz_shape", row, element.get("value").unwrap_or_default()),
            _ => {}
        }
    }

    fn spell(&mut self, element: &Element) -> Result<Option<TimeSpan>> {
        if let Some(instant) = self.time(element.get("timestamp"))? {
            return Ok(Some(TimeSpan::instant(instant)));
        } else if element.get("end") == Some("-INF") {
            return Ok(Some(TimeSpan::NEVER));
        }
        let mut bound = |closed: &str, open: &str, inward: fn(f64) -> f64| -> Result<Option<f64>> {
            // Some writers say `endopen="true"` beside `end`, in place of giving the time there.
            Ok(match element.get(open) {
                Some("true") => self.time(element.get(closed))?.map(inward),
                Some("false") | None => self.time(element.get(closed))?,
                time => self.time(time)?.map(inward),
            })
        };
        let (start, end) = (bound("start", "startopen", f64::next_up)?, bound("end", "endopen", f64::next_down)?);
        let spell = TimeSpan { start: start.unwrap_or(f64::NEG_INFINITY), end: end.unwrap_or(f64::INFINITY) };
        Ok(start.or(end).map(|_| spell))
    }

    fn time(&mut self, text: Option<&str>) -> Result<Option<f64>> {
        let Some(text) = text.filter(|text| !text.trim().is_empty()) else { return Ok(None) };
        let ordered = || Some((time::parse(text, self.draft.options.date_order?)?, true));
        let (time, date) = time::number_or_date(text).or_else(ordered).ok_or_else(|| not_a_time(text))?;
        self.draft.builder.dates |= date;
        let zoned =
            || time::parse_time(&format!("{text}{} {}", if text.contains(':') { "" } else { " 00:00" }, self.zone));
        Ok(Some((date && !self.zone.is_empty()).then(zoned).flatten().unwrap_or(time)).filter(|time| time.is_finite()))
    }
}

fn not_a_time(text: &str) -> Error {
    Error::input(format!("{} is neither a number nor a clear date; --date-order may settle it", quoted(text)))
}
