//! A transfer function with one entry for each pair of categories, written `left:right=0.2`.

use super::interval::category;
use crate::graph::scaling::ScaledColumn;
use crate::{Error, Result};

/// A number in [0, 1] for each ordered pair of an axis's categories. Unless set, like pairs have 1 and others 0.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct CategoryTable {
    count: usize,
    cells: Vec<f32>,
    symmetric: bool,
}

impl CategoryTable {
    /// Applies `entries` in order. `*` stands for every category.
    pub fn parse(entries: &[String], axis: &ScaledColumn, symmetric: bool) -> Result<Self> {
        let count = axis.levels().len();
        let cells = (0..count * count).map(|cell| f32::from(cell / count == cell % count)).collect();
        let mut table = Self { count, cells, symmetric };
        for entry in entries {
            table.apply(entry, axis).map_err(|error| error.within(format!("in the entry `{entry}`")))?;
        }
        Ok(table)
    }

    fn apply(&mut self, entry: &str, axis: &ScaledColumn) -> Result<()> {
        let misshapen = || Error::usage("expected two categories and a number from 0 to 1, as in left:right=0.2");
        let (pair, number) = entry.rsplit_once('=').ok_or_else(misshapen)?;
        let number = number.trim().parse().ok().filter(|number| (0.0..=1.0).contains(number)).ok_or_else(misshapen)?;
        let all = 0..self.count;
        let side = |name: &str| match category(name, axis) {
            Err(_) if name.trim() == "*" => Ok(all.clone()),
            level => level.map(|level| level..level + 1),
        };
        // A name may hold colons itself, so each colon is tried as the divider.
        let readings = pair.match_indices(':').map(|(at, _)| Ok((side(&pair[..at])?, side(&pair[at + 1..])?)));
        let (rows, columns) = readings.reduce(Result::or).unwrap_or_else(|| Err(misshapen()))?;
        rows.for_each(|row| columns.clone().for_each(|column| self.set(row, column, number)));
        Ok(())
    }

    /// The entry for a node of the category `row` beside one of `column`.
    pub fn get(&self, row: usize, column: usize) -> f32 {
        self.cells.get(row * self.count + column).copied().unwrap_or(1.0)
    }

    /// Sets an entry, and its mirror image if the table is symmetric.
    pub fn set(&mut self, row: usize, column: usize, number: f32) {
        self.cells[row * self.count + column] = number;
        if self.symmetric {
            self.cells[column * self.count + row] = number;
        }
    }

    /// The entries that [`parse`](Self::parse) needs to make this table.
    pub fn entries(&self, axis: &ScaledColumn) -> Vec<String> {
        let name = |level: usize| axis.text(axis.levels()[level]);
        (0..self.count)
            .flat_map(|row| (if self.symmetric { row } else { 0 }..self.count).map(move |column| (row, column)))
            .filter(|&(row, column)| self.get(row, column) != f32::from(row == column))
            .map(|(row, column)| format!("{}:{}={}", name(row), name(column), self.get(row, column)))
            .collect()
    }
}
