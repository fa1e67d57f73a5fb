//! Communities by the Louvain method (Blondel et al., 2008), with moves on every level on the way back down
//! (Rotta and Noack, 2011) and with disconnected communities split.

use std::collections::VecDeque;

use rayon::prelude::*;

use super::{Job, groups};
use crate::graph::Column;
use crate::{Progress, Result};

/// A graph whose nodes stand for groups of the original's.
#[derive(Default)]
struct Level {
    starts: Vec<usize>,
    arcs: Vec<(u32, f64)>,
    /// The weight of all arcs that leave a node's members, including those that stay inside.
    strengths: Vec<f64>,
}

/// Weights summed by group, in the order the groups were met.
struct GroupWeights {
    weights: Vec<f64>,
    met: Vec<usize>,
}

impl GroupWeights {
    fn new(groups: usize) -> Self {
        Self { weights: vec![0.0; groups], met: Vec::new() }
    }

    fn add(&mut self, group: usize, weight: f64) {
        if self.weights[group] == 0.0 && weight > 0.0 {
            self.met.push(group);
        }
        self.weights[group] += weight;
    }

    fn drain(&mut self) -> impl Iterator<Item = (usize, f64)> {
        self.met.drain(..).map(|group| (group, std::mem::take(&mut self.weights[group])))
    }
}

impl Level {
    fn of(&self, node: usize) -> &[(u32, f64)] {
        &self.arcs[self.starts[node]..self.starts[node + 1]]
    }

    /// Moves nodes to the neighbouring group that most raises modularity, until none gains.
    fn move_nodes(&self, labels: &mut [usize], random: &mut fastrand::Rng, progress: &Progress) -> Result<()> {
        let total: f64 = self.strengths.iter().sum();
        let mut volumes = vec![0.0; labels.len()];
        labels.iter().zip(&self.strengths).for_each(|(&label, strength)| volumes[label] += strength);
        let mut order: Vec<usize> = (0..labels.len()).collect();
        random.shuffle(&mut order);
        let (mut queue, mut queued) = (VecDeque::from(order), vec![true; labels.len()]);
        let mut sums = GroupWeights::new(labels.len());
        while let Some(node) = queue.pop_front() {
            progress.advance(0)?;
            queued[node] = false;
            let (old, strength) = (labels[node], self.strengths[node]);
            self.of(node).iter().for_each(|&(other, weight)| sums.add(labels[other as usize], weight));
            volumes[old] -= strength;
            let gain = |group: usize, weight: f64| weight - strength * volumes[group] / total;
            let staying = (old, gain(old, sums.weights[old]) + 1e-12 * strength);
            let moves = sums.drain().map(|(group, weight)| (group, gain(group, weight)));
            let (new, _) = moves.fold(staying, |best, next| if next.1 > best.1 { next } else { best });
            volumes[new] += strength;
            labels[node] = new;
            if new != old {
                let others = self.of(node).iter().map(|arc| arc.0 as usize).filter(|&other| labels[other] != new);
                queue.extend(others.filter(|&other| !std::mem::replace(&mut queued[other], true)));
            }
        }
        Ok(())
    }

    /// One node for each group; `labels` are renumbered to match.
    fn merged(&self, labels: &mut [usize]) -> Level {
        let members = groups::members(labels);
        for (group, nodes) in members.iter().enumerate() {
            nodes.iter().for_each(|&node| labels[node] = group);
        }
        let (mut level, mut sums) = (Level { starts: vec![0], ..Level::default() }, GroupWeights::new(members.len()));
        for (group, nodes) in members.iter().enumerate() {
            for &(other, weight) in nodes.iter().flat_map(|&node| self.of(node)) {
                sums.add(labels[other as usize], weight);
            }
            level.arcs.extend(sums.drain().filter(|arc| arc.0 != group).map(|(other, sum)| (other as u32, sum)));
            level.starts.push(level.arcs.len());
            level.strengths.push(nodes.iter().map(|&node| self.strengths[node]).sum());
        }
        level
    }

    fn partition(&self, random: &mut fastrand::Rng, progress: &Progress) -> Result<Vec<usize>> {
        let mut labels: Vec<usize> = (0..self.strengths.len()).collect();
        self.move_nodes(&mut labels, random, progress)?;
        let coarse = self.merged(&mut labels);
        if coarse.strengths.len() < labels.len() {
            let coarse_labels = coarse.partition(random, progress)?;
            labels.iter_mut().for_each(|label| *label = coarse_labels[*label]);
            self.move_nodes(&mut labels, random, progress)?;
        }
        Ok(labels)
    }

    fn modularity(&self, labels: &[usize]) -> f64 {
        let (coarse, total) = (self.merged(&mut labels.to_vec()), self.strengths.iter().sum::<f64>());
        let between: f64 = coarse.arcs.iter().map(|arc| arc.1).sum();
        1.0 - between / total - coarse.strengths.iter().map(|volume| (volume / total).powi(2)).sum::<f64>()
    }
}

/// The best of several seeded runs; big graphs get fewer.
pub(super) fn community(job: &Job) -> Result<Column> {
    let mut level = Level { starts: vec![0], ..Level::default() };
    for node in 0..job.links.node_count() {
        level.arcs.extend(job.links.of(node).map(|(other, weight)| (other as u32, weight)));
        level.starts.push(level.arcs.len());
        level.strengths.push(job.links.strength(node));
    }
    let runs = (1_000_000 / (level.arcs.len() as u64 + 1)).clamp(1, 8);
    job.progress.begin(job.name, runs);
    let run = |seed| {
        let labels = level.partition(&mut fastrand::Rng::with_seed(seed), job.progress)?;
        let labels = groups::components_within(&job.links.lists, |from, to| labels[from] == labels[to]);
        job.progress.advance(1).map(|()| (level.modularity(&labels), labels))
    };
    let found: Vec<_> = (0..runs).into_par_iter().map(run).collect::<Result<_>>()?;
    let best = found.into_iter().max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
    Ok(groups::categories(job.name, &best.1))
}
