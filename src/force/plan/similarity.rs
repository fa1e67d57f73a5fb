//! Similarity clustering in the kernels' form: all three measures become one function of a squared distance.

use std::ops::Range;

use super::Summation;
use crate::force::{Measure, Similarity};

/// Every pair is summed up to this many nodes. Above that, each step sums over a different share of them.
const ALL_PAIRS: usize = 7_000;
/// About the fewest nodes in that share.
const SAMPLE: usize = 2_048;

/// Vectors whose squared distance s gives the likeness: `1 - sqrt(s)` if `rooted`, else `1 - s`.
#[derive(Clone, Debug)]
pub(crate) struct SimilarityVectors {
    /// Numbers for each node.
    pub width: usize,
    pub vectors: Vec<f32>,
    pub rooted: bool,
    /// Like nodes closer than this stop attracting.
    pub threshold: f32,
    /// Unlike nodes farther than this stop repelling, or their clusters would part for ever.
    pub reach: f32,
    /// Within the threshold T every pair repels with `spacing (T^2 / r - r)`, or clusters would be pressed into lines.
    pub spacing: f32,
}

impl SimilarityVectors {
    pub fn new(similarity: &Similarity, rows: &[u32]) -> Self {
        let dimensions = similarity.dimensions;
        let own = |row: &u32| &similarity.vectors[*row as usize * dimensions..][..dimensions];
        let (width, vectors) = match similarity.measure {
            Measure::Distance => {
                let scale = 2.0 / (dimensions as f32).sqrt();
                (dimensions, rows.iter().flat_map(own).map(|value| value * scale).collect())
            }
            Measure::Cosine => directions(rows.iter().map(own), dimensions, 0.0, 1.0),
            Measure::CentredCosine => directions(rows.iter().map(own), dimensions, 0.5, 0.5f32.sqrt()),
        };
        let threshold = similarity.threshold.clamp(0.0, 1e3);
        let rooted = similarity.measure == Measure::Distance;
        Self { width, vectors, rooted, threshold, reach: 2.0 + 3.0 * threshold, spacing: 0.4 * threshold }
    }

    pub fn vector(&self, node: usize) -> &[f32] {
        &self.vectors[node * self.width..][..self.width]
    }

    /// The nodes that act in iteration `tick`. Nodes are shuffled, so a run of them is a fair sample.
    pub fn sample(&self, tick: u32, summation: Summation) -> Range<usize> {
        let nodes = self.vectors.len() / self.width;
        if summation.is_exact(nodes, ALL_PAIRS) || nodes < 2 {
            return 0..nodes;
        }
        let runs = nodes.div_ceil(SAMPLE.max(ALL_PAIRS * ALL_PAIRS / nodes)).max(2);
        let run = tick as usize % runs;
        nodes * run / runs..nodes * (run + 1) / runs
    }
}

/// Each vector less `centre`, scaled to `radius`. A zero vector gets an axis of its own, at likeness -1 to the rest.
fn directions<'a>(
    vectors: impl Iterator<Item = &'a [f32]>,
    dimensions: usize,
    centre: f32,
    radius: f32,
) -> (usize, Vec<f32>) {
    let mut directions = Vec::new();
    for vector in vectors {
        let centred = || vector.iter().map(|value| (value - centre) as f64);
        let norm = centred().map(|value| value * value).sum::<f64>().sqrt();
        let scale = if norm > 0.0 { radius as f64 / norm } else { 0.0 };
        directions.extend(centred().map(|value| (value * scale) as f32));
        directions.push(if norm > 0.0 { 0.0 } else { (2.0 - radius * radius).sqrt() });
    }
    (dimensions + 1, directions)
}
