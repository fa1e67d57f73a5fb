//! How far along each part of a transition is at a given time. `shaders/marks.wgsl` has the same functions.

use serde::{Deserialize, Serialize};

/// How steep the arctangent is; at this value 63 % of the movement falls in the middle third.
const ARCTAN_STEEPNESS: f32 = 3.0;
/// The share of the time that each of two stages takes; they overlap a little.
const STAGE: f32 = 0.55;
/// The share of the time in which the old fades out, and the same at the end for the new.
const FADE: f32 = 0.45;
/// The share of the time, at the end, in which trails fade.
const TRAIL_FADE: f32 = 0.08;

/// How movement is spread over time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Easing {
    /// Starts and ends at rest.
    #[default]
    Smooth,
    /// A segment of arctangent: slow in, slow out, most movement in the middle third.
    Arctan,
    /// Constant speed.
    Linear,
}

impl Easing {
    /// The share of the movement done at a share of the time.
    pub fn at(self, time: f32) -> f32 {
        let time = time.clamp(0.0, 1.0);
        match self {
            Self::Smooth => time * time * (3.0 - 2.0 * time),
            Self::Arctan => 0.5 + 0.5 * (ARCTAN_STEEPNESS * (2.0 * time - 1.0)).atan() / ARCTAN_STEEPNESS.atan(),
            Self::Linear => time,
        }
    }
}

/// When in a transition a mark changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Phase {
    Throughout,
    /// It fades out early, which clears the way.
    Leaving,
    /// It fades in late.
    Entering,
    /// A piece of a trail: it grows during this step of the time, and the whole trail fades at the end.
    Trail(u8),
}

impl Phase {
    pub const TRAIL_STEPS: u8 = 32;

    /// The factor on the mark's opacity.
    pub fn opacity(self, time: f32) -> f32 {
        match self {
            Self::Trail(_) if self.share(time, 0.0) == 0.0 => 0.0,
            Self::Trail(_) => Easing::Smooth.at((1.0 - time) / TRAIL_FADE),
            _ => 1.0,
        }
    }

    /// How far along a mark is, given how far one that changes throughout would be.
    pub fn share(self, time: f32, throughout: f32) -> f32 {
        match self {
            Self::Throughout => throughout,
            Self::Trail(step) => (time * f32::from(Self::TRAIL_STEPS) - f32::from(step)).clamp(0.0, 1.0),
            Self::Leaving => Easing::Smooth.at(time / FADE),
            Self::Entering => Easing::Smooth.at((time - 1.0) / FADE + 1.0),
        }
    }
}

/// The schedule of a transition.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Timing {
    /// How each item's movement is spread over its time.
    pub easing: Easing,
    /// Whether items first move and then change shape.
    pub staged: bool,
    /// The share of the time, below 1, by which the last item starts after the first.
    pub stagger: f32,
}

impl Timing {
    /// How far an item has moved and how far it has changed shape. Its `delay` is 0 if first and 1 if last.
    pub fn shares(self, time: f32, delay: f32) -> (f32, f32) {
        let own = (time - self.stagger * delay) / (1.0 - self.stagger);
        let (moving, shaping) = if self.staged { (own / STAGE, (own - 1.0) / STAGE + 1.0) } else { (own, own) };
        (self.easing.at(moving), self.easing.at(shaping))
    }
}
