//! Graphs drawn at random from the edges' probabilities. Played in turn, they show which structure holds.

use std::sync::Arc;

use glam::Vec2;

use crate::view::guides::scale::grouped;
use crate::view::settings::Key;
use crate::view::style::uncertain::probabilities;
use crate::view::{Frame, Request, Setting};
use crate::{Error, Result};

pub(crate) const SAMPLE: Key<usize> = Key::integer(
    "sample",
    "Sampled graph",
    0,
    0..=LAST_SAMPLE,
    "Show the graph with this number, drawn from the edges' probabilities; 0 for none",
)
.in_group("Uncertainty");
const SAMPLE_FREEDOM: Key<f64> = Key::number(
    "sample_freedom",
    "Sample freedom",
    0.5,
    0.0..=1.0,
    "How far a sample's edges pull nodes from their places in the force layout",
)
.in_group("Uncertainty");

/// The number of the last sampled graph.
pub(crate) const LAST_SAMPLE: usize = 1000;

pub(crate) fn settings() -> Vec<Setting> {
    vec![SAMPLE.declare(), SAMPLE_FREEDOM.declare()]
}

/// Whether each edge exists in one sample. An edge whose probability is missing always does.
fn draw(chances: &[f64], seed: u64, sample: usize) -> Vec<bool> {
    let mut random =
        fastrand::Rng::with_seed(fastrand::Rng::with_seed(seed).u64(..).wrapping_add(sample as u64)).fork();
    chances.iter().map(|&chance| random.f64() < chance || chance.is_nan()).collect()
}

/// Leaves only the edges of the chosen sample, if there is one, and then gives the edges that it or a filter hides.
pub(crate) fn apply(frame: &mut Frame, request: &Request, captions: &mut Vec<String>) -> Result<Option<Vec<bool>>> {
    let sample = request.settings.get(SAMPLE);
    if sample == 0 || frame.edges.is_empty() || !Arc::ptr_eq(&frame.graph, request.graph) {
        return Ok(None);
    }
    let refusal = || {
        Error::usage("setting `sample` needs edges with a `probability`; name another attribute in `edge_probability`")
    };
    let chances = probabilities(request.graph, request.settings)?.ok_or_else(refusal)?;
    let exists = draw(&chances, request.seed, sample);
    frame.edges.retain(|mark| exists[mark.row()]);
    if let Some(area) = frame.motion.fitted_to {
        let mut shifts = shifts(frame, &chances, &exists, request.settings.get(SAMPLE_FREEDOM) as f32);
        for (anchor, shift) in frame.anchors.iter_mut().zip(&mut shifts).filter(|(anchor, _)| anchor.is_finite()) {
            *shift = shift.max((area.min - *anchor).min(Vec2::ZERO)).min((area.max - *anchor).max(Vec2::ZERO));
            *anchor += *shift;
        }
        for mark in &mut frame.nodes {
            let shift = shifts[mark.row()];
            mark.shape.map_points(|point, _| point + shift);
        }
        frame.labels.iter_mut().flatten().for_each(|label| label.at += shifts[label.node]);
    }
    let count = exists.iter().filter(|&&exists| exists).count();
    captions.push(format!("sample {sample}: {} of {} edges", grouped(count), grouped(exists.len())));
    let is_absent = |edge: usize| !exists[edge] || request.hidden_edges.get(edge) == Some(&true);
    Ok(Some((0..exists.len()).map(is_absent).collect()))
}

/// How far each node gives way. It is tied to its place by a spring and its expected edges, and pulled by the
/// difference between the edges it has and those expected. So nodes with certain edges keep still.
fn shifts(frame: &Frame, chances: &[f64], exists: &[bool], freedom: f32) -> Vec<Vec2> {
    let mut pulls = vec![(Vec2::ZERO, 1.0); frame.anchors.len()];
    for (edge, (source, target)) in frame.graph.all_ends().enumerate() {
        let chance = if chances[edge].is_nan() { 1.0 } else { chances[edge] as f32 };
        let pull = (frame.anchors[target] - frame.anchors[source]) * (f32::from(exists[edge]) - chance);
        for (node, pull) in [(source, pull), (target, -pull)].into_iter().filter(|_| pull.is_finite()) {
            pulls[node] = (pulls[node].0 + pull, pulls[node].1 + chance);
        }
    }
    pulls.into_iter().map(|(pull, stiffness)| pull / stiffness * freedom).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn edges_come_up_as_often_as_their_probabilities_say_and_independently() {
        let chances = [0.0, 0.2, 0.7, 1.0, f64::NAN];
        let samples: Vec<Vec<bool>> = (1..=4000).map(|sample| draw(&chances, 5, sample)).collect();
        let share =
            |holds: &dyn Fn(&Vec<bool>) -> bool| samples.iter().filter(|sample| holds(sample)).count() as f64 / 4000.0;
        for (edge, expected) in [0.0, 0.2, 0.7, 1.0, 1.0].into_iter().enumerate() {
            assert!((share(&|sample| sample[edge]) - expected).abs() < 0.025);
        }
        assert!((share(&|sample| sample[1] && sample[2]) - 0.14).abs() < 0.02);
        assert_eq!(draw(&[0.5; 64], 5, 1), draw(&[0.5; 64], 5, 1));
        assert_ne!(draw(&[0.5; 64], 5, 2), draw(&[0.5; 64], 6, 1));
    }
}
