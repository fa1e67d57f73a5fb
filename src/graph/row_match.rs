//! Which rows of two graphs are the same nodes and edges.

use super::Graph;
use super::edge_ids::EdgeKey;

/// For each row of an old graph, its row in a new one, unless it has gone.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct RowMatch {
    /// Matched by id.
    pub nodes: Vec<Option<u32>>,
    /// Matched by their ends and direction, and then by their order among repeats.
    pub edges: Vec<Option<u32>>,
}

impl RowMatch {
    pub fn between(old: &Graph, new: &Graph) -> Self {
        if old.has_rows_of(new) {
            let same = |count: usize| (0..count as u32).map(Some).collect();
            return Self { nodes: same(old.node_count()), edges: same(old.edge_count()) };
        }
        let new_row = |node: usize| match node < new.node_count() && old.id(node) == new.id(node) {
            true => Some(node as u32),
            false => new.row(old.id(node)).map(|row| row as u32),
        };
        let nodes: Vec<Option<u32>> = (0..old.node_count()).map(new_row).collect();
        let old_key = |edge: usize| {
            let (source, target) = old.ends(edge);
            Some(EdgeKey::new(nodes[source]? as usize, nodes[target]? as usize, old.edge_is_directed(edge), edge))
        };
        let new_key = |edge: usize| {
            let (source, target) = new.ends(edge);
            EdgeKey::new(source, target, new.edge_is_directed(edge), edge)
        };

        // A reload or a stream mostly adds at the end, and the rows before the first change need no sorting.
        let shared = 0..old.edge_count().min(new.edge_count());
        let unchanged = shared.take_while(|&edge| old_key(edge) == Some(new_key(edge))).count();
        let mut edges: Vec<Option<u32>> = (0..unchanged as u32).map(Some).collect();
        edges.resize(old.edge_count(), None);
        let mut old_keys: Vec<EdgeKey> = (unchanged..old.edge_count()).filter_map(old_key).collect();
        if !old_keys.is_empty() {
            let mut new_keys: Vec<EdgeKey> = (unchanged..new.edge_count()).map(new_key).collect();
            rayon::join(|| old_keys.sort_unstable(), || new_keys.sort_unstable());
            let mut new_keys = new_keys.into_iter().peekable();
            for key in old_keys {
                while new_keys.next_if(|other| other.ends() < key.ends()).is_some() {}
                edges[key.row()] = new_keys.next_if(|other| other.ends() == key.ends()).map(|other| other.row() as u32);
            }
        }
        Self { nodes, edges }
    }
}
