//! Spans of an attribute's values, as the user writes them: `20..30`, `50..`, `7`, or a category's name.

use crate::graph::ColumnKind;
use crate::graph::expression::parse_date;
use crate::graph::scaling::ScaledColumn;
use crate::{Error, Result};

/// The values from `low` to `high`, both included. An open end is infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Interval {
    /// The least value inside.
    pub low: f64,
    /// The greatest value inside.
    pub high: f64,
}

impl Interval {
    /// The most intervals that one function takes.
    pub const MOST: usize = 16;

    /// Reads an interval in the units of `axis`.
    pub fn parse(text: &str, axis: &ScaledColumn) -> Result<Self> {
        if matches!(axis.column().kind(), ColumnKind::Category | ColumnKind::Boolean) {
            return category(text, axis).map(|level| Self::only(axis.levels()[level]));
        }
        let (low, high) = text.split_once("..").unwrap_or((text, text));
        let end = |end: &str, open: f64| match end.trim() {
            "" => Ok(open),
            end => number(end).ok_or_else(|| Error::usage(format!("`{text}` is not an interval such as 20..30"))),
        };
        let interval = Self { low: end(low, f64::NEG_INFINITY)?, high: end(high, f64::INFINITY)? };
        if interval.low > interval.high {
            return Err(Error::usage(format!("the interval `{text}` ends before it starts")));
        }
        Ok(interval)
    }

    /// Reads several intervals. With none, gives the largest two categories, or the lowest and the highest quarter.
    pub fn parse_all(texts: &[String], axis: &ScaledColumn) -> Result<Vec<Self>> {
        if texts.is_empty() {
            Ok(Self::suggested(axis))
        } else {
            texts.iter().map(|text| Self::parse(text, axis)).collect()
        }
    }

    /// The interval that holds `value` alone.
    pub fn only(value: f64) -> Self {
        Self { low: value, high: value }
    }

    fn suggested(axis: &ScaledColumn) -> Vec<Self> {
        if axis.is_categorical() {
            return axis.levels_by_size().iter().take(2).map(|&level| Self::only(axis.levels()[level])).collect();
        }
        let ((least, greatest), lower) = (axis.ends(), axis.quantile(0.25));
        let next = axis.levels().iter().copied().find(|&level| level > lower).unwrap_or(greatest);
        vec![Self { low: least, high: lower }, Self { low: axis.quantile(0.75).max(next), high: greatest }]
    }

    /// The text that [`parse`](Self::parse) reads back.
    pub fn text(&self, axis: &ScaledColumn) -> String {
        let end = |value: f64| if value.is_finite() { axis.text(value) } else { String::new() };
        if self.low == self.high { end(self.low) } else { format!("{}..{}", end(self.low), end(self.high)) }
    }

    /// Whether `value` is inside.
    pub fn contains(&self, value: f64) -> bool {
        (self.low..=self.high).contains(&value)
    }
}

fn number(text: &str) -> Option<f64> {
    text.parse().ok().filter(|number: &f64| !number.is_nan()).or_else(|| parse_date(text))
}

/// The level that is written `name`.
pub(super) fn category(name: &str, axis: &ScaledColumn) -> Result<usize> {
    let names = || axis.levels().iter().map(|&level| axis.text(level));
    let found = names().position(|known| known == name).or_else(|| names().position(|known| known == name.trim()));
    found.ok_or_else(|| Error::unknown("category", name, names()))
}
