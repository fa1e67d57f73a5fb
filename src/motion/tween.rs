//! An instant of the canvas, told by its panes' transitions. The window's systems and the commands both picture it.

use std::sync::Arc;

use glam::Vec2;

use super::{PanePicture, Picture, Placement, Transition};
use crate::view::{Camera, Color, Rect};

/// One pane at a share of a transition's time.
#[derive(Clone, Debug)]
pub(crate) struct PaneTween {
    pub transition: Arc<Transition>,
    pub time: f32,
    pub area: Rect,
    /// The camera that it arrives at.
    pub camera: Camera,
    /// Where the nodes are, if that is not for the transition to say.
    pub placement: Option<Placement>,
}

impl PaneTween {
    pub fn picture(&self) -> PanePicture {
        match self.placement.clone() {
            Some(placement) => self.transition.picture_with(self.area, self.time, self.camera, placement, None),
            None => self.transition.picture(self.area, self.time, self.camera),
        }
    }
}

/// Draws a last pane over the others, which it may point into.
pub(crate) type Cover = Arc<dyn Fn(&Picture) -> PanePicture + Send + Sync>;

/// The whole canvas at one instant.
#[derive(Clone)]
pub(crate) struct CanvasTween {
    pub size: Vec2,
    pub background: Color,
    pub panes: Vec<PaneTween>,
    /// A story's captions and call-outs.
    pub cover: Option<Cover>,
}

impl CanvasTween {
    pub fn picture(&self) -> Picture {
        self.picture_of(self.panes.iter().map(PaneTween::picture).collect())
    }

    /// The picture, given those of its panes.
    pub fn picture_of(&self, panes: Vec<PanePicture>) -> Picture {
        let mut picture = Picture { size: self.size, background: self.background, panes };
        picture.panes.extend(self.cover.as_ref().map(|cover| cover(&picture)));
        picture
    }
}
