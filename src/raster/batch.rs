//! Turns one part of a morph into strokes and discs in pixels, listed by the strips that they touch.

use std::borrow::Cow;
use std::f32::consts::FRAC_PI_4;

use glam::Vec2;
use rayon::prelude::*;

use super::Region;
use super::strip::ROWS;
use crate::motion::{DrawGroup, Easing, PART, PanePicture, Phase};
use crate::view::core::link::HEAD_SPREAD;
use crate::view::core::mark::{DISC_GROWTH, bar_direction};
use crate::view::{Color, CrowdLayer, Link, Mark, Paint, ScaleShift, Shape};

/// Between these radii in pixels, a disc passes from being summed to being drawn. `shaders/marks.wgsl` has them too.
const SUMMED_RADII: [f32; 2] = [1.0, 1.6];
/// The strokes that stand for an arrowhead.
const HEAD_STEPS: usize = 3;
const MIXED_COLORS: usize = 1 << 12;

/// A line with square ends, to be summed.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stroke {
    pub ends: [Vec2; 2],
    pub colors: [Color; 2],
    pub width: f32,
    /// How many marks it stands for.
    pub weight: f32,
}

/// A bar that is large enough to be laid over the sum.
#[derive(Clone, Copy, Debug)]
pub(super) struct Disc {
    pub ends: [Vec2; 2],
    pub radius: f32,
    pub roundness: f32,
    /// With its lengths in pixels.
    pub paint: Paint,
    pub opacity: f32,
}

/// Items, and for each strip the ones that touch it, in order.
pub(super) struct ByStrip<T> {
    items: Vec<T>,
    /// Until they are listed, the first and the last strip of each item.
    spans: Vec<[u16; 2]>,
    starts: Vec<u32>,
    listed: Vec<u32>,
}

impl<T> ByStrip<T> {
    fn new() -> Self {
        Self { items: Vec::new(), spans: Vec::new(), starts: Vec::new(), listed: Vec::new() }
    }

    /// Adds an item that lies within `reach` of a segment, unless that misses an image of this `size`.
    #[inline]
    fn add(&mut self, item: T, [from, to]: [Vec2; 2], reach: f32, size: Vec2) {
        let (least, most) = (from.min(to) - reach, from.max(to) + reach);
        if !(most.cmpgt(Vec2::ZERO) & least.cmplt(size)).all() || !(to - from).is_finite() {
            return;
        }
        let (mut top, mut bottom) = (least.y, most.y);
        if (least.x < -reach || most.x > size.x + reach) && from.x != to.x {
            let level = |x: f32| from.y + (to.y - from.y) * ((x - from.x) / (to.x - from.x)).clamp(0.0, 1.0);
            let (left, right) = (level(-reach), level(size.x + reach));
            (top, bottom) = (left.min(right) - reach, left.max(right) + reach);
        }
        if bottom > 0.0 && top < size.y {
            self.items.push(item);
            self.spans.push([top, bottom.min(size.y - 1.0)].map(|y| (y as usize / ROWS) as u16));
        }
    }

    fn list(&mut self, strips: usize) {
        let spans = std::mem::take(&mut self.spans);
        // A strip's start is kept one place too far on, so that filling its list leaves the next one's start there.
        self.starts = vec![0; strips + 2];
        let strips_of = |&[first, last]: &[u16; 2]| usize::from(first)..usize::from(last) + 1;
        spans.iter().flat_map(strips_of).for_each(|strip| self.starts[strip + 2] += 1);
        (1..self.starts.len()).for_each(|strip| self.starts[strip] += self.starts[strip - 1]);
        self.listed = vec![0; self.starts[strips + 1] as usize];
        for (item, span) in (0..).zip(&spans) {
            for next in &mut self.starts[1..][strips_of(span)] {
                self.listed[*next as usize] = item;
                *next += 1;
            }
        }
    }

    pub fn in_strip(&self, strip: usize) -> impl ExactSizeIterator<Item = &T> {
        let listed = &self.listed[self.starts[strip] as usize..self.starts[strip + 1] as usize];
        listed.iter().map(|&item| &self.items[item as usize])
    }
}

pub(super) struct Batch {
    pub strokes: ByStrip<Stroke>,
    pub discs: ByStrip<Disc>,
}

impl Batch {
    pub fn touches(&self, strip: usize) -> bool {
        self.strokes.in_strip(strip).len() + self.discs.in_strip(strip).len() > 0
    }
}

/// Where a link's nodes are now, in the frame.
#[derive(Clone, Copy)]
struct LinkEnds {
    anchors: [Vec2; 2],
    is_loop: bool,
}

/// What all batches of one layer share.
pub(super) struct Gatherer<'a> {
    pane: &'a PanePicture,
    layer: CrowdLayer,
    region: Region,
    projection: ScaleShift,
    /// Where the nodes are now, in the frame.
    anchors: Cow<'a, [Vec2]>,
    /// Pixels for each point of a disc's radius.
    disc_scale: f32,
    /// How far tiny discs are summed.
    summed_discs: f32,
    share: f32,
    background: Color,
}

impl<'a> Gatherer<'a> {
    pub fn new(pane: &'a PanePicture, layer: CrowdLayer, region: Region, share: f32) -> Self {
        let nodes = (0..pane.morph.anchors.len()).into_par_iter().with_min_len(1 << 14);
        let anchors = match pane.is_at_rest() {
            true => Cow::Borrowed(&pane.morph.ends[1].anchors[..]),
            false => Cow::Owned(nodes.map(|node| pane.anchor(node)).collect()),
        };
        let disc_scale = pane.camera.zoom.powf(DISC_GROWTH) * region.pixels_per_point;
        let summed_discs = pane.crowds().tone(CrowdLayer::Nodes).map_or(0.0, |tone| tone.discs);
        let background = pane.morph.ends[1].theme.background();
        Self {
            pane,
            layer,
            region,
            projection: region.projection(pane),
            anchors,
            disc_scale,
            summed_discs,
            share,
            background,
        }
    }

    /// The batch of one of the morph's parts or, beyond the first so many `of_morph`, of the highlight's.
    pub fn batch(&self, part: usize, of_morph: usize) -> Batch {
        let (morph, group, tier) = (&self.pane.morph, DrawGroup::of(self.layer), self.layer.tier());
        let (mut batch, mut mixer) = (Batch { strokes: ByStrip::new(), discs: ByStrip::new() }, Mixer::default());
        let is_at_rest = self.pane.is_at_rest();
        let ends_of = |row: usize| <[usize; 2]>::from(morph.ends[1].graph.ends(row));
        // In a loop of their own, the fetches from all over memory overlap, which saves most of their time.
        let first = part * PART;
        let rows = first..morph.ends[1].graph.edge_count().min(first + PART);
        let are_links = part < morph.link_parts(group) && self.share >= 1.0;
        let fetch = |row: usize| [self.anchors[ends_of(row)[0]], self.anchors[ends_of(row)[1]]];
        let fetched: Vec<[Vec2; 2]> = if are_links { rows.map(fetch).collect() } else { Vec::new() };
        let mut add = |from: &Mark, to: &Mark, phase: Phase| {
            let is_summed = self.keeps(to.row());
            if to.tier != tier || !is_summed && self.is_all_summed(from) && self.is_all_summed(to) {
                return;
            }
            let nodes: [usize; 2] = if group == DrawGroup::Edges { ends_of(to.row()) } else { [to.row(); 2] };
            let anchors = match to.shape {
                Shape::Link(_) if are_links => fetched[to.row() - first],
                Shape::Link(_) => fetch(to.row()),
                _ => [Vec2::ZERO; 2],
            };
            let placed = LinkEnds { anchors, is_loop: nodes[0] == nodes[1] };
            let weight = f32::from(is_summed) / self.share;
            if is_at_rest && std::ptr::eq(from, to) {
                return self.add(&mut batch, to, placed, weight);
            }
            let (anchor, mix) = (|node: usize| self.anchors[node], |old, new, share| mixer.mix(old, new, share));
            self.add(
                &mut batch,
                &morph.mixed_mark_at([from, to], phase, nodes, self.pane.time, anchor, mix),
                placed,
                weight,
            );
        };
        match self.pane.highlight.as_ref().filter(|_| part >= of_morph) {
            Some(highlight) => highlight.visit_part(group, part - of_morph, &mut add),
            None => morph.visit_part(group, part, |row| group != DrawGroup::Edges || self.keeps(row), &mut add),
        }
        let strips = (self.region.size.y as usize).div_ceil(ROWS);
        batch.strokes.list(strips);
        batch.discs.list(strips);
        batch
    }

    /// The same rows are always the first to go, so thinning does not flicker.
    #[inline]
    fn keeps(&self, row: usize) -> bool {
        let mixed = (row as u32).wrapping_mul(0x9e37_79b1);
        self.share >= 1.0 || ((mixed ^ mixed >> 15).wrapping_mul(0x2c1b_3c6d) >> 8) < (self.share * 16_777_216.0) as u32
    }

    fn is_all_summed(&self, mark: &Mark) -> bool {
        mark.as_disc().is_none_or(|(_, radius)| radius * self.disc_scale <= SUMMED_RADII[0])
    }

    #[inline]
    fn thickness(&self, mark: &Mark) -> f32 {
        match mark.growth {
            0.0 => self.region.pixels_per_point,
            DISC_GROWTH => self.disc_scale,
            growth => self.pane.camera.zoom.powf(growth) * self.region.pixels_per_point,
        }
    }

    #[inline]
    fn add(&self, batch: &mut Batch, mark: &Mark, placed: LinkEnds, weight: f32) {
        let (paint, thickness) = (mark.paint, self.thickness(mark));
        let colors = [paint.fill, paint.fill_end];
        match mark.shape {
            Shape::Link(link) => {
                let ends = [self.projection.apply(placed.anchors[0]), self.projection.apply(placed.anchors[1])];
                let width = 2.0 * link.radius * thickness;
                if link == (Link { radius: link.radius, ..Link::default() }) {
                    return self.stroke(batch, Stroke { ends, colors, width, weight });
                }
                self.add_curved(
                    batch,
                    link.scaled(self.disc_scale),
                    placed.is_loop,
                    Stroke { ends, colors, width, weight },
                );
            }
            Shape::Path { ref points, radius } => {
                let line = Stroke { ends: [Vec2::ZERO; 2], colors, width: 2.0 * radius * thickness, weight };
                self.add_line(batch, points.len().saturating_sub(1), |at| self.projection.apply(points[at]), line);
            }
            Shape::Bar { from, to, radius, roundness } => {
                let (ends, radius) = ([from, to].map(|end| self.projection.apply(end)), radius * thickness);
                let drawn = Easing::Smooth.at((radius - SUMMED_RADII[0]) / (SUMMED_RADII[1] - SUMMED_RADII[0]));
                let drawn = drawn.max(1.0 - self.summed_discs).min(mark.growth / DISC_GROWTH);
                if drawn < 1.0 {
                    // This much longer, a stroke has the area of the round ends.
                    let longer = bar_direction(from, to) * radius * roundness * FRAC_PI_4;
                    let colors = colors.map(|color| if color == self.background { paint.outline } else { color });
                    let ends = [ends[0] - longer, ends[1] + longer];
                    self.stroke(batch, Stroke { ends, colors, width: 2.0 * radius, weight: weight * (1.0 - drawn) });
                }
                if drawn > 0.0 {
                    let scale = self.region.pixels_per_point;
                    let paint = Paint { outline_width: paint.outline_width * scale, blur: paint.blur * scale, ..paint };
                    let disc = Disc { ends, radius, roundness, paint, opacity: drawn };
                    batch.discs.add(disc, ends, radius + paint.blur + 1.0, self.region.size.as_vec2());
                }
            }
            Shape::Polygon(_) => {}
        }
    }

    /// A link that bends or has a head, in pixels. `whole` is the straight stroke between its nodes.
    fn add_curved(&self, batch: &mut Batch, link: Link, is_loop: bool, whole: Stroke) {
        let (source, target, pieces) = (whole.ends[0], (!is_loop).then_some(whole.ends[1]), link.segments(is_loop));
        let point = |share: f32| link.point(source, target, share, share * (link.clearance + link.head));
        self.add_line(batch, pieces, |at| point(at as f32 / pieces as f32), whole);
        let (base, tip) = (point(1.0), link.point(source, target, 1.0, link.clearance));
        for step in (0..HEAD_STEPS).filter(|_| link.head > 0.0) {
            let [start, end] = [step, step + 1].map(|step| step as f32 / HEAD_STEPS as f32);
            let width = link.head * HEAD_SPREAD * (2.0 - start - end);
            let (ends, colors) = ([base.lerp(tip, start), base.lerp(tip, end)], [whole.colors[1]; 2]);
            self.stroke(batch, Stroke { ends, colors, width, ..whole });
        }
    }

    /// A line of so many `pieces` through the points that `point` gives, with the look of `whole`.
    fn add_line(&self, batch: &mut Batch, pieces: usize, point: impl Fn(usize) -> Vec2, whole: Stroke) {
        let [first, last] = whole.colors.map(|color| glam::U8Vec4::from(color.0).as_vec4());
        let color = |at: usize| Color((first.lerp(last, at as f32 / pieces as f32) + 0.5).as_u8vec4().into());
        for at in 0..pieces {
            self.stroke(
                batch,
                Stroke { ends: [point(at), point(at + 1)], colors: [color(at), color(at + 1)], ..whole },
            );
        }
    }

    #[inline]
    fn stroke(&self, batch: &mut Batch, stroke: Stroke) {
        if stroke.weight * stroke.width > 0.0 && stroke.colors[0].0[3] | stroke.colors[1].0[3] > 0 {
            batch.strokes.add(stroke, stroke.ends, stroke.width + 1.5, self.region.size.as_vec2());
        }
    }
}

/// Remembers blends of colours, since a crowd has few pairs of them and each blend takes long.
#[derive(Default)]
struct Mixer(Vec<(u64, u8, Color)>);

impl Mixer {
    #[inline]
    fn mix(&mut self, old: Color, new: Color, share: f32) -> Color {
        if old == new {
            return new;
        } else if self.0.is_empty() {
            self.0 = vec![(0, 0, Color::CLEAR); MIXED_COLORS];
        }
        let pair = u64::from(u32::from_le_bytes(old.0)) << 32 | u64::from(u32::from_le_bytes(new.0));
        let step = (share * 255.0 + 0.5) as u8;
        let slot = &mut self.0[((pair ^ u64::from(step)).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 52) as usize];
        if (slot.0, slot.1) != (pair, step) {
            *slot = (pair, step, old.mix(new, f32::from(step) / 255.0));
        }
        slot.2
    }
}
