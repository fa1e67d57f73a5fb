//! Puts two frames of different graphs on one graph, matching nodes by id and edges by their ends.

use std::sync::Arc;

use glam::Vec2;
use hashbrown::HashMap;

use crate::graph::GraphBuilder;
use crate::view::{Frame, Mark};

/// The two frames on one graph. `to` keeps its rows; what only `from` shows comes after them.
pub(super) fn unite(from: &Frame, to: &Frame) -> (Frame, Frame) {
    let mut builder = GraphBuilder::new(to.graph.name(), to.graph.is_directed());
    for node in 0..to.graph.node_count() {
        builder.node(to.graph.id(node));
    }
    let mut unmatched: HashMap<(usize, usize), std::collections::VecDeque<usize>> = HashMap::new();
    for (source, target) in to.graph.all_ends() {
        unmatched.entry((source, target)).or_default().push_back(builder.edge(source, target));
    }
    let mut node_rows: Vec<Option<usize>> =
        (0..from.graph.node_count()).map(|node| to.graph.row(from.graph.id(node))).collect();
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
        let twin = || {
            unmatched.get_mut(&ends).and_then(|rows| rows.pop_front()).unwrap_or_else(|| builder.edge(ends.0, ends.1))
        };
        mark.row = *edge_rows[mark.row()].get_or_insert_with(twin) as u32;
    }

    let graph = Arc::new(builder.build());
    let mut anchors = vec![Vec2::NAN; graph.node_count()];
    for (row, &anchor) in node_rows.iter().zip(&from.anchors) {
        if let Some(row) = *row {
            anchors[row] = anchor;
        }
    }
    let mut to = Frame { graph: graph.clone(), ..to.clone() };
    to.anchors.resize(graph.node_count(), Vec2::NAN);
    (Frame { graph, anchors, nodes, edges, labels: None, ..from.clone() }, to)
}
