//! Where a layout begins, and which nodes are held.

use std::f32::consts::TAU;

use glam::Vec2;

use super::Plan;
use crate::force::Model;
use crate::graph::Adjacency;
use crate::{Error, Result};

/// No coordinate goes beyond this, so that no power of a distance overflows.
pub(crate) const FARTHEST: f32 = 1e7;

/// Where a layout begins.
#[derive(Clone, Debug, Default)]
pub(crate) struct Start {
    /// Decides every random choice.
    pub seed: u64,
    /// Positions to continue from. A node whose position is not finite is new, and joins its neighbours.
    pub positions: Option<Vec<Vec2>>,
    /// The positions are final: nothing moves until the layout is woken.
    pub settled: bool,
    /// New forces must not loosen the picture as a whole, since they change all the time or only add some nodes.
    pub keeps_detail: bool,
    /// Rows held at fixed positions.
    pub pins: Vec<(usize, Vec2)>,
}

/// Held rows and their positions, each row once.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Pins(pub Vec<(usize, Vec2)>);

impl Pins {
    /// Of two pins on one row, the later holds.
    pub fn new(pins: &[(usize, Vec2)], nodes: usize) -> Result<Self> {
        if let Some((row, place)) = pins.iter().find(|(row, place)| *row >= nodes || !place.is_finite()) {
            return Err(Error::input(format!("cannot pin node {row} of {nodes} at {place}")));
        }
        let mut pins: Vec<_> = pins.iter().rev().map(|(row, place)| (*row, clamp_to_limits(*place))).collect();
        pins.sort_by_key(|pin| pin.0);
        pins.dedup_by_key(|pin| pin.0);
        Ok(Self(pins))
    }
}

fn clamp_to_limits(point: Vec2) -> Vec2 {
    point.clamp(Vec2::splat(-FARTHEST), Vec2::splat(FARTHEST))
}

/// A point of [-1, 1]^2 that depends only on the arguments. Twin of `scatter` in force_common.wgsl.
#[inline(always)]
pub(crate) fn scatter(node: u32, salt: u32) -> Vec2 {
    let mut bits = node.wrapping_add(1).wrapping_mul(0x9E37_79B9) ^ salt.wrapping_mul(0x85EB_CA6B);
    bits = (bits ^ (bits >> 16)).wrapping_mul(0x7FEB_352D);
    bits = (bits ^ (bits >> 15)).wrapping_mul(0x846C_A68B);
    bits ^= bits >> 16;
    Vec2::new((bits & 0xFFFF) as f32, (bits >> 16) as f32) * (1.0 / 32768.0) - 1.0
}

/// The given positions in the plan's order with new nodes placed, or `None` if there is nothing to continue from.
pub(super) fn resume(plan: &Plan, model: &Model, start: &Start) -> Result<Option<Vec<Vec2>>> {
    let Some(given) = &start.positions else { return Ok(None) };
    if given.len() != plan.node_count() {
        return Err(Error::input(format!("{} starting positions for {} nodes", given.len(), plan.node_count())));
    }
    if !given.iter().any(|point| point.is_finite()) {
        return Ok(None);
    }
    let mut positions: Vec<Vec2> =
        given.iter().map(|point| if point.is_finite() { clamp_to_limits(*point) } else { Vec2::NAN }).collect();
    let known = || positions.iter().filter(|point| point.is_finite());
    let (low, high) = known().fold((Vec2::MAX, Vec2::MIN), |(low, high), point| (low.min(*point), high.max(*point)));
    let spacing = ((high - low).max_element() / (known().count() as f32).sqrt()).max(0.1);
    let salt = fastrand::Rng::with_seed(start.seed).u32(..);
    if positions.iter().any(|point| point.is_nan()) {
        let edges = model.springs.iter().map(|spring| (spring.source as usize, spring.target as usize));
        let neighbours = Adjacency::from_edges(positions.len(), edges);
        let nudge = |row: usize| scatter(row as u32, salt) * 0.5 * spacing;
        let placed = (0..positions.len()).filter(|row| positions[*row].is_finite()).collect();
        place_beside_neighbours(&mut positions, &neighbours, placed, nudge);
        // Whole new components start just outside the picture.
        let outside = (high - low) * 0.55 + spacing;
        for row in 0..positions.len() {
            if positions[row].is_nan() {
                let direction = Vec2::from_angle(TAU * scatter(row as u32, !salt).x);
                positions[row] = low.midpoint(high) + direction * outside + nudge(row);
                place_beside_neighbours(&mut positions, &neighbours, vec![row], nudge);
            }
        }
    }
    let jitter = if start.settled { 0.0 } else { 0.01 * spacing };
    Ok(Some(plan.rows.iter().map(|row| positions[*row as usize] + scatter(*row, !salt) * jitter).collect()))
}

/// Places every node that can be reached from `queue` at the mean of its placed neighbours.
fn place_beside_neighbours(
    positions: &mut [Vec2],
    neighbours: &Adjacency,
    mut queue: Vec<usize>,
    nudge: impl Fn(usize) -> Vec2,
) {
    let mut next = 0;
    while let Some(&placed) = queue.get(next) {
        for row in neighbours.of(placed).iter().map(|row| *row as usize) {
            if positions[row].is_nan() {
                let known = neighbours.of(row).iter().map(|other| positions[*other as usize]).filter(|at| !at.is_nan());
                let (sum, count) = known.fold((Vec2::ZERO, 0.0), |(sum, count), at| (sum + at, count + 1.0));
                positions[row] = sum / count + nudge(row);
                queue.push(row);
            }
        }
        next += 1;
    }
}
