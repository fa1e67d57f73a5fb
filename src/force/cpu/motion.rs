//! Moves each node by its force over its stiffness, with momentum. Twin of force_motion.wgsl.

use glam::{Vec2, Vec3};
use rayon::prelude::*;

use super::body_motion::BodyMotion;
use super::springs::SpringSum;
use super::{SHARE, TINY};
use crate::force::plan::{FARTHEST, LawTerms, Level, Pace, scatter};

/// The state of one level's nodes.
#[derive(Default)]
pub(super) struct Nodes {
    pub positions: Vec<Vec2>,
    pub velocities: Vec<Vec2>,
    pub held: Vec<bool>,
    /// The force from all other nodes, and its stiffness.
    pub pushes: Vec<Vec3>,
    pub spring_sums: Vec<SpringSum>,
    bodies: Vec<u32>,
}

impl Nodes {
    pub fn new(positions: Vec<Vec2>, level: &Level) -> Self {
        let count = positions.len();
        Self {
            positions,
            velocities: vec![Vec2::ZERO; count],
            held: vec![false; count],
            pushes: vec![Vec3::ZERO; count],
            spring_sums: vec![SpringSum::default(); count],
            bodies: level.body_of_each_node(),
        }
    }

    pub fn advance(&mut self, level: &Level, terms: &LawTerms, body_motion: &BodyMotion, pace: &Pace) {
        let aspect = Vec2::new(1.0 - terms.flattening, 1.0 + terms.flattening);
        let longest = pace.stride * body_motion.radius();
        let moving = self.positions.par_iter_mut().zip(&mut self.velocities).enumerate().with_min_len(SHARE);
        moving.for_each(|(node, (position, velocity))| {
            if self.held[node] {
                *velocity = Vec2::ZERO;
                return;
            }
            let drift = &body_motion.drifts[self.bodies[node] as usize];
            let (push, spring_sum, charge) = (self.pushes[node], self.spring_sums[node], level.charges[node]);
            let offset = *position - drift.centre;
            let force = push.truncate() + spring_sum.force + (drift.force - offset * aspect * drift.squeeze) * charge;
            // Pushes from different sides largely cancel, so only part of their stiffness counts.
            let stiffness = spring_sum.stiffness + 0.5 * push.z + drift.stiffness * charge + TINY;
            let wish = *velocity * pace.momentum + force * (pace.gain / stiffness);
            let speed = wish.length();
            *velocity = if speed < f32::MAX { wish * (longest / speed.max(longest)) } else { Vec2::ZERO };
            // Nodes on one spot feel no force from each other until something parts them.
            let jitter = scatter(node as u32, pace.tick) * (pace.gain * (1e-4 + 1e-6 * position.abs().max_element()));
            let moved = *position + (*velocity + drift.shift + offset * drift.growth + jitter);
            *position = moved.clamp(Vec2::splat(-FARTHEST), Vec2::splat(FARTHEST));
        });
    }
}
