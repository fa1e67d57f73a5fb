//! Each edge's colours, width and shape.

use std::sync::Arc;

use rayon::slice::ParallelSliceMut;

use super::attribute;
use super::coloring::{Coloring, Ramp};
use super::mapping::Mapping;
use super::nodes::NodeStyles;
use crate::Result;
use crate::graph::scaling::Scaling;
use crate::graph::{Column, Graph};
use crate::view::settings::{Key, choices};
use crate::view::{Color, Legend, Link, Mark, Setting, Settings, Swatch, Theme};

choices! {
    pub(crate) enum EdgeTint {
        Gradient = "gradient",
        Source = "source",
        Target = "target",
        Plain = "plain",
    }
}

choices! {
    pub(crate) enum AutoFlag {
        Auto = "auto",
        On = "on",
        Off = "off",
    }
}

pub(crate) const EDGE_COLOR: Key<String> =
    Key::edge_attribute("edge_color", "Colour edges by", "The edge attribute that colours the edges").in_group("Edges");
pub(crate) const EDGE_TINT: Key<EdgeTint> =
    Key::choice("edge_tint", "Edge tint", "Otherwise, which ends give an edge its colour").in_group("Edges");
pub(crate) const EDGE_GRADIENT: Key<String> =
    Key::attribute("edge_gradient", "Tint ends by", "The ends' attribute to show, if not the nodes' own colour")
        .in_group("Edges");
pub(crate) const EDGE_RAMP: Key<Ramp> =
    Key::choice("edge_ramp", "Edge ramp", "The colours of a quantity on edges").in_group("Edges");
pub(crate) const EDGE_WIDTH: Key<String> = Key::edge_attribute(
    "edge_width",
    "Width by",
    "The edge attribute that the width shows, or none; by default the weight",
)
.in_group("Edges")
.or_none();
pub(crate) const EDGE_OPACITY: Key<String> =
    Key::edge_attribute("edge_opacity", "Opacity by", "The edge attribute that the opacity shows").in_group("Edges");
pub(crate) const EDGE_STYLE_SCALING: Key<Scaling> = Key::choice(
    "edge_style_scaling",
    "Edge scaling",
    "How those attributes are spread over colours, widths and opacities",
)
.in_group("Edges");
pub(crate) const EDGE_SCALE: Key<f64> =
    Key::number("edge_scale", "Edge width", 1.0, 0.1..=10.0, "Multiplies every edge's width").in_group("Edges");
pub(crate) const EDGE_VISIBILITY: Key<f64> =
    Key::number("edge_visibility", "Edge opacity", 1.0, 0.0..=10.0, "Multiplies every edge's opacity")
        .in_group("Edges");
pub(crate) const ARROWS: Key<AutoFlag> =
    Key::choice("arrows", "Arrowheads", "Arrowheads on directed edges; auto drops them in a crowd").in_group("Edges");
pub(crate) const FAN: Key<AutoFlag> =
    Key::choice("fan", "Fan out", "Curve the edges between the same two nodes apart; auto likewise").in_group("Edges");

/// Beyond so many edges, arrowheads and curves are clutter unless asked for.
const MOST_DETAILED: usize = 3000;
/// The widest edge is this many times the thinnest.
const WIDTH_SPAN: f32 = 6.0;

pub(super) fn settings() -> Vec<Setting> {
    vec![
        EDGE_COLOR.declare(),
        EDGE_TINT.declare(),
        EDGE_GRADIENT.declare(),
        EDGE_RAMP.declare(),
        EDGE_WIDTH.declare(),
        EDGE_OPACITY.declare(),
        EDGE_STYLE_SCALING.declare(),
        EDGE_SCALE.declare(),
        EDGE_VISIBILITY.declare(),
        ARROWS.declare(),
        FAN.declare(),
    ]
}

/// Where edges get their colours.
enum Colors {
    Own(Vec<Color>),
    /// Each node's tint, and which end of an edge colours its start and its finish.
    Ends(Vec<Color>, [usize; 2]),
}

pub(super) struct EdgeStyles {
    colors: Colors,
    width: f32,
    widths: Option<Mapping>,
    opacity: f32,
    opacities: Option<Mapping>,
    pub(super) has_arrows: bool,
    /// Each edge's place among those with the same ends; empty if all are alone.
    lanes: Vec<f32>,
}

impl EdgeStyles {
    pub(super) fn new(
        graph: &Graph,
        shown: usize,
        settings: &Settings,
        theme: Theme,
        nodes: &NodeStyles,
        legends: &mut Vec<Legend>,
    ) -> Result<Self> {
        let scaling = settings.get(EDGE_STYLE_SCALING);
        let chosen =
            |key: Key<String>| settings.get(key).map_or(Ok(None), |name| attribute(graph.edge_attribute(name), name));
        let mapped = |column: Option<Arc<Column>>, scaling| {
            column.map(|column| Mapping::new(column, scaling, 3)).filter(Mapping::varies)
        };
        let is_on = |key: Key<AutoFlag>| match settings.get(key) {
            AutoFlag::Auto => graph.edge_count() <= MOST_DETAILED,
            chosen => chosen == AutoFlag::On,
        };
        let width =
            if settings.get(EDGE_WIDTH).is_some() { chosen(EDGE_WIDTH)? } else { graph.edge_weights().cloned() };
        let crowd = (shown.max(1) as f32).sqrt();
        let edges = Self {
            colors: colors(graph, settings, theme, chosen(EDGE_COLOR)?, nodes, legends)?,
            width: (22.0 / crowd).clamp(0.8, 1.6) * settings.get(EDGE_SCALE) as f32,
            widths: mapped(width, if scaling == Scaling::Auto { Scaling::Linear } else { scaling }),
            opacity: (13.0 / crowd).clamp(0.04, 0.65) * settings.get(EDGE_VISIBILITY) as f32,
            opacities: mapped(chosen(EDGE_OPACITY)?, scaling),
            has_arrows: is_on(ARROWS),
            lanes: if is_on(FAN) { lanes(graph) } else { Vec::new() },
        };
        let line = |opacity, width| Swatch::Line(theme.edge().faded(opacity), width);
        legends.extend(edges.widths.as_ref().map(|widths| widths.legend(|share| line(0.8, edges.width_at(share)))));
        legends
            .extend(edges.opacities.as_ref().map(|mapping| mapping.legend(|share| line(edges.opacity_at(share), 2.5))));
        Ok(edges)
    }

    pub(super) fn vary_in_width(&self) -> bool {
        self.widths.is_some()
    }

    /// Replaces the opacity of edges that no attribute gives one.
    pub(super) fn set_opacity(&mut self, opacity: f32) {
        if self.opacities.is_none() {
            self.opacity = opacity;
        }
    }

    fn width_at(&self, share: f32) -> f32 {
        self.width * 0.7 * (1.0 + (WIDTH_SPAN - 1.0) * share)
    }

    fn opacity_at(&self, share: f32) -> f32 {
        (self.opacity * 0.15 + (self.opacity * 4.0).min(0.9) * share).min(1.0)
    }

    #[inline]
    pub(super) fn link(&self, graph: &Graph, edge: usize, radii: &[f32]) -> Mark {
        let (source, target) = graph.ends(edge);
        let share = |mapping: &Option<Mapping>| mapping.as_ref().map(|mapping| mapping.of_row(edge).unwrap_or(0.0));
        let width = share(&self.widths).map_or(self.width, |share| self.width_at(share));
        let opacity = share(&self.opacities).map_or(self.opacity.min(1.0), |share| self.opacity_at(share));
        let lane = self.lanes.get(edge).copied().unwrap_or(0.0);
        let mut link = Link::straight(width);
        if source == target {
            // Nested loops clear each other, and an arrowhead fits, even at the greatest width.
            let widest = if self.widths.is_some() { self.width_at(1.0) } else { self.width };
            link.bend = radii[source] * 0.7 + 3.0 + widest + lane * (2.5 + widest);
        } else {
            (link.bend, link.bow) = (lane * 4.0, lane * 0.09);
        }
        if self.has_arrows && graph.edge_is_directed(edge) {
            (link.head, link.clearance) = (3.0 + width * 3.2, radii[target]);
        }
        let [start, finish] = match &self.colors {
            Colors::Own(colors) => [colors[edge]; 2],
            Colors::Ends(tints, ends) => ends.map(|end| tints[[source, target][end]]),
        };
        Mark::link(link, start.faded(opacity)).shading_to(finish.faded(opacity))
    }
}

fn colors(
    graph: &Graph,
    settings: &Settings,
    theme: Theme,
    own: Option<Arc<Column>>,
    nodes: &NodeStyles,
    legends: &mut Vec<Legend>,
) -> Result<Colors> {
    let mut paint = |column| {
        let (scaling, ramp) = (settings.get(EDGE_STYLE_SCALING), settings.get(EDGE_RAMP));
        let coloring = Coloring::new(column, scaling, ramp, theme, |color| Swatch::Line(color, 2.5));
        legends.extend(coloring.legend);
        coloring.colors.into_iter().map(|color| color.unwrap_or(theme.missing())).collect()
    };
    if let Some(column) = own {
        return Ok(Colors::Own(paint(column)));
    }
    let ends = match settings.get(EDGE_TINT) {
        EdgeTint::Plain => return Ok(Colors::Ends(vec![theme.edge(); graph.node_count()], [0, 1])),
        EdgeTint::Source => [0, 0],
        EdgeTint::Target => [1, 1],
        EdgeTint::Gradient => [0, 1],
    };
    let of_ends = settings.get(EDGE_GRADIENT).map(|name| attribute(graph.node_attribute(name), name)).transpose()?;
    let mut muted = hashbrown::HashMap::new();
    let mute = |&color: &Color| *muted.entry(color).or_insert_with(|| color.mix(theme.edge(), 0.35));
    Ok(Colors::Ends(of_ends.flatten().map_or_else(|| nodes.colors.iter().map(mute).collect(), paint), ends))
}

/// Spreads the edges that share both ends to either side of the straight line, and nests a node's loops.
fn lanes(graph: &Graph) -> Vec<f32> {
    const WIDEST_FAN: f32 = 7.0;
    let key = |(edge, (source, target)): (usize, (usize, usize))| {
        (source.min(target), source.max(target), source > target, edge)
    };
    let mut sorted: Vec<_> = graph.all_ends().enumerate().map(key).collect();
    sorted.par_sort_unstable();
    let mut lanes = vec![0.0; graph.edge_count()];
    for group in sorted.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)).filter(|group| group.len() > 1) {
        let gaps = (group.len() - 1) as f32;
        let gap = (WIDEST_FAN / gaps).min(1.0);
        for (place, &(low, high, is_reversed, edge)) in group.iter().enumerate() {
            // A bend is to the right of travel, so an edge that runs the other way needs the other sign.
            let across = (gaps / 2.0 - place as f32) * if is_reversed { -gap } else { gap };
            lanes[edge] = if low == high { place as f32 * gap } else { across };
        }
    }
    lanes
}
