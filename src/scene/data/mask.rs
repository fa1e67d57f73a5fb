//! What the filters and the time window hide of a graph.

use std::sync::Arc;

use rayon::prelude::*;

use crate::Result;
use crate::graph::Graph;
use crate::scene::{Dataset, Fault, Filter, HiddenRows, Items, Part, Timeframe};

/// What is out of sight in one loaded graph, and why.
#[derive(Clone, Debug, Default)]
pub(crate) struct FilterMask {
    /// The edges of hidden nodes are among them.
    rows: HiddenRows,
    counts: [usize; 2],
    pub filters: Vec<Filter>,
    pub when: Option<Timeframe>,
    /// Whether the filters leave no node, whatever the time.
    pub filters_hide_all: bool,
}

impl FilterMask {
    /// The mask of one of the data's graphs.
    pub fn new(data: &Dataset, graph: &Arc<Graph>, filters: &[Filter], when: Option<Timeframe>) -> Result<Self> {
        let mut rows = match filters {
            [] => HiddenRows::default(),
            _ => HiddenRows::by(filters, &data.in_time(graph, when)).map_err(|error| error.within("filter"))?,
        };
        let filters_hide_all = rows.is_every_node();
        if let Some(absent) = when.filter(|_| graph.time_range().is_some()).map(|when| when.absent(graph)) {
            for (flags, absent) in [(&mut rows.nodes, absent.nodes), (&mut rows.edges, absent.edges)] {
                flags.resize(absent.len(), false);
                flags.iter_mut().zip(absent).for_each(|(flag, is_absent)| *flag |= is_absent);
            }
        }
        Ok(Self { filters: filters.to_vec(), when, filters_hide_all, ..Self::default() }.hiding(graph, rows))
    }

    /// Like [`new`](Self::new), where a faulty filter gives way to the one that stood in its place among the
    /// `last_good` ones, or else hides nothing.
    pub fn tolerating(
        data: &Dataset,
        graph: &Arc<Graph>,
        filters: &[Filter],
        last_good: &[Filter],
        when: Option<Timeframe>,
    ) -> Result<(Self, Vec<Fault>)> {
        if let Ok(mask) = Self::new(data, graph, filters, when) {
            return Ok((mask, Vec::new()));
        }
        let (mut mask, mut faults) = (Self::new(data, graph, &[], when)?, Vec::new());
        for (index, filter) in filters.iter().enumerate() {
            let with = |filter: &Filter| {
                Self::new(data, graph, &[&mask.filters[..], std::slice::from_ref(filter)].concat(), when)
            };
            mask = with(filter).or_else(|error| {
                faults.push(Fault { part: Part::Filter(filter.clone()), error });
                let earlier = last_good.get(index).filter(|_| last_good.len() == filters.len());
                earlier
                    .and_then(|earlier| with(earlier).ok())
                    .map_or_else(|| with(&Filter::Off(Box::new(filter.clone()))), Ok)
            })?;
        }
        Ok((mask, faults))
    }

    /// The same, with other rows of its `graph` hidden.
    pub fn hiding(&self, graph: &Graph, mut rows: HiddenRows) -> Self {
        if rows.nodes.contains(&true) {
            let edges = (0..graph.edge_count()).into_par_iter().with_min_len(1 << 16);
            rows.edges = edges.map(|edge| rows.hides(graph, Items::Edges, edge)).collect();
        }
        let counts = [&rows.nodes, &rows.edges].map(|flags| flags.iter().filter(|&&flag| flag).count());
        Self { rows, counts, filters: self.filters.clone(), when: self.when, filters_hide_all: self.filters_hide_all }
    }

    pub fn rows(&self) -> &HiddenRows {
        &self.rows
    }

    pub fn hides(&self, items: Items, row: usize) -> bool {
        let flags = if items == Items::Nodes { &self.rows.nodes } else { &self.rows.edges };
        flags.get(row) == Some(&true)
    }

    pub fn hidden_count(&self, items: Items) -> usize {
        self.counts[items as usize]
    }
}
