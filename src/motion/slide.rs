//! A refocus in the hyperbolic plane: the whole plane slides along one geodesic, so that no distance changes.

use glam::{DVec2, Vec2};

use super::{Morph, Phase};
use crate::view::geometry::poincare::{from_page, magnification, slide, to_page};
use crate::view::{Mark, Rect, Shape};

/// Nearer the rim than this magnification, a point on the page says too little about its place in the plane.
const LEAST_TRUSTED: f64 = 1e-5;
/// Lengths in the unit disk below this are taken for none.
const NEGLIGIBLE: f64 = 0.01;

/// A motion of the plane: `focus` slides to the middle, and then all turns about that.
#[derive(Clone, Copy, Debug)]
struct Isometry {
    focus: DVec2,
    /// Of length 1.
    turn: DVec2,
}

impl Isometry {
    fn apply(self, point: DVec2) -> DVec2 {
        self.turn.rotate(slide(point, -self.focus))
    }

    fn undo(self, point: DVec2) -> DVec2 {
        slide(self.turn.with_y(-self.turn.y).rotate(point), self.focus)
    }

    /// The one that moves the `first` point as given, and turns the `second` toward its place.
    fn through(first: [DVec2; 2], second: [DVec2; 2]) -> Self {
        let [before, after] = [0, 1].map(|end| slide(second[end], -first[end]).to_angle());
        let about_first = DVec2::from_angle(after - before);
        let focus = slide(about_first.with_y(-about_first.y).rotate(-first[1]), first[0]);
        let old_middle = slide(about_first.rotate(-first[0]), first[1]);
        Self { focus, turn: DVec2::from_angle(old_middle.to_angle() - (-focus).to_angle()) }
    }

    /// A `share` of it, by hyperbolic distance and by angle.
    fn part(self, share: f64) -> Self {
        let focus = self.focus.normalize_or_zero() * (self.focus.length().atanh() * share).tanh();
        Self { focus, turn: DVec2::from_angle(self.turn.to_angle() * share) }
    }
}

#[derive(Debug)]
pub(super) struct Slide {
    /// The disk on the page at both ends.
    disks: [Rect; 2],
    whole: Isometry,
}

impl Slide {
    /// The slide that takes the nodes from one end of `morph` to the other, if one does.
    ///
    /// It is read from the nodes, so it also starts from a picture that was frozen in mid-flight.
    pub fn fitting(morph: &Morph, disks: [Rect; 2]) -> Option<Self> {
        let ends = |node: usize| [0, 1].map(|end| from_page(disks[end], morph.ends[end].anchors[node]));
        let trust = |ends: &[DVec2; 2]| magnification(ends[0]).min(magnification(ends[1]));
        let is_trusted = |ends: &[DVec2; 2]| ends.iter().all(|end| end.is_finite()) && trust(ends) > LEAST_TRUSTED;
        let mut nodes: Vec<[DVec2; 2]> = (0..morph.anchors.len()).map(ends).filter(is_trusted).collect();
        nodes.sort_by(|a, b| trust(b).total_cmp(&trust(a)));
        let first = *nodes.first()?;
        let second = *nodes.iter().find(|other| slide(other[0], -first[0]).length() > NEGLIGIBLE)?;
        let whole = Isometry::through(first, second);
        let mut clearest = nodes.iter().take_while(|ends| trust(ends) > trust(&first) / 20.0);
        let is_rigid = clearest.all(|&[from, to]| whole.apply(from).distance(to) < NEGLIGIBLE);
        (is_rigid && whole.focus.length() > NEGLIGIBLE).then_some(Self { disks, whole })
    }

    /// The plane after a `share` of the movement.
    pub fn at(&self, share: f32) -> Slid<'_> {
        let [from, to] = self.disks;
        let disk = from.lerp(to, share);
        Slid { slide: self, share: share.into(), done: self.whole.part(share.into()), disk }
    }
}

/// One instant of a slide.
pub(super) struct Slid<'a> {
    slide: &'a Slide,
    share: f64,
    done: Isometry,
    pub disk: Rect,
}

impl Slid<'_> {
    /// Where a node is, given its anchors at both ends.
    pub fn anchor(&self, ends: [Vec2; 2]) -> Vec2 {
        self.point(ends, self.lean([&ends[..1], &ends[1..]]))
    }

    /// Moves the points of an `edge` that was blended from these `ends` to where the plane has carried them.
    pub fn bend(&self, edge: &mut Mark, ends: [&Mark; 2], phase: Phase) {
        let (Shape::Path { points, .. } | Shape::Polygon(points)) = &mut edge.shape else { return };
        let [from, to] = ends.map(|end| match &end.shape {
            Shape::Path { points, .. } | Shape::Polygon(points) => &points[..],
            _ => &[],
        });
        let lean = match phase {
            Phase::Leaving => 0.0,
            Phase::Entering => 1.0,
            _ => self.lean([from, to]),
        };
        *points = from.iter().zip(to).map(|(&from, &to)| self.point([from, to], lean)).collect();
    }

    /// Each end tells where a point is now. This is the weight of the later one: an end counts for more the larger
    /// it shows the points, because near the rim they are rounded and curves are drawn coarsely.
    fn lean(&self, points: [&[Vec2]; 2]) -> f64 {
        let [before, after] = [0, 1].map(|end| {
            let sizes = points[end].iter().map(|&point| magnification(from_page(self.slide.disks[end], point)));
            sizes.fold(LEAST_TRUSTED, f64::max).powi(2)
        });
        self.share * after / (self.share * after + (1.0 - self.share) * before)
    }

    fn point(&self, ends: [Vec2; 2], lean: f64) -> Vec2 {
        let [from, to] = [0, 1].map(|end| from_page(self.slide.disks[end], ends[end]));
        to_page(self.disk, self.done.apply(from).lerp(self.done.apply(self.slide.whole.undo(to)), lean))
    }
}
