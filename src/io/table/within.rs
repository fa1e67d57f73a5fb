//! Links the names that share a cell, a row or a group of rows, as a paper's authors do.

use hashbrown::HashMap;

use super::{Grid, names};
use crate::Result;
use crate::io::cells::{Cells, plain, unused_name};
use crate::io::draft::Draft;
use crate::io::{MergeRule, Roles, limits, time_columns};

/// A group of more names than this outweighs hundreds of ordinary ones.
const LARGE: usize = 100;

/// The nodes that are linked to each other, and the first row that names them.
struct Group {
    row: u32,
    nodes: Vec<u32>,
}

pub(super) fn add(grid: Grid, roles: &mut Roles<usize>, draft: &mut Draft) -> Result<()> {
    let groups = groups(&grid, roles, draft)?;
    let pairs = |group: &Group| group.nodes.len() * group.nodes.len().saturating_sub(1) / 2;
    let sizes = groups.iter().map(|group| (pairs(group), grid.lines[group.row as usize]));
    let count = limits::check_pairs(sizes, draft.options)?;
    let (first_edge, mut rows) = (draft.edge_count(), Vec::with_capacity(count));
    let mut memberships = vec![0_u32; draft.ids().len()];
    for group in &groups {
        if group.nodes.len() > LARGE {
            let first = || format!("line {}, with {}", grid.lines[group.row as usize], group.nodes.len());
            draft.report.warn_case(&format!("groups of over {LARGE} names make many of the edges"), first);
        }
        for (at, &node) in group.nodes.iter().enumerate() {
            memberships[node as usize] += 1;
            for &other in &group.nodes[at + 1..] {
                draft.edge(node as usize, other as usize)?;
                rows.push(group.row);
            }
        }
    }
    let name = unused_name("occurrences", |name| draft.nodes.get(name).is_some());
    memberships.into_iter().enumerate().for_each(|(node, count)| draft.nodes.set_number(&name, node, count.into()));

    // An edge stands for many rows, so it takes from them only its times, and a weight if asked.
    let options = draft.options;
    let is_flagged = |key: &str| options.weight.iter().chain(&options.time).any(|name| plain(name) == key);
    for mut cells in grid.columns {
        let key = plain(&cells.name);
        let is_year = ["py", "publicationyear"].contains(&key.as_str()) && options.time.is_empty();
        if is_flagged(&key) || time_columns::names_time(&key) || key == "weight" || is_year {
            cells.name = if is_year { "year".into() } else { cells.name };
            cells.spread(&rows);
            cells.renumber(|row| Some((first_edge + row) as u32));
            draft.edges.merge(cells);
        }
    }
    if count == 0 {
        draft.report.warn("no row has two names; --separator says what parts them, and --group-by joins rows");
    }
    draft.directed.get_or_insert(false);
    draft.merge_edges.get_or_insert(MergeRule::Sum);
    Ok(())
}

fn groups(grid: &Grid, roles: &mut Roles<usize>, draft: &mut Draft) -> Result<Vec<Group>> {
    let columns: Vec<&Cells> = roles.link_within.iter().map(|&at| &grid.columns[at]).collect();
    let sample = columns.iter().flat_map(|cells| cells.sample(1000));
    if roles.separator.is_none() {
        // Where rows or columns make the groups, a cell is one name, commas and all.
        roles.separator = match roles.group_by.is_some() || columns.len() > 1 {
            true => names::separator(sample).filter(|mark| names::is_telling(mark)),
            false => Some(names::separator_of_lists(sample)),
        }
        .map(str::to_owned);
    }
    let (mut groups, mut by_value) = (Vec::<Group>::new(), HashMap::new());
    for row in 0..grid.rows() {
        let value = roles.group_by.map(|at| grid.columns[at].get(row)).filter(|value| !value.is_empty());
        let at = value.map_or(groups.len(), |value| *by_value.entry(value).or_insert(groups.len()));
        groups.extend((at == groups.len()).then(|| Group { row: row as u32, nodes: Vec::new() }));
        let names =
            columns.iter().flat_map(|cells| names::names(cells.get(row), roles.separator.as_deref().unwrap_or("")));
        groups[at]
            .nodes
            .extend(names.filter(|name| roles.missing.as_deref() != Some(name)).map(|name| draft.node(name) as u32));
        draft.check_size()?;
    }
    for group in &mut groups {
        group.nodes.sort_unstable();
        group.nodes.dedup();
    }
    Ok(groups)
}
