//! Regions as sorted lists side by side, as in Jigsaw's list view (Stasko, Görg and Liu, 2008).

use glam::Vec2;

use super::{Layout, PLACE_Y};
use crate::Result;
use crate::graph::ColumnKind;
use crate::view::geometry::curve::{affordable, cubic};
use crate::view::shared::grouping::Groups;
use crate::view::text::label_room::in_cell;
use crate::view::{Frame, Label, Mark, Rect, Style, Text};

const TITLE_BAND: f32 = 34.0;
const TALLEST_ROW: f32 = 32.0;
const WIDEST_LIST: f32 = 150.0;

/// Anchors the nodes, heads the lists, and gives each node's row.
pub(super) fn place(layout: &Layout, frame: &mut Frame) -> Result<Vec<Rect>> {
    let (area, theme) = (layout.area, frame.theme);
    let column = layout.context.graph.node_attribute(layout.main_attribute(PLACE_Y))?;
    let ranks = Groups::by(&column).codes;
    let pitch = area.size().x / layout.members.len() as f32;
    let width = (pitch * 0.56).min(WIDEST_LIST);
    let mut rows = vec![Rect::default(); ranks.len()];
    for (index, (members, name)) in layout.members.iter().zip(&layout.regions.names).enumerate() {
        let top = Vec2::new(area.min.x + pitch * (index as f32 + 0.5), area.min.y + TITLE_BAND);
        frame.text(Text::new(name, top - Vec2::Y * 24.0, 12.0, theme.ink()).bold().fitted(pitch - 6.0));
        frame.text(
            Text::new(format!("by {}", column.name()), top - Vec2::Y * 10.0, 10.0, theme.muted()).fitted(pitch - 6.0),
        );
        let mut members = members.clone();
        // Amounts read best from the greatest down; names and dates from the first.
        let sign = if column.kind() == ColumnKind::Number { -1 } else { 1 };
        members.sort_by_key(|&node| (column.is_missing(node), sign * ranks[node] as isize));
        let height = ((area.max.y - top.y).max(1.0) / members.len() as f32).min(TALLEST_ROW);
        for (place, node) in members.into_iter().enumerate() {
            frame.anchors[node] = top + Vec2::Y * height * (place as f32 + 0.5);
            rows[node] = Rect::around(frame.anchors[node], Vec2::new(width, height) / 2.0);
        }
    }
    Ok(rows)
}

pub(super) fn draw(frame: &mut Frame, style: &Style, edges: impl Iterator<Item = usize>, rows: &[Rect], area: Rect) {
    let (theme, steps) = (frame.theme, affordable(20, frame.graph.edge_count()));
    let margin = rows.iter().map(|row| row.min.x - area.min.x).fold(f32::INFINITY, f32::min);
    for edge in edges {
        let [from, to] = <[usize; 2]>::from(frame.graph.ends(edge)).map(|node| rows[node]);
        let side = |row: Rect, sign: f32| row.centre() + Vec2::X * sign * row.size().x / 2.0;
        let way = to.centre() - from.centre();
        let controls = if way.x.abs() < from.size().x / 2.0 {
            // A link within a list loops out on the side that faces the nearer border.
            let sign = (from.centre().x - area.centre().x).signum();
            let bulge =
                Vec2::X * sign * (8.0 + way.y.abs() * 0.4).min(margin * (0.5 + 0.8 * way.y.abs() / area.size().y));
            let [start, end] = [from, to].map(|row| side(row, sign));
            [start, start + bulge, end + bulge, end]
        } else {
            let (start, end) = (side(from, way.x.signum()), side(to, -way.x.signum()));
            [start, start.with_x(start.x.midpoint(end.x)), end.with_x(start.x.midpoint(end.x)), end]
        };
        frame.route(edge, &style.link(edge), cubic(controls, steps).collect());
    }
    for (node, &row) in rows.iter().enumerate() {
        let fill = style.color(node).mix(theme.background(), 0.62);
        frame.node(node, Mark::rect(row, fill).outlined((row.size().y * 0.05).min(0.6), theme.background()));
        let label = Label { align: Vec2::new(0.0, 0.5), ..Label::at(node, row.at(Vec2::new(0.04, 0.5))) };
        frame.label(in_cell(&frame.graph, label, row.size() * Vec2::new(0.93, 1.0), fill));
    }
}
