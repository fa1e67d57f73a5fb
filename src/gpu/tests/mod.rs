mod choice;
mod crowds;
mod memory;
mod pipelines;
mod translation;

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use bevy::prelude::App;
use glam::Vec2;

use super::assumptions::Assumptions;
use super::memory::Memory;
use super::*;
use crate::Progress;
use crate::force::Start;
use crate::scene::{Edit, SettledScene};
use crate::world::tests::{app_with, come_to_rest, only, send};
use crate::world::{Backend, Command, Document, Simulation, WarningInbox};

/// The size from which `auto` takes a GPU that is [`posing`] as hardware.
const LEAST_NODES: usize = 30;

/// `gpu` as hardware or not, with memory of its own to count.
fn posing(gpu: &Gpu, is_hardware: bool) -> Gpu {
    let assumptions = Assumptions { is_hardware: Some(is_hardware), least_nodes: LEAST_NODES, ..Default::default() };
    Gpu { assumptions, memory: Memory::with_budget(u64::MAX), ..gpu.clone() }
}

fn hardware() -> Gpu {
    posing(Gpu::shared(), true)
}

/// Leaves so many bytes beyond those in use.
fn leave(gpu: &Gpu, bytes: u64) {
    gpu.memory.budget.store(gpu.memory.used.load(Relaxed).saturating_add(bytes), Relaxed);
}

/// The window's world on `gpu`, with a graph of so many nodes.
fn window(gpu: &Gpu, backend: Backend, nodes: usize) -> App {
    let mut app = app_with(&format!("scale-free-{nodes}"), &[]);
    app.insert_resource(Device(gpu.clone())).insert_resource(backend).add_plugins(GpuPlugin).finish();
    app
}

/// A command's back ends on `gpu`, and where their warnings arrive.
fn command(gpu: &Gpu, backend: Backend) -> (Backends, WarningInbox) {
    let inbox = WarningInbox::default();
    (Backends::new(backend).warning(inbox.sender()).on(gpu), inbox)
}

/// The window's scene as a command settles it.
fn settle(app: &App, backends: &Backends, before: Option<&SettledScene>) -> SettledScene {
    let loaded = app.world().resource::<Document>().loaded_scene();
    SettledScene::settle(loaded, before, &|model, start| backends.solver(model, start), &Progress::default()).unwrap()
}

fn positions(app: &mut App) -> Vec<Vec2> {
    Arc::unwrap_or_clone(only::<Simulation>(app).positions().clone())
}

#[test]
fn the_gpu_system_settles_where_the_solver_alone_does_and_wakes_on_an_edit() {
    let mut app = app_with("florentine", &[]);
    app.insert_resource(Device(Gpu::shared().clone())).insert_resource(Backend::Gpu).add_plugins(GpuPlugin).finish();
    come_to_rest(&mut app);
    let simulation = only::<Simulation>(&mut app);
    assert!(simulation.is_on_gpu());
    let (settled, id) = (simulation.positions().clone(), simulation.graph.id(0).to_owned());

    let mut alone = Backends::new(Backend::Gpu).solver(simulation.model.clone(), Start::default()).unwrap();
    while alone.settled() < 1.0 {
        alone.step().unwrap();
    }
    assert_eq!(alone.positions().unwrap(), &settled[..]);

    send(&mut app, Command::edit(0, Edit::Pin(id, settled[0] + 2.0)));
    come_to_rest(&mut app);
    assert!(only::<Simulation>(&mut app).positions()[0].distance(settled[0] + 2.0) < 1e-4);
}

#[test]
fn the_gpu_answers_an_edit_on_the_next_frame() {
    let mut app = app_with("florentine", &[]);
    app.insert_resource(Device(Gpu::shared().clone())).insert_resource(Backend::Gpu).add_plugins(GpuPlugin).finish();
    crate::world::tests::forces::assert_edits_are_answered_on_the_next_frame(&mut app);
    assert!(only::<Simulation>(&mut app).is_on_gpu());
}
