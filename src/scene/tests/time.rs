use std::sync::Arc;

use glam::Vec2;

use crate::force::{CpuSolver, Model, Solver, Start};
use crate::motion::{Film, Picture};
use crate::scene::{
    Dataset, Edit, LoadedScene, Scene, SceneTransition, SettledScene, Source, TimeFilm, Timeframe, Timeline,
};
use crate::view::{Frame, Views};
use crate::{Progress, Result};

const SIZE: Vec2 = Vec2::new(800.0, 600.0);
const PAPERS: &str = "source,target,year\na,b,2001\nb,c,2001\nc,d,2002\nd,a,2003\na,c,2003\nd,e,2005\n";

fn on_cpu(model: Arc<Model>, start: Start) -> Result<Box<dyn Solver>> {
    Ok(Box::new(CpuSolver::new(model, start)?))
}

fn settle(loaded: LoadedScene, before: Option<&SettledScene>) -> SettledScene {
    SettledScene::settle(loaded, before, &on_cpu, &Progress::default()).unwrap()
}

fn open(scene: Scene) -> SettledScene {
    let data = Arc::new(Dataset::read(&scene.data, &Progress::default()).unwrap());
    settle(LoadedScene { scene: Arc::new(scene), data, views: Views::default() }, None)
}

fn open_text(name: &str, text: &str, view: &str) -> SettledScene {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), text).unwrap();
    let edits = [Edit::Data(vec![Source::new(folder.path().join(name))]), Edit::View(view.into())];
    open(Scene::default().edited(0, &edits, &Views::default()).unwrap())
}

fn after(settled: &SettledScene, edit: Edit) -> SettledScene {
    settle(
        settled.loaded.with_scene(settled.loaded.scene.edited(0, &[edit], &settled.loaded.views).unwrap()),
        Some(settled),
    )
}

fn at(settled: &SettledScene, when: &str) -> SettledScene {
    after(settled, Edit::When(Some(when.parse().unwrap())))
}

fn frame(settled: &SettledScene) -> Frame {
    settled.loaded.frame(0, SIZE, settled.positions(0)).unwrap()
}

fn shown(frame: &Frame) -> String {
    let ids: std::collections::BTreeSet<&str> = frame.nodes.iter().map(|mark| frame.graph.id(mark.row())).collect();
    ids.into_iter().collect()
}

fn marks(picture: Picture) -> Frame {
    picture.panes[0].marks_on_screen()
}

#[test]
fn a_window_shows_what_exists_in_it() {
    let whole = open_text("papers.csv", PAPERS, "force");
    for (when, nodes, edges) in [("2001", "abc", 2), ("2002..2003", "acd", 3), ("..2002", "abcd", 3), ("2004", "", 0)] {
        let frame = frame(&at(&whole, when));
        assert_eq!((&*shown(&frame), frame.edges.len()), (nodes, edges), "{when}");
    }
    let idle = Timeframe { keep_idle: true, .."2004".parse().unwrap() };
    assert_eq!(shown(&frame(&after(&whole, Edit::When(Some(idle))))), "abcde");
    assert!("2003..2001".parse::<Timeframe>().is_err() && "inf".parse::<Timeframe>().is_err());
}

#[test]
fn in_every_view_nodes_enter_and_leave_gradually_while_the_rest_stays() {
    for view in Views::default().iter().map(|view| view.name()) {
        let whole = open_text("papers.csv", PAPERS, view);
        let (from, to) = (at(&whole, "2001"), at(&whole, "2002..2003"));
        let transition = SceneTransition::between(&from, &to, SIZE).unwrap();
        let frames = [0.0, 0.5, 1.0].map(|time| marks(transition.picture(time)));
        let has = |id: char| frames.each_ref().map(|frame| shown(frame).contains(id));
        assert_eq!((has('b'), has('d')), ([true, true, false], [false, true, true]), "{view}");
        let places = [&frames[0], &frames[2]].map(|frame| frame.anchors[frame.graph.row("a").unwrap()]);
        assert!(view == "radial" || places[0] == places[1], "{view}");
    }
}

#[test]
fn rings_count_steps_along_the_edges_of_the_window() {
    let whole = after(&open_text("papers.csv", PAPERS, "radial"), Edit::Set("focus".into(), "a".into()));
    let parent_of_c = |settled: &SettledScene| frame(settled).motion.rings.unwrap().parents[2];
    assert_eq!((parent_of_c(&whole), parent_of_c(&at(&whole, "2001"))), (Some(0), Some(1)));
}

#[test]
fn changing_values_are_those_of_the_window() {
    let gexf = r#"<gexf><graph mode="dynamic"><attributes class="node" mode="dynamic">
        <attribute id="0" title="load" type="integer"/></attributes><nodes><node id="a" start="0" end="9"><attvalues>
        <attvalue for="0" value="5" start="0" end="3"/><attvalue for="0" value="8" start="6" end="9"/>
        </attvalues></node></nodes></graph></gexf>"#;
    let whole = open_text("a.gexf", gexf, "scatter");
    let load = |when| frame(&at(&whole, when)).graph.node_attribute("load").unwrap().number(0);
    assert_eq!(["1", "2..5", "4..5", "2..7"].map(load), [Some(5.0), Some(5.0), None, Some(8.0)]);
    assert_eq!(frame(&at(&whole, "1")).graph.node_attribute("load").unwrap().range(), Some((5.0, 8.0)));
    let filtered = after(&whole, Edit::Filters(vec![crate::scene::Filter::Nodes("load > 6".into())]));
    assert_eq!(["1", "7"].map(|when| shown(&frame(&at(&filtered, when)))), ["", "a"]);
}

#[test]
fn a_timeline_of_years_counts_and_plays_by_the_year() {
    let whole = open_text("papers.csv", PAPERS, "force");
    let timeline = Timeline::of(&whole.loaded.data.graphs).unwrap();
    assert_eq!(timeline.activity, [2, 1, 2, 0, 1]);
    let mut film = TimeFilm::new(&whole, None, SIZE, Box::new(on_cpu), &Progress::default()).unwrap();
    let year = film.seconds() / 4.0;
    let seen = [4.0, 0.0, 1.0, 2.0].map(|step| shown(&marks(film.picture(step * year + 1e-12).unwrap())));
    assert_eq!(seen, ["de", "abc", "cd", "acd"]);
}

#[test]
fn times_and_streams_are_saved_with_the_scene() {
    let (folder, views) = (tempfile::tempdir().unwrap(), Views::default());
    let edits = [Edit::When(Some("..5".parse().unwrap())), Edit::StreamAt(Some(2.5)), Edit::Trace("viewer".into())];
    let scene = Scene::following("sample:gnutella", &views).unwrap().edited(0, &edits, &views).unwrap();
    scene.save(&folder.path().join("a.ron")).unwrap();
    assert_eq!(Scene::load(&folder.path().join("a.ron"), &views).unwrap(), scene);
}

#[test]
fn losing_the_focus_moves_it_to_a_neighbour() {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    let events = r#"{"time":0,"event":"add_edge","source":"x","target":"y"}
{"time":0,"event":"add_edge","source":"a","target":"b"}
{"time":0,"event":"add_edge","source":"b","target":"c"}
{"time":1,"event":"remove_node","id":"a"}
{"time":2,"event":"remove_edge","source":"b","target":"c"}
{"time":2,"event":"remove_node","id":"b"}"#;
    std::io::Write::write_all(&mut file, events.as_bytes()).unwrap();
    let live =
        after(&open(Scene::following(file.path(), &Views::default()).unwrap()), Edit::Set("focus".into(), "a".into()));
    let focus = |seconds: f64| {
        let frame = frame(&after(&live, Edit::StreamAt(Some(seconds))));
        frame.graph.id(frame.motion.rings.as_ref().unwrap().order[0] as usize).to_owned()
    };
    assert_eq!([0.5, 1.5, 2.5].map(focus), ["a", "b", "c"]);
}

#[test]
fn a_trace_turns_its_relays_red_and_its_text_floats() {
    let start =
        after(&open(Scene::following("sample:gnutella", &Views::default()).unwrap()), Edit::Trace("viewer".into()));
    let [early, late] = [0.5, 5.0].map(|seconds| frame(&after(&start, Edit::StreamAt(Some(seconds)))));
    let red = |frame: &Frame| {
        frame.nodes.iter().filter(|mark| mark.paint.fill.0[0] > 200 && mark.paint.fill.0[2] < 60).count()
    };
    assert!(red(&early) == 1 && red(&late) > 5);
    let query = early.guides.texts.iter().find(|text| text.content == "test query 1").unwrap();
    assert!(query.at.x == early.anchors[0].x && query.at.y < early.anchors[0].y);
    assert!(late.guides.texts.iter().any(|text| text.content == "Simulated network, 0:05"));
    let dark = late.nodes.iter().filter(|mark| mark.paint.fill.0[2] < 90 && mark.paint.fill.0[0] < 90).count();
    let connected = late.graph.node_attribute("connected").unwrap();
    assert!((1..=(0..connected.rows()).filter(|&node| connected.number(node) == Some(0.0)).count()).contains(&dark));
}

#[test]
fn the_clock_lies_clear_of_a_view_that_fills_its_pane() {
    let frame = frame(&at(&open_text("papers.csv", PAPERS, "treemap"), "..2005"));
    let clock = frame.guides.texts.iter().find(|text| text.fixed && text.content.contains("2005")).unwrap().bounds();
    assert!(!frame.nodes.is_empty());
    assert!(frame.nodes.iter().filter_map(|mark| mark.shape.bounds()).all(|cell| !cell.overlaps(clock)));
}
