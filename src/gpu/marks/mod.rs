//! The one renderer of marks and text, shared by the window, stills and video.

mod atlas;
mod crowd_images;
mod crowd_pipeline;
mod glyphs;
mod pieces;
mod pipeline;
mod polygons;
mod renderer;
#[cfg(test)]
mod tests;
mod uploads;

#[cfg(test)]
pub(super) use crowd_pipeline::CROWD_SOURCE;
pub(crate) use pipeline::FORMAT;
#[cfg(test)]
pub(super) use pipeline::SOURCE;
pub(crate) use renderer::{Renderer, Urgency, Viewport};
