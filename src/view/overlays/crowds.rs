//! Finds the crowds in any view's frame, and measures how dense they are.

use std::borrow::Cow;

use glam::{IVec2, Vec2};

use crate::view::core::crowd::depth;
use crate::view::settings::Key;
use crate::view::style::edges::{AutoFlag, EDGE_VISIBILITY};
use crate::view::{CrowdLayer, Frame, Mark, MarkKind, Setting, Settings, Shape, Tier, Tone};

pub(crate) const CROWDS: Key<AutoFlag> = Key::choice(
    "crowds",
    "Sum crowds",
    "Show how dense lines and tiny nodes lie, so that they never saturate; auto does where they pile up",
)
.in_group("Nodes");

/// Fewer lines than this are no crowd, however they pile up; more than the second always are one.
pub(super) const FEWEST_LINES: usize = 2_000;
const ALWAYS_A_CROWD: usize = 50_000;
pub(super) const FEWEST_DISCS: usize = 10_000;
/// About so many of the largest discs stay out of their crowd, and so stay vectors, if they have this radius in points.
const MOST_HUBS: usize = 1_500;
const LEAST_HUB: f32 = 2.0;
/// The marks that are measured, and the side in points of the cells that they are summed in.
pub(super) const SAMPLES: usize = 20_000;
const CELL: f32 = 12.0;

/// Edges stay well below nodes. Lines that are nodes themselves, as in parallel coordinates, may be darker.
const EDGES: Tone = Tone { depths: [0.0; 2], limits: [0.2, 1.8], ceiling: 0.85, discs: 0.0 };
const LINES: Tone = Tone { depths: [0.0; 2], limits: [0.9, 6.0], ceiling: 1.0, discs: 0.0 };
const DISCS: Tone = Tone { depths: [0.0; 2], limits: [2.5, 9.0], ceiling: 1.0, discs: 1.0 };

pub(crate) fn settings() -> Vec<Setting> {
    vec![CROWDS.declare()]
}

/// Whether so many edges are drawn as [`Links`](crate::view::core::links::Links).
pub(crate) fn has_links(settings: &Settings, edges: usize) -> bool {
    edges >= ALWAYS_A_CROWD && settings.get(CROWDS) != AutoFlag::Off
}

/// Puts the marks that make a crowd in it, and gives that its tone.
pub(super) fn gather(frame: &mut Frame, settings: &Settings) {
    let choice = settings.get(CROWDS);
    if choice == AutoFlag::Off {
        return;
    }
    let is_crowd = |tone: &Tone, count: usize| {
        let is_piled = tone.depths[0] > tone.limits[0] || tone.depths[1] > 1.0;
        count >= ALWAYS_A_CROWD || is_piled && count >= FEWEST_LINES || choice == AutoFlag::On && count > 0
    };
    let may_be_crowd = |count: usize| count >= FEWEST_LINES || choice == AutoFlag::On;

    let is_line = |mark: &Mark| mark.kind == MarkKind::Line && mark.can_be_summed();
    if may_be_crowd(frame.edge_mark_count()) || frame.links.is_some() {
        let visibility = (settings.get(EDGE_VISIBILITY) as f32).max(0.01);
        let limits = Tone { limits: EDGES.limits.map(|limit| limit * visibility), ..EDGES };
        let rows = frame.links.as_ref().map_or(frame.edges.len(), |_| frame.graph.edge_count());
        // As many are tried as it takes to find enough that no filter hides.
        let stride = frame.edge_mark_count() / SAMPLES + 1;
        let mark = |row: usize| frame.edges.get(row).map(Cow::Borrowed).or_else(|| frame.link(row).map(Cow::Owned));
        let (tone, count) =
            measure(frame, true, sampled(rows, stride).filter_map(mark).filter(|mark| is_line(mark)), stride, limits);
        if is_crowd(&tone, count) || frame.links.is_some() {
            frame.crowds.tones[CrowdLayer::Edges as usize] = Some(tone);
            frame.edges.iter_mut().filter(|mark| is_line(mark)).for_each(|mark| mark.tier = Tier::Crowd);
        }
    }

    if may_be_crowd(frame.nodes.len()) {
        let stride = frame.nodes.len() / SAMPLES + 1;
        let sample = || sampled(frame.nodes.len(), stride).map(|index| &frame.nodes[index]);
        let mut radii: Vec<f32> = sample().filter_map(|mark| Some(mark.as_disc()?.1)).collect();
        radii.sort_unstable_by(|a, b| b.total_cmp(a));
        let has_discs = radii.len() * stride >= FEWEST_DISCS || choice == AutoFlag::On && !radii.is_empty();
        let largest = radii.get(MOST_HUBS / stride).map_or(LEAST_HUB, |&radius| radius.max(LEAST_HUB));
        let joins =
            |mark: &Mark| is_line(mark) || has_discs && mark.as_disc().is_some_and(|(_, radius)| radius <= largest);
        let limits = if has_discs { DISCS } else { LINES };
        let (tone, count) =
            measure(frame, false, sample().filter(|mark| joins(mark)).map(Cow::Borrowed), stride, limits);
        if is_crowd(&tone, count) || has_discs && count > 0 {
            frame.crowds.tones[CrowdLayer::Nodes as usize] = Some(tone);
            frame.nodes.iter_mut().for_each(|mark| mark.tier = if joins(mark) { Tier::Crowd } else { Tier::Alone });
        }
    }
}

/// The tone of the marks that stand out from a crowd, from a sample of one in `stride`.
pub(super) fn raised_tone<'a>(
    frame: &Frame,
    layer: CrowdLayer,
    sample: impl Iterator<Item = Cow<'a, Mark>>,
    stride: usize,
) -> Tone {
    let of_crowd = frame.crowds.tone(layer).unwrap_or(LINES);
    let limits = if layer.is_of_edges() {
        Tone { limits: of_crowd.limits.map(|limit| 2.0 * limit), ..of_crowd }
    } else {
        of_crowd
    };
    measure(frame, layer.is_of_edges(), sample, stride, limits).0
}

/// One of every `stride` indices. Its place among them varies, since marks often come in a fixed cycle.
pub(super) fn sampled(count: usize, stride: usize) -> impl Iterator<Item = usize> {
    let shift = move |first: usize| ((first as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 33) as usize % stride;
    (0..count).step_by(stride).map(move |first| first + shift(first)).filter(move |&index| index < count)
}

/// The tone within these `limits` of the marks of which `sample` has one in `stride`, and about how many those are.
fn measure<'a>(
    frame: &Frame,
    are_edges: bool,
    sample: impl Iterator<Item = Cow<'a, Mark>>,
    stride: usize,
    limits: Tone,
) -> (Tone, usize) {
    let mut grid = Grid::new(frame.size);
    let mut count = 0;
    for mark in sample {
        let weight = depth(mark.paint.fill.alpha().midpoint(mark.paint.fill_end.alpha())) * stride as f32;
        match mark.shape {
            Shape::Bar { from, to, radius, roundness } => {
                let length = from.distance(to) + radius * roundness * std::f32::consts::FRAC_PI_2;
                grid.add([from, to], weight * length * 2.0 * radius);
            }
            Shape::Path { ref points, radius } => {
                points
                    .windows(2)
                    .for_each(|ends| grid.add([ends[0], ends[1]], weight * ends[0].distance(ends[1]) * 2.0 * radius));
            }
            Shape::Link(link) if are_edges => {
                let [from, to] = frame.edge_anchors(mark.row());
                grid.add([from, to], weight * from.distance(to) * 2.0 * link.radius);
            }
            Shape::Link(_) | Shape::Polygon(_) => {}
        }
        count += stride;
    }
    let mut depths: Vec<f32> =
        grid.ink.into_iter().filter(|&ink| ink > 0.0).map(|ink| ink / grid.cell.powi(2)).collect();
    depths.sort_unstable_by(f32::total_cmp);
    let at = |share: f32| depths.get((depths.len() as f32 * share) as usize).copied().unwrap_or(0.0);
    (Tone { depths: [at(0.5), at(0.99)], ..limits }, count)
}

/// Depth times area, by cell.
struct Grid {
    cell: f32,
    size: IVec2,
    ink: Vec<f32>,
}

impl Grid {
    fn new(size: Vec2) -> Self {
        let cell = CELL.max(size.max_element() / 400.0);
        let size = (size / cell).ceil().as_ivec2().max(IVec2::ONE);
        Self { cell, size, ink: vec![0.0; size.element_product() as usize] }
    }

    /// Spreads `ink` along a segment.
    fn add(&mut self, [from, to]: [Vec2; 2], ink: f32) {
        let steps = ((from.distance(to) / self.cell) as usize + 1).min(1000);
        for step in 0..steps {
            let at = (from.lerp(to, (step as f32 + 0.5) / steps as f32) / self.cell).as_ivec2();
            if at.cmpge(IVec2::ZERO).all() && at.cmplt(self.size).all() && ink.is_finite() {
                self.ink[(at.y * self.size.x + at.x) as usize] += ink / steps as f32;
            }
        }
    }
}
