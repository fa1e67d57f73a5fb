//! What a layout must do on either back end. Each runs these with `check_back_end!`.

use std::sync::Arc;

use glam::Vec2;

use super::kernels::Open;
use crate::force::diagnostics::generate::{clustered_start, communities, mesh, patch, table};
use crate::force::diagnostics::{InspectableSolver, settle};
use crate::force::{Grid, Law, Measure, Model, Similarity, Start};

fn begin(open: Open, model: &Model, start: Start) -> Box<dyn InspectableSolver> {
    open(Arc::new(model.clone()), start).unwrap()
}

fn from(positions: Vec<Vec2>) -> Start {
    Start { positions: Some(positions), ..Start::default() }
}

fn finish(solver: &mut Box<dyn InspectableSolver>) -> Vec<Vec2> {
    let positions = settle(solver.as_mut()).unwrap();
    assert!(positions.iter().all(|point| point.is_finite()));
    positions
}

fn lay_out(open: Open, model: &Model) -> Vec<Vec2> {
    finish(&mut begin(open, model, Start::default()))
}

fn span(points: &[Vec2]) -> f32 {
    let (low, high) = points.iter().fold((Vec2::MAX, Vec2::MIN), |(low, high), at| (low.min(*at), high.max(*at)));
    (high - low).max_element()
}

/// The row nearest to `row`.
fn nearest(points: &[Vec2], row: usize) -> usize {
    let distance = |other: &usize| points[row].distance(points[*other]);
    (0..points.len()).filter(|other| *other != row).min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap()
}

/// The share of rows whose nearest row is in the same one of `groups`.
fn purity(points: &[Vec2], groups: usize) -> f32 {
    (0..points.len()).filter(|row| nearest(points, *row) % groups == row % groups).count() as f32 / points.len() as f32
}

fn longest_move(before: &[Vec2], after: &[Vec2]) -> f32 {
    before.iter().zip(after).map(|(a, b)| a.distance(*b)).fold(0.0, f32::max)
}

fn path(nodes: usize) -> Model {
    Model::plain(nodes, (1..nodes).map(|node| (node - 1, node)))
}

fn two_way(like: f32, unlike: f32) -> Grid {
    Grid { size: 2, heights: vec![like, unlike, unlike, like], neutral: 1.0 }
}

pub(crate) fn tiny_graphs_settle_under_every_law(open: Open) {
    let mut empty = begin(open, &path(0), Start::default());
    assert_eq!((empty.settled(), finish(&mut empty)), (1.0, Vec::new()));
    empty.set_model(Arc::new(table(0, 2, 1, 0))).unwrap();
    assert!(finish(&mut empty).is_empty());
    assert_eq!(lay_out(open, &path(1)).len(), 1);
    for law in Law::ALL {
        let pair = lay_out(open, &Model { law, ..path(2) });
        // Eades: 1 / r^2 = r - 1.
        let expected = match law {
            Law::Eades => 1.4656,
            // (1.07 + 0.5 / (r^2 + 3)) / r = 2 r / (r^2 + 3)^(3/4) + 0.186 r, lying across.
            Law::Neighbourhood => 1.2,
            _ => 1.0,
        };
        assert!((pair[0].distance(pair[1]) - expected).abs() < 0.02, "{law:?}: {pair:?}");
    }
}

pub(crate) fn coincident_nodes_part(open: Open) {
    let mut model = path(40);
    model.springs.truncate(25);
    let mut solver = begin(open, &model, Start { settled: true, ..from(vec![Vec2::splat(3.0); 40]) });
    solver.set_model(Arc::new(model)).unwrap();
    let points = finish(&mut solver);
    assert!((0..40).all(|row| points[row].distance(points[nearest(&points, row)]) > 0.2));
    assert!(span(&points) < 100.0);
}

pub(crate) fn extreme_factors_leave_a_finite_picture(open: Open) {
    let mut base = communities(60, 2, 1);
    base.springs.retain(|spring| spring.source < 50 && spring.target < 50);
    base.values = (0..60).map(|row| (row % 2) as f32).collect();
    let masses: Vec<f32> = (0..60).map(|row| if row % 7 == 0 { f32::INFINITY } else { 1e-30 }).collect();
    let cases = [
        Model { repulsion: Grid::constant(0.0), ..base.clone() },
        Model { repulsion: Grid::constant(-5.0), law: Law::Eades, ..base.clone() },
        Model { repulsion: two_way(1e30, 0.0), stiffness: two_way(1e30, -1.0), ..base.clone() },
        Model { stiffness: two_way(1.0, 0.0), length: two_way(0.0, f32::INFINITY), ..base.clone() },
        Model { repulsion: Grid::constant(0.0), law: Law::Neighbourhood, ..base.clone() },
        Model { repulsion: two_way(-1e30, 1e30), masses: masses.clone(), law: Law::Neighbourhood, ..base.clone() },
        Model { masses, law: Law::LinLog, lean: 1.0, ..base },
    ];
    for (case, model) in cases.iter().enumerate() {
        let span = span(&lay_out(open, model));
        assert!(span > 0.0 && span < 1e6, "case {case}: {span}");
    }
}

/// Table 1 of Cesario's thesis.
pub(crate) fn each_factor_has_its_stated_effect(open: Open) {
    for law in [Law::SpringElectrical, Law::Eades, Law::Neighbourhood] {
        let base = Model { law, ..mesh(4) };
        let mean_edge = |model: Model| {
            let points = lay_out(open, &model);
            let lengths = model.springs.iter().map(|s| points[s.source as usize].distance(points[s.target as usize]));
            lengths.sum::<f32>() / model.springs.len() as f32
        };
        let plain = mean_edge(base.clone());
        assert!(mean_edge(Model { repulsion: Grid::constant(4.0), ..base.clone() }) > 1.2 * plain);
        assert!(mean_edge(Model { length: Grid::constant(2.0), ..base.clone() }) > 1.25 * plain);
        assert!(mean_edge(Model { stiffness: Grid::constant(4.0), ..base }) < 0.85 * plain);
    }
}

pub(crate) fn a_mesh_unfolds_untangled(open: Open) {
    let points = lay_out(open, &mesh(40));
    let turn = |at: usize| (points[at + 1] - points[at]).perp_dot(points[at + 41] - points[at]).signum();
    let turns: Vec<f32> = (0..39 * 40).filter(|at| at % 40 < 39).map(turn).collect();
    assert!(turns.iter().sum::<f32>().abs() > 0.99 * turns.len() as f32, "some triangles are flipped");
}

pub(crate) fn stress_draws_graph_distances(open: Open) {
    let mut model = Model { law: Law::Stress, ..path(12) };
    model.springs[0].length = 3.0;
    let points = lay_out(open, &model);
    assert!((1..12).all(|row| (points[0].distance(points[row]) / (row + 2) as f32 - 1.0).abs() < 0.03), "{points:?}");
}

pub(crate) fn groups_stay_whole_and_apart_and_nodes_keep_room(open: Open) {
    // The last hundred nodes have no edges.
    let model = Model { law: Law::Neighbourhood, springs: communities(1200, 12, 1).springs, ..path(1300) };
    let all = lay_out(open, &model);
    let points = &all[..1200];
    assert!(purity(points, 12) > 0.93, "{}", purity(points, 12));
    assert!((0..1200).all(|row| points[row].distance(points[nearest(points, row)]) > 0.003 * span(points)));
    assert!(span(&all) < 1.25 * span(points), "{} round {}", span(&all), span(points));
}

pub(crate) fn a_melt_regroups_a_picture_unless_it_must_keep_its_detail(open: Open) {
    let plain = Model { law: Law::Neighbourhood, ..communities(500, 5, 3) };
    let settled = lay_out(open, &plain);
    let kept = finish(&mut begin(open, &plain, Start { keeps_detail: true, ..from(settled.clone()) }));
    let moved = settled.iter().zip(&kept).map(|(from, to)| from.distance(*to)).sum::<f32>() / 500.0;
    assert!(moved < 0.03 * span(&settled), "{moved}");

    // The edges say nothing about the values.
    let (repulsion, stiffness) = (two_way(0.5, 1.5), two_way(1.7, 0.3));
    let shaped = Model { values: (0..500).map(|row| (row % 2) as f32).collect(), repulsion, stiffness, ..plain };
    let mut solver = begin(open, &shaped, Start { pins: vec![(7, settled[7])], ..from(settled.clone()) });
    let regrouped = finish(&mut solver);
    assert!(purity(&settled, 2) < 0.6 && purity(&regrouped, 2) > 0.9, "{}", purity(&regrouped, 2));
    assert_eq!(regrouped[7], settled[7]);
}

pub(crate) fn like_values_become_neighbours_from_either_start(open: Open) {
    // The edges say nothing about the values.
    let plain = Model { values: (0..300).map(|row| (row % 2) as f32).collect(), ..communities(300, 1, 3) };
    let (repulsion, stiffness, length) = (two_way(0.5, 2.0), two_way(1.5, 0.4), two_way(0.8, 1.3));
    let shaped = Model { repulsion, stiffness, length, ..plain.clone() };
    assert!(purity(&lay_out(open, &shaped), 2) > 0.95);
    let mut solver = begin(open, &plain, Start::default());
    let mut last = finish(&mut solver);
    assert!(purity(&last, 2) < 0.6);
    solver.set_model(Arc::new(shaped)).unwrap();
    assert_eq!(solver.positions().unwrap(), last);
    while solver.settled() < 1.0 {
        solver.step().unwrap();
        let now = solver.positions().unwrap().to_vec();
        assert!(longest_move(&last, &now) < 0.06 * span(&last), "a jump");
        last = now;
    }
    assert!(purity(&last, 2) > 0.95);
}

pub(crate) fn three_values_on_a_line_regroup(open: Open) {
    let similarity =
        Similarity { dimensions: 1, vectors: vec![0.1, 1.0, 0.2], measure: Measure::Distance, threshold: 0.4 };
    let model = Model { similarity: Some(similarity), ..path(3) };
    for seed in 0..3 {
        let points = finish(&mut begin(open, &model, Start { seed, ..from(vec![Vec2::NEG_X, Vec2::ZERO, Vec2::X]) }));
        let (like, unlike) = (points[0].distance(points[2]), points[1].distance(points[0].midpoint(points[2])));
        assert!(like < 0.5 && unlike > 2.0 && unlike < 6.0, "{points:?}");
    }
}

pub(crate) fn similarity_clusters_a_table_from_any_scale(open: Open) {
    let model = table(150, 8, 3, 2);
    let mut wide = clustered_start(150, 1, 0);
    wide.positions.iter_mut().flatten().for_each(|point| *point *= 100.0);
    for start in [Start::default(), wide] {
        let points = finish(&mut begin(open, &model, start));
        assert!(purity(&points, 3) > 0.97 && span(&points) < 10.0, "{} over {}", purity(&points, 3), span(&points));
        assert!((0..150).all(|row| points[row].distance(points[nearest(&points, row)]) > 0.005), "nodes overlap");
    }
}

pub(crate) fn lesser_components_stay_near_and_outside(open: Open) {
    let pairs = (400..440).step_by(2).map(|node| (node, node + 1));
    let edges = mesh(20).springs.to_vec().into_iter().map(|spring| (spring.source as usize, spring.target as usize));
    let model = Model::plain(700, edges.chain(pairs));
    let mut solver = begin(open, &model, Start::default());
    while solver.settled() < 1.0 {
        solver.step().unwrap();
        let points = solver.positions().unwrap();
        assert!(span(points) < 2.2 * span(&points[..400]), "{} round {}", span(points), span(&points[..400]));
    }
    let points = finish(&mut solver);
    assert!((400..700).all(|row| nearest(&points, row) >= 400), "a lesser component touches the mesh");
}

pub(crate) fn a_settled_start_waits_and_places_new_nodes(open: Open) {
    let mut given: Vec<Vec2> = (0..30).map(|row| Vec2::new(0.0, 2.0 * row as f32)).collect();
    (given[5], given[29]) = (Vec2::NAN, Vec2::INFINITY);
    let mut model = path(30);
    model.springs.pop();
    let mut solver = begin(open, &model, Start { settled: true, ..from(given.clone()) });
    solver.step().unwrap();
    let points = finish(&mut solver);
    assert!((0..29).all(|row| row == 5 || points[row] == given[row]));
    assert!(points[5].distance(Vec2::new(0.0, 10.0)) < 8.0 && span(&points) < 100.0);
    solver.set_model(Arc::new(model)).unwrap();
    let woken = finish(&mut solver);
    assert!((woken[28] - woken[0]).normalize().y > 0.9, "the picture turned");
}

pub(crate) fn a_dragged_node_is_held_and_followed(open: Open) {
    let mut solver = begin(open, &mesh(10), Start::default());
    let before = finish(&mut solver);
    solver.set_pins(&[]).unwrap();
    assert_eq!(solver.settled(), 1.0);
    let drag = (before[0] - before[99]) * 0.3;
    for frame in 1..=20 {
        let place = before[0] + drag * frame as f32 / 20.0;
        solver.set_pins(&[(0, place)]).unwrap();
        solver.step().unwrap();
        assert_eq!(solver.positions().unwrap()[0], place);
    }
    let after = solver.positions().unwrap().to_vec();
    let followed = |row: usize| (after[row] - before[row]).dot(drag) / drag.length_squared();
    assert!(followed(11) > 0.3 && followed(11) < 1.0 && followed(99).abs() < 0.2, "{} {}", followed(11), followed(99));
    assert_eq!(finish(&mut solver)[0], after[0]);
    let mut pinned = begin(open, &mesh(20), Start { pins: vec![(7, Vec2::ONE)], ..Start::default() });
    assert_eq!((pinned.positions().unwrap()[7], finish(&mut pinned)[7]), (Vec2::ONE, Vec2::ONE));
}

pub(crate) fn a_seed_gives_one_layout_however_it_is_watched(open: Open) {
    let model = Model { repulsion: patch(4, 0.5, 2.0, 1), ..communities(260, 4, 1) };
    let mut watched = begin(open, &model, Start::default());
    let mut progress = 0.0;
    while progress < 1.0 {
        watched.positions().unwrap();
        watched.step().unwrap();
        assert!(watched.settled() > progress);
        progress = watched.settled();
    }
    let points = finish(&mut watched);
    assert_eq!(points, lay_out(open, &model));
    assert_ne!(points, finish(&mut begin(open, &model, Start { seed: 1, ..Start::default() })));
}

pub(crate) fn unsound_input_is_refused(open: Open) {
    let refusal = |model: Model, start: Start| open(Arc::new(model), start).err().unwrap().to_string();
    assert!(refusal(Model::plain(2, [(0, 2)].into_iter()), Start::default()).contains("edge 0"));
    assert!(refusal(Model { masses: vec![1.0, 0.0], ..path(2) }, Start::default()).contains("mass of node 1"));
    assert!(refusal(Model { length: Grid::constant(f32::NAN), ..path(2) }, Start::default()).contains("length"));
    assert!(refusal(Model { lean: f32::NAN, ..path(2) }, Start::default()).contains("lean"));
    assert!(refusal(path(2), from(vec![Vec2::ZERO])).contains("1 starting positions"));
    let mut solver = begin(open, &path(2), Start::default());
    assert!(solver.set_pins(&[(2, Vec2::ZERO)]).is_err() && solver.set_pins(&[(0, Vec2::NAN)]).is_err());
    assert!(solver.set_model(Arc::new(path(3))).is_err());
    assert_eq!(finish(&mut solver), lay_out(open, &path(2)));
}
