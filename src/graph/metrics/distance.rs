//! Betweenness (Brandes, 2001) and closeness, exact or from sampled sources (Brandes and Pich, 2007).

use rayon::prelude::*;

use super::links::{Links, ShortestPaths};
use super::{Accuracy, Job, groups};
use crate::Result;
use crate::graph::Column;

/// Arcs that an exact answer may visit: a few seconds' work.
const EXACT_BUDGET: f64 = 2e9;
/// Arcs that an estimate aims to visit.
const SAMPLE_BUDGET: f64 = 5e8;
/// Sources are split into this many blocks whatever the number of threads, so that sums round the same way.
const BLOCKS: usize = 64;

/// The nodes to search from, each with the number of nodes it stands for.
pub(super) struct Sources(Vec<(usize, f64)>);

impl Sources {
    fn choose(job: &Job) -> Self {
        let components = groups::members(&groups::components(job.graph.adjacency()));
        let price = if job.links.is_weighted() { 8.0 } else { 1.0 };
        let arcs = |nodes: &[usize]| nodes.iter().map(|&node| job.links.lists.of(node).len() + 1).sum::<usize>() as f64;
        let work: f64 = components.iter().map(|nodes| nodes.len() as f64 * arcs(nodes) * price).sum();
        if job.accuracy == Accuracy::Exact || work <= EXACT_BUDGET {
            return Self::sample(components, usize::MAX);
        }
        let affordable = SAMPLE_BUDGET / (price * job.links.lists.arc_count() as f64);
        Self::sample(components, (affordable as usize).clamp(64, 2048))
    }

    /// At most `limit` nodes of each component, so that small components stay exact.
    pub(super) fn sample(components: Vec<Vec<usize>>, limit: usize) -> Self {
        let mut random = fastrand::Rng::with_seed(1);
        let mut sources = Vec::new();
        for mut nodes in components {
            let share = (nodes.len() as f64 / limit as f64).max(1.0);
            if nodes.len() > limit {
                random.shuffle(&mut nodes);
            }
            sources.extend(nodes.into_iter().take(limit).map(|node| (node, share)));
        }
        Self(sources)
    }

    fn label(&self, column: Column) -> Column {
        match self.0.iter().filter(|source| source.1 > 1.0).count() {
            0 => column,
            sampled => column.with_note(format!("estimated from {sampled} sampled nodes")),
        }
    }

    /// Searches from every source and lets `add` count it into a total for each node, given scratch space.
    fn total(
        &self,
        job: &Job,
        links: &Links,
        add: impl Fn(&ShortestPaths, f64, &mut [[f64; 2]], &mut [[f64; 2]]) + Sync,
    ) -> Result<Vec<[f64; 2]>> {
        let nodes = links.node_count();
        job.progress.begin(job.name, self.0.len() as u64);
        let blocks: Vec<_> = self.0.chunks(self.0.len().div_ceil(BLOCKS).max(16)).collect();
        let run = |block: &&[(usize, f64)]| -> Result<Vec<[f64; 2]>> {
            let mut search = ShortestPaths::new(nodes);
            let (mut scratch, mut totals) = (vec![[0.0; 2]; nodes], vec![[0.0; 2]; nodes]);
            for &(source, share) in *block {
                search.run(links, source);
                add(&search, share, &mut scratch, &mut totals);
                job.progress.advance(1)?;
            }
            Ok(totals)
        };
        let mut totals = vec![[0.0; 2]; nodes];
        for wave in blocks.chunks(4 * rayon::current_num_threads()) {
            for part in wave.par_iter().map(run).collect::<Result<Vec<_>>>()? {
                totals.as_flattened_mut().iter_mut().zip(part.as_flattened()).for_each(|(sum, more)| *sum += more);
            }
        }
        Ok(totals)
    }
}

pub(super) fn betweenness(job: &Job) -> Result<Column> {
    betweenness_from(job, &Sources::choose(job))
}

pub(super) fn betweenness_from(job: &Job, sources: &Sources) -> Result<Column> {
    const PATHS: usize = 0;
    const CREDIT: usize = 1;
    let totals = sources.total(job, &job.links, |search, share, scratch, totals| {
        search.reached().iter().for_each(|&node| scratch[node as usize] = [0.0; 2]);
        // Only ratios of path counts matter, and starting small leaves room for the counts of large grids.
        scratch[search.reached()[0] as usize][PATHS] = 1e-290;
        for &[from, to] in search.steps() {
            scratch[to as usize][PATHS] += scratch[from as usize][PATHS];
        }
        for &[from, to] in search.steps().iter().rev() {
            let [paths, credit] = scratch[to as usize];
            let from = &mut scratch[from as usize];
            from[CREDIT] += from[PATHS] / paths * (1.0 + credit);
        }
        search.reached()[1..]
            .iter()
            .for_each(|&node| totals[node as usize][0] += share * scratch[node as usize][CREDIT]);
    })?;
    let scale = if job.links.directed { 1.0 } else { 0.5 };
    Ok(sources.label(job.numbers(totals.iter().map(|total| total[0] * scale))))
}

/// One over the mean distance to the nodes that can be reached; missing if there is none.
pub(super) fn closeness(job: &Job) -> Result<Column> {
    closeness_from(job, &Sources::choose(job))
}

pub(super) fn closeness_from(job: &Job, sources: &Sources) -> Result<Column> {
    let totals = sources.total(job, &job.links.reversed(), |search, _, _, totals| {
        for &node in &search.reached()[1..] {
            let [count, distance] = &mut totals[node as usize];
            *count += 1.0;
            *distance += search.distance(node as usize);
        }
    })?;
    Ok(sources.label(job.numbers(totals.iter().map(|[count, distance]| count / distance))))
}
