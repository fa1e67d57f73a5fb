//! Edge tables and adjacency lists.

use super::header::{SAMPLE, is_number};
use super::{Grid, arrows, headings};
use crate::Result;
use crate::io::cells::{Cells, plain};
use crate::io::draft::Draft;
use crate::io::formats::direction_named;
use crate::io::literals::{self, time};
use crate::io::merge_edges::is_amount;
use crate::io::report::quoted;

/// Rows whose ids are fetched from memory together.
const BATCH: usize = 128;

pub(super) fn add(mut grid: Grid, ends: [usize; 2], draft: &mut Draft) -> Result<()> {
    let (keys, is_new) = (grid.keys(), !draft.options.as_first_release());
    let is_tree = keys[ends[0]].starts_with("parent") && keys[ends[1]].starts_with("child");
    let [sources, targets] = ends.map(|at| std::mem::take(&mut grid.columns[at]));
    let (first_edge, mut edge_of_row) = (draft.edge_count(), Vec::with_capacity(grid.rows()));
    let mut ahead = sources.texts().zip(targets.texts());
    for ((source, target), line) in sources.by_row().zip(targets.by_row()).zip(&grid.lines) {
        if edge_of_row.len().is_multiple_of(BATCH) {
            draft.ids().fetch(ahead.by_ref().take(BATCH).flat_map(<[&str; 2]>::from));
        }
        edge_of_row.push(match (source, target) {
            ("", only) | (only, "") => {
                if !only.is_empty() {
                    draft.node(only);
                }
                draft.report.warn_case("rows without both ends gave no edge", || format!("line {line}"));
                None
            }
            _ => Some(draft.edge_between(source, target)? as u32),
        });
        if edge_of_row.len().is_multiple_of(1 << 14) {
            draft.progress.advance(1 << 14)?;
        }
    }
    drop(ahead);
    drop((sources, targets));
    if is_tree {
        draft.directed = Some(true);
        let links = draft.builder.ends[first_edge..].iter().map(|&[parent, child]| (child, parent));
        draft.builder.parents.extend(links);
    }
    draft.directed = draft.directed.or_else(|| grid.comments.iter().find_map(|comment| stated_direction(comment)));
    let is_index = |&at: &usize| grid.named && grid.columns[at].name == headings::unnamed(at) && (is_new || at == 0);
    let indexes = (0..ends[0].min(ends[1])).take_while(is_index).count();
    let others = grid.columns.len() - 2 - if is_new { indexes } else { 0 };
    let rows_are_edges = first_edge == 0 && draft.edge_count() == grid.rows();
    for (at, mut cells) in grid.columns.into_iter().enumerate().filter(|(at, _)| !ends.contains(at)) {
        if !rows_are_edges {
            cells.renumber(|row| edge_of_row[row]);
        }
        let unnamed = cells.name == headings::unnamed(at);
        if take_directions(&cells, &keys[at], draft)
            || (unnamed && take_dictionaries(&cells, draft))
            || (is_new && arrows::take(&cells, draft))
        {
            continue;
        }
        if at < indexes {
            draft.report.note("the first column only numbers the rows and was left out");
            continue;
        }
        let named =
            |role: &str| keys.iter().any(|key| key == role) || draft.edges.get(role).is_some_and(|_| first_edge == 0);
        let flagged = draft.options.weight.iter().chain(&draft.options.time).any(|name| *name == cells.name);
        if unnamed
            && !flagged
            && let Some(role) = role_by_content(&cells, at, ends, is_new).filter(|role| !named(role))
            && (role == "time" || draft.options.weight.as_deref() != Some("none"))
        {
            match role {
                "time" => draft.report.time_columns = vec![cells.name.clone()],
                _ => draft.report.weight_column = Some(cells.name.clone()),
            }
            draft.report.note(format!("column {} is the {role}; --columns changes that", at + 1));
            cells.name = role.into();
        } else if others == 1 && !flagged && draft.options.weight.is_none() && may_be_weight(&cells, &keys[at]) {
            draft.report.note(format!("{} is the weight; --weight changes that", quoted(&cells.name)));
            draft.report.weight_column = Some(cells.name.clone());
            let mut weights = cells.clone();
            weights.name = "weight".into();
            draft.edges.merge(weights);
        }
        draft.edges.merge(cells);
    }
    Ok(())
}

/// What the comments of SNAP and KONECT files say.
fn stated_direction(comment: &str) -> Option<bool> {
    match plain(comment.split_whitespace().next()?).as_str() {
        "directed" | "asym" => Some(true),
        "undirected" | "sym" | "bip" => Some(false),
        _ => None,
    }
}

fn holds_numbers(cells: &Cells) -> bool {
    cells.len() > 0 && cells.texts().take(SAMPLE).all(|text| is_number(text) || literals::is_missing(text))
}

/// What a column without a name is for.
fn role_by_content(cells: &Cells, at: usize, ends: [usize; 2], is_new: bool) -> Option<&'static str> {
    // Whole numbers in this range are the seconds from 1985 to 2065.
    let is_clock = |text: &str| match time::number_or_date(text) {
        Some((time, date)) => date || (time.fract() == 0.0 && (5e8..3e9).contains(&time)),
        None => false,
    };
    let may_be_time = || !is_new || cells.texts().take(SAMPLE).all(|text| time::number_or_date(text).is_some());
    if (at < ends[0] && may_be_time()) || cells.texts().take(SAMPLE).all(is_clock) {
        Some("time")
    } else {
        (at == ends[1] + 1 && holds_numbers(cells)).then_some("weight")
    }
}

/// A third and last column of numbers is a weight, unless its name says what else it is.
fn may_be_weight(cells: &Cells, key: &str) -> bool {
    holds_numbers(cells) && is_amount(key) && !key.contains("weight")
}

/// Gephi's `Type` column, or a `directed` one of true and false.
fn take_directions(cells: &Cells, key: &str, draft: &mut Draft) -> bool {
    let parse = match key {
        "directed" => literals::flag,
        "type" | "direction" | "edgetype" => direction_named,
        _ => return false,
    };
    let stated: Option<Vec<_>> = cells.iter().map(|(edge, text)| Some((edge as u32, parse(text)?))).collect();
    let Some(stated) = stated.filter(|stated| !stated.is_empty()) else { return false };
    draft.directed.get_or_insert(stated[0].1);
    draft.builder.directions.extend(stated.into_iter().filter(|stated| Some(stated.1) != draft.directed));
    true
}

/// networkx's `{'weight': 4, 'kind': 'road'}`.
fn take_dictionaries(cells: &Cells, draft: &mut Draft) -> bool {
    if cells.len() == 0 || !cells.texts().all(|text| text.starts_with('{') && text.ends_with('}')) {
        return false;
    }
    for (edge, text) in cells.iter() {
        let (mut quote, mut depth) = (None, 0_usize);
        let separates = |letter: char| {
            match (quote, letter) {
                (Some(open), _) => quote = (letter != open).then_some(open),
                (None, '\'' | '"') => quote = Some(letter),
                (None, '[' | '(' | '{') => depth += 1,
                (None, ']' | ')' | '}') => depth = depth.saturating_sub(1),
                _ => {}
            }
            letter == ',' && quote.is_none() && depth == 0
        };
        for (name, value) in text[1..text.len() - 1].split(separates).filter_map(|item| item.split_once(':')) {
            let [name, value] = [name, value].map(|text| text.trim().trim_matches(['\'', '"']));
            draft.edges.set(name, edge, value);
        }
    }
    true
}

pub(super) fn add_lists(grid: &Grid, is_saved: bool, draft: &mut Draft) -> Result<()> {
    if draft.options.shape.is_none() && !is_saved {
        draft.report.warn("rows differ in length, so each is read as a node and its neighbours; --shape changes that");
    }
    let mut rows = vec![Vec::new(); grid.rows()];
    grid.columns.iter().flat_map(Cells::iter).for_each(|(row, text)| rows[row].push(text));
    for (head, neighbours) in rows.iter().filter_map(|row| row.split_first()) {
        let source = draft.node(head);
        for neighbour in neighbours {
            let target = draft.node(neighbour);
            draft.edge(source, target)?;
        }
    }
    Ok(())
}
