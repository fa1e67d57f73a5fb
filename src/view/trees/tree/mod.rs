//! Trees as nodes and links: tidy, by leaf count, or as a dendrogram.

mod leaves;
mod page_fit;
mod projection;
#[cfg(test)]
mod tests;
mod tidy;

use std::sync::Arc;

use glam::Vec2;

use self::page_fit::PageFit;
use self::projection::{Projection, TreePoint};
use crate::graph::Column;
use crate::view::geometry::curve::{affordable, polar};
use crate::view::settings::{Key, choices};
use crate::view::shared::hierarchy::{self, Hierarchy, NodeLinkStyle, Tree, TreeForm};
use crate::view::shared::orientation::{ORIENTATION, Orientation};
use crate::view::text::label_room::counted;
use crate::view::{
    Axis, Changes, Context, Frame, Gesture, Layer, Mark, Rect, Scale, Setting, Settings, Shape, Side, Spacing, Text,
    View,
};
use crate::{ByAddress, Result};

choices! {
    enum TreeLayout {
        Tidy = "tidy",
        Leaves = "leaves",
        Dendrogram = "dendrogram",
    }
}

choices! {
    enum LinkShape {
        Auto = "auto",
        Curved = "curved",
        Straight = "straight",
        Elbow = "elbow",
    }
}

choices! {
    enum LeafLabels {
        Auto = "auto",
        Beside = "beside",
        Aligned = "aligned",
    }
}

const LAYOUT: Key<TreeLayout> = Key::choice(
    "layout",
    "Layout",
    "Tidy packs subtrees closely; leaves gives each leaf equal room; a dendrogram shows branch lengths",
);
const LINKS: Key<LinkShape> = Key::choice("links", "Links", "The shape of the links");
const BRANCH_LENGTH: Key<String> = Key::attribute(
    "branch_length",
    "Branch length",
    "The length of the branch above each node, or none to line up the leaves; by default the file's",
)
.or_none()
.shown_when(LAYOUT, &[TreeLayout::Dendrogram.word()]);
const LEAF_LABELS: Key<LeafLabels> = Key::choice(
    "leaf_labels",
    "Leaf labels",
    "Beside each leaf, or in line at the far end; auto aligns those of a crowded dendrogram",
);

/// Cousins lie this many times as far apart as siblings.
const COUSIN_GAP: f64 = 1.5;
/// Beyond so many nodes, links are too short to be seen curving.
const MOST_CURVED: usize = 30_000;

pub(crate) struct TreeView;

impl View for TreeView {
    fn name(&self) -> &'static str {
        "tree"
    }

    fn help(&self) -> &'static str {
        "Each node is linked to its children, one level further from the root. Double-click a parent to fold it."
    }

    fn settings(&self) -> Vec<Setting> {
        let own = vec![
            LAYOUT.declare(),
            ORIENTATION.declare(),
            LINKS.declare(),
            BRANCH_LENGTH.declare(),
            LEAF_LABELS.declare(),
        ];
        hierarchy::settings(TreeForm::Linked, own)
    }

    fn react(&self, gesture: Gesture, frame: &Frame, settings: &Settings) -> Changes {
        hierarchy::react(gesture, frame, settings)
    }

    fn follow_up(&self, before: &Settings, after: &Settings) -> Changes {
        hierarchy::follow_up(before, after)
    }

    fn draw(&self, context: &Context, frame: &mut Frame) -> Result<()> {
        let Some(hierarchy) = Hierarchy::of(context, TreeForm::Linked)? else { return Ok(()) };
        let layout =
            context.placed(ByAddress::of(&hierarchy), |context, hierarchy| Layout::new(context, &hierarchy.tree))?;
        let (tree, Layout { shares, step, deepest, lengths, note }) = (&hierarchy.tree, &*layout);
        let page = PageFit::new(context, &hierarchy, shares, *step, lengths.is_some());
        hierarchy.place_with_note(context, frame, note.as_ref(), |slot| page.projection.point(shares[slot]));
        if context.centres_only {
            return Ok(());
        }
        // Leaves on inner rings have less room than the last ring offers.
        let is_tapered =
            context.settings.get(LAYOUT) == TreeLayout::Leaves && matches!(page.projection, Projection::Radial { .. });
        let spacing = page.spacing * if is_tapered { 0.5 } else { 1.0 };
        // Discs may overlap a little in a middling tree, rather than vanish.
        let spacing = spacing.max(70.0 / (tree.count() as f32).sqrt());
        let look = hierarchy.node_link_style(
            context,
            frame,
            spacing,
            context.settings.get(LAYOUT) != TreeLayout::Dendrogram,
        )?;
        if let Some(lengths) = lengths.as_ref().filter(|_| deepest.is_normal()) {
            draw_lengths(frame, page.projection, Column::numbers(lengths.name(), vec![0.0, *deepest]));
        }
        draw_links(context, frame, tree, &look, page.projection, shares);
        for slot in tree.slots().rev() {
            frame.node(tree.row(slot), look.disc(slot, frame.anchors[tree.row(slot)], 1.0));
        }
        page.label(context, frame, &hierarchy, &look, shares);
        Ok(())
    }
}

/// Where the slots lie in the tree's own coordinates.
struct Layout {
    shares: Vec<TreePoint>,
    /// The share of the way across between two sibling leaves at the far end.
    step: f32,
    /// The greatest distance from the root.
    deepest: f64,
    /// The attribute that measures that distance, if one does.
    lengths: Option<Arc<Column>>,
    /// What was wrong with those lengths.
    note: Option<String>,
}

impl Layout {
    fn new(context: &Context, tree: &Tree) -> Result<Self> {
        let is_dendrogram = context.settings.get(LAYOUT) == TreeLayout::Dendrogram;
        let lengths = if is_dendrogram { branch_lengths(context)? } else { None };
        let (levels, note) = match &lengths {
            Some(column) => distances_by(column, tree),
            None if is_dendrogram => (leaves::levels_from_below(tree), None),
            None => (leaves::distances(tree, |_| 1.0), None),
        };
        let (across, step) = across(tree, context.settings);
        let deepest = levels.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        let shares = tree.slots().map(|slot| Vec2::new(across[slot] as f32, (levels[slot] / deepest) as f32)).collect();
        Ok(Self { shares, step, deepest, lengths, note })
    }
}

fn branch_lengths(context: &Context) -> Result<Option<Arc<Column>>> {
    Ok(match context.settings.get(BRANCH_LENGTH) {
        Some("none") => None,
        Some(name) => Some(context.graph.node_attribute(name)?),
        None => context.graph.node_table().get("branch_length").filter(|column| column.range().is_some()).cloned(),
    })
}

/// Each slot's distance from the root by these `lengths`, and a note if any is faulty.
fn distances_by(lengths: &Column, tree: &Tree) -> (Vec<f64>, Option<String>) {
    let length =
        |slot: usize| Some(tree.row(slot)).filter(|&row| row < lengths.rows()).and_then(|row| lengths.number(row));
    let faulty = (1..tree.count()).filter(|&slot| length(slot).is_none_or(|length| length < 0.0)).count();
    let distances = leaves::distances(tree, |slot| length(slot).unwrap_or(0.0).clamp(0.0, 1e290));
    (distances, (faulty > 0).then(|| format!("{} taken as 0", counted(faulty, "missing or negative length"))))
}

/// Each slot's share of the way across, and the share between two sibling leaves at the far end.
fn across(tree: &Tree, settings: &Settings) -> (Vec<f64>, f32) {
    let is_radial = settings.get(ORIENTATION) == Orientation::Radial;
    let positions = match settings.get(LAYOUT) {
        TreeLayout::Leaves if is_radial => return (leaves::wedges(tree), tree.leaf_counts()[0].recip() as f32),
        TreeLayout::Leaves => leaves::positions(tree),
        TreeLayout::Dendrogram => leaves::dendrogram_positions(tree),
        TreeLayout::Tidy => tidy::positions(tree, |left, right| {
            let gap = if tree.parent(left) == tree.parent(right) { 1.0 } else { COUSIN_GAP };
            // An inner ring is shorter, so the same distance on it takes a wider angle.
            if is_radial { gap * (tree.height() as f64 / tree.depth(left) as f64).min(6.0) } else { gap }
        }),
    };
    let [least, most] = [f64::min, f64::max].map(|pick| positions.iter().copied().fold(positions[0], pick));
    let breadth = most - least + if is_radial { 2.0 + (most - least) * 0.012 } else { 1.0 };
    let middle = least.midpoint(most);
    (positions.into_iter().map(|position| 0.5 + (position - middle) / breadth).collect(), breadth.recip() as f32)
}

fn draw_links(
    context: &Context,
    frame: &mut Frame,
    tree: &Tree,
    look: &NodeLinkStyle,
    projection: Projection,
    shares: &[TreePoint],
) {
    for (edge, [source, target], mut link) in look.other_edges() {
        // Straight links within a level would hide each other.
        if let (Shape::Link(form), true) = (&mut link.shape, source != target && shares[source].y == shares[target].y) {
            form.bow += 0.12;
        }
        frame.edge(edge, link);
    }
    let shape = match (context.settings.get(LINKS), context.settings.get(LAYOUT), projection) {
        (LinkShape::Auto, TreeLayout::Dendrogram, _) => LinkShape::Elbow,
        (LinkShape::Auto, TreeLayout::Leaves, Projection::Radial { .. }) => LinkShape::Straight,
        (LinkShape::Auto, ..) if tree.count() > MOST_CURVED => LinkShape::Straight,
        (chosen, ..) => chosen,
    };
    let steps = affordable(18, tree.count());
    for slot in 1..tree.count() {
        let (parent, child) = (shares[tree.parent(slot)], shares[slot]);
        let points = match shape {
            LinkShape::Straight => None,
            LinkShape::Elbow => Some(projection.elbow(parent, child)),
            LinkShape::Auto | LinkShape::Curved => Some(projection.curve(parent, child, steps)),
        };
        look.draw_link(frame, slot, points, 1.0);
    }
}

/// The scale of a dendrogram; `range` holds its two ends.
fn draw_lengths(frame: &mut Frame, projection: Projection, range: Column) {
    let (scale, theme) = (Scale::new(Arc::new(range), Spacing::Linear), frame.theme);
    let corner = |area: Rect, x: f32, y: f32| area.at(Vec2::new(x, y));
    let (axis, across) = match projection {
        Projection::TopDown(area) => {
            let area = area.inset(-8.0, 0.0, 0.0, 0.0);
            (Axis::new(scale, Side::Left, area.min, corner(area, 0.0, 1.0)), area.size().x)
        }
        Projection::Sideways(area) => {
            let area = area.inset(0.0, 0.0, 0.0, -8.0);
            (Axis::new(scale, Side::Bottom, corner(area, 0.0, 1.0), area.max), area.size().y)
        }
        Projection::Radial { centre, radius } => {
            for (share, label) in scale.ticks(5).into_iter().filter(|tick| tick.0 > 0.0) {
                frame.guide(Layer::Under, Mark::ring(centre, radius * share, 1.0, theme.grid()));
                let text = Text::new(label, polar(centre, radius * share, 0.0), 10.0, theme.muted());
                frame.text(text.with_halo(theme.background()));
            }
            return;
        }
    };
    axis.draw_grid(frame, across);
    axis.draw(frame, Layer::Under);
    axis.draw_title(frame);
}
