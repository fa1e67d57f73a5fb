//! The work behind a story, done in the background: settling it after each change, reading its file again when a
//! text editor saves it, and drawing its thumbnails.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use bevy_egui::egui;
use glam::{UVec2, Vec2};

use super::player::Player;
use crate::gpu::{Backends, ChosenBackends, Offscreen};
use crate::scene::{LoadedScene, Scene, SceneTransition, SettledStory};
use crate::ui::shared::{Feedback, SceneEditor, SceneReader};
use crate::world::{Command, Job};
use crate::{FileVersion, Progress, Result};

/// A thumbnail's size in pixels, and the canvas that is shrunk to it.
const THUMBNAIL_PIXELS: UVec2 = UVec2::new(256, 144);
const THUMBNAIL_CANVAS: Vec2 = Vec2::new(768.0, 432.0);

/// A step's index and its pixels.
type Thumbnail = (usize, Vec<u8>);

#[derive(Default)]
pub(super) struct StoryJobs {
    /// Whether the player has the story as the document has it.
    pub is_current: bool,
    /// One for each of the player's steps, once it is drawn.
    pub thumbnails: Vec<Option<egui::TextureHandle>>,
    /// The file as it was last read or written.
    file_version: Option<FileVersion>,
    backends: Option<Arc<Backends>>,
    /// What was last compared with the player's story.
    compared: Option<LoadedScene>,
    /// The settled story, with its scene if that comes from the file.
    settling: Option<Job<(SettledStory, Option<Scene>)>>,
    drawing: Option<Job<Vec<Thumbnail>>>,
    wants_thumbnails: bool,
    /// Passes of the panels left until the document has surely obeyed a command.
    waiting: u8,
    /// The error on show, which a good version takes away.
    fault: Option<String>,
}

impl StoryJobs {
    pub fn is_busy(&self) -> bool {
        self.settling.is_some() || self.waiting > 0
    }

    /// Says that a command which may change the story is on its way to the document.
    pub fn await_command(&mut self) {
        (self.is_current, self.compared, self.waiting) = (false, None, 2);
    }

    pub fn follow(
        &mut self,
        context: &egui::Context,
        player: &mut Player,
        backends: &ChosenBackends,
        editor: &mut SceneEditor,
        feedback: &mut Feedback,
    ) {
        let backends = backends.kept_in(&mut self.backends);
        // The window's own saving is no reason to read the file again.
        self.file_version.take_if(|_| editor.document.is_saving());
        if let Some(result) = Job::finished(&mut self.settling) {
            self.receive(result, player, editor, feedback);
        }
        let (loaded, earlier) = (editor.document.loaded_scene(), player.story().cloned());
        let same =
            |other: &LoadedScene| Arc::ptr_eq(&other.scene, &loaded.scene) && Arc::ptr_eq(&other.data, &loaded.data);
        if self.waiting > 0 {
            (self.waiting, feedback.activity.working) = (self.waiting - 1, true);
        } else if !loaded.scene.is_story() {
            (player.film, self.is_current, self.settling, self.compared) = (None, true, None, None);
        } else if self.settling.is_some() || editor.document.loading().is_some() {
            self.is_current = false;
        } else if let Some(path) = self.changed_file(editor) {
            self.settling = Some(Job::spawn(move |progress| reload(&path, loaded, earlier, &backends, progress)));
        } else if !self.compared.as_ref().is_some_and(same) {
            self.is_current = earlier.as_ref().is_some_and(|story| story.is_of(&loaded));
            self.compared = Some(loaded.clone());
            let path = editor.document.path().filter(|_| !editor.document.is_modified()).map(Path::to_owned);
            let work =
                move |progress: &Progress| Ok((settle(&loaded, path.as_deref(), earlier, &backends, progress)?, None));
            self.settling = (!self.is_current).then(|| Job::spawn(work));
        }
        for (step, pixels) in Job::finished(&mut self.drawing).into_iter().flatten().flatten() {
            let image = egui::ColorImage::from_rgba_premultiplied(THUMBNAIL_PIXELS.as_usizevec2().into(), &pixels);
            self.thumbnails[step] = Some(context.load_texture("step", image, egui::TextureOptions::LINEAR));
        }
        feedback.activity.working |= self.settling.is_some() || self.drawing.is_some();
    }

    fn changed_file(&mut self, reader: &SceneReader) -> Option<PathBuf> {
        let path = reader.document.path().filter(|_| !reader.document.is_saving())?;
        // An editor may remove the file for a moment while it saves.
        let file_version = Some(FileVersion::of(path)).filter(FileVersion::exists)?;
        let last = self.file_version.replace(file_version.clone())?;
        (last.path == file_version.path && last != file_version).then_some(file_version.path)
    }

    fn receive(
        &mut self,
        result: Result<(SettledStory, Option<Scene>)>,
        player: &mut Player,
        editor: &mut SceneEditor,
        feedback: &mut Feedback,
    ) {
        let last_fault = std::mem::replace(&mut self.fault, result.as_ref().err().map(ToString::to_string));
        feedback.notices.errors.retain(|error| Some(error) != last_fault.as_ref());
        let Some((story, from_file)) = feedback.notices.accept(result) else {
            // The last good version stays up, and is current if only the file went wrong.
            return self.is_current = player.story().is_some_and(|story| story.is_of(&editor.document.loaded_scene()));
        };
        self.give_to_player(Arc::new(story), player);
        if let Some(scene) = from_file {
            player.return_to_story();
            editor.send(Command::Reload(Box::new(scene)));
            self.await_command();
            feedback.notices.status = "Read the story's file again".into();
        }
    }

    /// Gives the player a new version of the story, keeping the thumbnails of the scenes that it still has.
    pub fn give_to_player(&mut self, story: Arc<SettledStory>, player: &mut Player) {
        let old = player.story().into_iter().flat_map(|old| (0..old.steps().len()).map(|step| old.scene(step).look()));
        let old: Vec<_> = old.zip(std::mem::take(&mut self.thumbnails)).collect();
        let kept = |look: Scene| old.iter().find(|(old, _)| *old == look).and_then(|(_, thumbnail)| thumbnail.clone());
        self.thumbnails = (0..story.steps().len()).map(|step| kept(story.scene(step).look())).collect();
        (self.drawing, self.wants_thumbnails, self.compared) = (None, true, None);
        player.load(story);
    }

    /// Starts drawing the thumbnails that are missing.
    pub fn ask_for_thumbnails(&mut self, story: &Arc<SettledStory>) {
        let Some(backends) = self.backends.clone().filter(|_| std::mem::take(&mut self.wants_thumbnails)) else {
            return;
        };
        let missing: Vec<usize> = (0..self.thumbnails.len()).filter(|&step| self.thumbnails[step].is_none()).collect();
        let (story, is_needed) = (story.clone(), !missing.is_empty());
        let work = move |progress: &Progress| {
            let mut offscreen = Offscreen::new(backends.gpu()?, THUMBNAIL_PIXELS)?;
            let draw = |step: usize| {
                progress.advance(0)?;
                Ok((
                    step,
                    offscreen.draw(&SceneTransition::at_rest(story.settled(step), THUMBNAIL_CANVAS)?.picture(1.0))?,
                ))
            };
            missing.into_iter().map(draw).collect()
        };
        self.drawing = is_needed.then(|| Job::spawn(work));
    }
}

/// Settles a story. If it is just as its `file` has it, errors point there.
fn settle(
    loaded: &LoadedScene,
    file: Option<&Path>,
    earlier: Option<Arc<SettledStory>>,
    backends: &Backends,
    progress: &Progress,
) -> Result<SettledStory> {
    SettledStory::new(loaded, earlier.as_deref(), &|model, start| backends.solver(model, start), progress)
        .map_err(|error| Scene::blame(error, file))
}

fn reload(
    path: &Path,
    open: LoadedScene,
    earlier: Option<Arc<SettledStory>>,
    backends: &Backends,
    progress: &Progress,
) -> Result<(SettledStory, Option<Scene>)> {
    let mut scene = Scene::load(path, &open.views)?.anchored();
    if scene.data.is_empty() {
        scene.data.clone_from(&open.scene.data);
    }
    let data =
        if scene.data == open.scene.data { open.data.clone() } else { open.data.update(&scene.data, progress)?.into() };
    let loaded = LoadedScene { data, ..open.with_scene(scene.clone()) };
    Ok((settle(&loaded, Some(path), earlier, backends, progress)?, Some(scene)))
}
