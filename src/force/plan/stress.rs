//! The stress law as springs: each node is tied to others at their distance in the graph.
//!
//! Small components tie every pair, which is Kamada and Kawai's energy. Large ones tie neighbours, some of theirs, and
//! weighted pivots, after Ortmann, Klimenta and Brandes (2016).

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use rayon::prelude::*;

use super::{LawTerms, Level, Link, TransferGrids};

/// About how many springs to pivots the whole graph gets.
const BUDGET: usize = 1_000_000;
/// Springs from a node to its neighbours' neighbours.
const SECOND_NEIGHBOURS: usize = 16;

/// Distances from `source` to each of `nodes`, a component, by Dijkstra's method.
pub(super) fn distances(
    level: &Level,
    nodes: &Range<usize>,
    source: usize,
    length: impl Fn(usize, usize) -> f32,
) -> Vec<f32> {
    let mut found = vec![f32::MAX; nodes.len()];
    found[source - nodes.start] = 0.0;
    // Positive floats order as their bits do.
    let mut queue = BinaryHeap::from([Reverse((0, source as u32))]);
    while let Some(Reverse((bits, node))) = queue.pop() {
        let (distance, node) = (f32::from_bits(bits), node as usize);
        if distance > found[node - nodes.start] {
            continue;
        }
        for link in level.span(node) {
            let (other, through) = (level.links[link].other, distance + length(node, link));
            if through < found[other as usize - nodes.start] {
                found[other as usize - nodes.start] = through;
                queue.push(Reverse((through.to_bits(), other)));
            }
        }
    }
    found
}

/// Replaces the links of `level`. L stretches edges, Ks weighs them, and the root of G stretches all other pairs.
pub(super) fn link_all(level: &mut Level, terms: &LawTerms, grids: &TransferGrids, seed: u64) {
    level.links = level.shaped_links(terms, grids).into_owned().into();
    level.shaped = true;
    let graph = &*level;
    let mut random = fastrand::Rng::with_seed(seed);
    let most_pivots = (BUDGET / graph.len().max(1)).max(32);
    let (mut starts, mut links) = (vec![0], Vec::new());
    let mut tied = vec![usize::MAX; graph.len()];
    for nodes in graph.bodies.iter().map(|body| &body.nodes) {
        let mut pivots: Vec<usize> = nodes.clone().collect();
        random.shuffle(&mut pivots);
        pivots.truncate(most_pivots);
        let from_pivot = |pivot: &usize| distances(graph, nodes, *pivot, |_, link| graph.links[link].length);
        let tables: Vec<Vec<f32>> = pivots.par_iter().with_min_len(8).map(from_pivot).collect();
        let stands_for = nodes.len() as f32 / pivots.len() as f32;
        for node in nodes.clone() {
            tied[node] = node;
            let own = &graph.links[graph.span(node)];
            let mut tie = |other: usize, length: f32, weight: f32| {
                if std::mem::replace(&mut tied[other], node) != node {
                    links.push(Link { other: other as u32, stiffness: weight / (length * length), length });
                }
            };
            let stretch = |other: usize| grids.repulsion.at(graph.values[node], graph.values[other]).max(0.04).sqrt();
            own.iter().for_each(|link| tie(link.other as usize, link.length, link.stiffness));
            if stands_for > 1.0 {
                let onward = |link: &Link| graph.span(link.other as usize).len();
                let all: usize = own.iter().map(onward).sum();
                for turn in 0..SECOND_NEIGHBOURS.min(2 * all) {
                    let first = &own[turn % own.len()];
                    let second = &graph.links[random.usize(graph.span(first.other as usize))];
                    tie(second.other as usize, (first.length + second.length) * stretch(second.other as usize), 1.0);
                }
            }
            for (&pivot, table) in pivots.iter().zip(&tables) {
                // A pivot stands only for the nodes nearer to it than to this node.
                let distance = table[node - nodes.start];
                tie(pivot, distance * stretch(pivot), (0.5 * distance * distance).clamp(1.0, stands_for));
            }
            starts.push(links.len() as u32);
        }
    }
    (level.starts, level.links) = (starts, links.into());
}
