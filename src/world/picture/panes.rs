//! Pane entities, and the picture that they make together.

use bevy::prelude::{Commands, Component, DetectChanges, Entity, Local, Query, Ref, Res, ResMut, Resource};
use glam::Vec2;

use super::frame_job::FrameJob;
use super::hover::HoveredMarks;
use super::story::{PanesCover, StoryPane, StoryTween};
use super::tween::{Shown, Viewpoint};
use super::zoom_labels::Zooming;
use crate::Error;
use crate::motion::Picture;
use crate::scene::PaneKey;
use crate::view::Rect;
use crate::world::layout::file_watch::Watched;
use crate::world::{Document, ForceJob, WaitBudget};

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
#[require(ForceJob, FrameJob, HoveredMarks, Viewpoint, Watched, Zooming)]
pub(crate) struct Pane {
    /// Its index in the scene.
    pub index: usize,
    /// Where it lies on the canvas.
    pub area: Rect,
    /// Why it shows an earlier picture or none, if it does.
    pub fault: Option<Error>,
    /// Whether it has had a transition that a [`Replay`] can show again.
    pub can_replay: bool,
    key: PaneKey,
}

pub(crate) fn begin_frame(mut activity: ResMut<Activity>, mut wait_budget: ResMut<WaitBudget>) {
    *activity = Activity::default();
    wait_budget.renew();
}

pub(crate) fn spawn(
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

/// Puts the panes' pictures together, or those of the story that plays in their place.
pub(crate) fn compose(
    (document, canvas, story): (Res<Document>, Res<Canvas>, Option<Res<StoryTween>>),
    cover: Option<Res<PanesCover>>,
    panes: Query<(&Pane, Ref<Shown>)>,
    story_panes: Query<(&StoryPane, &Shown)>,
    mut picture: ResMut<CanvasPicture>,
    mut showed_story: Local<bool>,
) {
    let is_stale = std::mem::replace(&mut *showed_story, story.is_some());
    if let Some(story) = story {
        if story.is_changed() {
            picture.0 =
                story.0.picture_of(story_panes.iter().sort::<&StoryPane>().map(|(_, shown)| shown.0.clone()).collect());
        }
        return;
    }
    let mut shown: Vec<_> = panes.iter().collect();
    shown.sort_by_key(|(pane, _)| pane.index);
    let background = document.scene().theme.background();
    let count = shown.len() + usize::from(cover.is_some());
    let same = (picture.0.size, picture.0.background, picture.0.panes.len()) == (canvas.size, background, count);
    if is_stale
        || !same
        || cover.as_ref().is_some_and(Res::is_changed)
        || shown.iter().any(|(_, shown)| shown.is_changed())
    {
        picture.0 =
            Picture { size: canvas.size, background, panes: shown.iter().map(|(_, shown)| shown.0.clone()).collect() };
        let covering = cover.map(|cover| cover.0(&picture.0));
        picture.0.panes.extend(covering);
    }
}
