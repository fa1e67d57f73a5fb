//! Explore networks, present them, and record the transitions as video.
//!
//! The library has three uses:
//!
//! - [`view::View`] adds a view, and [`cli::run`] runs the whole program with it;
//! - [`ui::KinegraphPlugins`] puts Kinegraph in another Bevy app, which steers it with [`world::Command`];
//! - [`io::read`] and [`io::write`] read and write a [`graph::Graph`] in every format that the program knows.

mod benchmarks;
mod by_address;
pub mod cli;
mod error;
mod export;
mod file_version;
mod force;
mod gpu;
pub mod graph;
pub mod io;
mod motion;
mod progress;
mod raster;
pub mod scene;
pub mod ui;
pub mod view;
pub mod world;

#[doc(hidden)]
pub use benchmarks::run_benchmark;
pub(crate) use by_address::ByAddress;
pub use error::{Error, ErrorKind, Result};
pub(crate) use file_version::FileVersion;
pub use progress::Progress;
