//! Turns several attributes into the vectors that similarity clustering compares.

use crate::force::{Measure, Similarity};
use crate::graph::scaling::ScaledColumn;
use crate::graph::{ColumnKind, Graph};

/// The attributes to compare when none is chosen: the stored numbers, else the stored categories, else metrics.
pub(crate) fn default_attributes(graph: &Graph) -> Vec<String> {
    let stored = |kinds: &[ColumnKind]| {
        let columns = graph.node_table().columns().iter().filter(|column| kinds.contains(&column.kind()));
        let names = columns.map(|column| column.name().to_owned());
        Some(names.filter(|name| !["x", "y", "z"].contains(&name.as_str())).collect::<Vec<_>>())
            .filter(|names| !names.is_empty())
    };
    stored(&[ColumnKind::Number])
        .or_else(|| stored(&[ColumnKind::Category, ColumnKind::Boolean]))
        .unwrap_or_else(|| vec!["degree".into()])
}

/// Many categories take a dimension each, so that no two are closer than any others.
fn dimensions(axis: &ScaledColumn) -> usize {
    if axis.is_categorical() && axis.levels().len() > 2 { axis.levels().len() } else { 1 }
}

/// Each node's vector. A missing value becomes its attribute's mean.
///
/// Each attribute counts equally, however many dimensions it takes, and two different categories are as far apart as
/// the least and the greatest number. That needs coordinates beyond [0, 1] when some attribute has many categories.
pub(super) fn vectors(axes: &[ScaledColumn], nodes: usize, measure: Measure, threshold: f32) -> Similarity {
    let total: usize = axes.iter().map(dimensions).sum();
    let weight = (total as f64 / axes.len() as f64).sqrt();
    let mut vectors = vec![0.0; total * nodes];
    let coordinates = axes.iter().flat_map(|axis| (0..dimensions(axis)).map(move |dimension| (axis, dimension)));
    for (offset, (axis, dimension)) in coordinates.enumerate() {
        let is_spread = dimensions(axis) > 1;
        let coordinate = |node: usize| match is_spread {
            true => Some(f64::from(axis.value(node)? == axis.levels()[dimension]) * std::f64::consts::FRAC_1_SQRT_2),
            false => axis.position(node),
        };
        let known: Vec<f64> = (0..nodes).filter_map(coordinate).collect();
        let mean = known.iter().sum::<f64>() / known.len().max(1) as f64;
        let middle = if is_spread { std::f64::consts::FRAC_1_SQRT_2 / dimensions(axis) as f64 } else { 0.5 };
        for (node, vector) in vectors.chunks_mut(total).enumerate() {
            let value = coordinate(node).unwrap_or(mean);
            let weighted =
                if measure == Measure::CentredCosine { 0.5 + (value - middle) * weight } else { value * weight };
            vector[offset] = weighted as f32;
        }
    }
    Similarity { dimensions: total, vectors, measure, threshold }
}
