//! How the first release chose the ends of edges. Its scenes are still read this way, so none of it may change.

use hashbrown::HashSet;

use super::Grid;
use super::header::is_number;
use super::headings::{SHORT_ENDS, is_id, named_ends, numbered_pair};
use crate::io::cells::Cells;
use crate::io::literals::{self, time};

/// The source and the target, unless the rows are nodes. The user may have said that they are `edges`.
pub(super) fn ends(grid: &Grid, edges: bool) -> Option<[usize; 2]> {
    let keys = grid.keys();
    match named_ends(&keys) {
        Some(ends) if !edges && spans_time(grid, ends, &keys) => None,
        Some(ends) => Some(ends),
        None if grid.columns.len() < 2 => None,
        None if edges => Some([0, 1]),
        None if !grid.named => headerless_ends(grid),
        None => likely_ends(grid, &keys),
    }
}

fn sample(cells: &Cells) -> impl Iterator<Item = &str> + Clone {
    cells.texts().step_by(cells.len() / 20_000 + 1)
}

fn is_date(text: &str) -> bool {
    time::number_or_date(text).is_some_and(|time| time.1)
}

/// Measurements and dates are not ids; `1.0` can be.
fn could_be_ids(cells: &Cells) -> bool {
    let fraction =
        |text: &str| is_number(text) && text.trim_end_matches('0').trim_end_matches('.').contains(['.', ',']);
    let sample = || cells.texts().filter(|text| !literals::is_missing(text)).take(200);
    !(sample().all(is_date) || (sample().all(is_number) && sample().any(fraction)))
}

/// The share of the smaller column's values that the other has too.
fn overlap(first: &Cells, second: &Cells) -> f64 {
    let [first, second] = [first, second].map(|cells| sample(cells).collect::<HashSet<_>>());
    first.intersection(&second).count() as f64 / first.len().min(second.len()).max(1) as f64
}

fn spans_time(grid: &Grid, ends: [usize; 2], keys: &[String]) -> bool {
    let is_time = |text: &str| is_date(text) || text.parse().is_ok_and(|year: u32| (1500..2200).contains(&year));
    keys[ends[0]] == "from"
        && keys.iter().any(|key| is_id(key))
        && ends.iter().all(|&at| sample(&grid.columns[at]).all(is_time))
}

/// The first two columns, unless they are measurements or the first is a clock, as in contact lists.
fn headerless_ends(grid: &Grid) -> Option<[usize; 2]> {
    let columns = &grid.columns;
    if let [first, second, third, ..] = &columns[..] {
        let rising = || first.texts().map(|text| text.parse::<f64>().ok()).is_sorted() && first.texts().all(is_number);
        let clock = !could_be_ids(first)
            || (grid.rows() >= 20 && overlap(second, third) > 0.5 && overlap(first, second) < 0.1 && rising());
        if clock && could_be_ids(second) && could_be_ids(third) {
            return Some([1, 2]);
        }
    }
    columns[..2].iter().any(could_be_ids).then_some([0, 1])
}

/// Ends under unfamiliar names: two leading columns that share their values, or two of text and little else.
fn likely_ends(grid: &Grid, keys: &[String]) -> Option<[usize; 2]> {
    if SHORT_ENDS.iter().any(|(source, target)| keys[0] == *source && keys[1] == *target)
        && grid.columns[..2].iter().all(could_be_ids)
    {
        return Some([0, 1]);
    }
    let identified =
        keys.iter().zip(&grid.columns).any(|(key, cells)| is_id(key) && (key == "id" || cells.is_unique(grid.rows())));
    if identified || super::nodes::has_parents(keys) {
        return None;
    }
    let pairs = numbered_pair(keys).into_iter().chain([[0, 1], [1, 2]]).filter(|pair| pair[1] < keys.len());
    pairs.into_iter().find(|&pair| {
        let [first, second] = pair.map(|at| &grid.columns[at]);
        let [words, other_words] = [first, second].map(|cells| !cells.texts().take(200).all(is_number));
        let few = |cells| sample(cells).collect::<HashSet<_>>().len() <= 3 && grid.rows() > 12;
        let numbered = numbered_pair(keys) == Some(pair);
        if !could_be_ids(first) || !could_be_ids(second) || few(first) || few(second) {
            return false;
        }
        let small = keys.len() <= 3 && pair == [0, 1];
        match (words, other_words) {
            (true, true) => numbered || overlap(first, second) >= 0.2 || (small && !first.is_unique(grid.rows())),
            (false, false) if numbered => overlap(first, second) >= 0.2,
            _ => {
                small && ((!words && overlap(first, second) >= 0.5) || pair.iter().all(|&at| keys[at].ends_with("id")))
            }
        }
    })
}
