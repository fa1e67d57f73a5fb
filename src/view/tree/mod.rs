//! Trees as nodes and links: tidy, by leaf count, or as a dendrogram.

mod leaves;
mod projection;
#[cfg(test)]
mod tests;
mod tidy;

use std::f32::consts::{PI, TAU};
use std::sync::Arc;

use glam::Vec2;

use self::projection::{Projection, Share};
use super::curve::{affordable, polar};
use super::hierarchy::{self, Form, Hierarchy, Look, Tree};
use super::lettering::{Row, counted, evenly, width};
use super::{Axis, Context, Frame, Gesture, Label, Layer, Mark, Rect, Scale, Setting, SettingKind, Settings, Side};
use super::{Spacing, Text, Value, View};
use crate::Result;
use crate::graph::Column;

/// Cousins lie this many times as far apart as siblings.
const COUSIN_GAP: f64 = 1.5;
/// Beyond so many nodes, links are too short to be seen curving.
const MOST_CURVED: usize = 30_000;
/// Room for the axis of branch lengths, in points.
const AXIS_ROOM: f32 = 46.0;

pub(super) struct TreeView;

impl View for TreeView {
    fn name(&self) -> &'static str {
        "tree"
    }

    fn help(&self) -> &'static str {
        "Each node is linked to its children, one level further from the root. Double-click a parent to fold it."
    }

    fn settings(&self) -> Vec<Setting> {
        let own = vec![
            Setting::choice(
                "layout",
                &["tidy", "leaves", "dendrogram"],
                "Tidy packs subtrees closely; leaves gives each leaf equal room; a dendrogram shows branch lengths",
            ),
            Setting::choice("orientation", &["top-down", "sideways", "radial"], "Which way the tree grows"),
            Setting::choice("links", &["auto", "curved", "straight", "elbow"], "The shape of the links"),
            Setting::new(
                "branch_length",
                SettingKind::Attribute,
                "The length of the branch above each node, or none to line up the leaves; by default the file's",
            )
            .or_none()
            .shown_when("layout", &["dendrogram"]),
        ];
        hierarchy::settings(Form::Linked, own)
    }

    fn react(&self, gesture: Gesture, frame: &Frame, settings: &Settings) -> Vec<(String, Value)> {
        hierarchy::react(gesture, frame, settings)
    }

    fn follow_up(&self, before: &Settings, after: &Settings) -> Vec<(String, Value)> {
        hierarchy::follow_up(before, after)
    }

    fn draw(&self, context: &Context, frame: &mut Frame) -> Result<()> {
        let Some(mut hierarchy) = Hierarchy::new(context, Form::Linked)? else { return Ok(()) };
        let (levels, lengths) = levels(context, &mut hierarchy)?;
        let tree = &hierarchy.tree;
        let (across, step) = across(tree, context.settings);
        let deepest = levels.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        let shares: Vec<Share> =
            tree.slots().map(|slot| Vec2::new(across[slot] as f32, (levels[slot] / deepest) as f32)).collect();
        let page = Page::new(context, &hierarchy, &shares, step, lengths.is_some());
        hierarchy.place(context, frame, |slot| page.projection.point(shares[slot]));
        if context.centres_only {
            return Ok(());
        }
        // Leaves on inner rings have less room than the last ring offers.
        let is_tapered =
            context.settings.text("layout") == "leaves" && matches!(page.projection, Projection::Radial { .. });
        let spacing = page.spacing * if is_tapered { 0.5 } else { 1.0 };
        // Discs may overlap a little in a middling tree, rather than vanish.
        let look = hierarchy.look(context, frame, spacing.max(70.0 / (tree.count() as f32).sqrt()))?;
        if let Some(lengths) = lengths.filter(|_| deepest.is_normal()) {
            draw_lengths(frame, page.projection, Column::numbers(lengths.name(), vec![0.0, deepest]));
        }
        draw_links(context, frame, tree, &look, page.projection, &shares);
        for slot in tree.slots().rev() {
            frame.node(tree.row(slot), look.disc(slot, frame.anchors[tree.row(slot)], 1.0));
        }
        page.label(frame, &hierarchy, &look, &shares);
        Ok(())
    }
}

/// Each slot's distance from the root, and the attribute that measures it, if one does.
fn levels(context: &Context, hierarchy: &mut Hierarchy) -> Result<(Vec<f64>, Option<Arc<Column>>)> {
    let (data, tree) = (context.graph, &hierarchy.tree);
    if context.settings.text("layout") != "dendrogram" {
        return Ok((leaves::distances(tree, |_| 1.0), None));
    }
    let column = match context.settings.chosen("branch_length") {
        Some("none") => None,
        Some(name) => Some(data.node_attribute(name)?),
        None => data.node_table().get("branch_length").filter(|column| column.range().is_some()).cloned(),
    };
    let Some(column) = column else { return Ok((leaves::levels_from_below(tree), None)) };
    let length =
        |slot: usize| Some(tree.row(slot)).filter(|&row| row < column.rows()).and_then(|row| column.number(row));
    let faulty = (1..tree.count()).filter(|&slot| length(slot).is_none_or(|length| length < 0.0)).count();
    let distances = leaves::distances(tree, |slot| length(slot).unwrap_or(0.0).clamp(0.0, 1e290));
    if faulty > 0 {
        hierarchy.notes.push(format!("{} taken as 0", counted(faulty, "missing or negative length")));
    }
    Ok((distances, Some(column)))
}

/// Each slot's share of the way across, and the share between two sibling leaves at the far end.
fn across(tree: &Tree, settings: &Settings) -> (Vec<f64>, f32) {
    let is_radial = settings.text("orientation") == "radial";
    let positions = match settings.text("layout") {
        "leaves" if is_radial => return (leaves::wedges(tree), tree.leaf_counts()[0].recip() as f32),
        "leaves" => leaves::positions(tree),
        "dendrogram" => leaves::dendrogram_positions(tree),
        _ => tidy::positions(tree, |left, right| {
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

/// Where the tree lies, clear of its labels.
struct Page {
    projection: Projection,
    leaf_labels: Row,
    /// Whether the leaves of a top-down tree have room for level labels.
    level_leaves: bool,
    /// Whether nodes lie on levels, as opposed to at their branch lengths.
    has_levels: bool,
    /// The distance between sibling leaves at the far end.
    spacing: f32,
}

impl Page {
    fn new(context: &Context, hierarchy: &Hierarchy, shares: &[Share], step: f32, has_axis: bool) -> Self {
        let (tree, area) = (&hierarchy.tree, hierarchy.area);
        let leaves: Vec<usize> = tree.slots().filter(|&slot| tree.is_leaf(slot)).map(|slot| tree.row(slot)).collect();
        let row = |spacing: f32, most: f32| Row::new(context, hierarchy.graph(), &leaves, spacing, most.min(190.0));
        let axis = if has_axis { AXIS_ROOM } else { 0.0 };
        let mut level_leaves = false;
        let (projection, leaf_labels) = match context.settings.text("orientation") {
            "radial" => {
                let outer = area.size().min_element() / 2.0;
                let labels = row(TAU * outer * 0.75 * step, outer * 0.27);
                (Projection::radial_in(area, shares, labels.reach + 4.0), labels)
            }
            "sideways" => {
                let labels = row(area.size().y * step, area.size().x * 0.3);
                let root = if hierarchy.is_named(0) { width(&hierarchy.graph().label(tree.row(0)), 12.0) } else { 0.0 };
                (Projection::Sideways(area.inset(root.min(120.0) + 10.0, 0.0, labels.reach + 6.0, axis)), labels)
            }
            _ => {
                let labels = row(area.size().x * step, area.size().y * 0.25);
                level_leaves = labels.reach < area.size().x * step;
                let below = if level_leaves { 22.0 } else { labels.reach + 6.0 };
                (Projection::TopDown(area.inset(axis * 1.3, 20.0, 0.0, below)), labels)
            }
        };
        Self { projection, leaf_labels, level_leaves, has_levels: !has_axis, spacing: projection.breadth() * step }
    }

    fn label(&self, frame: &mut Frame, hierarchy: &Hierarchy, look: &Look, shares: &[Share]) {
        let tree = &hierarchy.tree;
        let (leaves, parents): (Vec<usize>, Vec<usize>) = tree
            .depth_first()
            .into_iter()
            .filter(|&slot| hierarchy.is_named(slot))
            .partition(|&slot| tree.is_leaf(slot));
        let place = |slot: usize| (tree.row(slot), self.projection.point(shares[slot]), look.radius(slot));
        let level = |slot: usize, align: Vec2| {
            let (node, at, clearance) = place(slot);
            Label { align, clearance, ..Label::at(node, at) }
        };
        let along = |slot: usize, turn: f32| {
            let (node, at, radius) = place(slot);
            Label::outward(node, at, radius, self.projection.outward(shares[slot]) + turn)
        };
        let of_parent = |&slot: &usize| {
            let label = match self.projection {
                Projection::Radial { .. } if slot > 0 => along(slot, PI),
                Projection::Sideways(_) => level(slot, Vec2::new(1.0, 0.5)),
                _ => level(slot, Vec2::new(0.5, 1.0)),
            };
            Label { bold: true, size: (self.leaf_labels.size + 1.5).min(label.size), ..label }
        };
        let mut parents = parents;
        parents.sort_by(|&a, &b| hierarchy.totals[b].total_cmp(&hierarchy.totals[a]));
        let (main, minor) = parents.split_at(parents.len().min(60));
        let of_leaf = |slot: usize| match self.level_leaves {
            true => level(slot, Vec2::new(0.5, 0.0)),
            false if shares[slot].y == 1.0 || !self.has_levels => self.leaf_labels.fit(along(slot, 0.0)),
            // Such a label lies over the next level's links, so in a crowd it waits for the zoom.
            false => {
                let room = Some(Vec2::new(self.leaf_labels.reach, self.spacing * 3.5));
                Label { room, ..self.leaf_labels.fit(along(slot, 0.0)) }
            }
        };
        let labels = main.iter().map(of_parent).chain(evenly(&leaves).map(of_leaf)).chain(minor.iter().map(of_parent));
        labels.for_each(|label| frame.label(label));
    }
}

fn draw_links(
    context: &Context,
    frame: &mut Frame,
    tree: &Tree,
    look: &Look,
    projection: Projection,
    shares: &[Share],
) {
    for (edge, _, link) in look.other_edges() {
        frame.edge(edge, link);
    }
    let shape = match (context.settings.text("links"), context.settings.text("layout"), projection) {
        ("auto", "dendrogram", _) => "elbow",
        ("auto", "leaves", Projection::Radial { .. }) => "straight",
        ("auto", ..) if tree.count() > MOST_CURVED => "straight",
        (chosen, ..) => chosen,
    };
    let steps = affordable(18, tree.count());
    for slot in 1..tree.count() {
        let (parent, child) = (shares[tree.parent(slot)], shares[slot]);
        let points = match shape {
            "straight" => None,
            "elbow" => Some(projection.elbow(parent, child)),
            _ => Some(projection.curve(parent, child, steps)),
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
