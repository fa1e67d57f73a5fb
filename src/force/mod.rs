//! Force layout: transfer functions, force laws, and the CPU back end.

mod cpu;
pub(crate) mod finish;
mod model;
pub(crate) mod plan;
mod solver;
pub(crate) mod transfer;
#[doc(hidden)]
pub mod trial;

pub use cpu::CpuSolver;
pub use model::{Grid, Law, Measure, Model, Similarity, Spring};
pub use plan::{Start, Summation};
pub use solver::Solver;
