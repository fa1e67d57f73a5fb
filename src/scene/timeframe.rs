//! Time as a dimension of every view: the stretch that a scene shows, and what that does to its frames.

use std::sync::Arc;

use glam::Vec2;
use serde::{Deserialize, Serialize};

use super::Stage;
use super::document::is_default;
use super::filter::Hidden;
use super::timeline::TimeAxis;
use crate::graph::{Graph, Spell};
use crate::view::{Frame, Layer, Mark, Text};
use crate::{Error, Result};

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
        let (theme, left) = (frame.theme, Vec2::new(14.0, frame.floor - 12.0));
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
                if frame.nodes.is_empty() && !self.filters_hide_all(pane) {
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
