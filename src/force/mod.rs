//! Force layout: transfer functions, force laws, and the CPU back end.

mod model;
mod solver;

pub use model::{Grid, Law, Measure, Model, Similarity, Spring};
pub use solver::Solver;
