//! Davidson and Harel's simulated annealing ("Drawing graphs nicely using simulated annealing", 1996), started cool so
//! that it refines a layout instead of replacing it.

use glam::Vec2;

use crate::graph::Adjacency;
use crate::{Error, Result};

/// The most nodes that [`anneal`] takes.
pub(crate) const MOST_ANNEALED_NODES: usize = 300;
/// The most linked pairs that [`anneal`] takes: each trial move is tested against every edge.
pub(crate) const MOST_ANNEALED_EDGES: usize = 1000;

const STAGES: i32 = 16;
const TRIALS_PER_NODE: usize = 12;
const COOLING: f32 = 0.72;
const FIRST_TEMPERATURE: f32 = 0.6;

// The weights of the energy's terms. Lengths are in median edge lengths, and a crossing costs 1.
const NODE_CROWDING: f32 = 0.04;
const EDGE_CROWDING: f32 = 1.5;
const EDGE_CLEARANCE: f32 = 0.15;
const STRETCH: f32 = 1.2;
const DRIFT: f32 = 0.1;

/// Moves the nodes that are not `fixed` to lessen edge crossings, crowded nodes, and nodes lying on edges.
///
/// Each edge is held to the length it came with, and each node loosely to its place, where the paper has one length
/// for all and a frame. So what the transfer functions said is kept.
pub(crate) fn anneal(positions: &mut [Vec2], adjacency: &Adjacency, fixed: &[bool], seed: u64) -> Result<()> {
    let later =
        |node: usize| adjacency.of(node).iter().map(move |&other| (node, other as usize)).filter(|(a, b)| a < b);
    let edges: Vec<(usize, usize)> = (0..positions.len()).flat_map(later).collect();
    if positions.len() > MOST_ANNEALED_NODES || edges.len() > MOST_ANNEALED_EDGES {
        return Err(Error::usage(format!(
            "annealing is for graphs of up to {MOST_ANNEALED_NODES} nodes and {MOST_ANNEALED_EDGES} edges, not {} and {}",
            positions.len(),
            edges.len()
        )));
    }
    let mut lengths: Vec<f32> = edges.iter().map(|&(a, b)| positions[a].distance(positions[b])).collect();
    lengths.sort_by(f32::total_cmp);
    let Some(&unit) = lengths.get(lengths.len() / 2).filter(|unit| unit.is_normal()) else { return Ok(()) };
    let start: Vec<Vec2> = positions.iter().map(|position| position / unit).collect();
    let mut drawing = Drawing { adjacency, edges, at: start.clone(), start };
    let mut random = fastrand::Rng::with_seed(seed);
    let free: Vec<usize> = (0..positions.len()).filter(|&node| !fixed[node]).collect();
    for stage in 0..STAGES {
        // The last stages only go downhill, as the paper's fine tuning does.
        let temperature = if stage < STAGES - 3 { FIRST_TEMPERATURE * COOLING.powi(stage) } else { 0.0 };
        let reach = 1.5 * 0.87f32.powi(stage);
        for &node in &free {
            let mut energy = drawing.energy(node, drawing.at[node]);
            for _ in 0..TRIALS_PER_NODE {
                let trial =
                    drawing.at[node] + Vec2::from_angle(random.f32() * std::f32::consts::TAU) * reach * random.f32();
                let trial_energy = drawing.energy(node, trial);
                if trial_energy < energy - temperature * (1.0 - random.f32()).ln() {
                    (drawing.at[node], energy) = (trial, trial_energy);
                }
            }
        }
    }
    free.into_iter().for_each(|node| positions[node] = drawing.at[node] * unit);
    Ok(())
}

struct Drawing<'a> {
    adjacency: &'a Adjacency,
    edges: Vec<(usize, usize)>,
    start: Vec<Vec2>,
    at: Vec<Vec2>,
}

impl Drawing<'_> {
    /// Every term of the energy that involves `node`, were it at `place`.
    fn energy(&self, node: usize, place: Vec2) -> f32 {
        let others = || (0..self.at.len()).filter(|&other| other != node);
        let other_edges = || self.edges.iter().filter(|(a, b)| *a != node && *b != node);
        let mut energy = DRIFT * place.distance_squared(self.start[node]);
        energy += others().map(|other| NODE_CROWDING / (place.distance_squared(self.at[other]) + 1e-3)).sum::<f32>();
        energy += other_edges().map(|&(a, b)| crowding(place, self.at[a], self.at[b])).sum::<f32>();
        for neighbour in self.adjacency.of(node).iter().map(|&neighbour| neighbour as usize) {
            let end = self.at[neighbour];
            energy += STRETCH * (place.distance(end) - self.start[node].distance(self.start[neighbour])).powi(2);
            let apart = other_edges().filter(|(a, b)| *a != neighbour && *b != neighbour);
            energy += apart.filter(|&&(a, b)| crosses([place, end], [self.at[a], self.at[b]])).count() as f32;
            let bystanders = others().filter(|&other| other != neighbour);
            energy += bystanders.map(|other| crowding(self.at[other], place, end)).sum::<f32>();
        }
        energy
    }
}

/// The cost of `point` lying near the edge from `from` to `to`.
fn crowding(point: Vec2, from: Vec2, to: Vec2) -> f32 {
    let along = ((point - from).dot(to - from) / from.distance_squared(to).max(1e-12)).clamp(0.0, 1.0);
    EDGE_CROWDING * (1.0 - point.distance_squared(from.lerp(to, along)) / EDGE_CLEARANCE.powi(2)).max(0.0)
}

fn crosses(first: [Vec2; 2], second: [Vec2; 2]) -> bool {
    let parts = |[from, to]: [Vec2; 2], [a, b]: [Vec2; 2]| {
        (to - from).perp_dot(a - from) * (to - from).perp_dot(b - from) < 0.0
    };
    parts(first, second) && parts(second, first)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_shaken_lattice_loses_its_crossings_and_keeps_its_pin() -> Result<()> {
        let right = (0..36).filter(|node| node % 6 < 5).map(|node| (node, node + 1));
        let edges: Vec<(usize, usize)> = right.chain((0..30).map(|node| (node, node + 6))).collect();
        let mut random = fastrand::Rng::with_seed(3);
        let shaken =
            |node: usize| Vec2::new((node % 6) as f32 + 2.2 * random.f32(), (node / 6) as f32 + 2.2 * random.f32());
        let before: Vec<Vec2> = (0..36).map(shaken).collect();
        let crossings = |at: &[Vec2]| {
            let lines: Vec<[Vec2; 2]> = edges.iter().map(|&(a, b)| [at[a], at[b]]).collect();
            lines.iter().map(|line| lines.iter().filter(|other| crosses(*line, **other)).count()).sum::<usize>() / 2
        };
        let (adjacency, fixed) =
            (Adjacency::from_edges(36, edges.iter().copied()), std::array::from_fn::<_, 36, _>(|node| node == 0));
        let (mut after, mut again) = (before.clone(), before.clone());
        anneal(&mut after, &adjacency, &fixed, 1)?;
        anneal(&mut again, &adjacency, &fixed, 1)?;
        assert!(crossings(&before) >= 8 && crossings(&after) * 4 <= crossings(&before), "{}", crossings(&after));
        assert_eq!((after[0], &after), (before[0], &again));
        Ok(())
    }
}
