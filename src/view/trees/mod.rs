//! The views of hierarchies.

pub(super) mod hyperbolic;
pub(super) mod icicle;
pub(super) mod pack;
pub(super) mod sunburst;
pub(super) mod tree;
pub(super) mod treemap;
