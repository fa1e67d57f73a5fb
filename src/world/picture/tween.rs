//! Transitions under way, in the scene's panes and in a story's alike: the clock, the refocus and the morph.

use std::sync::Arc;

use bevy::prelude::{Commands, Component, DetectChanges, DetectChangesMut, Entity, Has, Query, Real, Ref, Res, ResMut};
use bevy::prelude::{Time, With, Without};
use glam::Vec2;

use crate::motion::{PanePicture, Placement, Transition};
use crate::view::{Camera, Rect};
use crate::world::{Activity, Document, Pane, Replay, Simulation};

/// The longest step that one frame takes in a transition, in seconds, so that a stall does not skip it.
pub(super) const LONGEST_STEP: f32 = 0.25;

/// A pane's transition, running or finished.
#[derive(Component, Debug)]
#[require(Guided)]
pub(crate) struct Tween {
    /// The way there.
    pub transition: Arc<Transition>,
    /// Its length in seconds.
    pub duration: f32,
    /// The share of that which has passed.
    pub time: f32,
    /// The simulated positions that the target was drawn from.
    pub drawn_from: Arc<Vec<Vec2>>,
}

impl Tween {
    /// The seconds still to go.
    pub fn remaining(&self) -> f32 {
        (1.0 - self.time) * self.duration
    }
}

/// Where a pane lies on the canvas, and what part of its frame is to be in view.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Viewpoint {
    pub area: Rect,
    pub camera: Camera,
}

/// Where a pane's nodes are while they follow polar paths, or a layout that a story has recorded.
#[derive(Component, Debug, Default)]
pub(crate) struct Guided {
    pub(super) refocused: Option<Placement>,
    pub(super) recorded: Option<Placement>,
}

/// What a pane shows now.
#[derive(Component, Debug)]
pub(crate) struct Shown(pub PanePicture);

pub(in crate::world) fn follow_cameras(document: Res<Document>, mut panes: Query<(&Pane, &mut Viewpoint)>) {
    for (pane, mut viewpoint) in &mut panes {
        viewpoint.set_if_neq(Viewpoint { area: pane.area, camera: document.scene().panes[pane.index].camera });
    }
}

/// A replay and a story keep their own time.
pub(in crate::world) fn advance_clocks(
    time: Res<Time<Real>>,
    mut tweens: Query<&mut Tween, (With<Pane>, Without<Replay>)>,
    mut activity: ResMut<Activity>,
) {
    for mut tween in &mut tweens {
        if tween.time < 1.0 {
            activity.moving = true;
            // A transition that began in this frame shows its start first.
            let step = if tween.is_changed() && tween.time == 0.0 { 0.0 } else { time.delta_secs().min(LONGEST_STEP) };
            tween.time = (tween.time + step.max(1e-6) / tween.duration).min(1.0);
        }
    }
}

/// Moves the nodes of each refocusing pane along their polar paths.
pub(in crate::world) fn refocus(mut panes: Query<(Ref<Tween>, &mut Guided)>) {
    for (tween, mut guided) in panes.iter_mut().filter(|(tween, _)| tween.is_changed()) {
        guided.refocused = tween.transition.refocused(tween.time);
    }
}

type MorphingPane<'a> =
    (Entity, Ref<'a, Tween>, Ref<'a, Viewpoint>, &'a Guided, Option<Ref<'a, Simulation>>, Option<&'a Shown>, Has<Pane>);

/// Works out each pane's picture for this instant. The marks themselves are blended by the vertex shader.
pub(in crate::world) fn morph(mut commands: Commands, panes: Query<MorphingPane>) {
    for (entity, tween, viewpoint, guided, simulation, shown, is_of_scene) in &panes {
        if !(viewpoint.is_changed() || tween.is_changed() || simulation.as_ref().is_some_and(Ref::is_changed)) {
            continue;
        }
        // A story's picture depends on its time alone.
        let shown = shown.map(|shown| &shown.0).filter(|_| is_of_scene);
        let live = simulation.and_then(|simulation| match shown.map(|shown| &shown.placement) {
            Some(kept @ Placement::Live { .. }) if simulation.is_ahead_of(&tween) => Some(kept.clone()),
            _ => simulation.placement(&tween),
        });
        let placement = guided.recorded.clone().or_else(|| guided.refocused.clone()).or(live).unwrap_or_default();
        let picture = tween.transition.picture_with(viewpoint.area, tween.time, viewpoint.camera, placement, shown);
        commands.entity(entity).insert(Shown(picture));
    }
}
