//! Force layout: transfer functions, force laws, and the CPU back end.

mod cpu;
pub(crate) mod diagnostics;
pub(crate) mod finish;
mod model;
pub(crate) mod plan;
mod solver;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod transfer;

pub(crate) use cpu::CpuSolver;
pub(crate) use model::{Grid, Law, Measure, Model, Similarity, Spring};
pub(crate) use plan::{Start, Summation};
pub(crate) use solver::Solver;
