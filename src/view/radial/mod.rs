//! Radial exploration: rings of equal distance around a focus (Yee, Fisher, Dhamija and Hearst, 2001).

mod layout;

use std::f32::consts::TAU;
use std::sync::Arc;

use glam::Vec2;

use self::layout::{Constraints, Drawing};
use super::{
    Context, Frame, Gesture, Label, Layer, Legend, Mark, Rings, Setting, SettingKind, Settings, Style, Swatch,
};
use super::{Text, Value, View};
use crate::Result;
use crate::graph::Graph;

/// The width of the outer band for unreachable nodes, in points.
const BAND: f32 = 16.0;

pub(super) struct Radial;

impl View for Radial {
    fn name(&self) -> &'static str {
        "radial"
    }

    fn help(&self) -> &'static str {
        "Each ring is one step further from the node in the middle. Click a node to make it the focus."
    }

    fn settings(&self) -> Vec<Setting> {
        vec![
            Setting::new("focus", SettingKind::Node, "The node in the middle; by default the best connected"),
            Setting::flag(
                "keep_orientation",
                true,
                "Keep the direction of the edge from the new focus to its old parent",
            ),
            Setting::flag("keep_order", true, "Keep the circular order of each node's edges when the focus moves"),
            Setting::flag("polar", true, "Move nodes along arcs when the focus changes, not in straight lines"),
            Setting::new(
                "trail",
                SettingKind::Texts,
                "The earlier focuses, oldest first, which decide orientation and order",
            )
            .hidden(),
        ]
    }

    fn react(&self, gesture: Gesture, frame: &Frame, _settings: &Settings) -> Vec<(String, Value)> {
        match gesture {
            Gesture::Click(node) => vec![("focus".into(), frame.graph.id(node).into())],
            _ => Vec::new(),
        }
    }

    fn follow_up(&self, before: &Settings, after: &Settings) -> Vec<(String, Value)> {
        if before.text("focus") == after.text("focus") || before.get("trail") != after.get("trail") {
            return Vec::new();
        }
        vec![("trail".into(), before.texts("trail").into_iter().chain([before.text("focus")]).collect())]
    }

    fn draw(&self, context: &Context, frame: &mut Frame) -> Result<()> {
        let (graph, settings, style) = (context.graph, context.settings, context.style()?);
        if graph.node_count() == 0 {
            return Ok(());
        }
        let constraints =
            Constraints { orientation: settings.flag("keep_orientation"), order: settings.flag("keep_order") };
        let diameters: Vec<f32> = (0..graph.node_count()).map(|node| 2.0 * style.radius(node)).collect();
        let lay_out = |before: Option<Drawing>, focus| {
            Drawing::new(graph.adjacency(), focus, &diameters, before.as_ref(), constraints)
        };
        // An earlier focus that the data no longer has is passed over.
        let trail = settings.texts("trail").into_iter().filter_map(|name| find_focus(graph, name).ok());
        let before = trail.fold(None, |before, focus| Some(lay_out(before, focus)));
        let drawing = lay_out(before, find_focus(graph, settings.text("focus"))?);

        let centre = context.area.centre();
        let unreachable: Vec<usize> = (0..graph.node_count()).filter(|&node| drawing.depths[node].is_none()).collect();
        let rim = context.area.size().min_element() / 2.0;
        let outermost = (rim - if unreachable.is_empty() { 14.0 } else { BAND + 22.0 }).max(rim / 2.0);
        let step = outermost / drawing.ring_count().max(1) as f32;
        for &node in &drawing.order {
            frame.anchors[node as usize] = centre + drawing.position(node as usize) * step;
        }
        draw_band(frame, &unreachable, centre, (rim - BAND / 2.0).max(rim * 0.75));
        draw_rings(frame, centre, step, drawing.ring_count());
        draw_graph(frame, style, &drawing);
        frame.rings = Some(Arc::new(Rings { centre, order: drawing.order, parents: drawing.parents }));
        Ok(())
    }
}

fn find_focus(graph: &Graph, name: &str) -> Result<usize> {
    let best_connected = || (0..graph.node_count()).rev().max_by_key(|&node| graph.adjacency().of(node).len());
    if name.is_empty() { Ok(best_connected().unwrap_or(0)) } else { graph.find(name) }
}

fn draw_band(frame: &mut Frame, unreachable: &[usize], centre: Vec2, radius: f32) {
    if unreachable.is_empty() {
        return;
    }
    let theme = frame.theme;
    let note = format!("{} not reachable", unreachable.len());
    let note = Text::new(note, centre - Vec2::Y * radius, 10.5, theme.muted()).with_halo(theme.background());
    // The nodes leave a gap at the top for the note.
    let gap = ((note.extent().x + 24.0) / radius).min(TAU / 2.0);
    for (index, &node) in unreachable.iter().enumerate() {
        let angle = -TAU / 4.0 + gap / 2.0 + (TAU - gap) * (index as f32 + 0.5) / unreachable.len() as f32;
        frame.anchors[node] = centre + Vec2::from_angle(angle) * radius;
    }
    frame.keyed_guide("band", Layer::Under, Mark::ring(centre, radius, BAND, theme.plate()));
    frame.text(note);
}

fn draw_rings(frame: &mut Frame, centre: Vec2, step: f32, count: usize) {
    let theme = frame.theme;
    let every = (14.0 / step).ceil().max(1.0) as usize;
    for ring in (every..=count).step_by(every) {
        let radius = step * ring as f32;
        frame.keyed_guide(format!("ring {ring}"), Layer::Under, Mark::ring(centre, radius, 1.0, theme.grid()));
        let number = Text::new(ring.to_string(), centre - Vec2::Y * (radius + 5.0), 10.5, theme.muted());
        frame.text(number.aligned(0.5, 1.0).with_halo(theme.background()));
    }
}

fn draw_graph(frame: &mut Frame, style: &Style, drawing: &Drawing) {
    let (graph, theme) = (frame.graph.clone(), frame.theme);
    let in_tree = |edge: usize| {
        let (source, target) = graph.ends(edge);
        drawing.parents[source] == Some(target as u32) || drawing.parents[target] == Some(source as u32)
    };
    let (tree, others): (Vec<usize>, Vec<usize>) = (0..graph.edge_count()).partition(|&edge| in_tree(edge));
    let opacity =
        |edges: &[usize], strength: f32, most: f32| (strength / (edges.len() as f32).sqrt()).clamp(0.02, most);
    let (tree_color, other_color) = (theme.edge().faded(opacity(&tree, 14.0, 0.85)), theme.category(3));
    for (edges, color) in [(&others, other_color.faded(opacity(&others, 5.0, 0.55))), (&tree, tree_color)] {
        for &edge in edges {
            let mut link = style.link(edge);
            (link.paint.fill, link.paint.fill_end) = (color, color);
            frame.edge(edge, link);
        }
    }
    let largest_first = style.largest_first();
    for &node in largest_first.iter().rev() {
        frame.node(node, style.disc(node, frame.anchors[node]));
    }
    let focus = drawing.order[0] as usize;
    let centre = frame.anchors[focus];
    frame.label(Label { bold: true, align: Vec2::new(0.5, 0.0), ..Label::beside(focus, centre, style.radius(focus)) });
    for node in largest_first.into_iter().filter(|&node| node != focus) {
        let outward = Vec2::new(f32::from(frame.anchors[node].x < centre.x), 0.5);
        frame.label(Label { align: outward, ..Label::beside(node, frame.anchors[node], style.radius(node)) });
    }
    let entries = [(theme.edge(), "shortest path"), (other_color, "other")];
    let entries = entries.map(|(color, meaning)| (Swatch::Line(color, 1.5), meaning.to_owned())).to_vec();
    frame.legends.push(Legend::Swatches { title: "edges".into(), entries });
}
