//! The way from one settled scene to another.

use std::sync::Arc;

use glam::Vec2;

use super::sampled::Samples;
use crate::Result;
use crate::motion::{self, CanvasTween, Clip, Easing, Film, PaneTween, Picture, Transition};
use crate::scene::SettledScene;
use crate::view::{Camera, Color, Frame, Rect, Settings};

/// The pictures from one scene to another. Any instant can be asked for, in any order.
pub(crate) struct SceneTransition {
    /// None if it begins at a picture that is no scene at rest.
    start: Option<CanvasTween>,
    end: CanvasTween,
    first_background: Color,
    /// For each pane, its rectangle at both ends, its transition and its last camera.
    panes: Vec<([Rect; 2], Arc<Transition>, Camera)>,
    /// The sampled graphs on the way, if the ends are samples with others between them.
    samples: Option<Box<Samples>>,
}

impl SceneTransition {
    /// A scene that stays as it is, on a canvas of this size in points.
    pub fn at_rest(settled: &SettledScene, canvas: Vec2) -> Result<Self> {
        let end = resting(settled, canvas)?;
        Ok(Self { start: None, first_background: end.background, end, panes: Vec::new(), samples: None })
    }

    /// A pane that only one end has grows from, or shrinks to, nothing.
    pub fn between(from: &SettledScene, to: &SettledScene, canvas: Vec2) -> Result<Self> {
        let samples = Samples::between(from, to, canvas).map(Box::new);
        Ok(Self { samples, ..Self::paced(from, to, canvas, |settings| settings)? })
    }

    /// Like [`between`](Self::between), for one step of a timeline or a stream.
    pub fn step_of_time(from: &SettledScene, to: &SettledScene, canvas: Vec2) -> Result<Self> {
        Self::paced(from, to, canvas, motion::for_step_of_time)
    }

    fn paced(from: &SettledScene, to: &SettledScene, canvas: Vec2, pace: fn(Settings) -> Settings) -> Result<Self> {
        let (start, order) = (resting(from, canvas)?, from.loaded.scene.panes_in_order_of(&to.loaded.scene));
        let settings = |pane: usize| match pane < to.loaded.scene.panes.len() {
            true => to.loaded.settings(pane).map(pace),
            false => from.loaded.settings(order[pane]).map(pace),
        };
        let transition = Self::joining(&start.picture(), resting(to, canvas)?, &order, settings)?;
        Ok(Self { start: Some(start), ..transition })
    }

    /// From any picture to panes at rest. The picture's panes are taken in `order`, and each moves as its `settings` say.
    pub fn joining(
        from: &Picture,
        end: CanvasTween,
        order: &[usize],
        settings: impl Fn(usize) -> Result<Settings>,
    ) -> Result<Self> {
        let emptied = |frame: &Frame| Arc::new(Frame::new(frame.graph.clone(), frame.size, frame.theme));
        let mut panes = Vec::new();
        for index in 0..from.panes.len().max(end.panes.len()) {
            let old = order.get(index).and_then(|&old| from.panes.get(old)).map(|old| (old.area, old.frozen()));
            let new = end.panes.get(index).map(|new| (new.area, new.transition.target.flattened(), new.camera));
            let ((first, start), (last, target, camera)) = match (old, new) {
                (Some(old), Some(new)) => (old, new),
                (Some((area, start)), None) => ((area, start.clone()), (area, emptied(&start.frame), start.camera)),
                (None, Some((area, target, camera))) => {
                    let start = Transition::at_rest(emptied(&target)).picture(area, 1.0, camera).frozen();
                    ((area, start), (area, target, camera))
                }
                (None, None) => continue,
            };
            panes.push(([first, last], Arc::new(Transition::new(&start, target, &settings(index)?)), camera));
        }
        Ok(Self { start: None, end, first_background: from.background, panes, samples: None })
    }

    /// The panes' transitions at a share of the time, from 0 to 1.
    pub fn tween(&self, time: f32) -> CanvasTween {
        if time >= 1.0 || self.panes.is_empty() {
            return self.end.clone();
        }
        let sampled = || self.samples.as_ref()?.tween(time);
        if let Some(tween) = if time <= 0.0 { self.start.clone() } else { sampled() } {
            return tween;
        }
        let panes = self.panes.iter().map(|([from, to], transition, camera)| PaneTween {
            transition: transition.clone(),
            time: time.max(0.0),
            area: from.lerp(*to, transition.eased(time)),
            camera: *camera,
            placement: None,
        });
        let background = self.first_background.mix(self.end.background, Easing::Smooth.at(time));
        CanvasTween { size: self.end.size, background, panes: panes.collect(), cover: None }
    }

    /// The canvas at a share of the time.
    pub fn picture(&self, time: f32) -> Picture {
        self.tween(time).picture()
    }

    /// The transition as a film of this many seconds.
    pub fn lasting(self, seconds: f64) -> impl Film {
        Clip::new(seconds, move |share| Ok(self.picture(share as f32)))
    }
}

fn resting(settled: &SettledScene, canvas: Vec2) -> Result<CanvasTween> {
    let scene = &settled.loaded.scene;
    let draw = |(pane, area): (usize, Rect)| {
        let frame = settled.loaded.frame(pane, area.size(), settled.positions(pane))?;
        let transition = Arc::new(Transition::at_rest(Arc::new(frame)));
        Ok(PaneTween { transition, time: 1.0, area, camera: scene.panes[pane].camera, placement: None })
    };
    let panes = scene.pane_areas(canvas).into_iter().enumerate().map(draw).collect::<Result<_>>()?;
    Ok(CanvasTween { size: canvas, background: scene.theme.background(), panes, cover: None })
}
