//! Shows the selection in any view: it stands out with its edges and neighbours, and the rest recedes.

use super::{Color, Frame, Mark, Shape};

/// So few selected nodes are shown with their neighbours; a brushed crowd would light up the whole graph that way.
pub(crate) const FEW_SELECTED: usize = 3;
/// The share of its colour that a node outside the selection keeps.
const RECEDED_NODE: f32 = 0.2;
const RECEDED_EDGE: f32 = 0.22;
/// Marks no thicker than this are lines: emphasis thickens them instead of outlining them.
const LINE_RADIUS: f32 = 1.5;

pub(super) fn apply(frame: &mut Frame) {
    let (graph, selected) = (&frame.graph, &frame.selected);
    let mut chosen = vec![false; graph.node_count()];
    selected.iter().for_each(|&node| chosen[node] = true);
    let with_neighbours = selected.len() <= FEW_SELECTED;
    let stands_out = |mark: &Mark| {
        let (source, target) = graph.ends(mark.row());
        if with_neighbours { chosen[source] || chosen[target] } else { chosen[source] && chosen[target] }
    };
    let mut kept = chosen.clone();
    if let Some(parents) = graph.parents().filter(|_| frame.edges.is_empty()) {
        // Where a hierarchy is drawn as areas, parents first, a subtree stands out with its root.
        for node in frame.nodes.iter().filter(|mark| mark.growth == 1.0).map(Mark::row) {
            kept[node] |= parents[node].is_some_and(|parent| kept[parent as usize]);
        }
    }
    let lit = frame.edges.iter().filter(|mark| stands_out(mark)).count();
    let lit_alpha = (12.0 / (lit as f32).sqrt()).min(0.9);
    for mark in &mut frame.edges {
        if stands_out(mark) {
            let (source, target) = graph.ends(mark.row());
            (kept[source], kept[target]) = (true, true);
            mark.paint = mark.paint.map_colors(|color| match color.alpha() {
                0.0 => color,
                alpha => color.with_alpha(alpha.max(lit_alpha)),
            });
        } else {
            mark.paint = mark.paint.faded(RECEDED_EDGE);
        }
    }
    frame.edges.sort_by_key(stands_out);

    let (ink, background) = (frame.theme.ink(), frame.theme.background());
    for mark in &mut frame.nodes {
        if !kept[mark.row()] {
            recede(mark, RECEDED_NODE, background);
        } else if chosen[mark.row()] && is_line(mark) {
            mark.shape.thicken(if with_neighbours { 2.5 } else { 1.2 });
            let least = (12.0 / (selected.len() as f32).sqrt()).min(1.0);
            (mark.paint.fill, mark.paint.fill_end) =
                [mark.paint.fill, mark.paint.fill_end].map(|color| color.with_alpha(color.alpha().max(least))).into();
        } else if chosen[mark.row()] {
            (mark.paint.outline, mark.paint.outline_width) = (ink, if with_neighbours { 1.75 } else { 0.75 });
        }
    }
    // Areas that nest keep their order: a parent raised above its children would cover them.
    frame.nodes.sort_by_key(|mark| mark.growth < 1.0 && kept[mark.row()]);
    if let Some(labels) = &mut frame.labels {
        labels.retain(|label| kept[label.node] || !label.optional);
        labels.iter_mut().filter(|label| !kept[label.node]).for_each(|label| label.color = Some(frame.theme.missing()));
    }
}

/// Leaves a node's mark a `share` of its colour. Discs and areas stay as opaque, so edges do not show through them.
pub(super) fn recede(mark: &mut Mark, share: f32, background: Color) {
    mark.paint = match is_line(mark) {
        true => mark.paint.faded(share),
        false => mark.paint.map_colors(|color| background.mix(color, share).with_alpha(color.alpha())),
    };
}

fn is_line(mark: &Mark) -> bool {
    match mark.shape {
        Shape::Bar { from, to, radius, .. } => radius <= LINE_RADIUS && from != to && mark.growth == 0.0,
        Shape::Path { .. } | Shape::Link(_) => true,
        Shape::Polygon(_) => false,
    }
}
