//! Chooses how each table is read: as the options say, as the scene recorded, or as the evidence has it.

use hashbrown::HashSet;

use super::evidence::{self, LIKELY, MARGIN, Reading, SURE};
use super::flags::{self, Demand};
use super::{Grid, first_release, header, headings, workbook};
use crate::Result;
use crate::io::draft::Draft;
use crate::io::guesses::TableGuess;
use crate::io::{ReadOptions, Roles, TableShape};

/// How many other readings a warning is given for.
const MOST_WARNED: usize = 3;
const KEPT: &str = "the scene reads each row as a node, though the rows look like links";

/// A table and how it is read.
pub(super) struct Table {
    pub grid: Grid,
    pub roles: Roles<usize>,
    /// The readings that were weighed, the chosen one first; none if there was no choice.
    pub readings: Vec<Reading>,
    /// Whether the roles are from the scene, which leaves nothing to guess.
    pub is_saved: bool,
    pub record: TableGuess,
}

pub(super) fn choose_all(mut grids: Vec<Grid>, has_graph: bool, draft: &mut Draft) -> Result<Vec<Table>> {
    let options = draft.options;
    let several = has_graph || grids.len() > 1;
    if let Some(at) = unmarked_node_table(&grids, has_graph, options) {
        grids[at].marked = true;
    }
    let saved = options.guessed.as_ref().map_or(&[][..], |guessed| &guessed.tables);
    let mut files: Vec<_> = grids.iter().map(|grid| grid.file.clone()).collect();
    files.dedup();
    let file_of = |grid: &Grid| files.iter().position(|file| *file == grid.file).unwrap_or(0);
    let saved_of = |grid: &Grid| saved.iter().find(|saved| saved.file == file_of(grid) && saved.sheet == grid.part);
    // The sheets that the scene did not use stay out, as long as those that it did are there.
    if grids.iter().filter_map(saved_of).count() == saved.len() {
        grids.retain(|grid| saved_of(grid).is_some() || saved.iter().all(|saved| saved.file != file_of(grid)));
    }
    let listed: Vec<HashSet<String>> = (0..grids.len()).map(|at| listed_ids(&grids, at)).collect();
    let mut tables = Vec::new();
    for (grid, listed) in grids.into_iter().zip(&listed) {
        draft.report.file = several.then(|| grid.title());
        let (path, saved) = (grid.file.clone(), saved_of(&grid));
        let record = TableGuess { file: file_of(&grid), sheet: grid.part.clone(), ..TableGuess::default() };
        let mut table = Table { grid, roles: Roles::default(), readings: Vec::new(), is_saved: false, record };
        table.choose(saved, listed, several, draft).map_err(|error| error.in_file(path))?;
        tables.push(table);
    }
    flags::check_used(tables.iter().map(|table| &table.grid), has_graph, options)?;
    if tables.iter().any(|table| table.grid.part.is_some()) {
        workbook::choose_sheets(&mut tables, draft);
    }
    Ok(tables)
}

/// Some of the ids that the other tables list, each once, in their first column.
fn listed_ids(grids: &[Grid], own: usize) -> HashSet<String> {
    let firsts = grids.iter().enumerate().filter(|(at, _)| *at != own).filter_map(|(_, grid)| grid.columns.first());
    if headings::names_both_ends(&grids[own].row(0)) || grids[own].marked {
        return HashSet::new();
    }
    let lists = firsts.take(8).filter(|cells| cells.len() <= 10_000 && cells.is_unique(cells.len()));
    lists.flat_map(|cells| cells.texts().map(str::to_owned)).collect()
}

/// Which of two inputs is the node table, when it has no header to say so: the one with a unique first column.
fn unmarked_node_table(grids: &[Grid], has_graph: bool, options: &ReadOptions) -> Option<usize> {
    if grids.iter().any(|grid| grid.marked || grid.part.is_some()) || grids.len() + usize::from(has_graph) != 2 {
        return None;
    }
    let lists_nodes = |grid: &Grid| {
        let names_ends = headings::named_ends(&grid.keys()).is_some()
            || (0..grid.rows().min(20)).any(|row| headings::names_both_ends(&grid.row(row)));
        let flagged =
            options.source.iter().chain(&options.link_within).chain(&options.tree_from).chain(&options.split_cells);
        let flagged = flagged.into_iter().any(|name| grid.row(0).contains(&name.as_str()) && !header::is_number(name));
        !names_ends && !flagged && grid.columns.first().is_some_and(|first| first.is_unique(grid.rows()))
    };
    let mut found = (0..grids.len()).filter(|&at| lists_nodes(&grids[at]));
    found.next().filter(|_| found.next().is_none() && options.shape.is_none())
}

impl Table {
    fn choose(
        &mut self,
        saved: Option<&TableGuess>,
        listed: &HashSet<String>,
        several: bool,
        draft: &mut Draft,
    ) -> Result<()> {
        let options = draft.options;
        let start = header::trim_and_name_columns(&mut self.grid, saved, several, draft)?;
        self.record.header = start.header;
        let grid = &self.grid;
        let demand = Demand::of(grid, several, options);
        let asked = match start.shape {
            Some(TableShape::Nodes) => Some(flags::nodes(grid, options)?),
            Some(shape @ (TableShape::Matrix | TableShape::Lists)) => Some(Roles::of_shape(shape)),
            _ => flags::roles(grid, several, options)?,
        };
        let recorded = saved.and_then(|saved| saved.roles.among(&grid.names()));
        match saved.filter(|_| asked.is_none()).map(|saved| &saved.roles) {
            Some(_) if recorded.is_none() => {
                draft.report.warn("the columns that the scene used are gone, so the table was judged anew");
            }
            Some(roles) if recorded.as_ref().is_some_and(|left| left.named(&grid.names()) != *roles) => {
                draft.report.warn("some columns that the scene used are gone, so the table was read with the others");
            }
            _ => {}
        }
        let is_open = asked.is_none();
        let agrees = |recorded: &Roles<usize>| {
            asked.as_ref().map_or_else(|| demand.allows(recorded), |asked| asked.is_in(recorded))
        };
        self.roles = match (recorded.filter(agrees), asked) {
            (Some(recorded), _) => {
                self.is_saved = true;
                recorded
            }
            (None, Some(asked)) => {
                if start.is_guess {
                    let other = Roles::of_shape(TableShape::Nodes);
                    self.readings = [asked.clone(), other].map(Reading::unscored).into();
                }
                asked
            }
            (None, None) if options.as_first_release() && options.split_cells.is_empty() => {
                match first_release::ends(grid, demand.wants_edges()) {
                    Some([source, target]) => Roles::edges(source, vec![target]),
                    None if demand.wants_edges() => demand.last_resort(grid)?,
                    None => flags::nodes(grid, options)?,
                }
            }
            (None, None) => {
                self.readings = evidence::readings(grid, start.matrix, listed);
                self.readings.retain(|reading| demand.allows(&reading.roles));
                let mut roles = match self.readings.first() {
                    Some(best) if best.roles.lists_nodes() && best.roles.parent.is_none() => {
                        flags::nodes(grid, options)?
                    }
                    Some(best) => best.roles.clone(),
                    None => demand.last_resort(grid)?,
                };
                demand.complete(&mut roles);
                roles
            }
        };
        // Nodes that a scene keeps so may plainly be edges by now, as when the user has renamed the headings.
        if is_open && self.readings.is_empty() && self.roles.lists_nodes() && self.roles.parent.is_none() && !several {
            let sure = evidence::readings(grid, start.matrix, listed).into_iter();
            let sure = sure.filter(|reading| reading.score >= SURE && !reading.roles.lists_nodes());
            self.readings.push(Reading { score: LIKELY, ..Reading::unscored(self.roles.clone()) });
            self.readings.extend(sure.take(1).map(|reading| Reading { reason: KEPT.into(), ..reading }));
        }
        let roles = &mut self.roles;
        roles.two_mode |= options.two_mode && (roles.source.is_some() || roles.shape == Some(TableShape::Matrix));
        roles.separator = options.separator.clone().or(roles.separator.take());
        roles.missing = options.missing.clone().or(roles.missing.take());
        Ok(())
    }

    /// Whether its edges have more to go by than being the least bad reading.
    pub fn is_sure(&self) -> bool {
        self.readings.first().is_none_or(|best| best.score >= SURE)
    }

    /// Reports the choice, and the readings that came close or that would give a graph without edges some. Says
    /// whether there are any.
    pub fn explain(&self, linked: bool, draft: &mut Draft) -> bool {
        let Some((best, others)) = self.readings.split_first().filter(|(best, _)| best.score > 0.0) else {
            return false;
        };
        let (names, keys) = (self.grid.names(), self.grid.keys());
        let is_plain = self.roles.ends().map(|&at| keys[at].as_str()).eq(["source", "target"]);
        if !self.roles.lists_nodes() && !is_plain {
            let outcome = self.roles.named(&names).outcome();
            draft.report.note(format!("the rows give {outcome}; --source and --target, or --shape nodes, change that"));
        }
        let has_no_edges = self.roles.lists_nodes() && best.score < SURE;
        let is_close = |other: &&Reading| match has_no_edges {
            true => other.score >= LIKELY && !linked,
            false if other.roles.lists_nodes() && other.roles.parent.is_none() => {
                best.score < SURE || best.score - other.score <= MARGIN
            }
            false => {
                best.score - other.score <= MARGIN && other.score >= LIKELY && !other.roles.is_part_of(&best.roles)
            }
        };
        for other in others.iter().filter(is_close).take(MOST_WARNED) {
            let roles = other.roles.named(&names);
            let instead = if has_no_edges { "" } else { " instead" };
            draft.report.warn(format!("{}; {} gives {}{instead}", other.reason, roles.flags(), roles.outcome()));
        }
        others.iter().any(|other| is_close(&other))
    }
}

impl Roles<usize> {
    /// Whether `full` says all that this says, with only guesses added.
    fn is_in(&self, full: &Self) -> bool {
        let guessed = Self {
            id: self.id.or(full.id),
            parent: self.parent.or(full.parent),
            split_cells: if self.split_cells.is_empty() { full.split_cells.clone() } else { self.split_cells.clone() },
            two_mode: full.two_mode,
            separator: full.separator.clone(),
            missing: full.missing.clone(),
            ..self.clone()
        };
        guessed == *full
    }

    /// Whether this links only columns that `whole` links too.
    fn is_part_of(&self, whole: &Self) -> bool {
        let used = |at: &usize| whole.ends().chain(&whole.link_within).any(|own| own == at);
        self.source.is_some() && self.two_mode == whole.two_mode && self.ends().all(used)
    }
}
