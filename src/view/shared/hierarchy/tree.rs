//! A rooted tree in flat arrays, so that no layout needs recursion.

use std::ops::Range;

/// The places of a tree, its slots, are numbered breadth first from 0 for the root. So a parent comes before its
/// children, siblings are consecutive, and going backwards visits children before their parent.
#[derive(Clone, Debug)]
pub(crate) struct Tree {
    rows: Vec<u32>,
    parents: Vec<u32>,
    /// Each slot's first child; one more ends the last slot's children.
    starts: Vec<u32>,
    depths: Vec<u32>,
}

impl Tree {
    /// Grows from the row `root`. Given a row and its depth, `children` appends the rows below it.
    pub fn grow(root: usize, mut children: impl FnMut(usize, usize, &mut Vec<u32>)) -> Self {
        let mut tree = Self { rows: vec![root as u32], parents: vec![0], starts: vec![1], depths: vec![0] };
        let mut slot = 0;
        while slot < tree.rows.len() {
            children(tree.row(slot), tree.depth(slot), &mut tree.rows);
            tree.parents.resize(tree.rows.len(), slot as u32);
            tree.depths.resize(tree.rows.len(), tree.depths[slot] + 1);
            tree.starts.push(tree.rows.len() as u32);
            slot += 1;
        }
        tree
    }

    pub fn slots(&self) -> Range<usize> {
        0..self.rows.len()
    }

    pub fn count(&self) -> usize {
        self.rows.len()
    }

    /// The graph's row of the node in a slot.
    pub fn row(&self, slot: usize) -> usize {
        self.rows[slot] as usize
    }

    /// The root is its own parent.
    pub fn parent(&self, slot: usize) -> usize {
        self.parents[slot] as usize
    }

    pub fn children(&self, slot: usize) -> Range<usize> {
        self.starts[slot] as usize..self.starts[slot + 1] as usize
    }

    pub fn is_leaf(&self, slot: usize) -> bool {
        self.children(slot).is_empty()
    }

    pub fn depth(&self, slot: usize) -> usize {
        self.depths[slot] as usize
    }

    /// The greatest depth.
    pub fn height(&self) -> usize {
        self.depth(self.count() - 1)
    }

    /// For each slot, the sum of `own` over its subtree.
    pub fn sums(&self, own: impl Fn(usize) -> f64) -> Vec<f64> {
        let mut sums: Vec<f64> = self.slots().map(own).collect();
        (1..self.count()).rev().for_each(|slot| sums[self.parent(slot)] += sums[slot]);
        sums
    }

    /// For each slot, the number of leaves in its subtree.
    pub fn leaf_counts(&self) -> Vec<f64> {
        self.sums(|slot| f64::from(self.is_leaf(slot)))
    }

    /// Each slot's part of 0 to 1, in proportion to its total. Children lie in order from their parent's start.
    pub fn spans(&self, totals: &[f64]) -> Vec<[f64; 2]> {
        let mut spans = vec![[0.0, 1.0]; self.count()];
        for slot in self.slots() {
            let mut start = spans[slot][0];
            for child in self.children(slot) {
                let end = start + totals[child] / totals[0].max(f64::MIN_POSITIVE);
                spans[child] = [std::mem::replace(&mut start, end), end];
            }
        }
        spans
    }

    /// The slots with each subtree in one run, its root first.
    pub fn depth_first(&self) -> Vec<usize> {
        let (mut order, mut pending) = (Vec::with_capacity(self.count()), vec![0]);
        while let Some(slot) = pending.pop() {
            order.push(slot);
            pending.extend(self.children(slot).rev());
        }
        order
    }
}
