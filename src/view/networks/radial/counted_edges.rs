//! Which edges count as steps between rings.

use std::sync::Arc;

use super::{EDGE_TYPE, EDGE_TYPE_ATTRIBUTE};
use crate::graph::{Adjacency, Column, ColumnKind, Graph};
use crate::view::Context;
use crate::{Error, Result};

/// A graph, less the edges that do not count.
pub(super) struct CountedEdges {
    pub graph: Arc<Graph>,
    /// For each edge, whether it counts; empty if all do.
    pub is_counted: Vec<bool>,
    /// What the edges that count are called, if they were chosen by type.
    pub name: Option<String>,
    limited: Option<Adjacency>,
}

impl CountedEdges {
    pub fn new(context: &Context) -> Result<Self> {
        let (graph, types) = (context.graph, context.settings.get(EDGE_TYPE));
        let mut counted = Vec::new();
        if !types.is_empty() {
            let column = type_column(graph, context.settings.get(EDGE_TYPE_ATTRIBUTE))?;
            let own: Vec<Option<String>> = (0..graph.edge_count()).map(|edge| column.text(edge)).collect();
            let is_unknown = |name: &&&str| !own.iter().flatten().any(|own| own == *name);
            // A live graph may have no edge of a type just now.
            if let Some(unknown) = types.iter().find(is_unknown).filter(|_| graph.traffic().is_none()) {
                let known: std::collections::BTreeSet<&String> = own.iter().flatten().collect();
                return Err(Error::unknown("edge type", unknown, known).within("setting `edge_type`"));
            }
            counted = own.iter().map(|own| own.as_deref().is_some_and(|own| types.contains(&own))).collect();
        }
        if let Some(window) = context.window {
            counted.resize(graph.edge_count(), true);
            counted.iter_mut().enumerate().for_each(|(edge, counts)| *counts &= graph.edge_exists(edge, window));
        }
        let limited = (!counted.is_empty()).then(|| {
            let ends = graph.all_ends().zip(&counted).filter(|(_, counts)| **counts).map(|(ends, _)| ends);
            Adjacency::from_edges(graph.node_count(), ends)
        });
        Ok(Self {
            graph: graph.clone(),
            is_counted: counted,
            name: (!types.is_empty()).then(|| types.join(", ")),
            limited,
        })
    }

    pub fn adjacency(&self) -> &Adjacency {
        self.limited.as_ref().unwrap_or_else(|| self.graph.adjacency())
    }

    pub fn counts(&self, edge: usize) -> bool {
        self.is_counted.get(edge) != Some(&false)
    }
}

fn type_column(graph: &Graph, name: Option<&str>) -> Result<Arc<Column>> {
    if let Some(name) = name {
        return graph.edge_attribute(name);
    }
    let columns = graph.edge_table().columns();
    let of_kind = |kind| columns.iter().find(|column| column.kind() == kind).cloned();
    let missing = || Error::usage("`edge_type` needs an edge attribute that holds types: set `edge_type_attribute`");
    of_kind(ColumnKind::Category).or_else(|| of_kind(ColumnKind::Text)).ok_or_else(missing)
}
