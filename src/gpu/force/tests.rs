use std::sync::{Arc, LazyLock};

use super::GpuSolver;
use crate::force::diagnostics::generate::{communities, mesh, patch};
use crate::force::diagnostics::reference::Reference;
use crate::force::tests::kernels::{Open, assert_springs, check_back_end, measure, varied};
use crate::force::{CpuSolver, Grid, Law, Model, Solver, Start, Summation};
use crate::gpu::Gpu;

fn solver(model: Arc<Model>, start: Start) -> crate::Result<GpuSolver> {
    GpuSolver::new(Gpu::shared(), model, start)
}

const OPEN: Open = |model, start| Ok(Box::new(solver(model, start)?));

check_back_end!(OPEN);

/// Both take the same path until rounding sends them apart, which tests the kernels that only move nodes.
#[test]
fn the_first_steps_match_the_cpu() {
    let sizes = [(150, 300), (150, 0), (500, 1500)];
    for (law, (nodes, edges)) in sizes.into_iter().flat_map(|size| [(Law::default(), size), (Law::Neighbourhood, size)])
    {
        let mut model = varied(nodes, law, patch(4, 0.5, 2.0, 1));
        model.springs.truncate(edges);
        let model = Arc::new(model);
        let mut cpu = CpuSolver::new(Arc::clone(&model), Start::default()).unwrap();
        let mut gpu = solver(model, Start::default()).unwrap();
        for _ in 0..3 {
            cpu.step().unwrap();
            gpu.step().unwrap();
        }
        let pairs = cpu.positions().unwrap().iter().zip(gpu.positions().unwrap());
        let error = crate::force::diagnostics::reference::error(pairs.map(|(cpu, gpu)| (*gpu, cpu.as_dvec2())));
        assert!(error < 5e-3, "{law:?}, {nodes} nodes, {edges} edges: {error}");
    }
}

#[test]
fn all_pairs_add_up_over_several_dispatches() {
    let model = communities(16_500, 8, 1);
    let (forces, positions) = measure(OPEN, &model, Summation::AllPairs);
    assert!(Reference::new(&model, &positions).pair_error(&forces.pairs, 100) < 1e-3);
}

#[test]
fn links_are_split_to_fit_a_small_device_and_nodes_are_refused() {
    static SMALL: LazyLock<Gpu> = LazyLock::new(|| {
        Gpu::shared().with_limits(wgpu::Limits { max_storage_buffer_binding_size: 1 << 14, ..Default::default() })
    });
    let open: Open = |model, start| Ok(Box::new(GpuSolver::new(&SMALL, model, start)?));
    let model = varied(400, Law::default(), Grid::constant(1.0));
    assert!(2 * 12 * model.springs.len() > 1 << 14);
    let (forces, positions) = measure(open, &model, Summation::Auto);
    assert_springs(&model, &forces, &positions);
    assert!(open(Arc::new(mesh(40)), Start::default()).err().unwrap().to_string().contains("this GPU allows 16 KiB"));
}

#[test]
fn polling_returns_each_new_state_once() {
    let mut solver = solver(Arc::new(mesh(5)), Start::default()).unwrap();
    let wait = || Gpu::shared().device.poll(wgpu::PollType::wait_indefinitely()).unwrap();
    for _ in 0..3 {
        solver.step().unwrap();
        assert!(solver.poll_positions().unwrap().is_none());
        let polled =
            std::iter::repeat_with(wait).find_map(|_| solver.poll_positions().unwrap().map(<[_]>::to_vec)).unwrap();
        solver.copy = (0, Vec::new());
        assert_eq!(solver.positions().unwrap(), polled);
        assert!(solver.poll_positions().unwrap().is_none());
    }
}

#[test]
fn a_move_that_is_no_number_is_dropped_and_a_long_one_shortened() {
    use glam::Vec2;

    use super::buffers::Allocator;
    use super::kernels::{Batch, Shader};
    use super::layouts::Job;

    let kernel = "@compute @workgroup_size(64) fn limit_all(@builtin(global_invocation_id) id: vec3<u32>) {
        if id.x < job.end { positions[id.x] = limit(positions[id.x], job.stride); }
    }";
    let wild = [f32::NAN, -f32::NAN, f32::INFINITY, f32::NEG_INFINITY, f32::MAX, -2e19];
    let mut cases: Vec<[Vec2; 2]> = wild
        .iter()
        .flat_map(|&wild| [[Vec2::new(wild, 1.0), Vec2::ZERO], [Vec2::new(1.0, wild), Vec2::ZERO]])
        .collect();
    cases.extend([[Vec2::ZERO; 2], [Vec2::new(-1.0, 2.0); 2], [Vec2::new(30.0, -40.0), Vec2::new(3.0, -4.0)]]);
    cases.push([Vec2::new(6e18, 8e18), Vec2::new(3.0, 4.0)]);
    let (gpu, mut batch) = (Gpu::shared(), Batch::default());
    let moves = Allocator(gpu).filled("moves", &cases.iter().map(|case| case[0]).collect::<Vec<_>>()).unwrap();
    let job = Job { stride: 5.0, ..Job::default() };
    batch.run((&Shader::with_code(kernel), "limit_all"), cases.len(), job, &[(4, &moves)]);
    batch.submit(gpu).unwrap();
    let limited: Vec<Vec2> = super::Readback::start(gpu, &moves).unwrap().finish(gpu, cases.len()).unwrap();
    for ([wish, expected], found) in cases.into_iter().zip(limited) {
        assert!(found.distance(expected) < 1e-4, "{wish} became {found}");
    }
}
