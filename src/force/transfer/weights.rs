//! What single nodes and edges take from their own attributes: mass, stiffness and rest length.

use std::sync::Arc;

use super::Range;
use crate::Result;
use crate::force::{Spring, Springs};
use crate::graph::scaling::{ScaledColumn, Scaling};
use crate::graph::{Column, Expression, Graph};

/// A weight counts for at most this many times the typical one, and at least for its inverse. Beyond that, the heaviest
/// edges would pile their ends up, and the lightest let theirs stray.
const HEAVIEST: f32 = 20.0;

/// Ks and L from an edge's own attributes, each linear between two bounds.
#[derive(Clone, Debug)]
pub(crate) struct EdgeFunction {
    /// Edge attributes, each scaled to [0, 1] and then averaged.
    pub attributes: Vec<String>,
    /// An expression over the edge and its ends, which counts as one more attribute.
    pub expression: Option<Expression>,
    /// Whether, with neither of those, an edge is as stiff as its weight says.
    pub weighted: bool,
    /// How each is scaled.
    pub scaling: Scaling,
    /// The stiffness factors of the lowest and the highest edge.
    pub stiffness: Range,
    /// The length factors of the lowest and the highest edge.
    pub length: Range,
}

impl Default for EdgeFunction {
    fn default() -> Self {
        Self {
            attributes: Vec::new(),
            expression: None,
            weighted: true,
            scaling: Scaling::Auto,
            stiffness: Range { low: 0.5, high: 3.0 },
            length: Range { low: 1.3, high: 0.5 },
        }
    }
}

impl EdgeFunction {
    /// Whether it names anything to go by.
    pub fn is_set(&self) -> bool {
        !self.attributes.is_empty() || self.expression.is_some()
    }

    /// A spring for every edge but the loops. An edge without any value keeps the factors 1.
    pub(super) fn springs(&self, graph: &Graph) -> Result<Springs> {
        if !self.is_set() {
            return Ok(by_weight(graph, graph.edge_weights().filter(|_| self.weighted).map(Arc::as_ref)));
        }
        let derived = self.expression.iter().map(|expression| expression.edge_column(graph, "").map(Arc::new));
        let columns = self.attributes.iter().map(|name| graph.edge_attribute(name)).chain(derived);
        let axes =
            columns.map(|column| Ok(ScaledColumn::of_amounts(column?, self.scaling))).collect::<Result<Vec<_>>>()?;
        let spring = |(edge, (source, target)): (usize, (usize, usize))| {
            let known = axes.iter().filter_map(|axis| axis.position(edge));
            let (sum, count) = known.fold((0.0, 0.0), |(sum, count), position| (sum + position, count + 1.0));
            let factor = |range: Range| if count > 0.0 { range.at((sum / count) as f32) } else { 1.0 };
            Spring {
                source: source as u32,
                target: target as u32,
                stiffness: factor(self.stiffness),
                length: factor(self.length),
            }
        };
        Ok(graph.all_ends().enumerate().filter(|(_, (source, target))| source != target).map(spring).collect())
    }
}

/// Springs as stiff as their `weights` over the typical one. An edge without a weight is typical.
fn by_weight(graph: &Graph, weights: Option<&Column>) -> Springs {
    let weight = |edge: usize| weights?.number(edge).filter(|weight| weight.is_finite());
    // Weights often span orders of magnitude, and then nearly all lie far below their plain mean.
    let logs = (0..weights.map_or(0, Column::rows)).filter_map(weight).filter(|weight| *weight > 0.0).map(f64::ln);
    let (sum, count) = logs.fold((0.0, 0.0), |(sum, count), log| (sum + log, count + 1.0));
    let typical = (count > 0.0).then(|| (sum / count).exp());
    let spring = |(edge, (source, target)): (usize, (usize, usize))| {
        let factor = typical.and_then(|typical| Some(weight(edge)? / typical)).unwrap_or(1.0);
        let stiffness = (factor as f32).clamp(1.0 / HEAVIEST, HEAVIEST);
        Spring { source: source as u32, target: target as u32, stiffness, length: 1.0 }
    };
    graph.all_ends().enumerate().filter(|(_, (source, target))| source != target).map(spring).collect()
}

/// Each node's mass from an attribute.
#[derive(Clone, Debug)]
pub(crate) struct Mass {
    /// The node attribute.
    pub attribute: String,
    /// How it is scaled.
    pub scaling: Scaling,
    /// The masses of the lowest and the highest node, both above 0.
    pub range: Range,
}

impl Mass {
    /// The masses; a node without a value has the mass 1.
    pub(super) fn masses(&self, graph: &Graph) -> Result<Vec<f32>> {
        let axis = ScaledColumn::of_amounts(graph.node_attribute(&self.attribute)?, self.scaling);
        let mass = |node| axis.position(node).map_or(1.0, |position| self.range.at(position as f32).max(1e-3));
        Ok((0..graph.node_count()).map(mass).collect())
    }
}
