//! The geometry behind a picture. Between two frames of one kind of space, marks move as that space does.

use std::f32::consts::TAU;

use glam::{FloatExt, Vec2};

use crate::view::geometry::curve::{arc, polar};
use crate::view::{Color, Mark, Rect};

/// Where cells are listed, every row of the frame's graph has one. A node that is not on show has an empty cell, at
/// the place that it would grow from.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Space {
    /// Each node is a rectangle.
    Bands(Vec<Rect>),
    /// Each node is a rectangle inside its parent's.
    Tiles(Vec<Rect>),
    /// Each node is a part of a ring.
    Sectors(Vec<Sector>),
    /// The hyperbolic plane, as the Poincaré disk that fills this square.
    Hyperbolic(Rect),
}

/// A part of a ring. Angles run clockwise from straight up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Sector {
    pub centre: Vec2,
    pub radii: [f32; 2],
    pub angles: [f32; 2],
}

impl Sector {
    /// The sector a `share` of the way to `other`, in radius and angle.
    pub fn lerp(self, other: Self, share: f32) -> Self {
        let along = |from: [f32; 2], to: [f32; 2]| [0, 1].map(|side| from[side].lerp(to[side], share));
        Self {
            centre: self.centre.lerp(other.centre, share),
            radii: along(self.radii, other.radii),
            angles: along(self.angles, other.angles),
        }
    }

    /// Where its node is anchored: halfway both ways, but drawn to the centre as the sector closes in on that.
    pub fn middle(self) -> Vec2 {
        let ([inner, outer], [start, end]) = (self.radii, self.angles);
        polar(self.centre, inner.midpoint(outer).min(2.0 * inner), start.midpoint(end))
    }

    /// Its thickness, and its length along the middle.
    pub fn extent(self) -> Vec2 {
        let ([inner, outer], [start, end]) = (self.radii, self.angles);
        Vec2::new(outer - inner, (end - start) * inner.midpoint(outer))
    }

    pub fn mark(self, fill: Color) -> Mark {
        let [start, end] = self.angles;
        if self.radii[0] == 0.0 && end - start > TAU - 1e-4 {
            return Mark::disc(self.centre, self.radii[1], fill).to_scale();
        }
        let [inner, outer] = self.radii.map(|radius| arc(self.centre, radius, start, end));
        Mark::polygon(outer.chain(inner.rev()).collect(), fill)
    }
}
