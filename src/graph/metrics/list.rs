//! Every metric, with what it needs and how it is computed. A new one needs only an entry here.

use super::links::Weights::{self, Amounts, Lengths, Strengths};
use super::{Job, community, distance, groups, local, pedigree, spectral};
use crate::Result;
use crate::graph::Column;

pub(super) struct Metric {
    pub name: &'static str,
    /// What it measures, in a few words.
    pub help: &'static str,
    pub needs: Needs,
    pub compute: fn(&Job) -> Result<Column>,
}

/// What a graph must have for a metric to have a meaning. It also decides the links of the metric's [`Job`].
#[derive(Clone, Copy)]
pub(super) struct Needs {
    pub directions: bool,
    pub weights: Option<Weights>,
    pub pedigree: bool,
}

/// A metric of the simple undirected graph.
const fn metric(name: &'static str, help: &'static str, compute: fn(&Job) -> Result<Column>) -> Metric {
    Metric { name, help, needs: Needs { directions: false, weights: None, pedigree: false }, compute }
}

impl Metric {
    const fn directed(mut self) -> Self {
        self.needs.directions = true;
        self
    }

    const fn weighted(mut self, meaning: Weights) -> Self {
        self.needs.weights = Some(meaning);
        self
    }

    const fn of_pedigree(mut self) -> Self {
        self.needs.pedigree = true;
        self
    }
}

// The help that several forms of a metric share.
const BETWEENNESS: &str = "centrality by shortest paths through it";
const CLOSENESS: &str = "centrality by mean distance";
const EIGENVECTOR: &str = "centrality by its neighbours' centrality";
const CLUSTERING: &str = "how linked its neighbours are";
const PAGERANK: &str = "centrality by a random walk";
const COMPONENT: &str = "its connected part";
const COMMUNITY: &str = "its modularity class, by Louvain";
const STRENGTH: &str = "the sum of its edges' weights";

/// In the order in which they are offered.
pub(super) const METRICS: &[Metric] = &[
    metric("degree", "distinct neighbours, whatever the direction", local::degree),
    metric("betweenness", BETWEENNESS, distance::betweenness),
    metric("closeness", CLOSENESS, distance::closeness),
    metric("eigenvector", EIGENVECTOR, spectral::eigenvector),
    metric("clustering", CLUSTERING, local::clustering),
    metric("pagerank", PAGERANK, spectral::pagerank),
    metric("coreness", "its innermost k-core", local::coreness),
    metric("component", COMPONENT, groups::component),
    metric("community", COMMUNITY, community::community),
    metric("in_degree", "distinct nodes that link to it", local::in_degree).directed(),
    metric("out_degree", "distinct nodes that it links to", local::degree).directed(),
    metric("directed_betweenness", BETWEENNESS, distance::betweenness).directed(),
    metric("directed_closeness", CLOSENESS, distance::closeness).directed(),
    metric("directed_eigenvector", EIGENVECTOR, spectral::eigenvector).directed(),
    metric("directed_pagerank", PAGERANK, spectral::pagerank).directed(),
    metric("strong_component", COMPONENT, groups::strong_component).directed(),
    metric("weighted_degree", STRENGTH, local::degree).weighted(Amounts),
    metric("weighted_betweenness", BETWEENNESS, distance::betweenness).weighted(Lengths),
    metric("weighted_closeness", CLOSENESS, distance::closeness).weighted(Lengths),
    metric("weighted_eigenvector", EIGENVECTOR, spectral::eigenvector).weighted(Strengths),
    metric("weighted_clustering", CLUSTERING, local::clustering).weighted(Strengths),
    metric("weighted_pagerank", PAGERANK, spectral::pagerank).weighted(Strengths),
    metric("weighted_community", COMMUNITY, community::community).weighted(Strengths),
    metric("weighted_in_degree", STRENGTH, local::in_degree).directed().weighted(Amounts),
    metric("weighted_out_degree", STRENGTH, local::degree).directed().weighted(Amounts),
    metric("directed_weighted_betweenness", BETWEENNESS, distance::betweenness).directed().weighted(Lengths),
    metric("directed_weighted_closeness", CLOSENESS, distance::closeness).directed().weighted(Lengths),
    metric("directed_weighted_eigenvector", EIGENVECTOR, spectral::eigenvector).directed().weighted(Strengths),
    metric("directed_weighted_pagerank", PAGERANK, spectral::pagerank).directed().weighted(Strengths),
    metric("inbreeding", "Wright's coefficient", pedigree::inbreeding).of_pedigree(),
    metric("inbreeding_confidence", "how complete its pedigree is", pedigree::confidence).of_pedigree(),
];
