//! The user's choice of back end, and warnings that it could not be kept to.

use std::fmt;
use std::io::Write;
use std::sync::{Arc, Mutex, PoisonError};

use bevy::prelude::{Res, ResMut, Resource};

use crate::Error;
use crate::world::Notices;

/// Where forces are computed.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Backend {
    /// A hardware GPU for a large graph; otherwise, or if the GPU fails, the CPU.
    #[default]
    Auto,
    /// Compute shaders.
    Gpu,
    /// SIMD on all cores.
    Cpu,
}

/// Where to say that the CPU has taken over the GPU's work. A story may have many layouts, so each is said once.
#[derive(Clone)]
pub(crate) struct Warnings {
    say: Arc<dyn Fn(&str) + Send + Sync>,
    said: Arc<Mutex<Vec<String>>>,
}

impl Warnings {
    pub fn to(say: impl Fn(&str) + Send + Sync + 'static) -> Self {
        Self { say: Arc::new(say), said: Arc::default() }
    }

    pub fn give(&self, warning: String) {
        let mut said = self.said.lock().unwrap_or_else(PoisonError::into_inner);
        if !said.contains(&warning) {
            (self.say)(&warning);
            said.push(warning);
        }
    }
}

impl Default for Warnings {
    fn default() -> Self {
        Self::to(|warning| _ = writeln!(std::io::stderr(), "warning: {warning}"))
    }
}

impl fmt::Debug for Warnings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Warnings").field(&self.said).finish()
    }
}

/// Warnings from the window's background work, on their way to the notices.
#[derive(Resource, Default)]
pub(crate) struct WarningInbox(Arc<Mutex<Vec<String>>>);

impl WarningInbox {
    pub fn sender(&self) -> Warnings {
        let inbox = self.0.clone();
        Warnings::to(move |warning| inbox.lock().unwrap_or_else(PoisonError::into_inner).push(warning.to_owned()))
    }

    pub fn take(&self) -> Vec<String> {
        std::mem::take(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

pub(crate) fn show_warnings(inbox: Res<WarningInbox>, mut notices: ResMut<Notices>) {
    inbox.take().into_iter().for_each(|warning| notices.report(&Error::system(warning)));
}
