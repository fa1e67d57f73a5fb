//! Draws a pane's view in the background whenever its inputs change, and starts the transition to it.

use std::sync::Arc;

use bevy::prelude::{Commands, Component, Entity, Query, Res, ResMut};
use glam::Vec2;

use super::{Activity, Document, Job, Pane, Replay, Shown, Simulation, Tween};
use crate::Result;
use crate::motion::{PanePicture, Transition};
use crate::scene::{self, Stage};
use crate::view::{Forces, Frame, Settings};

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

    fn same_forces(&self, other: &Self) -> bool {
        let (own, others) = (self.pane(), other.pane());
        Arc::ptr_eq(&self.stage.data, &other.stage.data)
            && self.stage.views.sampler.is_some() == other.stage.views.sampler.is_some()
            && (&own.view, own.graph, &own.preset, &own.settings)
                == (&others.view, others.graph, &others.preset, &others.settings)
    }

    /// Whether the two give the same frame, positions apart.
    fn same_look(&self, other: &Self) -> bool {
        self.size == other.size
            && self.same_forces(other)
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
        let motion = crate::motion::settings();
        let shaping = |inputs: &Self| {
            let mut settings = inputs.pane().settings.clone();
            settings.retain(|name, _| motion.iter().all(|setting| setting.name != name));
            (
                inputs.pane().view.clone(),
                inputs.pane().graph,
                inputs.pane().preset.clone(),
                settings,
                inputs.stage.scene.filters.clone(),
            )
        };
        shaping(self) != shaping(other)
    }
}

struct Drawn {
    /// The forces, if they were worked out anew.
    forces: Option<Option<Forces>>,
    /// None while the view waits for its layout's first positions.
    frame: Option<Arc<Frame>>,
    settings: Settings,
    /// The transition from the picture that was at rest when the work began, and that picture.
    prepared: Option<(Transition, PanePicture)>,
}

/// The drawing of one pane's frames.
#[derive(Component, Default)]
pub(crate) struct Framing {
    job: Option<Job<Drawn>>,
    /// The inputs of the running or last job.
    asked: Option<Inputs>,
    /// The inputs that the forces come from, and those of the frame on show.
    simulated: Option<Inputs>,
    shown: Option<Inputs>,
    /// The inputs from before the last change that had a morph.
    origin: Option<Inputs>,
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

    /// Has the forces and the frame worked out again, though the scene is the same.
    pub(super) fn start_over(&mut self) {
        (self.asked, self.simulated) = (None, None);
    }
}

pub(super) fn request(
    document: Res<Document>,
    mut panes: Query<(&Pane, &mut Framing, Option<&Simulation>, Option<&Shown>)>,
    mut activity: ResMut<Activity>,
) {
    for (pane, mut framing, simulation, shown) in &mut panes {
        if framing.job.is_none() && pane.area.size().min_element() > 0.0 && !document.data().graphs.is_empty() {
            let positions = simulation.map(|simulation| simulation.positions().clone()).unwrap_or_default();
            let inputs = Inputs { stage: document.stage(), index: pane.index, size: pane.area.size(), positions };
            // A running layout moves the frame on show; a new one is due at its first positions and its last.
            let is_current = |asked: &Inputs| {
                let moved = !Arc::ptr_eq(&asked.positions, &inputs.positions);
                let due =
                    asked.positions.len() != inputs.positions.len() || simulation.is_some_and(Simulation::is_at_rest);
                // Hulls and collapsed groups are not tied to single nodes, so only a new frame moves them.
                let has_groups = || {
                    let groups =
                        inputs.stage.settings(inputs.index).is_ok_and(|settings| settings.text("groups") != "off");
                    groups && !simulation.is_some_and(|simulation| simulation.held)
                };
                asked.same_look(&inputs) && !(moved && (due || has_groups()))
            };
            if !framing.asked.as_ref().is_some_and(is_current) {
                let new_forces = framing.simulated.as_ref().is_none_or(|simulated| !simulated.same_forces(&inputs));
                let simulated =
                    simulation.filter(|simulation| simulation.is_wanted).map(|simulation| simulation.graph.clone());
                let laid_out = simulation.map(|simulation| simulation.graph.clone());
                let resting =
                    shown.map(|shown| shown.0.clone()).filter(|shown| shown.is_at_rest() && !document.in_gesture);
                let is_tick = framing.shown.as_ref().is_some_and(|shown| shown.is_other_time_of(&inputs));
                framing.asked = Some(inputs.clone());
                framing.job = Some(Job::spawn(move |_| {
                    let is_laid_out = laid_out.is_some_and(|graph| {
                        inputs.stage.graph(inputs.index).is_ok_and(|own| Arc::ptr_eq(own, &graph))
                    });
                    let mut drawn = draw(&inputs, new_forces, simulated.is_some(), is_laid_out)?;
                    // One step of time runs into the next, so none should slow down at its ends.
                    if is_tick && drawn.settings.text("easing") == "auto" {
                        drawn.settings = drawn.settings.with("easing", "linear");
                    }
                    // Pairing a large graph's marks takes long enough to be felt, so it is done here when it can be.
                    let prepare =
                        |(from, to): (PanePicture, _)| (Transition::new(&from.moment(), to, &drawn.settings), from);
                    Ok(Drawn { prepared: resting.zip(drawn.frame.clone()).map(prepare), ..drawn })
                }));
            }
        }
        activity.working |= framing.job.is_some();
    }
}

fn draw(inputs: &Inputs, new_forces: bool, had_forces: bool, is_laid_out: bool) -> Result<Drawn> {
    let Inputs { stage, index, size, positions } = inputs;
    let forces = new_forces.then(|| stage.forces(*index)).transpose()?;
    let has_forces = forces.as_ref().map_or(had_forces, Option::is_some);
    let ready = !has_forces || is_laid_out && positions.len() == stage.graph(*index)?.node_count();
    let frame = ready.then(|| stage.frame(*index, *size, if has_forces { positions } else { &[] })).transpose()?;
    Ok(Drawn { forces, frame: frame.map(Arc::new), settings: stage.settings(*index)?, prepared: None })
}

type FramedPane<'a> = (
    Entity,
    &'a mut Pane,
    &'a mut Framing,
    Option<&'a mut Simulation>,
    Option<&'a Tween>,
    Option<&'a Shown>,
    Option<&'a mut Replay>,
);

pub(super) fn receive(
    mut commands: Commands,
    document: Res<Document>,
    mut panes: Query<FramedPane>,
    mut activity: ResMut<Activity>,
) {
    for (entity, mut pane, mut framing, simulation, tween, shown, replay) in &mut panes {
        let (Some(result), Some(inputs)) = (Job::finished(&mut framing.job), framing.asked.clone()) else { continue };
        activity.working = true;
        pane.fault = result.as_ref().err().cloned();
        let Ok(Drawn { forces, frame, settings, prepared }) = result else { continue };
        if let Some(forces) = forces {
            match Simulation::follow_forces(simulation, forces, &inputs.stage, inputs.index) {
                Ok(fresh) => fresh.into_iter().for_each(|simulation| _ = commands.entity(entity).insert(simulation)),
                Err(error) => pane.fault = Some(error),
            }
            framing.simulated = Some(inputs.clone());
        }
        let Some(frame) = frame else { continue };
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
    } else if !before.same_forces(after) {
        if frame.rings.is_some() { SWITCH_SECONDS } else { SETTING_SECONDS }
    } else if before.stage.scene.filters != after.stage.scene.filters
        || before.stage.scene.when != after.stage.scene.when
    {
        SETTING_SECONDS
    } else {
        TOUCH_SECONDS
    }
}
