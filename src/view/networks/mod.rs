//! The views of nodes and their edges.

pub(crate) mod arc;
pub(crate) mod circular;
pub(crate) mod ego;
pub(crate) mod force;
pub(crate) mod layered;
pub(crate) mod matrix;
pub(crate) mod nodetrix;
pub(crate) mod radial;
pub(crate) mod substrate;
#[cfg(test)]
pub(crate) mod tests;
