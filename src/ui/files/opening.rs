//! Replaces the document with whatever a panel asks to open.

use std::path::PathBuf;
use std::sync::Arc;

use bevy::prelude::{Commands, In, Message, MessageReader, MessageWriter, Res, ResMut, Resource};

use super::PathPrompt;
use super::leaving::{self, LeaveFor};
use crate::io::Sample;
use crate::scene::{Dataset, Edit, LoadedScene, Scene, Source};
use crate::ui::shared::Feedback;
use crate::world::{Document, Job, Opening};

/// A request to open something in place of the document. The user is first asked about any unsaved work.
#[derive(Message)]
pub(crate) enum Open {
    /// A scene, the files of one graph, or a scene on other data. Data alone is previewed first.
    Files(Vec<PathBuf>),
    /// Data with its reading options, and what was read from it if that has been done.
    Data(Box<Source>, Option<Arc<Dataset>>),
    /// A stream of events to follow.
    Stream(PathBuf),
    /// The text of a built-in scene, which takes on the present theme.
    Example(&'static str),
    /// The welcome screen.
    Nothing,
}

impl Open {
    pub fn sample(sample: &Sample) -> Self {
        Self::Data(Box::new(source_of(sample)), None)
    }
}

pub(crate) fn source_of(sample: &Sample) -> Source {
    Source::new(format!("sample:{}", sample.name))
}

/// The scene's file that is being read, to open it.
#[derive(Resource, Default)]
pub(crate) struct SceneReading(pub Option<Job<Opening>>);

pub(crate) fn ask_for_file(commands: &mut Commands) {
    let open = |In(path): In<PathBuf>, mut open: MessageWriter<Open>| _ = open.write(Open::Files(vec![path]));
    commands.insert_resource(PathPrompt::to_read("Open", open));
}

pub(crate) fn handle_requests(
    mut requests: MessageReader<Open>,
    document: Res<Document>,
    mut reading: ResMut<SceneReading>,
    mut feedback: Feedback,
    mut commands: Commands,
) {
    let themed = |scene| Scene { theme: document.scene().theme, ..scene };
    let following = |path| Scene::following(path, document.views()).map(themed);
    for request in requests.read() {
        feedback.activity.working = true;
        let (scene, data) = match request {
            Open::Files(paths) => {
                let (scenes, files): (Vec<_>, Vec<_>) =
                    paths.iter().cloned().partition(|path| Scene::is_file_name(path));
                let data = Source::of(files, Default::default());
                match scenes.into_iter().next() {
                    Some(path) => reading.0 = Some(read_scene(path, data, document.loaded_scene())),
                    None => commands.insert_resource(super::preview::Preview::new(data)),
                }
                continue;
            }
            Open::Data(source, None) if source.is_simulation() => {
                (following(crate::io::stream::SIMULATION.into()), None)
            }
            Open::Data(source, data) => (scene_of(source, &document), data.clone()),
            Open::Stream(path) => (following(path.clone()), None),
            Open::Example(text) => (Scene::parse(text).map(themed), None),
            Open::Nothing => (blank(&document), None),
        };
        if let Some(scene) = feedback.notices.accept(scene) {
            reading.0 = None;
            leaving::leave(&mut commands, LeaveFor::Another(Box::new(Opening { data, ..Opening::new(scene, None) })));
        }
    }
}

/// Reads a scene, to show on `data` if that has any files.
fn read_scene(path: PathBuf, data: Source, open: LoadedScene) -> Job<Opening> {
    Job::spawn(move |progress| {
        progress.begin("Reading the scene", 1);
        let (mut scene, _) = Scene::load_with_faults(&path, &open.views)?;
        let is_whole = data.files.is_empty() && !scene.data.is_empty();
        if !data.files.is_empty() {
            scene.replace_files(data.files);
        } else if scene.data.is_empty() {
            // A scene with no data of its own applies to the data that is open.
            scene.data.clone_from(&open.scene.data);
        }
        progress.advance(1).map(|()| Opening::new(scene, is_whole.then_some(path)))
    })
}

/// Opens the scene that was being read, once it has been.
pub(crate) fn finish_reading(mut reading: ResMut<SceneReading>, mut feedback: Feedback, mut commands: Commands) {
    if let Some(opening) = feedback.finished(&mut reading.0) {
        leaving::leave(&mut commands, LeaveFor::Another(Box::new(opening)));
    }
}

/// A new scene of this data. One that was waiting for data keeps its view and settings.
fn scene_of(source: &Source, document: &Document) -> crate::Result<Scene> {
    let current = document.scene();
    let scene = if current.data.is_empty() { Scene::clone(current) } else { blank(document)? };
    scene.edited(0, &[Edit::Data(vec![source.clone()])], document.views())
}

fn blank(document: &Document) -> crate::Result<Scene> {
    let edits = [Edit::View("force".into()), Edit::Theme(document.scene().theme)];
    Scene::default().edited(0, &edits, document.views())
}
