//! The attribute columns of all nodes, or of all edges.

use std::sync::Arc;

use super::Column;

/// Columns of equal length, in the order they were added. Clones share the columns.
#[derive(Clone, Debug, Default)]
pub(crate) struct Table {
    columns: Vec<Arc<Column>>,
}

impl Table {
    /// Every column.
    pub fn columns(&self) -> &[Arc<Column>] {
        &self.columns
    }

    /// The column called `name`.
    pub fn get(&self, name: &str) -> Option<&Arc<Column>> {
        self.columns.iter().find(|column| column.name() == name)
    }

    /// The column called `name` or, failing that, the first called so in other capitals.
    pub fn get_ignoring_case(&self, name: &str) -> Option<&Arc<Column>> {
        self.get(name).or_else(|| self.columns.iter().find(|column| column.name().eq_ignore_ascii_case(name)))
    }

    /// Takes out the column called `name`.
    pub fn remove(&mut self, name: &str) -> Option<Arc<Column>> {
        let at = self.columns.iter().position(|column| column.name() == name)?;
        Some(self.columns.remove(at))
    }

    /// Adds a column, replacing any of the same name.
    pub fn insert(&mut self, column: impl Into<Arc<Column>>) {
        let column = column.into();
        match self.columns.iter_mut().find(|old| old.name() == column.name()) {
            Some(old) => *old = column,
            None => self.columns.push(column),
        }
    }

    /// A new table of the given rows; `None` gives missing values.
    pub fn select(&self, rows: &[Option<usize>]) -> Self {
        Self { columns: self.columns.iter().map(|column| Arc::new(column.select(rows))).collect() }
    }
}
