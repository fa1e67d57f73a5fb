//! Fits a tree and its labels on the page.

use std::f32::consts::{PI, TAU};

use glam::Vec2;

use super::projection::{Projection, TreePoint};
use super::{LEAF_LABELS, LeafLabels};
use crate::view::shared::hierarchy::{Hierarchy, NodeLinkStyle};
use crate::view::shared::orientation::{ORIENTATION, Orientation};
use crate::view::text::label_room::{LabelRow, evenly, width};
use crate::view::text::labels::LABELS;
use crate::view::{Context, Frame, Label, Layer, Mark};

/// Room for the axis of branch lengths, in points.
const AXIS_ROOM: f32 = 46.0;
/// With more leaves than this, the lines to their labels would be one grey area.
const MOST_LED: usize = 2_000;
/// The height of a line of small text, in points.
const LEAST_LINE: f32 = 8.0;

/// Where the tree lies, clear of its labels.
pub(super) struct PageFit {
    pub projection: Projection,
    leaf_labels: LabelRow,
    /// Whether the leaves of a top-down tree have room for level labels.
    level_leaves: bool,
    /// Whether nodes lie on levels, as opposed to at their branch lengths.
    has_levels: bool,
    /// The distance between sibling leaves at the far end.
    pub spacing: f32,
    /// Whether the leaves' labels stand in line at the far end, wherever their leaves are.
    is_aligned: bool,
}

impl PageFit {
    pub fn new(context: &Context, hierarchy: &Hierarchy, shares: &[TreePoint], step: f32, has_axis: bool) -> Self {
        let (tree, area) = (&hierarchy.tree, hierarchy.area);
        let leaves: Vec<usize> = tree.slots().filter(|&slot| tree.is_leaf(slot)).map(|slot| tree.row(slot)).collect();
        let row =
            |spacing: f32, most: f32| LabelRow::new(context, hierarchy.graph(), &leaves, spacing, most.min(190.0));
        let axis = if has_axis { AXIS_ROOM } else { 0.0 };
        let mut level_leaves = false;
        let orientation = context.settings.get(ORIENTATION);
        let is_aligned = match context.settings.get(LEAF_LABELS) {
            // Where leaves lie closer than a line of text, the label of a short branch would cover longer ones.
            LeafLabels::Auto => {
                let breadth = match orientation {
                    Orientation::Radial => area.size().min_element(),
                    Orientation::Sideways => area.size().y,
                    Orientation::TopDown => area.size().x,
                };
                has_axis && breadth * step < LEAST_LINE
            }
            chosen => chosen == LeafLabels::Aligned,
        };
        let is_aligned = is_aligned && context.settings.get(LABELS) > 0;
        let (projection, leaf_labels) = match orientation {
            Orientation::Radial => {
                let outer = area.size().min_element() / 2.0;
                let labels = row(TAU * outer * 0.75 * step, outer * 0.27);
                let tips = shares.iter().map(|&share| if is_aligned { share.with_y(1.0) } else { share });
                (Projection::radial_in(area, tips, labels.reach + 4.0), labels)
            }
            Orientation::Sideways => {
                let labels = row(area.size().y * step, area.size().x * 0.3);
                let root = if hierarchy.is_named(0) { width(&hierarchy.graph().label(tree.row(0)), 12.0) } else { 0.0 };
                (Projection::Sideways(area.inset(root.min(120.0) + 10.0, 0.0, labels.reach + 6.0, axis)), labels)
            }
            Orientation::TopDown => {
                let labels = row(area.size().x * step, area.size().y * 0.25);
                level_leaves = labels.reach < area.size().x * step;
                let below = if level_leaves { 22.0 } else { labels.reach + 6.0 };
                (Projection::TopDown(area.inset(axis * 1.3, 20.0, 0.0, below)), labels)
            }
        };
        Self {
            projection,
            leaf_labels,
            level_leaves,
            has_levels: !has_axis,
            is_aligned,
            spacing: projection.breadth() * step,
        }
    }

    pub fn label(
        &self,
        context: &Context,
        frame: &mut Frame,
        hierarchy: &Hierarchy,
        look: &NodeLinkStyle,
        shares: &[TreePoint],
    ) {
        let tree = &hierarchy.tree;
        let (leaves, parents): (Vec<usize>, Vec<usize>) = tree
            .depth_first()
            .into_iter()
            .filter(|&slot| hierarchy.is_named(slot))
            .partition(|&slot| tree.is_leaf(slot));
        let place = |slot: usize| {
            let share = if self.is_aligned && tree.is_leaf(slot) { shares[slot].with_y(1.0) } else { shares[slot] };
            (tree.row(slot), self.projection.point(share), look.radius(slot))
        };
        for &slot in leaves.iter().filter(|_| self.is_aligned && leaves.len() <= MOST_LED) {
            if shares[slot].y < 1.0 && context.hidden_nodes.get(tree.row(slot)) != Some(&true) {
                let (width, color) = ((self.spacing * 0.25).min(0.8), look.color(slot).faded(0.25));
                frame.guide(
                    Layer::Under,
                    Mark::stroke(self.projection.point(shares[slot]), place(slot).1, width, color),
                );
            }
        }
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
            false if self.is_aligned || shares[slot].y == 1.0 || !self.has_levels => {
                self.leaf_labels.fit(along(slot, 0.0))
            }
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
