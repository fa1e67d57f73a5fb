//! Draws a pane's view in the background whenever its inputs change, and starts the transition to it.

use std::sync::Arc;

use bevy::prelude::{Commands, Component, Entity, Query, Res, ResMut};
use glam::Vec2;

use super::{Activity, Document, Forcing, Job, Pane, Replay, Shown, Simulation, Tween};
use crate::motion::{PanePicture, Transition};
use crate::scene::{self, Stage};
use crate::view::{Frame, Settings};
use crate::{Error, Result};

/// How long transitions take, in seconds: to another view or focus, for other settings, and for small things.
pub(super) const SWITCH_SECONDS: f32 = 1.3;
const SETTING_SECONDS: f32 = 0.7;
const TOUCH_SECONDS: f32 = 0.25;

/// All that a pane's frame depends on.
#[derive(Clone)]
struct Inputs {
    stage: Stage,
    index: usize,
    size: Vec2,
    positions: Arc<Vec<Vec2>>,
}

impl Inputs {
    fn pane(&self) -> &scene::Pane {
        &self.stage.scene.panes[self.index]
    }

    fn same_settings(&self, other: &Self) -> bool {
        super::forces::are_alike((&self.stage, self.index), (&other.stage, other.index))
    }

    /// Whether the two give the same frame, positions apart.
    fn same_look(&self, other: &Self) -> bool {
        self.size == other.size
            && self.same_settings(other)
            && self.stage.scene.draws_like(&other.stage.scene)
            && self.stage.scene.selection_of(self.index) == other.stage.scene.selection_of(other.index)
    }

    /// Whether the two show one thing at different times.
    fn is_other_time_of(&self, other: &Self) -> bool {
        let ([own, others], panes) = ([self, other].map(|inputs| &inputs.stage), [self.pane(), other.pane()]);
        let has_moved = match own.scene.stream().and(others.scene.stream()) {
            Some(_) => !Arc::ptr_eq(&own.data, &others.data),
            None => own.scene.when.zip(others.scene.when).is_some_and(|(own, other)| own != other),
        };
        has_moved && (&panes[0].view, &panes[0].settings) == (&panes[1].view, &panes[1].settings)
    }

    /// Whether the two differ in more than how they move, and so have a morph between them.
    fn differs_from(&self, other: &Self) -> bool {
        let (motion, own, others) = (crate::motion::settings(), self.pane(), other.pane());
        let shapes = |name: &&String| motion.iter().all(|setting| setting.name != *name);
        let mut shaping = own.settings.keys().chain(others.settings.keys()).filter(shapes);
        (&own.view, own.graph, &own.preset) != (&others.view, others.graph, &others.preset)
            || self.stage.scene.filters != other.stage.scene.filters
            || shaping.any(|name| own.settings.get(name) != others.settings.get(name))
    }

    /// Whether the frame of these inputs, which were asked for earlier, will do for `now`.
    fn will_do_for(&self, now: &Self, layout: Option<&Simulation>) -> bool {
        // A running layout moves the frame on show, so a new one is due only once it rests.
        let is_due = |layout: &Simulation| {
            // Hulls and collapsed groups are not tied to single nodes, so only a new frame moves them.
            let has_groups = || now.stage.settings(now.index).is_ok_and(|settings| settings.text("groups") != "off");
            layout.is_at_rest() || !layout.held && has_groups()
        };
        self.same_look(now) && (Arc::ptr_eq(&self.positions, &now.positions) || !layout.is_some_and(is_due))
    }
}

struct Drawn {
    frame: Arc<Frame>,
    settings: Settings,
    /// What had to be left out, for there to be any picture.
    fault: Option<Error>,
    /// The transition from the picture that was at rest when the work began, and that picture.
    prepared: Option<(Transition, PanePicture)>,
}

/// The drawing of one pane's frames.
#[derive(Component, Default)]
pub(crate) struct Framing {
    job: Option<Job<Drawn>>,
    /// The inputs of the running or last job.
    asked: Option<Inputs>,
    /// The inputs of the frame on show.
    shown: Option<Inputs>,
    /// The inputs from before the last change that had a morph.
    origin: Option<Inputs>,
    /// Whether the frame on show leaves out the filters, one of which is faulty.
    is_unfiltered: bool,
}

impl Framing {
    /// Whether the frame on show is of the document's present time.
    pub fn shows_time_of(&self, document: &Document) -> bool {
        let stage = self.shown.as_ref().map(|shown| &shown.stage);
        stage
            .is_some_and(|stage| Arc::ptr_eq(&stage.data, document.data()) && stage.scene.when == document.scene().when)
    }

    /// Prepares the last morph again, with today's selection and motion settings.
    pub fn redo_last_change(&self, target: Arc<Frame>) -> Option<Job<Transition>> {
        let (origin, now) = (self.origin.clone()?, self.shown.clone()?);
        Some(Job::spawn(move |_| {
            let mut scene = scene::Scene::clone(&now.stage.scene);
            scene.panes[now.index] = scene::Pane { unlinked: now.pane().unlinked.clone(), ..origin.pane().clone() };
            scene.filters.clone_from(&origin.stage.scene.filters);
            let frame = origin.stage.with_scene(scene).frame(now.index, now.size, &origin.positions)?;
            let start = Transition::at_rest(Arc::new(frame)).picture(Default::default(), 1.0, origin.pane().camera);
            Ok(Transition::new(&start.moment(), target, &now.stage.settings(now.index)?))
        }))
    }

    /// The progress of the frame being drawn, which is that of any metric it waits for.
    pub fn progress(&self) -> Option<&crate::Progress> {
        self.job.as_ref().map(|job| &job.progress)
    }

    /// Has the frame drawn again, though the scene is the same.
    pub(super) fn start_over(&mut self) {
        self.asked = None;
    }
}

type DrawingPane<'a> = (&'a Pane, &'a Forcing, &'a mut Framing, Option<&'a Simulation>, Option<&'a Shown>);

pub(super) fn request(document: Res<Document>, mut panes: Query<DrawingPane>, mut activity: ResMut<Activity>) {
    for (pane, forcing, mut framing, simulation, shown) in &mut panes {
        activity.working |= framing.job.is_some();
        let (stage, size) = (document.stage(), pane.area.size());
        if framing.job.is_some() || size.min_element() <= 0.0 || !forcing.suits(&stage, pane.index) {
            continue;
        }
        let layout = simulation.filter(|simulation| simulation.is_in_view());
        let positions = layout.map(|layout| layout.positions().clone()).unwrap_or_default();
        let inputs = Inputs { stage, index: pane.index, size, positions };
        let is_unplaced = layout.is_some_and(|layout| layout.positions().len() != layout.graph.node_count());
        if is_unplaced || framing.asked.as_ref().is_some_and(|asked| asked.will_do_for(&inputs, layout)) {
            continue;
        }
        let resting = shown.map(|shown| shown.0.clone()).filter(|shown| shown.is_at_rest() && !document.in_gesture);
        let is_tick = framing.shown.as_ref().is_some_and(|shown| shown.is_other_time_of(&inputs));
        framing.asked = Some(inputs.clone());
        let has_no_good_picture = framing.shown.is_none() || framing.is_unfiltered;
        framing.job = Some(Job::spawn(move |_| match draw(&inputs, is_tick, resting) {
            Err(fault) if has_no_good_picture => draw_unfiltered(inputs, fault),
            drawn => drawn,
        }));
        activity.working = true;
    }
}

fn draw(
    Inputs { stage, index, size, positions }: &Inputs,
    is_tick: bool,
    resting: Option<PanePicture>,
) -> Result<Drawn> {
    let (frame, mut settings) = (Arc::new(stage.frame(*index, *size, positions)?), stage.settings(*index)?);
    // One step of time runs into the next, so none should slow down at its ends.
    if is_tick && settings.text("easing") == "auto" {
        settings = settings.with("easing", "linear");
    }
    // Pairing a large graph's marks takes long enough to be felt, so it is done here when it can be.
    let prepared = resting.map(|from| (Transition::new(&from.moment(), frame.clone(), &settings), from));
    Ok(Drawn { frame, settings, fault: None, prepared })
}

/// A faulty filter keeps the last picture. A scene that was saved with one has none, and shows its whole graph.
fn draw_unfiltered(inputs: Inputs, fault: Error) -> Result<Drawn> {
    if inputs.stage.scene.filters.is_empty() || fault.kind() == crate::ErrorKind::Cancelled {
        return Err(fault);
    }
    let stage =
        inputs.stage.with_scene(scene::Scene { filters: Vec::new(), ..scene::Scene::clone(&inputs.stage.scene) });
    Ok(Drawn { fault: Some(fault), ..draw(&Inputs { stage, ..inputs }, false, None)? })
}

type FramedPane<'a> =
    (Entity, &'a mut Pane, &'a Forcing, &'a mut Framing, Option<&'a Tween>, Option<&'a Shown>, Option<&'a mut Replay>);

pub(super) fn receive(
    mut commands: Commands,
    document: Res<Document>,
    mut panes: Query<FramedPane>,
    mut activity: ResMut<Activity>,
) {
    for (entity, mut pane, forcing, mut framing, tween, shown, replay) in &mut panes {
        let (Some(result), Some(inputs)) = (Job::finished(&mut framing.job), framing.asked.clone()) else { continue };
        activity.working = true;
        let fault = result.as_ref().map_or_else(Some, |drawn| drawn.fault.as_ref());
        pane.fault = forcing.fault.as_ref().or(fault).cloned();
        let Ok(Drawn { frame, settings, fault, prepared }) = result else { continue };
        framing.is_unfiltered = fault.is_some();
        if framing.shown.as_ref().is_some_and(|before| before.differs_from(&inputs)) {
            (framing.origin, pane.can_replay) = (framing.shown.clone(), true);
            commands.entity(entity).remove::<Replay>();
        } else if let Some(mut replay) = replay {
            (replay.pending, framing.shown) = (Some(frame), Some(inputs));
            continue;
        }
        let wanted =
            framing.shown.as_ref().map_or(0.0, |before| duration(before, &inputs, &frame, document.in_gesture));
        let duration = wanted.max(tween.map_or(0.0, Tween::remaining));
        let (transition, time) = match shown.filter(|_| duration > 0.0) {
            Some(Shown(shown)) => {
                let is_valid = |from: &PanePicture| {
                    shown.is_at_rest() && Arc::ptr_eq(&from.morph, &shown.morph) && from.camera == shown.camera
                };
                let prepared = prepared.filter(|(_, from)| is_valid(from));
                (
                    prepared.map_or_else(
                        || Transition::new(&shown.moment(), frame, &settings),
                        |(transition, _)| transition,
                    ),
                    0.0,
                )
            }
            None => (Transition::at_rest(frame), 1.0),
        };
        commands.entity(entity).insert(Tween {
            transition: Arc::new(transition),
            duration,
            time,
            drawn_from: inputs.positions.clone(),
        });
        framing.shown = Some(inputs);
    }
}

fn duration(before: &Inputs, after: &Inputs, frame: &Frame, in_gesture: bool) -> f32 {
    if before.pane().view != after.pane().view {
        SWITCH_SECONDS
    } else if before.size == after.size && before.is_other_time_of(after) {
        scene::STEP_SECONDS as f32
    } else if before.pane().settings.get("sample") != after.pane().settings.get("sample") {
        TOUCH_SECONDS
    } else if before.size != after.size || in_gesture && !before.same_look(after) {
        0.0
    } else if !before.same_settings(after) {
        if frame.rings.is_some() { SWITCH_SECONDS } else { SETTING_SECONDS }
    } else if before.stage.scene.filters != after.stage.scene.filters
        || before.stage.scene.when != after.stage.scene.when
    {
        SETTING_SECONDS
    } else {
        TOUCH_SECONDS
    }
}
