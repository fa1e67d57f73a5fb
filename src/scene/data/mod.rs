//! The graphs behind a scene: their sources, reading them, and the graphs derived for views.

pub(crate) mod dataset;
pub(crate) mod mask;
pub(crate) mod source;
pub(crate) mod stream;
pub(crate) mod subject;
