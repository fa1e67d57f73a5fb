//! The flags that choose a time: a window of a timeline, or an instant of a stream.

use clap::Args;

use crate::scene::{Edit, LoadedScene, Scene, Timeframe};
use crate::view::Views;
use crate::{Error, Result};

/// Which time to show.
#[derive(Args)]
#[command(next_help_heading = "Time")]
pub(super) struct When {
    /// Show the instant T, the window A..B, or all up to ..B, in numbers or dates; of a stream, the second T
    #[arg(long, value_name = "TIME", allow_hyphen_values = true)]
    when: Option<Timeframe>,
    /// Show nodes with no times of their own even while they have no edge
    #[arg(long, requires = "when")]
    keep_idle: bool,
    /// Have a host of sample:gnutella send a traced query at this second; may be repeated
    #[arg(long, value_name = "SECONDS:HOST", value_parser = query)]
    trace: Vec<(f64, String)>,
}

impl When {
    /// The scene at that time. A `seed` is also that of a simulated stream.
    pub fn apply(&self, mut scene: Scene, seed: Option<u64>, views: &Views) -> Result<Scene> {
        if !self.trace.is_empty() && !scene.data.first().is_some_and(|source| source.is_simulation()) {
            return Err(Error::usage("--trace needs sample:gnutella; any other stream brings its own traces"));
        }
        if let Ok(stream) = scene.stream_mut() {
            stream.seed = seed.unwrap_or(stream.seed);
            stream.queries.extend_from_slice(&self.trace);
        }
        let when = self.when.map(|when| edit(&scene, Timeframe { keep_idle: self.keep_idle, ..when })).transpose()?;
        scene.edited(0, when.as_slice(), views)
    }
}

/// The edit that takes a scene to a time.
pub(super) fn edit(scene: &Scene, when: Timeframe) -> Result<Edit> {
    let keep_idle = when.keep_idle || scene.when.is_some_and(|shown| shown.keep_idle);
    match scene.stream() {
        None => Ok(Edit::When(Some(Timeframe { keep_idle, ..when }))),
        Some(_) if when.from == Some(when.to) => Ok(Edit::StreamAt(Some(when.to))),
        Some(_) => Err(Error::usage("a stream is shown at one instant: give a number of seconds")),
    }
}

/// Refuses a window on data that has no times.
pub(super) fn check(loaded: &LoadedScene) -> Result<()> {
    match loaded.scene.when.is_some() && loaded.data.graphs.iter().all(|graph| graph.time_range().is_none()) {
        true => Err(Error::usage("the data has no times to choose from; --time names a column that holds them")),
        false => Ok(()),
    }
}

pub(super) fn instant(text: &str) -> Result<f64> {
    crate::io::parse_time(text).ok_or_else(|| Error::usage("expected a number or a date"))
}

fn query(text: &str) -> Result<(f64, String)> {
    let parts = text.split_once(':').and_then(|(seconds, host)| Some((seconds.trim().parse().ok()?, host.to_owned())));
    parts
        .filter(|(seconds, _)| *seconds >= 0.0)
        .ok_or_else(|| Error::usage("expected SECONDS:HOST, such as `2:host 5`"))
}
