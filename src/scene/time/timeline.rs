//! The times of some data: their extent, how they are written, and the steps in which they play.

use std::sync::Arc;

use crate::graph::{Graph, TimeSpan};
use crate::scene::Timeframe;
use crate::view::guides::scale::number_text;

/// About how many steps a whole timeline plays in, and how many first windows it is long.
const STEPS: f64 = 120.0;
const WINDOWS: f64 = 30.0;
/// Plain numbers in this range, from 2001 to 2065, are taken for Unix times and shown as dates.
const UNIX_TIMES: std::ops::Range<f64> = 1e9..3e9;
const DAY: f64 = 86_400.0;

/// The first and last time of some data, and how its times are written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct TimeAxis {
    /// The first time.
    pub first: f64,
    /// The last time.
    pub last: f64,
    /// Whether times are written as dates.
    pub is_dated: bool,
}

impl TimeAxis {
    /// The axis of a graph that has times.
    pub fn of(graph: &Graph) -> Option<Self> {
        let (first, last) = graph.time_range()?;
        let is_dated = graph.times_are_dates() || UNIX_TIMES.contains(&first) && UNIX_TIMES.contains(&last);
        Some(Self { first, last, is_dated })
    }

    /// How far along a time lies, from 0 to 1.
    pub fn share(self, time: f64) -> f64 {
        let share = (time / 2.0 - self.first / 2.0) / (self.last / 2.0 - self.first / 2.0);
        if share.is_nan() { 1.0 } else { share.clamp(0.0, 1.0) }
    }

    /// A time, as finely as the axis needs.
    pub fn text(self, time: f64) -> String {
        let length = self.last - self.first;
        let format = match length {
            length if length > 120.0 * DAY => "%Y-%m-%d",
            length if length > DAY / 4.0 => "%Y-%m-%d %H:%M",
            _ => "%Y-%m-%d %H:%M:%S",
        };
        let date = jiff::Timestamp::from_second(time as i64).ok().filter(|_| self.is_dated);
        let unit = 10_f64.powf(length.log10().floor() - 3.0).min(1.0);
        let rounded = if unit.is_normal() { (time / unit).round() * unit } else { time };
        date.map_or_else(|| number_text(rounded), |date| date.strftime(format).to_string())
    }

    /// A window in words.
    pub fn caption(self, when: Timeframe) -> String {
        let to = self.text(when.to);
        let Some(from) = when.from.map(|from| self.text(from)) else { return format!("up to {to}") };
        match (from.split_once(' '), to.split_once(' ')) {
            _ if from == to => format!("at {to}"),
            (Some((day, _)), Some((same_day, clock))) if day == same_day => format!("{from} to {clock}"),
            _ => format!("{from} to {to}"),
        }
    }
}

/// The times of some graphs: their extent, their grain, and how much goes on when.
#[derive(Clone, Debug)]
pub(crate) struct Timeline {
    /// From the first time to the last.
    pub axis: TimeAxis,
    /// The least gap between two times.
    grain: f64,
    /// For equal stretches of the axis, how many spells of edges touch each; of nodes, if edges have none.
    pub activity: Vec<u32>,
}

impl Timeline {
    /// The timeline of graphs of which at least one has times.
    pub fn of(graphs: &[Arc<Graph>]) -> Option<Self> {
        let widest = |a: TimeAxis, b: TimeAxis| TimeAxis { first: a.first.min(b.first), last: a.last.max(b.last), ..a };
        let axis = graphs.iter().filter_map(|graph| TimeAxis::of(graph)).reduce(widest)?;
        let (mut of_edges, mut of_nodes, mut of_values) = (Vec::<TimeSpan>::new(), Vec::new(), Vec::new());
        for graph in graphs {
            of_edges.extend((0..graph.edge_count()).flat_map(|edge| graph.edge_spells(edge)));
            of_nodes.extend((0..graph.node_count()).flat_map(|node| graph.node_spells(node)));
            let series = graph.node_series().iter().chain(graph.edge_series());
            of_values.extend(series.flat_map(|series| &series.entries).map(|entry| entry.1));
        }
        let kinds = [of_edges, of_nodes, of_values];
        let ends = kinds.iter().flatten().flat_map(|spell| [spell.start, spell.end]);
        let mut times: Vec<f64> = ends.filter(|time| time.is_finite()).collect();
        times.sort_unstable_by(f64::total_cmp);
        let gaps = times.windows(2).map(|pair| pair[1] - pair[0]).filter(|gap| *gap > 0.0);
        let grain = gaps.reduce(f64::min).unwrap_or(1.0).max((axis.last - axis.first) * 1e-9);

        let bins = (((axis.last - axis.first) / grain).round().clamp(0.0, 2.0 * STEPS - 1.0) as usize) + 1;
        let bin = |time: f64| (axis.share(time) * (bins - 1) as f64).round() as usize;
        let mut changes = vec![0_i64; bins + 1];
        for spell in kinds.iter().find(|spells| !spells.is_empty())? {
            changes[bin(spell.start)] += 1;
            changes[bin(spell.end).max(bin(spell.start)) + 1] -= 1;
        }
        let running = changes[..bins].iter().scan(0, |count, change| {
            *count += change;
            Some(*count as u32)
        });
        Some(Self { axis, grain, activity: running.collect() })
    }

    /// The nearest time on the data's own grid, such as a whole year.
    pub fn snap(&self, time: f64) -> f64 {
        let TimeAxis { first, last, .. } = self.axis;
        (first + ((time - first) / self.grain).round() * self.grain).min(last).max(first)
    }

    /// A window at the start, wide enough to hold something.
    pub fn first_window(&self) -> Timeframe {
        let TimeAxis { first, last, .. } = self.axis;
        let width = ((last - first) / WINDOWS / self.grain).floor() * self.grain;
        Timeframe { from: Some(first), to: first + width, keep_idle: false }
    }

    /// A window like `when` at the start, or the first window if there is none or it spans everything.
    pub fn rewound(&self, when: Option<Timeframe>) -> Timeframe {
        let moved = when.map(|when| when.ending_at(self.axis.first + when.from.map_or(0.0, |from| when.to - from)));
        moved.filter(|moved| moved.to < self.axis.last).unwrap_or_else(|| self.first_window())
    }

    /// How far one step of playing moves the window.
    pub fn stride(&self) -> f64 {
        ((self.axis.last - self.axis.first) / STEPS / self.grain).ceil().max(1.0) * self.grain
    }

    /// The window so many steps later, or earlier, but not beyond the ends.
    pub fn step(&self, when: Timeframe, steps: f64) -> Timeframe {
        when.ending_at(self.snap(when.to + steps * self.stride()))
    }
}
