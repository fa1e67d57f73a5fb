//! What explains a picture: scales, axes, brushes and legends.

pub(super) mod axis;
pub(crate) mod brush;
pub(super) mod legend;
pub(crate) mod scale;
