//! The graph as the kernels walk it: renumbered, with each node's links side by side.
//!
//! It is the dearest part of a plan, and no transfer function changes it.

use std::ops::Range;
use std::sync::Arc;

use super::level::{Body, LENGTHS, STIFFNESSES, clamp, invert};
use super::{LawTerms, Link, Pull};
use crate::force::{Law, Model, Spring};

/// Under a fading pull, what every edge has besides its ends' shares, times the square of the mean degree.
/// Without it, a tree would fall apart between its hubs.
const LEAST_SHARE: f32 = 6.0;

#[derive(Debug)]
pub(crate) struct Wiring {
    law: Law,
    lean: f32,
    /// The model's row for each node.
    pub(super) rows: Vec<u32>,
    pub(super) starts: Vec<u32>,
    pub(super) links: Arc<Vec<Link>>,
    pub(super) bodies: Vec<Body>,
    /// Under a fading pull, what each node adds to the factor on its links.
    shares: Vec<f32>,
}

impl Wiring {
    /// The wiring of `model`, which another plan may have made already.
    pub(super) fn of(model: &Model, terms: &LawTerms) -> Arc<Self> {
        let suits = |own: &Self| (own.law, own.lean, own.rows.len()) == (model.law, model.lean, model.masses.len());
        model.springs.wiring(suits, || Self::new(model, terms))
    }

    fn new(model: &Model, terms: &LawTerms) -> Self {
        let shares = if terms.pull == Pull::Fading { shares(model) } else { Vec::new() };
        let (starts_by_row, by_row) = links_by_row(model, terms, &shares);
        let links_of =
            |row: u32| &by_row[starts_by_row[row as usize] as usize..starts_by_row[row as usize + 1] as usize];
        let (rows, bodies) = walk_components(model.masses.len(), links_of);
        let numbers = invert(&rows);
        let (mut starts, mut links) = (vec![0], Vec::with_capacity(by_row.len()));
        for row in &rows {
            links.extend(links_of(*row).iter().map(|link| Link { other: numbers[link.other as usize], ..*link }));
            starts.push(links.len() as u32);
        }
        let shares = rows.iter().filter_map(|row| shares.get(*row as usize).copied()).collect();
        Self { law: model.law, lean: model.lean, rows, starts, links: Arc::new(links), bodies, shares }
    }

    /// `links`, which are its own or shaped from them, with the stiffness that they had before it was shared out.
    pub(super) fn unshared(&self, links: &[Link]) -> Vec<Link> {
        let mut links = links.to_vec();
        for (own, span) in self.shares.iter().zip(self.starts.windows(2)) {
            let links = links[span[0] as usize..span[1] as usize].iter_mut();
            links.for_each(|link| link.stiffness /= own + self.shares[link.other as usize]);
        }
        links
    }
}

fn pulling(model: &Model) -> impl Iterator<Item = &Spring> {
    model.springs.iter().filter(|spring| spring.stiffness > 0.0 && spring.source != spring.target)
}

/// Both ends of every spring that pulls at all, grouped by the model's rows.
fn links_by_row(model: &Model, terms: &LawTerms, shares: &[f32]) -> (Vec<u32>, Vec<Link>) {
    let nodes = model.masses.len();
    let mut starts = vec![0u32; nodes + 1];
    for spring in pulling(model) {
        starts[spring.source as usize + 1] += 1;
        starts[spring.target as usize + 1] += 1;
    }
    (0..nodes).for_each(|row| starts[row + 1] += starts[row]);
    let (mut next, mut links) = (starts.clone(), vec![Link::default(); starts[nodes] as usize]);
    let lean = model.lean.clamp(-0.99, 0.99);
    for spring in pulling(model) {
        let share = shares.get(spring.source as usize).map_or(1.0, |own| own + shares[spring.target as usize]);
        let unit = Link { other: 0, stiffness: share, length: 1.0 };
        let link = terms.shape(unit, clamp(spring.stiffness, STIFFNESSES), clamp(spring.length, LENGTHS));
        for (own, other, lean) in [(spring.source, spring.target, lean), (spring.target, spring.source, -lean)] {
            links[next[own as usize] as usize] = Link { other, stiffness: link.stiffness * (1.0 + lean), ..link };
            next[own as usize] += 1;
        }
    }
    (starts, links)
}

/// For each row, what it adds to the factor on each of its springs. Every node has the same pull to share out among
/// its own, so a hub's thousandth edge counts for little and a leaf's only edge for much.
fn shares(model: &Model) -> Vec<f32> {
    let (mut strengths, mut ends) = (vec![0.0f32; model.masses.len()], 0usize);
    for spring in pulling(model) {
        let stiffness = clamp(spring.stiffness, STIFFNESSES);
        strengths[spring.source as usize] += stiffness;
        strengths[spring.target as usize] += stiffness;
        ends += 2;
    }
    let linked = strengths.iter().filter(|strength| **strength > 0.0).count();
    let total = strengths.iter().map(|strength| f64::from(*strength)).sum::<f64>() as f32;
    let (degree, stiffness) = (ends as f32 / linked as f32, total / ends as f32);
    let least = 0.5 * LEAST_SHARE / (degree * degree);
    let share = |strength: &f32| (stiffness / strength + least) / (1.0 + least * degree);
    strengths.iter().map(share).collect()
}

/// Rows in breadth-first order, which keeps neighbours close in memory, with the largest component first.
fn walk_components<'a>(nodes: usize, links_of: impl Fn(u32) -> &'a [Link]) -> (Vec<u32>, Vec<Body>) {
    let (mut seen, mut walk, mut runs) = (vec![false; nodes], Vec::with_capacity(nodes), Vec::new());
    for root in 0..nodes {
        if std::mem::replace(&mut seen[root], true) {
            continue;
        }
        let first = walk.len();
        walk.push(root as u32);
        let mut next = first;
        while let Some(&row) = walk.get(next) {
            for link in links_of(row) {
                if !std::mem::replace(&mut seen[link.other as usize], true) {
                    walk.push(link.other);
                }
            }
            next += 1;
        }
        runs.push(first..walk.len());
    }
    runs.sort_by_key(|run| std::cmp::Reverse(run.len()));
    let mut rows = Vec::with_capacity(nodes);
    let body = |run: Range<usize>| {
        let first = rows.len();
        rows.extend_from_slice(&walk[run]);
        Body { nodes: first..rows.len(), weight: 0.0, gravity: 0.0 }
    };
    let bodies = runs.into_iter().map(body).collect();
    (rows, bodies)
}
