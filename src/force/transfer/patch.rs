//! A transfer function drawn by hand: a grid of heights over [0, 1]^2.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::{Error, Result};

/// How a patch fills the space between its control points.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Interpolation {
    /// Straight along each axis, through every control point.
    #[default]
    Bilinear,
    /// One smooth Bezier surface, which passes through the corners only.
    Bezier,
}

impl Interpolation {
    /// Both kinds, under the names that settings and files use.
    pub const NAMED: [(&'static str, Self); 2] = [("bilinear", Self::Bilinear), ("bezier", Self::Bezier)];

    /// How much each of `count` control points counts at `position`.
    fn weights(self, count: usize, position: f32) -> Vec<f32> {
        let position = position.clamp(0.0, 1.0);
        if self == Self::Bilinear {
            let place = position * (count - 1) as f32;
            return (0..count).map(|point| (1.0 - (place - point as f32).abs()).max(0.0)).collect();
        }
        // Bernstein polynomials, by raising the degree one at a time.
        let mut weights = vec![0.0; count];
        weights[0] = 1.0;
        for degree in 1..count {
            for point in (1..=degree).rev() {
                weights[point] = weights[point] * (1.0 - position) + weights[point - 1] * position;
            }
            weights[0] *= 1.0 - position;
        }
        weights
    }
}

/// Intensities in [0, 1] at evenly spaced control points. Rows follow `a`, the node that feels the force.
///
/// As text, heights are parted by spaces and rows by slashes: `0 1 / 1 0`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Vec<Vec<f32>>", into = "Vec<Vec<f32>>")]
pub(crate) struct Patch {
    rows: Vec<Vec<f32>>,
}

impl Patch {
    /// The most control points along a side.
    pub const MOST_POINTS: usize = 64;

    /// A patch with the height `height(a, b)` at each control point's positions, to three decimals.
    pub fn from_fn(rows: usize, columns: usize, height: impl Fn(f32, f32) -> f32) -> Self {
        let positions = |count: usize| {
            let count = count.clamp(2, Self::MOST_POINTS);
            (0..count).map(move |point| point as f32 / (count - 1) as f32)
        };
        Self { rows: positions(rows).map(|a| positions(columns).map(|b| tidy(height(a, b))).collect()).collect() }
    }

    /// The numbers of rows and of columns.
    pub fn size(&self) -> (usize, usize) {
        (self.rows.len(), self.rows[0].len())
    }

    /// The control points' heights.
    pub fn rows(&self) -> &[Vec<f32>] {
        &self.rows
    }

    /// Moves a control point, if there is one there.
    pub fn set(&mut self, row: usize, column: usize, height: f32) {
        if let Some(point) = self.rows.get_mut(row).and_then(|row| row.get_mut(column)) {
            *point = tidy(height);
        }
    }

    /// The same shape with other numbers of control points.
    pub fn resized(&self, rows: usize, columns: usize) -> Self {
        Self::from_fn(rows, columns, |a, b| self.at(a, b, Interpolation::Bilinear))
    }

    /// The intensity at the positions `a` and `b`.
    pub fn at(&self, a: f32, b: f32, interpolation: Interpolation) -> f32 {
        let (rows, columns) = self.size();
        self.weigh(&interpolation.weights(rows, a), &interpolation.weights(columns, b))
    }

    /// The intensity for every pair of `positions`, row by row. A symmetric patch averages both orders.
    pub fn sample(&self, positions: &[f32], interpolation: Interpolation, symmetric: bool) -> Vec<f32> {
        let weights = |count| positions.iter().map(|&at| interpolation.weights(count, at)).collect::<Vec<_>>();
        let (down, across) = (weights(self.size().0), weights(self.size().1));
        let at = |a: usize, b: usize| self.weigh(&down[a], &across[b]);
        let pairs = (0..positions.len()).flat_map(|a| (0..positions.len()).map(move |b| (a, b)));
        pairs.map(|(a, b)| if symmetric { (at(a, b) + at(b, a)) / 2.0 } else { at(a, b) }).collect()
    }

    fn weigh(&self, down: &[f32], across: &[f32]) -> f32 {
        let along = |row: &[f32]| row.iter().zip(across).map(|(height, weight)| height * weight).sum::<f32>();
        self.rows.iter().zip(down).filter(|(_, weight)| **weight > 0.0).map(|(row, weight)| along(row) * weight).sum()
    }
}

fn tidy(height: f32) -> f32 {
    if height.is_nan() { 0.5 } else { (height.clamp(0.0, 1.0) * 1e3).round() / 1e3 }
}

impl Default for Patch {
    /// Level, halfway up.
    fn default() -> Self {
        Self::from_fn(3, 3, |_, _| 0.5)
    }
}

impl TryFrom<Vec<Vec<f32>>> for Patch {
    type Error = Error;

    fn try_from(rows: Vec<Vec<f32>>) -> Result<Self> {
        let (sides, columns) = (2..=Self::MOST_POINTS, rows.first().map_or(0, Vec::len));
        if !sides.contains(&rows.len()) || !sides.contains(&columns) {
            let (most, count) = (Self::MOST_POINTS, rows.len());
            return Err(Error::usage(format!("a patch has 2 to {most} rows and columns, not {count} by {columns}")));
        }
        for (row, number) in rows.iter().zip(1..) {
            if row.len() != columns {
                return Err(Error::usage(format!("row {number} has {} heights, but row 1 has {columns}", row.len())));
            }
            if let Some(height) = row.iter().find(|height| !(0.0..=1.0).contains(*height)) {
                return Err(Error::usage(format!("row {number}: the height {height} is not between 0 and 1")));
            }
        }
        Ok(Self { rows })
    }
}

impl From<Patch> for Vec<Vec<f32>> {
    fn from(patch: Patch) -> Self {
        patch.rows
    }
}

/// Heights parted by spaces or commas.
pub(super) fn parse_row(text: &str) -> Result<Vec<f32>> {
    let words = text.split(|letter: char| letter.is_whitespace() || letter == ',').filter(|word| !word.is_empty());
    words.map(|word| word.parse().map_err(|_| Error::usage(format!("`{word}` is not a height")))).collect()
}

pub(super) fn row_text(row: &[f32]) -> String {
    row.iter().map(f32::to_string).collect::<Vec<_>>().join(" ")
}

impl FromStr for Patch {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        text.split('/').map(parse_row).collect::<Result<Vec<_>>>()?.try_into()
    }
}

impl fmt::Display for Patch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.rows.iter().map(|row| row_text(row)).collect::<Vec<_>>().join(" / "))
    }
}
