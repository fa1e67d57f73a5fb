//! An attribute as shares from 0 to 1, with what its legend needs.

use std::sync::Arc;

use crate::graph::scaling::{ScaledColumn, Scaling};
use crate::graph::{Column, ColumnKind};
use crate::view::guides::scale::number_text;
use crate::view::{Legend, Scale, Spacing, Swatch};

pub(super) struct Mapping {
    /// Each row's share; NaN is missing.
    shares: Vec<f32>,
    pub(super) title: String,
    pub(super) ticks: Vec<(f32, String)>,
}

impl Mapping {
    /// Scales `column`, with about `ticks` labelled values.
    pub(super) fn new(column: Arc<Column>, scaling: Scaling, ticks: usize) -> Self {
        let rows = 0..column.rows();
        let spacing = match scaling {
            Scaling::Rank if column.kind() == ColumnKind::Number => {
                let axis = ScaledColumn::new(column, scaling);
                let tick = |step: usize| {
                    let value = axis.quantile(step as f64 / ticks as f64);
                    (axis.position_of(value) as f32, short_number(value))
                };
                let mut ticks: Vec<_> = (0..=ticks).map(tick).collect();
                ticks.dedup();
                let shares = rows.map(|row| axis.position(row).map_or(f32::NAN, |position| position as f32)).collect();
                return Self { shares, title: format!("{} (rank)", axis.name()), ticks };
            }
            Scaling::Auto => Spacing::Auto,
            Scaling::Log => Spacing::Log,
            _ => Spacing::Linear,
        };
        let scale = Scale::new(column, spacing);
        let shares = rows.map(|row| scale.of_row(row).unwrap_or(f32::NAN)).collect();
        Self { shares, title: scale.title(), ticks: scale.ticks(ticks) }
    }

    /// A row's share, unless its value is missing.
    pub(super) fn of_row(&self, row: usize) -> Option<f32> {
        Some(self.shares[row]).filter(|share| !share.is_nan())
    }

    /// Whether any two rows differ, without which there is nothing to show.
    pub(super) fn varies(&self) -> bool {
        let mut known = self.shares.iter().filter(|share| !share.is_nan());
        known.next().is_some_and(|first| known.any(|share| share != first))
    }

    /// A legend with `swatch` drawn for each tick's share.
    pub(super) fn legend(&self, swatch: impl Fn(f32) -> Swatch) -> Legend {
        let entries = self.ticks.iter().map(|(share, label)| (swatch(*share), label.clone())).collect();
        Legend::Swatches { title: self.title.clone(), entries }
    }
}

/// A number to three figures, unless it is whole.
pub(crate) fn short_number(value: f64) -> String {
    number_text(if value.abs() >= 100.0 { value.round() } else { format!("{value:.2e}").parse().unwrap_or(value) })
}
