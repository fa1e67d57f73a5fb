//! Treemaps: each node is a rectangle inside its parent's, with an area that shows its size.

mod ordered;
mod piece;
mod squarified;
mod strip;
#[cfg(test)]
mod tests;

use glam::Vec2;

use self::piece::{Cell, Direction, Tiles};
use super::hierarchy::{self, Form, Hierarchy};
use super::{Color, Context, Frame, Gesture, Mark, Rect, Setting, SettingKind, Settings, Value, View};
use crate::Result;

/// The height of the band that holds a parent's label, in points.
const HEADER: f32 = 16.0;

pub(super) struct Treemap;

impl View for Treemap {
    fn name(&self) -> &'static str {
        "treemap"
    }

    fn help(&self) -> &'static str {
        "Each node is a rectangle inside its parent's, and its area shows its size. Double-click to drill down."
    }

    fn settings(&self) -> Vec<Setting> {
        let own = vec![
            Setting::choice(
                "tiling",
                &["squarified", "ordered", "strip", "slice-and-dice"],
                "How a rectangle is shared; all but squarified keep the order of siblings",
            ),
            Setting::choice("nesting", &["nested", "cascaded"], "Children lie within their parent, or overlap it"),
            Setting::number("padding", 3.0, 0.0..=20.0, "The border of a parent; 0 also removes its header"),
            Setting::flag("stable", true, "Keep each cell beside the same neighbours while sizes change"),
            Setting::new(
                "arranged_by",
                SettingKind::Attribute,
                "The sizes that decide a stable arrangement, or none to count leaves; by default the first shown",
            )
            .or_none(),
        ];
        hierarchy::settings(Form::Areas, own)
    }

    fn react(&self, gesture: Gesture, frame: &Frame, settings: &Settings) -> Vec<(String, Value)> {
        hierarchy::react(gesture, frame, settings)
    }

    fn follow_up(&self, before: &Settings, after: &Settings) -> Vec<(String, Value)> {
        let mut changes = hierarchy::follow_up(before, after);
        let replaced = before.chosen("size").filter(|&size| size != after.text("size"));
        if let Some(size) = replaced.filter(|_| after.flag("stable") && after.chosen("arranged_by").is_none()) {
            changes.push(("arranged_by".into(), size.into()));
        }
        changes
    }

    fn draw(&self, context: &Context, frame: &mut Frame) -> Result<()> {
        let form = if context.settings.text("tiling") == "squarified" { Form::LargestFirst } else { Form::Areas };
        let Some(hierarchy) = Hierarchy::new(context, form)? else { return Ok(()) };
        let (tree, theme, border) = (&hierarchy.tree, context.theme, Border::new(context.settings));
        let cells = cells(&hierarchy, context.settings.text("tiling"), border);
        hierarchy.place(context, frame, |slot| cells[slot].centre());
        if context.centres_only {
            return Ok(());
        }
        let colors = hierarchy.colors(context, frame)?;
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
            if is_leaf {
                hierarchy.label_box(frame, slot, rect, fill);
            } else if border.has_header(&hierarchy, slot, cells[slot]) {
                let header = Rect::new(rect.min, Vec2::new(rect.max.x, rect.min.y + HEADER + 1.0));
                hierarchy.label_box(frame, slot, header, fill);
            }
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
        Self { padding: settings.number("padding") as f32, is_cascaded: settings.text("nesting") == "cascaded" }
    }

    /// The padding gives way in a small cell, so that a deep tree keeps its leaves.
    fn width(self, cell: Rect) -> f32 {
        self.padding.min(cell.size().min_element() * self.padding / 120.0)
    }

    fn has_header(self, hierarchy: &Hierarchy, slot: usize, cell: Rect) -> bool {
        self.padding > 0.0
            && slot > 0
            && cell.size().cmpgt(Vec2::new(2.2, 3.0) * HEADER).all()
            && hierarchy.is_named(slot)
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

/// Each slot's rectangle.
fn cells(hierarchy: &Hierarchy, tiling: &str, border: Border) -> Vec<Rect> {
    let (tree, totals) = (&hierarchy.tree, &hierarchy.totals);
    let planned = hierarchy.steady.as_ref().unwrap_or(totals);
    let mut cells = vec![Cell { plan: hierarchy.area, page: hierarchy.area }; tree.count()];
    let mut tiles = Tiles::default();
    for slot in tree.slots().filter(|&slot| !tree.is_leaf(slot)) {
        let children = tree.children(slot);
        let inside =
            |cell: Rect| if slot == 0 { cell } else { border.inside(cell, border.has_header(hierarchy, slot, cell)) };
        let cell = Cell { plan: inside(cells[slot].plan), page: inside(cells[slot].page) };
        // A parent's own size is one more item, which stays empty.
        let own = [planned, totals].map(|sizes| {
            let own = sizes[slot] - sizes[children.clone()].iter().sum::<f64>();
            if own > sizes[slot] * 1e-9 { own } else { 0.0 }
        });
        let sizes = children.clone().map(|child| [planned[child], totals[child]]);
        let mut piece = tiles.begin(sizes.chain(Some(own).filter(|&own| own != [0.0; 2])), cell);
        // One that the plan does not know must not change how the children are tiled.
        if own[0] == 0.0 && own[1] > 0.0 {
            [piece, _] = tiles.cut(&piece, children.len(), piece.lengthwise());
        }
        match tiling {
            "squarified" => squarified::tile(&mut tiles, piece),
            "ordered" => ordered::tile(&mut tiles, piece),
            "strip" => strip::tile(&mut tiles, piece),
            _ => tiles.line_up(&piece, [Direction::Rightward, Direction::Downward][tree.depth(slot) % 2]),
        }
        cells[children.clone()].copy_from_slice(&tiles.cells[..children.len()]);
    }
    cells.into_iter().map(|cell| cell.page).collect()
}
