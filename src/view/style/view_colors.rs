//! Styles for views that have colours of their own to offer, or little room for discs.

use std::sync::Arc;

use super::coloring::first_grouping;
use super::edges::EDGE_VISIBILITY;
use super::nodes::{self, COLOR, COLOR_SCALING, NODE_SCALE, NodeColors, NodeStyles, SWATCH_RADIUS};
use super::{Style, attribute};
use crate::Result;
use crate::graph::Column;
use crate::view::{Color, Context, Frame, Legend, Settings, Swatch};

/// Each node's colour, none where the value is missing. `fallback` gives the attribute to show when neither the
/// user nor the data names one. The key goes in the frame.
pub(crate) fn node_colors(
    context: &Context,
    frame: &mut Frame,
    fallback: impl FnOnce() -> Result<Option<Arc<Column>>>,
) -> Result<Vec<Option<Color>>> {
    let (graph, settings) = (context.graph, context.settings);
    let stored = || graph.node_table().get("color").or_else(|| first_grouping(graph)).cloned();
    let column = match settings.get(COLOR) {
        Some(name) => attribute(graph.node_attribute(name), name)?,
        None => stored().map_or_else(fallback, |column| Ok(Some(column)))?,
    };
    let plain = || vec![Some(context.theme.category(0)); graph.node_count()];
    Ok(column.map_or_else(plain, |column| column_colors(context, frame, column)))
}

/// Each row's colour, none where the value is missing. The key goes in the frame.
pub(crate) fn column_colors(context: &Context, frame: &mut Frame, column: Arc<Column>) -> Vec<Option<Color>> {
    let (settings, theme) = (context.settings, context.theme);
    let swatch = |color| Swatch::Disc(color, SWATCH_RADIUS);
    let mut coloring =
        nodes::coloring(context.graph, column, settings.get(COLOR_SCALING), settings, theme, context.positions);
    if let (true, Some(Legend::Swatches { entries, .. })) = (coloring.colors.contains(&None), &mut coloring.legend) {
        entries.push((swatch(theme.missing()), "none".into()));
    }
    frame.legends.extend(coloring.legend);
    coloring.colors
}

impl Style {
    /// The style for nodes of these `colors` that lie about `spacing` points apart, and for edges of this
    /// `edge_opacity` unless the user changes it. The keys go in the frame.
    pub(crate) fn spaced(
        context: &Context,
        frame: &mut Frame,
        settings: Settings,
        colors: &[Option<Color>],
        spacing: f32,
        edge_opacity: f32,
    ) -> Result<Self> {
        let (graph, theme) = (context.graph, context.theme);
        let colors: Vec<Color> = colors.iter().map(|color| color.unwrap_or(theme.missing())).collect();
        let trial =
            NodeStyles::new(graph, &settings, theme, context.area, NodeColors::Given(&colors), &mut Vec::new())?;
        let radii = || trial.radii.iter().copied();
        let greatest = radii().fold(f32::MIN_POSITIVE, f32::max);
        let wanted = match radii().any(|radius| radius < greatest) {
            true => (spacing * 0.62).clamp(4.5, 13.0),
            false => (spacing * 0.4).clamp(1.3, 5.5),
        };
        let scale = settings.get(NODE_SCALE);
        let settings = settings.with(NODE_SCALE, scale * scale * f64::from(wanted / greatest));
        let opacity = edge_opacity * settings.get(EDGE_VISIBILITY) as f32;
        let mut style = Self::with_colors(&colors, graph, settings, theme, context.area)?;
        style.edges.set_opacity(opacity);
        frame.legends.extend_from_slice(style.legends());
        Ok(style)
    }
}
