//! The work behind a story, done in the background: staging it after each change, reading its file again when a
//! text editor saves it, and drawing its thumbnails.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use bevy_egui::egui;
use glam::{UVec2, Vec2};

use super::player::Player;
use crate::gpu::{Backends, Offscreen};
use crate::scene::{Passage, Scene, Stage, Staged};
use crate::ui::workbench::Workbench;
use crate::world::{Command, Job};
use crate::{Progress, Result};

/// A thumbnail's size in pixels, and the canvas that is shrunk to it.
const THUMBNAIL_PIXELS: UVec2 = UVec2::new(256, 144);
const THUMBNAIL_CANVAS: Vec2 = Vec2::new(768.0, 432.0);

/// A file, when it was last changed, and its length.
type Stamp = (PathBuf, Option<(SystemTime, u64)>);

/// A step's index and its pixels.
type Thumbnail = (usize, Vec<u8>);

#[derive(Default)]
pub(super) struct Rehearsal {
    /// Whether the player has the story as the document has it.
    pub is_current: bool,
    /// One for each of the player's steps, once it is drawn.
    pub thumbnails: Vec<Option<egui::TextureHandle>>,
    /// The file as it was last read or written.
    stamp: Option<Stamp>,
    backends: Option<Arc<Backends>>,
    /// What was last compared with the player's story.
    compared: Option<Stage>,
    /// The staged story, with its scene if that comes from the file.
    staging: Option<Job<(Staged, Option<Scene>)>>,
    drawing: Option<Job<Vec<Thumbnail>>>,
    wants_thumbnails: bool,
    /// Passes of the panels left until the document has surely obeyed a command.
    waiting: u8,
    /// The error on show, which a good version takes away.
    fault: Option<String>,
}

impl Rehearsal {
    pub fn is_busy(&self) -> bool {
        self.staging.is_some() || self.waiting > 0
    }

    /// Says that a command which may change the story is on its way to the document.
    pub fn await_command(&mut self) {
        (self.is_current, self.compared, self.waiting) = (false, None, 2);
    }

    pub fn follow(&mut self, context: &egui::Context, player: &mut Player, bench: &mut Workbench) {
        let backends = self.backends.get_or_insert_with(|| Arc::new(Backends::new(*bench.backend))).clone();
        // The window's own saving is no reason to read the file again.
        self.stamp.take_if(|_| bench.document.is_saving());
        if let Some(result) = Job::finished(&mut self.staging) {
            self.receive(result, player, bench);
        }
        let (stage, earlier) = (bench.document.stage(), player.staged().cloned());
        let same = |other: &Stage| Arc::ptr_eq(&other.scene, &stage.scene) && Arc::ptr_eq(&other.data, &stage.data);
        if self.waiting > 0 {
            (self.waiting, bench.activity.working) = (self.waiting - 1, true);
        } else if !stage.scene.is_story() {
            (player.reel, self.is_current, self.staging, self.compared) = (None, true, None, None);
        } else if self.staging.is_some() || bench.document.loading().is_some() {
            self.is_current = false;
        } else if let Some(path) = self.changed_file(bench) {
            self.staging = Some(Job::spawn(move |progress| reload(&path, stage, earlier, &backends, progress)));
        } else if !self.compared.as_ref().is_some_and(same) {
            self.is_current = earlier.as_ref().is_some_and(|staged| staged.is_of(&stage));
            self.compared = Some(stage.clone());
            let path = bench.document.path().filter(|_| !bench.document.is_modified()).map(Path::to_owned);
            let work =
                move |progress: &Progress| Ok((staged(&stage, path.as_deref(), earlier, &backends, progress)?, None));
            self.staging = (!self.is_current).then(|| Job::spawn(work));
        }
        for (step, pixels) in Job::finished(&mut self.drawing).into_iter().flatten().flatten() {
            let image = egui::ColorImage::from_rgba_premultiplied(THUMBNAIL_PIXELS.as_usizevec2().into(), &pixels);
            self.thumbnails[step] = Some(context.load_texture("step", image, egui::TextureOptions::LINEAR));
        }
        bench.activity.working |= self.staging.is_some() || self.drawing.is_some();
    }

    fn changed_file(&mut self, bench: &Workbench) -> Option<PathBuf> {
        let path = bench.document.path().filter(|_| !bench.document.is_saving())?;
        // An editor may remove the file for a moment while it saves.
        let file = path.metadata().ok()?;
        let stamp = (path.to_owned(), file.modified().ok().map(|time| (time, file.len())));
        let last = self.stamp.replace(stamp.clone())?;
        (last.0 == stamp.0 && last.1 != stamp.1).then_some(stamp.0)
    }

    fn receive(&mut self, result: Result<(Staged, Option<Scene>)>, player: &mut Player, bench: &mut Workbench) {
        let last_fault = std::mem::replace(&mut self.fault, result.as_ref().err().map(ToString::to_string));
        bench.notices.errors.retain(|error| Some(error) != last_fault.as_ref());
        let Some((staged, from_file)) = bench.notices.accept(result) else {
            // The last good version stays up, and is current if only the file went wrong.
            return self.is_current = player.staged().is_some_and(|staged| staged.is_of(&bench.document.stage()));
        };
        self.hand_over(Arc::new(staged), player);
        if let Some(scene) = from_file {
            player.expect(&scene);
            bench.send(Command::Reload(Box::new(scene)));
            self.await_command();
            bench.notices.status = "Read the story's file again".into();
        }
    }

    /// Gives the player a new version of the story, keeping the thumbnails of the scenes that it still has.
    pub fn hand_over(&mut self, staged: Arc<Staged>, player: &mut Player) {
        let old = player.staged().into_iter().flat_map(|old| (0..old.steps().len()).map(|step| old.scene(step).look()));
        let old: Vec<_> = old.zip(std::mem::take(&mut self.thumbnails)).collect();
        let kept = |look: Scene| old.iter().find(|(old, _)| *old == look).and_then(|(_, thumbnail)| thumbnail.clone());
        self.thumbnails = (0..staged.steps().len()).map(|step| kept(staged.scene(step).look())).collect();
        (self.drawing, self.wants_thumbnails, self.compared) = (None, true, None);
        player.load(staged);
    }

    /// Starts drawing the thumbnails that are missing.
    pub fn ask_for_thumbnails(&mut self, staged: &Arc<Staged>) {
        let Some(backends) = self.backends.clone().filter(|_| std::mem::take(&mut self.wants_thumbnails)) else {
            return;
        };
        let missing: Vec<usize> = (0..self.thumbnails.len()).filter(|&step| self.thumbnails[step].is_none()).collect();
        let (staged, is_needed) = (staged.clone(), !missing.is_empty());
        let work = move |progress: &Progress| {
            let mut offscreen = Offscreen::new(backends.gpu()?, THUMBNAIL_PIXELS)?;
            let draw = |step: usize| {
                progress.advance(0)?;
                Ok((step, offscreen.draw(&Passage::at_rest(staged.still(step), THUMBNAIL_CANVAS)?.picture(1.0))?))
            };
            missing.into_iter().map(draw).collect()
        };
        self.drawing = is_needed.then(|| Job::spawn(work));
    }
}

/// Stages a story. If it is just as its `file` has it, errors point there.
fn staged(
    stage: &Stage,
    file: Option<&Path>,
    earlier: Option<Arc<Staged>>,
    backends: &Backends,
    progress: &Progress,
) -> Result<Staged> {
    Staged::new(stage, earlier.as_deref(), &|model, start| backends.solver(model, start), progress)
        .map_err(|error| Scene::blame(error, file))
}

fn reload(
    path: &Path,
    open: Stage,
    earlier: Option<Arc<Staged>>,
    backends: &Backends,
    progress: &Progress,
) -> Result<(Staged, Option<Scene>)> {
    let mut scene = Scene::load(path, &open.views)?.anchored();
    if scene.data.is_empty() {
        scene.data.clone_from(&open.scene.data);
    }
    let data =
        if scene.data == open.scene.data { open.data.clone() } else { open.data.update(&scene.data, progress)?.into() };
    let stage = Stage { data, ..open.with_scene(scene.clone()) };
    Ok((staged(&stage, Some(path), earlier, backends, progress)?, Some(scene)))
}
