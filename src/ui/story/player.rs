//! Plays the document's story on the canvas, and gives the canvas back to the panes when the user explores.
//!
//! Whenever the story rests at a step, the document is given that step's scene and the panes draw it unseen. A click
//! or a drag then edits that scene as it always does, and the first edit brings the panes back into view.

use std::sync::Arc;

use bevy::ecs::system::SystemParam;
use bevy::prelude::{Commands, Entity, Query, ResMut, With};
use glam::Vec2;

use super::playhead::Playhead;
use super::preparation::Preparation;
use crate::Result;
use crate::motion::{CanvasTween, Picture};
use crate::scene::{Scene, SceneTransition, SettledStory, StoryFault, StoryFilm};
use crate::ui::shared::{Feedback, Panes, SceneEditor};
use crate::world::{Canvas, Cause, Command, Document, Pane, StoryTween};

/// How long the morph back to a step takes, in seconds.
const RETURN_SECONDS: f64 = 0.9;

/// What the player acts on: the document, and the canvas with its panes.
#[derive(SystemParam)]
pub(crate) struct PlayerOutput<'w, 's> {
    pub(super) editor: SceneEditor<'w>,
    pub(super) feedback: Feedback<'w>,
    pub(super) canvas: ResMut<'w, Canvas>,
    pub(super) commands: Commands<'w, 's>,
    pub(super) panes: Panes<'w, 's>,
    pane_entities: Query<'w, 's, Entity, With<Pane>>,
}

#[derive(Default)]
pub(super) struct Player {
    pub film: Option<StoryFilm>,
    pub playhead: Playhead,
    /// Whether the panes are in view instead of the story.
    pub is_exploring: bool,
    pub autoplay: bool,
    pub looping: bool,
    /// A step to morph to from whatever is on show.
    pub jump: Option<usize>,
    return_morph: Option<(SceneTransition, f32)>,
    preparation: Preparation,
    /// The picture on show, and the place that it is of if it is still up to date.
    on_canvas: Option<CanvasTween>,
    drawn: Option<(usize, f32)>,
    /// The step whose scene the document has, unchanged.
    visited: Option<usize>,
    /// The step that the document's canvas shows or was changed from.
    origin: usize,
    /// Whether it has yet to find out if the document's canvas is that of a step, as after an undo.
    pub is_lost: bool,
    /// The story's faults.
    pub faults: Vec<StoryFault>,
    /// The document's scene in the last frame.
    seen: Arc<Scene>,
}

impl Player {
    /// For a document that has just been opened. Work that was saved beside its story is shown as it was left.
    pub fn new(scene: &Arc<Scene>) -> Self {
        let is_exploring = !scene.is_story() || scene.look() != scene.rewound().look();
        let origin = scene.at_step.filter(|_| is_exploring).unwrap_or(0);
        Self { is_exploring, is_lost: is_exploring, origin, seen: scene.clone(), ..Self::default() }
    }

    pub fn story(&self) -> Option<&Arc<SettledStory>> {
        self.film.as_ref().map(StoryFilm::settled_story)
    }

    /// Takes a new version of the story, and stays at the same place in it.
    pub fn load(&mut self, story: Arc<SettledStory>) {
        let last = story.steps().len() - 1;
        if self.playhead.step.max(self.playhead.destination()) > last {
            self.playhead = Playhead::at(last);
        }
        self.visited = self.visited.filter(|&step| self.story().is_some_and(|old| story.keeps_scene_of(old, step)));
        self.faults = story.faults();
        self.film = Some(StoryFilm::new(story, self.film.as_ref().map_or(Vec2::ONE, StoryFilm::canvas)));
        (self.drawn, self.preparation) = (None, Preparation::default());
    }

    /// Goes back to the step that the user has left the story at, if they have.
    pub fn return_to_story(&mut self) {
        self.visited = None;
        self.jump = self.jump.or(self.is_exploring.then_some(self.origin));
    }

    /// Goes on to the next step, or back to the story if the user has left it.
    pub fn forward(&mut self) {
        match &self.film {
            Some(film) if !self.is_exploring => self.playhead.forward(film.settled_story()),
            _ => self.jump = Some(self.playhead.destination()),
        }
    }

    pub fn back(&mut self) {
        self.autoplay = false;
        if self.is_exploring { self.jump = Some(self.playhead.destination()) } else { self.playhead.back() }
    }

    /// Starts or stops playing by itself. At the end, it starts again from the beginning.
    pub fn switch_autoplay(&mut self) {
        self.autoplay ^= true;
        let step = self.playhead.destination();
        let is_over = self.playhead.share >= 1.0 && self.story().is_some_and(|story| step + 1 == story.steps().len());
        if self.autoplay && (is_over || self.is_exploring) {
            self.jump = Some(if is_over { 0 } else { step });
        } else if self.autoplay {
            self.playhead.goal = Some(step);
        }
    }

    /// Puts the story at a place at once.
    pub fn cut_to(&mut self, playhead: Playhead) {
        (self.playhead, self.is_exploring, self.return_morph, self.jump) = (playhead, false, None, None);
        self.is_lost = false;
    }

    /// Whether the panes, seen or not, show what the canvas does, so that the pointer may act on them.
    pub fn accepts_pointer(&self) -> bool {
        let rests = self.playhead.is_at_rest() && self.drawn == Some((self.playhead.step, self.playhead.share));
        self.is_exploring || self.on_canvas.is_none() || self.return_morph.is_none() && rests
    }

    /// Shows the panes again.
    pub fn show_panes(&mut self, output: &mut PlayerOutput) {
        if self.on_canvas.take().is_some() {
            output.commands.remove_resource::<StoryTween>();
            output.feedback.activity.working = true;
        }
        (self.is_exploring, self.autoplay, self.return_morph, self.drawn, self.visited) =
            (true, false, None, None, None);
        self.playhead = Playhead::at(self.origin.min(self.story().map_or(0, |story| story.steps().len() - 1)));
    }

    /// Moves on by some seconds, on a canvas of this size. The story `is_current` unless a newer one is on its way.
    pub fn play(&mut self, seconds: f64, canvas: Vec2, is_current: bool, output: &mut PlayerOutput) -> Result<()> {
        let Some(story) = self.story().cloned() else { return Ok(()) };
        if self.film.as_ref().is_some_and(|film| film.canvas() != canvas) {
            (self.film, self.drawn, self.return_morph) = (Some(StoryFilm::new(story.clone(), canvas)), None, None);
        }
        let last = story.steps().len() - 1;
        if is_current && std::mem::take(&mut self.is_lost) && self.jump.is_none() {
            self.find_place(&story, output.editor.document.scene());
        }
        if let Some(step) = self.jump.filter(|_| is_current).map(|step| step.min(last)) {
            if !self.has_ready(step, output) {
                return Ok(());
            }
            self.begin_jump(step, output)?;
        }
        if self.is_exploring {
            self.show_panes(output);
            return Ok(());
        }
        // Time stands still until the step is ready, so that none of its transition is missed.
        if self.has_ready(self.playhead.step, output) {
            self.advance(seconds, &story);
        }
        if !self.has_ready(self.playhead.step, output) {
            return Ok(());
        }
        self.put_on_canvas(output)?;
        if self.playhead.is_at_rest() && self.jump.is_none() {
            self.has_ready((self.playhead.step + 1).min(last), output);
        }
        let is_moving = self.return_morph.is_some() || self.playhead.goal.is_some() && !self.playhead.is_at_rest();
        output.feedback.activity.moving |= is_moving;
        output.feedback.activity.working |= self.autoplay || self.jump.is_some();
        if is_current && self.jump.is_none() && self.accepts_pointer() && self.visited != Some(self.playhead.step) {
            self.visit(&story, output);
        }
        Ok(())
    }

    fn has_ready(&mut self, step: usize, output: &mut PlayerOutput) -> bool {
        let is_ready = self.film.as_mut().is_some_and(|film| self.preparation.has_ready(film, step));
        output.feedback.activity.working |= self.preparation.is_busy();
        is_ready
    }

    /// Gives the canvas back to the panes when the document's has been changed, and goes to the step that it comes from.
    pub fn follow(&mut self, document: &Document) {
        let seen = std::mem::replace(&mut self.seen, document.scene().clone());
        if Arc::ptr_eq(&seen, &self.seen) || document.cause == Cause::Story {
            return;
        }
        let is_undone = document.cause == Cause::Undo;
        if seen.look() != self.seen.look() {
            (self.is_exploring, self.jump) = (true, None);
        }
        if is_undone {
            (self.is_lost, self.jump, self.origin) = (true, None, self.seen.at_step.unwrap_or(0));
        }
    }

    /// Shows the story if the document's canvas is that of a step, and else the panes.
    fn find_place(&mut self, story: &SettledStory, scene: &Scene) {
        let known = scene.at_step.filter(|&step| step < story.steps().len());
        self.origin = known.unwrap_or_else(|| story.nearest_step(scene));
        if !scene.shows_same_as(&story.scene(self.origin)) {
            self.is_exploring = true;
        } else if self.is_exploring || self.playhead.destination() != self.origin {
            self.jump = Some(self.origin);
        }
    }

    fn begin_jump(&mut self, step: usize, output: &PlayerOutput) -> Result<()> {
        let from = self.on_canvas.as_ref().map(CanvasTween::picture).unwrap_or_else(|| {
            let panes = output.panes.all().into_iter().map(|pane| pane.picture.clone()).collect();
            Picture { size: output.canvas.size, background: output.editor.document.scene().theme.background(), panes }
        });
        self.cut_to(Playhead::at(step));
        // With no picture yet, there is nothing to morph from.
        if let Some(film) = self.film.as_mut().filter(|_| !from.panes.is_empty()) {
            self.return_morph = Some((film.way_back(from, step)?, 0.0));
        }
        Ok(())
    }

    fn advance(&mut self, seconds: f64, story: &SettledStory) {
        if let Some((_, share)) = &mut self.return_morph {
            *share += (seconds / RETURN_SECONDS) as f32;
            self.return_morph.take_if(|(_, share)| *share >= 1.0);
            return self.drawn = None;
        }
        self.playhead.advance(seconds, story);
        let Playhead { step, rested, .. } = self.playhead;
        if self.autoplay && self.playhead.is_at_rest() && rested >= story.steps()[step].hold {
            match (step + 1 < story.steps().len(), self.looping) {
                (true, _) => self.playhead.forward(story),
                (false, true) => self.jump = Some(0),
                (false, false) => self.autoplay = false,
            }
        }
    }

    fn put_on_canvas(&mut self, output: &mut PlayerOutput) -> Result<()> {
        let Playhead { step, share, .. } = self.playhead;
        let Some(film) = self.film.as_mut().filter(|_| self.drawn != Some((step, share))) else { return Ok(()) };
        let tween = match &self.return_morph {
            Some((transition, share)) => film.tween_on(transition, step, *share)?,
            None => film.tween_in(step, share)?,
        };
        output.commands.insert_resource(StoryTween(tween.clone()));
        (self.on_canvas, self.drawn, output.feedback.activity.working) = (Some(tween), Some((step, share)), true);
        Ok(())
    }

    fn visit(&mut self, story: &SettledStory, output: &mut PlayerOutput) {
        let scene = story.scene(self.playhead.step);
        (self.origin, self.visited) = (self.playhead.step, Some(self.playhead.step));
        output.editor.send(Command::Visit(self.playhead.step, Box::new(scene)));
        // New panes start from the step's layouts, where the old ones would go on from their own.
        output.pane_entities.iter().for_each(|entity| output.commands.entity(entity).despawn());
    }
}
