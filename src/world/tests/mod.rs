mod entities;
pub(crate) mod forces;
mod parity;
mod stages;
mod work;

use std::sync::Arc;
use std::time::Duration;

use bevy::ecs::schedule::{LogLevel, ScheduleBuildSettings};
use bevy::prelude::{App, Component, Update, With};
use bevy::time::{TimePlugin, TimeUpdateStrategy};
use glam::Vec2;

use super::*;
use crate::Progress;
use crate::force::{CpuSolver, Solver};
use crate::motion::PanePicture;
use crate::scene::{Dataset, Edit, Scene, SceneTransition, SettledScene, Source};

pub(crate) const SIZE: Vec2 = Vec2::new(900.0, 600.0);

/// An app with a sample open, whose clock takes a twentieth of a second for each update.
pub(crate) fn app_with(sample: &str, edits: &[Edit]) -> App {
    let mut app = App::new();
    app.add_plugins((TimePlugin, WorldPlugin))
        .insert_resource(TimeUpdateStrategy::ManualDuration(Duration::from_millis(50)))
        .insert_resource(Canvas { size: SIZE, pixels_per_point: 1.0 });
    let mut document = app.world_mut().resource_mut::<Document>();
    let edits = [&[Edit::Data(vec![Source::new(format!("sample:{sample}"))])], edits].concat();
    let scene = Scene::default().edited(0, &edits, document.views()).unwrap();
    let data = Dataset::read(&scene.data, &Progress::default()).unwrap();
    document.open(scene, Arc::new(data), None);
    app
}

pub(crate) fn run_until(app: &mut App, done: impl Fn(&mut App) -> bool) {
    for _ in 0..200_000 {
        app.update();
        if done(app) {
            return;
        }
        std::thread::sleep(Duration::from_micros(300));
    }
    panic!("the app never got there");
}

pub(crate) fn come_to_rest(app: &mut App) {
    run_until(app, |app| matches!(app.world().resource::<Activity>(), Activity { moving: false, working: false }));
    assert_eq!(app.world().resource::<Notices>().errors, [""; 0]);
}

pub(crate) fn send(app: &mut App, command: Command) {
    app.world_mut().write_message(command);
}

pub(crate) fn obey(app: &mut App, command: Command) {
    send(app, command);
    come_to_rest(app);
}

pub(crate) fn only<C: Component>(app: &mut App) -> &C {
    app.world_mut().query::<&C>().single(app.world()).unwrap()
}

pub(crate) fn shown(app: &App) -> PanePicture {
    app.world().resource::<CanvasPicture>().0.panes[0].clone()
}

/// Why the first thing that is left out of the picture is.
fn fault(app: &App) -> Option<String> {
    app.world().resource::<Faults>().0.first().map(|fault| fault.error.to_string())
}

fn count<C: Component>(app: &mut App) -> usize {
    app.world_mut().query_filtered::<(), With<C>>().iter(app.world()).count()
}

fn settled(app: &App, before: Option<&SettledScene>) -> SettledScene {
    let on_cpu = |model, start| Ok(Box::new(CpuSolver::new(model, start)?) as Box<dyn Solver>);
    SettledScene::settle(app.world().resource::<Document>().loaded_scene(), before, &on_cpu, &Progress::default())
        .unwrap()
}

fn furthest_apart(a: &PanePicture, b: &PanePicture) -> f32 {
    a.anchors().iter().zip(b.anchors()).map(|(a, b)| a.distance(b)).fold(0.0, f32::max)
}

#[test]
fn nodes_and_edges_are_entities_that_follow_the_scene() {
    let mut app = app_with("florentine", &[]);
    app.edit_schedule(Update, |schedule| {
        schedule
            .set_build_settings(ScheduleBuildSettings { ambiguity_detection: LogLevel::Error, ..Default::default() });
    });
    come_to_rest(&mut app);
    assert_eq!((count::<Node>(&mut app), count::<Edge>(&mut app)), (16, 35));
    let id = app.world().resource::<Document>().data().graphs[0].id(3).to_owned();
    send(
        &mut app,
        Command::Edit { pane: 0, edits: vec![Edit::Select(vec![id.clone()]), Edit::Pin(id, Vec2::ONE)], gesture: None },
    );
    come_to_rest(&mut app);
    assert_eq!((count::<Selected>(&mut app), count::<Pinned>(&mut app)), (1, 1));
    assert_eq!(only::<Simulation>(&mut app).positions()[3], Vec2::ONE);
    send(&mut app, Command::Undo);
    come_to_rest(&mut app);
    assert_eq!((count::<Selected>(&mut app), count::<Pinned>(&mut app)), (0, 0));
}

#[test]
fn the_window_settles_on_the_same_picture_as_a_still() {
    let mut app = app_with("communities", &[]);
    come_to_rest(&mut app);
    let expected = SceneTransition::at_rest(&settled(&app, None), SIZE).unwrap().picture(0.0);
    assert_eq!(shown(&app).anchors(), expected.panes[0].anchors());
    assert_eq!(shown(&app).texts_on_screen(), expected.panes[0].texts_on_screen());
}

#[test]
fn the_refocus_system_follows_the_same_paths_as_a_video() {
    let mut app = app_with("florentine", &[Edit::View("radial".into())]);
    come_to_rest(&mut app);
    let before = settled(&app, None);
    send(&mut app, Command::edit(0, Edit::Set("focus".into(), "Strozzi".into())));
    run_until(&mut app, |app| (0.4..1.0).contains(&shown(app).time));
    let expected = SceneTransition::between(&before, &settled(&app, None), SIZE).unwrap();
    assert!(furthest_apart(&shown(&app), &expected.picture(shown(&app).time).panes[0]) < 1e-2);
    assert!(furthest_apart(&shown(&app), &expected.picture(1.0).panes[0]) > 10.0);
}

#[test]
fn a_bad_setting_keeps_the_last_picture_and_says_why() {
    let mut app = app_with("florentine", &[Edit::View("scatter".into())]);
    come_to_rest(&mut app);
    let before = shown(&app);
    send(&mut app, Command::edit(0, Edit::Set("color".into(), "welth".into())));
    come_to_rest(&mut app);
    assert!(fault(&app).unwrap().contains("`wealth`"));
    assert!(Arc::ptr_eq(&before.morph, &shown(&app).morph));
}

#[test]
fn a_saved_scene_reopens_with_its_layout_at_rest() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("scene.ron");
    let mut app = app_with("florentine", &[]);
    come_to_rest(&mut app);
    let id = app.world().resource::<Document>().data().graphs[0].id(0).to_owned();
    send(&mut app, Command::edit(0, Edit::Pin(id, Vec2::splat(3.0))));
    come_to_rest(&mut app);
    let before = shown(&app);
    send(&mut app, Command::Save(path.clone()));
    come_to_rest(&mut app);

    let mut other = app_with("communities", &[]);
    send(&mut other, Command::Open(Box::new(Scene::load(&path, &Default::default()).unwrap()), Some(path)));
    come_to_rest(&mut other);
    assert_eq!(shown(&other).anchors(), before.anchors());
    assert_eq!(count::<Node>(&mut other), 16);
}

#[test]
fn the_last_morph_is_scrubbed_reversed_and_looped() {
    let mut app = app_with("florentine", &[Edit::View("scatter".into())]);
    come_to_rest(&mut app);
    let (before, start) = (settled(&app, None), shown(&app));
    send(&mut app, Command::edit(0, Edit::View("parallel".into())));
    come_to_rest(&mut app);
    let (expected, end) = (SceneTransition::between(&before, &settled(&app, None), SIZE).unwrap(), shown(&app));
    let pane = app.world_mut().query_filtered::<bevy::prelude::Entity, With<Pane>>().single(app.world()).unwrap();
    let steer = |app: &mut App, steer: fn(&mut Replay)| {
        steer(&mut app.world_mut().entity_mut(pane).entry().or_default().into_mut())
    };

    steer(&mut app, |replay| replay.time = 0.3);
    come_to_rest(&mut app);
    assert_eq!(shown(&app).marks_on_screen().nodes, expected.picture(0.3).panes[0].marks_on_screen().nodes);
    steer(&mut app, |replay| replay.direction = -1.0);
    come_to_rest(&mut app);
    assert_eq!(shown(&app).marks_on_screen().nodes, start.marks_on_screen().nodes);
    steer(&mut app, |replay| (replay.direction, replay.looping) = (1.0, true));
    [1.0, 0.0].into_iter().for_each(|end| run_until(&mut app, |app| shown(app).time == end));
    steer(&mut app, |replay| (replay.direction, replay.looping) = (1.0, false));
    come_to_rest(&mut app);
    assert_eq!((count::<Replay>(&mut app), shown(&app).marks_on_screen().nodes), (0, end.marks_on_screen().nodes));
}

#[test]
fn closing_a_pane_leaves_the_next_one_its_layout() {
    let mut app = app_with("florentine", &[Edit::Split(crate::scene::Towards::Right), Edit::View("scatter".into())]);
    come_to_rest(&mut app);
    let layout = only::<Simulation>(&mut app).positions().clone();
    send(&mut app, Command::edit(0, Edit::ClosePane));
    come_to_rest(&mut app);
    assert!(Arc::ptr_eq(&layout, only::<Simulation>(&mut app).positions()));
    assert_eq!(shown(&app).area.size(), SIZE);
}

#[test]
fn a_paused_layout_stays_paused_when_its_graph_changes() {
    let mut app = app_with("florentine", &[]);
    come_to_rest(&mut app);
    app.world_mut().query::<&mut Simulation>().single_mut(app.world_mut()).unwrap().paused = true;
    send(&mut app, Command::edit(0, Edit::Data(vec![Source::new("sample:tree")])));
    come_to_rest(&mut app);
    let simulation = only::<Simulation>(&mut app);
    assert!(simulation.paused && simulation.settled() < 1.0 && simulation.positions().len() > 16);
}

#[test]
fn a_scene_with_a_faulty_filter_opens_on_its_whole_graph_and_says_why() {
    let mut app = app_with("florentine", &[Edit::Filters(vec![crate::scene::Filter::Nodes("welth > 3".into())])]);
    come_to_rest(&mut app);
    assert!(fault(&app).unwrap().contains("`wealth`"));
    assert!(shown(&app).is_at_rest() && shown(&app).frozen().frame.nodes.len() == 16);
}
