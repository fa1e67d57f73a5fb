//! UCINET's DL: matrices and lists, of one mode or two, with several relations.

use hashbrown::HashMap;

use super::dl_header::{Header, Layout};
use super::vna::words;
use crate::io::cells::DeclaredType;
use crate::io::decode::line_at;
use crate::io::draft::Draft;
use crate::io::finish::unique_id;
use crate::io::literals::{self, number};
use crate::io::report::quoted;
use crate::io::sniff::Head;
use crate::{Error, Result};

pub(in crate::io) fn sniff(head: &Head) -> bool {
    let ("dl", rest) = head.first_word() else { return false };
    let next = rest.split(|c: char| !c.is_ascii_alphabetic()).find(|word| !word.is_empty()).unwrap_or_default();
    rest.starts_with([' ', '\t', '\n', ','])
        && ["n", "nr", "nc", "nm", "format", "labels", "row", "diagonal"].contains(&next)
        && (rest.contains("data:") || rest.lines().take(3).any(|line| line.contains('=')))
}

pub(in crate::io) fn read(text: &str, draft: &mut Draft) -> Result<()> {
    let header = Header::parse(text)?;
    let is_half = matches!(header.layout, Layout::UpperHalf | Layout::LowerHalf);
    draft.directed = Some(!is_half && !header.two_mode);
    let mut reader = Dl { header: &header, draft, nodes: Default::default(), by_label: Default::default() };
    for side in 0..=usize::from(header.two_mode) {
        let labels =
            if header.labels[side].is_empty() && !header.two_mode { &header.labels[1] } else { &header.labels[side] };
        if header.counts[side].is_some_and(|count| !labels.is_empty() && count != labels.len()) {
            reader.draft.report.warn(format!("there are {} labels, not one for each node", labels.len()));
        }
        labels.iter().for_each(|label| _ = reader.add(side, label));
        if !header.embedded[side] {
            reader.fill(side);
        }
    }
    let lines = (line_at(text, header.end)..).zip(text[header.end..].lines());
    let lines = lines.map(|(line, content)| (line, words(content, true))).filter(|(_, words)| !words.is_empty());
    if is_half || header.layout == Layout::Full {
        reader.matrices(lines)?
    } else {
        reader.lists(lines)?
    }
    (0..=usize::from(header.two_mode)).for_each(|side| reader.fill(side));
    if draft.edges.get("weight").is_some() {
        draft.edges.column("weight").default = Some("1".into());
    }
    Ok(())
}

struct Dl<'a, 'b, 'c> {
    header: &'a Header<'a>,
    draft: &'b mut Draft<'c>,
    /// The nodes of the rows and, with two modes, those of the columns.
    nodes: [Vec<usize>; 2],
    by_label: [HashMap<String, usize>; 2],
}

impl Dl<'_, '_, '_> {
    fn mode(&self, side: usize) -> usize {
        if self.header.two_mode { side } else { 0 }
    }

    /// Adds a node, which is numbered if it has no label.
    fn add(&mut self, mode: usize, label: &str) -> usize {
        let number = (self.draft.ids().len() + 1).to_string();
        let id = unique_id(self.draft.ids(), if label.is_empty() { &number } else { label });
        let row = self.draft.declare(&id);
        if id != label {
            self.draft.nodes.set_declared("label", row, label, DeclaredType::Text);
        }
        if self.header.two_mode {
            self.draft.nodes.set_declared("mode", row, ["1", "2"][mode], DeclaredType::Text);
        }
        self.nodes[mode].push(row);
        self.by_label[mode].entry_ref(label).or_insert(row);
        row
    }

    /// Adds nodes up to the stated count.
    fn fill(&mut self, mode: usize) {
        (self.nodes[mode].len()..self.header.counts[mode].unwrap_or(0)).for_each(|_| _ = self.add(mode, ""));
    }

    /// The node that a word of the data names, by label or by number.
    fn node(&mut self, side: usize, word: &str) -> Result<usize> {
        let mode = self.mode(side);
        if self.header.embedded[side] || self.header.counts[mode].is_none() && self.header.labels[mode].is_empty() {
            return Ok(self.by_label[mode].get(word).copied().unwrap_or_else(|| self.add(mode, word)));
        }
        let by_number = word.parse::<usize>().ok().and_then(|number| self.nodes[mode].get(number.checked_sub(1)?));
        by_number.or_else(|| self.by_label[mode].get(word)).copied().ok_or_else(|| {
            let (word, count) = (quoted(word), self.nodes[mode].len());
            Error::input(format!(
                "{word} is not a number from 1 to {count}; names need `LABELS EMBEDDED` in the header"
            ))
        })
    }

    /// Adds a tie of the matrix `relation`, unless its value is zero or missing.
    fn tie(&mut self, [source, target]: [usize; 2], relation: usize, value: Option<&str>) -> Result<()> {
        match value.map(|word| (word, number::finite(word))) {
            Some((word, None)) if literals::is_missing(word) => return Ok(()),
            Some((word, None)) => return Err(Error::input(format!("{} is not a number", quoted(word)))),
            // UCINET writes a missing value as 1E38.
            Some((_, Some(weight))) if weight == 0.0 || weight >= 1e37 => return Ok(()),
            _ => {}
        }
        let edge = self.draft.edge(source, target)?;
        self.draft.edges.set_declared("weight", edge, value.unwrap_or_default(), DeclaredType::Number);
        if self.header.matrices > 1 || relation > 0 {
            let name = self.header.relations.get(relation).map_or((relation + 1).to_string(), |name| name.to_string());
            self.draft.edges.set_declared("relation", edge, &name, DeclaredType::Text);
        }
        Ok(())
    }

    fn matrices<'t>(&mut self, lines: impl Iterator<Item = (usize, Vec<&'t str>)>) -> Result<()> {
        let header = self.header;
        let count =
            |side: usize| header.counts[side].or(Some(self.nodes[self.mode(side)].len()).filter(|&count| count > 0));
        let (rows, columns) =
            count(0).zip(count(1)).ok_or_else(|| Error::input("a matrix needs `N`, or `NR` and `NC`"))?;
        let mut cells = lines.flat_map(|(line, words)| words.into_iter().map(move |word| (line, word))).peekable();
        let ends_early =
            || Error::input(format!("the file is cut short: it ends inside a matrix of {rows} by {columns}"));
        let skips_diagonal = header.lacks_diagonal && !header.two_mode;
        for relation in 0..header.matrices {
            let mut targets = Vec::new();
            for _ in (0..columns).filter(|_| header.embedded[1]) {
                targets.push(self.node(1, cells.next().ok_or_else(ends_early)?.1)?);
            }
            let before = self.draft.edge_count();
            for row in 0..rows {
                let source = match header.embedded[0] {
                    true => self.node(0, cells.next().ok_or_else(ends_early)?.1)?,
                    false => *self.nodes[0].get(row).ok_or_else(ends_early)?,
                };
                let span = match header.layout {
                    Layout::UpperHalf => row..columns,
                    Layout::LowerHalf => 0..columns.min(row + 1),
                    _ => 0..columns,
                };
                for column in span.filter(|&column| !skips_diagonal || column != row) {
                    let (line, word) = cells.next().ok_or_else(ends_early)?;
                    // Where only the rows are labelled, a column's node may not have been met yet.
                    let target = targets.get(column).or(self.nodes[self.mode(1)].get(column)).copied();
                    let target = target.ok_or_else(|| Error::input("the columns need labels too").at_line(line))?;
                    self.tie([source, target], relation, Some(word)).map_err(|error| error.at_line(line))?;
                }
            }
            cells.next_if(|cell| ["!", "|"].contains(&cell.1));
            // Matrices with no cells would otherwise be counted through by the million.
            if cells.peek().is_none() && before == self.draft.edge_count() && rows * columns < 2 {
                break;
            }
        }
        let surplus = format!(
            "there are more values than {} of {rows} by {columns} hold",
            match header.matrices {
                1 => "a matrix".into(),
                count => format!("{count} matrices"),
            }
        );
        cells.next().map_or(Ok(()), |(line, _)| Err(Error::input(surplus).at_line(line)))
    }

    fn lists<'t>(&mut self, lines: impl Iterator<Item = (usize, Vec<&'t str>)>) -> Result<()> {
        let (mut relation, mut row) = (0, 0);
        for (line, words) in lines {
            if let ["!" | "|"] = words[..] {
                (relation, row) = (relation + 1, 0);
            } else {
                row += 1;
                self.list(&words, relation, row).map_err(|error| error.at_line(line))?;
            }
        }
        Ok(())
    }

    fn list(&mut self, words: &[&str], relation: usize, row: usize) -> Result<()> {
        let (layout, row) = (self.header.layout, row.to_string());
        let source = self.node(0, if layout == Layout::Counted { &row } else { words[0] })?;
        match (layout, &words[1..]) {
            (Layout::Edges | Layout::EdgeArray, []) => Ok(()),
            (Layout::Edges, [target, value @ ..]) => {
                let ends = [source, self.node(1, target)?];
                self.tie(ends, relation, value.first().copied())
            }
            (Layout::EdgeArray, [target, values @ ..]) => {
                let ends = [source, self.node(1, target)?];
                values.iter().enumerate().try_for_each(|(relation, value)| self.tie(ends, relation, Some(value)))
            }
            (_, targets) => (1_usize..).zip(targets).try_for_each(|(rank, target)| {
                let ends = [source, self.node(1, target)?];
                self.tie(ends, relation, (layout == Layout::Ranked).then(|| rank.to_string()).as_deref())
            }),
        }
    }
}
