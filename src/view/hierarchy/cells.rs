//! The fills and labels of the views that show a hierarchy as areas.

use glam::Vec2;

use super::Hierarchy;
use crate::view::lettering::in_cell;
use crate::view::style::short_number;
use crate::view::{Color, Context, Frame, Label, Rect, Text, Theme};

/// Space between a label and the side of its box, in points.
const INDENT: f32 = 4.0;
/// Labels are offered to boxes that would hold one at this magnification.
const DEEPEST_ZOOM: f32 = 60.0;

impl Hierarchy {
    /// The fill of a leaf: soft enough to write on, and at full strength if it hides a subtree.
    pub fn leaf_fill(&self, slot: usize, color: Color, theme: Theme) -> Color {
        color.mix(theme.background(), if self.is_folded(slot) { 0.0 } else { 0.26 })
    }

    /// The fill of a parent that lies behind its children: a tint that deepens with each level.
    pub fn parent_fill(&self, slot: usize, color: Color, theme: Theme) -> Color {
        theme.background().mix(color, 0.5 - 0.5 * 0.68_f32.powi(self.tree.depth(slot).min(30) as i32))
    }

    /// The fill of a cell that lies beside its parent: paler with each level.
    pub fn level_fill(&self, slot: usize, color: Color, theme: Theme) -> Color {
        let share = self.tree.depth(slot).saturating_sub(1) as f32 / self.tree.height().max(3) as f32;
        color.mix(theme.background(), if self.is_folded(slot) { 0.0 } else { 0.08 + 0.62 * share })
    }

    /// Offers a slot's label in a cell with this much `room`, unless it could never be read.
    pub fn label_cell(&self, frame: &mut Frame, slot: usize, label: Label, room: Vec2, fill: Color) {
        if room.min_element() * DEEPEST_ZOOM > label.size && self.is_named(slot) {
            frame.label(in_cell(self.graph(), Label { bold: !self.tree.is_leaf(slot), ..label }, room, fill));
        }
    }

    /// Labels a box at its top left, or upright if it is narrow, and writes its size if there is room.
    pub fn label_box(&self, context: &Context, frame: &mut Frame, slot: usize, area: Rect, fill: Color) {
        let (node, size) = (self.tree.row(slot), area.size());
        let indent = (size.min_element() * 0.2).min(INDENT);
        if size.x < 34.0 && size.y > 1.6 * size.x {
            let at = Vec2::new(area.centre().x, area.min.y + indent);
            let label =
                Label { align: Vec2::new(1.0, 0.5), angle: -std::f32::consts::FRAC_PI_2, ..Label::at(node, at) };
            return self.label_cell(frame, slot, label, Vec2::new(size.y - 2.0 * indent, size.x), fill);
        }
        let at = area.min + Vec2::new(indent, (size.y / 2.0).min(10.0));
        let label = Label { align: Vec2::new(0.0, 0.5), size: 11.0, ..Label::at(node, at) };
        self.label_cell(frame, slot, label, Vec2::new(size.x - 1.5 * indent, size.y), fill);

        let scale = context.settings.number("label_size") as f32;
        let is_wanted = self.size.is_some() && context.settings.integer("labels") > 0;
        if is_wanted && size.cmpgt(Vec2::new(44.0, 34.0) * scale).all() && context.hidden_nodes.get(node) != Some(&true)
        {
            let color = fill.contrasting().mix(fill, 0.25);
            // It hangs from the label's point, so the two stay together under zoom.
            let text = Text::new(short_number(self.totals[slot]), at, 9.5 * scale, color).aligned(0.0, -0.62);
            if text.extent().x < size.x - 1.5 * indent {
                frame.text(text);
            }
        }
    }
}
