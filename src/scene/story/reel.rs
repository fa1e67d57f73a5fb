//! A staged story on a canvas of one size: the film that is presented and recorded.

use std::collections::VecDeque;
use std::sync::Arc;

use glam::Vec2;

use super::band::Band;
use super::callout::{self, Placed};
use super::{Staged, locate};
use crate::Result;
use crate::graph::{Graph, GraphBuilder};
use crate::motion::{Cue, Easing, Film, Picture, Transition};
use crate::scene::Passage;
use crate::view::{Camera, Color, Frame, Rect, Theme};

/// Passages kept ready. There are no more, so that memory does not grow with the story.
const KEPT_PASSAGES: usize = 2;
/// The seconds in which words fade, if the transition is long enough.
const FADE_SECONDS: f64 = 0.35;

/// The pictures of a story. Any instant can be asked for, in any order.
pub(crate) struct Reel {
    staged: Arc<Staged>,
    canvas: Vec2,
    band: Band,
    shots: VecDeque<Shot>,
    /// The graph of the pane that holds the words, which has no nodes.
    no_graph: Arc<Graph>,
}

/// One step, ready to draw.
struct Shot {
    step: usize,
    passage: Passage,
    /// The call-outs of the step before, and its own.
    callouts: [Vec<Placed>; 2],
}

impl Reel {
    /// The story on a canvas of this size in points.
    pub fn new(staged: Arc<Staged>, canvas: Vec2) -> Self {
        let (band, no_graph) = (Band::new(staged.steps(), canvas), Arc::new(GraphBuilder::new("", false).build()));
        Self { staged, canvas, band, shots: VecDeque::new(), no_graph }
    }

    /// Leaves the titles and captions out, and gives their room to the picture.
    pub fn without_captions(self) -> Self {
        Self {
            band: Band::new(&vec![Default::default(); self.staged.steps().len()], self.canvas),
            shots: VecDeque::new(),
            ..self
        }
    }

    /// The story.
    pub fn staged(&self) -> &Arc<Staged> {
        &self.staged
    }

    /// The size of the whole canvas.
    pub fn canvas(&self) -> Vec2 {
        self.canvas
    }

    /// The size of the part above the captions, which the panes share.
    pub fn stage_size(&self) -> Vec2 {
        Vec2::new(self.canvas.x, self.band.area.min.y)
    }

    /// The picture at a share of a step's transition.
    pub fn picture_in(&mut self, step: usize, time: f32) -> Result<Picture> {
        self.prepare(step)?;
        let Shot { passage, callouts, .. } = &self.shots[0];
        let mut picture = passage.picture(time);
        let opens = step == 0 && self.staged.steps()[0].edits.is_empty();
        if time < 1.0 && (time > 0.0 || opens) {
            let share = self.staged.steps()[step].easing.unwrap_or_default().at(time);
            for (pane, trajectory) in picture.panes.iter_mut().zip(&self.staged.arrivals[step].trajectories) {
                trajectory.iter().for_each(|trajectory| trajectory.place(pane, share, opens));
            }
        }
        Ok(self.with_words(picture, step, time, callouts, step.checked_sub(1)))
    }

    /// The passage from any picture, such as one that a speaker has explored to, back to where a step rests.
    pub fn way_back(&mut self, from: Picture, step: usize) -> Result<Passage> {
        self.prepare(step)?;
        let mut from = from;
        from.panes.retain(|pane| !Arc::ptr_eq(&pane.morph.ends[1].graph, &self.no_graph));
        let stage = &self.staged.still(step).stage;
        let order: Vec<usize> = (0..from.panes.len()).collect();
        Passage::joining([from, self.shots[0].passage.picture(1.0)], &order, |pane| {
            stage.settings(pane.min(stage.scene.panes.len() - 1))
        })
    }

    /// The picture at a share of a [`way_back`](Self::way_back), with the step's words fading in.
    pub fn picture_on(&mut self, way_back: &Passage, step: usize, time: f32) -> Result<Picture> {
        self.prepare(step)?;
        Ok(self.with_words(way_back.picture(time), step, time, &[Vec::new(), self.shots[0].callouts[1].clone()], None))
    }

    /// Whether a step's pictures can be had without the long work of preparing them.
    pub(crate) fn is_prepared(&self, step: usize) -> bool {
        self.shots.iter().any(|shot| shot.step == step)
    }

    /// Takes what another reel has prepared, if that is of the same story and size. The step last shown stays.
    pub(crate) fn adopt(&mut self, mut other: Self) {
        if Arc::ptr_eq(&self.staged, &other.staged) && self.stage_size() == other.stage_size() {
            self.shots.truncate(KEPT_PASSAGES - 1);
            self.shots.extend(other.shots.pop_front());
        }
    }

    /// Puts a step's shot first among those kept.
    pub(crate) fn prepare(&mut self, step: usize) -> Result<()> {
        let kept = self.shots.iter().position(|shot| shot.step == step).and_then(|index| self.shots.remove(index));
        self.shots.truncate(KEPT_PASSAGES - 1);
        let shot = kept.map_or_else(|| self.shoot(step).map_err(locate::in_step(step)), Ok)?;
        self.shots.push_front(shot);
        Ok(())
    }

    fn shoot(&self, step: usize) -> Result<Shot> {
        let steps = self.staged.steps();
        let [from, to] = [self.staged.before(step), self.staged.still(step)].map(|still| -> Result<_> {
            let mut still = still.clone();
            still.stage = still.stage.with_scene(steps[step].paced(&still.stage.scene.unplaced(), &still.stage.views)?);
            Ok(still)
        });
        let passage = Passage::between(&from?, &to?, self.stage_size())?;
        let leaving = step.checked_sub(1).map(|before| callout::place(&steps[before].callouts, &passage.picture(0.0)));
        let callouts = [leaving.unwrap_or_default(), callout::place(&steps[step].callouts, &passage.picture(1.0))];
        Ok(Shot { step, passage, callouts })
    }

    /// Adds a last pane over the whole canvas, with the band and the call-outs.
    fn with_words(
        &self,
        mut picture: Picture,
        step: usize,
        time: f32,
        [leaving, arriving]: &[Vec<Placed>; 2],
        before: Option<usize>,
    ) -> Picture {
        let themes = [self.staged.before(step), self.staged.still(step)].map(|still| still.stage.scene.theme);
        let (share, old_theme) = (Easing::Smooth.at(time), if before.is_some() { themes[0] } else { themes[1] });
        let tint = |color: fn(Theme) -> Color| color(old_theme).mix(color(themes[1]), share);
        // The old words go and the new come early, so that they can be read while the picture moves.
        let fade = (FADE_SECONDS / self.staged.steps()[step].seconds).min(0.4) as f32;
        let ramp = |from: f32| if time >= 1.0 { 1.0 } else { Easing::Smooth.at((time - from) / fade) };
        let mut frame = Frame::new(self.no_graph.clone(), self.canvas, themes[1]);
        self.band.draw_plate(&mut frame, tint, before.map_or(step as f32, |before| before as f32 + share));
        if let Some(before) = before {
            self.band.draw_words(&mut frame, before, Some(step), tint(Theme::ink), 1.0 - ramp(0.0));
        }
        self.band.draw_words(&mut frame, step, before, tint(Theme::ink), before.map_or(1.0, |_| ramp(fade)));

        let colors = [tint(Theme::ink), tint(Theme::background)];
        for old in leaving.iter().filter(|old| !arriving.iter().any(|new| new.is_like(old))) {
            old.draw(&mut frame, &picture, colors, 1.0 - ramp(0.0));
        }
        for new in arriving {
            match leaving.iter().find(|old| old.is_like(new)) {
                Some(old) => old.mix(new, share).draw(&mut frame, &picture, colors, 1.0),
                None => new.draw(&mut frame, &picture, colors, ramp(1.0 - fade)),
            }
        }
        let whole = Rect::new(Vec2::ZERO, self.canvas);
        picture.panes.push(Transition::at_rest(Arc::new(frame)).picture(whole, 1.0, Camera::default()));
        Picture { size: self.canvas, ..picture }
    }
}

impl Film for Reel {
    fn seconds(&self) -> f64 {
        self.staged.seconds()
    }

    fn picture(&mut self, time: f64) -> Result<Picture> {
        let (step, share) = self.staged.step_at(time);
        self.picture_in(step, share)
    }

    fn is_still(&self, from: f64, to: f64) -> bool {
        self.staged.step_at(from) == self.staged.step_at(to)
    }

    fn cues(&self) -> Vec<Cue> {
        let cues = self.staged.steps().iter().enumerate().map(|(index, step)| {
            let [start, arrival] = self.staged.span(index);
            Cue { span: [start, arrival + step.hold], text: format!("{}\n{}", step.title, step.caption) }
        });
        cues.collect()
    }
}
