//! Opening and saving, from the menu, the welcome screen or a drop on the window.

use std::path::PathBuf;

use bevy_egui::egui;

use super::leaving::{self, Leaving};
pub(super) use super::path_prompt::{Prompt, ask};
use super::workbench::Workbench;
use super::{look, preview};
use crate::io::Sample;
use crate::scene::{Edit, Scene, Source};
use crate::world::{Command, Job, Opening};

pub(super) fn open(bench: &mut Workbench) {
    ask(bench, "Open", false, String::new(), |bench, path| open_files(bench, vec![path]));
}

/// Opens a scene, the files of one graph, or a scene on other data.
pub(super) fn open_files(bench: &mut Workbench, paths: Vec<PathBuf>) {
    let (scenes, files): (Vec<_>, Vec<_>) = paths.into_iter().partition(|path| Scene::is_file_name(path));
    let data = Source::of(files, Default::default());
    let Some(path) = scenes.into_iter().next() else { return preview::begin(bench, data) };
    let open = bench.document.loaded_scene();
    bench.session.reading = Some(Job::spawn(move |progress| {
        progress.begin("Reading the scene", 1);
        let mut scene = Scene::load(&path, &open.views)?;
        let is_whole = data.files.is_empty() && !scene.data.is_empty();
        if !data.files.is_empty() {
            scene.replace_files(data.files);
        } else if scene.data.is_empty() {
            // A scene with no data of its own applies to the data that is open.
            scene.data.clone_from(&open.scene.data);
        }
        progress.advance(1).map(|()| Opening::new(scene, is_whole.then_some(path)))
    }));
}

/// Opens the scene that was being read, once it has been.
pub(super) fn receive(bench: &mut Workbench) {
    bench.activity.working |= bench.session.reading.is_some();
    if let Some(opening) = Job::finished(&mut bench.session.reading).and_then(|read| bench.notices.accept(read)) {
        replace(bench, opening);
    }
}

pub(super) fn source_of(sample: &Sample) -> Source {
    Source::new(format!("sample:{}", sample.name))
}

pub(super) fn open_data(bench: &mut Workbench, source: Source) {
    if source.is_simulation() {
        super::stream_bar::follow(bench, crate::io::stream::SIMULATION.into());
    } else if let Some(opening) = opening_of(bench, source) {
        replace(bench, opening);
    }
}

/// A new scene of this data. One that was waiting for data keeps its view and settings.
pub(super) fn opening_of(bench: &mut Workbench, source: Source) -> Option<Opening> {
    let (current, views) = (bench.document.scene(), bench.document.views());
    let scene = match current.data.is_empty() {
        true => Ok(Scene::clone(current)),
        false => blank(bench),
    };
    let scene = scene.and_then(|scene| scene.edited(0, &[Edit::Data(vec![source])], views));
    Some(Opening::new(bench.notices.accept(scene)?, None))
}

fn blank(bench: &Workbench) -> crate::Result<Scene> {
    let edits = [Edit::View("force".into()), Edit::Theme(bench.document.scene().theme)];
    Scene::default().edited(0, &edits, bench.document.views())
}

/// Replaces the document, after asking about any unsaved work.
pub(super) fn replace(bench: &mut Workbench, opening: Opening) {
    bench.session.reading = None;
    leaving::leave(bench, Leaving::For(Box::new(opening)));
}

pub(super) fn close(bench: &mut Workbench) {
    let scene = blank(bench);
    if let Some(scene) = bench.notices.accept(scene) {
        replace(bench, Opening::new(scene, None));
    }
}

pub(super) fn save(bench: &mut Workbench) {
    match bench.document.destination() {
        Some(path) => bench.send(Command::Save(path.to_owned())),
        None => save_as(bench),
    }
}

pub(super) fn save_as(bench: &mut Workbench) {
    ask_for_scene(bench, "Save", "", |bench, path| bench.send(Command::Save(as_scene(path))));
}

pub(super) fn save_with_data(bench: &mut Workbench) {
    ask_for_scene(bench, "Save a copy", " with data", |bench, path| bench.send(Command::SaveWithData(as_scene(path))));
}

fn ask_for_scene(bench: &mut Workbench, title: &'static str, suffix: &str, then: fn(&mut Workbench, PathBuf)) {
    ask(bench, title, true, suggestion(bench, suffix), then);
    bench.session.prompt.iter_mut().for_each(|prompt| prompt.is_for_scene = true);
}

/// A name beside the scene's file, or else beside its data.
fn suggestion(bench: &Workbench, suffix: &str) -> String {
    let data = bench.document.scene().data.iter().flat_map(Source::paths).next();
    let model = bench.document.destination().map(Into::into).or(data).unwrap_or_else(|| bench.document.name().into());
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

/// Opens the files dropped on the window, and says so while they hover over it.
pub(super) fn take_drops(context: &egui::Context, bench: &mut Workbench) {
    use bevy::window::FileDragAndDrop::{DroppedFile, HoveredFile};
    let mut dropped = Vec::new();
    for message in bench.drops.read() {
        bench.session.is_dropping = matches!(message, HoveredFile { .. });
        if let DroppedFile { path_buf, .. } = message {
            dropped.push(path_buf.clone());
        }
    }
    if !dropped.is_empty() {
        bench.session.prompt = None;
        open_files(bench, dropped);
    }
    if bench.session.is_dropping {
        let painter = context.layer_painter(egui::LayerId::new(egui::Order::Foreground, "drop".into()));
        let (area, theme) = (context.viewport_rect(), bench.document.scene().theme);
        painter.rect_filled(area, 0.0, look::color(theme.background().faded(0.85)));
        painter.text(
            area.center(),
            egui::Align2::CENTER_CENTER,
            "Drop to open",
            egui::FontId::proportional(24.0),
            look::color(theme.ink()),
        );
    }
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
