//! A tree from columns of levels, or from one column of paths.

use hashbrown::HashMap;

use super::{Grid, names};
use crate::Result;
use crate::io::cells::{Cells, plain};
use crate::io::draft::Draft;
use crate::io::finish::unique_id;
use crate::io::literals::{self, NO_NODE, number};
use crate::io::merge_edges::is_amount;
use crate::io::report::quoted;
use crate::io::{DecimalMark, Roles, limits};

/// A node of the tree. Its parent comes before it.
struct Branch<'a> {
    parent: Option<usize>,
    name: &'a str,
    /// The column of its level.
    column: usize,
}

pub(super) fn add(grid: Grid, roles: &mut Roles<usize>, draft: &mut Draft) -> Result<()> {
    if let ([only], None) = (&roles.tree_from[..], &roles.separator) {
        roles.separator = names::path_separator(grid.columns[*only].sample(1000)).map(str::to_owned);
    }
    let of_paths = roles.tree_from.len() == 1;
    let separator = roles.separator.as_deref().filter(|_| of_paths);
    let (mut branches, mut known, mut leaves) = (Vec::new(), HashMap::new(), Vec::new());
    let paths = paths(&grid, &roles.tree_from, separator.unwrap_or(""));
    for (path, line) in paths.zip(&grid.lines) {
        limits::check_depth(path.len()).map_err(|error| error.at_line(*line as usize))?;
        let leaf = path.into_iter().fold(None, |parent, (column, name)| {
            Some(*known.entry((parent, name)).or_insert_with(|| {
                branches.push(Branch { parent, name, column });
                branches.len() - 1
            }))
        });
        if leaf.is_none() {
            draft.report.warn_case("rows without a place in the tree were skipped", || format!("line {line}"));
        }
        leaves.push(leaf);
        limits::check(branches.len(), limits::NODES, "nodes")?;
        draft.progress.advance(1)?;
    }
    let root = (branches.iter().filter(|branch| branch.parent.is_none()).count() > 1).then(|| {
        let is_taken = known.contains_key(&(None, draft.builder.name.as_str())) || draft.builder.name.is_empty();
        let name = if is_taken { "(all)".to_owned() } else { draft.builder.name.clone() };
        draft.node(&unique_id(draft.ids(), &name))
    });
    let (listed, mut nodes, mut bytes) = (draft.ids().len(), Vec::<usize>::new(), 0);
    for branch in &branches {
        let parent = branch.parent.map(|parent| nodes[parent]);
        let path = match parent {
            Some(parent) => format!("{}{}{}", draft.ids().get(parent), separator.unwrap_or("/"), branch.name),
            None => branch.name.to_owned(),
        };
        bytes += path.len() as u64;
        limits::check_size(bytes, bytes)?;
        // A name with a slash in it can spell another node's path. A node table may list the path, though.
        let is_taken = draft.ids().find(&path).is_some_and(|row| row >= listed || Some(row) == root);
        let node = draft.node(&if is_taken { unique_id(draft.ids(), &path) } else { path });
        nodes.push(node);
        draft.nodes.set("label", node, branch.name);
        draft.nodes.set("level", node, if of_paths { "" } else { &grid.columns[branch.column].name });
        parent.or(root).map(|parent| draft.branch(parent, node)).transpose()?;
    }
    let leaves: Vec<Option<usize>> = leaves.into_iter().map(|leaf| Some(nodes[leaf?])).collect();
    let others = grid.columns.iter().enumerate().filter(|(at, _)| !roles.tree_from.contains(at));
    give_attributes(others.map(|other| other.1), &leaves, draft);
    Ok(())
}

/// Each row's names from the top down, with their columns.
fn paths<'a>(grid: &'a Grid, levels: &'a [usize], separator: &'a str) -> impl Iterator<Item = Vec<(usize, &'a str)>> {
    let is_name = move |name: &&str| levels.len() == 1 || *name == "NA" || !NO_NODE.contains(name);
    (0..grid.rows()).scan(Vec::new(), move |above: &mut Vec<(usize, &str)>, row| {
        let parts = |&at: &usize| {
            names::parts(grid.columns[at].get(row), separator).filter(is_name).map(move |name| (at, name))
        };
        let own: Vec<_> = levels.iter().flat_map(parts).collect();
        // People leave a level blank where it is the same as in the row above.
        let blank = levels.iter().take_while(|&&at| grid.columns[at].get(row).is_empty()).count();
        above.retain(|(at, _)| blank < levels.len() && levels[..blank].contains(at));
        above.extend(own);
        Some(above.clone())
    })
}

/// Gives each row's other cells to its node. Where rows share one, amounts add up and other values must agree.
fn give_attributes<'a>(columns: impl Iterator<Item = &'a Cells>, leaves: &[Option<usize>], draft: &mut Draft) {
    let mut rows = vec![0_u32; draft.ids().len()];
    leaves.iter().flatten().for_each(|&node| rows[node] += 1);
    let are_shared = rows.iter().any(|&count| count > 1);
    let marks = draft.options.decimal.map_or(vec![DecimalMark::Point, DecimalMark::Comma], |mark| vec![mark]);
    for cells in columns {
        let given = || cells.iter().filter_map(|(row, text)| Some((leaves[row]?, text)));
        let numbers = |&mark: &DecimalMark| {
            let present = given().filter(|cell| !literals::is_missing(cell.1));
            present.map(|(node, text)| Some((node, number::parse(text, mark)?))).collect::<Option<Vec<_>>>()
        };
        let name = if ["label", "level"].contains(&&*plain(&cells.name)) {
            format!("{}_2", cells.name)
        } else {
            cells.name.clone()
        };
        if let Some(numbers) = marks.iter().filter(|_| are_shared && is_amount(&cells.name)).find_map(numbers) {
            let mut sums = vec![None; rows.len()];
            numbers.into_iter().for_each(|(node, value)| *sums[node].get_or_insert(0.0) += value);
            let sums = sums.into_iter().enumerate().filter_map(|(node, sum)| Some((node, sum?)));
            sums.for_each(|(node, sum)| draft.nodes.set_number(&name, node, sum));
            draft.report.note(format!("{} is summed over the rows that share a place in the tree", quoted(&name)));
            continue;
        }
        let mut values: Vec<Option<&str>> = vec![None; rows.len()];
        given().for_each(|(node, text)| {
            values[node] = Some(values[node].map_or(text, |old| if old == text { old } else { "" }))
        });
        if values.contains(&Some("")) {
            draft.report.warn(format!("{} is left empty where rows that share a place disagree", quoted(&name)));
        }
        values.into_iter().enumerate().for_each(|(node, text)| draft.nodes.set(&name, node, text.unwrap_or_default()));
    }
    if are_shared && draft.nodes.get("rows").is_none() {
        let counted = rows.into_iter().enumerate().filter(|counted| counted.1 > 0);
        counted.for_each(|(node, count)| draft.nodes.set_number("rows", node, count.into()));
    }
}
