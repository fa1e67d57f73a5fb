//! The window: egui panels around the canvas. They read the document and change it only through commands.
//!
//! `panels.rs` lists them all, and `shared/` holds the system parameters that they have in common.

mod actions;
mod bars;
mod canvas;
mod export;
mod files;
mod inspector;
mod panels;
mod shared;
mod shell;
mod side;
mod story;
mod table;
#[cfg(test)]
mod tests;
mod widgets;

use bevy::app::PluginGroupBuilder;
use bevy::prelude::PluginGroup;

use crate::gpu::GpuPlugin;
use crate::world::WorldPlugin;

pub(crate) use shell::headless::HeadlessWindow;
pub(crate) use shell::launch::{open_window, present};
pub(crate) use story::Presentation;

/// All of Kinegraph, for an app that has Bevy's default plugins. Insert a [`Document`](crate::world::Document) to show.
pub struct KinegraphPlugins;

impl PluginGroup for KinegraphPlugins {
    fn build(self) -> PluginGroupBuilder {
        PluginGroupBuilder::start::<Self>().add(WorldPlugin).add(GpuPlugin).add(shell::UiPlugin)
    }
}
