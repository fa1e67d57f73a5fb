//! Turns wgpu's failures into errors. Left alone, it answers a lack of memory or a lost device with a panic.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use wgpu::ErrorFilter;

use super::Gpu;
use crate::{Error, Result};

thread_local! {
    static IS_ATTEMPTING: Cell<bool> = const { Cell::new(false) };
}

impl Gpu {
    /// Does `work` on the device. After an error, nothing that the work made or changed may be used.
    pub(super) fn attempt<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let filters = [ErrorFilter::Validation, ErrorFilter::Internal, ErrorFilter::OutOfMemory];
        let scopes = filters.map(|filter| self.device.push_error_scope(filter));
        let was_attempting = IS_ATTEMPTING.replace(true);
        // No scope hears of a lost device: `Device::poll` and `Buffer::get_mapped_range` panic instead.
        let outcome = panic::catch_unwind(AssertUnwindSafe(work));
        IS_ATTEMPTING.set(was_attempting);
        // A lack of memory comes first, since it makes all later calls invalid.
        let faults: Vec<_> = scopes.into_iter().rev().filter_map(|scope| pollster::block_on(scope.pop())).collect();
        match (faults.first(), outcome) {
            (Some(fault), _) => Err(error_for(fault)),
            (None, Ok(result)) => result,
            (None, Err(payload)) => {
                let text = payload.downcast_ref::<String>().map(String::as_str);
                let detail = text.or_else(|| payload.downcast_ref::<&str>().copied()).unwrap_or_default();
                Err(Error::system(format!("the GPU was lost or failed ({})", on_one_line(detail))))
            }
        }
    }
}

pub(super) fn error_for(fault: &wgpu::Error) -> Error {
    Error::system(match fault {
        wgpu::Error::OutOfMemory { .. } => "the GPU ran out of memory".to_owned(),
        _ => format!("the GPU failed ({})", on_one_line(&fault.to_string())),
    })
}

fn on_one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Keeps wgpu's panics off the terminal where [`Gpu::attempt`] makes errors of them.
pub(super) fn silence_handled_panics() {
    static SILENCED: Once = Once::new();
    SILENCED.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !(IS_ATTEMPTING.get() && info.location().is_some_and(|place| place.file().contains("wgpu"))) {
                usual(info);
            }
        }));
    });
}
