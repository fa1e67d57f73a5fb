//! A list of categories to tick, with how many rows each has.

use std::sync::Arc;

use bevy_egui::egui;

use crate::graph::Column;
use crate::view::guides::scale::number_text;

const ROW_HEIGHT: f32 = 18.0;

/// Each value with its count, the commonest first. The empty text stands for a missing value.
pub(super) struct CategoryCounts(Vec<(String, usize)>);

impl CategoryCounts {
    pub fn new(column: &Arc<Column>) -> Self {
        let mut counts = hashbrown::HashMap::<String, usize>::new();
        (0..column.rows()).for_each(|row| *counts.entry(column.text(row).unwrap_or_default()).or_default() += 1);
        let mut counts: Vec<_> = counts.into_iter().collect();
        counts.sort_by(|a, b| b.1.cmp(&a.1).then_with(|| a.0.cmp(&b.0)));
        Self(counts)
    }

    pub fn show(&self, ui: &mut egui::Ui, hide: &mut Vec<String>) {
        ui.horizontal(|ui| {
            if ui.small_button("All").clicked() {
                hide.clear();
            }
            if ui.small_button("None").clicked() {
                *hide = self.0.iter().map(|(value, _)| value.clone()).collect();
            }
        });
        (ui.spacing_mut().item_spacing.y, ui.spacing_mut().interact_size.y) = (1.0, ROW_HEIGHT);
        let height = (ROW_HEIGHT + 1.0) * (self.0.len() as f32).min(9.5);
        let area = egui::ScrollArea::vertical().max_height(height).min_scrolled_height(height);
        area.show_rows(ui, ROW_HEIGHT, self.0.len(), |ui, rows| {
            for (value, count) in &self.0[rows] {
                let mut is_shown = !hide.contains(value);
                let tick =
                    |ui: &mut egui::Ui| ui.checkbox(&mut is_shown, if value.is_empty() { "no value" } else { value });
                let sides = egui::Sides::new().shrink_left().truncate();
                if sides.show(ui, tick, |ui| ui.weak(number_text(*count as f64))).0.changed() {
                    hide.retain(|hidden| hidden != value);
                    hide.extend((!is_shown).then(|| value.clone()));
                }
            }
        });
    }
}
