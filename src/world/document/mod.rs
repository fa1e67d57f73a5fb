//! The open scene with its history and data, and the commands that change it.

pub(crate) mod autosave;
pub(crate) mod notices;
pub(crate) mod playback;
pub(crate) mod saving;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use bevy::prelude::{Message, MessageReader, Query, ResMut, Resource};

use self::saving::{Save, Saves};
use super::{Activity, Job, Notices, Pane, Simulation};
use crate::scene::{Dataset, Edit, History, LoadedScene, Scene, ShippedStory, Source};
use crate::view::Views;
use crate::{Progress, Result};

/// The gesture that makes one step of undo of any number of visits.
const VISITING: u64 = u64::MAX / 2;

/// A request to change the document. Panels, gestures and other plugins all go through these.
#[derive(Message, Clone, Debug)]
#[non_exhaustive]
pub enum Command {
    /// Applies edits to a pane, as one step of undo.
    Edit {
        /// The pane's index.
        pane: usize,
        /// The edits.
        edits: Vec<Edit>,
        /// Consecutive commands with the same gesture merge into one step, and are not animated.
        gesture: Option<u64>,
    },
    /// Goes back one step.
    Undo,
    /// Goes forward one undone step.
    Redo,
    /// Replaces the document with a scene, once its data has loaded. The path is the scene's file, if it has one.
    Open(Box<Scene>, Option<PathBuf>),
    /// Writes the scene in the background, with the layouts as they stand now.
    Save(PathBuf),
    /// Writes a copy of the scene that holds its data, to share as one file.
    SaveWithData(PathBuf),
    /// Like [`Open`](Self::Open), with all that may come with a scene.
    #[doc(hidden)]
    Replace(Box<Opening>),
    /// Shows the scene of one of the story's steps. It can be undone, but is no reason to save.
    #[doc(hidden)]
    Visit(Box<Scene>),
    /// Takes the scene that the file now holds. It can be undone.
    #[doc(hidden)]
    Reload(Box<Scene>),
}

/// A scene on its way to replacing the document.
#[derive(Clone, Debug)]
pub struct Opening {
    pub(crate) scene: Scene,
    pub(crate) path: Option<PathBuf>,
    /// Its data, if that has been read already.
    pub(crate) data: Option<Arc<Dataset>>,
    /// Whether it differs from its file.
    pub(crate) unsaved: bool,
    /// The folder of the autosaved copy that it comes from.
    pub(crate) recovered_from: Option<PathBuf>,
}

impl Opening {
    /// A scene, and its file if it has one.
    pub fn new(scene: Scene, path: Option<PathBuf>) -> Self {
        Self { scene, path, data: None, unsaved: false, recovered_from: None }
    }
}

impl Command {
    /// One edit, as a step of its own.
    pub fn edit(pane: usize, edit: Edit) -> Self {
        Self::Edit { pane, edits: vec![edit], gesture: None }
    }
}

/// The open scene.
#[derive(Resource, Default)]
pub struct Document {
    history: History,
    pub(crate) views: Views,
    data: Arc<Dataset>,
    /// The sources that `data` was read from.
    sources: Vec<Source>,
    loading: Option<Job<Dataset>>,
    /// What replaces the document when the loading ends.
    opening: Option<Opening>,
    recovered_from: Option<PathBuf>,
    path: Option<PathBuf>,
    saved: Arc<Scene>,
    saves: Saves,
    /// How many scenes were opened; panes start afresh with each.
    pub(crate) opened: u64,
    /// Whether the last change was part of a gesture, which the picture should follow at once.
    pub(super) in_gesture: bool,
}

impl Document {
    /// An empty document with these views on offer.
    pub fn new(views: Views) -> Self {
        Self { views, ..Self::default() }
    }

    /// Replaces the document with a scene whose data is loaded already.
    pub fn open(&mut self, scene: Scene, data: Arc<Dataset>, path: Option<PathBuf>) {
        (self.sources, self.data, self.path) = (scene.data.clone(), data, path);
        self.path.take_if(|path| ShippedStory::is_named_by(path));
        self.history = History::new(scene.anchored());
        self.saved = self.scene().clone();
        self.saves.disown();
        self.opened += 1;
        self.recovered_from = None;
    }

    /// Replaces the document with a scene once its data has loaded, which begins in the next frame.
    pub(crate) fn open_later(&mut self, opening: Opening) {
        (self.opening, self.loading) = (Some(opening), None);
    }

    /// What to call the document: its file's name, or else its data's.
    pub(crate) fn name(&self) -> String {
        let file = self.path().and_then(Path::file_name).map(|name| name.to_string_lossy().into_owned());
        file.or_else(|| Some(self.data.graphs.first()?.name().to_owned())).unwrap_or_default()
    }

    /// Whether closing the document would lose anything.
    pub(crate) fn has_unsaved_work(&self) -> bool {
        self.is_modified() && !self.scene().data.is_empty()
    }

    /// Whether a scene is still being written.
    pub fn is_saving(&self) -> bool {
        self.saves.current().is_some()
    }

    /// The file to save to: the document's, unless it is on its way to another.
    pub(crate) fn destination(&self) -> Option<&Path> {
        self.saves.destination().or(self.path())
    }

    pub(crate) fn recovered_from(&self) -> Option<&Path> {
        self.recovered_from.as_deref()
    }

    /// The scene as it is now.
    pub fn scene(&self) -> &Arc<Scene> {
        self.history.scene()
    }

    /// The scene before the last change.
    pub(crate) fn previous(&self) -> Option<&Arc<Scene>> {
        self.history.previous()
    }

    /// The number of the step of undo before the present one.
    pub(crate) fn previous_step(&self) -> Option<u64> {
        self.history.previous_step()
    }

    /// The number of the present step of undo.
    pub(super) fn step(&self) -> u64 {
        self.history.step()
    }

    /// The loaded graphs.
    pub fn data(&self) -> &Arc<Dataset> {
        &self.data
    }

    /// The views on offer.
    pub fn views(&self) -> &Views {
        &self.views
    }

    /// The scene with its data and views.
    pub(crate) fn loaded_scene(&self) -> LoadedScene {
        LoadedScene { scene: self.scene().clone(), data: self.data.clone(), views: self.views.clone() }
    }

    /// The file that the scene was opened from or last saved to.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// Whether the scene differs from what was opened or last saved.
    pub fn is_modified(&self) -> bool {
        !Arc::ptr_eq(&self.saved, self.scene())
    }

    /// Whether there is a step to undo, and whether there is one to redo.
    pub(crate) fn can_step(&self) -> (bool, bool) {
        self.history.can_step()
    }

    /// The progress of the data being loaded, if any is.
    pub(crate) fn loading(&self) -> Option<&Progress> {
        self.loading.as_ref().map(|job| &job.progress)
    }

    /// The scene with each pane's layout written into it as it stands.
    pub(crate) fn snapshot<'a>(&self, layouts: impl IntoIterator<Item = (&'a Pane, &'a Simulation)>) -> Scene {
        self.snapshot_later(layouts)()
    }

    /// Takes the snapshot now, and leaves the slow part of it to whoever calls the result.
    pub(super) fn snapshot_later<'a>(
        &self,
        layouts: impl IntoIterator<Item = (&'a Pane, &'a Simulation)>,
    ) -> Box<dyn FnOnce() -> Scene + Send + Sync> {
        let mut scene = Scene::clone(self.scene());
        self.data.stamp(&mut scene);
        let layouts = layouts.into_iter().map(|(pane, simulation)| (pane.index, simulation.layout().clone()));
        let layouts: Vec<_> = layouts.collect();
        Box::new(move || {
            for (index, layout) in layouts {
                scene.panes.get_mut(index).into_iter().for_each(|pane| layout.write_into(pane, scene.seed));
            }
            scene
        })
    }

    /// Moves on to a later time, with its data if that differs. It is no step of undo, and no unsaved work.
    pub(super) fn pass_time(&mut self, scene: Scene, data: Option<Arc<Dataset>>) {
        let before = self.scene().clone();
        self.history.amend(scene);
        self.count_as_saved(|saved| Arc::ptr_eq(saved, &before));
        if let Some(data) = data {
            (self.sources, self.data) = (self.scene().data.clone(), data);
        }
        self.in_gesture = false;
    }

    /// The scene keeps whether the table is open, but looking at it should cost no step of undo or redo.
    fn show_table(&mut self, is_open: bool) {
        if self.scene().table.open != is_open {
            let mut scene = Scene::clone(self.scene());
            scene.table.open = is_open;
            self.pass_time(scene, None);
        }
    }

    /// Lets the present scene stand for each one that is saved, or being saved, and `is_as_good`.
    fn count_as_saved(&mut self, is_as_good: impl Fn(&Arc<Scene>) -> bool) {
        let saved = std::iter::once(&mut self.saved).chain(self.saves.scenes_mut());
        saved.filter(|saved| is_as_good(saved)).for_each(|saved| *saved = self.history.scene().clone());
    }

    /// Makes the scene name the data on show again, after other data could not be read.
    fn take_back_data(&mut self) {
        if self.previous().is_some_and(|previous| previous.data == self.sources) {
            self.history.undo();
        } else {
            // Edits were made meanwhile, and they stay.
            self.history.amend(Scene { data: self.sources.clone(), ..Scene::clone(self.scene()) });
        }
    }

    fn load(&mut self, sources: Vec<Source>, known: Arc<Dataset>) {
        self.loading = Some(Job::spawn(move |progress| known.update(&sources, progress)));
    }

    fn finish_opening(&mut self, opening: Opening, data: Arc<Dataset>) {
        self.open(opening.scene, data, opening.path);
        self.recovered_from = opening.recovered_from;
        if opening.unsaved {
            self.saved = Arc::default();
        }
    }

    fn obey(&mut self, command: &Command, layouts: &Query<(&Pane, &Simulation)>) -> Result<()> {
        self.in_gesture = matches!(command, Command::Edit { gesture: Some(_), .. });
        let before = self.scene().clone();
        match command {
            Command::Edit { pane, edits, gesture } => {
                let mut edited = before.edited(*pane, edits, &self.views)?;
                let opens_table = std::mem::replace(&mut edited.table.open, before.table.open);
                self.history.push(edited, *gesture);
                self.show_table(opens_table);
            }
            Command::Visit(look) => {
                self.history.push(before.showing(look), Some(VISITING));
                let visited = self.scene().clone();
                self.count_as_saved(|saved| saved.showing(look) == *visited);
            }
            Command::Reload(scene) => {
                self.history.push(Scene::clone(scene), None);
                self.saved = self.scene().clone();
            }
            Command::Undo => {
                self.history.undo();
                self.show_table(before.table.open);
            }
            Command::Redo => {
                self.history.redo();
                self.show_table(before.table.open);
            }
            Command::Open(scene, path) => self.open_later(Opening::new(Scene::clone(scene), path.clone())),
            Command::Replace(opening) => self.open_later(Opening::clone(opening)),
            Command::SaveWithData(path) => {
                let snapshot = self.snapshot_later(layouts);
                let with_data = move || {
                    let mut scene = snapshot();
                    scene.embed_data().map(|()| scene)
                };
                self.saves.push(Save { path: path.clone(), scene: None }, Box::new(with_data));
            }
            Command::Save(path) => {
                let snapshot = self.snapshot_later(layouts);
                self.saves.push(Save { path: path.clone(), scene: Some(before.clone()) }, Box::new(|| Ok(snapshot())));
            }
        }
        if self.scene().data != before.data && self.opening.is_none() {
            self.loading = None;
            if self.scene().data != self.sources {
                self.load(self.scene().data.clone(), self.data.clone());
            }
        }
        Ok(())
    }
}

pub(super) fn obey(
    mut commands: MessageReader<Command>,
    mut document: ResMut<Document>,
    mut notices: ResMut<Notices>,
    mut activity: ResMut<Activity>,
    layouts: Query<(&Pane, &Simulation)>,
) {
    for command in commands.read() {
        notices.accept(document.obey(command, &layouts));
    }
    if let Some(path) = document.saves.current() {
        (notices.status, activity.working) = (format!("Saving {}…", path.display()), true);
    }
}

/// It runs before `obey`, so that every save is seen to be under way for at least one frame.
pub(super) fn follow_saves(mut document: ResMut<Document>, mut notices: ResMut<Notices>) {
    let Some((Save { path, scene }, outcome)) = document.saves.finished() else { return };
    notices.status.clear();
    if notices.accept(outcome).is_some() {
        notices.status = format!("Saved {}", path.display());
        if let Some(scene) = scene {
            (document.path, document.saved) = (Some(path), scene);
        }
    }
}

pub(super) fn load_data(mut document: ResMut<Document>, mut notices: ResMut<Notices>, mut activity: ResMut<Activity>) {
    if document.loading.is_none() {
        let Some(opening) = document.opening.take() else { return };
        notices.status.clear();
        match opening.data.clone() {
            Some(data) => {
                notices.errors.clear();
                document.finish_opening(opening, data);
            }
            None if opening.scene.missing_file().is_some() => notices.stranded = Some(opening),
            None => {
                document.load(opening.scene.data.clone(), Arc::default());
                document.opening = Some(opening);
            }
        }
    }
    activity.working = true;
    let Some(result) = Job::finished(&mut document.loading) else { return };
    if result.is_ok() {
        // What went wrong with earlier attempts no longer applies.
        notices.errors.clear();
    }
    match (notices.accept(result), document.opening.take()) {
        (Some(data), Some(opening)) => document.finish_opening(opening, Arc::new(data)),
        (Some(data), None) => (document.sources, document.data) = (document.scene().data.clone(), Arc::new(data)),
        (None, None) => document.take_back_data(),
        (None, Some(_)) => {}
    }
}
