//! Draws the rows of a table that are in view, however many it has.
//!
//! It scrolls by row number: egui scrolls by points in an `f32`, which cannot tell rows apart beyond a million.

use bevy_egui::egui::{self, Rect, Sense, pos2, vec2};

use super::order::Field;
use crate::graph::Graph;

pub(crate) const ROW_HEIGHT: f32 = 20.0;
const BAR_WIDTH: f32 = 10.0;
const PADDING: f32 = 8.0;
/// The rows whose text decides a column's width.
const MEASURED_ROWS: usize = 40;

/// A table to draw.
pub(crate) struct Grid<'a> {
    pub graph: &'a Graph,
    pub fields: &'a [Field],
    pub rows: &'a [u32],
    /// The name of the field that the rows are sorted by, and whether they descend.
    pub sorting: Option<(&'a str, bool)>,
    pub is_selected: &'a dyn Fn(usize) -> bool,
}

/// What the user clicked, by its index in the fields or in the rows.
pub(crate) enum Click {
    Heading(usize),
    Row(usize),
    RowTwice(usize),
}

impl Grid<'_> {
    /// Fills what is left of `ui`. `top` is the index of the first row in view, with its fraction.
    pub fn show(&self, ui: &mut egui::Ui, top: &mut f64) -> Option<Click> {
        let (whole, _) =
            ui.allocate_exact_size(ui.available_size().max(egui::Vec2::splat(2.0 * ROW_HEIGHT)), Sense::hover());
        self.scroll(ui, whole, top);
        let mut inner = ui.new_child(egui::UiBuilder::new().max_rect(whole.with_max_x(whole.right() - BAR_WIDTH)));
        let area = egui::ScrollArea::horizontal().auto_shrink(false);
        area.show(&mut inner, |ui| self.cells(ui, whole.height(), *top)).inner
    }

    fn scroll(&self, ui: &mut egui::Ui, whole: Rect, top: &mut f64) {
        let track = Rect::from_min_max(pos2(whole.right() - BAR_WIDTH, whole.top() + ROW_HEIGHT), whole.max);
        let (count, in_view) = (self.rows.len() as f64, f64::from(track.height() / ROW_HEIGHT));
        let last = (count - in_view).max(0.0);
        let length = (track.height() * (in_view / count) as f32).max(24.0).min(track.height());
        let bar = ui.interact(track, ui.id().with("bar"), Sense::drag());
        if let Some(pointer) = bar.interact_pointer_pos() {
            *top = last * f64::from((pointer.y - track.top() - length / 2.0) / (track.height() - length).max(1.0));
        } else if ui.rect_contains_pointer(whole) {
            *top -= f64::from(ui.input(|input| input.smooth_scroll_delta.y) / ROW_HEIGHT);
        }
        *top = top.clamp(0.0, last);
        if last > 0.0 {
            let corner = track.min + vec2(2.0, (track.height() - length) * (*top / last) as f32);
            let fill =
                ui.visuals().weak_text_color().gamma_multiply(if bar.hovered() || bar.dragged() { 0.9 } else { 0.5 });
            ui.painter().rect_filled(Rect::from_min_size(corner, vec2(BAR_WIDTH - 3.0, length)), 3.0, fill);
        }
    }

    fn width(&self, field: &Field) -> f32 {
        let all = self.rows.iter().step_by(self.rows.len() / MEASURED_ROWS + 1);
        let lengths = all.filter_map(|&row| Some(field.text(self.graph, row as usize)?.chars().count()));
        (lengths.fold(field.name().chars().count() + 2, usize::max).next_multiple_of(4) as f32 * 7.5 + 2.0 * PADDING)
            .min(260.0)
    }

    fn cells(&self, ui: &mut egui::Ui, height: f32, top: f64) -> Option<Click> {
        let widths: Vec<f32> = self.fields.iter().map(|field| self.width(field)).collect();
        let size = vec2(widths.iter().sum::<f32>().max(ui.available_width()), height);
        let (whole, response) = ui.allocate_exact_size(size, Sense::click());
        let body = whole.with_min_y(whole.top() + ROW_HEIGHT);
        let (painter, visuals) = (ui.painter_at(body), ui.visuals());
        painter.rect_filled(body, 0.0, visuals.extreme_bg_color);
        let in_view = top as usize..(top as usize + (height / ROW_HEIGHT) as usize + 1).min(self.rows.len());
        let band = |index: usize| {
            let upper = body.top() + (index as f64 - top) as f32 * ROW_HEIGHT;
            Rect::from_x_y_ranges(body.x_range(), upper..=upper + ROW_HEIGHT)
        };
        let pointer = response.hover_pos();
        let hovered =
            in_view.clone().find(|&index| pointer.is_some_and(|at| body.contains(at) && band(index).contains(at)));
        for index in in_view.clone() {
            let fill = match (self.is_selected)(self.rows[index] as usize) {
                true => visuals.selection.bg_fill,
                false if hovered == Some(index) => visuals.widgets.inactive.weak_bg_fill,
                false if index % 2 == 1 => visuals.window_fill,
                false => continue,
            };
            painter.rect_filled(band(index), 0.0, fill);
        }
        let mut click = hovered.filter(|_| response.clicked()).map(if response.double_clicked() {
            Click::RowTwice
        } else {
            Click::Row
        });
        let mut left = whole.left();
        for (position, (field, width)) in self.fields.iter().zip(widths).enumerate() {
            let heading = Rect::from_min_size(pos2(left, whole.top()), vec2(width, ROW_HEIGHT));
            left += width;
            if !ui.clip_rect().x_range().intersects(heading.x_range()) {
                continue;
            }
            let arrow = match self.sorting.filter(|(name, _)| *name == field.name()) {
                Some((_, true)) => " ↓",
                Some((_, false)) => " ↑",
                None => "",
            };
            write(
                ui.painter(),
                heading,
                format!("{}{arrow}", field.name()),
                field.is_number(),
                visuals.weak_text_color(),
            );
            if response.clicked() && pointer.is_some_and(|at| heading.contains(at)) {
                click = Some(Click::Heading(position));
            }
            for index in in_view.clone() {
                if let Some(text) = field.text(self.graph, self.rows[index] as usize) {
                    let cell = Rect::from_x_y_ranges(heading.x_range(), band(index).y_range());
                    write(&painter, cell, text, field.is_number(), visuals.text_color());
                }
            }
        }
        click
    }
}

fn write(painter: &egui::Painter, cell: Rect, text: String, to_the_right: bool, color: egui::Color32) {
    // Text in the next column starts at its left side, so a number keeps further from it.
    let inside = cell.shrink2(vec2(PADDING, 0.0)).translate(vec2(if to_the_right { -PADDING } else { 0.0 }, 0.0));
    let mut job = egui::text::LayoutJob::simple_singleline(text, egui::FontId::proportional(12.5), color);
    job.wrap = egui::text::TextWrapping::truncate_at_width(inside.width());
    let galley = painter.layout_job(job);
    let align = if to_the_right { egui::Align2::RIGHT_CENTER } else { egui::Align2::LEFT_CENTER };
    painter.galley(align.align_size_within_rect(galley.size(), inside).min, galley, color);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::GraphBuilder;

    #[test]
    fn only_the_rows_in_view_are_drawn_and_they_stay_evenly_spaced_at_the_end_of_millions() {
        let mut builder = GraphBuilder::new("", false);
        ["row", "last"].iter().for_each(|id| _ = builder.node(id));
        let (graph, mut rows) = (builder.build(), vec![0; 5_000_000]);
        rows.push(1);
        let grid = Grid { graph: &graph, fields: &[Field::Id], rows: &rows, sorting: None, is_selected: &|_| false };
        let input = egui::RawInput {
            screen_rect: Some(Rect::from_min_size(pos2(0.0, 0.0), vec2(300.0, 400.0))),
            ..Default::default()
        };
        let mut top = f64::MAX;
        let mut output = egui::Context::default().run_ui(input, |ui| _ = grid.show(ui, &mut top));
        output.textures_delta.clear();
        let texts = output.shapes.iter().filter_map(|entry| match &entry.shape {
            egui::Shape::Text(text) => Some((text.galley.text(), text.pos.y)),
            _ => None,
        });
        let texts: Vec<_> = texts.collect();
        assert_eq!((texts.len(), texts[19].0), (20, "last"));
        assert!(texts.windows(2).all(|pair| pair[1].1 - pair[0].1 == ROW_HEIGHT));
    }
}
