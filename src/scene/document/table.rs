//! What a scene keeps of the window's table.

use serde::{Deserialize, Serialize};

use super::is_default;
use crate::scene::Items;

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
