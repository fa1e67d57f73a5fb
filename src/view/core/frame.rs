//! A frame: all that one view shows of one graph, in the pane's points.

use std::sync::Arc;

use glam::Vec2;

use super::frame_parts::{Controls, Guide, Guides, LabelLimits, Layer, MotionHints};
use super::links::Links;
use super::mark_index::MarkIndex;
use crate::graph::Graph;
use crate::view::overlays::highlight::SelectionHints;
use crate::view::text::group_names::GroupName;
use crate::view::{CrowdLayer, Crowds, Label, Legend, Mark, Rect, ScaleShift, Shape, Text, Theme, Tier};

/// What a view fills in. Marks are drawn in the order they are added.
#[derive(Clone, Debug)]
pub struct Frame {
    /// The graph whose rows the marks refer to. Two frames' nodes match by id, even across graphs.
    pub graph: Arc<Graph>,
    /// The pane's size.
    pub size: Vec2,
    /// The theme it was drawn in.
    pub theme: Theme,
    /// Each node's centre, to which its marks and edges are tied; NaN for a node that is not shown.
    pub anchors: Vec<Vec2>,
    /// The nodes' marks.
    pub nodes: Vec<Mark>,
    /// The edges' marks.
    pub edges: Vec<Mark>,
    /// Whether the edges lie above the nodes.
    pub edges_on_top: bool,
    /// Where nodes' labels may go, the most important first. `None` puts them beside the nodes.
    pub labels: Option<Vec<Label>>,
    /// The view's own legends, shown below the common ones.
    pub legends: Vec<Legend>,
    /// Each anchor's distance behind the page; empty in a flat view.
    pub(crate) depths: Vec<f32>,
    /// The edges of a large graph, beneath any that have marks of their own.
    pub(crate) links: Option<Links>,
    pub(crate) crowds: Crowds,
    pub(crate) group_names: Vec<GroupName>,
    pub(crate) guides: Guides,
    pub(crate) controls: Controls,
    pub(crate) label_limits: LabelLimits,
    pub(crate) selection: SelectionHints,
    pub(crate) motion: MotionHints,
    pub(crate) index: MarkIndex,
}

impl Frame {
    /// An empty frame. A view whose items are not the graph's own nodes starts again from its own graph.
    pub fn new(graph: Arc<Graph>, size: Vec2, theme: Theme) -> Self {
        Self {
            anchors: vec![Vec2::NAN; graph.node_count()],
            graph,
            size,
            theme,
            nodes: Vec::new(),
            edges: Vec::new(),
            edges_on_top: false,
            labels: None,
            legends: Vec::new(),
            depths: Vec::new(),
            links: None,
            crowds: Crowds::default(),
            group_names: Vec::new(),
            guides: Guides { floor: size.y, ..Guides::default() },
            controls: Controls::default(),
            label_limits: LabelLimits::default(),
            selection: SelectionHints::default(),
            motion: MotionHints::default(),
            index: MarkIndex::default(),
        }
    }

    /// Puts a node's anchor this far behind the page. Nearer nodes then cover further ones, and so do their edges.
    pub fn set_depth(&mut self, row: usize, depth: f32) {
        self.depths.resize(self.depths.len().max(self.anchors.len()).max(row + 1), 0.0);
        self.depths[row] = depth;
    }

    /// How far a node is behind the page: 0 in a flat view.
    pub(crate) fn depth(&self, row: usize) -> f32 {
        self.depths.get(row).copied().unwrap_or(0.0)
    }

    /// Orders the marks from the furthest to the nearest. Those of one depth keep their order.
    pub(crate) fn order_by_depth(&mut self) {
        if self.depths.is_empty() {
            return;
        }
        let (mut nodes, mut edges) = (std::mem::take(&mut self.nodes), std::mem::take(&mut self.edges));
        let of_edge = |mark: &Mark| {
            let (source, target) = self.graph.ends(mark.row());
            self.depth(source) + self.depth(target)
        };
        nodes.sort_by(|a, b| self.depth(b.row()).total_cmp(&self.depth(a.row())));
        edges.sort_by(|a, b| of_edge(b).total_cmp(&of_edge(a)));
        (self.nodes, self.edges) = (nodes, edges);
    }

    /// Gives a node one more mark. Unless its anchor is set, that will be the middle of its marks.
    pub fn node(&mut self, row: usize, mark: Mark) {
        self.nodes.push(Mark { row: row as u32, ..mark });
    }

    /// Gives an edge one more mark. It is dropped if either node is not shown.
    pub fn edge(&mut self, row: usize, mark: Mark) {
        self.edges.push(Mark { row: row as u32, ..mark });
    }

    /// Adds a guide that cross-fades.
    pub fn guide(&mut self, layer: Layer, mark: Mark) {
        self.guides.marks.push(Guide { mark, layer, key: None });
    }

    /// Adds a guide that morphs into the next frame's guide of the same key.
    pub(crate) fn keyed_guide(&mut self, key: impl Into<String>, layer: Layer, mark: Mark) {
        self.guides.marks.push(Guide { mark, layer, key: Some(key.into()) });
    }

    /// Adds a guide's text.
    pub fn text(&mut self, text: Text) {
        self.guides.texts.push(text);
    }

    /// Offers a place for a node's label, which then no longer goes beside the nodes by itself.
    pub fn label(&mut self, label: Label) {
        self.labels.get_or_insert_default().push(label);
    }

    /// The anchors of an edge's source and target.
    pub(crate) fn edge_anchors(&self, edge: usize) -> [Vec2; 2] {
        let (source, target) = self.graph.ends(edge);
        [self.anchors[source], self.anchors[target]]
    }

    /// An edge's mark as ordinary shapes: a link is laid between its nodes.
    pub(crate) fn laid(&self, mark: &Mark) -> Vec<Mark> {
        let Shape::Link(link) = mark.shape else { return vec![mark.clone()] };
        let (source, target) = self.graph.ends(mark.row());
        link.laid(mark, self.anchors[source], (source != target).then(|| self.anchors[target])).collect()
    }

    /// The marks as the pane shows them through a camera, as plain shapes and without text or [`links`](Self::links).
    pub(crate) fn projected(&self, projection: ScaleShift) -> Self {
        let project = |mark: &Mark| mark.clone().projected(projection);
        let mut shown =
            Self { edges_on_top: self.edges_on_top, ..Self::new(self.graph.clone(), self.size, self.theme) };
        shown.anchors = self.anchors.iter().map(|&anchor| projection.apply(anchor)).collect();
        shown.nodes = self.nodes.iter().map(project).collect();
        shown.edges = self.edges.iter().flat_map(|mark| shown.laid(&project(mark))).collect();
        shown.guides.marks = self.guides.marks.clone();
        for guide in shown.guides.marks.iter_mut().filter(|guide| guide.layer != Layer::Fixed) {
            guide.mark = project(&guide.mark);
        }
        for (layer, marks) in [(CrowdLayer::Edges, &mut shown.edges), (CrowdLayer::Nodes, &mut shown.nodes)] {
            let kept = self.crowds.kept(layer);
            let receding = marks.iter_mut().filter(|mark| kept < 1.0 && mark.tier == Tier::Crowd);
            receding.for_each(|mark| mark.paint = mark.paint.faded(kept));
        }
        shown.crowds.tones = self.crowds.tones;
        shown
    }

    /// Whether all marks and labels stand for rows of the graph, which everything after the view relies on.
    pub(crate) fn has_valid_rows(&self) -> bool {
        let (nodes, edges) = (self.graph.node_count(), self.graph.edge_count());
        self.anchors.len() == nodes
            && self.nodes.iter().all(|mark| mark.row() < nodes)
            && self.edges.iter().all(|mark| mark.row() < edges)
            && self
                .labels
                .iter()
                .flatten()
                .all(|label| label.node < nodes && label.edge.is_none_or(|edge| edge.row() < edges))
    }

    /// Anchors every node that the view left unplaced, and drops what cannot be drawn.
    pub(crate) fn anchor_the_rest(&mut self) {
        // Such a frame's discs were drawn around its anchors.
        if self.links.is_some() {
            return;
        }
        let drawable = |mark: &Mark| mark.shape.bounds().is_some_and(|bounds| bounds.size().is_finite());
        self.nodes.retain(drawable);
        let mut bounds: Vec<Option<Rect>> = vec![None; self.anchors.len()];
        for mark in self.nodes.iter().filter(|mark| !self.anchors[mark.row()].is_finite()) {
            bounds[mark.row()] = bounds[mark.row()].into_iter().chain(mark.shape.bounds()).reduce(Rect::union);
        }
        for (anchor, bounds) in self.anchors.iter_mut().zip(bounds) {
            *anchor = bounds.map_or(*anchor, Rect::centre);
        }
        let mut edges = std::mem::take(&mut self.edges);
        edges.retain(|mark| {
            let tied = self.edge_anchors(mark.row()).iter().all(|anchor| anchor.is_finite());
            tied && (matches!(mark.shape, Shape::Link(_)) || drawable(mark))
        });
        self.edges = edges;
    }

    /// Removes the marks of the nodes and edges that are hidden in `graph`. Anchors stay, so the rest keeps still.
    pub(crate) fn hide(&mut self, graph: &Arc<Graph>, nodes: &[bool], edges: &[bool]) {
        if nodes.is_empty() && edges.is_empty() {
            return;
        }
        let (own, same) = (self.graph.clone(), Arc::ptr_eq(&self.graph, graph));
        let hidden = |node: usize| {
            let row = if same { Some(node) } else { graph.row(own.id(node)) };
            row.and_then(|row| nodes.get(row)) == Some(&true)
        };
        self.nodes.retain(|mark| !hidden(mark.row()));
        // A view's own graph may keep the data's edges in their rows, and only add to them.
        let has_same_ends = |edge: usize| {
            let ((source, target), (from, to)) = (own.ends(edge), graph.ends(edge));
            own.id(source) == graph.id(from) && own.id(target) == graph.id(to)
        };
        let is_hidden = |edge: usize| edges.get(edge) == Some(&true) && (same || has_same_ends(edge));
        let is_gone = |edge: usize| hidden(own.ends(edge).0) || hidden(own.ends(edge).1) || is_hidden(edge);
        self.edges.retain(|mark| !is_gone(mark.row()));
        self.links.iter_mut().for_each(|links| links.hide(own.edge_count(), is_gone));
        let is_of_gone = |label: &Label| label.edge.map_or_else(|| hidden(label.node), |edge| is_gone(edge.row()));
        self.labels.iter_mut().for_each(|labels| labels.retain(|label| !is_of_gone(label)));
    }
}
