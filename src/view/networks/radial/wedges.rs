//! Wedges: each stands for the folded descendants of a node, says how many they are, and opens on a click.

use std::f32::consts::PI;

use glam::Vec2;

use super::OPEN;
use super::layout::Drawing;
use super::rings::PlotCircle;
use crate::view::guides::scale::number_text;
use crate::view::{Frame, Handle, Layer, Legend, Mark, Rect, Settings, Style, Swatch, Text};

const FONT_SIZE: f32 = 9.5;
const OPACITY: f32 = 0.3;
/// The widest that a wedge gets, in radians.
const WIDEST: f32 = 0.35;

pub(super) fn draw(frame: &mut Frame, circle: PlotCircle, drawing: &Drawing, style: &Style, settings: &Settings) {
    let (graph, theme) = (frame.graph.clone(), frame.theme);
    let wedges = || drawing.branches.iter().filter(|branch| branch.folded > 0);
    let Some(largest) = wedges().map(|branch| branch.folded).max() else { return };
    let (last_ring, reach) = (drawing.radii.last().copied().unwrap_or(0.0) as f32, drawing.reach as f32);
    let opened = settings.get(OPEN);
    for branch in wedges() {
        let (apex, angle) = (frame.anchors[branch.node], branch.wedge_angle() as f32);
        let share = 0.15 + 0.85 * (branch.folded as f32 / largest as f32).sqrt();
        let tip = last_ring + (reach - last_ring) * share;
        let spread = (branch.wedge_sector as f32 * 0.86).min(WIDEST);
        let arc = [-0.5, -0.17, 0.17, 0.5].map(|along| circle.at(angle + spread * along, tip));
        let wedge = Mark::polygon([apex].into_iter().chain(arc).collect(), style.color(branch.node).faded(OPACITY));
        // Wedges shift with their nodes when one is opened, and fade when the focus moves.
        let key = format!("wedge {} {}", graph.id(drawing.tree.focus()), graph.id(branch.node));
        frame.keyed_guide(key, Layer::Under, wedge);

        let count = number_text(f64::from(branch.folded));
        if branch.wedge_sector as f32 * tip >= FONT_SIZE * 0.8 {
            let flipped = angle.cos() < 0.0;
            let text = Text::new(&count, circle.at(angle, tip + 3.0), FONT_SIZE, theme.muted());
            frame.text(text.turned(if flipped { angle + PI } else { angle }).aligned(f32::from(flipped), 0.5));
        }
        let hint = format!("Open the {count} beyond {}", graph.label(branch.node));
        let open = OPEN.to(opened.iter().copied().chain([graph.id(branch.node)]).collect());
        // Upright squares along the wedge's outer part and its count stand in for its slanted shape.
        let half = (spread * tip / 2.0).clamp(4.0, 14.0);
        let radii = std::iter::successors(Some(last_ring + 8.0 + half), |radius| Some(radius + 1.5 * half));
        frame.controls.handles.extend(radii.take_while(|&radius| radius < tip + 26.0).take(40).map(|radius| Handle {
            area: Rect::around(circle.at(angle, radius), Vec2::splat(half)),
            fixed: false,
            hint: hint.clone(),
            changes: vec![open.clone()],
        }));
    }
    let sample = [Vec2::new(-7.0, 0.0), Vec2::new(7.0, -4.5), Vec2::new(7.0, 4.5)];
    let swatch = Swatch::Mark(Mark::polygon(sample.into(), theme.muted().faded(0.5)));
    let total = number_text(wedges().map(|branch| f64::from(branch.folded)).sum());
    frame.legends.push(Legend::Swatches { title: "folded".into(), entries: vec![(swatch, format!("{total} nodes"))] });
}
