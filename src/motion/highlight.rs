//! The few marks that a selection changes, drawn over a frame that stays as it was uploaded.

use std::sync::Arc;

use super::pairing::Pair;
use super::visiting::PART;
use super::{DrawGroup, Phase};
use crate::view::{Crowds, Frame, Highlight, Layer, Mark, Tier};

/// The way from one highlight of a frame to another, or one highlight at rest.
///
/// It holds every mark of the raised nodes and of the edges among them. The renderer leaves those out of the frame,
/// and lets the others recede, as [`Frame::highlighted`] would. A crowd keeps its marks, and recedes as a whole.
#[derive(Debug)]
pub(crate) struct HighlightLayer {
    /// The highlight that it arrives at.
    pub target: Option<Arc<Highlight>>,
    /// A bit for each node.
    pub raised: Vec<u32>,
    /// Whether the frame recedes, at both ends.
    pub recedes: [bool; 2],
    /// What becomes of a frame's crowds, at both ends.
    pub crowds: [Crowds; 2],
    nodes: Vec<Pair>,
    edges: Vec<Pair>,
    guides: Vec<Pair>,
}

impl HighlightLayer {
    /// None if neither end has a highlight.
    pub fn between(frame: &Frame, ends: [Option<&Arc<Highlight>>; 2]) -> Option<Arc<Self>> {
        let leading = ends[1].or(ends[0])?;
        let mut raised = vec![0u32; frame.anchors.len().div_ceil(32)];
        let mut raise = |node: &usize| {
            let (word, bit) = (&mut raised[node / 32], 1 << (node % 32));
            std::mem::replace(word, *word | bit) & bit == 0
        };
        let involved = ends.iter().flatten().flat_map(|highlight| highlight.involved());
        let mut rows: Vec<usize> = involved.copied().filter(&mut raise).collect();
        // An area that was drawn again on top would cover those inside it.
        let mut next = 0;
        while let Some(&node) = rows.get(next) {
            rows.extend(frame.areas_below(node).filter(&mut raise));
            next += 1;
        }
        let is_raised = |node: usize| raised[node / 32] >> (node % 32) & 1 == 1;
        let ends_of = |index: usize| <[usize; 2]>::from(frame.graph.ends(frame.edge_row(index)));
        let pair = |mark: &Mark, paint: &dyn Fn(&Highlight, &mut Mark)| {
            let mut marks = ends.map(|end| {
                let mut mark = mark.clone();
                end.iter().for_each(|highlight| paint(highlight, &mut mark));
                mark
            });
            // At an end where it is in its crowd, that shows it.
            let tiers = marks.each_ref().map(|mark| mark.tier);
            let tier = if tiers.contains(&Tier::Raised) { Tier::Raised } else { tiers[0].max(tiers[1]) };
            for mark in &mut marks {
                (mark.paint, mark.tier) = (mark.paint.faded(f32::from(mark.tier != Tier::Crowd)), tier);
            }
            let [from, to] = marks;
            (tier != Tier::Crowd).then_some(Pair { from, to, phase: Phase::Throughout })
        };

        let mut nodes: Vec<usize> = rows.iter().flat_map(|&node| frame.marks_of(node)).collect();
        nodes.sort_by_cached_key(|&index| (leading.raises(&frame.nodes[index]), index));
        let leaving = |node: usize| {
            frame.edge_marks_at(node).filter(move |&index| ends_of(index)[0] == node && is_raised(ends_of(index)[1]))
        };
        let mut edges: Vec<usize> = rows.iter().flat_map(|&node| leaving(node)).collect();
        edges.sort_by_cached_key(|&index| (leading.lights(frame.edge_row(index), ends_of(index)), index));
        let edge =
            |index: usize| pair(&frame.edge_mark(index), &|highlight, mark| highlight.paint_edge(mark, ends_of(index)));
        Some(Arc::new(Self {
            target: ends[1].cloned(),
            recedes: ends.map(|end| end.is_some_and(|highlight| highlight.recedes())),
            crowds: ends.map(|end| end.map_or(frame.crowds, |highlight| highlight.over(frame.crowds))),
            nodes: nodes.into_iter().filter_map(|index| pair(&frame.nodes[index], &Highlight::paint_node)).collect(),
            edges: edges.into_iter().filter_map(edge).collect(),
            guides: {
                let guides = ends.map(|end| end.map_or(&[][..], |highlight| &highlight.guides));
                super::morph::pair_guides(guides, Default::default()).into_iter().map(|(.., pair)| pair).collect()
            },
            raised,
        }))
    }

    fn pairs(&self, group: DrawGroup) -> &[Pair] {
        match group {
            DrawGroup::Nodes => &self.nodes,
            DrawGroup::Edges => &self.edges,
            DrawGroup::Guides(Layer::Over) => &self.guides,
            DrawGroup::Guides(_) => &[],
        }
    }

    pub fn count(&self, group: DrawGroup) -> usize {
        self.pairs(group).len()
    }

    pub fn parts(&self, group: DrawGroup) -> usize {
        self.count(group).div_ceil(PART)
    }

    /// Calls `visit` with both ends of each of its marks in a group, in drawing order.
    pub fn visit(&self, group: DrawGroup, mut visit: impl FnMut(&Mark, &Mark, Phase)) {
        (0..self.parts(group)).for_each(|part| self.visit_part(group, part, &mut visit));
    }

    pub fn visit_part(&self, group: DrawGroup, part: usize, mut visit: impl FnMut(&Mark, &Mark, Phase)) {
        self.pairs(group)[part * PART..].iter().take(PART).for_each(|pair| visit(&pair.from, &pair.to, pair.phase));
    }
}
