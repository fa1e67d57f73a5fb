//! Force layout: transfer functions, force laws, and the CPU back end.

mod choice;
mod cpu;
pub(crate) mod diagnostics;
pub(crate) mod finish;
mod model;
pub(crate) mod plan;
mod solver;
mod springs;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod transfer;

pub(crate) use choice::suited_law;
pub(crate) use cpu::CpuSolver;
pub(crate) use model::{Grid, Law, Measure, Model, Similarity};
pub(crate) use plan::{Start, Summation};
pub(crate) use solver::Solver;
pub(crate) use springs::{Spring, Springs};
