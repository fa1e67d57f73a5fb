//! Sorts the nodes along a Hilbert curve and sums runs of them into cells. Twin of force_tree.wgsl.

use glam::{Vec2, Vec4};
use rayon::prelude::*;

use super::{SHARE, TINY};
use crate::force::plan::{FAN, GROUP, LEAF, Level, SOFTENING, TransferGrids, tier_starts};

/// A node in sorted order. Its charge is shared between two slots of G's patch.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Source {
    pub position: Vec2,
    pub charge: f32,
    pub slot: u32,
    /// The share of the charge on the next slot.
    pub along: f32,
}

/// [`FAN`] cells with one parent.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Siblings {
    pub x: [f32; FAN],
    pub y: [f32; FAN],
    pub charge: [f32; FAN],
    pub radius: [f32; FAN],
}

/// The cells that stand in for their nodes, and the leaves that are too near for that.
#[derive(Default)]
pub(super) struct Walk {
    pub far: Vec<u32>,
    pub near: Vec<u32>,
    opened: Vec<u32>,
}

#[derive(Default)]
pub(super) struct Tree {
    /// The node at each place of the sorted order, under its code in the upper half.
    order: Vec<u64>,
    spare: Vec<u64>,
    /// Filled up to whole groups with nodes of no charge.
    pub sources: Vec<Source>,
    tiers: Vec<usize>,
    pub cells: Vec<Siblings>,
    /// For each cell, the charge on each channel.
    pub emissions: Vec<f32>,
}

impl Tree {
    /// Takes the nodes in their own order.
    pub fn reset(&mut self, nodes: usize) {
        self.order = (0..nodes as u64).collect();
        self.tiers = tier_starts(nodes);
    }

    pub fn nodes(&self) -> impl Iterator<Item = usize> {
        self.order.iter().map(|entry| *entry as u32 as usize)
    }

    /// Needed in every iteration: in a large layout, nodes move by many times their spacing.
    pub fn sort(&mut self, positions: &[Vec2], [low, high]: [Vec2; 2]) {
        let scale = 65535.0 / (high - low).max_element().max(1e-20);
        let entry = |(node, position): (usize, &Vec2)| {
            let cell = ((*position - low) * scale).as_u16vec2();
            u64::from(hilbert(cell.x.into(), cell.y.into())) << 32 | node as u64
        };
        positions.par_iter().enumerate().with_min_len(SHARE).map(entry).collect_into_vec(&mut self.order);
        self.spare.resize(self.order.len(), 0);
        for shift in [32, 43, 54] {
            sort_by_digit(&self.order, &mut self.spare, shift);
            std::mem::swap(&mut self.order, &mut self.spare);
        }
    }

    pub fn gather(&mut self, positions: &[Vec2], level: &Level, grids: &TransferGrids) {
        let patched = grids.channels.count > 0;
        let source = |entry: &u64| {
            let node = *entry as u32 as usize;
            let (slot, along) = if patched { grids.repulsion.locate(level.values[node]) } else { (0, 0.0) };
            Source { position: positions[node], charge: level.charges[node], slot: slot as u32, along }
        };
        self.order.par_iter().with_min_len(SHARE).map(source).collect_into_vec(&mut self.sources);
        let filler = Source { charge: 0.0, ..self.sources.last().copied().unwrap_or_default() };
        self.sources.resize(self.order.len().next_multiple_of(GROUP), filler);
    }

    pub fn build(&mut self, grids: &TransferGrids) {
        let (tiers, channels) = (&self.tiers, grids.channels.count);
        let cell_count = tiers.last().copied().unwrap_or(0);
        self.cells.clear();
        self.cells.resize(cell_count / FAN, Siblings::default());
        let groups = self.sources.par_chunks(GROUP).with_min_len(SHARE / GROUP);
        groups.zip(&mut self.cells).for_each(|(group, cells)| {
            for (index, leaf) in group.chunks_exact(LEAF).enumerate() {
                cells.enclose(index, leaf.iter().map(|source| (source.position, source.charge, 0.0)));
            }
        });
        self.emissions.clear();
        self.emissions.resize(cell_count * channels, 0.0);
        if channels > 0 {
            let leaves = self.sources.par_chunks(LEAF).with_min_len(SHARE / LEAF);
            leaves.zip(self.emissions.par_chunks_mut(channels)).for_each(|(leaf, sums)| emit(leaf, grids, sums));
        }
        for tier in tiers.windows(3) {
            for (parent, children) in (tier[1]..).zip(tier[0] / FAN..tier[1] / FAN) {
                let Siblings { x, y, charge, radius } = self.cells[children];
                let parts = (0..FAN).map(|at| (Vec2::new(x[at], y[at]), charge[at], radius[at]));
                self.cells[parent / FAN].enclose(parent % FAN, parts);
                let (below, sums) = self.emissions.split_at_mut(parent * channels);
                for child in below[children * FAN * channels..].chunks(channels.max(1)).take(FAN) {
                    sums.iter_mut().zip(child).for_each(|(sum, part)| *sum += part);
                }
            }
        }
    }

    /// Finds what acts on the nodes inside a box, a tier at a time and without a branch for each cell.
    #[inline(always)]
    pub fn walk(&self, [low, high]: [Vec2; 2], opening: f32, walk: &mut Walk) {
        let Walk { far, near, opened } = walk;
        let (middle, half) = (low.midpoint(high), (high - low) * 0.5);
        far.clear();
        near.clear();
        near.push(0);
        for &tier in self.tiers.iter().rev().skip(1) {
            std::mem::swap(near, opened);
            let (mut far_count, mut near_count) = (far.len(), 0);
            far.resize(far_count + FAN * opened.len(), 0);
            near.resize(FAN * opened.len(), 0);
            for &parent in opened.iter() {
                let cells = &self.cells[tier / FAN + parent as usize];
                let gap_x = ((Vec4::from(cells.x) - middle.x).abs() - half.x).max(Vec4::ZERO);
                let gap_y = ((Vec4::from(cells.y) - middle.y).abs() - half.y).max(Vec4::ZERO);
                let radius = Vec4::from(cells.radius);
                let allowed = (gap_x * gap_x + gap_y * gap_y + 0.01 * SOFTENING) * (opening * opening);
                let open = (radius * radius).cmpgt(allowed).bitmask() as usize;
                let charged = Vec4::from(cells.charge).cmpgt(Vec4::ZERO).bitmask() as usize;
                let first = parent * FAN as u32;
                near_count += append(&mut near[near_count..], first, open);
                far_count += append(&mut far[far_count..], first + tier as u32, charged & !open);
            }
            far.truncate(far_count);
            near.truncate(near_count);
        }
    }
}

/// One round of a radix sort, by the 11 bits from `shift` up.
fn sort_by_digit(entries: &[u64], sorted: &mut [u64], shift: u32) {
    let digit = |entry: u64| (entry >> shift) as usize & 2047;
    let (mut places, mut end) = ([0u32; 2048], 0);
    entries.iter().for_each(|entry| places[digit(*entry)] += 1);
    for place in &mut places {
        end += std::mem::replace(place, end);
    }
    for &entry in entries {
        let place = &mut places[digit(entry)];
        sorted[*place as usize] = entry;
        *place += 1;
    }
}

/// Writes `first + bit` for each set bit of a 4-bit `mask`, and returns how many.
#[inline(always)]
fn append(list: &mut [u32], first: u32, mask: usize) -> usize {
    const BITS: [[u32; FAN]; 16] = {
        let (mut table, mut at) = ([[0; FAN]; 16], 0usize);
        while at < 16 * FAN {
            let (mask, bit) = (at / FAN, at % FAN);
            table[mask][(mask & ((1 << bit) - 1)).count_ones() as usize] = bit as u32;
            at += 1;
        }
        table
    };
    let bits = &BITS[mask & 15];
    list[..FAN].copy_from_slice(&[first | bits[0], first | bits[1], first | bits[2], first | bits[3]]);
    mask.count_ones() as usize
}

impl Siblings {
    /// Makes cell `index` the centre of charge of `parts`, each a centre, a charge and a radius.
    #[inline(always)]
    fn enclose(&mut self, index: usize, parts: impl Iterator<Item = (Vec2, f32, f32)> + Clone) {
        let origin = parts.clone().next().map_or(Vec2::ZERO, |part| part.0);
        let (mut moment, mut charge, mut radius) = (Vec2::ZERO, 0.0, 0.0);
        for (position, weight, _) in parts.clone() {
            moment += (position - origin) * weight;
            charge += weight;
        }
        let centre = origin + moment / charge.max(TINY);
        for (position, weight, own) in parts {
            let reach = if weight > 0.0 { position.distance(centre) + own } else { 0.0 };
            radius = if reach > radius { reach } else { radius };
        }
        (self.x[index], self.y[index], self.charge[index], self.radius[index]) = (centre.x, centre.y, charge, radius);
    }
}

fn emit(leaf: &[Source], grids: &TransferGrids, sums: &mut [f32]) {
    let channels = sums.len();
    for source in leaf {
        let (low, high) = grids.channels.emitted[source.slot as usize * channels..].split_at(channels);
        for ((sum, low), high) in sums.iter_mut().zip(low).zip(high) {
            *sum += source.charge * (low + (high - low) * source.along);
        }
    }
}

/// The distance along the Hilbert curve through a square of 2^16 cells a side, read four bits of each axis at a time.
#[inline(always)]
fn hilbert(x: usize, y: usize) -> u32 {
    /// From a turn (bit 0 swaps the axes, bit 1 flips both) and four bits of x and y, to the next turn and the code.
    static STEPS: [u16; 1024] = {
        let (mut table, mut at) = ([0; 1024], 0);
        while at < 1024 {
            let (mut turn, mut code, mut bit) = (at >> 8, 0, 4);
            while bit > 0 {
                bit -= 1;
                let (x, y) = (((at >> (4 + bit)) ^ (turn >> 1)) & 1, ((at >> bit) ^ (turn >> 1)) & 1);
                let (right, up) = if turn & 1 == 0 { (x, y) } else { (y, x) };
                code = (code << 2) | ((3 * right) ^ up);
                turn ^= (1 - up) * (1 + 2 * right);
            }
            table[at] = ((turn << 8) | code) as u16;
            at += 1;
        }
        table
    };
    let (mut turn, mut code) = (0, 0);
    for shift in [12, 8, 4, 0] {
        let step = STEPS[turn | ((x >> shift) & 15) << 4 | ((y >> shift) & 15)] as usize;
        (turn, code) = (step & 0x300, (code << 8) | (step & 0xFF));
    }
    code as u32
}

#[cfg(test)]
mod tests {
    use super::hilbert;

    #[test]
    fn the_curve_visits_each_cell_of_a_corner_from_a_neighbouring_one() {
        let mut cells: Vec<(usize, usize)> = (0..512).flat_map(|x| (0..512).map(move |y| (x, y))).collect();
        cells.sort_by_cached_key(|(x, y)| hilbert(*x, *y));
        assert!(cells.windows(2).all(|pair| pair[0].0.abs_diff(pair[1].0) + pair[0].1.abs_diff(pair[1].1) == 1));
    }
}
