//! How the columns say that nodes and edges are drawn, for the formats that have a place for it.

use std::sync::Arc;

use super::position_columns;
use crate::graph::{Column, ColumnKind, Graph, Values};
use crate::io::draft::Owner;
use crate::io::literals::color;

/// A `size` above this is data, which would make Gephi draw one node over all others.
const LARGEST_DRAWN: f64 = 200.0;

/// The columns that hold the drawing of the nodes or of the edges. A `viz_` name goes before the plain one.
pub(super) struct Drawing<'a> {
    pub positions: Option<[&'a Column; 2]>,
    pub colors: Option<&'a Column>,
    /// Radii of nodes, or widths of edges.
    pub sizes: Option<&'a Column>,
}

impl<'a> Drawing<'a> {
    pub fn of(graph: &'a Graph, owner: Owner) -> Self {
        let (table, series) = match owner {
            Owner::Node => (graph.node_table(), graph.node_series()),
            Owner::Edge => (graph.edge_table(), graph.edge_series()),
        };
        let named = |name: &str| table.get(name).map(Arc::as_ref);
        let steady = |name| named(name).filter(|_| series.iter().all(|series| series.values.name() != name));
        let is_number = |column: &&Column| column.kind() == ColumnKind::Number;
        let is_drawable = |sizes: &&Column| {
            is_number(sizes) && sizes.range().is_some_and(|(least, most)| least > 0.0 && most <= LARGEST_DRAWN)
        };
        let is_paired = |[x, y]: &[&Column; 2]| (0..x.rows()).all(|row| x.is_missing(row) == y.is_missing(row));
        Self {
            positions: position_columns(graph).filter(|_| owner == Owner::Node).filter(is_paired),
            colors: ["viz_color", "color"].into_iter().filter_map(steady).find(|column| holds_colors(column)),
            sizes: match owner {
                Owner::Node => steady("viz_size").filter(is_number).or(named("size").filter(is_drawable)),
                Owner::Edge => steady("viz_thickness").filter(is_number),
            },
        }
    }

    /// Only what is in `viz_` columns, for formats in which a plain `color` or `size` is an attribute like any other.
    pub fn stated(self) -> Self {
        let is_stated = |column: &&Column| column.name().starts_with("viz_");
        Self { positions: None, colors: self.colors.filter(is_stated), sizes: self.sizes.filter(is_stated) }
    }

    /// Whether the column of this name says nothing but how things are drawn, and so needs no other place.
    pub fn is_all_of(&self, name: &str) -> bool {
        let mut columns = self.positions.into_iter().flatten().chain(self.colors).chain(self.sizes);
        name != "size" && columns.any(|column| column.name() == name)
    }

    /// With y down.
    pub fn position(&self, row: usize) -> Option<(f64, f64)> {
        self.positions.and_then(|[x, y]| x.number(row).zip(y.number(row)))
    }

    /// As `#rrggbb`, or `#rrggbbaa`.
    pub fn color(&self, row: usize) -> Option<String> {
        self.colors?.text(row)
    }

    /// As `#rrggbb`, for programs that know no opacity.
    pub fn opaque_color(&self, row: usize) -> Option<String> {
        Some(color::hex(color::channels(&self.color(row)?)?.0, 1.0))
    }

    pub fn size(&self, row: usize) -> Option<f64> {
        self.sizes?.number(row)
    }
}

/// Whether every value is a colour, spelled as reading would spell it.
fn holds_colors(column: &Column) -> bool {
    (0..column.rows()).all(|row| column.text(row).is_none_or(|text| color::parse(&text).as_ref() == Some(&text)))
}

/// Calls the drawing `color`, `size` and `thickness` where those names are free, for formats that have only columns.
pub(super) fn plainly_named(columns: Vec<Arc<Column>>) -> Vec<Arc<Column>> {
    let is_free = |name: &&str| {
        ["color", "size", "thickness"].contains(name) && columns.iter().all(|column| column.name() != *name)
    };
    let plain = |column: &Arc<Column>| match column.name().strip_prefix("viz_").filter(is_free) {
        Some(name) => Arc::new(Column::clone(column).renamed(name)),
        None => column.clone(),
    };
    columns.iter().map(plain).collect()
}

/// What each node is called, if the column `label` does not say so for all.
pub(super) fn filled_labels(graph: &Graph) -> Option<Column> {
    let (own, nodes) = (graph.node_table().get("label"), 0..graph.node_count());
    let has_gaps = nodes.clone().any(|node| own.is_none_or(|own| own.is_missing(node)));
    has_gaps.then(|| Column::new("label", Values::Text(nodes.map(|node| Some(graph.label(node))).collect())))
}
