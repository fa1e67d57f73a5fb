//! An attribute as colours: a palette for categories, a ramp for quantities.

use std::sync::Arc;

use rayon::prelude::*;

use super::mapping::Mapping;
use crate::graph::scaling::{ScaledColumn, Scaling};
use crate::graph::{Column, ColumnKind, Graph, Values};
use crate::view::settings::choices;
use crate::view::shared::grouping;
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

const LISTED_CATEGORIES: usize = 12;
const RAMP_STEPS: usize = 256;

/// Each row's colour, and the key to them.
pub(super) struct Coloring {
    /// `None` where the value is missing.
    pub(super) colors: Vec<Option<Color>>,
    /// `None` if the values are colours themselves.
    pub(super) legend: Option<Legend>,
    /// `None` unless the values are categories.
    pub(super) groups: Option<ColorGroups>,
}

/// The rows of each colour. Groups are in the legend's order: with more than the theme has colours, the largest first.
pub(crate) struct ColorGroups {
    /// Each row's group, or a number beyond them.
    of_row: Vec<u8>,
    /// What the legend calls each, and what it is called where nothing says which attribute it is a value of.
    pub names: Vec<String>,
    pub titles: Vec<String>,
    pub counts: Vec<usize>,
    pub colors: Vec<Color>,
}

impl ColorGroups {
    fn new(axis: &ScaledColumn, theme: Theme) -> Self {
        let order = listing_order(axis);
        let mut of_level = vec![0; order.len()];
        order.iter().zip(0..).for_each(|(&level, group)| of_level[level] = group);
        let group = |row: usize| {
            axis.column().number(row).and_then(|value| axis.level_of(value)).map_or(u8::MAX, |level| of_level[level])
        };
        let names: Vec<String> = order.iter().map(|&level| axis.text(axis.levels()[level])).collect();
        Self {
            of_row: (0..axis.column().rows()).into_par_iter().with_min_len(1 << 15).map(group).collect(),
            titles: names.iter().map(|name| grouping::title(axis.column(), name)).collect(),
            names,
            counts: order.iter().map(|&level| axis.counts()[level]).collect(),
            colors: (0..order.len()).map(|place| category_color(place, theme)).collect(),
        }
    }

    pub fn of(&self, row: usize) -> Option<usize> {
        Some(usize::from(self.of_row[row])).filter(|&group| group < self.names.len())
    }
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

/// The colour at a place in the legend. With more categories than the theme has, the largest get the clearest.
fn category_color(place: usize, theme: Theme) -> Color {
    let base = theme.category(place % Theme::CATEGORY_COUNT);
    match place / Theme::CATEGORY_COUNT {
        0 => base,
        1 => base.mix(theme.background(), 0.45),
        2 => base.mix(theme.ink(), 0.45),
        3 => base.mix(theme.category((place + 1) % Theme::CATEGORY_COUNT), 0.5),
        _ => theme.missing(),
    }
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
        Self::adjusted(column, scaling, ramp, theme, swatch, |_| {})
    }

    /// Like [`new`](Self::new), where `adjust` may give any categories other colours and names.
    pub(super) fn adjusted(
        column: Arc<Column>,
        scaling: Scaling,
        ramp: Ramp,
        theme: Theme,
        swatch: fn(Color) -> Swatch,
        adjust: impl FnOnce(&mut ColorGroups),
    ) -> Self {
        if let Some(colors) = literal_colors(&column) {
            return Self { colors, legend: None, groups: None };
        }
        let is_amount = matches!(column.kind(), ColumnKind::Number | ColumnKind::Time);
        let scaling = match (scaling, column.values()) {
            (Scaling::Auto, Values::Number(values)) if is_two_valued(&column, values) => Scaling::Categories,
            _ => scaling,
        };
        let may_be_groups = !is_amount || matches!(scaling, Scaling::Auto | Scaling::Categories);
        match may_be_groups.then(|| ScaledColumn::new(column.clone(), scaling)).filter(ScaledColumn::is_categorical) {
            Some(axis) => {
                let mut groups = ColorGroups::new(&axis, theme);
                adjust(&mut groups);
                Self::palette(&axis, groups, theme, swatch)
            }
            None => Self::ramp(column, scaling, ramp, theme),
        }
    }

    fn palette(axis: &ScaledColumn, groups: ColorGroups, theme: Theme, swatch: fn(Color) -> Swatch) -> Self {
        let left_out = |row: usize| axis.column().number(row).map(|_| theme.missing());
        let color = |row: usize| groups.of(row).map(|group| groups.colors[group]).or_else(|| left_out(row));
        let colors = (0..axis.column().rows()).map(color).collect();
        let coloured = groups.colors.iter().zip(&groups.names).filter(|(color, _)| **color != theme.missing());
        let mut entries: Vec<_> =
            coloured.take(LISTED_CATEGORIES).map(|(&color, name)| (swatch(color), name.clone())).collect();
        if groups.colors.len() > entries.len() {
            entries.push((swatch(Color::CLEAR), "and smaller ones".into()));
        }
        Self { colors, legend: Some(Legend::Swatches { title: axis.name().to_owned(), entries }), groups: Some(groups) }
    }

    fn ramp(column: Arc<Column>, scaling: Scaling, ramp: Ramp, theme: Theme) -> Self {
        let (rows, mapping) = (0..column.rows(), Mapping::new(column, scaling, 4));
        let steps: Vec<Color> =
            (0..=RAMP_STEPS).map(|step| ramp_color(ramp, step as f32 / RAMP_STEPS as f32, theme)).collect();
        let color = |share: f32| steps[((share * RAMP_STEPS as f32).round() as usize).min(RAMP_STEPS)];
        let colors = rows.map(|row| mapping.of_row(row).map(color)).collect();
        let samples = steps.iter().copied().step_by(RAMP_STEPS / 8).collect();
        let legend = Some(Legend::Ramp { title: mapping.title, colors: samples, ticks: mapping.ticks });
        Self { colors, legend, groups: None }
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
