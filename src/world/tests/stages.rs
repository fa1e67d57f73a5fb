//! A change does only the stages that it outdates, and the picture is the one that doing them all would give.

use std::sync::Arc;

use bevy::prelude::App;

use super::{SIZE, app_with, come_to_rest, count, obey, only, run_until, send, shown};
use crate::motion::{Film, PanePicture};
use crate::scene::{Edit, Filter, StoryFilm, story_for_tests};
use crate::view::{Brush, Theme, Views};
use crate::world::*;

fn select(ids: &[&str]) -> Edit {
    Edit::Select(ids.iter().map(|&id| id.to_owned()).collect())
}

fn set(name: &str, value: &str) -> Edit {
    Edit::Set(name.into(), value.into())
}

fn at_rest(view: &str) -> App {
    let mut app = app_with("florentine", &[Edit::View(view.into())]);
    come_to_rest(&mut app);
    app
}

#[test]
fn after_any_edits_every_view_shows_what_drawing_it_afresh_gives() {
    let brush = Brush { attribute: "wealth".into(), low: 20.0, high: 60.0 };
    let edits = [
        select(&["Medici"]),
        select(&["Strozzi", "Pazzi", "Albizzi", "Guadagni"]),
        select(&["Medici – Pazzi"]),
        select(&[]),
        Edit::Brushes(vec![brush]),
        set("color", "wealth"),
        set("size", "wealth"),
        set("labels", "0"),
        set("legend", "false"),
        set("lens", "true"),
        set("stagger", "0.5"),
        Edit::Theme(Theme::Dark),
        Edit::Filters(vec![Filter::Nodes("wealth > 10".into())]),
    ];
    let mut random = fastrand::Rng::with_seed(1);
    for view in Views::default().iter() {
        let (mut app, mut order) = (at_rest(view.name()), edits.clone());
        random.shuffle(&mut order);
        for edit in order {
            // As a gesture, it is shown at once.
            obey(&mut app, Command::Edit { pane: 0, edits: vec![edit.clone()], gesture: Some(random.u64(..)) });
            let layout = app.world_mut().query::<&Simulation>().single(app.world());
            let positions = layout.map(|layout| layout.positions().clone()).unwrap_or_default();
            let fresh = app.world().resource::<Document>().loaded_scene().frame(0, SIZE, &positions).unwrap();
            let fresh = crate::motion::Transition::at_rest(Arc::new(fresh)).picture(
                Default::default(),
                1.0,
                Default::default(),
            );
            let parts = |picture: &PanePicture| {
                let marks = picture.marks_on_screen();
                (marks.nodes, marks.edges, marks.guides.marks, picture.texts_on_screen())
            };
            assert!(parts(&shown(&app)) == parts(&fresh), "{} after {edit:?}", view.name());
        }
    }
}

#[test]
fn a_selection_fades_in_over_the_marks_that_are_already_uploaded() {
    // The other two draw the networks of the selected nodes.
    for view in Views::default().iter().map(|view| view.name()).filter(|view| !["ego", "bullseye"].contains(view)) {
        let mut app = at_rest(view);
        let marks = shown(&app).morph;
        for edit in [select(&["Medici"]), select(&["Pazzi"]), select(&[])] {
            send(&mut app, Command::edit(0, edit));
            run_until(&mut app, |app| shown(app).time < 1.0);
            assert!(Arc::ptr_eq(&marks, &shown(&app).morph) && shown(&app).highlight.is_some(), "{view}");
            come_to_rest(&mut app);
            assert!(Arc::ptr_eq(&marks, &shown(&app).morph), "{view}");
        }
        assert!(shown(&app).highlight.is_none());
    }
}

#[test]
fn a_setting_that_the_view_does_not_read_paints_nothing() {
    let mut app = at_rest("layered");
    let marks = shown(&app).morph;
    for edit in [set("stagger", "0.5"), set("lens_power", "5")] {
        obey(&mut app, Command::edit(0, edit));
        assert!(Arc::ptr_eq(&marks, &shown(&app).morph));
    }
}

#[test]
fn colours_filters_and_the_legend_place_nothing_anew_and_list_no_pairs() {
    let mut app = at_rest("layered");
    let placed = only::<FrameJob>(&mut app).placements().results();
    assert!(!placed.is_empty());
    for edit in
        [set("color", "wealth"), Edit::Filters(vec![Filter::Nodes("wealth > 10".into())]), set("legend", "false")]
    {
        send(&mut app, Command::edit(0, edit));
        run_until(&mut app, |app| !shown(app).morph.is_still());
        assert_eq!(shown(&app).morph.listed_pairs(), 0);
        come_to_rest(&mut app);
        let now = only::<FrameJob>(&mut app).placements().results();
        assert!(now.len() == placed.len() && now.iter().zip(&placed).all(|(now, placed)| Arc::ptr_eq(now, placed)));
    }
}

#[test]
fn a_story_plays_through_the_systems_as_it_is_recorded() {
    let steps = r#"[
        (title: "Forces", seconds: 1, hold: 0, run_layout: true, callouts: [(node: "Pazzi", text: "Here")]),
        (seconds: 1, hold: 0, edits: [View("radial")]),
        (seconds: 1, hold: 0, edits: [Set("focus", "Pazzi"), Split(Right)]),
    ]"#;
    let (mut app, mut film) = (at_rest("circular"), StoryFilm::new(Arc::new(story_for_tests(steps)), SIZE));
    let own = shown(&app);
    for (step, panes) in [(0, 1), (2, 2), (1, 1)] {
        app.insert_resource(StoryTween(film.tween_in(step, 0.5).unwrap()));
        app.update();
        assert_eq!(count::<Tween>(&mut app), 1 + panes);
        let parts = |pane: &PanePicture| (pane.area, pane.anchors(), pane.texts_on_screen());
        let [window, recorded] =
            [&app.world().resource::<CanvasPicture>().0, &film.picture(step as f64 + 0.5).unwrap()]
                .map(|picture| picture.panes.iter().map(parts).collect::<Vec<_>>());
        assert!(window == recorded, "step {step}");
    }
    app.world_mut().remove_resource::<StoryTween>();
    app.update();
    assert!(count::<Tween>(&mut app) == 1 && Arc::ptr_eq(&shown(&app).morph, &own.morph));
}
