//! The force layout's speed and error on generated graphs: `cargo bench -- layout [PART...]`.
//!
//! The parts are `pairs`, `patch`, `error`, `growth`, `million`, `similarity` and `gpu`. With none named, all run.
//! `LAWS=Eades,LinLog` limits `error` to those laws.

use std::sync::Arc;
use std::time::Instant;

use super::{Outcome, usage};
use crate::Result;
use crate::force::diagnostics::generate::{clustered_start, communities, mesh, patch, table};
use crate::force::diagnostics::reference::{Reference, distortion};
use crate::force::diagnostics::{InspectableSolver, seconds_a_step, settle};
use crate::force::{CpuSolver, Law, Model, Start, Summation};
use crate::gpu::Gpu;
use crate::gpu::force::GpuSolver;

const GROUPS: usize = 20;

type Part = (&'static str, fn() -> Result<()>);

pub(super) fn run(chosen: &[String]) -> Outcome {
    // `million` is first, since it reports the peak memory of the whole process.
    let parts: [Part; 7] = [
        ("million", million),
        ("pairs", pairs),
        ("patch", patched),
        ("growth", growth),
        ("similarity", similarity),
        ("gpu", gpu),
        ("error", error),
    ];
    for (name, part) in parts.into_iter().filter(|part| chosen.is_empty() || chosen.iter().any(|word| word == part.0)) {
        println!("\n{name}");
        part()?;
    }
    Ok(())
}

fn open(gpu: Option<&Gpu>, model: &Arc<Model>, start: Start) -> Result<Box<dyn InspectableSolver>> {
    Ok(match gpu {
        Some(gpu) => Box::new(GpuSolver::new(gpu, Arc::clone(model), start)?),
        None => Box::new(CpuSolver::new(Arc::clone(model), start)?),
    })
}

/// The settled layout of `model`, as a start.
fn laid_out(model: &Arc<Model>) -> Result<Start> {
    Ok(Start { positions: Some(settle(open(None, model, Start::default())?.as_mut())?), ..Start::default() })
}

fn step(gpu: Option<&Gpu>, model: &Arc<Model>, start: &Start, summation: Summation) -> Result<Cost> {
    let mut solver = open(gpu, model, start.clone())?;
    solver.set_summation(summation);
    let (wall, whole) = timed(|| seconds_a_step(solver.as_mut(), 1.0))?;
    Ok(Cost { wall, cpu: wall * whole.cpu / whole.wall })
}

/// Seconds on the clock, and on all cores together.
struct Cost {
    wall: f64,
    cpu: f64,
}

impl std::fmt::Display for Cost {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (scale, unit) = if self.wall < 1.0 { (1e3, "ms") } else { (1.0, "s") };
        write!(formatter, "{:.1} {unit} ({:.1} {unit} of CPU)", self.wall * scale, self.cpu * scale)
    }
}

fn timed<T>(work: impl FnOnce() -> Result<T>) -> Result<(T, Cost)> {
    let (began, cpu_before) = (Instant::now(), usage::cpu_seconds());
    let result = work()?;
    Ok((result, Cost { wall: began.elapsed().as_secs_f64(), cpu: usage::cpu_seconds() - cpu_before }))
}

fn million() -> Result<()> {
    let graph = communities(1_000_000, GROUPS, 1);
    let grouped = Model { law: Law::Neighbourhood, ..graph.clone() };
    for (name, model) in [("neighbourhood", grouped), ("spring-electrical", graph), ("a mesh", mesh(1000))] {
        let model = Arc::new(model);
        let (_, cost) = timed(|| laid_out(&model))?;
        println!("  {name}, {} edges: {cost}, peak memory {:.0} MB", model.springs.len(), usage::peak_megabytes());
    }
    Ok(())
}

fn pairs() -> Result<()> {
    let (plain, start) = (communities(20_000, GROUPS, 1), clustered_start(20_000, GROUPS, 1));
    for (name, model) in [("plain", plain.clone()), ("8 x 8 patches", with_patches(&plain))] {
        let cost = step(None, &Arc::new(model), &start, Summation::AllPairs)?;
        println!("  CPU, all pairs of 20,000 nodes, {name}: {cost}, {:.1} billion pairs a second", 0.4 / cost.wall);
    }
    Ok(())
}

fn with_patches(model: &Model) -> Model {
    let (repulsion, stiffness, length) = (patch(8, 0.2, 2.0, 1), patch(8, 0.5, 2.0, 2), patch(8, 0.8, 1.3, 3));
    Model { repulsion, stiffness, length, ..model.clone() }
}

fn attracting(model: &Model) -> Model {
    Model { repulsion: patch(8, -1.0, 2.0, 1), ..with_patches(model) }
}

fn patched() -> Result<()> {
    let plain = Arc::new(communities(100_000, GROUPS, 1));
    let (start, gpu) = (laid_out(&plain)?, Gpu::open()?);
    for (back_end, gpu) in [("CPU", None), ("GPU", Some(&gpu))] {
        let base = step(gpu, &plain, &start, Summation::Auto)?;
        println!("  {back_end}, 100,000 nodes, plain: {base}");
        for (name, model) in [("8 x 8 patches", with_patches(&plain)), ("with attraction", attracting(&plain))] {
            let cost = step(gpu, &Arc::new(model), &start, Summation::Auto)?;
            println!("  {back_end}, {name}: {cost}, {:.2} times the plain step", cost.wall / base.wall);
        }
    }
    Ok(())
}

fn growth() -> Result<()> {
    let cost = |nodes: usize| {
        let model = Arc::new(communities(nodes, GROUPS, 1));
        step(None, &model, &laid_out(&model)?, Summation::Auto)
    };
    let (small, large) = (cost(100_000)?, cost(1_000_000)?);
    println!("  CPU, a step: 100,000 nodes {small}, 1,000,000 nodes {large}, {:.1}-fold", large.wall / small.wall);
    Ok(())
}

fn similarity() -> Result<()> {
    let small = Arc::new(table(10_000, 8, 6, 1));
    let cost = step(None, &small, &Start::default(), Summation::Auto)?;
    println!("  10,000 rows of 8 attributes: {cost} a step, {:.0} steps a second", 1.0 / cost.wall);
    let large = Arc::new(table(100_000, 8, 6, 1));
    let (_, cost) = timed(|| laid_out(&large))?;
    let mut first = open(None, &large, Start::default())?;
    let forces = first.forces()?.pairs;
    let error = Reference::new(&large, first.positions()?).pair_error(&forces, 300);
    println!("  100,000 rows, sampled: {cost} in all; force error in the first step {:.1} %", 100.0 * error);
    let middle = Arc::new(table(20_000, 8, 6, 1));
    let [exact, sampled] = [Summation::AllPairs, Summation::Approximate].map(|summation| {
        let mut solver = open(None, &middle, Start::default())?;
        solver.set_summation(summation);
        settle(solver.as_mut())
    });
    println!(
        "  20,000 rows: final distances differ from all pairs' by {:.1} %",
        100.0 * distortion(&exact?, &sampled?)
    );
    Ok(())
}

fn gpu() -> Result<()> {
    let (model, gpu) = (Arc::new(communities(100_000, GROUPS, 1)), Gpu::open()?);
    let start = laid_out(&model)?;
    let tree = step(Some(&gpu), &model, &start, Summation::Auto)?;
    let pairs = step(Some(&gpu), &model, &start, Summation::AllPairs)?;
    println!("  {}", gpu.adapter.get_info().name);
    println!("  100,000 nodes: tree {tree}, all pairs {pairs}, {:.0}-fold", pairs.wall / tree.wall);
    Ok(())
}

/// The tree's error at 70,000 nodes, both in heaps and in each model's own settled layout.
fn error() -> Result<()> {
    let (graph, gpu) = (communities(70_000, GROUPS, 1), Gpu::open()?);
    println!("  RMS force error in %: CPU and GPU in heaps, then CPU and GPU when settled");
    let named = |law: &Law| std::env::var("LAWS").map_or(true, |laws| laws.contains(&format!("{law:?}")));
    for law in Law::ALL.into_iter().filter(named) {
        let plain = Model { law, ..graph.clone() };
        for (name, model) in
            [("8 x 8 patches", with_patches(&plain)), ("with attraction", attracting(&plain)), ("plain", plain)]
        {
            let model = Arc::new(model);
            print!("  {:20} {name:16}", format!("{law:?}"));
            for start in [clustered_start(70_000, GROUPS, 1), laid_out(&model)?] {
                for gpu in [None, Some(&gpu)] {
                    let mut solver = open(gpu, &model, Start { settled: true, ..start.clone() })?;
                    let forces = solver.forces()?.pairs;
                    print!(" {:6.2}", 100.0 * Reference::new(&model, solver.positions()?).pair_error(&forces, 200));
                }
            }
            println!();
        }
    }
    Ok(())
}
