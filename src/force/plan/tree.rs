//! The shape of the tree that both back ends build over nodes sorted along a Hilbert curve.
//!
//! A cell is a run of nodes in that order, so the tree needs no pointers.

/// Nodes in a cell of the lowest tier.
pub(crate) const LEAF: usize = 8;
/// Cells under a cell of any higher tier.
pub(crate) const FAN: usize = 4;
/// Nodes that walk the tree together.
pub(crate) const GROUP: usize = LEAF * FAN;

/// Where each tier starts in the array of cells, leaves first, and then the end.
///
/// Every tier is padded with empty cells to a multiple of [`FAN`], and the last has exactly that many.
pub(crate) fn tier_starts(nodes: usize) -> Vec<usize> {
    let (mut starts, mut end) = (vec![0], 0);
    let mut cells = nodes.div_ceil(LEAF).max(1);
    loop {
        cells = cells.next_multiple_of(FAN);
        end += cells;
        starts.push(end);
        if cells == FAN {
            return starts;
        }
        cells /= FAN;
    }
}
