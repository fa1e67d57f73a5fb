//! Pane entities, their transitions, and the picture that they make together.

use std::sync::Arc;

use bevy::prelude::{
    Commands, Component, DetectChanges, Entity, Local, Query, Real, Ref, Res, ResMut, Resource, Time, Without,
};
use glam::Vec2;

use super::forces::Forcing;
use super::frames::Framing;
use super::labels::Zooming;
use super::recall::Recall;
use super::refocus::Refocus;
use super::watch::Watched;
use super::{Document, Patience, Replay, Simulation};
use crate::Error;
use crate::motion::{PanePicture, Picture, Placement, Transition};
use crate::scene::PaneKey;
use crate::view::Rect;

/// The longest step that one frame takes in a transition, in seconds, so that a stall does not skip it.
pub(super) const LONGEST_STEP: f32 = 0.25;

/// The area that the panes share. The window sets it.
#[derive(Resource, Clone, Copy, Debug, PartialEq)]
pub(crate) struct Canvas {
    /// The width and height in points; nothing is drawn while it is zero.
    pub size: Vec2,
    /// Pixels for each point.
    pub pixels_per_point: f32,
}

impl Default for Canvas {
    fn default() -> Self {
        Self { size: Vec2::ZERO, pixels_per_point: 1.0 }
    }
}

/// What the canvas shows. It is marked as changed only when it has changed.
#[derive(Resource, Debug, Default)]
pub(crate) struct CanvasPicture(pub Picture);

/// A picture that the canvas shows instead of the panes for as long as this exists, as when a story plays.
#[derive(Resource, Debug)]
pub(crate) struct Screening(pub Picture);

/// Whether another frame is needed. Systems set these anew in every frame.
#[derive(Resource, Clone, Copy, Debug, Default)]
pub(crate) struct Activity {
    /// The picture is moving.
    pub moving: bool,
    /// Background work is under way.
    pub working: bool,
}

/// One of the scene's panes.
#[derive(Component, Debug)]
#[require(Forcing, Framing, Recall, Watched, Zooming)]
pub(crate) struct Pane {
    /// Its index in the scene.
    pub index: usize,
    /// Where it lies on the canvas.
    pub area: Rect,
    /// Why it still shows an earlier picture, if it does.
    pub fault: Option<Error>,
    /// Whether it has had a transition that a [`Replay`] can show again.
    pub can_replay: bool,
    key: PaneKey,
}

/// A pane's transition, running or finished.
#[derive(Component, Debug)]
pub(crate) struct Tween {
    /// The way there.
    pub transition: Arc<Transition>,
    /// Its length in seconds.
    pub duration: f32,
    /// The share of that which has passed.
    pub time: f32,
    /// The simulated positions that the target was drawn from.
    pub(super) drawn_from: Arc<Vec<Vec2>>,
}

impl Tween {
    /// The seconds still to go.
    pub fn remaining(&self) -> f32 {
        (1.0 - self.time) * self.duration
    }
}

/// What a pane shows now.
#[derive(Component, Debug)]
pub(crate) struct Shown(pub PanePicture);

pub(super) fn begin_frame(mut activity: ResMut<Activity>, mut patience: ResMut<Patience>) {
    *activity = Activity::default();
    patience.renew();
}

pub(super) fn spawn(
    mut commands: Commands,
    document: Res<Document>,
    canvas: Res<Canvas>,
    mut panes: Query<(Entity, &mut Pane)>,
    mut opened: Local<u64>,
) {
    let fresh = std::mem::replace(&mut *opened, document.opened) != document.opened;
    let (scene, areas) = (document.scene(), document.scene().pane_areas(canvas.size));
    let mut unclaimed: Vec<(Entity, u64, usize)> =
        panes.iter().map(|(entity, pane)| (entity, pane.key.0, pane.index)).collect();
    let mut claims: Vec<Option<Entity>> = vec![None; areas.len()];
    // A pane keeps its entity, and so its layout and picture, when closing another changes its index.
    for (by_key, by_index) in [(true, true), (true, false), (false, true)].into_iter().filter(|_| !fresh) {
        for (index, claim) in claims.iter_mut().enumerate().filter(|(_, claim)| claim.is_none()) {
            let fits = |&(_, key, at): &(Entity, u64, usize)| {
                (!by_key || key == scene.panes[index].key.0) && (!by_index || at == index)
            };
            *claim = unclaimed.iter().position(fits).map(|found| unclaimed.swap_remove(found).0);
        }
    }
    unclaimed.into_iter().for_each(|(entity, ..)| commands.entity(entity).despawn());
    for (index, (claim, area)) in claims.into_iter().zip(areas).enumerate() {
        let key = scene.panes[index].key;
        match claim.and_then(|entity| panes.get_mut(entity).ok()) {
            Some((_, pane)) if (pane.index, pane.area, pane.key.0) == (index, area, key.0) => {}
            Some((_, mut pane)) => (pane.index, pane.area, pane.key) = (index, area, key),
            None => _ = commands.spawn(Pane { index, area, fault: None, can_replay: false, key }),
        }
    }
}

pub(super) fn advance_clocks(
    time: Res<Time<Real>>,
    mut tweens: Query<&mut Tween, Without<Replay>>,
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

type MorphingPane<'a> =
    (Entity, &'a Pane, Ref<'a, Tween>, Option<&'a Refocus>, Option<Ref<'a, Simulation>>, Option<&'a Shown>);

/// Works out each pane's picture for this instant. The marks themselves are blended by the vertex shader.
pub(super) fn morph(mut commands: Commands, document: Res<Document>, panes: Query<MorphingPane>) {
    for (entity, pane, tween, refocus, simulation, shown) in &panes {
        let Some(camera) = document.scene().panes.get(pane.index).map(|pane| pane.camera) else { continue };
        let shown = shown.map(|shown| &shown.0);
        let reframed = shown.is_none_or(|shown| (shown.area, shown.camera) != (pane.area, camera));
        if !(reframed || tween.is_changed() || simulation.as_ref().is_some_and(Ref::is_changed)) {
            continue;
        }
        let live = simulation.and_then(|simulation| match shown.map(|shown| &shown.placement) {
            Some(kept @ Placement::Live { .. }) if simulation.is_ahead_of(&tween) => Some(kept.clone()),
            _ => simulation.placement(&tween),
        });
        let placement = refocus.map(|refocus| Placement::Direct(refocus.anchors.clone())).or(live).unwrap_or_default();
        commands
            .entity(entity)
            .insert(Shown(tween.transition.picture_with(pane.area, tween.time, camera, placement, shown)));
    }
}

pub(super) fn compose(
    document: Res<Document>,
    canvas: Res<Canvas>,
    panes: Query<(&Pane, Ref<Shown>)>,
    mut picture: ResMut<CanvasPicture>,
    screening: Option<Res<Screening>>,
    mut was_screening: Local<bool>,
) {
    let is_stale = std::mem::replace(&mut *was_screening, screening.is_some());
    if let Some(screening) = screening {
        if screening.is_changed() {
            picture.0 = screening.0.clone();
        }
        return;
    }
    let mut shown: Vec<_> = panes.iter().collect();
    shown.sort_by_key(|(pane, _)| pane.index);
    let background = document.scene().theme.background();
    let same = (picture.0.size, picture.0.background, picture.0.panes.len()) == (canvas.size, background, shown.len());
    if is_stale || !same || shown.iter().any(|(_, shown)| shown.is_changed()) {
        picture.0 =
            Picture { size: canvas.size, background, panes: shown.iter().map(|(_, shown)| shown.0.clone()).collect() };
    }
}
