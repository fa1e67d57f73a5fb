//! Where the nodes that are not on show would be, so that drilling can move as one zoom.

use std::sync::Arc;

use super::{Hierarchy, Tree};
use crate::view::Context;
use crate::{ByAddress, Result};

/// A node's place in a picture that gives each level a band.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Band {
    /// Its part of the way across, from 0 to 1.
    pub span: [f32; 2],
    /// The borders between levels that it lies between. Border 0 comes before the top node.
    pub borders: [usize; 2],
}

impl Hierarchy {
    /// Each row's band. That of a node beside or above the top, or hidden in a leaf, is squeezed to nothing there.
    pub fn bands(self: &Arc<Self>, context: &Context) -> Result<Arc<Vec<Band>>> {
        context.placed(ByAddress::of(self), |_, hierarchy| Ok(hierarchy.lay_out_bands()))
    }

    fn lay_out_bands(&self) -> Vec<Band> {
        let (shown, mut bands) = (&self.tree, vec![Band::default(); self.row_totals.len()]);
        if shown.count() < bands.len() {
            let (whole, totals, top) = self.tree_from_root(|_| true);
            let (spans, is_shown_leaf) = (whole.spans(&totals), self.shown_leaves());
            let [start, end] = spans[top];
            let across = |share: f64| ((share - start) / (end - start).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0) as f32;
            let mut last_borders = vec![shown.height() + 1; whole.count()];
            for slot in whole.slots() {
                let last = last_borders[whole.parent(slot)];
                let borders = [0, 1].map(|side| (whole.depth(slot) + side).saturating_sub(whole.depth(top)).min(last));
                last_borders[slot] = if is_shown_leaf[whole.row(slot)] { borders[1] } else { last };
                bands[whole.row(slot)] = Band { span: spans[slot].map(across), borders };
            }
        }
        for (slot, span) in shown.spans(&self.totals).into_iter().enumerate() {
            let borders = [shown.depth(slot), shown.depth(slot) + 1];
            bands[shown.row(slot)] = Band { span: span.map(|share| share as f32), borders };
        }
        bands
    }

    /// If the view has drilled down: the tree on show with all that lies around it, its totals, and the top's slot.
    pub fn whole_around_top(&self) -> Option<(Tree, Vec<f64>, usize)> {
        self.is_drilled().then(|| {
            let is_shown_leaf = self.shown_leaves();
            self.tree_from_root(|row| !is_shown_leaf[row])
        })
    }

    /// Like [`steady`](Self::steady), for the slots of another tree over the same rows.
    pub fn steady_in(&self, tree: &Tree) -> Option<Vec<f64>> {
        self.row_steady.as_ref().map(|steady| tree.slots().map(|slot| steady[tree.row(slot)]).collect())
    }

    fn tree_from_root(&self, is_open: impl Fn(usize) -> bool) -> (Tree, Vec<f64>, usize) {
        let ranking = self.row_steady.as_ref().unwrap_or(&self.row_totals);
        let tree = self.sort.grow(&self.source, ranking, self.source.tree.row(0), |row, _| is_open(row));
        let totals = tree.slots().map(|slot| self.row_totals[tree.row(slot)]).collect();
        let top = tree.slots().find(|&slot| tree.row(slot) == self.tree.row(0)).unwrap_or(0);
        (tree, totals, top)
    }

    /// For each row, whether it is a leaf of the tree on show.
    fn shown_leaves(&self) -> Vec<bool> {
        let mut is_leaf = vec![false; self.row_totals.len()];
        self.tree.slots().for_each(|slot| is_leaf[self.tree.row(slot)] = self.tree.is_leaf(slot));
        is_leaf
    }
}
