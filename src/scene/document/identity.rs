//! The parts of a pane that tell it, and what was asked of it, from others while the program runs.

use std::sync::atomic::{AtomicU64, Ordering};

use serde::{Deserialize, Serialize};

/// Greater than any before it, and than 0.
fn next_number() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

/// Tells a pane from the others while their indices change. It is no part of the document, so all keys are equal.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PaneKey(pub u64);

impl Default for PaneKey {
    fn default() -> Self {
        Self(next_number())
    }
}

impl PartialEq for PaneKey {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// The pane that a pane was split from, then the one that this was split from, and so on. All are equal, as keys are.
#[derive(Clone, Debug, Default)]
pub(crate) struct SplitFrom(pub(super) Vec<PaneKey>);

impl SplitFrom {
    pub fn includes(&self, key: PaneKey) -> bool {
        self.0.iter().any(|own| own.0 == key.0)
    }
}

impl PartialEq for SplitFrom {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// The last time that a pane's forces were asked to resume. A file holds only whether the request is open.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
#[serde(from = "bool", into = "bool")]
pub(crate) struct ResumeRequest {
    /// Tells a second request from one that a layout has answered; 0 if there never was one.
    number: u64,
    is_open: bool,
}

impl ResumeRequest {
    pub fn new() -> Self {
        Self { number: next_number(), is_open: true }
    }

    /// Whether the positions in the scene, if there are any, are from before it.
    pub fn is_open(self) -> bool {
        self.is_open
    }

    pub fn is_later_than(self, other: Self) -> bool {
        self.number > other.number
    }

    pub fn close(&mut self) {
        self.is_open = false;
    }

    pub fn reopen(&mut self) {
        self.is_open = self.number > 0;
    }
}

impl PartialEq for ResumeRequest {
    fn eq(&self, other: &Self) -> bool {
        self.is_open == other.is_open
    }
}

impl From<bool> for ResumeRequest {
    fn from(is_open: bool) -> Self {
        if is_open { Self::new() } else { Self::default() }
    }
}

impl From<ResumeRequest> for bool {
    fn from(request: ResumeRequest) -> Self {
        request.is_open
    }
}
