//! Motion: easing, the polygon morph, polar paths, and the picture at any instant.

#[cfg(test)]
mod every_view_tests;
mod film;
mod morph;
mod outline;
mod pairing;
mod picture;
mod polar;
#[cfg(test)]
mod tests;
mod timing;
mod trail;
mod transition;
mod union;

pub(crate) use film::Rewound;
pub use film::{Clip, Cue, Film};
pub use morph::Morph;
pub(crate) use morph::Stratum;
pub use pairing::{Pairing, PairingRule};
pub use picture::{Moment, PanePicture, Picture, Placement};
pub use polar::PolarPath;
pub(crate) use timing::Phase;
pub use timing::{Easing, Timing};
pub use transition::{Transition, settings};
