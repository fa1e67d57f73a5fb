//! Time as a dimension of every view: the stretch that a scene shows, and the timeline that it lies on.

use std::sync::Arc;

use glam::Vec2;
use serde::{Deserialize, Serialize};

use super::Stage;
use super::document::is_default;
use super::filter::Hidden;
use crate::graph::{Graph, Spell};
use crate::view::scale::number_text;
use crate::view::{Frame, Layer, Mark, Text};
use crate::{Error, Result};

/// About how many steps a whole timeline plays in, and how many first windows it is long.
const STEPS: f64 = 120.0;
const WINDOWS: f64 = 30.0;
/// Plain numbers in this range, from 2001 to 2065, are taken for Unix times and shown as dates.
const UNIX_TIMES: std::ops::Range<f64> = 1e9..3e9;
const DAY: f64 = 86_400.0;

/// The stretch of time that a scene shows, both ends included. Dates are seconds since 1970 in UTC.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Timeframe {
    /// Its start; with none, it holds all that has been so far.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) from: Option<f64>,
    /// Its end.
    pub(crate) to: f64,
    /// Nodes with no times of their own show even while they have no edge.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) keep_idle: bool,
}

impl std::str::FromStr for Timeframe {
    type Err = Error;

    /// Reads `T`, `A..B` or `..B`, where each is a number or a date.
    fn from_str(text: &str) -> Result<Self> {
        let time = |text: &str| {
            crate::io::parse_time(text).ok_or_else(|| Error::usage(format!("`{text}` is neither a number nor a date")))
        };
        let (from, to) = text.split_once("..").unwrap_or((text, text));
        let from = (!from.trim().is_empty()).then(|| time(from)).transpose()?;
        let when = Self { from, to: time(to)?, keep_idle: false };
        when.check().map(|()| when)
    }
}

impl Timeframe {
    pub(super) fn check(&self) -> Result<()> {
        match self.to.is_finite() && self.from.is_none_or(|from| from.is_finite() && from <= self.to) {
            true => Ok(()),
            false => Err(Error::usage("a time window needs finite ends, the earlier first")),
        }
    }

    /// The same stretch as a spell.
    pub(crate) fn spell(self) -> Spell {
        Spell { start: self.from.unwrap_or(f64::NEG_INFINITY), end: self.to }
    }

    /// The window moved so that it ends at `to`.
    pub(crate) fn ending_at(self, to: f64) -> Self {
        Self { from: self.from.map(|from| to - (self.to - from)), to, ..self }
    }

    /// What does not exist in this stretch.
    pub(crate) fn absent(self, graph: &Graph) -> Hidden {
        let window = self.spell();
        let edges: Vec<bool> = (0..graph.edge_count()).map(|edge| !graph.edge_exists(edge, window)).collect();
        let mut is_idle = vec![!self.keep_idle; graph.node_count()];
        for ((source, target), _) in graph.all_ends().zip(&edges).filter(|(_, is_absent)| !**is_absent) {
            (is_idle[source], is_idle[target]) = (false, false);
        }
        let is_absent =
            |node| if graph.node_spells(node).is_empty() { is_idle[node] } else { !graph.node_exists(node, window) };
        Hidden { nodes: (0..graph.node_count()).map(is_absent).collect(), edges }
    }
}

impl Stage {
    /// The scene's window, and the loaded graph of a pane, if that has times.
    fn timed(&self, pane: usize) -> Option<(Timeframe, &Arc<Graph>)> {
        let loaded = self.data.graphs.get(self.scene.panes[pane].graph);
        self.scene.when.zip(loaded.filter(|graph| graph.time_range().is_some()))
    }

    /// A graph with the values of the scene's window.
    pub(crate) fn in_time(&self, graph: &Arc<Graph>) -> Arc<Graph> {
        let changes = !graph.node_series().is_empty() || !graph.edge_series().is_empty();
        self.scene
            .when
            .filter(|_| changes)
            .map_or_else(|| graph.clone(), |when| Arc::new(graph.latest_in(when.spell())))
    }

    /// Also hides what is absent in the scene's window. The rest keeps its place, so layouts stay steady.
    pub(super) fn hide_absent(&self, pane: usize, shown: &Arc<Graph>, mut hidden: Hidden) -> Hidden {
        let Some((when, loaded)) = self.timed(pane) else { return hidden };
        let (absent, subject) = (when.absent(loaded), self.subject(pane));
        let items = &self.data.items(subject)[self.scene.panes[pane].graph];
        let absent_items = if subject.edges { &absent.edges } else { &absent.nodes };
        hidden.nodes.resize(shown.node_count(), false);
        for (node, hide) in hidden.nodes.iter_mut().enumerate() {
            let item = if Arc::ptr_eq(items, shown) { Some(node) } else { items.row(shown.id(node)) };
            *hide |= item.is_some_and(|item| absent_items[item]);
        }
        if !subject.edges && shown.edge_count() == loaded.edge_count() {
            hidden.edges.resize(shown.edge_count(), false);
            hidden.edges.iter_mut().zip(absent.edges).for_each(|(hide, is_absent)| *hide |= is_absent);
        }
        hidden
    }

    /// Says in a picture's corner which time it shows.
    pub(super) fn draw_clock(&self, pane: usize, frame: &mut Frame) {
        const LENGTH: f32 = 150.0;
        let (theme, left) = (frame.theme, Vec2::new(14.0, frame.size.y - 12.0));
        let traffic = self.data.graphs.get(self.scene.panes[pane].graph).and_then(|graph| graph.traffic());
        let caption = match (self.timed(pane).and_then(|(when, graph)| Some((when, TimeAxis::of(graph)?))), traffic) {
            (Some((when, axis)), _) => {
                let [from, to] =
                    [when.spell().start, when.to].map(|time| left + Vec2::X * LENGTH * axis.share(time) as f32);
                frame.keyed_guide(
                    "all time",
                    Layer::Fixed,
                    Mark::stroke(left, left + Vec2::X * LENGTH, 3.0, theme.grid()),
                );
                frame.keyed_guide("window", Layer::Fixed, Mark::stroke(from, to, 4.0, theme.ink()));
                if frame.nodes.is_empty() {
                    frame.text(Text::new("Nothing exists at this time", frame.size / 2.0, 13.0, theme.muted()).fixed());
                }
                axis.caption(when)
            }
            (None, Some(traffic)) => {
                let what = if traffic.is_simulated { "Simulated network," } else { "at" };
                format!("{what} {}:{:02}", traffic.now as u64 / 60, traffic.now as u64 % 60)
            }
            (None, None) => return,
        };
        let text = Text::new(caption, left - Vec2::new(2.0, 7.0), 12.5, theme.ink());
        frame.text(text.aligned(0.0, 1.0).bold().fixed().with_halo(theme.background()));
    }
}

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
        let (mut of_edges, mut of_nodes, mut of_values) = (Vec::<Spell>::new(), Vec::new(), Vec::new());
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
