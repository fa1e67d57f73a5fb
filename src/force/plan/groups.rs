//! Groups for the start of a layout, by the Louvain method (Blondel and others 2008).
//!
//! Unlike the `community` metric, it goes by the links as their weights and Ks make them, and stops as soon as few nodes move.

use fastrand::Rng;

use super::coarsen::{contract, renumber, shuffled};
use super::{Level, Link};

/// Above 1, so that it errs toward small groups. The forces can join those, but would not part a wrong one.
const RESOLUTION: f32 = 1.5;
const MOST_SWEEPS: usize = 10;
/// Sweeps end once fewer than one node in this many moves.
const CALM: usize = 200;

/// Each node's group.
pub(super) fn find(level: &Level, links: &[Link], random: &mut Rng) -> Vec<u32> {
    let volume = |node: usize| links[level.span(node)].iter().map(|link| link.stiffness).sum();
    let charges = (0..level.len()).map(volume).collect();
    let graph = Level { charges, values: vec![0.0; level.len()], starts: level.starts.clone(), ..Level::default() };
    groups_of(&graph, links, random)
}

/// The charges are the nodes' volumes: the stiffness of all links that start in them.
fn groups_of(graph: &Level, links: &[Link], random: &mut Rng) -> Vec<u32> {
    let mut groups: Vec<u32> = (0..graph.len() as u32).collect();
    move_nodes(graph, links, &mut groups, random);
    let count = renumber(&mut groups);
    if count < graph.len() {
        let coarse = contract(graph, links, &groups, count);
        let above = groups_of(&coarse, &coarse.links, random);
        groups.iter_mut().for_each(|group| *group = above[*group as usize]);
        move_nodes(graph, links, &mut groups, random);
    }
    groups
}

/// Moves each node to the neighbouring group that most raises the modularity.
fn move_nodes(graph: &Level, links: &[Link], groups: &mut [u32], random: &mut Rng) {
    let total = graph.charges.iter().map(|volume| f64::from(*volume)).sum::<f64>() as f32;
    // For each group, its volume and its links with the node in hand. Side by side, they cost one cache miss.
    let mut tallies = vec![(0.0f32, 0.0f32); graph.len()];
    groups.iter().zip(&graph.charges).for_each(|(group, volume)| tallies[*group as usize].0 += volume);
    let (order, mut is_due, mut met) = (shuffled(graph.len(), random), vec![true; graph.len()], Vec::new());
    for _ in 0..MOST_SWEEPS {
        let mut moved = 0;
        for &node in &order {
            if !std::mem::take(&mut is_due[node]) {
                continue;
            }
            let (own, links, volume) = (groups[node] as usize, &links[graph.span(node)], graph.charges[node]);
            met.clear();
            met.extend(links.iter().map(|link| groups[link.other as usize] as usize));
            met.iter().zip(links).for_each(|(group, link)| tallies[*group].1 += link.stiffness);
            tallies[own].0 -= volume;
            let expected = RESOLUTION * volume / total;
            let gain = |group: usize| tallies[group].1 - expected * tallies[group].0;
            let better =
                |best: (f32, usize), group: &usize| if gain(*group) > best.0 { (gain(*group), *group) } else { best };
            let (_, best) = met.iter().fold((gain(own), own), better);
            met.iter().for_each(|group| tallies[*group].1 = 0.0);
            tallies[best].0 += volume;
            if best != own {
                (groups[node], moved) = (best as u32, moved + 1);
                let outside = links.iter().zip(&met).filter(|(_, group)| **group != best);
                outside.for_each(|(link, _)| is_due[link.other as usize] = true);
            }
        }
        if moved * CALM < graph.len() {
            break;
        }
    }
}
