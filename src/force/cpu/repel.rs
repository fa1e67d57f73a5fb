//! Repulsion on a group of nodes at a time, one node to a SIMD lane. Twin of force_repel.wgsl.

use glam::Vec2;
use pulp::Arch;
use rayon::prelude::*;

use super::simd::{Kernel, Lanes, Row, Wide, dispatch};
use super::tree::{Source, Tree, Walk};
use crate::force::plan::{FAN, Falloff, GROUP, LEAF, Plan, SOFTENING, TransferGrids};

/// For each node of a group: the force, and how fast it changes as the node moves.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pushes {
    pub x: Row,
    pub y: Row,
    pub stiffness: Row,
}

impl Pushes {
    pub const ZERO: Self = Self { x: Row::ZERO, y: Row::ZERO, stiffness: Row::ZERO };
}

/// Groups in one task.
const BATCH: usize = 16;

/// About twice the mean squared distance of a cell's nodes from its centre, over its squared radius.
const SPREAD: f32 = 0.6;

const INVERSE: u8 = Falloff::Inverse as u8;
const INVERSE_SQUARE: u8 = Falloff::InverseSquare as u8;
const CROWDED: u8 = Falloff::Crowded as u8;

/// Sums the repulsion for each unit of charge, over the tree's cells or else over `all_pairs`.
pub(super) fn repel(arch: Arch, plan: &Plan, blur: f32, tree: &Tree, all_pairs: bool, pushes: &mut [Pushes]) {
    pushes.par_chunks_mut(BATCH).enumerate().for_each_init(Scratch::default, |scratch, (index, pushes)| {
        let grids = &plan.grids;
        let task = Task { grids, blur, tree, all_pairs, first: index * BATCH, pushes, scratch };
        match (plan.terms.falloff, grids.core.is_some()) {
            (Falloff::Inverse, false) => dispatch(arch, Repel::<INVERSE, false>(task)),
            (Falloff::Inverse, true) => dispatch(arch, Repel::<INVERSE, true>(task)),
            (Falloff::InverseSquare, false) => dispatch(arch, Repel::<INVERSE_SQUARE, false>(task)),
            (Falloff::InverseSquare, true) => dispatch(arch, Repel::<INVERSE_SQUARE, true>(task)),
            (Falloff::Crowded, false) => dispatch(arch, Repel::<CROWDED, false>(task)),
            (Falloff::Crowded, true) => dispatch(arch, Repel::<CROWDED, true>(task)),
        }
    });
}

#[derive(Default)]
struct Scratch {
    walk: Walk,
    /// What each node feels from a unit of charge on each slot of the patch.
    by_slot: Vec<Row>,
    /// The same for each channel.
    by_channel: Vec<Row>,
}

struct Task<'a> {
    grids: &'a TransferGrids,
    blur: f32,
    tree: &'a Tree,
    all_pairs: bool,
    first: usize,
    pushes: &'a mut [Pushes],
    scratch: &'a mut Scratch,
}

struct Repel<'a, const FALLOFF: u8, const CORE: bool>(Task<'a>);

impl<const FALLOFF: u8, const CORE: bool> Kernel for Repel<'_, FALLOFF, CORE> {
    #[inline(always)]
    fn run<S: Lanes>(self, simd: S) {
        let Task { grids, blur, tree, all_pairs, first, pushes, scratch } = self.0;
        let channels = grids.channels.count;
        for (group, out) in tree.sources[first * GROUP..].chunks_exact(GROUP).zip(pushes) {
            let (mut x, mut y, mut bounds) = (Row::ZERO, Row::ZERO, [Vec2::MAX, Vec2::MIN]);
            for (lane, source) in group.iter().enumerate() {
                (x.0[lane], y.0[lane]) = source.position.into();
                bounds = [bounds[0].min(source.position), bounds[1].max(source.position)];
            }
            if !all_pairs {
                tree.walk(bounds, grids.opening, &mut scratch.walk);
            }
            if channels > 0 {
                tabulate(group, &grids.repulsion.heights, grids.repulsion.width(), &mut scratch.by_slot);
                tabulate(group, &grids.channels.felt, channels, &mut scratch.by_channel);
            }
            for part in 0..S::PARTS {
                let mut sum = Sum::<S, FALLOFF, CORE>::new(simd, grids, blur, &x, &y, part);
                if all_pairs {
                    sum.near(&tree.sources, &scratch.by_slot);
                } else {
                    for &leaf in &scratch.walk.near {
                        sum.near(&tree.sources[leaf as usize * LEAF..][..LEAF], &scratch.by_slot);
                    }
                    match channels {
                        0 => sum.far_plain(tree, &scratch.walk.far),
                        4 => sum.far(tree, &scratch.walk.far, &scratch.by_channel[..4]),
                        8 => sum.far(tree, &scratch.walk.far, &scratch.by_channel[..8]),
                        _ => sum.far(tree, &scratch.walk.far, &scratch.by_channel),
                    }
                }
                sum.force[0].store(&mut out.x, part);
                sum.force[1].store(&mut out.y, part);
                sum.stiffness.store(&mut out.stiffness, part);
            }
        }
    }
}

/// Reads `table`, which has `width` numbers for each slot, at the value of each node of the group.
#[inline(always)]
fn tabulate(group: &[Source], table: &[f32], width: usize, rows: &mut Vec<Row>) {
    rows.resize(width, Row::ZERO);
    for (lane, source) in group.iter().enumerate().take(GROUP) {
        let (low, high) = table[source.slot as usize * width..].split_at(width);
        for ((row, low), high) in rows.iter_mut().zip(low).zip(high) {
            row.0[lane] = low + (high - low) * source.along;
        }
    }
}

/// The running sums of one part of a group.
struct Sum<S: Lanes, const FALLOFF: u8, const CORE: bool> {
    simd: S,
    part: usize,
    position: [Wide<S>; 2],
    force: [Wide<S>; 2],
    stiffness: Wide<S>,
    core_height: f32,
    core_softening: Wide<S>,
    crowding: f32,
    blur: f32,
}

impl<S: Lanes, const FALLOFF: u8, const CORE: bool> Sum<S, FALLOFF, CORE> {
    #[inline(always)]
    fn new(simd: S, grids: &TransferGrids, blur: f32, x: &Row, y: &Row, part: usize) -> Self {
        let (zero, core) = (simd.splat(0.0), grids.core.unwrap_or_default());
        Self {
            simd,
            part,
            position: [simd.load(x, part), simd.load(y, part)],
            force: [zero; 2],
            stiffness: zero,
            core_height: core.height,
            core_softening: simd.splat(core.softening),
            crowding: grids.crowding,
            blur,
        }
    }

    /// The force over the distance, for unit charges.
    #[inline(always)]
    fn falloff(square: Wide<S>) -> Wide<S> {
        if FALLOFF == INVERSE_SQUARE {
            let inverse = square.reciprocal_root();
            inverse * inverse * inverse
        } else {
            square.reciprocal()
        }
    }

    /// `felt`, with the crowding by a source of `charge` if the law has any.
    ///
    /// The nodes of a cell crowd more than its centre would, as if they were nearer by a share of its `radius`.
    #[inline(always)]
    fn crowded(&self, felt: Wide<S>, [charge, radius]: [f32; 2], square: Wide<S>) -> Wide<S> {
        match FALLOFF {
            CROWDED => {
                let blurred = square + self.simd.splat(self.blur - SPREAD * radius * radius);
                self.simd.splat(self.crowding * charge).mul_add(blurred.reciprocal(), felt)
            }
            _ => felt,
        }
    }

    /// Adds a source of `charge`, which each node feels as `felt`. A `NEAR` one may be the node itself.
    #[inline(always)]
    fn add<const NEAR: bool>(&mut self, x: f32, y: f32, [charge, radius]: [f32; 2], felt: Wide<S>) {
        let (simd, softening) = (self.simd, self.simd.splat(SOFTENING));
        let (dx, dy) = (self.position[0] - simd.splat(x), self.position[1] - simd.splat(y));
        let square = dx.mul_add(dx, dy.mul_add(dy, softening));
        let mut push = if CORE {
            let core = simd.splat(self.core_height * charge);
            let inner = self.crowded(core, [charge, radius], square);
            (felt - core).mul_add(Self::falloff(square + self.core_softening), inner * Self::falloff(square))
        } else {
            self.crowded(felt, [charge, radius], square) * Self::falloff(square)
        };
        if NEAR {
            push = push.if_above(square, softening);
        }
        self.force = [push.mul_add(dx, self.force[0]), push.mul_add(dy, self.force[1])];
        self.stiffness = self.stiffness + if CORE { push.abs() } else { push };
    }

    #[inline(always)]
    fn near(&mut self, sources: &[Source], by_slot: &[Row]) {
        let simd = self.simd;
        if by_slot.is_empty() {
            for source in sources {
                self.add::<true>(source.position.x, source.position.y, [source.charge, 0.0], simd.splat(source.charge));
            }
            return;
        }
        for source in sources {
            let slot = source.slot as usize;
            let (low, high) = (simd.load(&by_slot[slot], self.part), simd.load(&by_slot[slot + 1], self.part));
            let felt = (high - low).mul_add(simd.splat(source.along), low) * simd.splat(source.charge);
            self.add::<true>(source.position.x, source.position.y, [source.charge, 0.0], felt);
        }
    }

    #[inline(always)]
    fn far_plain(&mut self, tree: &Tree, far: &[u32]) {
        for &cell in far {
            let (cells, at) = (&tree.cells[cell as usize / FAN], cell as usize % FAN);
            self.add::<false>(
                cells.x[at],
                cells.y[at],
                [cells.charge[at], cells.radius[at]],
                self.simd.splat(cells.charge[at]),
            );
        }
    }

    #[inline(always)]
    fn far(&mut self, tree: &Tree, far: &[u32], by_channel: &[Row]) {
        let (simd, channels) = (self.simd, by_channel.len());
        for &cell in far {
            let (cells, at) = (&tree.cells[cell as usize / FAN], cell as usize % FAN);
            let emissions = &tree.emissions[cell as usize * channels..][..channels];
            let mut felt = [simd.splat(0.0); 2];
            for (rows, emissions) in by_channel.chunks_exact(2).zip(emissions.chunks_exact(2)) {
                felt[0] = simd.load(&rows[0], self.part).mul_add(simd.splat(emissions[0]), felt[0]);
                felt[1] = simd.load(&rows[1], self.part).mul_add(simd.splat(emissions[1]), felt[1]);
            }
            self.add::<false>(cells.x[at], cells.y[at], [cells.charge[at], cells.radius[at]], felt[0] + felt[1]);
        }
    }
}
