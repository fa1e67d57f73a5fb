//! The scenes and data opened lately, remembered between runs.

use std::path::{Path, PathBuf};

use bevy::prelude::{Commands, Local, Res, ResMut, Resource};
use bevy_egui::egui;

use super::Open;
use crate::io::write_atomically;
use crate::scene::{Scene, Source};
use crate::world::Document;

const MOST: usize = 8;

/// The list, newest first. A scene is a source whose only file is the scene's. By default it is not kept on disk.
#[derive(Resource, Default)]
pub(crate) struct Recent {
    file: Option<PathBuf>,
    sources: Vec<Source>,
}

fn read(file: &Path) -> Option<Vec<Source>> {
    serde_json::from_slice(&std::fs::read(file).ok()?).ok()
}

impl Recent {
    pub fn kept_in(file: PathBuf) -> Self {
        Self { sources: read(&file).unwrap_or_default(), file: Some(file) }
    }

    /// A button for each entry, with its folder beside its name.
    pub fn list(&self, ui: &mut egui::Ui, commands: &mut Commands) {
        if self.sources.is_empty() {
            ui.weak("Nothing yet");
        }
        for source in &self.sources {
            let Some(first) = source.files.first() else { continue };
            let name = first.file_name().unwrap_or_default().to_string_lossy();
            let folder = first.parent().and_then(Path::file_name).unwrap_or_default().to_string_lossy();
            let button = egui::Button::new(name).shortcut_text(folder).frame_when_inactive(false).truncate();
            if ui.add(button).on_hover_text(first.to_string_lossy()).clicked() {
                commands.write_message(match Scene::is_file_name(first) {
                    true => Open::Files(source.files.clone()),
                    false => Open::Data(Box::new(source.clone()), None),
                });
            }
        }
    }

    fn add(&mut self, mut source: Source) {
        source.paths_mut().for_each(|path| *path = path.canonicalize().unwrap_or_else(|_| path.clone()));
        // Another window may have added to the list.
        if let Some(sources) = self.file.as_deref().and_then(read) {
            self.sources = sources;
        }
        self.sources.retain(|old| old.files != source.files);
        self.sources.insert(0, source);
        self.sources.truncate(MOST);
        if let Some((file, text)) = self.file.as_ref().zip(serde_json::to_vec(&self.sources).ok()) {
            // The list is a convenience, so a failure to keep it is not worth an interruption.
            _ = file.parent().map(std::fs::create_dir_all);
            _ = write_atomically(file, |out| Ok(out.write_all(&text)?));
        }
    }
}

pub(crate) fn remember(document: Res<Document>, mut recent: ResMut<Recent>, mut last: Local<Option<Source>>) {
    let data =
        document.scene().data.first().filter(|source| source.embedded.is_empty() && document.loading().is_none());
    let source = document.path().map(Source::new).or(data.cloned());
    if source.is_some() && source != *last {
        last.clone_from(&source);
        let is_on_disk = |source: &Source| source.files.first().is_some_and(|file| file.is_file());
        source.into_iter().filter(is_on_disk).for_each(|source| recent.add(source));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_list_outlives_a_run_and_holds_each_file_once() {
        let folder = tempfile::tempdir().unwrap();
        let open = || Recent::kept_in(folder.path().join("state/recent.json"));
        let (mut first, mut second) = (open(), open());
        first.add(Source::new("a.gml"));
        second.add(Source::new("b.gml"));
        first.add(Source::new("a.gml"));
        assert_eq!(open().sources, ["a.gml", "b.gml"].map(Source::new));
    }
}
