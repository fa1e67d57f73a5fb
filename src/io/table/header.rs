//! Finds where a table starts and ends, and whether its first row names the columns.

use super::evidence::{self, LIKELY, SURE};
use super::matrix::Signs;
use super::{Grid, flags, headings, matrix, nodes};
use crate::io::cells::{Cells, plain, unused_name};
use crate::io::draft::Draft;
use crate::io::guesses::TableGuess;
use crate::io::literals::{self, number, time};
use crate::io::report::quoted;
use crate::io::{DateOrder, DecimalMark, TableShape};
use crate::{Error, Result};

/// How many rows are looked at to tell what a column holds.
pub(super) const SAMPLE: usize = 200;
const MOST_TITLES: usize = 20;
const TITLES: &str = "title lines were skipped; --skip-lines changes that";

pub(super) fn is_number(text: &str) -> bool {
    number::parse(text, DecimalMark::Point).or_else(|| number::parse(text, DecimalMark::Comma)).is_some()
}

pub(super) fn is_value(text: &str) -> bool {
    is_number(text)
        || text.parse::<f64>().is_ok()
        || literals::boolean(text).is_some()
        || time::parse(text, DateOrder::Dmy).or_else(|| time::parse(text, DateOrder::Mdy)).is_some()
}

/// What is known of a table once its top has been looked at.
#[derive(Default)]
pub(super) struct Start {
    pub shape: Option<TableShape>,
    /// Whether that shape is a guess.
    pub is_guess: bool,
    /// Whether the first row was the header, if it could have been.
    pub header: Option<bool>,
    /// How like a matrix it looked, if not enough.
    pub matrix: Signs,
}

/// Removes titles and footers and names the columns. A matrix or an adjacency list keeps its first row.
pub(super) fn trim_and_name_columns(
    grid: &mut Grid,
    saved: Option<&TableGuess>,
    several: bool,
    draft: &mut Draft,
) -> Result<Start> {
    let options = draft.options;
    if grid.rows() == 0 && !grid.named {
        return Err(Error::input("the table has no rows"));
    }
    let keys: Vec<String> = options.columns.iter().map(|name| plain(name)).collect();
    let names_nodes = headings::named_ends(&keys).is_none() && options.source.is_none();
    let given = Some(&options.columns).filter(|names| !names.is_empty() && (!several || names_nodes == grid.marked));
    let unasked = given.is_none() && options.id.is_none() && !flags::ask_for_links(options);
    let keeps_first_row = |shape: &TableShape| matches!(shape, TableShape::Matrix | TableShape::Lists);
    let recorded = saved.and_then(|saved| saved.roles.shape).filter(|shape| unasked && keeps_first_row(shape));
    let known = if grid.marked { Some(TableShape::Nodes) } else { options.shape.or(recorded) };
    let (free, is_old) = (known.is_none() && unasked && saved.is_none(), options.as_first_release());
    let whole = |shape| Ok(Start { shape: Some(shape), is_guess: free, ..Start::default() });
    let mut start = Start::default();
    if !grid.named {
        let may_be_lists = free && options.header != Some(true);
        if known == Some(TableShape::Lists) || (may_be_lists && is_lists(grid) && (is_old || !heads_every_column(grid)))
        {
            let is_title = |row: &usize| grid.widths[*row] == 1 && grid.columns[0].get(*row).contains(' ');
            let titles = (0..grid.rows() - 1)
                .take_while(is_title)
                .filter(|&row| grid.lines[row + 1] > grid.lines[row] + 1)
                .last();
            let titles: Vec<usize> = titles.into_iter().flat_map(|last| 0..=last).collect();
            draft.report.warn_cases(TITLES, titles.len(), || format!("line {}", grid.lines[0]));
            grid.remove_rows(&titles);
            return whole(TableShape::Lists);
        }
        trim(grid, draft);
        if (free || known == Some(TableShape::Matrix)) && matrix::has_units(grid) {
            skip_units(grid, 1, draft);
        }
        if free {
            start.matrix = matrix::signs(grid, is_old);
        }
        let enough = if options.two_mode { LIKELY } else { SURE };
        if known == Some(TableShape::Matrix) || evidence::matrix(start.matrix) >= enough {
            return whole(TableShape::Matrix);
        } else if free && matrix::is_nearly_matrix(grid) {
            draft.report.warn(
                "rows and columns share their labels, but this is no square of numbers, so it is not read as a \
                 matrix; --shape matrix names the cell at fault",
            );
        }
        let header = options.header.or(saved.and_then(|saved| saved.header)).unwrap_or_else(|| match given {
            Some(_) => is_clearly_header(grid) || grid.row(0).into_iter().map(plain).eq(keys.iter().cloned()),
            None => has_header(grid, draft),
        });
        start.header = Some(header);
        if header {
            take_header(grid, draft);
            if options.skip_lines.is_none() && has_units(grid) {
                skip_units(grid, 0, draft);
            }
        }
    }
    if let Some(names) = given {
        if names.len() > grid.columns.len() {
            let cause =
                format!("--columns has {} names, but the table has {} columns", names.len(), grid.columns.len());
            return Err(Error::usage(cause));
        }
        grid.columns.iter_mut().zip(names).for_each(|(cells, name)| cells.name = name.trim().to_owned());
        grid.named = true;
    }
    name_the_rest(grid, draft);
    let has_id = given.is_some() && names_nodes && keys.iter().any(|key| key == "id");
    Ok(Start { shape: known.or(has_id.then_some(TableShape::Nodes)), ..start })
}

/// Whether the first row is full and like no other, as the header above rows with gaps at their ends is.
fn heads_every_column(grid: &Grid) -> bool {
    let first = grid.row(0);
    let below = grid.columns.iter().take(20).flat_map(|cells| cells.texts().skip(1).take(10 * SAMPLE));
    grid.rows() > 2 && !first.iter().any(|text| text.is_empty() || is_number(text)) && {
        let first: hashbrown::HashSet<&str> = first.into_iter().collect();
        !below.into_iter().any(|text| first.contains(text))
    }
}

/// Whether only the first row lacks a first cell, as where R and pandas write the names of rows.
fn has_row_names(grid: &Grid) -> bool {
    let [first, others @ ..] = &grid.columns[..] else { return false };
    let mut seen = hashbrown::HashSet::new();
    first.get(0).is_empty()
        && first.len() + 1 == grid.rows()
        && grid.rows() > 2
        && others.iter().all(|cells| !cells.get(0).is_empty())
        && first.texts().take(SAMPLE).all(|name| seen.insert(name))
}

/// Whether the first row is 0, 1 and so on, as pandas writes for columns without names.
fn numbers_the_columns(grid: &Grid) -> bool {
    let first = grid.row(0);
    let names = first.strip_prefix(&[""]).unwrap_or(&first);
    let has_words =
        || grid.columns.iter().any(|cells| cells.len() > 1 && !cells.texts().skip(1).take(SAMPLE).any(is_value));
    names.len() > 1
        && names.iter().zip(0_usize..).all(|(name, number)| name.parse() == Ok(number))
        && (names.len() < first.len() || has_words())
}

/// Whether the first row is a word and then numbers in even steps, such as years, and the next rows are not.
pub(super) fn counts_on(grid: &Grid) -> bool {
    let is_series = |row: usize| {
        let numbers: Option<Vec<i32>> = grid.columns[1..].iter().map(|cells| cells.get(row).parse().ok()).collect();
        let steps =
            numbers.iter().flat_map(|numbers| numbers.windows(2)).map(|pair| i64::from(pair[1]) - i64::from(pair[0]));
        steps.clone().min().is_some_and(|least| least > 0 && Some(least) == steps.max())
    };
    grid.columns.len() > 3
        && grid.rows() > 2
        && !is_value(grid.columns[0].get(0))
        && is_series(0)
        && !is_series(1)
        && !is_series(2)
}

/// The chance that a row of the table has only names that occur nowhere else.
fn chance_of_strangers(grid: &Grid) -> f64 {
    fn names(cells: &Cells) -> impl Iterator<Item = &str> + Clone {
        cells.texts().skip(1).take(10 * SAMPLE).flat_map(|text| text.split([';', '|', ','])).map(str::trim)
    }
    let mut counts = hashbrown::HashMap::<&str, u32>::new();
    grid.columns.iter().flat_map(names).for_each(|name| *counts.entry(name).or_default() += 1);
    let share_alone =
        |cells| names(cells).filter(|name| counts[name] == 1).count() as f64 / names(cells).count().max(1) as f64;
    grid.columns.iter().map(share_alone).product()
}

/// Whether the first row is words that occur nowhere else, in a table where few rows are like that.
fn stands_apart(grid: &Grid) -> bool {
    let first = grid.row(0);
    let keys: Vec<String> = first.iter().map(|text| plain(text)).collect();
    if first.len() < 2 || !first.iter().all(|text| text.len() > 2 && !text.contains(|c: char| c.is_ascii_digit())) {
        return false;
    }
    let is_unlike = |(text, cells): (&&str, &Cells)| {
        ['@', ' ', '/'].iter().any(|&mark| {
            !text.contains(mark)
                && cells.len() > 3
                && cells.texts().skip(1).take(SAMPLE).all(|text| text.contains(mark))
        })
    };
    headings::sound_like_ends(&keys[0], &keys[1])
        || nodes::has_parents(&keys)
        || first.iter().zip(&grid.columns).any(is_unlike)
        || (grid.rows() > 2 && chance_of_strangers(grid) <= if first[0].contains(' ') { 0.05 } else { 0.3 })
}

fn skip_units(grid: &mut Grid, row: usize, draft: &mut Draft) {
    draft.report.warn(format!("line {} was skipped as a rule or a row of units", grid.lines[row]));
    grid.remove_rows(&[row]);
}

/// Rows of many lengths that each start with another node, and hold nothing but ids.
fn is_lists(grid: &Grid) -> bool {
    let mut filled = vec![0; grid.rows()];
    let ragged = |widths: &[u32]| widths.iter().any(|width| *width != widths[0]);
    if grid.rows() < 2 || (!ragged(&grid.widths) && grid.columns.len() < 5) {
        return false;
    }
    for (at, cells) in grid.columns.iter().enumerate() {
        for (row, _) in cells.iter() {
            if filled[row] != at as u32 {
                return false;
            }
            filled[row] += 1;
        }
    }
    let [heads, _, third, ..] = &grid.columns[..] else { return false };
    let headed = (0..grid.rows().min(MOST_TITLES)).any(|row| headings::is_header(&grid.row(row)));
    if headed || !ragged(&filled[1..]) || !heads.is_unique(grid.rows()) {
        return false;
    }
    let ids: hashbrown::HashSet<&str> = grid.columns[..2].iter().flat_map(|cells| cells.texts()).collect();
    let numeric_ids = heads.texts().take(SAMPLE).all(is_number);
    let like_id =
        |text: &str| ids.contains(text) || if numeric_ids { text.parse::<u64>().is_ok() } else { !is_value(text) };
    let listed: hashbrown::HashSet<&str> = heads.texts().collect();
    let shared = grid.columns[1..].iter().flat_map(|cells| cells.texts()).any(|text| listed.contains(text));
    let wide = grid.columns.len() > 3 || filled.contains(&1) || third.texts().all(|text| ids.contains(text));
    wide && shared && grid.columns[2..].iter().flat_map(|cells| cells.texts()).all(like_id)
}

/// Takes out titles above the table, notes and totals below it, and columns with nothing in them.
fn trim(grid: &mut Grid, draft: &mut Draft) {
    let filled = |grid: &Grid, row: usize| grid.row(row).iter().filter(|text| !text.is_empty()).count();
    let rows = grid.rows();
    let top = rows.min(MOST_TITLES);
    let mut counts: Vec<usize> = (0..rows.min(SAMPLE)).map(|row| filled(grid, row)).collect();
    let widest = counts.iter().copied().max().unwrap_or(0);
    let header = (0..top).filter(|&row| headings::is_header(&grid.row(row))).max_by_key(|&row| {
        (counts[row] > 1, grid.widths[row] == grid.widths[rows - 1], counts[row] * 2 > widest, std::cmp::Reverse(row))
    });
    let body_width = grid.widths[rows.min(SAMPLE) - 1];
    let even_from = (0..top).find(|&row| grid.widths[row..rows.min(SAMPLE)].iter().all(|&width| width == body_width));
    let wordy = |row: usize| grid.widths[row] > body_width && !grid.row(row).into_iter().take(2).any(is_number);
    let unlike = |row: usize| even_from.is_some_and(|even| row < even && even + 1 < rows && wordy(row));

    let lone = |row: usize| counts[row] == 1 && widest > 1;
    let above_header = |row: usize| {
        header.is_some_and(|header| {
            row < header
                && (counts[row] < counts[header]
                    || grid.widths[row] != grid.widths[header]
                    || (grid.lines[header] > grid.lines[header - 1] + 1
                        && headings::names_both_ends(&grid.row(header))))
        })
    };
    // A row of headings that each span several named columns.
    let groups_names = |row: usize| {
        let names_all = || {
            words_over_values(grid, row + 1).next().is_some() && words_over_values(grid, row + 1).all(|is_word| is_word)
        };
        row + 2 < counts.len() && counts[row] < counts[row + 1] && counts[row + 1] + 1 >= widest && names_all()
    };
    let heads_index = |row: usize| row == 0 && !draft.options.as_first_release() && has_row_names(grid);
    let is_title = |row: usize| {
        header != Some(row) && !heads_index(row) && (above_header(row) || lone(row) || unlike(row) || groups_names(row))
    };
    let titles = if draft.options.skip_lines.is_some() {
        0
    } else {
        (0..top.min(rows - 1)).take_while(|&row| is_title(row)).count()
    };

    counts.drain(..titles);
    counts.sort_unstable();
    let usual = counts[counts.len() / 2];
    let is_note =
        |row: usize| filled(grid, row) == 1 && (grid.widths[row] == 1 || grid.row(row).concat().split(' ').count() > 2);
    let after_gap = (rows.saturating_sub(5).max(titles + 2)..rows)
        .find(|&row| grid.lines[row] > grid.lines[row - 1] + 1 && (row..rows).all(is_note));
    let spaced =
        rows > titles + 2 && grid.lines[titles + 2] > grid.lines[titles + 1] + 1 && after_gap != Some(titles + 2);
    let mut end = after_gap.filter(|_| usual > 1 && !spaced).unwrap_or(rows);
    let is_total = |row: usize| {
        let cells = grid.row(row);
        let mut texts = cells.iter().filter(|text| !text.is_empty());
        texts.next().is_some_and(|text| {
            ["total", "totals", "grandtotal", "sum"].contains(&plain(text).as_str())
                && (cells.contains(&"") || text.starts_with(char::is_uppercase))
        }) && texts.all(|text| is_number(text))
    };
    end -= usize::from(end > titles + 2 && is_total(end - 1));
    let removed: Vec<usize> = (0..titles).chain(end..rows).collect();
    for &row in &removed {
        let what = if row < titles { TITLES } else { "notes or totals below the table were skipped" };
        let first = || grid.row(row).into_iter().find(|text| !text.is_empty()).map(quoted).unwrap_or_default();
        draft.report.warn_case(what, || format!("line {}, {}", grid.lines[row], first()));
    }
    grid.remove_rows(&removed);
    grid.columns.retain(|cells| cells.len() > 0);
}

/// For each column that has only numbers or dates below `row`, whether that row has a word there.
fn words_over_values(grid: &Grid, row: usize) -> impl Iterator<Item = bool> {
    let typed_below = move |cells: &&Cells| {
        let mut below =
            cells.iter().filter(|cell| cell.0 > row && !literals::is_missing(cell.1)).take(SAMPLE).peekable();
        below.peek().is_some() && below.all(|(_, text)| is_value(text))
    };
    let texts = grid.columns.iter().filter(typed_below).map(move |cells| cells.get(row));
    texts.filter(|text| !literals::is_missing(text)).map(|text| !is_value(text))
}

/// The first row has the usual names, or a word where every other row has a number or a date.
fn is_clearly_header(grid: &Grid) -> bool {
    headings::is_header(&grid.row(0)) || words_over_values(grid, 0).any(|is_word| is_word)
}

/// Whether the first row under the header has only dashes, or words such as `cm` and `(kg)` above numbers.
fn has_units(grid: &Grid) -> bool {
    let words: Vec<bool> = words_over_values(grid, 0).collect();
    let filled = || grid.row(0).into_iter().filter(|text| !literals::is_missing(text));
    if grid.rows() > 1
        && grid.columns.len() > 1
        && grid.row(0).iter().all(|text| text.chars().all(|mark| "-=".contains(mark)))
    {
        return true;
    }
    let bracketed = || filled().all(|text| text.starts_with(['(', '[']));
    grid.rows() > 2
        && !words.is_empty()
        && !words.contains(&false)
        && (words.len() == filled().count() || words.len() > 2 || bracketed())
}

fn has_header(grid: &Grid, draft: &mut Draft) -> bool {
    let (first, options) = (grid.row(0), draft.options);
    let is_new = !options.as_first_release();
    let is_lone_name = || matches!(first[..], [only] if headings::names_authors(&plain(only)));
    if is_clearly_header(grid)
        || flags::name_a_cell(&first, options.named_columns())
        || (is_new && (numbers_the_columns(grid) || counts_on(grid) || has_row_names(grid) || is_lone_name()))
    {
        return true;
    }
    let below =
        || grid.columns.iter().take(3).flat_map(|cells| cells.iter()).filter(|cell| cell.0 > 0).map(|cell| cell.1);
    let recurs = || below().any(|text| first.iter().take(3).any(|own| *own == text));
    if first.iter().any(|text| is_value(text) || text.starts_with('{')) || grid.rows() == 1 || recurs() {
        draft.report.note("the first row is data, not a header; --header yes changes that");
        return false;
    }
    // Ids tend to look alike, and headers unlike them.
    let look = |text: &str| {
        (
            text.contains(|c: char| c.is_ascii_digit()),
            text.contains(' '),
            text.starts_with(char::is_uppercase),
            text.len() > 2,
        )
    };
    let sample: hashbrown::HashSet<_> = below().take(SAMPLE).map(look).collect();
    let alike = first.iter().take(2).all(|text| sample.contains(&look(text)));
    let mut seen = hashbrown::HashSet::new();
    let repeats = below().take(10 * SAMPLE).filter(|text| !seen.insert(*text)).count();
    let header = !alike || first.len() > 3 || repeats > 3 * seen.len() || (is_new && stands_apart(grid));
    let are_headings = || {
        let keys: Vec<String> = first.iter().take(12).map(|text| plain(text)).collect();
        let are_related = |pair: &[String]| {
            headings::sound_like_ends(&pair[0], &pair[1]) || headings::are_siblings(&pair[0], &pair[1])
        };
        nodes::has_parents(&keys)
            || (!alike && keys.windows(2).any(are_related))
            || repeats > 3 * seen.len()
            || (grid.rows() > 20 && chance_of_strangers(grid) < 0.02)
    };
    if header && is_new && are_headings() {
        return true;
    }
    let (taken, flag) = if header { ("the header", "no") } else { ("data", "yes") };
    let row = quoted(&first.join(", "));
    draft.report.warn(format!("the first row, {row}, was taken as {taken}; --header {flag} changes that"));
    header
}

fn take_header(grid: &mut Grid, draft: &mut Draft) {
    let mut names: Vec<String> = grid.row(0).into_iter().map(str::to_owned).collect();
    let mut removed = vec![0];
    if let Some(first) = grid.columns.first() {
        let again = first
            .iter()
            .filter(|&(row, text)| row > 0 && text == names[0] && names.len() > 1 && grid.row(row) == names);
        removed.extend(again.map(|(row, _)| row));
        draft.report.warn_cases("repeats of the header were skipped", removed.len() - 1, || {
            format!("line {}", grid.lines[removed[1]])
        });
    }
    let one_short =
        names.last().is_some_and(String::is_empty) && grid.widths[1..].iter().all(|&width| width == grid.widths[0] + 1);
    grid.remove_rows(&removed);
    // R writes no name above its column of row names.
    let by_chance = grid.rows() < 10 && grid.columns.iter().all(|cells| cells.texts().all(is_number));
    let counts_rows =
        || !by_chance && grid.columns[0].texts().zip(1_usize..).all(|(text, row)| text.parse() == Ok(row));
    if one_short && grid.columns[0].is_unique(grid.rows()) && (counts_rows() || !headings::is_header(&names)) {
        names.rotate_right(1);
    }
    for (cells, name) in grid.columns.iter_mut().zip(names) {
        cells.name = name.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}').replace('\n', " ");
    }
    grid.named = true;
}

/// Gives every column a name of its own.
fn name_the_rest(grid: &mut Grid, draft: &mut Draft) {
    let mut taken = hashbrown::HashSet::new();
    for (at, cells) in grid.columns.iter_mut().enumerate() {
        if cells.name.is_empty() || cells.name == "Unnamed: 0" {
            cells.name = headings::unnamed(at);
            if let Some((row, _)) =
                cells.iter().next().filter(|_| grid.named && at > 0 && cells.len() < grid.lines.len())
            {
                let what = "columns beyond the header were given names; look for a delimiter inside a value";
                draft.report.warn_case(what, || format!("line {}", grid.lines[row]));
            }
        }
        if taken.contains(&cells.name) {
            draft.report.warn_case("columns with a repeated name were numbered", || quoted(&cells.name));
            cells.name = unused_name(&format!("{}_{}", cells.name, at + 1), |name| taken.contains(name));
        }
        taken.insert(cells.name.clone());
    }
}
