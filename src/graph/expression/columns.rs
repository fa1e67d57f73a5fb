//! Evaluates an expression for every node or edge of a graph.

use std::sync::Arc;

use hashbrown::HashSet;

use super::{Datum, Expression};
use crate::graph::{Column, Graph, Values};
use crate::{Error, Result};

/// Where a variable's values come from.
enum Source {
    Column(Arc<Column>),
    NodeId,
    /// A value of one of the edge's ends.
    End {
        is_target: bool,
        of_node: Box<Source>,
    },
}

impl Source {
    fn for_nodes(graph: &Graph, name: &str) -> Result<Self> {
        match graph.node_attribute(name) {
            Ok(column) => Ok(Self::Column(column)),
            Err(_) if name == "id" => Ok(Self::NodeId),
            Err(_) if name == "label" => {
                let labels = (0..graph.node_count()).map(|node| Some(graph.label(node))).collect();
                Ok(Self::Column(Arc::new(Column::new(name, Values::Text(labels)))))
            }
            Err(error) => Err(error),
        }
    }

    fn for_edges(graph: &Graph, name: &str) -> Result<Self> {
        if let Ok(column) = graph.edge_attribute(name) {
            return Ok(Self::Column(column));
        }
        match name.split_once('.').unwrap_or((name, "id")) {
            (end @ ("source" | "target"), attribute) => {
                Ok(Self::End { is_target: end == "target", of_node: Box::new(Self::for_nodes(graph, attribute)?) })
            }
            _ => {
                let stored = graph.edge_table().columns().iter().map(|column| column.name().to_owned());
                let of_ends = graph.node_attribute_names().into_iter().map(|name| format!("source.{name}"));
                Err(Error::unknown("edge attribute", name, stored.chain(of_ends)))
            }
        }
    }

    fn at<'a>(&'a self, graph: &'a Graph, row: usize) -> Datum<'a> {
        match self {
            Self::Column(column) => Datum::of(column, row),
            Self::NodeId => Datum::Text(graph.id(row).into()),
            Self::End { is_target, of_node } => {
                let (source, target) = graph.ends(row);
                of_node.at(graph, if *is_target { target } else { source })
            }
        }
    }
}

impl Expression {
    /// The value for each node, as a column called `name`. Variables are attributes, metrics, `id` and `label`.
    pub fn node_column(&self, graph: &Graph, name: &str) -> Result<Column> {
        let sources = self.bind(|variable| Source::for_nodes(graph, variable))?;
        self.column(graph, &sources, graph.node_count(), name)
    }

    /// The value for each edge, as a column called `name`.
    ///
    /// Variables are edge attributes, the ids `source` and `target`, and the ends' values such as `source.degree`.
    pub fn edge_column(&self, graph: &Graph, name: &str) -> Result<Column> {
        let sources = self.bind(|variable| Source::for_edges(graph, variable))?;
        self.column(graph, &sources, graph.edge_count(), name)
    }

    fn column(&self, graph: &Graph, sources: &[Source], rows: usize, name: &str) -> Result<Column> {
        let data = (0..rows).map(|row| self.evaluate(&|variable| sources[variable].at(graph, row)));
        typed(name, data.collect::<Result<_>>()?)
    }
}

/// The narrowest type that holds every value. Text whose values mostly repeat becomes categories.
fn typed(name: &str, data: Vec<Datum>) -> Result<Column> {
    if data.iter().any(|datum| matches!(datum, Datum::Text(_))) {
        let texts: Vec<_> = data.into_iter().map(Datum::into_text).collect();
        let distinct = texts.iter().flatten().collect::<HashSet<_>>().len();
        return Ok(if distinct <= (texts.len() / 2).max(12) {
            Column::categories(name, texts.iter().map(Option::as_deref))
        } else {
            Column::new(name, Values::Text(texts.into_iter().map(|text| text.map(String::from)).collect()))
        });
    }
    let has = |wanted: fn(&Datum) -> bool| data.iter().any(wanted);
    if has(|datum| matches!(datum, Datum::Boolean(_))) && !has(|datum| matches!(datum, Datum::Number(_))) {
        return Ok(Column::new(name, Values::Boolean(data.iter().map(Datum::truth).collect::<Result<_>>()?)));
    }
    let numbers = data.iter().map(|datum| Ok(datum.number()?.unwrap_or(f64::NAN)));
    Ok(Column::numbers(name, numbers.collect::<Result<_>>()?))
}
