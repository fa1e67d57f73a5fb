//! Shows the selection in any view: it stands out with its edges and neighbours, and the rest recedes.
//!
//! A highlight lies over a finished frame and costs only what stands out, so a selection draws no view again.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::sync::Arc;

use super::crowds::{self, FEWEST_DISCS, FEWEST_LINES, SAMPLES};
use super::emphasis::{self, is_thin_line};
use super::groups::StandIns;
use super::lens::Lens;
use crate::graph::Graph;
use crate::view::guides::brush;
use crate::view::text::labels;
use crate::view::{Brush, CrowdLayer, Crowds, Frame, Guide, Label, Mark, Theme, Tier, Tone};

/// So few selected nodes are shown with their neighbours; a brushed crowd would light up the whole graph that way.
pub(crate) const FEW_SELECTED: usize = 3;
/// The share of its colour that a node, and an edge, outside the selection keeps. `shaders/marks.wgsl` has them too.
const RECEDED_NODE: f32 = 0.2;
const RECEDED_EDGE: f32 = 0.22;
/// The most labels that it offers where the frame lists none.
const MOST_IMPLIED_LABELS: usize = 4_000;

/// What is selected in a pane.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Selection {
    /// The rows, ascending, in the pane's graph.
    pub nodes: Vec<usize>,
    /// The ids, which may also be those of edges, or of nodes that only a view has.
    pub ids: Arc<BTreeSet<String>>,
    /// The ranges marked on axes.
    pub brushes: Vec<Brush>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum SelectionStyle {
    #[default]
    RestRecedes,
    /// A single node gets an outline and nothing recedes, which would hide where its messages go.
    OneIsOutlined,
    /// The view has shown the selection in its own way.
    ByTheView,
}

/// What a frame tells the highlights that go over it.
#[derive(Clone, Debug, Default)]
pub(crate) struct SelectionHints {
    pub style: SelectionStyle,
    /// Whether the view read the selection, so that another selection needs another frame.
    pub was_read: bool,
    /// The rows of the selected nodes, once a highlight has been worked into the marks.
    pub nodes: Vec<usize>,
    /// The nodes on the shortest path, which stand out already.
    pub(super) path: Vec<usize>,
    pub(super) stand_ins: StandIns,
    pub(super) lens: Option<Lens>,
}

/// How much a node takes part in the selection. Each degree includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Part {
    None,
    /// It keeps its colour.
    Near,
    /// It is outlined and labelled first, as the end of a selected edge is.
    Named,
    /// Its edges stand out too.
    Selected,
}

/// The selection's effect on one frame.
#[derive(Debug)]
pub(crate) struct Highlight {
    /// The selected nodes and the ends of selected edges, ascending.
    named: Vec<usize>,
    /// The selected edges, ascending.
    edges: Vec<usize>,
    parts: Vec<Part>,
    /// The nodes that have any part.
    involved: Vec<usize>,
    outlines: bool,
    recedes: bool,
    /// The least opacity of an edge that stands out.
    edge_opacity: f32,
    /// The tones of the edges and of the nodes that stand out, where those are a crowd themselves.
    raised: [Option<Tone>; 2],
    theme: Theme,
    first_labels: Vec<Label>,
    /// Where the labels that can still show are in the frame's list; none if all can.
    later_labels: Option<Vec<usize>>,
    /// The brushes.
    pub guides: Vec<Guide>,
}

impl Highlight {
    /// The highlight of a `frame` that was drawn from `graph`; none if nothing in it is selected or brushed.
    pub fn new(frame: &Frame, graph: &Arc<Graph>, selection: &Selection) -> Option<Self> {
        let (nodes, edges) = rows_in(frame, graph, selection);
        let mut guides = brush::guides(frame, &selection.brushes);
        frame.selection.lens.iter().for_each(|lens| guides.iter_mut().for_each(|guide| lens.magnify(&mut guide.mark)));
        let ends = edges.iter().flat_map(|&edge| <[usize; 2]>::from(frame.graph.ends(edge)));
        let named: BTreeSet<usize> = nodes.iter().map(|&(node, _)| node).chain(ends).collect();
        if named.is_empty() && guides.is_empty() {
            return None;
        }
        let is_on_path = edges.is_empty() && named.iter().all(|node| frame.selection.path.contains(node));
        let is_lone = frame.selection.style == SelectionStyle::OneIsOutlined && named.len() == 1;
        let recedes = frame.selection.style != SelectionStyle::ByTheView && !is_on_path && !is_lone;
        let mut highlight = Self {
            named: named.into_iter().collect(),
            edges,
            parts: vec![Part::None; frame.anchors.len()],
            involved: Vec::new(),
            outlines: recedes || is_lone,
            recedes,
            edge_opacity: 0.0,
            raised: [None; 2],
            theme: frame.theme,
            first_labels: Vec::new(),
            later_labels: None,
            guides,
        };
        highlight.named.clone().into_iter().for_each(|node| highlight.involve(node, Part::Named));
        nodes.into_iter().for_each(|(node, part)| highlight.involve(node, part));
        if recedes {
            highlight.spread(frame);
        }
        highlight.order_labels(frame);
        Some(highlight)
    }

    fn involve(&mut self, node: usize, part: Part) {
        self.involved.extend((self.parts[node] == Part::None).then_some(node));
        self.parts[node] = self.parts[node].max(part);
    }

    /// Brings in the far ends of the edges that stand out or, where a hierarchy is drawn as areas, the subtrees.
    fn spread(&mut self, frame: &Frame) {
        let mut lit = Vec::new();
        for node in self.named.clone() {
            for index in frame.edge_marks_at(node) {
                let edge = frame.edge_row(index);
                let (source, target) = frame.graph.ends(edge);
                if self.lights(edge, [source, target]) {
                    // An edge between two named nodes is met from both.
                    lit.extend((node == source || self.parts[source] < Part::Named).then_some(index));
                    [source, target].into_iter().for_each(|end| self.involve(end, Part::Near));
                }
            }
        }
        self.edge_opacity = (12.0 / (lit.len() as f32).sqrt()).min(0.9);
        self.raised = [self.tone_of_edges(frame, &lit), self.tone_of_nodes(frame)];
        let mut next = 0;
        while let Some(&node) = self.involved.get(next).filter(|_| frame.edge_mark_count() == 0) {
            frame.areas_below(node).for_each(|child| self.involve(child, Part::Near));
            next += 1;
        }
    }

    fn tone_of_edges(&self, frame: &Frame, lit: &[usize]) -> Option<Tone> {
        frame.crowds.tone(CrowdLayer::Edges).filter(|_| lit.len() >= FEWEST_LINES)?;
        let painted = |at: usize| {
            let mut mark = frame.edge_mark(lit[at]).into_owned();
            let ends = frame.graph.ends(mark.row()).into();
            self.paint_edge(&mut mark, ends);
            Cow::Owned(mark)
        };
        let stride = lit.len() / SAMPLES + 1;
        Some(crowds::raised_tone(frame, CrowdLayer::Edges, crowds::sampled(lit.len(), stride).map(painted), stride))
    }

    fn tone_of_nodes(&self, frame: &Frame) -> Option<Tone> {
        frame.crowds.tone(CrowdLayer::Nodes)?;
        let stride = self.involved.len() / SAMPLES + 1;
        let marks = crowds::sampled(self.involved.len(), stride).flat_map(|at| frame.marks_of(self.involved[at]));
        let mut sample: Vec<Mark> = marks.map(|index| frame.nodes[index].clone()).collect();
        let fewest = if sample.first().is_some_and(is_thin_line) { FEWEST_LINES } else { FEWEST_DISCS / 2 };
        sample.iter_mut().filter(|mark| is_thin_line(mark)).for_each(|mark| self.paint_node(mark));
        (sample.len() * stride >= fewest)
            .then(|| crowds::raised_tone(frame, CrowdLayer::Nodes, sample.iter().map(Cow::Borrowed), stride))
    }

    /// A frame's crowds under it.
    pub fn over(&self, mut crowds: Crowds) -> Crowds {
        if self.recedes {
            crowds.recede(RECEDED_EDGE, RECEDED_NODE);
        }
        for (layer, tone) in [CrowdLayer::RaisedEdges, CrowdLayer::RaisedNodes].into_iter().zip(self.raised) {
            crowds.tones[layer as usize] = tone.or(crowds.tone(layer));
        }
        crowds
    }

    fn order_labels(&mut self, frame: &Frame) {
        let Some(all) = &frame.labels else { return };
        let of = |nodes: &[usize]| {
            let mut found: Vec<usize> = nodes.iter().flat_map(|&node| frame.labels_of(node)).collect();
            found.sort_unstable();
            found
        };
        let is_few = self.named.iter().chain(&frame.selection.path).collect::<BTreeSet<_>>().len() <= FEW_SELECTED;
        let first = of(&self.named).into_iter().map(|index| &all[index]).filter(|label| label.edge.is_none());
        self.first_labels = first.map(|label| label.clone().foremost(is_few)).collect();
        let implied = |nodes: &mut dyn Iterator<Item = &usize>| {
            let mut marks: Vec<usize> = nodes.flat_map(|&node| frame.marks_of(node)).collect();
            marks.sort_unstable_by(|a, b| b.cmp(a));
            marks.into_iter().take(MOST_IMPLIED_LABELS).filter_map(|index| labels::implied(frame, &frame.nodes[index]))
        };
        if frame.label_limits.implied_size.is_some() {
            let unlisted = &mut self.named.iter().filter(|&&node| frame.labels_of(node).next().is_none());
            self.first_labels.extend(implied(unlisted).map(|label| label.foremost(is_few)));
        }
        if self.edges.len() <= FEW_SELECTED {
            self.first_labels.extend(self.edges.iter().filter_map(|&edge| labels::of_edge(frame, edge)));
        }
        if frame.label_limits.implied_size.is_some() {
            let near = implied(&mut self.involved.iter().filter(|&&node| self.parts[node] == Part::Near));
            self.first_labels.extend(near.filter(|label| !label.only_if_selected));
        }
        self.later_labels = (self.recedes && frame.are_all_labels_optional()).then(|| of(&self.involved));
    }

    fn is_few(&self) -> bool {
        self.named.len() <= FEW_SELECTED
    }

    fn is_selected(&self, edge: usize) -> bool {
        self.edges.binary_search(&edge).is_ok()
    }

    /// Whether an edge between these nodes stands out.
    pub fn lights(&self, edge: usize, ends: [usize; 2]) -> bool {
        let selected = ends.iter().filter(|&&end| self.parts.get(end) == Some(&Part::Selected)).count();
        self.recedes && (selected == 2 || selected == 1 && self.is_few() || self.is_selected(edge))
    }

    /// Whether a node's mark goes above the rest. Areas keep their order: a parent would cover its children.
    pub fn raises(&self, mark: &Mark) -> bool {
        self.recedes && !mark.is_area() && self.part(mark.row()) > Part::None
    }

    fn part(&self, node: usize) -> Part {
        self.parts.get(node).copied().unwrap_or(Part::None)
    }

    /// Whether all that has no part in the selection recedes.
    pub fn recedes(&self) -> bool {
        self.recedes
    }

    /// The nodes whose marks, or the marks of the edges among them, do anything but recede.
    pub fn involved(&self) -> &[usize] {
        &self.involved
    }

    /// Gives a node's mark its look.
    pub fn paint_node(&self, mark: &mut Mark) {
        let part = self.part(mark.row());
        if part == Part::None && self.recedes {
            emphasis::recede(mark, RECEDED_NODE, self.theme.background());
        }
        let stands_out = part > Part::None && self.recedes || part >= Part::Named && self.outlines;
        let is_of_crowd = mark.tier == Tier::Crowd;
        match self.raised[1] {
            Some(_) if stands_out && is_of_crowd => mark.tier = Tier::Raised,
            None if stands_out => emphasis::single_out(mark),
            _ => {}
        }
        // An outline would hide the colour of a tiny disc.
        if part < Part::Named || !self.outlines || mark.tier == Tier::Raised && !is_thin_line(mark) {
            return;
        } else if is_of_crowd && self.is_few() {
            mark.shape.thicken(mark.as_disc().map_or(1.0, |(_, radius)| (4.5 / radius).max(1.0)));
        }
        if is_thin_line(mark) {
            mark.shape.thicken(if self.is_few() { 2.5 } else { 1.2 });
            let least = (12.0 / (self.named.len() as f32).sqrt()).min(1.0);
            (mark.paint.fill, mark.paint.fill_end) =
                [mark.paint.fill, mark.paint.fill_end].map(|color| color.with_alpha(color.alpha().max(least))).into();
        } else {
            (mark.paint.outline, mark.paint.outline_width) =
                (self.theme.ink(), if self.is_few() { 1.75 } else { 0.75 });
        }
    }

    /// Gives the mark of an edge between these nodes its look.
    pub fn paint_edge(&self, mark: &mut Mark, ends: [usize; 2]) {
        if self.edges.len() <= FEW_SELECTED && self.is_selected(mark.row()) {
            emphasis::trace(mark, self.theme.ink());
        } else if self.lights(mark.row(), ends) {
            mark.paint = mark.paint.map_colors(|color| match color.alpha() {
                0.0 => color,
                alpha => color.with_alpha(alpha.max(self.edge_opacity)),
            });
            if mark.tier == Tier::Crowd {
                mark.tier = if self.raised[0].is_some() { Tier::Raised } else { Tier::Alone };
            }
        } else if self.recedes {
            emphasis::fade(mark, RECEDED_EDGE);
        }
    }

    /// The labels that its frame offers under it, the most important first.
    pub fn labels<'a>(&'a self, frame: &'a Frame) -> impl Iterator<Item = Cow<'a, Label>> {
        let all = frame.labels.as_deref().unwrap_or_default();
        let later: Box<dyn Iterator<Item = &Label>> = match &self.later_labels {
            Some(places) => Box::new(places.iter().map(|&place| &all[place])),
            None => Box::new(all.iter()),
        };
        let later = later.filter(|label| !label.only_if_selected).filter_map(|label| match self.part(label.node) {
            Part::None if self.recedes && label.optional => None,
            Part::None if self.recedes => {
                Some(Cow::Owned(Label { color: Some(self.theme.missing()), ..label.clone() }))
            }
            part => (part < Part::Named || label.edge.is_some()).then_some(Cow::Borrowed(label)),
        });
        self.first_labels.iter().map(Cow::Borrowed).chain(later)
    }
}

/// The frame's rows of the selected nodes, each with its part, and those of the selected edges, ascending.
fn rows_in(frame: &Frame, graph: &Arc<Graph>, selection: &Selection) -> (Vec<(usize, Part)>, Vec<usize>) {
    let (own, is_same) = (&frame.graph, Arc::ptr_eq(&frame.graph, graph));
    let row = |id: &str| own.row(id).map(|row| frame.selection.stand_ins.of(row));
    let shown = selection.nodes.iter().filter_map(|&node| if is_same { Some(node) } else { row(graph.id(node)) });
    let mut nodes: Vec<(usize, Part)> = shown.map(|node| (node, Part::Selected)).collect();
    let mut edges = Vec::new();
    for id in selection.ids.iter().filter(|id| graph.row(id).is_none()) {
        nodes.extend(row(id).map(|node| (node, Part::Selected)));
        let Some(ends) = own.ends_named(id).filter(|_| own.row(id).is_none()) else { continue };
        // A view that does not draw the edge shows its ends.
        nodes.extend(ends.map(|end| (frame.selection.stand_ins.of(end), Part::Named)));
        edges.extend(own.edge_like(id).filter(|&edge| frame.marks_of_edge(edge).next().is_some()));
    }
    edges.sort_unstable();
    edges.dedup();
    (nodes, edges)
}

impl Frame {
    /// The frame with a highlight worked into its marks and labels. Rows that it has besides those of the frame that
    /// the highlight was made for recede.
    pub(crate) fn highlighted(mut self, highlight: Option<&Highlight>) -> Self {
        self.index = Default::default();
        let Some(highlight) = highlight else {
            self.labels.iter_mut().for_each(|labels| labels.retain(|label| !label.only_if_selected));
            return self;
        };
        self.labels = self.labels.is_some().then(|| highlight.labels(&self).map(Cow::into_owned).collect());
        self.crowds = highlight.over(self.crowds);
        if highlight.recedes {
            (self.label_limits.implied_size, self.group_names) = (None, Vec::new());
        }
        if self.links.is_some() {
            let graph = self.graph.clone();
            let at_named = highlight.named.iter().flat_map(|&node| graph.edges_at(node));
            let mut lit: Vec<usize> =
                at_named.filter(|&edge| highlight.lights(edge, graph.ends(edge).into())).collect();
            lit.sort_unstable();
            lit.dedup();
            lit.into_iter().for_each(|edge| self.single_out(edge));
        }
        let ends = |mark: &Mark| <[usize; 2]>::from(self.graph.ends(mark.row()));
        self.edges.iter_mut().for_each(|mark| highlight.paint_edge(mark, ends(mark)));
        self.edges.sort_by_key(|mark| highlight.lights(mark.row(), ends(mark)));
        self.nodes.iter_mut().for_each(|mark| highlight.paint_node(mark));
        self.nodes.sort_by_key(|mark| highlight.raises(mark));
        self.guides.marks.extend_from_slice(&highlight.guides);
        self.selection.nodes.clone_from(&highlight.named);
        self
    }
}

/// A frame with the highlight that lies over it, if any does.
#[derive(Clone, Debug)]
pub(crate) struct Highlighted {
    pub frame: Arc<Frame>,
    pub highlight: Option<Arc<Highlight>>,
}

impl From<Arc<Frame>> for Highlighted {
    fn from(frame: Arc<Frame>) -> Self {
        Self { frame, highlight: None }
    }
}

impl Highlighted {
    /// The two as one frame, which takes a pass over all marks if there is a highlight.
    pub fn flattened(&self) -> Arc<Frame> {
        match &self.highlight {
            Some(highlight) => Arc::new(Frame::clone(&self.frame).highlighted(Some(highlight))),
            None => self.frame.clone(),
        }
    }
}
