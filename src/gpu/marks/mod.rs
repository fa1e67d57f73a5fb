//! The one renderer of marks and text, shared by the window, stills and video.

mod atlas;
mod glyphs;
mod pieces;
mod pipeline;
mod polygons;
mod renderer;
#[cfg(test)]
mod tests;

pub(crate) use pipeline::FORMAT;
#[cfg(test)]
pub(super) use pipeline::SOURCE;
pub(crate) use renderer::{Renderer, Viewport};
