//! Graphs made from a part of another, or from all of it and more.

use super::{Graph, GraphBuilder};

impl Graph {
    /// The given nodes and edges in the given order, less any edge with an end left out. A node whose parent is
    /// left out hangs from its nearest ancestor. Metrics are computed afresh.
    pub(crate) fn subgraph(&self, node_rows: &[usize], edge_rows: &[usize]) -> Graph {
        let mut builder = GraphBuilder::new(self.name(), self.is_directed());
        let (mut new_rows, mut nodes, mut edges) = (vec![None; self.node_count()], Vec::new(), Vec::new());
        for &node in node_rows {
            if new_rows[node].replace(builder.node(self.id(node))).is_none() {
                nodes.push(node);
            }
        }
        for &edge in edge_rows {
            let (source, target) = self.ends(edge);
            if let (Some(source), Some(target)) = (new_rows[source], new_rows[target]) {
                let row = builder.edge(source, target);
                if self.is_mixed() {
                    builder.edge_direction(row, self.edge_is_directed(edge));
                }
                edges.push(edge);
            }
        }
        if let Some(parents) = self.parents() {
            let mut above = parents.to_vec();
            for (row, &node) in nodes.iter().enumerate() {
                let ancestors = std::iter::successors(above[node], |&ancestor| above[ancestor as usize]);
                let skipped: Vec<u32> = ancestors.take_while(|&old| new_rows[old as usize].is_none()).collect();
                let nearest = above[skipped.last().map_or(node, |&last| last as usize)];
                skipped.into_iter().for_each(|old| above[old as usize] = nearest);
                if let Some(parent) = nearest.and_then(|old| new_rows[old as usize]) {
                    builder.parent(row, parent);
                }
            }
        }
        let picks = |rows: &[usize]| rows.iter().copied().map(Some).collect::<Vec<_>>();
        (builder.nodes, builder.edges) = (self.nodes.select(&picks(&nodes)), self.edges.select(&picks(&edges)));
        (builder.node_spells, builder.node_series) = self.shape.node_history.select(&nodes);
        (builder.edge_spells, builder.edge_series) = self.shape.edge_history.select(&edges);
        (builder.dates, builder.metadata) = (self.shape.dates, self.metadata().clone());
        builder.build()
    }

    /// The given nodes with every edge between them.
    pub(crate) fn induced(&self, node_rows: &[usize]) -> Graph {
        self.subgraph(node_rows, &(0..self.edge_count()).collect::<Vec<_>>())
    }

    /// The graph without the flagged nodes and edges. An empty list flags none.
    pub(crate) fn without(&self, nodes: &[bool], edges: &[bool]) -> Graph {
        if !nodes.contains(&true) && !edges.contains(&true) {
            return self.clone();
        }
        let kept = |count, flags: &[bool]| (0..count).filter(|&row| flags.get(row) != Some(&true)).collect::<Vec<_>>();
        self.subgraph(&kept(self.node_count(), nodes), &kept(self.edge_count(), edges))
    }

    /// A builder with this graph's nodes and edges in their rows, followed by more whose attributes are missing.
    /// An id that is taken gets `suffix` until it is free. Hierarchy and times are left out.
    pub(crate) fn extended(
        &self,
        ids: impl IntoIterator<Item = String>,
        suffix: char,
        edges: impl IntoIterator<Item = (usize, usize)>,
    ) -> GraphBuilder {
        let mut builder = GraphBuilder::new(self.name(), self.is_directed());
        builder.ids = self.shape.ids.clone();
        for mut id in ids {
            while builder.ids.find(&id).is_some() {
                id.push(suffix);
            }
            builder.node(&id);
        }
        self.all_ends().chain(edges).for_each(|(source, target)| _ = builder.edge(source, target));
        if self.is_mixed() {
            (0..self.edge_count()).for_each(|edge| builder.edge_direction(edge, self.edge_is_directed(edge)));
        }
        let padded = |own: usize, all: usize| (0..all).map(|row| (row < own).then_some(row)).collect::<Vec<_>>();
        builder.nodes = self.nodes.select(&padded(self.node_count(), builder.ids.len()));
        builder.edges = self.edges.select(&padded(self.edge_count(), builder.ends.len()));
        builder
    }
}
