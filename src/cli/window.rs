//! `kinegraph [INPUT...]`: opens the window.

use super::input::Showing;
use super::terminal;
use crate::scene::{Scene, Source};
use crate::view::Views;
use crate::world::Document;
use crate::{Progress, Result, ui};

const FIRST_SAMPLE: &str = "sample:communities";

#[derive(clap::Args)]
#[group(skip)]
pub(super) struct Arguments {
    #[command(flatten)]
    showing: Showing,
}

pub(super) fn run(Arguments { showing }: Arguments, views: Views) -> Result<()> {
    let (opened, path) = showing.input.scene(&views)?;
    let mut scene = showing.apply(&opened, &views)?;
    if scene.data.is_empty() {
        scene.data.push(Source::new(FIRST_SAMPLE));
    }
    // Reading before the window opens lets bad input end the program with its message and status.
    let stage = terminal::with_bar(&Progress::default(), |progress| showing.stage(scene, views.clone(), progress))?;
    let mut document = Document::new(views);
    document.open(Scene::clone(&stage.scene), stage.data, path);
    ui::open_window(document, showing.backend, showing.size.0)
}
