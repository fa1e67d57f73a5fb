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

use super::recent::Recent;
use super::{KinegraphPlugins, faults, keyboard};
use crate::Error;
use crate::gpu::{Device, Gpu};
use crate::world::{Autosave, Backend, Document};

/// How long an untouched window sleeps between frames.
const IDLE: Duration = Duration::from_secs(1);

/// Shows `document` in a window of `size` points, until the user closes it.
pub(crate) fn open_window(document: Document, backend: Backend, size: UVec2) -> crate::Result<()> {
    launch(document, backend, size, |_: &mut App| {})
}

/// Like [`open_window`], presenting the document's story, which is `settled_story` already.
pub(crate) fn present(
    document: Document,
    settled_story: Arc<crate::scene::SettledStory>,
    presentation: super::Presentation,
    backend: Backend,
    size: UVec2,
) -> crate::Result<()> {
    launch(document, backend, size, move |app: &mut App| {
        _ = app.insert_resource(super::story::StoryToPresent(settled_story.clone(), presentation))
    })
}

fn launch(document: Document, backend: Backend, size: UVec2, extra: impl Plugin) -> crate::Result<()> {
    let is_set = |name: &str| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    if cfg!(all(unix, not(target_os = "macos"))) && !is_set("DISPLAY") && !is_set("WAYLAND_DISPLAY") {
        return Err(Error::system(
            "there is no display for the window: start it from a desktop, or set DISPLAY or WAYLAND_DISPLAY; `kinegraph render` and `kinegraph record` work without one",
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
        .set(WindowPlugin { primary_window: Some(window), close_when_requested: false, ..default() })
        .set(RenderPlugin { render_creation, synchronous_pipeline_compilation: true, ..default() })
        .set(LogPlugin { level: Level::ERROR, filter: faults::LOG_FILTER.into(), ..default() })
        // Rendering a frame behind would leave the last change unseen when the window goes to sleep.
        .disable::<PipelinedRenderingPlugin>();
    let idle = UpdateMode::reactive_low_power(IDLE);
    let mut app = App::new();
    if let Some(folder) = dirs::state_dir().or_else(dirs::data_local_dir).map(|folder| folder.join("kinegraph")) {
        app.insert_resource(Autosave::new(folder.join("recovery")))
            .insert_resource(Recent::kept_in(folder.join("recent.json")));
    }
    app.insert_resource(super::workbench::Session { owns_window: true, ..default() })
        .insert_resource(WinitSettings { focused_mode: idle, unfocused_mode: idle })
        .insert_resource(Device(gpu))
        .add_systems(Update, fit_the_screen.run_if(run_once).before(crate::world::Step::Edit))
        .add_systems(Last, match_the_theme)
        .insert_resource(document)
        .insert_resource(backend);
    faults::run(&mut app, |app| app.add_plugins((engine, KinegraphPlugins, keyboard::plugin, extra)))
}

/// Not every desktop shrinks a window that is larger than any screen.
fn fit_the_screen(mut window: Single<&mut Window>, monitors: Query<&bevy::window::Monitor>) {
    let screens = monitors.iter().map(|monitor| monitor.physical_size().as_vec2() / monitor.scale_factor as f32);
    if let Some(room) =
        screens.reduce(Vec2::max).filter(|room| room.min_element() > 0.0 && room.cmplt(window.size()).any())
    {
        let size = window.size().min(room);
        window.resolution.set(size.x, size.y);
    }
}

/// A frame in which egui draws nothing shows the clear colour, which should then not flash.
fn match_the_theme(document: Res<Document>, mut clear: ResMut<ClearColor>) {
    let [red, green, blue, _] = document.scene().theme.plate().0;
    clear.0 = Color::srgb_u8(red, green, blue);
}
