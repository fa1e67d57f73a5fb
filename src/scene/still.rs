//! Pictures without a window: a scene at rest, and the passage from one such to another.

use std::sync::Arc;

use glam::Vec2;

use super::sampled::Samples;
use super::{Positions, Scene, Stage};
use crate::force::{Model, Solver, Start};
use crate::motion::{Clip, Film, Picture, Transition};
use crate::view::{Camera, Frame, Rect, Settings};
use crate::{Progress, Result};

/// Starts a layout on some back end.
pub(crate) type Solvers<'a> = &'a dyn Fn(Arc<Model>, Start) -> Result<Box<dyn Solver>>;

/// A scene whose layouts have settled.
#[derive(Clone)]
pub(crate) struct Still {
    /// The scene and its data.
    pub stage: Stage,
    /// For each pane, its layout if it has or had one.
    layouts: Vec<Option<Layout>>,
}

#[derive(Clone)]
struct Layout {
    graph: Arc<crate::graph::Graph>,
    model: Arc<Model>,
    seed: u64,
    pins: Vec<(usize, Vec2)>,
    positions: Arc<Vec<Vec2>>,
    /// Whether the pane's view uses it, or only keeps it for later.
    is_shown: bool,
}

impl Still {
    /// Runs every pane's layout until it settles.
    ///
    /// One that the scene `before` had continues from there, unless this scene places it anew.
    pub fn settle(stage: Stage, before: Option<&Self>, solvers: Solvers, progress: &Progress) -> Result<Self> {
        let stage = stage.caught_up(progress)?;
        let settle_pane = |pane: usize, done: &[Option<Layout>]| -> Result<Option<Layout>> {
            let Some((model, start)) = Self::start(&stage, before, pane)? else {
                let earlier = before.and_then(|before| before.layout(&stage.scene, pane));
                return Ok(earlier.map(|earlier| Layout { is_shown: false, ..earlier.clone() }));
            };
            let (graph, seed, pins) = (stage.graph(pane)?.clone(), start.seed, start.pins.clone());
            let mut sharers = stage.layout_sharers(pane).into_iter().filter_map(|other| done[other].as_ref());
            if let Some(shared) = sharers.find(|layout| layout.model == model) {
                return Ok(Some(Layout { graph, ..shared.clone() }));
            }
            let positions = match start {
                Start { settled: true, positions: Some(positions), .. } => positions,
                start => run(&mut *solvers(model.clone(), start)?, progress)?,
            };
            Ok(Some(Layout { graph, model, seed, pins, positions: Arc::new(positions), is_shown: true }))
        };
        let mut layouts = Vec::new();
        for pane in 0..stage.scene.panes.len() {
            layouts.push(settle_pane(pane, &layouts)?);
        }
        Ok(Self { stage, layouts })
    }

    /// A pane's forces and how its layout begins, if it has any.
    pub(super) fn start(stage: &Stage, before: Option<&Self>, pane: usize) -> Result<Option<(Arc<Model>, Start)>> {
        let Some(forces) = stage.forces(pane)? else { return Ok(None) };
        let (graph, mut start) = (stage.graph(pane)?, stage.start(pane, &forces)?);
        let placed = &stage.scene.panes[pane].positions;
        let continues = |before: &&Self| {
            placed.0.is_empty() || before.stage.scene.panes.get(pane).is_some_and(|old| old.positions == *placed)
        };
        if let Some(earlier) = before.filter(continues).and_then(|before| before.layout(&stage.scene, pane)) {
            let same_graph = Arc::ptr_eq(&earlier.graph, graph);
            start.settled = same_graph && earlier.model == forces.model && earlier.pins == start.pins;
            start.positions = match same_graph {
                true => Some(earlier.positions.to_vec()),
                false => Positions::of(&earlier.graph, &earlier.positions).spread(graph),
            };
        }
        Ok(Some((forces.model, start)))
    }

    /// The layout that a pane of a `later` scene has here. A new pane takes the first one's, as splitting copies it.
    fn layout(&self, later: &Scene, pane: usize) -> Option<&Layout> {
        let own = self.panes_in_order_of(later).get(pane).copied().unwrap_or(0);
        self.layouts.get(own)?.as_ref().filter(|layout| layout.seed == later.seed)
    }

    /// The panes' indices, each moved to where a `later` scene has that pane, as it does after one was closed.
    fn panes_in_order_of(&self, later: &Scene) -> Vec<usize> {
        let own = &self.stage.scene.panes;
        let mut order: Vec<usize> = (0..own.len()).collect();
        for (index, pane) in later.panes.iter().enumerate().take(own.len()) {
            if let Some(found) = order[index..].iter().position(|&old| own[old].key.0 == pane.key.0) {
                order.swap(index, index + found);
            }
        }
        order
    }

    /// A pane's simulated positions; empty if it has none.
    pub fn positions(&self, pane: usize) -> &[Vec2] {
        self.layouts[pane].as_ref().map_or(&[], |layout| &layout.positions)
    }

    /// The scene with its layouts written into it, ready to save.
    pub fn to_scene(&self) -> Scene {
        let mut scene = Scene::clone(&self.stage.scene);
        for (pane, layout) in scene.panes.iter_mut().zip(&self.layouts) {
            if let Some(layout) = layout {
                pane.positions = Positions::of(&layout.graph, &layout.positions);
            }
        }
        scene
    }

    /// The scene with only the layouts that are in view written into it.
    pub(super) fn as_shown(&self) -> Scene {
        let mut scene = self.to_scene();
        for (pane, layout) in scene.panes.iter_mut().zip(&self.layouts) {
            if !layout.as_ref().is_some_and(|layout| layout.is_shown) {
                pane.positions = Positions::default();
            }
        }
        scene
    }

    /// Each pane's rectangle, frame and camera on a canvas of this size.
    fn panes(&self, canvas: Vec2) -> Result<Vec<(Rect, Arc<Frame>, Camera)>> {
        let draw = |(pane, area): (usize, Rect)| {
            let frame = self.stage.frame(pane, area.size(), self.positions(pane))?;
            Ok((area, Arc::new(frame), self.stage.scene.panes[pane].camera))
        };
        self.stage.scene.pane_areas(canvas).into_iter().enumerate().map(draw).collect()
    }
}

fn run(solver: &mut dyn Solver, progress: &Progress) -> Result<Vec<Vec2>> {
    progress.begin("Laying out", 100);
    let mut reported = 0;
    while solver.settled() < 1.0 {
        solver.step()?;
        let done = ((solver.settled() * 100.0) as u64).max(reported);
        progress.advance(done - std::mem::replace(&mut reported, done))?;
    }
    Ok(solver.positions()?.to_vec())
}

/// The pictures from one still to another. Any instant can be asked for, in any order.
pub(crate) struct Passage {
    ends: [Picture; 2],
    /// For each pane, its rectangle at both ends, its transition and its last camera.
    panes: Vec<([Rect; 2], Transition, Camera)>,
    /// The sampled graphs on the way, if the ends are samples with others between them.
    samples: Option<Box<Samples>>,
}

impl Passage {
    /// A still that stays as it is, on a canvas of this size in points.
    pub fn at_rest(still: &Still, canvas: Vec2) -> Result<Self> {
        let picture = Self::picture_of(still, canvas)?;
        Ok(Self { ends: [picture.clone(), picture], panes: Vec::new(), samples: None })
    }

    /// A pane that only one end has grows from, or shrinks to, nothing.
    pub fn between(from: &Still, to: &Still, canvas: Vec2) -> Result<Self> {
        let ends = [Self::picture_of(from, canvas)?, Self::picture_of(to, canvas)?];
        let order = from.panes_in_order_of(&to.stage.scene);
        let settings = |pane: usize| match pane < to.layouts.len() {
            true => to.stage.settings(pane),
            false => from.stage.settings(order[pane]),
        };
        let passage = Self::joining(ends, &order, settings)?;
        Ok(Self { samples: Samples::between(from, to, canvas).map(Box::new), ..passage })
    }

    /// Between any two pictures. The first one's panes are taken in `order`, and each moves as its `settings` say.
    pub(super) fn joining(
        ends: [Picture; 2],
        order: &[usize],
        settings: impl Fn(usize) -> Result<Settings>,
    ) -> Result<Self> {
        let mut panes = Vec::new();
        for index in 0..ends[0].panes.len().max(ends[1].panes.len()) {
            let [old, new] = [order.get(index).and_then(|&old| ends[0].panes.get(old)), ends[1].panes.get(index)];
            let Some((first, last)) = old.or(new).zip(new.or(old)) else { continue };
            let emptied = |frame: &Frame| Arc::new(Frame::new(frame.graph.clone(), frame.size, frame.theme));
            let mut start = first.moment();
            let mut target = last.moment().frame;
            if old.is_none() {
                start = Transition::at_rest(emptied(&target)).picture(first.area, 1.0, first.camera).moment();
            } else if new.is_none() {
                target = emptied(&target);
            }
            panes.push(([first.area, last.area], Transition::new(&start, target, &settings(index)?), last.camera));
        }
        Ok(Self { ends, panes, samples: None })
    }

    /// The canvas at a share of the time, from 0 to 1.
    pub fn picture(&self, time: f32) -> Picture {
        if time <= 0.0 || time >= 1.0 || self.panes.is_empty() {
            return self.ends[usize::from(time >= 1.0)].clone();
        }
        if let Some(picture) = self.samples.as_ref().and_then(|samples| samples.picture(time)) {
            return picture;
        }
        let panes = self.panes.iter().map(|([from, to], transition, camera)| {
            let share = transition.eased(time);
            transition.picture(from.lerp(*to, share), time, *camera)
        });
        let background = self.ends[0].background.mix(self.ends[1].background, crate::motion::Easing::Smooth.at(time));
        Picture { background, panes: panes.collect(), ..self.ends[1].clone() }
    }

    /// The passage as a film of this many seconds.
    pub fn lasting(self, seconds: f64) -> impl Film {
        Clip::new(seconds, move |share| Ok(self.picture(share as f32)))
    }

    fn picture_of(still: &Still, canvas: Vec2) -> Result<Picture> {
        let panes = still
            .panes(canvas)?
            .into_iter()
            .map(|(area, frame, camera)| Transition::at_rest(frame).picture(area, 1.0, camera));
        Ok(Picture { size: canvas, background: still.stage.scene.theme.background(), panes: panes.collect() })
    }
}
