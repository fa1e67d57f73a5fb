//! The views of hierarchies.

pub(crate) mod hyperbolic;
pub(crate) mod icicle;
pub(crate) mod pack;
pub(crate) mod sunburst;
pub(crate) mod tree;
pub(crate) mod treemap;
