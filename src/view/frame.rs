//! A frame: all that one view shows of one graph, in the pane's points.

use std::sync::Arc;

use glam::Vec2;

use super::space::Space;
use super::{Changes, Label, Legend, Mark, Rect, Shape, Similitude, Text, Theme, Track};
use crate::graph::Graph;

/// Where a guide lies among the marks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layer {
    /// Beneath the edges and nodes.
    Under,
    /// Above them.
    Over,
    /// Above everything, and ignoring the camera.
    Fixed,
}

/// A mark that stands for no node or edge: an axis, a ring, a swatch.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Guide {
    /// The shape and colour.
    pub mark: Mark,
    /// Where it lies.
    pub layer: Layer,
    /// Guides of two frames with the same key morph into each other; others cross-fade.
    pub key: Option<String>,
}

/// A part of the frame that changes settings when clicked, such as a breadcrumb.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Handle {
    /// Where to click.
    pub area: Rect,
    /// Whether `area` ignores the camera.
    pub fixed: bool,
    /// What a click does, shown under the pointer.
    pub hint: String,
    /// The settings it changes.
    pub changes: Changes,
}

impl Handle {
    /// A handle that moves with the camera.
    pub fn new(area: Rect, hint: impl Into<String>, changes: Changes) -> Self {
        Self { area, fixed: false, hint: hint.into(), changes }
    }
}

/// The tree behind a picture in rings. Between two frames that have one, nodes move along polar paths.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Rings {
    /// The middle of the rings.
    pub centre: Vec2,
    /// The tree's nodes, the root first and every parent before its children, siblings in clockwise order.
    pub order: Vec<u32>,
    /// Each node's parent; none for the root and for nodes outside the tree.
    pub parents: Vec<Option<u32>>,
}

/// What a view fills in. Marks are drawn in the order they are added.
#[derive(Clone, Debug)]
pub struct Frame {
    /// The graph whose rows the marks refer to. Two frames' nodes match by id, even across graphs.
    pub graph: Arc<Graph>,
    /// The pane's size.
    pub size: Vec2,
    /// How far down the pane is free of the legends along its foot.
    pub(crate) floor: f32,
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
    /// Whether the edges that are drawn as areas are the cells of a matrix, which the pointer can pick.
    pub(crate) has_cells: bool,
    /// Whether the view has shown the selection in its own way, so that nothing should recede.
    pub(crate) shows_selection: bool,
    /// The guides' marks.
    pub(crate) guides: Vec<Guide>,
    /// The guides' text.
    pub(crate) texts: Vec<Text>,
    /// Where nodes' labels may go, the most important first. `None` puts them beside the nodes.
    pub labels: Option<Vec<Label>>,
    /// How many optional labels show at once before zooming in.
    pub(crate) label_budget: usize,
    /// The most nodes that are labelled before zooming in, whether their labels are optional or not.
    pub(crate) label_limit: Option<usize>,
    /// The view's own legends, shown below the common ones.
    pub legends: Vec<Legend>,
    /// The clickable parts.
    pub(crate) handles: Vec<Handle>,
    /// The axes that can be brushed.
    pub(crate) tracks: Vec<Track>,
    /// The rows of the selected nodes.
    pub(crate) selected: Vec<usize>,
    /// The tree behind a picture in rings.
    pub(crate) rings: Option<Arc<Rings>>,
    /// The geometry in which the marks move to those of a like frame.
    pub(crate) space: Option<Arc<Space>>,
    /// The area into which simulated positions were fitted, so that a running layout can be fitted too.
    pub(crate) fitted_to: Option<Rect>,
}

impl Frame {
    /// An empty frame. A view whose items are not the graph's own nodes starts again from its own graph.
    pub fn new(graph: Arc<Graph>, size: Vec2, theme: Theme) -> Self {
        Self {
            anchors: vec![Vec2::NAN; graph.node_count()],
            graph,
            size,
            floor: size.y,
            theme,
            nodes: Vec::new(),
            edges: Vec::new(),
            edges_on_top: false,
            has_cells: false,
            shows_selection: false,
            guides: Vec::new(),
            texts: Vec::new(),
            labels: None,
            label_budget: 0,
            label_limit: None,
            legends: Vec::new(),
            handles: Vec::new(),
            tracks: Vec::new(),
            selected: Vec::new(),
            rings: None,
            space: None,
            fitted_to: None,
        }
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
        self.guides.push(Guide { mark, layer, key: None });
    }

    /// Adds a guide that morphs into the next frame's guide of the same key.
    pub(crate) fn keyed_guide(&mut self, key: impl Into<String>, layer: Layer, mark: Mark) {
        self.guides.push(Guide { mark, layer, key: Some(key.into()) });
    }

    /// Adds a guide's text.
    pub fn text(&mut self, text: Text) {
        self.texts.push(text);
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

    /// The marks as the pane shows them through a camera, links laid out, without text.
    pub(crate) fn projected(&self, projection: Similitude) -> Self {
        let project = |mark: &Mark| {
            let mut mark = mark.clone();
            mark.shape.map_points(|point, _| projection.apply(point));
            mark.shape.thicken(projection.scale.powf(mark.growth));
            if let Shape::Link(link) = &mut mark.shape {
                *link = link.zoomed(projection.scale);
            }
            mark
        };
        let mut shown =
            Self { edges_on_top: self.edges_on_top, ..Self::new(self.graph.clone(), self.size, self.theme) };
        shown.anchors = self.anchors.iter().map(|&anchor| projection.apply(anchor)).collect();
        shown.nodes = self.nodes.iter().map(project).collect();
        shown.edges = self.edges.iter().flat_map(|mark| shown.laid(&project(mark))).collect();
        shown.guides = self.guides.clone();
        for guide in shown.guides.iter_mut().filter(|guide| guide.layer != Layer::Fixed) {
            guide.mark = project(&guide.mark);
        }
        shown
    }

    /// Whether all marks and labels stand for rows of the graph, which everything after the view relies on.
    pub(super) fn has_valid_rows(&self) -> bool {
        let (nodes, edges) = (self.graph.node_count(), self.graph.edge_count());
        self.anchors.len() == nodes
            && self.nodes.iter().all(|mark| mark.row() < nodes)
            && self.edges.iter().all(|mark| mark.row() < edges)
            && self.labels.iter().flatten().all(|label| label.node < nodes)
    }

    /// Anchors every node that the view left unplaced, and drops what cannot be drawn.
    pub(super) fn anchor_the_rest(&mut self) {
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
    pub(super) fn hide(&mut self, graph: &Arc<Graph>, nodes: &[bool], edges: &[bool]) {
        if nodes.is_empty() && edges.is_empty() {
            return;
        }
        let (own, same) = (self.graph.clone(), Arc::ptr_eq(&self.graph, graph));
        let hidden = |node: usize| {
            let row = if same { Some(node) } else { graph.row(own.id(node)) };
            row.and_then(|row| nodes.get(row)) == Some(&true)
        };
        self.nodes.retain(|mark| !hidden(mark.row()));
        self.labels.iter_mut().for_each(|labels| labels.retain(|label| !hidden(label.node)));
        // A view's own graph may keep the data's edges in their rows, and only add to them.
        let has_same_ends = |edge: usize| {
            let ((source, target), (from, to)) = (own.ends(edge), graph.ends(edge));
            own.id(source) == graph.id(from) && own.id(target) == graph.id(to)
        };
        let is_hidden = |edge: usize| edges.get(edge) == Some(&true) && (same || has_same_ends(edge));
        self.edges.retain(|mark| {
            let (source, target) = own.ends(mark.row());
            !(hidden(source) || hidden(target) || is_hidden(mark.row()))
        });
    }
}
