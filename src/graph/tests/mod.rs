mod identity;
mod scaling;
mod visit;

use proptest::prelude::*;

use super::paths::Route;
use super::*;

/// Each edge's source and target, and whether it is directed.
type Edges = Vec<(usize, usize, bool)>;

fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(7);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..Default::default() }
}

/// Edges among so many nodes, with loops and repeats: all directed, none, or some.
fn edges(nodes: usize, most: usize) -> impl Strategy<Value = Edges> {
    let of_kind = move |share| prop::collection::vec((0..nodes, 0..nodes, prop::bool::weighted(share)), 0..most);
    prop_oneof![of_kind(0.0), of_kind(0.5), of_kind(1.0)]
}

fn graph_with(ids: &[&str], edges: &[(usize, usize, bool)]) -> Graph {
    let mut builder = GraphBuilder::new("graph", false);
    ids.iter().for_each(|id| _ = builder.node(id));
    for &(source, target, is_directed) in edges {
        let edge = builder.edge(source, target);
        builder.edge_direction(edge, is_directed);
    }
    builder.build()
}

/// A chain a > b > c > d with a heavy short cut from a to d, and e alone. Each node is the parent of the next.
fn chain() -> Graph {
    let mut builder = GraphBuilder::new("chain", true);
    ["a", "b", "c", "d", "e"].iter().for_each(|id| _ = builder.node(id));
    [(0, 1), (1, 2), (2, 3), (0, 3), (1, 2)].into_iter().for_each(|(source, target)| _ = builder.edge(source, target));
    (1..4).for_each(|node| builder.parent(node, node - 1));
    builder.edge_column(Column::numbers("weight", vec![1.0, 5.0, 1.0, 9.0, 2.0]));
    builder.edge_spell(2, TimeSpan::instant(4.0));
    builder.build()
}

#[test]
fn shortest_paths_follow_steps_weights_or_directions() {
    let path =
        |start, end, directed, weighted| chain().shortest_path(start, end, PathOptions { directed, weighted }).unwrap();
    assert_eq!(path(3, 0, false, false), Some(Route { nodes: vec![3, 0], edges: vec![3], length: 1.0 }));
    assert_eq!(path(0, 3, true, true), Some(Route { nodes: vec![0, 1, 2, 3], edges: vec![0, 4, 2], length: 4.0 }));
    assert_eq!((path(3, 0, true, false), path(0, 4, false, false)), (None, None));
    assert_eq!(chain().distances(0, PathOptions::default()).unwrap(), [0.0, 1.0, 2.0, 1.0, f64::INFINITY]);
}

#[test]
fn an_ego_network_grows_by_rings() {
    assert_eq!([0, 1, usize::MAX].map(|radius| chain().ego(1, radius)), [vec![1], vec![1, 0, 2], vec![1, 0, 2, 3]]);
    assert_eq!(chain().induced(&chain().ego(1, 1)).edge_count(), 3);
}

#[test]
fn a_breadth_first_forest_grows_from_the_root_and_then_from_the_best_connected() {
    let edges = [(0, 1), (1, 2), (2, 3), (3, 0), (4, 5), (5, 6)].map(|(source, target)| (source, target, true));
    let graph = graph_with(&["a", "b", "c", "d", "e", "f", "g", "h"], &edges);
    let forest = graph.breadth_first_forest(Some(3));
    assert_eq!(forest.order, [3, 0, 2, 1, 5, 4, 6, 7]);
    assert_eq!(forest.parents, [Some(3), Some(0), Some(3), None, Some(5), None, Some(5), None]);
    assert_eq!(graph.breadth_first_forest(None).order[..4], [0, 1, 3, 2]);
}

#[test]
fn an_extended_graph_keeps_its_rows_and_their_ids() {
    let graph = graph_with(&["a", "a'"], &[(0, 1, true), (1, 0, false)]);
    let graph = graph.with_edge_column(Column::numbers("weight", vec![2.0, 3.0]));
    let wider = graph.extended(["a", "b"].map(String::from), '\'', [(2, 3)]).build();
    assert_eq!([0, 1, 2].map(|edge| wider.edge_id(edge)), ["a → a'", "a – a'", "a'' → b"]);
    let weights = wider.edge_attribute("weight").unwrap();
    assert_eq!([0, 1, 2].map(|edge| weights.number(edge)), [Some(2.0), Some(3.0), None]);
}

#[test]
fn a_subgraph_carries_columns_spells_and_ancestors() {
    let part = chain().induced(&[3, 2, 0, 3]);
    assert_eq!(part.all_ends().collect::<Vec<_>>(), [(1, 0), (2, 0)]);
    assert_eq!(part.edge_attribute("weight").unwrap().values(), &Values::Number(vec![1.0, 9.0]));
    assert_eq!((part.edge_spells(0), part.edge_spells(1)), (&[TimeSpan::instant(4.0)][..], &[][..]));
    assert_eq!(part.parents(), Some(&[Some(1), Some(2), None][..]));
}

#[test]
fn new_weights_give_new_metrics() {
    let graph = chain();
    let strength = |graph: &Graph| graph.node_attribute("weighted_degree").unwrap().number(0);
    assert_eq!(strength(&graph), Some(10.0));
    assert_eq!(strength(&graph.with_edge_column(Column::numbers("weight", vec![1.0; 5]))), Some(2.0));
}

#[test]
fn categories_sort_numbers_by_value() {
    let column = Column::categories("group", ["g10", "g2", "a"].into_iter().map(Some));
    assert_eq!([0, 1, 2].map(|row| column.number(row).unwrap()), [2.0, 1.0, 0.0]);
}

#[test]
fn petgraph_sees_the_same_rows() {
    let graph = chain();
    let topology = graph.topology();
    let ends = topology.raw_edges().iter().map(|edge| (edge.source().index(), edge.target().index()));
    assert!(topology.node_count() == graph.node_count() && ends.eq(graph.all_ends()));
}
