//! A story on the canvas. Its panes are entities too, which the same systems move as the scene's.

use bevy::prelude::{Commands, Component, DetectChanges, Entity, Query, Res, Resource};

use super::tween::{Guided, Tween, Viewpoint};
use crate::motion::{CanvasTween, Cover, PaneTween};

/// The instant of a story that the canvas shows, instead of the scene's panes, for as long as this exists.
#[derive(Resource)]
pub(crate) struct StoryTween(pub CanvasTween);

/// What is drawn over the scene's own panes, for as long as this exists: the call-outs of the step being edited.
#[derive(Resource)]
pub(crate) struct PanesCover(pub Cover);

/// The story's pane with this index.
#[derive(Component, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct StoryPane(usize);

pub(in crate::world) fn follow(
    mut commands: Commands,
    story: Option<Res<StoryTween>>,
    panes: Query<(Entity, &StoryPane)>,
) {
    let wanted = story.as_ref().map_or(&[][..], |story| &story.0.panes);
    panes.iter().filter(|(_, pane)| pane.0 >= wanted.len()).for_each(|(entity, _)| commands.entity(entity).despawn());
    if !story.as_ref().is_some_and(Res::is_changed) {
        return;
    }
    for (index, PaneTween { transition, time, area, camera, placement }) in wanted.iter().cloned().enumerate() {
        let known = panes.iter().find(|(_, pane)| pane.0 == index);
        let entity = known.map_or_else(|| commands.spawn(StoryPane(index)).id(), |(entity, _)| entity);
        commands.entity(entity).insert((
            Tween { transition, duration: 0.0, time, drawn_from: Default::default() },
            Viewpoint { area, camera },
            Guided { refocused: None, recorded: placement },
        ));
    }
}
