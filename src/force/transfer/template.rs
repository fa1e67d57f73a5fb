//! Ready-made transfer functions, after section 4 of Cesario's thesis. Each gives an affinity: 1 is together.

use super::Interval;
use super::surface::{Knots, Surface};
use crate::graph::scaling::ScaledColumn;
use crate::{Error, Result};

const SMOOTH_KNOTS: usize = 9;

/// Like values together. Numbers further apart on the axis than `tolerance` count as unlike.
pub(super) fn cluster_similar(axis: &ScaledColumn, tolerance: f64) -> (Knots, Surface) {
    let knots = Knots::even(axis, (2.0 / tolerance).clamp(4.0, 32.0) as usize + 1);
    let affinity = |(a, b): (usize, usize)| {
        if axis.is_categorical() {
            return f32::from(knots.values[a] == knots.values[b]);
        }
        (-((knots.positions[a] - knots.positions[b]) / tolerance).powi(2)).exp() as f32
    };
    let surface = Surface(knots.pairs().map(affinity).collect());
    (knots, surface)
}

/// Pairs of low values together; any pair with a high value apart.
pub(super) fn emphasize_high(axis: &ScaledColumn) -> (Knots, Surface) {
    let knots = Knots::even(axis, SMOOTH_KNOTS);
    let affinity = |(a, b): (usize, usize)| 1.0 - knots.positions[a].max(knots.positions[b]).powi(2) as f32;
    let surface = Surface(knots.pairs().map(affinity).collect());
    (knots, surface)
}

/// The values inside each interval together, and apart from all others.
pub(super) fn ranges(axis: &ScaledColumn, intervals: &[Interval]) -> Result<(Knots, Surface)> {
    by_membership(axis, intervals, |first, second| first.iter().any(|interval| second.contains(interval)))
}

/// Pairs from two different intervals together. With one interval, the other is everything outside it.
pub(super) fn differences(axis: &ScaledColumn, intervals: &[Interval]) -> Result<(Knots, Surface)> {
    by_membership(axis, intervals, |first, second| {
        first != second && (intervals.len() == 1 || !(first.is_empty() || second.is_empty()))
    })
}

/// `together` is told which intervals hold each of two values. Pairs outside all of them keep the plain force.
fn by_membership(
    axis: &ScaledColumn,
    intervals: &[Interval],
    together: impl Fn(&[usize], &[usize]) -> bool,
) -> Result<(Knots, Surface)> {
    if intervals.len() > Interval::MOST {
        return Err(Error::usage(format!("there may be at most {} intervals", Interval::MOST)));
    }
    let levels = axis.levels();
    let beside = |interval: &Interval| {
        let start = levels.partition_point(|&level| level < interval.low);
        let end = levels.partition_point(|&level| level <= interval.high);
        [start.saturating_sub(1), start, end.saturating_sub(1), end]
    };
    let borders = intervals.iter().flat_map(beside).filter_map(|level| levels.get(level).copied());
    let knots = Knots::at(axis, if axis.is_categorical() { levels.to_vec() } else { borders.collect() });
    let holding = |&value: &f64| (0..intervals.len()).filter(|&index| intervals[index].contains(value)).collect();
    let memberships: Vec<Vec<usize>> = knots.values.iter().map(holding).collect();
    let affinity = |(a, b): (usize, usize)| match (&memberships[a], &memberships[b]) {
        (first, second) if first.is_empty() && second.is_empty() => f32::NAN,
        (first, second) => f32::from(together(first, second)),
    };
    let surface = Surface(knots.pairs().map(affinity).collect());
    Ok((knots, surface))
}
