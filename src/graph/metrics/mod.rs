//! Node metrics, which stand beside the stored attributes under their own names.
//!
//! A plain name is computed on the simple undirected graph. `directed_` follows directions, `weighted_` uses the
//! edges' `weight`, and `directed_weighted_` does both.

mod community;
mod distance;
mod groups;
pub(super) mod links;
mod local;
mod pedigree;
mod spectral;
#[cfg(test)]
mod tests;

use std::sync::{Arc, OnceLock};

use distance::Sources;
use links::{Links, Weights};
pub(crate) use pedigree::PARENT_COLUMNS;
use pedigree::Pedigree;

use super::{Column, ColumnKind, Graph};
use crate::{Error, Progress, Result};

/// Every metric's name.
pub(crate) const NAMES: &[&str] = &[
    "degree",
    "betweenness",
    "closeness",
    "eigenvector",
    "clustering",
    "pagerank",
    "coreness",
    "component",
    "community",
    "in_degree",
    "out_degree",
    "directed_betweenness",
    "directed_closeness",
    "directed_eigenvector",
    "directed_pagerank",
    "strong_component",
    "weighted_degree",
    "weighted_betweenness",
    "weighted_closeness",
    "weighted_eigenvector",
    "weighted_clustering",
    "weighted_pagerank",
    "weighted_community",
    "weighted_in_degree",
    "weighted_out_degree",
    "directed_weighted_betweenness",
    "directed_weighted_closeness",
    "directed_weighted_eigenvector",
    "directed_weighted_pagerank",
    "inbreeding",
    "inbreeding_confidence",
];

/// What the metric of this name measures, in a few words.
pub(crate) fn meaning(name: &str) -> Option<&'static str> {
    let plain = name.trim_start_matches("directed_").trim_start_matches("weighted_");
    Some(match (name, plain) {
        _ if !NAMES.contains(&name) => return None,
        ("degree", _) => "distinct neighbours, whatever the direction",
        ("in_degree", _) => "distinct nodes that link to it",
        ("out_degree", _) => "distinct nodes that it links to",
        (_, "degree" | "in_degree" | "out_degree") => "the sum of its edges' weights",
        (_, "betweenness") => "centrality by shortest paths through it",
        (_, "closeness") => "centrality by mean distance",
        (_, "eigenvector") => "centrality by its neighbours' centrality",
        (_, "pagerank") => "centrality by a random walk",
        (_, "clustering") => "how linked its neighbours are",
        (_, "coreness") => "its innermost k-core",
        (_, "component" | "strong_component") => "its connected part",
        (_, "community") => "its modularity class, by Louvain",
        (_, "inbreeding") => "Wright's coefficient",
        _ => "how complete its pedigree is",
    })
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
}

/// A metric's name taken apart.
struct Form {
    measure: &'static str,
    directed: bool,
    weighted: bool,
}

impl Form {
    fn of(name: &'static str) -> Self {
        let measure = name.trim_start_matches("directed_").trim_start_matches("weighted_");
        let directed =
            name.starts_with("directed_") || ["in_degree", "out_degree", "strong_component"].contains(&measure);
        Self { measure, directed, weighted: name.contains("weighted_") }
    }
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

    fn strengths(&self, links: &Links) -> Column {
        self.numbers((0..links.node_count()).map(|node| links.strength(node)))
    }
}

/// The metrics that have a meaning for this graph.
pub(crate) fn applicable(graph: &Graph) -> Vec<&'static str> {
    let weighted = graph.edge_table().get("weight").is_some_and(|column| column.kind() == ColumnKind::Number);
    let pedigree = *graph.cache.is_pedigree.get_or_init(|| Pedigree::of(graph).is_ok_and(|found| found.has_couples()));
    let applies = |name: &&'static str| {
        let form = Form::of(name);
        (graph.is_directed() || !form.directed)
            && (weighted || !form.weighted)
            && (pedigree || !name.starts_with("inbreeding"))
    };
    NAMES.iter().copied().filter(applies).collect()
}

fn compute(graph: &Graph, name: &'static str, accuracy: Accuracy, progress: &Progress) -> Result<Column> {
    let form = Form::of(name);
    if form.directed && !graph.is_directed() && graph.edge_count() > 0 {
        return Err(Error::usage("the edges have no direction; read the file with --direction directed"));
    }
    let meaning = match form.measure {
        "betweenness" | "closeness" => Weights::Lengths,
        "degree" | "in_degree" | "out_degree" => Weights::Amounts,
        _ => Weights::Strengths,
    };
    let links = Links::new(graph, form.directed, form.weighted.then_some(meaning))?;
    let job = Job { name, graph, links, accuracy, progress };
    match form.measure {
        "betweenness" => distance::betweenness(&job, &Sources::choose(&job)),
        "closeness" => distance::closeness(&job, &Sources::choose(&job)),
        "eigenvector" => spectral::eigenvector(&job),
        "pagerank" => spectral::pagerank(&job),
        "clustering" => local::clustering(&job),
        "coreness" => Ok(job.numbers(local::coreness(&job.links.lists).into_iter().map(|core| core as f64))),
        "component" => Ok(groups::categories(name, &groups::components(&job.links.lists))),
        "strong_component" => Ok(groups::categories(name, &groups::strong_components(&job.links.lists))),
        "community" => community::community(&job),
        "inbreeding" => Pedigree::of(graph)?.inbreeding(&job),
        "inbreeding_confidence" => Ok(Column::numbers(name, Pedigree::of(graph)?.confidence())),
        "in_degree" => Ok(job.strengths(&job.links.reversed())),
        _ => Ok(job.strengths(&job.links)),
    }
}

impl Graph {
    /// A metric, even where a stored attribute has the same name. It is computed once and kept.
    pub(crate) fn metric(&self, name: &str, accuracy: Accuracy, progress: &Progress) -> Result<Arc<Column>> {
        let at = NAMES.iter().position(|known| *known == name).ok_or_else(|| Error::unknown("metric", name, NAMES))?;
        let kept = &self.cache.columns[at][accuracy as usize];
        if let Some(column) = kept.get() {
            return Ok(column.clone());
        }
        let column = compute(self, NAMES[at], accuracy, progress).map_err(|error| error.within(name))?;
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
        let computed = || self.cache.columns[NAMES.iter().position(|known| *known == name)?][0].get();
        self.nodes.get(name).or_else(computed).cloned()
    }
}
