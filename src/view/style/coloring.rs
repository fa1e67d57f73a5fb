//! An attribute as colours: a palette for categories, a ramp for quantities.

use std::sync::Arc;

use super::mapping::Mapping;
use crate::graph::scaling::{ScaledColumn, Scaling};
use crate::graph::{Column, ColumnKind, Graph, Values};
use crate::view::settings::choices;
use crate::view::{Color, Legend, Swatch, Theme};

choices! {
    /// The colours of a quantity.
    pub(crate) enum Ramp {
        Viridis = "viridis",
        Inferno = "inferno",
        Cividis = "cividis",
        Blues = "blues",
        BlueRed = "blue-red",
        BlackGreen = "black-green",
    }
}

/// The theme's colours, then lighter, darker and blended ones.
const PALETTE_SIZE: usize = 4 * Theme::CATEGORY_COUNT;
const LISTED_CATEGORIES: usize = 12;
const RAMP_STEPS: usize = 256;

/// Each row's colour, and the key to them.
pub(super) struct Coloring {
    /// `None` where the value is missing.
    pub(super) colors: Vec<Option<Color>>,
    /// `None` if the values are colours themselves.
    pub(super) legend: Option<Legend>,
}

/// The first stored attribute that sorts the nodes into a few groups, as a category or a two-valued code does.
pub(crate) fn first_grouping(graph: &Graph) -> Option<&Arc<Column>> {
    graph.node_table().columns().iter().find(|column| match column.values() {
        Values::Category { names, .. } => (2..=Theme::CATEGORY_COUNT).contains(&names.len()),
        // A live graph's states and counts come and go, and the colours would change with them.
        _ if graph.traffic().is_some() => false,
        Values::Boolean(_) => true,
        Values::Number(_) if graph.node_series().iter().any(|series| series.values.name() == column.name()) => false,
        Values::Number(values) => is_two_valued(column, values),
        _ => false,
    })
}

fn is_two_valued(column: &Column, values: &[f64]) -> bool {
    let only = |(low, high)| low < high && values.iter().all(|&value| value.is_nan() || value == low || value == high);
    column.range().is_some_and(only)
}

/// The colour of each of an axis's categories. With more than the theme has, the largest get the clearest.
fn category_colors(axis: &ScaledColumn, theme: Theme) -> Vec<Color> {
    let mut colors = vec![theme.missing(); axis.levels().len()];
    for (place, level) in listing_order(axis).into_iter().enumerate().take(PALETTE_SIZE) {
        let base = theme.category(place % Theme::CATEGORY_COUNT);
        colors[level] = match place / Theme::CATEGORY_COUNT {
            0 => base,
            1 => base.mix(theme.background(), 0.45),
            2 => base.mix(theme.ink(), 0.45),
            _ => base.mix(theme.category((place + 1) % Theme::CATEGORY_COUNT), 0.5),
        };
    }
    colors
}

fn listing_order(axis: &ScaledColumn) -> Vec<usize> {
    let count = axis.levels().len();
    if count <= Theme::CATEGORY_COUNT { (0..count).collect() } else { axis.levels_by_size() }
}

impl Coloring {
    /// Colours `column`; `swatch` draws a category's sample in the legend.
    pub(super) fn new(
        column: Arc<Column>,
        scaling: Scaling,
        ramp: Ramp,
        theme: Theme,
        swatch: fn(Color) -> Swatch,
    ) -> Self {
        if let Some(colors) = literal_colors(&column) {
            return Self { colors, legend: None };
        }
        let is_amount = matches!(column.kind(), ColumnKind::Number | ColumnKind::Time);
        let scaling = match (scaling, column.values()) {
            (Scaling::Auto, Values::Number(values)) if is_two_valued(&column, values) => Scaling::Categories,
            _ => scaling,
        };
        let may_be_groups = !is_amount || matches!(scaling, Scaling::Auto | Scaling::Categories);
        match may_be_groups.then(|| ScaledColumn::new(column.clone(), scaling)).filter(ScaledColumn::is_categorical) {
            Some(axis) => Self::palette(&axis, theme, swatch),
            None => Self::ramp(column, scaling, ramp, theme),
        }
    }

    fn palette(axis: &ScaledColumn, theme: Theme, swatch: fn(Color) -> Swatch) -> Self {
        let palette = category_colors(axis, theme);
        let color = |value: f64| axis.level_of(value).map_or(theme.missing(), |level| palette[level]);
        let colors = (0..axis.column().rows()).map(|row| axis.column().number(row).map(color)).collect();
        let entry = |level: usize| (swatch(palette[level]), axis.text(axis.levels()[level]));
        let mut entries: Vec<_> = listing_order(axis).into_iter().take(LISTED_CATEGORIES).map(entry).collect();
        if palette.len() > LISTED_CATEGORIES {
            entries.push((swatch(Color::CLEAR), "and smaller ones".into()));
        }
        Self { colors, legend: Some(Legend::Swatches { title: axis.name().to_owned(), entries }) }
    }

    fn ramp(column: Arc<Column>, scaling: Scaling, ramp: Ramp, theme: Theme) -> Self {
        let (rows, mapping) = (0..column.rows(), Mapping::new(column, scaling, 4));
        let steps: Vec<Color> =
            (0..=RAMP_STEPS).map(|step| ramp_color(ramp, step as f32 / RAMP_STEPS as f32, theme)).collect();
        let color = |share: f32| steps[((share * RAMP_STEPS as f32).round() as usize).min(RAMP_STEPS)];
        let colors = rows.map(|row| mapping.of_row(row).map(color)).collect();
        let samples = steps.iter().copied().step_by(RAMP_STEPS / 8).collect();
        Self { colors, legend: Some(Legend::Ramp { title: mapping.title, colors: samples, ticks: mapping.ticks }) }
    }
}

/// The colours that a column spells as `#rrggbb`, if it holds nothing else.
fn literal_colors(column: &Column) -> Option<Vec<Option<Color>>> {
    let color = |row| column.text(row).map_or(Some(None), |text| Color::parse(&text).map(Some));
    (0..column.rows()).map(color).collect::<Option<Vec<_>>>().filter(|colors| colors.iter().any(Option::is_some))
}

/// Higher stands out more from the canvas, and no ramp runs into the canvas's own colour.
fn ramp_color(ramp: Ramp, share: f32, theme: Theme) -> Color {
    let from_dark = f64::from(if theme == Theme::Light { 0.86 - 0.8 * share } else { 0.25 + 0.72 * share });
    match ramp {
        Ramp::Inferno => Color::along(colorous::INFERNO, from_dark),
        Ramp::Cividis => Color::along(colorous::CIVIDIS, from_dark),
        Ramp::Blues => Color::along(colorous::BLUES, 1.1 - from_dark),
        Ramp::BlueRed => Color::hex(0x2f6fdb).mix(Color::hex(0xe8261c), share),
        Ramp::BlackGreen => theme.ink().mix(Color::hex(0x19c24a), share),
        Ramp::Viridis => theme.ramp(share),
    }
}
