//! Which back end a layout gets, in the window and in the commands.

use bevy::ecs::system::RunSystemOnce;

use super::*;
use crate::scene::Source;
use crate::world::Notices;
use crate::world::tests::obey;

#[test]
fn the_window_and_the_commands_choose_alike_and_reach_the_same_positions() {
    for (backend, is_hardware, nodes, takes_gpu) in [
        (Backend::Auto, true, LEAST_NODES, true),
        (Backend::Auto, true, LEAST_NODES - 1, false),
        (Backend::Auto, false, LEAST_NODES, false),
        (Backend::Cpu, true, LEAST_NODES, false),
        (Backend::Gpu, false, LEAST_NODES - 1, true),
    ] {
        let (gpu, case) = (posing(Gpu::shared(), is_hardware), format!("{backend:?}, {is_hardware}, {nodes} nodes"));
        let mut app = window(&gpu, backend, nodes);
        come_to_rest(&mut app);
        assert_eq!(only::<Simulation>(&mut app).is_on_gpu(), takes_gpu, "{case}");
        let [chosen, on_cpu] = [backend, Backend::Cpu].map(|backend| settle(&app, &command(&gpu, backend).0, None));
        assert_eq!(positions(&mut app), chosen.positions(0), "{case}");
        assert_eq!(chosen.positions(0) != on_cpu.positions(0), takes_gpu, "{case}");
    }
}

#[test]
fn they_stay_alike_as_the_forces_change_and_the_graph_crosses_the_threshold() {
    let (gpu, data) = (hardware(), |nodes| Edit::Data(vec![Source::new(format!("sample:scale-free-{nodes}"))]));
    let (mut app, backends) = (window(&gpu, Backend::Auto, LEAST_NODES - 5), command(&gpu, Backend::Auto).0);
    come_to_rest(&mut app);
    let mut settled = settle(&app, &backends, None);
    let new_law = Edit::Set("law".into(), "linlog".into());
    for (edit, takes_gpu) in [(data(LEAST_NODES + 5), true), (new_law, true), (data(LEAST_NODES - 1), false)] {
        obey(&mut app, Command::edit(0, edit.clone()));
        settled = settle(&app, &backends, Some(&settled));
        assert_eq!(only::<Simulation>(&mut app).is_on_gpu(), takes_gpu, "{edit:?}");
        assert_eq!(positions(&mut app), settled.positions(0), "{edit:?}");
    }
}

#[test]
fn a_small_graph_opens_no_gpu() {
    let rule = Assumptions::default();
    assert!(!rule.takes_gpu(Backend::Auto, 19_999, || unreachable!()));
    assert!(rule.takes_gpu(Backend::Auto, 20_000, || true));
}

#[test]
fn stories_and_exports_follow_the_window_s_choice_and_warn_in_it() {
    let mut app = window(&hardware(), Backend::Auto, 10);
    come_to_rest(&mut app);
    let kept = |app: &mut App, slot: Option<Arc<Backends>>| {
        app.world_mut().run_system_once(move |chosen: ChosenBackends| chosen.kept_in(&mut slot.clone())).unwrap()
    };
    let first = kept(&mut app, None);
    assert!(Arc::ptr_eq(&first, &kept(&mut app, Some(first.clone()))) && first.sampler().is_some());
    app.insert_resource(Backend::Cpu);
    assert!(kept(&mut app, Some(first.clone())).sampler().is_none());

    let full = hardware();
    leave(&full, 0);
    let model = Arc::new(crate::force::diagnostics::generate::mesh(6));
    Backends::clone(&first).on(&full).solver(model, Start::default()).unwrap();
    app.update();
    assert!(app.world().resource::<Notices>().errors.concat().ends_with("on the CPU instead"));
}
