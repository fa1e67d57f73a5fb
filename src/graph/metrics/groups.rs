//! Connected components, and categories made from any grouping of the nodes.

use petgraph::unionfind::UnionFind;

use super::Job;
use crate::Result;
use crate::graph::{Adjacency, Column, Graph, Values};

pub(super) fn component(job: &Job) -> Result<Column> {
    Ok(categories(job.name, &components(&job.links.lists)))
}

pub(super) fn strong_component(job: &Job) -> Result<Column> {
    Ok(categories(job.name, &strong_components(job.graph)))
}

/// A label for each node, equal within a component.
pub(super) fn components(lists: &Adjacency) -> Vec<usize> {
    components_within(lists, |_, _| true)
}

/// Components when only the arcs that pass `keep` count.
pub(super) fn components_within(lists: &Adjacency, keep: impl Fn(usize, usize) -> bool) -> Vec<usize> {
    let mut sets = UnionFind::new(lists.node_count());
    for from in 0..lists.node_count() {
        let kept = lists.of(from).iter().map(|&to| to as usize).filter(|&to| keep(from, to));
        kept.for_each(|to| _ = sets.union(from, to));
    }
    sets.into_labeling()
}

/// A label for each node, equal among nodes that can all reach each other.
pub(super) fn strong_components(graph: &Graph) -> Vec<usize> {
    let mut labels = vec![0; graph.node_count()];
    // Unlike Tarjan's, petgraph's Kosaraju does not recurse.
    for (label, nodes) in petgraph::algo::kosaraju_scc(graph).into_iter().enumerate() {
        nodes.into_iter().for_each(|node| labels[node] = label);
    }
    labels
}

/// The nodes of each group, largest group first. Labels are less than the number of nodes.
pub(super) fn members(labels: &[usize]) -> Vec<Vec<usize>> {
    let mut groups = vec![Vec::new(); labels.len()];
    labels.iter().enumerate().for_each(|(node, &label)| groups[label].push(node));
    groups.retain(|nodes| !nodes.is_empty());
    groups.sort_by_key(|nodes| (std::cmp::Reverse(nodes.len()), nodes[0]));
    groups
}

/// Categories named 1, 2, 3 and so on, largest first.
pub(super) fn categories(name: &str, labels: &[usize]) -> Column {
    let (groups, mut codes) = (members(labels), vec![None; labels.len()]);
    for (code, nodes) in (0..).zip(&groups) {
        nodes.iter().for_each(|&node| codes[node] = Some(code));
    }
    Column::new(name, Values::Category { codes, names: (1..=groups.len()).map(|rank| rank.to_string()).collect() })
}
