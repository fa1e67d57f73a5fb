//! The pull of each node's springs. Twin of force_springs.wgsl.

use glam::Vec2;
use rayon::prelude::*;

use crate::force::plan::{Level, Link, Pull, SOFTENING, Terms};

/// Nodes in one task.
const BATCH: usize = 256;

/// What a node's springs do to it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tension {
    pub force: Vec2,
    pub stiffness: f32,
    /// The node's half of each spring's pull times its length, not counting rest lengths.
    pub inward: f32,
}

pub(super) fn pull(pull: Pull, level: &Level, links: &[Link], positions: &[Vec2], tensions: &mut [Tension]) {
    tensions.par_chunks_mut(BATCH).enumerate().for_each(|(index, tensions)| {
        for (node, tension) in (index * BATCH..).zip(tensions) {
            let (links, own) = (&links[level.span(node)], positions[node]);
            // Naming the law in each arm compiles a loop for each.
            *tension = match pull {
                Pull::Constant => sum(Pull::Constant, links, own, positions),
                Pull::Linear => sum(Pull::Linear, links, own, positions),
                Pull::Square => sum(Pull::Square, links, own, positions),
                Pull::Hooke => sum(Pull::Hooke, links, own, positions),
            };
        }
    });
}

#[inline(always)]
fn sum(pull: Pull, links: &[Link], own: Vec2, positions: &[Vec2]) -> Tension {
    let mut sum = Tension::default();
    for link in links {
        let offset = positions[link.other as usize] - own;
        let square = offset.length_squared() + SOFTENING;
        let [pull, taut, slope] = Terms::tension(pull, link, square.sqrt());
        sum.force += offset * pull;
        sum.stiffness += slope;
        sum.inward += taut * square;
    }
    Tension { inward: 0.5 * sum.inward, ..sum }
}
