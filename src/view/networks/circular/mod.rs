//! Nodes on a circle, their attributes around it, and edges bundled by the groups that they join.

mod bundles;
mod rim;

use std::f32::consts::{FRAC_PI_2, PI, TAU};

use glam::Vec2;

use self::bundles::Bundles;
use self::rim::Rim;
use crate::Result;
use crate::view::geometry::curve::{affordable, arc, crowd_opacity, polar, without_arrows};
use crate::view::settings::Key;
use crate::view::shared::ordering::{self, ORDER, Ordering};
use crate::view::style::nodes::NODE_SCALE;
use crate::view::text::label_room::{LabelRow, evenly, write_notes};
use crate::view::{Color, Context, Frame, Label, Layer, Mark, Setting, Style, Text, View};

const BUNDLING: Key<f64> =
    Key::number("bundling", "Bundling", 0.85, 0.0..=1.0, "How tightly edges are bundled; 0 draws them straight");
const RIM: Key<Vec<String>> = Key::attributes("rim", "Rings", "The attributes to show as rings, innermost first");

/// Room outside the labels for the groups' arcs and names, in points.
const GROUP_BAND: f32 = 20.0;

pub(crate) struct Circular;

impl View for Circular {
    fn name(&self) -> &'static str {
        "circular"
    }

    fn help(&self) -> &'static str {
        "Nodes lie on a circle, group by group, and edges between the same groups run in a bundle."
    }

    fn settings(&self) -> Vec<Setting> {
        let own = [BUNDLING.declare(), RIM.declare()];
        [&ordering::settings()[..], &own, &[crate::view::text::labels::limit_setting()]].concat()
    }

    fn draw(&self, context: &Context, frame: &mut Frame) -> Result<()> {
        let (graph, settings, centre) = (context.graph, context.settings, context.area.centre());
        if graph.node_count() == 0 {
            return Ok(());
        }
        let ordering = Ordering::of(context, settings.get(ORDER))?;
        let (positions, length) = ordering.spaced();
        let has_groups = ordering.groups.len() > 2;
        let step = TAU / (length + if has_groups { (length / 130.0).max(1.0) } else { 0.0 });
        let angles: Vec<f32> = positions.iter().map(|position| PI + (position - length / 2.0) * step).collect();
        let outermost = context.area.size().min_element() / 2.0 - if has_groups { GROUP_BAND } else { 0.0 };
        let labels = LabelRow::new(context, graph, &ordering.nodes, outermost * 0.75 * step, outermost * 0.24);
        let rings = rim::thicknesses(context, outermost)?;
        let clearance = (outermost * step * 0.5).clamp(4.5, 13.0) * settings.get(NODE_SCALE) as f32;
        let label_radius = outermost - labels.reach;
        let radius = (label_radius - rings.iter().sum::<f32>() - clearance).max(1.0);
        frame.anchors = angles.iter().map(|&angle| polar(centre, radius, angle)).collect();
        if context.centres_only {
            return Ok(());
        }
        let colors = ordering::colors(context, frame)?;
        let style = Style::spaced(
            context,
            frame,
            without_arrows(settings),
            &colors,
            radius * step,
            crowd_opacity(graph.edge_count()),
        )?;
        let bundles = Bundles::new(&ordering, &angles, centre, radius);
        let (strength, steps) = (settings.get(BUNDLING) as f32, affordable(32, graph.edge_count()));
        for (edge, (source, target)) in graph.all_ends().enumerate() {
            if source == target || strength == 0.0 {
                frame.edge(edge, style.link(edge));
            } else {
                let points = bundles.curve([source, target], frame.edge_anchors(edge), strength, steps);
                frame.route(edge, &style.link(edge), points);
            }
        }
        frame.label_limits.nodes = crate::view::text::labels::limit(settings);
        let largest_first = style.largest_first();
        for &node in &largest_first {
            frame.node(node, style.disc(node, frame.anchors[node]));
        }
        Rim { centre, angles: &angles, step }.draw(context, frame, radius + clearance + 2.0, &rings)?;
        frame.labels = Some(Vec::new());
        let is_crowded = label_radius * step < labels.size * 1.2;
        for node in if is_crowded || frame.label_limits.nodes.is_some() {
            largest_first
        } else {
            evenly(&ordering.nodes).collect()
        } {
            let at = polar(centre, label_radius, angles[node]);
            frame.label(labels.fit(Label::outward(node, at, 0.01, angles[node] - FRAC_PI_2)));
        }
        for group in ordering.outer_groups().filter(|_| has_groups) {
            let [first, last] = [group.places.start, group.places.end - 1].map(|place| angles[ordering.nodes[place]]);
            let color = ordering.color_of(group, &colors).unwrap_or(frame.theme.missing());
            draw_group(frame, &group.name, centre, outermost + 4.0, [first - step * 0.4, last + step * 0.4], color);
        }
        write_notes(frame, context.area, centre.x + outermost * 0.5, std::slice::from_ref(&ordering.note));
        Ok(())
    }
}

/// An arc along a group, and its name if that fits.
fn draw_group(frame: &mut Frame, name: &str, centre: Vec2, radius: f32, [start, end]: [f32; 2], color: Color) {
    let (length, middle) = ((end - start) * radius, start.midpoint(end));
    if length < 3.0 {
        return;
    }
    frame.keyed_guide(
        format!("group {name}"),
        Layer::Under,
        Mark::path(arc(centre, radius, start, end).collect(), 2.5, color),
    );
    let text = Text::new(name, polar(centre, radius + 10.0, middle), 11.0, color.mix(frame.theme.ink(), 0.35)).bold();
    if !name.is_empty() && text.extent().x < length + 6.0 {
        frame.text(text.turned(if middle.cos() < 0.0 { middle - PI } else { middle }));
    }
}
