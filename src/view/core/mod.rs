//! The framework: what a view is, what it is given, and the frame of marks that it fills.

pub(crate) mod camera;
pub(crate) mod context;
pub(crate) mod crowd;
pub(crate) mod frame;
pub(crate) mod frame_parts;
pub(crate) mod link;
pub(crate) mod links;
pub(crate) mod mark;
pub(crate) mod mark_index;
pub(crate) mod picking;
pub(crate) mod placement;
pub(crate) mod registry;
pub(crate) mod space;
