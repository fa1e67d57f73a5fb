//! What a UCINET DL file says before `DATA:`.

use super::cut_short;
use super::vna::words;
use crate::io::decode::line_at;
use crate::io::limits;
use crate::io::report::quoted;
use crate::{Error, Result};

/// How the data is laid out.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Layout {
    #[default]
    Full,
    UpperHalf,
    LowerHalf,
    /// Two ends and perhaps a value on each line.
    Edges,
    /// Two ends and a value for each relation.
    EdgeArray,
    /// A node and its neighbours.
    Neighbours,
    /// The same, with each neighbour's rank as its value.
    Ranked,
    /// A line for each node in turn: how many neighbours it has, and which.
    Counted,
}

/// Of each pair, the first is for the rows and the second for the columns.
#[derive(Default)]
pub(super) struct Header<'a> {
    pub layout: Layout,
    pub counts: [Option<usize>; 2],
    pub labels: [Vec<&'a str>; 2],
    /// Whether the data names its nodes.
    pub embedded: [bool; 2],
    pub matrices: usize,
    pub relations: Vec<&'a str>,
    pub lacks_diagonal: bool,
    /// Whether rows and columns are different things.
    pub two_mode: bool,
    /// Where the data starts.
    pub end: usize,
}

/// The next word, or `:` or `=`.
fn token<'a>(rest: &mut &'a str) -> Option<&'a str> {
    let text = rest.trim_start_matches(|c: char| c.is_whitespace() || c == ',');
    let length = match text.chars().next()? {
        ':' | '=' => 1,
        '"' => text[1..].find('"').map_or(text.len(), |end| end + 2),
        _ => text.find(|c: char| c.is_whitespace() || matches!(c, ',' | ':' | '=')).unwrap_or(text.len()),
    };
    *rest = &text[length..];
    Some(&text[..length])
}

/// Takes the next token if it is `word`.
fn take(rest: &mut &str, word: &str) -> bool {
    let mut after = *rest;
    let found = token(&mut after).is_some_and(|next| next.eq_ignore_ascii_case(word));
    *rest = if found { after } else { rest };
    found
}

/// Whether a command comes next, and so no more labels.
fn at_command(mut rest: &str) -> bool {
    let [first, second] = [(); 2].map(|()| token(&mut rest).unwrap_or_default().to_ascii_lowercase());
    match (first.as_str(), second.as_str()) {
        ("", _) | ("data" | "labels", ":") | ("labels", "embedded") | ("diagonal", "present" | "absent") => true,
        ("row" | "col" | "column" | "matrix" | "level", "labels") => true,
        ("n" | "nr" | "nc" | "nm" | "format" | "diagonal", "=") => true,
        (first, second) => first == "format" && layout_named(second).is_some(),
    }
}

/// A layout, and whether it is of two modes.
fn layout_named(name: &str) -> Option<(Layout, bool)> {
    let layout = match name.trim_end_matches(['1', '2']) {
        "fullmatrix" | "fm" | "full" => Layout::Full,
        "upperhalf" | "uh" => Layout::UpperHalf,
        "lowerhalf" | "lh" => Layout::LowerHalf,
        "edgelist" | "el" => Layout::Edges,
        "edgearray" | "ea" => Layout::EdgeArray,
        "nodelist" | "nl" => Layout::Neighbours,
        "rankedlist" | "rl" => Layout::Ranked,
        "nodelist1b" | "nl1b" => Layout::Counted,
        _ => return None,
    };
    Some((layout, name.ends_with('2')))
}

impl<'a> Header<'a> {
    pub(super) fn parse(text: &'a str) -> Result<Self> {
        let (mut header, mut rest) = (Self { matrices: 1, ..Self::default() }, text);
        let has_sides =
            header.commands(&mut rest).map_err(|error| error.at_line(line_at(text, text.len() - rest.len())))?;
        let [rows, columns] = &header.labels;
        let is_square = header.counts[0] == header.counts[1] && !rows.is_empty() && rows == columns;
        header.two_mode |= has_sides && !is_square;
        header.end = text.len() - rest.len();
        Ok(header)
    }

    /// Gives whether the rows and the columns were counted apart.
    fn commands(&mut self, rest: &mut &'a str) -> Result<bool> {
        if !take(rest, "dl") {
            return Err(Error::input("expected `DL`"));
        }
        let mut has_sides = false;
        loop {
            let word = token(rest).ok_or_else(|| cut_short("its header, before `DATA:`"))?.to_ascii_lowercase();
            take(rest, "=");
            let mut count = || {
                let count = token(rest).and_then(|word| word.parse::<usize>().ok());
                let count = count.ok_or_else(|| Error::input(format!("{} needs a number", quoted(&word))))?;
                limits::check(count, limits::NODES, "nodes").map(|()| count)
            };
            match word.as_str() {
                "n" => self.counts = [Some(count()?); 2],
                "nr" | "nc" => (self.counts[usize::from(word == "nc")], has_sides) = (Some(count()?), true),
                "nm" => self.matrices = count()?.max(1),
                "format" => {
                    let name = token(rest).unwrap_or_default().to_ascii_lowercase();
                    let unknown =
                        format!("the format {} cannot be read; export it from UCINET as a full matrix", quoted(&name));
                    (self.layout, self.two_mode) = layout_named(&name).ok_or_else(|| Error::input(unknown))?;
                }
                "diagonal" => {
                    self.lacks_diagonal = token(rest).is_some_and(|word| word.to_lowercase().starts_with(['a', 'n']))
                }
                "embedded" => self.embedded = [true; 2],
                "labels" => self.labels(&[0, 1], rest),
                "row" if take(rest, "labels") => self.labels(&[0], rest),
                "col" | "column" if take(rest, "labels") => self.labels(&[1], rest),
                "matrix" | "level" if take(rest, "labels") => self.relations = list(rest, Some(self.matrices)),
                "data" if take(rest, ":") => return Ok(has_sides),
                "datafile" => return Err(Error::input("the data is in another file; paste it here, after `DATA:`")),
                ":" => {}
                _ => return Err(Error::input(format!("{} is not a command of DL", quoted(&word)))),
            }
        }
    }

    fn labels(&mut self, sides: &[usize], rest: &mut &'a str) {
        if take(rest, "embedded") {
            sides.iter().for_each(|&side| self.embedded[side] = true);
        } else {
            let labels = list(rest, self.counts[sides[0]]);
            sides.iter().for_each(|&side| self.labels[side].clone_from(&labels));
        }
    }
}

/// The labels up to the next command. Spaces separate them too, unless that gives more than the `count`.
fn list<'a>(rest: &mut &'a str, count: Option<usize>) -> Vec<&'a str> {
    take(rest, ":");
    let start = *rest;
    while !at_command(rest) {
        token(rest);
    }
    let text = &start[..start.len() - rest.len()];
    let by_spaces = words(text, true);
    let split = |marks: &[char]| {
        text.split(marks).map(|label| label.trim().trim_matches('"')).filter(|label| !label.is_empty()).collect()
    };
    let others: [Vec<&str>; 2] = [split(&[',', '\n']), split(&['\n'])];
    others
        .into_iter()
        .find(|labels| count == Some(labels.len()) && labels.len() != by_spaces.len())
        .unwrap_or(by_spaces)
}
