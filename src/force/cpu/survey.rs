//! Sums over each body, and from them how it moves as a whole. Twin of force_survey.wgsl.
//!
//! Lesser bodies fall toward the main one in a field that cancels its repulsion on an ellipse just outside it, so they
//! line its outline without bending it. A body whose pushes and pulls do not balance is scaled until they do, which
//! moves of single nodes would take long to bring about.

use glam::{Mat2, Vec2, Vec3};
use rayon::prelude::*;

use super::SHARE;
use super::motion::Nodes;
use crate::force::plan::{Level, Pace, Terms};

/// Nodes summed in one run. It is fixed, so that the order of additions does not depend on the threads.
const CHUNK: usize = 1024;

/// Sums over some nodes of a body, with offsets taken from its last centre.
#[derive(Clone, Copy, Debug)]
struct Sums {
    charge: f32,
    moment: Vec2,
    push: Vec2,
    pull: Vec2,
    /// Force times offset: above 0 where the body would grow.
    outward: f32,
    inward: f32,
    /// xx, xy and yy, each times the squared offset, so that the rim counts most.
    spread: Vec3,
    squares: f32,
    charged_squares: f32,
    held: bool,
    bounds: [Vec2; 2],
}

impl Sums {
    const NONE: Self = Self {
        charge: 0.0,
        moment: Vec2::ZERO,
        push: Vec2::ZERO,
        pull: Vec2::ZERO,
        outward: 0.0,
        inward: 0.0,
        spread: Vec3::ZERO,
        squares: 0.0,
        charged_squares: 0.0,
        held: false,
        bounds: [Vec2::MAX, Vec2::MIN],
    };

    #[inline(always)]
    fn of(node: usize, nodes: &Nodes, level: &Level, centre: Vec2) -> Self {
        let (position, charge, tension) = (nodes.positions[node], level.charges[node], nodes.tensions[node]);
        let (offset, push) = (position - centre, nodes.pushes[node].truncate());
        let square = offset.length_squared();
        Self {
            charge,
            moment: offset * charge,
            push,
            pull: tension.force,
            outward: (push + tension.force).dot(offset),
            inward: tension.inward,
            spread: Vec3::new(offset.x * offset.x, offset.x * offset.y, offset.y * offset.y) * square,
            squares: square,
            charged_squares: square * charge,
            held: nodes.held[node],
            bounds: [position; 2],
        }
    }

    #[inline(always)]
    fn join(self, other: Self) -> Self {
        Self {
            charge: self.charge + other.charge,
            moment: self.moment + other.moment,
            push: self.push + other.push,
            pull: self.pull + other.pull,
            outward: self.outward + other.outward,
            inward: self.inward + other.inward,
            spread: self.spread + other.spread,
            squares: self.squares + other.squares,
            charged_squares: self.charged_squares + other.charged_squares,
            held: self.held | other.held,
            bounds: [self.bounds[0].min(other.bounds[0]), self.bounds[1].max(other.bounds[1])],
        }
    }
}

/// What all nodes of a body share in one iteration. Forces and stiffness are for each unit of charge.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Drift {
    pub centre: Vec2,
    pub force: Vec2,
    pub stiffness: f32,
    /// The pull toward the centre for each unit of distance.
    pub squeeze: f32,
    pub shift: Vec2,
    pub growth: f32,
}

#[derive(Default)]
pub(super) struct Survey {
    pub drifts: Vec<Drift>,
    pub bounds: [Vec2; 2],
}

impl Survey {
    /// Finds the bodies of a level that has no forces yet.
    pub fn reset(&mut self, nodes: &Nodes, level: &Level, terms: &Terms) {
        self.drifts = vec![Drift::default(); level.bodies.len()];
        self.update(nodes, level, terms, &Pace::STILL);
    }

    /// The length that strides are shares of.
    pub fn radius(&self) -> f32 {
        (0.5 * (self.bounds[1] - self.bounds[0]).max_element()).max(0.5)
    }

    pub fn update(&mut self, nodes: &Nodes, level: &Level, terms: &Terms, pace: &Pace) {
        let mut halo = Halo::default();
        let mut bounds = Sums::NONE.bounds;
        for (index, body) in level.bodies.iter().enumerate() {
            let last = self.drifts[index].centre;
            let run = |first: usize| {
                let run = first..body.nodes.end.min(first + CHUNK);
                run.fold(Sums::NONE, |sums, node| sums.join(Sums::of(node, nodes, level, last)))
            };
            let sums = if body.nodes.len() < 2 * SHARE {
                body.nodes.clone().step_by(CHUNK).map(run).fold(Sums::NONE, Sums::join)
            } else {
                let runs: Vec<Sums> = body.nodes.clone().into_par_iter().step_by(CHUNK).map(run).collect();
                runs.into_iter().fold(Sums::NONE, Sums::join)
            };
            bounds = [bounds[0].min(sums.bounds[0]), bounds[1].max(sums.bounds[1])];
            let mut drift = Drift { centre: last + sums.moment / sums.charge, ..Drift::default() };
            if index == 0 {
                halo = Halo::new(&sums, body.nodes.len() as f32 / level.len() as f32, terms);
                // Whatever would carry the main body off is cancelled.
                drift.force = -(sums.push + sums.pull) / sums.charge;
                drift.squeeze = terms.squeeze * halo.mean * body.weight / sums.charge;
                drift.stiffness = drift.squeeze;
            } else {
                let away = drift.centre - self.drifts[0].centre;
                let fall = halo.field * away * -body.gravity;
                drift.force = (fall - sums.pull) / sums.charge;
                drift.stiffness = 2.0 * halo.mean * body.gravity / sums.charge;
                drift.shift = away * self.drifts[0].growth;
                if body.nodes.len() > 1 {
                    // Springs make each node stiff, though they do not resist a move of the whole.
                    let slide = (fall + sums.push) / (10.0 * halo.mean * body.gravity + f32::MIN_POSITIVE);
                    drift.shift += (slide * pace.gain).clamp_length_max(pace.stride * self.radius());
                }
            }
            let outward = sums.outward
                - (sums.push + sums.pull).dot(sums.moment / sums.charge)
                - drift.squeeze * sums.charged_squares;
            if sums.held {
                drift.shift = Vec2::ZERO;
            } else if sums.inward > 0.0 {
                let excess = outward / (sums.inward + drift.squeeze * sums.charged_squares);
                drift.growth = (0.1 * pace.gain * excess).clamp(-pace.growth, pace.growth);
            }
            self.drifts[index] = drift;
        }
        self.bounds = bounds;
    }
}

/// The pull on lesser bodies, for each unit of gravity.
#[derive(Default)]
struct Halo {
    /// From an offset to the pull on it.
    field: Mat2,
    /// The same for a round halo.
    mean: f32,
}

impl Halo {
    /// The field inside an evenly charged ellipse that covers the main body. It is rounder the smaller that body's `share`.
    fn new(sums: &Sums, share: f32, terms: &Terms) -> Self {
        let spread = sums.spread * (4.0 / (sums.squares + f32::MIN_POSITIVE));
        let round = 0.5 * (spread.x + spread.z);
        let spread = Vec3::new(round, 0.0, round).lerp(spread, 0.85 * share) + Vec3::new(0.25, 0.0, 0.25);
        // The square root of a symmetric 2 x 2 matrix has a closed form; its eigenvalues are the ellipse's half axes.
        let area = (spread.x * spread.z - spread.y * spread.y).sqrt();
        let girth = (spread.x + spread.z + 2.0 * area).sqrt();
        let inverse_root = Mat2::from_cols_array(&[spread.z + area, -spread.y, -spread.y, spread.x + area]);
        let strength = terms.repulsion * sums.charge * if terms.inverse_square { 2.0 / girth } else { 1.0 };
        Self { field: inverse_root * (2.0 / (girth * girth * area) * strength), mean: 4.0 * strength / (girth * girth) }
    }
}
