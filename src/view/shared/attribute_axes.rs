//! The attributes that the plots show, chosen alike in all of them so that they morph into each other.

use super::compared_graphs::ComparedGraphs;
use super::plot_items;
use crate::Result;
use crate::view::settings::Key;
use crate::view::style::force_attributes::ATTRIBUTES;
use crate::view::{Scale, Setting, Settings, Spacing};

pub(crate) const AXIS_SCALE: Key<Spacing> =
    Key::choice("axis_scale", "Axis scale", "Auto is logarithmic for attributes that crowd near zero");

pub(crate) const AXES: Key<Vec<String>> = Key::attributes("axes", "Axes", "The attributes to plot, in order");

/// Metrics that stand in when the graph has too few attributes of its own.
const FALLBACK_METRICS: [&str; 3] = ["degree", "betweenness", "clustering"];
const MOST_BY_DEFAULT: usize = 4;

/// The list of attributes, under the name that a view gives it, and how their values are spaced.
pub(crate) fn settings(list: Key<Vec<String>>) -> Vec<Setting> {
    vec![plot_items::setting(), list.declare(), AXIS_SCALE.declare()]
}

/// The attributes of one view.
pub(crate) struct PlotAttributes<'a> {
    sides: &'a ComparedGraphs<'a>,
    spacing: Spacing,
    /// The attributes in order.
    pub names: Vec<String>,
    /// Whether the user chose them.
    pub are_chosen: bool,
}

impl<'a> PlotAttributes<'a> {
    /// Those of the setting `list`; else those chosen in a view that calls the list otherwise; else the data's first.
    pub fn new(settings: &Settings, sides: &'a ComparedGraphs<'a>, list: Key<Vec<String>>) -> Self {
        let mut names = settings.get(list);
        if names.is_empty() {
            names = settings.carried(if list.name == AXES.name { ATTRIBUTES } else { AXES });
            names.retain(|name| sides.have(name));
        }
        let are_chosen = !names.is_empty();
        if !are_chosen {
            let mut columns: Vec<_> =
                plot_items::quantities(sides.graph(0)).filter(|column| sides.have(column.name())).collect();
            if columns.iter().any(|column| column.uncertainty().is_some()) {
                columns.retain(|column| column.uncertainty().is_some());
            }
            names = columns.into_iter().take(MOST_BY_DEFAULT).map(|column| column.name()).collect();
        }
        let (names, spacing) = (names.into_iter().map(str::to_owned).collect(), settings.get(AXIS_SCALE));
        Self { sides, spacing, names, are_chosen }
    }

    /// Whether there are any, and each has an uncertainty in some graph.
    pub fn are_uncertain(&self) -> bool {
        !self.names.is_empty() && self.names.iter().all(|name| self.is_uncertain(name))
    }

    pub fn is_uncertain(&self, name: &str) -> bool {
        let mut graphs = (0..self.sides.count()).map(|side| self.sides.graph(side));
        graphs.any(|graph| graph.node_attribute(name).is_ok_and(|column| column.uncertainty().is_some()))
    }

    /// Adds other attributes, then metrics, until there are `least`; three if nothing was chosen and there are edges.
    pub fn fill(&mut self, least: usize) {
        let graph = self.sides.graph(0);
        let wanted =
            if self.are_chosen || graph.edge_count() == 0 || least < 2 { least } else { FALLBACK_METRICS.len() };
        let stored = plot_items::quantities(graph).map(|column| column.name()).filter(|name| self.sides.have(name));
        for name in stored.chain(FALLBACK_METRICS) {
            if self.names.len() >= wanted {
                break;
            } else if !self.names.iter().any(|known| known == name) {
                self.names.push(name.to_owned());
            }
        }
    }

    /// For each attribute, its scale in each graph.
    pub fn scales(&self) -> Result<Vec<Vec<Scale>>> {
        self.names.iter().map(|name| self.sides.scales(name, self.spacing)).collect()
    }
}
