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
mod presets;
mod sampled;
mod source;
mod stage;
mod still;
mod story;
mod stream;
mod subject;
mod sweep;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod time_tests;
mod timeline;
#[cfg(test)]
mod uncertainty_tests;

pub use arrangement::{Arrangement, Towards};
pub use dataset::Dataset;
pub(crate) use document::PaneKey;
pub use document::{FORMAT_VERSION, Pane, Positions, Scene};
pub use edit::Edit;
pub(crate) use filter::Hidden;
pub use filter::{Filter, Items};
pub use history::History;
pub use linking::Unlinked;
pub use presets::{Preset, presets};
pub use source::Source;
pub use stage::{Stage, declared_settings};
pub use still::{Passage, Solvers, Still};
#[cfg(test)]
pub(crate) use story::tests::story_for_tests;
pub use story::{Callout, Reel, Script, ShippedStory, Staged, Step, stories};
pub use stream::Stream;
pub(crate) use sweep::STEP_SECONDS;
pub use sweep::Sweep;
pub use timeline::{TimeAxis, Timeframe, Timeline};
