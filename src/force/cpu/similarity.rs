//! The forces of similarity clustering, one node to a SIMD lane. Twin of force_similarity.wgsl.

use std::ops::Range;

use pulp::Arch;
use rayon::prelude::*;

use super::repel::Pushes;
use super::simd::{Kernel, Lanes, Row, dispatch};
use super::tree::Source;
use crate::force::plan::{GROUP, SOFTENING, SimilarityVectors};

/// Sums, for each unit of charge, the forces from the nodes in `sample`. `sources` are in the nodes' own order.
pub(super) fn similarity_forces(
    arch: Arch,
    similarity: &SimilarityVectors,
    sources: &[Source],
    sample: Range<usize>,
    pushes: &mut [Pushes],
) {
    pushes.par_iter_mut().enumerate().with_min_len(4).for_each(|(group, out)| {
        dispatch(arch, SimilarityKernel { similarity, sources, sample: sample.clone(), first: group * GROUP, out });
    });
}

struct SimilarityKernel<'a> {
    similarity: &'a SimilarityVectors,
    sources: &'a [Source],
    sample: Range<usize>,
    first: usize,
    out: &'a mut Pushes,
}

impl Kernel for SimilarityKernel<'_> {
    #[inline(always)]
    fn run<S: Lanes>(self, simd: S) {
        let Self { similarity, sources, sample, first, out } = self;
        let vectors = || similarity.vectors.chunks_exact(similarity.width);
        let (mut x, mut y, mut own) = (Row::ZERO, Row::ZERO, vec![Row::ZERO; similarity.width]);
        for (lane, (source, vector)) in sources.iter().zip(vectors()).skip(first).take(GROUP).enumerate() {
            (x.0[lane], y.0[lane]) = source.position.into();
            own.iter_mut().zip(vector).for_each(|(row, value)| row.0[lane] = *value);
        }
        let (zero, one, softening) = (simd.splat(0.0), simd.splat(1.0), simd.splat(SOFTENING));
        let (threshold, reach) = (simd.splat(similarity.threshold), simd.splat(similarity.reach));
        let (spacing, unspaced) =
            (simd.splat(similarity.spacing * similarity.threshold.powi(2)), simd.splat(-similarity.spacing));
        for part in 0..S::PARTS {
            let (x, y) = (simd.load(&x, part), simd.load(&y, part));
            let (mut force, mut stiffness) = ([zero; 2], zero);
            for (source, vector) in sources[sample.clone()].iter().zip(vectors().skip(sample.start)) {
                let mut apart = simd.splat(1e-20);
                for (row, value) in own.iter().zip(vector) {
                    let difference = simd.load(row, part) - simd.splat(*value);
                    apart = difference.mul_add(difference, apart);
                }
                if similarity.rooted {
                    apart = apart * apart.reciprocal_root();
                }
                let like = (one - apart) * simd.splat(source.charge);
                let (dx, dy) = (x - simd.splat(source.position.x), y - simd.splat(source.position.y));
                let square = dx.mul_add(dx, dy.mul_add(dy, softening));
                let inverse = square.reciprocal_root();
                let (distance, drawn) = (square * inverse, like.max(zero));
                let crowded = (spacing * inverse).mul_add(inverse, unspaced).max(zero) * simd.splat(source.charge);
                let push = ((drawn - like) * inverse * inverse * inverse).if_above(reach, distance) + crowded;
                let push = push.if_above(square, softening);
                let net = push - (drawn * distance).if_above(distance, threshold);
                force = [net.mul_add(dx, force[0]), net.mul_add(dy, force[1])];
                stiffness = drawn.mul_add(distance.max(threshold), stiffness + push);
            }
            force[0].store(&mut out.x, part);
            force[1].store(&mut out.y, part);
            (stiffness * simd.splat(4.0)).store(&mut out.stiffness, part);
        }
    }
}
