//! What the views of attributes share: which items they show, and their discs and labels.

use std::sync::Arc;

use glam::Vec2;
use hashbrown::HashSet;

use crate::Result;
use crate::graph::{Column, ColumnKind, Graph};
use crate::view::settings::{Key, choices};
use crate::view::style::edges::{
    AutoFlag, EDGE_COLOR, EDGE_GRADIENT, EDGE_OPACITY, EDGE_TINT, EDGE_WIDTH, EdgeTint, FAN,
};
use crate::view::style::nodes::NODE_SCALE;
use crate::view::style::uncertain::{BLUR, EDGE_PROBABILITY, EDGE_SIMILARITY};
use crate::view::{
    Changes, Color, Context, Frame, Label, Mark, Scope, Setting, SettingKind, Settings, Style, Subject, View,
};

choices! {
    pub(crate) enum ItemKind {
        Nodes = "nodes",
        Edges = "edges",
    }
}

choices! {
    pub(crate) enum GraphsShown {
        All = "all",
        Own = "own",
    }
}

pub(crate) const ITEMS: Key<ItemKind> =
    Key::choice("items", "Items", "What each mark stands for; edges bring their own attributes");
pub(crate) const GRAPHS: Key<GraphsShown> =
    Key::choice("graphs", "Graphs", "Show every loaded graph, or only this pane's");

pub(crate) fn setting() -> Setting {
    ITEMS.declare()
}

pub(crate) fn graphs_setting() -> Setting {
    GRAPHS.declare()
}

pub(crate) fn subject(settings: &Settings, compares: bool) -> Subject {
    Subject { edges: settings.get(ITEMS) == ItemKind::Edges, scope: if compares { Scope::All } else { Scope::Own } }
}

/// Nodes and edges have different attributes, so a change of items forgets the chosen ones.
pub(crate) fn follow_up(view: &dyn View, before: &Settings, after: &Settings) -> Changes {
    let mut stale = if before.get(ITEMS) == after.get(ITEMS) { Vec::new() } else { view.drawing_settings() };
    stale.retain(|setting| {
        matches!(setting.kind, SettingKind::Attribute | SettingKind::Attributes)
            && after.value(setting.name) != Some(&setting.default)
    });
    stale.into_iter().map(|setting| (setting.name.to_owned(), setting.default)).collect()
}

/// How much smaller discs are in each of so many plots than in a node-link picture.
pub(crate) fn shrinkage(plots: usize) -> f64 {
    if plots > 1 { 0.55 } else { 0.72 }
}

/// The nodes' style for a view without edges, in which the `unmapped` settings are `none`.
/// Its legends go in the frame.
pub(crate) fn style(context: &Context, frame: &mut Frame, scale: f64, unmapped: &[Key<String>]) -> Result<Style> {
    let unused = [EDGE_COLOR, EDGE_GRADIENT, EDGE_WIDTH, EDGE_OPACITY, EDGE_PROBABILITY, BLUR];
    let mut settings = context.settings.clone().with(NODE_SCALE, context.settings.get(NODE_SCALE) * scale);
    settings = settings.with(FAN, AutoFlag::Off).with(EDGE_TINT, EdgeTint::Plain).with(EDGE_SIMILARITY, Vec::new());
    for &key in unused.iter().chain(unmapped) {
        settings = settings.with(key, "none");
    }
    let mut style = context.style_with(&settings, context.area)?;
    // A crowd's discs are sized to lie among edges. Alone in a plot they would be lost.
    let nodes = context.graph.node_count();
    let wanted = (16.0 / (nodes as f64).powf(0.25)).clamp(0.9, 2.2) * context.settings.get(NODE_SCALE);
    let least = f64::from((0..nodes).map(|node| style.radius(node)).fold(f32::MAX, f32::min));
    if least < wanted {
        let scale = settings.get(NODE_SCALE) * wanted / least;
        style = context.style_with(&settings.with(NODE_SCALE, scale), context.area)?;
    }
    frame.legends.extend_from_slice(style.legends());
    Ok(style)
}

/// An item's disc in a plot; hollow where its place is only that of the missing values.
pub(crate) fn disc(style: &Style, frame: &Frame, node: usize, centre: Vec2, is_missing: bool) -> Mark {
    let (radius, crowd) = (style.radius(node), (frame.anchors.len() as f32).sqrt());
    let mut disc = match is_missing {
        true => Mark::disc(centre, radius, Color::CLEAR).outlined((radius * 0.45).min(1.3), style.color(node)),
        false => style.disc(node, centre),
    };
    disc.paint = disc.paint.faded((50.0 / crowd).clamp(0.35, 0.85));
    disc
}

/// Adds a mark; a node's first sets its anchor.
pub(crate) fn place(frame: &mut Frame, node: usize, centre: Vec2, mark: Mark) {
    if !frame.anchors[node].is_finite() {
        frame.anchors[node] = centre;
    }
    frame.node(node, mark);
}

/// Offers labels for the largest discs first and, among discs of one size, for those furthest from the rest.
pub(crate) fn label(context: &Context, frame: &mut Frame, style: &Style) {
    let placed = || frame.anchors.iter().copied().enumerate().filter(|(_, anchor)| anchor.is_finite());
    let middle = placed().map(|(_, anchor)| anchor).sum::<Vec2>() / placed().count().max(1) as f32;
    // The rows of a plain table are only numbered, and the numbers say nothing.
    let is_named = |node: usize| context.graph.edge_count() > 0 || context.graph.label(node).parse::<usize>().is_err();
    let beside =
        |(node, anchor)| Label { only_if_selected: !is_named(node), ..Label::beside(node, anchor, style.radius(node)) };
    let mut labels: Vec<Label> = placed().map(beside).collect();
    // A hollow disc lies apart only because its value is missing.
    let hollow: HashSet<usize> =
        frame.nodes.iter().filter(|mark| mark.paint.fill == Color::CLEAR).map(Mark::row).collect();
    let remoteness = |label: &Label| if hollow.contains(&label.node) { 0.0 } else { label.at.distance_squared(middle) };
    labels.sort_by(|a, b| b.clearance.total_cmp(&a.clearance).then(remoteness(b).total_cmp(&remoteness(a))));
    // In a plot the discs are the data, so only the first name may hide any.
    labels.iter_mut().filter(|label| !label.only_if_selected).skip(1).for_each(|label| label.keeps_clear = true);
    frame.labels = Some(labels);
}

/// The stored attributes that measure something: not positions, two-valued codes or another's uncertainty.
pub(crate) fn quantities(graph: &Graph) -> impl Iterator<Item = &Arc<Column>> {
    let varied = |column: &Column| {
        let between = |(low, high)| {
            (0..column.rows()).filter_map(|row| column.number(row)).any(|value| low < value && value < high)
        };
        column.uncertainty().is_some() || column.range().is_some_and(between)
    };
    let is_companion = |name: &str| {
        let name = name.to_lowercase();
        let stem = name.strip_suffix("uncertainty").or_else(|| name.strip_suffix("confidence"));
        let paired = stem.and_then(|stem| graph.node_table().get_ignoring_case(stem.strip_suffix(['_', ' ', '.'])?));
        paired.is_some_and(|column| column.uncertainty().is_some())
    };
    graph.node_table().columns().iter().filter(move |column| {
        matches!(column.kind(), ColumnKind::Number | ColumnKind::Time)
            && !["x", "y", "z", "label", "name"].contains(&column.name())
            && !is_companion(column.name())
            && varied(column)
    })
}
