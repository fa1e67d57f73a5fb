//! Force layouts in the window: the systems that work out forces and step the solvers.

pub(crate) mod file_watch;
pub(crate) mod force_job;
pub(crate) mod history;
pub(crate) mod simulation;
pub(crate) mod solver_job;
