//! `kinegraph save`: a scene file with its layout settled.

use std::path::PathBuf;

use super::showing::SceneFlags;
use crate::scene::{Scene, ShippedStory, Source};
use crate::view::Views;
use crate::{Error, Progress, Result};

#[derive(clap::Args)]
#[group(skip)]
pub(super) struct Arguments {
    /// The scene to write (.ron)
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Copy the data, and the files that settings name, into the scene, so that it can be shared as one file
    #[arg(long)]
    embed: bool,
    #[command(flatten)]
    showing: SceneFlags,
}

pub(super) fn run(Arguments { output, embed, showing }: Arguments, views: Views, progress: &Progress) -> Result<()> {
    if !Scene::is_file_name(&output) || ShippedStory::is_named_by(&output) {
        return Err(Error::usage("a scene's name ends in .ron").in_file(output));
    }
    showing.refuse_as_output(&output, &views)?;
    let settled = showing.settle(views, &super::backend::open(showing.backend), progress)?;
    let mut scene = settled.to_scene();
    let is_piped = |source: &Source| {
        let reads_input = source.embedded.is_empty() && source.files.iter().any(|file| file.as_os_str() == "-");
        reads_input || source.paths().iter().any(|path| !path.is_file())
    };
    if scene.data.iter().any(is_piped) {
        return Err(Error::usage("a scene cannot read a pipe again; write the data to a file first"));
    }
    // Drawing finds any setting or filter that would make the scene fail when it is opened.
    for (pane, area) in scene.pane_areas(showing.size.canvas()).into_iter().enumerate() {
        settled.loaded.frame(pane, area.size(), settled.positions(pane))?;
    }
    settled.loaded.data.stamp(&mut scene);
    if embed {
        scene.embed_data()?;
    }
    scene.save(&output)
}
