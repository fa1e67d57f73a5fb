//! Tables: delimited text, workbooks and JSON records all become a grid of cells, whose header, shape and roles are
//! then worked out in one way.

mod edges;
mod header;
mod matrix;
mod nodes;
mod roles;
mod split;
mod workbook;

use std::path::{Path, PathBuf};

pub(super) use split::split;
pub(super) use workbook::read_workbook;

use super::TableShape;
use super::cells::{Cells, plain};
use super::draft::Draft;
use crate::{Error, Result};

/// Rows of cells. Blank rows and empty cells are not stored.
#[derive(Debug, Default)]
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
}

/// Adds every table to the draft: nodes first, so that rows keep the node table's order.
pub(super) fn add_all(mut grids: Vec<Grid>, draft: &mut Draft) -> Result<()> {
    let has_graph = draft.ids().len() > 0;
    let several = has_graph || grids.len() > 1;
    if let Some(at) = roles::unmarked_node_table(&grids, has_graph, draft.options) {
        grids[at].marked = true;
    }
    let mut tables = Vec::new();
    for mut grid in grids {
        draft.report.file = several.then(|| grid.title());
        let shape = header::trim_and_name_columns(&mut grid, several, draft)
            .and_then(|known| roles::shape(&grid, known, several, draft));
        tables.push((shape.map_err(|error| error.in_file(&grid.file))?, grid));
    }
    if tables.iter().any(|(_, grid)| grid.part.is_some()) {
        workbook::choose_sheets(&mut tables, draft);
    }
    tables.sort_by_key(|(shape, _)| !matches!(shape, roles::Shape::Nodes));
    let linked = has_graph || tables.iter().any(|(shape, _)| !matches!(shape, roles::Shape::Nodes));
    let mentioned = nodes::mentioned_ids(&tables, draft);
    for (shape, grid) in tables {
        let (title, file, medium) = (grid.title(), grid.file.clone(), grid.medium);
        draft.report.file = (draft.report.file.is_some()).then(|| title.clone());
        draft.progress.begin(format!("linking {title}"), grid.rows() as u64);
        let kind = match shape {
            roles::Shape::Nodes => nodes::add(grid, &mentioned, linked, draft),
            roles::Shape::Edges(ends) => edges::add(grid, ends, draft).map(|()| "edge table"),
            roles::Shape::Other(TableShape::Matrix) => matrix::add(&grid, draft).map(|()| "adjacency matrix"),
            roles::Shape::Other(_) => edges::add_lists(&grid, draft).map(|()| "adjacency list"),
        };
        draft.report.read_as(title, format!("{}, {medium}", kind.map_err(|error| error.in_file(file))?));
    }
    Ok(())
}
