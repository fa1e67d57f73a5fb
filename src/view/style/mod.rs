//! How attributes become the colours and sizes of nodes and edges, the same in every view.

pub(super) mod color;
mod coloring;
pub(super) mod edges;
pub(super) mod force_attributes;
pub(super) mod group_map;
mod map_colors;
mod mapping;
pub(super) mod nodes;
#[cfg(test)]
mod tests;
pub(super) mod theme;
pub(super) mod uncertain;
mod view_colors;

use std::sync::Arc;

use glam::Vec2;
use rayon::prelude::*;

use self::coloring::ColorGroups;
pub(crate) use self::coloring::first_grouping;
use self::edges::EdgeStyles;
pub(crate) use self::mapping::short_number;
use self::nodes::{NodeColors, NodeStyles};
use self::uncertain::UncertaintyStyle;
pub(crate) use self::view_colors::{column_colors, node_colors};
use crate::Result;
use crate::graph::{Column, Graph};
use crate::view::overlays::bundling;
use crate::view::{Color, Frame, Legend, Mark, Rect, Setting, Settings, Theme};

pub(super) fn settings() -> Vec<Setting> {
    [nodes::settings(), edges::settings(), bundling::settings(), uncertain::settings()].concat()
}

/// The column `found` under `name`. Unless the data has one so called, `none` asks for no mapping.
fn attribute(found: Result<Arc<Column>>, name: &str) -> Result<Option<Arc<Column>>> {
    if found.is_err() && name == "none" { Ok(None) } else { found.map(Some) }
}

/// The look of every node and edge.
pub struct Style {
    graph: Arc<Graph>,
    theme: Theme,
    nodes: NodeStyles,
    edges: EdgeStyles,
    uncertain: UncertaintyStyle,
    /// Those of nodes, then those of edges.
    legends: Vec<Legend>,
    node_legend_count: usize,
}

impl Style {
    /// Styles `graph` for a picture that fills `area`.
    pub(crate) fn new(graph: &Arc<Graph>, settings: &Settings, theme: Theme, area: Rect) -> Result<Self> {
        Self::among(graph.edge_count(), graph, settings, theme, area, &[])
    }

    /// Like [`new`](Self::new), for a picture that shows only so many of the edges. `places` are those of the
    /// pane's layout, if it has one.
    pub(super) fn among(
        shown_edges: usize,
        graph: &Arc<Graph>,
        settings: &Settings,
        theme: Theme,
        area: Rect,
        places: &[Vec2],
    ) -> Result<Self> {
        let mut legends = Vec::new();
        let nodes = NodeStyles::new(graph, settings, theme, area, NodeColors::Mapped(places), &mut legends)?;
        Self::with_nodes(nodes, legends, shown_edges, graph, settings, theme)
    }

    /// Like [`new`](Self::new), for nodes whose `colors` the view has chosen and explains itself.
    fn with_colors(colors: &[Color], graph: &Arc<Graph>, settings: Settings, theme: Theme, area: Rect) -> Result<Self> {
        let (mut legends, settings) = (Vec::new(), settings.with(nodes::COLOR, "none"));
        let nodes = NodeStyles::new(graph, &settings, theme, area, NodeColors::Given(colors), &mut legends)?;
        Self::with_nodes(nodes, legends, graph.edge_count(), graph, &settings, theme)
    }

    fn with_nodes(
        nodes: NodeStyles,
        mut legends: Vec<Legend>,
        shown_edges: usize,
        graph: &Arc<Graph>,
        settings: &Settings,
        theme: Theme,
    ) -> Result<Self> {
        let mut edge_legends = Vec::new();
        let edges = EdgeStyles::new(graph, shown_edges, settings, theme, &nodes, &mut edge_legends)?;
        let uncertain =
            UncertaintyStyle::new(graph, settings, theme, !edges.vary_in_width(), &mut legends, &mut edge_legends)?;
        let node_legend_count = legends.len();
        legends.append(&mut edge_legends);
        Ok(Self { graph: graph.clone(), theme, nodes, edges, uncertain, legends, node_legend_count })
    }

    /// A node's colour.
    pub fn color(&self, node: usize) -> Color {
        self.nodes.colors[node]
    }

    /// The radius of a node's disc.
    pub fn radius(&self, node: usize) -> f32 {
        self.nodes.radii[node]
    }

    /// A node's disc, which is hollow if the node lacks a value that its colour, size or place should show.
    pub fn disc(&self, node: usize, centre: Vec2) -> Mark {
        if self.nodes.is_missing[node] {
            return nodes::hollow(centre, self.radius(node), self.color(node), self.theme);
        }
        let rim = (self.radius(node) * 0.16).min(1.0);
        self.uncertain
            .node(node, Mark::disc(centre, self.radius(node), self.color(node)).outlined(rim, self.theme.background()))
    }

    /// An edge's line between its nodes' discs.
    #[inline]
    pub fn link(&self, edge: usize) -> Mark {
        self.uncertain.edge(edge, self.edges.link(&self.graph, edge, &self.nodes.radii))
    }

    /// The nodes in the order to draw them, so that large ones do not cover small ones.
    pub(crate) fn largest_first(&self) -> Vec<usize> {
        // Radii are not negative, so their bits are in the same order.
        let key = |(node, radius): (u64, &f32)| u64::from(!radius.to_bits()) << 32 | node;
        let mut keys: Vec<u64> = (0..).zip(&self.nodes.radii).map(key).collect();
        keys.par_sort_unstable();
        keys.into_iter().map(|key| key as u32 as usize).collect()
    }

    /// Gives every anchored node its disc and every edge its link.
    pub fn draw_node_link(&self, frame: &mut Frame) {
        for edge in 0..self.graph.edge_count() {
            frame.edge(edge, self.link(edge));
        }
        self.draw_discs(frame);
    }

    /// Gives every node its disc, the largest last.
    pub(super) fn draw_discs(&self, frame: &mut Frame) {
        let disc = |node: usize| Mark { row: node as u32, ..self.disc(node, frame.anchors[node]) };
        frame.nodes.par_extend(self.largest_first().into_par_iter().rev().with_min_len(1 << 14).map(disc));
    }

    /// The groups that the nodes' colours show, if they show any.
    pub(super) fn groups(&self) -> Option<&ColorGroups> {
        self.nodes.groups.as_ref()
    }

    pub(super) fn has_arrows(&self) -> bool {
        self.edges.has_arrows && self.graph.is_directed()
    }

    /// The keys to the mappings.
    pub(crate) fn legends(&self) -> &[Legend] {
        &self.legends
    }

    /// The keys to the nodes' mappings alone.
    pub(super) fn node_legends(&self) -> &[Legend] {
        &self.legends[..self.node_legend_count]
    }
}
