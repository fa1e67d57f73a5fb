//! Explore networks, present them, and record the transitions as video.

mod error;
pub mod force;
pub mod gpu;
pub mod graph;
pub mod io;
pub mod motion;
mod progress;
pub mod view;

pub use error::{Error, ErrorKind, Result};
pub use progress::Progress;
