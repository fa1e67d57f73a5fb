//! What happens when the window must close against the user's will: the work is saved first.

use std::sync::{Arc, OnceLock};

use bevy::ecs::system::RunSystemOnce;
use bevy::prelude::{AppExit, MessageReader, Query, Res, ResMut, Resource, World};
use bevy::render::error_handler::{ErrorType, RenderError, RenderErrorPolicy};

use crate::world::{Autosave, Document, Pane, Simulation};

/// Why the window closed, for the message after it has gone.
#[derive(Resource, Clone, Default)]
pub(super) struct Farewell(pub Arc<OnceLock<String>>);

/// Saves any unsaved work, and says where.
fn rescue(autosave: Option<ResMut<Autosave>>, document: Res<Document>, layouts: Query<(&Pane, &Simulation)>) -> String {
    match autosave.map(|mut autosave| autosave.flush(&document, &layouts)) {
        Some(Ok(Some(path))) => {
            format!("; your work is in {}, and the next start offers to recover it", path.display())
        }
        Some(Err(error)) => format!("; the unsaved work could not be kept: {error}"),
        _ => String::new(),
    }
}

pub(super) fn on_render_error(error: &RenderError, world: &mut World, _: &mut World) -> RenderErrorPolicy {
    let cause = match error.ty {
        ErrorType::DeviceLost => "the graphics device was lost".to_owned(),
        ErrorType::OutOfMemory => "the graphics device ran out of memory (--backend cpu needs less)".to_owned(),
        _ => format!("the graphics device failed: {}", error.description.trim()),
    };
    let farewell = world.get_resource_or_init::<Farewell>().clone();
    farewell.0.get_or_init(|| cause + &world.run_system_once(rescue).unwrap_or_default());
    world.write_message(AppExit::error());
    RenderErrorPolicy::StopRendering
}

/// An exit that the user was not asked about, as after Ctrl-C in the terminal, keeps the work too.
pub(super) fn on_exit(
    mut exits: MessageReader<AppExit>,
    autosave: Option<ResMut<Autosave>>,
    document: Res<Document>,
    layouts: Query<(&Pane, &Simulation)>,
) {
    if exits.read().count() > 0 {
        rescue(autosave, document, layouts);
    }
}
