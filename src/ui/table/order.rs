//! The table's columns, and the order of its rows.

use std::cmp::Ordering;
use std::sync::Arc;

use rayon::prelude::*;

use crate::graph::{Column, ColumnKind, Graph, metrics};
use crate::scene::Items;
use crate::view::guides::scale::number_text;

/// One column of the table.
#[derive(Clone)]
pub(crate) enum Field {
    Id,
    Source,
    Target,
    Degree,
    Stored(Arc<Column>),
}

/// What a cell is sorted by: numbers come before words, and missing values last.
enum Key {
    Number(f64),
    Word(String),
    Missing,
}

/// The metrics that have been computed so far and are no column of the data, apart from the degree.
pub(crate) fn computed_metrics(graph: &Graph) -> impl Iterator<Item = Arc<Column>> {
    let extra = metrics::NAMES.iter().filter(|&&name| name != "degree" && graph.node_table().get(name).is_none());
    extra.filter_map(|name| graph.node_attribute_if_ready(name))
}

impl Field {
    /// The stored attributes, then the metrics that have been computed so far.
    pub fn all(graph: &Graph, items: Items) -> Vec<Self> {
        let (first, table) = match items {
            Items::Nodes => (vec![Self::Id], graph.node_table()),
            Items::Edges => (vec![Self::Source, Self::Target], graph.edge_table()),
        };
        let degree = (items == Items::Nodes && table.get("degree").is_none()).then_some(Self::Degree);
        let computed = computed_metrics(graph).filter(|_| items == Items::Nodes);
        let stored = table.columns().iter().cloned().map(Self::Stored);
        first.into_iter().chain(stored).chain(degree).chain(computed.map(Self::Stored)).collect()
    }

    pub fn name(&self) -> &str {
        match self {
            Self::Id => "id",
            Self::Source => "source",
            Self::Target => "target",
            Self::Degree => "degree",
            Self::Stored(column) => column.name(),
        }
    }

    pub fn is_number(&self) -> bool {
        matches!(self, Self::Degree) || matches!(self, Self::Stored(column) if column.kind() == ColumnKind::Number)
    }

    /// The cell as the table shows it, fractions to five figures.
    pub fn text(&self, graph: &Graph, row: usize) -> Option<String> {
        match self {
            Self::Id => Some(graph.id(row).to_owned()),
            Self::Source => Some(graph.label(graph.ends(row).0)),
            Self::Target => Some(graph.label(graph.ends(row).1)),
            Self::Degree => Some(number_text(graph.adjacency().of(row).len() as f64)),
            Self::Stored(column) => match column.number(row).filter(|_| self.is_number()) {
                Some(value) if value.abs() < 1e3 => format!("{value:.4e}").parse().ok().map(number_text),
                Some(value) if value.abs() < 1e9 => format!("{value:.2}").parse().ok().map(number_text),
                _ => column.text(row),
            },
        }
    }

    fn key(&self, graph: &Graph, row: usize) -> Key {
        match self {
            Self::Degree => Key::Number(graph.adjacency().of(row).len() as f64),
            Self::Stored(column) if column.kind() != ColumnKind::Text => {
                column.number(row).map_or(Key::Missing, Key::Number)
            }
            _ => self.text(graph, row).map_or(Key::Missing, |text| {
                // Words such as `Nan` and `Infinity` parse as numbers too.
                let number = text.parse().ok().filter(|number: &f64| number.is_finite());
                number.map_or_else(|| Key::Word(text.to_lowercase()), Key::Number)
            }),
        }
    }

    /// Sorts rows by this field. Equal ones keep their order.
    pub fn sort(&self, graph: &Graph, rows: &mut [u32], descending: bool) {
        let mut keyed: Vec<(Key, u32)> = rows.iter().map(|&row| (self.key(graph, row as usize), row)).collect();
        keyed.par_sort_by(|(a, _), (b, _)| {
            let ascending = match (a, b) {
                (Key::Missing, _) | (_, Key::Missing) => {
                    return matches!(a, Key::Missing).cmp(&matches!(b, Key::Missing));
                }
                (Key::Number(a), Key::Number(b)) => a.total_cmp(b),
                (Key::Word(a), Key::Word(b)) => a.cmp(b),
                (Key::Number(_), _) => Ordering::Less,
                (Key::Word(_), _) => Ordering::Greater,
            };
            if descending { ascending.reverse() } else { ascending }
        });
        rows.iter_mut().zip(keyed).for_each(|(row, (_, sorted))| *row = sorted);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::GraphBuilder;

    #[test]
    fn numbers_sort_as_numbers_and_missing_values_stay_last() {
        let mut builder = GraphBuilder::new("", false);
        ["10", "inf", "9", "A"].iter().for_each(|id| _ = builder.node(id));
        builder.node_column(Column::numbers("score", vec![2.0, f64::NAN, 30.0, 2.0]));
        let graph = builder.build();
        let sorted = |field: usize, descending| {
            let mut rows = [0, 1, 2, 3];
            Field::all(&graph, Items::Nodes)[field].sort(&graph, &mut rows, descending);
            rows
        };
        assert_eq!(sorted(0, false), [2, 0, 3, 1]);
        assert_eq!(sorted(1, false), [0, 3, 2, 1]);
        assert_eq!(sorted(1, true), [2, 0, 3, 1]);
    }
}
