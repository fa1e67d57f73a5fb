//! Turns a morph into pieces, the quads that `shaders/marks.wgsl` draws.

use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec4};

use super::polygons;
use crate::motion::{DrawGroup, HighlightLayer, Morph, Phase};
use crate::view::core::link::HEAD_SPREAD;
use crate::view::core::mark::DISC_GROWTH;
use crate::view::overlays::emphasis::is_thin_line;
use crate::view::{Layer, Link, Mark, Paint, Shape, Tier};

const BAR: u32 = 0;
const SEGMENT: u32 = 1;
const LINK: u32 = 2;
const HEAD: u32 = 3;
const POLYGON: u32 = 4;
const LEAVING: u32 = 8;
const ENTERING: u32 = 16;
const FIXED: u32 = 32;
const EDGE: u32 = 64;
const TRAIL: u32 = 128;
const THIN_LINE: u32 = 256;
const HIGHLIGHT: u32 = 512;
const CROWD: u32 = 1024;
const RAISED_CROWD: u32 = 2048;
const NO_NODE: u32 = u32::MAX;

/// Pieces in one buffer: 28 MiB, well inside the 128 MiB that every adapter can bind.
pub(super) const CHUNK_PIECES: usize = 1 << 18;
/// Polygon points after which a new buffer is begun; few enough to be still in the cache when they are copied.
const CHUNK_POINTS: usize = 1 << 17;
/// The steepest mitre; sharper turns are cut short.
const STEEPEST_MITRE: f32 = 1.73;

/// One end of a piece's morph. The shader says what the fields mean for each kind.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub(super) struct End {
    pub place: [f32; 4],
    pub form: [f32; 4],
    pub paint: [u32; 4],
}

#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Piece {
    pub nodes: [u32; 2],
    pub flags: u32,
    pub span: [u16; 2],
    pub ends: [End; 2],
}

/// The fragment shaders. Each of the first three can also draw what those before it can, at more cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Shading {
    #[default]
    Line,
    Bar,
    Any,
    Glyph,
    /// Adds the pieces of a crowd to its sums.
    Summed,
}

/// What fits in one pair of buffers.
#[derive(Default)]
pub(super) struct Chunk {
    pub pieces: Vec<Piece>,
    /// Both ends of each polygon point, and what [`polygons::add_bounds`] puts after each polygon.
    pub points: Vec<Vec4>,
    /// The cheapest that serves all the pieces.
    pub shading: Shading,
}

/// Cuts one group of a morph's marks, or of the `highlight` over it, into chunks. Each goes to `finish` once it is full.
///
/// It takes the marks of the `summed` tier, or with none, those that are not summed.
pub(super) fn cut(
    morph: &Morph,
    highlight: Option<&HighlightLayer>,
    group: DrawGroup,
    summed: Option<Tier>,
    finish: &mut dyn FnMut(&Chunk),
) {
    let mut cutter = Cutter { chunk: Chunk::default(), finish, nodes: [NO_NODE; 2], flags: 0 };
    let add = |from: &Mark, to: &Mark, phase: Phase| {
        if summed != Some(to.tier).filter(|tier| tier.is_summed()) {
            return;
        }
        let (nodes, flags) = match group {
            DrawGroup::Nodes => ([to.row; 2], if is_thin_line(to) { THIN_LINE } else { 0 }),
            DrawGroup::Edges => (<[usize; 2]>::from(morph.ends[1].graph.ends(to.row())).map(|node| node as u32), EDGE),
            DrawGroup::Guides(layer) => ([NO_NODE; 2], if layer == Layer::Fixed { FIXED } else { 0 }),
        };
        cutter.nodes = nodes;
        cutter.flags = flags
            | if highlight.is_some() { HIGHLIGHT } else { 0 }
            | summed.map_or(0, |tier| if tier == Tier::Crowd { CROWD } else { RAISED_CROWD })
            | match phase {
                Phase::Throughout => 0,
                Phase::Leaving => LEAVING,
                Phase::Entering => ENTERING,
                Phase::Trail(step) => TRAIL | u32::from(step) << 16,
            };
        let anchors = nodes.map(|node| morph.anchors.get(node as usize).copied().unwrap_or_default());
        cutter.add([from, to], |end, along| anchors[0][end].lerp(anchors[1][end], along));
    };
    match highlight {
        Some(highlight) => highlight.visit(group, add),
        None => morph.visit_from(group, if summed == Some(Tier::Crowd) { 0 } else { morph.link_parts(group) }, add),
    }
    cutter.flush();
}

struct Cutter<'a> {
    chunk: Chunk,
    finish: &'a mut dyn FnMut(&Chunk),
    nodes: [u32; 2],
    flags: u32,
}

impl Cutter<'_> {
    /// `base` gives the point that offsets are measured from, at one end of the morph and one share of an edge.
    fn add(&mut self, marks: [&Mark; 2], base: impl Fn(usize, f32) -> Vec2) {
        let between = |end: usize, points: [Vec2; 2], span: [f32; 2]| {
            bytemuck::cast([points[0] - base(end, span[0]), points[1] - base(end, span[1])])
        };
        match marks.map(|mark| &mark.shape) {
            [Shape::Bar { .. }, Shape::Bar { .. }] => self.push(BAR, [0.0, 1.0], |end| {
                let Mark { shape: Shape::Bar { from, to, radius, roundness }, paint, growth, .. } = *marks[end] else {
                    return End::default();
                };
                End {
                    place: between(end, [from, to], [0.0, 1.0]),
                    form: [radius, roundness, growth, paint.blur],
                    paint: pack(paint),
                }
            }),
            [Shape::Path { points: old, radius: old_radius }, Shape::Path { points: new, radius: new_radius }] => {
                let segments = old.len().min(new.len()).saturating_sub(1);
                for index in 0..segments {
                    let span = [index, index + 1].map(|point| point as f32 / segments as f32);
                    self.push(SEGMENT, span, |end| {
                        let (points, radius) = [(old, *old_radius), (new, *new_radius)][end];
                        let form = [radius, mitre(points, index), marks[end].growth, -mitre(points, index + 1)];
                        End {
                            place: between(end, [points[index], points[index + 1]], span),
                            form,
                            paint: pack(marks[end].paint.part(span)),
                        }
                    });
                }
            }
            [Shape::Polygon(old), Shape::Polygon(new)] if old.len().min(new.len()) >= 3 => {
                self.add_polygon(marks, [old, new], [base(0, 0.5), base(1, 0.5)]);
            }
            [&Shape::Link(old), &Shape::Link(new)] => self.add_link(marks, [old, new]),
            _ => {}
        }
    }

    fn add_polygon(&mut self, marks: [&Mark; 2], [old, new]: [&[Vec2]; 2], bases: [Vec2; 2]) {
        self.make_room(polygons::MOST_SLICES);
        let (first, points) = (self.chunk.points.len(), &mut self.chunk.points);
        points.extend(old.iter().zip(new).map(|(&old, &new)| Vec4::from((old - bases[0], new - bases[1]))));
        let count = points.len() - first;
        let Some(polygons::Cover { min, max, slices }) = polygons::add_bounds(points, first) else { return };
        let places = [[min.x, min.y, max.x, max.y], [min.z, min.w, max.z, max.w]];
        for slice in 0..slices.max(1) {
            self.append(POLYGON, [0.5; 2], |end| {
                let [one, other] = [[first, count], [slice, slices]][end].map(|number| number as f32);
                End {
                    place: places[end],
                    form: [one, other, 1.0, marks[end].paint.blur],
                    paint: pack(marks[end].paint),
                }
            });
        }
    }

    fn add_link(&mut self, marks: [&Mark; 2], links: [Link; 2]) {
        let is_loop = self.nodes[0] == self.nodes[1];
        let segments = links[0].segments(is_loop).max(links[1].segments(is_loop));
        for index in 0..segments {
            let span = [index, index + 1].map(|point| point as f32 / segments as f32);
            self.push(LINK, span, |end| {
                let Link { radius, bend, bow, head, clearance } = links[end];
                let place = [span[0] * (clearance + head), span[1] * (clearance + head), bend, bow];
                End { place, form: [radius, 0.0, marks[end].growth, 0.0], paint: pack(marks[end].paint.part(span)) }
            });
        }
        if links.iter().any(|link| link.head > 0.0) {
            self.push(HEAD, [1.0; 2], |end| {
                let Link { bend, bow, head, clearance, .. } = links[end];
                let form = [head * HEAD_SPREAD, 0.0, DISC_GROWTH, 0.0];
                End {
                    place: [clearance + head, clearance, bend, bow],
                    form,
                    paint: pack(marks[end].paint.part([1.0; 2])),
                }
            });
        }
    }

    fn push(&mut self, kind: u32, span: [f32; 2], end: impl Fn(usize) -> End) {
        self.make_room(1);
        self.append(kind, span, end);
    }

    fn append(&mut self, kind: u32, span: [f32; 2], end: impl Fn(usize) -> End) {
        let shading = match kind {
            BAR => Shading::Bar,
            POLYGON => Shading::Any,
            _ => Shading::Line,
        };
        let span = span.map(|share| (share * f32::from(u16::MAX)).round() as u16);
        self.chunk.pieces.push(Piece { nodes: self.nodes, flags: self.flags | kind, span, ends: [end(0), end(1)] });
        self.chunk.shading = self.chunk.shading.max(shading);
    }

    fn make_room(&mut self, pieces: usize) {
        if self.chunk.pieces.len() + pieces > CHUNK_PIECES || self.chunk.points.len() >= CHUNK_POINTS {
            self.flush();
        }
    }

    fn flush(&mut self) {
        if !self.chunk.pieces.is_empty() {
            (self.finish)(&self.chunk);
        }
        self.chunk.pieces.clear();
        self.chunk.points.clear();
        self.chunk.shading = Shading::default();
    }
}

fn pack(paint: Paint) -> [u32; 4] {
    let [fill, fill_end, outline] =
        [paint.fill, paint.fill_end, paint.outline].map(|color| u32::from_le_bytes(color.0));
    [fill, fill_end, outline, paint.outline_width.to_bits()]
}

/// The tangent of half the turn at a path's point, by which the segments that meet there are slanted.
fn mitre(points: &[Vec2], index: usize) -> f32 {
    let (Some(&before), Some(&after)) = (points.get(index.wrapping_sub(1)), points.get(index + 1)) else { return 0.0 };
    let (arriving, leaving) =
        ((points[index] - before).normalize_or_zero(), (after - points[index]).normalize_or_zero());
    (arriving.perp_dot(leaving) / (1.0 + arriving.dot(leaving)).max(1e-6)).clamp(-STEEPEST_MITRE, STEEPEST_MITRE)
}
