//! Sorts nodes into groups by an attribute.

use std::sync::Arc;

use crate::Result;
use crate::graph::{Column, Graph, Values};
use crate::view::style::first_grouping;

/// The nodes' groups, numbered in the order of their values. Nodes with no value form the last.
pub(crate) struct Groups {
    /// Each node's group.
    pub codes: Vec<usize>,
    pub names: Vec<String>,
}

impl Groups {
    pub fn by(column: &Column) -> Self {
        let spelled;
        let column = match column.values() {
            Values::Text(rows) => {
                spelled = Column::categories(column.name(), rows.iter().map(Option::as_deref));
                &spelled
            }
            _ => column,
        };
        let key = |row: usize| column.number(row).unwrap_or(f64::INFINITY);
        let mut rows: Vec<usize> = (0..column.rows()).collect();
        rows.sort_by(|&a, &b| key(a).total_cmp(&key(b)));
        let mut groups = Self { codes: vec![0; rows.len()], names: Vec::new() };
        for (code, members) in rows.chunk_by(|&a, &b| key(a) == key(b)).enumerate() {
            members.iter().for_each(|&row| groups.codes[row] = code);
            let value = column.text(members[0]);
            groups.names.push(value.map_or_else(|| format!("no {}", column.name()), |value| title(column, &value)));
        }
        groups
    }

    /// Each group's nodes, ascending.
    pub fn members(&self) -> Vec<Vec<usize>> {
        let mut members = vec![Vec::new(); self.names.len()];
        self.codes.iter().enumerate().for_each(|(node, &code)| members[code].push(node));
        members
    }
}

/// What the group of nodes with this value is called. A bare number or flag says nothing by itself.
pub(crate) fn title(column: &Column, value: &str) -> String {
    let is_code = value.parse::<f64>().is_ok() || value.parse::<bool>().is_ok();
    if is_code { format!("{} {value}", column.name()) } else { value.to_owned() }
}

/// Each node's community. A node without neighbours has none.
pub(crate) fn communities(graph: &Graph) -> Result<Arc<Column>> {
    let column = graph.node_attribute("community")?;
    let Values::Category { codes, names } = column.values() else { return Ok(column) };
    if graph.node_table().get("community").is_some() {
        return Ok(column);
    }
    let name = |node: usize| codes[node].filter(|_| !graph.adjacency().of(node).is_empty());
    let rows = (0..graph.node_count()).map(|node| Some(names[name(node)? as usize].as_str()));
    Ok(Arc::new(Column::categories("community", rows)))
}

/// The data's own grouping, or else its communities.
pub(crate) fn natural(graph: &Graph) -> Result<Arc<Column>> {
    first_grouping(graph).map_or_else(|| communities(graph), |column| Ok(column.clone()))
}
