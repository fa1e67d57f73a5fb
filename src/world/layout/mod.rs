//! Force layouts in the window: the systems that work out forces, carry out what `scene::layout` decides, and step
//! the solvers.

pub(crate) mod backend;
pub(crate) mod file_watch;
pub(crate) mod force_job;
pub(crate) mod history;
pub(crate) mod new_panes;
pub(crate) mod simulation;
pub(crate) mod solver_job;
pub(crate) mod systems;
