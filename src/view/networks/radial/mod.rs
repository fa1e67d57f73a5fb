//! Radial exploration: rings of equal distance around a focus (Yee, Fisher, Dhamija and Hearst, 2001).

mod counted_edges;
mod layout;
mod marks;
mod rings;
#[cfg(test)]
mod tests;
mod trail;
mod tree;
mod wedges;

use std::sync::Arc;

use self::counted_edges::CountedEdges;
use self::layout::LayoutOptions;
use self::rings::PlotCircle;
use self::trail::{DrawingCache, Visit};
use self::tree::Folding;
use crate::view::settings::polar::POLAR;
use crate::view::settings::{Key, choices};
use crate::view::style::nodes::NODE_SCALE;
use crate::view::{
    Changes, Context, Frame, Gesture, Rect, Rings, Scale, Setting, Settings, Spacing, Style, Value, View,
};
use crate::{ByAddress, Result};

choices! {
    enum RingSpacing {
        Need = "need",
        Even = "even",
    }
}

choices! {
    enum OtherEdges {
        Auto = "auto",
        All = "all",
        None = "none",
    }
}

choices! {
    pub(crate) enum Click {
        Refocus = "refocus",
        Select = "select",
    }
}

pub(crate) const FOCUS: Key<String> =
    Key::node("focus", "Focus", "The node in the middle; by default the best connected");
const RINGS: Key<String> =
    Key::attribute("rings", "Rings by", "The attribute that the rings show in place of distance");
const RING_SPACING: Key<RingSpacing> =
    Key::choice("ring_spacing", "Ring spacing", "Give full rings more room, or all the same");
pub(crate) const EDGE_TYPE: Key<Vec<String>> =
    Key::texts("edge_type", "Edge types", "Use only the edges of these types");
const EDGE_TYPE_ATTRIBUTE: Key<String> = Key::edge_attribute(
    "edge_type_attribute",
    "Types from",
    "The edge attribute that holds the types; by default the first with categories",
);
const OTHER_EDGES: Key<OtherEdges> = Key::choice(
    "other_edges",
    "Other edges",
    "The edges outside the tree; auto draws a sample of a crowd, and all of a selected node's",
);
const DEPTH: Key<usize> = Key::integer("depth", "Depth", 0, 0..=100, "Fold what lies beyond this ring; 0 for no limit");
const CROWD: Key<usize> = Key::integer(
    "crowd",
    "Fold above",
    2500,
    0..=10_000_000,
    "Fold subtrees when there are more nodes than this; 0 for never",
);
const UNTANGLE: Key<bool> = Key::flag(
    "untangle",
    "Untangle",
    true,
    "Share children evenly among parents, and put linked subtrees side by side",
);
pub(crate) const CLICK: Key<Click> =
    Key::choice("click", "Click", "What a click on a node does; a double click refocuses");
const KEEP_ORIENTATION: Key<bool> = Key::flag(
    "keep_orientation",
    "Keep orientation",
    true,
    "Keep the direction of the edge from the new focus to its old parent",
)
.in_group("Motion");
const KEEP_ORDER: Key<bool> =
    Key::flag("keep_order", "Keep order", true, "Keep the circular order of each node's edges when the focus moves")
        .in_group("Motion");
const OPEN: Key<Vec<String>> = Key::texts("open", "Open wedges", "The nodes whose wedges are opened").hidden();
const TRAIL: Key<Value> =
    Key::data("trail", "Earlier focuses", "The earlier focuses, oldest first, which decide orientation and order")
        .hidden();
const AHEAD: Key<Value> =
    Key::data("ahead", "Later focuses", "The focuses that going forward returns to, the next one last").hidden();

/// Room for the outermost nodes and their labels, in points.
const MARGIN: f32 = 12.0;
/// The nodes of a graph that folds are sized as those of a graph of this many.
const NODES_WHEN_FOLDED: f32 = 1400.0;
/// Nodes shrink to no less than this share of their size to make room on a full ring.
const LEAST_SHRINK: f64 = 0.6;

#[derive(Default)]
pub(crate) struct Radial {
    cache: Arc<DrawingCache>,
}

impl View for Radial {
    fn name(&self) -> &'static str {
        "radial"
    }

    fn help(&self) -> &'static str {
        "Each ring is one step further from the node in the middle. Click a node to make it the focus."
    }

    fn settings(&self) -> Vec<Setting> {
        vec![
            FOCUS.declare(),
            RINGS.declare(),
            RING_SPACING.declare(),
            EDGE_TYPE.declare(),
            EDGE_TYPE_ATTRIBUTE.declare(),
            OTHER_EDGES.declare(),
            DEPTH.declare(),
            CROWD.declare(),
            UNTANGLE.declare(),
            CLICK.declare(),
            POLAR.declare(),
            KEEP_ORIENTATION.declare(),
            KEEP_ORDER.declare(),
            OPEN.declare(),
            TRAIL.declare(),
            AHEAD.declare(),
        ]
    }

    fn react(&self, gesture: Gesture, frame: &Frame, settings: &Settings) -> Changes {
        let is_focus =
            |node: usize| frame.motion.rings.as_ref().is_some_and(|rings| rings.order.first() == Some(&(node as u32)));
        match gesture {
            Gesture::Click(_) if settings.get(CLICK) == Click::Select => Vec::new(),
            Gesture::Click(node) | Gesture::DoubleClick(Some(node)) if !is_focus(node) => {
                vec![FOCUS.to(frame.graph.id(node))]
            }
            Gesture::Back => trail::step(settings, TRAIL, AHEAD),
            Gesture::Forward => trail::step(settings, AHEAD, TRAIL),
            _ => Vec::new(),
        }
    }

    fn follow_up(&self, before: &Settings, after: &Settings) -> Changes {
        trail::follow_up(before, after)
    }

    fn draw(&self, context: &Context, frame: &mut Frame) -> Result<()> {
        let (graph, settings) = (context.graph, context.settings);
        if graph.node_count() == 0 {
            return Ok(());
        }
        let half = context.area.size().min_element() / 2.0;
        let circle = PlotCircle { centre: context.area.centre(), rim: (half - MARGIN).max(half / 2.0) };
        let ring_values = settings.get(RINGS).map(|name| graph.node_attribute(name)).transpose()?;
        let folding = if ring_values.is_some() || context.centres_only { Folding::NEVER } else { folding(settings) };
        let mut style = sized_style(context, folding, 1.0)?;
        let is_changing = context.window.is_some() || graph.traffic().is_some();
        let options = LayoutOptions {
            rim: f64::from(circle.rim),
            diameters: (0..graph.node_count()).map(|node| 2.0 * style.radius(node)).collect(),
            folding,
            even_rings: settings.get(RING_SPACING) == RingSpacing::Even,
            untangle: settings.get(UNTANGLE) && !is_changing,
            keep_orientation: settings.get(KEEP_ORIENTATION),
            keep_order: settings.get(KEEP_ORDER),
        };
        let counted = context.placed((), |context, ()| CountedEdges::new(context))?;
        // An earlier focus that the data no longer has is passed over.
        let trail = Visit::listed(settings, TRAIL).into_iter().filter_map(|visit| find(&counted, &visit).ok());
        let visits = (trail.collect::<Vec<_>>(), find(&counted, &Visit::current(settings))?);
        let key = (ByAddress::of(&self.cache), ByAddress::of(&counted), options, visits);
        let placed = context.placed(key, |_, (cache, counted, options, (trail, visit))| {
            let drawing = cache.drawing(counted, options, trail, visit);
            Ok((rings::unreachable(counted.adjacency(), &drawing), drawing))
        })?;
        let (unreachable, drawing) = &*placed;

        let mut shown = vec![false; graph.node_count()];
        let mut outside = unreachable.clone();
        drawing.branches.iter().for_each(|branch| shown[branch.node] = true);
        let reason = if let Some(values) = ring_values {
            shown.fill(true);
            outside = circle.by_value(frame, drawing, outside, &Scale::new(values, Spacing::Auto));
            "with no value"
        } else {
            circle.by_distance(frame, drawing);
            if drawing.fullness() > 1.1 && graph.node_count() <= folding.crowd && !context.centres_only {
                style = sized_style(context, folding, drawing.fullness().recip().max(LEAST_SHRINK))?;
            }
            "not reachable"
        };
        outside.retain(|&node| context.hidden_nodes.get(node) != Some(&true));
        let count = outside.len();
        outside.truncate(folding.crowd);
        outside.iter().for_each(|&node| shown[node] = true);
        circle.band(frame, &outside, count, reason);
        if context.centres_only {
            return Ok(());
        }
        frame.legends.splice(..0, style.legends().iter().cloned());
        marks::edges(frame, context, &counted, drawing, &style, &shown);
        marks::nodes(frame, &style, drawing.tree.focus(), circle.centre, &shown);
        wedges::draw(frame, circle, drawing, &style, settings);
        let (order, parents) = (drawing.clockwise(), drawing.tree.parents.clone());
        frame.motion.rings = Some(Arc::new(Rings { centre: circle.centre, order, parents }));
        Ok(())
    }
}

fn folding(settings: &Settings) -> Folding {
    let limit = |key: Key<usize>| Some(settings.get(key)).filter(|&limit| limit > 0);
    Folding { depth: limit(DEPTH).map_or(u32::MAX, |depth| depth as u32), crowd: limit(CROWD).unwrap_or(usize::MAX) }
}

/// The common style, sized for the nodes that show instead of the whole graph, and then shrunk.
fn sized_style(context: &Context, folding: Folding, shrink: f64) -> Result<Style> {
    let nodes = context.graph.node_count();
    let roominess = if nodes > folding.crowd { (nodes as f32 / NODES_WHEN_FOLDED).sqrt().max(1.0) } else { 1.0 };
    let area = Rect::around(context.area.centre(), context.area.size() * roominess / 2.0);
    let settings = context.settings.clone().with(NODE_SCALE, context.settings.get(NODE_SCALE) * shrink);
    context.style_with(&settings, area)
}

/// The rows that a visit names. In a live graph, a focus that has left has passed its place to a neighbour.
fn find(counted: &CountedEdges, visit: &Visit<&str>) -> Result<Visit<usize>> {
    let graph = &counted.graph;
    // Ranking by all edges keeps the default focus still while those that count come and go.
    let rank = |&node: &usize| (!counted.adjacency().of(node).is_empty(), graph.adjacency().of(node).len());
    let default = || {
        let home = graph.traffic().and_then(|traffic| graph.row(traffic.home.as_deref()?));
        home.or_else(|| (0..graph.node_count()).rev().max_by_key(rank)).unwrap_or(0)
    };
    let focus = match graph.traffic() {
        _ if visit.focus.is_empty() => default(),
        None => graph.find(visit.focus)?,
        Some(traffic) => {
            let heir = traffic.succession(visit.focus).find_map(|id| graph.row(id));
            heir.or_else(|| graph.find(visit.focus).ok()).unwrap_or_else(default)
        }
    };
    Ok(Visit { focus, opened: visit.opened.iter().filter_map(|name| graph.find(name).ok()).collect() })
}
