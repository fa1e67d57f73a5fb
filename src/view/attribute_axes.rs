//! The attributes that scatter plots and parallel coordinates show, the same for both so that they morph.

use super::{Context, Scale, Setting, SettingKind, Spacing};
use crate::Result;
use crate::graph::{Column, ColumnKind, Graph};

/// Metrics that stand in when the graph has too few attributes of its own.
const STAND_INS: [&str; 3] = ["degree", "betweenness", "clustering"];
const MOST_BY_DEFAULT: usize = 4;

pub(super) fn settings() -> Vec<Setting> {
    vec![
        Setting::new("axes", SettingKind::Attributes, "The attributes to plot, in order"),
        Setting::choice("axis_scale", Spacing::NAMES, "Auto is logarithmic for attributes that crowd near zero"),
    ]
}

/// A scale for each axis; at least two.
pub(super) fn scales(context: &Context) -> Result<Vec<Scale>> {
    let mut names = context.settings.texts("axes");
    let wanted = if names.is_empty() {
        names = quantities(context.graph).take(MOST_BY_DEFAULT).collect();
        if context.graph.edge_count() == 0 { 2 } else { STAND_INS.len() }
    } else {
        2
    };
    for metric in STAND_INS {
        if names.len() < wanted && !names.contains(&metric) {
            names.push(metric);
        }
    }
    let spacing = Spacing::named(context.settings.text("axis_scale"));
    names.iter().map(|name| Ok(Scale::new(context.graph.node_attribute(name)?, spacing).rounded())).collect()
}

/// The stored attributes that measure something: not positions, and not two-valued codes.
fn quantities(graph: &Graph) -> impl Iterator<Item = &str> {
    let varied = |column: &Column| {
        let between = |(low, high)| {
            (0..column.rows()).filter_map(|row| column.number(row)).any(|value| low < value && value < high)
        };
        column.range().is_some_and(between)
    };
    let columns = graph.node_table().columns().iter();
    columns
        .filter(|column| matches!(column.kind(), ColumnKind::Number | ColumnKind::Time))
        .filter(move |column| !["x", "y", "z", "label", "name"].contains(&column.name()) && varied(column))
        .map(|column| column.name())
}
