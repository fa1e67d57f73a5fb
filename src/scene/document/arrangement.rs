//! How panes divide the canvas.

use glam::Vec2;
use serde::{Deserialize, Serialize};

use crate::scene::{Pane, PaneKey, Scene};
use crate::view::Rect;
use crate::{Error, Result};

/// A division of a rectangle. Each part comes with its weight.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Arrangement {
    /// The pane with this index.
    Pane(usize),
    /// Parts from left to right.
    Row(Vec<(f32, Arrangement)>),
    /// Parts from top to bottom.
    Column(Vec<(f32, Arrangement)>),
}

/// Which way a pane is split.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Towards {
    /// The new pane takes the right half.
    Right,
    /// The new pane takes the lower half.
    Down,
}

/// The line between two neighbouring parts.
pub(crate) struct Border {
    /// The indices that lead to the first of the two.
    path: Vec<usize>,
    /// The rectangle of both.
    both: Rect,
    pub line: Rect,
    /// The direction in which it moves.
    pub along: Vec2,
}

/// The least share of two neighbours' space that dragging their border leaves to each.
const LEAST_SHARE: f32 = 0.08;

impl Arrangement {
    /// The direction of its parts and each one's rectangle; none for a pane.
    fn parts(&self, area: Rect) -> (Vec2, Vec<(&Self, Rect)>) {
        let (parts, along) = match self {
            Self::Pane(_) => (&[][..], Vec2::X),
            Self::Row(parts) => (&parts[..], Vec2::X),
            Self::Column(parts) => (&parts[..], Vec2::Y),
        };
        let (total, mut before) = (parts.iter().map(|(weight, _)| weight).sum::<f32>(), 0.0);
        let placed = parts.iter().map(|(weight, part)| {
            let [start, end] = [before, before + weight].map(|edge| along * edge / total);
            before += weight;
            (part, Rect::new(area.at(start), area.at(end + 1.0 - along)))
        });
        (along, placed.collect())
    }

    fn parts_mut(&mut self) -> Option<&mut Vec<(f32, Self)>> {
        if let Self::Row(parts) | Self::Column(parts) = self { Some(parts) } else { None }
    }

    fn divide(&self, area: Rect, areas: &mut Vec<(usize, Rect)>) {
        if let Self::Pane(index) = self {
            areas.push((*index, area));
        }
        self.parts(area).1.into_iter().for_each(|(part, area)| part.divide(area, areas));
    }

    /// Every border on a canvas of this size.
    pub(crate) fn borders(&self, canvas: Vec2) -> Vec<Border> {
        let (mut borders, mut waiting) = (Vec::new(), vec![(self, Rect::new(Vec2::ZERO, canvas), Vec::new())]);
        while let Some((whole, area, path)) = waiting.pop() {
            let (along, parts) = whole.parts(area);
            for (index, &(part, area)) in parts.iter().enumerate() {
                let path = [&path[..], &[index]].concat();
                if let Some(&(_, next)) = parts.get(index + 1) {
                    borders.push(Border {
                        path: path.clone(),
                        both: area.union(next),
                        line: Rect::new(next.min, area.max),
                        along,
                    });
                }
                waiting.push((part, area, path));
            }
        }
        borders
    }

    /// The arrangement with one of its borders moved as near to a point as it may go.
    pub(crate) fn with_border_at(&self, border: &Border, point: Vec2) -> Self {
        let mut moved = self.clone();
        let share = (point - border.both.min).dot(border.along) / border.both.size().dot(border.along).max(1.0);
        if let Some((&first, way)) = border.path.split_last()
            && let Some(whole) =
                way.iter().try_fold(&mut moved, |whole, &index| Some(&mut whole.parts_mut()?.get_mut(index)?.1))
            && let Some([(before, _), (after, _)]) = whole.parts_mut().and_then(|parts| parts.get_mut(first..first + 2))
        {
            let (both, share) = (*before + *after, share.clamp(LEAST_SHARE, 1.0 - LEAST_SHARE));
            (*before, *after) = (both * share, both * (1.0 - share));
        }
        moved
    }

    /// Replaces each pane with what `replace` gives; a part left with nothing goes too.
    fn map_panes(self, replace: &impl Fn(usize) -> Option<Self>) -> Option<Self> {
        let (parts, rebuild): (_, fn(_) -> Self) = match self {
            Self::Pane(index) => return replace(index),
            Self::Row(parts) => (parts, Self::Row),
            Self::Column(parts) => (parts, Self::Column),
        };
        let mut parts: Vec<_> =
            parts.into_iter().filter_map(|(weight, part)| Some((weight, part.map_panes(replace)?))).collect();
        if parts.len() > 1 { Some(rebuild(parts)) } else { parts.pop().map(|(_, part)| part) }
    }

    fn weights_are_positive(&self) -> bool {
        let (Self::Row(parts) | Self::Column(parts)) = self else { return true };
        parts.iter().all(|(weight, part)| (1e-6..=1e6).contains(weight) && part.weights_are_positive())
    }

    pub(crate) fn check(&self, panes: usize) -> Result<()> {
        let mut areas = Vec::new();
        self.divide(Rect::default(), &mut areas);
        areas.sort_by_key(|&(index, _)| index);
        if !self.weights_are_positive() {
            Err(Error::input("the arrangement's weights must be above 0"))
        } else if !areas.iter().map(|&(index, _)| index).eq(0..panes) {
            Err(Error::input(format!("the arrangement must hold each of the {panes} panes once, counted from 0")))
        } else {
            Ok(())
        }
    }
}

impl Scene {
    /// The arrangement, also where the scene gives none.
    pub(crate) fn effective_arrangement(&self) -> Arrangement {
        let count = self.panes.len();
        let columns = if count <= 3 { count.max(1) } else { (count as f32).sqrt().ceil() as usize };
        let row = |first: usize| {
            Arrangement::Row((first..count.min(first + columns)).map(|index| (1.0, Arrangement::Pane(index))).collect())
        };
        let grid = || Arrangement::Column((0..count).step_by(columns).map(|first| (1.0, row(first))).collect());
        self.arrangement.clone().unwrap_or_else(grid)
    }

    /// Adds a plain pane, and arranges all panes in an even grid.
    pub(crate) fn add_pane(&mut self) {
        self.panes.push(Pane::default());
        self.arrangement = None;
    }

    pub(crate) fn split(&mut self, index: usize, towards: Towards) {
        let halves = [index, self.panes.len()].map(|pane| (1.0, Arrangement::Pane(pane))).to_vec();
        let both = if towards == Towards::Right { Arrangement::Row(halves) } else { Arrangement::Column(halves) };
        let replace = |pane: usize| Some(if pane == index { both.clone() } else { Arrangement::Pane(pane) });
        self.arrangement = self.effective_arrangement().map_panes(&replace);
        let mut half = Pane { key: PaneKey::default(), ..self.panes[index].clone() };
        half.split_from.0.insert(0, self.panes[index].key);
        self.panes.push(half);
    }

    pub(crate) fn close(&mut self, index: usize) -> Result<()> {
        if self.panes.len() == 1 {
            return Err(Error::usage("the last pane cannot be closed"));
        }
        let replace = |pane: usize| (pane != index).then(|| Arrangement::Pane(pane - usize::from(pane > index)));
        self.arrangement = self.effective_arrangement().map_panes(&replace).filter(|_| self.panes.len() > 2);
        self.panes.remove(index);
        Ok(())
    }

    /// The panes' indices, each moved to where a `later` scene has that pane, as it does after one was closed.
    pub(crate) fn panes_in_order_of(&self, later: &Self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.panes.len()).collect();
        for (index, pane) in later.panes.iter().enumerate().take(self.panes.len()) {
            if let Some(found) = order[index..].iter().position(|&old| self.panes[old].key.0 == pane.key.0) {
                order.swap(index, index + found);
            }
        }
        order
    }

    /// Which of an earlier scene's panes a pane goes on from: itself, else the one that it was split from, else the
    /// one whose place it takes, else the first.
    pub(crate) fn origin_of(&self, pane: usize, earlier: &[PaneKey]) -> usize {
        let mut lineage = std::iter::once(&self.panes[pane].key).chain(&self.panes[pane].split_from.0);
        let is_gone = |key: &PaneKey| self.panes.iter().all(|pane| pane.key.0 != key.0);
        let related = lineage.find_map(|key| earlier.iter().position(|old| old.0 == key.0));
        related.or(earlier.get(pane).is_some_and(is_gone).then_some(pane)).unwrap_or(0)
    }

    /// Each pane's rectangle on a canvas of this size.
    pub(crate) fn pane_areas(&self, canvas: Vec2) -> Vec<Rect> {
        let mut areas = Vec::new();
        self.effective_arrangement().divide(Rect::new(Vec2::ZERO, canvas), &mut areas);
        areas.sort_by_key(|&(index, _)| index);
        areas.into_iter().map(|(_, area)| area).collect()
    }
}
