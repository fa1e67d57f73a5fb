//! Seeded models and positions of any size.

use std::f32::consts::TAU;

use fastrand::Rng;
use glam::Vec2;

use crate::force::{Grid, Measure, Model, Similarity, Start};

/// `groups` communities and three edges a node: nine in ten stay inside a community, and low rows become hubs.
///
/// Row `r` is in community `r % groups`, so rows are not in a cache-friendly order. Values follow the community.
pub(crate) fn communities(nodes: usize, groups: usize, seed: u64) -> Model {
    let mut random = Rng::with_seed(seed);
    let edge = |index: usize| {
        let node = index / 3;
        let other = (random.f64().powi(2) * nodes as f64) as usize;
        let inside = other - other % groups + node % groups;
        (node, if random.f32() < 0.9 && inside < nodes { inside } else { other })
    };
    let mut model = Model::plain(nodes, (0..3 * nodes).map(edge));
    model.values = (0..nodes).map(|node| ((node % groups) as f32 + random.f32()) / groups as f32).collect();
    model
}

/// A square mesh with `side` nodes along each side, cut into triangles.
pub(crate) fn mesh(side: usize) -> Model {
    let edges = (0..side * side).flat_map(|node| {
        let (right, down) = (node % side + 1 < side, node / side + 1 < side);
        let steps = [(right, 1), (down, side), (right && down, side + 1)];
        steps.into_iter().filter(|step| step.0).map(move |step| (node, node + step.1))
    });
    Model::plain(side * side, edges)
}

/// A table with no edges, whose row `r` lies near the centre of cluster `r % clusters`.
pub(crate) fn table(rows: usize, dimensions: usize, clusters: usize, seed: u64) -> Model {
    let mut random = Rng::with_seed(seed);
    let centres: Vec<f32> = (0..clusters * dimensions).map(|_| 0.7 * f32::from(random.bool())).collect();
    let vectors = centres.iter().cycle().take(rows * dimensions).map(|centre| centre + 0.3 * random.f32()).collect();
    let similarity = Similarity { dimensions, vectors, measure: Measure::Distance, threshold: 0.4 };
    Model { similarity: Some(similarity), ..Model::plain(rows, std::iter::empty()) }
}

/// An asymmetric patch of full rank, with heights between `low` and `high`.
pub(crate) fn patch(size: usize, low: f32, high: f32, seed: u64) -> Grid {
    let mut random = Rng::with_seed(seed);
    let heights = (0..size * size).map(|_| low + (high - low) * random.f32()).collect();
    Grid { size, heights, neutral: 1.0 }
}

/// A start with row `r` in heap `r % heaps`. The heaps differ in size, and some overlap.
pub(crate) fn clustered_start(nodes: usize, clustered_start: usize, seed: u64) -> Start {
    let mut random = Rng::with_seed(seed);
    let side = (nodes as f32).sqrt() * 2.0;
    let mut heap = |_| (Vec2::new(random.f32(), random.f32()) * side, side * (0.02 + 0.1 * random.f32()));
    let clustered_start: Vec<(Vec2, f32)> = (0..clustered_start).map(&mut heap).collect();
    let point = |(centre, spread): &(Vec2, f32)| {
        *centre + Vec2::from_angle(TAU * random.f32()) * spread * (-2.0 * (1.0 - random.f32()).ln()).sqrt()
    };
    Start { seed, positions: Some(clustered_start.iter().cycle().take(nodes).map(point).collect()), ..Start::default() }
}
