//! What is left of a graph once filters have hidden part of it.

use super::Graph;

impl Graph {
    /// The graph without the flagged nodes and edges. An empty list flags none.
    pub(crate) fn without(&self, nodes: &[bool], edges: &[bool]) -> Graph {
        if !nodes.contains(&true) && !edges.contains(&true) {
            return self.clone();
        }
        let kept = |count, flags: &[bool]| (0..count).filter(|&row| flags.get(row) != Some(&true)).collect::<Vec<_>>();
        self.subgraph(&kept(self.node_count(), nodes), &kept(self.edge_count(), edges))
    }
}
