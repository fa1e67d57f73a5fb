//! Puts the nodes on their rings, by distance or by an attribute, and draws the rings and the outer band.

use std::f32::consts::{FRAC_PI_2, TAU};

use glam::Vec2;

use super::layout::{BAND_ROOM, Drawing};
use crate::graph::Adjacency;
use crate::view::guides::scale::number_text;
use crate::view::{Frame, Layer, Legend, Mark, Scale, Swatch, Text};

/// The width of the outer band, in points.
const BAND: f32 = 16.0;
/// A few nodes on the band stay this close, in points, so that their edges do not cross the picture.
const WIDEST_STEP: f32 = 80.0;
/// Rings closer together than this, in points, share a number.
const NUMBER_GAP: f32 = 13.0;
const FONT_SIZE: f32 = 10.5;

/// The circle that the picture fills.
#[derive(Clone, Copy)]
pub(super) struct PlotCircle {
    pub centre: Vec2,
    pub rim: f32,
}

impl PlotCircle {
    pub fn at(self, angle: f32, radius: f32) -> Vec2 {
        self.centre + Vec2::from_angle(angle) * radius
    }

    /// Anchors the reachable nodes. A folded node waits in the node whose wedge holds it, and comes out from there.
    pub fn by_distance(self, frame: &mut Frame, drawing: &Drawing) {
        let place = |node: usize| self.centre + drawing.point(node).as_vec2();
        let places: Vec<Vec2> = drawing.branches.iter().map(|branch| place(branch.node)).collect();
        for &node in &drawing.tree.reached {
            frame.anchors[node as usize] = places[drawing.holders[node as usize] as usize];
        }
        let rings = drawing.radii.iter().enumerate().skip(1).map(|(ring, &radius)| (radius as f32, ring.to_string()));
        self.draw_rings(frame, rings.collect());
    }

    /// Anchors the nodes that have a value, the greatest in the middle, each at an angle of its own in the order of
    /// the tree. Gives those that have none.
    pub fn by_value(self, frame: &mut Frame, drawing: &Drawing, rest: Vec<usize>, scale: &Scale) -> Vec<usize> {
        let (mut nodes, mut stack) = (Vec::new(), vec![0]);
        while let Some(index) = stack.pop() {
            nodes.push(drawing.branches[index].node);
            stack.extend(drawing.branches[index].children.iter().rev());
        }
        let (nodes, missing): (Vec<usize>, Vec<usize>) =
            nodes.into_iter().chain(rest).partition(|&node| scale.of_row(node).is_some());
        let share = |node: usize| scale.of_row(node).unwrap_or(0.0);
        let outer = if missing.is_empty() { self.rim } else { (self.rim - BAND_ROOM as f32).max(self.rim / 2.0) };
        let is_top_shared = nodes.iter().filter(|&&node| share(node) > 0.97).count() > 1;
        let inner = if is_top_shared { outer * 0.12 } else { 0.0 };
        let radius = |share: f32| outer + (inner - outer) * share;
        // A node in the very middle takes next to no angle.
        let width = |node: usize| match radius(share(node)) {
            ..1.0 => 1e-6,
            radius => 1.0 / radius.max(outer * 0.2),
        };
        let unit = TAU / nodes.iter().map(|&node| width(node)).sum::<f32>();
        let mut angle = drawing.branches[0].start;
        for &node in &nodes {
            frame.anchors[node] = self.at(angle as f32 + width(node) * unit / 2.0, radius(share(node)));
            angle += f64::from(width(node) * unit);
        }
        let rings = scale.ticks(5).into_iter().rev().map(|(share, label)| (radius(share), label));
        self.draw_rings(frame, rings.filter(|(radius, _)| *radius > NUMBER_GAP).collect());
        let swatch = Swatch::Mark(Mark::ring(Vec2::ZERO, 5.0, 1.0, frame.theme.muted()));
        frame.legends.push(Legend::Swatches { title: "rings".into(), entries: vec![(swatch, scale.title())] });
        missing
    }

    /// Draws rings, innermost first, with their numbers along the ray where the fewest nodes are in the way.
    fn draw_rings(self, frame: &mut Frame, rings: Vec<(f32, String)>) {
        let theme = frame.theme;
        let rays = [0.0, 1.0, -1.0, 2.0, -2.0, 3.0, -3.0].map(|step| step * 0.12 - FRAC_PI_2);
        let in_the_way = |angle: &f32| {
            let ray = Vec2::from_angle(*angle);
            let offsets = frame.anchors.iter().take(500).map(|&anchor| anchor - self.centre);
            offsets.filter(|offset| offset.dot(ray) > 1.0 && offset.perp_dot(ray).abs() < 18.0).count().min(2)
        };
        let ray = rays.into_iter().min_by_key(in_the_way).unwrap_or(-FRAC_PI_2);
        let (mut drawn, mut numbered) = (f32::NEG_INFINITY, f32::NEG_INFINITY);
        for (radius, name) in rings {
            if radius - drawn < 3.0 {
                continue;
            }
            drawn = radius;
            frame.keyed_guide(format!("ring {name}"), Layer::Under, Mark::ring(self.centre, radius, 1.0, theme.grid()));
            if radius - numbered >= NUMBER_GAP {
                numbered = radius;
                let number = Text::new(name, self.at(ray, radius + 7.0), FONT_SIZE, theme.muted());
                frame.text(number.with_halo(theme.background()));
            }
        }
    }

    /// Anchors `nodes` around the outer band, under a note that `count` nodes are there for a `reason`.
    pub fn band(self, frame: &mut Frame, nodes: &[usize], count: usize, reason: &str) {
        if nodes.is_empty() {
            return;
        }
        let (theme, radius) = (frame.theme, self.rim);
        let mut note = format!("{} {reason}", number_text(count as f64));
        if count > nodes.len() {
            note += &format!(", {} shown", number_text(nodes.len() as f64));
        }
        let note = Text::new(note, self.at(-FRAC_PI_2, radius), FONT_SIZE, theme.muted()).with_halo(theme.plate());
        // The nodes leave a gap at the top for the note.
        let gap = ((note.extent().x + 24.0) / radius).min(TAU / 2.0);
        let step = ((TAU - gap) / nodes.len() as f32).min(WIDEST_STEP / radius);
        for (index, &node) in nodes.iter().enumerate() {
            frame.anchors[node] = self.at(gap / 2.0 - FRAC_PI_2 + step * (index as f32 + 0.5), radius);
        }
        frame.keyed_guide("band", Layer::Under, Mark::ring(self.centre, radius, BAND, theme.plate()));
        frame.text(note);
    }
}

/// The nodes outside the tree, each component in one run so that its edges are short.
pub(super) fn unreachable(graph: &Adjacency, drawing: &Drawing) -> Vec<usize> {
    let mut seen: Vec<bool> = drawing.tree.depths.iter().map(Option::is_some).collect();
    let (mut nodes, mut stack) = (Vec::new(), Vec::new());
    for first in 0..seen.len() {
        stack.push(first);
        while let Some(node) = stack.pop() {
            if !std::mem::replace(&mut seen[node], true) {
                nodes.push(node);
                stack.extend(graph.of(node).iter().map(|&other| other as usize));
            }
        }
    }
    nodes
}
