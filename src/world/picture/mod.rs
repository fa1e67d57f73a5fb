//! The panes' pictures: the systems that draw frames and move from one to the next.

mod change;
pub(crate) mod frame_job;
pub(crate) mod hover;
pub(crate) mod panes;
pub(crate) mod replay;
pub(crate) mod story;
pub(crate) mod tween;
pub(crate) mod zoom_labels;
