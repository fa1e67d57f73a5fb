//! Chooses which of a frame's labels to show: the most important that fit without overlap.

use std::borrow::Cow;
use std::collections::BTreeSet;

use glam::Vec2;

use super::group_names::GroupName;
use super::labels::{FONT_SIZE, Label, Shown, USUAL_COUNT, edge_text, implied, tied_to};
use super::obstacles::Obstacles;
use super::wrap::Part;
use crate::view::core::mark::DISC_GROWTH;
use crate::view::{Color, Frame, Highlight, Mark, Rect, ScaleShift, Text};

const WIDEST: f32 = 190.0;
/// Space between a label and its node, in points.
const GAP: f32 = 3.0;
/// With no more nodes than this in view, every label is tried, unless the user has asked for fewer than usual.
const FEW_NODES: usize = 90;
/// Labels tried and labels shown in one pass, which bound its cost on any graph.
const MOST_TRIED: usize = 4_000;
const MOST_SHOWN: usize = 700;
/// While groups are named, nodes whose radius on screen is less than this are not.
const LEAST_NAMED: f32 = 4.0;
/// The places around its node that an optional label may take, as [`Text::align`], the best first.
const SIDES: [[f32; 2]; 8] =
    [[0.0, 0.5], [1.0, 0.5], [0.5, 1.0], [0.5, 0.0], [0.0, 1.0], [1.0, 1.0], [0.0, 0.0], [1.0, 0.0]];

/// Chooses the labels to show through `projection`. `moved` gives the anchors, if they are not the frame's.
///
/// Those in `incumbents` are tried first and on the same side, so that nothing flickers in motion.
pub(crate) fn choose(
    (frame, highlight): (&Frame, Option<&Highlight>),
    moved: Option<&dyn Fn(usize) -> Vec2>,
    projection: ScaleShift,
    incumbents: &[Shown],
) -> Vec<Shown> {
    let pane = Rect::new(Vec2::ZERO, frame.size);
    let drift = |node: usize| moved.map_or(Vec2::ZERO, |anchor| anchor(node) - frame.anchors[node]);
    let on_screen = |label: &Label| projection.apply(label.at + tied_to(label.node, label.edge, drift));
    let fits =
        |label: &Label| label.room.is_none_or(|room| (room * projection.scale).min_element() > label.size * 1.15);
    let offered = || -> Box<dyn Iterator<Item = Cow<Label>>> {
        match highlight {
            Some(highlight) => Box::new(highlight.labels(frame)),
            None => Box::new(frame.labels.iter().flatten().filter(|label| !label.only_if_selected).map(Cow::Borrowed)),
        }
    };
    let mut obstacles = Obstacles::new(frame, offered(), projection, &|node, at| projection.apply(at + drift(node)));
    let recedes = highlight.is_some_and(Highlight::recedes);
    let groups = frame.group_names.iter().filter(|_| !recedes);
    let mut shown: Vec<Shown> = groups
        .filter_map(|name| name.shown(frame.anchors[name.node] + drift(name.node), projection, &mut obstacles))
        .collect();
    let is_shown = |name: &&GroupName| shown.iter().any(|label| label.node == name.node);
    let titles: Vec<&String> = frame.group_names.iter().filter(is_shown).map(|name| &name.title).collect();
    let least = if shown.is_empty() { 0.0 } else { LEAST_NAMED / projection.scale.powf(DISC_GROWTH) };

    let has_implied =
        frame.label_limits.implied_size.is_some() && !frame.label_limits.implied_only_if_selected && !recedes;
    let discs =
        frame.nodes.iter().rev().take_while(|mark| has_implied && mark.as_disc().is_some_and(|disc| disc.1 >= least));
    let is_in_view =
        |mark: &&Mark| mark.as_disc().is_some_and(|(at, _)| pane.contains(projection.apply(at + drift(mark.row()))));
    let unlisted = discs.filter(is_in_view).filter_map(|mark| implied(frame, mark)).map(Cow::Owned);
    let is_large = |label: &Label| !label.optional || label.bold || label.clearance >= least;
    let in_view = offered().filter(|label| fits(label) && is_large(label) && pane.contains(on_screen(label)));
    let mut candidates: Vec<Cow<Label>> = in_view.chain(unlisted).take(MOST_TRIED).collect();
    let budget = match candidates.len() <= FEW_NODES && shown.is_empty() && frame.label_limits.optional >= USUAL_COUNT {
        true => FEW_NODES.max(frame.label_limits.optional),
        false => (frame.label_limits.optional as f32 * projection.scale.clamp(1.0, 5.0)) as usize,
    };
    let incumbent =
        |label: &Label| incumbents.iter().find(|shown| (shown.node, shown.edge) == (label.node, label.edge));
    if !incumbents.is_empty() {
        // In a zoom, a label that began near the pane's side would be gone a moment later.
        let middle = if moved.is_some() { pane } else { pane.shrink(frame.size * 0.1) };
        candidates.retain(|label| incumbent(label).is_some() || middle.contains(on_screen(label)));
        // Keeping their order keeps each from being pushed aside by one that came after it.
        let seniority =
            |label: &Label| incumbents.iter().position(|shown| (shown.node, shown.edge) == (label.node, label.edge));
        candidates.sort_by_cached_key(|label| (!label.bold, seniority(label).unwrap_or(usize::MAX)));
    }

    let (mut optional_shown, mut optional_tried) = (0, 0);
    let limit = frame
        .label_limits
        .nodes
        .map_or(usize::MAX, |limit| (limit as f32 * projection.scale.max(1.0).powi(2)) as usize);
    // A label may take several lines, and a node may have several labels.
    let (mut labels_shown, mut named) = (0, BTreeSet::new());
    for label in &candidates {
        let is_over_budget = label.optional && (optional_shown >= budget || optional_tried >= 4 * budget);
        if labels_shown >= MOST_SHOWN {
            break;
        } else if is_over_budget
            || named.len() >= limit && !named.contains(&label.node)
            || has_implied && named.contains(&label.node)
        {
            continue;
        }
        optional_tried += usize::from(label.optional);
        let (node, edge, at) = (label.node, label.edge, on_screen(label));
        let offset = label.at - tied_to(node, edge, |node| frame.anchors[node]);
        if let Some(lines) = label.cell.and_then(|cell| cell.scaled(projection.scale).lines(&whole(frame, label))) {
            let corners = |(line, _): &(Text, Part)| line.corners().map(|corner| corner + at);
            if lines.iter().all(|line| obstacles.is_free(corners(line))) {
                lines.iter().for_each(|line| obstacles.take(corners(line)));
                shown.extend(lines.into_iter().map(|(text, part)| Shown {
                    node,
                    edge,
                    offset,
                    shift: text.at,
                    text,
                    part,
                }));
                labels_shown += 1;
                named.insert(node);
                continue;
            }
        }
        let Some(text) = typeset(frame, label, projection.scale) else { continue };
        if !label.bold && !titles.is_empty() && titles.contains(&&frame.graph.label(node)) {
            continue;
        }
        let radius = label.clearance * projection.scale.powf(DISC_GROWTH);
        let kept = incumbent(label).filter(|_| label.optional).map(|shown| shown.text.align);
        let Some((text, covered)) = best_side(&obstacles, label, Text { at, ..text }, radius, kept) else { continue };
        // Only as many as the user asked for are worth hiding other nodes for.
        if covered > 0 && !label.bold && (label.keeps_clear || optional_shown >= frame.label_limits.optional) {
            continue;
        }
        obstacles.take(text.corners());
        if label.optional {
            // Later labels keep off the nodes already named, and do not run on from this one.
            obstacles.take(text.bounds().shrink(Vec2::X * -text.size * 0.6).corners());
            obstacles.take(Rect::around(at, Vec2::splat(radius * 0.8)).corners());
            optional_shown += 1;
        }
        shown.push(Shown { node, edge, offset, shift: shift(label, radius, text.align), text, part: Part::LineOf(1) });
        labels_shown += 1;
        named.insert(node);
    }
    shown
}

/// From a label's point to its text, which lies clear of a disc of this radius.
fn shift(label: &Label, radius: f32, align: Vec2) -> Vec2 {
    let reach = if radius > 0.0 { radius + GAP } else { 0.0 };
    Vec2::from_angle(label.angle).rotate((0.5 - align).normalize_or_zero()) * reach
}

/// The text on the free side of its disc where it covers the fewest other nodes, and how many those are.
///
/// A label already on show stays on the side it has `kept`, whatever moves beneath it.
fn best_side(
    obstacles: &Obstacles,
    label: &Label,
    mut text: Text,
    radius: f32,
    kept: Option<Vec2>,
) -> Option<(Text, usize)> {
    let (point, mut best) = (text.at, None::<(Vec2, usize)>);
    let others = SIDES.into_iter().map(Vec2::from).filter(|_| label.optional);
    for align in std::iter::once(kept.unwrap_or(label.align)).chain(others) {
        (text.at, text.align) = (point + shift(label, radius, align), align);
        let corners = text.corners();
        if obstacles.is_free(corners) && !(label.optional && obstacles.crosses_axis(corners)) {
            let covered = if label.optional && kept.is_none() { obstacles.discs_under(&text, label.node) } else { 0 };
            best = best.filter(|&(_, least)| least <= covered).or(Some((align, covered)));
            if covered == 0 {
                break;
            }
        }
    }
    best.map(|(align, covered)| (Text { at: point + shift(label, radius, align), align, ..text }, covered))
}

/// The label's text in one line, however long.
fn whole(frame: &Frame, label: &Label) -> Text {
    let content = label.edge.and_then(|edge| edge_text(&frame.graph, edge.row()));
    let halo = if label.color.is_some() { Color::CLEAR } else { frame.theme.background().faded(0.85) };
    let text = Text::new(
        content.unwrap_or_else(|| frame.graph.label(label.node)),
        label.at,
        label.size,
        label.color.unwrap_or(frame.theme.ink()),
    );
    Text { bold: label.bold, align: label.align, ..text }.turned(label.angle).with_halo(halo)
}

/// The label's text, cut to its room; none if too little of it would be left.
fn typeset(frame: &Frame, label: &Label, zoom: f32) -> Option<Text> {
    let whole = whole(frame, label);
    let text = whole.clone().fitted(label.room.map_or(WIDEST * label.size / FONT_SIZE, |room| room.x * zoom));
    (!text.content.is_empty() && (text.content == whole.content || text.content.chars().count() > 4)).then_some(text)
}
