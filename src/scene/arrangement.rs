//! How panes divide the canvas.

use glam::Vec2;
use serde::{Deserialize, Serialize};

use super::Scene;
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

impl Arrangement {
    fn divide(&self, area: Rect, areas: &mut Vec<(usize, Rect)>) {
        let (parts, along) = match self {
            Self::Pane(index) => return areas.push((*index, area)),
            Self::Row(parts) => (parts, Vec2::X),
            Self::Column(parts) => (parts, Vec2::Y),
        };
        let (total, mut before) = (parts.iter().map(|(weight, _)| weight).sum::<f32>(), 0.0);
        for (weight, part) in parts {
            let [start, end] = [before, before + weight].map(|edge| along * edge / total);
            part.divide(Rect::new(area.at(start), area.at(end + 1.0 - along)), areas);
            before += weight;
        }
    }

    fn weights_are_positive(&self) -> bool {
        let (Self::Row(parts) | Self::Column(parts)) = self else { return true };
        parts.iter().all(|(weight, part)| (1e-6..=1e6).contains(weight) && part.weights_are_positive())
    }

    pub(super) fn check(&self, panes: usize) -> Result<()> {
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
    /// Each pane's rectangle on a canvas of this size.
    pub fn pane_areas(&self, canvas: Vec2) -> Vec<Rect> {
        let side_by_side =
            Arrangement::Row((0..self.panes.len()).map(|index| (1.0, Arrangement::Pane(index))).collect());
        let mut areas = Vec::new();
        self.arrangement.as_ref().unwrap_or(&side_by_side).divide(Rect::new(Vec2::ZERO, canvas), &mut areas);
        areas.sort_by_key(|&(index, _)| index);
        areas.into_iter().map(|(_, area)| area).collect()
    }
}
