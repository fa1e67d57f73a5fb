//! Draws a pane in the background whenever its inputs change, doing only the stages that are outdated, and starts the
//! transition to the result.

use std::sync::Arc;

use bevy::prelude::{Commands, Component, Entity, Or, Query, Res, ResMut, With};
use glam::Vec2;

use super::change::{self, Change};
use crate::motion::{self, PanePicture, Transition};
use crate::scene::{self, Fault, LoadedScene, PaintRequest, Painter, Positions, SelectionRequest, Tolerated};
use crate::view::settings::UsedSettings;
use crate::view::{Frame, Highlighted, Placements, Settings};
use crate::world::{Activity, Document, Entering, FilterMasks, ForceJob, Job, Leaving, Pane, Replay};
use crate::world::{Shown, Simulation, Tween};
use crate::{ByAddress, Progress, Result};

/// All that a pane's picture depends on.
#[derive(Clone)]
pub(super) struct Inputs {
    pub loaded: LoadedScene,
    index: usize,
    pub request: PaintRequest,
    pub selection: SelectionRequest,
    layout: LayoutRequest,
    /// The positions that the pane keeps while its view has no forces. They only decide which colours are neighbours.
    kept_positions: Arc<Vec<Vec2>>,
}

/// The positions and pins of a view that has forces.
#[derive(Clone, Default, PartialEq)]
struct LayoutRequest(Option<(ByAddress<Vec<Vec2>>, Positions)>);

impl Inputs {
    pub fn pane(&self) -> &scene::Pane {
        &self.loaded.scene.panes[self.index]
    }

    /// The settings as the scene has them, which are cheaper to compare than to resolve.
    fn unresolved_settings(&self) -> impl PartialEq + '_ {
        (self.pane().written_settings(), &self.loaded.scene.embedded)
    }

    fn positions(&self) -> Arc<Vec<Vec2>> {
        self.layout.0.as_ref().map(|(positions, _)| positions.0.clone()).unwrap_or_default()
    }

    fn painter<'a>(&'a self, settings: &'a Settings, placements: Option<&'a Placements>) -> Painter<'a> {
        let Self { request, selection, loaded, layout, .. } = self;
        let (positions, pins) =
            layout.0.as_ref().map_or((&self.kept_positions[..], &self.pane().pins), |(at, pins)| (&at[..], pins));
        Painter { request, selection, views: &loaded.views, settings, positions, pins, placements }
    }
}

/// A frame, with what it was painted from.
#[derive(Clone)]
struct Painted {
    frame: Arc<Frame>,
    inputs: Inputs,
    settings: UsedSettings,
}

struct Drawn {
    painted: Painted,
    target: Highlighted,
    settings: Settings,
    /// The transition from the picture that was on show when the work began, and that picture.
    prepared: Option<(Transition, PanePicture)>,
}

/// The drawing of one pane's frames.
#[derive(Component, Default)]
pub(crate) struct FrameJob {
    job: Option<Job<Tolerated<Drawn>>>,
    /// The inputs of the running or last job.
    asked: Option<Inputs>,
    /// The frame on show, and the latest inputs that it serves.
    shown: Option<(Painted, Inputs)>,
    /// The inputs from before the last change that had a morph.
    origin: Option<Inputs>,
    placements: Placements,
    /// Whether the frame on show must not be used again, whatever its inputs.
    is_outdated: bool,
    /// The progress of the filters, while the frame waits for them.
    awaited: Option<Progress>,
    /// The settings that the frame on show is without.
    pub(in crate::world) left_out: Vec<Fault>,
}

impl FrameJob {
    /// Whether the frame on show is of the document's present time.
    pub fn shows_time_of(&self, document: &Document) -> bool {
        self.shown.as_ref().is_some_and(|(_, Inputs { request, .. })| {
            Arc::ptr_eq(&request.data, document.data()) && request.mask.when == document.scene().when
        })
    }

    /// Prepares the last morph again, with today's selection and motion settings.
    pub fn redo_last_change(&self, target: Highlighted) -> Option<Job<Transition>> {
        let (mut origin, now) = (self.origin.clone()?, self.shown.as_ref()?.1.clone());
        (origin.request.size, origin.selection) = (now.request.size, now.selection.clone());
        Some(Job::spawn(move |_| {
            let first = draw(&origin, None, None)?.target;
            let start = Transition::at_rest(first).picture(Default::default(), 1.0, origin.pane().camera);
            Ok(Transition::new(&start.frozen(), target, &now.loaded.settings(now.index)?))
        }))
    }

    /// The progress of the frame being drawn, which is that of any metric it waits for.
    pub fn progress(&self) -> Option<&Progress> {
        self.job.as_ref().map(|job| &job.progress).or(self.awaited.as_ref())
    }

    pub fn is_drawing_the_first(&self) -> bool {
        self.job.is_some() && self.shown.is_none()
    }

    /// Has the frame drawn again, though the scene is the same.
    pub(crate) fn start_over(&mut self) {
        (self.asked, self.placements, self.is_outdated) = (None, Placements::default(), true);
    }

    #[cfg(test)]
    pub(crate) fn placements(&self) -> &Placements {
        &self.placements
    }

    /// Whether a frame that was painted from `old` will do for the layout `now`.
    fn will_do(&self, old: &LayoutRequest, now: &LayoutRequest, layout: Option<&Simulation>) -> bool {
        // A running layout moves the frame on show, so a new one is due only once it rests.
        let has_untied_marks = self.shown.as_ref().is_some_and(|(painted, _)| painted.frame.motion.has_untied_marks);
        old == now || layout.is_some_and(|layout| !layout.is_at_rest() && (layout.is_dragging || !has_untied_marks))
    }
}

type DrawingPane<'a> = (&'a Pane, &'a ForceJob, &'a mut FrameJob, Option<&'a Simulation>, Option<&'a Shown>);

pub(in crate::world) fn request(
    (document, masks): (Res<Document>, Res<FilterMasks>),
    mut panes: Query<DrawingPane>,
    mut activity: ResMut<Activity>,
) {
    for (pane, force_job, mut frame_job, simulation, shown) in &mut panes {
        activity.working |= frame_job.job.is_some();
        frame_job.awaited = masks.progress().cloned();
        let (loaded, size, index) = (document.loaded_scene(), pane.area.size(), pane.index);
        let layout = simulation.filter(|simulation| simulation.is_in_view());
        let is_unplaced = layout.is_some_and(|layout| layout.positions().len() != layout.graph.node_count());
        if frame_job.job.is_some()
            || size.min_element() <= 0.0
            || is_unplaced
            || !force_job.is_ready_for(&loaded, index)
        {
            continue;
        }
        let Some(mask) = masks.ready(loaded.scene.panes[index].graph) else { continue };
        let inputs = Inputs {
            request: loaded.paint_request(index, size, mask.clone()),
            selection: loaded.selection_request(index),
            layout: LayoutRequest(
                layout.map(|layout| (ByAddress::of(layout.positions()), loaded.scene.panes[index].pins.clone())),
            ),
            kept_positions: simulation.map(|simulation| simulation.positions().clone()).unwrap_or_default(),
            loaded,
            index,
        };
        let paints_like =
            |old: &Inputs| old.request == inputs.request && frame_job.will_do(&old.layout, &inputs.layout, layout);
        let is_asked = |old: &Inputs| {
            paints_like(old)
                && old.selection == inputs.selection
                && old.unresolved_settings() == inputs.unresolved_settings()
        };
        if frame_job.asked.as_ref().is_some_and(is_asked) {
            continue;
        }
        let last = frame_job.shown.as_ref().map(|(painted, _)| painted);
        let kept = last.filter(|painted| !frame_job.is_outdated && paints_like(&painted.inputs)).cloned();
        let last = last.map(|last| last.inputs.clone());
        let (from, in_gesture) = (shown.map(|shown| shown.0.clone()), document.in_gesture);
        let placements = frame_job.placements.clone();
        frame_job.asked = Some(inputs.clone());
        frame_job.job = Some(Job::spawn(move |_| {
            let with = |loaded: &LoadedScene| Inputs { loaded: loaded.clone(), ..inputs.clone() };
            let draw = |loaded: &LoadedScene| draw(&with(loaded), kept.clone(), Some(&placements));
            let mut tolerated = inputs.loaded.tolerating(index, last.as_ref().map(Inputs::pane), draw)?;
            let drawn = &mut tolerated.result;
            if last.is_some_and(|last| Change::between(&last, &with(&tolerated.loaded), false) == Change::Time) {
                drawn.settings = motion::for_step_of_time(std::mem::take(&mut drawn.settings));
            }
            // Pairing a large graph's marks takes long enough to be felt, so it is done here when it can be.
            let animates = |from: &PanePicture| from.is_at_rest() && !in_gesture;
            drawn.prepared = from.and_then(|from| Some((drawn.transition_from(&from, animates(&from))?, from)));
            Ok(tolerated)
        }));
        activity.working = true;
    }
}

/// Paints the frame, unless the `kept` one still holds, and works out the highlight over it.
fn draw(inputs: &Inputs, kept: Option<Painted>, placements: Option<&Placements>) -> Result<Drawn> {
    let settings = inputs.loaded.settings(inputs.index)?;
    let holds = |kept: &Painted| {
        kept.settings.hold_for(&settings)
            && (!kept.frame.selection.was_read || kept.inputs.selection == inputs.selection)
    };
    let painted = match kept.filter(holds) {
        Some(kept) => kept,
        None => {
            let (frame, used) = settings.watch(|settings| inputs.painter(settings, placements).paint());
            Painted { frame: Arc::new(frame?), inputs: inputs.clone(), settings: used }
        }
    };
    let highlight = inputs.painter(&settings, None).highlight(&painted.frame)?.map(Arc::new);
    Ok(Drawn { target: Highlighted { frame: painted.frame.clone(), highlight }, painted, settings, prepared: None })
}

impl Drawn {
    /// The transition from a picture, if that needs no pairing of marks or `may_pair`.
    fn transition_from(&self, from: &PanePicture, may_pair: bool) -> Option<Transition> {
        let paired = || may_pair.then(|| Transition::new(&from.frozen(), self.target.clone(), &self.settings));
        Transition::highlighting(from, &self.target).or_else(paired)
    }
}

type DrawnPane<'a> = (
    Entity,
    &'a mut Pane,
    &'a ForceJob,
    &'a mut FrameJob,
    Option<&'a Tween>,
    Option<&'a Shown>,
    Option<&'a mut Replay>,
);
type InTurnover = Or<(With<Entering>, With<Leaving>)>;

pub(in crate::world) fn receive(
    mut commands: Commands,
    document: Res<Document>,
    mut panes: Query<DrawnPane>,
    turnover: Query<(), InTurnover>,
    mut activity: ResMut<Activity>,
) {
    for (entity, mut pane, force_job, mut frame_job, tween, shown, replay) in &mut panes {
        let Some(result) = Job::finished(&mut frame_job.job) else { continue };
        activity.working = true;
        // Starting over has made this result worthless.
        let Some(mut inputs) = frame_job.asked.clone() else { continue };
        pane.fault = force_job.fault.as_ref().or(result.as_ref().err()).cloned();
        frame_job.left_out.clear();
        let Ok(Tolerated { result: mut drawn, loaded, faults }) = result else { continue };
        inputs.layout = drawn.painted.inputs.layout.clone();
        (frame_job.asked, frame_job.is_outdated) = (Some(inputs.clone()), false);
        (inputs.loaded, frame_job.left_out) = (loaded, faults);
        if drawn.painted.frame.links.is_some() {
            let frame = drawn.painted.frame.clone();
            std::thread::spawn(move || frame.build_index());
        }
        let before = frame_job.shown.replace((drawn.painted.clone(), inputs.clone()));
        let change = before.as_ref().map(|(painted, last)| match Arc::ptr_eq(&painted.frame, &drawn.painted.frame) {
            true => (last.selection != inputs.selection).then_some(Change::Detail),
            false => Some(Change::between(&painted.inputs, &inputs, !turnover.is_empty())),
        });
        let repainted = before.map(|(painted, _)| painted).filter(|old| !Arc::ptr_eq(&old.frame, &drawn.painted.frame));
        if let Some(origin) = repainted.filter(|old| change::is_replayable(&old.inputs, &inputs)) {
            (frame_job.origin, pane.can_replay) = (Some(origin.inputs), true);
            commands.entity(entity).remove::<Replay>();
        } else if let Some(mut replay) = replay {
            replay.pending = Some(drawn.target);
            continue;
        } else if change == Some(None) {
            continue;
        }
        let is_refocus = drawn.target.frame.motion.rings.is_some();
        let wanted = change.flatten().map_or(0.0, |change| change.seconds(is_refocus, document.in_gesture));
        let duration = wanted.max(tween.map_or(0.0, Tween::remaining));
        let prepared = drawn.prepared.take();
        let moving = shown.and_then(|Shown(shown)| match prepared {
            Some((transition, from)) if from.is_like(shown) => Some(transition),
            _ => drawn.transition_from(shown, duration > 0.0),
        });
        let time = if moving.is_some() && duration > 0.0 { 0.0 } else { 1.0 };
        let transition = Arc::new(moving.unwrap_or_else(|| Transition::at_rest(drawn.target)));
        commands.entity(entity).insert(Tween { transition, duration, time, drawn_from: inputs.positions() });
    }
}
