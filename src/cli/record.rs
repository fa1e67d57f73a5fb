//! `kinegraph record`: a transition as video.

use std::path::PathBuf;

use super::input::{Destination, Showing, number_in};
use crate::gpu::Backends;
use crate::view::Views;
use crate::{Error, Progress, Result, export};

#[derive(clap::Args)]
#[group(skip)]
pub(super) struct Arguments {
    /// The video (.mp4)
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// The transition's length
    #[arg(long, value_name = "S", default_value = "2", value_parser = number_in(0.001, 86_400.0))]
    seconds: f64,
    /// Frames a second
    #[arg(long, value_name = "N", default_value = "30", value_parser = number_in(0.1, 1000.0))]
    fps: f64,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    showing: Showing,
}

pub(super) fn run(
    Arguments { output, seconds, fps, destination, showing }: Arguments,
    views: Views,
    progress: &Progress,
) -> Result<()> {
    let frames = (seconds * fps).round() as usize;
    if !destination.is_given() {
        return Err(Error::usage("nothing would move: add --to or --to-set"));
    } else if frames == 0 {
        return Err(Error::usage(format!("{seconds} seconds at {fps} frames a second is less than one frame")));
    }
    let backends = Backends::new(showing.backend);
    let passage =
        destination.passage(&showing.settle(views, &backends, progress)?, showing.size, &backends, progress)?;
    let picture = |frame: usize| passage.picture(frame as f32 / (frames - 1).max(1) as f32);
    export::record(&output, showing.size, fps, frames, &picture, &backends, progress)
}
