//! Passes that tidy a finished layout.

mod anneal;
mod overlap;

pub use anneal::{MOST_ANNEALED_EDGES, MOST_ANNEALED_NODES, anneal};
pub use overlap::remove_overlap;
