//! The stories in `scenes/stories/`, embedded. They open as `story:NAME`.

use std::path::{Path, PathBuf};

use crate::{Error, Result};

const SCHEME: &str = "story:";

/// A story that needs no file.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ShippedStory {
    /// What follows `story:`.
    pub name: &'static str,
    /// What a menu calls it.
    pub title: &'static str,
    /// What it shows.
    pub description: &'static str,
    text: &'static str,
}

const STORIES: &[ShippedStory] = &[
    ShippedStory {
        name: "tour",
        title: "One-minute tour",
        description: "One network through forces, rings, plots and linked panes.",
        text: include_str!("../../../scenes/stories/tour.ron"),
    },
    ShippedStory {
        name: "transfer",
        title: "Transfer functions",
        description: "How an attribute changes the forces, and what each function brings out.",
        text: include_str!("../../../scenes/stories/transfer.ron"),
    },
    ShippedStory {
        name: "refocus",
        title: "Florence, family by family",
        description: "The Medici and their rivals, each in turn at the centre of the rings.",
        text: include_str!("../../../scenes/stories/refocus.ron"),
    },
    ShippedStory {
        name: "ties",
        title: "Business and marriage",
        description: "From the Barbadori to the Medici along one kind of tie, then the other.",
        text: include_str!("../../../scenes/stories/ties.ron"),
    },
    ShippedStory {
        name: "parallel",
        title: "Reading parallel coordinates",
        description: "Points of a scatter plot become lines, one idea at a time.",
        text: include_str!("../../../scenes/stories/parallel.ron"),
    },
];

/// The stories to offer, the tour first.
pub(crate) fn stories() -> &'static [ShippedStory] {
    STORIES
}

impl ShippedStory {
    /// What opens it wherever a scene's file is asked for.
    pub fn path(&self) -> PathBuf {
        format!("{SCHEME}{}", self.name).into()
    }

    /// Whether a path is of the form `story:NAME`.
    pub fn is_named_by(path: &Path) -> bool {
        path.to_str().is_some_and(|path| path.starts_with(SCHEME))
    }
}

/// The text of the story that `path` names, if it is of the form `story:NAME`.
pub(in crate::scene) fn text_of(path: &Path) -> Option<Result<String>> {
    let name = path.to_str()?.strip_prefix(SCHEME)?;
    let found = STORIES.iter().find(|story| story.name == name).map(|story| story.text.to_owned());
    Some(found.ok_or_else(|| Error::unknown("story", name, STORIES.iter().map(|story| story.name))))
}
