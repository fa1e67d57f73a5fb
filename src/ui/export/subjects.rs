//! What the window can export: the picture on show, and the films that could be recorded from it.

use std::sync::Arc;

use glam::Vec2;

use crate::gpu::Backends;
use crate::motion::Film;
use crate::scene::{Dataset, Edit, LoadedScene, STEP_SECONDS, Scene, SceneTransition, SettledScene, TimeFilm, presets};
use crate::ui::shared::{Layouts, SceneReader};
use crate::world::Playback;
use crate::{Progress, Result};

/// A transition's length until the user sets one.
const TRANSITION_SECONDS: f64 = 2.0;

/// Makes a film on a canvas of the given size. It runs in the background.
pub(crate) type MakeFilm =
    Arc<dyn for<'a> Fn(Vec2, &'a Backends, &Progress) -> Result<Box<dyn Film + 'a>> + Send + Sync>;

/// Something to record.
#[derive(Clone)]
pub(crate) struct VideoSubject {
    pub title: String,
    /// Its length until the user sets one.
    pub seconds: f64,
    /// Whether it has words for a subtitle file.
    pub has_cues: bool,
    pub make_film: MakeFilm,
}

/// The scene with its layouts as they stand.
pub(super) fn on_show(reader: &SceneReader, layouts: &Layouts) -> LoadedScene {
    reader.document.loaded_scene().with_scene(layouts.snapshot(&reader.document))
}

pub(super) fn settle(
    loaded: LoadedScene,
    before: Option<&SettledScene>,
    backends: &Backends,
    progress: &Progress,
) -> Result<SettledScene> {
    SettledScene::settle(loaded, before, &|model, start| backends.solver(model, start), progress)
}

/// Everything that can be recorded now but the story, the likeliest first.
pub(in crate::ui) fn of_scene(reader: &SceneReader, layouts: &Layouts, playback: &Playback) -> Vec<VideoSubject> {
    let (loaded, pane) = (on_show(reader, layouts), reader.active_pane());
    let mut subjects = Vec::from_iter(time_passing(playback, &loaded));
    let is_shown =
        |previous: &Scene| previous.data == loaded.scene.data && previous.look() != reader.document.scene().look();
    if reader.document.previous().is_some_and(|previous| is_shown(previous))
        && let Some(previous) = layouts.snapshot_before(&reader.document)
    {
        subjects.push(transition("The last change".into(), &loaded, previous, true));
    }
    for preset in presets(&loaded.views).into_iter().filter(|preset| preset.name != loaded.scene.panes[pane].view) {
        if let Ok(scene) = loaded.scene.edited(pane, &[Edit::View(preset.name)], &loaded.views) {
            subjects.push(transition(format!("A morph to: {}", preset.title), &loaded, scene.unplaced(), false));
        }
    }
    subjects
}

/// The whole timeline with a window like that on show, or the stream up to the instant on show.
fn time_passing(playback: &Playback, on_show: &LoadedScene) -> Option<VideoSubject> {
    let (mut scene, views) = (Scene::clone(&on_show.scene), on_show.views.clone());
    let (title, until, seconds) = if let Ok(stream) = scene.stream_mut() {
        let now = on_show.data.graphs.first()?.traffic()?.now;
        let until = stream.at.replace(0.0).map(|_| now.max(STEP_SECONDS));
        ("The stream so far", until, now.max(1.0))
    } else {
        let timeline = playback.timeline()?;
        let first = timeline.rewound(scene.when);
        scene.when = Some(first);
        ("The timeline", None, ((timeline.axis.last - first.to) / timeline.stride()).ceil().max(1.0) * STEP_SECONDS)
    };
    let (scene, shown) = (Arc::new(scene), on_show.data.clone());
    let make_film: MakeFilm = Arc::new(move |canvas, backends, progress| {
        // Players of its own leave the window's stream where it is.
        let data = if scene.stream().is_some() {
            Arc::new(Dataset::default().update(&scene.data, progress)?)
        } else {
            shown.clone()
        };
        let settled =
            settle(LoadedScene { scene: scene.clone(), data, views: views.clone() }, None, backends, progress)?;
        let solvers = Box::new(|model, start| backends.solver(model, start));
        Ok(Box::new(TimeFilm::new(&settled, until, canvas, solvers, progress)?))
    });
    Some(VideoSubject { title: title.into(), seconds, has_cues: false, make_film })
}

/// The transition between what is on show and `other`, which may come first.
fn transition(title: String, on_show: &LoadedScene, other: Scene, other_first: bool) -> VideoSubject {
    let (on_show, other) = (on_show.clone(), on_show.with_scene(other));
    let make_film: MakeFilm = Arc::new(move |canvas, backends, progress| {
        let on_show = settle(on_show.clone(), None, backends, progress)?;
        let other = settle(other.clone(), Some(&on_show), backends, progress)?;
        let (from, to) = if other_first { (other, on_show) } else { (on_show, other) };
        Ok(Box::new(SceneTransition::between(&from, &to, canvas)?.lasting(TRANSITION_SECONDS)))
    });
    VideoSubject { title, seconds: TRANSITION_SECONDS, has_cues: false, make_film }
}
