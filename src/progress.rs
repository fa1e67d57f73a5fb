//! Progress and cancellation, shared between long work and whoever waits for it.

use std::cell::OnceCell;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use crate::{Error, Result};

/// A handle on long work. Clones share one state.
#[derive(Clone, Debug, Default)]
pub struct Progress(Arc<State>);

#[derive(Debug, Default)]
struct State {
    stage: Mutex<String>,
    done: AtomicU64,
    total: AtomicU64,
    cancelled: AtomicBool,
}

thread_local! {
    static OF_THIS_THREAD: OnceCell<Progress> = const { OnceCell::new() };
}

impl Progress {
    /// Makes this the progress of all work on this thread that is handed none, such as a metric that a view asks for.
    pub(crate) fn watch_this_thread(&self) {
        OF_THIS_THREAD.with(|slot| _ = slot.set(self.clone()));
    }

    pub(crate) fn of_this_thread() -> Self {
        OF_THIS_THREAD.with(|slot| slot.get().cloned().unwrap_or_default())
    }

    /// Starts a stage of `total` units.
    pub(crate) fn begin(&self, stage: impl Into<String>, total: u64) {
        *self.0.stage.lock().unwrap_or_else(PoisonError::into_inner) = stage.into();
        self.0.done.store(0, Relaxed);
        self.0.total.store(total, Relaxed);
    }

    /// Counts finished units, and fails once the work is cancelled.
    pub(crate) fn advance(&self, units: u64) -> Result<()> {
        self.0.done.fetch_add(units, Relaxed);
        if self.is_cancelled() { Err(Error::cancelled()) } else { Ok(()) }
    }

    pub(crate) fn is_cancelled(&self) -> bool {
        self.0.cancelled.load(Relaxed)
    }

    /// Asks the work to stop.
    pub fn cancel(&self) {
        self.0.cancelled.store(true, Relaxed);
    }

    /// The name of the current stage.
    pub fn stage(&self) -> String {
        self.0.stage.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Finished and total units of the current stage.
    pub fn counts(&self) -> (u64, u64) {
        (self.0.done.load(Relaxed), self.0.total.load(Relaxed))
    }
}
