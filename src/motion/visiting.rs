//! Goes through the pairs of a morph, whole or in parts that several threads can take.

use super::in_order::in_order;
use super::{DrawGroup, Morph, Pairing, Phase};
use crate::view::{CrowdLayer, Mark, Shape, Tier};

/// The pairs in one part.
pub(crate) const PART: usize = 1 << 15;

impl DrawGroup {
    /// The group whose marks a layer sums.
    pub fn of(layer: CrowdLayer) -> Self {
        if layer.is_of_edges() { Self::Edges } else { Self::Nodes }
    }

    /// The layer of the group's crowd, and that of the marks which stand out from it.
    pub fn layers(self) -> Option<[CrowdLayer; 2]> {
        match self {
            Self::Edges => Some([CrowdLayer::Edges, CrowdLayer::RaisedEdges]),
            Self::Nodes => Some([CrowdLayer::Nodes, CrowdLayer::RaisedNodes]),
            Self::Guides(_) => None,
        }
    }
}

impl Morph {
    /// Calls `visit` with both ends of each mark of a group, in drawing order. The two are of one tier.
    pub(crate) fn visit(&self, group: DrawGroup, visit: impl FnMut(&Mark, &Mark, Phase)) {
        self.visit_from(group, 0, visit);
    }

    /// Like [`visit`](Self::visit), leaving out the parts before the `first`.
    pub(crate) fn visit_from(&self, group: DrawGroup, first: usize, mut visit: impl FnMut(&Mark, &Mark, Phase)) {
        (first..self.parts(group)).for_each(|part| self.visit_part(group, part, |_| true, &mut visit));
    }

    /// How many of a group's parts are of links. They come first.
    pub(crate) fn link_parts(&self, group: DrawGroup) -> usize {
        let has_links = group == DrawGroup::Edges && self.ends.iter().any(|end| end.links.is_some());
        if has_links { self.ends[1].graph.edge_count().div_ceil(PART) } else { 0 }
    }

    pub(crate) fn parts(&self, group: DrawGroup) -> usize {
        let [from, to] = self.marks(group);
        let of_marks = match (group, self.listed(group)) {
            (DrawGroup::Guides(_), _) => 1,
            (_, Some(pairs)) => pairs.len().div_ceil(PART),
            (_, None) if from.len() == to.len() => to.len().div_ceil(PART),
            (_, None) => 1,
        };
        self.link_parts(group) + of_marks
    }

    fn listed(&self, group: DrawGroup) -> Option<&[super::pairing::Pair]> {
        let pairs = self.pairs.as_ref()?;
        if group == DrawGroup::Nodes { pairs.nodes.as_deref() } else { pairs.edges.as_deref() }
    }

    /// Visits the pairs of one part whose rows are `wanted`.
    #[inline]
    pub(crate) fn visit_part(
        &self,
        group: DrawGroup,
        part: usize,
        wanted: impl Fn(usize) -> bool,
        mut visit: impl FnMut(&Mark, &Mark, Phase),
    ) {
        let Some(part) = part.checked_sub(self.link_parts(group)) else {
            let rows = part * PART..((part + 1) * PART).min(self.ends[1].graph.edge_count());
            return rows.filter(|&edge| wanted(edge)).for_each(|edge| self.visit_link(edge, &mut visit));
        };
        let marks = self.marks(group);
        match (group, &self.pairs, self.listed(group)) {
            (DrawGroup::Guides(layer), None, _) => {
                let guides = self.ends[1].guides.marks.iter().filter(|guide| guide.layer == layer);
                guides.for_each(|guide| visit(&guide.mark, &guide.mark, Phase::Throughout));
            }
            (DrawGroup::Guides(layer), Some(pairs), _) => {
                let guides = pairs.guides.iter().filter(|guide| guide.0 == layer);
                guides.for_each(|(.., pair)| visit(&pair.from, &pair.to, pair.phase));
            }
            (.., Some(pairs)) => {
                let pairs = pairs[part * PART..].iter().take(PART).filter(|pair| wanted(pair.to.row()));
                pairs.for_each(|pair| self.visit_in_one_tier(group, [&pair.from, &pair.to], pair.phase, &mut visit));
            }
            (.., None) => {
                let is_aligned = marks[0].len() == marks[1].len();
                let marks =
                    marks.map(|all| if is_aligned { &all[part * PART..all.len().min((part + 1) * PART)] } else { all });
                for pair in in_order(marks).filter(|[from, to]| from.or(*to).is_some_and(|mark| wanted(mark.row()))) {
                    self.visit_either(group, pair, &mut visit);
                }
            }
        }
    }

    #[inline]
    fn visit_either(&self, group: DrawGroup, marks: [Option<&Mark>; 2], visit: &mut impl FnMut(&Mark, &Mark, Phase)) {
        let (mark, end) = match marks {
            [Some(from), Some(to)] => return self.visit_in_one_tier(group, [from, to], Phase::Throughout, visit),
            [Some(mark), None] => (mark, 0),
            [_, Some(mark)] => (mark, 1),
            [None, None] => return,
        };
        let pair = if group == DrawGroup::Nodes { self.lone_node(mark, end) } else { self.lone_edge(mark, end) };
        visit(&pair.from, &pair.to, pair.phase);
    }

    #[inline]
    fn visit_link(&self, edge: usize, visit: &mut impl FnMut(&Mark, &Mark, Phase)) {
        if self.pairs.is_none() {
            return self.ends[1].link(edge).iter().for_each(|link| visit(link, link, Phase::Throughout));
        }
        match self.ends.each_ref().map(|end| end.link(edge)) {
            [Some(from), Some(to)] if [&from, &to].iter().any(|mark| matches!(mark.shape, Shape::Path { .. })) => {
                let [from, to] = [(0, from), (1, to)].map(|(end, mark)| self.ends[end].laid(&mark).swap_remove(0));
                let pair = Pairing::default().pair(from, to, true);
                visit(&pair.from, &pair.to, pair.phase);
            }
            links => self.visit_either(DrawGroup::Edges, links.each_ref().map(Option::as_ref), visit),
        }
    }

    #[inline]
    fn visit_in_one_tier(
        &self,
        group: DrawGroup,
        marks: [&Mark; 2],
        phase: Phase,
        visit: &mut impl FnMut(&Mark, &Mark, Phase),
    ) {
        let latest = marks[0].tier.max(marks[1].tier);
        let tier =
            if latest.is_summed() && !marks.iter().all(|mark| mark.can_be_summed()) { Tier::Alone } else { latest };
        if marks.iter().all(|mark| mark.tier == tier) {
            return visit(marks[0], marks[1], phase);
        } else if tier == Tier::Raised && marks.iter().all(|mark| mark.tier.is_summed()) {
            // The two layers have different tones, so the mark fades out of one and into the other.
            for tier in [Tier::Crowd, Tier::Raised] {
                let [from, to] = marks.map(|mark| Mark {
                    tier,
                    paint: mark.paint.faded(f32::from(mark.tier == tier)),
                    ..mark.clone()
                });
                visit(&from, &to, phase);
            }
            return;
        }
        let [from, to] = [0, 1].map(|end| {
            // Away from its crowd, a mark takes along what the tone did to it.
            let layer = group
                .layers()
                .filter(|_| marks[end].tier == Tier::Crowd && tier == Tier::Alone)
                .map(|layers| layers[0]);
            let crowds = &self.ends[end].crowds;
            let gain = |layer: CrowdLayer| {
                crowds.tone(layer).filter(|_| marks[end].as_disc().is_none()).map_or(1.0, |tone| tone.gain(1.0))
            };
            let factor = layer.map_or(1.0, |layer| crowds.kept(layer) * gain(layer));
            Mark { tier, paint: marks[end].paint.faded(factor), ..marks[end].clone() }
        });
        visit(&from, &to, phase);
    }
}
