//! Starts the Bevy app with its window.

use std::sync::Arc;
use std::time::Duration;

use bevy::log::{Level, LogPlugin};
use bevy::prelude::*;
use bevy::render::RenderPlugin;
use bevy::render::pipelined_rendering::PipelinedRenderingPlugin;
use bevy::render::renderer::{RenderAdapter, RenderAdapterInfo, RenderInstance, RenderQueue, WgpuWrapper};
use bevy::render::settings::RenderCreation;
use bevy::winit::{UpdateMode, WinitSettings};

use super::KinegraphPlugins;
use crate::Error;
use crate::gpu::{Device, Gpu};
use crate::world::{Backend, Document};

/// How long an untouched window sleeps between frames.
const IDLE: Duration = Duration::from_secs(1);

/// Shows `document` in a window of `size` points, until the user closes it.
pub fn open_window(document: Document, backend: Backend, size: UVec2) -> crate::Result<()> {
    let is_set = |name: &str| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    if cfg!(all(unix, not(target_os = "macos"))) && !is_set("DISPLAY") && !is_set("WAYLAND_DISPLAY") {
        return Err(Error::system(
            "there is no display for the window; `kinegraph render` and `kinegraph record` work without one",
        ));
    }
    // Opening the device here turns a missing driver into a message, where Bevy would panic.
    let gpu = Gpu::open()?;
    let render_creation = RenderCreation::manual(
        gpu.device.clone().into(),
        RenderQueue(Arc::new(WgpuWrapper::new(gpu.queue.clone()))),
        RenderAdapterInfo(WgpuWrapper::new(gpu.adapter.get_info())),
        RenderAdapter(Arc::new(WgpuWrapper::new(gpu.adapter.clone()))),
        RenderInstance(Arc::new(WgpuWrapper::new(gpu.instance.clone()))),
    );
    let window =
        Window { title: "Kinegraph".into(), name: Some("kinegraph".into()), resolution: size.into(), ..default() };
    let engine = DefaultPlugins
        .set(WindowPlugin { primary_window: Some(window), ..default() })
        .set(RenderPlugin { render_creation, synchronous_pipeline_compilation: true, ..default() })
        .set(LogPlugin { level: Level::ERROR, ..default() })
        // Rendering a frame behind would leave the last change unseen when the window goes to sleep.
        .disable::<PipelinedRenderingPlugin>();
    let idle = UpdateMode::reactive_low_power(IDLE);
    let exit = App::new()
        .insert_resource(WinitSettings { focused_mode: idle, unfocused_mode: idle })
        .insert_resource(Device(gpu))
        .insert_resource(document)
        .insert_resource(backend)
        .add_plugins((engine, KinegraphPlugins))
        .run();
    if exit.is_success() { Ok(()) } else { Err(Error::system("the window closed after an error")) }
}
