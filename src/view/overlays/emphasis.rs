//! How one mark is made to stand out or to recede.

use crate::view::{Color, Link, Mark, MarkKind, Shape, Tier};

/// The least width of a line that is traced in ink.
pub(crate) const TRACE_WIDTH: f32 = 2.5;
/// Bars no thicker than this are lines: emphasis thickens them instead of outlining them.
const LINE_RADIUS: f32 = 1.5;
/// The least radius of a disc that stands out from a crowd.
const LEAST_RADIUS: f32 = 2.0;

/// Leaves a node's mark a `share` of its colour. Discs and areas stay as opaque, so edges do not show through them.
///
/// A crowd recedes as a whole, so this leaves its marks alone.
pub(crate) fn recede(mark: &mut Mark, share: f32, background: Color) {
    mark.paint = match is_thin_line(mark) {
        _ if mark.tier == Tier::Crowd => return,
        true => mark.paint.faded(share),
        false => mark.paint.map_colors(|color| background.mix(color, share).with_alpha(color.alpha())),
    };
}

/// The same for an edge's mark, which fades.
pub(crate) fn fade(mark: &mut Mark, share: f32) {
    if mark.tier != Tier::Crowd {
        mark.paint = mark.paint.faded(share);
    }
}

/// Draws an edge's mark in ink, and thick enough to follow.
pub(crate) fn trace(mark: &mut Mark, ink: Color) {
    (mark.paint.fill, mark.paint.fill_end, mark.tier) = (ink, ink, Tier::Alone);
    if let Shape::Link(Link { radius, .. }) | Shape::Path { radius, .. } | Shape::Bar { radius, .. } = &mut mark.shape
        && mark.kind == MarkKind::Line
    {
        *radius = radius.max(TRACE_WIDTH / 2.0);
    }
}

pub(crate) fn is_thin_line(mark: &Mark) -> bool {
    match mark.shape {
        Shape::Bar { from, to, radius, .. } => radius <= LINE_RADIUS && from != to && mark.kind == MarkKind::Line,
        Shape::Path { .. } | Shape::Link(_) => true,
        Shape::Polygon(_) => false,
    }
}

/// Takes a mark out of any crowd, and makes a disc large enough to be found there.
pub(crate) fn single_out(mark: &mut Mark) {
    if mark.tier == Tier::Crowd {
        mark.shape.thicken(mark.as_disc().map_or(1.0, |(_, radius)| (LEAST_RADIUS / radius.max(1e-3)).max(1.0)));
        mark.tier = Tier::Alone;
    }
}
