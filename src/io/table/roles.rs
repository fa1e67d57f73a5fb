//! Tells what a table is, and which columns are its ids or the ends of its edges.

use hashbrown::HashSet;

use super::Grid;
use super::header::is_number;
use crate::io::cells::{Cells, plain};
use crate::io::draft::Draft;
use crate::io::literals::{self, time};
use crate::io::report::quoted;
use crate::io::{ReadOptions, TableShape};
use crate::{Error, Result};

/// Names for the two ends of an edge, clearest first. Each may end in one of `END_SUFFIXES`.
const ENDS: [(&str, &str); 22] = [
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("src", "trg"),
    ("source", "destination"),
    ("source", "dest"),
    ("origin", "destination"),
    ("origin", "dest"),
    ("sender", "receiver"),
    ("sender", "recipient"),
    ("ego", "alter"),
    ("parent", "child"),
    ("citing", "cited"),
    ("follower", "followee"),
    ("follower", "followed"),
    ("subject", "object"),
    ("startid", "endid"),
    ("startnode", "endnode"),
    ("quelle", "ziel"),
    ("source", "cible"),
];
const END_SUFFIXES: [&str; 7] = ["", "id", "node", "nodeid", "name", "key", "label"];
/// Names that are the two ends only when they are the first two columns.
const SHORT_ENDS: [(&str, &str); 5] = [("u", "v"), ("i", "j"), ("s", "t"), ("tail", "head"), ("von", "nach")];
/// Names for a column of ids, clearest first.
pub(super) const IDS: [&str; 10] =
    ["id", "nodeid", "node", "key", "vertex", "vertexid", "identifier", "animal", "individual", "index"];
pub(super) const NAMES: [&str; 3] = ["name", "label", "sharedname"];

pub(super) enum Shape {
    Nodes,
    /// With the columns of source and target.
    Edges([usize; 2]),
    Other(TableShape),
}

pub(super) fn unnamed(at: usize) -> String {
    format!("column_{}", at + 1)
}

pub(super) fn is_id(key: &str) -> bool {
    IDS.contains(&key) || NAMES.contains(&key)
}

/// The source and target among columns with these plain names.
pub(super) fn named_ends(keys: &[String]) -> Option<[usize; 2]> {
    let find = |word: &str, suffix: &str| keys.iter().position(|key| key.strip_suffix(suffix) == Some(word));
    let pairs = ENDS.iter().flat_map(|pair| END_SUFFIXES.map(|suffix| (pair, suffix)));
    let mut found = pairs.filter_map(|((source, target), suffix)| Some([find(source, suffix)?, find(target, suffix)?]));
    found.next().or_else(|| {
        let stem = |key: &str| ["node", "vertex", "id", "protein", "gene", "actor", "user", "person"].contains(&key);
        numbered_pair(keys).filter(|&[first, _]| stem(&keys[first][..keys[first].len() - 1]))
    })
}

/// Two columns such as `node1` and `node2`, with no third.
fn numbered_pair(keys: &[String]) -> Option<[usize; 2]> {
    let find = |stem: &str, mark: char| keys.iter().position(|key| key.strip_suffix(mark) == Some(stem));
    keys.iter().take(4).enumerate().find_map(|(at, key)| {
        [['1', '2', '3'], ['a', 'b', 'c']].into_iter().find_map(|[first, second, third]| {
            let stem = key.strip_suffix(first).filter(|stem| !stem.is_empty() && find(stem, third).is_none())?;
            Some([at, find(stem, second)?])
        })
    })
}

pub(super) fn names_both_ends(cells: &[impl AsRef<str>]) -> bool {
    named_ends(&cells.iter().take(64).map(|text| plain(text.as_ref())).collect::<Vec<_>>()).is_some()
}

/// Whether a row has names that only a header would.
pub(super) fn is_header(cells: &[impl AsRef<str>]) -> bool {
    let keys: Vec<String> = cells.iter().take(64).map(|text| plain(text.as_ref())).collect();
    let has_number = cells.iter().take(3).any(|text| is_number(text.as_ref()));
    let telling = |key: &String| ["id", "name", "label", "weight", "parent", "sire"].contains(&key.as_str());
    // Nodes are often called `node1` and `node2`, so a numbered pair alone proves nothing.
    let numbered = named_ends(&keys).is_some_and(|ends| numbered_pair(&keys) == Some(ends));
    (named_ends(&keys).is_some() && !numbered)
        || (!has_number && keys.iter().any(telling))
        || keys.first().is_some_and(|key| key == "id")
}

/// Which of two inputs is the node table, when it has no header to say so: the one with a unique first column.
pub(super) fn unmarked_node_table(grids: &[Grid], has_graph: bool, options: &ReadOptions) -> Option<usize> {
    if grids.iter().any(|grid| grid.marked || grid.part.is_some()) || grids.len() + usize::from(has_graph) != 2 {
        return None;
    }
    let lists_nodes = |grid: &Grid| {
        let names_ends =
            named_ends(&grid.keys()).is_some() || (0..grid.rows().min(20)).any(|row| names_both_ends(&grid.row(row)));
        let flagged =
            options.source.as_ref().is_some_and(|name| grid.row(0).contains(&name.as_str()) && !is_number(name));
        !names_ends && !flagged && grid.columns.first().is_some_and(|first| first.is_unique(grid.rows()))
    };
    let mut found = (0..grids.len()).filter(|&at| lists_nodes(&grids[at]));
    found.next().filter(|_| found.next().is_none() && options.shape.is_none())
}

pub(super) fn shape(grid: &Grid, known: Option<TableShape>, several: bool, draft: &mut Draft) -> Result<Shape> {
    let (options, keys) = (draft.options, grid.keys());
    match known {
        Some(TableShape::Nodes) => return Ok(Shape::Nodes),
        Some(other @ (TableShape::Matrix | TableShape::Lists)) => return Ok(Shape::Other(other)),
        _ => {}
    }
    let named = named_ends(&keys);
    if options.source.is_some() || options.target.is_some() {
        let end = |flag: &str, name: &Option<String>, side: usize| match name {
            Some(name) => grid.find(flag, name),
            None => (named.map(|ends| ends[side]).or_else(|| keys.iter().position(|key| *key == flag[2..])))
                .ok_or_else(|| Error::usage(format!("name the other end too, with {flag}"))),
        };
        match end("--source", &options.source, 0).and_then(|source| Ok([source, end("--target", &options.target, 1)?]))
        {
            Ok([source, target]) if source == target => {
                return Err(Error::usage("--source and --target name one column"));
            }
            Ok(ends) => return Ok(Shape::Edges(ends)),
            Err(_) if several && keys.iter().any(|key| is_id(key)) => return Ok(Shape::Nodes),
            Err(error) => return Err(error),
        }
    }
    let flagged_nodes = [&options.id, &options.parent].into_iter().flatten().any(|name| grid.find("", name).is_ok());
    if flagged_nodes && known.is_none() && (!several || (named.is_none() && grid.named)) {
        return Ok(Shape::Nodes);
    }
    let ends = match named {
        Some(ends) if keys[ends[0]] == "source" && keys[ends[1]] == "target" => return Ok(Shape::Edges(ends)),
        // A table of people with `from` and `to` years.
        Some(ends) if known.is_none() && spans_time(grid, ends, &keys) => None,
        Some(ends) => Some(ends),
        None if grid.columns.len() < 2 => None,
        None if known.is_some() => Some([0, 1]),
        None if !grid.named => headerless_ends(grid),
        None => likely_ends(grid, &keys),
    };
    let Some(ends) = ends else {
        return if known.is_some() { Err(Error::input("an edge table needs two columns")) } else { Ok(Shape::Nodes) };
    };
    let [source, target] =
        ends.map(|at| if grid.named { quoted(&grid.columns[at].name) } else { format!("column {}", at + 1) });
    let flags = if grid.named { "--source and --target, or --shape nodes, change" } else { "--columns changes" };
    let guess = format!("edges run from {source} to {target}; {flags} that");
    if named.is_some() || (!grid.named && ends == [0, 1]) {
        draft.report.note(guess)
    } else {
        draft.report.warn(guess)
    }
    Ok(Shape::Edges(ends))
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
