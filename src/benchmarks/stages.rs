//! What each kind of change costs the window, which is only the stages that it outdates, and what drawing costs:
//! `cargo bench -- stages [NODES | SCENE]...`.

use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use bevy::prelude::App;
use glam::Vec2;

use super::motion::{SIZE, Screen, app_with, at_rest, report, run_until, settled_app, timed};
use super::{Outcome, usage};
use crate::Progress;
use crate::motion::Picture;
use crate::raster::{self, Region};
use crate::scene::{Edit, Filter, Scene};
use crate::view::{Camera, Views, keys};
use crate::world::{CanvasPicture, Command, Document, Entities, Hovered, Tween};

const REPEATS: usize = 5;
const PANS: usize = 30;

fn picture(app: &App) -> &Picture {
    &app.world().resource::<CanvasPicture>().0
}

/// The time from an edit to the first picture of its transition.
fn answer(app: &mut App, edit: Edit) -> Duration {
    let transition =
        |app: &mut App| Some(Arc::as_ptr(&app.world_mut().query::<&Tween>().single(app.world()).ok()?.transition));
    let (before, began) = (transition(app), Instant::now());
    app.world_mut().write_message(Command::edit(0, edit));
    app.update();
    while transition(app) == before {
        std::thread::sleep(Duration::from_millis(1));
        app.update();
    }
    let spent = began.elapsed();
    run_until(app, at_rest);
    spent
}

/// A generated graph of so many nodes, or a saved scene, whose opening is timed.
fn open(subject: &str, screen: &mut Screen) -> Outcome<(App, String)> {
    if let Ok(nodes) = subject.parse() {
        return Ok(settled_app(nodes)?);
    }
    let began = Instant::now();
    let (mut app, title) = app_with(Scene::load(Path::new(subject), &Views::default())?)?;
    while picture(&app).panes.is_empty() {
        std::thread::sleep(Duration::from_millis(10));
        app.update();
    }
    screen.draw(picture(&app));
    report(&format!("{title}: from the file to a rough picture"), std::iter::once(began.elapsed()));
    run_until(&mut app, at_rest);
    Ok((app, title))
}

fn measure_drawing(app: &mut App, title: &str, screen: &mut Screen) {
    let (pane, region) =
        (picture(app).panes[0].clone(), Region { corner: Vec2::ZERO, size: SIZE.as_uvec2(), pixels_per_point: 1.0 });
    let whole =
        || pane.crowds().layers().for_each(|layer| _ = raster::paint(&pane, layer, region, 1.0, &Progress::default()));
    report(&format!("{title}: the crowds drawn whole"), (0..REPEATS).map(|_| timed(whole).1));
    let pan = |step: usize| {
        let camera = Camera { centre: Vec2::splat(0.4 + 0.005 * step as f32), zoom: 1.0 + 0.1 * step as f32 };
        app.world_mut().write_message(Command::Edit { pane: 0, edits: vec![Edit::Camera(camera)], gesture: Some(1) });
        timed(|| (app.update(), screen.draw(picture(app)))).1
    };
    report(&format!("{title}: a frame of pan and zoom, with the driver"), (0..PANS).map(pan));
    app.world_mut().write_message(Command::edit(0, Edit::Camera(Camera::default())));
    run_until(app, at_rest);
}

fn measure(subject: &str) -> Outcome {
    let mut screen = Screen::open()?;
    let (mut app, title) = open(subject, &mut screen)?;
    measure_drawing(&mut app, &title, &mut screen);
    let (graph, frame) =
        (app.world().resource::<Document>().data().graphs[0].clone(), picture(&app).panes[0].morph.ends[1].clone());
    let node = |turn: usize| (turn + 1) * graph.node_count() / (REPEATS + 2);
    let id = |turn: usize| graph.id(node(turn)).to_owned();
    let hover = |turn: usize| {
        let (began, at) = (Instant::now(), frame.anchors[node(turn)]);
        let (found, _) = (frame.node_at(at, 5.0, 1.0, None).unwrap_or(node(turn)), frame.edge_at(at, 2.5, 1.0, None));
        let entities: Vec<_> = app.world().resource::<Entities>().with_id(graph.id(found)).collect();
        entities.iter().for_each(|&entity| _ = app.world_mut().entity_mut(entity).insert(Hovered));
        app.update();
        let spent = began.elapsed();
        entities.iter().for_each(|&entity| _ = app.world_mut().entity_mut(entity).remove::<Hovered>());
        spent
    };
    report(&format!("{title}: pick and hover"), (0..REPEATS).map(hover));
    drop(frame);
    report(&format!("{title}: select a node"), (0..REPEATS).map(|turn| answer(&mut app, Edit::Select(vec![id(turn)]))));
    answer(&mut app, Edit::Select(Vec::new()));
    let stored = graph.node_table().columns().first().map_or("none", |column| column.name());
    let color = |turn: usize| Edit::Set(keys::COLOR.name.into(), ["degree", stored][turn % 2].into());
    report(&format!("{title}: recolour"), (0..=REPEATS).map(|turn| answer(&mut app, color(turn))));
    let filter = |turn: usize| Edit::Filters(vec![Filter::Nodes(format!("degree > {}", turn + 3))]);
    report(&format!("{title}: filter"), (0..REPEATS).map(|turn| answer(&mut app, filter(turn))));
    println!("{title}: {:.0} MB at the peak so far", usage::peak_megabytes());
    Ok(())
}

pub(super) fn run(subjects: &[String]) -> Outcome {
    println!("Medians. A change is timed from the edit to the picture, without drawing that.");
    match subjects {
        [] => ["15000", "150000", "1500000"].into_iter().try_for_each(measure),
        _ => subjects.iter().try_for_each(|subject| measure(subject)),
    }
}
