//! Work on a thread of its own, so that the window never waits for it.

use std::thread::JoinHandle;

use crate::{Error, Progress, Result};

/// Work in progress. Dropping it asks the work to stop.
pub(crate) struct Job<T> {
    thread: Option<std::io::Result<JoinHandle<Result<T>>>>,
    pub progress: Progress,
}

impl<T: Send + 'static> Job<T> {
    pub fn spawn(work: impl FnOnce(&Progress) -> Result<T> + Send + 'static) -> Self {
        let progress = Progress::default();
        let shared = progress.clone();
        let watched = move || {
            shared.watch_this_thread();
            work(&shared)
        };
        Self { thread: Some(std::thread::Builder::new().spawn(watched)), progress }
    }

    /// Empties `slot` and gives the result, if it holds a job that has finished.
    pub fn finished(slot: &mut Option<Self>) -> Option<Result<T>> {
        let done = |job: &mut Self| {
            job.thread.as_ref().is_none_or(|thread| thread.as_ref().map_or(true, JoinHandle::is_finished))
        };
        slot.take_if(done).map(Self::wait)
    }

    /// Blocks until the work has finished.
    pub fn wait(mut self) -> Result<T> {
        let fault = || Error::system("an internal fault stopped this work; the scene is unharmed");
        self.thread.take().ok_or_else(fault)??.join().unwrap_or_else(|_| Err(fault()))
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}
