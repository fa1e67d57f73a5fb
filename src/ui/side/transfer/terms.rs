//! G, Ks and L: a thumbnail of each, and for the chosen one its heat map, its surface and its range.

use bevy_egui::egui::{self, Align2, Rect, Sense, Stroke, StrokeKind, TextStyle, Ui, vec2};

use super::heat_map::{Plot, Points};
use super::shading::Shading;
use super::{Form, range_change, surface};
use crate::force::transfer::{CompiledTransfer, Patch, PatchSet, Range, Term};

use crate::view::keys::{SYMMETRIC, patch_of, range_of};

const THUMBNAIL: f32 = 27.0;
const RANGE_WIDTH: f32 = 112.0;

/// A term's symbol, and what a higher factor does.
fn describe(term: Term) -> (&'static str, &'static str) {
    match term {
        Term::Repulsion => ("G", "Red pairs push apart harder, blue less; purple attract."),
        Term::Stiffness => ("Ks", "Red edges pull harder, blue less."),
        Term::Length => ("L", "Red edges are longer, blue shorter."),
    }
}

/// A term's factor. Patches are read from the settings, so that the plot never lags behind the pointer.
fn factor(running: &CompiledTransfer, drawn: Option<&PatchSet>, term: Term, a: f32, b: f32) -> f32 {
    let Some(set) = drawn else { return running.factor(term, a, b) };
    let Some(patch) = &set.patches[term] else { return 1.0 };
    let forward = patch.at(a, b, set.interpolation);
    running.range(term).at(if set.symmetric { (forward + patch.at(b, a, set.interpolation)) / 2.0 } else { forward })
}

impl Form<'_> {
    pub(super) fn terms(&mut self, ui: &mut Ui, running: &CompiledTransfer) {
        let drawn = self.drawn_patches();
        let first_driven = Term::ALL.into_iter().find(|&term| running.drives(term));
        let term = self.drafts.term.or(first_driven).unwrap_or(Term::Repulsion);
        self.tabs(ui, running, drawn.as_ref(), term);

        let range = running.range(term);
        let value = |a, b| factor(running, drawn.as_ref(), term, a, b);
        let plot = Plot { axis: running.axis(), value: &value, shading: Shading::of_factors(range) };
        let rest = range.intensity_of(1.0).clamp(0.0, 1.0);
        let level = || Patch::from_fn(3, 3, |_, _| rest);
        let patch = drawn.as_ref().map(|set| set.patches[term].clone().unwrap_or_else(level));
        let height = |row: usize, column: usize| patch.as_ref().map_or(rest, |patch| patch.rows()[row][column]);
        let moved = plot.show(ui, patch.as_ref().map(|patch| Points { counts: patch.size(), height: &height, rest }));
        if let (Some((row, column, height)), Some(mut patch)) = (moved, patch.clone()) {
            patch.set(row, column, height);
            if self.settings.get(SYMMETRIC) && patch.size().0 == patch.size().1 {
                patch.set(column, row, height);
            }
            self.set(patch_of(term).to(&patch.to_string()));
        }
        ui.horizontal(|ui| {
            surface::show(ui, plot, vec2((ui.available_width() - RANGE_WIDTH - 8.0).clamp(60.0, 220.0), 112.0));
            ui.vertical(|ui| {
                self.range(ui, term, range);
                patch.iter().for_each(|patch| self.size(ui, term, patch));
            });
        });
    }

    fn tabs(&mut self, ui: &mut Ui, running: &CompiledTransfer, drawn: Option<&PatchSet>, chosen: Term) {
        let width = (ui.available_width() - 2.0 * ui.spacing().item_spacing.x) / 3.0;
        ui.horizontal(|ui| {
            for term in Term::ALL {
                let (rect, response) = ui.allocate_exact_size(vec2(width, THUMBNAIL + 6.0), Sense::click());
                let visuals = ui.style().interact_selectable(&response, term == chosen);
                ui.painter().rect(rect, visuals.corner_radius, visuals.weak_bg_fill, Stroke::NONE, StrokeKind::Inside);
                let square = Rect::from_min_size(rect.min + vec2(3.0, 3.0), vec2(THUMBNAIL, THUMBNAIL));
                let value = |a, b| factor(running, drawn, term, a, b);
                Plot { axis: running.axis(), value: &value, shading: Shading::of_factors(running.range(term)) }
                    .fill(ui, square);
                let (painter, start, (symbol, meaning)) =
                    (ui.painter_at(rect), square.right_center() + vec2(4.0, 1.0), describe(term));
                painter.text(
                    start,
                    Align2::LEFT_BOTTOM,
                    symbol,
                    TextStyle::Body.resolve(ui.style()),
                    visuals.text_color(),
                );
                painter.text(
                    start,
                    Align2::LEFT_TOP,
                    term.name(),
                    TextStyle::Small.resolve(ui.style()),
                    visuals.text_color(),
                );
                if response.on_hover_text(meaning).clicked() {
                    self.drafts.term = Some(term);
                }
            }
        });
    }

    /// The factors at both ends, each beside its colour.
    fn range(&mut self, ui: &mut Ui, term: Term, running: Range) {
        let written = self.settings.get(range_of(term));
        let before = if let [low, high] = written[..] { Range { low: low as f32, high: high as f32 } } else { running };
        let mut range = before;
        for (name, factor) in [("high", &mut range.high), ("low", &mut range.low)] {
            ui.horizontal(|ui| {
                let (swatch, _) = ui.allocate_exact_size(vec2(12.0, 12.0), Sense::hover());
                ui.painter().rect_filled(swatch, 2.0, Shading::of_factors(before).color(*factor));
                let speed = 0.01 * factor.abs().max(1.0);
                let field =
                    egui::DragValue::new(factor).range(Range::least(term)..=Range::MOST).clamp_existing_to_range(false);
                let field = field.speed(speed).max_decimals(3).prefix(format!("{name} × ")).update_while_editing(false);
                ui.add(field).on_hover_text("The factor on the law's term. A repulsion below 0 attracts.");
            });
        }
        if range != before {
            self.set(range_change(term, Some(range)));
        } else if !written.is_empty() && ui.small_button("Automatic").on_hover_text("Let the range be chosen").clicked()
        {
            self.set(range_change(term, None));
        }
    }

    /// The numbers of control points. A symmetric patch stays square.
    fn size(&mut self, ui: &mut Ui, term: Term, patch: &Patch) {
        let (mut rows, mut columns) = patch.size();
        ui.horizontal(|ui| {
            if self.settings.get(SYMMETRIC) {
                if ui
                    .add(count_field(&mut rows).suffix(" a side"))
                    .on_hover_text("Control points along each side")
                    .changed()
                {
                    columns = rows;
                }
            } else {
                ui.add(count_field(&mut rows)).on_hover_text("Control points along a");
                ui.add(count_field(&mut columns).prefix("× ")).on_hover_text("Control points along b");
            }
        });
        if (rows, columns) != patch.size() {
            self.set(patch_of(term).to(&patch.resized(rows, columns).to_string()));
        }
    }
}

fn count_field(count: &mut usize) -> egui::DragValue<'_> {
    egui::DragValue::new(count).range(2..=Patch::MOST_POINTS).speed(0.05).update_while_editing(false)
}
