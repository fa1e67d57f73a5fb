//! Each force law as a few numbers, so that one set of kernels serves them all.

use super::Link;
use super::level::mass;
use crate::force::{Law, Model};

/// Added to every squared distance, so that no force is infinite.
pub(crate) const SOFTENING: f32 = 1e-6;

/// Bounds a spring after all its factors, far enough from the end of `f32` for sums over hubs.
const STIFFEST: f32 = 1e9;

/// How a spring's pull grows with its length r.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pull {
    /// `Ks / L`.
    Constant,
    /// `Ks r / L^2`.
    Linear,
    /// `Ks r^2 / L^3`.
    Square,
    /// `Ks (r - L)`.
    Hooke,
}

/// A law's terms.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LawTerms {
    /// The coefficient of the repulsion.
    pub repulsion: f32,
    /// Repulsion falls as 1/r^2 and not as 1/r.
    pub inverse_square: bool,
    pub pull: Pull,
    /// A node's charge is its mass times one more than its degree.
    pub by_degree: bool,
    /// The share of a ring's repulsion that a pull to its centre cancels. It draws in tails and evens out density.
    pub squeeze: f32,
    /// A body with no springs shrinks while its root mean square radius is above this.
    pub widest: f32,
}

impl LawTerms {
    const BASE: Self = Self {
        repulsion: 1.0,
        inverse_square: false,
        pull: Pull::Square,
        by_degree: false,
        squeeze: 0.0,
        widest: super::FARTHEST,
    };

    pub fn of(model: &Model) -> Self {
        let base = Self::BASE;
        match model.law {
            Law::SpringElectrical => Self { squeeze: 0.85, ..base },
            Law::Eades => Self { inverse_square: true, pull: Pull::Hooke, ..base },
            // The paper's frame, made round.
            Law::FruchtermanReingold => Self { squeeze: 1.15, ..base },
            Law::ForceAtlas2 => Self { repulsion: 0.25, pull: Pull::Linear, by_degree: true, squeeze: 0.6, ..base },
            Law::LinLog => {
                // Makes the mean edge about 1 long, where it would grow with the node count and outrun `f32`.
                let ends = model.springs.iter().flat_map(|spring| [spring.source as usize, spring.target as usize]);
                let charge: f64 = ends.chain(0..model.masses.len()).map(|row| f64::from(mass(model, row))).sum();
                let repulsion = (4.0 * model.springs.len().max(1) as f64 / charge.max(1e-4).powi(2)) as f32;
                Self { repulsion, pull: Pull::Constant, by_degree: true, squeeze: 0.6, ..base }
            }
            // Stress has no repulsion of its own. This trace keeps components and twin nodes apart.
            Law::Stress => Self { repulsion: 0.002, pull: Pull::Hooke, ..base },
        }
    }

    /// Similarity has its own kernel. Clusters beyond its `reach` would never meet, so a wider picture is scaled down.
    pub fn similarity(reach: f32) -> Self {
        Self { widest: reach, ..Self::BASE }
    }

    /// `link` with two more factors. Laws without a rest length take L as the stiffness that scales a lone edge by L.
    pub fn shape(&self, link: Link, stiffness: f32, length: f32) -> Link {
        let slack = match self.pull {
            Pull::Constant => length,
            Pull::Linear => length * length,
            Pull::Square => length * length * length,
            Pull::Hooke => 1.0,
        };
        Link { stiffness: (link.stiffness * stiffness / slack).min(STIFFEST), length: link.length * length, ..link }
    }

    /// At `distance`: the pull for each unit of distance, the same without the rest length, and the pull's slope.
    #[inline(always)]
    pub fn spring_pull(pull: Pull, link: &Link, distance: f32) -> [f32; 3] {
        let stiffness = link.stiffness;
        match pull {
            Pull::Constant => [stiffness / distance; 3],
            Pull::Linear => [stiffness; 3],
            Pull::Square => [stiffness * distance, stiffness * distance, 2.0 * stiffness * distance],
            Pull::Hooke => [stiffness * (1.0 - link.length / distance), stiffness, stiffness],
        }
    }
}
