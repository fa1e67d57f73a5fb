//! The questions about a scene whose data has moved or changed since it was saved.

use std::path::PathBuf;

use bevy::prelude::{Commands, In, Local, Res, ResMut};
use bevy_egui::egui;

use super::PathPrompt;
use crate::ui::shared::{Root, SceneEditor};
use crate::ui::widgets::ask_question;
use crate::world::{Command, Document, Notices};

/// `last_told` is the last document whose changed data the user was told of, by its count.
pub(crate) fn ask(
    root: Res<Root>,
    mut editor: SceneEditor,
    mut notices: ResMut<Notices>,
    mut last_told: Local<u64>,
    mut commands: Commands,
) {
    if notices.stranded.is_some() {
        ask_where(root.ctx(), &mut editor, &mut notices, &mut commands);
    } else if *last_told != editor.document.opened && tell_of_changes(root.ctx(), &editor.document) {
        *last_told = editor.document.opened;
    }
}

fn ask_where(context: &egui::Context, editor: &mut SceneEditor, notices: &mut Notices, commands: &mut Commands) {
    let Some(missing) = notices.stranded.as_ref().and_then(|opening| opening.scene.missing_file()) else {
        let found = notices.stranded.take();
        return found.into_iter().for_each(|opening| editor.send(Command::Replace(Box::new(opening))));
    };
    let text = format!("There is no file at {}. If it was moved or renamed, say where it is now.", missing.display());
    match ask_question(context, "The data has moved", &text, &["Locate…", "Cancel"]) {
        Some(0) => commands.insert_resource(PathPrompt::to_read("Locate", relocate)),
        Some(_) => notices.stranded = None,
        None => {}
    }
}

fn relocate(In(found): In<PathBuf>, mut notices: ResMut<Notices>) {
    if let Some(opening) = &mut notices.stranded
        && let Some(missing) = opening.scene.missing_file()
    {
        opening.scene.relocate(&missing, &found);
        opening.unsaved = true;
    }
}

/// Says whether the user now knows of any changes.
fn tell_of_changes(context: &egui::Context, document: &Document) -> bool {
    let names: Vec<String> = document.data().changed_files().iter().map(|path| path.display().to_string()).collect();
    let text = format!(
        "{} no longer holds what it did when this scene was saved. The scene now shows the new data: nodes that \
         remain start from their places, and metrics are computed afresh.",
        names.join(" or ")
    );
    names.is_empty() || ask_question(context, "The data has changed", &text, &["Continue"]).is_some()
}
