//! The views of attributes and their uncertainty.

pub(crate) mod bullseye;
pub(crate) mod column;
pub(crate) mod glyph;
pub(crate) mod parallel;
pub(crate) mod scatter;
