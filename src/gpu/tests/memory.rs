//! A GPU that runs out of memory, meets a limit or is lost.

use glam::UVec2;

use super::*;
use crate::force::diagnostics::generate::mesh;
use crate::force::{Law, Model};
use crate::motion::Picture;
use crate::world::tests::{SIZE, run_until};
use crate::world::{Activity, Canvas, CanvasPicture, Notices};
use crate::{ErrorKind, Result};

const MIB: u64 = 1 << 20;

/// Steps a layout, changes its forces and pins, and steps again. `midway` is called before each of the later calls.
fn lay_out(backends: &Backends, mut midway: impl FnMut(usize)) -> Result<Vec<Vec2>> {
    let mut solver = backends.solver(Arc::new(mesh(6)), Start { seed: 7, ..Start::default() })?;
    (0..3).try_for_each(|_| solver.step())?;
    midway(0);
    solver.step()?;
    midway(1);
    solver.set_model(Arc::new(Model { law: Law::Eades, ..mesh(6) }))?;
    midway(2);
    solver.set_pins(&[(3, Vec2::ONE)])?;
    (0..3).try_for_each(|_| solver.step())?;
    midway(3);
    Ok(solver.positions()?.to_vec())
}

fn on_cpu() -> Vec<Vec2> {
    lay_out(&Backends::new(Backend::Cpu), |_| {}).unwrap()
}

fn assert_refused<T: std::fmt::Debug>(outcome: Result<T>, words: &[&str]) {
    let error = outcome.unwrap_err();
    assert!(error.kind() == ErrorKind::System && words.iter().all(|word| error.to_string().contains(word)), "{error}");
}

#[test]
fn under_any_budget_a_command_gives_the_gpu_s_layout_or_warns_and_gives_the_cpu_s() {
    let (on_cpu, on_gpu) = (on_cpu(), lay_out(&command(&hardware(), Backend::Gpu).0, |_| {}).unwrap());
    let mut fell_back = Vec::new();
    for budget in (0..40).map(|step| step * step * 128) {
        let gpu = hardware();
        leave(&gpu, budget);
        let (backends, warnings) = command(&gpu, Backend::Auto);
        let (found, warnings) = (lay_out(&backends, |_| {}).unwrap(), warnings.take());
        assert_eq!(&found, if warnings.is_empty() { &on_gpu } else { &on_cpu }, "{budget} bytes");
        assert_eq!(gpu.memory.used.load(Relaxed), 0);
        if let [warning] = &warnings[..] {
            assert!(warning.contains("ran out of memory") && warning.ends_with("on the CPU instead"), "{warning}");
            assert_refused(lay_out(&command(&gpu, Backend::Gpu).0, |_| {}), &["ran out of memory", "--backend cpu"]);
        }
        fell_back.push(warnings.len());
    }
    assert_eq!((fell_back[0], fell_back[39]), (1, 0));
}

#[test]
fn the_cpu_takes_over_a_command_s_layout_at_any_call() {
    let on_cpu = on_cpu();
    for (failing, is_lost) in (0..4).map(|call| (call, false)).chain([(0, true), (3, true)]) {
        for backend in [Backend::Auto, Backend::Gpu] {
            let gpu = if is_lost { posing(&Gpu::shared().with_limits(Default::default()), true) } else { hardware() };
            let (backends, warnings) = command(&gpu, backend);
            let found = lay_out(&backends, |call| match call == failing {
                true if is_lost => gpu.device.destroy(),
                true => leave(&gpu, 0),
                false => {}
            });
            match backend {
                Backend::Auto => assert_eq!((found.as_ref(), warnings.take().len()), (Ok(&on_cpu), 1)),
                _ => assert_refused(found, &["the GPU", "--backend cpu"]),
            }
        }
    }
}

#[test]
fn a_graph_beyond_the_largest_buffer_falls_back_but_a_faulty_one_is_refused() {
    let limits = wgpu::Limits { max_storage_buffer_binding_size: 1 << 10, ..Default::default() };
    let gpu = posing(&Gpu::shared().with_limits(limits), true);
    let (backends, warnings) = command(&gpu, Backend::Auto);
    let faulty = Arc::new(Model { lean: f32::NAN, ..mesh(6) });
    assert!(backends.solver(faulty, Start::default()).is_err() && warnings.take().is_empty());
    for _ in 0..2 {
        assert_eq!(lay_out(&backends, |_| {}).unwrap(), on_cpu());
    }
    assert!(matches!(&warnings.take()[..], [warning] if warning.contains("this GPU allows 1 KiB")));
    assert_refused(lay_out(&command(&gpu, Backend::Gpu).0, |_| {}), &["this GPU allows 1 KiB"]);
}

#[test]
fn an_error_of_wgpu_s_own_is_returned_and_leaves_the_device_usable() {
    let (gpu, usage) = (hardware(), wgpu::TextureUsages::COPY_DST);
    assert_refused(gpu.texture("a wall", UVec2::new(1 << 20, 1), usage), &["the GPU failed", "for a wall"]);
    assert!(gpu.texture("a stamp", UVec2::ONE, usage).is_ok());
    assert_eq!(gpu.memory.used.load(Relaxed), 0);
}

fn picture() -> Picture {
    let mut app = app_with("florentine", &[]);
    come_to_rest(&mut app);
    app.world().resource::<CanvasPicture>().0.clone()
}

#[test]
fn a_picture_that_does_not_fit_is_drawn_in_software_or_refused() {
    let (picture, size) = (picture(), SIZE.as_uvec2());
    let draw = |gpu: &Gpu, backend| {
        let (backends, warnings) = command(gpu, backend);
        (Offscreen::new(backends.gpu().unwrap(), size).and_then(|mut target| target.draw(&picture)), warnings.take())
    };
    let mut target = Offscreen::new(Gpu::shared(), size).unwrap();
    let expected = target.draw(&picture).unwrap();
    // On a machine with a card, the two drivers round differently.
    let is_expected = |pixels: &[u8]| pixels.iter().zip(&expected).all(|(a, b)| a.abs_diff(*b) < 64);
    for (budget, wanted) in [(0, "900x600 pixels"), (3 * MIB, "the text"), (20 * MIB, "the marks")] {
        let [card, software] = [true, false].map(|is_hardware| posing(Gpu::shared(), is_hardware));
        [&card, &software].into_iter().for_each(|gpu| leave(gpu, budget));
        let (drawn, warnings) = draw(&card, Backend::Auto);
        assert!(is_expected(&drawn.unwrap()) && warnings.len() == 1 && warnings[0].contains("software driver"));
        for (gpu, backend) in [(&card, Backend::Gpu), (&software, Backend::Auto)] {
            assert_refused(draw(gpu, backend).0.map(drop), &["ran out of memory", wanted, "SVG"]);
        }
    }
}

#[test]
fn a_recording_keeps_the_frames_that_were_under_way_when_its_gpu_failed() {
    let first = picture();
    let second = Picture { background: crate::view::Color::hex(0x204060), ..picture() };
    for is_lost in [false, true] {
        let gpu = posing(&Gpu::shared().with_limits(Default::default()), true);
        let (backends, warnings) = command(&gpu, Backend::Auto);
        let mut target = Offscreen::new(backends.gpu().unwrap(), UVec2::new(90, 60)).unwrap();
        let mut exposures = vec![target.expose(&first, 0.1, UVec2::ZERO)];
        if is_lost {
            gpu.device.destroy()
        } else {
            leave(&gpu, 0)
        }
        exposures.extend([&second, &first].map(|picture| target.expose(picture, 0.1, UVec2::ZERO)));
        let corners: Vec<_> =
            exposures.into_iter().map(|exposure| target.collect(exposure).unwrap()[..4].to_vec()).collect();
        assert_eq!(corners, [&first, &second, &first].map(|picture| picture.background.0));
        assert_eq!(warnings.take().len(), 1);
    }
}

/// Runs the window until nothing is left to do, and gives its notices.
fn notices_at_rest(app: &mut App) -> Vec<String> {
    run_until(app, |app| matches!(app.world().resource::<Activity>(), Activity { moving: false, working: false }));
    std::mem::take(&mut app.world_mut().resource_mut::<Notices>().errors)
}

#[test]
fn the_window_lays_out_on_the_cpu_what_its_gpu_cannot_hold() {
    let gpu = hardware();
    gpu.memory.budget.store(0, Relaxed);
    let mut app = window(&gpu, Backend::Auto, 80);
    let data = |nodes| Edit::Data(vec![crate::scene::Source::new(format!("sample:scale-free-{nodes}"))]);
    let notices = notices_at_rest(&mut app);
    assert!(notices.iter().any(|notice| notice.ends_with("on the CPU instead")), "{notices:?}");
    assert_eq!(positions(&mut app), settle(&app, &Backends::new(Backend::Cpu), None).positions(0));

    leave(&gpu, u64::MAX);
    for (nodes, takes_gpu) in [(79, false), (40, true)] {
        send(&mut app, Command::edit(0, data(nodes)));
        assert_eq!(notices_at_rest(&mut app), [""; 0]);
        assert_eq!(only::<Simulation>(&mut app).is_on_gpu(), takes_gpu);
    }
}

#[test]
fn a_running_layout_in_the_window_moves_to_the_cpu_or_stops_where_it_is() {
    for backend in [Backend::Auto, Backend::Gpu] {
        let gpu = hardware();
        let mut app = window(&gpu, backend, 40);
        run_until(&mut app, |app| {
            app.world_mut().query::<&Simulation>().iter(app.world()).any(|simulation| simulation.settled() > 0.2)
        });
        let scene = app.world().resource::<Document>().loaded_scene().scene;
        gpu.memory.budget.store(0, Relaxed);
        let notices = notices_at_rest(&mut app).join("\n");
        let (remedy, moves_on) =
            if backend == Backend::Auto { ("on the CPU instead", true) } else { ("Use the CPU", false) };
        assert!(notices.contains("ran out of memory") && notices.contains(remedy), "{notices}");
        assert_eq!(positions(&mut app).iter().filter(|at| at.is_finite()).count(), 40);
        assert_eq!(only::<Simulation>(&mut app).settled(), 1.0);
        assert_eq!(only::<Simulation>(&mut app).is_on_gpu(), !moves_on);
        assert!(Arc::ptr_eq(&scene, &app.world().resource::<Document>().loaded_scene().scene));

        // A new choice tries the GPU again.
        leave(&gpu, u64::MAX);
        app.insert_resource(backend);
        send(&mut app, Command::edit(0, Edit::Seed(2)));
        assert_eq!(notices_at_rest(&mut app), [""; 0]);
        assert_eq!(positions(&mut app), settle(&app, &command(&gpu, Backend::Gpu).0, None).positions(0));
    }
}

#[test]
fn a_canvas_that_does_not_fit_keeps_its_picture_and_says_so_until_it_fits() {
    let gpu = hardware();
    let mut app = window(&gpu, Backend::Auto, 40);
    come_to_rest(&mut app);
    assert!(only::<Simulation>(&mut app).is_on_gpu());
    let laid_out = positions(&mut app);
    leave(&gpu, 8 * MIB);
    app.insert_resource(Canvas { size: SIZE, pixels_per_point: 4.0 });
    run_until(&mut app, |app| !app.world().resource::<Activity>().working);
    let notices = app.world().resource::<Notices>().errors.join("\n");
    assert!(notices.contains("the canvas is out of date: the GPU ran out of memory for the canvas"), "{notices}");
    assert_eq!(app.world().resource::<CanvasImage>().size(), Some(SIZE.as_uvec2()));
    assert!(!only::<Simulation>(&mut app).is_on_gpu(), "the layout has not made room");
    assert_eq!(positions(&mut app), laid_out);

    app.insert_resource(Canvas { size: SIZE, pixels_per_point: 0.5 });
    assert!(notices_at_rest(&mut app).iter().all(|notice| !notice.contains("out of date")));
    assert_eq!(app.world().resource::<CanvasImage>().size(), Some(SIZE.as_uvec2() / 2));
}

#[test]
fn a_user_s_function_runs_in_software_or_is_refused() {
    use crate::force::transfer::{ShaderSampler, UserShader};

    let shader = UserShader::parse("fn affinity(a: f32, b: f32) -> f32 { return a * b; }").unwrap();
    let (gpu, pairs) = (hardware(), [[0.5, 0.25, 0.0, 0.0]]);
    leave(&gpu, 0);
    let (backends, warnings) = command(&gpu, Backend::Auto);
    assert_eq!((backends.sample(&shader, &pairs).unwrap()[0][0], warnings.take().len()), (0.125, 1));
    assert_refused(command(&gpu, Backend::Gpu).0.sample(&shader, &pairs), &["WGSL function", "ran out of memory"]);
}
