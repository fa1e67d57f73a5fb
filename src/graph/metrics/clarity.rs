//! Whether a graph's communities are more than any graph would give, and so worth showing unasked.

use std::sync::Arc;

use hashbrown::HashSet;

use super::Accuracy;
use crate::graph::{Adjacency, Column, Graph, Values};
use crate::{Progress, Result};

const FEWEST_NODES: usize = 30;
/// How much more modular than a random graph it must be.
const LEAST_EXCESS: f64 = 0.1;

impl Graph {
    /// The `community` metric, if the communities are clear. A live graph has none: they would change all the time.
    pub(crate) fn clear_communities(&self) -> Result<Option<Arc<Column>>> {
        let is_few = self.node_count() < FEWEST_NODES || self.edge_count() < FEWEST_NODES;
        if is_few || self.traffic().is_some() {
            return Ok(None);
        }
        let (links, known) = (self.adjacency(), &self.cache.has_clear_communities);
        // No partition could pass, as in a tree, so none need be sought.
        if known.get() == Some(&false) || known.get().is_none() && random_modularity(links) + LEAST_EXCESS >= 1.0 {
            return Ok(None);
        }
        let column = self.metric("community", Accuracy::Automatic, &Progress::of_this_thread())?;
        let Values::Category { codes, names } = column.values() else { return Ok(None) };
        let is_clear = || are_clear(links, &|node| codes[node].unwrap_or(0) as usize, names.len());
        Ok(known.get_or_init(is_clear).then_some(column.clone()))
    }
}

fn degrees(links: &Adjacency) -> impl Iterator<Item = f64> + Clone {
    (0..links.node_count()).map(|node| links.of(node).len() as f64).filter(|&degree| degree > 0.0)
}

/// The modularity that a random graph of this size and mean degree reaches (Guimerà, Sales-Pardo and Amaral, 2004).
fn random_modularity(links: &Adjacency) -> f64 {
    let nodes = degrees(links).count().max(4) as f64;
    (1.0 - 2.0 / nodes.sqrt()) * (2.0 * nodes / links.arc_count().max(1) as f64).powf(2.0 / 3.0)
}

fn are_clear(links: &Adjacency, group: &dyn Fn(usize) -> usize, groups: usize) -> bool {
    let (mut volumes, mut inside, mut touching) = (vec![0.0; groups], 0.0, HashSet::new());
    for node in 0..links.node_count() {
        volumes[group(node)] += links.of(node).len() as f64;
        for other in links.of(node).iter().map(|&other| group(other as usize)) {
            match other == group(node) {
                true => inside += 1.0,
                false => _ = touching.insert((group(node), other)),
            }
        }
    }
    let (arcs, nodes) = (links.arc_count() as f64, degrees(links).count() as f64);
    let concentration: f64 = volumes.iter().map(|volume| (volume / arcs).powi(2)).sum();
    // A mesh or a road map can be cut into patches anywhere. Its degrees are even, and its patches are sparse within
    // and touch only a few others, as regions of a plane do.
    let mean = arcs / nodes;
    let is_even = degrees(links).map(|degree| (degree - mean).powi(2)).sum::<f64>() / nodes < (0.4 * mean).powi(2);
    let is_planar = touching.len() <= 6 * groups && touching.len() >= 3 * groups;
    let is_mesh = is_even && mean < 9.0 && is_planar && nodes * concentration > 3.0 * mean && groups > 6;
    !is_mesh && inside / arcs - concentration >= random_modularity(links) + LEAST_EXCESS
}
