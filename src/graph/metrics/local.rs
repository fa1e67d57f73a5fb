//! Metrics of a node's neighbourhood: degree, clustering and coreness.

use rayon::prelude::*;

use super::Job;
use super::links::Links;
use crate::Result;
use crate::graph::{Adjacency, Column};

/// The arcs that leave each node, or the sum of their weights.
pub(super) fn degree(job: &Job) -> Result<Column> {
    Ok(strengths(job, &job.links))
}

pub(super) fn in_degree(job: &Job) -> Result<Column> {
    Ok(strengths(job, &job.links.reversed()))
}

fn strengths(job: &Job, links: &Links) -> Column {
    job.numbers((0..links.node_count()).map(|node| links.strength(node)))
}

/// The share of a node's pairs of neighbours that are linked; weighted as by Barrat et al. (2004).
pub(super) fn clustering(job: &Job) -> Result<Column> {
    let (links, lists) = (&job.links, &*job.links.lists);
    let nodes = links.node_count();
    // Following each edge only toward its busier end keeps hubs from costing their degree squared.
    let rank = |node: usize| (lists.of(node).len(), node);
    let arcs = (0..nodes).flat_map(|from| lists.of(from).iter().map(move |&to| (from, to as usize)));
    let upward = Adjacency::from_arcs(nodes, arcs.filter(|&(from, to)| rank(from) < rank(to)));
    job.progress.begin(job.name, nodes as u64);
    let coefficient = |weight_to: &mut Vec<f64>, node: usize| {
        links.of(node).for_each(|(other, weight)| weight_to[other] = weight);
        let mut closed = 0.0;
        for (first, weight) in links.of(node) {
            let seconds = upward.of(first).iter().map(|&second| weight_to[second as usize]);
            closed += seconds.filter(|other| !other.is_nan()).map(|other| weight + other).sum::<f64>();
        }
        links.of(node).for_each(|(other, _)| weight_to[other] = f64::NAN);
        let possible = links.strength(node) * (lists.of(node).len() as f64 - 1.0);
        job.progress.advance(1).map(|()| if possible > 0.0 { closed / possible } else { 0.0 })
    };
    let rows = (0..nodes).into_par_iter().with_min_len(nodes / 64 + 1);
    let values: Vec<f64> = rows.map_init(|| vec![f64::NAN; nodes], coefficient).collect::<Result<_>>()?;
    Ok(job.numbers(values.into_iter()))
}

/// The largest k for which a node is in the k-core, found by peeling off the least connected nodes.
pub(super) fn coreness(job: &Job) -> Result<Column> {
    let lists = &*job.links.lists;
    let mut degrees: Vec<usize> = (0..lists.node_count()).map(|node| lists.of(node).len()).collect();
    let mut buckets = vec![Vec::new(); degrees.iter().max().map_or(0, |most| most + 1)];
    degrees.iter().enumerate().for_each(|(node, &degree)| buckets[degree].push(node as u32));
    for core in 0..buckets.len() {
        while let Some(node) = buckets[core].pop() {
            if degrees[node as usize] != core {
                continue;
            }
            for &other in lists.of(node as usize) {
                let degree = &mut degrees[other as usize];
                if *degree > core {
                    *degree -= 1;
                    buckets[*degree].push(other);
                }
            }
        }
    }
    Ok(job.numbers(degrees.into_iter().map(|core| core as f64)))
}
