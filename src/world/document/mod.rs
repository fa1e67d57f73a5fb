//! The open scene with its history and data, and the commands that change it.

pub(crate) mod autosave;
pub(super) mod command;
pub(super) mod loading;
pub(crate) mod notices;
pub(crate) mod playback;
pub(crate) mod saving;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use bevy::prelude::{MessageReader, Query, ResMut, Resource};

use self::command::{Action, Command, Opening};
use self::saving::{Save, Saves};
use super::{Activity, Job, Notices, Pane, Simulation};
use crate::scene::{Dataset, History, LoadedScene, Scene, ShippedStory, Source};
use crate::view::Views;
use crate::{Progress, Result};

/// What has last changed the scene, which tells a story whether to stay on the canvas.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Cause {
    /// An edit, or the passing of time.
    #[default]
    Edit,
    /// Undo or redo.
    Undo,
    /// A visit to a step, or a change that the steps have undergone too.
    Story,
}

/// The open scene.
#[derive(Resource, Default)]
pub struct Document {
    history: History,
    pub(crate) views: Views,
    data: Arc<Dataset>,
    /// The sources that `data` was read from.
    sources: Vec<Source>,
    loading: Option<Job<loading::Loaded>>,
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
    pub(crate) cause: Cause,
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
    pub(crate) fn step(&self) -> u64 {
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

    /// What undoing would take back, and what redoing would do again.
    pub(crate) fn step_names(&self) -> [Option<&str>; 2] {
        self.history.names()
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
        (self.in_gesture, self.cause) = (false, Cause::Edit);
    }

    /// The scene keeps whether the table is open, but looking at it should cost no step of undo or redo.
    fn show_table(&mut self, is_open: bool) {
        if self.scene().table.open != is_open {
            let mut scene = Scene::clone(self.scene());
            scene.table.open = is_open;
            let cause = self.cause;
            self.pass_time(scene, None);
            self.cause = cause;
        }
    }

    /// Lets the present scene stand for each one that is saved, or being saved, and `is_as_good`.
    fn count_as_saved(&mut self, is_as_good: impl Fn(&Arc<Scene>) -> bool) {
        let saved = std::iter::once(&mut self.saved).chain(self.saves.scenes_mut());
        saved.filter(|saved| is_as_good(saved)).for_each(|saved| *saved = self.history.scene().clone());
    }

    fn act(&mut self, Action { pane, edits, name, group }: &Action) -> Result<()> {
        let before = self.scene().clone();
        let mut edited = before.edited(*pane, edits, &self.views)?;
        let opens_table = std::mem::replace(&mut edited.table.open, before.table.open);
        self.history.push(edited, *group, name.clone().unwrap_or_else(|| before.name_of(*pane, edits, &self.views)));
        self.cause = Cause::Edit;
        self.show_table(opens_table);
        Ok(())
    }

    fn obey(&mut self, command: &Command, layouts: &Query<(&Pane, &Simulation)>) -> Result<()> {
        self.in_gesture = matches!(command, Command::Edit { gesture: Some(_), .. });
        let before = self.scene().clone();
        match command {
            Command::Edit { pane, edits, gesture } => {
                self.act(&Action { pane: *pane, edits: edits.clone(), name: None, group: *gesture })?;
            }
            Command::Act(action) => self.act(action)?,
            Command::Mend(remedy) => {
                self.history.push_revision(remedy.apply(&self.loaded_scene()), remedy.name());
                self.cause = Cause::Story;
            }
            Command::Visit(step, look) => {
                let at_step = |scene: &Scene| Scene { at_step: Some(*step), ..scene.showing(look) };
                self.history.visit(at_step(&before), format!("go to step {}", step + 1));
                let visited = self.scene().clone();
                self.count_as_saved(|saved| at_step(saved) == *visited);
                self.cause = Cause::Story;
            }
            Command::Reload(scene) => {
                self.history.push_revision(Scene::clone(scene), "read the story's file again".into());
                (self.saved, self.cause) = (self.scene().clone(), Cause::Story);
            }
            Command::ReloadData => self.reload(),
            Command::Undo | Command::Redo => {
                if matches!(command, Command::Undo) {
                    self.history.undo()
                } else {
                    self.history.redo()
                }
                self.cause = Cause::Undo;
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
