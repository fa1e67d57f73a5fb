//! Trails: for teaching, selected nodes leave behind the way that their shapes have swept.

use glam::Vec2;

use super::pairing::Pair;
use super::{Morph, Phase};
use crate::view::{Mark, Paint, Shape};

/// More trails than this would only hide each other.
const MOST_NODES: usize = 60;
const SWEEP_OPACITY: f32 = 0.16;
const TRACK_OPACITY: f32 = 0.55;

/// Guides that appear step by step along the way of each selected node. `anchor` gives a node's place at a time.
pub(super) fn pairs(morph: &Morph, selected: &[usize], anchor: impl Fn(usize, f32) -> Vec2) -> Vec<Pair> {
    let selected = &selected[..selected.len().min(MOST_NODES)];
    let mut pairs = Vec::new();
    morph.visit(super::DrawGroup::Nodes, |from, to, phase| {
        if !selected.contains(&to.row()) {
            return;
        }
        let at_step = |step: u8| {
            let time = f32::from(step) / f32::from(Phase::TRAIL_STEPS);
            morph.mark_at([from, to], phase, [to.row(); 2], time, |node| anchor(node, time))
        };
        for step in 0..Phase::TRAIL_STEPS {
            let growing = sweep(&at_step(step), &at_step(step + 1));
            pairs.extend(growing.into_iter().map(|[from, to]| Pair { from, to, phase: Phase::Trail(step) }));
        }
    });
    pairs
}

/// What a mark leaves between two steps, each as it is when the step begins and when it ends.
fn sweep(before: &Mark, after: &Mark) -> Vec<[Mark; 2]> {
    let color = before.paint.fill.with_alpha(1.0);
    let (&Shape::Bar { from, to, radius, .. }, &Shape::Bar { from: next_from, to: next_to, .. }) =
        (&before.shape, &after.shape)
    else {
        let fill = color.faded(SWEEP_OPACITY / 2.0);
        let ghost = Mark { paint: Paint { fill, fill_end: fill, ..Paint::default() }, ..before.clone() };
        return vec![[Mark { paint: ghost.paint.faded(0.0), ..ghost.clone() }, ghost]];
    };
    let track = |start: Vec2, end: Vec2, width: f32, opacity: f32| {
        [start, end].map(|reached| Mark::path(vec![start, reached], width, color.faded(opacity)))
    };
    if from == to && next_from == next_to {
        return vec![track(from, next_from, 2.0 * radius, 2.0 * SWEEP_OPACITY)];
    }
    let swept = [[from, to, to, from], [from, to, next_to, next_from]];
    let area = swept.map(|corners| Mark::polygon(corners.into(), color.faded(SWEEP_OPACITY)));
    vec![area, track(from, next_from, 1.0, TRACK_OPACITY), track(to, next_to, 1.0, TRACK_OPACITY)]
}
