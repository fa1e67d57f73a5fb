//! Holds a back end's force kernels against the reference. Each back end runs these with `check_back_end!`.

use std::sync::Arc;

use glam::Vec2;

use crate::Result;
use crate::force::diagnostics::generate::{clustered_start, communities, patch, table};
use crate::force::diagnostics::reference::{Reference, error};
use crate::force::diagnostics::{Forces, InspectableSolver};
use crate::force::{Grid, Law, Measure, Model, Start, Summation};

/// Makes a solver on the back end under test.
pub(crate) type Open = fn(Arc<Model>, Start) -> Result<Box<dyn InspectableSolver>>;

/// Declares every shared check as a test of the back end that `$open` makes.
macro_rules! check_back_end {
    ($open:expr) => {
        $crate::force::tests::kernels::check_back_end!($open; kernels:
            all_pairs_and_springs_match_the_reference,
            the_tree_is_within_two_percent_for_every_law,
            the_tree_is_within_two_percent_for_wide_tables,
            a_large_graph_with_a_large_hub_matches_the_reference,
            similarity_matches_the_reference,
            sampled_attraction_is_close_to_the_reference
        );
        $crate::force::tests::kernels::check_back_end!($open; behaviour:
            tiny_graphs_settle_under_every_law,
            coincident_nodes_part,
            extreme_factors_leave_a_finite_picture,
            each_factor_has_its_stated_effect,
            a_mesh_unfolds_untangled,
            stress_draws_graph_distances,
            groups_stay_whole_and_apart_and_nodes_keep_room,
            a_melt_regroups_a_picture_unless_it_must_keep_its_detail,
            like_values_become_neighbours_from_either_start,
            three_values_on_a_line_regroup,
            similarity_clusters_a_table_from_any_scale,
            lesser_components_stay_near_and_outside,
            a_settled_start_waits_and_places_new_nodes,
            a_dragged_node_is_held_and_followed,
            a_seed_gives_one_layout_however_it_is_watched,
            unsound_input_is_refused
        );
    };
    ($open:expr; $module:ident: $($name:ident),*) => {
        $(#[test]
        fn $name() {
            $crate::force::tests::$module::$name($open);
        })*
    };
}
pub(crate) use check_back_end;

/// Uneven masses and edges, some missing values, and all three patches.
pub(crate) fn varied(nodes: usize, law: Law, repulsion: Grid) -> Model {
    let mut model = Model { law, repulsion, lean: 0.3, ..communities(nodes, 8, 1) };
    let mut random = fastrand::Rng::with_seed(2);
    model.masses.iter_mut().for_each(|mass| *mass = 0.5 + random.f32());
    model.values.iter_mut().step_by(37).for_each(|value| *value = f32::NAN);
    model.springs.retain(|spring| spring.source % 50 != 49 && spring.target % 50 != 49);
    for spring in model.springs.iter_mut() {
        (spring.stiffness, spring.length) = (0.5 + random.f32(), 0.5 + random.f32());
    }
    (model.stiffness, model.length) = (patch(3, 0.2, 3.0, 3), patch(5, 0.5, 2.0, 4));
    model
}

fn repulsions() -> [Grid; 3] {
    [Grid::constant(1.5), patch(8, 0.1, 3.0, 5), patch(8, -1.0, 2.0, 6)]
}

pub(crate) fn measure(open: Open, model: &Model, summation: Summation) -> (Forces, Vec<Vec2>) {
    let mut solver = open(Arc::new(model.clone()), clustered_start(model.masses.len(), 8, 7)).unwrap();
    solver.set_summation(summation);
    (solver.forces().unwrap(), solver.positions().unwrap().to_vec())
}

fn assert_pairs(open: Open, model: &Model, summation: Summation, bound: f64) {
    let (forces, positions) = measure(open, model, summation);
    let error = Reference::new(model, &positions).pair_error(&forces.pairs, 200);
    assert!(error < bound, "{:?}, patch of {}: error {error}", model.law, model.repulsion.size);
}

pub(crate) fn assert_springs(model: &Model, forces: &Forces, positions: &[Vec2]) {
    let error = error(forces.springs.iter().copied().zip(Reference::new(model, positions).springs()));
    assert!(error < 1e-4, "{:?}: spring error {error}", model.law);
}

pub(crate) fn all_pairs_and_springs_match_the_reference(open: Open) {
    for (law, repulsion) in Law::ALL.into_iter().flat_map(|law| repulsions().map(|grid| (law, grid))) {
        let model = varied(203, law, repulsion);
        let (forces, positions) = measure(open, &model, Summation::AllPairs);
        let error = Reference::new(&model, &positions).pair_error(&forces.pairs, 203);
        assert!(error < 2e-3, "{law:?}: error {error}");
        if law != Law::Stress {
            assert_springs(&model, &forces, &positions);
        }
    }
}

pub(crate) fn the_tree_is_within_two_percent_for_every_law(open: Open) {
    for (law, repulsion) in Law::ALL.into_iter().flat_map(|law| repulsions().map(|grid| (law, grid))) {
        let nodes = if law == Law::Stress { 301 } else { 3001 };
        assert_pairs(open, &varied(nodes, law, repulsion), Summation::Approximate, 0.02);
    }
}

pub(crate) fn the_tree_is_within_two_percent_for_wide_tables(open: Open) {
    let mut categories = varied(4000, Law::default(), patch(256, -1.0, 2.0, 8));
    categories.values = (0..4000).map(|node| (node % 256) as f32 / 255.0).collect();
    assert_pairs(open, &categories, Summation::Auto, 0.02);
    let wave = |at: usize| 1.0 + ((at / 64) as f32 / 9.0 - (at % 64) as f32 / 20.0).sin();
    let smooth = Grid { size: 64, heights: (0..64 * 64).map(wave).collect(), neutral: 1.0 };
    assert_pairs(open, &varied(4000, Law::default(), smooth), Summation::Auto, 0.02);
}

/// More nodes, and more links on one node, than a software driver lets one thread loop over.
pub(crate) fn a_large_graph_with_a_large_hub_matches_the_reference(open: Open) {
    let mut model = varied(70_001, Law::default(), patch(8, 0.1, 3.0, 5));
    model.springs = Model::plain(70_001, (1..70_001).map(|leaf| (0, leaf))).springs;
    let (forces, positions) = measure(open, &model, Summation::Auto);
    let error = Reference::new(&model, &positions).pair_error(&forces.pairs, 60);
    assert!(error < 0.02, "error {error}");
    assert_springs(&model, &forces, &positions);
}

fn similarity_error(open: Open, model: &Model, summation: Summation) -> f64 {
    let mut start = clustered_start(model.masses.len(), 4, 7);
    let scale = 2.0 / (model.masses.len() as f32).sqrt();
    start.positions.iter_mut().flatten().for_each(|point| *point *= scale);
    let mut solver = open(Arc::new(model.clone()), start).unwrap();
    solver.set_summation(summation);
    let forces = solver.forces().unwrap();
    Reference::new(model, solver.positions().unwrap()).pair_error(&forces.pairs, 200)
}

pub(crate) fn similarity_matches_the_reference(open: Open) {
    // 200 attributes need more than one dispatch on the GPU.
    let cases = [(Measure::Distance, 200), (Measure::Distance, 1), (Measure::Cosine, 3), (Measure::CentredCosine, 3)];
    for (measure, dimensions) in cases {
        let mut model = table(333, dimensions, 5, 1);
        model.masses.iter_mut().step_by(3).for_each(|mass| *mass = 2.0);
        let similarity = model.similarity.as_mut().unwrap();
        similarity.measure = measure;
        similarity.vectors[..2 * dimensions].fill(0.0);
        similarity.vectors[2 * dimensions..4 * dimensions].fill(0.5);
        let error = similarity_error(open, &model, Summation::Auto);
        assert!(error < 5e-3, "{measure:?}: error {error}");
    }
}

/// A sample gives the attraction in one step. Repulsion comes from a few near nodes, and is right only over many.
pub(crate) fn sampled_attraction_is_close_to_the_reference(open: Open) {
    let mut model = table(8200, 4, 1, 1);
    model.similarity.as_mut().unwrap().threshold = 0.0;
    let error = similarity_error(open, &model, Summation::Approximate);
    assert!(error > 1e-3 && error < 0.08, "error {error}");
}
