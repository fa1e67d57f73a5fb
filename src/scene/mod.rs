//! Scenes: the document that says what is on the canvas, the edits that change it, and its pictures.

pub(crate) mod data;
pub(crate) mod document;
mod faults;
pub(crate) mod layout;
pub(crate) mod picture;
mod story;
#[cfg(test)]
mod tests;
pub(crate) mod time;

pub use data::dataset::Dataset;
pub use data::source::Source;
pub use document::Scene;
pub use document::arrangement::Towards;
pub use document::edit::Edit;
pub use document::filter::{Filter, Items};

pub(crate) use data::mask::FilterMask;
pub(crate) use data::stream::Stream;
pub(crate) use document::arrangement::Arrangement;
pub(crate) use document::filter::HiddenRows;
pub(crate) use document::history::History;
pub(crate) use document::identity::PaneKey;
pub(crate) use document::linking::Unlinked;
pub(crate) use document::presets::presets;
pub(crate) use document::table::Table;
pub(crate) use document::{FORMAT_VERSION, Pane, Positions};
pub(crate) use faults::{Fault, Part, Remedy, Tolerated, UsableScene};
pub(crate) use picture::loaded::{LoadedScene, declared_settings};
pub(crate) use picture::paint::{PaintRequest, Painter, SelectionRequest};
pub(crate) use picture::settled::{SettledScene, Solvers};
pub(crate) use picture::transition::SceneTransition;
#[cfg(test)]
pub(crate) use story::tests::story_for_tests;
pub(crate) use story::{Callout, SettledStory, ShippedStory, Step, StoryDraft, StoryFault, StoryFilm, stories, wrap};
#[cfg(test)]
pub(crate) use tests::planted::Planted;
pub(crate) use time::film::{STEP_SECONDS, TimeFilm};
pub(crate) use time::timeframe::Timeframe;
pub(crate) use time::timeline::Timeline;
