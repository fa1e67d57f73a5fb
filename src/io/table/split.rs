//! Splits delimited text into cells. The usual CSV readers let one stray quote swallow the rest of a file; this one
//! looks ahead and takes the quote as a letter.

use std::borrow::Cow;

use super::{Grid, arrows, flags, headings, tagged};
use crate::io::cells::plain;
use crate::io::draft::Draft;
use crate::io::{limits, literals};
use crate::{Error, Result};

/// Stands for any run of spaces and tabs.
const SPACES: u8 = b' ';
/// Stands for no delimiter: the table has one column.
const NONE: u8 = b'\n';

pub(in crate::io) fn split(text: &str, draft: &mut Draft) -> Result<Grid> {
    let skipped = draft.options.skip_lines.unwrap_or(0);
    let (mut text, mut line) =
        (text.splitn(skipped.saturating_add(1), '\n').nth(skipped).unwrap_or_default(), skipped.saturating_add(1));
    let mut delimiter = draft.options.delimiter.as_deref().map(delimiter_named).transpose()?;
    // Excel's way to name the delimiter.
    if let Some((first, rest)) = text.split_once('\n')
        && let [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', stated] = first.trim_matches('"').as_bytes()
    {
        (text, line, delimiter) = (rest, line + 1, delimiter.or(Some(*stated)));
    }
    let sample: Vec<&str> =
        rough_records(text).filter(|line| !line.trim().is_empty() && !is_remark(line)).take(200).collect();
    let is_new = !draft.options.as_first_release();
    if is_new && delimiter.is_none() {
        if let Some(grid) = tagged::read(text).or_else(|| arrows::read(text, line, &sample)) {
            return Ok(grid);
        }
        // Under a lone heading, whatever looks like a delimiter is inside the cells.
        let first = sample.first().copied().unwrap_or_default();
        let lists = draft.options.link_within.iter().chain(&draft.options.tree_from);
        let is_lone = !first.contains([',', ';', '\t', '|'])
            && (headings::names_authors(&plain(first)) || flags::name_a_cell(&[first], lists));
        delimiter = is_lone.then_some(NONE);
    }
    let delimiter = delimiter.unwrap_or_else(|| sniff(&sample));
    let bare_is_missing = is_new && quotes_all_text(&sample, delimiter);
    let (width, _) = usual_width(&sample, delimiter);
    let escapes = |line: &&str| {
        line.split("\\\"")
            .skip(1)
            .any(|after| after.bytes().next().is_some_and(|next| next != delimiter && next != b'"'))
    };
    let backslashes = sample.iter().any(escapes);
    let mut splitter = Splitter {
        text,
        at: 0,
        line,
        delimiter,
        width,
        backslashes,
        stray: false,
        bare_is_missing,
        quotes_missing: false,
    };
    let medium = match delimiter {
        b',' | NONE => "comma-separated",
        b';' => "semicolon-separated",
        b'\t' => "tab-separated",
        SPACES => "space-separated",
        _ => "delimited text",
    };
    draft.semicolons |= delimiter == b';';
    let (mut grid, mut cells) = (Grid { medium, ..Grid::default() }, Vec::new());
    while splitter.at < text.len() {
        let (line, rest) = (splitter.line, &text[splitter.at..]);
        if rest.starts_with(['#', '%']) {
            let whole = rest.lines().next().unwrap_or_default();
            // A hashtag is a fine id, so a line that fits the table is a row.
            if is_remark(whole) || rough_width(whole, delimiter) != width {
                if grid.rows() == 0 {
                    grid.comments.push(whole.trim_start_matches(['#', '%']).trim().to_owned());
                }
                (splitter.at, splitter.line) = (splitter.at + whole.len() + 1, line + 1);
                continue;
            }
        }
        splitter.record(&mut cells).map_err(|error| error.at_line(line))?;
        if std::mem::take(&mut splitter.stray) {
            draft.report.warn_case("stray quotation marks were read as text", || format!("line {line}"));
        }
        let unfinished = splitter.at >= text.len() && !text.ends_with('\n') && (1..width).contains(&cells.len());
        if unfinished && grid.rows() > 2 && grid.widths.iter().all(|&other| other as usize == width) {
            let count = cells.len();
            draft
                .report
                .warn(format!("the file may be cut short: line {line}, its last, has {count} of {width} cells"));
        }
        grid.push_row(line, &cells);
        if line.is_multiple_of(1 << 14) {
            limits::check(grid.rows(), limits::EDGES, "rows")?;
            draft.progress.advance(0)?;
        }
    }
    grid.quotes_text = splitter.quotes_missing;
    // A header in a comment, as in "# FromNodeId ToNodeId".
    if let Some(last) = grid.comments.last().cloned() {
        let names: Vec<&str> = if delimiter == SPACES {
            last.split_whitespace().collect()
        } else {
            last.split(char::from(delimiter)).collect()
        };
        let keys: Vec<String> = names.iter().map(|name| plain(name)).collect();
        let has_own = grid.rows() > 0 && headings::is_header(&grid.row(0));
        if names.len() == grid.columns.len()
            && !has_own
            && (headings::named_ends(&keys).is_some() || keys.first().is_some_and(|key| key == "id"))
        {
            grid.columns.iter_mut().zip(names).for_each(|(cells, name)| cells.name = name.trim().to_owned());
            grid.named = true;
        }
    }
    Ok(grid)
}

fn delimiter_named(name: &str) -> Result<u8> {
    Ok(match name {
        "tab" | "\\t" => b'\t',
        "space" | "whitespace" => SPACES,
        "comma" => b',',
        "semicolon" => b';',
        _ if name.len() == 1 && name != "\"" => name.as_bytes()[0],
        _ => return Err(Error::usage(format!("the delimiter `{name}` is not one ASCII character, `tab` or `space`"))),
    })
}

/// Whether there are quotation marks round every word, as R writes them, but for those that are no text.
fn quotes_all_text(lines: &[&str], delimiter: u8) -> bool {
    let is_no_text =
        |cell: &str| !cell.starts_with(char::is_alphabetic) || ["NA", "NaN", "Inf", "TRUE", "FALSE"].contains(&cell);
    let mut bare = lines
        .iter()
        .take(20)
        .flat_map(|line| line.split('"').step_by(2))
        .flat_map(|text| text.split(char::from(delimiter)));
    lines.iter().take(2).any(|line| line.contains('"')) && bare.all(|cell| is_no_text(cell.trim()))
}

/// A line that is a comment whatever its width.
fn is_remark(line: &str) -> bool {
    line.strip_prefix(['#', '%']).is_some_and(|rest| rest.is_empty() || rest.starts_with([' ', '#', '%']))
}

/// Lines, joined where a quoted cell seems to run on.
fn rough_records(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let mut ends = text.split_inclusive('\n').take(50).scan((0, 0), |(end, quotes), line| {
            (*end, *quotes) = (*end + line.len(), *quotes + line.matches('"').count());
            Some((*end, quotes.is_multiple_of(2)))
        });
        let first = ends.next()?;
        let (record, rest) = text.split_at(std::iter::once(first).chain(ends).find(|end| end.1).unwrap_or(first).0);
        text = rest;
        Some(record.trim_end_matches('\n'))
    })
}

/// The number of cells in one line, if its quotes pair up.
fn rough_width(line: &str, delimiter: u8) -> usize {
    let (mut width, mut quoted, mut previous) = (1, false, b' ');
    // networkx ends a line of its edge lists with a dictionary.
    let (line, dictionary) = match line.split_once(" {") {
        Some((ends, _)) if line.ends_with('}') && !ends.contains([',', ';', '\t']) => {
            (ends, usize::from(delimiter == SPACES))
        }
        _ => (line, 0),
    };
    let pairs_up = line.matches('"').count().is_multiple_of(2);
    for byte in if delimiter == SPACES { line.trim() } else { line }.bytes() {
        let byte = if delimiter == SPACES && byte == b'\t' { SPACES } else { byte };
        quoted ^= byte == b'"' && pairs_up;
        width += usize::from(byte == delimiter && !quoted && !(delimiter == SPACES && previous == SPACES));
        previous = byte;
    }
    width + dictionary
}

/// The commonest width, and the share of the lines that have it.
fn usual_width(lines: &[&str], delimiter: u8) -> (usize, f64) {
    let widths: Vec<usize> = lines.iter().map(|line| rough_width(line, delimiter)).collect();
    let counted = widths.iter().map(|width| (widths.iter().filter(|other| *other == width).count(), *width));
    let (count, width) = counted.max().unwrap_or((0, 1));
    (width, count as f64 / widths.len().max(1) as f64)
}

fn sniff(lines: &[&str]) -> u8 {
    let first = lines.first().copied().unwrap_or_default();
    let splits = |delimiter| lines.iter().filter(|line| rough_width(line, delimiter) > 1).count();
    let score = |delimiter| match usual_width(lines, delimiter) {
        (1, _) => 0.0,
        (_, share) => share,
    };
    let heads = |delimiter: u8| {
        lines
            .iter()
            .take(12)
            .any(|line| headings::names_both_ends(&line.split(char::from(delimiter)).collect::<Vec<_>>()))
    };
    // Of equals the last wins: a comma is the likeliest to be part of a value.
    let marks = [b',', b'|', b';', b'\t'].into_iter().filter(|&mark| splits(mark) * 3 >= lines.len().max(1));
    let best = marks.max_by(|&a, &b| heads(a).cmp(&heads(b)).then(score(a).total_cmp(&score(b))));
    let evenly_spaced = score(SPACES) == 1.0;
    match best {
        Some(mark) if evenly_spaced && score(mark) < 1.0 && (mark == b'\t' || rough_width(first, mark) == 1) => SPACES,
        Some(mark) if splits(mark) * 2 >= lines.len() || score(SPACES) < 0.9 => mark,
        _ if headings::is_id(&plain(first)) && rough_width(first, SPACES) == 1 => NONE,
        _ => SPACES,
    }
}

/// How a quote inside a quoted cell is written.
#[derive(Clone, Copy, PartialEq)]
enum Escape {
    Doubled,
    Backslash,
    /// Not at all: the cell ends at the first quote before a delimiter on its line.
    Forgotten,
}

struct Splitter<'a> {
    text: &'a str,
    at: usize,
    line: usize,
    delimiter: u8,
    width: usize,
    backslashes: bool,
    stray: bool,
    /// Whether an `NA` without quotation marks is an empty cell.
    bare_is_missing: bool,
    /// Whether such a word has come in quotation marks.
    quotes_missing: bool,
}

impl<'a> Splitter<'a> {
    fn ends_cell(&self, byte: u8) -> bool {
        byte == self.delimiter || byte == b'\n' || (self.delimiter == SPACES && byte == b'\t')
    }

    fn after_padding(&self, at: usize) -> usize {
        let is_padding = |byte: &&u8| **byte == b' ' || (**byte == b'\t' && self.delimiter != b'\t');
        at + self.text.as_bytes()[at..].iter().take_while(is_padding).count()
    }

    fn record(&mut self, cells: &mut Vec<Cow<'a, str>>) -> Result<()> {
        let (bytes, start) = (self.text.as_bytes(), self.at);
        cells.clear();
        loop {
            self.at = self.after_padding(self.at);
            let cell = match bytes.get(self.at) {
                None | Some(b'\n') if self.delimiter == SPACES => break,
                Some(b'"') => {
                    let cell = self.quoted(start)?;
                    self.quotes_missing |= cell.len() <= 4 && literals::NO_NODE.contains(&&*cell);
                    cell
                }
                Some(b'N') if self.bare_is_missing => {
                    Some(self.until(Self::ends_cell)).filter(|cell| cell != "NA").unwrap_or_default()
                }
                Some(b'{') if self.delimiter == SPACES => self.until(|_, byte| byte == b'\n'),
                _ => self.until(Self::ends_cell),
            };
            cells.push(match cell {
                cell if !(cell.starts_with('\'') && literals::is_formula(&cell)) => cell,
                guarded => Cow::Owned(guarded[1..].to_owned()),
            });
            match bytes.get(self.at) {
                None | Some(b'\n') => break,
                _ => self.at += 1,
            }
        }
        (self.at, self.line) = (self.at + 1, self.line + 1);
        Ok(())
    }

    fn until(&mut self, stop: impl Fn(&Self, u8) -> bool) -> Cow<'a, str> {
        let rest = &self.text[self.at..];
        let length = rest.bytes().position(|byte| stop(self, byte)).unwrap_or(rest.len());
        self.at += length;
        Cow::Borrowed(rest[..length].trim())
    }

    fn quoted(&mut self, record_start: usize) -> Result<Cow<'a, str>> {
        let escapes = match self.backslashes {
            true => [Escape::Backslash, Escape::Doubled, Escape::Forgotten],
            false => [Escape::Doubled, Escape::Backslash, Escape::Forgotten],
        };
        for escape in escapes {
            let Some((close, next)) = self.closing_quote(escape) else { continue };
            let inside = &self.text[self.at + 1..close];
            let breaks = memchr::memchr_iter(b'\n', inside.as_bytes()).count();
            if breaks > 1 && self.swallows_rows(record_start, close) {
                continue;
            }
            (self.at, self.line) = (next, self.line + breaks);
            self.stray |= escape == Escape::Forgotten;
            return Ok(match escape {
                Escape::Doubled if inside.contains('"') => inside.replace("\"\"", "\"").into(),
                Escape::Backslash => {
                    inside.split("\\\\").map(|part| part.replace("\\\"", "\"")).collect::<Vec<_>>().join("\\").into()
                }
                _ => inside.into(),
            });
        }
        if !self.text[self.at + 1..].contains(['\n', '"']) {
            return Err(Error::input("the file seems cut short: it ends inside quotation marks"));
        }
        self.stray = true;
        Ok(self.until(Self::ends_cell))
    }

    /// Where the quoted cell closes, and where its delimiter is.
    fn closing_quote(&self, escape: Escape) -> Option<(usize, usize)> {
        let (bytes, mut at) = (self.text.as_bytes(), self.at + 1);
        // A stray quote in every cell of a long line must not cost its length squared.
        let bytes = if escape == Escape::Forgotten { &bytes[..bytes.len().min(at + 4096)] } else { bytes };
        loop {
            at += memchr::memchr3(b'"', b'\\', b'\n', bytes.get(at..)?)?;
            let next = if self.delimiter == SPACES { at + 1 } else { self.after_padding(at + 1) };
            at += match (bytes[at], escape) {
                (b'\n', Escape::Forgotten) => return None,
                (b'\\', Escape::Backslash) => 2,
                (b'"', Escape::Doubled) if bytes.get(at + 1) == Some(&b'"') => 2,
                (b'"', _) if self.text.as_bytes().get(next).is_none_or(|&byte| self.ends_cell(byte)) => {
                    return Some((at, next));
                }
                (b'"', Escape::Doubled | Escape::Backslash) => return None,
                _ => 1,
            };
        }
    }

    /// Whether every line that a quoted cell would span is a full row already, as between two stray quotes.
    fn swallows_rows(&self, record_start: usize, close: usize) -> bool {
        let end = self.text[close..].find('\n').map_or(self.text.len(), |length| close + length);
        let mut lines = self.text[record_start..end].lines().filter(|line| !line.is_empty());
        self.width > 1 && lines.clone().count() > 2 && lines.all(|line| rough_width(line, self.delimiter) == self.width)
    }
}
