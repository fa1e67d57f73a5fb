//! The flags that say how a presentation begins.

use crate::ui::Presentation;

#[derive(clap::Args)]
pub(super) struct PresentationFlags {
    /// Go on to each next step when the last has been held
    #[arg(long)]
    autoplay: bool,
    /// Play by itself, again and again
    #[arg(long = "loop")]
    looping: bool,
    /// Show the speaker's notes in a second window
    #[arg(long)]
    notes: bool,
    /// Stay in a window instead of filling the screen
    #[arg(long)]
    windowed: bool,
}

impl From<PresentationFlags> for Presentation {
    fn from(PresentationFlags { autoplay, looping, notes, windowed }: PresentationFlags) -> Self {
        Self { autoplay, looping, notes, windowed }
    }
}
