//! An attribute's histogram along one side of a plot, labelled in the attribute's own units.

use bevy_egui::egui::text::{LayoutJob, TextWrapping};
use bevy_egui::egui::{Align2, FontId, Rect, Ui, lerp, pos2};

use crate::graph::ColumnKind;
use crate::graph::scaling::ScaledColumn;
use crate::view::short_number;

const BINS: usize = 32;
pub(super) const LABEL_HEIGHT: f32 = 14.0;

pub(super) fn label_font() -> FontId {
    FontId::proportional(10.0)
}

/// A value as an axis shows it.
pub(super) fn label(axis: &ScaledColumn, value: f64) -> String {
    match axis.column().kind() {
        ColumnKind::Number if axis.levels().iter().take(BINS).all(|level| level.fract() == 0.0) => {
            short_number(value.round())
        }
        ColumnKind::Number => short_number(value),
        ColumnKind::Time => axis.text(value).chars().take_while(|&letter| letter != 'T').collect(),
        _ => axis.text(value),
    }
}

/// How far along a side a position is drawn. A category takes a band, and lies in its middle.
pub(super) fn share_of(axis: &ScaledColumn, position: f32) -> f32 {
    let count = axis.levels().len().max(1) as f32;
    if axis.is_categorical() { (position * (count - 1.0) + 0.5) / count } else { position }
}

/// The position drawn at `share` of a side.
pub(super) fn position_at(axis: &ScaledColumn, share: f32) -> f32 {
    let last = axis.levels().len().saturating_sub(1) as f32;
    if axis.is_categorical() {
        (share * (last + 1.0)).floor().clamp(0.0, last) / last.max(1.0)
    } else {
        share.clamp(0.0, 1.0)
    }
}

/// Draws the bars in `strip`: standing on its bottom, or if `sideways` growing leftward from its right.
pub(super) fn bars(ui: &Ui, axis: &ScaledColumn, strip: Rect, sideways: bool) {
    // Bins that hold equally many of a few evenly spaced values show no false comb.
    let levels = axis.levels().len().max(8);
    let bins = if levels <= 3 * BINS { levels / levels.div_ceil(BINS) } else { BINS };
    let counts = if axis.is_categorical() { axis.counts().to_vec() } else { axis.histogram(bins) };
    let tallest = counts.iter().copied().max().unwrap_or(1) as f32;
    for (bin, &count) in counts.iter().enumerate().filter(|(_, count)| **count > 0) {
        // The square root keeps the few extreme nodes of a skewed attribute in sight.
        let height = (count as f32 / tallest).sqrt().max(0.06);
        let [from, to] = [bin as f32 + 0.08, bin as f32 + 0.92].map(|edge| edge / counts.len() as f32);
        let corners =
            if sideways { [(1.0 - height, 1.0 - to), (1.0, 1.0 - from)] } else { [(from, 1.0 - height), (to, 1.0)] };
        let [min, max] = corners.map(|(x, y)| pos2(lerp(strip.x_range(), x), lerp(strip.y_range(), y)));
        ui.painter().rect_filled(Rect { min, max }, 0.0, ui.visuals().weak_text_color().gamma_multiply(0.7));
    }
}

/// Writes as many values as fit in `strip`, or if `sideways` up its right side.
pub(super) fn labels(ui: &Ui, axis: &ScaledColumn, strip: Rect, sideways: bool) {
    let count = if axis.is_categorical() { axis.levels().len() } else { 5 };
    let length = if sideways { strip.height() } else { strip.width() };
    let room = if sideways { strip.width() } else { (length / count as f32 - 4.0).max(56.0) };
    let mut taken: Vec<Rect> = Vec::new();
    // The ends come first, so that they are the last to be crowded out.
    for step in (0..count).take(1).chain((1..count).rev()) {
        let position = step as f32 / count.saturating_sub(1).max(1) as f32;
        let mut job = LayoutJob::simple_singleline(
            label(axis, axis.value_at(position.into())),
            label_font(),
            ui.visuals().text_color(),
        );
        job.wrap = TextWrapping::truncate_at_width(room);
        let (text, along) = (ui.painter().layout_job(job), share_of(axis, position) * length);
        let place = if sideways {
            Align2::RIGHT_CENTER.anchor_size(pos2(strip.right(), strip.bottom() - along), text.size())
        } else {
            Align2::CENTER_CENTER.anchor_size(pos2(strip.left() + along, strip.center().y), text.size())
        };
        let place = Rect::from_min_size(place.min.min(strip.max - text.size()).max(strip.min), text.size());
        if taken.iter().all(|other| !other.expand2([5.0, 0.0].into()).intersects(place)) {
            ui.painter().galley(place.min, text, ui.visuals().text_color());
            taken.push(place);
        }
    }
}
