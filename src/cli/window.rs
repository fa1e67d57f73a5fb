//! `kinegraph [INPUT...]`: opens the window.

use super::input::Showing;
use super::terminal;
use crate::scene::Scene;
use crate::view::Views;
use crate::world::{Document, Opening};
use crate::{Progress, Result, ui};

#[derive(clap::Args)]
#[group(skip)]
pub(super) struct Arguments {
    #[command(flatten)]
    showing: Showing,
}

pub(super) fn run(Arguments { showing }: Arguments, views: Views) -> Result<()> {
    let (opened, path) = showing.input.scene(&views)?;
    let scene = showing.apply(&opened, &views)?;
    let mut document = Document::new(views.clone());
    if scene.data.is_empty() {
        document.open(scene, Default::default(), None);
    } else if path.is_some() && scene.missing_file().is_some() {
        // The window asks where the data has gone.
        document.open_later(Opening::new(scene, path));
    } else {
        // Reading before the window opens lets bad input end the program with its message and status.
        let stage = terminal::with_bar(&Progress::default(), |progress| showing.stage(scene, views, progress))?;
        document.open(Scene::clone(&stage.scene), stage.data, path);
    }
    ui::open_window(document, showing.backend, showing.size.0)
}
