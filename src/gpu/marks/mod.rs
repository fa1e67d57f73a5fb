//! The one renderer of marks and text, shared by the window, stills and video.

mod atlas;
mod glyphs;
mod pieces;
mod pipeline;
mod renderer;
#[cfg(test)]
mod tests;

pub use pipeline::FORMAT;
pub use renderer::{Renderer, Viewport};
