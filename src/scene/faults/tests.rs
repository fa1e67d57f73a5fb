//! Scenes and stories whose data has lost names that they use.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use glam::Vec2;

use super::*;
use crate::force::{CpuSolver, Solver};
use crate::scene::{Dataset, LoadedScene, Scene, SettledStory, StoryDraft, StoryFilm, declared_settings};
use crate::view::{SettingKind, Value, Views};
use crate::{Progress, Result};

const EDGES: &str =
    "source,target,hours\nAda,Grace,3\nGrace,Edsger,1\nEdsger,Ada,2\nEdsger,Barbara,5\nBarbara,Alan,1\n";
const NODES: &str =
    "id,party,age,nick\nAda,red,36,A\nGrace,blue,85,G\nEdsger,red,72,E\nBarbara,blue,80,B\nAlan,red,41,T\n";

/// It names a node, an attribute and an edge attribute in every way that a story can.
const STORY: &str = r#"(version: 1,
data: [(files: ["edges.csv", "nodes.csv"], options: (derive: ["old=age > 70", "half=degree / 2"], derive_edge: ["gap=source.age - hours"]))],
panes: [(settings: {"size": "age", "color": "party"})],
steps: [
(callouts: [(node: "Grace", text: "Here"), (node: "Ada")]),
(edits: [Set("edge_width", "hours"), Set("edge_color", "hours"), Filters([Nodes("age > 40"), Core(1), Edges("hours > 1")])]),
(edits: [View("radial"), Set("focus", "Grace"), Filters([Ego(node: "Grace", distance: 2)]), Select(["Grace"])]),
(edits: [View("parallel"), Set("axes", "half,age,degree"), Filters([Range(attribute: "age", low: 40)]), Select([])]),
(edits: [View("force"), Set("attribute", "age"), Filters([]), Pin("Grace", (1, 1)), Set("color", "old")]),
])"#;

fn renamed(text: &str) -> String {
    let words = [("Grace", "Grace H"), ("age", "ages"), ("hours", "hour")];
    words.into_iter().fold(text.to_owned(), |mut text, (old, new)| {
        mentions::replace_word(&mut text, old, new);
        text
    })
}

fn written(folder: &Path, story: &str, change: fn(&str) -> String) -> PathBuf {
    std::fs::write(folder.join("edges.csv"), change(EDGES)).unwrap();
    std::fs::write(folder.join("nodes.csv"), change(NODES)).unwrap();
    std::fs::write(folder.join("talk.ron"), story).unwrap();
    folder.join("talk.ron")
}

fn with_data(scene: Scene) -> LoadedScene {
    let data = Arc::new(Dataset::read_what_applies(&scene.data, &Progress::default()).unwrap());
    LoadedScene { scene: Arc::new(scene), data, views: Views::default() }
}

fn opened(path: &Path) -> LoadedScene {
    with_data(Scene::load_with_faults(path, &Views::default()).unwrap().0)
}

fn settled(loaded: &LoadedScene) -> SettledStory {
    let on_cpu = |model, start| Ok(Box::new(CpuSolver::new(model, start)?) as Box<dyn Solver>);
    SettledStory::new(loaded, None, &on_cpu, &Progress::default()).unwrap()
}

fn all_faults(loaded: &LoadedScene) -> Vec<Fault> {
    loaded.data.faults.iter().cloned().chain(settled(loaded).faults().into_iter().map(|found| found.fault)).collect()
}

/// Takes the first or the last remedy of each fault, until there is none. Gives how many it took.
fn mended(mut loaded: LoadedScene, takes_nearest: bool) -> (LoadedScene, usize) {
    for count in 0..40 {
        let Some(fault) = all_faults(&loaded).into_iter().next() else { return (loaded, count) };
        let remedies = fault.remedies(&loaded);
        let remedy = if takes_nearest { remedies.first() } else { remedies.last() };
        loaded = with_data(remedy.unwrap_or_else(|| panic!("no remedy for {fault:?}")).apply(&loaded));
    }
    panic!("the faults never end");
}

#[test]
fn a_story_plays_without_what_its_data_has_lost_and_lists_all_of_it() {
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(all_faults(&opened(&written(folder.path(), STORY, str::to_owned))), []);
    let path = written(folder.path(), STORY, renamed);
    let story = Arc::new(settled(&opened(&path)));
    let message = story.check(Some(&path)).unwrap_err().to_string();
    for line in [
        "--derive old: line 1, column 1: unknown attribute `age`; did you mean `ages`?",
        "--derive-edge gap: ",
        "\n  setting `size`: unknown attribute `age`",
        "talk.ron:5:20: step 1: call-out: unknown node `Grace`; did you mean `Grace H`?",
        "step 2: setting `edge_width`: ",
        "step 2: setting `edge_color`: ",
        "step 2: line 1, column 1: filter: unknown attribute `age`",
        "step 2: line 1, column 1: filter: unknown edge attribute `hours`",
        "step 3: filter: unknown node `Grace`",
        "step 3: setting `focus`: ",
        "step 4: setting `axes`: ",
        "step 4: filter: ",
        "step 5: setting `attribute`: ",
        "step 5: setting `color`: unknown attribute `old`",
    ] {
        assert_eq!(message.matches(line).count(), 1, "{line} in {message}");
    }
    assert_eq!(message.matches("talk.ron:6:").count(), 4, "{message}");
    assert!(message.starts_with("14 things do not apply"), "{message}");

    let kept =
        |step: usize, name: &str| story.settled(step).loaded.settings(0).unwrap().value(name).unwrap().to_string();
    assert_eq!([kept(0, "color"), kept(0, "size"), kept(3, "axes")], ["party", "", "half,degree"]);
    assert_eq!(story.settled(1).loaded.scene.filters[1], Filter::Core(1));
    let mut film = StoryFilm::new(story.clone(), Vec2::new(640.0, 360.0));
    let words = film.tween_in(0, 1.0).unwrap().picture().panes.pop().unwrap().texts_on_screen();
    assert_eq!(words.iter().filter(|text| !text.fixed).map(|text| &*text.content).collect::<Vec<_>>(), ["Ada"]);
    (1..5).for_each(|step| drop(film.tween_in(step, 0.5).unwrap().picture()));
}

#[test]
fn taking_the_nearest_names_gives_the_story_that_would_have_been_written_for_the_new_data() {
    let folder = tempfile::tempdir().unwrap();
    let (mended, count) = mended(opened(&written(folder.path(), STORY, renamed)), true);
    let expected = opened(&written(folder.path(), &renamed(STORY), renamed));
    assert_eq!((&mended.scene, count), (&expected.scene, 3));
}

#[test]
fn removing_every_fault_leaves_what_was_on_show() {
    let folder = tempfile::tempdir().unwrap();
    let loaded = opened(&written(folder.path(), STORY, renamed));
    let (before, after) = (settled(&loaded), settled(&mended(loaded, false).0));
    for step in 0..5 {
        let frame = |story: &SettledStory| {
            let settled = story.settled(step);
            settled.loaded.frame(0, Vec2::splat(500.0), settled.positions(0)).unwrap()
        };
        assert_eq!(
            (frame(&before).nodes, frame(&before).edges),
            (frame(&after).nodes, frame(&after).edges),
            "step {step}"
        );
    }
}

#[test]
fn faults_outlast_reordering_and_saving_and_go_when_the_data_comes_back() {
    let folder = tempfile::tempdir().unwrap();
    let story = STORY.replace(r#"View("parallel"),"#, r#"View("parallel"), InPane(0, [Graph(1), Theme(Dark)]),"#);
    let path = written(folder.path(), &story, renamed);
    let loaded = opened(&path);
    let before = settled(&loaded);
    let mut draft = StoryDraft::of(Some(&before));
    draft.entries.reverse();
    loaded.scene.edited(0, &[draft.edit(&loaded.views)], &loaded.views).unwrap().save(&path).unwrap();

    written(folder.path(), &std::fs::read_to_string(&path).unwrap(), str::to_owned);
    let after = settled(&opened(&path));
    assert!((0..5).all(|step| after.scene(step).look().unplaced() == before.scene(4 - step).look().unplaced()));
    let message = after.check(None).unwrap_err().to_string();
    assert_eq!(message, "step 2: there is no graph 1; the scene has 1, counted from 0");
}

#[test]
fn edits_views_and_panes_that_are_not_there_are_left_out_and_can_be_mended() {
    let story = r#"(version: 1, data: [(files: ["edges.csv"])], panes: [(view: "radail", settings: {"colour": "degree"})], steps: [
        (edits: [View("matirx"), Theme(Dark)], callouts: [(node: "Ada", pane: 2)]),
        (edits: [View("force"), InPane(3, [Seed(2)]), Set("law", "linlgo")])])"#;
    let folder = tempfile::tempdir().unwrap();
    let path = written(folder.path(), story, str::to_owned);
    assert!(Scene::load(&path, &Views::default()).is_err());
    let loaded = opened(&path);
    assert_eq!(settled(&loaded).settled(0).loaded.scene.theme, crate::view::Theme::Dark);
    let expected = r#"(version: 1, panes: [(view: "radial", settings: {"color": "degree"})], steps: [
        (edits: [View("matrix"), Theme(Dark)]), (edits: [View("force"), Set("law", "linlog")])])"#;
    assert_eq!(
        Scene { data: Vec::new(), ..Scene::clone(&mended(loaded, true).0.scene) },
        Scene::parse(expected).unwrap()
    );
}

#[test]
fn data_is_read_without_an_option_that_names_a_lost_column() {
    let scene =
        r#"(version: 1, data: [(files: ["edges.csv", "nodes.csv"], options: (label: "nic", weight: "hours"))])"#;
    let folder = tempfile::tempdir().unwrap();
    let loaded = opened(&written(folder.path(), scene, str::to_owned));
    assert!(Dataset::read(&loaded.scene.data, &Progress::default()).unwrap_err().to_string().contains("`nick`"));
    let (graph, [fault]) = (&loaded.data.graphs[0], &loaded.data.faults[..]) else {
        panic!("{:?}", loaded.data.faults)
    };
    assert_eq!((graph.label(0), graph.edge_attribute("weight").unwrap().number(0)), ("Ada".into(), Some(3.0)));
    let labels: Vec<_> = fault
        .remedies(&loaded)
        .iter()
        .map(|remedy| with_data(remedy.apply(&loaded)))
        .map(|mended| {
            assert_eq!(mended.data.faults, []);
            mended.data.graphs[0].label(0)
        })
        .collect();
    assert_eq!(labels, ["A", "Ada"]);
}

#[test]
fn every_view_is_drawn_without_any_setting_that_names_what_is_not_there() {
    let folder = tempfile::tempdir().unwrap();
    let plain =
        opened(&written(folder.path(), r#"(version: 1, data: [(files: ["edges.csv", "nodes.csv"])])"#, str::to_owned));
    let draw = |loaded: &LoadedScene| -> Result<_> {
        let positions: Vec<Vec2> = (0..5).map(|node| Vec2::from_angle(node as f32)).collect();
        loaded.forces(0)?;
        Ok(loaded.frame(0, Vec2::splat(400.0), &positions)?.nodes)
    };
    let mut failed = 0;
    for view in plain.views.iter() {
        let with = |edits: &[Edit]| {
            let edits = [&[Edit::View(view.name().into())], edits].concat();
            plain.scene.edited(0, &edits, &plain.views).map(|scene| plain.with_scene(scene))
        };
        let Ok(expected) = draw(&with(&[]).unwrap()) else { continue };
        for setting in declared_settings(view) {
            use SettingKind::{Choice, Flag, Integer, Number};
            let set = Edit::Set(setting.name.into(), Value::from("lost"));
            let is_free = !matches!(setting.kind, Flag | Number { .. } | Integer { .. } | Choice { .. });
            let Some(faulty) = is_free.then(|| with(&[set]).ok()).flatten().filter(|faulty| draw(faulty).is_err())
            else {
                continue;
            };
            let tolerated = faulty.tolerating(0, None, draw).unwrap();
            let parts: Vec<_> = tolerated.faults.iter().map(|fault| fault.part.clone()).collect();
            assert_eq!(parts, [Part::Setting { name: setting.name.into(), value: "lost".into() }], "{}", view.name());
            assert!(
                tolerated.result == expected || !faulty.scene.panes[0].preset.is_empty(),
                "{} {}",
                view.name(),
                setting.name
            );
            failed += 1;
        }
    }
    assert!(failed > 100, "{failed}");
}
