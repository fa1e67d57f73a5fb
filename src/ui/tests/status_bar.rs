//! The layout's controls, and the progress of long work.

use super::*;
use crate::ui::shared::metric_job::MetricJob;

#[test]
fn a_layout_is_paused_reseeded_stepped_and_resumed() {
    let mut window = HeadlessWindow::of("sample:florentine");
    let mut after = |button: &str| {
        window.click(button);
        let layout = crate::world::tests::only::<crate::world::Simulation>(&mut window.app);
        (layout.settled(), layout.positions().clone())
    };
    let [paused, reseeded, first, second, resumed] = ["Pause", "Reseed", "Step", "Step", "Resume"].map(&mut after);
    assert!(0.0 < reseeded.0 && second.0 < 0.1 && (paused.0, resumed.0) == (1.0, 1.0));
    assert!(
        (second.0 - first.0 - reseeded.0).abs() < 1e-6 && (first.0 - 2.0 * reseeded.0).abs() < 1e-6,
        "not single steps"
    );
    assert!(first.1 != second.1 && paused.1 != resumed.1 && window.shows("Settled"));
}

#[test]
fn long_work_shows_its_progress_until_it_is_cancelled() {
    let (mut window, (began, has_begun)) = (HeadlessWindow::of("sample:florentine"), std::sync::mpsc::channel());
    window.app.world_mut().resource_mut::<MetricJob>().job = Some(crate::world::Job::spawn(move |progress| {
        progress.begin("Endless work", 2);
        _ = began.send(());
        loop {
            progress.advance(0)?;
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
    }));
    has_begun.recv().unwrap();
    (0..3).for_each(|_| _ = window.frame(Vec::new()));
    window.find("Endless work");
    window.click("Cancel");
    assert!(!window.shows("Endless work"));
}

#[test]
fn a_resting_layout_follows_a_moved_node_only_when_the_forces_are_run() {
    let mut window = HeadlessWindow::of("sample:florentine");
    let positions = |window: &mut HeadlessWindow| {
        crate::world::tests::only::<crate::world::Simulation>(&mut window.app).positions().clone()
    };
    let id = window.document().data().graphs[0].id(0).to_owned();
    for clicks in [&["Run forces"][..], &["Pause", "View", "Run the forces again"]] {
        let before = positions(&mut window);
        let place = before[0] + before[0].distance(before[1]) * 3.0;
        window.obey(Command::edit(0, Edit::Pin(id.clone(), place)));
        assert_eq!(positions(&mut window)[1..], before[1..]);
        clicks.iter().for_each(|text| window.click(text));
        let after = positions(&mut window);
        assert!(after[1..] != before[1..] && after[0].distance(place) < 1e-3 && window.shows("Settled"), "{clicks:?}");
    }
}

#[test]
fn a_pane_that_copies_a_running_layout_steers_the_one_that_it_copies() {
    let mut window = HeadlessWindow::of("sample:florentine");
    ["Pause", "Reseed"].into_iter().for_each(|button| window.click(button));
    window.obey(Command::edit(0, Edit::Split(crate::scene::Towards::Right)));
    let canvas = window.find("Resume") - egui::vec2(0.0, 30.0);
    window.press_at(canvas, Modifiers::NONE);
    window.click("Resume");
    let mut layouts = window.app.world_mut().query::<&crate::world::Simulation>();
    assert_eq!(layouts.iter(window.app.world()).filter(|layout| layout.settled() >= 1.0).count(), 2);
}

#[test]
fn the_film_of_the_last_change_shows_a_drag() {
    use bevy::ecs::system::RunSystemOnce;

    use crate::ui::shared::{Layouts, SceneReader};

    let mut window = HeadlessWindow::of("sample:florentine");
    let before = crate::world::tests::shown(&window.app);
    let id = window.document().data().graphs[0].id(0).to_owned();
    window.obey(Command::edit(0, Edit::Pin(id, glam::Vec2::splat(3.0))));
    let last_change = |reader: SceneReader, layouts: Layouts| {
        crate::ui::export::subjects::of_scene(&reader, &layouts, &Default::default()).swap_remove(0)
    };
    let subject = window.app.world_mut().run_system_once(last_change).unwrap();
    let (backends, progress) = (crate::gpu::Backends::new(crate::world::Backend::Cpu), crate::Progress::default());
    let mut film = (subject.make_film)(before.area.size(), &backends, &progress).unwrap();
    let ends = [0.0, subject.seconds].map(|time| film.picture(time).unwrap().panes[0].anchors());
    assert_eq!(ends, [before.anchors(), crate::world::tests::shown(&window.app).anchors()]);
    assert_ne!(ends[0], ends[1]);
}
