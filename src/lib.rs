//! Explore networks, present them, and record the transitions as video.

pub mod cli;
mod error;
pub mod export;
pub mod force;
pub mod gpu;
pub mod graph;
pub mod io;
pub mod motion;
mod progress;
pub mod scene;
pub mod ui;
pub mod view;
pub mod world;

pub use error::{Error, ErrorKind, Result};
pub use progress::Progress;
