//! What a scene keeps of the window's table.

use serde::{Deserialize, Serialize};

use super::document::is_default;
use super::{Items, Scene};

/// What the table of nodes and edges lists, and in which order.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Table {
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) open: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) of: Items,
    /// The heading that the rows are sorted by; with none, they keep the data's order.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) sort: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) descending: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) only_selected: bool,
}

impl Scene {
    pub(crate) fn with_table_open(&self, open: bool) -> Self {
        Self { table: Table { open, ..self.table.clone() }, ..self.clone() }
    }
}
