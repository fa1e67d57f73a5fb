//! A picture: everything on the canvas at one instant, ready for any renderer.

use std::sync::Arc;

use glam::Vec2;

use super::labels::Labels;
use super::{Easing, HighlightLayer, Morph};
use crate::view::text::labels;
use crate::view::text::labels::Shown;
use crate::view::{Camera, Color, Crowds, Frame, Highlight, Highlighted, MotionHints, Rect, ScaleShift, Text};

/// The whole canvas. Lengths are in points.
#[derive(Clone, Debug, Default)]
pub(crate) struct Picture {
    /// The width and height.
    pub size: Vec2,
    /// The colour behind everything.
    pub background: Color,
    /// The panes, drawn in this order.
    pub panes: Vec<PanePicture>,
}

/// Where the nodes are.
#[derive(Clone, Debug, Default)]
pub(crate) enum Placement {
    /// On straight lines between the morph's two ends.
    #[default]
    Blended,
    /// Exactly here.
    Direct(Arc<Vec<Vec2>>),
    /// On the way to, or at, the positions of a running layout.
    Live {
        /// The positions as last seen by the CPU.
        positions: Arc<Vec<Vec2>>,
        /// The map from those to the frame.
        fit: ScaleShift,
    },
}

impl Placement {
    /// Whether both have the very same positions.
    pub fn is_same_as(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Blended, Self::Blended) => true,
            (Self::Direct(own), Self::Direct(other)) => Arc::ptr_eq(own, other),
            (Self::Live { positions: own, fit }, Self::Live { positions: other, fit: other_fit }) => {
                Arc::ptr_eq(own, other) && fit == other_fit
            }
            _ => false,
        }
    }
}

/// One pane at one instant.
#[derive(Clone, Debug)]
pub(crate) struct PanePicture {
    /// Where it lies on the canvas.
    pub area: Rect,
    /// The marks.
    pub morph: Arc<Morph>,
    /// The selection, where it lies over a still frame and is not part of the marks.
    pub highlight: Option<Arc<HighlightLayer>>,
    /// The share of the morph's time that has passed.
    pub time: f32,
    /// Where the nodes are.
    pub placement: Placement,
    /// What part of the frame is in view.
    pub camera: Camera,
    /// The guides' text, in the frame.
    pub(crate) texts: Vec<Text>,
    pub(crate) labels: Vec<Shown>,
}

/// What a pane shows, frozen, so that a new transition can start from it.
#[derive(Clone, Debug)]
pub(crate) struct FrozenPane {
    /// The marks and guides.
    pub frame: Arc<Frame>,
    /// The camera.
    pub camera: Camera,
    pub(super) labels: Vec<Shown>,
}

impl PanePicture {
    /// Where a node is now, in the frame.
    pub fn anchor(&self, node: usize) -> Vec2 {
        let [from, to] = self.morph.anchors[node];
        let to = match &self.placement {
            Placement::Blended => to,
            Placement::Direct(anchors) => return anchors[node],
            Placement::Live { positions, fit } => positions.get(node).map_or(to, |&position| fit.apply(position)),
        };
        if self.morph.is_still() { to } else { from.lerp(to, self.morph.shares(node, self.time).0) }
    }

    /// Where every node is now, in the frame.
    pub fn anchors(&self) -> Vec<Vec2> {
        (0..self.morph.anchors.len()).map(|node| self.anchor(node)).collect()
    }

    /// Whether it shows its frame just as the view drew it.
    pub fn is_at_rest(&self) -> bool {
        self.morph.is_still() && matches!(self.placement, Placement::Blended)
    }

    /// Whether both are at rest on the same marks, so that a transition from one serves for the other.
    pub fn is_like(&self, other: &Self) -> bool {
        let [own, others] = [self, other].map(|picture| picture.highlight().map(Arc::as_ptr));
        self.is_at_rest()
            && other.is_at_rest()
            && Arc::ptr_eq(&self.morph, &other.morph)
            && (own, self.camera) == (others, other.camera)
    }

    /// The highlight that lies over its marks, or soon will.
    pub fn highlight(&self) -> Option<&Arc<Highlight>> {
        self.highlight.as_ref()?.target.as_ref()
    }

    /// Its crowds, under any highlight.
    pub fn crowds(&self) -> Crowds {
        match &self.highlight {
            Some(layer) => Crowds::between(layer.crowds.each_ref(), Easing::Smooth.at(self.time), |_, _| false),
            None => self.morph.crowds_at(self.time),
        }
    }

    /// The map from the frame to the pane.
    pub fn projection(&self) -> ScaleShift {
        self.camera.projection(self.morph.ends[1].size)
    }

    /// The labels of a picture at rest, a share of the time on the way to those chosen with no regard to the past.
    pub fn labels_toward_their_best(&self, time: f32) -> Vec<Shown> {
        let best =
            labels::choose((&self.morph.ends[1], self.highlight().map(Arc::as_ref)), None, self.projection(), &[]);
        if time >= 1.0 { best } else { Labels::paired(&self.labels, &best).at(time, Easing::Smooth.at(time)) }
    }

    /// Freezes the pane as it is.
    pub fn frozen(&self) -> FrozenPane {
        let [from, to] = &self.morph.ends;
        let frame = if self.is_at_rest() {
            Highlighted { frame: to.clone(), highlight: self.highlight().cloned() }.flattened()
        } else {
            let mut frame = self.morph.frame_with_links_at(self.time, self.anchors());
            frame.guides.texts.clone_from(&self.texts);
            frame.motion = MotionHints {
                // Only a picture that is in rings all the way can hand polar paths on.
                rings: to.motion.rings.clone().filter(|_| from.motion.rings.is_some()),
                space: to.motion.space.clone().filter(|_| from.motion.space == to.motion.space),
                ..MotionHints::default()
            };
            Arc::new(frame.highlighted(self.highlight().map(Arc::as_ref)))
        };
        FrozenPane { frame, camera: self.camera, labels: self.labels.clone() }
    }

    /// The marks where the pane shows them, from its own top left corner, as plain shapes.
    pub fn marks_on_screen(&self) -> Frame {
        let mut frame = match self.placement {
            Placement::Blended if self.time <= 0.0 && self.highlight.is_none() => self.morph.ends[0].clone(),
            _ if self.morph.is_still() => self.frozen().frame,
            _ => Arc::new(self.morph.frame_at(self.time, self.anchors())),
        };
        if frame.links.is_some() {
            Arc::make_mut(&mut frame).spell_out_links();
        }
        frame.projected(self.projection())
    }

    /// All text where the pane shows it, from its own top left corner, in drawing order.
    pub fn texts_on_screen(&self) -> Vec<Text> {
        let projection = self.projection();
        let guides = self.texts.iter().map(|text| text.on_screen(projection));
        let labels = self.labels.iter().map(|label| label.on_screen(|node| self.anchor(node), projection));
        let mut texts: Vec<Text> = guides.chain(labels).collect();
        texts.sort_by_key(|text| text.fixed);
        texts
    }
}
