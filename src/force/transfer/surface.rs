//! Samples any function of two attribute values at a few knots, which become a [`Grid`]'s rows.
//!
//! Knots need not be evenly spaced: nodes are given positions relative to them. So a threshold such as `a > 50000`
//! stays exact, with one knot on either side of it, however skewed the attribute.

use super::Range;
use crate::Result;
use crate::force::Grid;
use crate::graph::scaling::{ScaledColumn, interpolate, share};

/// An attribute with no more distinct values than this is sampled at every one.
const MOST_KNOTS: usize = 64;
const FIRST_PROBES: usize = 24;

/// Attribute values in ascending order, at least two.
#[derive(Clone, Debug)]
pub(super) struct Knots {
    pub(super) values: Vec<f64>,
    pub(super) positions: Vec<f64>,
    /// Each knot's coordinate in a grid.
    coordinates: Vec<f64>,
}

impl Knots {
    pub(super) fn at(axis: &ScaledColumn, mut values: Vec<f64>) -> Self {
        values.sort_by(f64::total_cmp);
        values.dedup();
        values.resize(values.len().max(2), axis.ends().0);
        let positions = values.iter().map(|&value| axis.position_of(value)).collect();
        Self { coordinates: evenly(values.len()).collect(), values, positions }
    }

    /// `count` evenly spaced knots, or one for each value if that is no more or they are categories.
    pub(super) fn even(axis: &ScaledColumn, count: usize) -> Self {
        if axis.is_categorical() || axis.levels().len() <= count {
            return Self::at(axis, axis.levels().to_vec());
        }
        Self::at(axis, evenly(count).map(|position| axis.value_at(position)).collect())
    }

    /// Knots that follow `function`: a pair round each jump, and none where it is level.
    pub(super) fn following(axis: &ScaledColumn, function: impl Fn(f64, f64) -> Result<f64>) -> Result<Self> {
        let levels = axis.levels();
        if axis.is_categorical() {
            return Ok(Self::at(axis, levels.to_vec()));
        }
        let mut probes: Vec<usize> = (0..levels.len().min(MOST_KNOTS + 1)).collect();
        if levels.len() > MOST_KNOTS {
            let level_near = |value: f64| levels.partition_point(|&level| level < value).min(levels.len() - 1);
            let spread = |share: f64| [level_near(axis.value_at(share)), level_near(axis.quantile(share))];
            probes = evenly(FIRST_PROBES).flat_map(spread).collect();
            probes.sort_unstable();
            probes.dedup();
        }
        let signature = |level: usize| -> Result<Vec<f64>> {
            let both_orders = |&probe: &usize| [(levels[level], levels[probe]), (levels[probe], levels[level])];
            probes.iter().flat_map(both_orders).map(|(a, b)| function(a, b)).collect()
        };
        let mut knots = probes.iter().map(|&level| Ok((level, signature(level)?))).collect::<Result<Vec<_>>>()?;
        let jumps = jumps(&knots, signature)?;
        let smooth = without_level_runs(&knots);
        knots.extend(jumps);
        knots.sort_by_key(|knot| knot.0);
        knots.dedup_by_key(|knot| knot.0);
        let sharp = without_level_runs(&knots);
        let chosen = if sharp.len() <= MOST_KNOTS { sharp } else { smooth };
        Ok(Self::at(axis, chosen.into_iter().map(|level| levels[level]).collect()))
    }

    pub(super) fn count(&self) -> usize {
        self.values.len()
    }

    /// Every pair of knots' indices, row by row.
    pub(super) fn pairs(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        let count = self.count();
        (0..count * count).map(move |cell| (cell / count, cell % count))
    }

    /// Where a grid over these knots is read for a node at `position` on the axis.
    pub(super) fn coordinate(&self, position: f64) -> f32 {
        interpolate(&self.positions, &self.coordinates, position) as f32
    }
}

/// `count` numbers from 0 to 1.
pub(super) fn evenly(count: usize) -> impl Iterator<Item = f64> + Clone {
    (0..count).map(move |step| step as f64 / (count.max(2) - 1) as f64)
}

/// A level's index, and the function's values between it and every probe.
type InspectableSolver = (usize, Vec<f64>);

fn difference(left: &InspectableSolver, right: &InspectableSolver) -> f64 {
    let gap = |(a, b): (&f64, &f64)| if a.is_nan() != b.is_nan() { f64::MAX } else { (a - b).abs() };
    left.1.iter().zip(&right.1).map(gap).fold(0.0, f64::max)
}

/// Halves each span toward its steeper side; where most of its change lies between two neighbouring levels, gives them.
fn jumps(knots: &[InspectableSolver], signature: impl Fn(usize) -> Result<Vec<f64>>) -> Result<Vec<InspectableSolver>> {
    let mut found = Vec::new();
    for span in knots.windows(2) {
        let (mut left, mut right) = (span[0].clone(), span[1].clone());
        let least = difference(&left, &right) * 0.75;
        while right.0 - left.0 > 1 && difference(&left, &right) > least {
            let level = left.0.midpoint(right.0);
            let middle = (level, signature(level)?);
            if difference(&left, &middle) >= difference(&middle, &right) {
                right = middle;
            } else {
                left = middle;
            }
        }
        if difference(&left, &right) > least {
            found.extend([left, right]);
        }
    }
    Ok(found)
}

fn without_level_runs(knots: &[InspectableSolver]) -> Vec<usize> {
    let runs = knots.chunk_by(|left, right| difference(left, right) == 0.0);
    let mut ends: Vec<usize> = runs.flat_map(|run| [run[0].0, run[run.len() - 1].0]).collect();
    ends.dedup();
    ends
}

/// A number in [0, 1] for every pair of knots, row by row. NaN leaves the pair's force as it is.
#[derive(Clone, Debug)]
pub(super) struct Surface(pub(super) Vec<f32>);

impl Surface {
    pub(super) fn map(&self, change: impl Fn(f32) -> f32) -> Self {
        Self(self.0.iter().map(|&height| change(height)).collect())
    }

    /// Gives both orders of each pair the higher of their two heights.
    pub(super) fn symmetric(&self, knots: &Knots) -> Self {
        let count = knots.count();
        Self(knots.pairs().map(|(a, b)| self.0[a * count + b].max(self.0[b * count + a])).collect())
    }

    /// Numbers within [0, 1] are kept; otherwise the least becomes 0 and the greatest 1.
    pub(super) fn normalized(numbers: &[f64]) -> Self {
        let known = || numbers.iter().copied().filter(|number| number.is_finite());
        let (least, greatest) = (known().fold(f64::MAX, f64::min), known().fold(f64::MIN, f64::max));
        let (from, to) = if least >= 0.0 && greatest <= 1.0 { (0.0, 1.0) } else { (least, greatest) };
        let scale = |&number: &f64| if number.is_finite() { share(number, from, to) } else { f64::NAN };
        Self(numbers.iter().map(|number| scale(number) as f32).collect())
    }

    pub(super) fn grid(&self, range: Range) -> Grid {
        let heights: Vec<f32> =
            self.0.iter().map(|&height| if height.is_nan() { 1.0 } else { range.at(height) }).collect();
        Grid { size: heights.len().isqrt(), heights, neutral: 1.0 }
    }
}
