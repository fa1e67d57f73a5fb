//! What a morph costs to prepare, and what a frame of the window costs on the CPU: `cargo bench -- motion`.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::Outcome;
use crate::gpu::{Gpu, Renderer, Urgency, Viewport};
use crate::graph::{Graph, GraphBuilder};
use crate::motion::{Picture, Transition};
use crate::scene::{Dataset, Edit, Scene, Source};
use crate::view::{Camera, Color, Frame, Mark, Rect, Settings, Theme, Views, keys};
use crate::world::{Activity, Canvas, CanvasPicture, Command, Document, Simulation, WorldPlugin};
use crate::{Error, Progress, Result};
use bevy::prelude::App;
use bevy::time::{TimePlugin, TimeUpdateStrategy};
use glam::Vec2;

pub(super) const SIZE: Vec2 = Vec2::new(1280.0, 720.0);
const FRAMES: usize = 15;

/// The renderer with a target, timed only while it works on the CPU.
pub(super) struct Screen {
    gpu: Gpu,
    renderer: Renderer,
    target: wgpu::Texture,
}

impl Screen {
    pub fn open() -> Result<Self> {
        let gpu = Gpu::open()?;
        let texture = gpu.texture("screen", SIZE.as_uvec2(), wgpu::TextureUsages::RENDER_ATTACHMENT)?;
        Ok(Self { renderer: Renderer::new(&gpu)?, target: wgpu::Texture::clone(&texture), gpu })
    }

    /// The time to hand the picture to the driver, which then draws it untimed.
    pub fn draw(&mut self, picture: &Picture) -> Duration {
        let viewport = Viewport { edge_share: 0.02, urgency: Urgency::Moving, ..Viewport::whole(SIZE.as_uvec2(), 1.0) };
        let (drawn, spent) = timed(|| self.renderer.draw(picture, &self.target, viewport, &[]));
        drawn.expect("the benchmark's pictures fit the GPU");
        _ = self.gpu.device.poll(wgpu::PollType::wait_indefinitely());
        spent
    }
}

pub(super) fn timed<T>(work: impl FnOnce() -> T) -> (T, Duration) {
    let began = Instant::now();
    (work(), began.elapsed())
}

pub(super) fn report(what: &str, times: impl Iterator<Item = Duration>) {
    let mut times: Vec<Duration> = times.collect();
    times.sort();
    println!("{what:<64}{:>9.2} ms", times[times.len() / 2].as_secs_f64() * 1e3);
}

fn polygon_morph(screen: &mut Screen, count: usize) -> Result<()> {
    let mut builder = GraphBuilder::new("polygons", false);
    (0..count).for_each(|node| _ = builder.node(&node.to_string()));
    let (graph, mut random) = (Arc::new(builder.build()), fastrand::Rng::with_seed(1));
    let [from, to] = [(); 2].map(|()| {
        let mut frame = Frame::new(graph.clone(), SIZE, Theme::Light);
        for node in 0..count {
            let centre = Vec2::new(random.f32(), random.f32()) * SIZE;
            let corner = |index: u8| {
                centre + Vec2::from_angle(std::f32::consts::TAU * f32::from(index) / 13.0) * (1.0 + 2.0 * random.f32())
            };
            frame.node(node, Mark::polygon((0..13).map(corner).collect(), Color::hex(0x1f77c4)));
            frame.anchors[node] = centre;
        }
        Arc::new(frame)
    });
    let (area, settings) = (Rect::new(Vec2::ZERO, SIZE), Settings::resolve(&crate::motion::settings(), [])?);
    let start = Transition::at_rest(from).picture(area, 1.0, Camera::default()).frozen();
    let picture = |transition: &Transition, time: f32| {
        let mut picture = Picture::default();
        (picture.size, picture.panes) = (SIZE, vec![transition.picture(area, time, Camera::default())]);
        picture
    };
    let mut prepare = || {
        let (transition, pairing) = timed(|| Transition::new(&start, to.clone(), &settings));
        let uploading = screen.draw(&picture(&transition, 0.1));
        (transition, pairing + uploading)
    };
    let (transition, _) = prepare();
    report(&format!("{count} polygons of 13 points: pair and upload"), (0..5).map(|_| prepare().1));
    let frames = (1..FRAMES).map(|frame| {
        let (picture, composing) = timed(|| picture(&transition, frame as f32 / FRAMES as f32));
        composing + screen.draw(&picture)
    });
    report(&format!("{count} polygons of 13 points: one frame"), frames);
    Ok(())
}

pub(super) fn run_until(app: &mut App, done: fn(&Activity) -> bool) {
    app.update();
    while !done(app.world().resource()) {
        std::thread::sleep(Duration::from_millis(5));
        app.update();
    }
}

pub(super) fn at_rest(activity: &Activity) -> bool {
    !activity.moving && !activity.working
}

/// The window's systems with a generated graph laid out, and that graph's size in words.
pub(super) fn settled_app(nodes: usize) -> Result<(App, String)> {
    let data = Edit::Data(vec![Source::new(format!("sample:scale-free-{nodes}"))]);
    let (mut app, title) = app_with(Scene::default().edited(0, &[data], &Views::default())?)?;
    run_until(&mut app, at_rest);
    Ok((app, title))
}

/// The window's systems with a scene just opened, and its graph's size in words.
pub(super) fn app_with(scene: Scene) -> Result<(App, String)> {
    let mut app = App::new();
    app.add_plugins((TimePlugin, WorldPlugin))
        .insert_resource(TimeUpdateStrategy::ManualDuration(Duration::from_millis(50)))
        .insert_resource(Canvas { size: SIZE, pixels_per_point: 1.0 });
    let data = Dataset::read(&scene.data, &Progress::default())?;
    let size = |graph: &Arc<Graph>| format!("{} nodes, {} edges", graph.node_count(), graph.edge_count());
    let title = data.graphs.first().map(size).ok_or_else(|| Error::usage("the scene has no data"))?;
    app.world_mut().resource_mut::<Document>().open(scene, Arc::new(data), None);
    Ok((app, title))
}

/// Moves a patch's control point while the layout runs or `rests`, and times how long the nodes take to feel it.
fn edits(nodes: usize, law: &str, rests: bool) -> Result<()> {
    let (mut app, title) = settled_app(nodes)?;
    for (name, value) in [(keys::ATTRIBUTE.name, "degree"), (keys::LAW.name, law)] {
        app.world_mut().write_message(Command::edit(0, Edit::Set(name.into(), value.into())));
    }
    let count = if rests { 5 } else { FRAMES };
    let (mut in_one_frame, mut waits) = (0, Vec::new());
    for step in 0..count {
        if rests {
            run_until(&mut app, at_rest);
        }
        let patch = format!("0 0.5 1 / 0.5 {} 0.5 / 1 0.5 0", step as f32 / FRAMES as f32);
        let edits = vec![Edit::Set(keys::REPULSION_PATCH.name.into(), patch.into())];
        let model = |app: &mut App| {
            let layout = app.world_mut().query::<&Simulation>().single(app.world()).ok()?;
            Some(layout.model.clone()).filter(|_| layout.settled() > 0.0)
        };
        let (before, began) = (model(&mut app), Instant::now());
        app.world_mut().write_message(Command::Edit { pane: 0, edits, gesture: Some(1) });
        app.update();
        let is_answered = |app: &mut App| model(app).is_some_and(|now| Some(now) != before);
        in_one_frame += usize::from(is_answered(&mut app));
        while !is_answered(&mut app) {
            std::thread::sleep(Duration::from_millis(16));
            app.update();
        }
        waits.push(began.elapsed());
        std::thread::sleep(Duration::from_millis(16));
    }
    let state = if rests { "at rest" } else { "running" };
    report(&format!("{title}, {law}, {state}: an edit ({in_one_frame} of {count} in one frame)"), waits.into_iter());
    Ok(())
}

fn window(screen: &mut Screen, nodes: usize) -> Result<()> {
    let (mut app, title) = settled_app(nodes)?;
    let mut frame = |app: &mut App| timed(|| app.update()).1 + screen.draw(&app.world().resource::<CanvasPicture>().0);

    let pans = (0..FRAMES).map(|step| {
        let camera = Camera { centre: Vec2::splat(0.4 + 0.01 * step as f32), zoom: 3.0 };
        app.world_mut().write_message(Command::Edit { pane: 0, edits: vec![Edit::Camera(camera)], gesture: Some(1) });
        frame(&mut app)
    });
    report(&format!("{title}: one frame of a pan"), pans);
    let steps =
        [("a morph", Edit::View("radial".into())), ("a refocus", Edit::Set(keys::FOCUS.name.into(), "77".into()))];
    for (what, edit) in steps {
        app.world_mut().write_message(Command::edit(0, edit));
        run_until(&mut app, |activity| activity.moving || !activity.working);
        report(&format!("{title}: one frame of {what}"), (0..FRAMES).map(|_| frame(&mut app)));
        run_until(&mut app, at_rest);
    }
    Ok(())
}

/// The word `edits` leaves out all but the edits of the forces.
pub(super) fn run(words: &[String]) -> Outcome {
    [1_000, 10_000, 30_000].into_iter().try_for_each(|nodes| edits(nodes, "auto", false))?;
    for law in ["spring-electrical", "neighbourhood"] {
        [false, true].into_iter().try_for_each(|rests| edits(100_000, law, rests))?;
    }
    if words.iter().any(|word| word == "edits") {
        return Ok(());
    }
    let mut screen = Screen::open()?;
    println!("Medians on {}; the driver's own time is left out.", screen.gpu.adapter.get_info().name);
    [1_000, 100_000].into_iter().try_for_each(|count| polygon_morph(&mut screen, count))?;
    Ok(window(&mut screen, 100_000)?)
}
