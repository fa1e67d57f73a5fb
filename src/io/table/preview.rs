//! What the import preview shows of a table.

use super::Grid;
use crate::io::Roles;

const ROWS: usize = 30;
const CELLS: usize = 3000;
const LETTERS: usize = 60;

/// The start of a table, how it was read, and how else it could be.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct TablePreview {
    pub title: String,
    /// The columns' names. A matrix and a list of neighbours have empty ones, and keep their first row.
    pub headings: Vec<String>,
    /// The first rows, with long texts cut short.
    pub rows: Vec<Vec<String>>,
    pub row_count: usize,
    pub roles: Roles<usize>,
    /// The readings that were weighed, the likeliest first; none if the options or the scene left no choice.
    pub readings: Vec<Roles>,
    /// Whether a warning points out another reading.
    pub is_doubtful: bool,
}

impl TablePreview {
    pub(super) fn of(grid: &Grid) -> Self {
        let shown = grid.rows().min(ROWS).min(CELLS / grid.columns.len().max(1) + 1);
        let short = |text: &str| text[..text.char_indices().nth(LETTERS).map_or(text.len(), |cut| cut.0)].to_owned();
        Self {
            title: grid.title(),
            headings: grid.names().into_iter().map(str::to_owned).collect(),
            rows: (0..shown).map(|row| grid.row(row).into_iter().map(short).collect()).collect(),
            row_count: grid.rows(),
            ..Self::default()
        }
    }
}
