//! Treemaps: each node is a rectangle inside its parent's, with an area that shows its size.

mod ordered;
mod piece;
mod squarified;
mod strip;
#[cfg(test)]
mod tests;
mod tiler;

use std::sync::Arc;

use glam::Vec2;

use self::tiler::Tiler;
use crate::view::core::space::Space;
use crate::view::settings::{Key, choices};
use crate::view::shared::hierarchy::{self, ARRANGED_BY, ARRANGED_BY_DEFAULT, Hierarchy, PADDING, STABLE, TreeForm};
use crate::view::style::nodes::SIZE;
use crate::view::{Changes, Color, Context, Frame, Gesture, Mark, Rect, Setting, Settings, View};
use crate::{ByAddress, Result};

choices! {
    enum Tiling {
        Squarified = "squarified",
        Ordered = "ordered",
        Strip = "strip",
        SliceAndDice = "slice-and-dice",
    }
}

choices! {
    enum Nesting {
        Nested = "nested",
        Cascaded = "cascaded",
    }
}

const TILING: Key<Tiling> =
    Key::choice("tiling", "Tiling", "How a rectangle is shared; all but squarified keep the order of siblings");
const NESTING: Key<Nesting> = Key::choice("nesting", "Nesting", "Children lie within their parent, or overlap it");

/// The height of the band that holds a parent's label, in points.
const HEADER: f32 = 16.0;

pub(crate) struct Treemap;

impl View for Treemap {
    fn name(&self) -> &'static str {
        "treemap"
    }

    fn help(&self) -> &'static str {
        "Each node is a rectangle inside its parent's, and its area shows its size. Double-click to drill down."
    }

    fn settings(&self) -> Vec<Setting> {
        let own = vec![
            TILING.declare(),
            NESTING.declare(),
            PADDING.declare(),
            STABLE.declare(),
            ARRANGED_BY.declare(),
            ARRANGED_BY_DEFAULT.declare(),
        ];
        hierarchy::settings(TreeForm::Areas, own)
    }

    fn react(&self, gesture: Gesture, frame: &Frame, settings: &Settings) -> Changes {
        hierarchy::react(gesture, frame, settings)
    }

    fn follow_up(&self, before: &Settings, after: &Settings) -> Changes {
        let mut changes = hierarchy::follow_up(before, after);
        let is_arranged = after.get(ARRANGED_BY).is_some() || after.get(ARRANGED_BY_DEFAULT);
        if before.get(SIZE) != after.get(SIZE) && after.get(STABLE) && !is_arranged {
            changes.push(match before.get(SIZE) {
                Some(size) => ARRANGED_BY.to(size),
                None => ARRANGED_BY_DEFAULT.to(true),
            });
        } else if before.get(ARRANGED_BY).is_some() && after.get(ARRANGED_BY_DEFAULT) {
            // Clearing `arranged_by` asks for a fresh tiling.
            changes.extend(after.get(ARRANGED_BY).is_none().then(|| ARRANGED_BY_DEFAULT.to(false)));
        }
        changes
    }

    fn draw(&self, context: &Context, frame: &mut Frame) -> Result<()> {
        let form =
            if context.settings.get(TILING) == Tiling::Squarified { TreeForm::LargestFirst } else { TreeForm::Areas };
        let Some(hierarchy) = Hierarchy::of(context, form)? else { return Ok(()) };
        let (tree, theme, border) = (&hierarchy.tree, context.theme, Border::new(context.settings));
        let tiled = context.placed(ByAddress::of(&hierarchy), |context, hierarchy| {
            let tiler =
                Tiler { hierarchy, tiling: context.settings.get(TILING), border: Border::new(context.settings) };
            Ok(tiler.cells(context.settings.get(STABLE)))
        })?;
        let (cells, around) = &*tiled;
        hierarchy.place(context, frame, |slot| cells[slot].centre());
        if context.centres_only {
            return Ok(());
        }
        let colors = hierarchy.colors(context, frame)?;
        let mut labelled = Vec::new();
        // What is folded away has an empty cell at the node that hides it.
        let mut space: Vec<Rect> = frame.anchors.iter().map(|&anchor| Rect::new(anchor, anchor)).collect();
        around.iter().for_each(|&(row, cell)| space[row] = cell);
        for slot in tree.slots().filter(|&slot| cells[slot].size().min_element() > 0.0) {
            let is_leaf = tree.is_leaf(slot);
            let rect = if is_leaf { cells[slot] } else { border.card(cells[slot]) };
            let fill = match (is_leaf, slot) {
                (true, _) => hierarchy.leaf_fill(slot, colors[slot], theme),
                (false, 0) => Color::CLEAR,
                (false, _) => hierarchy.parent_fill(slot, colors[slot], theme),
            };
            let rim = (rect.size().min_element() * 0.08).min(if is_leaf { 0.6 } else { 1.0 });
            let rim_color =
                if border.is_cascaded && slot > 0 { fill.mix(theme.ink(), 0.3) } else { theme.background() };
            frame.node(tree.row(slot), Mark::rect(rect, fill).outlined(rim, rim_color));
            space[tree.row(slot)] = rect;
            if is_leaf {
                labelled.push((slot, rect, fill));
            } else if slot > 0 && border.has_header(hierarchy.is_named(slot), cells[slot]) {
                let header = Rect::new(rect.min, Vec2::new(rect.max.x, rect.min.y + HEADER + 1.0));
                labelled.push((slot, header, fill));
            }
        }
        // Only so many labels show, and those should be of the largest cells in any group.
        labelled.sort_by(|a, b| hierarchy.totals[b.0].total_cmp(&hierarchy.totals[a.0]));
        labelled.into_iter().for_each(|(slot, area, fill)| hierarchy.label_box(frame, slot, area, fill));
        if space.iter().all(|cell| cell.min.is_finite()) {
            frame.motion.space = Some(Arc::new(Space::Tiles(space)));
        }
        Ok(())
    }
}

/// What a parent keeps of its cell.
#[derive(Clone, Copy)]
struct Border {
    padding: f32,
    is_cascaded: bool,
}

impl Border {
    fn new(settings: &Settings) -> Self {
        Self { padding: settings.get(PADDING) as f32, is_cascaded: settings.get(NESTING) == Nesting::Cascaded }
    }

    /// The padding gives way in a small cell, so that a deep tree keeps its leaves.
    fn width(self, cell: Rect) -> f32 {
        self.padding.min(cell.size().min_element() * self.padding / 120.0)
    }

    fn has_header(self, is_named: bool, cell: Rect) -> bool {
        self.padding > 0.0 && is_named && cell.size().cmpgt(Vec2::new(2.2, 3.0) * HEADER).all()
    }

    /// The rectangle that is drawn for a parent. In a cascade (Lü and Fogarty, 2008) its children stick out of it.
    fn card(self, cell: Rect) -> Rect {
        let overhang = if self.is_cascaded { 3.0 * self.width(cell) } else { 0.0 };
        cell.inset(0.0, 0.0, overhang, overhang)
    }

    fn inside(self, cell: Rect, has_header: bool) -> Rect {
        let width = self.width(cell);
        let (near, far) = if self.is_cascaded { (2.0 * width, width) } else { (width, width) };
        cell.inset(near, if has_header { HEADER.max(near) + 1.0 } else { near }, far, far)
    }
}
