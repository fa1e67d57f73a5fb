//! The graphs that panes show in place of the loaded ones: edges as items, and compared graphs on common nodes.

use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

use super::filter::Hidden;
use super::{Dataset, Filter, Items};
use crate::Result;
use crate::graph::{Alignment, Graph};
use crate::view::{FEW_SELECTED, Scope, Subject};

/// Graphs made from a dataset's when first wanted.
#[derive(Debug, Default)]
pub(crate) struct Derived {
    edge_items: OnceLock<Vec<Arc<Graph>>>,
    /// Of the nodes, and of the edges as items.
    alignments: [OnceLock<Alignment>; 2],
}

/// A copy starts empty, since its dataset may be given other graphs.
impl Clone for Derived {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Dataset {
    /// Every graph, with its edges as items if the subject says so.
    pub(super) fn items(&self, subject: Subject) -> &[Arc<Graph>] {
        let edge_items = || self.graphs.iter().map(|graph| Arc::new(graph.edges_as_nodes())).collect();
        if subject.edges { self.derived.edge_items.get_or_init(edge_items) } else { &self.graphs }
    }

    fn alignment(&self, subject: Subject) -> Option<&Alignment> {
        let alignment = &self.derived.alignments[usize::from(subject.edges)];
        (subject.scope != Scope::Own && self.graphs.len() > 1)
            .then(|| alignment.get_or_init(|| Alignment::new(self.items(subject))))
    }

    /// The graphs as a view with this subject sees them.
    pub(super) fn shown(&self, subject: Subject) -> &[Arc<Graph>] {
        self.alignment(subject).map_or_else(|| self.items(subject), |alignment| &alignment.graphs)
    }

    /// All graphs in one, if they share a layout.
    pub(super) fn union(&self, subject: Subject) -> Option<&Arc<Graph>> {
        Some(&self.alignment(subject).filter(|_| subject.scope == Scope::SharedLayout)?.union)
    }

    /// What is hidden of the graph at `index`. Filters speak of nodes and edges, whichever the items are.
    ///
    /// `in_time` gives a graph the values that the filters should judge.
    pub(super) fn hidden(
        &self,
        subject: Subject,
        index: usize,
        filters: &[Filter],
        in_time: impl Fn(&Arc<Graph>) -> Arc<Graph>,
    ) -> Result<Hidden> {
        let (loaded, shown) = (&self.graphs[index], &self.shown(subject)[index]);
        let judged = if subject.edges { loaded } else { shown };
        let mut hidden = if filters.is_empty() { Hidden::default() } else { Hidden::by(filters, &in_time(judged))? };
        if subject.edges && !filters.is_empty() {
            let is_hidden = |edge: usize| hidden.hides(loaded, Items::Edges, edge);
            let own = &self.items(subject)[index];
            let nodes = (0..shown.node_count()).map(|item| own.row(shown.id(item)).is_some_and(is_hidden)).collect();
            hidden = Hidden { nodes, edges: Vec::new() };
        } else if self.union(subject).is_some() {
            hidden.nodes.resize(shown.node_count(), false);
            hidden.nodes.iter_mut().enumerate().for_each(|(node, hide)| *hide |= loaded.row(shown.id(node)).is_none());
        }
        Ok(hidden)
    }

    /// The rows that stand out, ascending. A selected edge brings its ends, and selected nodes their edges.
    pub(super) fn selected(&self, subject: Subject, index: usize, ids: &BTreeSet<String>) -> Vec<usize> {
        let (loaded, shown) = (&self.graphs[index], &self.shown(subject)[index]);
        let mut rows: Vec<usize> = Vec::new();
        for id in ids {
            match shown.row(id) {
                Some(row) => rows.push(row),
                None => rows.extend(shown.ends_named(id).into_iter().flatten()),
            }
        }
        if subject.edges && !ids.is_empty() {
            let least = if ids.len() <= FEW_SELECTED { 1 } else { 2 };
            let is_lit = |(source, target)| {
                [source, target].iter().filter(|&&node| ids.contains(loaded.id(node))).count() >= least
            };
            let lit = (0..loaded.edge_count()).filter(|&edge| is_lit(loaded.ends(edge)));
            rows.extend(lit.filter_map(|edge| shown.row(self.items(subject)[index].id(edge))));
        }
        rows.sort_unstable();
        rows.dedup();
        rows
    }

    /// Warns, in its report, of each further graph that has no node in common with the first.
    pub(super) fn warn_of_strangers(&mut self) {
        let Some((first, others)) = self.graphs.split_first() else { return };
        for (graph, report) in others.iter().zip(self.reports.iter_mut().skip(1)) {
            let is_stranger = (0..graph.node_count()).all(|node| first.row(graph.id(node)).is_none());
            if is_stranger && graph.node_count().min(first.node_count()) > 0 {
                let [first, second] = [first, graph]
                    .map(|graph| format!("`{}` (ids such as `{}`)", graph.name(), graph.id(0).escape_debug()));
                report.warn(format!("{first} and {second} have no id in common, so none of their nodes match"));
            }
        }
    }
}
