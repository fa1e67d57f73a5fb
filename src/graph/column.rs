//! One attribute's values, typed, with missing values and uncertainty.

use std::sync::Arc;

/// The type of a column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ColumnKind {
    /// Quantities.
    Number,
    /// A few names, each shared by many rows.
    Category,
    /// Free text.
    Text,
    /// True or false.
    Boolean,
    /// Instants.
    Time,
}

impl ColumnKind {
    /// The type's name in lower case.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Number => "number",
            Self::Category => "category",
            Self::Text => "text",
            Self::Boolean => "boolean",
            Self::Time => "time",
        }
    }
}

/// A column's values, one a row.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Values {
    /// Finite numbers; NaN is missing.
    Number(Vec<f64>),
    /// Indices into `names`.
    Category {
        /// Each row's category.
        codes: Vec<Option<u32>>,
        /// The categories' names, in the order a legend lists them.
        names: Vec<String>,
    },
    /// Free text.
    Text(Vec<Option<String>>),
    /// True or false.
    Boolean(Vec<Option<bool>>),
    /// Seconds since 1970 in UTC; NaN is missing.
    Time(Vec<f64>),
}

/// A named attribute of nodes or of edges.
#[derive(Clone, Debug, PartialEq)]
pub struct Column {
    name: String,
    values: Values,
    uncertainty: Option<Arc<[f64]>>,
    note: Option<String>,
    /// The range of all the values that it takes over time, if these are those of one moment.
    pub(super) extent: Option<(f64, f64)>,
}

impl Column {
    /// A column with no uncertainty.
    pub(crate) fn new(name: impl Into<String>, values: Values) -> Self {
        Self { name: name.into(), values, uncertainty: None, note: None, extent: None }
    }

    /// A column of numbers; NaN is missing.
    pub fn numbers(name: impl Into<String>, values: Vec<f64>) -> Self {
        Self::new(name, Values::Number(values))
    }

    /// A column of categories from each row's name, sorted so that `group 2` comes before `group 10`.
    pub fn categories<'a>(name: impl Into<String>, rows: impl Iterator<Item = Option<&'a str>> + Clone) -> Self {
        let distinct: hashbrown::HashSet<&str> = rows.clone().flatten().collect();
        let mut names: Vec<&str> = distinct.into_iter().collect();
        names.sort_by_cached_key(|name| natural_order(name));
        let code_of: hashbrown::HashMap<&str, u32> = names.iter().copied().zip(0..).collect();
        let codes = rows.map(|row| code_of.get(row?).copied()).collect();
        Self::new(name, Values::Category { codes, names: names.into_iter().map(str::to_owned).collect() })
    }

    /// The same values under another name.
    pub(crate) fn renamed(mut self, name: impl Into<String>) -> Self {
        self.name = name.into();
        self
    }

    /// Adds a caveat to show beside the name, such as that the values are estimates.
    pub(crate) fn with_note(mut self, note: impl Into<String>) -> Self {
        self.note = Some(note.into());
        self
    }

    /// A caveat to show beside the name, such as that the values are estimates.
    pub(crate) fn note(&self) -> Option<&str> {
        self.note.as_deref()
    }

    /// Whether the note says that the values are estimated.
    pub(crate) fn is_estimate(&self) -> bool {
        self.note().is_some_and(|note| note.starts_with("estimated"))
    }

    /// Whether a row has no value.
    pub fn is_missing(&self, row: usize) -> bool {
        match &self.values {
            Values::Text(rows) => rows[row].is_none(),
            _ => self.number(row).is_none(),
        }
    }

    /// Pairs each value with an uncertainty in [0, 1]; NaN is missing.
    pub fn with_uncertainty(mut self, uncertainty: impl Into<Arc<[f64]>>) -> Self {
        self.uncertainty = Some(uncertainty.into());
        self
    }

    /// The attribute's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The typed values.
    pub(crate) fn values(&self) -> &Values {
        &self.values
    }

    /// Each row's uncertainty in [0, 1], if the attribute has any; NaN is missing.
    pub fn uncertainty(&self) -> Option<&[f64]> {
        self.uncertainty.as_deref()
    }

    /// The column's type.
    pub fn kind(&self) -> ColumnKind {
        match self.values {
            Values::Number(_) => ColumnKind::Number,
            Values::Category { .. } => ColumnKind::Category,
            Values::Text(_) => ColumnKind::Text,
            Values::Boolean(_) => ColumnKind::Boolean,
            Values::Time(_) => ColumnKind::Time,
        }
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        match &self.values {
            Values::Number(rows) | Values::Time(rows) => rows.len(),
            Values::Category { codes, .. } => codes.len(),
            Values::Text(rows) => rows.len(),
            Values::Boolean(rows) => rows.len(),
        }
    }

    /// A row as a number: a category gives its code and a boolean 0 or 1. Free text has none.
    pub fn number(&self, row: usize) -> Option<f64> {
        match &self.values {
            Values::Number(rows) | Values::Time(rows) => Some(rows[row]).filter(|value| !value.is_nan()),
            Values::Category { codes, .. } => codes[row].map(f64::from),
            Values::Boolean(rows) => rows[row].map(f64::from),
            Values::Text(_) => None,
        }
    }

    /// A row as text that reads back to the same value.
    pub fn text(&self, row: usize) -> Option<String> {
        match &self.values {
            Values::Number(_) => self.number(row).map(number_text),
            Values::Time(_) => self.number(row).map(time_text),
            Values::Category { codes, names } => codes[row].map(|code| names[code as usize].clone()),
            Values::Text(rows) => rows[row].clone(),
            Values::Boolean(rows) => rows[row].map(|value| value.to_string()),
        }
    }

    /// The least and greatest of [`number`](Self::number), unless every row is missing.
    ///
    /// In a window of time it is that of all times, so that scales hold still.
    pub fn range(&self) -> Option<(f64, f64)> {
        let numbers = (0..self.rows()).filter_map(|row| self.number(row));
        numbers.map(|value| (value, value)).chain(self.extent).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
    }

    /// A new column of the given rows; `None` gives a missing value.
    pub(crate) fn select(&self, rows: &[Option<usize>]) -> Self {
        fn pick<T: Clone>(values: &[T], rows: &[Option<usize>], missing: T) -> Vec<T> {
            rows.iter().map(|row| row.map_or(&missing, |row| &values[row]).clone()).collect()
        }
        let values = match &self.values {
            Values::Number(values) => Values::Number(pick(values, rows, f64::NAN)),
            Values::Time(values) => Values::Time(pick(values, rows, f64::NAN)),
            Values::Text(values) => Values::Text(pick(values, rows, None)),
            Values::Boolean(values) => Values::Boolean(pick(values, rows, None)),
            Values::Category { codes, names } => {
                Values::Category { codes: pick(codes, rows, None), names: names.clone() }
            }
        };
        let uncertainty = self.uncertainty().map(|values| pick(values, rows, f64::NAN).into());
        Self { name: self.name.clone(), values, uncertainty, note: self.note.clone(), extent: self.extent }
    }
}

fn natural_order(name: &str) -> (&str, usize, &str) {
    (name.trim_end_matches(|letter: char| letter.is_ascii_digit()), name.len(), name)
}

/// The shortest text that reads back to `value`, with an exponent only for extremes.
pub(crate) fn number_text(value: f64) -> String {
    if value == 0.0 || (1e-7..1e15).contains(&value.abs()) { value.to_string() } else { format!("{value:e}") }
}

/// Seconds since 1970 in ISO 8601, to the millisecond; midnight in UTC is a plain date.
pub(crate) fn time_text(seconds: f64) -> String {
    let Ok(instant) = jiff::Timestamp::from_millisecond((seconds * 1e3).round() as i64) else {
        return seconds.to_string();
    };
    let text = instant.to_string();
    text.strip_suffix("T00:00:00Z").unwrap_or(&text).to_owned()
}
