//! What a frame holds besides the marks of nodes and edges: guides, controls, and hints for labels and motion.

use std::sync::Arc;

use glam::Vec2;

use super::space::Space;
use crate::view::{Changes, Mark, Rect, Text, Track};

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

/// All that explains the marks.
#[derive(Clone, Debug, Default)]
pub(crate) struct Guides {
    pub marks: Vec<Guide>,
    pub texts: Vec<Text>,
    /// How far down the pane is free of the legends along its foot.
    pub floor: f32,
}

/// What the pointer can act on, besides nodes and edges.
#[derive(Clone, Debug, Default)]
pub(crate) struct Controls {
    /// The clickable parts.
    pub handles: Vec<Handle>,
    /// The axes that can be brushed.
    pub tracks: Vec<Track>,
}

/// How many labels show before zooming in.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct LabelLimits {
    /// Of the optional ones.
    pub optional: usize,
    /// The most nodes that are labelled, whether their labels are optional or not.
    pub nodes: Option<usize>,
    /// If set, every disc offers a label of this size that is not listed. The last discs are the most important.
    pub implied_size: Option<f32>,
    /// Whether those show only while their nodes are selected.
    pub implied_only_if_selected: bool,
}

/// How the marks may move, where a straight blend would be wrong.
#[derive(Clone, Debug, Default)]
pub(crate) struct MotionHints {
    /// The tree behind a picture in rings.
    pub rings: Option<Arc<Rings>>,
    /// The geometry in which the marks move to those of a like frame.
    pub space: Option<Arc<Space>>,
    /// The area into which simulated positions were fitted, so that a running layout can be fitted too.
    pub fitted_to: Option<Rect>,
    /// Whether some marks, such as hulls, are tied to no single node, so that only a new frame moves them.
    pub has_untied_marks: bool,
}
