//! How fast films are recorded as MP4: `cargo bench -- record [GRAPH]`.
//!
//! GRAPH replaces the generated graph of 17,000 edges; the figures in the manual use polblogs.

use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

use super::Outcome;
use crate::export::{Recorder, Recording, Size};
use crate::gpu::{Backends, Offscreen};
use crate::graph::{Graph, GraphBuilder};
use crate::motion::Film;
use crate::scene::{Dataset, LoadedScene, Scene, SettledStory, Source, StoryFilm};
use crate::view::Views;
use crate::{Progress, Result};

const FPS: f64 = 30.0;
/// Every frame of these moves, since one that does not is drawn only once.
const MORPH: &str = r#"(version: 1, steps: [(seconds: 2, hold: 0, edits: [View("radial")])])"#;
const STORY: &str = r#"(version: 1, steps: [
    (title: "Forces", caption: "The layout forms.", seconds: 2, hold: 0, run_layout: true),
    (title: "Rings", seconds: 2, hold: 0, callouts: [(node: "0")], edits: [View("radial")]),
    (title: "Plots", seconds: 2, hold: 0, edits: [View("scatter")]),
    (title: "Lines", seconds: 2, hold: 0, edits: [View("parallel")]),
])"#;

/// Two camps whose links mostly stay inside them.
fn camps(nodes: usize, edges: usize) -> Graph {
    let (mut builder, mut random) = (GraphBuilder::new("camps", false), fastrand::Rng::with_seed(1));
    (0..nodes).for_each(|node| _ = builder.node(&node.to_string()));
    for edge in 0..edges {
        let camps = [edge % 2, (edge + usize::from(random.f32() < 0.1)) % 2];
        let [source, target] = camps.map(|camp| camp + 2 * (random.f32().powi(2) * (nodes / 2) as f32) as usize);
        builder.edge(source, target);
    }
    builder.build()
}

fn measure(name: &str, story: &str, data: Dataset, size: Size, backends: &Backends, output: &Path) -> Result<()> {
    let loaded = LoadedScene { scene: Arc::new(Scene::parse(story)?), data: Arc::new(data), views: Views::default() };
    let settled_story =
        SettledStory::new(&loaded, None, &|model, start| backends.solver(model, start), &Progress::default())?;
    let (mut film, recording) = (StoryFilm::new(Arc::new(settled_story), size.canvas()), Recording::new(size, FPS));
    let frames = recording.frame_count(&film);

    let mut offscreen = Offscreen::new(backends.gpu()?, size.0)?;
    offscreen.draw(&film.picture(0.0)?)?;
    let began = Instant::now();
    for frame in 0..frames {
        offscreen.draw(&film.picture(frame as f64 / FPS)?)?;
    }
    let drawing = frames as f64 / began.elapsed().as_secs_f64();

    let began = Instant::now();
    Recorder::new(output, recording)?.record(&mut film, backends.gpu()?, &Progress::default())?;
    let recorded = frames as f64 / began.elapsed().as_secs_f64();
    println!("{name:<28}{frames:>8}{drawing:>16.1}{recorded:>16.1}{:>12.2}", recorded / drawing);
    Ok(())
}

pub(super) fn run(arguments: &[String]) -> Outcome {
    let large = match arguments.first() {
        Some(path) => Dataset::read(&[Source::new(path)], &Progress::default())?,
        None => camps(1500, 17_000).into(),
    };
    let (backends, folder) = (Backends::default(), tempfile::tempdir()?);
    let output = folder.path().join("film.mp4");
    println!("{:<28}{:>8}{:>16}{:>16}{:>12}", "film", "frames", "drawn a second", "recorded", "ratio");
    measure("large morph, 1080p", MORPH, large, "1920x1080".parse()?, &backends, &output)?;
    Ok(measure("200-node story, 720p", STORY, camps(200, 600).into(), "1280x720".parse()?, &backends, &output)?)
}
