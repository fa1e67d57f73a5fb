//! Saving the scene, under its own name or another.

use std::path::PathBuf;

use bevy::prelude::{Commands, In, Res};

use super::PathPrompt;
use crate::scene::{Scene, Source};
use crate::ui::shared::SceneEditor;
use crate::world::{Command, Document};

pub(crate) fn save(mut editor: SceneEditor, mut commands: Commands) {
    match editor.document.destination().map(PathBuf::from) {
        Some(path) => editor.send(Command::Save(path)),
        None => commands.run_system_cached(save_as),
    }
}

pub(crate) fn save_as(document: Res<Document>, mut commands: Commands) {
    let save = |In(path): In<PathBuf>, mut editor: SceneEditor| editor.send(Command::Save(as_scene(path)));
    commands.insert_resource(PathPrompt::to_write("Save", suggestion(&document, ""), save).for_scene());
}

pub(crate) fn save_with_data(document: Res<Document>, mut commands: Commands) {
    let save = |In(path): In<PathBuf>, mut editor: SceneEditor| editor.send(Command::SaveWithData(as_scene(path)));
    commands
        .insert_resource(PathPrompt::to_write("Save a copy", suggestion(&document, " with data"), save).for_scene());
}

/// A name beside the scene's file, or else beside its data.
fn suggestion(document: &Document, suffix: &str) -> String {
    let data = document.scene().data.iter().flat_map(Source::paths).next();
    let model = document
        .destination()
        .map(Into::into)
        .or(data)
        .unwrap_or_else(|| crate::io::file_stem_for(&document.name()).into());
    let stem = model.file_stem().map_or("scene".into(), |stem| stem.to_string_lossy());
    model.with_file_name(format!("{stem}{suffix}.ron")).to_string_lossy().into_owned()
}

/// Adds `.ron` to any other name, so that a scene never replaces a data file. The system's chooser did not warn
/// of a file that has the longer name, so that is not replaced either.
fn as_scene(path: PathBuf) -> PathBuf {
    if Scene::is_file_name(&path) {
        return path;
    }
    let named = |count: usize| {
        let mut name = path.clone().into_os_string();
        name.push(if count == 1 { ".ron".into() } else { format!(" {count}.ron") });
        PathBuf::from(name)
    };
    (1..).map(named).find(|path| !path.exists()).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_scene_replaces_only_the_scene_that_the_user_named() {
        let folder = tempfile::tempdir().unwrap();
        let inside = |name: &str| folder.path().join(name);
        std::fs::write(inside("work.ron"), "").unwrap();
        for (typed, written) in [("work.ron", "work.ron"), ("work", "work 2.ron"), ("edges.csv", "edges.csv.ron")] {
            assert_eq!(super::as_scene(inside(typed)), inside(written));
        }
    }
}
