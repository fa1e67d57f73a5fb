//! `kinegraph [INPUT...]`: opens the window.

use std::sync::Arc;

use super::showing::SceneFlags;
use super::terminal;
use crate::scene::Dataset;
use crate::view::Views;
use crate::world::{Document, Opening};
use crate::{Progress, Result, ui};

#[derive(clap::Args)]
#[group(skip)]
pub(super) struct Arguments {
    #[command(flatten)]
    showing: SceneFlags,
}

pub(super) fn run(Arguments { showing }: Arguments, views: Views) -> Result<()> {
    let (opened, path) = showing.input.scene(&views)?;
    let mut scene = showing.apply(&opened, &views)?;
    scene.data.iter_mut().try_for_each(|source| source.embed_standard_input())?;
    let mut document = Document::new(views.clone());
    if scene.data.is_empty() {
        document.open(scene, Default::default(), None);
    } else if scene.stream().is_some() && (path.is_none() || scene.missing_file().is_none()) {
        // A stream may have nothing in it yet, so it is neither waited for nor checked against the settings.
        let data =
            terminal::with_bar(&Progress::default(), |progress| Dataset::default().update(&scene.data, progress))?;
        document.open(scene, Arc::new(data), path);
    } else if path.is_some() && scene.missing_file().is_some() {
        // The window asks where the data has gone.
        document.open_later(Opening::new(scene, path));
    } else {
        // Reading before the window opens lets bad input end the program with its message and status.
        let loaded = terminal::with_bar(&Progress::default(), |progress| showing.loaded(scene, views, progress))?;
        document.open(loaded.resumed_where_edited(&opened), loaded.data, path);
    }
    ui::open_window(document, showing.backend, showing.size.0)
}
