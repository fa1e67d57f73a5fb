//! Edge ids, the edges at a node, and rows matched between graphs.

use proptest::prelude::*;

use super::{Edges, edges, graph_with, seeded};
use crate::graph::{Column, Graph, RowMatch};

const PLAIN: &[&str] = &["a", "b", "10", "9", "é", "1990–91", "#2"];
/// Ids from which different edges spell the same text.
const AMBIGUOUS: &[&str] =
    &["a", "b", "c", "b #2", "b #3", "b #2 #2", "a – b", "b – c", "a → b", "a –", "– b", "–", "", " #2", "c #"];

/// The definition: each edge in turn takes the first text that is free.
fn ids_by_text(graph: &Graph) -> Vec<String> {
    let mut ids: Vec<String> = Vec::new();
    for (edge, (source, target)) in graph.all_ends().enumerate() {
        let (source, target) = (graph.id(source), graph.id(target));
        let plain = match graph.edge_is_directed(edge) {
            true => format!("{source} → {target}"),
            false => format!("{} – {}", source.min(target), source.max(target)),
        };
        let mut texts = [plain.clone()].into_iter().chain((2..).map(|count| format!("{plain} #{count}")));
        ids.extend(texts.find(|text| !ids.contains(text)));
    }
    ids
}

/// Some of `names` in any order, with edges among them.
fn any_graph(names: &'static [&'static str], most_edges: usize) -> impl Strategy<Value = Graph> {
    let nodes = prop::sample::subsequence(names, 1..=names.len()).prop_shuffle();
    let with_edges = move |ids: Vec<&'static str>| (edges(ids.len(), most_edges), Just(ids));
    nodes.prop_flat_map(with_edges).prop_map(|(edges, ids)| graph_with(&ids, &edges))
}

fn assert_matched_by_ids(old: &Graph, new: &Graph) {
    let narrow = |row: Option<usize>| row.map(|row| row as u32);
    let nodes = (0..old.node_count()).map(|node| narrow(new.row(old.id(node)))).collect();
    let edges = (0..old.edge_count()).map(|edge| narrow(new.edge_row(&old.edge_id(edge)))).collect();
    assert_eq!(RowMatch::between(old, new), RowMatch { nodes, edges });
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn each_edge_has_the_first_free_id_and_is_found_by_it(graph in prop_oneof![any_graph(PLAIN, 40), any_graph(AMBIGUOUS, 150)]) {
        let items = graph.edges_as_nodes();
        for (edge, id) in ids_by_text(&graph).iter().enumerate() {
            assert_eq!((graph.edge_id(edge).as_str(), items.id(edge)), (id.as_str(), id.as_str()));
            assert_eq!(graph.edge_row(id), Some(edge));
            assert!(graph.ends_named(id).is_some());
        }
    }

    #[test]
    fn the_edges_at_a_node_are_those_that_touch_it(graph in any_graph(PLAIN, 30)) {
        for node in 0..graph.node_count() {
            let touches = |&edge: &usize| graph.ends(edge).0 == node || graph.ends(edge).1 == node;
            assert!(graph.edges_at(node).eq((0..graph.edge_count()).filter(touches)));
        }
    }

    #[test]
    fn rows_match_as_ids_do(old in any_graph(PLAIN, 60), new in any_graph(PLAIN, 60)) {
        assert_matched_by_ids(&old, &new);
        assert_matched_by_ids(&old, &old.with_node_column(Column::numbers("x", vec![0.0; old.node_count()])));
    }

    #[test]
    fn rows_match_after_a_shared_beginning(start in edges(3, 12), old in edges(3, 8), new in edges(3, 8)) {
        let continued = |rest: Edges| graph_with(&PLAIN[..3], &[start.clone(), rest].concat());
        assert_matched_by_ids(&continued(old), &continued(new));
    }
}

#[test]
fn only_an_edges_own_spelling_finds_it() {
    let graph = graph_with(&["b", "a", "c"], &[(0, 1, false), (1, 0, false), (0, 1, true)]);
    assert_eq!([0, 1, 2].map(|edge| graph.edge_id(edge)), ["a – b", "a – b #2", "b → a"]);
    for id in ["b – a", "a → b", "a – b #1", "a – b #02", "a – b #+2", "a – b #3", "a – c", "a", "", " – ", "a–b"]
    {
        assert_eq!(graph.edge_row(id), None, "{id}");
    }
    assert_eq!((graph.ends_named("a – c #7"), graph.ends_named("a – d")), (Some([1, 2]), None));
}
