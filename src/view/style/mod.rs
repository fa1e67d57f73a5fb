//! How attributes become the colours and sizes of nodes and edges, the same in every view.

mod coloring;

use std::sync::Arc;

use glam::Vec2;

use super::{Color, Frame, Legend, Link, Mark, Rect, Scale, Setting, SettingKind, Settings, Spacing, Swatch, Theme};
use crate::Result;
use crate::graph::Graph;

pub(super) fn settings() -> Vec<Setting> {
    vec![
        Setting::new("color", SettingKind::Attribute, "The attribute that colours the nodes").in_group("Nodes"),
        Setting::new("size", SettingKind::Attribute, "The attribute that a node's area shows").in_group("Nodes"),
        Setting::number("node_scale", 1.0, 0.1..=5.0, "Multiplies every node's radius").in_group("Nodes"),
    ]
}

/// The look of every node and edge.
pub struct Style {
    graph: Arc<Graph>,
    theme: Theme,
    colors: Vec<Color>,
    radii: Vec<f32>,
    edge_opacity: f32,
    edge_width: f32,
    legends: Vec<Legend>,
}

impl Style {
    /// Styles `graph` for a picture that fills `area`.
    pub fn new(graph: &Arc<Graph>, settings: &Settings, theme: Theme, area: Rect) -> Result<Self> {
        let (colors, color_legend) = coloring::node_colors(graph, settings, theme)?;
        let size = Scale::new(graph.node_attribute(settings.chosen("size").unwrap_or("degree"))?, Spacing::Linear);
        let spacing = (area.size().element_product() / graph.node_count().max(1) as f32).sqrt();
        let scale = settings.number("node_scale") as f32;
        let (least, greatest) = ((spacing * 0.085).clamp(0.7, 6.0) * scale, (spacing * 0.42).clamp(4.0, 17.0) * scale);
        let radius = |share: f32| (least * least + (greatest * greatest - least * least) * share).sqrt();
        let radii = (0..graph.node_count()).map(|node| radius(size.of_row(node).unwrap_or(0.0))).collect();
        let samples =
            size.ticks(3).into_iter().map(|(share, label)| (Swatch::Disc(theme.missing(), radius(share)), label));
        let size_legend = Legend::Swatches { title: size.title(), entries: samples.collect() };
        let crowd = (graph.edge_count().max(1) as f32).sqrt();
        Ok(Self {
            graph: graph.clone(),
            theme,
            colors,
            radii,
            edge_opacity: (13.0 / crowd).clamp(0.04, 0.65),
            edge_width: (22.0 / crowd).clamp(0.8, 1.6),
            legends: color_legend.into_iter().chain([size_legend]).collect(),
        })
    }

    /// A node's colour.
    pub fn color(&self, node: usize) -> Color {
        self.colors[node]
    }

    /// The radius of a node's disc.
    pub fn radius(&self, node: usize) -> f32 {
        self.radii[node]
    }

    /// A node's disc.
    pub fn disc(&self, node: usize, centre: Vec2) -> Mark {
        let rim = (self.radius(node) * 0.16).min(1.0);
        Mark::disc(centre, self.radius(node), self.color(node)).outlined(rim, self.theme.background())
    }

    /// An edge's line between its nodes' discs.
    pub fn link(&self, edge: usize) -> Mark {
        let (source, target) = self.graph.ends(edge);
        let tint = |node: usize| self.color(node).mix(self.theme.edge(), 0.35).faded(self.edge_opacity);
        let bend = if source == target { self.radius(source) * 0.6 + 3.0 } else { 0.0 };
        Mark::link(Link { bend, ..Link::straight(self.edge_width) }, tint(source)).shading_to(tint(target))
    }

    /// The nodes in the order to draw them, so that large ones do not cover small ones.
    pub fn largest_first(&self) -> Vec<usize> {
        let mut nodes: Vec<usize> = (0..self.radii.len()).collect();
        nodes.sort_by(|&a, &b| self.radii[b].total_cmp(&self.radii[a]));
        nodes
    }

    /// Gives every anchored node its disc and every edge its link.
    pub fn draw_node_link(&self, frame: &mut Frame) {
        for edge in 0..self.graph.edge_count() {
            frame.edge(edge, self.link(edge));
        }
        for node in self.largest_first().into_iter().rev() {
            frame.node(node, self.disc(node, frame.anchors[node]));
        }
    }

    /// The keys to the mappings.
    pub fn legends(&self) -> &[Legend] {
        &self.legends
    }
}
