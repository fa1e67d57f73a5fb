//! Scenes: the document that says what is on the canvas, the edits that change it, and its pictures.

mod arrangement;
mod dataset;
mod document;
#[cfg(test)]
mod drawing_tests;
mod edit;
mod file;
mod filter;
mod history;
pub(crate) mod linking;
mod paths;
mod presets;
mod sampled;
mod source;
mod stage;
mod still;
mod story;
mod stream;
mod subject;
mod sweep;
mod table;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod time_tests;
mod timeframe;
mod timeline;
#[cfg(test)]
mod uncertainty_tests;

pub(crate) use arrangement::Arrangement;
pub use arrangement::Towards;
pub use dataset::Dataset;
pub(crate) use document::Pane;
pub(crate) use document::PaneKey;
pub use document::Scene;
pub(crate) use document::{FORMAT_VERSION, Positions};
pub use edit::Edit;
pub(crate) use filter::Hidden;
pub use filter::{Filter, Items};
pub(crate) use history::History;
pub(crate) use linking::Unlinked;
pub(crate) use presets::presets;
pub use source::Source;
pub(crate) use stage::{Stage, declared_settings};
pub(crate) use still::{Passage, Solvers, Still};
#[cfg(test)]
pub(crate) use story::tests::story_for_tests;
pub(crate) use story::wrap;
pub(crate) use story::{Callout, Reel, Script, ShippedStory, Staged, Step, stories};
pub(crate) use stream::Stream;
pub(crate) use sweep::STEP_SECONDS;
pub(crate) use sweep::Sweep;
pub(crate) use table::Table;
pub(crate) use timeframe::Timeframe;
pub(crate) use timeline::Timeline;
