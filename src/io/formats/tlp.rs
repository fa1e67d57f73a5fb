//! Tulip's TLP: nodes, edges, clusters, typed properties and the drawing.

use std::borrow::Cow;

use hashbrown::HashMap;

use super::{cut_short, describe};
use crate::io::cells::DeclaredType;
use crate::io::decode::line_at;
use crate::io::draft::{Draft, Owner};
use crate::io::limits;
use crate::io::literals::{color, number};
use crate::io::report::quoted;
use crate::io::sniff::Head;
use crate::{Error, Result};

pub(in crate::io) fn sniff(head: &Head) -> bool {
    let first = head.text.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with(';'));
    let words = first.and_then(|line| line.strip_prefix('(')).and_then(|line| line.trim_start().split_once(' '));
    words.is_some_and(|(word, rest)| match word {
        "tlp" => rest.trim_start().starts_with('"'),
        // The first versions had no outer list.
        "nodes" => rest.starts_with(|first: char| first.is_ascii_digit()) && !rest.contains(','),
        _ => false,
    })
}

pub(in crate::io) fn read(text: &str, draft: &mut Draft) -> Result<()> {
    (draft.directed, draft.lists_nodes) = (Some(true), true);
    let mut reader = Tlp {
        rest: text,
        draft,
        open: Vec::new(),
        edges: HashMap::new(),
        clusters: Vec::new(),
        defaults: None,
        listed: 0,
    };
    reader.document().map_err(|error| error.at_line(line_at(text, text.len() - reader.rest.len())))
}

/// The words of a list, without the lists in it.
type List<'a> = Vec<Cow<'a, str>>;

struct Tlp<'a, 'b, 'c> {
    rest: &'a str,
    draft: &'b mut Draft<'c>,
    open: Vec<List<'a>>,
    /// The row of each edge's id.
    edges: HashMap<Cow<'a, str>, usize>,
    /// Each cluster's id and name, and the rows of its nodes. One comes before those inside it.
    clusters: Vec<(Cow<'a, str>, String, Vec<usize>)>,
    /// The open property's defaults for nodes and for edges.
    defaults: Option<[Cow<'a, str>; 2]>,
    /// How many nodes all lists have named, since a short range can name millions.
    listed: usize,
}

impl<'a> Tlp<'a, '_, '_> {
    fn document(&mut self) -> Result<()> {
        loop {
            self.rest = self.rest.trim_start();
            let length = match self.rest.as_bytes().first() {
                None if self.open.is_empty() => break,
                None => return Err(cut_short("a bracket")),
                Some(b';') => self.rest.find('\n').unwrap_or(self.rest.len()),
                Some(b'(') => {
                    self.open.push(Vec::new());
                    limits::check_depth(self.open.len())?;
                    1
                }
                Some(b')') => {
                    let list = self.open.pop().ok_or_else(|| Error::input("this `)` closes nothing"))?;
                    self.close(list)?;
                    1
                }
                Some(_) => {
                    let (word, length) = word(self.rest)?;
                    let outside = || Error::input(format!("expected `(`, not {}", quoted(&word)));
                    self.open.last_mut().ok_or_else(outside)?.push(word.clone());
                    length
                }
            };
            self.rest = &self.rest[length..];
        }
        for (_, name, rows) in &self.clusters {
            rows.iter().for_each(|&row| self.draft.nodes.set_declared("cluster", row, name, DeclaredType::Text));
        }
        Ok(())
    }

    fn close(&mut self, list: List<'a>) -> Result<()> {
        let words: Vec<&str> = list.iter().map(|word| &**word).collect();
        let outer: List = self.open.last().map(|outer| outer.iter().take(4).cloned().collect()).unwrap_or_default();
        match (&outer.iter().map(|word| &**word).collect::<Vec<_>>()[..], &words[..]) {
            ([] | ["tlp", ..], ["nodes" | "node", ids @ ..]) => {
                for row in self.nodes(ids)? {
                    self.draft.mark_declared(row);
                }
            }
            ([] | ["tlp", ..], ["edge", _, source, target]) => {
                self.edges.insert(list[1].clone(), self.draft.edge_between(source, target)?);
            }
            ([] | ["tlp", ..], ["edge", ..]) => return Err(Error::input("an edge needs an id and two nodes")),
            (["tlp", ..], ["author", text]) => self.draft.builder.metadata.set("creator", *text),
            (["tlp", ..], ["comments", text]) => self.draft.builder.metadata.set("description", *text),
            (["cluster", id, name @ ..], ["nodes", ids @ ..]) => {
                let (name, rows) = (name.first().unwrap_or(id).to_string(), self.nodes(ids)?);
                self.clusters.push((outer[1].clone(), name, rows));
            }
            (["graph_attributes", _], [_, "file", _] | [_, "name", "unnamed"]) => {}
            (["graph_attributes", "0"], [kind, name, text]) => describe(self.draft, name, text, declared(kind)),
            (["graph_attributes", id], ["string", "name", name]) => {
                self.clusters
                    .iter_mut()
                    .filter(|cluster| cluster.0 == *id)
                    .for_each(|cluster| cluster.1 = name.to_string());
            }
            (["property", ..], ["default", _, _]) => self.defaults = Some([list[1].clone(), list[2].clone()]),
            // A cluster's own properties hold only inside it.
            (["property", "0", kind, name], ["node", id, text]) => {
                let row = self.draft.node(id);
                self.value(Owner::Node, Some(row), [kind, name], text);
            }
            (["property", "0", kind, name], ["edge", id, text]) => {
                if let Some(&row) = self.edges.get(*id) {
                    self.value(Owner::Edge, Some(row), [kind, name], text);
                }
            }
            (_, ["property", cluster, kind, name]) => {
                let defaults = self.defaults.take().filter(|_| *cluster == "0").into_iter().flatten();
                for (owner, text) in [Owner::Node, Owner::Edge].into_iter().zip(defaults) {
                    self.value(owner, None, [kind, name], &text);
                }
                self.draft.check_size()?;
            }
            _ => {}
        }
        Ok(())
    }

    /// The rows of ids and of ranges such as `0..5`.
    fn nodes(&mut self, ids: &[&str]) -> Result<Vec<usize>> {
        let mut rows = Vec::new();
        for word in ids {
            let (first, last) = word.split_once("..").unwrap_or((word, word));
            let range = first.parse::<u32>().ok().zip(last.parse::<u32>().ok());
            let (first, last) =
                range.ok_or_else(|| Error::input(format!("{} is not a node's number", quoted(word))))?;
            self.listed += last.saturating_sub(first) as usize + 1;
            limits::check(self.listed, limits::NODES, "nodes")?;
            rows.extend((first..=last).map(|id| self.draft.node(&id.to_string())));
        }
        Ok(rows)
    }

    /// Sets a property of one row or, with no row, of all the others. Every property is defined for both nodes and
    /// edges, so a default counts only for those that have other values too.
    fn value(&mut self, owner: Owner, row: Option<usize>, [kind, name]: [&str; 2], text: &str) {
        let numbers: Vec<f64> = text.trim_matches(['(', ')']).split(',').map_while(number::finite).collect();
        let mut set = |name: &str, text: &str, declared| match row {
            Some(row) if text.is_empty() => self.draft.sheet(owner).column(name).push(row, text),
            Some(row) => self.draft.sheet(owner).set_declared(name, row, text, declared),
            None if self.draft.sheet(owner).get(name).is_some() && !text.is_empty() => {
                self.draft.sheet(owner).column(name).default = Some(text.to_owned());
            }
            None => {}
        };
        let mut set_number =
            |name, value: f64| set(name, &crate::graph::number_text(value + 0.0), DeclaredType::Number);
        match (name, owner, &numbers[..]) {
            ("viewLayout", Owner::Node, &[x, y, ..]) => {
                set_number("viz_x", x);
                set_number("viz_y", -y);
            }
            ("viewSize", Owner::Node, &[width, height, ..]) => set_number("viz_size", width.max(height)),
            ("viewSize", Owner::Edge, &[start, end, ..]) => set_number("viz_thickness", start.max(end)),
            ("viewColor", _, &[red, green, blue, ref alpha @ ..]) => {
                let hex = color::hex([red, green, blue], alpha.first().map_or(1.0, |alpha| alpha / 255.0));
                set("viz_color", &hex, DeclaredType::Text);
            }
            ("viewLabel", ..) => set("label", text, DeclaredType::Text),
            ("viewMetric", ..) => set("metric", text, DeclaredType::Number),
            _ if name.strip_prefix("view").is_some_and(|rest| rest.starts_with(char::is_uppercase)) => {}
            _ => set(name, text, declared(kind)),
        }
    }
}

fn declared(kind: &str) -> DeclaredType {
    if kind == "metric" { DeclaredType::Number } else { DeclaredType::named(kind) }
}

/// The word or quoted text that opens `text`, and its length there.
fn word(text: &str) -> Result<(Cow<'_, str>, usize)> {
    let Some(inside) = text.strip_prefix('"') else {
        let length = text.find(|c: char| c.is_whitespace() || matches!(c, '(' | ')' | '"')).unwrap_or(text.len());
        return Ok((text[..length].into(), length));
    };
    let (mut plain, mut letters) = (String::new(), inside.char_indices());
    while let Some((at, letter)) = letters.next() {
        match letter {
            '"' => return Ok((plain.into(), at + 2)),
            '\\' => plain.extend(letters.next().map(|(_, next)| if next == 'n' { '\n' } else { next })),
            _ => plain.push(letter),
        }
    }
    Err(cut_short("quotation marks"))
}
