//! A timeline or a stream played through, as a film.

use std::sync::Arc;

use glam::Vec2;

use crate::force::{Model, Solver, Start};
use crate::motion::{Film, Picture};
use crate::scene::{LoadedScene, Scene, SceneTransition, SettledScene, Timeline};
use crate::{Error, Progress, Result};

/// How long one step of a timeline or a stream takes on screen, in seconds.
pub(crate) const STEP_SECONDS: f64 = 0.3;
/// How much of the endless simulation is played unless an end is given, in seconds.
const SIMULATED_SECONDS: f64 = 20.0;
const MOST_STEPS: f64 = 1e6;

type Solvers<'a> = Box<dyn Fn(Arc<Model>, Start) -> Result<Box<dyn Solver>> + 'a>;

/// A film of a scene's time passing: its window slides along the timeline, or its stream plays.
pub(crate) struct TimeFilm<'a> {
    first: SettledScene,
    /// The time of each step's picture.
    times: Vec<f64>,
    canvas: Vec2,
    solvers: Solvers<'a>,
    progress: Progress,
    /// The last step that was settled, and the transition that leads to it.
    reached: (usize, SettledScene),
    transition: Option<SceneTransition>,
}

impl<'a> TimeFilm<'a> {
    /// Plays from the time that `settled` shows, or from the start if it shows none, `until` a time or to the end.
    pub fn new(
        settled: &SettledScene,
        until: Option<f64>,
        canvas: Vec2,
        solvers: Solvers<'a>,
        progress: &Progress,
    ) -> Result<Self> {
        let (loaded, mut scene) = (&settled.loaded, Scene::clone(&settled.loaded.scene));
        let (start, end, stride) = if let Some(at) = scene.stream().map(|stream| stream.at.unwrap_or(0.0)) {
            let end = match until {
                None if scene.data[0].is_simulation() => at + SIMULATED_SECONDS,
                None => stream_length(loaded, progress)? + STEP_SECONDS,
                Some(until) => until,
            };
            (at, end, STEP_SECONDS)
        } else {
            let timeless = || Error::usage("there is nothing to play: the data has no times and is no stream");
            let timeline = Timeline::of(&loaded.data.graphs).ok_or_else(timeless)?;
            let when = *scene.when.get_or_insert_with(|| timeline.first_window());
            (when.to, until.unwrap_or(timeline.axis.last), timeline.stride())
        };
        let steps = ((end - start) / stride - 1e-9).ceil();
        if !(1.0..=MOST_STEPS).contains(&steps) {
            let cause = if end > start { "is too long" } else { "ends before it begins" };
            return Err(Error::usage(format!("the stretch to play, from {start} to {end}, {cause}")));
        }
        let first = settle(loaded.with_scene(scene), start, settled, &solvers, progress)?;
        let times = (0..=steps as usize).map(|step| (start + step as f64 * stride).min(end)).collect();
        let reached = (0, first.clone());
        Ok(Self { first, times, canvas, solvers, progress: progress.clone(), reached, transition: None })
    }
}

impl Film for TimeFilm<'_> {
    fn seconds(&self) -> f64 {
        (self.times.len() - 1) as f64 * STEP_SECONDS
    }

    fn picture(&mut self, time: f64) -> Result<Picture> {
        let step = ((time / STEP_SECONDS) as usize + 1).min(self.times.len() - 1);
        // A live graph's layout follows from the one before it, so no step can be left out or taken back.
        if step < self.reached.0 {
            self.reached = (0, self.first.clone());
        }
        while self.reached.0 < step {
            let (done, before) = &self.reached;
            let next = settle(before.loaded.clone(), self.times[done + 1], before, &self.solvers, &self.progress)?;
            self.transition =
                (done + 1 == step).then(|| SceneTransition::step_of_time(before, &next, self.canvas)).transpose()?;
            self.reached = (done + 1, next);
        }
        let transition = self.transition.as_ref().ok_or_else(|| Error::system("the film has lost its place"))?;
        Ok(transition.picture((time / STEP_SECONDS - (step - 1) as f64) as f32))
    }
}

/// The scene at another time, with its layouts carried on from `before`.
fn settle(
    loaded: LoadedScene,
    time: f64,
    before: &SettledScene,
    solvers: &Solvers,
    progress: &Progress,
) -> Result<SettledScene> {
    progress.advance(0)?;
    let mut scene = Scene::clone(&loaded.scene);
    match scene.stream_mut() {
        Ok(stream) => stream.at = Some(time),
        Err(_) => scene.when = scene.when.map(|when| when.ending_at(time)),
    }
    // Its own progress would replace that of the recording.
    let quiet = Progress::default();
    SettledScene::settle(loaded.with_scene(scene), Some(before), solvers, &quiet)
}

fn stream_length(loaded: &LoadedScene, progress: &Progress) -> Result<f64> {
    let mut scene = Scene::clone(&loaded.scene);
    scene.stream_mut()?.at = None;
    let whole = loaded.with_scene(scene).caught_up(progress)?;
    Ok(whole.data.graphs.first().and_then(|graph| graph.traffic()).map_or(0.0, |traffic| traffic.now))
}
