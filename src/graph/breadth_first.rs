//! Breadth-first searches of the simple undirected graph.

use petgraph::visit::{Bfs, VisitMap, Visitable};

use super::Graph;

/// A breadth-first tree of each component.
#[derive(Debug, PartialEq, Eq)]
#[allow(dead_code)]
pub(crate) struct BreadthFirstForest {
    /// Every node, tree by tree, and within a tree nearest to its root first.
    pub order: Vec<usize>,
    /// The node from which each was reached. Roots have none.
    pub parents: Vec<Option<u32>>,
}

impl Graph {
    /// Searches from `root` if there is one, and then always from the best connected node not yet reached.
    #[allow(dead_code)]
    pub(crate) fn breadth_first_forest(&self, root: Option<usize>) -> BreadthFirstForest {
        let (lists, nodes) = (self.adjacency(), self.node_count());
        let mut starts: Vec<usize> = (0..nodes).collect();
        starts.sort_by_key(|&node| (Some(node) != root, std::cmp::Reverse(lists.of(node).len())));
        let (mut order, mut parents) = (Vec::with_capacity(nodes), vec![None; nodes]);
        let mut search = Bfs { stack: Default::default(), discovered: lists.visit_map() };
        for start in starts {
            search.stack.extend(search.discovered.visit(start).then_some(start));
            // What a step adds to the queue are the children of the node that it takes off.
            while let (waiting, Some(node)) = (search.stack.len(), search.next(lists)) {
                search.stack.range(waiting - 1..).for_each(|&child| parents[child] = Some(node as u32));
                order.push(node);
            }
        }
        BreadthFirstForest { order, parents }
    }

    /// The nodes within `radius` steps of `centre` in either direction, nearest first.
    /// [`induced`](Self::induced) turns them into the ego network.
    pub(crate) fn ego(&self, centre: usize, radius: usize) -> Vec<usize> {
        let (mut nodes, mut search) = (vec![centre], Bfs::new(self.adjacency(), centre));
        for _ in 0..radius {
            if search.stack.is_empty() {
                break;
            }
            // The queue holds one ring, and once that is taken off it holds the next.
            (0..search.stack.len()).for_each(|_| _ = search.next(self.adjacency()));
            nodes.extend(&search.stack);
        }
        nodes
    }
}
