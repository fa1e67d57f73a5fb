//! The discs, lines and labels of a radial picture.

use std::f32::consts::PI;

use glam::Vec2;

use super::counted_edges::CountedEdges;
use super::layout::Drawing;
use super::{EDGE_TYPE, OTHER_EDGES, OtherEdges};
use crate::view::guides::axis::even_share;
use crate::view::style::edges::{EDGE_COLOR, EDGE_OPACITY, EDGE_VISIBILITY};
use crate::view::{Context, FEW_SELECTED, Frame, Label, Legend, Shape, Style, Swatch};

/// Of more edges outside the tree than this, only a sample is drawn unless all are asked for.
const MOST_OTHERS: usize = 700;

/// Draws the edges between the nodes that show: those outside the tree beneath, curved and in another colour.
pub(super) fn edges(
    frame: &mut Frame,
    context: &Context,
    counted: &CountedEdges,
    drawing: &Drawing,
    style: &Style,
    shown: &[bool],
) {
    let (graph, theme, settings, parents) = (context.graph, frame.theme, context.settings, &drawing.tree.parents);
    let (mut tree, mut others) = (Vec::new(), Vec::new());
    for (edge, (source, target)) in graph.all_ends().enumerate() {
        if shown[source] && shown[target] && counted.counts(edge) {
            let in_tree = parents[source] == Some(target as u32) || parents[target] == Some(source as u32);
            if in_tree { &mut tree } else { &mut others }.push(edge);
        }
    }
    let all_others = others.len();
    let wanted = match settings.get(OTHER_EDGES) {
        OtherEdges::All => all_others,
        OtherEdges::None => 0,
        OtherEdges::Auto => all_others.min(MOST_OTHERS),
    };
    let is_selected = |node: usize| context.selection().binary_search(&node).is_ok();
    others.retain(|&edge| {
        // An edge's share does not depend on the focus, so a refocus keeps the sample.
        let (source, target) = graph.ends(edge);
        even_share(edge) * (all_others as f64) < wanted as f64
            || context.selection().len() <= FEW_SELECTED && (is_selected(source) || is_selected(target))
    });

    let visibility = settings.get(EDGE_VISIBILITY) as f32;
    let opacity =
        |count: usize, strength: f32, most: f32| (strength / (count as f32).sqrt()).clamp(0.02, most) * visibility;
    let (tree_opacity, other_opacity) = (opacity(tree.len(), 14.0, 0.85), opacity(wanted, 4.5, 0.6));
    let has_own_colors = settings.get(EDGE_COLOR).is_some();
    // Beside nodes of several colours, one more hue would read as another category.
    let is_plain = drawing.branches.iter().all(|branch| style.color(branch.node) == style.color(drawing.tree.focus()));
    let other_color = if is_plain { theme.category(3) } else { theme.muted() };
    // An edge need not make way for twins that do not count.
    let is_single = !counted.is_counted.is_empty() && settings.get(EDGE_TYPE).len() <= 1;
    let repainted = |edge: usize, opacity: f32| {
        let (mut mark, (source, target)) = (style.link(edge), graph.ends(edge));
        if let (Shape::Link(link), true) = (&mut mark.shape, is_single && source != target) {
            (link.bend, link.bow) = (0.0, 0.0);
        }
        if settings.get(EDGE_OPACITY).is_none() {
            mark.paint = mark.paint.map_colors(|color| color.with_alpha(opacity.min(1.0)));
        }
        mark
    };
    for &edge in &others {
        let mut mark = repainted(edge, other_opacity);
        if !has_own_colors {
            mark.paint = mark.paint.map_colors(|color| other_color.with_alpha(color.alpha()));
        }
        let (source, target) = graph.ends(edge);
        if let (Shape::Link(link), true) = (&mut mark.shape, source != target) {
            let centre = context.area.centre();
            link.bow += bow(frame.anchors[source] - centre, frame.anchors[target] - centre);
        }
        frame.edge(edge, mark);
    }
    tree.iter().for_each(|&edge| frame.edge(edge, repainted(edge, tree_opacity)));

    let other_meaning = match others.len() < all_others {
        true => format!("other, {} % shown", (100 * others.len()).div_ceil(all_others)),
        false => "other".into(),
    };
    let other_swatch = if has_own_colors || !is_plain { theme.muted().faded(0.4) } else { other_color };
    let mut entries = vec![(Swatch::Line(theme.edge(), 1.5), "shortest path".to_owned())];
    entries.extend((all_others > 0).then_some((Swatch::Line(other_swatch, 1.5), other_meaning)));
    frame.legends.push(Legend::Swatches { title: counted.name.clone().unwrap_or_else(|| "edges".into()), entries });
}

/// An edge within a ring dips inside it, clear of the nodes between its ends. One between rings goes round with them.
fn bow(source: Vec2, target: Vec2) -> f32 {
    let turn = source.perp_dot(target).atan2(source.dot(target));
    match (source.length() - target.length()).abs() < 0.5 {
        true => 0.3 * turn.signum() * (1.0 - turn.abs() / PI).powi(3),
        false => -0.42 * (turn / 4.0).tan(),
    }
}

/// Draws the nodes that show, the largest on top, and offers each a label on its outer side.
pub(super) fn nodes(frame: &mut Frame, style: &Style, focus: usize, centre: Vec2, shown: &[bool]) {
    let mut nodes: Vec<usize> = (0..shown.len()).filter(|&node| shown[node]).collect();
    nodes.sort_by(|&a, &b| (b == focus).cmp(&(a == focus)).then(style.radius(b).total_cmp(&style.radius(a))));
    nodes.iter().rev().for_each(|&node| frame.node(node, style.disc(node, frame.anchors[node])));
    for node in nodes {
        let (at, outward) = (frame.anchors[node], (frame.anchors[node] - centre).normalize_or(Vec2::Y));
        let align = 0.5 - 0.5 * (outward * 1.6).clamp(Vec2::NEG_ONE, Vec2::ONE);
        frame.label(Label { align, bold: node == focus, ..Label::beside(node, at, style.radius(node)) });
    }
}
