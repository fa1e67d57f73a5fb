//! The breadth-first tree around a focus, and which of its nodes are folded away.

use std::cmp::Reverse;

use crate::graph::Adjacency;

/// How many leaves and wedges a folded picture ends in: about as many counts as fit around the rim.
const MOST_TIPS: usize = 190;
/// How many more children each opening of a wedge shows.
const PAGE: usize = 120;

/// When subtrees fold.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Folding {
    /// The last ring that shows unless a wedge is opened.
    pub depth: u32,
    /// A tree with more nodes than this is crowded.
    pub crowd: usize,
}

impl Folding {
    pub const NEVER: Self = Self { depth: u32::MAX, crowd: usize::MAX };
}

/// A tree of shortest paths from the focus.
#[derive(Clone, Debug)]
pub(super) struct Tree {
    /// The reachable nodes, ring by ring.
    pub reached: Vec<u32>,
    pub parents: Vec<Option<u32>>,
    /// Steps from the focus; none for unreachable nodes.
    pub depths: Vec<Option<u32>>,
    /// The number of nodes in each subtree, its root included.
    sizes: Vec<u32>,
}

impl Tree {
    /// Where several parents would do, a node stays with the one it had `before`. Failing that, `balance` takes the
    /// one with the fewest children so far, or else the earliest row wins, which no change elsewhere disturbs.
    pub fn new(graph: &Adjacency, focus: usize, balance: bool, before: Option<&Self>) -> Self {
        let nodes = graph.node_count();
        let (mut reached, mut depths, mut parents) = (vec![focus as u32], vec![None; nodes], vec![None; nodes]);
        let mut children = vec![0_u32; nodes];
        depths[focus] = Some(0_u32);
        let mut next = 0;
        while let Some(&node) = reached.get(next) {
            next += 1;
            let depth = depths[node as usize].unwrap_or(0);
            let former = before.and_then(|before| before.parents[node as usize]);
            let rank = |other: u32| (Some(other) != former, if balance { children[other as usize] } else { 0 });
            let mut parent: Option<u32> = None;
            for &other in graph.of(node as usize) {
                match depths[other as usize] {
                    None => {
                        depths[other as usize] = Some(depth + 1);
                        reached.push(other);
                    }
                    Some(nearer) if nearer < depth && parent.is_none_or(|best| rank(other) < rank(best)) => {
                        parent = Some(other)
                    }
                    Some(_) => {}
                }
            }
            parents[node as usize] = parent;
            parent.into_iter().for_each(|parent| children[parent as usize] += 1);
        }
        let mut sizes = vec![1; nodes];
        for &node in reached.iter().rev() {
            if let Some(parent) = parents[node as usize] {
                sizes[parent as usize] += sizes[node as usize];
            }
        }
        Self { reached, parents, depths, sizes }
    }

    pub fn focus(&self) -> usize {
        self.reached[0] as usize
    }

    pub fn depth(&self, node: usize) -> usize {
        self.depths[node].unwrap_or(0) as usize
    }

    /// The part that shows. Rings open from the inside out, the largest subtrees first, until the rim is full.
    ///
    /// `opened` has a node once for each time its wedge was opened, and `wanted` is shown before its siblings.
    pub fn unfold(&self, graph: &Adjacency, folding: Folding, opened: &[usize], wanted: Option<u32>) -> Vec<Branch> {
        let within = self.reached.partition_point(|&node| self.depths[node as usize] <= Some(folding.depth));
        let mut spare_tips = if within > folding.crowd { MOST_TIPS.min(folding.crowd) } else { usize::MAX };
        let mut branches = vec![Branch::new(self.focus(), 0)];
        let mut ring = 0..1;
        while !ring.is_empty() {
            let mut largest_first: Vec<usize> = ring.clone().collect();
            largest_first.sort_by_key(|&index| Reverse(self.sizes[branches[index].node]));
            for index in largest_first {
                let node = branches[index].node;
                let is_child = |other: &u32| self.parents[*other as usize] == Some(node as u32);
                let mut children: Vec<u32> = graph.of(node).iter().copied().filter(is_child).collect();
                let may_open = branches[index].is_automatic && self.depths[node] < Some(folding.depth);
                let automatic = match may_open {
                    true if index == 0 => children.len().min(spare_tips),
                    true if children.len() <= spare_tips => children.len(),
                    _ => 0,
                };
                spare_tips -= automatic.saturating_sub(1);
                let shown = automatic + PAGE * opened.iter().filter(|&&other| other == node).count();
                if automatic < children.len() {
                    children.sort_by_key(|&child| (Some(child) != wanted, Reverse(self.sizes[child as usize])));
                    let shown = shown.min(children.len());
                    branches[index].folded = children.drain(shown..).map(|child| self.sizes[child as usize]).sum();
                }
                branches[index].children = (branches.len()..branches.len() + children.len()).collect();
                // What an opening shows takes no room from the rest, so no other wedge closes.
                branches.extend(children.iter().enumerate().map(|(place, &child)| Branch {
                    is_automatic: place < automatic,
                    ..Branch::new(child as usize, index)
                }));
            }
            ring = ring.end..branches.len();
        }
        branches
    }
}

/// A node that shows. Branches are listed ring by ring, the focus first, and refer to each other by index.
#[derive(Clone, Debug)]
pub(super) struct Branch {
    pub node: usize,
    pub parent: usize,
    /// In clockwise order.
    pub children: Vec<usize>,
    /// How many descendants its wedge stands for.
    pub folded: u32,
    /// Its angular width, and that of its wedge alone.
    pub width: f64,
    pub wedge_width: f64,
    /// Where its sector starts, and how wide it is. A wedge takes the end of it.
    pub start: f64,
    pub sector: f64,
    pub wedge_sector: f64,
    is_automatic: bool,
}

impl Branch {
    fn new(node: usize, parent: usize) -> Self {
        let (width, wedge_width, start, sector, wedge_sector) = Default::default();
        let children = Vec::new();
        Self { node, parent, children, folded: 0, width, wedge_width, start, sector, wedge_sector, is_automatic: true }
    }

    pub fn angle(&self) -> f64 {
        self.start + self.sector / 2.0
    }

    pub fn wedge_angle(&self) -> f64 {
        self.start + self.sector - self.wedge_sector / 2.0
    }
}
