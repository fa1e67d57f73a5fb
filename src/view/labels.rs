//! Node labels: views offer places, and the most important that fit without overlap are shown.

use glam::Vec2;

use super::mark::DISC_GROWTH;
use super::wrap::{Cell, Part};
use super::{Color, Frame, Rect, Setting, Settings, Similitude, Style, Text};

pub(super) const FONT_SIZE: f32 = 11.5;
const WIDEST: f32 = 190.0;
/// Space between a label and its node, in points.
const GAP: f32 = 3.0;
/// With no more nodes than this in view, every label is tried.
const FEW_NODES: usize = 90;
/// Labels tried and labels shown in one pass, which bound its cost on any graph.
const MOST_TRIED: usize = 4_000;
const MOST_SHOWN: usize = 700;

pub(super) fn settings() -> Vec<Setting> {
    vec![
        Setting::integer(
            "labels",
            14,
            0..=500,
            "How many nodes of a large graph are labelled before zooming in; 0 for none",
        ),
        Setting::number("label_size", 1.0, 0.5..=3.0, "The size of node labels"),
    ]
    .into_iter()
    .map(|setting| setting.in_group("Labels"))
    .collect()
}

/// A place where a node's label may go.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Label {
    /// The node's row.
    pub(crate) node: usize,
    /// The point it is attached to.
    pub at: Vec2,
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
        }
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
    /// From the anchor to the label's point, in the frame.
    pub offset: Vec2,
    /// From there to the text, on screen.
    pub shift: Vec2,
    pub text: Text,
    pub part: Part,
}

impl Shown {
    pub fn on_screen(&self, anchor: Vec2, projection: Similitude) -> Text {
        Text { at: projection.apply(anchor + self.offset) + self.shift, ..self.text.clone() }
    }
}

/// Fills in the labels that the view left to us, and puts the selection's first.
pub(super) fn complete(frame: &mut Frame, settings: &Settings, style: Option<&Style>, selected: &[usize]) {
    frame.label_budget = settings.integer("labels");
    let mut labels = frame.labels.take().unwrap_or_else(|| beside_the_nodes(frame, style));
    let mut chosen = vec![false; frame.anchors.len()];
    selected.iter().for_each(|&node| chosen[node] = true);
    labels.retain(|label| frame.anchors[label.node].is_finite() && (frame.label_budget > 0 || chosen[label.node]));
    labels.sort_by_key(|label| !chosen[label.node]);
    let size = settings.number("label_size") as f32;
    for label in &mut labels {
        label.size *= size;
        label.bold |= chosen[label.node] && selected.len() <= 3;
    }
    frame.labels = Some(labels);
}

fn beside_the_nodes(frame: &Frame, style: Option<&Style>) -> Vec<Label> {
    let mut labelled = vec![false; frame.anchors.len()];
    let first_marks = frame.nodes.iter().filter(|mark| !std::mem::replace(&mut labelled[mark.row()], true));
    let mut labels: Vec<Label> = first_marks
        .filter_map(|mark| {
            mark.shape.bounds().map(|bounds| Label::beside(mark.row(), bounds.centre(), bounds.size().x / 2.0))
        })
        .collect();
    let importance = |label: &Label| style.map_or(label.clearance, |style| style.radius(label.node));
    labels.sort_by(|a, b| importance(b).total_cmp(&importance(a)).then(a.node.cmp(&b.node)));
    labels
}

/// Chooses the labels to show through `projection`. `moved` gives the anchors, if they are not the frame's.
///
/// Those in `incumbents` are tried first and on the same side, so that a running layout does not flicker.
pub(crate) fn choose(
    frame: &Frame,
    moved: Option<&dyn Fn(usize) -> Vec2>,
    projection: Similitude,
    incumbents: &[Shown],
) -> Vec<Shown> {
    let pane = Rect::new(Vec2::ZERO, frame.size);
    let on_screen = |label: &Label| {
        projection.apply(moved.map_or(label.at, |anchor| label.at - frame.anchors[label.node] + anchor(label.node)))
    };
    let fits =
        |label: &Label| label.room.is_none_or(|room| (room * projection.scale).min_element() > label.size * 1.15);
    let offered = frame.labels.iter().flatten();
    let mut candidates: Vec<&Label> =
        offered.filter(|label| fits(label) && pane.contains(on_screen(label))).take(MOST_TRIED).collect();
    let budget = match candidates.len() <= FEW_NODES {
        true => FEW_NODES,
        false => (frame.label_budget as f32 * projection.scale.clamp(1.0, 5.0)) as usize,
    };
    let incumbent = |label: &Label| incumbents.iter().find(|shown| shown.node == label.node);
    candidates.sort_by_cached_key(|label| incumbent(label).is_none());

    let is_inside = |corners: [Vec2; 4]| corners.iter().all(|&corner| pane.contains(corner));
    let mut taken = Taken::default();
    for text in &frame.texts {
        taken.add(text.on_screen(projection).corners());
    }
    let (mut shown, mut optional_shown, mut optional_tried) = (Vec::new(), 0, 0);
    for label in candidates {
        if shown.len() >= MOST_SHOWN {
            break;
        } else if label.optional && (optional_shown >= budget || optional_tried >= 4 * budget) {
            continue;
        }
        optional_tried += usize::from(label.optional);
        if let Some(lines) = label.cell.and_then(|cell| cell.scaled(projection.scale).lines(&whole(frame, label))) {
            let corners = |(line, _): &(Text, Part)| line.corners().map(|corner| corner + on_screen(label));
            if lines.iter().map(corners).all(|corners| is_inside(corners) && !taken.overlaps(corners)) {
                lines.iter().for_each(|line| taken.add(corners(line)));
                let offset = label.at - frame.anchors[label.node];
                shown.extend(lines.into_iter().map(|(text, part)| Shown {
                    node: label.node,
                    offset,
                    shift: text.at,
                    text,
                    part,
                }));
                continue;
            }
        }
        let Some(mut text) = typeset(frame, label, projection.scale) else { continue };
        let first = incumbent(label).filter(|_| label.optional).map_or(label.align, |shown| shown.text.align);
        let others = [Vec2::new(0.0, 0.5), Vec2::new(1.0, 0.5), Vec2::new(0.5, 1.0), Vec2::new(0.5, 0.0)];
        let reach =
            if label.clearance > 0.0 { label.clearance * projection.scale.powf(DISC_GROWTH) + GAP } else { 0.0 };
        for align in std::iter::once(first).chain(others.into_iter().filter(|_| label.optional)) {
            let shift = Vec2::from_angle(label.angle).rotate((0.5 - align).normalize_or_zero()) * reach;
            (text.at, text.align) = (on_screen(label) + shift, align);
            let corners = text.corners();
            if is_inside(corners) && !taken.overlaps(corners) {
                taken.add(corners);
                if label.optional {
                    // Later labels keep off the nodes already named.
                    taken.add(Rect::around(on_screen(label), Vec2::splat((reach - GAP) * 0.8)).corners());
                    optional_shown += 1;
                }
                shown.push(Shown {
                    node: label.node,
                    offset: label.at - frame.anchors[label.node],
                    shift,
                    text,
                    part: Part::LineOf(1),
                });
                break;
            }
        }
    }
    shown
}

/// The label's text in one line, however long.
fn whole(frame: &Frame, label: &Label) -> Text {
    let halo = if label.color.is_some() { Color::CLEAR } else { frame.theme.background().faded(0.85) };
    let text = Text::new(frame.graph.label(label.node), label.at, label.size, label.color.unwrap_or(frame.theme.ink()));
    Text { bold: label.bold, align: label.align, ..text }.turned(label.angle).with_halo(halo)
}

/// The label's text, cut to its room; none if too little of it would be left.
fn typeset(frame: &Frame, label: &Label, zoom: f32) -> Option<Text> {
    let whole = whole(frame, label);
    let text = whole.clone().fitted(label.room.map_or(WIDEST * label.size / FONT_SIZE, |room| room.x * zoom));
    (!text.content.is_empty() && (text.content == whole.content || text.content.chars().count() > 4)).then_some(text)
}

/// The boxes already covered by text.
#[derive(Default)]
struct Taken(Vec<(Rect, [Vec2; 4])>);

impl Taken {
    fn add(&mut self, corners: [Vec2; 4]) {
        self.0.extend(Rect::enclosing(corners).map(|bounds| (bounds, corners)));
    }

    fn overlaps(&self, corners: [Vec2; 4]) -> bool {
        let bounds = Rect::enclosing(corners).unwrap_or_default();
        self.0
            .iter()
            .any(|&(other, others)| bounds.overlaps(other) && !apart(corners, others) && !apart(others, corners))
    }
}

/// Whether a side of the first rectangle separates it from the second.
fn apart(first: [Vec2; 4], second: [Vec2; 4]) -> bool {
    [first[1] - first[0], first[3] - first[0]].into_iter().any(|side| {
        let along = second.map(|corner| (corner - first[0]).dot(side));
        along.iter().all(|&share| share <= 0.0) || along.iter().all(|&share| share >= side.length_squared())
    })
}
