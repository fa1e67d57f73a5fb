//! Matrix Market: each stored entry is an edge from its row to its column.

use super::cut_short;
use crate::io::cells::DeclaredType;
use crate::io::draft::Draft;
use crate::io::literals::number;
use crate::io::report::quoted;
use crate::io::sniff::Head;
use crate::{Error, Result};

pub(in crate::io) fn sniff(head: &Head) -> bool {
    head.text.trim_start().trim_start_matches(['%', ' ']).starts_with("matrixmarket")
}

pub(in crate::io) fn read(text: &str, draft: &mut Draft) -> Result<()> {
    let banner = text.trim_start().lines().next().unwrap_or_default().to_lowercase();
    let says = |word: &str| banner.contains(word);
    let lines = (1..).zip(text.lines().map(str::trim));
    let mut lines =
        lines.filter(|(_, line)| !line.is_empty() && !line.starts_with(['%', '#']) && !line.starts_with(['M', 'm']));
    let (line, sizes) = lines.next().ok_or_else(|| cut_short("its header"))?;
    let sizes: Vec<usize> = sizes
        .split_whitespace()
        .map(|word| word.parse::<u32>().map(|size| size as usize))
        .collect::<Result<_, _>>()
        .unwrap_or_default();
    let (rows, columns, entries) = match sizes[..] {
        [rows, columns, entries] => (rows, columns, Some(entries)),
        [rows, columns] if !says("coordinate") => (rows, columns, None),
        _ => return Err(Error::input("expected the numbers of rows, columns and entries").at_line(line)),
    };
    let symmetric = rows == columns && (says("symmetric") || says("hermitian"));
    let first_column = if rows == columns { 0 } else { rows };
    draft.declare_numbered(first_column + columns).map_err(|error| error.at_line(line))?;
    if first_column > 0 {
        draft
            .report
            .note(format!("the matrix is not square, so its columns are nodes of their own, from {}", rows + 1));
        (0..rows + columns).for_each(|node| draft.nodes.set("mode", node, if node < rows { "row" } else { "column" }));
    }
    if symmetric || says("general") {
        draft.directed = Some(!symmetric && rows == columns);
    } else {
        draft.report.warn("the banner says neither `general` nor `symmetric`, so each entry is one edge");
    }
    if says("complex") {
        draft.report.note("the weights are the magnitudes of the complex entries");
    }
    // An array lists its columns in turn, from the diagonal down if it is symmetric.
    let first_row = |column: usize| if symmetric { column + usize::from(says("skew")) } else { 0 };
    let mut places = (0..columns).flat_map(|column| (first_row(column)..rows).map(move |row| (row, column)));
    let expected = entries.unwrap_or_else(|| (0..columns).map(|column| rows.saturating_sub(first_row(column))).sum());
    let (mut found, complex) = (0, says("complex"));
    for (line, content) in lines {
        let fail = |cause: String| Error::input(cause).at_line(line);
        let mut words = content.split([' ', '\t', ',']).filter(|word| !word.is_empty());
        let mut index = |count: usize| {
            let word = words.next().ok_or_else(|| fail("an entry needs a row and a column".into()))?;
            let index = word.parse::<usize>().ok().filter(|index| (1..=count).contains(index));
            index
                .map(|index| index - 1)
                .ok_or_else(|| fail(format!("{} is not an index from 1 to {count}", quoted(word))))
        };
        let (row, column) = match entries {
            Some(_) => (index(rows)?, index(columns)?),
            None => places.next().ok_or_else(|| fail(format!("more entries than the {expected} of the matrix")))?,
        };
        found += 1;
        let value = |word: &str| {
            number::finite(word)
                .or_else(|| number::finite(&word.replace(['d', 'D'], "e")))
                .or_else(|| word.parse().ok().map(|_: f64| f64::NAN))
                .ok_or_else(|| fail(format!("{} is not a number", quoted(word))))
        };
        let word = words.next();
        let weight = match (word.map(value).transpose()?, words.next().filter(|_| complex)) {
            (Some(real), Some(imaginary)) => Some(real.hypot(value(imaginary)?)),
            (real, _) => real,
        };
        if entries.is_some() || weight != Some(0.0) {
            let edge = draft.edge(row, first_column + column)?;
            match (weight, word) {
                (Some(weight), _) if weight.is_nan() => {
                    draft
                        .report
                        .warn_case("weights that are not finite are treated as missing", || format!("line {line}"));
                }
                (Some(_), Some(word)) if !complex && !word.contains(['d', 'D']) => {
                    draft.edges.set_declared("weight", edge, word, DeclaredType::Number)
                }
                (Some(weight), _) => draft.edges.set_number("weight", edge, weight),
                _ => {}
            }
        }
    }
    if found < expected {
        return Err(Error::input(format!("the file is cut short: it has {found} of {expected} entries")));
    } else if found > expected {
        draft.report.warn(format!("there are {found} entries, not the {expected} stated; all were read"));
    }
    Ok(())
}
