use std::sync::Arc;

use pulp::Arch;

use super::CpuSolver;
use crate::force::diagnostics::generate::{clustered_start, communities, patch, table};
use crate::force::diagnostics::reference::distortion;
use crate::force::diagnostics::settle;
use crate::force::tests::kernels::{self, Open, check_back_end};
use crate::force::{Law, Model, Solver, Summation};

const OPEN: Open = |model, start| Ok(Box::new(CpuSolver::new(model, start)?));

check_back_end!(OPEN);

#[test]
fn narrower_instruction_sets_match_the_reference() {
    let scalar: Open = |model, start| Ok(Box::new(CpuSolver { arch: Arch::Scalar, ..CpuSolver::new(model, start)? }));
    let avx2: Open = |model, start| {
        let arch = Arch::new();
        #[cfg(target_arch = "x86_64")]
        let arch = pulp::x86::V3::try_new().map_or(arch, Arch::V3);
        Ok(Box::new(CpuSolver { arch, ..CpuSolver::new(model, start)? }))
    };
    for open in [scalar, avx2] {
        kernels::all_pairs_and_springs_match_the_reference(open);
        kernels::the_tree_is_within_two_percent_for_wide_tables(open);
        kernels::similarity_matches_the_reference(open);
    }
}

#[test]
fn sampled_similarity_ends_near_the_layout_of_all_pairs() {
    let [exact, sampled] = [Summation::AllPairs, Summation::Approximate].map(|summation| {
        let mut solver = OPEN(Arc::new(table(1500, 3, 4, 1)), Default::default()).unwrap();
        solver.set_summation(summation);
        settle(solver.as_mut()).unwrap()
    });
    let distortion = distortion(&exact, &sampled);
    assert!(distortion > 0.0 && distortion < 0.1, "{distortion}");
}

#[test]
fn any_thread_count_gives_the_same_positions() {
    // Large enough for every kernel to split its work.
    let model = Arc::new(Model { repulsion: patch(4, 0.5, 2.0, 1), ..communities(40_000, 8, 1) });
    let run = || {
        [Default::default(), clustered_start(40_000, 8, 1)].map(|start| {
            let mut solver = CpuSolver::new(Arc::clone(&model), start).unwrap();
            (0..5).for_each(|_| solver.step().unwrap());
            solver.positions().unwrap().to_vec()
        })
    };
    let [one, five] =
        [1, 5].map(|threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(run));
    assert!(one == five);
}

#[test]
fn a_shared_wiring_gives_what_a_new_one_does_and_follows_a_change_of_law_or_springs() {
    let first = communities(150, 3, 1);
    let _running = CpuSolver::new(Arc::new(first.clone()), Default::default()).unwrap();
    let mut fewer = first.clone();
    fewer.springs.truncate(200);
    let patched = Model { stiffness: patch(3, 0.5, 2.0, 1), ..first.clone() };
    for model in [patched, fewer, Model { lean: 0.5, ..first.clone() }, Model { law: Law::Neighbourhood, ..first }] {
        let alone = Model { springs: model.springs.iter().copied().collect(), ..model.clone() };
        let [shared, alone] = [model, alone].map(|model| settle(OPEN(Arc::new(model), Default::default())?.as_mut()));
        assert_eq!(shared.unwrap(), alone.unwrap());
    }
}
