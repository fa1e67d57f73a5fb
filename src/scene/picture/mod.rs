//! From a scene and its data to pictures, with no window.

pub(crate) mod loaded;
pub(crate) mod paint;
pub(crate) mod sampled;
pub(crate) mod settled;
pub(crate) mod transition;
