//! Stories. A story is a scene with steps; each step makes edits, and says how long that takes and what to tell.

mod callout;
mod caption_band;
mod difference;
mod draft;
mod film;
mod locate;
mod settled;
mod shipped;
mod step_faults;
#[cfg(test)]
pub(super) mod tests;
mod trajectory;
mod words;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

pub(crate) use caption_band::wrap;
pub(crate) use draft::StoryDraft;
pub(crate) use film::StoryFilm;
pub(super) use locate::step_span;
pub(crate) use settled::SettledStory;
pub(super) use shipped::text_of;
pub(crate) use shipped::{ShippedStory, stories};
pub(crate) use step_faults::StoryFault;

use super::document::is_default;
use super::{Edit, Pane, Positions, Scene, Source};
use crate::motion::Easing;
use crate::view::Views;
use crate::{Error, Result};

/// The longest that a step may take or be held, in seconds.
const LONGEST: f64 = 3600.0;

/// One step of a story: a transition, then a rest.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Step {
    /// The heading below the picture.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) title: String,
    /// The words below the heading.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) caption: String,
    /// What only the speaker sees.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) notes: String,
    /// How long the transition takes.
    pub(crate) seconds: f64,
    /// How long the picture then rests, in a recording or in autoplay.
    pub(crate) hold: f64,
    /// How movement is spread over the time, if not as the view's setting says.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) easing: Option<Easing>,
    /// Whether marks first move and then change shape, if not as the view's setting says.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) staged: Option<bool>,
    /// The share of the time by which the right side starts after the left, if not as the view's setting says.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) stagger: Option<f64>,
    /// Whether nodes go the way that the force layout takes them, instead of straight.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) run_layout: bool,
    /// Words that point at nodes.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) callouts: Vec<Callout>,
    /// What changes. They apply to the first pane, unless wrapped in [`Edit::InPane`].
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) edits: Vec<Edit>,
}

impl Default for Step {
    fn default() -> Self {
        let (title, caption, notes, easing, staged, stagger, run_layout, callouts, edits) = Default::default();
        Self { title, caption, notes, seconds: 2.0, hold: 3.0, easing, staged, stagger, run_layout, callouts, edits }
    }
}

/// Words that point at a node and follow it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Callout {
    /// The node's id or label.
    pub node: String,
    /// The words; by default the node's label.
    #[serde(default, skip_serializing_if = "is_default")]
    pub text: String,
    /// The pane in which to point, counted from 0.
    #[serde(default, skip_serializing_if = "is_default")]
    pub pane: usize,
}

impl Callout {
    fn check_pane(&self, scene: &Scene) -> Result<()> {
        let Self { node, pane, .. } = self;
        let missing = || Error::input(format!("the call-out of `{node}` is in pane {pane}, but there is no such pane"));
        scene.panes.get(*pane).map(drop).ok_or_else(missing)
    }
}

/// A scene after those of a step's edits that apply.
struct Outcome {
    scene: Scene,
    applied: Vec<Edit>,
    skipped: Vec<(Edit, Error)>,
}

impl Outcome {
    fn apply(&mut self, edit: &Edit, views: &Views) {
        let edited = self.scene.edited(0, std::slice::from_ref(edit), views).and_then(|scene| {
            let refusal = "a step cannot change the data; list every graph under `data`, and use `Graph`";
            if self.scene.showing(&scene).data == scene.data { Ok(scene) } else { Err(Error::input(refusal)) }
        });
        match (edited, edit) {
            (Ok(scene), _) => {
                self.scene = scene;
                self.applied.push(edit.clone());
            }
            (Err(_), Edit::InPane(pane, edits)) if edits.len() > 1 => {
                edits.iter().for_each(|edit| self.apply(&Edit::InPane(*pane, vec![edit.clone()]), views));
            }
            (Err(error), _) => self.skipped.push((edit.clone(), error)),
        }
    }
}

impl Step {
    /// Where this step leads from `before`. Only a layout that it places itself is written in that scene.
    fn after(&self, before: &Scene, views: &Views) -> Outcome {
        let mut outcome = Outcome { scene: before.unplaced(), applied: Vec::new(), skipped: Vec::new() };
        self.edits.iter().for_each(|edit| outcome.apply(edit, views));
        outcome
    }

    fn check_timing(&self, views: &Views) -> Result<()> {
        for (name, seconds) in [("seconds", self.seconds), ("hold", self.hold)] {
            if !(0.0..=LONGEST).contains(&seconds) {
                return Err(Error::input(format!("`{name}` must be from 0 to {LONGEST}")));
            }
        }
        self.paced(&Scene::default(), views).map(drop)
    }

    /// The scene with its motion settings as this step wants them.
    fn paced(&self, scene: &Scene, views: &Views) -> Result<Scene> {
        let easing = self
            .easing
            .map(|easing| (crate::motion::EASING.name, format!("{easing:?}").to_lowercase().as_str().into()));
        let settings = [
            easing,
            self.staged.map(|staged| (crate::motion::STAGED.name, staged.into())),
            self.stagger.map(|by| (crate::motion::STAGGER.name, by.into())),
        ];
        let mut scene = scene.clone();
        for pane in &mut scene.panes {
            settings.iter().flatten().try_for_each(|(name, value)| pane.set(name, value, views))?;
        }
        Ok(scene)
    }
}

impl Scene {
    /// Whether it has steps.
    pub(crate) fn is_story(&self) -> bool {
        !self.steps.is_empty()
    }

    /// The story as it begins, whatever was on show when it was saved.
    pub(crate) fn rewound(&self) -> Self {
        Self {
            opening: None,
            at_step: None,
            ..self.opening.as_ref().map_or_else(|| self.clone(), |opening| self.showing(opening))
        }
    }

    /// The story with its beginning set apart, so that what is on show can change without changing it.
    pub(crate) fn anchored(self) -> Self {
        let opening = self.opening.clone().or_else(|| self.is_story().then(|| Arc::new(self.look())));
        Self { opening, ..self }
    }

    /// The reverse, where nothing is lost by it; this keeps a file short.
    pub(super) fn unanchored(self) -> Self {
        if self.opening.as_deref() == Some(&self.look()) { self.rewound() } else { self }
    }

    /// Only what is on the canvas: no title or story, and of the data only the instant of a stream.
    pub(crate) fn look(&self) -> Self {
        let stream = self.data.first().and_then(|source| source.stream.clone());
        let data = stream.map(|stream| Source { stream: Some(stream), ..Source::default() });
        Self { data: data.into_iter().collect(), ..Self::default() }.showing(self)
    }

    /// This document with what `look` has on its canvas.
    pub(crate) fn showing(&self, look: &Self) -> Self {
        let Self { version, title, mut data, table, opening, steps, at_step, embedded, .. } = self.clone();
        let shown = look.data.first().and_then(|source| source.stream.as_ref());
        if let Some((own, shown)) = data.first_mut().and_then(|source| source.stream.as_mut()).zip(shown) {
            own.clone_from(shown);
        }
        Self { version, title, data, table, opening, steps, at_step, embedded, ..look.clone() }
    }

    /// Whether the two have the same canvas. A node that only one of them has a position for makes no difference.
    pub(crate) fn shows_same_as(&self, other: &Self) -> bool {
        let without_positions = |scene: &Self| {
            let mut look = scene.look();
            look.panes.iter_mut().for_each(|pane| pane.positions = Positions::default());
            look
        };
        let agree = |(own, other): (&Pane, &Pane)| {
            own.positions == other.positions
                || own.positions.0.iter().all(|(id, at)| other.positions.0.get(id).is_none_or(|theirs| theirs == at))
        };
        without_positions(self) == without_positions(other) && self.panes.iter().zip(&other.panes).all(agree)
    }

    /// The scene without its saved layouts, and its requests to resume them.
    pub(crate) fn unplaced(&self) -> Self {
        let mut scene = self.clone();
        scene.panes.iter_mut().for_each(|pane| pane.place(Positions::default()));
        scene
    }

    /// Checks that every step applies.
    pub(super) fn check_story(&self, views: &Views) -> Result<()> {
        if self.opening.is_some() {
            return self.rewound().check(views);
        }
        let after = |scene: Self, (index, step): (usize, &Step)| {
            let Outcome { scene, skipped, .. } = step.after(&scene, views);
            let skipped = skipped.into_iter().map(|(_, error)| Err(error));
            let mut checks = skipped.chain(step.callouts.iter().map(|callout| callout.check_pane(&scene)));
            checks.try_for_each(|checked| checked.map_err(locate::in_step(index))).map(|()| scene.clone())
        };
        self.steps.iter().enumerate().try_fold(self.clone(), after).map(drop)
    }

    /// Checks the lengths and the motion of every step.
    pub(super) fn check_timing(&self, views: &Views) -> Result<()> {
        self.steps
            .iter()
            .enumerate()
            .try_for_each(|(index, step)| step.check_timing(views).map_err(locate::in_step(index)))
    }
}
