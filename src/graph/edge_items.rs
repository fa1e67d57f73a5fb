//! A graph's edges as the nodes of another, so that views of attributes can show them.

use std::sync::Arc;

use super::{Column, ColumnKind, Graph, GraphBuilder};

/// What stands between the two ends' ids in the id of an undirected and of a directed edge.
const JOINTS: [&str; 2] = [" – ", " → "];
/// What stands before the count that tells repeated edges apart.
const REPEAT: &str = " #";

impl Graph {
    /// One node for each edge, in the same rows and with its attributes, and no edges.
    ///
    /// An id such as `a – b` is made of the ends' ids, so the edges of two graphs match. A number with no
    /// uncertainty of its own is as doubtful as its edge: its uncertainty is 1 - `probability`.
    pub(crate) fn edges_as_nodes(&self) -> Graph {
        let mut builder = GraphBuilder::new(self.name(), false);
        let (mut labels, mut repeats) = (Vec::new(), hashbrown::HashMap::<String, usize>::new());
        for (edge, (source, target)) in self.all_ends().enumerate() {
            let is_directed = self.edge_is_directed(edge);
            let swapped = !is_directed && self.id(target) < self.id(source);
            let ends = if swapped { [target, source] } else { [source, target] };
            let joint = JOINTS[usize::from(is_directed)];
            let plain = ends.map(|node| self.id(node)).join(joint);
            let mut id = plain.clone();
            while builder.ids.find(&id).is_some() {
                id = format!(
                    "{plain}{REPEAT}{}",
                    repeats.entry_ref(&plain).and_modify(|count| *count += 1).or_insert(2)
                );
            }
            builder.node(&id);
            labels.push(Some(ends.map(|node| self.label(node)).join(joint)));
        }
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

    /// The two nodes that an id from [`edges_as_nodes`](Self::edges_as_nodes) names, if the graph has them.
    pub(crate) fn ends_named(&self, id: &str) -> Option<[usize; 2]> {
        let named = |id: &str| {
            let mut joints = JOINTS.iter().flat_map(|joint| id.match_indices(joint));
            joints.find_map(|(at, joint)| Some([self.row(&id[..at])?, self.row(&id[at + joint.len()..])?]))
        };
        named(id).or_else(|| named(id.rsplit_once(REPEAT)?.0))
    }
}
