//! Parallel coordinates: one upright axis for each attribute, and a line across them for each node.

use glam::Vec2;

use super::{Axis, Context, Frame, Label, Layer, Mark, Setting, Side, Text, View, attribute_axes};
use crate::Result;

pub(super) struct Parallel;

impl View for Parallel {
    fn name(&self) -> &'static str {
        "parallel"
    }

    fn help(&self) -> &'static str {
        "Each node is a line that crosses every axis at its value; level bundles mean the attributes agree."
    }

    fn settings(&self) -> Vec<Setting> {
        attribute_axes::settings()
    }

    fn draw(&self, context: &Context, frame: &mut Frame) -> Result<()> {
        let (scales, style) = (attribute_axes::scales(context)?, context.style()?);
        let gaps = (scales.len() - 1) as f32;
        let plot = context.area.inset(56.0, 34.0, 56.0, 10.0);
        let mut axes = Vec::new();
        for (index, scale) in scales.into_iter().enumerate() {
            let [bottom, top] = [1.0, 0.0].map(|y| plot.at(Vec2::new(index as f32 / gaps, y)));
            let title = Text::new(scale.title(), top - Vec2::Y * 20.0, 12.0, context.theme.ink()).bold();
            frame.text(title.fitted((plot.size().x / gaps - 8.0).min(150.0)));
            let axis = Axis::new(scale, Side::Left, bottom, top);
            axis.draw(frame, Layer::Over);
            axes.push(axis);
        }
        // Fainter and thinner as lines multiply, so that their density shows.
        let crowd = (context.graph.node_count() as f32).sqrt();
        let (opacity, width) = ((9.0 / crowd).clamp(0.03, 0.8), (14.0 / crowd).clamp(1.0, 2.0));
        for node in style.largest_first() {
            let color = style.color(node).faded(opacity);
            for pair in axes.windows(2) {
                frame.node(node, Mark::stroke(pair[0].place(node), pair[1].place(node), width, color));
            }
            frame.anchors[node] = axes[0].place(node).midpoint(axes[1].place(node));
        }
        // A name cannot be told from its neighbours' among so many lines, so only the selection is labelled.
        let named = context.selected.iter().map(|&node| Label::beside(node, axes[0].place(node), 3.0));
        frame.labels = Some(named.collect());
        Ok(())
    }
}
