//! Draws a pane's view in the background whenever its inputs change, and starts the transition to it.

use std::sync::Arc;

use bevy::prelude::{Commands, Component, Entity, Query, Res, ResMut};
use glam::Vec2;

use super::{Activity, Document, Job, Pane, Shown, Simulation, Tween};
use crate::Result;
use crate::motion::Transition;
use crate::scene::{self, Stage};
use crate::view::{Forces, Frame, Settings};

/// How long transitions take, in seconds: to another view or focus, for other settings, and for small things.
const SWITCH_SECONDS: f32 = 1.3;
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
            && (&own.view, own.graph, &own.preset, &own.settings)
                == (&others.view, others.graph, &others.preset, &others.settings)
    }

    /// Whether the two give the same frame, positions apart.
    fn same_look(&self, other: &Self) -> bool {
        self.size == other.size && self.same_forces(other) && self.stage.scene.draws_like(&other.stage.scene)
    }
}

struct Drawn {
    /// The forces, if they were worked out anew.
    forces: Option<Option<Forces>>,
    /// None while the view waits for its layout's first positions.
    frame: Option<Frame>,
    settings: Settings,
}

/// The drawing of one pane's frames.
#[derive(Component, Default)]
pub(super) struct Framing {
    job: Option<Job<Drawn>>,
    /// The inputs of the running or last job.
    asked: Option<Inputs>,
    /// The inputs that the forces come from, and those of the frame on show.
    simulated: Option<Inputs>,
    shown: Option<Inputs>,
}

pub(super) fn request(
    document: Res<Document>,
    mut panes: Query<(&Pane, &mut Framing, Option<&Simulation>)>,
    mut activity: ResMut<Activity>,
) {
    for (pane, mut framing, simulation) in &mut panes {
        if framing.job.is_none() && pane.area.size().min_element() > 0.0 && !document.data().graphs.is_empty() {
            let positions = simulation.map(|simulation| simulation.positions().clone()).unwrap_or_default();
            let inputs = Inputs { stage: document.stage(), index: pane.index, size: pane.area.size(), positions };
            // A running layout moves the frame on show; a new one is due at its first positions and its last.
            let is_current = |asked: &Inputs| {
                let moved = !Arc::ptr_eq(&asked.positions, &inputs.positions);
                let due =
                    asked.positions.len() != inputs.positions.len() || simulation.is_some_and(Simulation::is_at_rest);
                asked.same_look(&inputs) && !(moved && due)
            };
            if !framing.asked.as_ref().is_some_and(is_current) {
                let new_forces = framing.simulated.as_ref().is_none_or(|simulated| !simulated.same_forces(&inputs));
                let simulated =
                    simulation.filter(|simulation| simulation.is_wanted).map(|simulation| simulation.graph.clone());
                let laid_out = simulation.map(|simulation| simulation.graph.clone());
                framing.asked = Some(inputs.clone());
                framing.job = Some(Job::spawn(move |_| {
                    let is_laid_out = laid_out.is_some_and(|graph| {
                        inputs.stage.graph(inputs.index).is_ok_and(|own| Arc::ptr_eq(own, &graph))
                    });
                    draw(&inputs, new_forces, simulated.is_some(), is_laid_out)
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
    Ok(Drawn { forces, frame, settings: stage.settings(*index)? })
}

type FramedPane<'a> =
    (Entity, &'a mut Pane, &'a mut Framing, Option<&'a mut Simulation>, Option<&'a Tween>, Option<&'a Shown>);

pub(super) fn receive(
    mut commands: Commands,
    document: Res<Document>,
    mut panes: Query<FramedPane>,
    mut activity: ResMut<Activity>,
) {
    for (entity, mut pane, mut framing, simulation, tween, shown) in &mut panes {
        let (Some(result), Some(inputs)) = (Job::finished(&mut framing.job), framing.asked.clone()) else { continue };
        activity.working = true;
        pane.fault = result.as_ref().err().cloned();
        let Ok(Drawn { forces, frame, settings }) = result else { continue };
        if let Some(forces) = forces {
            match Simulation::follow_forces(simulation, forces, &inputs.stage, inputs.index) {
                Ok(fresh) => fresh.into_iter().for_each(|simulation| _ = commands.entity(entity).insert(simulation)),
                Err(error) => pane.fault = Some(error),
            }
            framing.simulated = Some(inputs.clone());
        }
        let Some(frame) = frame.map(Arc::new) else { continue };
        let wanted =
            framing.shown.as_ref().map_or(0.0, |before| duration(before, &inputs, &frame, document.in_gesture));
        let duration = wanted.max(tween.map_or(0.0, Tween::remaining));
        let (transition, time) = match shown.filter(|_| duration > 0.0) {
            Some(shown) => (Transition::new(&shown.0.moment(), frame, &settings), 0.0),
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
    } else if before.size != after.size || in_gesture && !before.same_look(after) {
        0.0
    } else if !before.same_forces(after) {
        if frame.rings.is_some() { SWITCH_SECONDS } else { SETTING_SECONDS }
    } else if before.stage.scene.filters != after.stage.scene.filters {
        SETTING_SECONDS
    } else {
        TOUCH_SECONDS
    }
}
