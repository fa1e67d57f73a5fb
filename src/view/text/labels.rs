//! The places that a frame offers for the labels of its nodes and edges, in order of importance.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use glam::Vec2;

pub(crate) use super::label_choice::choose;
use super::wrap::{Cell, Part};
use crate::graph::Graph;
use crate::view::settings::Key;
use crate::view::{Color, FEW_SELECTED, Frame, Mark, ScaleShift, Setting, Settings, Shape, Style, Text};

pub(crate) const LABELS: Key<usize> = Key::integer(
    "labels",
    "Labels",
    USUAL_COUNT,
    0..=MOST_ASKED,
    "How many nodes are labelled before zooming in; from 14 on, all of a small graph",
)
.in_group("Labels");
pub(crate) const LABEL_SIZE: Key<f64> =
    Key::number("label_size", "Label size", 1.0, 0.5..=3.0, "The size of node labels").in_group("Labels");

pub(crate) const FONT_SIZE: f32 = 11.5;
pub(super) const USUAL_COUNT: usize = 14;
/// The greatest value of the `labels` setting.
const MOST_ASKED: usize = 500;
/// How many of the first labels are spread out where they tie, and among how many each is sought.
const MOST_SPREAD: usize = 300;
const MOST_COMPARED: usize = 1_500;
/// A frame with links lists no labels for more nodes than this.
const MOST_LISTED: usize = 20_000;

pub(crate) fn settings() -> Vec<Setting> {
    vec![LABELS.declare(), LABEL_SIZE.declare()]
}

/// The `labels` setting of a view that names every node it has room for. The view passes it on as [`limit`].
pub(crate) fn limit_setting() -> Setting {
    let help = "The most nodes that are labelled before zooming in; 500 for all that fit, 0 for none";
    LABELS.with_help(help).declare_with_default(MOST_ASKED)
}

/// The frame's `label_limit` under [`limit_setting`]. At 0 only the selection is labelled, which needs no limit.
pub(crate) fn limit(settings: &Settings) -> Option<usize> {
    Some(settings.get(LABELS)).filter(|limit| (1..MOST_ASKED).contains(limit))
}

/// The edge that owns a label. The label's node is that edge's source.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct LabelledEdge {
    row: u32,
    target: u32,
}

impl LabelledEdge {
    pub fn row(self) -> usize {
        self.row as usize
    }
}

/// The point that a label follows: its node's anchor, or halfway between those of its edge.
pub(super) fn tied_to(node: usize, edge: Option<LabelledEdge>, anchor: impl Fn(usize) -> Vec2) -> Vec2 {
    edge.map_or_else(|| anchor(node), |edge| anchor(node).midpoint(anchor(edge.target as usize)))
}

/// A place where a node's label may go.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Label {
    /// The node's row.
    pub(crate) node: usize,
    /// The edge that it names instead.
    pub(crate) edge: Option<LabelledEdge>,
    /// Whether it shows only while its node is selected.
    pub(crate) only_if_selected: bool,
    /// The point it is attached to.
    pub(crate) at: Vec2,
    /// As [`Text::align`].
    pub(crate) align: Vec2,
    /// As [`Text::angle`].
    pub(crate) angle: f32,
    /// The radius of a disc at `at` that it keeps clear of.
    pub(crate) clearance: f32,
    /// The font size in points.
    pub(crate) size: f32,
    /// The width and height it must fit, which grow with the zoom. It is cut short or gives way.
    pub(crate) room: Option<Vec2>,
    /// The cell in which it may take several lines.
    pub(crate) cell: Option<Cell>,
    /// A colour for text that lies on a fill; otherwise it is ink with a halo.
    pub(crate) color: Option<Color>,
    /// Whether it is set in the heavier weight.
    pub(crate) bold: bool,
    /// Whether it counts against the `labels` setting and may move to another side of its node.
    pub(crate) optional: bool,
    /// Whether an optional label gives way rather than cover another node, unless its own is selected.
    pub(crate) keeps_clear: bool,
}

impl Label {
    /// An optional label beside a disc.
    pub fn beside(node: usize, centre: Vec2, radius: f32) -> Self {
        Self { align: Vec2::new(0.0, 0.5), clearance: radius, optional: true, ..Self::at(node, centre) }
    }

    /// A label centred on a point, shown whenever it overlaps no other.
    pub fn at(node: usize, at: Vec2) -> Self {
        let (align, size) = (Vec2::splat(0.5), FONT_SIZE);
        Self {
            node,
            edge: None,
            only_if_selected: false,
            at,
            align,
            angle: 0.0,
            clearance: 0.0,
            size,
            room: None,
            cell: None,
            color: None,
            bold: false,
            optional: false,
            keeps_clear: false,
        }
    }

    /// The label of a node that stands out, alone or among `few`.
    pub(crate) fn foremost(self, few: bool) -> Self {
        Self { only_if_selected: false, keeps_clear: false, bold: self.bold || few, ..self }
    }

    /// A label running outward from a disc in the direction `angle`, never upside down.
    pub fn outward(node: usize, centre: Vec2, radius: f32, angle: f32) -> Self {
        let flipped = angle.cos() < 0.0;
        let angle = if flipped { angle + std::f32::consts::PI } else { angle };
        Self { align: Vec2::new(f32::from(flipped), 0.5), angle, clearance: radius, ..Self::at(node, centre) }
    }
}

/// A label that was chosen. It follows its node's anchor, so it stays steady in motion.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Shown {
    pub node: usize,
    pub edge: Option<LabelledEdge>,
    /// From the anchor to the label's point, in the frame.
    pub offset: Vec2,
    /// From there to the text, on screen.
    pub shift: Vec2,
    pub text: Text,
    pub part: Part,
}

impl Shown {
    /// The same label in a frame of another graph, if that has its nodes.
    pub fn renumbered(&self, row: impl Fn(usize) -> Option<usize>) -> Option<Self> {
        let edge = match self.edge {
            Some(edge) => Some(LabelledEdge { target: row(edge.target as usize)? as u32, ..edge }),
            None => None,
        };
        Some(Self { node: row(self.node)?, edge, ..self.clone() })
    }

    /// The text on screen, given where each node is now.
    pub fn on_screen(&self, anchor: impl Fn(usize) -> Vec2, projection: ScaleShift) -> Text {
        let anchor = tied_to(self.node, self.edge, anchor);
        Text { at: projection.apply(anchor + self.offset) + self.shift, ..self.text.clone() }
    }
}

/// Fills in the labels that the view left to us. Those of the nodes on a `path` go first, and alone among the optional.
pub(crate) fn complete(frame: &mut Frame, settings: &Settings, style: Option<&Style>, path: &[usize]) {
    frame.label_limits.optional = settings.get(LABELS);
    let (path, size): (BTreeSet<usize>, _) = (path.iter().copied().collect(), settings.get(LABEL_SIZE) as f32);
    if frame.labels.is_none() && frame.links.is_some() && frame.nodes.len() > MOST_LISTED {
        frame.label_limits.implied_size = Some(FONT_SIZE * size);
        frame.label_limits.implied_only_if_selected = frame.label_limits.optional == 0 || !path.is_empty();
        let on_path = frame.nodes.iter().rev().take(path.len()).filter(|mark| path.contains(&mark.row()));
        frame.labels = Some(on_path.filter_map(beside).collect());
    }
    let mut labels = frame.labels.take().unwrap_or_else(|| beside_the_nodes(frame, style));
    labels.retain(|label| frame.anchors[label.node].is_finite());
    labels.sort_by_key(|label| !path.contains(&label.node));
    for label in &mut labels {
        label.size *= size;
        label.only_if_selected |= frame.label_limits.optional == 0 || label.optional && !path.is_empty();
        if path.contains(&label.node) {
            *label = label.clone().foremost(path.len() <= FEW_SELECTED);
        }
    }
    frame.labels = Some(labels);
}

/// A label at the middle of an edge's line, if the edge has one and there is anything to say of it.
pub(crate) fn of_edge(frame: &Frame, edge: usize) -> Option<Label> {
    edge_text(&frame.graph, edge)?;
    let line = frame.marks_of_edge(edge).map(|index| frame.edge_mark(index)).find(|mark| !mark.is_area())?;
    let [from, to] = match frame.laid(&line).swap_remove(0).shape {
        Shape::Bar { from, to, .. } => [from, to],
        Shape::Path { points, .. } => [*points.get((points.len() / 2).checked_sub(1)?)?, points[points.len() / 2]],
        Shape::Polygon(_) | Shape::Link(_) => return None,
    };
    let (source, target) = frame.graph.ends(edge);
    let size = frame.labels.iter().flatten().next().map_or(FONT_SIZE, |label| label.size);
    let edge = Some(LabelledEdge { row: edge as u32, target: target as u32 });
    // The text lies wholly on the line's upper side.
    let across = (to - from).perp().normalize_or(Vec2::X);
    let up = if across.y > 0.0 { -across } else { across };
    let align = up.map(|part| if part.abs() < 0.1 { 0.5 } else { f32::from(part < 0.0) });
    Some(Label { edge, size, align, ..Label::beside(source, from.midpoint(to), 2.0) })
}

pub(super) fn edge_text(graph: &Graph, edge: usize) -> Option<String> {
    ["label", "name", "weight"].into_iter().find_map(|name| graph.edge_table().get(name)?.text(edge))
}

/// The label that a node's mark offers, if the frame implies its labels.
pub(crate) fn implied(frame: &Frame, mark: &Mark) -> Option<Label> {
    let (limits, (centre, radius)) = (&frame.label_limits, mark.as_disc()?);
    let (size, only_if_selected) = (limits.implied_size?, limits.implied_only_if_selected);
    Some(Label { size, only_if_selected, ..Label::beside(mark.row(), centre, radius) })
}

fn beside(mark: &Mark) -> Option<Label> {
    mark.shape.bounds().map(|bounds| Label::beside(mark.row(), bounds.centre(), bounds.size().x / 2.0))
}

fn beside_the_nodes(frame: &Frame, style: Option<&Style>) -> Vec<Label> {
    let mut labelled = vec![false; frame.anchors.len()];
    let first_marks = frame.nodes.iter().filter(|mark| !std::mem::replace(&mut labelled[mark.row()], true));
    let mut labels: Vec<Label> = first_marks.filter_map(beside).collect();
    // Lengths are not negative, so their bits are in the same order. Among equals, the best connected goes first.
    let importance = |label: &Label| match style {
        Some(style) => (style.radius(label.node).to_bits(), frame.graph.adjacency().of(label.node).len()),
        None => (label.clearance.to_bits(), 0),
    };
    labels.sort_by_cached_key(|label| (Reverse(importance(label)), label.node));
    spread_ties(&mut labels, importance);
    labels
}

/// Orders each run of equal `importance` so that every label lies as far as it can from those before it.
pub(crate) fn spread_ties<Rank: PartialEq>(labels: &mut [Label], importance: impl Fn(&Label) -> Rank) {
    let mut placed: Vec<Vec2> = Vec::new();
    for run in labels.chunk_by_mut(|one, other| importance(one) == importance(other)) {
        if placed.len() >= MOST_SPREAD {
            break;
        }
        // Rows are often sorted by kind, so the candidates of a long run come from all along it.
        let (count, stride) = (run.len().min(MOST_COMPARED), run.len() as f64 / run.len().min(MOST_COMPARED) as f64);
        (0..count).for_each(|place| run.swap(place, (place as f64 * stride) as usize));
        let gap = |label: &Label| placed.iter().map(|at| at.distance_squared(label.at)).fold(f32::MAX, f32::min);
        let mut gaps: Vec<f32> = run[..count].iter().map(gap).collect();
        for place in 0..count.min(MOST_SPREAD - placed.len()) {
            let furthest = (place..count).rev().max_by(|&a, &b| gaps[a].total_cmp(&gaps[b])).unwrap_or(place);
            run.swap(place, furthest);
            gaps.swap(place, furthest);
            let at = run[place].at;
            gaps.iter_mut().zip(&*run).for_each(|(gap, label)| *gap = gap.min(at.distance_squared(label.at)));
            placed.push(at);
        }
    }
}
