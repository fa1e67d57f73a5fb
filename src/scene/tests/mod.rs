mod crowds;
mod drawing;
mod edges;
mod map_style;
pub(super) mod planted;
mod time;
mod uncertainty;

use glam::Vec2;

use super::*;
use crate::view::{Camera, Theme, Views};

fn edited(scene: &Scene, edits: &[Edit]) -> Scene {
    scene.edited(0, edits, &Views::default()).unwrap()
}

fn set(name: &str, value: &str) -> Edit {
    Edit::Set(name.into(), value.into())
}

fn refusal(text: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("scene.ron");
    std::fs::write(&path, text).unwrap();
    Scene::load(&path, &Views::default()).unwrap_err().to_string()
}

#[test]
fn every_built_in_scene_is_valid_and_every_view_has_one() {
    let views = Views::default();
    for (name, text) in document::presets::FILES {
        Scene::parse(text).and_then(|scene| scene.check(&views)).unwrap_or_else(|error| panic!("{name}: {error}"));
    }
    for view in views.iter() {
        assert!(document::presets::FILES.iter().any(|(name, _)| *name == view.name()), "scenes/{}.ron", view.name());
    }
}

#[test]
fn a_saved_scene_reopens_the_same_after_its_folder_moves() {
    let root = tempfile::tempdir().unwrap();
    let (old, new) = (root.path().join("old"), root.path().canonicalize().unwrap().join("new"));
    std::fs::create_dir_all(old.join("scenes")).unwrap();
    let scene = edited(
        &Scene::default(),
        &[
            Edit::Data(vec![Source::new(old.join("a \"b\".csv")), Source::new("sample:florentine")]),
            Edit::Pin("007".into(), Vec2::new(0.1, -2.5)),
            Edit::View("radial".into()),
            set("focus", "007"),
            set("labels", "3"),
            Edit::Select(vec!["<a>".into()]),
            Edit::Theme(Theme::Dark),
            Edit::Camera(Camera { centre: Vec2::new(0.3, 0.7), zoom: 2.5 }),
        ],
    );
    scene.save(&old.join("scenes/one.ron")).unwrap();
    std::fs::rename(&old, &new).unwrap();
    let mut reopened = Scene::load(&new.join("scenes/one.ron"), &Views::default()).unwrap();
    assert_eq!(reopened.data[0].files, [new.join("a \"b\".csv")]);
    reopened.data[0] = scene.data[0].clone();
    assert_eq!(reopened, scene);
}

#[test]
fn faults_in_a_scene_file_name_the_place_and_the_remedy() {
    assert!(refusal("(version: 9999, novelty: 1)").contains("format version 9999"));
    assert!(
        refusal("(\nversion: 1,\npains: [])").contains("scene.ron:3:1: unknown word `pains`; did you mean `panes`?")
    );
    let misspelt = refusal("(version: 1, panes: [(\n  view: \"radail\")])");
    assert!(misspelt.contains("scene.ron:2:9: unknown view `radail`; did you mean `radial`?"), "{misspelt}");
    assert!(refusal("(version: 1, panes: [(settings: {\"colour\": \"a\"})])").contains("`color`"));
    assert!(refusal("(version: 1, panes: [])").contains("at least one pane"));
    assert!(refusal("(version: 1, panes: [(camera: (zoom: 0.0))])").contains("zoom from"));
    assert!(refusal("(version: 1, arrangement: Row([(1.0, Pane(3))]))").contains("each of the 1 panes"));
}

#[test]
fn settings_carry_over_to_views_that_have_them_and_wait_for_the_rest() {
    let views = Views::default();
    let scatter = edited(&Scene::default(), &[Edit::View("scatter".into()), set("axes", "a,b"), set("color", "c")]);
    let radial = edited(&scatter, &[Edit::View("radial".into())]);
    assert_eq!(radial.panes[0].resolve(&views).unwrap().text("color"), "c");
    let parallel = edited(&radial, &[Edit::View("parallel".into())]);
    assert_eq!(parallel.panes[0].resolve(&views).unwrap().texts("axes"), ["a", "b"]);
    assert!(radial.edited(0, &[set("axes", "a")], &views).is_err());
}

#[test]
fn a_gesture_is_one_step_of_undo() {
    let mut history = History::new(Scene::default());
    for (seed, gesture) in [(1, None), (2, Some(7)), (3, Some(7)), (4, Some(8))] {
        history.push(edited(history.scene(), &[Edit::Seed(seed)]), gesture, String::new());
    }
    let mut step = |undo: bool| {
        if undo {
            history.undo()
        } else {
            history.redo()
        }
        history.scene().seed
    };
    assert_eq!([true, true, true, true, false, false].map(&mut step), [3, 1, 0, 0, 1, 3]);
}

#[test]
fn thousands_of_edits_of_many_kinds_are_undone_and_redone_exactly() {
    let (views, mut history, mut scenes) = (Views::default(), History::new(Scene::default()), vec![Scene::default()]);
    for round in 1..=200_u8 {
        let (id, number) = (round.to_string(), f32::from(round));
        for edit in [
            set("labels", &id),
            Edit::Pin(id.clone(), Vec2::splat(number)),
            Edit::Select(vec![id.clone()]),
            Edit::Split(Towards::Right),
            Edit::Camera(Camera { zoom: number + 1.0, ..Camera::default() }),
            Edit::Filters(vec![Filter::Core(round.into())]),
            Edit::When(Some(id.parse().unwrap())),
            Edit::Unset("labels".into()),
            Edit::InPane(1, vec![Edit::ClosePane]),
            Edit::Seed(round.into()),
        ] {
            scenes.push(history.scene().edited(0, &[edit], &views).unwrap());
            history.push(scenes[scenes.len() - 1].clone(), None, String::new());
        }
    }
    for scene in scenes.iter().rev().skip(1) {
        history.undo();
        assert_eq!(**history.scene(), *scene);
    }
    for scene in &scenes[1..] {
        history.redo();
        assert_eq!(**history.scene(), *scene);
    }
}

#[test]
fn unsetting_a_misspelt_setting_is_refused() {
    let unset = |name: &str| Scene::default().edited(0, &[Edit::Unset(name.into())], &Views::default());
    assert!(unset("colour").unwrap_err().to_string().contains("`color`") && unset("axes").is_ok());
}

#[test]
fn every_view_says_in_a_line_how_to_read_it() {
    for view in Views::default().iter() {
        assert!((30..=200).contains(&view.help().len()) && view.help().ends_with('.'), "{}", view.name());
    }
}

#[test]
fn any_splits_closes_and_drags_leave_the_canvas_covered_once() {
    let (views, canvas) = (Views::default(), Vec2::new(1200.0, 800.0));
    let mut random = fastrand::Rng::with_seed(5);
    let mut scene = Scene::default();
    for _ in 0..200 {
        let arrangement = scene.effective_arrangement();
        let borders = arrangement.borders(canvas);
        let edit = match random.u8(..4) {
            0 if !borders.is_empty() => {
                let border = &borders[random.usize(..borders.len())];
                Edit::Arrange(arrangement.with_border_at(border, Vec2::new(random.f32(), random.f32()) * canvas))
            }
            0 | 1 if scene.panes.len() > 1 => Edit::ClosePane,
            _ if scene.panes.len() > 8 => Edit::ClosePane,
            way => Edit::Split(if way == 2 { Towards::Right } else { Towards::Down }),
        };
        scene = scene.edited(random.usize(..scene.panes.len()), &[edit], &views).unwrap();
        scene.check(&views).unwrap();
        let point = Vec2::new(random.f32(), random.f32()) * canvas;
        assert_eq!(scene.pane_areas(canvas).iter().filter(|area| area.contains(point)).count(), 1);
    }
}

#[test]
fn an_unlinked_pane_keeps_a_selection_of_its_own() {
    let select = |id: &str| Edit::Select(vec![id.into()]);
    let edits = [Edit::Split(Towards::Down), select("a"), Edit::InPane(1, vec![Edit::Link(false)]), select("b")];
    let selected = |scene: &Scene| [0, 1].map(|pane| scene.selection_of(pane).0.first().unwrap().clone());
    let scene = edited(&Scene::default(), &edits);
    assert_eq!(selected(&scene), ["b", "a"]);
    assert_eq!(selected(&edited(&scene, &[Edit::InPane(1, vec![select("c")])])), ["b", "c"]);
    assert_eq!(selected(&edited(&scene, &[Edit::InPane(1, vec![Edit::Link(true)])])), ["b", "b"]);
}
