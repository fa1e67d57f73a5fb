//! Uncertainties and probabilities: columns whose values are shares from 0 to 1.

use std::sync::Arc;

use super::{Column, ColumnKind, Graph, number_text};
use crate::{Error, Result};

/// What follows an attribute's name to name its uncertainty.
const SUFFIX: &str = "_uncertainty";

impl Column {
    /// The uncertainties as a column of their own, if there are any.
    pub(crate) fn uncertainty_column(&self) -> Option<Column> {
        Some(Column::numbers(format!("{}{SUFFIX}", self.name()), self.uncertainty()?.to_vec()))
    }

    /// Whether the values read as percentages. A few strays above 1 among fractions are mistakes instead.
    pub(crate) fn holds_percentages(&self) -> bool {
        let count =
            |wanted: fn(f64) -> bool| (0..self.rows()).filter(|&row| self.number(row).is_some_and(wanted)).count();
        let above_one = count(|value| value > 1.0);
        above_one > 0 && above_one >= count(|value| value > 0.0 && value < 1.0)
    }

    /// The values as shares from 0 to 1; NaN is missing. The error names the first row that holds anything else.
    pub(crate) fn shares(&self) -> Result<Vec<f64>> {
        let name = self.name().escape_debug();
        let (whole, wanted) = match self.holds_percentages() {
            true => (100.0, "a percentage from 0 to 100"),
            false => (1.0, "from 0 to 1"),
        };
        let share = |row: usize| {
            let number = self.number(row).filter(|_| self.kind() == ColumnKind::Number);
            match number {
                Some(value) if (0.0..=whole).contains(&value) => Ok(value / whole),
                Some(value) => Err(Error::input(format!(
                    "column `{name}`, row {}: {} is not {wanted}",
                    row + 1,
                    number_text(value)
                ))),
                None if self.is_missing(row) => Ok(f64::NAN),
                None => Err(Error::input(format!("column `{name}` does not hold numbers from 0 to 1"))),
            }
        };
        (0..self.rows()).map(share).collect()
    }
}

impl Graph {
    /// For a name such as `age_uncertainty`, the uncertainty that is paired with `age`, whichever column gave it.
    pub(crate) fn node_uncertainty(&self, name: &str) -> Option<Arc<Column>> {
        self.node_attribute(name.strip_suffix(SUFFIX)?).ok()?.uncertainty_column().map(Arc::new)
    }

    /// The chance that each edge exists, if the edges have a valid `probability`; NaN is missing.
    pub(crate) fn edge_probabilities(&self) -> Option<Vec<f64>> {
        self.edge_table().get_ignoring_case("probability")?.shares().ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shares(values: &[f64]) -> Result<Vec<f64>, String> {
        Column::numbers("u", values.to_vec()).shares().map_err(|error| error.to_string())
    }

    #[test]
    fn percentages_are_recognised_and_strays_are_named() {
        assert_eq!(shares(&[0.0, 0.5, 1.0]).unwrap(), [0.0, 0.5, 1.0]);
        assert_eq!(shares(&[0.5, 50.0, 100.0]).unwrap(), [0.005, 0.5, 1.0]);
        assert_eq!(shares(&[0.2, 0.4, 1.3]).unwrap_err(), "column `u`, row 3: 1.3 is not from 0 to 1");
        assert_eq!(shares(&[-0.1, 0.4]).unwrap_err(), "column `u`, row 1: -0.1 is not from 0 to 1");
        assert_eq!(shares(&[20.0, 140.0]).unwrap_err(), "column `u`, row 2: 140 is not a percentage from 0 to 100");
    }
}
