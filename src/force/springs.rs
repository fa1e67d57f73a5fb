//! A model's edges. Models that differ only in their transfer function share them, and what was worked out from them.

use std::ops::{Deref, DerefMut};
use std::sync::{Arc, Mutex, PoisonError, Weak};

use super::plan::Wiring;

/// One edge, with the factors that its own attributes give it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Spring {
    /// The source's row.
    pub source: u32,
    /// The target's row.
    pub target: u32,
    /// Multiplies the stiffness.
    pub stiffness: f32,
    /// Multiplies the rest length.
    pub length: f32,
}

/// A list of springs that is cheap to copy.
#[derive(Clone, Debug)]
pub(crate) struct Springs {
    list: Arc<Vec<Spring>>,
    /// Their wiring, for as long as some solver uses it.
    wiring: Arc<Mutex<Weak<Wiring>>>,
}

impl Springs {
    /// The wiring in use if it `suits`, or else a new one.
    pub(super) fn wiring(&self, suits: impl Fn(&Wiring) -> bool, make: impl FnOnce() -> Wiring) -> Arc<Wiring> {
        let kept = || self.wiring.lock().unwrap_or_else(PoisonError::into_inner);
        let known = kept().upgrade().filter(|wiring| suits(wiring));
        known.unwrap_or_else(|| {
            let wiring = Arc::new(make());
            *kept() = Arc::downgrade(&wiring);
            wiring
        })
    }
}

impl PartialEq for Springs {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.list, &other.list) || self.list == other.list
    }
}

impl FromIterator<Spring> for Springs {
    fn from_iter<I: IntoIterator<Item = Spring>>(springs: I) -> Self {
        Self { list: Arc::new(springs.into_iter().collect()), wiring: Arc::default() }
    }
}

impl Deref for Springs {
    type Target = Vec<Spring>;

    fn deref(&self) -> &Vec<Spring> {
        &self.list
    }
}

impl DerefMut for Springs {
    fn deref_mut(&mut self) -> &mut Vec<Spring> {
        self.wiring = Arc::default();
        Arc::make_mut(&mut self.list)
    }
}
