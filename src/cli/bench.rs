//! `kinegraph bench`: layout steps and frames a second on this machine.

use std::time::Instant;

use super::showing::SceneFlags;
use super::terminal;
use super::values::number_in;
use crate::export::Size;
use crate::force::diagnostics::seconds_a_step;
use crate::force::{CpuSolver, Solver, Start};
use crate::gpu::force::GpuSolver;
use crate::gpu::{Gpu, Offscreen};
use crate::scene::{Edit, SceneTransition, SettledScene};
use crate::view::Views;
use crate::world::Backend;
use crate::{Progress, Result};

const DEFAULT_INPUT: &str = "sample:scale-free-10000";

#[derive(clap::Args)]
#[group(skip)]
pub(super) struct Arguments {
    /// About how long each measurement runs
    #[arg(long, value_name = "S", default_value = "2", value_parser = number_in(0.001, 600.0))]
    seconds: f64,
    #[command(flatten)]
    showing: SceneFlags,
}

pub(super) fn run(Arguments { seconds, mut showing }: Arguments, views: Views, progress: &Progress) -> Result<()> {
    showing.input.default_to(DEFAULT_INPUT);
    let backends = super::backend::open(showing.backend);
    let settled = showing.settle(views, &backends, progress)?;
    let graph = settled.loaded.graph(0)?;
    terminal::print(format_args!("graph    {} nodes, {} edges", graph.node_count(), graph.edge_count()))?;
    terminal::print(format_args!("cpu      {} threads", rayon::current_num_threads()))?;
    let gpu = match backends.gpu() {
        Ok(gpu) => Some(gpu),
        Err(error) => terminal::print(format_args!("gpu      none: {error}")).map(|()| None)?,
    };
    if let Some(gpu) = gpu {
        let (info, kind) = (gpu.adapter.get_info(), if gpu.is_hardware() { "hardware" } else { "software" });
        terminal::print(format_args!("gpu      {} ({}, {kind})", info.name, info.backend))?;
    }
    progress.begin("Measuring", 4);
    if let Some(forces) = settled.loaded.forces(0)? {
        let start = || Start { positions: Some(settled.positions(0).to_vec()), ..Start::default() };
        let steps = |name: &str, solver: &mut dyn Solver| {
            report(&format!("layout   {name}"), "steps", seconds_a_step(solver, seconds)?)?;
            progress.advance(1)
        };
        if showing.backend != Backend::Gpu {
            steps("on the cpu", &mut CpuSolver::new(forces.model.clone(), start())?)?;
        }
        if let Some(gpu) = gpu.filter(|_| showing.backend != Backend::Cpu) {
            steps("on the gpu", &mut GpuSolver::new(gpu, forces.model.clone(), start())?)?;
        }
    }
    gpu.map_or(Ok(()), |gpu| frames(gpu, &settled, showing.size, seconds, progress))
}

/// Times whole frames, each read back to the host, which a window does not have to do.
fn frames(gpu: &Gpu, settled: &SettledScene, size: Size, seconds: f64, progress: &Progress) -> Result<()> {
    let (scene, views) = (&settled.loaded.scene, &settled.loaded.views);
    let other = if scene.panes[0].view == "radial" { "force" } else { "radial" };
    let loaded = settled.loaded.with_scene(scene.edited(0, &[Edit::View(other.into())], views)?);
    let target = SettledScene::settle(
        loaded,
        Some(settled),
        &|model, start| Ok(Box::new(CpuSolver::new(model, start)?)),
        progress,
    )?;
    let mut offscreen = Offscreen::new(gpu, size.0)?;
    let at_rest = ("at rest".to_owned(), SceneTransition::at_rest(settled, size.canvas())?);
    for (name, transition) in
        [at_rest, (format!("morphing to {other}"), SceneTransition::between(settled, &target, size.canvas())?)]
    {
        // The first frame compiles the shaders and uploads the marks.
        offscreen.draw(&transition.picture(0.5))?;
        let (began, mut drawn) = (Instant::now(), 0u32);
        while drawn == 0 || began.elapsed().as_secs_f64() < seconds {
            // Golden steps cover the transition evenly, however few frames there is time for.
            offscreen.draw(&transition.picture(0.01 + 0.98 * (0.5 + 0.618_034 * drawn as f32).fract()))?;
            drawn += 1;
            progress.advance(0)?;
        }
        report(&format!("drawing  {name}"), "frames", began.elapsed().as_secs_f64() / f64::from(drawn))?;
        progress.advance(1)?;
    }
    Ok(())
}

fn report(what: &str, unit: &str, seconds: f64) -> Result<()> {
    terminal::print(format_args!("{what:28} {:9.1} {unit} a second, {:.2} ms each", 1.0 / seconds, 1e3 * seconds))
}
