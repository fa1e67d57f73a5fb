//! Attributes as rings around the circle: bars for quantities, coloured cells for categories.

use glam::Vec2;

use super::RIM;
use crate::Result;
use crate::graph::ColumnKind;
use crate::view::geometry::curve::polar;
use crate::view::style::{column_colors, short_number};
use crate::view::{Color, Context, Frame, Layer, Legend, Mark, Swatch};

const GAP: f32 = 3.0;

pub(super) struct Rim<'a> {
    pub centre: Vec2,
    /// Each node's angle.
    pub angles: &'a [f32],
    /// The angle that one node takes.
    pub step: f32,
}

/// The thickness of each ring, in points, for a circle that may reach as far as `outermost`.
pub(super) fn thicknesses(context: &Context, outermost: f32) -> Result<Vec<f32>> {
    let names = context.settings.get(RIM);
    let most = outermost * 0.4 / names.len() as f32;
    let thickness = |name: &&str| {
        let is_bars = context.graph.node_attribute(name)?.kind() == ColumnKind::Number;
        Ok(most.min(if is_bars { 30.0 } else { 12.0 }))
    };
    names.iter().map(thickness).collect()
}

impl Rim<'_> {
    /// Draws the rings from `radius` outward.
    pub fn draw(&self, context: &Context, frame: &mut Frame, mut radius: f32, thicknesses: &[f32]) -> Result<()> {
        for (index, (name, &thickness)) in context.settings.get(RIM).into_iter().zip(thicknesses).enumerate() {
            let (column, theme) = (context.graph.node_attribute(name)?, frame.theme);
            let (depth, title) = ((thickness - GAP).max(thickness / 2.0), format!("ring {}: {name}", index + 1));
            let track = Mark::ring(self.centre, radius + depth / 2.0, depth, theme.plate());
            frame.keyed_guide(format!("rim {name}"), Layer::Under, track.to_scale());
            if let (ColumnKind::Number, Some((least, most))) = (column.kind(), column.range()) {
                let (least, most, color) =
                    (least.min(0.0), most.max(0.0), theme.edge().mix(theme.category(index + 6), 0.5));
                let at = |value: f64| radius + depth * ((value - least) / (most - least).max(f64::MIN_POSITIVE)) as f32;
                for node in 0..column.rows() {
                    let bar = column.number(node).filter(|&value| value != 0.0).map(|value| [at(0.0), at(value)]);
                    bar.into_iter().for_each(|radii| frame.node(node, self.bar(node, radii, color)));
                }
                let range = format!("{} to {}", short_number(least), short_number(most));
                frame.legends.push(Legend::Swatches { title, entries: vec![(Swatch::Line(color, 5.0), range)] });
            } else {
                let colors = column_colors(context, frame, column.as_ref().clone().renamed(title).into());
                for (node, color) in colors.into_iter().enumerate() {
                    color
                        .into_iter()
                        .for_each(|color| frame.node(node, self.bar(node, [radius, radius + depth], color)));
                }
            }
            radius += thickness;
        }
        Ok(())
    }

    fn bar(&self, node: usize, radii: [f32; 2], color: Color) -> Mark {
        let [from, to] = radii.map(|radius| polar(self.centre, radius, self.angles[node]));
        let radius = (self.step * radii[0] * 0.42).min(9.0);
        Mark::band(from, to, 2.0 * radius, color).to_scale()
    }
}
