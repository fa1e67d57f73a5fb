//! How a layout in the window answers edits.

use std::io::Write;
use std::sync::Arc;
use std::time::Duration;

use bevy::prelude::App;
use glam::Vec2;

use super::parity::tables;
use super::{app_with, come_to_rest, fault, only, run_until, send, shown};
use crate::force::CpuSolver;
use crate::force::transfer::Term;
use crate::scene::{Edit, Positions, Source};
use crate::world::{Command, Document, Simulation, SolverJob, WaitBudget};

fn set(key: &str, value: &str) -> Edit {
    Edit::Set(key.into(), value.into())
}

/// Drags a control point, on a layout at rest and then on a running one.
pub(crate) fn assert_edits_are_answered_on_the_next_frame(app: &mut App) {
    // With no limit on the wait, the result does not depend on the machine's speed.
    app.insert_resource(WaitBudget::of(Duration::MAX));
    send(
        app,
        Command::Edit { pane: 0, edits: vec![set("attribute", "wealth"), set("transfer", "patch")], gesture: None },
    );
    come_to_rest(app);
    for height in [1.0, 0.0, 0.75] {
        let before = shown(app).anchors();
        let edits = vec![set("repulsion_patch", &format!("{height} {height} / {height} {height}"))];
        send(app, Command::Edit { pane: 0, edits, gesture: Some(1) });
        app.update();
        let simulation = only::<Simulation>(app);
        let transfer = simulation.transfer.as_ref().unwrap();
        let wanted = transfer.range(Term::Repulsion).at(height);
        assert!((transfer.factor(Term::Repulsion, 0.5, 0.5) - wanted).abs() < 1e-5);
        assert!(
            !simulation.is_edited() && simulation.settled() > 0.0,
            "the solver has not stepped with the new forces"
        );
        assert_ne!(shown(app).anchors(), before, "the picture has not moved");
        app.update();
    }
}

#[test]
fn the_cpu_answers_an_edit_on_the_next_frame() {
    assert_edits_are_answered_on_the_next_frame(&mut app_with("florentine", &[]));
}

#[test]
fn work_that_outlasts_a_frame_is_answered_later_and_alike() {
    let [patient, hasty] = [Duration::MAX, Duration::ZERO].map(|wait_budget| {
        let mut app = app_with("florentine", &[]);
        app.insert_resource(WaitBudget::of(wait_budget));
        come_to_rest(&mut app);
        send(&mut app, Command::edit(0, set("attribute", "wealth")));
        come_to_rest(&mut app);
        shown(&app).anchors()
    });
    assert_eq!(patient, hasty);
}

#[test]
fn a_change_of_colour_leaves_a_layout_with_missing_values_at_rest() {
    let mut file = tempfile::Builder::new().suffix(".gml").tempfile().unwrap();
    let nodes = "node [ id 1 age 20 ] node [ id 2 age 60 ] node [ id 3 ]";
    write!(file, "graph [ {nodes} edge [ source 1 target 2 ] edge [ source 2 target 3 ] ]").unwrap();
    let mut app = app_with("florentine", &[Edit::Data(vec![Source::new(file.path())]), set("attribute", "age")]);
    come_to_rest(&mut app);
    let before = only::<Simulation>(&mut app).positions().clone();
    send(&mut app, Command::edit(0, set("color", "degree")));
    come_to_rest(&mut app);
    assert!(Arc::ptr_eq(&before, only::<Simulation>(&mut app).positions()));
}

#[test]
fn a_faulty_function_leaves_the_last_good_one_and_a_picture_that_still_answers() {
    let mut app = app_with("florentine", &[set("attribute", "wealth"), set("expression", "a > b")]);
    come_to_rest(&mut app);
    let good = only::<Simulation>(&mut app).model.clone();
    send(&mut app, Command::edit(0, set("expression", "a > c")));
    come_to_rest(&mut app);
    let id = app.world().resource::<Document>().data().graphs[0].id(3).to_owned();
    send(&mut app, Command::edit(0, Edit::Select(vec![id])));
    come_to_rest(&mut app);
    assert!(fault(&app).unwrap().contains("`c`"));
    assert!(Arc::ptr_eq(&good, &only::<Simulation>(&mut app).model));
    assert_eq!(shown(&app).frozen().frame.selection.nodes, [3]);

    send(&mut app, Command::edit(0, set("expression", "a < b")));
    come_to_rest(&mut app);
    assert!(fault(&app).is_none());
}

#[test]
fn undo_and_redo_morph_back_to_the_layouts_that_their_steps_had() {
    let mut app = app_with("florentine", &[]);
    let id = app.world().resource::<Document>().data().graphs[0].id(3).to_owned();
    let edits = [set("attribute", "wealth"), Edit::Pin(id, Vec2::splat(3.0)), set("color", "degree"), Edit::Seed(5)];
    let rest_after = |app: &mut App, command: Option<Command>| {
        command.into_iter().for_each(|command| send(app, command));
        come_to_rest(app);
        shown(app).anchors()
    };
    let commands = std::iter::once(None).chain(edits.map(|edit| Some(Command::edit(0, edit))));
    let pictures: Vec<_> = commands.map(|command| rest_after(&mut app, command)).collect();
    send(&mut app, Command::Undo);
    run_until(&mut app, |app| shown(app).anchors() != pictures[4]);
    assert!(shown(&app).time < 0.5, "the nodes jumped");
    assert_eq!(rest_after(&mut app, None), pictures[3]);
    for picture in pictures[..3].iter().rev() {
        assert_eq!(&rest_after(&mut app, Some(Command::Undo)), picture);
    }
    for picture in &pictures[1..] {
        assert_eq!(&rest_after(&mut app, Some(Command::Redo)), picture);
    }
}

#[test]
fn a_layout_that_was_opened_at_rest_wakes_for_new_forces() {
    let mut first = app_with("florentine", &[]);
    come_to_rest(&mut first);
    let layout = only::<Simulation>(&mut first);
    let mut app = app_with("florentine", &[Edit::Place(Positions::of(&layout.graph, layout.positions()))]);
    come_to_rest(&mut app);
    let before = shown(&app).anchors();
    send(&mut app, Command::edit(0, set("attribute", "wealth")));
    come_to_rest(&mut app);
    assert!(shown(&app).anchors().iter().zip(before).any(|(now, before)| now.distance(before) > 30.0));
}

fn layout(app: &mut App) -> Arc<Vec<Vec2>> {
    only::<Simulation>(app).positions().clone()
}

fn change_simulation(app: &mut App, change: impl FnOnce(&mut Simulation)) {
    change(&mut app.world_mut().query::<&mut Simulation>().single_mut(app.world_mut()).unwrap());
}

#[test]
fn a_drag_on_stored_positions_moves_one_node_at_once_and_starts_no_solver() {
    let folder = tempfile::tempdir().unwrap();
    let mut app = app_with("florentine", &[Edit::Data(vec![tables(folder.path(), 9, true)])]);
    come_to_rest(&mut app);
    let (stored, picture, row) = (layout(&mut app), shown(&app).anchors(), 4);
    let id = only::<Simulation>(&mut app).graph.id(row).to_owned();
    change_simulation(&mut app, |simulation| simulation.is_dragging = true);
    for pixels in [5.0, 10.0, 20.0] {
        let to = only::<Simulation>(&mut app).fit().unwrap().invert(picture[row] + pixels);
        send(&mut app, Command::Edit { pane: 0, edits: vec![Edit::Pin(id.clone(), to)], gesture: Some(1) });
        app.update();
        for (node, (now, before)) in shown(&app).anchors().into_iter().zip(&picture).enumerate() {
            assert!(now.distance(before + if node == row { pixels } else { 0.0 }) < 0.01, "node {node}");
        }
    }
    change_simulation(&mut app, |simulation| simulation.is_dragging = false);
    come_to_rest(&mut app);
    assert_eq!(layout(&mut app).iter().zip(&*stored).filter(|(now, before)| now != before).count(), 1);
    assert!(only::<SolverJob<CpuSolver>>(&mut app).solver.is_none());
    send(&mut app, Command::Undo);
    come_to_rest(&mut app);
    assert_eq!(layout(&mut app), stored);
}

#[test]
fn a_running_layout_holds_a_pin_and_a_paused_one_moves_only_that_node() {
    let mut app = app_with("florentine", &[]);
    run_until(&mut app, |app| app.world_mut().query::<&Simulation>().iter(app.world()).any(|at| at.settled() > 0.1));
    let ids = [3, 4].map(|row| only::<Simulation>(&mut app).graph.id(row).to_owned());
    send(&mut app, Command::edit(0, Edit::Pin(ids[0].clone(), Vec2::ONE)));
    app.update();
    change_simulation(&mut app, |simulation| simulation.paused = true);
    come_to_rest(&mut app);
    let mut expected = layout(&mut app).to_vec();
    send(&mut app, Command::edit(0, Edit::Pin(ids[1].clone(), Vec2::NEG_ONE)));
    come_to_rest(&mut app);
    expected[4] = Vec2::NEG_ONE;
    assert_eq!(*layout(&mut app), expected);
    change_simulation(&mut app, |simulation| simulation.paused = false);
    come_to_rest(&mut app);
    assert!(layout(&mut app)[3..5] == [Vec2::ONE, Vec2::NEG_ONE] && layout(&mut app)[0] != expected[0]);
}

#[test]
fn each_request_to_resume_is_a_step_of_undo_and_ends_a_pause() {
    let folder = tempfile::tempdir().unwrap();
    let mut app = app_with("florentine", &[Edit::Data(vec![tables(folder.path(), 9, true)])]);
    come_to_rest(&mut app);
    let stored = layout(&mut app);
    change_simulation(&mut app, |simulation| simulation.paused = true);
    let resume = Command::edit(0, Edit::ResumeLayout);
    let [first, second, undone, at_start, redone] =
        [resume.clone(), resume, Command::Undo, Command::Undo, Command::Redo].map(|command| {
            send(&mut app, command);
            come_to_rest(&mut app);
            assert_eq!(only::<Simulation>(&mut app).settled(), 1.0);
            layout(&mut app)
        });
    assert!(stored != first && first != second);
    assert_eq!([undone, at_start, redone], [first.clone(), stored, first]);
}

#[test]
fn only_a_setting_that_the_forces_read_has_them_worked_out_again() {
    let mut app = app_with("florentine", &[set("attribute", "wealth")]);
    come_to_rest(&mut app);
    for (edit, is_read) in [(set("color", "degree"), false), (set("labels", "3"), false), (set("law", "eades"), true)] {
        let before = only::<Simulation>(&mut app).layout().inputs.forces.clone();
        send(&mut app, Command::edit(0, edit));
        come_to_rest(&mut app);
        assert_eq!(Arc::ptr_eq(&before, &only::<Simulation>(&mut app).layout().inputs.forces), !is_read);
    }
}

#[test]
fn taking_a_faulty_setting_back_clears_its_fault() {
    let mut app = app_with("florentine", &[]);
    come_to_rest(&mut app);
    for (command, is_faulty) in [(Command::edit(0, set("attribute", "welth")), true), (Command::Undo, false)] {
        send(&mut app, command);
        come_to_rest(&mut app);
        assert_eq!(fault(&app).is_some(), is_faulty);
    }
}
