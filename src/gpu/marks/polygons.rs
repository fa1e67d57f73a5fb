//! Bounds that make a polygon cost about its own area, at any zoom and at every instant of a morph.
//!
//! Runs of 2, 4, 8... sides each lie within some radius of their chord, so a pixel can take a far run for its chord.
//! A polygon that leaves most of its box empty also gets a *spine*, a line along its middle with a radius for each
//! slice, and is drawn as one quad for each slice.
//!
//! A point here is a `Vec4` of its two ends, and a radius a `Vec2`. Blending is linear and distance convex, so a
//! blended point lies within the blended radius of the blended chord, provided that both ends measure from the same
//! share of the chord.

use glam::{Vec2, Vec4, Vec4Swizzles};

/// An outline of no more points has no radii, and is tested side by side. As in `shaders/marks.wgsl`.
const FEW_POINTS: usize = 16;
pub(super) const MOST_SLICES: usize = 64;
/// A polygon that fills this share of its box gets no spine.
const WELL_FILLED: f32 = 0.25;

/// The pixels that are drawn for a polygon.
pub(super) struct Cover {
    /// The corners of its box.
    pub min: Vec4,
    pub max: Vec4,
    /// A power of two, or 0 if it has no spine.
    pub slices: usize,
}

/// Appends to the outline that fills `points` from `first` on: its radii, if it has many points; then, if it has a
/// spine, that line's points, its radii, and for each level the mean length and radius of a run of slices.
///
/// An outline that is not finite is removed instead.
pub(super) fn add_bounds(points: &mut Vec<Vec4>, first: usize) -> Option<Cover> {
    let outline = &points[first..];
    if !outline.iter().all(|point| point.is_finite()) {
        points.truncate(first);
        return None;
    }
    let [min, max] = outline.iter().fold([outline[0]; 2], |[min, max], &point| [min.min(point), max.max(point)]);
    let spine = emptiest_instant(outline, max - min).and_then(|share| Spine::along(outline, share));
    if outline.len() > FEW_POINTS {
        let radii = radii(outline, vec![Vec2::ZERO; outline.len()]);
        points.extend(radii);
    }
    let slices = spine.as_ref().map_or(0, |spine| spine.radii.len());
    if let Some(spine) = spine {
        spine.append_to(points);
    }
    Some(Cover { min, max, slices })
}

fn at(point: Vec4, share: f32) -> Vec2 {
    point.xy().lerp(point.zw(), share)
}

fn lengths(vector: Vec4) -> Vec2 {
    Vec2::new(vector.xy().length(), vector.zw().length())
}

/// How far each end of `point` is from one share of the way from `from` to `to`.
fn distances(point: Vec4, from: Vec4, to: Vec4) -> Vec2 {
    let along = to - from;
    let share = (point - from).dot(along) / along.length_squared().max(f32::MIN_POSITIVE);
    lengths(point - from - along * share.clamp(0.0, 1.0))
}

/// For each side of `line`: the radius of the run whose second half it begins, then its `own` radius. A line with as
/// many sides as points is closed.
fn radii(line: &[Vec4], own: Vec<Vec2>) -> Vec<Vec4> {
    let mut radii: Vec<Vec4> = own.iter().map(|&radius| Vec4::from((Vec2::ZERO, radius))).collect();
    // The radius of the longest run so far that begins at each side.
    let (sides, mut longest) = (own.len(), own);
    for half in (0..).map(|level| 1 << level).take_while(|&half| half < sides) {
        for middle in (half..sides).step_by(2 * half) {
            let (start, end) = (middle - half, sides.min(middle + half) % line.len());
            longest[start] = longest[start].max(longest[middle]) + distances(line[middle], line[start], line[end]);
            radii[middle] = Vec4::from((longest[start], radii[middle].zw()));
        }
    }
    radii
}

/// The share of the morph, of three, at which most of the box is empty; none if the box is well filled at all three.
fn emptiest_instant(outline: &[Vec4], size: Vec4) -> Option<f32> {
    let empty_area = |share: f32| {
        let corner = |index: usize| at(outline[index] - outline[0], share);
        let area = (2..outline.len()).map(|index| corner(index - 1).perp_dot(corner(index))).sum::<f32>().abs() / 2.0;
        let whole = at(size, share).element_product();
        (area < WELL_FILLED * whole).then_some((whole - area, share))
    };
    [0.0, 0.5, 1.0].into_iter().filter_map(empty_area).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, share)| share)
}

struct Spine {
    points: Vec<Vec4>,
    radii: Vec<Vec2>,
}

impl Spine {
    /// Walks both ways round the outline as it is at `share`, from its sharpest corner, and joins the two walks at
    /// even distances. The winding numbers of the slices add up to the outline's, so they cover any polygon; they
    /// cover a thin one tightly.
    fn along(outline: &[Vec4], share: f32) -> Option<Self> {
        let count = outline.len();
        let side = |index: usize| at(outline[(index + 1) % count] - outline[index], share);
        let sides: Vec<(usize, Vec2, f32)> =
            (0..count).map(|index| (index, side(index), side(index).length())).collect();
        let headings = || sides.iter().filter(|side| side.2 > 0.0).map(|&(index, side, length)| (index, side / length));
        let turns = headings().next_back().into_iter().chain(headings()).zip(headings());
        let straightness = turns.map(|((_, arriving), (index, leaving))| (arriving.dot(leaving), index));
        let (_, tip) = straightness.min_by(|a, b| a.0.total_cmp(&b.0))?;

        let slices = (count / 5).next_power_of_two().min(MOST_SLICES);
        let spacing = sides.iter().map(|side| side.2).sum::<f32>() / (2 * slices) as f32;
        // The points at which the outline is cut, and for each corner the last cut before it.
        let (mut cuts, mut corners, mut walked) = (vec![outline[tip]], Vec::with_capacity(count), 0.0);
        for &(index, _, length) in sides[tip..].iter().chain(&sides[..tip]) {
            corners.push((cuts.len() - 1, outline[index]));
            while cuts.len() < 2 * slices && cuts.len() as f32 * spacing < walked + length {
                let part = (cuts.len() as f32 * spacing - walked) / length.max(f32::MIN_POSITIVE);
                cuts.push(outline[index].lerp(outline[(index + 1) % count], part.clamp(0.0, 1.0)));
            }
            walked += length;
        }
        cuts.resize(2 * slices + 1, outline[tip]);

        let points: Vec<Vec4> = (0..=slices).map(|cut| cuts[cut].midpoint(cuts[2 * slices - cut])).collect();
        let mut radii = vec![Vec2::ZERO; slices];
        for (cut, point) in (0..2 * slices).flat_map(|cut| [(cut, cuts[cut]), (cut, cuts[cut + 1])]).chain(corners) {
            let slice = cut.min(2 * slices - 1 - cut);
            radii[slice] = radii[slice].max(distances(point, points[slice], points[slice + 1]));
        }
        Some(Self { points, radii })
    }

    fn append_to(self, buffer: &mut Vec<Vec4>) {
        let (slices, radii) = (self.radii.len(), radii(&self.points, self.radii));
        buffer.extend(self.points.iter().chain(&radii));
        for run in (0..=slices.ilog2()).map(|level| 1_usize << level) {
            let size = |start: usize| {
                let length = lengths(self.points[start + run] - self.points[start]);
                let radius = if run == 1 { radii[start].zw() } else { radii[start + run / 2].xy() };
                Vec4::new(length.x, radius.x, length.y, radius.y)
            };
            buffer.push((0..slices).step_by(run).map(size).sum::<Vec4>() / (slices / run) as f32);
        }
    }
}
