//! Force layout: transfer functions, force laws, and the CPU back end.

pub mod finish;
mod model;
mod solver;
pub mod transfer;

pub use model::{Grid, Law, Measure, Model, Similarity, Spring};
pub use solver::Solver;
