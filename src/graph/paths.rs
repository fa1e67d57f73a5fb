//! Shortest paths.

use super::Graph;
use super::metrics::links::{Links, ShortestPaths, Weights};
use crate::Result;

/// How a path may run. The default ignores directions and counts steps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct PathOptions {
    /// Follow directed edges only from source to target.
    pub directed: bool,
    /// Take each edge's `weight` as its length.
    pub weighted: bool,
}

/// A path through the graph.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Route {
    /// The nodes from start to end.
    pub nodes: Vec<usize>,
    /// The edges between them.
    pub edges: Vec<usize>,
    /// The number of steps, or the sum of their weights.
    pub length: f64,
}

impl Graph {
    fn links(&self, travel: PathOptions) -> Result<Links<'_>> {
        Links::new(self, travel.directed, travel.weighted.then_some(Weights::Lengths))
    }

    /// The distance from `start` to every node; infinite where there is no path.
    #[cfg(test)]
    pub(crate) fn distances(&self, start: usize, travel: PathOptions) -> Result<Vec<f64>> {
        let mut search = ShortestPaths::new(self.node_count());
        search.run(&self.links(travel)?, start);
        Ok((0..self.node_count()).map(|node| search.distance(node)).collect())
    }

    /// One of the shortest paths from `start` to `end`, if there is any.
    pub(crate) fn shortest_path(&self, start: usize, end: usize, travel: PathOptions) -> Result<Option<Route>> {
        let mut search = ShortestPaths::new(self.node_count());
        search.run(&self.links(travel)?, start);
        let length = search.distance(end);
        if length.is_infinite() {
            return Ok(None);
        }
        let mut before = vec![None; self.node_count()];
        search.steps().iter().for_each(|&[from, to]| _ = before[to as usize].get_or_insert(from as usize));
        let mut nodes: Vec<usize> = std::iter::successors(Some(end), |&node| before[node]).collect();
        nodes.reverse();

        let weights = self.edge_table().get("weight").filter(|_| travel.weighted);
        let weight = |edge: usize| weights.and_then(|column| column.number(edge)).unwrap_or(1.0);
        let mut arriving: Vec<Option<usize>> = vec![None; self.node_count()];
        for (edge, (source, target)) in self.all_ends().enumerate() {
            let backward = (!travel.directed || !self.edge_is_directed(edge)).then_some((target, source));
            for (from, to) in [(source, target)].into_iter().chain(backward) {
                if before[to] == Some(from) && arriving[to].is_none_or(|best| weight(edge) < weight(best)) {
                    arriving[to] = Some(edge);
                }
            }
        }
        let edges = nodes.iter().filter_map(|&node| arriving[node]).collect();
        Ok(Some(Route { nodes, edges, length }))
    }
}
