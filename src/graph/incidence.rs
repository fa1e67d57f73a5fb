//! The edges at each node.

use super::Graph;

/// For each node, the rows of the edges that touch it, in ascending order and laid end to end.
#[derive(Debug)]
pub(super) struct Incidence {
    starts: Vec<usize>,
    edges: Vec<u32>,
}

impl Incidence {
    fn of(graph: &Graph) -> Self {
        // A node's start is kept one place too far on, so that filling its list leaves the next one's start there.
        let mut starts = vec![0; graph.node_count() + 2];
        for (source, target) in graph.all_ends() {
            starts[source + 2] += 1;
            starts[target + 2] += usize::from(source != target);
        }
        (1..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
        let mut edges = vec![0; starts.pop().unwrap_or_default()];
        for (edge, (source, target)) in (0..).zip(graph.all_ends()) {
            for &node in &[source, target][..1 + usize::from(source != target)] {
                edges[starts[node + 1]] = edge;
                starts[node + 1] += 1;
            }
        }
        Self { starts, edges }
    }
}

impl Graph {
    /// The rows of the edges that touch `node`, ascending, with a loop once. The first call indexes all edges.
    pub(crate) fn edges_at(&self, node: usize) -> impl ExactSizeIterator<Item = usize> + Clone + use<'_> {
        self.edge_rows_at(node).iter().map(|&edge| edge as usize)
    }

    pub(super) fn edge_rows_at(&self, node: usize) -> &[u32] {
        let Incidence { starts, edges } = self.shape.incidence.get_or_init(|| Incidence::of(self));
        &edges[starts[node]..starts[node + 1]]
    }
}
