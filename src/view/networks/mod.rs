//! The views of nodes and their edges.

pub(super) mod arc;
pub(super) mod circular;
pub(super) mod ego;
pub(crate) mod force;
pub(super) mod layered;
pub(super) mod matrix;
pub(super) mod nodetrix;
pub(super) mod radial;
pub(super) mod substrate;
#[cfg(test)]
pub(crate) mod tests;
