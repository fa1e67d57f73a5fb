//! `kinegraph render`: one picture.

use std::path::PathBuf;

use super::input::{Destination, Showing, number_in};
use crate::export::Figure;
use crate::gpu::Backends;
use crate::view::Views;
use crate::{Error, Progress, Result};

#[derive(clap::Args)]
#[group(skip)]
pub(super) struct Arguments {
    /// A figure (.png, .svg or .pdf), or the marks as polygons (.json)
    #[arg(short, long, value_name = "FILE", allow_hyphen_values = true)]
    output: PathBuf,
    /// The share of the transition's time, from 0 to 1 [default: 1]
    #[arg(long, value_name = "T", value_parser = number_in(0.0, 1.0))]
    at: Option<f64>,
    /// Leave the background out
    #[arg(long)]
    transparent: bool,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    showing: Showing,
}

pub(super) fn run(
    Arguments { output, at, transparent, destination, showing }: Arguments,
    views: Views,
    progress: &Progress,
) -> Result<()> {
    if at.is_some() && !destination.is_given() {
        return Err(Error::usage("--at needs a transition: add --to or --to-set"));
    }
    let (figure, backends) = (Figure::new(&output, showing.size, transparent)?, Backends::new(showing.backend));
    let passage =
        destination.passage(&showing.settle(views, &backends, progress)?, showing.size, &backends, progress)?;
    figure.write(passage.picture(at.unwrap_or(1.0) as f32), &backends, progress)
}
