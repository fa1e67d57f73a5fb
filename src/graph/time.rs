//! When nodes and edges exist, and values that change with time.

use std::sync::Arc;

use super::{Column, Graph, Table};

/// A span of time in which a node or edge exists, both ends included. An open end is infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct TimeSpan {
    /// When it appears.
    pub start: f64,
    /// When it disappears.
    pub end: f64,
}

impl TimeSpan {
    /// All of time.
    pub const ALWAYS: Self = Self { start: f64::NEG_INFINITY, end: f64::INFINITY };

    /// Before any time that can be chosen.
    pub const NEVER: Self = Self { start: f64::NEG_INFINITY, end: f64::NEG_INFINITY };

    /// One instant.
    pub fn instant(time: f64) -> Self {
        Self { start: time, end: time }
    }

    /// Whether the two spans share an instant.
    pub fn overlaps(self, other: Self) -> bool {
        self.start <= other.end && other.start <= self.end
    }
}

/// The values that one attribute takes over time. The graph's column of the same name holds each row's latest.
#[derive(Clone, Debug)]
pub(crate) struct Series {
    /// For each value, the node or edge that has it and when; ordered by row, then by start.
    pub entries: Vec<(u32, TimeSpan)>,
    /// One row for each entry.
    pub values: Column,
}

impl Series {
    /// The indices of the entries of one node or edge.
    pub fn entries_of(&self, row: usize) -> std::ops::Range<usize> {
        let before = |row: usize| self.entries.partition_point(|entry| (entry.0 as usize) < row);
        before(row)..before(row + 1)
    }

    /// Where spans overlap the later wins, and a value given for an instant holds until the next one.
    fn latest_in(&self, window: TimeSpan, rows: usize, is_absent: impl Fn(usize) -> bool) -> Column {
        let mut current = vec![None; rows];
        for (entry, &(row, spell)) in self.entries.iter().enumerate() {
            let holds = spell.start <= window.end && (window.start <= spell.end || spell.start == spell.end);
            if holds || current[row as usize].is_none() && is_absent(row as usize) {
                current[row as usize] = Some(entry);
            }
        }
        self.values.select(&current)
    }

    fn select(&self, rows: &[usize]) -> Self {
        let kept = || rows.iter().enumerate().flat_map(|(new, &old)| self.entries_of(old).map(move |at| (new, at)));
        let picks: Vec<_> = kept().map(|(_, entry)| Some(entry)).collect();
        let entries = kept().map(|(row, entry)| (row as u32, self.entries[entry].1)).collect();
        Self { entries, values: self.values.select(&picks) }
    }
}

/// The spells and changing values of all nodes, or of all edges.
#[derive(Debug, Default)]
pub(super) struct History {
    starts: Vec<u32>,
    spells: Vec<TimeSpan>,
    series: Vec<Series>,
    range: Option<(f64, f64)>,
}

impl History {
    pub(super) fn new(mut spells: Vec<(u32, TimeSpan)>, series: Vec<Series>) -> Self {
        spells.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.start.total_cmp(&b.1.start)));
        let mut starts = Vec::new();
        for (at, &(row, _)) in spells.iter().enumerate() {
            starts.resize(row as usize + 1, at as u32);
        }
        starts.push(spells.len() as u32);
        let all = spells.iter().chain(series.iter().flat_map(|series| &series.entries));
        let times = all.flat_map(|(_, spell)| [spell.start, spell.end]).filter(|time| time.is_finite());
        let range = times.map(|time| (time, time)).reduce(widest);
        Self { starts, spells: spells.into_iter().map(|(_, spell)| spell).collect(), series, range }
    }

    fn of(&self, row: usize) -> &[TimeSpan] {
        self.starts.get(row..row + 2).map_or(&[], |span| &self.spells[span[0] as usize..span[1] as usize])
    }

    fn exists(&self, row: usize, window: TimeSpan) -> bool {
        self.of(row).is_empty() || self.of(row).iter().any(|spell| spell.overlaps(window))
    }

    pub(super) fn select(&self, rows: &[usize]) -> (Vec<(u32, TimeSpan)>, Vec<Series>) {
        let spells = (0..).zip(rows).flat_map(|(new, &old)| self.of(old).iter().map(move |&spell| (new, spell)));
        (spells.collect(), self.series.iter().map(|series| series.select(rows)).collect())
    }

    fn update(&self, table: &mut Table, window: TimeSpan, rows: usize) {
        for series in &self.series {
            let mut column = series.latest_in(window, rows, |row| !self.exists(row, window));
            column.extent = series.values.range();
            let uncertainty = table.get(column.name()).and_then(|old| old.uncertainty().map(Arc::<[f64]>::from));
            table.insert(match uncertainty {
                Some(uncertainty) => column.with_uncertainty(uncertainty),
                None => column,
            });
        }
    }
}

fn widest(a: (f64, f64), b: (f64, f64)) -> (f64, f64) {
    (a.0.min(b.0), a.1.max(b.1))
}

impl Graph {
    /// When a node exists, earliest first; none means always.
    pub(crate) fn node_spells(&self, node: usize) -> &[TimeSpan] {
        self.shape.node_history.of(node)
    }

    /// When an edge exists, earliest first; none means always.
    pub(crate) fn edge_spells(&self, edge: usize) -> &[TimeSpan] {
        self.shape.edge_history.of(edge)
    }

    /// The node attributes that change with time.
    pub(crate) fn node_series(&self) -> &[Series] {
        &self.shape.node_history.series
    }

    /// The edge attributes that change with time.
    pub(crate) fn edge_series(&self) -> &[Series] {
        &self.shape.edge_history.series
    }

    /// The first and last time that a spell or a changing value names, if there is any.
    pub(crate) fn time_range(&self) -> Option<(f64, f64)> {
        self.shape.node_history.range.into_iter().chain(self.shape.edge_history.range).reduce(widest)
    }

    /// Whether times are seconds since 1970 in UTC, as opposed to plain numbers such as years.
    pub(crate) fn times_are_dates(&self) -> bool {
        self.shape.dates
    }

    /// Whether a node exists at some instant of `window`.
    pub(crate) fn node_exists(&self, node: usize, window: TimeSpan) -> bool {
        self.shape.node_history.exists(node, window)
    }

    /// Whether an edge and its two ends each exist at some instant of `window`.
    pub(crate) fn edge_exists(&self, edge: usize, window: TimeSpan) -> bool {
        let (source, target) = self.ends(edge);
        self.shape.edge_history.exists(edge, window)
            && self.node_exists(source, window)
            && self.node_exists(target, window)
    }

    /// The same rows, with every changing attribute at its value at `time`.
    #[cfg(test)]
    pub(crate) fn at_time(&self, time: f64) -> Graph {
        self.latest_in(TimeSpan::instant(time))
    }

    /// Whether the two are one graph, perhaps with other attribute values.
    pub(crate) fn has_rows_of(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.shape, &other.shape)
    }

    /// The same rows, with every changing attribute at the last value that it takes in `window`.
    ///
    /// Each keeps its range over all times, and what is absent keeps a value, so that it does not count as missing.
    pub(crate) fn latest_in(&self, window: TimeSpan) -> Graph {
        let mut graph = self.clone();
        self.shape.node_history.update(&mut graph.nodes, window, self.node_count());
        self.shape.edge_history.update(&mut graph.edges, window, self.edge_count());
        if self.edge_series().iter().any(|series| series.values.name() == "weight") {
            graph.cache = Arc::default();
        }
        graph
    }

    /// Only what exists at some instant of `window`, with the values at its end.
    #[cfg(test)]
    pub(crate) fn during(&self, window: TimeSpan) -> Graph {
        let nodes: Vec<_> = (0..self.node_count()).filter(|&node| self.node_exists(node, window)).collect();
        let edges: Vec<_> = (0..self.edge_count()).filter(|&edge| self.edge_exists(edge, window)).collect();
        self.subgraph(&nodes, &edges).at_time(window.end)
    }
}
