//! Each force law as a few numbers, so that one set of kernels serves them all.

use std::f32::consts::PI;

use super::Link;
use super::level::mass;
use crate::force::{Law, Model};

/// Added to every squared distance, so that no force is infinite.
pub(crate) const SOFTENING: f32 = 1e-6;

/// Bounds a spring after all its factors, far enough from the end of `f32` for sums over hubs.
const STIFFEST: f32 = 1e9;

/// Nodes on each unit of area, where the law of neighbourhoods finds nothing to gather.
const LEAST_DENSITY: f32 = 0.13;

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
    /// `Ks w r / (L^2 (r^2 + blur)^(3/4))`, where `w` is the share that the edge has of its ends' pull.
    Fading,
}

/// How the repulsion falls with the distance r. The numbers are those of force_common.wgsl.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Falloff {
    /// `1 / r`.
    Inverse = 0,
    /// `1 / r^2`.
    InverseSquare = 1,
    /// `1 / r`, and `crowding / (r (r^2 + blur))` whatever G is.
    Crowded = 2,
}

/// A law's terms.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LawTerms {
    /// The coefficient of the repulsion.
    pub repulsion: f32,
    pub falloff: Falloff,
    /// The coefficient of the push that keeps room round each node.
    pub crowding: f32,
    /// The squared distance from which a fading pull and the crowding fall off, on the finest level.
    pub blur: f32,
    pub pull: Pull,
    /// A node's charge is its mass times one more than its degree.
    pub by_degree: bool,
    /// The share of a ring's repulsion that a pull to its centre cancels. It draws in tails and evens out density.
    pub squeeze: f32,
    /// Instead of the squeeze, a pull to the centre with this stiffness for each unit of charge.
    pub confinement: f32,
    /// The share by which that pull is weaker across and stronger down, so that the picture is wider than high.
    pub flattening: f32,
    /// Scales the square of the ellipse on which the lesser bodies gather.
    pub clearance: f32,
    /// The factor on the charge of a node with no springs.
    pub lone_charge: f32,
    /// A body with no springs shrinks while its root mean square radius is above this.
    pub widest: f32,
}

impl LawTerms {
    const BASE: Self = Self {
        repulsion: 1.0,
        falloff: Falloff::Inverse,
        crowding: 0.0,
        blur: 0.0,
        pull: Pull::Square,
        by_degree: false,
        squeeze: 0.0,
        confinement: 0.0,
        flattening: 0.0,
        clearance: 4.0,
        lone_charge: 1.0,
        widest: super::FARTHEST,
    };

    pub fn of(model: &Model) -> Self {
        let base = Self::BASE;
        match model.law {
            Law::SpringElectrical => Self { squeeze: 0.85, ..base },
            Law::Eades => Self { falloff: Falloff::InverseSquare, pull: Pull::Hooke, ..base },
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
            Law::Neighbourhood => {
                // Edges between groups pull less the wider the picture is, and the push that parts groups keeps pace.
                let repulsion = 1.8 * (model.masses.len().max(1) as f32).powf(-0.75);
                Self {
                    repulsion,
                    falloff: Falloff::Crowded,
                    crowding: 0.5,
                    blur: 3.0,
                    pull: Pull::Fading,
                    // It cancels the push of an even spread of nodes, so nothing strays beyond the rim of that spread.
                    confinement: repulsion * PI * LEAST_DENSITY,
                    flattening: 0.15,
                    clearance: 3.2,
                    lone_charge: 0.3,
                    ..base
                }
            }
        }
    }

    /// Similarity has its own kernel. Clusters beyond its `reach` would never meet, so a wider picture is scaled down.
    pub fn similarity(reach: f32) -> Self {
        Self { widest: reach, ..Self::BASE }
    }

    /// `link` with two more factors. Laws without a rest length take L as the stiffness that scales a lone edge by L.
    #[inline]
    pub fn shape(&self, link: Link, stiffness: f32, length: f32) -> Link {
        let slack = match self.pull {
            Pull::Constant => length,
            Pull::Linear | Pull::Fading => length * length,
            Pull::Square => length * length * length,
            Pull::Hooke => 1.0,
        };
        Link { stiffness: (link.stiffness * stiffness / slack).min(STIFFEST), length: link.length * length, ..link }
    }

    /// At a `square`d distance: the pull for each unit of distance, the same without the rest length, and its slope.
    #[inline(always)]
    pub fn spring_pull(pull: Pull, link: &Link, square: f32, blur: f32) -> [f32; 3] {
        let distance = square.sqrt();
        let stiffness = link.stiffness;
        match pull {
            Pull::Constant => [stiffness / distance; 3],
            Pull::Linear => [stiffness; 3],
            Pull::Square => [stiffness * distance, stiffness * distance, 2.0 * stiffness * distance],
            Pull::Hooke => [stiffness * (1.0 - link.length / distance), stiffness, stiffness],
            Pull::Fading => {
                // The true slope turns negative. This one never lets a node overshoot its neighbour.
                let root = (square + blur).sqrt();
                [stiffness / (root * root.sqrt()); 3]
            }
        }
    }
}
