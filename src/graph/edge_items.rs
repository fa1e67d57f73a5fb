//! A graph's edges as the nodes of another, so that views of attributes can show them.

use std::sync::Arc;

use super::{Column, ColumnKind, Graph, GraphBuilder};

impl Graph {
    /// One node for each edge, in the same rows and with its attributes, and no edges.
    ///
    /// Each has its [edge's id](Self::edge_id), so the edges of two graphs match. A number with no uncertainty of
    /// its own is as doubtful as its edge: its uncertainty is 1 - `probability`.
    pub(crate) fn edges_as_nodes(&self) -> Graph {
        let mut builder = GraphBuilder::new(self.name(), false);
        (0..self.edge_count()).for_each(|edge| _ = builder.node(&self.edge_id(edge)));
        let labels = (0..self.edge_count()).map(|edge| Some(self.joined_ends(edge, |node| self.label(node)))).collect();
        let doubts: Option<Arc<[f64]>> =
            self.edge_probabilities().map(|chances| chances.iter().map(|chance| 1.0 - chance).collect());
        let mut columns: Vec<Column> = self.edge_table().columns().iter().map(|column| Column::clone(column)).collect();
        let derived = self.measures_of_ends().into_iter().chain([Column::new("label", super::Values::Text(labels))]);
        columns.extend(derived.filter(|column| self.edge_table().get(column.name()).is_none()));
        for column in columns {
            let is_doubtful = column.kind() == ColumnKind::Number
                && column.uncertainty().is_none()
                && !["probability", "uncertainty", "confidence"]
                    .iter()
                    .any(|word| column.name().to_lowercase().ends_with(word));
            builder.node_column(match &doubts {
                Some(doubts) if is_doubtful => column.with_uncertainty(doubts.clone()),
                _ => column,
            });
        }
        builder.build()
    }

    /// What the topology says of each edge.
    fn measures_of_ends(&self) -> [Column; 3] {
        let measure = |name: &str, of: fn(&[u32], &[u32]) -> usize| {
            let values = self.all_ends().map(|(source, target)| {
                let [mut fewer, mut more] = [source, target].map(|node| self.adjacency().of(node));
                if fewer.len() > more.len() {
                    std::mem::swap(&mut fewer, &mut more);
                }
                of(fewer, more) as f64
            });
            Column::numbers(name, values.collect())
        };
        [
            measure("common_neighbours", |fewer, more| {
                fewer.iter().filter(|node| more.binary_search(node).is_ok()).count()
            }),
            measure("lower_degree", |fewer, _| fewer.len()),
            measure("higher_degree", |_, more| more.len()),
        ]
    }
}
