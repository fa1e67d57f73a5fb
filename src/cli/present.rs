//! `kinegraph present STORY`: a story on the full screen.

use std::sync::Arc;

use super::presentation::PresentationFlags;
use super::showing::SceneFlags;
use super::terminal;
use crate::ui;
use crate::view::Views;
use crate::world::Document;
use crate::{Progress, Result};

#[derive(clap::Args)]
#[group(skip)]
pub(super) struct Arguments {
    #[command(flatten)]
    presentation: PresentationFlags,
    #[command(flatten)]
    showing: SceneFlags,
}

pub(super) fn run(Arguments { presentation, showing }: Arguments, views: Views) -> Result<()> {
    let (_, path) = showing.input.scene(&views)?;
    // Settling the story before the window opens tells the speaker of its faults, and not the audience.
    let backends = super::backend::open(showing.backend);
    let story = terminal::with_bar(&Progress::default(), |progress| {
        showing.story_with_faults(views.clone(), &backends, progress)
    })?;
    let of_data = story.loaded().data.faults.iter().map(|fault| fault.error.clone());
    let all = of_data.chain(story.faults().into_iter().map(|fault| fault.located(path.as_deref())));
    all.for_each(|error| terminal::say(format_args!("warning: left out: {error}")));
    let mut document = Document::new(views);
    document.open((*story.loaded().scene).clone(), story.loaded().data.clone(), path);
    ui::present(document, Arc::new(story), presentation.into(), showing.backend, showing.size.0)
}
