//! A story with all of its layouts worked out. Nothing here depends on the size of the canvas.

use std::sync::Arc;

use super::locate::in_step;
use super::trajectory::Trajectory;
use super::{Outcome, Step, difference, step_faults};
use crate::scene::{Edit, Fault, LoadedScene, Part, Scene, SettledScene, Solvers, UsableScene};
use crate::{Error, Progress, Result};

/// A story that is ready to play, without whatever does not apply in it.
pub(crate) struct SettledStory {
    /// The story, rewound.
    loaded: LoadedScene,
    pub(super) first: UsableScene,
    pub(super) settled_steps: Vec<SettledStep>,
    /// When each step begins, and when the last one ends.
    starts: Vec<f64>,
}

/// Where a step leads, and how.
#[derive(Clone)]
pub(super) struct SettledStep {
    pub usable: UsableScene,
    /// Those of its edits that apply, and the others.
    pub applied: Vec<Edit>,
    pub skipped: Vec<Edit>,
    /// All that is left out: of its edits, of the scene that they lead to, and of its call-outs.
    pub faults: Vec<Fault>,
    /// For each pane, the way that its layout ran, if the step shows that.
    pub trajectories: Vec<Option<Arc<Trajectory>>>,
}

impl SettledStory {
    /// Settles every step of the scene's story. What an `earlier` version of it has worked out is reused.
    pub fn new(loaded: &LoadedScene, earlier: Option<&Self>, solvers: Solvers, progress: &Progress) -> Result<Self> {
        let loaded = loaded.with_scene(loaded.scene.rewound());
        if !loaded.scene.is_story() {
            return Err(Error::usage("this is not a story: it has no steps"));
        }
        let mut earlier = earlier.filter(|earlier| earlier.opens_like(&loaded));
        let first = match earlier {
            Some(earlier) => earlier.first.clone(),
            None => UsableScene::settle(loaded.clone(), None, solvers, progress)?,
        };
        let mut story = Self { loaded: loaded.clone(), first, settled_steps: Vec::new(), starts: vec![0.0] };
        for (index, step) in loaded.scene.steps.iter().enumerate() {
            earlier = earlier.filter(|earlier| earlier.steps().get(index).is_some_and(|old| old.edits == step.edits));
            let known = earlier.map(|earlier| (&earlier.steps()[index], &earlier.settled_steps[index]));
            let settled_step = story.settle_step(index, known, solvers, progress).map_err(in_step(index))?;
            story.settled_steps.push(settled_step);
            story.starts.push(story.span(index)[1] + step.hold);
            progress.advance(0)?;
        }
        Ok(story)
    }

    fn settle_step(
        &self,
        index: usize,
        known: Option<(&Step, &SettledStep)>,
        solvers: Solvers,
        progress: &Progress,
    ) -> Result<SettledStep> {
        let (step, before) = (&self.steps()[index], self.before(index));
        if let Some((old, known)) = known
            && (old.run_layout, &old.callouts) == (step.run_layout, &step.callouts)
        {
            return Ok(known.clone());
        }
        let Outcome { scene, applied, skipped } = step.after(&self.usable_before(index).written, &self.loaded.views);
        let usable = match known {
            Some((_, known)) => known.usable.clone(),
            None => UsableScene::settle(self.loaded.with_scene(scene), Some(before), solvers, progress)?,
        };
        let of_edits =
            skipped.iter().cloned().map(|(edit, error)| Fault { part: Part::Edit(index, Box::new(edit)), error });
        let faults =
            of_edits.chain(usable.faults.iter().cloned()).chain(step_faults::of_nodes(step, &usable)).collect();
        let (settled, panes) = (&usable.settled, 0..usable.drawn.len());
        let trajectory = |pane: usize| {
            // With no edit to react to, the opening step shows the layout forming.
            let from = Some(before).filter(|_| index > 0 || !step.edits.is_empty());
            Ok(Trajectory::record(from, settled, pane, solvers, progress)?.map(Arc::new))
        };
        let trajectories = panes.filter(|_| step.run_layout).map(trajectory).collect::<Result<_>>()?;
        let skipped = skipped.into_iter().map(|(edit, _)| edit).collect();
        Ok(SettledStep { usable, applied, skipped, faults, trajectories })
    }

    /// The story as it begins, with its data.
    pub fn loaded(&self) -> &LoadedScene {
        &self.loaded
    }

    /// The steps; at least one.
    pub fn steps(&self) -> &[Step] {
        &self.loaded.scene.steps
    }

    /// The length of the whole in seconds.
    pub fn seconds(&self) -> f64 {
        self.starts[self.settled_steps.len()]
    }

    /// When a step's transition begins and ends. An opening step in which nothing changes has none.
    pub fn span(&self, index: usize) -> [f64; 2] {
        let step = &self.steps()[index];
        let is_there = index == 0 && step.edits.is_empty() && !step.run_layout;
        [self.starts[index], self.starts[index] + if is_there { 0.0 } else { step.seconds }]
    }

    /// The step at a time, and the share of its transition that has passed.
    pub fn step_at(&self, time: f64) -> (usize, f32) {
        let index = self.starts[1..self.settled_steps.len()].partition_point(|&start| start <= time);
        let [start, end] = self.span(index);
        (index, if time >= end { 1.0 } else { ((time - start) / (end - start)).max(0.0) as f32 })
    }

    /// The scene that a step arrives at, with the layouts that it shows.
    pub fn scene(&self, index: usize) -> Scene {
        self.settled_steps[index].usable.as_shown()
    }

    pub(super) fn scenes(&self) -> impl Iterator<Item = Scene> {
        (0..self.settled_steps.len()).map(|index| self.scene(index))
    }

    /// What a step arrives at, settled.
    pub fn settled(&self, index: usize) -> &SettledScene {
        &self.settled_steps[index].usable.settled
    }

    /// Whether a step arrives at the very scene that it did in an `earlier` version of the story.
    pub fn keeps_scene_of(&self, earlier: &Self, index: usize) -> bool {
        let both = self.settled_steps.get(index).zip(earlier.settled_steps.get(index));
        both.is_some_and(|(own, earlier)| Arc::ptr_eq(&own.usable.written, &earlier.usable.written))
    }

    /// The step from which the fewest edits lead to `scene`.
    pub fn nearest_step(&self, scene: &Scene) -> usize {
        let distance = |step: &SettledStep| match &difference::edits(&step.usable.written, scene, &self.loaded.views)[..]
        {
            [Edit::Scene(_)] => usize::MAX,
            edits => edits.len(),
        };
        let distances = self.settled_steps.iter().map(distance).enumerate();
        distances
            .min_by_key(|&(index, distance)| (distance, distance == 0 && !scene.shows_same_as(&self.scene(index))))
            .map_or(0, |(index, _)| index)
    }

    /// Whether it was made from this scene's story and this data.
    pub fn is_of(&self, loaded: &LoadedScene) -> bool {
        let steps = [&self.loaded.scene.steps, &loaded.scene.steps];
        (Arc::ptr_eq(steps[0], steps[1]) || steps[0] == steps[1]) && self.opens_like(loaded)
    }

    fn opens_like(&self, loaded: &LoadedScene) -> bool {
        let opening = loaded.scene.rewound();
        // A stream's data is replaced whenever its time moves, and is still the same stream.
        let same_stream = opening.stream().is_some() && opening.data == self.opening().data;
        (same_stream || Arc::ptr_eq(&self.loaded.data, &loaded.data)) && self.opening().look() == opening.look()
    }

    pub(super) fn opening(&self) -> &Scene {
        &self.loaded.scene
    }

    /// What a step starts from, settled.
    pub fn before(&self, index: usize) -> &SettledScene {
        &self.usable_before(index).settled
    }

    fn usable_before(&self, index: usize) -> &UsableScene {
        index.checked_sub(1).map_or(&self.first, |before| &self.settled_steps[before].usable)
    }
}
