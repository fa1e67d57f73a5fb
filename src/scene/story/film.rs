//! A settled story on a canvas of one size: the film that is presented and recorded.

use std::collections::VecDeque;
use std::sync::Arc;

use glam::Vec2;

use super::callout;
use super::callout::Placed;
use super::caption_band::Band;
use super::words::{self, Words};
use super::{SettledStory, locate};
use crate::Result;
use crate::graph::{Graph, GraphBuilder};
use crate::motion::{CanvasTween, Cover, Cue, Film, Picture};
use crate::scene::SceneTransition;
use crate::view::{Frame, Theme};

/// Steps kept ready. There are no more, so that memory does not grow with the story.
const KEPT_STEPS: usize = 2;

/// The pictures of a story. Any instant can be asked for, in any order.
pub(crate) struct StoryFilm {
    settled_story: Arc<SettledStory>,
    canvas: Vec2,
    band: Arc<Band>,
    prepared: VecDeque<PreparedStep>,
    /// The graph of the pane that holds the words, which has no nodes.
    no_graph: Arc<Graph>,
}

/// One step, ready to draw.
struct PreparedStep {
    step: usize,
    transition: SceneTransition,
    /// The call-outs of the step before, and its own.
    callouts: [Arc<Vec<Placed>>; 2],
}

impl StoryFilm {
    /// The story on a canvas of this size in points.
    pub fn new(settled_story: Arc<SettledStory>, canvas: Vec2) -> Self {
        let (band, no_graph) =
            (Arc::new(Band::new(settled_story.steps(), canvas)), Arc::new(GraphBuilder::new("", false).build()));
        Self { settled_story, canvas, band, prepared: VecDeque::new(), no_graph }
    }

    /// Leaves the titles and captions out, and gives their room to the picture.
    pub fn without_captions(self) -> Self {
        Self {
            band: Arc::new(Band::new(&vec![Default::default(); self.settled_story.steps().len()], self.canvas)),
            prepared: VecDeque::new(),
            ..self
        }
    }

    /// The story.
    pub fn settled_story(&self) -> &Arc<SettledStory> {
        &self.settled_story
    }

    /// The size of the whole canvas.
    pub fn canvas(&self) -> Vec2 {
        self.canvas
    }

    /// The size of the part above the captions, which the panes share.
    pub fn panes_size(&self) -> Vec2 {
        Vec2::new(self.canvas.x, self.band.area.min.y)
    }

    /// The canvas at a share of a step's transition.
    pub fn tween_in(&mut self, step: usize, time: f32) -> Result<CanvasTween> {
        self.prepare(step)?;
        let PreparedStep { transition, callouts, .. } = &self.prepared[0];
        let mut tween = transition.tween(time);
        let opens = step == 0 && self.settled_story.steps()[0].edits.is_empty();
        if time < 1.0 && (time > 0.0 || opens) {
            let share = self.settled_story.steps()[step].easing.unwrap_or_default().at(time);
            for (pane, trajectory) in tween.panes.iter_mut().zip(&self.settled_story.settled_steps[step].trajectories) {
                trajectory.iter().for_each(|trajectory| trajectory.place(pane, share, opens));
            }
        }
        Ok(self.with_words(tween, step, time, callouts.clone(), step.checked_sub(1)))
    }

    /// The transition from any picture, such as one that a speaker has explored to, back to where a step rests.
    pub fn way_back(&mut self, from: Picture, step: usize) -> Result<SceneTransition> {
        self.prepare(step)?;
        let mut from = from;
        from.panes.retain(|pane| !Arc::ptr_eq(&pane.morph.ends[1].graph, &self.no_graph));
        let loaded = &self.settled_story.settled(step).loaded;
        let order: Vec<usize> = (0..from.panes.len()).collect();
        SceneTransition::joining(&from, self.prepared[0].transition.tween(1.0), &order, |pane| {
            loaded.settings(pane.min(loaded.scene.panes.len() - 1))
        })
    }

    /// The canvas at a share of a [`way_back`](Self::way_back), with the step's words fading in.
    pub fn tween_on(&mut self, way_back: &SceneTransition, step: usize, time: f32) -> Result<CanvasTween> {
        self.prepare(step)?;
        Ok(self.with_words(
            way_back.tween(time),
            step,
            time,
            [Arc::default(), self.prepared[0].callouts[1].clone()],
            None,
        ))
    }

    /// The call-outs of a step over any `picture` at rest, such as that of the panes while the step is being edited.
    pub fn callouts_over(&self, step: usize, picture: &Picture, theme: Theme) -> Cover {
        let (placed, no_graph) =
            (callout::place(&self.settled_story.steps()[step].callouts, picture), self.no_graph.clone());
        Arc::new(move |picture| {
            let mut frame = Frame::new(no_graph.clone(), picture.size, theme);
            placed.iter().for_each(|callout| callout.draw(&mut frame, picture, [theme.ink(), theme.background()], 1.0));
            words::covering(frame)
        })
    }

    /// Whether a step's pictures can be had without the long work of preparing them.
    pub(crate) fn is_prepared(&self, step: usize) -> bool {
        self.prepared.iter().any(|ready| ready.step == step)
    }

    /// Takes what another film has prepared, if that is of the same story and size. The step last shown stays.
    pub(crate) fn adopt(&mut self, mut other: Self) {
        if Arc::ptr_eq(&self.settled_story, &other.settled_story) && self.panes_size() == other.panes_size() {
            self.prepared.truncate(KEPT_STEPS - 1);
            self.prepared.extend(other.prepared.pop_front());
        }
    }

    /// Puts a step first among those kept.
    pub(crate) fn prepare(&mut self, step: usize) -> Result<()> {
        let kept =
            self.prepared.iter().position(|ready| ready.step == step).and_then(|index| self.prepared.remove(index));
        self.prepared.truncate(KEPT_STEPS - 1);
        let ready = kept.map_or_else(|| self.draw_step(step).map_err(locate::in_step(step)), Ok)?;
        self.prepared.push_front(ready);
        Ok(())
    }

    fn draw_step(&self, step: usize) -> Result<PreparedStep> {
        let steps = self.settled_story.steps();
        let [from, to] =
            [self.settled_story.before(step), self.settled_story.settled(step)].map(|settled| -> Result<_> {
                let mut settled = settled.clone();
                settled.loaded = settled
                    .loaded
                    .with_scene(steps[step].paced(&settled.loaded.scene.unplaced(), &settled.loaded.views)?);
                Ok(settled)
            });
        let transition = SceneTransition::between(&from?, &to?, self.panes_size())?;
        let leaving =
            step.checked_sub(1).map(|before| callout::place(&steps[before].callouts, &transition.picture(0.0)));
        let callouts = [leaving.unwrap_or_default(), callout::place(&steps[step].callouts, &transition.picture(1.0))];
        Ok(PreparedStep { step, transition, callouts: callouts.map(Arc::new) })
    }

    /// Covers the whole canvas with the band and the call-outs.
    fn with_words(
        &self,
        tween: CanvasTween,
        step: usize,
        time: f32,
        callouts: [Arc<Vec<Placed>>; 2],
        before: Option<usize>,
    ) -> CanvasTween {
        let (story, band, no_graph) = (self.settled_story.clone(), self.band.clone(), self.no_graph.clone());
        let words = Words { story, band, no_graph, step, before, time, callouts };
        CanvasTween { size: self.canvas, cover: Some(Arc::new(move |picture| words.pane(picture))), ..tween }
    }
}

impl Film for StoryFilm {
    fn seconds(&self) -> f64 {
        self.settled_story.seconds()
    }

    fn picture(&mut self, time: f64) -> Result<Picture> {
        let (step, share) = self.settled_story.step_at(time);
        Ok(self.tween_in(step, share)?.picture())
    }

    fn is_still(&self, from: f64, to: f64) -> bool {
        self.settled_story.step_at(from) == self.settled_story.step_at(to)
    }

    fn cues(&self) -> Vec<Cue> {
        let cues = self.settled_story.steps().iter().enumerate().map(|(index, step)| {
            let [start, arrival] = self.settled_story.span(index);
            Cue { span: [start, arrival + step.hold], text: format!("{}\n{}", step.title, step.caption) }
        });
        cues.collect()
    }
}
