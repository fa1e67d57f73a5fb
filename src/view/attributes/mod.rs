//! The views of attributes and their uncertainty.

pub(super) mod bullseye;
pub(super) mod column;
pub(super) mod glyph;
pub(super) mod parallel;
pub(super) mod scatter;
