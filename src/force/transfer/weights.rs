//! What single nodes and edges take from their own attributes: mass, stiffness and rest length.

use std::sync::Arc;

use super::Range;
use crate::Result;
use crate::force::Spring;
use crate::graph::scaling::{ScaledColumn, Scaling};
use crate::graph::{Expression, Graph};

/// Ks and L from an edge's own attributes, each linear between two bounds.
#[derive(Clone, Debug)]
pub(crate) struct EdgeFunction {
    /// Edge attributes, each scaled to [0, 1] and then averaged.
    pub attributes: Vec<String>,
    /// An expression over the edge and its ends, which counts as one more attribute.
    pub expression: Option<Expression>,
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
            scaling: Scaling::Auto,
            stiffness: Range { low: 0.5, high: 3.0 },
            length: Range { low: 1.3, high: 0.5 },
        }
    }
}

impl EdgeFunction {
    /// A spring for every edge but the loops. An edge without any value keeps the factors 1.
    pub(super) fn springs(&self, graph: &Graph) -> Result<Vec<Spring>> {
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
