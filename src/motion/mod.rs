//! Motion: easing, the polygon morph, polar paths, flows, and the picture at any instant.

#[cfg(test)]
mod every_view_tests;
mod film;
mod flow;
#[cfg(test)]
mod flow_tests;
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
mod union;

pub(crate) use film::Rewound;
pub(crate) use film::{Clip, Cue, Film};
pub(crate) use morph::Morph;
pub(crate) use morph::Stratum;
pub(crate) use pairing::{Pairing, PairingRule};
pub(crate) use picture::{Moment, PanePicture, Picture, Placement};
pub(crate) use polar::PolarPath;
pub(crate) use timing::Phase;
pub(crate) use timing::{Easing, Timing};
pub(crate) use transition::{Transition, settings};
