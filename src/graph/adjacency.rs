//! Neighbour lists in one array, for algorithms that walk the graph many times.

/// Each node's distinct neighbours in ascending order, without itself.
#[derive(Clone, Debug, Default)]
pub(crate) struct Adjacency {
    starts: Vec<usize>,
    neighbours: Vec<u32>,
}

impl Adjacency {
    /// Lists, for each of `nodes` nodes, the targets of the arcs that leave it.
    pub fn from_arcs(nodes: usize, arcs: impl Iterator<Item = (usize, usize)> + Clone) -> Self {
        let arcs = arcs.filter(|(from, to)| from != to);
        let mut ends = vec![0; nodes + 1];
        arcs.clone().for_each(|(from, _)| ends[from + 1] += 1);
        (0..nodes).for_each(|node| ends[node + 1] += ends[node]);
        let mut neighbours = vec![0; ends[nodes]];
        for (from, to) in arcs {
            neighbours[ends[from]] = to as u32;
            ends[from] += 1;
        }
        let (mut starts, mut start, mut kept) = (vec![0], 0, 0);
        for &end in &ends[..nodes] {
            neighbours[start..end].sort_unstable();
            for at in start..end {
                if at == start || neighbours[at] != neighbours[kept - 1] {
                    neighbours[kept] = neighbours[at];
                    kept += 1;
                }
            }
            starts.push(kept);
            start = end;
        }
        neighbours.truncate(kept);
        Self { starts, neighbours }
    }

    /// Like [`from_arcs`](Self::from_arcs), with every edge running both ways.
    pub fn from_edges(nodes: usize, edges: impl Iterator<Item = (usize, usize)> + Clone) -> Self {
        Self::from_arcs(nodes, edges.flat_map(|(a, b)| [(a, b), (b, a)]))
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.starts.len().saturating_sub(1)
    }

    /// The total length of the lists.
    pub fn arc_count(&self) -> usize {
        self.neighbours.len()
    }

    /// Where the list of `node` lies among all lists laid end to end, for values kept beside them.
    pub fn span(&self, node: usize) -> std::ops::Range<usize> {
        self.starts[node]..self.starts[node + 1]
    }

    /// The neighbours of `node`.
    pub fn of(&self, node: usize) -> &[u32] {
        &self.neighbours[self.span(node)]
    }
}
