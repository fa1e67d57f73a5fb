//! Passes that tidy a finished layout.

mod anneal;
mod overlap;

pub(crate) use anneal::anneal;
pub(crate) use overlap::remove_overlap;
