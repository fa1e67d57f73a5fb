//! Regions as bands, one above the other, which share a level axis.

use glam::Vec2;

use super::{Layout, PLACE_X, PLACE_Y};
use crate::Result;
use crate::view::text::label_room::counted;
use crate::view::{Axis, Frame, Label, Layer, Mark, Rect, Scale, Shape, Side, Spacing, Style, Text};

const GAP: f32 = 8.0;
const TITLE_BAND: f32 = 22.0;
const AXIS_ROOM: f32 = 46.0;

/// Anchors the nodes, and draws the regions and their axes.
pub(super) fn place(layout: &Layout, frame: &mut Frame) -> Result<()> {
    let (graph, settings, theme) = (layout.context.graph, layout.context.settings, frame.theme);
    let scale = |name: &str| graph.node_attribute(name).map(|column| Scale::new(column, Spacing::Auto).rounded());
    let upright = settings.get(PLACE_Y).map(scale).transpose()?;
    let area = layout.area.inset(if upright.is_some() { AXIS_ROOM * 1.3 } else { 0.0 }, 0.0, 0.0, AXIS_ROOM);
    let inner = area.inset(18.0, 0.0, 24.0, 0.0);
    let level =
        Axis::new(scale(layout.main_attribute(PLACE_X))?, Side::Bottom, inner.max.with_x(inner.min.x), inner.max);
    let weight = |members: &Vec<usize>| (members.len() as f32).sqrt() + 2.0;
    let (all, mut top) = (layout.members.iter().map(weight).sum::<f32>(), area.min.y);
    for (index, (members, name)) in layout.members.iter().zip(&layout.regions.names).enumerate() {
        let bottom = top + area.size().y * weight(members) / all;
        let band = Rect::new(area.min.with_y(top), area.max.with_y(bottom)).inset(0.0, 0.0, 0.0, GAP);
        top = bottom;
        frame.keyed_guide(
            format!("region {name}"),
            Layer::Under,
            Mark::rect(band, theme.plate()).outlined(1.0, theme.grid()),
        );
        let title = Text::new(name, band.min + Vec2::new(8.0, 12.0), 12.0, theme.ink())
            .bold()
            .aligned(0.0, 0.5)
            .with_halo(theme.plate());
        let count =
            Text::new(counted(members.len(), "node"), Vec2::new(band.max.x - 8.0, title.at.y), 10.5, theme.muted());
        frame.text(title.fitted(band.size().x * 0.7));
        frame.text(count.aligned(1.0, 0.5));
        let inside =
            band.inset(0.0, TITLE_BAND.min(band.size().y * 0.3) + 6.0, 0.0, 10.0_f32.min(band.size().y * 0.15));
        let axis = upright.clone().map(|scale| Axis::new(scale, Side::Left, inside.max.with_x(band.min.x), inside.min));
        let mut members = members.clone();
        members.sort_by(|&a, &b| level.place(a).x.total_cmp(&level.place(b).x));
        for (rank, &node) in members.iter().enumerate() {
            // With no attribute for the height, steps of the golden ratio keep nodes of like value apart.
            let spread = || inside.at(Vec2::splat((0.5 + rank as f64 * 0.618_033_988_75).fract() as f32));
            frame.anchors[node] =
                Vec2::new(level.place(node).x, axis.as_ref().map_or_else(spread, |axis| axis.place(node)).y);
        }
        if let Some(axis) = axis {
            axis.draw(frame, Layer::Under);
            if index == layout.members.len() / 2 {
                axis.draw_title(frame);
            }
        }
    }
    level.draw_grid(frame, area.size().y);
    level.draw(frame, Layer::Under);
    level.draw_title(frame);
    Ok(())
}

pub(super) fn draw(frame: &mut Frame, style: &Style, edges: impl Iterator<Item = usize>) {
    for edge in edges {
        let mut link = style.link(edge);
        let (source, target) = frame.graph.ends(edge);
        if let (Shape::Link(form), true) = (&mut link.shape, source != target) {
            // Nodes of one value lie in line, where straight links would hide each other.
            form.bow += 0.06;
        }
        frame.edge(edge, link);
    }
    let largest_first = style.largest_first();
    largest_first.iter().rev().for_each(|&node| frame.node(node, style.disc(node, frame.anchors[node])));
    largest_first
        .into_iter()
        .for_each(|node| frame.label(Label::beside(node, frame.anchors[node], style.radius(node))));
}
