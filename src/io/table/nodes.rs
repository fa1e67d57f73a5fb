//! Node tables, trees given by parents, and pedigrees.

use hashbrown::HashSet;

use super::choice::Table;
use super::headings::{self, IDS, NAMES};
use super::{Grid, names};
use crate::Result;
use crate::graph::metrics::PARENT_COLUMNS;
use crate::io::cells::{Cells, DeclaredType};
use crate::io::draft::Draft;
use crate::io::report::quoted;
use crate::io::{Roles, literals};

const PARENTS: [&str; 8] =
    ["parent", "parentid", "pid", "parentkey", "parentname", "manager", "managerid", "reportsto"];
/// Other names of the father's column and the mother's.
const COUPLES: [[&str; 2]; 5] =
    [["dadid", "momid"], ["dad", "mom"], ["pat", "mat"], ["parent1", "parent2"], ["paternalid", "maternalid"]];

fn sire_and_dam(keys: &[String]) -> Option<[usize; 2]> {
    let find = |names: &[&str]| {
        keys.iter()
            .position(|key| names.contains(&key.strip_suffix("id").unwrap_or(key)) || names.contains(&key.as_str()))
    };
    let usual = std::iter::once(PARENT_COLUMNS);
    usual
        .chain(COUPLES.iter().map(|names| [&names[..1], &names[1..]]))
        .find_map(|[sire, dam]| Some([find(sire)?, find(dam)?]))
}

pub(super) fn has_parents(keys: &[String]) -> bool {
    sire_and_dam(keys).is_some() || keys.iter().any(|key| PARENTS.contains(&key.as_str()))
}

/// Some of the ids that the edges use, to tell which column of a node table they mean.
pub(super) fn mentioned_ids(tables: &[Table], draft: &Draft) -> HashSet<String> {
    let mut ids: HashSet<String> = (0..draft.ids().len().min(2000)).map(|row| draft.ids().get(row).into()).collect();
    for Table { grid, roles, .. } in tables.iter().filter(|_| tables.len() > 1) {
        let whole = roles.ends().filter(|at| !roles.split_cells.contains(at));
        ids.extend(whole.flat_map(|&at| grid.columns[at].texts().take(1000)).map(str::to_owned));
        let lists = roles.split_cells.iter().chain(&roles.link_within).map(|&at| grid.columns[at].texts().take(300));
        for cells in lists {
            let separator = roles.separator.as_deref().unwrap_or_else(|| names::separator_of_lists(cells.clone()));
            ids.extend(cells.flat_map(|cell| names::names(cell, separator)).map(str::to_owned));
        }
    }
    ids
}

pub(super) fn id_column(grid: &Grid, mentioned: &HashSet<String>, draft: &mut Draft) -> Option<usize> {
    let keys = &grid.keys();
    let unique = |at: &usize| grid.columns[*at].is_unique(grid.rows());
    let named =
        |names: &[&str]| names.iter().filter_map(|name| keys.iter().position(|key| key == name)).collect::<Vec<_>>();
    let first = || {
        let cells = grid.columns.first()?;
        let words = !cells.texts().take(200).all(super::header::is_number);
        let fits = (cells.name == headings::unnamed(0) && (grid.named || grid.marked))
            || words
            || keys[0].ends_with("id")
            || has_parents(keys);
        Some(0).filter(|at| fits && unique(at))
    };
    let by_name = (named(&IDS[..2]).into_iter().next())
        .or_else(|| named(&IDS).into_iter().find(unique))
        .or_else(|| first().filter(|_| keys[0].ends_with("id")))
        .or_else(|| named(&NAMES).into_iter().find(unique))
        .or_else(first);
    let matches =
        |at: usize| grid.columns[at].texts().filter(|text| mentioned.contains(*text)).collect::<HashSet<_>>().len();
    let mut chosen = by_name;
    if by_name.map_or(0, matches) * 2 < mentioned.len() {
        let best = (0..keys.len()).rev().map(|at| (matches(at), at)).max_by_key(|found| found.0);
        let enough =
            |count: usize| count > 2 * by_name.map_or(0, matches) && count * 2 >= mentioned.len().min(grid.rows());
        chosen = best.filter(|found| enough(found.0)).map(|found| found.1).or(by_name);
    }
    match chosen {
        Some(at) if keys[at] == "id" => {}
        Some(at) => draft.report.note(format!("{} holds the ids; --id changes that", quoted(&grid.columns[at].name))),
        None => draft.report.note("no column holds ids, so the rows are numbered from 1; --id changes that"),
    }
    chosen
}

/// Adds the nodes and says what kind of table it was. Parent links are edges unless the graph is `linked` otherwise.
pub(super) fn add(
    mut grid: Grid,
    roles: &mut Roles<usize>,
    mentioned: &HashSet<String>,
    linked: bool,
    draft: &mut Draft,
) -> Result<&'static str> {
    let (keys, id) = (grid.keys(), roles.id);
    let rows = declare(&grid, id, mentioned, draft);
    grid.columns.iter_mut().for_each(|cells| cells.renumber(|row| rows[row]));

    let single = roles.parent.or_else(|| keys.iter().position(|key| PARENTS.contains(&key.as_str())));
    let couple = sire_and_dam(&keys).filter(|_| roles.parent.is_none());
    let mut parents: Vec<usize> = couple.map_or_else(|| Vec::from_iter(single), Vec::from);
    // Beside real edges, `parent` may as well be a parent company.
    let refers_to_nodes = |cells: &Cells| cells.texts().any(|text| draft.ids().find(text).is_some());
    parents.retain(|&at| Some(at) != id && (couple.is_some() || !linked || refers_to_nodes(&grid.columns[at])));
    roles.parent = parents.first().copied().filter(|_| couple.is_none());
    let names = keys.iter().position(|key| NAMES.contains(&key.as_str()));
    for (side, &at) in parents.iter().enumerate() {
        let role = couple.map(|_| {
            PARENT_COLUMNS[side].iter().find(|name| keys[at].starts_with(**name)).unwrap_or(&PARENT_COLUMNS[side][0])
        });
        link_parents(&grid.columns[at], names.map(|at| &grid.columns[at]), role.copied(), linked, draft)?;
    }
    for (at, cells) in grid.columns.into_iter().enumerate() {
        let only_id = Some(at) == id && (IDS.contains(&keys[at].as_str()) || !NAMES.contains(&keys[at].as_str()));
        if !only_id && !parents.contains(&at) {
            draft.nodes.merge(cells);
        }
    }
    Ok(match parents.len() {
        2 => "pedigree",
        1 => "table of parents",
        _ => "node table",
    })
}

/// The node of each row.
fn declare(grid: &Grid, id: Option<usize>, mentioned: &HashSet<String>, draft: &mut Draft) -> Vec<Option<u32>> {
    let known = draft.ids().len();
    let Some(ids) = id.map(|at| &grid.columns[at]) else {
        // Edges that count from 0 refer to rows by index.
        let first = usize::from(!mentioned.contains("0"));
        return (first..first + grid.rows()).map(|number| Some(draft.declare(&number.to_string()) as u32)).collect();
    };
    // A table joined to a graph file may know its nodes by their labels.
    let labels = draft
        .nodes
        .get("label")
        .or_else(|| draft.nodes.get("name"))
        .filter(|_| !ids.texts().any(|id| draft.ids().find(id).is_some()));
    let by_label: hashbrown::HashMap<String, usize> =
        labels.into_iter().flat_map(Cells::iter).map(|(row, text)| (text.to_owned(), row)).collect();
    let mut seen = HashSet::new();
    let node = |(id, line): (&str, &u32)| {
        if id.is_empty() {
            draft.report.warn_case("rows without an id were skipped", || format!("line {line}"));
            return None;
        }
        // Newick and other formats write an underscore for a space.
        let respelled = || {
            let id =
                (known > 0 && !draft.options.as_first_release() && draft.ids().find(id).is_none()).then_some(id)?;
            let find = |id: String| draft.ids().find(&id).or_else(|| by_label.get(&id).copied());
            find(id.replace(' ', "_")).or_else(|| find(id.replace('_', " "))).filter(|&row| row < known)
        };
        let row = by_label.get(id).copied().or_else(respelled).unwrap_or_else(|| draft.node(id));
        if !draft.mark_declared(row) && (row >= known || !seen.insert(row)) {
            draft.report.warn_case("rows with a repeated id were merged", || format!("line {line}, {}", quoted(id)));
        } else if known > 0 && row >= known {
            draft.report.warn_case("rows that match no node were added as new nodes", || {
                format!("line {line}, {}", quoted(id))
            });
        }
        Some(row as u32)
    };
    ids.by_row().zip(&grid.lines).map(node).collect()
}

fn link_parents(
    cells: &Cells,
    names: Option<&Cells>,
    role: Option<&str>,
    linked: bool,
    draft: &mut Draft,
) -> Result<()> {
    let by_name = names.filter(|_| !cells.texts().any(|text| draft.ids().find(text).is_some()));
    let by_name: hashbrown::HashMap<&str, usize> =
        by_name.into_iter().flat_map(Cells::iter).map(|(row, name)| (name, row)).collect();
    if let Some(role) = role {
        draft.nodes.column(role).declared = DeclaredType::Text;
    }
    for (child, text) in cells.iter() {
        // pandas writes a column of whole numbers with gaps as 1.0, 2.0 and so on.
        let whole = text.strip_suffix(".0").unwrap_or(text);
        let known = draft.ids().find(text).or_else(|| draft.ids().find(whole)).or_else(|| by_name.get(text).copied());
        let unknown =
            literals::is_missing(text) || ["0", "-1", "*"].contains(&whole) || text.eq_ignore_ascii_case("unknown");
        let Some(parent) = known.or_else(|| (!unknown).then(|| draft.node(text))) else { continue };
        if parent == child {
            draft.report.warn_case("nodes that name themselves as parent were left without one", || quoted(text));
            continue;
        }
        if linked {
            draft.builder.parent(child, parent);
        } else {
            let edge = draft.branch(parent, child)?;
            draft.edges.set("role", edge, role.unwrap_or_default());
        }
        if let Some(role) = role {
            draft.nodes.set(role, child, draft.builder.ids.get(parent));
        }
    }
    Ok(())
}
