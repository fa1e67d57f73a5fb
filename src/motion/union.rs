//! Puts two frames of different graphs on one graph, matching nodes by id and edges by their ends.

use std::sync::Arc;

use glam::Vec2;

use crate::graph::{GraphBuilder, RowMatch};
use crate::view::{Frame, Mark};

/// The two frames on one graph. `to` keeps its rows; what only `from` shows comes after them.
pub(super) fn unite(from: &Frame, to: &Frame) -> (Frame, Frame) {
    let mut builder = GraphBuilder::new(to.graph.name(), to.graph.is_directed());
    for node in 0..to.graph.node_count() {
        builder.node(to.graph.id(node));
    }
    to.graph.all_ends().for_each(|(source, target)| _ = builder.edge(source, target));
    let matched = RowMatch::between(&from.graph, &to.graph);
    let mut node_rows: Vec<Option<usize>> = matched.nodes.iter().map(|row| row.map(|row| row as usize)).collect();
    let mut node_row = |builder: &mut GraphBuilder, node: usize| {
        *node_rows[node].get_or_insert_with(|| builder.node(from.graph.id(node)))
    };
    let nodes: Vec<Mark> =
        from.nodes.iter().map(|mark| Mark { row: node_row(&mut builder, mark.row()) as u32, ..mark.clone() }).collect();
    let mut edge_rows = vec![None; from.graph.edge_count()];
    let mut edges = from.edges.clone();
    for mark in &mut edges {
        let (source, target) = from.graph.ends(mark.row());
        let ends = (node_row(&mut builder, source), node_row(&mut builder, target));
        // A mark runs from source to target, so it cannot become that of an edge listed the other way round.
        let same = matched.edges[mark.row()].map(|row| row as usize).filter(|&row| to.graph.ends(row) == ends);
        let twin = || same.unwrap_or_else(|| builder.edge(ends.0, ends.1));
        mark.row = *edge_rows[mark.row()].get_or_insert_with(twin) as u32;
    }

    let graph = Arc::new(builder.build());
    let mut anchors = vec![Vec2::NAN; graph.node_count()];
    let mut depths = vec![0.0; if from.depths.is_empty() { 0 } else { graph.node_count() }];
    for (old, row) in node_rows.iter().enumerate().filter_map(|(old, row)| Some((old, (*row)?))) {
        anchors[row] = from.anchors[old];
        depths.get_mut(row).into_iter().for_each(|depth| *depth = from.depth(old));
    }
    let mut to = Frame { graph: graph.clone(), ..to.clone() };
    to.anchors.resize(graph.node_count(), Vec2::NAN);
    (Frame { graph, anchors, depths, nodes, edges, labels: None, ..from.clone() }, to)
}
