//! Compares shared values by where they are, which is how a request tells that large data has not changed.

use std::sync::Arc;

/// Equal only to a clone of itself.
#[derive(Debug, Default)]
pub(crate) struct ByAddress<T>(pub Arc<T>);

impl<T> ByAddress<T> {
    pub fn of(shared: &Arc<T>) -> Self {
        Self(shared.clone())
    }
}

impl<T> Clone for ByAddress<T> {
    fn clone(&self) -> Self {
        Self::of(&self.0)
    }
}

impl<T> PartialEq for ByAddress<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl<T> std::ops::Deref for ByAddress<T> {
    type Target = Arc<T>;

    fn deref(&self) -> &Arc<T> {
        &self.0
    }
}
