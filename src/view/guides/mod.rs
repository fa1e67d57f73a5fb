//! What explains a picture: scales, axes, brushes and legends.

pub(crate) mod axis;
pub(crate) mod brush;
pub(crate) mod legend;
pub(crate) mod scale;
