//! A transition from one sampled graph to a later one, by way of each between them.

use std::sync::Mutex;

use glam::Vec2;

use crate::Result;
use crate::motion::CanvasTween;
use crate::scene::{Scene, SceneTransition, SettledScene};
use crate::view::keys::SAMPLE;

/// The share of each sample's time in which it stands still.
const HOLD: f32 = 0.5;

pub(crate) struct Samples {
    last: SettledScene,
    canvas: Vec2,
    /// For each pane, its sample at both ends.
    numbers: Vec<[usize; 2]>,
    steps: usize,
    /// The step last asked for. The others are not kept: each holds every mark twice.
    current: Mutex<Option<(usize, SceneTransition)>>,
}

impl Samples {
    /// None unless the two scenes differ in their samples alone, and by more than one.
    pub fn between(from: &SettledScene, to: &SettledScene, canvas: Vec2) -> Option<Self> {
        let number = |settled: &SettledScene, pane| Some(settled.loaded.settings(pane).ok()?.get(SAMPLE));
        let panes = 0..from.loaded.scene.panes.len().min(to.loaded.scene.panes.len());
        let numbers: Vec<[usize; 2]> =
            panes.map(|pane| Some([number(from, pane)?, number(to, pane)?])).collect::<Option<_>>()?;
        let steps = numbers.iter().map(|[first, last]| first.abs_diff(*last)).max().filter(|&steps| steps > 1)?;
        let samples = Self { last: to.clone(), canvas, numbers, steps, current: Mutex::default() };
        (samples.scene_at(from, 0) == samples.scene_at(to, 0)).then_some(samples)
    }

    fn scene_at(&self, settled: &SettledScene, step: usize) -> Scene {
        let mut scene = Scene::clone(&settled.loaded.scene);
        for (pane, &[first, last]) in scene.panes.iter_mut().zip(&self.numbers) {
            let number = first as f64 + (last as f64 - first as f64) * step as f64 / self.steps as f64;
            pane.settings.extend([SAMPLE.to(number.round() as usize)]);
        }
        scene
    }

    fn transition(&self, step: usize) -> Result<SceneTransition> {
        let [from, to] = [step, step + 1].map(|step| {
            let mut settled = self.last.clone();
            settled.loaded = settled.loaded.with_scene(self.scene_at(&self.last, step));
            settled
        });
        SceneTransition::between(&from, &to, self.canvas)
    }

    /// The canvas at a share of the whole time. Both ends were drawn, so the samples between can be.
    pub fn tween(&self, time: f32) -> Option<CanvasTween> {
        let position = time * self.steps as f32;
        let step = (position as usize).min(self.steps - 1);
        let mut current = self.current.lock().ok()?;
        if current.as_ref().is_none_or(|(known, _)| *known != step) {
            *current = Some((step, self.transition(step).ok()?));
        }
        Some(current.as_ref()?.1.tween((position - step as f32 - HOLD / 2.0) / (1.0 - HOLD)))
    }
}
