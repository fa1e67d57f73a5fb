//! The graphs that a view compares, and their attributes on common scales.

use std::sync::Arc;

use super::plot_items::{GRAPHS, GraphsShown};
use crate::Result;
use crate::graph::{Column, Graph};
use crate::view::{Context, Request, Scale, Spacing};

/// The graphs that a view shows together.
pub(crate) struct ComparedGraphs<'a> {
    graphs: Vec<&'a Arc<Graph>>,
    /// For each side, its row of each of the frame's nodes.
    rows: Vec<Vec<Option<usize>>>,
}

impl<'a> ComparedGraphs<'a> {
    /// The loaded graphs with these indices.
    pub fn new(context: &Request<'a>, indices: impl IntoIterator<Item = usize>) -> Self {
        let graphs: Vec<_> = indices.into_iter().filter_map(|index| context.graphs.get(index)).collect();
        let nodes = 0..context.graph.node_count();
        let rows_in = |graph: &&Arc<Graph>| match Arc::ptr_eq(graph, context.graph) {
            true => nodes.clone().map(Some).collect(),
            false => nodes.clone().map(|node| graph.row(context.graph.id(node))).collect(),
        };
        Self { rows: graphs.iter().map(rows_in).collect(), graphs }
    }

    /// Every graph, or the pane's own, as the `graphs` setting says.
    pub fn chosen(context: &Context<'a>) -> Self {
        match context.settings.get(GRAPHS) {
            GraphsShown::All => Self::new(context, 0..context.graphs.len()),
            GraphsShown::Own => Self::new(context, [context.graph_index]),
        }
    }

    pub fn count(&self) -> usize {
        self.graphs.len()
    }

    pub fn graph(&self, side: usize) -> &'a Graph {
        self.graphs[side]
    }

    /// The graph's name, numbered if another side has the same.
    pub fn name(&self, side: usize) -> String {
        let name = self.graphs[side].name();
        let is_shared = self.graphs.iter().filter(|graph| graph.name() == name).count() > 1;
        if is_shared { format!("{name} ({})", side + 1) } else { name.to_owned() }
    }

    /// A side's own row of one of the frame's nodes, if it has that node.
    pub fn row(&self, side: usize, node: usize) -> Option<usize> {
        self.rows[side][node]
    }

    /// Whether every side has an attribute of this name.
    pub fn have(&self, name: &str) -> bool {
        self.graphs.iter().all(|graph| graph.node_attribute(name).is_ok())
    }

    /// The attribute in each side, in the frame's rows, on one common scale.
    pub fn scales(&self, name: &str, spacing: Spacing) -> Result<Vec<Scale>> {
        if let Some(parts) = self.graphs.iter().map(|graph| graph.node_uncertainty(name)).collect::<Option<Vec<_>>>() {
            return Ok(self.divided(Scale::of_shares(Column::stacked(&parts))));
        }
        let column = |graph: &&Arc<Graph>| match graph.node_attribute(name) {
            Err(error) if self.count() > 1 => Err(error.within(format_args!("graph `{}`", graph.name()))),
            found => found,
        };
        let parts = self.graphs.iter().map(column).collect::<Result<Vec<_>>>()?;
        Ok(self.divided(Scale::new(Arc::new(Column::stacked(&parts)), spacing).rounded()))
    }

    /// Shares out a scale over all sides' rows, one after another.
    fn divided(&self, whole: Scale) -> Vec<Scale> {
        let mut offset = 0;
        let part = |(graph, rows): (&&Arc<Graph>, &Vec<Option<usize>>)| {
            let picks: Vec<_> = rows.iter().map(|row| row.map(|row| row + offset)).collect();
            offset += graph.node_count();
            whole.of_rows(&picks)
        };
        self.graphs.iter().zip(&self.rows).map(part).collect()
    }
}
