//! Tables: delimited text, workbooks and JSON records all become a grid of cells, whose header, shape and roles are
//! then worked out in one way.

mod arrows;
mod changing;
mod choice;
mod edges;
mod ends;
mod evidence;
mod first_release;
mod flags;
mod header;
mod headings;
mod levels;
mod matrix;
mod matrix_labels;
mod names;
mod nodes;
mod panics;
mod parquet;
mod parquet_limits;
mod preview;
mod profile;
mod split;
mod tagged;
mod within;
mod workbook;

use std::path::{Path, PathBuf};

pub(super) use parquet::read_parquet;
pub(crate) use preview::TablePreview;
pub(super) use split::split;
pub(super) use workbook::read_workbook;

use self::choice::Table;
use self::evidence::Reading;
use super::cells::{Cells, plain};
use super::draft::Draft;
use super::{TableShape, spellings};
use crate::{Error, Result};

/// Rows of cells. Blank rows and empty cells are not stored.
#[derive(Clone, Debug, Default)]
pub(super) struct Grid {
    file: PathBuf,
    /// The sheet, in a workbook.
    part: Option<String>,
    /// Whether the user said that these are nodes.
    marked: bool,
    /// Whether the columns have names from the file or the user.
    named: bool,
    columns: Vec<Cells>,
    /// Where each row is in the file.
    lines: Vec<u32>,
    /// How many cells each row has, empty ones included.
    widths: Vec<u32>,
    /// The comments above the first row.
    comments: Vec<String>,
    /// What it was read from, for the report.
    medium: &'static str,
    /// Whether the file's quotation marks show that a word such as `NA` is text.
    quotes_text: bool,
}

impl Grid {
    /// Records whose columns are named already, each at a line of its file.
    pub(super) fn of_records(columns: Vec<Cells>, lines: Vec<u32>) -> Self {
        let widths = vec![columns.len() as u32; lines.len()];
        Self { columns, lines, widths, named: true, medium: "JSON", ..Self::default() }
    }

    /// Rows of a JSON array of arrays.
    pub(super) fn of_json_rows() -> Self {
        Self { medium: "JSON", ..Self::default() }
    }

    pub(super) fn of_file(self, file: &Path, marked: bool) -> Self {
        Self { file: file.to_owned(), marked, ..self }
    }

    /// One of many tables in an archive, which are chosen from as a workbook's sheets are.
    pub(super) fn of_member(self, archive: &Path, member: &str) -> Self {
        Self { file: archive.to_owned(), part: Some(member.to_owned()), ..self }
    }

    pub(super) fn push_row(&mut self, line: usize, cells: &[impl AsRef<str>]) {
        let (row, mut blank) = (self.rows(), true);
        for (at, text) in cells.iter().map(AsRef::as_ref).enumerate().filter(|cell| !cell.1.is_empty()) {
            if at >= self.columns.len() {
                self.columns.resize_with(at + 1, Cells::default);
            }
            self.columns[at].push(row, text);
            blank = false;
        }
        if !blank {
            self.lines.push(line as u32);
            self.widths.push(cells.len() as u32);
        }
    }

    fn rows(&self) -> usize {
        self.lines.len()
    }

    fn row(&self, row: usize) -> Vec<&str> {
        self.columns.iter().map(|cells| cells.get(row)).collect()
    }

    fn keys(&self) -> Vec<String> {
        self.columns.iter().map(|cells| plain(&cells.name)).collect()
    }

    fn names(&self) -> Vec<&str> {
        self.columns.iter().map(|cells| cells.name.as_str()).collect()
    }

    /// Gives each new row the cells of the old row in its place.
    fn spread(&mut self, old_rows: &[u32]) {
        self.columns.iter_mut().for_each(|cells| cells.spread(old_rows));
        for values in [&mut self.lines, &mut self.widths] {
            *values = old_rows.iter().map(|&row| values[row as usize]).collect();
        }
    }

    /// Takes out some rows, given in order.
    fn remove_rows(&mut self, removed: &[usize]) {
        if removed.is_empty() {
            return;
        }
        let new_row = |row: usize| removed.binary_search(&row).err().map(|before| (row - before) as u32);
        self.columns.iter_mut().for_each(|cells| cells.renumber(new_row));
        for values in [&mut self.lines, &mut self.widths] {
            let mut rows = 0..;
            values.retain(|_| rows.next().and_then(new_row).is_some());
        }
    }

    fn title(&self) -> String {
        let file = self.file.file_name().unwrap_or_default().to_string_lossy();
        self.part.as_ref().map_or_else(|| file.to_string(), |part| format!("{file}, sheet {part}"))
    }

    /// The column that a flag names, by name or by number.
    fn find(&self, flag: &str, name: &str) -> Result<usize> {
        let names = || self.columns.iter().map(|cells| cells.name.as_str());
        (names().position(|known| known == name))
            .or_else(|| names().position(|known| plain(known) == plain(name)))
            .or_else(|| name.parse::<usize>().ok()?.checked_sub(1).filter(|&at| at < self.columns.len()))
            .ok_or_else(|| Error::unknown(&format!("{flag} column"), name, names()))
    }

    /// The columns that a flag names, with commas between them. A name may hold commas too.
    fn find_all(&self, flag: &str, names: &[String]) -> Result<Vec<usize>> {
        let parts: Vec<&str> = names.iter().flat_map(|name| name.split(',')).collect();
        let (mut rest, mut found) = (&parts[..], Vec::new());
        while let Some(first) = rest.first() {
            let is_name = |&count: &usize| self.names().contains(&rest[..count].join(",").as_str());
            let count = (2..=rest.len().min(16)).rfind(is_name).unwrap_or(1);
            let at = if count > 1 { self.find(flag, &rest[..count].join(",")) } else { self.find(flag, first.trim()) }?;
            found.extend((!found.contains(&at)).then_some(at));
            rest = &rest[count..];
        }
        Ok(found)
    }
}

/// Adds every table to the draft: nodes first, so that rows keep the node table's order.
pub(super) fn add_all(grids: Vec<Grid>, draft: &mut Draft) -> Result<()> {
    if grids.is_empty() {
        return Ok(());
    }
    let has_graph = draft.ids().len() > 0;
    let mut tables = choice::choose_all(grids, has_graph, draft)?;
    tables.sort_by_key(|table| !table.roles.lists_nodes());
    let linked = has_graph || tables.iter().any(|table| !table.roles.lists_nodes());
    let mentioned = nodes::mentioned_ids(&tables, draft);
    for mut table in tables {
        let (title, file, medium) = (table.grid.title(), table.grid.file.clone(), table.grid.medium);
        draft.report.file = (draft.report.file.is_some()).then(|| title.clone());
        draft.progress.begin(format!("linking {title}"), table.grid.rows() as u64);
        let mut preview = TablePreview { is_doubtful: table.explain(linked, draft), ..TablePreview::of(&table.grid) };
        let kind = add(&mut table, &mentioned, linked, draft).map_err(|error| error.in_file(file))?;
        draft.report.read_as(title, format!("{kind}, {medium}"));
        table.record.roles = table.roles.named(&preview.headings);
        preview.readings = table.readings.iter().map(|reading| reading.roles.named(&preview.headings)).collect();
        preview.roles = table.roles;
        draft.report.guesses.tables.push(table.record);
        draft.report.tables.push(preview);
    }
    changing::take_spells(draft);
    draft.report.file = None;
    spellings::point_out(draft);
    Ok(())
}

/// Adds one table, fills in the roles that were left to the last, and says what kind of table it was.
fn add(
    table: &mut Table,
    mentioned: &hashbrown::HashSet<String>,
    linked: bool,
    draft: &mut Draft,
) -> Result<&'static str> {
    let (grid, roles) = (std::mem::take(&mut table.grid), &mut table.roles);
    match roles.shape {
        Some(TableShape::Nodes) => {
            if roles.id.is_none() && !table.is_saved {
                roles.id = nodes::id_column(&grid, mentioned, draft);
            }
            nodes::add(grid, roles, mentioned, linked, draft)
        }
        Some(TableShape::Matrix) => matrix::add(grid, roles.two_mode, draft).map(|()| "adjacency matrix"),
        Some(TableShape::Lists) => edges::add_lists(&grid, table.is_saved, draft).map(|()| "adjacency list"),
        _ if !roles.tree_from.is_empty() => levels::add(grid, roles, draft).map(|()| "table of levels"),
        _ if !roles.link_within.is_empty() => within::add(grid, roles, draft).map(|()| "table of groups"),
        _ => {
            let others = ends::add(grid, roles, table.is_saved, draft)?;
            let place = table.readings.len().min(1);
            table.readings.splice(place..place, others.into_iter().filter(|_| place > 0).map(Reading::unscored));
            Ok("edge table")
        }
    }
}
