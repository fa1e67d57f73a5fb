//! The first window's title, and whether it fills the screen.

use bevy::prelude::{Commands, Local, Query, Res, Resource, Single, With};
use bevy::window::{MonitorSelection, PrimaryWindow, Window, WindowMode};

use crate::ui::story::StoryState;
use crate::world::Document;

/// Present if closing the window is ours to handle, which it is not inside another app.
#[derive(Resource)]
pub(crate) struct OwnsWindow;

/// Present while the user wants the window to fill the screen. A presentation decides that for itself.
#[derive(Resource)]
pub(crate) struct FullScreen;

pub(crate) fn toggle_full_screen(full_screen: Option<Res<FullScreen>>, mut commands: Commands) {
    match full_screen {
        Some(_) => commands.remove_resource::<FullScreen>(),
        None => commands.insert_resource(FullScreen),
    }
}

pub(super) fn set_mode(
    full_screen: Option<Res<FullScreen>>,
    story: Res<StoryState>,
    mut window: Single<&mut Window, With<PrimaryWindow>>,
    mut filled: Local<bool>,
) {
    let fills = story.fills_screen().unwrap_or(full_screen.is_some());
    if std::mem::replace(&mut *filled, fills) != fills {
        window.mode =
            if fills { WindowMode::BorderlessFullscreen(MonitorSelection::Current) } else { WindowMode::Windowed };
    }
}

pub(crate) fn document_title(document: &Document) -> String {
    if document.has_unsaved_work() { format!("{} (edited)", document.name()) } else { document.name() }
}

/// Names the document in the title bar, unless the window is another program's.
pub(crate) fn set_title(document: Res<Document>, mut windows: Query<&mut Window, With<PrimaryWindow>>) {
    const PROGRAM: &str = "Kinegraph";
    let name = document_title(&document);
    let title = if name.is_empty() { PROGRAM.to_owned() } else { format!("{name} – {PROGRAM}") };
    for mut window in windows.iter_mut().filter(|window| window.title.ends_with(PROGRAM) && window.title != title) {
        window.title.clone_from(&title);
    }
}
