//! The cost of a refocus, and of a fast stream: `cargo bench -- explore [GRAPH]`.

use std::fmt::Write as _;
use std::io::Write as _;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::{Outcome, usage};
use crate::io::stream::Player;
use crate::motion::Transition;
use crate::scene::{Dataset, Edit, LoadedScene, Scene, Source};
use crate::view::{Camera, Rect, Views};
use crate::world::{Canvas, Command, Document, WorldPlugin};
use crate::{Progress, Result};
use glam::Vec2;

const SIZE: Vec2 = Vec2::new(1440.0, 900.0);
const RATE: usize = 10_000;
/// The nodes of the live graph at any moment.
const HOSTS: usize = 2_000;

pub(super) fn run(arguments: &[String]) -> Outcome {
    refocus(arguments.first().map_or("sample:scale-free-62586", String::as_str))?;
    stream()?;
    Ok(window()?)
}

fn milliseconds(since: Instant) -> f64 {
    since.elapsed().as_secs_f64() * 1e3
}

/// The median and the greatest.
fn summary(times: &mut [f64]) -> String {
    times.sort_by(f64::total_cmp);
    format!("{:7.1} {:7.1}", times[times.len() / 2], times[times.len() - 1])
}

/// Clicks on node after node, and times the new frame and the transition to it.
fn refocus(file: &str) -> Result<()> {
    let views = Views::default();
    let scene =
        Scene::default().edited(0, &[Edit::Data(vec![Source::new(file)]), Edit::View("radial".into())], &views)?;
    let data = Arc::new(Dataset::read(&scene.data, &Progress::default())?);
    let mut loaded = LoadedScene { scene: Arc::new(scene), data, views };
    let (mut frame, mut random) = (Arc::new(loaded.frame(0, SIZE, &[])?), fastrand::Rng::with_seed(1));
    println!("Refocus on {file}, {} nodes, in ms", frame.graph.node_count());
    println!("earlier focuses  frame: median   worst  with transition: median   worst");
    for earlier in [0, 100, 200] {
        let (mut frames, mut wholes) = (Vec::new(), Vec::new());
        for _ in 0..100 {
            let before =
                Transition::at_rest(frame.clone()).picture(Rect::new(Vec2::ZERO, SIZE), 1.0, Camera::default());
            let clicked = frame.graph.id(frame.nodes[random.usize(..frame.nodes.len())].row());
            let start = Instant::now();
            loaded = loaded.with_scene(loaded.scene.edited(
                0,
                &[Edit::Set(crate::view::keys::FOCUS.name.into(), clicked.into())],
                &loaded.views,
            )?);
            frame = Arc::new(loaded.frame(0, SIZE, &[])?);
            frames.push(milliseconds(start));
            std::hint::black_box(Transition::new(&before.frozen(), frame.clone(), &loaded.settings(0)?));
            wholes.push(milliseconds(start));
        }
        println!("{earlier:>8} to {:<3} {:>22} {:>32}", earlier + 99, summary(&mut frames), summary(&mut wholes));
    }
    Ok(())
}

/// The next `count` events of a network in which hosts come and go, and most events are messages.
fn events(newest: &mut usize, count: usize, random: &mut fastrand::Rng) -> String {
    let mut lines = String::new();
    for _ in 0..count / 20 {
        *newest += 1;
        let (host, oldest) = (*newest, newest.saturating_sub(HOSTS));
        let mut any = || random.usize(oldest + 1..=host);
        _ = writeln!(lines, r#"{{"event":"add_node","id":{host},"files":{}}}"#, any() % 97);
        for _ in 0..3 {
            _ = writeln!(lines, r#"{{"event":"add_edge","source":{host},"target":{}}}"#, any());
        }
        for _ in 0..15 {
            let (source, target, tag) = (any(), any(), host / 500);
            let about = format!(r#""kind":"query","text":"search {source}","trace":{tag}"#);
            _ = writeln!(lines, r#"{{"event":"message","source":{source},"target":{target},{about}}}"#);
        }
        _ = writeln!(lines, r#"{{"event":"{}","id":{oldest}}}"#, if host < HOSTS { "add_node" } else { "remove_node" });
    }
    lines
}

/// Plays a long stream as fast as it goes.
fn stream() -> Result<()> {
    let mut file = tempfile::NamedTempFile::new()?;
    let (mut player, mut newest, mut random) = (Player::open(file.path(), 0, &[])?, 0, fastrand::Rng::with_seed(1));
    player.keep_journal()?;
    println!(
        "\nA stream among {HOSTS} nodes\n   events  events a second  snapshot, ms: median   worst  resident memory"
    );
    for _ in 0..4 {
        let (mut playing, mut snapshots) = (0.0, Vec::new());
        for _ in 0..25 {
            file.write_all(events(&mut newest, RATE, &mut random).as_bytes())?;
            let start = Instant::now();
            player.catch_up(1.0, usize::MAX)?;
            playing += milliseconds(start);
            let start = Instant::now();
            std::hint::black_box(player.snapshot());
            snapshots.push(milliseconds(start));
        }
        let (total, rate) = (player.tally().events, 25e3 * RATE as f64 / playing);
        println!("{total:>9} {rate:>16.0} {:>29} {:>13.0} MB", summary(&mut snapshots), usage::resident_megabytes());
    }
    Ok(())
}

/// Runs the window's systems, with no drawing, while a file grows by `RATE` events a second.
fn window() -> Result<()> {
    let mut file = tempfile::NamedTempFile::new()?;
    let mut app = bevy::app::App::new();
    app.add_plugins((bevy::time::TimePlugin, WorldPlugin))
        .insert_resource(Canvas { size: SIZE, pixels_per_point: 1.0 });
    app.world_mut().write_message(Command::Open(Box::new(Scene::following(file.path(), &Views::default())?), None));
    let (mut newest, mut random, mut updates) = (0, fastrand::Rng::with_seed(1), Vec::new());
    let began = Instant::now();
    while began.elapsed() < Duration::from_secs(10) {
        let due = (began.elapsed().as_secs_f64() * RATE as f64) as usize;
        let count = due.saturating_sub(20 * newest);
        file.write_all(events(&mut newest, count, &mut random).as_bytes())?;
        let start = Instant::now();
        app.update();
        updates.push(milliseconds(start));
        std::thread::sleep(Duration::from_millis(16).saturating_sub(start.elapsed()));
    }
    let shown = app.world().resource::<Document>().data().tally().events;
    println!("\nThe window's systems at {RATE} events a second\nupdate, ms: median   worst  seconds behind");
    println!("{:>26} {:>15.2}", summary(&mut updates), (20 * newest as u64 - shown) as f64 / RATE as f64);
    Ok(())
}
