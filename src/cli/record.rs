//! `kinegraph record`: a film as video or frames.

use std::path::PathBuf;
use std::sync::Arc;

use super::destination::Destination;
use super::showing::SceneFlags;
use super::terminal;
use super::values::number_in;
use crate::export::{FrameRange, Recorder, Recording};
use crate::gpu::Backends;
use crate::motion::{Film, Rewound};
use crate::scene::{StoryFilm, TimeFilm};
use crate::view::Views;
use crate::{Error, Progress, Result};

/// A transition's length where none is given.
const TRANSITION_SECONDS: f64 = 2.0;

#[derive(clap::Args)]
#[group(skip)]
pub(super) struct Arguments {
    /// A video (.mp4, .webm or .gif), or a folder for PNG frames
    #[arg(short, long, value_name = "FILE", required_unless_present = "count")]
    output: Option<PathBuf>,
    /// The length [default: 2 for a transition, else the film's own]
    #[arg(long, value_name = "S", value_parser = number_in(0.001, 86_400.0))]
    seconds: Option<f64>,
    /// Let time pass: slide the window along the timeline, or play the stream
    #[arg(long, conflicts_with_all = ["to", "to_set", "to_when"])]
    play: bool,
    /// Where playing ends [default: at the end, or after 20 seconds of a simulation]
    #[arg(long, value_name = "TIME", requires = "play", allow_hyphen_values = true, value_parser = super::time::instant)]
    until: Option<f64>,
    /// Play backward
    #[arg(long, conflicts_with = "captions")]
    reverse: bool,
    /// Play forward and then backward, so that the video loops without a jump
    #[arg(long = "loop", conflicts_with_all = ["reverse", "captions"])]
    there_and_back: bool,
    /// Frames a second
    #[arg(long, value_name = "N", default_value = "30", value_parser = number_in(0.1, 1000.0))]
    fps: f64,
    /// Write only the frames from A up to but not including B, counted from 0
    #[arg(long, value_name = "A..B")]
    frames: Option<FrameRange>,
    /// Print how many frames the whole has, and record nothing
    #[arg(long, conflicts_with = "output")]
    count: bool,
    /// Leave the background out, in PNG frames or WebM
    #[arg(long)]
    transparent: bool,
    /// The most colours in each frame of a GIF; fewer make a smaller file
    #[arg(long, value_name = "N", default_value = "255", value_parser = clap::value_parser!(u8).range(2..))]
    colors: u8,
    /// Also write a story's titles and captions as subtitles (.vtt)
    #[arg(long, value_name = "FILE")]
    captions: Option<PathBuf>,
    /// Leave a story's titles and captions out of the picture
    #[arg(long)]
    bare: bool,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    showing: SceneFlags,
}

pub(super) fn run(arguments: Arguments, views: Views, progress: &Progress) -> Result<()> {
    let recording = Recording {
        seconds: arguments.seconds,
        frames: arguments.frames.unwrap_or_default(),
        transparent: arguments.transparent,
        colors: arguments.colors,
        captions: arguments.captions.clone(),
        ..Recording::new(arguments.showing.size, arguments.fps)
    };
    for output in arguments.output.iter().chain(&arguments.captions) {
        arguments.showing.refuse_as_output(output, &views)?;
    }
    let recorder = arguments.output.as_deref().map(|path| Recorder::new(path, recording.clone())).transpose()?;
    let backends = super::backend::open(arguments.showing.backend);
    let mut film = film(&arguments, views, &backends, progress)?;
    if arguments.reverse || arguments.there_and_back {
        film = Box::new(Rewound { film, forward_first: arguments.there_and_back });
    }
    match recorder {
        Some(recorder) => recorder.record(&mut *film, backends.gpu()?, progress),
        None => terminal::print(recording.frame_count(&*film)),
    }
}

/// What the arguments ask to have recorded.
fn film<'a>(
    arguments: &Arguments,
    views: Views,
    backends: &'a Backends,
    progress: &Progress,
) -> Result<Box<dyn Film + 'a>> {
    let Arguments { destination, showing, .. } = arguments;
    if arguments.play {
        let (settled, solvers) =
            (showing.settle(views, backends, progress)?, |model, start| backends.solver(model, start));
        return Ok(Box::new(TimeFilm::new(
            &settled,
            arguments.until,
            showing.size.canvas(),
            Box::new(solvers),
            progress,
        )?));
    }
    if !destination.is_given() && showing.input.scene(&views)?.0.is_story() {
        let film = StoryFilm::new(Arc::new(showing.story(views, backends, progress)?), showing.size.canvas());
        return Ok(Box::new(if arguments.bare { film.without_captions() } else { film }));
    } else if !destination.is_given() {
        return Err(Error::usage("nothing would move: give a story, or add --to, --to-set, --to-when or --play"));
    }
    let settled = showing.settle(views, backends, progress)?;
    Ok(Box::new(destination.transition(&settled, showing.size, backends, progress)?.lasting(TRANSITION_SECONDS)))
}
