//! Filters hide nodes and edges. What remains keeps its place.

use serde::{Deserialize, Serialize};

use crate::Result;
use crate::graph::{Expression, Graph};

/// A condition for being shown.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Filter {
    /// Nodes for which this expression of their attributes is true.
    Nodes(String),
    /// Edges for which this expression of their attributes is true.
    Edges(String),
}

/// For each row, whether it is hidden; empty if nothing was filtered.
#[derive(Clone, Debug, Default)]
pub(crate) struct Hidden {
    pub nodes: Vec<bool>,
    pub edges: Vec<bool>,
}

impl Hidden {
    pub fn by(filters: &[Filter], graph: &Graph) -> Result<Self> {
        let mut hidden = Self::default();
        for filter in filters {
            let (rows, passes) = match filter {
                Filter::Nodes(text) => (&mut hidden.nodes, Expression::parse(text)?.node_column(graph, "filter")?),
                Filter::Edges(text) => (&mut hidden.edges, Expression::parse(text)?.edge_column(graph, "filter")?),
            };
            rows.resize(passes.rows(), false);
            rows.iter_mut()
                .enumerate()
                .for_each(|(row, hide)| *hide |= passes.number(row).is_none_or(|value| value == 0.0));
        }
        Ok(hidden)
    }
}
