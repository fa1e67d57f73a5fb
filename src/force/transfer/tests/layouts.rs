//! What the functions do to a layout, as the thesis says they should.

use std::sync::Arc;

use glam::Vec2;

use super::*;
use crate::force::{CpuSolver, Law, Measure, Solver, Start};
use crate::graph::Expression;
use crate::graph::scaling::Scaling;

fn settle(graph: &Graph, design: Design, start: Start) -> Vec<Vec2> {
    let mut solver = CpuSolver::new(Arc::new(design.compile(graph, None).unwrap().0), start).unwrap();
    while solver.settled() < 1.0 {
        solver.step().unwrap();
    }
    solver.positions().unwrap().to_vec()
}

fn shaped(graph: &Graph, law: Law, transfer: Transfer) -> Vec<Vec2> {
    settle(graph, Design { law, pairs: Pairs::Transfer(transfer.into()), ..Design::default() }, Start::default())
}

fn plain(graph: &Graph) -> Vec<Vec2> {
    settle(graph, Design::default(), Start::default())
}

/// 120 nodes in three groups by `node % 3`, linked with one chance inside a group and another across.
fn planted(inside: f64, across: f64, value: impl Fn(usize) -> f64) -> Graph {
    let mut random = fastrand::Rng::with_seed(7);
    let pairs = (0..120).flat_map(|a| (0..a).map(move |b| (a, b)));
    let edges: Vec<_> = pairs.filter(|(a, b)| random.f64() < if a % 3 == b % 3 { inside } else { across }).collect();
    graph_of(numbers(&(0..120).map(value).collect::<Vec<_>>()), &edges)
}

/// The share of the five nearest neighbours of each of `nodes` that `is_like` it.
fn purity(at: &[Vec2], nodes: std::ops::Range<usize>, is_like: impl Fn(usize, usize) -> bool) -> f32 {
    let like_neighbours = |node: usize| {
        let mut others: Vec<usize> = (0..at.len()).filter(|&other| other != node).collect();
        others.sort_by(|&a, &b| at[node].distance(at[a]).total_cmp(&at[node].distance(at[b])));
        others[..5].iter().filter(|&&other| is_like(node, other)).count()
    };
    nodes.clone().map(like_neighbours).sum::<usize>() as f32 / (5 * nodes.len()) as f32
}

fn mean_distance(at: &[Vec2], pairs: impl Iterator<Item = (usize, usize)> + Clone) -> f32 {
    pairs.clone().map(|(a, b)| at[a].distance(at[b])).sum::<f32>() / pairs.count() as f32
}

/// The length of the edges between groups over that of the edges inside, with `term` times `factor` between them.
fn stretch_between_groups(law: Law, term: Term, factor: f32) -> f32 {
    let graph = planted(0.12, 0.04, |node| (node % 3) as f64);
    let mut ranges = PerTerm::default();
    ranges[term] = Some(Range { low: 1.0, high: factor });
    let unlike = Function::Expression(Expression::parse("a != b").unwrap());
    let at = shaped(&graph, law, Transfer { drives: Some(term), ranges, ..transfer(unlike) });
    let edges = |are_like: bool| graph.all_ends().filter(move |(a, b)| (a % 3 == b % 3) == are_like);
    mean_distance(&at, edges(false)) / mean_distance(&at, edges(true))
}

#[test]
fn raising_g_or_l_parts_a_pair_and_raising_ks_holds_it() {
    for law in Law::ALL {
        let level = stretch_between_groups(law, Term::Repulsion, 1.0);
        let raised = |term| stretch_between_groups(law, term, 4.0) / level;
        assert!(raised(Term::Length) > 1.15, "{law:?}: L gave {}", raised(Term::Length));
        assert!(raised(Term::Repulsion) > 1.1, "{law:?}: G gave {}", raised(Term::Repulsion));
        // Under stress, stiffness only weighs one wanted distance against the others: see the next test.
        if law != Law::Stress {
            assert!(raised(Term::Stiffness) < 0.87, "{law:?}: Ks gave {}", raised(Term::Stiffness));
        }
    }
}

#[test]
fn under_stress_a_stiffer_edge_keeps_closer_to_its_length() {
    let graph = planted(0.12, 0.04, |node| (node % 3) as f64);
    let error = |stiffness: f32| {
        let mut ranges = PerTerm::default();
        ranges[Term::Stiffness] = Some(Range { low: 1.0, high: stiffness });
        let unlike = Function::Expression(Expression::parse("a != b").unwrap());
        let at = shaped(&graph, Law::Stress, Transfer { drives: Some(Term::Stiffness), ranges, ..transfer(unlike) });
        graph.all_ends().filter(|(a, b)| a % 3 != b % 3).map(|(a, b)| (at[a].distance(at[b]) - 1.0).abs()).sum::<f32>()
    };
    assert!(error(8.0) < 0.6 * error(1.0), "{} {}", error(8.0), error(1.0));
}

#[test]
fn a_stiffer_spring_keeps_closer_to_its_rest_length() {
    let graph = graph_of(numbers(&[0.0, 1.0]), &[(0, 1)]);
    let error = |stiffness: f32| {
        let flat = |factor| Some(Range { low: factor, high: factor });
        let mut ranges = PerTerm::from_fn(|_| flat(1.0));
        (ranges[Term::Stiffness], ranges[Term::Length]) = (flat(stiffness), flat(2.0));
        let at = shaped(&graph, Law::Eades, Transfer { ranges, ..transfer(Function::EmphasizeHigh) });
        (at[0].distance(at[1]) - 2.0).abs()
    };
    assert!(error(20.0) < 0.05 && error(0.2) > 0.5, "{} {}", error(20.0), error(0.2));
}

#[test]
fn cluster_similar_gathers_a_planted_partition_that_the_edges_barely_show() {
    let graph = planted(0.1, 0.06, |node| (node % 3) as f64);
    let like = |at: Vec<Vec2>| purity(&at, 0..120, |a, b| a % 3 == b % 3);
    assert!(like(plain(&graph)) < 0.55);
    for law in Law::ALL {
        let found = like(shaped(&graph, law, transfer(Function::ClusterSimilar { tolerance: 0.25 })));
        assert!(found > 0.85, "{law:?}: {found}");
    }
}

#[test]
fn ranges_gathers_each_interval_and_differences_pairs_them_up() {
    let (graph, intervals) = (planted(0.06, 0.06, |node| node as f64), texts(&["..19", "100.."]));
    let at = shaped(&graph, Law::default(), transfer(Function::Ranges(intervals.clone())));
    assert!(purity(&at, 0..20, |_, other| other < 20) > 0.85 && purity(&at, 100..120, |_, other| other >= 100) > 0.85);
    let partners = |at: Vec<Vec2>| purity(&at, 0..20, |_, other| other >= 100);
    let found = partners(shaped(&graph, Law::default(), transfer(Function::Differences(intervals))));
    assert!(found > 0.45 && partners(plain(&graph)) < 0.25, "{found}");
}

#[test]
fn a_table_gathers_the_two_groups_that_lie_furthest_apart() {
    // Six groups in a ring, so that the edges hold opposite ones apart.
    let mut random = fastrand::Rng::with_seed(1);
    let mut other = |node: usize| random.usize(..30) * 6 + (node + usize::from(random.f32() < 0.15)) % 6;
    let edges: Vec<_> = (0..900).map(|edge| (edge / 5, other(edge / 5))).collect();
    let graph = graph_of(names(&["a", "b", "c", "d", "e", "f"].repeat(30)), &edges);
    for law in [Law::SpringElectrical, Law::Neighbourhood, Law::ForceAtlas2] {
        let before = settle(&graph, Design { law, ..Design::default() }, Start::default());
        let table = transfer(Function::Table(texts(&["a:d=1"])));
        let design = Design { law, pairs: Pairs::Transfer(table.into()), ..Design::default() };
        let after = settle(&graph, design, Start { positions: Some(before.clone()), ..Start::default() });
        let apart = |at: &[Vec2], a: usize, b: usize| {
            let centre = |group: usize| at[group..].iter().step_by(6).sum::<Vec2>();
            centre(a).distance(centre(b))
        };
        assert!(apart(&before, 0, 3) > 1.3 * apart(&before, 1, 2), "{law:?}");
        assert!(apart(&after, 0, 3) < 0.4 * apart(&after, 1, 2), "{law:?}: {}", apart(&after, 0, 3));
    }
}

#[test]
fn emphasize_high_leaves_most_room_round_the_highest_node() {
    let graph = planted(0.1, 0.06, |node| if node == 50 { 100.0 } else { (node % 20) as f64 });
    let at = shaped(&graph, Law::default(), Transfer { scaling: Scaling::Linear, ..transfer(Function::EmphasizeHigh) });
    let room = |node: usize| {
        (0..120).filter(|&other| other != node).map(|other| at[node].distance(at[other])).fold(f32::MAX, f32::min)
    };
    assert!((0..120).all(|node| node == 50 || room(50) > 1.5 * room(node)));
}

#[test]
fn similarity_brings_two_like_values_past_the_one_between_them() {
    let graph = graph_of(numbers(&[0.1, 1.0, 0.2]), &[]);
    let pairs = Pairs::Similarity {
        attributes: texts(&["value"]),
        scaling: Scaling::Linear,
        measure: Measure::Distance,
        threshold: 1.0,
    };
    let line = Start { positions: Some(vec![Vec2::NEG_X * 3.0, Vec2::ZERO, Vec2::X * 3.0]), ..Start::default() };
    let at = settle(&graph, Design { pairs, ..Design::default() }, line);
    assert!(2.0 * at[0].distance(at[2]) < at[1].distance(at[0]).min(at[1].distance(at[2])), "{at:?}");
}

#[test]
fn leaning_toward_sources_lets_sinks_drift_out() {
    let star: Vec<_> = (1..=6).flat_map(|leaf| [(leaf, 0), (0, leaf + 6)]).collect();
    let graph = graph_of(numbers(&[0.0; 13]), &star);
    let sink_over_source = |lean| {
        let at = settle(&graph, Design { lean, ..Design::default() }, Start::default());
        mean_distance(&at, (7..=12).map(|sink| (0, sink))) / mean_distance(&at, (1..=6).map(|source| (0, source)))
    };
    let ratios = [0.8, -0.8].map(sink_over_source);
    assert!(ratios[0] > 1.3 && ratios[1] < 1.0 / 1.3, "{ratios:?}");
}

#[test]
fn a_heavy_node_clears_more_room() {
    let ring: Vec<_> = (0..12).map(|node| (node, (node + 1) % 12)).collect();
    let graph = graph_of(numbers(&(0..12).map(|node| f64::from(node == 0)).collect::<Vec<_>>()), &ring);
    let mass = Mass { attribute: "value".into(), scaling: Scaling::Auto, range: Range { low: 1.0, high: 8.0 } };
    let at = settle(&graph, Design { mass: Some(mass), ..Design::default() }, Start::default());
    assert!(at[0].distance(at[1]) > 1.3 * at[6].distance(at[7]));
}
