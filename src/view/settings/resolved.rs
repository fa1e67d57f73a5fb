//! The values that a view is drawn with.

use std::collections::BTreeMap;

use super::reads::Reads;
use super::{Setting, Value};
use crate::Result;

/// The values a view is drawn with. Reading a name that was never declared gives an empty value.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub(super) values: BTreeMap<String, Value>,
    pub(super) reads: Reads,
}

impl PartialEq for Settings {
    fn eq(&self, other: &Self) -> bool {
        self.reads.note_all();
        other.reads.note_all();
        self.values == other.values
    }
}

impl Settings {
    /// The declared defaults, overridden by `values` in order. Values of undeclared names are kept as they are.
    pub fn resolve<'a>(
        declared: &[Setting],
        values: impl IntoIterator<Item = (&'a String, &'a Value)>,
    ) -> Result<Self> {
        let mut all: BTreeMap<_, _> =
            declared.iter().map(|setting| (setting.name.to_owned(), setting.default.clone())).collect();
        for (name, value) in values {
            let setting = declared.iter().find(|setting| setting.name == name);
            all.insert(name.clone(), setting.map_or_else(|| Ok(value.clone()), |setting| setting.accept(value))?);
        }
        Ok(Self { values: all, reads: Reads::default() })
    }

    /// The same settings with one value replaced.
    pub(crate) fn with(mut self, name: &str, value: impl Into<Value>) -> Self {
        self.values.insert(name.to_owned(), value.into());
        self
    }

    /// The value as it is.
    pub(crate) fn get(&self, name: &str) -> Option<&Value> {
        self.reads.note(name);
        self.values.get(name)
    }

    /// A flag.
    pub fn flag(&self, name: &str) -> bool {
        self.get(name) == Some(&Value::Flag(true))
    }

    /// A number.
    pub fn number(&self, name: &str) -> f64 {
        if let Some(&Value::Number(number)) = self.get(name) { number } else { 0.0 }
    }

    /// A whole number.
    pub fn integer(&self, name: &str) -> usize {
        self.number(name) as usize
    }

    /// A choice or other text.
    pub fn text(&self, name: &str) -> &str {
        if let Some(Value::Text(text)) = self.get(name) { text } else { "" }
    }

    /// A text, unless it is empty and so left to the view.
    pub fn chosen(&self, name: &str) -> Option<&str> {
        Some(self.text(name)).filter(|text| !text.is_empty())
    }

    /// A list of texts.
    pub fn texts(&self, name: &str) -> Vec<&str> {
        self.list(name).filter_map(|item| if let Value::Text(text) = item { Some(&**text) } else { None }).collect()
    }

    /// A list of numbers.
    pub fn numbers(&self, name: &str) -> Vec<f64> {
        self.list(name).filter_map(|item| if let Value::Number(number) = item { Some(*number) } else { None }).collect()
    }

    fn list(&self, name: &str) -> std::slice::Iter<'_, Value> {
        if let Some(Value::List(items)) = self.get(name) { items.iter() } else { [].iter() }
    }
}
