//! The fills and labels of the views that show a hierarchy as areas.

use glam::Vec2;

use super::Hierarchy;
use crate::view::settings::Key;
use crate::view::text::label_room::in_cell;
use crate::view::text::wrap::Cell;
use crate::view::{Color, Frame, Label, Rect, Theme};

pub(crate) const PADDING: Key<f64> =
    Key::number("padding", "Padding", 3.0, 0.0..=20.0, "The border of a parent; 0 also removes its header");

/// Space between a label and the side of its box, in points.
const INDENT: f32 = 4.0;
/// Labels are offered to boxes that would hold one at this magnification.
const DEEPEST_ZOOM: f32 = 60.0;

/// Fills need less of a dark background than of a light one to carry text.
fn softening(theme: Theme) -> f32 {
    if theme == Theme::Dark { 0.7 } else { 1.0 }
}

impl Hierarchy {
    /// The fill of a leaf: soft enough to write on, and at full strength if it hides a subtree.
    pub fn leaf_fill(&self, slot: usize, color: Color, theme: Theme) -> Color {
        color.mix(theme.background(), if self.is_folded(slot) { 0.0 } else { 0.4 * softening(theme) })
    }

    /// The fill of a parent that lies behind its children: a tint that deepens with each level.
    pub fn parent_fill(&self, slot: usize, color: Color, theme: Theme) -> Color {
        theme.background().mix(color, 0.5 - 0.5 * 0.68_f32.powi(self.tree.depth(slot).min(30) as i32))
    }

    /// The fill of a cell that lies beside its parent: paler with each level.
    pub fn level_fill(&self, slot: usize, color: Color, theme: Theme) -> Color {
        let share = self.tree.depth(slot).saturating_sub(1) as f32 / self.tree.height().max(3) as f32;
        color.mix(theme.background(), if self.is_folded(slot) { 0.0 } else { (0.24 + 0.52 * share) * softening(theme) })
    }

    /// Offers a slot's label in a cell with this much `room`, unless it could never be read.
    pub fn label_cell(&self, frame: &mut Frame, slot: usize, label: Label, room: Vec2, fill: Color) {
        if room.min_element() * DEEPEST_ZOOM > label.size && self.is_named(slot) {
            frame.label(in_cell(self.graph(), Label { bold: !self.tree.is_leaf(slot), ..label }, room, fill));
        }
    }

    /// Labels a box at its top left, or upright if it is narrow, and writes its size if there is room.
    pub fn label_box(&self, frame: &mut Frame, slot: usize, area: Rect, fill: Color) {
        let (node, size) = (self.tree.row(slot), area.size());
        let indent = (size.min_element() * 0.2).min(INDENT);
        if size.x < 34.0 && size.y > 1.6 * size.x {
            let at = Vec2::new(area.centre().x, area.min.y + indent);
            let label =
                Label { align: Vec2::new(1.0, 0.5), angle: -std::f32::consts::FRAC_PI_2, ..Label::at(node, at) };
            return self.label_cell(frame, slot, label, Vec2::new(size.y - 2.0 * indent, size.x), fill);
        }
        let at = area.min + Vec2::new(indent, (size.y / 2.0).min(10.0));
        let room = Vec2::new(size.x - 1.5 * indent, size.y);
        let cell =
            Cell::Box { room: room.with_y(area.max.y - at.y), amount: self.size.as_ref().map(|_| self.totals[slot]) };
        let label = Label { align: Vec2::new(0.0, 0.5), size: 11.0, cell: Some(cell), ..Label::at(node, at) };
        self.label_cell(frame, slot, label, room, fill);
    }
}
