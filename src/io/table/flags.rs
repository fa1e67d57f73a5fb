//! What the reading options say about one table.

use super::{Grid, headings, profile};
use crate::io::{ReadOptions, Roles, TableShape};
use crate::{Error, Result};

/// Whether the options say that the rows make edges, if perhaps not how.
pub(super) fn ask_for_links(options: &ReadOptions) -> bool {
    options.source.is_some()
        || options.target.is_some()
        || [&options.link_within, &options.tree_from, &options.split_cells].iter().any(|names| !names.is_empty())
}

/// Whether the top of a table has a name that the options give a column.
pub(super) fn name_a_cell(row: &[&str], names: impl Iterator<Item = impl AsRef<str>>) -> bool {
    let is_cell = |name: &str| {
        let key = crate::io::cells::plain(name);
        !super::header::is_number(name) && row.iter().any(|text| crate::io::cells::plain(text) == key)
    };
    names.into_iter().any(|name| is_cell(name.as_ref()) || name.as_ref().split(',').any(is_cell))
}

/// A table of nodes, with the columns that the options name.
pub(super) fn nodes(grid: &Grid, options: &ReadOptions) -> Result<Roles<usize>> {
    let find = |flag, name: &Option<String>| name.as_ref().map(|name| grid.find(flag, name)).transpose();
    let (id, parent) = (find("--id", &options.id)?, find("--parent", &options.parent)?);
    Ok(Roles { id, parent, ..Roles::of_shape(TableShape::Nodes) })
}

/// The reading that the options leave no doubt about. Among `several` tables, they may mean another.
pub(super) fn roles(grid: &Grid, several: bool, options: &ReadOptions) -> Result<Option<Roles<usize>>> {
    let keys = grid.keys();
    match links(grid, &keys, options) {
        Ok(None) => {}
        Err(_) if several && keys.iter().any(|key| headings::is_id(key)) => return nodes(grid, options).map(Some),
        Err(error) if several && error.unknown_name().is_some() => {}
        found => return found,
    }
    let names_nodes = [&options.id, &options.parent].into_iter().flatten().any(|name| grid.find("", name).is_ok());
    let could_be_nodes = !several || (headings::named_ends(&keys).is_none() && grid.named);
    (names_nodes && could_be_nodes && options.shape.is_none()).then(|| nodes(grid, options)).transpose()
}

fn links(grid: &Grid, keys: &[String], options: &ReadOptions) -> Result<Option<Roles<usize>>> {
    let tree_from = grid.find_all("--tree-from", &options.tree_from)?;
    let link_within = grid.find_all("--link-within", &options.link_within)?;
    if !tree_from.is_empty() || !link_within.is_empty() {
        let group_by = options.group_by.as_ref().map(|name| grid.find("--group-by", name)).transpose()?;
        if group_by.is_some_and(|group| link_within.contains(&group)) {
            return Err(Error::usage("--link-within and --group-by name one column"));
        }
        return Ok(Some(Roles { tree_from, link_within, group_by, ..Roles::default() }));
    }
    let split_cells = grid.find_all("--split-cells", &options.split_cells)?;
    let id = options.id.as_ref().and_then(|name| grid.find("", name).ok());
    let named = headings::named_ends(keys);
    let by_name = |flag: &str, side: usize| {
        (named.map(|ends| ends[side]).or_else(|| keys.iter().position(|key| *key == flag[2..])))
            .ok_or_else(|| Error::usage(format!("name the other end too, with {flag}")))
    };
    let source = match &options.source {
        Some(name) => grid.find("--source", name)?,
        None if options.target.is_some() => by_name("--source", 0).or_else(|error| id.ok_or(error))?,
        None => match id.filter(|_| !split_cells.is_empty() && named.is_none()) {
            Some(id) => id,
            None => return Ok(None),
        },
    };
    let lists: Vec<usize> = split_cells.iter().copied().filter(|&at| at != source).collect();
    let target = match &options.target {
        Some(names) => grid.find("--target", names).map(|at| vec![at]).or_else(|error| match names.contains(',') {
            true => grid.find_all("--target", std::slice::from_ref(names)),
            false => Err(error),
        })?,
        None if !lists.is_empty() => lists,
        None => vec![by_name("--target", 1)?],
    };
    if target.contains(&source) {
        return Err(Error::usage("--source and --target name one column"));
    }
    if split_cells.iter().any(|at| *at != source && !target.contains(at)) {
        return Err(Error::usage("--split-cells names a column that is neither the source nor a target"));
    }
    // Rows with an id in place of ends are nodes.
    let id = id
        .filter(|&id| grid.columns[id].len() > 0 && grid.columns[id].len() + grid.columns[source].len() == grid.rows());
    Ok(Some(Roles { id, split_cells, ..Roles::edges(source, target) }))
}

/// What the options demand of a reading, where they do not give one.
pub(super) struct Demand {
    edges: bool,
    split_cells: Vec<usize>,
}

impl Demand {
    pub fn of(grid: &Grid, several: bool, options: &ReadOptions) -> Self {
        let split_cells = grid.find_all("", &options.split_cells).unwrap_or_default();
        let edges =
            options.shape == Some(TableShape::Edges) || (options.two_mode && !several) || !split_cells.is_empty();
        Self { edges, split_cells }
    }

    pub fn wants_edges(&self) -> bool {
        self.edges
    }

    pub fn allows(&self, roles: &Roles<usize>) -> bool {
        (!self.edges || roles.source.is_some()) && self.split_cells.iter().all(|at| roles.ends().any(|end| end == at))
    }

    /// The plainest reading that meets it.
    pub fn last_resort(&self, grid: &Grid) -> Result<Roles<usize>> {
        let is_index = |at: usize| at == 0 && grid.named && grid.columns[0].name == headings::unnamed(0);
        let spare = grid.columns.len() > 2;
        let mut free =
            (0..grid.columns.len()).filter(|&at| !self.split_cells.contains(&at) && (!spare || !is_index(at)));
        let found = match &self.split_cells[..] {
            [] => free.next().zip(free.next()).map(|(source, target)| (source, vec![target])),
            lists => {
                let source =
                    free.clone().find(|&at| profile::kind(&grid.columns[at]).is_some()).or_else(|| free.next());
                source.map(|at| (at, lists.to_vec())).or_else(|| Some((lists[0], vec![*lists.get(1)?])))
            }
        };
        let (source, target) = found.ok_or_else(|| Error::input("an edge table needs two columns"))?;
        Ok(Roles::edges(source, target))
    }

    /// Adds what was demanded to a reading that allows it.
    pub fn complete(&self, roles: &mut Roles<usize>) {
        if !self.split_cells.is_empty() {
            roles.split_cells.clone_from(&self.split_cells);
        }
    }
}

/// Fails if the options name a column that none of several tables has.
pub(super) fn check_used<'a>(
    grids: impl Iterator<Item = &'a Grid> + Clone,
    has_graph: bool,
    options: &ReadOptions,
) -> Result<()> {
    let flags = [
        ("--source", options.source.as_slice()),
        ("--target", options.target.as_slice()),
        ("--link-within", &options.link_within),
        ("--group-by", options.group_by.as_slice()),
        ("--tree-from", &options.tree_from),
        ("--split-cells", &options.split_cells),
    ];
    // Beside a graph in JSON, the first two may name its members.
    for (flag, names) in flags.into_iter().skip(if has_graph { 2 } else { 0 }) {
        let results = grids.clone().map(|grid| grid.find_all(flag, names));
        results.reduce(|first, next| if first.is_ok() || next.is_err() { first } else { next }).transpose()?;
    }
    Ok(())
}
