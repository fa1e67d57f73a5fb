//! From a tree's own coordinates to the page: top-down, sideways or radial.

use std::f32::consts::{FRAC_PI_2, TAU};

use glam::{FloatExt, Vec2};

use crate::view::Rect;
use crate::view::geometry::curve::{arc, cubic, polar};

/// A place in a tree: x runs across it and y away from the root, both from 0 to 1.
pub(super) type TreePoint = Vec2;

#[derive(Clone, Copy, Debug)]
pub(super) enum Projection {
    TopDown(Rect),
    Sideways(Rect),
    Radial { centre: Vec2, radius: f32 },
}

impl Projection {
    /// The largest radial projection that keeps the `shares` inside `area`, with labels that `reach` outward.
    /// A lopsided tree is not centred on its root.
    pub fn radial_in(area: Rect, shares: impl Iterator<Item = TreePoint>, reach: f32) -> Self {
        const SECTORS: usize = 90;
        let mut furthest = [0.0_f32; SECTORS];
        for share in shares {
            let sector = &mut furthest[(share.x.rem_euclid(1.0) * SECTORS as f32) as usize % SECTORS];
            *sector = sector.max(share.y);
        }
        let bounds = |radius: f32| {
            let tip = |side: usize, sector: usize| {
                polar(Vec2::ZERO, furthest[sector] * radius + reach, TAU * (sector + side) as f32 / SECTORS as f32)
            };
            Rect::enclosing((0..SECTORS).flat_map(|sector| [tip(0, sector), tip(1, sector)])).unwrap_or_default()
        };
        let (mut fits, mut too_large) = (1.0, area.size().min_element().max(1.0));
        for _ in 0..16 {
            let radius = f32::midpoint(fits, too_large);
            *(if bounds(radius).size().cmple(area.size()).all() { &mut fits } else { &mut too_large }) = radius;
        }
        Self::Radial { centre: area.centre() - bounds(fits).centre(), radius: fits }
    }

    pub fn point(self, share: TreePoint) -> Vec2 {
        match self {
            Self::TopDown(area) => area.at(share),
            Self::Sideways(area) => area.at(Vec2::new(share.y, share.x)),
            Self::Radial { centre, radius } => polar(centre, radius * share.y, TAU * share.x),
        }
    }

    /// The length of the whole way across, at the far end.
    pub fn breadth(self) -> f32 {
        match self {
            Self::TopDown(area) => area.size().x,
            Self::Sideways(area) => area.size().y,
            Self::Radial { radius, .. } => TAU * radius,
        }
    }

    /// The direction away from the root, as the turn of a text.
    pub fn outward(self, share: TreePoint) -> f32 {
        match self {
            // Just past upright, so that text reads upward.
            Self::TopDown(_) => FRAC_PI_2 + 1e-4,
            Self::Sideways(_) => 0.0,
            Self::Radial { .. } => TAU * share.x - FRAC_PI_2,
        }
    }

    /// The middle of a radial tree has no angle, so a link from there starts in its child's.
    fn start(self, parent: TreePoint, child: TreePoint) -> TreePoint {
        if matches!(self, Self::Radial { .. }) && parent.y == 0.0 { Vec2::new(child.x, 0.0) } else { parent }
    }

    /// A link that leaves the parent and reaches the child heading away from the root.
    pub fn curve(self, parent: TreePoint, child: TreePoint, steps: usize) -> Vec<Vec2> {
        let (parent, middle) = (self.start(parent, child), parent.y.lerp(child.y, 0.5));
        let steps = if matches!(self, Self::Radial { .. }) {
            steps + (steps as f32 * 8.0 * (parent.x - child.x).abs()) as usize
        } else {
            steps
        };
        let shares = cubic([parent, parent.with_y(middle), child.with_y(middle), child], steps);
        shares.map(|share| self.point(share)).collect()
    }

    /// A link that runs across at the parent's level, then straight out to the child.
    pub fn elbow(self, parent: TreePoint, child: TreePoint) -> Vec<Vec2> {
        let parent = self.start(parent, child);
        let mut points: Vec<Vec2> = match self {
            Self::Radial { centre, radius } => arc(centre, radius * parent.y, TAU * parent.x, TAU * child.x).collect(),
            _ => vec![self.point(parent), self.point(parent.with_x(child.x))],
        };
        points.push(self.point(child));
        points.dedup_by(|later, earlier| later.distance_squared(*earlier) < 1e-6);
        points
    }
}
