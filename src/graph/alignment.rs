//! Several graphs on one list of nodes, matched by id, so that they can be compared.

use std::sync::Arc;

use hashbrown::HashMap;

use super::{Column, ColumnKind, Graph, GraphBuilder, Table, Values};

/// Graphs whose rows mean the same nodes.
#[derive(Debug)]
pub(crate) struct Alignment {
    /// Each graph with every graph's nodes, and an edge attribute `found_in` that says who else has each edge.
    /// A node that a graph lacks has no edges there, and takes its attributes from the first graph that has it.
    pub graphs: Vec<Arc<Graph>>,
    /// Those nodes with every graph's edges, each pair once.
    pub union: Arc<Graph>,
}

impl Alignment {
    pub fn new(graphs: &[Arc<Graph>]) -> Self {
        let mut union = GraphBuilder::new("union", graphs.iter().all(|graph| graph.is_directed()));
        let mut own_rows =
            |graph: &Arc<Graph>| (0..graph.node_count()).map(|node| union.node(graph.id(node))).collect();
        let rows: Vec<Vec<usize>> = graphs.iter().map(&mut own_rows).collect();
        let directed = union.directed;
        let pair = |side: usize, (source, target): (usize, usize)| {
            let (source, target) = (rows[side][source], rows[side][target]);
            if directed { (source, target) } else { (source.min(target), source.max(target)) }
        };
        // For each pair of nodes: how many graphs link it, and the last that did.
        let mut linked: HashMap<(usize, usize), (usize, usize)> = HashMap::new();
        let (mut first_edges, mut offset) = (Vec::new(), 0);
        for (side, graph) in graphs.iter().enumerate() {
            for (edge, ends) in graph.all_ends().map(|ends| pair(side, ends)).enumerate() {
                let (count, last) = linked.entry(ends).or_insert_with(|| {
                    union.edge(ends.0, ends.1);
                    first_edges.push(Some(offset + edge));
                    (1, side)
                });
                *count += usize::from(std::mem::replace(last, side) != side);
            }
            offset += graph.edge_count();
        }
        let aligned = |(side, graph): (usize, &Arc<Graph>)| {
            let found_in = graph.all_ends().map(|ends| match linked[&pair(side, ends)].0 {
                count if count == graphs.len() => Some("every graph"),
                1 => Some("this graph only"),
                _ => Some("several graphs"),
            });
            let whole = rows[side].iter().copied().eq(0..union.ids.len());
            let widened = if whole { Graph::clone(graph) } else { widened(graph, graphs, &union, &rows[side]) };
            Arc::new(widened.with_edge_column(Column::categories("found_in", found_in)))
        };
        let aligned: Vec<Arc<Graph>> = graphs.iter().enumerate().map(aligned).collect();
        for column in aligned.iter().rev().flat_map(|graph| graph.node_table().columns()) {
            union.nodes.insert(column.clone());
        }
        for column in graphs.first().into_iter().flat_map(|graph| graph.edge_table().columns()) {
            let parts: Option<Vec<_>> =
                graphs.iter().map(|graph| graph.edge_table().get(column.name()).cloned()).collect();
            parts.into_iter().for_each(|parts| union.edge_column(Column::stacked(&parts).select(&first_edges)));
        }
        Self { graphs: aligned, union: Arc::new(union.build()) }
    }
}

/// `graph` on the nodes of `union`, in which its own nodes have `rows`.
fn widened(graph: &Graph, all: &[Arc<Graph>], union: &GraphBuilder, rows: &[usize]) -> Graph {
    let mut builder = GraphBuilder::new(graph.name(), graph.is_directed());
    builder.ids = union.ids.clone();
    for (edge, (source, target)) in graph.all_ends().enumerate() {
        builder.edge(rows[source], rows[target]);
        if graph.is_mixed() {
            builder.edge_direction(edge, graph.edge_is_directed(edge));
        }
    }
    let lenders: Vec<&Graph> = std::iter::once(graph).chain(all.iter().map(Arc::as_ref)).collect();
    let found = |node: usize| {
        let id = union.ids.get(node);
        lenders.iter().enumerate().find_map(|(lender, graph)| Some((lender, graph.row(id)?)))
    };
    let places: Vec<Option<(usize, usize)>> = (0..union.ids.len()).map(found).collect();
    let mut nodes = Table::default();
    for column in graph.node_table().columns() {
        let (mut parts, mut offsets) = (Vec::<Arc<Column>>::new(), Vec::new());
        for lender in &lenders {
            let part = lender.node_table().get(column.name()).filter(|part| part.kind() == column.kind());
            offsets.push(part.map(|_| parts.iter().map(|part| part.rows()).sum::<usize>()));
            parts.extend(part.cloned());
        }
        let picks: Vec<_> =
            places.iter().map(|place| place.and_then(|(lender, row)| Some(offsets[lender]? + row))).collect();
        nodes.insert(Column::stacked(&parts).select(&picks));
    }
    (builder.nodes, builder.edges) = (nodes, graph.edge_table().clone());
    builder.build()
}

impl Column {
    /// The rows of `parts`, one after another. Parts of different types become categories.
    pub(crate) fn stacked(parts: &[Arc<Column>]) -> Column {
        let Some(first) = parts.first() else { return Column::numbers("", Vec::new()) };
        let rows = || parts.iter().flat_map(|part| (0..part.rows()).map(move |row| (part, row)));
        let numbers = || rows().map(|(part, row)| part.number(row));
        let texts = || rows().map(|(part, row)| part.text(row)).collect::<Vec<_>>();
        let plain = |values| Column::new(first.name(), values);
        let column = match Some(first.kind()).filter(|&kind| parts.iter().all(|part| part.kind() == kind)) {
            _ if parts.len() == 1 => return Column::clone(first),
            Some(ColumnKind::Number) => {
                plain(Values::Number(numbers().map(|value| value.unwrap_or(f64::NAN)).collect()))
            }
            Some(ColumnKind::Time) => plain(Values::Time(numbers().map(|value| value.unwrap_or(f64::NAN)).collect())),
            Some(ColumnKind::Boolean) => plain(Values::Boolean(numbers().map(|value| Some(value? != 0.0)).collect())),
            Some(ColumnKind::Text) => plain(Values::Text(texts())),
            _ => Column::categories(first.name(), texts().iter().map(Option::as_deref)),
        };
        if parts.iter().all(|part| part.uncertainty().is_none()) {
            return column;
        }
        let uncertainty = rows().map(|(part, row)| part.uncertainty().map_or(f64::NAN, |values| values[row]));
        column.with_uncertainty(uncertainty.collect::<Vec<_>>())
    }
}
