use std::path::Path;
use std::sync::Arc;

use glam::Vec2;

use super::{SettledStory, Step, StoryDraft, StoryFilm, caption_band, stories};
use crate::force::{CpuSolver, Solver};
use crate::motion::{Film, Picture};
use crate::scene::{Dataset, Edit, Filter, LoadedScene, Scene, SettledScene, Towards};
use crate::view::{Camera, Color, Rect, Text, Theme, Views};
use crate::{Progress, Result};

const CANVAS: Vec2 = Vec2::new(960.0, 540.0);
const STEPS: &str = r#"[
    (title: "Start", hold: 1, callouts: [(node: "Pazzi", text: "Follow me")]),
    (title: "Forces", caption: "They react", seconds: 2, hold: 1, run_layout: true, callouts: [(node: "Pazzi", text: "Follow me")],
        edits: [Set("attribute", "wealth")]),
    (title: "Rings", seconds: 1, hold: 0, easing: Linear, edits: [View("radial"), Set("focus", "Strozzi")]),
    (seconds: 1, hold: 2, edits: [Set("focus", "Pazzi"), Split(Right), InPane(1, [View("scatter")]), Theme(Dark)]),
]"#;

fn text(steps: &str) -> String {
    format!("(\nversion: 1, data: [(files: [\"sample:florentine\"])],\nsteps: {steps})")
}

fn on_cpu(model: Arc<crate::force::Model>, start: crate::force::Start) -> Result<Box<dyn Solver>> {
    Ok(Box::new(CpuSolver::new(model, start)?))
}

fn loaded(scene: Scene) -> LoadedScene {
    let data = Arc::new(Dataset::read(&scene.data, &Progress::default()).unwrap());
    LoadedScene { scene: Arc::new(scene), data, views: Views::default() }
}

fn settled_story(scene: Scene) -> Result<SettledStory> {
    SettledStory::new(&loaded(scene), None, &on_cpu, &Progress::default())
}

/// A story on the Florentine families with these steps.
pub(crate) fn story_for_tests(steps: &str) -> SettledStory {
    settled_story(Scene::parse(&text(steps)).unwrap()).unwrap()
}

fn film(steps: &str) -> StoryFilm {
    StoryFilm::new(Arc::new(story_for_tests(steps)), CANVAS)
}

/// Everything that a picture shows.
fn contents(picture: &Picture) -> String {
    let pane = |pane: &crate::motion::PanePicture| {
        let frame = pane.marks_on_screen();
        format!("{:?}", (pane.area, frame.nodes, frame.edges, frame.guides.marks, pane.texts_on_screen()))
    };
    picture.panes.iter().map(pane).collect()
}

fn words(picture: &Picture) -> Vec<Text> {
    picture.panes.last().unwrap().texts_on_screen()
}

#[test]
fn any_instant_looks_the_same_however_it_is_reached() {
    let (mut forward, mut shuffled) = (film(STEPS), film(STEPS));
    assert_eq!(forward.seconds(), 8.0);
    let mut times: Vec<f64> = (0..=32).map(|quarter| f64::from(quarter) / 4.0).collect();
    let pictures: Vec<String> = times.iter().map(|&time| contents(&forward.picture(time).unwrap())).collect();
    for (index, pair) in times.windows(2).enumerate() {
        assert!(!forward.is_still(pair[0], pair[1]) || pictures[index] == pictures[index + 1], "{pair:?}");
    }
    assert!(forward.is_still(6.0, 8.0) && pictures[6] != pictures[7]);
    fastrand::Rng::with_seed(1).shuffle(&mut times);
    for time in times {
        assert!(contents(&shuffled.picture(time).unwrap()) == pictures[(time * 4.0) as usize], "at {time}");
    }
}

#[test]
fn a_running_layout_bends_paths_but_never_jumps() {
    let anchors = |film: &mut StoryFilm, time: f64| film.picture(time).unwrap().panes[0].anchors();
    let furthest = |own: &[Vec2], other: &[Vec2]| {
        own.iter().zip(other).map(|(own, other)| own.distance(*other)).fold(0.0, f32::max)
    };
    let (mut running, mut straight) = (film(STEPS), film(&STEPS.replace("run_layout: true,", "")));
    assert!(furthest(&anchors(&mut running, 2.0), &anchors(&mut straight, 2.0)) > 3.0);
    assert_eq!(anchors(&mut running, 3.0), anchors(&mut straight, 3.0));
    let frames: Vec<_> = (50..=190).map(|frame| anchors(&mut running, f64::from(frame) / 60.0)).collect();
    assert!(frames.windows(2).all(|pair| furthest(&pair[0], &pair[1]) < 25.0));
}

#[test]
fn a_call_out_follows_its_node_and_captions_keep_clear_of_the_picture() {
    let mut film = film(STEPS);
    for time in [0.0, 1.5, 2.0, 3.5] {
        let picture = film.picture(time).unwrap();
        let (pane, overlay) = (&picture.panes[0], picture.panes[1].marks_on_screen());
        let node = pane.anchor(pane.morph.ends[1].graph.find("Pazzi").unwrap());
        let centres = overlay.guides.marks.iter().map(|guide| guide.mark.shape.bounds().unwrap().centre());
        assert!(centres.map(|centre| centre.distance(node)).any(|distance| distance < 0.5), "no ring at {time}");
        for text in words(&picture) {
            let bounds = Rect::enclosing(text.corners()).unwrap();
            assert_eq!(bounds.overlaps(pane.area), text.content == "Follow me", "{}", text.content);
        }
    }
    let shown: Vec<String> = words(&film.picture(3.5).unwrap()).into_iter().map(|text| text.content).collect();
    assert_eq!(shown, ["Follow me", "Forces", "They react"]);
    assert_eq!((film.cues()[1].span, film.cues()[1].text.as_str()), ([1.0, 4.0], "Forces\nThey react"));
}

#[test]
fn a_steps_easing_overrides_the_views() {
    let mut film = film(STEPS);
    let [from, quarter, to] = [4.0, 4.25, 5.0].map(|time| film.picture(time).unwrap().panes[0].anchor(0));
    assert!(quarter.distance(from.lerp(to, 0.25)) < 0.01 && from.distance(to) > 10.0);
}

#[test]
fn closing_a_pane_leaves_the_other_its_own_picture() {
    let mut film = film(r#"[(seconds: 0, edits: [Split(Right), View("scatter")]), (edits: [ClosePane])]"#);
    let (before, during) = (film.tween_in(0, 1.0).unwrap().picture(), film.tween_in(1, 0.001).unwrap().picture());
    assert!(during.panes[0].area.min.x > 400.0 && during.panes[0].anchor(0).distance(before.panes[1].anchor(0)) < 0.1);
}

#[test]
fn steps_move_through_a_stream_and_can_be_reordered() {
    let mut scene = Scene::parse("(version: 1, steps: [(edits: [StreamAt(2)]), (edits: [StreamAt(40)])])").unwrap();
    scene.data = vec![crate::scene::Source::following(crate::io::stream::SIMULATION)];
    let instants =
        |story: &SettledStory| [0, 1].map(|step| story.settled(step).loaded.data.graphs[0].traffic().unwrap().now);
    let story = settled_story(scene.clone()).unwrap();
    assert_eq!(instants(&story), [2.0, 40.0]);
    let (mut draft, views) = (StoryDraft::of(Some(&story)), Views::default());
    draft.entries.reverse();
    assert_eq!(instants(&settled_story(scene.edited(0, &[draft.edit(&views)], &views).unwrap()).unwrap()), [40.0, 2.0]);
}

#[test]
fn wrapping_keeps_every_character_within_the_width() {
    let style = Text::new("", Vec2::ZERO, 18.0, Color::CLEAR);
    for text in ["several short words\nand a break", "Donaudampfschifffahrtsgesellschaft é", "", "  a  "] {
        let lines = caption_band::wrap(text, &style, 120.0);
        assert!(lines.iter().all(|line| line.extent().x <= 120.0));
        let joined: String = lines.iter().map(|line| line.content.replace(' ', "")).collect();
        assert_eq!(joined, text.replace([' ', '\n'], ""));
    }
    assert_eq!(caption_band::wrap("several short words", &style, 120.0)[0].content, "several short");
}

#[test]
fn mistakes_name_their_line_and_column_and_the_nearest_word() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("talk.ron");
    for (step, place, cause) in [
        (r#"(captoin: "x")"#, "5:2", "`caption`"),
        (r#"(edits: [Veiw("radial")])"#, "5:10", "`View`"),
        (r#"(edits: [View("radail")])"#, "5:15", "`radial`"),
        (r#"(edits: [Set("colour", "wealth")])"#, "5:14", "`color`"),
        (r#"(edits: [Set("color", "welth")])"#, "5:23", "`wealth`"),
        (r#"(edits: [Set("labels", -4)])"#, "5:14", "labels"),
        (r#"(callouts: [(node: "Medichi")])"#, "5:20", "`Medici`"),
        (r#"(callouts: [(node: "Medici", pane: 1)])"#, "5:20", "no such pane"),
        (r#"(seconds: -1)"#, "5:1", "from 0 to"),
        (r#"(edits: [Data([])])"#, "5:1", "cannot change the data"),
    ] {
        std::fs::write(&path, text(&format!("[\n(edits: [Set(\"labels\", 3)]),\n{step}]"))).unwrap();
        let loaded = Scene::load(&path, &Views::default());
        let result = loaded.and_then(|scene| settled_story(scene)?.check(Some(&path)));
        let message = result.err().unwrap().to_string();
        assert!(message.contains(&format!("talk.ron:{place}: ")) && message.contains(cause), "{step}: {message}");
    }
}

#[test]
fn captured_steps_look_the_same_after_reordering_saving_and_loading() {
    let (views, mut random) = (Views::default(), fastrand::Rng::with_seed(5));
    let set = |name: &str, value: &str| Edit::Set(name.into(), value.into());
    let changes = [
        vec![set("attribute", "wealth")],
        vec![Edit::View("radial".into()), set("focus", "Pazzi")],
        vec![set("focus", "Strozzi"), Edit::Select(vec!["Medici".into()])],
        vec![Edit::Split(Towards::Down), Edit::InPane(1, vec![Edit::View("force".into()), Edit::Link(false)])],
        vec![Edit::Theme(Theme::Dark), Edit::Filters(vec![Filter::Nodes("wealth > 9".into())])],
        vec![
            Edit::ClosePane,
            Edit::Camera(Camera { zoom: 2.0, ..Camera::default() }),
            Edit::Pin("Pazzi".into(), Vec2::ONE),
        ],
    ];
    let first = loaded(Scene::parse(&text("[]")).unwrap());
    let (mut settled, mut draft) =
        (SettledScene::settle(first.clone(), None, &on_cpu, &Progress::default()).unwrap(), StoryDraft::of(None));
    for (index, edits) in changes.iter().enumerate() {
        let scene = settled.loaded.scene.edited(0, edits, &views).unwrap();
        settled = SettledScene::settle(first.with_scene(scene), Some(&settled), &on_cpu, &Progress::default()).unwrap();
        draft.entries.push((Step { title: index.to_string(), ..Step::default() }, settled.as_shown()));
    }
    let captured: Vec<Scene> = draft.entries.iter().map(|(_, scene)| scene.look()).collect();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("talk.ron");
    for round in 0..5 {
        first.scene.edited(0, &[draft.edit(&views)], &views).unwrap().save(&path).unwrap();
        let story = settled_story(Scene::load(&path, &views).unwrap()).unwrap();
        for (index, step) in story.steps().iter().enumerate() {
            assert_eq!(story.scene(index).look(), captured[step.title.parse::<usize>().unwrap()], "round {round}");
        }
        if round == 0 {
            assert_eq!(story.steps()[1].edits, changes[1]);
        }
        draft = StoryDraft::of(Some(&story));
        random.shuffle(&mut draft.entries);
        draft.entries.pop();
    }
}

#[test]
fn adding_a_step_leaves_the_written_ones_as_they_were() {
    let story = story_for_tests(STEPS);
    let mut draft = StoryDraft::of(Some(&story));
    draft.entries.push((Step::default(), story.scene(2)));
    let Edit::Story(opening, steps) = draft.edit(&Views::default()) else { panic!("not a story") };
    assert_eq!((&steps[..4], opening.as_deref()), (story.steps(), Some(&story.opening().look())));
}

#[test]
fn the_shipped_stories_play_and_the_tour_takes_a_minute() {
    for story in stories() {
        let scene = Scene::load(&story.path(), &Views::default()).unwrap();
        assert_eq!(scene.title, story.title);
        let settled_story = settled_story(scene).unwrap();
        assert_eq!(settled_story.faults(), []);
        assert!(
            story.name != "tour" || (55.0..=62.0).contains(&settled_story.seconds()),
            "{}",
            settled_story.seconds()
        );
        let mut film = StoryFilm::new(Arc::new(settled_story), CANVAS);
        for (index, step) in film.settled_story().clone().steps().iter().enumerate() {
            let pointing = words(&film.tween_in(index, 1.0).unwrap().picture()).iter().any(|text| !text.fixed);
            assert_eq!(pointing, !step.callouts.is_empty(), "{}: {}", story.name, step.title);
        }
    }
    assert!(Scene::load(Path::new("story:tuor"), &Views::default()).unwrap_err().to_string().contains("`tour`"));
}

#[test]
fn a_step_that_pins_moves_one_node_and_one_that_resumes_shows_the_others_follow() {
    let story = story_for_tests(
        r#"[(), (run_layout: true, edits: [Pin("Pazzi", (9, 9))]), (run_layout: true, edits: [ResumeLayout]), (), (edits: [ResumeLayout])]"#,
    );
    let moved = |step: usize| {
        let [before, after] = [step - 1, step].map(|step| story.settled(step).positions(0));
        before.iter().zip(after).filter(|(before, after)| before != after).count()
    };
    assert_eq!([1, 2, 3, 4].map(moved), [1, 15, 0, 15]);
    assert_eq!([1, 2].map(|step| story.settled_steps[step].trajectories[0].is_some()), [false, true]);
}

#[test]
fn a_captured_step_remembers_that_its_layout_was_resumed() {
    let (first, views) = (loaded(Scene::parse(&text("[]")).unwrap()), Views::default());
    let (mut settled, mut draft) = (None::<SettledScene>, StoryDraft::of(None));
    for edits in [vec![Edit::Pin("Pazzi".into(), Vec2::ONE)], vec![Edit::UnpinAll, Edit::ResumeLayout], vec![]] {
        let scene = settled.as_ref().map_or(&first, |settled| &settled.loaded).scene.edited(0, &edits, &views).unwrap();
        let next = SettledScene::settle(first.with_scene(scene), settled.as_ref(), &on_cpu, &Progress::default());
        draft.entries.push((Step { run_layout: true, ..Step::default() }, settled.insert(next.unwrap()).as_shown()));
    }
    let story = settled_story(first.scene.edited(0, &[draft.edit(&views)], &views).unwrap()).unwrap();
    assert!(matches!(story.steps()[1].edits[..], [Edit::UnpinAll, Edit::ResumeLayout, Edit::Place(_)]));
    assert!(story.steps()[2].edits.is_empty() && story.settled_steps[1].trajectories[0].is_some());
    assert_eq!(story.settled(2).positions(0), settled.unwrap().positions(0));
}

#[test]
fn a_step_is_staged_under_that_name() {
    assert_eq!(story_for_tests("[(staged: true)]").steps()[0].staged, Some(true));
}
