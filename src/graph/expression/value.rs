//! The values that expressions compute with.

use std::borrow::Cow;
use std::cmp::Ordering;

use crate::graph::{Column, Values};
use crate::{Error, Result};

/// One value of an attribute or of an expression.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Datum<'a> {
    /// Not known, which is neither zero nor false.
    Missing,
    /// A finite number. An instant is its seconds since 1970.
    Number(f64),
    /// True or false.
    Boolean(bool),
    /// Text, or the name of a category.
    Text(Cow<'a, str>),
}

impl<'a> Datum<'a> {
    /// A number, or missing if it is not finite.
    pub fn finite(number: f64) -> Self {
        if number.is_finite() { Self::Number(number) } else { Self::Missing }
    }

    /// One row of a column.
    pub fn of(column: &'a Column, row: usize) -> Self {
        let text = |text: &'a String| Self::Text(Cow::Borrowed(text));
        match column.values() {
            Values::Number(rows) | Values::Time(rows) => Some(Self::finite(rows[row])),
            Values::Boolean(rows) => rows[row].map(Self::Boolean),
            Values::Category { codes, names } => codes[row].map(|code| text(&names[code as usize])),
            Values::Text(rows) => rows[row].as_ref().map(text),
        }
        .unwrap_or(Self::Missing)
    }

    /// The value as a number: true is 1, and text must spell one. `None` is missing.
    pub fn number(&self) -> Result<Option<f64>> {
        match self {
            Self::Missing => Ok(None),
            Self::Number(number) => Ok(Some(*number)),
            Self::Boolean(truth) => Ok(Some(f64::from(*truth))),
            Self::Text(text) => match text.trim().parse::<f64>() {
                Ok(number) if number.is_finite() => Ok(Some(number)),
                _ => Err(Error::usage(format!("expected a number, found the text {text:?}"))),
            },
        }
    }

    /// The value as a condition: any number but zero is true. `None` is missing.
    pub fn truth(&self) -> Result<Option<bool>> {
        match self {
            Self::Text(text) => Err(Error::usage(format!("expected true or false, found the text {text:?}"))),
            other => Ok(other.number()?.map(|number| number != 0.0)),
        }
    }

    /// The value as text. `None` is missing.
    pub fn into_text(self) -> Option<Cow<'a, str>> {
        match self {
            Self::Missing => None,
            Self::Number(number) => Some(number.to_string().into()),
            Self::Boolean(truth) => Some(truth.to_string().into()),
            Self::Text(text) => Some(text),
        }
    }

    /// Two texts are ordered by their characters, anything else as numbers. `None` if either is missing.
    pub(super) fn order(&self, other: &Self) -> Result<Option<Ordering>> {
        Ok(match (self, other) {
            (Self::Missing, _) | (_, Self::Missing) => None,
            (Self::Text(left), Self::Text(right)) => Some(left.cmp(right)),
            _ => self.number()?.partial_cmp(&other.number()?),
        })
    }

    /// Values that cannot be ordered, such as a word and a number, are simply unequal.
    pub(super) fn equals(&self, other: &Self) -> Option<bool> {
        self.order(other).map_or(Some(false), |order| order.map(Ordering::is_eq))
    }
}

impl From<Option<bool>> for Datum<'_> {
    fn from(truth: Option<bool>) -> Self {
        truth.map_or(Self::Missing, Self::Boolean)
    }
}
