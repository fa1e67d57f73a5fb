//! The factors that a transfer function's intensities stand for, and how to choose them for a graph.

use super::Term;
use super::surface::Surface;
use crate::force::Spring;
use crate::{Error, Result};

/// The factors on a law's term at the intensities 0 and 1, with a straight line between. 1 leaves the term alone.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range {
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

    /// The range whose ends differ `contrast` times, and whose factor at the intensity `typical` is 1.
    ///
    /// So the drawing keeps about its size, and a node without a value feels what the average node does.
    pub(super) fn balanced(term: Term, contrast: f32, typical: f32) -> Self {
        let low = 1.0 / (1.0 + (contrast - 1.0) * typical);
        let tidy = |factor: f32| format!("{factor:.2e}").parse().unwrap_or(factor).clamp(Self::least(term), Self::MOST);
        Self { low: tidy(low), high: tidy(low * contrast) }
    }
}

/// The mean of an affinity over all pairs of nodes, and over the linked pairs.
#[derive(Clone, Copy, Debug)]
pub(super) struct Census {
    pub(super) of_pairs: f32,
    pub(super) of_edges: f32,
}

impl Census {
    /// Counts each node at its nearest knot; `coordinates` are the nodes' places in the grid.
    pub(super) fn take(affinity: &Surface, coordinates: &[f32], springs: &[Spring]) -> Self {
        let size = affinity.0.len().isqrt();
        let knot = |coordinate: f32| (!coordinate.is_nan()).then(|| (coordinate * (size - 1) as f32).round() as usize);
        let (mut nodes, mut edges) = (vec![0.0; size], vec![0.0; size * size]);
        coordinates.iter().filter_map(|&coordinate| knot(coordinate)).for_each(|knot| nodes[knot] += 1.0);
        for spring in springs {
            if let (Some(a), Some(b)) =
                (knot(coordinates[spring.source as usize]), knot(coordinates[spring.target as usize]))
            {
                edges[a * size + b] += 1.0;
                edges[b * size + a] += 1.0;
            }
        }
        let mean = |weight: &dyn Fn(usize) -> f64| {
            let known = || affinity.0.iter().enumerate().filter(|(_, height)| !height.is_nan());
            let total: f64 = known().map(|(cell, _)| weight(cell)).sum();
            let sum: f64 = known().map(|(cell, &height)| weight(cell) * f64::from(height)).sum();
            if total > 0.0 { (sum / total) as f32 } else { 0.5 }
        };
        Self { of_pairs: mean(&|cell| nodes[cell / size] * nodes[cell % size]), of_edges: mean(&|cell| edges[cell]) }
    }

    /// The range with which an affinity drives `term`.
    pub(super) fn range(self, term: Term, strength: f32) -> Range {
        let (contrast, typical) = match term {
            Term::Repulsion => (8.0f32, self.of_pairs),
            Term::Stiffness => (8.0, self.of_edges),
            Term::Length => (2.0, self.of_edges),
        };
        Range::balanced(term, contrast.powf(strength), term.intensity_for(typical))
    }
}
