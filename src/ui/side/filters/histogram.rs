//! A histogram on which a range is dragged.

use std::sync::Arc;

use bevy_egui::egui::{self, Align2, pos2, vec2};

use crate::graph::{Column, ColumnKind, time_text};
use crate::view::guides::scale::number_text;
use crate::view::{Scale, Spacing};

const BINS: usize = 40;
const HEIGHT: f32 = 56.0;
const AXIS_HEIGHT: f32 = 15.0;
const GRIP_RADIUS: f32 = 4.5;

pub(super) struct Histogram {
    scale: Scale,
    counts: [usize; BINS],
    pub range: (f64, f64),
    is_whole: bool,
}

fn bin_of(share: f32) -> usize {
    ((share * BINS as f32) as usize).min(BINS - 1)
}

impl Histogram {
    pub fn new(column: &Arc<Column>) -> Self {
        let (scale, mut counts) = (Scale::new(column.clone(), Spacing::Auto), [0; BINS]);
        (0..column.rows()).filter_map(|row| scale.of_row(row)).for_each(|share| counts[bin_of(share)] += 1);
        let is_whole = (0..column.rows()).filter_map(|row| column.number(row)).all(|value| value.fract() == 0.0);
        Self { scale, counts, range: column.range().unwrap_or((0.0, 1.0)), is_whole }
    }

    /// The roundest value within a pointer's step of `share`.
    fn value_near(&self, share: f32) -> f64 {
        let [below, above] = [share - 0.004, share + 0.004].map(|share| self.scale.value_at(share));
        let value = egui::emath::smart_aim::best_in_range_f64(below, above);
        if self.is_whole { value.round() } else { value }
    }

    pub fn show(&self, ui: &mut egui::Ui, low: &mut Option<f64>, high: &mut Option<f64>) {
        let (whole, response) =
            ui.allocate_exact_size(vec2(ui.available_width(), HEIGHT + AXIS_HEIGHT), egui::Sense::drag());
        let plot = whole.shrink2(vec2(GRIP_RADIUS + 2.0, 0.0)).with_max_y(whole.top() + HEIGHT);
        let share_of =
            |bound: Option<f64>, open: f32| bound.map_or(open, |value| self.scale.of_value(value).clamp(0.0, 1.0));
        let response = response.on_hover_cursor(egui::CursorIcon::ResizeHorizontal);
        if let Some(pointer) = response.interact_pointer_pos().filter(|_| response.dragged()) {
            let share = (pointer.x - plot.left()) / plot.width();
            if response.drag_started() {
                ui.data_mut(|data| {
                    data.insert_temp(response.id, share <= share_of(*low, 0.0).midpoint(share_of(*high, 1.0)))
                });
            }
            let value = self.value_near(share.clamp(0.0, 1.0));
            match ui.data(|data| data.get_temp(response.id)) {
                Some(true) => *low = (share > 0.0).then(|| value.min(high.unwrap_or(f64::MAX))),
                _ => *high = (share < 1.0).then(|| value.max(low.unwrap_or(f64::MIN))),
            }
        }
        self.paint(ui, plot, [share_of(*low, 0.0), share_of(*high, 1.0)]);
        ui.horizontal(|ui| {
            self.bound(ui, "from", low, self.range.0);
            self.bound(ui, "to", high, self.range.1);
        });
    }

    fn paint(&self, ui: &egui::Ui, plot: egui::Rect, [from, to]: [f32; 2]) {
        let (painter, visuals) = (ui.painter(), ui.visuals());
        let across = |share: f32| plot.left() + share * plot.width();
        let tallest = self.counts.iter().copied().fold(1, usize::max) as f32;
        for (bin, &count) in self.counts.iter().enumerate().filter(|(_, count)| **count > 0) {
            let [left, right] = [bin, bin + 1].map(|edge| across(edge as f32 / BINS as f32));
            let top = plot.bottom() - (count as f32 / tallest * (HEIGHT - 4.0)).max(2.0);
            let is_kept = (bin_of(from)..=bin_of(to)).contains(&bin);
            let fill = if is_kept { visuals.hyperlink_color } else { visuals.widgets.active.bg_fill };
            painter.rect_filled(egui::Rect::from_x_y_ranges(left..=right - 1.0, top..=plot.bottom()), 0.0, fill);
        }
        painter.hline(plot.x_range(), plot.bottom(), (1.0, visuals.weak_text_color()));
        for (share, label) in self.scale.ticks(3) {
            let align = match share {
                ..0.06 => Align2::LEFT_TOP,
                0.94.. => Align2::RIGHT_TOP,
                _ => Align2::CENTER_TOP,
            };
            let font = egui::FontId::proportional(10.0);
            painter.text(pos2(across(share), plot.bottom() + 4.0), align, label, font, visuals.weak_text_color());
        }
        for grip in [from, to].map(across) {
            painter.vline(grip, plot.y_range(), (1.0, visuals.text_color()));
            painter.circle(
                pos2(grip, plot.center().y),
                GRIP_RADIUS,
                visuals.extreme_bg_color,
                (1.5, visuals.text_color()),
            );
        }
    }

    /// A bound as a number to type or drag; while it is open it shows the data's own.
    fn bound(&self, ui: &mut egui::Ui, title: &str, bound: &mut Option<f64>, open: f64) {
        ui.weak(title);
        let mut value = bound.unwrap_or(open);
        let field =
            egui::DragValue::new(&mut value).speed((self.range.1 - self.range.0) / 300.0).update_while_editing(false);
        let field = match self.scale.column().kind() {
            ColumnKind::Time => {
                field.custom_formatter(|value, _| time_text(value)).custom_parser(crate::graph::expression::parse_date)
            }
            _ if self.is_whole => field.max_decimals(0),
            _ => field.custom_formatter(|value, _| number_text(format!("{value:.4e}").parse().unwrap_or(value))),
        };
        if ui.add(field).changed() && value.is_finite() {
            *bound = Some(value);
        }
    }
}
