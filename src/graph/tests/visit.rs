//! petgraph's algorithms give the same on the graph itself as on a copy in petgraph's own storage.

use std::collections::{BTreeMap, BTreeSet};

use petgraph::algo;
use petgraph::visit::{EdgeRef, IntoEdgesDirected};
use petgraph::{Direction, EdgeType};
use proptest::prelude::*;

use super::{edges, graph_with, seeded};

const IDS: [&str; 9] = ["a", "b", "c", "d", "e", "f", "g", "h", "i"];

/// A graph in which each arc's weight is its edge's row.
type Stored<Kind> = petgraph::Graph<(), usize, Kind, usize>;

fn stored<Kind: EdgeType>(arcs: impl Iterator<Item = (usize, usize, usize)>) -> Stored<Kind> {
    let mut graph = Stored::default();
    IDS.iter().for_each(|_| _ = graph.add_node(()));
    graph.extend_with_edges(arcs);
    graph
}

fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    items.sort();
    items
}

fn assert_same<Kind: EdgeType>(
    ours: impl IntoEdgesDirected<NodeId = usize, EdgeId = usize> + petgraph::visit::Visitable,
    copy: &Stored<Kind>,
) {
    let row_and_ends =
        |arc: petgraph::graph::EdgeReference<usize, usize>| (*arc.weight(), arc.source().index(), arc.target().index());
    let all = ours.edge_references().map(|arc| (arc.id(), arc.source(), arc.target()));
    assert_eq!(sorted(all), sorted(copy.edge_references().map(row_and_ends)));
    for node in 0..IDS.len() {
        for direction in [Direction::Outgoing, Direction::Incoming] {
            let arcs = ours.edges_directed(node, direction).map(|arc| (arc.id(), arc.source(), arc.target()));
            assert_eq!(sorted(arcs), sorted(copy.edges_directed(node.into(), direction).map(row_and_ends)));
            let expected = copy.neighbors_directed(node.into(), direction).map(|other| other.index());
            assert_eq!(sorted(ours.neighbors_directed(node, direction)), sorted(expected));
        }
        let expected = algo::dijkstra(copy, node.into(), None, |arc| *arc.weight());
        let expected: BTreeMap<_, _> = expected.into_iter().map(|(node, length)| (node.index(), length)).collect();
        assert_eq!(BTreeMap::from_iter(algo::dijkstra(ours, node, None, |arc| arc.id())), expected);
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn an_undirected_edge_is_an_arc_each_way(edges in edges(IDS.len(), 14)) {
        let arcs = edges.iter().enumerate().flat_map(|(row, &(a, b, is_directed))| {
            [(a, b, row), (b, a, row)].into_iter().take(if is_directed || a == b { 1 } else { 2 })
        });
        let (graph, copy) = (graph_with(&IDS, &edges), stored::<petgraph::Directed>(arcs));
        assert_same(&graph, &copy);
        let expected = algo::tarjan_scc(&copy).into_iter().map(|nodes| sorted(nodes.iter().map(|node| node.index())));
        assert_eq!(sorted(algo::kosaraju_scc(&graph).into_iter().map(sorted)), sorted(expected));
        assert_eq!(algo::toposort(&graph, None).is_ok(), algo::toposort(&copy, None).is_ok());
    }

    #[test]
    fn the_undirected_view_has_each_edge_once(edges in edges(IDS.len(), 14)) {
        let arcs = edges.iter().enumerate().map(|(row, &(a, b, _))| (a, b, row));
        let (graph, copy) = (graph_with(&IDS, &edges), stored::<petgraph::Undirected>(arcs));
        let view = graph.undirected();
        assert_same(view, &copy);
        assert_eq!(algo::connected_components(view), algo::connected_components(&copy));
        assert_eq!(algo::min_spanning_tree(view).count(), algo::min_spanning_tree(&copy).count());
        let expected: BTreeSet<usize> = algo::bridges(&copy).map(|edge| *edge.weight()).collect();
        assert_eq!(BTreeSet::from_iter(algo::bridges(view).map(|edge| edge.id())), expected);
    }
}
