//! Time in a scene: the stretch on show, the timeline, and playing it as a film.

pub(crate) mod clock;
pub(crate) mod film;
pub(crate) mod timeframe;
pub(crate) mod timeline;
