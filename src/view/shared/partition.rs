//! The nodes divided by type, for the views that give each type a sector, a column or a bin.

use super::grouping::Groups;
use crate::view::settings::Key;
use crate::view::style::first_grouping;
use crate::view::{Context, Setting};
use crate::{Error, Result};

const SPLIT: Key<String> = Key::attribute("split", "Split by", "The attribute whose types are drawn apart").or_none();

/// More parts than this could not be labelled.
const MOST_PARTS: usize = 24;

pub(crate) fn setting(help: &'static str) -> Setting {
    SPLIT.with_help(help).declare()
}

pub(crate) struct Partition {
    /// Each part's name; one empty name if the nodes are not divided.
    pub names: Vec<String>,
    of_node: Vec<usize>,
}

impl Partition {
    /// By the `split` setting. If that is left open and `by_default` is set, by the first attribute of types.
    pub fn new(context: &Context, by_default: bool) -> Result<Self> {
        let column = match context.settings.get(SPLIT) {
            Some("none") if context.graph.node_table().get("none").is_none() => None,
            Some(name) => Some(context.graph.node_attribute(name)?),
            None => first_grouping(context.graph).filter(|_| by_default).cloned(),
        };
        let Some(column) = column.filter(|column| column.rows() > 0) else {
            return Ok(Self { names: vec![String::new()], of_node: Vec::new() });
        };
        let groups = Groups::by(&column);
        if groups.names.len() > MOST_PARTS {
            let name = column.name();
            return Err(Error::usage(format!("setting `split`: `{name}` has more than {MOST_PARTS} different values")));
        }
        Ok(Self { names: groups.names, of_node: groups.codes })
    }

    /// The part that a node belongs to.
    pub fn of(&self, node: usize) -> usize {
        self.of_node.get(node).copied().unwrap_or(0)
    }

    pub fn divides(&self) -> bool {
        !self.of_node.is_empty()
    }
}
