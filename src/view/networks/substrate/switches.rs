//! The switches above a substrate, one for each pair of regions. A click never moves one.

use glam::Vec2;

use super::SWITCH_PAGE;
use super::pairs::{Pair, Pairs};
use crate::view::text::label_room::width;
use crate::view::{Frame, Handle, Layer, Mark, Rect, Text, Value};

/// The height of a row of switches, in points.
const ROW: f32 = 22.0;
const FONT_SIZE: f32 = 10.5;
/// From a switch's text to its border, and from there to the next switch.
const PADDING: f32 = 9.0;
const GAP: f32 = 5.0;
/// The room kept for the switch that turns the page.
const PAGE_SWITCH_ROOM: f32 = 150.0;
/// The share of the height that the switches may take.
const MOST_HEIGHT: f32 = 0.2;

struct Switch {
    pair: Pair,
    caption: String,
    /// The row, counted through all pages, and the distance from its start.
    row: usize,
    indent: f32,
}

pub(super) struct Switches<'a> {
    pairs: &'a Pairs<'a>,
    all: Vec<Switch>,
    area: Rect,
    rows_on_page: usize,
    pages: usize,
}

impl<'a> Switches<'a> {
    /// Lays them in rows along the top of `area`, and on several pages if they would take too much of it.
    pub fn new(pairs: &'a Pairs<'a>, area: Rect) -> Self {
        let (captioned, most_rows) = (pairs.captioned(), ((area.size().y * MOST_HEIGHT / ROW) as usize).max(1));
        let lay = |page_switch_room: f32| -> Vec<Switch> {
            let (mut row, mut end) = (0, 0.0);
            let switch = |(pair, caption): &(Pair, String)| {
                let length = width(caption, FONT_SIZE) + 2.0 * PADDING;
                let room = area.size().x - if (row + 1) % most_rows == 0 { page_switch_room } else { 0.0 };
                if end > 0.0 && end + length > room {
                    (row, end) = (row + 1, 0.0);
                }
                let indent = end;
                end += length + GAP;
                Switch { pair: *pair, caption: caption.clone(), row, indent }
            };
            captioned.iter().map(switch).collect()
        };
        let rows = |all: &[Switch]| all.last().map_or(1, |last| last.row + 1);
        let all = Some(lay(0.0)).filter(|all| rows(all) <= most_rows).unwrap_or_else(|| lay(PAGE_SWITCH_ROOM));
        Self { pairs, area, rows_on_page: rows(&all).min(most_rows), pages: rows(&all).div_ceil(most_rows), all }
    }

    pub fn height(&self) -> f32 {
        6.0 + ROW * self.rows_on_page as f32
    }

    pub fn draw(&self, frame: &mut Frame, page: usize) {
        let page = page % self.pages;
        let place = |row: usize, indent: f32| {
            self.area.min + Vec2::new(indent + PADDING, 6.0 + ROW * (row % self.rows_on_page) as f32)
        };
        let is_on = |switch: &Switch| self.pairs.chosen.contains(&switch.pair);
        let (shown, others): (Vec<&Switch>, Vec<&Switch>) =
            self.all.iter().partition(|switch| switch.row / self.rows_on_page == page);
        for switch in shown {
            let hint = if is_on(switch) { "Stop singling out these links" } else { "Single out these links" };
            let change = self.pairs.toggled(switch.pair);
            draw(frame, &switch.caption, place(switch.row, switch.indent), is_on(switch), hint, change);
        }
        if !others.is_empty() {
            let chosen = others.iter().filter(|switch| is_on(switch)).count();
            let of_them = if chosen > 0 { format!(", {chosen} chosen") } else { String::new() };
            let at = place(self.rows_on_page - 1, self.area.size().x - PAGE_SWITCH_ROOM + GAP);
            let change = SWITCH_PAGE.to((page + 1) % self.pages);
            draw(frame, &format!("{} more{of_them} ›", others.len()), at, chosen > 0, "Show other pairs", change);
        }
    }
}

fn draw(frame: &mut Frame, caption: &str, at: Vec2, is_on: bool, hint: &str, change: (String, Value)) {
    let theme = frame.theme;
    let (fill, ink) = if is_on { (theme.edge(), theme.background()) } else { (theme.plate(), theme.muted()) };
    let text = Text::new(caption, at, FONT_SIZE, ink).aligned(0.0, 0.5).fixed();
    let end = at + Vec2::X * text.extent().x;
    frame.guide(Layer::Fixed, Mark::stroke(at, end, 2.0 * PADDING, fill));
    let area = Rect::new(at, end).shrink(Vec2::splat(-PADDING));
    frame.controls.handles.push(Handle { area, fixed: true, hint: hint.into(), changes: vec![change] });
    frame.text(text);
}
