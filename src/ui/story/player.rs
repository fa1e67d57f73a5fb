//! Plays the document's story on the canvas, and gives the canvas back to the panes when the user explores.
//!
//! Whenever the story rests at a step, the document is given that step's scene and the panes draw it unseen. A click
//! or a drag then edits that scene as it always does, and the first edit brings the panes back into view.

use std::sync::Arc;

use glam::Vec2;

use super::playhead::Playhead;
use super::preparation::Preparation;
use crate::Result;
use crate::motion::Picture;
use crate::scene::{Passage, Reel, Scene, Staged};
use crate::ui::workbench::Workbench;
use crate::world::{Command, Screening};

/// How long the morph back to a step takes, in seconds.
const RETURN_SECONDS: f64 = 0.9;

#[derive(Default)]
pub(super) struct Player {
    pub reel: Option<Reel>,
    pub playhead: Playhead,
    /// Whether the panes are in view instead of the story.
    pub is_exploring: bool,
    pub autoplay: bool,
    pub looping: bool,
    /// A step to morph to from whatever is on show.
    pub jump: Option<usize>,
    way_back: Option<(Passage, f32)>,
    preparation: Preparation,
    /// The picture on show, and the place that it is of if it is still up to date.
    screened: Option<Picture>,
    drawn: Option<(usize, f32)>,
    /// The step whose scene the document was last given, and that scene.
    visited: Option<usize>,
    expected: Option<Scene>,
    /// The document's scene in the last frame.
    seen: Arc<Scene>,
}

impl Player {
    pub fn staged(&self) -> Option<&Arc<Staged>> {
        self.reel.as_ref().map(Reel::staged)
    }

    /// Takes a new version of the story, and stays at the same place in it.
    pub fn load(&mut self, staged: Arc<Staged>) {
        let last = staged.steps().len() - 1;
        if self.playhead.step.max(self.playhead.destination()) > last {
            self.playhead = Playhead::at(last);
        }
        let visited = self.visited.filter(|&step| step <= last);
        self.visited = visited.filter(|&step| self.expected.as_ref() == Some(&staged.scene(step).look()));
        self.reel = Some(Reel::new(staged, self.reel.as_ref().map_or(Vec2::ONE, Reel::canvas)));
        (self.drawn, self.preparation) = (None, Preparation::default());
    }

    /// Says that the document is about to show this scene, though the user did not ask for it.
    pub fn expect(&mut self, scene: &Scene) {
        (self.expected, self.visited) = (Some(scene.look()), None);
    }

    /// Goes on to the next step, or back to the story if the user has left it.
    pub fn forward(&mut self) {
        match &self.reel {
            Some(reel) if !self.is_exploring => self.playhead.forward(reel.staged()),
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
        let is_over =
            self.playhead.share >= 1.0 && self.staged().is_some_and(|staged| step + 1 == staged.steps().len());
        if self.autoplay && (is_over || self.is_exploring) {
            self.jump = Some(if is_over { 0 } else { step });
        } else if self.autoplay {
            self.playhead.goal = Some(step);
        }
    }

    /// Puts the story at a place at once.
    pub fn cut_to(&mut self, playhead: Playhead) {
        (self.playhead, self.is_exploring, self.way_back, self.jump) = (playhead, false, None, None);
    }

    /// Whether the panes, seen or not, show what the canvas does, so that the pointer may act on them.
    pub fn is_tangible(&self) -> bool {
        let rests = self.playhead.is_at_rest() && self.drawn == Some((self.playhead.step, self.playhead.share));
        self.is_exploring || self.screened.is_none() || self.way_back.is_none() && rests
    }

    /// Shows the panes again.
    pub fn withdraw(&mut self, bench: &mut Workbench) {
        if self.screened.take().is_some() {
            bench.commands.remove_resource::<Screening>();
            bench.activity.working = true;
        }
        (self.is_exploring, self.autoplay, self.way_back, self.drawn, self.visited) = (true, false, None, None, None);
        self.playhead = Playhead::at(self.playhead.destination());
    }

    /// Moves on by some seconds, on a canvas of this size. The story `is_current` unless a newer one is on its way.
    pub fn play(&mut self, seconds: f64, canvas: Vec2, is_current: bool, bench: &mut Workbench) -> Result<()> {
        self.notice_edits(bench.document.scene());
        let Some(staged) = self.staged().cloned() else { return Ok(()) };
        if self.reel.as_ref().is_some_and(|reel| reel.canvas() != canvas) {
            (self.reel, self.drawn, self.way_back) = (Some(Reel::new(staged.clone(), canvas)), None, None);
        }
        let last = staged.steps().len() - 1;
        if let Some(step) = self.jump.filter(|_| is_current).map(|step| step.min(last)) {
            if !self.has_ready(step, bench) {
                return Ok(());
            }
            self.begin_jump(step, bench)?;
        }
        if self.is_exploring {
            self.withdraw(bench);
            return Ok(());
        }
        // Time stands still until the step is ready, so that none of its transition is missed.
        if self.has_ready(self.playhead.step, bench) {
            self.advance(seconds, &staged);
        }
        if !self.has_ready(self.playhead.step, bench) {
            return Ok(());
        }
        self.screen(bench)?;
        if self.playhead.is_at_rest() && self.jump.is_none() {
            self.has_ready((self.playhead.step + 1).min(last), bench);
        }
        let is_moving = self.way_back.is_some() || self.playhead.goal.is_some() && !self.playhead.is_at_rest();
        bench.activity.moving |= is_moving;
        bench.activity.working |= self.autoplay || self.jump.is_some();
        if is_current && self.is_tangible() && self.visited != Some(self.playhead.step) {
            self.visit(&staged, bench);
        }
        Ok(())
    }

    fn has_ready(&mut self, step: usize, bench: &mut Workbench) -> bool {
        let is_ready = self.reel.as_mut().is_some_and(|reel| self.preparation.has_ready(reel, step));
        bench.activity.working |= self.preparation.is_busy();
        is_ready
    }

    fn notice_edits(&mut self, scene: &Arc<Scene>) {
        if !Arc::ptr_eq(&self.seen, scene) {
            let look = scene.look();
            self.is_exploring |= look != self.seen.look() && self.expected.as_ref() != Some(&look);
            self.seen = scene.clone();
        }
    }

    fn begin_jump(&mut self, step: usize, bench: &Workbench) -> Result<()> {
        let from = self.screened.clone().unwrap_or_else(|| {
            let mut panes: Vec<_> =
                bench.panes.iter().filter_map(|(pane, _, shown)| Some((pane.index, &shown?.0))).collect();
            panes.sort_by_key(|&(index, _)| index);
            let panes = panes.into_iter().map(|(_, shown)| shown.clone()).collect();
            Picture { size: bench.canvas.size, background: bench.document.scene().theme.background(), panes }
        });
        self.cut_to(Playhead::at(step));
        if let Some(reel) = &mut self.reel {
            self.way_back = Some((reel.way_back(from, step)?, 0.0));
        }
        Ok(())
    }

    fn advance(&mut self, seconds: f64, staged: &Staged) {
        if let Some((_, share)) = &mut self.way_back {
            *share += (seconds / RETURN_SECONDS) as f32;
            self.way_back.take_if(|(_, share)| *share >= 1.0);
            return self.drawn = None;
        }
        self.playhead.advance(seconds, staged);
        let Playhead { step, rested, .. } = self.playhead;
        if self.autoplay && self.playhead.is_at_rest() && rested >= staged.steps()[step].hold {
            match (step + 1 < staged.steps().len(), self.looping) {
                (true, _) => self.playhead.forward(staged),
                (false, true) => self.jump = Some(0),
                (false, false) => self.autoplay = false,
            }
        }
    }

    fn screen(&mut self, bench: &mut Workbench) -> Result<()> {
        let Playhead { step, share, .. } = self.playhead;
        let Some(reel) = self.reel.as_mut().filter(|_| self.drawn != Some((step, share))) else { return Ok(()) };
        let picture = match &self.way_back {
            Some((passage, share)) => reel.picture_on(passage, step, *share)?,
            None => reel.picture_in(step, share)?,
        };
        bench.commands.insert_resource(Screening(picture.clone()));
        (self.screened, self.drawn, bench.activity.working) = (Some(picture), Some((step, share)), true);
        Ok(())
    }

    fn visit(&mut self, staged: &Staged, bench: &mut Workbench) {
        let scene = staged.scene(self.playhead.step);
        (self.expected, self.visited) = (Some(scene.look()), Some(self.playhead.step));
        bench.send(Command::Visit(Box::new(scene)));
        // New panes start from the step's layouts, where the old ones would go on from their own.
        bench.replays.iter().for_each(|(entity, ..)| bench.commands.entity(entity).despawn());
    }
}
