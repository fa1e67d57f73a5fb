//! Finds the marks and labels of one node without a pass over all of them.

use std::sync::{Arc, Mutex, OnceLock};

use super::frame::Frame;
use crate::view::{Mark, Rect};

/// A list of numbers for each node, all in one array.
#[derive(Debug)]
struct Lists {
    starts: Vec<u32>,
    items: Vec<u32>,
}

impl Lists {
    /// From pairs of a node and an item. Each list keeps their order.
    fn new(nodes: usize, pairs: impl Iterator<Item = (usize, usize)> + Clone) -> Self {
        let mut starts = vec![0u32; nodes + 2];
        pairs.clone().for_each(|(node, _)| starts[node + 2] += 1);
        (2..starts.len()).for_each(|node| starts[node] += starts[node - 1]);
        let mut items = vec![0; starts[nodes + 1] as usize];
        // Filling moves each list's start, kept one place ahead, on to its end, which is the next one's start.
        pairs.for_each(|(node, item)| {
            items[starts[node + 1] as usize] = item as u32;
            starts[node + 1] += 1;
        });
        Self { starts, items }
    }

    fn of(&self, node: usize) -> impl Iterator<Item = usize> + '_ {
        self.items[self.starts[node] as usize..self.starts[node + 1] as usize].iter().map(|&item| item as usize)
    }
}

/// Each part is built when first wanted, which must be after the frame is finished.
#[derive(Debug, Default)]
pub(crate) struct MarkIndex {
    nodes: OnceLock<Lists>,
    edges: OnceLock<Lists>,
    labels: OnceLock<Lists>,
    nested: OnceLock<Option<Lists>>,
    are_all_labels_optional: OnceLock<bool>,
    largest_disc: OnceLock<f32>,
    /// The links that pass through a part of the frame, around where the pointer last looked for one.
    pub(super) near_links: Mutex<Option<(Rect, Arc<Vec<u32>>)>>,
}

/// A copy starts empty, since a frame is copied to be changed.
impl Clone for MarkIndex {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Frame {
    /// Where a node's marks are in [`nodes`](Self::nodes).
    pub(crate) fn marks_of(&self, node: usize) -> impl Iterator<Item = usize> + '_ {
        let build = || Lists::new(self.anchors.len(), self.nodes.iter().map(Mark::row).zip(0..));
        self.index.nodes.get_or_init(build).of(node)
    }

    /// The [indices](Self::edge_mark) of the marks of the edges that start or end at a node.
    pub(crate) fn edge_marks_at(&self, node: usize) -> impl Iterator<Item = usize> + '_ {
        let ends = |(index, mark): (usize, &Mark)| {
            let (source, target) = self.graph.ends(mark.row());
            std::iter::once((source, index)).chain((target != source).then_some((target, index)))
        };
        let build = || Lists::new(self.anchors.len(), self.edges.iter().enumerate().flat_map(ends));
        let links =
            self.links.iter().flat_map(move |links| self.graph.edges_at(node).filter(|&edge| links.shows(edge)));
        self.index.edges.get_or_init(build).of(node).chain(links.map(|edge| self.edges.len() + edge))
    }

    /// The indices of one edge's marks.
    pub(crate) fn marks_of_edge(&self, edge: usize) -> impl Iterator<Item = usize> + '_ {
        self.edge_marks_at(self.graph.ends(edge).0).filter(move |&index| self.edge_row(index) == edge)
    }

    /// Builds what the first selection or hover would otherwise wait for.
    pub(crate) fn build_index(&self) {
        if !self.anchors.is_empty() {
            _ = (self.marks_of(0).next(), self.edge_marks_at(0).last(), self.largest_disc());
        }
    }

    /// Where a node's labels are in [`labels`](Self::labels).
    pub(crate) fn labels_of(&self, node: usize) -> impl Iterator<Item = usize> + '_ {
        let build = || Lists::new(self.anchors.len(), self.labels.iter().flatten().map(|label| label.node).zip(0..));
        self.index.labels.get_or_init(build).of(node)
    }

    /// The greatest radius among the nodes' discs.
    pub(super) fn largest_disc(&self) -> f32 {
        *self
            .index
            .largest_disc
            .get_or_init(|| self.nodes.iter().filter_map(Mark::as_disc).fold(0.0, |most, disc| disc.1.max(most)))
    }

    pub(crate) fn are_all_labels_optional(&self) -> bool {
        *self.index.are_all_labels_optional.get_or_init(|| self.labels.iter().flatten().all(|label| label.optional))
    }

    /// A node's children in the hierarchy that are drawn as areas, and so may lie inside it.
    pub(crate) fn areas_below(&self, node: usize) -> impl Iterator<Item = usize> + '_ {
        let build = || {
            let (parents, areas) = (self.graph.parents()?, self.nodes.iter().filter(|mark| mark.is_area()));
            let pairs = areas.filter_map(|mark| Some((parents[mark.row()]? as usize, mark.row())));
            Some(Lists::new(self.anchors.len(), pairs))
        };
        self.index.nested.get_or_init(build).iter().flat_map(move |lists| lists.of(node))
    }
}
