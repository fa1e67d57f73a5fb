//! Marks: the coloured shapes that stand for nodes, edges and guides.

use std::f32::consts::{FRAC_PI_2, TAU};

use glam::Vec2;

use crate::view::{Color, Link, Rect, ScaleShift, Tier};

/// How fast discs grow under zoom, as a power of the magnification: zooming in then opens gaps between them.
pub(crate) const DISC_GROWTH: f32 = 0.5;

/// What a mark is to the reader, whatever its shape. Zooming, picking, the lens and the selection go by it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MarkKind {
    /// It stands for a place, as a node's disc does.
    Point,
    /// It joins places, and its thickness means nothing in the frame.
    Line,
    /// It covers a region, which may hold other marks.
    Area,
}

impl MarkKind {
    const fn growth(self) -> f32 {
        match self {
            Self::Point => DISC_GROWTH,
            Self::Line => 0.0,
            Self::Area => 1.0,
        }
    }
}

/// A mark's geometry, in points.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Shape {
    /// A thick segment. Discs, strokes and rectangles are all bars, so they morph into each other cheaply.
    Bar {
        /// One end of the centre line.
        from: Vec2,
        /// The other end.
        to: Vec2,
        /// Half the thickness.
        radius: f32,
        /// 0 for ends cut square at `from` and `to`; 1 for half discs beyond them.
        roundness: f32,
    },
    /// A line through points.
    Path {
        /// The centre line.
        points: Vec<Vec2>,
        /// Half the thickness.
        radius: f32,
    },
    /// A filled outline, convex or not.
    Polygon(Vec<Vec2>),
    /// An edge's line between its two nodes, wherever they are.
    Link(Link),
}

/// A mark's colours.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Paint {
    /// The fill at the start of a line, or all over.
    pub fill: Color,
    /// The fill at the end of a line.
    pub fill_end: Color,
    /// The colour of the border, which lies inside the shape.
    pub outline: Color,
    /// The border's thickness in points.
    pub outline_width: f32,
    /// How far the border is smeared each way, in points.
    pub blur: f32,
}

impl Paint {
    /// The same paint with its opacity multiplied.
    pub fn faded(self, factor: f32) -> Self {
        self.map_colors(|color| color.faded(factor))
    }

    pub(crate) fn map_colors(self, map: impl Fn(Color) -> Color) -> Self {
        Self { fill: map(self.fill), fill_end: map(self.fill_end), outline: map(self.outline), ..self }
    }

    /// The paint of the part of a line between two shares of its length.
    pub(crate) fn part(self, span: [f32; 2]) -> Self {
        let [fill, fill_end] = span.map(|share| self.fill.mix(self.fill_end, share));
        Self { fill, fill_end, ..self }
    }
}

/// A shape with its paint.
#[derive(Clone, Debug, PartialEq)]
pub struct Mark {
    /// The geometry.
    pub(crate) shape: Shape,
    /// The colours.
    pub(crate) paint: Paint,
    pub(crate) kind: MarkKind,
    pub(crate) tier: Tier,
    /// Thickness grows as the magnification to this power. It is the kind's, except in mid-morph.
    pub(crate) growth: f32,
    /// The row of the node or edge that it stands for.
    pub(crate) row: u32,
}

impl Mark {
    fn new(shape: Shape, color: Color, kind: MarkKind) -> Self {
        let paint = Paint { fill: color, fill_end: color, ..Paint::default() };
        Self { shape, paint, kind, tier: Tier::Plain, growth: kind.growth(), row: 0 }
    }

    /// A filled circle.
    pub fn disc(centre: Vec2, radius: f32, color: Color) -> Self {
        Self::new(Shape::Bar { from: centre, to: centre, radius, roundness: 1.0 }, color, MarkKind::Point)
    }

    /// A straight line with round ends.
    pub fn stroke(from: Vec2, to: Vec2, width: f32, color: Color) -> Self {
        Self::new(Shape::Bar { from, to, radius: width / 2.0, roundness: 1.0 }, color, MarkKind::Line)
    }

    /// A straight line with square ends.
    pub(crate) fn band(from: Vec2, to: Vec2, width: f32, color: Color) -> Self {
        Self::new(Shape::Bar { from, to, radius: width / 2.0, roundness: 0.0 }, color, MarkKind::Line)
    }

    /// A filled rectangle.
    pub fn rect(rect: Rect, color: Color) -> Self {
        let (from, to) = (rect.at(Vec2::new(0.0, 0.5)), rect.at(Vec2::new(1.0, 0.5)));
        Self::new(Shape::Bar { from, to, radius: rect.size().y / 2.0, roundness: 0.0 }, color, MarkKind::Area)
    }

    /// A line through `points`. An edge's path runs from its source to its target.
    pub fn path(points: Vec<Vec2>, width: f32, color: Color) -> Self {
        Self::new(Shape::Path { points, radius: width / 2.0 }, color, MarkKind::Line)
    }

    /// An unfilled circle.
    pub fn ring(centre: Vec2, radius: f32, width: f32, color: Color) -> Self {
        const SIDES: usize = 180;
        let point = |index: usize| centre + Vec2::from_angle(TAU * index as f32 / SIDES as f32) * radius;
        Self::path((0..=SIDES).map(point).collect(), width, color)
    }

    /// A filled outline.
    pub fn polygon(points: Vec<Vec2>, color: Color) -> Self {
        Self::new(Shape::Polygon(points), color, MarkKind::Area)
    }

    /// An edge's line between its nodes.
    pub(crate) fn link(link: Link, color: Color) -> Self {
        Self::new(Shape::Link(link), color, MarkKind::Line)
    }

    /// Adds a border inside the shape.
    pub fn outlined(mut self, width: f32, color: Color) -> Self {
        (self.paint.outline_width, self.paint.outline) = (width, color);
        self
    }

    /// Shades a line from its own colour to this one.
    pub(crate) fn shading_to(mut self, color: Color) -> Self {
        self.paint.fill_end = color;
        self
    }

    /// Smears the border by `blur` points each way.
    pub(crate) fn blurred(mut self, blur: f32) -> Self {
        self.paint.blur = blur;
        self
    }

    /// Makes the thickness follow the zoom in full, as a circle that holds others must.
    #[expect(clippy::wrong_self_convention, reason = "it is drawn to scale; nothing is converted")]
    pub(crate) fn to_scale(mut self) -> Self {
        (self.kind, self.growth) = (MarkKind::Area, MarkKind::Area.growth());
        self
    }

    /// The row of the node or edge that the mark stands for.
    pub fn row(&self) -> usize {
        self.row as usize
    }

    /// The mark as a camera shows it.
    pub(crate) fn projected(mut self, projection: ScaleShift) -> Self {
        self.shape.map_points(|point, _| projection.apply(point));
        self.shape.thicken(projection.scale.powf(self.growth));
        if let Shape::Link(link) = &mut self.shape {
            *link = link.zoomed(projection.scale);
        }
        self
    }

    pub(crate) fn is_area(&self) -> bool {
        self.kind == MarkKind::Area
    }

    /// The centre and radius of a disc that stands for a point, as opposed to a circle drawn to scale.
    pub(crate) fn as_disc(&self) -> Option<(Vec2, f32)> {
        match self.shape {
            Shape::Bar { from, to, radius, .. } if from == to && !self.is_area() => Some((from, radius)),
            _ => None,
        }
    }
}

impl Shape {
    /// The upright rectangle around the shape. A link has none until it is laid between its nodes.
    pub fn bounds(&self) -> Option<Rect> {
        match *self {
            Self::Bar { from, to, radius, roundness } => {
                let across = bar_direction(from, to).perp().abs() * radius;
                Some(Rect::new(from, to).shrink(-(across * (1.0 - roundness) + radius * roundness)))
            }
            Self::Path { ref points, radius } => {
                Some(Rect::enclosing(points.iter().copied())?.shrink(Vec2::splat(-radius)))
            }
            Self::Polygon(ref points) => Rect::enclosing(points.iter().copied()),
            Self::Link(_) => None,
        }
    }

    /// The shape as a polygon. A link has none until it is laid between its nodes.
    pub fn outline(&self) -> Vec<Vec2> {
        match *self {
            Self::Bar { from, to, radius, roundness } => bar_outline(from, to, radius, roundness),
            Self::Path { ref points, radius } => path_outline(points, radius),
            Self::Polygon(ref points) => points.clone(),
            Self::Link(_) => Vec::new(),
        }
    }

    /// Moves each point. `place` also gets the point's share of the way from an edge's source to its target.
    pub(crate) fn map_points(&mut self, place: impl Fn(Vec2, f32) -> Vec2) {
        match self {
            Self::Bar { from, to, .. } => (*from, *to) = (place(*from, 0.0), place(*to, 1.0)),
            Self::Path { points, .. } => {
                let last = points.len().saturating_sub(1).max(1) as f32;
                points.iter_mut().enumerate().for_each(|(index, point)| *point = place(*point, index as f32 / last));
            }
            Self::Polygon(points) => points.iter_mut().for_each(|point| *point = place(*point, 0.5)),
            Self::Link(_) => {}
        }
    }

    /// Multiplies the thickness of a bar, path or link.
    pub(crate) fn thicken(&mut self, factor: f32) {
        match self {
            Self::Bar { radius, .. } | Self::Path { radius, .. } | Self::Link(Link { radius, .. }) => *radius *= factor,
            Self::Polygon(_) => {}
        }
    }
}

/// A bar's direction; one with no length lies level.
pub(crate) fn bar_direction(from: Vec2, to: Vec2) -> Vec2 {
    let along = to - from;
    if along.length_squared() > 1e-8 { along.normalize() } else { Vec2::X }
}

fn bar_outline(from: Vec2, to: Vec2, radius: f32, roundness: f32) -> Vec<Vec2> {
    let along = bar_direction(from, to);
    let corner = radius * roundness;
    // Enough steps in each quarter turn to stay within a tenth of a point of the true arc.
    let steps = if corner > 0.0 { (1.76 * corner.sqrt()).ceil().clamp(1.0, 32.0) as usize } else { 0 };
    let across = along.perp() * (radius - corner);
    let mut points: Vec<Vec2> = Vec::with_capacity(4 * steps + 4);
    for (quarter, centre) in [to - across, to + across, from + across, from - across].into_iter().enumerate() {
        for step in 0..=steps {
            let angle = FRAC_PI_2 * (quarter as f32 - 1.0 + step as f32 / steps.max(1) as f32);
            let point = centre + along.rotate(Vec2::from_angle(angle)) * corner;
            if points.last().is_none_or(|last| last.distance_squared(point) > 1e-8) {
                points.push(point);
            }
        }
    }
    if points.len() > 1 && points[0].distance_squared(points[points.len() - 1]) <= 1e-8 {
        points.pop();
    }
    points
}

fn path_outline(points: &[Vec2], radius: f32) -> Vec<Vec2> {
    let across = |index: usize| {
        let before = (points[index] - points[index.saturating_sub(1)]).normalize_or_zero();
        let after = (points[(index + 1).min(points.len() - 1)] - points[index]).normalize_or_zero();
        let tangent = (before + after).normalize_or(Vec2::X);
        // A mitre, cut short at sharp turns.
        tangent.perp() * radius / tangent.dot(before).max(tangent.dot(after)).max(0.5)
    };
    let left = (0..points.len()).map(|index| points[index] - across(index));
    left.chain((0..points.len()).rev().map(|index| points[index] + across(index))).collect()
}

#[cfg(test)]
mod tests {
    use std::f32::consts::PI;

    use super::*;
    use crate::view::geometry::signed_area;

    #[test]
    fn outlines_have_the_area_and_bounds_of_their_shapes() {
        let (from, to) = (Vec2::new(10.0, 20.0), Vec2::new(40.0, 60.0));
        for (mark, area) in [
            (Mark::disc(from, 30.0, Color::CLEAR), PI * 900.0),
            (Mark::stroke(from, to, 20.0, Color::CLEAR), 1000.0 + PI * 100.0),
            (Mark::rect(Rect::new(from, to), Color::CLEAR), 1200.0),
        ] {
            let outline = mark.shape.outline();
            assert!((signed_area(&outline) / area - 1.0).abs() < 0.01);
            let (found, bounds) = (Rect::enclosing(outline).unwrap(), mark.shape.bounds().unwrap());
            assert!(found.min.distance(bounds.min) < 0.2 && found.max.distance(bounds.max) < 0.2);
        }
    }
}
