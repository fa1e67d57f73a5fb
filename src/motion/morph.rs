//! The morph between any two frames. It is prepared once; the vertex shader, or [`Morph::frame_at`], blends it.

use std::sync::Arc;

use glam::{FloatExt, Vec2};
use hashbrown::HashMap;
use rayon::prelude::*;

use super::in_order::are_in_order;
use super::pairing::{Pair, blend, blend_with};
use super::union::unite;
use super::{Pairing, Phase, Timing};
use crate::view::{Color, CrowdLayer, Crowds, Frame, Guide, Layer, Link, Mark, Shape};

/// The groups in which marks are drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DrawGroup {
    Guides(Layer),
    Edges,
    Nodes,
}

/// Two frames with their marks paired, or one frame at rest.
#[derive(Debug)]
pub(crate) struct Morph {
    /// The two ends, on one graph.
    pub(crate) ends: [Arc<Frame>; 2],
    /// Each node's anchor at both ends. A node missing from one end stands still.
    pub(crate) anchors: Vec<[Vec2; 2]>,
    pub(crate) timing: Timing,
    pub(super) pairs: Option<Pairs>,
    is_still: bool,
}

#[derive(Debug)]
pub(super) struct Pairs {
    /// None where the marks pair up as they lie; see [`are_in_order`].
    pub nodes: Option<Vec<Pair>>,
    pub edges: Option<Vec<Pair>>,
    pub guides: Vec<(Layer, Option<String>, Pair)>,
}

impl Morph {
    /// A frame that stays as it is.
    pub fn still(frame: Arc<Frame>) -> Self {
        let anchors = frame.anchors.iter().map(|&anchor| [anchor; 2]).collect();
        Self { ends: [frame.clone(), frame], anchors, timing: Timing::default(), pairs: None, is_still: true }
    }

    /// One instant of a flow, which the next will replace.
    pub(super) fn passing(frame: Frame) -> Self {
        Self { is_still: false, ..Self::still(Arc::new(frame)) }
    }

    /// Pairs every mark of `from` with one of `to`.
    pub fn between(from: Arc<Frame>, to: Arc<Frame>, pairing: Pairing, timing: Timing) -> Self {
        // Links pair up row by row, with each other or with nothing. Any other morph needs their marks.
        let keeps_links = [&from, &to].iter().any(|end| end.links.is_some())
            && [&from, &to].iter().all(|end| end.links.is_some() || end.edges.is_empty())
            && from.graph.has_rows_of(&to.graph);
        let [from, to] = [from, to].map(|mut end| {
            if end.links.is_some() && !keeps_links {
                Arc::make_mut(&mut end).spell_out_links();
            }
            end
        });
        let ends = match keeps_links || Arc::ptr_eq(&from.graph, &to.graph) {
            true => [from, to],
            false => <[Frame; 2]>::from(unite(&from, &to)).map(Arc::new),
        };
        let or = |own: Vec2, other: Vec2| if own.is_finite() { own } else { other };
        let anchors = ends[0].anchors.iter().zip(&ends[1].anchors).map(|(&old, &new)| [or(old, new), or(new, old)]);
        let mut morph = Self { anchors: anchors.collect(), ends, timing, pairs: None, is_still: false };
        let pairs = Pairs {
            nodes: (!are_in_order(morph.marks(DrawGroup::Nodes), morph.anchors.len(), pairing.align))
                .then(|| morph.pair_nodes(pairing)),
            edges: (!are_in_order(morph.marks(DrawGroup::Edges), morph.ends[1].graph.edge_count(), false))
                .then(|| morph.pair_edges(pairing)),
            guides: pair_guides(morph.ends.each_ref().map(|end| &end.guides.marks[..]), pairing),
        };
        morph.pairs = Some(pairs);
        morph
    }

    /// Whether nothing changes.
    pub fn is_still(&self) -> bool {
        self.is_still
    }

    /// The groups, bottom first.
    pub(crate) fn draw_groups(&self) -> [DrawGroup; 5] {
        let raised = self.ends.iter().any(|end| end.edges_on_top);
        let (lower, upper) =
            if raised { (DrawGroup::Nodes, DrawGroup::Edges) } else { (DrawGroup::Edges, DrawGroup::Nodes) };
        [DrawGroup::Guides(Layer::Under), lower, upper, DrawGroup::Guides(Layer::Over), DrawGroup::Guides(Layer::Fixed)]
    }

    /// The crowds at a share of the time.
    pub(crate) fn crowds_at(&self, time: f32) -> Crowds {
        let has_marks = |end: usize, layer: CrowdLayer| match layer {
            CrowdLayer::Edges => !self.ends[end].edges.is_empty(),
            CrowdLayer::Nodes => !self.ends[end].nodes.is_empty(),
            CrowdLayer::RaisedEdges | CrowdLayer::RaisedNodes => false,
        };
        Crowds::between(self.ends.each_ref().map(|end| &end.crowds), self.timing.easing.at(time), has_marks)
    }

    /// The marks of the nodes, or else of the edges, at both ends.
    pub(super) fn marks(&self, group: DrawGroup) -> [&[Mark]; 2] {
        self.ends.each_ref().map(|end| if group == DrawGroup::Nodes { &end.nodes[..] } else { &end.edges[..] })
    }

    /// How many pairs it has had to make and keep.
    #[cfg(test)]
    pub(crate) fn listed_pairs(&self) -> usize {
        self.pairs.iter().flat_map(|pairs| [&pairs.nodes, &pairs.edges]).flatten().map(Vec::len).sum()
    }

    /// How far a node has moved and changed shape. A stagger sweeps from left to right.
    pub(crate) fn shares(&self, node: usize, time: f32) -> (f32, f32) {
        self.timing.shares(time, (self.anchors[node][0].x / self.ends[1].size.x.max(1.0)).clamp(0.0, 1.0))
    }

    /// The marks at a share of the time, with the nodes at `anchors`. It has no text and no labels.
    pub fn frame_at(&self, time: f32, anchors: Vec<Vec2>) -> Frame {
        self.bent_frame_at(time, anchors, |_, _, _| {})
    }

    /// Like [`frame_at`](Self::frame_at), where links stay links: those of the nearer end.
    pub(super) fn frame_with_links_at(&self, time: f32, anchors: Vec<Vec2>) -> Frame {
        let links = self.ends[usize::from(self.timing.easing.at(time) >= 0.5)].links.clone();
        Frame { links, ..self.frame_of(self.link_parts(DrawGroup::Edges), time, anchors, |_, _, _| {}) }
    }

    /// Like [`frame_at`](Self::frame_at), but `bend` may change each edge's mark, given its two ends.
    pub(super) fn bent_frame_at(
        &self,
        time: f32,
        anchors: Vec<Vec2>,
        bend: impl Fn(&mut Mark, [&Mark; 2], Phase),
    ) -> Frame {
        self.frame_of(0, time, anchors, bend)
    }

    /// The frame with the edges from their `first_part` on.
    fn frame_of(
        &self,
        first_part: usize,
        time: f32,
        anchors: Vec<Vec2>,
        bend: impl Fn(&mut Mark, [&Mark; 2], Phase),
    ) -> Frame {
        let target = &self.ends[1];
        let mut frame = Frame::new(target.graph.clone(), target.size, target.theme);
        frame.crowds = self.crowds_at(time);
        frame.edges_on_top = self.draw_groups()[1] == DrawGroup::Nodes;
        let tied = |from: &Mark, to: &Mark, phase: Phase, nodes: [usize; 2]| {
            let mark = self.mark_at([from, to], phase, nodes, time, |node| anchors[node]);
            Some(mark).filter(|mark| self.is_still() || is_visible(mark))
        };
        self.visit(DrawGroup::Nodes, |from, to, phase| frame.nodes.extend(tied(from, to, phase, [to.row(); 2])));
        self.visit_from(DrawGroup::Edges, first_part, |from, to, phase| {
            if let Some(mut mark) = tied(from, to, phase, target.graph.ends(to.row()).into()) {
                bend(&mut mark, [from, to], phase);
                frame.edges.push(mark);
            }
        });
        frame.guides.marks = match &self.pairs {
            None => target.guides.marks.clone(),
            Some(pairs) => {
                let guides = pairs.guides.iter().map(|(layer, key, pair)| {
                    let share = pair.phase.share(time, self.timing.easing.at(time));
                    let mark = blend(&pair.from, &pair.to, share);
                    Guide {
                        mark: Mark { paint: mark.paint.faded(pair.phase.opacity(time)), ..mark },
                        layer: *layer,
                        key: key.clone(),
                    }
                });
                guides.filter(|guide| is_visible(&guide.mark)).collect()
            }
        };
        if self.ends.iter().any(|end| !end.depths.is_empty()) {
            let depth = |node: usize| self.ends[0].depth(node).lerp(target.depth(node), self.shares(node, time).0);
            frame.depths = (0..anchors.len()).map(depth).collect();
        }
        frame.anchors = anchors;
        frame
    }

    /// One pair at a share of the time, tied to its two nodes wherever `anchor` has them.
    pub(super) fn mark_at(
        &self,
        marks: [&Mark; 2],
        phase: Phase,
        nodes: [usize; 2],
        time: f32,
        anchor: impl Fn(usize) -> Vec2,
    ) -> Mark {
        self.mixed_mark_at(marks, phase, nodes, time, anchor, Color::mix)
    }

    /// Like [`mark_at`](Self::mark_at), for a caller that has a quicker way to `mix` colours.
    #[inline]
    pub(crate) fn mixed_mark_at(
        &self,
        [from, to]: [&Mark; 2],
        phase: Phase,
        nodes: [usize; 2],
        time: f32,
        anchor: impl Fn(usize) -> Vec2,
        mut mix: impl FnMut(Color, Color, f32) -> Color,
    ) -> Mark {
        let throughout = match self.timing.stagger > 0.0 {
            true => nodes.map(|node| self.shares(node, time).1).iter().sum::<f32>() / 2.0,
            false => self.timing.shares(time, 0.0).1,
        };
        let share = phase.share(time, throughout);
        let mut mark = blend_with(from, to, share, |old, new| mix(old, new, share));
        if matches!(mark.shape, Shape::Link(_)) {
            return mark;
        }
        // Blending put each point relative to the blended anchors; the nodes may be elsewhere.
        let drift = nodes.map(|node| anchor(node) - self.anchors[node][0].lerp(self.anchors[node][1], share));
        mark.shape.map_points(|point, along| point + drift[0].lerp(drift[1], along));
        mark
    }

    /// Adds guides that belong to neither end.
    pub(super) fn add_guides(&mut self, layer: Layer, guides: Vec<Pair>) {
        if let Some(pairs) = &mut self.pairs {
            pairs.guides.extend(guides.into_iter().map(|pair| (layer, None, pair)));
        }
    }

    /// A node's mark that only the frame at `end` has grows from its anchor, or shrinks to it.
    pub(super) fn lone_node(&self, mark: &Mark, end: usize) -> Pair {
        let mut pair = Pair { phase: Phase::Throughout, ..fade(mark, end) };
        let other = if end == 0 { &mut pair.to } else { &mut pair.from };
        other.shape.map_points(|_, _| self.anchors[mark.row()][1 - end]);
        other.shape.thicken(0.0);
        pair
    }

    /// An edge's mark that only the frame at `end` has fades, and stays tied to its nodes meanwhile.
    pub(super) fn lone_edge(&self, mark: &Mark, end: usize) -> Pair {
        let nodes = <[usize; 2]>::from(self.ends[1].graph.ends(mark.row()));
        let travel = nodes.map(|node| self.anchors[node][1 - end] - self.anchors[node][end]);
        let mut pair = fade(mark, end);
        let other = if end == 0 { &mut pair.to } else { &mut pair.from };
        other.shape.map_points(|point, along| point + travel[0].lerp(travel[1], along));
        pair
    }

    fn pair_nodes(&self, pairing: Pairing) -> Vec<Pair> {
        pair_rows(self.marks(DrawGroup::Nodes), self.anchors.len(), |marks| {
            match (0..2).find(|end| marks[1 - end].is_empty()) {
                Some(end) => marks[end].iter().map(|mark| self.lone_node(mark, end)).collect(),
                None => pairing.pairs(marks[0], marks[1], false),
            }
        })
    }

    fn pair_edges(&self, pairing: Pairing) -> Vec<Pair> {
        pair_rows(self.marks(DrawGroup::Edges), self.ends[1].graph.edge_count(), |marks| {
            let fading = |mark: &Mark, end: usize| self.lone_edge(mark, end);
            if let Some(end) = (0..2).find(|end| marks[1 - end].is_empty()) {
                return marks[end].iter().map(|mark| fading(mark, end)).collect();
            } else if marks.iter().copied().flatten().all(|mark| matches!(mark.shape, Shape::Link(_))) {
                return pairing.pairs(marks[0], marks[1], true);
            }
            // A link's line becomes the other shape, while its arrowhead fades.
            let mut pairs = Vec::new();
            // So does one that is a mark of its own, after a path, unless it can become the other end's.
            let parts = marks.map(|marks| match marks {
                [line, head] if matches!((&line.shape, &head.shape), (Shape::Path { .. }, Shape::Polygon(_))) => {
                    marks.split_at(1)
                }
                _ => (marks, &[][..]),
            });
            let marks = if parts.iter().all(|(_, head)| !head.is_empty()) { marks } else { parts.map(|part| part.0) };
            for end in (0..2).filter(|&end| parts[1 - end].1.is_empty()) {
                pairs.extend(parts[end].1.iter().map(|head| fading(head, end)));
            }
            let lines = [0, 1].map(|end| {
                let line = |mark: &&Mark| {
                    if let Shape::Link(link) = mark.shape
                        && link.head > 0.0
                    {
                        pairs.push(fading(&Mark { shape: Shape::Link(Link { radius: 0.0, ..link }), ..**mark }, end));
                    }
                    self.ends[end].laid(mark).swap_remove(0)
                };
                marks[end].iter().map(line).collect::<Vec<Mark>>()
            });
            let [from, to] = lines.each_ref().map(|lines| lines.iter().collect::<Vec<_>>());
            pairs.extend(pairing.pairs(&from, &to, true));
            pairs
        })
    }
}

/// Guides with the same key, or else the same in all, become each other. The others fade.
pub(super) fn pair_guides([from, to]: [&[Guide]; 2], pairing: Pairing) -> Vec<(Layer, Option<String>, Pair)> {
    let name = |guide: &Guide| match &guide.key {
        Some(key) => format!("{:?} {key}", guide.layer),
        None => format!("{guide:?}"),
    };
    let mut unmatched: HashMap<String, usize> =
        from.iter().enumerate().map(|(index, guide)| (name(guide), index)).collect();
    let mut matched = vec![false; from.len()];
    let arriving = to.iter().map(|guide| {
        let pair = unmatched.remove(&name(guide)).map(|index| {
            matched[index] = true;
            pairing.pair(from[index].mark.clone(), guide.mark.clone(), false)
        });
        (guide.layer, guide.key.clone(), pair.unwrap_or_else(|| fade(&guide.mark, 1)))
    });
    let mut pairs: Vec<_> = arriving.collect();
    let leaving = from.iter().zip(matched).filter(|(_, matched)| !matched);
    pairs.extend(leaving.map(|(guide, _)| (guide.layer, guide.key.clone(), fade(&guide.mark, 0))));
    pairs
}

/// The pair for a mark that only the frame at `end` has.
fn fade(mark: &Mark, end: usize) -> Pair {
    let clear = Mark { paint: mark.paint.faded(0.0), ..mark.clone() };
    match end {
        0 => Pair { from: mark.clone(), to: clear, phase: Phase::Leaving },
        _ => Pair { from: clear, to: mark.clone(), phase: Phase::Entering },
    }
}

fn is_visible(mark: &Mark) -> bool {
    [mark.paint.fill, mark.paint.fill_end, mark.paint.outline].iter().any(|color| color.alpha() > 0.0)
}

/// Calls `pair` with each row's marks at both ends, and gathers the pairs in drawing order.
fn pair_rows(marks: [&[Mark]; 2], rows: usize, pair: impl Fn([&[&Mark]; 2]) -> Vec<Pair> + Sync) -> Vec<Pair> {
    // Only one order can hold throughout. It matters most to the frame whose marks cover most.
    let cover = |marks: &[Mark]| -> f32 {
        let sampled = marks.iter().step_by(marks.len() / 4096 + 1).filter_map(|mark| mark.shape.bounds());
        sampled.map(|bounds| bounds.size().min_element().powi(2)).sum::<f32>() * (marks.len() / 4096 + 1) as f32
    };
    let leading = usize::from(cover(marks[1]) * 1.5 >= cover(marks[0]));
    let mut seen = vec![false; rows];
    let top_first = marks[leading].iter().rev().chain(marks[1 - leading].iter().rev()).map(Mark::row);
    let mut order: Vec<usize> = top_first.filter(|&row| !std::mem::replace(&mut seen[row], true)).collect();
    order.reverse();

    let grouped = marks.map(|marks| {
        let mut sorted: Vec<&Mark> = marks.iter().collect();
        sorted.sort_by_key(|mark| mark.row());
        let mut starts = vec![0; rows + 1];
        marks.iter().for_each(|mark| starts[mark.row() + 1] += 1);
        (0..rows).for_each(|row| starts[row + 1] += starts[row]);
        (sorted, starts)
    });
    let of_row = |row: usize| grouped.each_ref().map(|(sorted, starts)| &sorted[starts[row]..starts[row + 1]]);
    order.into_par_iter().flat_map_iter(|row| pair(of_row(row))).collect()
}
