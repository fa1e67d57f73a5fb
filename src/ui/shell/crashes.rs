//! Runs the app so that, however it ends, unsaved work is on disk and the user is told where.

use std::io::Write;
use std::panic::{self, AssertUnwindSafe, PanicHookInfo};
use std::sync::{Once, OnceLock, mpsc};
use std::time::Duration;

use bevy::prelude::{App, AppExit, Res, World};
use bevy::render::error_handler::{ErrorType, RenderError, RenderErrorHandler, RenderErrorPolicy};

use crate::gpu::Device;
use crate::world::{Autosave, Keeper};
use crate::{Error, Result};

/// The status with which Bevy exits after Ctrl-C.
const INTERRUPTED: u8 = 130;

const DISPLAY_REMEDY: &str = "check DISPLAY or WAYLAND_DISPLAY, and that the window system's libraries are installed \
    (on Debian and Ubuntu: sudo apt install libxkbcommon-x11-0 libx11-xcb1 libxcursor1 libxi6 libxrandr2)";

/// Silences the libraries' own reports of what this program explains itself, or works around.
pub(crate) const LOG_FILTER: &str = "bevy_render::error_handler=off,bevy_render::view::window=off,rfd=off";

/// What went wrong with the graphics device or the display, if anything has.
static DEVICE_FAULT: OnceLock<String> = OnceLock::new();

/// wgpu reports a lost device only when it is polled or given work, and a window at rest does neither.
pub(super) fn poll_device(device: Res<Device>) {
    _ = device.0.device.poll(wgpu::PollType::Poll);
}

fn on_render_error(error: &RenderError, world: &mut World, _: &mut World) -> RenderErrorPolicy {
    DEVICE_FAULT.get_or_init(|| match error.ty {
        ErrorType::DeviceLost => "the graphics device was lost".into(),
        ErrorType::OutOfMemory => "the graphics device ran out of memory (--backend cpu needs less)".into(),
        _ => format!("the graphics device failed: {}", error.description.trim()),
    });
    // A failure to keep the work is reported once the window has closed.
    _ = world.get_resource::<Autosave>().map(|autosave| autosave.keeper.flush());
    world.write_message(AppExit::error());
    RenderErrorPolicy::StopRendering
}

/// The fault that a panic stands for, if it comes from the graphics device or the display.
fn fault_behind(info: &PanicHookInfo) -> Option<String> {
    let is_in = |library| info.location().is_some_and(|place| place.file().contains(library));
    let detail = info.payload_as_str().unwrap_or_default().split_whitespace().collect::<Vec<_>>().join(" ");
    if is_in("wgpu") {
        return Some(format!("the graphics device was lost or failed ({detail})"));
    }
    let cause = detail.rsplit("error: ").next().unwrap_or_default().trim_end_matches([')', '}', ' ']);
    (is_in("winit") || is_in("xkbcommon")).then(|| format!("cannot use the display: {cause}; {DISPLAY_REMEDY}"))
}

/// Some of wgpu's calls panic on a lost device before Bevy hears of the loss, and so does a display that cannot be
/// opened. Unwinding from there would have Bevy print a report and drop that device's buffers, which may panic again.
/// So the work is written and the program ends before it begins.
fn end_on_device_panic(keeper: Keeper, device: wgpu::Device) {
    static ENDING: Once = Once::new();
    let usual = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        let Some(fault) = fault_behind(info) else { return usual(info) };
        // Only the window's own threads have names. Background work fails by itself, and the window says so.
        if std::thread::current().name().is_some() {
            ENDING.call_once(|| {
                _ = writeln!(std::io::stderr(), "error: {}", keep_work(&keeper, DEVICE_FAULT.get_or_init(|| fault)));
                let_driver_finish(device.clone());
                std::process::exit(1);
            });
        }
    }));
}

/// Exiting takes the driver's libraries apart, which crashes any of its threads that is still at work. A failed
/// driver may also hang or panic, so it is waited for on another thread, and not for ever.
fn let_driver_finish(device: wgpu::Device) {
    let (finished, waiting) = mpsc::channel();
    _ = std::thread::Builder::new()
        .spawn(move || finished.send(device.poll(wgpu::PollType::wait_indefinitely()).is_ok()));
    _ = waiting.recv_timeout(Duration::from_secs(10));
}

/// Writes any unsaved work, and tells of the `cause` and of where the work is.
fn keep_work(keeper: &Keeper, cause: &str) -> Error {
    Error::system(match keeper.flush() {
        Ok(None) => cause.to_owned(),
        Ok(Some(path)) => {
            format!("{cause}; your work is in {}, and the next start offers to recover it", path.display())
        }
        Err(error) => format!("{cause}; the unsaved work could not be kept: {error}"),
    })
}

pub(crate) fn run(app: &mut App, add_plugins: impl FnOnce(&mut App) -> &mut App) -> Result<()> {
    let keeper = app.world().get_resource::<Autosave>().map(|autosave| autosave.keeper.clone()).unwrap_or_default();
    end_on_device_panic(keeper.clone(), app.world().resource::<Device>().0.device.clone());

    let exit = panic::catch_unwind(AssertUnwindSafe(|| {
        add_plugins(app).insert_resource(RenderErrorHandler(on_render_error)).run()
    }));
    let fault = keep_work(&keeper, DEVICE_FAULT.get().map_or("an internal fault closed the window", String::as_str));
    match exit {
        Ok(AppExit::Success) => Ok(()),
        Ok(AppExit::Error(status)) if status.get() == INTERRUPTED => Err(Error::cancelled()),
        _ => Err(fault),
    }
}
