//! The pull of each node's springs. Twin of force_springs.wgsl.

use glam::Vec2;
use rayon::prelude::*;

use crate::force::plan::{LawTerms, Level, Link, Pull, SOFTENING};

/// Nodes in one task.
const BATCH: usize = 256;

/// What a node's springs do to it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct SpringSum {
    pub force: Vec2,
    pub stiffness: f32,
    /// The node's half of each spring's pull times its length, not counting rest lengths.
    pub inward: f32,
}

pub(super) fn pull(
    pull: Pull,
    blur: f32,
    level: &Level,
    links: &[Link],
    positions: &[Vec2],
    spring_sums: &mut [SpringSum],
) {
    spring_sums.par_chunks_mut(BATCH).enumerate().for_each_init(Vec::new, |ends, (index, spring_sums)| {
        // Fetching the far ends in a loop of their own lets the cache misses of a large graph overlap.
        let (first, end) =
            (level.starts[index * BATCH] as usize, level.starts[index * BATCH + spring_sums.len()] as usize);
        ends.clear();
        ends.extend(links[first..end].iter().map(|link| positions[link.other as usize]));
        for (node, spring_sum) in (index * BATCH..).zip(spring_sums) {
            let span = level.span(node);
            let (ends, links, own) = (&ends[span.start - first..], &links[span], positions[node]);
            // Naming the law in each arm compiles a loop for each.
            *spring_sum = match pull {
                Pull::Constant => sum(Pull::Constant, links, own, ends, blur),
                Pull::Linear => sum(Pull::Linear, links, own, ends, blur),
                Pull::Square => sum(Pull::Square, links, own, ends, blur),
                Pull::Hooke => sum(Pull::Hooke, links, own, ends, blur),
                Pull::Fading => sum(Pull::Fading, links, own, ends, blur),
            };
        }
    });
}

#[inline(always)]
fn sum(pull: Pull, links: &[Link], own: Vec2, ends: &[Vec2], blur: f32) -> SpringSum {
    let mut sum = SpringSum::default();
    for (link, end) in links.iter().zip(ends) {
        let offset = *end - own;
        let square = offset.length_squared() + SOFTENING;
        let [pull, taut, slope] = LawTerms::spring_pull(pull, link, square, blur);
        sum.force += offset * pull;
        sum.stiffness += slope;
        sum.inward += taut * square;
    }
    SpringSum { inward: 0.5 * sum.inward, ..sum }
}
