//! The factors that a transfer function's intensities stand for.

use super::Term;
use crate::{Error, Result};

/// The factors on a law's term at the intensities 0 and 1, with a straight line between. 1 leaves the term alone.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Range {
    /// The factor at intensity 0.
    pub low: f32,
    /// The factor at intensity 1.
    pub high: f32,
}

impl Range {
    /// The largest factor, either way.
    pub const MOST: f32 = 1e4;

    /// The least factor for `term`: only repulsion may be negative, which attracts.
    pub fn least(term: Term) -> f32 {
        match term {
            Term::Repulsion => -Self::MOST,
            Term::Stiffness => 0.0,
            Term::Length => 1e-3,
        }
    }

    /// A range whose ends both suit `term`.
    pub fn checked(term: Term, low: f32, high: f32) -> Result<Self> {
        let (least, most) = (Self::least(term), Self::MOST);
        match [low, high].into_iter().find(|factor| !(least..=most).contains(factor)) {
            Some(factor) => {
                Err(Error::usage(format!("a {} factor is from {least} to {most}, not {factor}", term.name())))
            }
            None => Ok(Self { low, high }),
        }
    }

    /// The factor at `intensity`.
    pub fn at(self, intensity: f32) -> f32 {
        self.low + (self.high - self.low) * intensity
    }

    /// The intensity at which the factor is `factor`.
    pub fn intensity_of(self, factor: f32) -> f32 {
        if self.low == self.high { 0.5 } else { (factor - self.low) / (self.high - self.low) }
    }

    /// The range of a function drawn by hand: halfway up leaves the law alone.
    pub(super) fn centred(strength: f32) -> Self {
        let low = 0.1f32.powf(strength).max(1e-3);
        Self { low, high: 2.0 - low }
    }
}
