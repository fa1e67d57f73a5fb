use std::sync::{Arc, LazyLock};

use super::GpuSolver;
use crate::force::diagnostics::generate::{communities, mesh, patch};
use crate::force::diagnostics::reference::Reference;
use crate::force::tests::kernels::{Open, assert_springs, check_back_end, measure, varied};
use crate::force::{CpuSolver, Grid, Law, Model, Solver, Start, Summation};
use crate::gpu::Gpu;

fn solver(model: Arc<Model>, start: Start) -> crate::Result<GpuSolver> {
    GpuSolver::new(&Gpu::shared().device, &Gpu::shared().queue, model, start)
}

const OPEN: Open = |model, start| Ok(Box::new(solver(model, start)?));

check_back_end!(OPEN);

/// Both take the same path until rounding sends them apart, which tests the kernels that only move nodes.
#[test]
fn the_first_steps_match_the_cpu() {
    for (nodes, edges) in [(150, 300), (150, 0), (500, 1500)] {
        let mut model = varied(nodes, Law::default(), patch(4, 0.5, 2.0, 1));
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
        assert!(error < 5e-3, "{nodes} nodes, {edges} edges: {error}");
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
    static SMALL: LazyLock<(wgpu::Device, wgpu::Queue)> = LazyLock::new(|| {
        let required_limits = wgpu::Limits { max_storage_buffer_binding_size: 1 << 14, ..Default::default() };
        let descriptor = wgpu::DeviceDescriptor { required_limits, ..Default::default() };
        pollster::block_on(Gpu::shared().adapter.request_device(&descriptor)).unwrap()
    });
    let open: Open = |model, start| Ok(Box::new(GpuSolver::new(&SMALL.0, &SMALL.1, model, start)?));
    let model = varied(400, Law::default(), Grid::constant(1.0));
    assert!(2 * 12 * model.springs.len() > 1 << 14);
    let (forces, positions) = measure(open, &model, Summation::Auto);
    assert_springs(&model, &forces, &positions);
    assert!(open(Arc::new(mesh(40)), Start::default()).err().unwrap().to_string().contains("--backend cpu"));
}

#[test]
fn polling_returns_each_new_state_once() {
    let mut solver = solver(Arc::new(mesh(5)), Start::default()).unwrap();
    let wait = || Gpu::shared().device.poll(wgpu::PollType::wait_indefinitely()).unwrap();
    for _ in 0..3 {
        solver.step().unwrap();
        assert!(solver.poll_positions().is_none());
        let polled = std::iter::repeat_with(wait).find_map(|_| solver.poll_positions().map(<[_]>::to_vec)).unwrap();
        solver.copy = (0, Vec::new());
        assert_eq!(solver.positions().unwrap(), polled);
        assert!(solver.poll_positions().is_none());
    }
}
