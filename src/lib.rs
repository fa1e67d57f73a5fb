//! Explore networks, present them, and record the transitions as video.
//!
//! Most programs need only a few entry points:
//!
//! - [`view::View`] adds a view, and [`cli::run`] runs the whole program with it;
//! - [`ui::KinegraphPlugins`] puts Kinegraph in another Bevy app, which steers it with [`world::Command`];
//! - [`io::read`], [`scene::Still`] and [`export`] go from a file to a picture with no window.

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
