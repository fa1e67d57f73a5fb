//! Scatter plots side by side: each attribute against the one before it.

use glam::Vec2;

use super::{Axis, Context, Frame, Layer, Rect, Setting, Side, View, attribute_axes};
use crate::Result;

/// The most that a plot's height may be, as a multiple of its width.
const TALLEST: f32 = 1.45;

pub(super) struct Scatter;

impl View for Scatter {
    fn name(&self) -> &'static str {
        "scatter"
    }

    fn help(&self) -> &'static str {
        "Each node is one disc in every plot, and each plot shows an attribute against the one before it."
    }

    fn settings(&self) -> Vec<Setting> {
        attribute_axes::settings()
    }

    fn draw(&self, context: &Context, frame: &mut Frame) -> Result<()> {
        let (scales, style) = (attribute_axes::scales(context)?, context.style()?);
        let count = scales.len() - 1;
        let cell = context.area.size() / Vec2::new(count as f32, 1.0);
        let row =
            Rect::around(context.area.centre(), Vec2::new(context.area.size().x, cell.y.min(cell.x * TALLEST)) / 2.0);
        let mut plots = Vec::new();
        for (index, pair) in scales.windows(2).enumerate() {
            let [left, right] = [index, index + 1].map(|edge| edge as f32 / count as f32);
            let cell =
                Rect::new(row.at(Vec2::new(left, 0.0)), row.at(Vec2::new(right, 1.0))).inset(0.0, 10.0, 22.0, 44.0);
            let upright = |plot: Rect| Axis::new(pair[1].clone(), Side::Left, plot.at(Vec2::Y), plot.min);
            let plot = cell.inset(upright(cell).depth() + 22.0, 0.0, 0.0, 0.0);
            let (across, up) = (Axis::new(pair[0].clone(), Side::Bottom, plot.at(Vec2::Y), plot.max), upright(plot));
            for (axis, reach) in [(&across, plot.size().y), (&up, plot.size().x)] {
                axis.draw_grid(frame, reach);
            }
            for axis in [&across, &up] {
                axis.draw(frame, Layer::Under);
                axis.draw_title(frame);
            }
            plots.push((across, up));
        }
        for node in style.largest_first() {
            for (index, (across, up)) in plots.iter().enumerate() {
                let centre = Vec2::new(across.place(node).x, up.place(node).y);
                let mut disc = style.disc(node, centre);
                disc.shape.thicken(0.75);
                disc.paint = disc.paint.faded(0.8);
                frame.node(node, disc);
                if index == 0 {
                    frame.anchors[node] = centre;
                }
            }
        }
        Ok(())
    }
}
