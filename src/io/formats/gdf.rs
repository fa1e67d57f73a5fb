//! GUESS's GDF, as Gephi and Netvizz write it: a table of nodes and a table of edges, with typed columns.

use std::borrow::Cow;

use crate::io::cells::DeclaredType;
use crate::io::draft::{Draft, Owner};
use crate::io::literals::{self, number};
use crate::io::sniff::Head;
use crate::{Error, Result};

struct Field {
    name: String,
    declared: DeclaredType,
    default: String,
}

pub(in crate::io) fn sniff(head: &Head) -> bool {
    heading(head.first_line()).is_some()
}

/// Which table a line heads, and the definitions of its columns.
fn heading(line: &str) -> Option<(Owner, &str)> {
    let (word, rest) = line.trim_start().split_at_checked(7)?;
    let owner =
        [("nodedef", Owner::Node), ("edgedef", Owner::Edge)].into_iter().find(|t| word.eq_ignore_ascii_case(t.0));
    Some((owner?.1, rest.trim_start().strip_prefix('>')?))
}

pub(in crate::io) fn read(text: &str, draft: &mut Draft) -> Result<()> {
    let mut table = None;
    for (line, content) in (1..).zip(text.lines()).filter(|(_, content)| !content.trim_matches([' ', ',']).is_empty()) {
        match (heading(content), &table) {
            (Some((owner, columns)), _) => {
                table = Some((owner, cells(columns).iter().map(|c| field(c)).collect::<Vec<_>>()))
            }
            (None, Some((owner, fields))) => {
                let cells = cells(content);
                if cells.iter().skip(fields.len()).any(|cell| !cell.is_empty()) {
                    let what = "rows with more cells than columns were cut; quote values that hold commas";
                    draft.report.warn_case(what, || format!("line {line}"));
                }
                add_row(*owner, fields, &cells, draft).map_err(|error| error.at_line(line))?;
            }
            (None, None) if content.starts_with('#') => {}
            (None, None) => return Err(Error::input("expected `nodedef>` and the names of columns").at_line(line)),
        }
    }
    Ok(())
}

/// From a definition such as `weight DOUBLE default 1`.
fn field(definition: &str) -> Field {
    let default = definition.to_ascii_lowercase().find(" default ");
    let (head, default) = default.map_or((definition, ""), |at| (&definition[..at], &definition[at + 9..]));
    let (name, kind) = head.trim().rsplit_once(char::is_whitespace).unwrap_or((head, ""));
    let kind = kind.to_ascii_lowercase();
    let declared = match kind.trim_end_matches(|c: char| !c.is_ascii_alphabetic()) {
        "varchar" | "char" => DeclaredType::Text,
        "tinyint" | "smallint" | "bigint" | "real" => DeclaredType::Number,
        other => DeclaredType::named(other),
    };
    let name = if declared == DeclaredType::Unknown { head } else { name };
    let bare = |text: &str| text.trim().trim_matches(['\'', '"']).to_owned();
    Field { name: bare(name), declared, default: bare(default) }
}

/// Quotes inside a quoted cell are seldom escaped, so it closes at the first quote that a comma follows.
fn cells(mut line: &str) -> Vec<Cow<'_, str>> {
    let (mut cells, mut may_close) = (Vec::new(), true);
    loop {
        line = line.trim_start();
        let quote = line.get(..1).filter(|first| may_close && ["'", "\""].contains(first));
        let closes = |at: &usize| line[at + 1..].trim_start().chars().next().is_none_or(|next| next == ',');
        let close = quote.and_then(|quote| line.match_indices(quote).skip(1).map(|found| found.0).find(closes));
        may_close &= quote.is_none() || close.is_some();
        let end = line[close.unwrap_or(0)..].find(',').map(|length| close.unwrap_or(0) + length);
        cells.push(match quote.zip(close) {
            Some((quote, close)) if line[1..close].contains(quote) => {
                line[1..close].replace(&format!("\\{quote}"), quote).replace(&quote.repeat(2), quote).into()
            }
            Some((_, close)) => line[1..close].into(),
            None => line[..end.unwrap_or(line.len())].trim_end().into(),
        });
        let Some(end) = end else { return cells };
        line = &line[end + 1..];
    }
}

fn add_row(owner: Owner, fields: &[Field], cells: &[Cow<str>], draft: &mut Draft) -> Result<()> {
    let (row, first) = match (owner, cells) {
        (Owner::Node, [id, ..]) if !id.is_empty() => (draft.declare(id), 1),
        (Owner::Node, _) => return Err(Error::input("a node has no name")),
        (Owner::Edge, [source, target, ..]) if !source.is_empty() && !target.is_empty() => {
            (draft.edge_between(source, target)?, 2)
        }
        (Owner::Edge, _) => return Err(Error::input("an edge needs two nodes")),
    };
    for (at, field) in fields.iter().enumerate().skip(first) {
        let text = cells.get(at).filter(|cell| !cell.is_empty()).map_or(field.default.as_str(), |cell| cell);
        let is = |name: &str| field.name.eq_ignore_ascii_case(name);
        let measure = || number::finite(text);
        match owner {
            _ if is("color") && (draft.color(owner, row, text) || draft.color(owner, row, &format!("rgb({text})"))) => {
            }
            // These are how GUESS draws, and would only be mistaken for groups.
            _ if is("visible") || is("labelvisible") => {}
            Owner::Node if is("x") && measure().is_some() => draft.nodes.set("viz_x", row, text),
            Owner::Node
                if is("y")
                    && let Some(y) = measure() =>
            {
                draft.nodes.set_number("viz_y", row, -y)
            }
            Owner::Node if is("width") && measure().is_some() => draft.nodes.set("viz_size", row, text),
            Owner::Edge if is("width") && measure().is_some() => draft.edges.set("viz_thickness", row, text),
            Owner::Edge if is("directed") => draft.builder.edge_direction(row, literals::flag(text) == Some(true)),
            _ => draft.sheet(owner).set_declared(&field.name, row, text, field.declared),
        }
    }
    if row.is_multiple_of(1 << 10) { draft.check_size() } else { Ok(()) }
}
