//! The transfer functions as the kernels read them, with G also split into channels for the tree.

use std::ops::RangeInclusive;

use super::level::{LENGTHS, STIFFNESSES};
use super::{Falloff, LawTerms, Level};
use crate::force::{Grid, Model};

const REPULSIONS: RangeInclusive<f32> = -1e4..=1e4;

/// Channels are added until no height is off by more than this share of the typical one.
const CHANNEL_TOLERANCE: f64 = 0.004;

/// A grid with one more row and column for missing values, and one of padding so that any slot has a next.
#[derive(Clone, Debug)]
pub(crate) struct PaddedGrid {
    /// Control points along a side, without the two extra.
    pub size: usize,
    pub heights: Vec<f32>,
}

impl PaddedGrid {
    fn new(grid: &Grid, range: RangeInclusive<f32>) -> Self {
        let (size, width) = (grid.size, grid.size + 2);
        let height = |at: usize| match (at / width, at % width) {
            (row, column) if row < size && column < size => grid.heights[row * size + column],
            _ => grid.neutral,
        };
        Self { size, heights: (0..width * width).map(|at| height(at).clamp(*range.start(), *range.end())).collect() }
    }

    pub fn width(&self) -> usize {
        self.size + 2
    }

    /// The slot at or below `value` and the share of the way to the next. A negative value is missing.
    #[inline(always)]
    pub fn locate(&self, value: f32) -> (usize, f32) {
        let scaled = if value < 0.0 { self.size as f32 } else { value * (self.size - 1) as f32 };
        let slot = scaled as u32;
        (slot as usize, scaled - slot as f32)
    }

    /// The factor that a node with value `own` feels from one with value `other`.
    pub fn at(&self, own: f32, other: f32) -> f32 {
        self.between(self.locate(own), self.locate(other))
    }

    /// Like [`at`](Self::at), for values that have been located.
    #[inline(always)]
    pub fn between(&self, (row, down): (usize, f32), (column, across): (usize, f32)) -> f32 {
        let corners = &self.heights[row * self.width() + column..][..self.width() + 2];
        let along = |at: usize| corners[at] * (1.0 - across) + corners[at + 1] * across;
        along(0) * (1.0 - down) + along(self.width()) * down
    }

    /// The height, if there is only one.
    pub fn constant(&self) -> Option<f32> {
        self.heights.iter().all(|height| *height == self.heights[0]).then(|| self.heights[0])
    }
}

/// G as a sum of products: `G(a, b)` is the sum over channels of `felt(a) * emitted(b)`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Channels {
    /// A multiple of 4, or 0 where G is one positive constant.
    pub count: usize,
    /// `count` numbers for each slot of the patch.
    pub felt: Vec<f32>,
    /// `count` numbers for each slot of the patch.
    pub emitted: Vec<f32>,
}

/// Close range under a G that attracts somewhere: inside the core every pair repels, so groups keep an area.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Core {
    /// The factor that takes the place of G.
    pub height: f32,
    /// The squared distance at which G and `height` count equally.
    pub softening: f32,
}

/// G, Ks and L.
#[derive(Clone, Debug)]
pub(crate) struct TransferGrids {
    pub repulsion: PaddedGrid,
    pub stiffness: PaddedGrid,
    pub length: PaddedGrid,
    pub channels: Channels,
    pub core: Option<Core>,
    /// The law's coefficient of repulsion, times G where that has no channels.
    pub strength: f32,
    /// The law's crowding over `strength`.
    pub crowding: f32,
    /// A cell stands for its nodes where its radius is under this share of its distance.
    pub opening: f32,
    /// For each slot, the mean G felt from all nodes, kept above 0.
    mean_felt: Vec<f32>,
}

impl TransferGrids {
    pub fn plain() -> Self {
        let one = PaddedGrid::new(&Grid::constant(1.0), REPULSIONS);
        Self {
            mean_felt: vec![1.0; one.width()],
            repulsion: one.clone(),
            stiffness: one.clone(),
            length: one,
            channels: Channels::default(),
            core: None,
            strength: 1.0,
            crowding: 0.0,
            opening: 0.0,
        }
    }

    pub fn new(model: &Model, level: &Level, terms: &LawTerms) -> Self {
        let repulsion = PaddedGrid::new(&model.repulsion, REPULSIONS);
        let width = repulsion.width();
        let shares = slot_shares(&repulsion, level);
        let used: Vec<usize> = (0..width).filter(|slot| shares[*slot] > 0.0).collect();
        let heights = || used.iter().flat_map(|row| used.iter().map(move |column| row * width + column));
        let lowest = heights().map(|at| repulsion.heights[at]).fold(f32::MAX, f32::min);
        let highest = heights().map(|at| repulsion.heights[at]).fold(f32::MIN, f32::max);
        let uniform = lowest >= highest && lowest >= 0.0;
        let largest = highest.max(-lowest).max(0.0);
        let core_radius = 0.25 * (level.len() as f32).powf(0.25).max(2.0);
        let core = (lowest < 0.0).then(|| Core { height: largest, softening: core_radius.powi(2) * -lowest / largest });
        let mean = |row: &[f32]| row.iter().zip(&shares).map(|(height, share)| *height as f64 * share).sum::<f64>();
        let floor = |row: &[f32]| if core.is_some() { 0.2 * largest.max(mean(row) as f32) } else { 0.0 };
        let mean_felt = repulsion.heights.chunks(width).map(|row| (mean(row) as f32).max(floor(row))).collect();
        // The crowding is given as a multiple of the strength, which therefore stays above 0.
        let least = if terms.crowding > 0.0 { 1e-6 } else { 0.0 };
        let strength = terms.repulsion * if uniform { largest.max(least) } else { 1.0 };
        Self {
            stiffness: PaddedGrid::new(&model.stiffness, STIFFNESSES),
            length: PaddedGrid::new(&model.length, LENGTHS),
            channels: if uniform { Channels::default() } else { split(&repulsion, &shares) },
            strength,
            crowding: if terms.crowding > 0.0 { terms.crowding / strength } else { 0.0 },
            opening: opening(uniform, core.is_some(), terms),
            core,
            mean_felt,
            repulsion,
        }
    }

    /// The mean G that a node with this value feels.
    pub fn mean_felt(&self, value: f32) -> f32 {
        let (slot, along) = self.repulsion.locate(value);
        self.mean_felt[slot] * (1.0 - along) + self.mean_felt[slot + 1] * along
    }

    /// Whether Ks or L changes any spring.
    pub fn shapes_links(&self) -> bool {
        self.stiffness.constant() != Some(1.0) || self.length.constant() != Some(1.0)
    }
}

/// Keeps the force error under 2 %. Channels share their cell's centre, attraction cancels repulsion, heavy hubs
/// sit where pushes cancel, and under 1/r^2 a cell's centre pushes less than its nodes would. Each needs smaller cells.
fn opening(uniform: bool, attracts: bool, terms: &LawTerms) -> f32 {
    match (terms.falloff, attracts) {
        (Falloff::Inverse, false) if terms.by_degree => 0.55,
        (Falloff::Inverse, true) if terms.by_degree => 0.26,
        (Falloff::Inverse, false) if uniform => 0.8,
        (Falloff::Inverse, false) => 0.75,
        (Falloff::Inverse, true) => 0.5,
        (Falloff::InverseSquare, false) => 0.36,
        (Falloff::InverseSquare, true) => 0.22,
        (Falloff::Crowded, false) => 0.6,
        (Falloff::Crowded, true) => 0.45,
    }
}

/// The share of all charge that falls on each slot.
fn slot_shares(patch: &PaddedGrid, level: &Level) -> Vec<f64> {
    let mut shares = vec![0.0; patch.width()];
    for (value, charge) in level.values.iter().zip(&level.charges) {
        let (slot, along) = patch.locate(*value);
        shares[slot] += (charge * (1.0 - along)) as f64;
        shares[slot + 1] += (charge * along) as f64;
    }
    let total = shares.iter().sum::<f64>().max(f64::MIN_POSITIVE);
    shares.iter().map(|share| share / total).collect()
}

/// Peels off one product at a time through the largest remaining height: elimination with full pivoting.
fn split(patch: &PaddedGrid, shares: &[f64]) -> Channels {
    let width = patch.width();
    let weight = |at: usize| shares[at / width] * shares[at % width];
    let mut rest: Vec<f64> =
        (0..width * width).map(|at| if weight(at) > 0.0 { patch.heights[at] as f64 } else { 0.0 }).collect();
    let typical: f64 = rest.iter().enumerate().map(|(at, height)| weight(at) * height.abs()).sum();
    let mut products: Vec<[Vec<f64>; 2]> = Vec::new();
    while let Some((at, &pivot)) = rest.iter().enumerate().max_by(|a, b| a.1.abs().total_cmp(&b.1.abs())) {
        if pivot.abs() <= CHANNEL_TOLERANCE * typical || products.len() == width {
            break;
        }
        let felt: Vec<f64> = rest.iter().skip(at % width).step_by(width).copied().collect();
        let emitted: Vec<f64> = rest[at - at % width..][..width].iter().map(|height| height / pivot).collect();
        for (row, felt) in rest.chunks_mut(width).zip(&felt) {
            row.iter_mut().zip(&emitted).for_each(|(height, emitted)| *height -= felt * emitted);
        }
        products.push([felt, emitted]);
    }
    let count = products.len().max(1).next_multiple_of(4);
    let table = |side: usize| {
        let entry = |at: usize| products.get(at % count).map_or(0.0, |product| product[side][at / count] as f32);
        (0..width * count).map(entry).collect()
    };
    Channels { count, felt: table(0), emitted: table(1) }
}

#[cfg(test)]
mod tests {
    use super::super::Plan;
    use super::*;

    fn grids(size: usize, height: impl Fn(f32, f32) -> f32) -> TransferGrids {
        let mut model = Model::plain(500, std::iter::empty());
        model.values = (0..500).map(|node| node as f32 / 499.0).collect();
        let value = |slot: usize| slot as f32 / (size - 1) as f32;
        let heights = (0..size * size).map(|at| height(value(at / size), value(at % size))).collect();
        model.repulsion = Grid { size, heights, neutral: 1.0 };
        Plan::new(&model, 0).unwrap().grids
    }

    #[test]
    fn a_wide_smooth_patch_is_cut_to_few_channels_that_rebuild_it() {
        let TransferGrids { channels, repulsion, .. } = grids(64, |a, b| 0.5 + (3.0 * a * b).sin() + a);
        assert!(channels.count <= 8, "{} channels", channels.count);
        let of = |table: &[f32], slot: usize| table[slot * channels.count..][..channels.count].to_vec();
        for (row, column) in (0..64).flat_map(|row| (0..64).map(move |column| (row, column))) {
            let products = of(&channels.felt, row).into_iter().zip(of(&channels.emitted, column));
            let rebuilt: f32 = products.map(|(felt, emitted)| felt * emitted).sum();
            assert!((rebuilt - repulsion.heights[row * repulsion.width() + column]).abs() < 0.01);
        }
    }

    #[test]
    fn a_flat_patch_needs_no_channels() {
        let flat = grids(8, |_, _| 3.0);
        assert_eq!((flat.channels.count, flat.strength), (0, 3.0));
    }
}
