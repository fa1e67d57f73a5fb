//! Passes that tidy a finished layout.

mod anneal;
mod overlap;

pub use anneal::anneal;
pub use overlap::remove_overlap;
