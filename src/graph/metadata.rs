//! What a file says of its graph as a whole, such as a title or a citation.

use serde_json::Value;

/// More entries than this are data under another name.
const MOST_ENTRIES: usize = 1000;

/// Named values in the file's order. They change nothing that is computed or drawn, and are kept for writing.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Metadata(serde_json::Map<String, Value>);

impl Metadata {
    /// Sets a value, unless it or its name is empty.
    pub(crate) fn set(&mut self, name: &str, value: impl Into<Value>) {
        let value = value.into();
        let is_empty = match &value {
            Value::String(text) => text.trim().is_empty(),
            Value::Object(members) => members.is_empty(),
            other => other.is_null(),
        };
        if !is_empty && !name.is_empty() && self.0.len() < MOST_ENTRIES {
            self.0.insert(name.to_owned(), value);
        }
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.0.iter().map(|(name, value)| (name.as_str(), value))
    }

    pub(crate) fn text(&self, name: &str) -> Option<String> {
        self.0.get(name).map(Self::spelled)
    }

    /// A value as text; lists and objects are spelled as JSON.
    pub(crate) fn spelled(value: &Value) -> String {
        value.as_str().map_or_else(|| value.to_string(), str::to_owned)
    }
}
