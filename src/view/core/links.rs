//! The edges of a large frame, told by their style instead of a mark for each. That costs no time or memory by the edge.

use std::borrow::Cow;
use std::sync::Arc;

use rayon::prelude::*;

use super::crowd::Tier;
use crate::view::geometry::bundles::Routes;
use crate::view::{Frame, Mark, Shape, Style};

/// A link for every edge of a frame's graph. They are all in its crowd.
#[derive(Clone)]
pub(crate) struct Links {
    style: Arc<Style>,
    /// For each edge, whether it is left out; empty if none is.
    hidden: Arc<Vec<bool>>,
    shown: usize,
    /// The bundles, and how closely the edges follow them.
    pub bundles: Option<(Arc<Routes>, f32)>,
    /// A factor on every link's opacity.
    pub opacity: f32,
}

impl std::fmt::Debug for Links {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "{} links", self.shown)
    }
}

impl Links {
    pub fn new(style: Arc<Style>, edges: usize) -> Self {
        Self { style, hidden: Arc::default(), shown: edges, bundles: None, opacity: 1.0 }
    }

    pub fn shows(&self, edge: usize) -> bool {
        self.hidden.get(edge) != Some(&true)
    }

    pub fn has_arrows(&self) -> bool {
        self.style.has_arrows()
    }

    pub(super) fn hide(&mut self, edges: usize, is_hidden: impl Fn(usize) -> bool + Sync) {
        let hidden: Vec<bool> = (0..edges).into_par_iter().with_min_len(1 << 16).map(&is_hidden).collect();
        (self.shown, self.hidden) = (hidden.iter().filter(|hidden| !**hidden).count(), Arc::new(hidden));
    }
}

/// An edge mark's *index* is its place in [`Frame::edges`] or, for a link, the length of that plus the edge's row.
impl Frame {
    /// An edge's link, if the frame has links and shows this one.
    #[inline]
    pub(crate) fn link(&self, edge: usize) -> Option<Mark> {
        self.links.as_ref().filter(|links| links.shows(edge)).map(|links| self.link_among(links, edge))
    }

    #[inline]
    fn link_among(&self, links: &Links, edge: usize) -> Mark {
        let mut mark = Mark { row: edge as u32, tier: Tier::Crowd, ..links.style.link(edge) };
        if links.opacity < 1.0 {
            mark.paint = mark.paint.faded(links.opacity);
        }
        if let (Some((routes, strength)), &Shape::Link(link)) = (&links.bundles, &mark.shape)
            && let Some(points) = routes.points(edge, self.edge_anchors(edge), *strength)
        {
            mark.shape = Shape::Path { points, radius: link.radius };
        }
        mark
    }

    /// The edge mark with this index.
    pub(crate) fn edge_mark(&self, index: usize) -> Cow<'_, Mark> {
        match &self.links {
            Some(links) if index >= self.edges.len() => Cow::Owned(self.link_among(links, index - self.edges.len())),
            _ => Cow::Borrowed(&self.edges[index]),
        }
    }

    /// The row of the edge whose mark has this index.
    pub(crate) fn edge_row(&self, index: usize) -> usize {
        self.edges.get(index).map_or_else(|| index - self.edges.len(), Mark::row)
    }

    /// How many marks the edges have.
    pub(crate) fn edge_mark_count(&self) -> usize {
        self.edges.len() + self.links.as_ref().map_or(0, |links| links.shown)
    }

    /// Gives an edge's link a mark of its own above the crowd, which can then be made to stand out.
    pub(crate) fn single_out(&mut self, edge: usize) {
        self.edges.extend(self.link(edge));
    }

    /// Turns the links into marks, for work that changes or lists every one.
    pub(crate) fn spell_out_links(&mut self) {
        if self.links.is_none() {
            return;
        }
        let mut has_mark = vec![false; self.graph.edge_count()];
        self.edges.iter().for_each(|mark| has_mark[mark.row()] = true);
        let rest = (0..has_mark.len()).filter(|&edge| !has_mark[edge]);
        let mut marks = Vec::with_capacity(self.edge_mark_count());
        marks.extend(rest.filter_map(|edge| self.link(edge)));
        marks.append(&mut self.edges);
        (self.edges, self.links, self.index) = (marks, None, Default::default());
    }
}
