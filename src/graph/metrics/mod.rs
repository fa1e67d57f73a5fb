//! Node metrics, which stand beside the stored attributes under their own names.
//!
//! A plain name is computed on the simple undirected graph. `directed_` follows directions, `weighted_` uses the
//! edges' `weight`, and `directed_weighted_` does both.

mod clarity;
mod community;
mod distance;
mod groups;
pub(super) mod links;
mod list;
mod local;
mod pedigree;
mod spectral;
#[cfg(test)]
mod tests;

use std::sync::{Arc, OnceLock};

use links::Links;
use list::{METRICS, Metric};
pub(crate) use pedigree::PARENT_COLUMNS;
use pedigree::Pedigree;

use super::{Column, ColumnKind, Graph};
use crate::{Error, Progress, Result};

/// Every metric's name.
pub(crate) const NAMES: &[&str] = &{
    let (mut names, mut at) = ([""; METRICS.len()], 0);
    while at < names.len() {
        names[at] = METRICS[at].name;
        at += 1;
    }
    names
};

/// What the metric of this name measures, in a few words.
pub(crate) fn meaning(name: &str) -> Option<&'static str> {
    index_of(name).map(|at| METRICS[at].help)
}

fn index_of(name: &str) -> Option<usize> {
    NAMES.iter().position(|known| *known == name)
}

/// Whether betweenness and closeness may be estimated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Accuracy {
    /// Exact where that takes seconds; otherwise sampled, which the column's [note](Column::note) says.
    #[default]
    Automatic,
    /// Exact, however long it takes.
    Exact,
}

/// Finished metrics. No lock is held while one is computed, since a waiting rayon thread may pick up a task that
/// asks for the same one.
#[derive(Debug, Default)]
pub(super) struct Cache {
    /// By name, then by accuracy.
    columns: [[OnceLock<Arc<Column>>; 2]; NAMES.len()],
    is_pedigree: OnceLock<bool>,
    has_clear_communities: OnceLock<bool>,
}

/// One metric being computed.
struct Job<'a> {
    name: &'static str,
    graph: &'a Graph,
    links: Links<'a>,
    accuracy: Accuracy,
    progress: &'a Progress,
}

impl Job<'_> {
    fn numbers(&self, values: impl Iterator<Item = f64>) -> Column {
        Column::numbers(self.name, values.map(|value| if value.is_finite() { value } else { f64::NAN }).collect())
    }
}

/// The metrics that have a meaning for this graph.
pub(crate) fn applicable(graph: &Graph) -> Vec<&'static str> {
    let weighted = graph.edge_table().get("weight").is_some_and(|column| column.kind() == ColumnKind::Number);
    let pedigree = *graph.cache.is_pedigree.get_or_init(|| Pedigree::of(graph).is_ok_and(|found| found.has_couples()));
    let applies = |Metric { needs, .. }: &&Metric| {
        (graph.is_directed() || !needs.directions)
            && (weighted || needs.weights.is_none())
            && (pedigree || !needs.pedigree)
    };
    METRICS.iter().filter(applies).map(|metric| metric.name).collect()
}

fn compute(graph: &Graph, metric: &Metric, accuracy: Accuracy, progress: &Progress) -> Result<Column> {
    if metric.needs.directions && !graph.is_directed() && graph.edge_count() > 0 {
        return Err(Error::usage("the edges have no direction; read the file with --direction directed"));
    }
    let links = Links::new(graph, metric.needs.directions, metric.needs.weights)?;
    (metric.compute)(&Job { name: metric.name, graph, links, accuracy, progress })
}

impl Graph {
    /// A metric, even where a stored attribute has the same name. It is computed once and kept.
    pub(crate) fn metric(&self, name: &str, accuracy: Accuracy, progress: &Progress) -> Result<Arc<Column>> {
        let at = index_of(name).ok_or_else(|| Error::unknown("metric", name, NAMES))?;
        let kept = &self.cache.columns[at][accuracy as usize];
        if let Some(column) = kept.get() {
            return Ok(column.clone());
        }
        let column = compute(self, &METRICS[at], accuracy, progress).map_err(|error| error.within(name))?;
        Ok(kept.get_or_init(|| Arc::new(column)).clone())
    }

    /// The same graph with these metrics as its last columns, and caveats for whoever asked. An attribute that has
    /// a metric's name stays, with `_original` after its name.
    pub(crate) fn with_metrics(
        &self,
        names: &[impl AsRef<str>],
        accuracy: Accuracy,
        progress: &Progress,
    ) -> Result<(Graph, Vec<String>)> {
        let (mut graph, mut caveats) = (self.clone(), Vec::new());
        let names = || names.iter().map(AsRef::as_ref);
        if let Some(unknown) = names().find(|name| !NAMES.contains(name)) {
            return Err(Error::unknown("metric", unknown, NAMES));
        }
        for name in names() {
            if let Some(stored) = graph.nodes.remove(name) {
                let mut other = format!("{name}_original");
                while graph.nodes.get(&other).is_some() {
                    other.push('_');
                }
                caveats.push(format!("the attribute `{name}` is now `{other}`"));
                graph.nodes.insert(Column::clone(&stored).renamed(other));
            }
        }
        for name in names() {
            let metric = self.metric(name, accuracy, progress)?;
            caveats.extend(metric.note().map(|note| format!("`{name}` is {note}")));
            graph.nodes.insert(Column::new(name, metric.values().clone()));
        }
        Ok((graph, caveats))
    }

    /// A stored attribute or a metric that is computed already, for callers that must not wait.
    pub(crate) fn node_attribute_if_ready(&self, name: &str) -> Option<Arc<Column>> {
        let computed = || self.cache.columns[index_of(name)?][0].get();
        self.nodes.get(name).or_else(computed).cloned()
    }
}
