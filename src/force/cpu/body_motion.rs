//! Sums over each body, and from them how it moves as a whole. Twin of force_body_motion.wgsl.
//!
//! Lesser bodies fall toward the main one in a field that cancels its repulsion on an ellipse just outside it, so they
//! line its outline without bending it. A body whose pushes and pulls do not balance is scaled until they do, which
//! moves of single nodes would take long to bring about.

use glam::{Mat2, Vec2, Vec3};
use rayon::prelude::*;

use super::motion::Nodes;
use super::{SHARE, TINY};
use crate::force::plan::{Falloff, LawTerms, Level, Pace};

/// Nodes summed in one run. It is fixed, so that the order of additions does not depend on the threads.
const CHUNK: usize = 1024;

/// A squeeze that cancelled all repulsion would leave a point.
const MOST_SQUEEZE: f32 = 0.85;

/// Sums over some nodes of a body, with offsets taken from its last centre.
#[derive(Clone, Copy, Debug)]
struct Sums {
    charge: f32,
    moment: Vec2,
    push: Vec2,
    pull: Vec2,
    /// Push times offset.
    pushed_out: f32,
    /// Pull times offset.
    pulled_out: f32,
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
        pushed_out: 0.0,
        pulled_out: 0.0,
        inward: 0.0,
        spread: Vec3::ZERO,
        squares: 0.0,
        charged_squares: 0.0,
        held: false,
        bounds: [Vec2::MAX, Vec2::MIN],
    };

    #[inline(always)]
    fn of(node: usize, nodes: &Nodes, level: &Level, centre: Vec2) -> Self {
        let (position, charge, spring_sum) = (nodes.positions[node], level.charges[node], nodes.spring_sums[node]);
        let (offset, push) = (position - centre, nodes.pushes[node].truncate());
        let square = offset.length_squared();
        Self {
            charge,
            moment: offset * charge,
            push,
            pull: spring_sum.force,
            pushed_out: push.dot(offset),
            pulled_out: spring_sum.force.dot(offset),
            inward: spring_sum.inward,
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
            pushed_out: self.pushed_out + other.pushed_out,
            pulled_out: self.pulled_out + other.pulled_out,
            inward: self.inward + other.inward,
            spread: self.spread + other.spread,
            squares: self.squares + other.squares,
            charged_squares: self.charged_squares + other.charged_squares,
            held: self.held | other.held,
            bounds: [self.bounds[0].min(other.bounds[0]), self.bounds[1].max(other.bounds[1])],
        }
    }

    /// Charge times squared distance from the true centre.
    fn inertia(&self) -> f32 {
        (self.charged_squares - self.moment.length_squared() / self.charge).max(0.0)
    }

    /// The part of a body's drift that does not depend on the other bodies.
    fn own_drift(&self, last_centre: Vec2, nodes: f32, terms: &LawTerms, pace: &Pace) -> Drift {
        let moved = self.moment / self.charge;
        // One-sided springs must not drive a body along.
        let mut drift = Drift { centre: last_centre + moved, force: -self.pull / self.charge, ..Drift::default() };
        if self.inward > 0.0 {
            let (pushed_out, pulled_out) =
                (self.pushed_out - self.push.dot(moved), self.pulled_out - self.pull.dot(moved));
            // 1 for a ring, and less the more a dense core has long tails.
            let evenness = self.squares / nodes * (self.squares / (self.spread.x + self.spread.z + TINY));
            let squeezed = (terms.squeeze * evenness).min(MOST_SQUEEZE) * (1.0 - 2.0 / nodes) * pushed_out.max(0.0);
            drift.squeeze = squeezed / (self.inertia() + 1e-4 * self.charge) + terms.confinement;
            let wideness = (self.spread.x - self.spread.z) / (self.spread.x + self.spread.z + TINY);
            let confined = terms.confinement * self.inertia() * (1.0 - terms.flattening * wideness);
            drift.stiffness = drift.squeeze;
            let excess = (pushed_out + pulled_out - squeezed - confined) / self.inward;
            drift.growth = 0.1 * pace.gain * excess;
        } else {
            drift.growth = 0.1 * pace.gain * (1.0 - (self.inertia() / self.charge).sqrt() / terms.widest).min(0.0);
        }
        drift.growth = if self.held { 0.0 } else { drift.growth.max(-pace.growth).min(pace.growth) };
        drift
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
pub(super) struct BodyMotion {
    pub drifts: Vec<Drift>,
    /// What the lesser bodies fall toward.
    anchor: Vec2,
    pub bounds: [Vec2; 2],
}

impl BodyMotion {
    /// Finds the bodies of a level that has no forces yet.
    pub fn reset(&mut self, nodes: &Nodes, level: &Level, terms: &LawTerms) {
        self.drifts = vec![Drift::default(); level.bodies.len()];
        self.update(nodes, level, terms, &Pace::STILL);
        self.anchor = self.bounds[0].midpoint(self.bounds[1]);
    }

    /// The length that strides are shares of.
    pub fn radius(&self) -> f32 {
        (0.5 * (self.bounds[1] - self.bounds[0]).max_element()).max(0.5)
    }

    pub fn update(&mut self, nodes: &Nodes, level: &Level, terms: &LawTerms, pace: &Pace) {
        let mut central_pull = CentralPull::default();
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
            let mut drift = sums.own_drift(last, body.nodes.len() as f32, terms, pace);
            if index == 0 {
                let share = if level.centres_main_body { body.nodes.len() as f32 / level.len() as f32 } else { 0.0 };
                central_pull = CentralPull::new(&sums, share, terms);
            }
            if index == 0 && level.centres_main_body {
                self.anchor = drift.centre;
                // Whatever would carry the main body off is cancelled.
                drift.force -= sums.push / sums.charge;
            } else {
                let away = drift.centre - self.anchor;
                let (fall, stiffness) =
                    (central_pull.matrix * away * -body.gravity, 2.0 * central_pull.mean * body.gravity);
                drift.force += fall / sums.charge;
                drift.stiffness += stiffness / sums.charge;
                if level.centres_main_body && !sums.held {
                    drift.shift = away * self.drifts[0].growth;
                }
                if body.nodes.len() > 1 && !sums.held {
                    // Springs make each node stiff, though they do not resist a move of the whole.
                    let slide = (fall + sums.push) / (5.0 * stiffness + TINY);
                    drift.shift += (slide * pace.gain).clamp_length_max(pace.stride * self.radius());
                }
            }
            self.drifts[index] = drift;
        }
        self.bounds = bounds;
    }
}

/// The pull on lesser bodies, for each unit of gravity.
#[derive(Default)]
struct CentralPull {
    /// From an offset to the pull on it.
    matrix: Mat2,
    /// The same for a round main body.
    mean: f32,
}

impl CentralPull {
    /// The field inside an evenly charged ellipse that covers the main body, rounder the smaller its `share`.
    fn new(sums: &Sums, share: f32, terms: &LawTerms) -> Self {
        let spread = sums.spread * (terms.clearance / (sums.squares + TINY));
        // A small body moves too fast for sums about its last centre to show its shape.
        let round = if share > 0.0 { 0.5 * (spread.x + spread.z) } else { 3.0 * sums.inertia() / sums.charge };
        let spread = Vec3::new(round, 0.0, round).lerp(spread, 0.85 * share) + Vec3::new(0.25, 0.0, 0.25);
        // The square root of a symmetric 2 x 2 matrix has a closed form; its eigenvalues are the ellipse's half axes.
        let area = (spread.x * spread.z - spread.y * spread.y).sqrt();
        let girth = (spread.x + spread.z + 2.0 * area).sqrt();
        let inverse_root = Mat2::from_cols_array(&[spread.z + area, -spread.y, -spread.y, spread.x + area]);
        let weakening = if terms.falloff == Falloff::InverseSquare { 2.0 / girth } else { 1.0 };
        let strength = terms.repulsion * sums.charge * weakening;
        Self {
            matrix: inverse_root * (2.0 / (girth * girth * area) * strength),
            mean: 4.0 * strength / (girth * girth),
        }
    }
}
