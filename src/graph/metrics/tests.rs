//! The metrics against their definitions, worked out the slow way on matrices.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::distance::Sources;
use super::*;
use crate::ErrorKind;
use crate::graph::GraphBuilder;
use crate::io::sample;

type Matrix = Vec<Vec<f64>>;

fn graph_of(nodes: usize, directed: bool, edges: &[(usize, usize, u8)]) -> Graph {
    let mut builder = GraphBuilder::new("graph", directed);
    (0..nodes).for_each(|node| _ = builder.node(&node.to_string()));
    edges.iter().for_each(|edge| _ = builder.edge(edge.0, edge.1));
    builder.edge_column(Column::numbers("weight", edges.iter().map(|edge| edge.2.into()).collect()));
    builder.build()
}

fn values(graph: &Graph, name: &str) -> Vec<f64> {
    let column = graph.node_attribute(name).unwrap();
    (0..column.rows()).map(|row| column.number(row).unwrap_or(f64::NAN)).collect()
}

#[track_caller]
fn assert_close(graph: &Graph, name: &str, expected: impl Fn(usize) -> f64) {
    for (node, found) in values(graph, name).into_iter().enumerate() {
        let expected = expected(node);
        assert!(
            (found - expected).abs() < 1e-7 || (found.is_nan() && expected.is_nan()),
            "{name}[{node}]: {found}, not {expected}"
        );
    }
}

fn sum(nodes: usize, term: impl Fn(usize) -> f64) -> f64 {
    (0..nodes).map(term).sum()
}

/// The simple graph's weights, 0 for no arc.
fn matrix(graph: &Graph, directed: bool, weighted: bool, merge: fn(f64, f64) -> f64) -> Matrix {
    let mut matrix = vec![vec![0.0; graph.node_count()]; graph.node_count()];
    for (edge, (a, b)) in graph.all_ends().enumerate().filter(|(_, (a, b))| a != b) {
        let weight = graph.edge_attribute("weight").unwrap().number(edge).unwrap();
        for (from, to) in [(a, b), (b, a)].into_iter().take(if directed { 1 } else { 2 }) {
            let cell = &mut matrix[from][to];
            *cell = if !weighted {
                1.0
            } else if *cell == 0.0 {
                weight
            } else {
                merge(*cell, weight)
            };
        }
    }
    matrix
}

/// Floyd and Warshall's distances, with the number of shortest paths.
fn shortest(lengths: &Matrix) -> (Matrix, Matrix) {
    let map =
        |cell: fn(f64) -> f64| lengths.iter().map(|row| row.iter().copied().map(cell).collect()).collect::<Matrix>();
    let (mut distance, mut paths) =
        (map(|length| if length > 0.0 { length } else { f64::INFINITY }), map(|length| length.min(1.0)));
    let nodes = lengths.len();
    for (via, from, to) in (0..nodes.pow(3)).map(|at| (at / nodes / nodes, at / nodes % nodes, at % nodes)) {
        let through = distance[from][via] + distance[via][to];
        if from != to && through <= distance[from][to] {
            paths[from][to] =
                paths[from][via] * paths[via][to] + if through == distance[from][to] { paths[from][to] } else { 0.0 };
            distance[from][to] = through;
        }
    }
    (distance, paths)
}

fn check_form(graph: &Graph, directed: bool, weighted: bool) {
    let nodes = graph.node_count();
    let name = |measure: &str| {
        format!("{}{}{measure}", if directed { "directed_" } else { "" }, if weighted { "weighted_" } else { "" })
    };
    let (distance, paths) = shortest(&matrix(graph, directed, weighted, f64::min));
    let share = |from: usize, via: usize, to: usize| match distance[from][to] {
        direct if direct.is_finite() && direct == distance[from][via] + distance[via][to] => {
            paths[from][via] * paths[via][to] / paths[from][to]
        }
        _ => 0.0,
    };
    assert_close(graph, &name("betweenness"), |via| {
        sum(nodes, |from| sum(nodes, |to| share(from, via, to))) / if directed { 1.0 } else { 2.0 }
    });
    assert_close(graph, &name("closeness"), |from| {
        let reached = distance[from].iter().filter(|distance| distance.is_finite());
        reached.clone().count() as f64 / reached.sum::<f64>()
    });

    let weights = matrix(graph, directed, weighted, |a, b| a + b);
    let (out, into) =
        (|from: usize| sum(nodes, |to| weights[from][to]), |to: usize| sum(nodes, |from| weights[from][to]));
    let rank = values(graph, &name("pagerank"));
    let step =
        |from: usize, to: usize| if out(from) > 0.0 { weights[from][to] / out(from) } else { 1.0 / nodes as f64 };
    assert_close(graph, &name("pagerank"), |to| {
        0.15 / nodes as f64 + 0.85 * sum(nodes, |from| rank[from] * step(from, to))
    });

    // A vector with no negative part that the matrix only stretches is the leading one of its component.
    let vector = values(graph, &name("eigenvector"));
    let image = |to: usize| sum(nodes, |from| weights[from][to] * vector[from]);
    let stretch = (0..nodes).map(image).fold(f64::MIN_POSITIVE, f64::max);
    let note = graph.node_attribute(&name("eigenvector")).unwrap().note().map(str::to_owned);
    assert!(directed || note.is_none());
    if note.is_none() {
        assert_close(graph, &name("eigenvector"), |node| image(node) / stretch);
    }
    if directed {
        assert_close(graph, &name("in_degree").replace("directed_", ""), into);
        assert_close(graph, &name("out_degree").replace("directed_", ""), out);
        let strong = values(graph, "strong_component");
        let mutual = |a: usize, b: usize| a == b || (distance[a][b] + distance[b][a]).is_finite();
        assert!((0..nodes).all(|a| (0..nodes).all(|b| (strong[a] == strong[b]) == mutual(a, b))));
        return;
    }
    assert_close(graph, &name("degree"), out);
    let linked = |a: usize, b: usize| weights[a][b].min(1.0);
    assert_close(graph, &name("clustering"), |node| {
        let closed = sum(nodes, |a| sum(nodes, |b| weights[node][a] * linked(node, b) * linked(a, b)));
        closed / (out(node) * (sum(nodes, |other| linked(node, other)) - 1.0)).max(1.0)
    });
    let (component, community) = (values(graph, "component"), values(graph, &name("community")));
    for (a, b) in (0..nodes).flat_map(|a| (0..a).map(move |b| (a, b))) {
        assert_eq!(component[a] == component[b], distance[a][b].is_finite());
        assert!(community[a] != community[b] || component[a] == component[b]);
    }
    let core = |least: usize| {
        let peel = |kept: Vec<bool>, _| {
            (0..nodes).map(|a| sum(nodes, |b| linked(a, b) * f64::from(kept[b])) >= least as f64).collect()
        };
        (0..nodes).fold(vec![true; nodes], peel)
    };
    assert_close(graph, "coreness", |node| (1..nodes).filter(|&least| core(least)[node]).count() as f64);
}

/// Half the relationship of two animals, by the recursive definition. Parents have smaller rows than children.
fn kinship(parents: &[Vec<usize>], a: usize, b: usize) -> f64 {
    match (&parents[a.max(b)][..], a == b) {
        (&[sire, dam], true) => (1.0 + kinship(parents, sire, dam)) / 2.0,
        (_, true) => 0.5,
        (known, false) => known.iter().map(|&parent| kinship(parents, a.min(b), parent) / 2.0).sum(),
    }
}

proptest! {
    #![proptest_config(Config { cases: 60, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() })]

    #[test]
    fn metrics_meet_their_definitions(edges in prop::collection::vec((0..11_usize, 0..11_usize, 1..4_u8), 0..30)) {
        let graph = graph_of(11, true, &edges);
        for (directed, weighted) in [(false, false), (false, true), (true, false), (true, true)] {
            check_form(&graph, directed, weighted);
        }
    }

    #[test]
    fn inbreeding_is_the_kinship_of_the_parents(picks in prop::collection::vec(prop::collection::vec(0..99_usize, 0..3), 12)) {
        let parents: Vec<Vec<usize>> = picks.iter().enumerate().map(|(child, picks)| picks.iter().filter_map(|pick| pick.checked_rem(child)).collect()).collect();
        let edges: Vec<_> = parents.iter().enumerate().flat_map(|(child, known)| known.iter().map(move |&parent| (parent, child, 1))).collect();
        assert_close(&graph_of(12, true, &edges), "inbreeding", |node| 2.0 * kinship(&parents, node, node) - 1.0);
    }
}

#[test]
fn confidence_gives_each_generation_a_quarter() {
    let graph = graph_of(7, true, &[(1, 0, 1), (2, 1, 1), (3, 1, 1), (4, 2, 1), (5, 2, 1), (6, 3, 1)]);
    assert_eq!(values(&graph, "inbreeding_confidence")[0], 0.34375);
    assert_eq!(graph.node_attribute("inbreeding").unwrap().uncertainty().unwrap()[0], 1.0 - 0.34375);
}

#[test]
fn a_metric_without_meaning_says_why() {
    let cause = |graph: Graph, name| graph.node_attribute(name).unwrap_err().to_string();
    assert!(cause(graph_of(3, true, &[(2, 0, 1), (0, 1, 1), (1, 0, 1)]), "inbreeding").contains("its own ancestor"));
    assert!(cause(graph_of(2, false, &[(0, 1, 1)]), "in_degree").contains("--direction directed"));
    assert!(cause(graph_of(2, false, &[(0, 1, 0)]), "weighted_closeness").contains("must be positive"));
    assert!(!sample("grid-4").unwrap().node_attribute_names().iter().any(|name| name.contains('_')));
}

#[test]
fn every_metric_is_offered_and_gives_values_of_its_own() {
    // The columns of parents make a pedigree of a graph with cycles.
    let mut random = fastrand::Rng::with_seed(1);
    let edges: Vec<_> = (0..90).map(|_| (random.usize(..40), random.usize(..40), random.u8(1..9))).collect();
    let mut parents = |name: &str| {
        let ids = (0..40).map(|child| if child < 4 { f64::NAN } else { random.usize(..child) as f64 });
        Column::numbers(name, ids.collect())
    };
    let graph = graph_of(40, true, &edges).with_node_column(parents("sire")).with_node_column(parents("dam"));
    assert_eq!(applicable(&graph), NAMES);
    let mut seen = std::collections::HashMap::new();
    for metric in METRICS {
        assert_eq!(graph.node_attribute(metric.name).unwrap().name(), metric.name);
        assert_eq!(meaning(metric.name), Some(metric.help));
        let twin = seen.insert(format!("{:?}", values(&graph, metric.name)), metric.name);
        assert_eq!(twin, None, "{} gives the values of another", metric.name);
    }
}

#[test]
fn the_manual_names_every_metric() {
    let manual = include_str!("../../../docs/metrics.md");
    NAMES.iter().for_each(|name| assert!(manual.contains(&format!("`{name}`")), "{name}"));
}

#[test]
fn every_metric_takes_an_empty_graph() {
    for nodes in 0..2 {
        NAMES.iter().for_each(|name| assert_eq!(values(&graph_of(nodes, true, &[]), name).len(), nodes));
    }
}

#[test]
fn communities_are_the_cliques_of_a_ring_largest_first() {
    let (mut edges, mut first) = (Vec::new(), 0);
    for size in [4, 6, 5] {
        edges.extend((first..first + size).flat_map(|a| (first..a).map(move |b| (a, b, 1))));
        edges.push((first, (first + size) % 15, 1));
        first += size;
    }
    let expected = [vec![2.0; 4], vec![0.0; 6], vec![1.0; 5]].concat();
    assert_eq!(values(&graph_of(15, false, &edges), "community"), expected);
}

#[test]
fn the_eigenvector_of_a_long_path_is_a_sine() {
    let path = graph_of(301, false, &(0..300).map(|node| (node, node + 1, 1)).collect::<Vec<_>>());
    for (node, value) in values(&path, "eigenvector").into_iter().enumerate() {
        assert!((value - (std::f64::consts::PI * (node + 1) as f64 / 302.0).sin()).abs() < 1e-5);
    }
}

#[test]
fn samples_are_labelled_and_near_the_truth() {
    let (graph, progress) = (sample("scale-free-600").unwrap(), Progress::default());
    let links = Links::new(&graph, false, None).unwrap();
    let job = Job { name: "estimate", graph: &graph, links, accuracy: Accuracy::Automatic, progress: &progress };
    let sources = Sources::sample(vec![(0..600).collect()], 200);
    for (name, estimate) in [
        ("betweenness", distance::betweenness_from(&job, &sources)),
        ("closeness", distance::closeness_from(&job, &sources)),
    ] {
        let (exact, estimate) = (values(&graph, name), estimate.unwrap());
        let error =
            sum(600, |node| (estimate.number(node).unwrap() - exact[node]).abs()) / sum(600, |node| exact[node]);
        assert!(error < 0.2, "{name} is off by {error}");
        assert_eq!(
            (estimate.note(), graph.node_attribute(name).unwrap().note()),
            (Some("estimated from 200 sampled nodes"), None)
        );
    }
}

#[test]
fn the_number_of_threads_changes_no_bit() {
    let with_threads = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| ["betweenness", "community"].map(|name| values(&sample("scale-free-400").unwrap(), name)))
    };
    assert_eq!(with_threads(1), with_threads(3));
}

#[test]
fn cancelled_work_is_not_kept_and_finished_work_is() {
    let (graph, stopped) = (sample("florentine").unwrap(), Progress::default());
    stopped.cancel();
    for name in ["betweenness", "closeness", "eigenvector", "pagerank", "clustering", "community"] {
        assert_eq!(graph.node_attribute_with_progress(name, &stopped).unwrap_err().kind(), ErrorKind::Cancelled);
        assert!(graph.node_attribute_if_ready(name).is_none());
        assert!(Arc::ptr_eq(&graph.node_attribute(name).unwrap(), &graph.clone().node_attribute(name).unwrap()));
    }
}

#[test]
fn a_loop_is_no_cycle_to_the_directed_eigenvector() {
    assert_eq!(values(&graph_of(3, true, &[(0, 0, 1), (0, 1, 1), (1, 2, 1)]), "directed_eigenvector"), [0.0; 3]);
}
