//! The simple graph that a metric sees, and the search for shortest paths in it.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::graph::{Adjacency, ColumnKind, Graph};
use crate::{Error, Result};

/// What edge weights mean, which decides how repeated edges merge.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Weights {
    /// Any amounts; repeats add up.
    Amounts,
    /// Strengths, none negative; repeats add up.
    Strengths,
    /// Lengths, all positive; the shortest repeat counts.
    Lengths,
}

/// Neighbour lists without loops or repeats, with a weight for each arc if asked for.
pub(crate) struct Links<'a> {
    pub(super) lists: Cow<'a, Adjacency>,
    pub(super) directed: bool,
    weights: Option<Vec<f64>>,
}

impl<'a> Links<'a> {
    pub(crate) fn new(graph: &'a Graph, directed: bool, meaning: Option<Weights>) -> Result<Self> {
        let arcs = graph.all_ends().enumerate().flat_map(|(edge, (source, target))| {
            let backward = (!directed || !graph.edge_is_directed(edge)).then_some((edge, target, source));
            [(edge, source, target)].into_iter().chain(backward)
        });
        let lists = match directed {
            true => Cow::Owned(Adjacency::from_arcs(graph.node_count(), arcs.clone().map(|(_, from, to)| (from, to)))),
            false => Cow::Borrowed(graph.adjacency()),
        };
        let Some(meaning) = meaning else { return Ok(Self { lists, directed, weights: None }) };
        let column = graph.edge_table().get("weight").filter(|column| column.kind() == ColumnKind::Number);
        let column =
            column.ok_or_else(|| Error::usage("the edges have no numeric `weight`; choose a column with --weight"))?;
        let mut weights = vec![if meaning == Weights::Lengths { f64::INFINITY } else { 0.0 }; lists.arc_count()];
        for (edge, from, to) in arcs {
            let Ok(at) = lists.of(from).binary_search(&(to as u32)) else { continue };
            let (weight, merged) = (column.number(edge).unwrap_or(1.0), &mut weights[lists.span(from).start + at]);
            let refuse = |rule: &str| {
                let (from, to) = (graph.id(from), graph.id(to));
                Err(Error::input(format!("the edge from `{from}` to `{to}` has weight {weight}, but {rule}")))
            };
            match meaning {
                Weights::Lengths if weight <= 0.0 => return refuse("lengths must be positive"),
                Weights::Strengths if weight < 0.0 => return refuse("weights must not be negative"),
                Weights::Lengths => *merged = merged.min(weight),
                _ => *merged += weight,
            }
        }
        Ok(Self { lists, directed, weights: Some(weights) })
    }

    pub(super) fn node_count(&self) -> usize {
        self.lists.node_count()
    }

    pub(super) fn is_weighted(&self) -> bool {
        self.weights.is_some()
    }

    /// The neighbours of `node` with the weights of the arcs to them, or 1.
    pub(super) fn of(&self, node: usize) -> impl Iterator<Item = (usize, f64)> + Clone {
        let weights = self.weights.as_ref().map(|weights| &weights[self.lists.span(node)]);
        let neighbours = self.lists.of(node).iter().enumerate();
        neighbours.map(move |(at, &other)| (other as usize, weights.map_or(1.0, |weights| weights[at])))
    }

    pub(super) fn strength(&self, node: usize) -> f64 {
        self.of(node).fold(0.0, |sum, (_, weight)| sum + weight)
    }

    /// Every arc turned round.
    pub(super) fn reversed(&self) -> Links<'_> {
        if !self.directed {
            return Links { lists: Cow::Borrowed(&self.lists), directed: false, weights: self.weights.clone() };
        }
        let nodes = self.node_count();
        let arcs = (0..nodes).flat_map(|from| self.of(from).map(move |(to, weight)| (from, to, weight)));
        let lists = Adjacency::from_arcs(nodes, arcs.clone().map(|(from, to, _)| (to, from)));
        let weights = self.is_weighted().then(|| {
            let mut next: Vec<usize> = (0..nodes).map(|node| lists.span(node).start).collect();
            let mut weights = vec![0.0; lists.arc_count()];
            for (_, to, weight) in arcs {
                weights[next[to]] = weight;
                next[to] += 1;
            }
            weights
        });
        Links { lists: Cow::Owned(lists), directed: true, weights }
    }
}

/// Sums of lengths that differ by less than this share are equal.
const TIE: f64 = 1e-10;

/// All shortest paths from one node. It keeps its memory from run to run.
pub(crate) struct ShortestPaths {
    weighted: bool,
    hops: Vec<u32>,
    lengths: Vec<f64>,
    reached: Vec<u32>,
    steps: Vec<[u32; 2]>,
    step_count: usize,
}

impl ShortestPaths {
    pub(crate) fn new(nodes: usize) -> Self {
        let (hops, lengths) = (vec![u32::MAX; nodes], vec![f64::INFINITY; nodes]);
        Self { weighted: false, hops, lengths, reached: Vec::new(), steps: Vec::new(), step_count: 0 }
    }

    pub(crate) fn run(&mut self, links: &Links, start: usize) {
        for node in self.reached.drain(..) {
            (self.hops[node as usize], self.lengths[node as usize]) = (u32::MAX, f64::INFINITY);
        }
        self.weighted = links.is_weighted();
        self.steps.resize(links.lists.arc_count() + 1, [0; 2]);
        self.step_count = if self.weighted { self.dijkstra(links, start) } else { self.breadth_first(links, start) };
    }

    pub(crate) fn distance(&self, node: usize) -> f64 {
        match self.hops[node] {
            hops if self.weighted || hops == u32::MAX => self.lengths[node],
            hops => f64::from(hops),
        }
    }

    /// The nodes that have a path, nearest first.
    pub(super) fn reached(&self) -> &[u32] {
        &self.reached
    }

    /// The arcs on shortest paths, those from nearer nodes first.
    pub(crate) fn steps(&self) -> &[[u32; 2]] {
        &self.steps[..self.step_count]
    }

    /// Always writes a step and counts it only if it is one: a branch there would be mispredicted half the time.
    fn breadth_first(&mut self, links: &Links, start: usize) -> usize {
        let (lists, hops, steps) = (&*links.lists, &mut self.hops[..], &mut self.steps[..]);
        hops[start] = 0;
        self.reached.push(start as u32);
        let (mut ring_start, mut count, mut next_hops) = (0, 0_usize, 1);
        while ring_start < self.reached.len() {
            let first_step = count;
            for &from in &self.reached[ring_start..] {
                for &to in lists.of(from as usize) {
                    steps[count] = [from, to];
                    count = count.wrapping_add(usize::from(hops[to as usize] == u32::MAX));
                }
            }
            ring_start = self.reached.len();
            self.reached.resize(ring_start + count - first_step, 0);
            let mut ring_end = ring_start;
            for &[_, to] in &steps[first_step..count] {
                self.reached[ring_end] = to;
                ring_end = ring_end.wrapping_add(usize::from(hops[to as usize] == u32::MAX));
                hops[to as usize] = next_hops;
            }
            self.reached.truncate(ring_end);
            next_hops += 1;
        }
        count
    }

    /// Here `hops` holds each node's rank by distance, which keeps near ties from forming a cycle of steps.
    fn dijkstra(&mut self, links: &Links, start: usize) -> usize {
        self.lengths[start] = 0.0;
        // The bits of positive floats sort as the floats do.
        let mut queue = BinaryHeap::from([Reverse((0_u64, start))]);
        while let Some(Reverse((_, from))) = queue.pop() {
            if self.hops[from] != u32::MAX {
                continue;
            }
            self.hops[from] = self.reached.len() as u32;
            self.reached.push(from as u32);
            for (to, weight) in links.of(from) {
                let length = self.lengths[from] + weight;
                if length < self.lengths[to] {
                    self.lengths[to] = length;
                    queue.push(Reverse((length.to_bits(), to)));
                }
            }
        }
        let mut count = 0;
        for &from in &self.reached {
            for (to, weight) in links.of(from as usize) {
                let shortest = self.lengths[from as usize] + weight <= self.lengths[to] * (1.0 + TIE);
                self.steps[count] = [from, to as u32];
                count += usize::from(shortest && self.hops[to] > self.hops[from as usize]);
            }
        }
        count
    }
}
