use super::*;
use crate::force::Start;
use crate::scene::Edit;
use crate::world::tests::{app_with, come_to_rest, only, send};
use crate::world::{Backend, Command, Simulation};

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
