//! Plane geometry shared by views, picking and the morph. The y axis points down.

pub(crate) mod bundles;
pub(super) mod curve;
pub(super) mod hull;
pub(crate) mod poincare;
pub(super) mod ring_walk;

use glam::Vec2;

/// An upright rectangle.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rect {
    /// The top left corner.
    pub min: Vec2,
    /// The bottom right corner.
    pub max: Vec2,
}

impl Rect {
    /// A `share` of the way to `other`.
    pub(crate) fn lerp(self, other: Self, share: f32) -> Self {
        Self::new(self.min.lerp(other.min, share), self.max.lerp(other.max, share))
    }

    /// The rectangle with these opposite corners.
    pub fn new(a: Vec2, b: Vec2) -> Self {
        Self { min: a.min(b), max: a.max(b) }
    }

    /// The rectangle reaching `half` each way from `centre`.
    pub fn around(centre: Vec2, half: Vec2) -> Self {
        Self::new(centre - half, centre + half)
    }

    /// The least rectangle holding the finite ones of `points`.
    pub fn enclosing(points: impl IntoIterator<Item = Vec2>) -> Option<Self> {
        let finite = points.into_iter().filter(|point| point.is_finite());
        finite.map(|point| Self { min: point, max: point }).reduce(Self::union)
    }

    /// Width and height.
    pub fn size(self) -> Vec2 {
        self.max - self.min
    }

    /// The middle.
    pub fn centre(self) -> Vec2 {
        (self.min + self.max) / 2.0
    }

    /// The point at a share of the width and of the height.
    pub fn at(self, share: Vec2) -> Vec2 {
        self.min + self.size() * share
    }

    /// Moves each side inward, but not past the middle. A negative margin grows it.
    pub fn shrink(self, margin: Vec2) -> Self {
        let margin = margin.min(self.size() / 2.0);
        Self::new(self.min + margin, self.max - margin)
    }

    /// Moves each side inward by its own margin, but not past the opposite side.
    pub fn inset(self, left: f32, top: f32, right: f32, bottom: f32) -> Self {
        let min = (self.min + Vec2::new(left, top)).min(self.max);
        Self { min, max: (self.max - Vec2::new(right, bottom)).max(min) }
    }

    /// Equal cells, line by line.
    pub fn divided(self, columns: usize, lines: usize) -> Vec<Self> {
        let corner =
            |column: usize, line: usize| self.at(Vec2::new(column as f32 / columns as f32, line as f32 / lines as f32));
        let cell = |(column, line)| Self::new(corner(column, line), corner(column + 1, line + 1));
        (0..columns * lines).map(|index| cell((index % columns, index / columns))).collect()
    }

    /// The least rectangle holding both.
    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    /// Whether the point is inside or on the border.
    pub fn contains(self, point: Vec2) -> bool {
        point.cmpge(self.min).all() && point.cmple(self.max).all()
    }

    /// Whether the two share more than a border.
    pub fn overlaps(self, other: Self) -> bool {
        self.min.cmplt(other.max).all() && other.min.cmplt(self.max).all()
    }

    /// The corners, clockwise on screen from the top left.
    pub fn corners(self) -> [Vec2; 4] {
        [self.min, Vec2::new(self.max.x, self.min.y), self.max, Vec2::new(self.min.x, self.max.y)]
    }
}

/// Each side of a closed outline.
pub(crate) fn sides(points: &[Vec2]) -> impl Iterator<Item = (Vec2, Vec2)> + '_ {
    let closing = points.last().copied().zip(points.first().copied());
    points.windows(2).map(|side| (side[0], side[1])).chain(closing)
}

/// The area inside an outline: positive if it runs clockwise on screen.
pub(crate) fn signed_area(points: &[Vec2]) -> f32 {
    let origin = points.first().copied().unwrap_or_default();
    sides(points).map(|(from, to)| (from - origin).perp_dot(to - origin)).sum::<f32>() / 2.0
}

pub(crate) fn distance_to_segment(point: Vec2, from: Vec2, to: Vec2) -> f32 {
    let along = to - from;
    let share = (point - from).dot(along) / along.length_squared().max(f32::MIN_POSITIVE);
    point.distance(from + along * share.clamp(0.0, 1.0))
}

/// Whether the outline winds around the point.
pub(crate) fn encloses(points: &[Vec2], point: Vec2) -> bool {
    let crossings = sides(points).map(|(from, to)| {
        let side = (to - from).perp_dot(point - from);
        i32::from(from.y <= point.y && point.y < to.y && side > 0.0)
            - i32::from(to.y <= point.y && point.y < from.y && side < 0.0)
    });
    crossings.sum::<i32>() != 0
}
