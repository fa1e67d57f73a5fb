//! NetDraw's VNA: tables of nodes and of ties, and of how each is drawn.

use hashbrown::HashMap;

use crate::io::draft::{Draft, Owner};
use crate::io::literals::{color, number};
use crate::io::report::quoted;
use crate::io::sniff::Head;
use crate::{Error, Result};

#[derive(Clone, Copy, PartialEq)]
enum Section {
    NodeData,
    NodeProperties,
    TieData,
    TieProperties,
}

impl Section {
    fn headed_by(line: &str) -> Option<Self> {
        let title = line.trim_start().strip_prefix('*')?.to_ascii_lowercase();
        Some(match title.split_whitespace().collect::<Vec<_>>()[..] {
            ["node", "data"] => Self::NodeData,
            ["node", "properties"] => Self::NodeProperties,
            ["tie", "data"] => Self::TieData,
            ["tie", "properties"] => Self::TieProperties,
            _ => return None,
        })
    }
}

pub(in crate::io) fn sniff(head: &Head) -> bool {
    Section::headed_by(head.first_line()).is_some()
}

pub(in crate::io) fn read(text: &str, draft: &mut Draft) -> Result<()> {
    draft.directed = Some(true);
    let mut reader = Vna { draft, names: Vec::new(), ties: None };
    let (mut section, mut commas) = (None, false);
    for (line, content) in (1..).zip(text.lines().map(str::trim)).filter(|(_, content)| !content.is_empty()) {
        match (Section::headed_by(content), section) {
            (Some(next), _) => (section, reader.names) = (Some(next), Vec::new()),
            (None, None) => {
                return Err(Error::input(format!("expected `*Node data`, not {}", quoted(content))).at_line(line));
            }
            (None, Some(_)) if reader.names.is_empty() => {
                commas = content.contains(',');
                reader.names = words(content, true);
            }
            (None, Some(section)) => {
                let mut cells = words(content, commas);
                if cells.len() < reader.names.len() {
                    cells = words(content, true);
                }
                if cells.len() != reader.names.len() {
                    let what = "rows do not have one value for each column; quote values that hold spaces";
                    reader.draft.report.warn_case(what, || format!("line {line}"));
                }
                reader.row(section, &cells).map_err(|error| error.at_line(line))?;
            }
        }
    }
    Ok(())
}

/// Words, and quoted texts without their quotes.
pub(super) fn words(mut line: &str, commas: bool) -> Vec<&str> {
    let separates = |letter: char| letter.is_whitespace() || (commas && letter == ',');
    let mut words = Vec::new();
    loop {
        line = line.trim_start_matches(separates);
        let (word, rest) = match line.strip_prefix('"') {
            Some(inside) => inside.split_once('"').unwrap_or((inside, "")),
            None if line.is_empty() => return words,
            None => line.split_once(separates).unwrap_or((line, "")),
        };
        words.push(word);
        line = rest;
    }
}

struct Vna<'a, 'b, 'c> {
    draft: &'b mut Draft<'c>,
    /// The columns of the open section.
    names: Vec<&'a str>,
    /// The edge between each pair of nodes, once properties ask for it.
    ties: Option<HashMap<[u32; 2], usize>>,
}

impl Vna<'_, '_, '_> {
    fn row(&mut self, section: Section, cells: &[&str]) -> Result<()> {
        let draft = &mut *self.draft;
        let (owner, row) = match (section, cells) {
            (_, []) => return Ok(()),
            (Section::NodeData, [id, ..]) => (Owner::Node, draft.declare(id)),
            (Section::NodeProperties, [id, ..]) => {
                let row = draft.node(id);
                draft.mark_declared(row);
                (Owner::Node, row)
            }
            (_, [_]) => return Err(Error::input("a tie needs two nodes")),
            (Section::TieData, [source, target, ..]) => (Owner::Edge, draft.edge_between(source, target)?),
            (Section::TieProperties, [source, target, ..]) => {
                let ends = [source, target].map(|id| draft.node(id) as u32);
                let ties = self.ties.get_or_insert_with(|| draft.builder.ends.iter().copied().zip(0..).collect());
                let Some(&row) = ties.get(&ends) else { return Ok(()) };
                (Owner::Edge, row)
            }
        };
        let values = self.names.iter().zip(cells).skip(1 + owner as usize);
        if matches!(section, Section::NodeData | Section::TieData) {
            values.for_each(|(name, text)| draft.sheet(owner).set(name, row, text));
            return Ok(());
        }
        // Gephi writes these columns, with y up and only the red of each colour.
        let is_gephis = self.names == ["ID", "x", "y", "size", "color", "shortlabel"];
        for (name, text) in values {
            match (name.to_ascii_lowercase().as_str(), number::finite(text), owner) {
                ("x", Some(x), Owner::Node) => draft.nodes.set_number("viz_x", row, x),
                ("y", Some(y), Owner::Node) => draft.nodes.set_number("viz_y", row, if is_gephis { -y } else { y }),
                ("size", Some(size), Owner::Node) => draft.nodes.set_number("viz_size", row, size),
                ("size", Some(size), Owner::Edge) => draft.edges.set_number("viz_thickness", row, size),
                ("shortlabel" | "labeltext", _, Owner::Node) => draft.nodes.set("label", row, text),
                ("color", Some(..256.0), _) if is_gephis => {
                    draft.report.note("Gephi keeps only the red of a colour in VNA, so the colours were left out");
                }
                // Windows packs a colour with red in the lowest byte.
                ("color", Some(packed), _) => {
                    let [red, green, blue, _] = (packed as u32).to_le_bytes().map(f64::from);
                    draft.color(owner, row, &color::hex([red, green, blue], 1.0));
                }
                ("color", None, _) => _ = draft.color(owner, row, text),
                _ => {}
            }
        }
        Ok(())
    }
}
