//! What every tiling is made of: cutting a rectangle between two runs of siblings.
//!
//! Each cut is made twice: in the plan, whose shapes the tiling looks at, and on the page. With other sizes for the
//! plan than for the page, areas follow the data while every cell keeps its neighbours.

use std::ops::Range;

use glam::Vec2;

use crate::view::Rect;

/// The way in which pieces follow each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Direction {
    Rightward,
    Downward,
}

impl Direction {
    pub fn turned(self) -> Self {
        if self == Self::Rightward { Self::Downward } else { Self::Rightward }
    }
}

/// A rectangle in the plan, and its twin on the page.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Cell {
    pub plan: Rect,
    pub page: Rect,
}

/// A run of siblings and the cell that they share.
#[derive(Clone, Debug)]
pub(super) struct Piece {
    pub items: Range<usize>,
    pub cell: Cell,
}

impl Piece {
    /// The direction of the plan's longer side.
    pub fn lengthwise(&self) -> Direction {
        let size = self.cell.plan.size();
        if size.x >= size.y { Direction::Rightward } else { Direction::Downward }
    }

    /// The plan's extent along `direction`, and across it.
    pub fn extents(&self, direction: Direction) -> (f64, f64) {
        let size = self.cell.plan.size().as_dvec2();
        if direction == Direction::Rightward { (size.x, size.y) } else { (size.y, size.x) }
    }
}

/// The sizes of one node's children, and the cells given out so far.
#[derive(Default)]
pub(super) struct Tiles {
    /// Running sums of the sizes in the plan and on the page, from 0.
    sums: Vec<[f64; 2]>,
    pub cells: Vec<Cell>,
}

impl Tiles {
    /// Starts on other siblings, given each one's size in the plan and on the page.
    pub fn begin(&mut self, sizes: impl Iterator<Item = [f64; 2]>, cell: Cell) -> Piece {
        let mut sum = [0.0; 2];
        self.sums.clear();
        self.sums.push(sum);
        for size in sizes {
            sum = [sum[0] + size[0], sum[1] + size[1]];
            self.sums.push(sum);
        }
        self.cells.resize(self.sums.len() - 1, cell);
        Piece { items: 0..self.cells.len(), cell }
    }

    /// The size of a run in the plan.
    pub fn size(&self, items: Range<usize>) -> f64 {
        self.sums[items.end][0] - self.sums[items.start][0]
    }

    /// Cuts `piece` before the item `at`.
    pub fn cut(&self, piece: &Piece, at: usize, direction: Direction) -> [Piece; 2] {
        let Range { start, end } = piece.items;
        let [plan, page] = [(0, piece.cell.plan), (1, piece.cell.page)].map(|(side, rect)| {
            let [before, all] = [at, end].map(|item| self.sums[item][side] - self.sums[start][side]);
            let share = if all > 0.0 { before / all } else { 0.0 };
            let point = rect.min.as_dvec2().lerp(rect.max.as_dvec2(), share).as_vec2().min(rect.max).max(rect.min);
            let (first_max, second_min) = match direction {
                Direction::Rightward => (Vec2::new(point.x, rect.max.y), Vec2::new(point.x, rect.min.y)),
                Direction::Downward => (Vec2::new(rect.max.x, point.y), Vec2::new(rect.min.x, point.y)),
            };
            [Rect { max: first_max, ..rect }, Rect { min: second_min, ..rect }]
        });
        let part = |half: usize, items| Piece { items, cell: Cell { plan: plan[half], page: page[half] } };
        [part(0, start..at), part(1, at..end)]
    }

    /// Lays a piece's items in one line. Alternating the direction by level is slice-and-dice (Shneiderman, 1992).
    pub fn line_up(&mut self, piece: &Piece, direction: Direction) {
        for item in piece.items.clone() {
            let ([_, from], [until, _]) = (self.cut(piece, item, direction), self.cut(piece, item + 1, direction));
            let between = |from: Rect, until: Rect| Rect { min: from.min, max: until.max };
            self.cells[item] =
                Cell { plan: between(from.cell.plan, until.cell.plan), page: between(from.cell.page, until.cell.page) };
        }
    }
}

/// How far a rectangle with these sides is from a square: 1 at best.
pub(super) fn aspect(first: f64, second: f64) -> f64 {
    (first / second).max(second / first)
}
