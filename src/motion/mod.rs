//! Motion: easing, the polygon morph, polar paths, flows, and the picture at any instant.

mod film;
mod flow;
mod highlight;
mod in_order;
mod labels;
mod morph;
mod outline;
mod pairing;
mod picture;
mod polar;
mod slide;
#[cfg(test)]
mod tests;
mod text;
mod timing;
mod trail;
mod transition;
mod tween;
mod union;
mod visiting;

pub(crate) use film::Rewound;
pub(crate) use film::{Clip, Cue, Film};
pub(crate) use highlight::HighlightLayer;
pub(crate) use morph::DrawGroup;
pub(crate) use morph::Morph;
pub(crate) use pairing::{Pairing, PairingRule};
pub(crate) use picture::{FrozenPane, PanePicture, Picture, Placement};
pub(crate) use polar::PolarPath;
pub(crate) use timing::Phase;
pub(crate) use timing::{Easing, Timing};
pub(crate) use transition::{EASING, STAGED, STAGGER, Transition, for_step_of_time, settings};
pub(crate) use tween::{CanvasTween, Cover, PaneTween};
pub(crate) use visiting::PART;
