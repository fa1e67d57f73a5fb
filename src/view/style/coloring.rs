//! Node colours: a palette for categories, a ramp for quantities.

use std::sync::Arc;

use crate::Result;
use crate::graph::{Column, ColumnKind, Graph, Values};
use crate::view::{Color, Legend, Scale, Settings, Spacing, Swatch, Theme};

const SWATCH_RADIUS: f32 = 5.0;

pub(super) fn node_colors(graph: &Graph, settings: &Settings, theme: Theme) -> Result<(Vec<Color>, Option<Legend>)> {
    let column = match settings.chosen("color").or(settings.chosen("attribute")) {
        Some(name) => Some(graph.node_attribute(name)?),
        None => graph.node_table().columns().iter().find(|column| is_grouping(column)).cloned(),
    };
    let Some(column) = column else { return Ok((vec![theme.category(0); graph.node_count()], None)) };
    let (colors, legend) = match column.kind() {
        ColumnKind::Number | ColumnKind::Time if !is_grouping(&column) => ramp(column, theme),
        _ => palette(&column, theme),
    };
    Ok((colors, Some(legend)))
}

/// Whether the column sorts the nodes into a few groups, as a category or a two-valued code does.
fn is_grouping(column: &Column) -> bool {
    match column.values() {
        Values::Category { names, .. } => (2..=Theme::CATEGORY_COUNT).contains(&names.len()),
        Values::Boolean(_) => true,
        Values::Number(values) => column.range().is_some_and(|(low, high)| {
            low < high && values.iter().all(|&value| value.is_nan() || value == low || value == high)
        }),
        _ => false,
    }
}

fn palette(column: &Column, theme: Theme) -> (Vec<Color>, Legend) {
    let texts: Vec<Option<String>> = (0..column.rows()).map(|row| column.text(row)).collect();
    let mut names: Vec<&str> = texts.iter().flatten().map(String::as_str).collect();
    names.sort_unstable();
    names.dedup();
    let color = |text: &Option<String>| {
        text.as_deref()
            .and_then(|text| names.binary_search(&text).ok())
            .map_or(theme.missing(), |index| theme.category(index))
    };
    let entries = names.iter().take(Theme::CATEGORY_COUNT).enumerate();
    let entries = entries.map(|(index, name)| (Swatch::Disc(theme.category(index), SWATCH_RADIUS), (*name).to_owned()));
    (
        texts.iter().map(color).collect(),
        Legend::Swatches { title: column.name().to_owned(), entries: entries.collect() },
    )
}

fn ramp(column: Arc<Column>, theme: Theme) -> (Vec<Color>, Legend) {
    let scale = Scale::new(column, Spacing::Auto);
    let color = |row: usize| scale.of_row(row).map_or(theme.missing(), |share| theme.ramp(share));
    let colors = (0..=8).map(|step| theme.ramp(step as f32 / 8.0)).collect();
    (
        (0..scale.column().rows()).map(color).collect(),
        Legend::Ramp { title: scale.title(), colors, ticks: scale.ticks(4) },
    )
}
