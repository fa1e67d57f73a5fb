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

use super::window::OwnsWindow;
use super::{crashes, slow_frames};
use crate::Error;
use crate::gpu::{Device, Gpu};
use crate::ui::KinegraphPlugins;
use crate::ui::files::recent::Recent;
use crate::ui::story::{Presentation, StoryToPresent};

use crate::world::{Autosave, Backend, Document, Step};

/// How long an untouched window sleeps between frames.
const IDLE: Duration = Duration::from_secs(1);

/// Shows `document` in a window of `size` points, until the user closes it.
pub(crate) fn open_window(document: Document, backend: Backend, size: UVec2) -> crate::Result<()> {
    launch(document, backend, size, |_: &mut App| {})
}

/// Like [`open_window`], presenting the document's story, which is settled already.
pub(crate) fn present(
    document: Document,
    story: Arc<crate::scene::SettledStory>,
    presentation: Presentation,
    backend: Backend,
    size: UVec2,
) -> crate::Result<()> {
    launch(document, backend, size, move |app: &mut App| {
        _ = app.insert_resource(StoryToPresent { settled: Some(story.clone()), presentation })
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

    let window =
        Window { title: "Kinegraph".into(), name: Some("kinegraph".into()), resolution: size.into(), ..default() };
    let engine = engine(&gpu, WindowPlugin { primary_window: Some(window), close_when_requested: false, ..default() });
    let idle = UpdateMode::reactive_low_power(IDLE);
    let mut app = App::new();
    if let Some(folder) = dirs::state_dir().or_else(dirs::data_local_dir).map(|folder| folder.join("kinegraph")) {
        app.insert_resource(Autosave::new(folder.join("recovery")))
            .insert_resource(Recent::kept_in(folder.join("recent.json")));
    }
    app.insert_resource(OwnsWindow)
        .insert_resource(WinitSettings { focused_mode: idle, unfocused_mode: idle })
        .insert_resource(Device(gpu))
        .insert_resource(document)
        .insert_resource(backend);
    crashes::run(&mut app, |app| {
        app.add_plugins((engine, KinegraphPlugins, plugin, super::quit_requests::plugin, extra))
    })
}

/// Bevy's plugins, on a device that is open already.
pub(super) fn engine(gpu: &Gpu, windows: WindowPlugin) -> bevy::app::PluginGroupBuilder {
    let render_creation = RenderCreation::manual(
        gpu.device.clone().into(),
        RenderQueue(Arc::new(WgpuWrapper::new(gpu.queue.clone()))),
        RenderAdapterInfo(WgpuWrapper::new(gpu.adapter.get_info())),
        RenderAdapter(Arc::new(WgpuWrapper::new(gpu.adapter.clone()))),
        RenderInstance(Arc::new(WgpuWrapper::new(gpu.instance.clone()))),
    );
    DefaultPlugins
        .set(windows)
        .set(RenderPlugin { render_creation, synchronous_pipeline_compilation: true, ..default() })
        .set(LogPlugin { level: Level::ERROR, filter: crashes::LOG_FILTER.into(), ..default() })
        // Rendering a frame behind would leave the last change unseen when the window goes to sleep.
        .disable::<PipelinedRenderingPlugin>()
}

/// The systems that only Kinegraph's own program has, and no app that embeds it.
pub(super) fn plugin(app: &mut App) {
    app.add_plugins(slow_frames::plugin)
        .add_systems(First, crashes::poll_device)
        .add_systems(Update, fit_the_screen.run_if(run_once).before(Step::Edit))
        .add_systems(Last, match_the_theme);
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
