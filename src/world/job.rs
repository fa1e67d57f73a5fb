//! Work on a thread of its own, so that the window never waits long for it.

use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use bevy::prelude::Resource;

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

/// How long a frame may wait for work that answers an edit. What takes longer shows in a later frame.
#[derive(Resource)]
pub(crate) struct WaitBudget {
    each_frame: Duration,
    spent: Duration,
}

impl Default for WaitBudget {
    fn default() -> Self {
        Self::of(Duration::from_millis(30))
    }
}

impl WaitBudget {
    pub fn of(each_frame: Duration) -> Self {
        Self { each_frame, spent: Duration::ZERO }
    }

    pub(super) fn renew(&mut self) {
        self.spent = Duration::ZERO;
    }

    pub(super) fn left(&self) -> Duration {
        self.each_frame.saturating_sub(self.spent)
    }

    /// Like [`Job::finished`], after waiting for as long as this frame still may.
    pub(super) fn wait_for<T: Send + 'static>(&mut self, slot: &mut Option<Job<T>>) -> Option<Result<T>> {
        let began = Instant::now();
        loop {
            let outcome = Job::finished(slot);
            if slot.is_none() || began.elapsed() >= self.left() {
                self.spent += began.elapsed();
                return outcome;
            }
            std::thread::sleep(Duration::from_micros(100));
        }
    }
}
