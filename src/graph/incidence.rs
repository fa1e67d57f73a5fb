//! The edges at each node.

use super::Graph;

/// An edge as one of its nodes sees it. It holds the far end, since looking that up would miss the cache.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct IncidentEdge {
    row: u32,
    /// Twice the far node's row, plus one if that is the edge's target.
    far_end: u32,
}

impl IncidentEdge {
    pub fn row(self) -> usize {
        self.row as usize
    }

    pub fn far_node(self) -> usize {
        self.far_end as usize / 2
    }

    pub fn is_outgoing(self) -> bool {
        self.far_end % 2 == 1
    }
}

/// For each node, the edges that touch it, in the order of their rows and laid end to end.
#[derive(Debug)]
pub(super) struct Incidence {
    starts: Vec<usize>,
    edges: Vec<IncidentEdge>,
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
        let mut edges = vec![IncidentEdge::default(); starts.pop().unwrap_or_default()];
        let mut add = |node: usize, row: u32, far_end: usize| {
            edges[starts[node + 1]] = IncidentEdge { row, far_end: far_end as u32 };
            starts[node + 1] += 1;
        };
        for (row, (source, target)) in (0..).zip(graph.all_ends()) {
            add(source, row, 2 * target + 1);
            if source != target {
                add(target, row, 2 * source);
            }
        }
        Self { starts, edges }
    }
}

impl Graph {
    /// The rows of the edges that touch `node`, ascending, with a loop once. The first call indexes all edges.
    pub(crate) fn edges_at(&self, node: usize) -> impl ExactSizeIterator<Item = usize> + Clone + use<'_> {
        self.incident_edges(node).iter().map(|edge| edge.row())
    }

    pub(super) fn incident_edges(&self, node: usize) -> &[IncidentEdge] {
        let Incidence { starts, edges } = self.shape.incidence.get_or_init(|| Incidence::of(self));
        &edges[starts[node]..starts[node + 1]]
    }
}
