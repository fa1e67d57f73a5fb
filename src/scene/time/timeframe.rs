//! Time as a dimension of every view: the stretch that a scene shows.

use serde::{Deserialize, Serialize};

use crate::graph::{Graph, TimeSpan};
use crate::scene::document::filter::HiddenRows;
use crate::scene::document::is_default;
use crate::{Error, Result};

/// The stretch of time that a scene shows, both ends included. Dates are seconds since 1970 in UTC.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Timeframe {
    /// Its start; with none, it holds all that has been so far.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) from: Option<f64>,
    /// Its end.
    pub(crate) to: f64,
    /// Nodes with no times of their own show even while they have no edge.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) keep_idle: bool,
}

impl std::str::FromStr for Timeframe {
    type Err = Error;

    /// Reads `T`, `A..B` or `..B`, where each is a number or a date.
    fn from_str(text: &str) -> Result<Self> {
        let time = |text: &str| {
            crate::io::parse_time(text).ok_or_else(|| Error::usage(format!("`{text}` is neither a number nor a date")))
        };
        let (from, to) = text.split_once("..").unwrap_or((text, text));
        let from = (!from.trim().is_empty()).then(|| time(from)).transpose()?;
        let when = Self { from, to: time(to)?, keep_idle: false };
        when.check().map(|()| when)
    }
}

impl Timeframe {
    pub(crate) fn check(&self) -> Result<()> {
        match self.to.is_finite() && self.from.is_none_or(|from| from.is_finite() && from <= self.to) {
            true => Ok(()),
            false => Err(Error::usage("a time window needs finite ends, the earlier first")),
        }
    }

    /// The same stretch as a spell.
    pub(crate) fn spell(self) -> TimeSpan {
        TimeSpan { start: self.from.unwrap_or(f64::NEG_INFINITY), end: self.to }
    }

    /// The window moved so that it ends at `to`.
    pub(crate) fn ending_at(self, to: f64) -> Self {
        Self { from: self.from.map(|from| to - (self.to - from)), to, ..self }
    }

    /// What does not exist in this stretch.
    pub(crate) fn absent(self, graph: &Graph) -> HiddenRows {
        let window = self.spell();
        let edges: Vec<bool> = (0..graph.edge_count()).map(|edge| !graph.edge_exists(edge, window)).collect();
        let mut is_idle = vec![!self.keep_idle; graph.node_count()];
        for ((source, target), _) in graph.all_ends().zip(&edges).filter(|(_, is_absent)| !**is_absent) {
            (is_idle[source], is_idle[target]) = (false, false);
        }
        let is_absent =
            |node| if graph.node_spells(node).is_empty() { is_idle[node] } else { !graph.node_exists(node, window) };
        HiddenRows { nodes: (0..graph.node_count()).map(is_absent).collect(), edges }
    }
}
