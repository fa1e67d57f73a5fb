//! Gives every node of a hierarchy its rectangle.

use glam::Vec2;

use super::piece::{Cell, Direction, Tiles};
use super::{Border, Tiling, ordered, squarified, strip};
use crate::view::Rect;
use crate::view::shared::hierarchy::{Hierarchy, Tree, is_named};

/// A subtree that would be stretched more one way than the other, by over this factor, is tiled afresh.
const MOST_DISTORTION: f32 = 8.0;

pub(super) struct Tiler<'a> {
    pub hierarchy: &'a Hierarchy,
    pub tiling: Tiling,
    pub border: Border,
}

impl Tiler<'_> {
    /// Each slot's rectangle, and by row those of the nodes that drilling has pushed to the area's border.
    ///
    /// A `stable` subtree is arranged as it is in the whole tree and stretched, so drilling moves as one zoom.
    pub fn cells(&self, stable: bool) -> (Vec<Rect>, Vec<(usize, Rect)>) {
        let Hierarchy { tree, totals, steady, area, .. } = self.hierarchy;
        let (mut top, mut depth, mut around) = (Cell { plan: *area, page: *area }, 0, Vec::new());
        if let Some((whole, totals, slot)) = stable.then(|| self.hierarchy.whole_around_top()).flatten() {
            let cells = self.tile(&whole, self.hierarchy.steady_in(&whole).as_deref(), &totals, top, 0);
            let Cell { plan, page } = self.inside(&whole, slot, cells[slot]);
            // Stretching a sliver would leave nothing but slivers.
            let stretch = area.size() / plan.size();
            let is_slight = stretch.max_element() <= MOST_DISTORTION * stretch.min_element();
            if stretch.is_finite() && (is_slight || self.tiling == Tiling::SliceAndDice) {
                (top.plan, depth) = (plan, whole.depth(slot));
            }
            let share = |point: Vec2| (point - page.min) / page.size().max(Vec2::splat(f32::EPSILON));
            let zoomed = |point: Vec2| area.at(share(point).clamp(Vec2::ZERO, Vec2::ONE));
            let pushed = |(slot, cell): (usize, &Cell)| {
                (whole.row(slot), Rect::new(zoomed(cell.page.min), zoomed(cell.page.max)))
            };
            around = cells.iter().enumerate().map(pushed).collect();
        }
        (self.tile(tree, steady.as_deref(), totals, top, depth).into_iter().map(|cell| cell.page).collect(), around)
    }

    /// What a parent's cell leaves to its children.
    fn inside(&self, tree: &Tree, slot: usize, cell: Cell) -> Cell {
        let is_named = is_named(self.hierarchy.graph(), tree.row(slot));
        let inside = |rect: Rect| self.border.inside(rect, self.border.has_header(is_named, rect));
        if slot == 0 { cell } else { Cell { plan: inside(cell.plan), page: inside(cell.page) } }
    }

    /// The cells of a tree whose root has the cell `top` and lies at this `depth` of the whole.
    fn tile(&self, tree: &Tree, steady: Option<&[f64]>, totals: &[f64], top: Cell, depth: usize) -> Vec<Cell> {
        let planned = steady.unwrap_or(totals);
        let (mut cells, mut tiles) = (vec![top; tree.count()], Tiles::default());
        for slot in tree.slots().filter(|&slot| !tree.is_leaf(slot)) {
            let (children, cell) = (tree.children(slot), self.inside(tree, slot, cells[slot]));
            // A parent's own size is one more item, which stays empty.
            let own = [planned, totals].map(|sizes| {
                let own = sizes[slot] - sizes[children.clone()].iter().sum::<f64>();
                if own > sizes[slot] * 1e-9 { own } else { 0.0 }
            });
            let sizes = children.clone().map(|child| [planned[child], totals[child]]);
            let mut piece = tiles.begin(sizes.chain(Some(own).filter(|&own| own != [0.0; 2])), cell);
            // One that the plan does not know must not change how the children are tiled.
            if own[0] == 0.0 && own[1] > 0.0 {
                [piece, _] = tiles.cut(&piece, children.len(), piece.lengthwise());
            }
            match self.tiling {
                Tiling::Squarified => squarified::tile(&mut tiles, piece),
                Tiling::Ordered => ordered::tile(&mut tiles, piece),
                Tiling::Strip => strip::tile(&mut tiles, piece),
                Tiling::SliceAndDice => {
                    tiles.line_up(&piece, [Direction::Rightward, Direction::Downward][(depth + tree.depth(slot)) % 2])
                }
            }
            cells[children.clone()].copy_from_slice(&tiles.cells[..children.len()]);
        }
        cells
    }
}
