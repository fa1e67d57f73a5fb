//! Brings a table of edges to one source and one target in each row, with ids that mean what they say.

use hashbrown::HashSet;

use super::{Grid, edges, headings, names, nodes};
use crate::io::cells::{Cells, plain, unused_name};
use crate::io::draft::Draft;
use crate::io::literals::NO_NODE;
use crate::io::report::quoted;
use crate::io::roles::shell_word;
use crate::io::{Roles, TableShape, limits, time_columns};
use crate::{Error, Result};

/// How many cells of a column tell what it holds.
const SAMPLE: usize = 1000;

/// Adds the edges. Unless the roles are `saved`, it first guesses how the ends are written, and gives the
/// readings that it then thought of and did not take.
pub(super) fn add(
    mut grid: Grid,
    roles: &mut Roles<usize>,
    saved: bool,
    draft: &mut Draft,
) -> Result<Vec<Roles<usize>>> {
    let (Some(source), Some(&target)) = (roles.source, roles.target.first()) else {
        return Err(Error::input("an edge table needs a source and a target"));
    };
    let (keys, is_new) = (grid.keys(), !draft.options.as_first_release());
    let mut others = Vec::new();
    if is_new && !saved {
        roles.two_mode |= grid.comments.iter().any(|comment| comment.split_whitespace().next() == Some("bip"));
        others = guess_lists(&grid, roles, draft);
        roles.missing = roles.missing.take().or_else(|| guess_missing(&grid, roles, draft));
    }
    if let Some(word) = roles.missing.as_deref().filter(|word| !word.is_empty()) {
        roles.ends().for_each(|&at| grid.columns[at].shorten(|text| if text == word { 0 } else { text.len() }));
    }
    if is_new {
        drop_decimals(&mut grid, roles, draft);
    }
    let (mut ends, mut lists_nodes) = ([source, target], false);
    if let Some(id) = roles.id {
        ends = take_node_rows(&mut grid, id, ends, draft)?;
    } else if roles.target.len() > 1 || !roles.split_cells.is_empty() {
        (ends, lists_nodes) = fan_out(&mut grid, roles, draft)?;
    }
    let modes = roles.two_mode.then(|| keep_apart(&mut grid, ends, draft));
    let (first_edge, first_node, quotes_text) = (draft.edge_count(), draft.ids().len(), grid.quotes_text);
    edges::add(grid, ends, draft)?;
    modes.into_iter().for_each(|modes| modes.give(first_edge, draft));

    let nominates = !roles.two_mode && (roles.target.len() > 1 || roles.id.is_some() || lists_nodes);
    if is_new && draft.directed.is_none() && (nominates || headings::have_direction(&keys[source], &keys[target])) {
        draft.directed = Some(true);
        if draft.options.direction.is_none() {
            draft.report.note("the columns imply a direction, so edges are directed; --direction changes that");
        }
    }
    let is_node = |word: &&str| draft.ids().find(word).is_some_and(|row| row >= first_node);
    if let Some(word) = NO_NODE.into_iter().find(is_node).filter(|_| roles.missing.is_none() && !quotes_text) {
        draft.report.warn(format!("{} was kept as a node; --missing {} leaves it out", quoted(word), shell_word(word)));
    }
    Ok(others)
}

/// Splits the cells of ends whose names are nodes elsewhere in the table, and points out other lists. Gives the
/// readings that split those.
fn guess_lists(grid: &Grid, roles: &mut Roles<usize>, draft: &mut Draft) -> Vec<Roles<usize>> {
    let mut others = Vec::new();
    if !roles.split_cells.is_empty() {
        return others;
    }
    let ends: Vec<usize> = roles.ends().copied().collect();
    let whole = std::cell::LazyCell::new(|| -> HashSet<&str> {
        ends.iter().flat_map(|&at| grid.columns[at].sample(5 * SAMPLE)).collect()
    });
    for &at in &ends {
        let cells = &grid.columns[at];
        // 0xe3 and 0xef begin the Chinese and Japanese marks.
        let marks = [[b';', b'|', 0xe3], [b',', b'\n', 0xef], [b'/', b'&', b' ']];
        if !marks.into_iter().any(|marks| cells.may_hold(marks)) {
            continue;
        }
        let Some(separator) = names::separator(cells.sample(SAMPLE)) else { continue };
        let unlisted = cells.sample(SAMPLE).filter(|cell| cell.contains(separator) && draft.ids().find(cell).is_none());
        let lists: Vec<Vec<&str>> =
            unlisted.map(|cell| names::names(cell, separator)).filter(|names| names.len() > 1).collect();
        let known = lists.iter().flatten().filter(|name| whole.contains(**name) || draft.ids().find(name).is_some());
        let (known, all) = (known.count(), lists.iter().flatten().count());
        let (name, flag) = (quoted(&cells.name), format!("--split-cells {}", shell_word(&cells.name)));
        let is_guessed = draft.options.target.is_none() && draft.options.separator.is_none();
        if all > 0 && known * 3 >= all * 2 && is_guessed {
            draft
                .report
                .note(format!("each name in a cell of {name} gets an edge; --source and --target keep cells whole"));
            roles.split_cells.push(at);
        } else if all > 0 && (names::is_telling(separator) || known * 4 >= all) {
            draft.report.warn(format!("{name} seems to have several names in a cell; {flag} gives each an edge"));
            others.push(Roles { split_cells: [&roles.split_cells[..], &[at]].concat(), ..roles.clone() });
        }
    }
    others
}

/// The word that stands for no node, if the table has just one and it is not like the other ids.
fn guess_missing(grid: &Grid, roles: &Roles<usize>, draft: &mut Draft) -> Option<String> {
    let columns: Vec<&Cells> = roles.ends().map(|&at| &grid.columns[at]).collect();
    let words_in = |cells: &&Cells| -> Vec<&'static str> {
        let may_have = !grid.quotes_text && cells.may_hold([b'N', b'n', b'-']);
        let short = cells.sample(if may_have { 2 * SAMPLE } else { 1 }).filter(|text| may_have && text.len() <= 4);
        short.filter_map(|text| NO_NODE.into_iter().find(|word| *word == text)).collect()
    };
    let found: Vec<Vec<&str>> = columns.iter().map(words_in).collect();
    let word = *found.iter().flatten().next()?;
    let others = || columns.iter().flat_map(|cells| cells.sample(SAMPLE)).filter(|text| *text != word);
    let are_numbers = others().all(|text| text.parse::<f64>().is_ok());
    // NA is also Namibia and North America.
    let are_codes =
        word == "NA" && others().all(|text| text.len() <= 5 && text.bytes().all(|byte| byte.is_ascii_uppercase()));
    let is_alone = found.iter().flatten().all(|other| *other == word) && draft.ids().find(word).is_none();
    if !is_alone || are_codes || !(are_numbers || found[0].is_empty()) {
        return None;
    }
    let guess = format!("{} stands for no node; --missing '' keeps it as one", quoted(word));
    if are_numbers {
        draft.report.note(guess)
    } else {
        draft.report.warn(guess)
    }
    Some(word.into())
}

/// pandas writes a column of whole numbers with gaps as 1.0, 2.0 and so on.
fn drop_decimals(grid: &mut Grid, roles: &Roles<usize>, draft: &mut Draft) {
    let is_whole = |text: &str| text.parse::<i64>().is_ok();
    let has_decimals =
        |cells: &Cells| cells.len() > 0 && cells.texts().all(|text| text.strip_suffix(".0").is_some_and(is_whole));
    let (with, without): (Vec<usize>, Vec<usize>) = roles.ends().partition(|&&at| has_decimals(&grid.columns[at]));
    let listed = (0..draft.ids().len().min(SAMPLE)).map(|row| draft.ids().get(row));
    let others = without.iter().flat_map(|&at| grid.columns[at].sample(SAMPLE)).chain(listed);
    if with.is_empty() || others.map(is_whole).min() != Some(true) {
        return;
    }
    for at in with {
        let cells = &mut grid.columns[at];
        let first = cells.texts().next().unwrap_or_default();
        let (name, whole) = (quoted(&cells.name), quoted(first.trim_end_matches('0').trim_end_matches('.')));
        draft.report.note(format!("{name} has whole numbers with decimals, so {} is the node {whole}", quoted(first)));
        cells.shorten(|text| text.len() - 2);
    }
}

/// Adds the rows that have an id as nodes, and leaves the others. Gives where their ends then are.
fn take_node_rows(grid: &mut Grid, id: usize, ends: [usize; 2], draft: &mut Draft) -> Result<[usize; 2]> {
    let (with, without): (Vec<u32>, Vec<u32>) =
        (0..grid.rows() as u32).partition(|&row| !grid.columns[id].get(row as usize).is_empty());
    let mut listed = grid.clone();
    listed.spread(&with);
    grid.spread(&without);
    let [id] = keep_columns(&mut listed, [id], |_, cells| cells.len() > 0);
    add_nodes(listed, id, draft)?;
    Ok(keep_columns(grid, ends, |_, cells| cells.len() > 0))
}

fn add_nodes(grid: Grid, id: usize, draft: &mut Draft) -> Result<()> {
    let mut roles = Roles { id: Some(id), ..Roles::of_shape(TableShape::Nodes) };
    nodes::add(grid, &mut roles, &HashSet::new(), true, draft).map(drop)
}

/// Keeps the `needed` columns and those that pass the test, and gives where the needed ones then are.
fn keep_columns<const N: usize>(
    grid: &mut Grid,
    needed: [usize; N],
    test: impl Fn(usize, &Cells) -> bool,
) -> [usize; N] {
    let kept: Vec<bool> =
        grid.columns.iter().enumerate().map(|(at, cells)| needed.contains(&at) || test(at, cells)).collect();
    let mut each = kept.iter();
    grid.columns.retain(|_| each.next() == Some(&true));
    needed.map(|at| kept[..at].iter().filter(|kept| **kept).count())
}

/// Gives each pair of a source and a target a row of its own. Gives where the ends then are, and whether the rows
/// were nodes too.
fn fan_out(grid: &mut Grid, roles: &mut Roles<usize>, draft: &mut Draft) -> Result<([usize; 2], bool)> {
    if !roles.split_cells.is_empty() && roles.separator.is_none() {
        let lists = roles.split_cells.iter().flat_map(|&at| grid.columns[at].sample(SAMPLE));
        roles.separator = Some(names::separator_of_lists(lists).into());
    }
    let (source, columns) = (roles.source.unwrap_or(0), &grid.columns);
    let names = |at: usize, row: usize| match (columns[at].get(row), &roles.separator) {
        (cell, Some(separator)) if roles.split_cells.contains(&at) => names::names(cell, separator),
        (cell, _) => Vec::from_iter(Some(cell).filter(|cell| !cell.is_empty())),
    };
    let pairs =
        |row: usize| names(source, row).len() * roles.target.iter().map(|&at| names(at, row).len()).sum::<usize>();
    let count = limits::check_pairs((0..grid.rows()).map(pairs).zip(grid.lines.iter().copied()), draft.options)?;

    // Where each row is about one node, its other cells describe that node and not its edges.
    let keys = grid.keys();
    let is_flagged = |cells: &Cells| {
        draft.options.weight.iter().chain(&draft.options.time).any(|name| plain(name) == plain(&cells.name))
    };
    let describes_edges =
        |at: usize, cells: &Cells| keys[at] == "weight" || is_flagged(cells) || time_columns::names_time(&keys[at]);
    let lists_nodes = !roles.split_cells.contains(&source)
        && headings::named_ends(&keys).is_none_or(|ends| ends[0] != source)
        && columns[source].is_unique(grid.rows());
    let is_kept =
        |at: usize, cells: &Cells| !roles.target.contains(&at) && (!lists_nodes || describes_edges(at, cells));
    let kept = columns.iter().enumerate().filter(|&(at, cells)| is_kept(at, cells)).count();
    limits::check(count.saturating_mul(kept), limits::CELLS, "edge values")?;

    let taken = |name: &str| columns.iter().any(|cells| cells.name == name);
    let target_name =
        if let [only] = roles.target[..] { columns[only].name.clone() } else { unused_name("target", taken) };
    let [mut sources, mut targets, mut origins] =
        [columns[source].name.clone(), target_name, unused_name("column", taken)].map(Cells::named);
    let (mut old_rows, mut alone) = (Vec::with_capacity(count), Vec::new());
    for row in 0..grid.rows() {
        let (before, own) = (old_rows.len(), names(source, row));
        for (at, name) in roles.target.iter().flat_map(|&at| names(at, row).into_iter().map(move |name| (at, name))) {
            for own in &own {
                sources.push(old_rows.len(), own);
                targets.push(old_rows.len(), name);
                origins.push(old_rows.len(), if roles.target.len() > 1 { &columns[at].name } else { "" });
                old_rows.push(row as u32);
            }
        }
        if own.is_empty() {
            draft.report.warn_case("rows without both ends gave no edge", || format!("line {}", grid.lines[row]));
        } else if old_rows.len() == before && !lists_nodes {
            alone.extend(own.into_iter().map(str::to_owned));
        }
        draft.progress.advance(0)?;
    }
    alone.iter().for_each(|id| _ = draft.node(id));
    let are_kept: Vec<bool> = columns.iter().enumerate().map(|(at, cells)| is_kept(at, cells)).collect();
    if lists_nodes {
        let mut listed = grid.clone();
        let [id] = keep_columns(&mut listed, [source], |at, _| !are_kept[at] && !roles.target.contains(&at));
        let listed_before = draft.lists_nodes;
        add_nodes(listed, id, draft)?;
        // The other kind of node is not expected among the rows.
        draft.lists_nodes = listed_before || !roles.two_mode;
    }
    let [source] = keep_columns(grid, [source], |at, _| are_kept[at]);
    grid.spread(&old_rows);
    grid.columns[source] = sources;
    grid.columns.push(targets);
    let target = grid.columns.len() - 1;
    grid.columns.extend((roles.target.len() > 1).then_some(origins));
    Ok(([source, target], lists_nodes))
}

/// The two kinds of node in a table.
struct Modes {
    names: [String; 2],
    /// What was put before the targets' ids to keep them from the sources'.
    prefix: Option<String>,
}

fn keep_apart(grid: &mut Grid, ends: [usize; 2], draft: &mut Draft) -> Modes {
    let names = match grid.named {
        true => ends.map(|at| grid.columns[at].name.clone()),
        false => ["source", "target"].map(str::to_owned),
    };
    let sources: HashSet<&str> = grid.columns[ends[0]].texts().collect();
    let Some(shared) = grid.columns[ends[1]].texts().find(|id| sources.contains(id)) else {
        return Modes { names, prefix: None };
    };
    let mut prefix = format!("{}:", names[1]);
    while sources.iter().any(|id| id.starts_with(&prefix)) {
        prefix.push(':');
    }
    let renamed = quoted(&format!("{prefix}{shared}"));
    draft.report.note(format!("the two kinds of node share ids, so the second kind's are like {renamed}"));
    let mut targets = Cells::named(&*grid.columns[ends[1]].name);
    grid.columns[ends[1]].iter().for_each(|(row, id)| targets.push(row, &format!("{prefix}{id}")));
    drop(sources);
    grid.columns[ends[1]] = targets;
    Modes { names, prefix: Some(prefix) }
}

impl Modes {
    /// Says of each end of the edges from `first_edge` on which kind it is.
    fn give(&self, first_edge: usize, draft: &mut Draft) {
        let mut sides = vec![None; draft.ids().len()];
        for &[source, target] in &draft.builder.ends[first_edge..] {
            (sides[source as usize], sides[target as usize]) = (Some(0), Some(1));
        }
        let name = unused_name("mode", |name| draft.nodes.get(name).is_some());
        for (node, side) in sides.into_iter().enumerate().filter_map(|(node, side)| Some((node, side?))) {
            draft.nodes.set(&name, node, &self.names[side]);
            let label = self.prefix.as_ref().and_then(|prefix| draft.builder.ids.get(node).strip_prefix(prefix));
            draft.nodes.set("label", node, label.unwrap_or_default());
        }
    }
}
