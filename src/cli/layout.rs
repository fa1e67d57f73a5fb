//! `kinegraph layout`: each node's centre in a view.

use std::path::PathBuf;

use glam::Vec2;

use super::input::Showing;
use crate::gpu::Backends;
use crate::view::Views;
use crate::{Progress, Result, io};

#[derive(clap::Args)]
#[group(skip)]
pub(super) struct Arguments {
    /// A table of id, x and y in pixels (.csv, or - for standard output), a graph file, or a scene (.ron)
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    #[command(flatten)]
    showing: Showing,
}

pub(super) fn run(Arguments { output, showing }: Arguments, views: Views, progress: &Progress) -> Result<()> {
    let still = showing.settle(views, &Backends::new(showing.backend), progress)?;
    if output.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ron")) {
        return still.to_scene().save(&output);
    }
    let area = still.stage.scene.pane_areas(showing.size.canvas())[0];
    let frame = still.stage.centres(0, area.size(), still.positions(0))?;
    let centres: Vec<Vec2> =
        frame.anchors.iter().map(|&anchor| (area.min + anchor) * showing.size.pixels_per_point()).collect();
    io::write_positions(&frame.graph, &centres, &output)
}
