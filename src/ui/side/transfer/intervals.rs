//! Picks the intervals of the `ranges` and `differences` templates on the attribute's histogram.

use bevy_egui::egui::emath::smart_aim::best_in_range_f64;
use bevy_egui::egui::{Color32, CursorIcon, Rect, Sense, Stroke, Ui, lerp, vec2};

use super::histogram::{self, LABEL_HEIGHT};
use crate::force::transfer::Interval;
use crate::graph::ColumnKind;
use crate::graph::scaling::ScaledColumn;
use crate::ui::widgets::color;
use crate::view::Theme;

const HEIGHT: f32 = 54.0;
/// How near the pointer must be to take hold of an interval's end.
const REACH: f32 = 7.0;

/// The interval being dragged, and its end that stays.
#[derive(Clone, Copy)]
struct DraggedEnd {
    index: usize,
    fixed: f64,
}

/// Tells whether the user changed `intervals`, of which one always remains.
pub(super) fn show(ui: &mut Ui, axis: &ScaledColumn, intervals: &mut Vec<Interval>) -> bool {
    let before = intervals.clone();
    if axis.is_categorical() {
        categories(ui, axis, intervals);
    } else {
        spans(ui, axis, intervals);
        list(ui, axis, intervals);
    }
    *intervals != before
}

fn categories(ui: &mut Ui, axis: &ScaledColumn, intervals: &mut Vec<Interval>) {
    ui.horizontal_wrapped(|ui| {
        for (&level, count) in axis.levels().iter().zip(axis.counts()) {
            let is_chosen = intervals.iter().any(|interval| interval.contains(level));
            if ui.selectable_label(is_chosen, axis.text(level)).on_hover_text(format!("{count} nodes")).clicked() {
                if !is_chosen && intervals.len() < Interval::MOST {
                    intervals.push(Interval::only(level));
                } else if intervals.iter().any(|interval| !interval.contains(level)) {
                    intervals.retain(|interval| !interval.contains(level));
                }
            }
        }
    });
}

fn spans(ui: &mut Ui, axis: &ScaledColumn, intervals: &mut Vec<Interval>) {
    let (whole, response) = ui.allocate_exact_size(vec2(ui.available_width(), HEIGHT + LABEL_HEIGHT), Sense::drag());
    let (strip, below) = whole.shrink2(vec2(4.0, 0.0)).split_top_bottom_at_y(whole.top() + HEIGHT);
    let x_of = |value: f64| lerp(strip.x_range(), axis.position_of(value) as f32);
    let value_at = |x: f32| rounded(axis, f64::from((x - strip.left()) / strip.width()));
    let end_at = |intervals: &[Interval], x: f32| {
        let ends = intervals.iter().enumerate().flat_map(|(index, &Interval { low, high })| {
            [(low, high), (high, low)].map(|(near, fixed)| ((x_of(near) - x).abs(), DraggedEnd { index, fixed }))
        });
        ends.filter(|(distance, _)| *distance < REACH).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, end)| end)
    };
    if let Some(origin) = ui.input(|input| input.pointer.press_origin()).filter(|_| response.drag_started()) {
        let fresh = DraggedEnd { index: intervals.len().min(Interval::MOST - 1), fixed: value_at(origin.x) };
        ui.data_mut(|data| data.insert_temp(response.id, end_at(intervals, origin.x).unwrap_or(fresh)));
    }
    let end = ui.data(|data| data.get_temp::<DraggedEnd>(response.id)).filter(|_| response.dragged());
    if let (Some(DraggedEnd { index, fixed }), Some(pointer)) = (end, response.interact_pointer_pos()) {
        let moving = value_at(pointer.x);
        let interval = Interval { low: fixed.min(moving), high: fixed.max(moving) };
        match intervals.get_mut(index) {
            Some(held) => *held = interval,
            None if moving != fixed => intervals.push(interval),
            None => {}
        }
    }
    if let Some(pointer) = response.hover_pos() {
        let is_on_end = end.is_some() || end_at(intervals, pointer.x).is_some();
        ui.ctx().set_cursor_icon(if is_on_end { CursorIcon::ResizeHorizontal } else { CursorIcon::Crosshair });
    }
    histogram::labels(ui, axis, below, false);
    for (index, interval) in intervals.iter().enumerate() {
        let span = Rect::from_x_y_ranges(x_of(interval.low)..=x_of(interval.high), strip.y_range());
        ui.painter().rect_filled(span, 0.0, ui.visuals().panel_fill.lerp_to_gamma(interval_color(index), 0.45));
        for x in [span.left(), span.right()] {
            ui.painter().vline(x, span.y_range(), Stroke::new(2.0, interval_color(index)));
        }
    }
    histogram::bars(ui, axis, strip.with_min_y(strip.top() + 12.0), false);
}

fn list(ui: &mut Ui, axis: &ScaledColumn, intervals: &mut Vec<Interval>) {
    let (least, greatest) = axis.ends();
    let mut removed = None;
    for (index, interval) in intervals.iter().enumerate() {
        ui.horizontal(|ui| {
            let [low, high] =
                [interval.low.max(least), interval.high.min(greatest)].map(|end| histogram::label(axis, end));
            let levels = axis.levels().iter().zip(axis.counts());
            let inside: usize = levels.filter(|(level, _)| interval.contains(**level)).map(|(_, count)| count).sum();
            ui.colored_label(interval_color(index), format!("{low} to {high}"));
            ui.weak(format!("{inside} nodes"));
            if intervals.len() > 1 && ui.small_button("Remove").clicked() {
                removed = Some(index);
            }
        });
    }
    if let Some(index) = removed {
        intervals.remove(index);
    }
    ui.small("Drag an end to move it, or elsewhere to add one.");
}

fn interval_color(index: usize) -> Color32 {
    color(Theme::Light.category(index % Theme::CATEGORY_COUNT))
}

/// The value at `position` with no more digits than a pixel can tell; beyond the axis, an open end.
fn rounded(axis: &ScaledColumn, position: f64) -> f64 {
    if !(0.0..=1.0).contains(&position) {
        return f64::INFINITY.copysign(position);
    }
    let [from, to] = [position - 0.004, position + 0.004].map(|near| axis.value_at(near));
    match axis.column().kind() {
        ColumnKind::Time => axis.value_at(position).round(),
        _ => best_in_range_f64(from, to),
    }
}
