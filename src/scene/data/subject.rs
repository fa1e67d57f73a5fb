//! The graphs that panes show in place of the loaded ones: edges as items, and compared graphs on common nodes.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use crate::Result;
use crate::graph::{Alignment, Graph, TimeSpan};
use crate::scene::document::filter::HiddenRows;
use crate::scene::{Dataset, FilterMask, Items, Timeframe};
use crate::view::{FEW_SELECTED, Scope, Subject};

/// Graphs made from a dataset's when first wanted.
#[derive(Debug, Default)]
pub(crate) struct Derived {
    edge_items: OnceLock<Vec<Arc<Graph>>>,
    /// Of the nodes, and of the edges as items.
    alignments: [OnceLock<Alignment>; 2],
    in_time: Mutex<Vec<InTime>>,
}

/// A graph, a window of time, and the graph's copy for that window.
type InTime = (Arc<Graph>, TimeSpan, Arc<Graph>);

/// A copy starts empty, since its dataset may be given other graphs.
impl Clone for Derived {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Dataset {
    /// Every graph, with its edges as items if the subject says so.
    pub(crate) fn items(&self, subject: Subject) -> &[Arc<Graph>] {
        let edge_items = || self.graphs.iter().map(|graph| Arc::new(graph.edges_as_nodes())).collect();
        if subject.edges { self.derived.edge_items.get_or_init(edge_items) } else { &self.graphs }
    }

    fn alignment(&self, subject: Subject) -> Option<&Alignment> {
        let alignment = &self.derived.alignments[usize::from(subject.edges)];
        (subject.scope != Scope::Own && self.graphs.len() > 1)
            .then(|| alignment.get_or_init(|| Alignment::new(self.items(subject))))
    }

    /// The graphs as a view with this subject sees them.
    pub(crate) fn shown(&self, subject: Subject) -> &[Arc<Graph>] {
        self.alignment(subject).map_or_else(|| self.items(subject), |alignment| &alignment.graphs)
    }

    /// All graphs in one, if they share a layout.
    pub(crate) fn union(&self, subject: Subject) -> Option<&Arc<Graph>> {
        Some(&self.alignment(subject).filter(|_| subject.scope == Scope::SharedLayout)?.union)
    }

    /// A graph with the values that it has in a window of time. Asking again for the last window gives the same copy.
    pub(crate) fn in_time(&self, graph: &Arc<Graph>, when: Option<Timeframe>) -> Arc<Graph> {
        let changes = !graph.node_series().is_empty() || !graph.edge_series().is_empty();
        let Some(window) = when.filter(|_| changes).map(Timeframe::spell) else { return graph.clone() };
        let mut copies = self.derived.in_time.lock().unwrap_or_else(PoisonError::into_inner);
        copies.retain(|(_, known, _)| *known == window);
        if let Some((.., copy)) = copies.iter().find(|(original, ..)| Arc::ptr_eq(original, graph)) {
            return copy.clone();
        }
        let copy = Arc::new(graph.latest_in(window));
        copies.push((graph.clone(), window, copy.clone()));
        copy
    }

    /// What is hidden of the graph at `index` as a view with this subject sees it, given the loaded graph's `mask`.
    pub(crate) fn hidden<'a>(
        &self,
        subject: Subject,
        index: usize,
        mask: &'a FilterMask,
    ) -> Result<Cow<'a, HiddenRows>> {
        let (loaded, own, shown) = (&self.graphs[index], &self.items(subject)[index], &self.shown(subject)[index]);
        if Arc::ptr_eq(loaded, shown) {
            return Ok(Cow::Borrowed(mask.rows()));
        }
        // The mask knows nothing of the nodes that only other graphs have.
        let hides_others = self.union(subject).is_some();
        let others = match hides_others || subject.edges || mask.filters.is_empty() {
            true => HiddenRows::default(),
            false => HiddenRows::by(&mask.filters, &self.in_time(shown, mask.when))?,
        };
        let items = if subject.edges { Items::Edges } else { Items::Nodes };
        let is_hidden = |node: usize| match own.row(shown.id(node)) {
            Some(row) => mask.hides(items, row),
            None => hides_others || others.hides(shown, Items::Nodes, node),
        };
        let has_same_edges = !subject.edges && shown.edge_count() == loaded.edge_count();
        Ok(Cow::Owned(HiddenRows {
            nodes: (0..shown.node_count()).map(is_hidden).collect(),
            edges: if has_same_edges { mask.rows().edges.clone() } else { others.edges },
        }))
    }

    /// The selected rows, ascending. Where edges are the items, selected nodes bring their edges.
    pub(crate) fn selected(&self, subject: Subject, index: usize, ids: &BTreeSet<String>) -> Vec<usize> {
        let (loaded, shown) = (&self.graphs[index], &self.shown(subject)[index]);
        let mut rows: Vec<usize> = ids.iter().filter_map(|id| shown.row(id)).collect();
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
    pub(crate) fn warn_of_strangers(&mut self) {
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
