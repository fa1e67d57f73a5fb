//! Glyphs: each node is a star or an ellipse whose axes are its attributes.

use std::f32::consts::{FRAC_PI_2, TAU};

use glam::Vec2;

use crate::Result;
use crate::graph::ColumnKind;
use crate::view::settings::{Key, choices, unused};
use crate::view::shared::attribute_axes::{self, PlotAttributes};
use crate::view::shared::compared_graphs::ComparedGraphs;
use crate::view::shared::plot_items;
use crate::view::style::force_attributes::ATTRIBUTES;
use crate::view::style::nodes::{NODE_SCALE, SIZE};
use crate::view::style::uncertain::BLUR;
use crate::view::style::{first_grouping, short_number};
use crate::view::{
    Axis, Changes, Color, Context, Frame, Label, Layer, Legend, Mark, Rect, Scale, Setting, Settings, Side, Spacing,
    Subject, Swatch, Text, View,
};

choices! {
    enum GlyphKind {
        Star = "star",
        Ellipse = "ellipse",
    }
}

choices! {
    enum GlyphPlaces {
        Grid = "grid",
        Scatter = "scatter",
    }
}

const SHAPE: Key<GlyphKind> =
    Key::choice("shape", "Shape", "An ellipse shows three attributes: height, width and turn");
const PLACE: Key<GlyphPlaces> = Key::choice("place", "Place", "In rows, or by the first two attributes");
const SORT: Key<String> =
    Key::attribute("sort", "Sort by", "What orders the grid, highest first; by default type, then area")
        .shown_when(PLACE, &[GlyphPlaces::Grid.word()]);

/// The length of an axis at its least value, as a share of the longest, so that no glyph vanishes.
const SHORTEST: f32 = 0.15;
const LARGEST_RADIUS: f32 = 70.0;
/// The height of the key above the glyphs, in points.
const KEY: f32 = 112.0;
const ELLIPSE_SIDES: usize = 24;

pub(crate) struct Glyph;

impl View for Glyph {
    fn name(&self) -> &'static str {
        "glyph"
    }

    fn help(&self) -> &'static str {
        "Each node is a shape whose axes are its attributes, so like nodes look alike; uncertain parts are pale."
    }

    fn settings(&self) -> Vec<Setting> {
        let mut settings = attribute_axes::settings(ATTRIBUTES.with_help("The glyph's axes, clockwise from the top"));
        settings.extend([SHAPE.declare(), PLACE.declare(), SORT.declare()]);
        [settings, unused::edges_and(&[unused::SIZES, &[BLUR.name]])].concat()
    }

    fn subject(&self, settings: &Settings) -> Subject {
        plot_items::subject(settings, false)
    }

    fn follow_up(&self, before: &Settings, after: &Settings) -> Changes {
        plot_items::follow_up(self, before, after)
    }

    fn draw(&self, context: &Context, frame: &mut Frame) -> Result<()> {
        let (settings, sides) = (context.settings, ComparedGraphs::new(context, [context.graph_index]));
        let is_star = settings.get(SHAPE) != GlyphKind::Ellipse;
        let mut attributes = PlotAttributes::new(settings, &sides, ATTRIBUTES);
        attributes.fill(if is_star { 3 } else { 2 });
        attributes.names.truncate(if is_star { usize::MAX } else { 3 });
        let shape = GlyphShape { scales: attributes.scales()?.into_iter().flatten().collect(), is_star };
        let style = plot_items::style(context, frame, 1.0, &[SIZE])?;
        let has_key = context.area.size().y > 3.0 * KEY;
        if has_key {
            shape.draw_key(frame, Rect::new(context.area.min, context.area.at(Vec2::X) + Vec2::Y * (KEY - 14.0)));
        }
        let area = context.area.inset(0.0, if has_key { KEY } else { 0.0 }, 0.0, 0.0);
        let radius = match settings.get(PLACE) {
            GlyphPlaces::Scatter => place_by_values(frame, &shape.scales, area),
            GlyphPlaces::Grid => place_in_grid(frame, &order(context, &shape.scales)?, area),
        } * settings.get(NODE_SCALE) as f32;
        for node in 0..context.graph.node_count() {
            for mark in shape.marks(node, frame.anchors[node], radius, style.color(node), context.theme.missing()) {
                frame.node(node, mark);
            }
        }
        if shape.scales.iter().any(|scale| scale.column().uncertainty().is_some()) {
            let entry =
                |share: f32| (Swatch::Disc(context.theme.muted().faded(opacity(share)), 5.0), share.to_string());
            frame
                .legends
                .push(Legend::Swatches { title: "uncertainty".into(), entries: [0.0, 0.5, 1.0].map(entry).into() });
        }
        Ok(())
    }
}

fn opacity(uncertainty: f32) -> f32 {
    0.9 - 0.8 * uncertainty
}

/// The glyph of any node.
struct GlyphShape {
    scales: Vec<Scale>,
    is_star: bool,
}

impl GlyphShape {
    fn direction(&self, axis: usize) -> Vec2 {
        let turns = if self.is_star { axis as f32 / self.scales.len() as f32 } else { axis as f32 / 4.0 };
        Vec2::from_angle(TAU * turns - FRAC_PI_2)
    }

    /// A star is one polygon or, where its axes differ in certainty or lack a value, one kite for each.
    fn marks(&self, node: usize, centre: Vec2, radius: f32, color: Color, missing: Color) -> Vec<Mark> {
        let length =
            |axis: usize| radius * (SHORTEST + (1.0 - SHORTEST) * self.scales[axis].of_row(node).unwrap_or(0.0));
        let doubt = |axis: usize| self.scales[axis].column().uncertainty().map(|all| all[node] as f32);
        let painted = |points: Vec<Vec2>, axes: std::ops::Range<usize>| {
            let lacks = axes
                .clone()
                .any(|axis| self.scales[axis].of_row(node).is_none() || doubt(axis).is_some_and(f32::is_nan));
            let mean = axes.clone().filter_map(doubt).sum::<f32>() / axes.len() as f32;
            let rim = (radius * 0.08).min(1.0);
            match lacks {
                true => Mark::polygon(points, Color::CLEAR).outlined(rim, missing),
                false => Mark::polygon(points, color.faded(opacity(mean))).outlined(rim * 0.7, color),
            }
        };
        let count = self.scales.len();
        if !self.is_star {
            let turn = Vec2::from_angle(
                self.scales.get(2).and_then(|scale| scale.of_row(node)).unwrap_or(0.0) * FRAC_PI_2 / 2.0,
            );
            let around = (0..ELLIPSE_SIDES).map(|step| Vec2::from_angle(TAU * step as f32 / ELLIPSE_SIDES as f32));
            return vec![painted(
                around.map(|unit| centre + turn.rotate(unit * Vec2::new(length(1), length(0)))).collect(),
                0..count,
            )];
        }
        let tip = |axis: usize| centre + self.direction(axis % count) * length(axis % count);
        if (0..count).all(|axis| doubt(axis).is_none() && self.scales[axis].of_row(node).is_some()) {
            return vec![painted((0..count).map(tip).collect(), 0..count)];
        }
        let kite = |axis| {
            vec![centre, tip(axis).midpoint(tip(axis + count - 1)), tip(axis), tip(axis).midpoint(tip(axis + 1))]
        };
        (0..count).map(|axis| painted(kite(axis), axis..axis + 1)).collect()
    }

    /// One glyph at full size, each axis named with its range.
    fn draw_key(&self, frame: &mut Frame, area: Rect) {
        let (theme, centre, radius) = (frame.theme, area.centre(), area.size().y / 2.0 - 15.0);
        let spokes = if self.is_star { self.scales.len() } else { 2 };
        let outline = match self.is_star {
            true => {
                Mark::polygon((0..spokes).map(|axis| centre + self.direction(axis) * radius).collect(), theme.plate())
            }
            false => Mark::disc(centre, radius, theme.plate()).to_scale(),
        };
        frame.guide(Layer::Under, outline.outlined(1.0, theme.grid()));
        let mut written: Vec<Rect> = Vec::new();
        for (axis, scale) in self.scales.iter().enumerate() {
            let range = scale.column().range().filter(|_| scale.column().kind() == ColumnKind::Number);
            let range = range.map(|(low, high)| format!(", {} to {}", short_number(low), short_number(high)));
            let (direction, role) =
                if axis < spokes { (self.direction(axis), "") } else { (Vec2::NEG_X, "turned by ") };
            if axis < spokes {
                frame.guide(Layer::Under, Mark::stroke(centre, centre + direction * radius, 1.0, theme.muted()));
            }
            let align = Vec2::new(0.5 - (direction.x * 4.0).clamp(-0.5, 0.5), 0.5 - direction.y / 2.0);
            let content = format!("{role}{}{}", scale.title(), range.unwrap_or_default());
            let text =
                Text::new(content, centre + direction * (radius + 4.0), 11.0, theme.ink()).aligned(align.x, align.y);
            let text = text.fitted(area.size().x / 2.0 - radius);
            let bounds = text.bounds().shrink(Vec2::splat(1.0));
            if !written.iter().any(|other| other.overlaps(bounds)) {
                written.push(bounds);
                frame.text(text);
            }
        }
    }
}

fn order(context: &Context, scales: &[Scale]) -> Result<Vec<usize>> {
    let chosen = context.settings.get(SORT).map(|name| context.graph.node_attribute(name)).transpose()?;
    let sort =
        chosen.or_else(|| first_grouping(context.graph).cloned()).map(|column| Scale::new(column, Spacing::Linear));
    let key = |node: usize| {
        let rank =
            sort.as_ref().and_then(|scale| Some(scale.of_row(node)? * if scale.band() > 0.0 { 1.0 } else { -1.0 }));
        [rank.unwrap_or(f32::MAX), -scales.iter().filter_map(|scale| scale.of_row(node)).sum::<f32>()]
    };
    let mut keyed: Vec<_> = (0..context.graph.node_count()).map(|node| (key(node), node)).collect();
    keyed.sort_by(|(a, _), (b, _)| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
    Ok(keyed.into_iter().map(|(_, node)| node).collect())
}

/// Anchors the nodes in rows with their names beneath, and gives the glyphs' radius.
fn place_in_grid(frame: &mut Frame, order: &[usize], area: Rect) -> f32 {
    let cell_of = |columns: usize| area.size() / Vec2::new(columns as f32, order.len().div_ceil(columns).max(1) as f32);
    let columns =
        (1..=order.len()).max_by(|&a, &b| cell_of(a).min_element().total_cmp(&cell_of(b).min_element())).unwrap_or(1);
    let cell = cell_of(columns).min(Vec2::splat(2.4 * LARGEST_RADIUS));
    let name_height = if cell.y > 44.0 { 13.0 } else { 0.0 };
    let radius = ((cell - Vec2::Y * name_height).min_element() * 0.48).min(LARGEST_RADIUS);
    let corner = area.min + Vec2::X * (area.size().x - cell.x * columns as f32) / 2.0;
    frame.labels = Some(Vec::new());
    for (index, &node) in order.iter().enumerate() {
        let centre = corner + cell * (Vec2::new((index % columns) as f32, (index / columns) as f32) + 0.5)
            - Vec2::Y * name_height / 2.0;
        frame.anchors[node] = centre;
        let room = Some(Vec2::new(cell.x - 3.0, cell.y * 0.27));
        frame.label(Label {
            align: Vec2::new(0.5, 0.0),
            size: 10.0,
            room,
            ..Label::at(node, centre + Vec2::Y * radius)
        });
    }
    radius
}

/// Anchors the nodes by the first two attributes, and gives the glyphs' radius.
fn place_by_values(frame: &mut Frame, scales: &[Scale], area: Rect) -> f32 {
    let radius = ((area.size().element_product() / frame.anchors.len().max(1) as f32).sqrt() * 0.3).clamp(3.0, 26.0);
    let plot = area.inset(64.0, radius, radius, 44.0);
    let across = Axis::new(scales[0].clone(), Side::Bottom, plot.at(Vec2::Y), plot.max);
    let up = Axis::new(scales[1].clone(), Side::Left, plot.at(Vec2::Y), plot.min);
    for (axis, reach) in [(&across, plot.size().y), (&up, plot.size().x)] {
        axis.draw_grid(frame, reach);
        axis.draw(frame, Layer::Under);
        axis.draw_title(frame);
    }
    for (node, anchor) in frame.anchors.iter_mut().enumerate() {
        *anchor = Vec2::new(across.place(node).x, up.place(node).y);
    }
    radius
}
