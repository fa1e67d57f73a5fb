//! Each node's colour and radius.

use std::sync::Arc;

use glam::Vec2;
use rayon::prelude::*;

use super::attribute;
use super::coloring::{ColorGroups, Coloring, Ramp, first_grouping};
use super::force_attributes::{compared_attributes, shaping_attribute, shaping_scaling};
use super::map_colors;
use super::mapping::Mapping;
use crate::Result;
use crate::graph::scaling::Scaling;
use crate::graph::{Column, Graph};
use crate::view::settings::Key;
use crate::view::{Color, Legend, Mark, Rect, Setting, Settings, Swatch, Theme};

pub(crate) const COLOR: Key<String> =
    Key::attribute("color", "Colour by", "The attribute that colours the nodes, or none").in_group("Nodes").or_none();
pub(crate) const COLOR_SCALING: Key<Scaling> =
    Key::choice("color_scaling", "Colour scaling", "How its values are spread over the colours").in_group("Nodes");
pub(crate) const COLOR_RAMP: Key<Ramp> =
    Key::choice("color_ramp", "Colour ramp", "The colours of a quantity").in_group("Nodes");
pub(crate) const SIZE: Key<String> =
    Key::attribute("size", "Size by", "The attribute that a node's area shows, or none").in_group("Nodes").or_none();
pub(crate) const SIZE_SCALING: Key<Scaling> =
    Key::choice("size_scaling", "Size scaling", "How its values are spread over the areas; auto is linear")
        .in_group("Nodes");
pub(crate) const NODE_SCALE: Key<f64> =
    Key::number("node_scale", "Node size", 1.0, 0.1..=5.0, "Multiplies every node's radius").in_group("Nodes");
pub(crate) const MAP_STYLE: Key<bool> = Key::flag(
    "map_style",
    "Like a map",
    true,
    "Colour clear communities if nothing else does, give neighbouring groups unlike colours, name them, and enlarge hubs",
)
.in_group("Nodes");

pub(super) const SWATCH_RADIUS: f32 = 5.0;
/// Among more nodes than this, sizes spread as far as gives all hubs together this share of the picture.
const MANY_NODES: usize = 5_000;
const SHARE_OF_HUBS: f32 = 0.05;

pub(super) fn settings() -> Vec<Setting> {
    vec![
        COLOR.declare(),
        COLOR_SCALING.declare(),
        COLOR_RAMP.declare(),
        SIZE.declare(),
        SIZE_SCALING.declare(),
        NODE_SCALE.declare(),
        MAP_STYLE.declare(),
    ]
}

pub(super) struct NodeStyles {
    pub(super) colors: Vec<Color>,
    pub(super) radii: Vec<f32>,
    /// Whether a node lacks a value that its colour, its size or its place should show.
    pub(super) is_missing: Vec<bool>,
    /// The groups that the colours show, if they show any.
    pub(super) groups: Option<ColorGroups>,
}

/// Where the nodes get their colours.
#[derive(Clone, Copy)]
pub(super) enum NodeColors<'a> {
    /// From the view.
    Given(&'a [Color]),
    /// From an attribute. These are the nodes' places in the pane's layout, or none.
    Mapped(&'a [Vec2]),
}

/// Colours the nodes by a column.
pub(super) fn coloring(
    graph: &Graph,
    column: Arc<Column>,
    scaling: Scaling,
    settings: &Settings,
    theme: Theme,
    places: &[Vec2],
) -> Coloring {
    let adjust = |groups: &mut ColorGroups| {
        if settings.get(MAP_STYLE) && column.rows() == graph.node_count() {
            map_colors::adjust(groups, graph, &column, places, theme);
        }
    };
    let swatch = |color| Swatch::Disc(color, SWATCH_RADIUS);
    Coloring::adjusted(column.clone(), scaling, settings.get(COLOR_RAMP), theme, swatch, adjust)
}

impl NodeStyles {
    pub(super) fn new(
        graph: &Graph,
        settings: &Settings,
        theme: Theme,
        area: Rect,
        source: NodeColors,
        legends: &mut Vec<Legend>,
    ) -> Result<Self> {
        let read = |name: &str| attribute(graph.node_attribute(name), name);
        let shaping = shaping_attribute(graph, settings);
        let drawn = |name: &str| graph.node_table().get(&format!("viz_{name}")).or(graph.node_table().get(name));
        let color = match settings.get(COLOR).or(shaping.as_deref()) {
            _ if matches!(source, NodeColors::Given(_)) => None,
            Some(name) => read(name)?,
            None => match drawn("color").or_else(|| first_grouping(graph)) {
                None if settings.get(MAP_STYLE) => graph.clear_communities()?,
                stored => stored.cloned(),
            },
        };
        // A file that comes with a drawing has its own sizes.
        let own = drawn("x").and(drawn("size"));
        let size = read(settings.get(SIZE).unwrap_or(own.map_or("degree", |sizes| sizes.name())))?;
        let mut shown: Vec<Arc<Column>> = color.iter().chain(&size).cloned().collect();
        shown.extend(compared_attributes(graph, settings).iter().filter_map(|name| graph.node_attribute(name).ok()));
        let lacks = |node: usize| shown.iter().any(|column| column.is_missing(node));
        let is_missing: Vec<bool> = (0..graph.node_count()).into_par_iter().with_min_len(1 << 15).map(lacks).collect();

        let (mut colors, places) = match source {
            NodeColors::Given(colors) => (colors.to_vec(), &[][..]),
            NodeColors::Mapped(places) => (vec![theme.category(0); graph.node_count()], places),
        };
        let mut groups = None;
        if let Some(column) = color {
            let scaling = match settings.get(COLOR_SCALING) {
                Scaling::Auto if shaping.as_deref() == Some(column.name()) => shaping_scaling(settings),
                chosen => chosen,
            };
            let coloring = coloring(graph, column, scaling, settings, theme, places);
            colors = coloring.colors.iter().map(|color| color.unwrap_or(theme.muted())).collect();
            legends.extend(coloring.legend);
            groups = coloring.groups;
        }
        let radii = radii(size, graph.node_count(), settings, theme, area, legends);
        if is_missing.contains(&true) {
            let ring = Swatch::Mark(hollow(Vec2::ZERO, SWATCH_RADIUS, theme.muted(), theme));
            legends.push(Legend::Swatches { title: "missing".into(), entries: vec![(ring, "no value".into())] });
        }
        Ok(Self { colors, radii, is_missing, groups })
    }
}

/// The mark of a node with a missing value.
pub(super) fn hollow(centre: Vec2, radius: f32, color: Color, theme: Theme) -> Mark {
    Mark::disc(centre, radius, theme.background()).outlined((radius * 0.4).min(1.6), color)
}

fn radii(
    size: Option<Arc<Column>>,
    count: usize,
    settings: &Settings,
    theme: Theme,
    area: Rect,
    legends: &mut Vec<Legend>,
) -> Vec<f32> {
    let spacing = (area.size().element_product() / count.max(1) as f32).sqrt();
    let (scale, is_crowd) = (settings.get(NODE_SCALE) as f32, count > MANY_NODES && settings.get(MAP_STYLE));
    let least = (spacing * 0.085).clamp(if is_crowd { (spacing * 0.3).min(0.7) } else { 0.7 }, 6.0);
    let scaling = Some(settings.get(SIZE_SCALING)).filter(|&chosen| chosen != Scaling::Auto);
    let mapping = size.map(|column| Mapping::new(column, scaling.unwrap_or(Scaling::Linear), 3));
    let Some(mapping) = mapping.filter(Mapping::varies) else { return vec![least * scale * 1.25; count] };
    let greatest = match is_crowd {
        true => {
            let shares: f64 = (0..count).filter_map(|node| mapping.of_row(node)).map(f64::from).sum();
            let room = SHARE_OF_HUBS * area.size().element_product() / (std::f32::consts::PI * shares as f32);
            (least * least + room).sqrt().min(13.0).max(3.0 * least)
        }
        false => (spacing * 0.42).clamp(4.0, 17.0),
    };
    let (least, greatest) = (least * scale, greatest * scale);
    let radius = |share: f32| (least * least + (greatest * greatest - least * least) * share).sqrt();
    legends.push(mapping.legend(|share| Swatch::Disc(theme.missing(), radius(share))));
    (0..count).map(|node| radius(mapping.of_row(node).unwrap_or(0.0))).collect()
}
