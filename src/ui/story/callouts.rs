//! Keeps a step's call-outs on the canvas while that shows the panes in the story's place, as it does to edit the step.

use std::sync::Arc;

use bevy::prelude::{Commands, Local, Res};

use super::StoryState;
use crate::ByAddress;
use crate::motion::Picture;
use crate::scene::SettledStory;
use crate::ui::shared::{Panes, request_frame};
use crate::world::{Canvas, Document, PanesCover};

/// What the call-outs on show were placed for: the story, the step, and the version of each pane's picture.
type Placing = (ByAddress<SettledStory>, usize, Vec<u32>);

pub(crate) fn show_over_panes(
    (state, document, canvas): (Res<StoryState>, Res<Document>, Res<Canvas>),
    (panes, activity): (Panes, Res<crate::world::Activity>),
    mut placed: Local<Option<Placing>>,
    mut commands: Commands,
) {
    let (step, panes) = (state.player.playhead.destination(), panes.all());
    let is_editing = state.shows_panel && !state.is_presenting() && state.player.is_exploring;
    let has_callouts =
        |story: &Arc<SettledStory>| story.steps().get(step).is_some_and(|step| !step.callouts.is_empty());
    let Some(film) = state.player.film.as_ref().filter(|film| is_editing && has_callouts(film.settled_story())) else {
        if placed.take().is_some() {
            commands.remove_resource::<PanesCover>();
            request_frame(&mut commands);
        }
        return;
    };
    let now = (ByAddress::of(film.settled_story()), step, panes.iter().map(|pane| pane.version).collect());
    // They follow their nodes meanwhile; finding clear places for them is the costly part.
    if placed.as_ref() != Some(&now) && !activity.moving && panes.iter().all(|pane| pane.picture.is_at_rest()) {
        let (theme, panes) = (document.scene().theme, panes.iter().map(|pane| pane.picture.clone()).collect());
        let picture = Picture { size: canvas.size, background: theme.background(), panes };
        commands.insert_resource(PanesCover(film.callouts_over(step, &picture, theme)));
        request_frame(&mut commands);
        *placed = Some(now);
    }
}
