//! `kinegraph render`: one picture.

use std::path::PathBuf;
use std::sync::Arc;

use super::destination::Destination;
use super::showing::SceneFlags;
use super::values::number_in;
use crate::export::Figure;
use crate::gpu::Backends;
use crate::motion::{Film, Picture};
use crate::scene::StoryFilm;
use crate::view::Views;
use crate::{Error, Progress, Result};

#[derive(clap::Args)]
#[group(skip)]
pub(super) struct Arguments {
    /// A figure (.png, .svg or .pdf), or the marks as polygons (.json)
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// The share of the transition's or the story's time, from 0 to 1 [default: a transition's end]
    #[arg(long, value_name = "T", value_parser = number_in(0.0, 1.0))]
    at: Option<f64>,
    /// Draw this step of a story, counted from 1; --at is then a share of its transition
    #[arg(long, value_name = "N", conflicts_with_all = ["to", "to_set", "to_when"])]
    step: Option<usize>,
    /// Leave the background out
    #[arg(long)]
    transparent: bool,
    /// In SVG and PDF, write a shape for every mark of a crowd, and not an image of it
    #[arg(long)]
    vectors: bool,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    showing: SceneFlags,
}

pub(super) fn run(arguments: Arguments, views: Views, progress: &Progress) -> Result<()> {
    let figure =
        Figure::new(&arguments.output, arguments.showing.size, arguments.transparent)?.with_vectors(arguments.vectors);
    arguments.showing.refuse_as_output(&arguments.output, &views)?;
    let backends = super::backend::open(arguments.showing.backend);
    figure.write(picture(&arguments, views, &backends, progress)?, &backends, progress)
}

fn picture(arguments: &Arguments, views: Views, backends: &Backends, progress: &Progress) -> Result<Picture> {
    let Arguments { at, step, destination, showing, .. } = arguments;
    if destination.is_given() || at.is_none() && step.is_none() {
        let transition =
            destination.transition(&showing.settle(views, backends, progress)?, showing.size, backends, progress)?;
        return Ok(transition.picture(at.unwrap_or(1.0) as f32));
    } else if !showing.input.scene(&views)?.0.is_story() {
        return Err(Error::usage(
            "--at needs a story or a transition (--to, --to-set or --to-when), and --step a story",
        ));
    }
    let mut film = StoryFilm::new(Arc::new(showing.story(views, backends, progress)?), showing.size.canvas());
    let (count, at) = (film.settled_story().steps().len(), at.unwrap_or(1.0));
    match *step {
        None => film.picture(at * film.seconds()),
        Some(step) if (1..=count).contains(&step) => Ok(film.tween_in(step - 1, at as f32)?.picture()),
        Some(step) => Err(Error::usage(format!("there is no step {step}: the story has {count}, counted from 1"))),
    }
}
