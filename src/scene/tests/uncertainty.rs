//! The views of uncertainty and comparison, from data and settings to frames.

use std::sync::Arc;

use glam::Vec2;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::Progress;
use crate::force::{CpuSolver, Solver};
use crate::graph::{Column, Graph, GraphBuilder};
use crate::scene::*;
use crate::view::{Frame, Gesture, Mark, Shape, Views};

const SIZE: Vec2 = Vec2::new(1000.0, 700.0);

/// Nodes `a`, `b` and so on from `first`, with an uncertain `age`, and edges with probabilities.
fn graph(first: char, ages: &[(f64, f64)], edges: &[(usize, usize, f64)]) -> Graph {
    let mut builder = GraphBuilder::new(format!("from {first}"), false);
    (first..).take(ages.len()).for_each(|id| _ = builder.node(&id.to_string()));
    let (values, doubts): (Vec<f64>, Vec<f64>) = ages.iter().copied().unzip();
    builder.node_column(Column::numbers("age", values).with_uncertainty(doubts));
    builder.node_column(Column::categories("kind", (0..ages.len()).map(|node| Some(["even", "odd"][node % 2]))));
    edges.iter().for_each(|&(source, target, _)| _ = builder.edge(source, target));
    builder.edge_column(Column::numbers("probability", edges.iter().map(|edge| edge.2).collect()));
    builder.build()
}

/// `a` knows `b`, `c` and `d` in the first graph, and `c`, `d` and `e` in the second.
fn pair() -> [Graph; 2] {
    let first = [(20.0, 0.1), (30.0, 0.9), (40.0, 0.5), (50.0, 0.0), (60.0, 1.0)];
    let second = [(25.0, 0.9), (30.0, 0.1), (45.0, 0.5), (50.0, 0.2), (70.0, 0.6), (35.0, 0.3)];
    [
        graph('a', &first, &[(0, 1, 0.9), (0, 2, 0.2), (0, 3, 0.5), (2, 4, 1.0), (3, 4, 1.0)]),
        graph('a', &second, &[(2, 0, 0.6), (0, 3, 0.5), (0, 4, 0.3), (4, 5, 0.8)]),
    ]
}

/// A scene from a view's name and words such as `key=value` or `select=a,b`.
fn loaded(graphs: &[Graph], words: &str) -> LoadedScene {
    let edit = |word: &str| match word.split_once('=') {
        None => Edit::View(word.into()),
        Some(("select", ids)) => Edit::Select(ids.split(',').map(|id| id.replace('-', " – ")).collect()),
        Some((name, value)) => Edit::Set(name.into(), value.into()),
    };
    let data = Dataset { graphs: graphs.iter().cloned().map(Arc::new).collect(), ..Dataset::default() };
    let views = Views::default();
    let scene = Scene::default().edited(0, &words.split(' ').map(edit).collect::<Vec<_>>(), &views).unwrap();
    LoadedScene { scene: Arc::new(scene), data: Arc::new(data), views }
}

fn settled(loaded: LoadedScene) -> SettledScene {
    let on_cpu = |model, start| Ok(Box::new(CpuSolver::new(model, start)?) as Box<dyn Solver>);
    SettledScene::settle(loaded, None, &on_cpu, &Progress::default()).unwrap()
}

fn frame(graphs: &[Graph], words: &str) -> Frame {
    let settled = settled(loaded(graphs, words));
    settled.loaded.frame(0, SIZE, settled.positions(0)).unwrap()
}

fn marks<'a>(frame: &'a Frame, id: &'a str) -> impl Iterator<Item = &'a Mark> {
    frame.nodes.iter().filter(move |mark| frame.graph.id(mark.row()) == id)
}

fn centres(frame: &Frame, id: &str) -> Vec<Vec2> {
    marks(frame, id).map(|mark| mark.shape.bounds().unwrap().centre()).collect()
}

/// The centre, and the radii of uncertainty 0 and 1, in one of the bullseye's rings.
fn ring(frame: &Frame, key: &str) -> (Vec2, f32, f32) {
    let band = |index| {
        let guide = frame.guides.marks.iter().find(|guide| guide.key == Some(format!("{key} band {index}")));
        guide.unwrap().mark.shape.bounds().unwrap()
    };
    (band(0).centre(), band(0).size().x / 2.0, band(4).size().x / 2.0)
}

fn has_text(frame: &Frame, content: &str) -> bool {
    frame.guides.texts.iter().any(|text| text.content == content)
}

#[test]
fn the_bullseye_has_a_sector_for_each_graph_and_puts_certain_values_inside() {
    let frame = frame(&pair(), "bullseye attributes=age");
    let (centre, inner, outer) = ring(&frame, "outer");
    for (id, doubts) in [("a", [0.1, 0.9]), ("d", [0.0, 0.2]), ("e", [1.0, 0.6])] {
        let places = centres(&frame, id);
        assert!(places[0].x > centre.x && places[1].x < centre.x);
        for (place, doubt) in places.iter().zip(doubts) {
            assert!((place.distance(centre) - (inner + doubt * (outer - inner))).abs() < 0.01);
        }
    }
    assert_eq!(centres(&frame, "f").len(), 1, "only the second graph has it");
    assert!(!has_text(&frame, "missing"));
    let turn = |id| Vec2::NEG_Y.angle_to(centres(&frame, id)[0] - centre);
    assert!(((turn("c") - turn("a")) / (turn("b") - turn("a")) - 2.0).abs() < 1e-3);
}

#[test]
fn only_common_neighbours_take_the_inner_ring() {
    let inner = |words: &str, graphs: &[Graph]| {
        let frame = frame(graphs, words);
        let (centre, _, rim) = ring(&frame, "inner");
        let inside = |id: &&str| centres(&frame, id).iter().any(|place| place.distance(centre) < rim + 0.1);
        ["a", "b", "c", "d", "e"].into_iter().filter(inside).collect::<String>()
    };
    assert_eq!(inner("bullseye select=a", &pair()), "cd");
    assert_eq!(inner("bullseye egos=c,d", &pair()[..1]), "ae");
    assert_eq!(inner("bullseye egos=c,f across_graphs=on", &pair()), "e");
}

#[test]
fn ego_networks_keep_common_neighbours_in_the_same_place() {
    let frame = frame(&pair(), "ego select=a");
    let step = |id| centres(&frame, id)[1] - centres(&frame, id)[0];
    assert!(step("c").distance(step("a")) < 0.01 && step("d").distance(step("a")) < 0.01);
    assert_eq!(["b", "e", "f"].map(|id| centres(&frame, id).len()), [1, 1, 0]);
    assert_eq!(frame.edges.len(), 6);
}

#[test]
fn the_column_leans_toward_the_more_certain_graph() {
    let frame = frame(&pair(), "column attributes=age");
    let [a, b, c, d, e] = ["a", "b", "c", "d", "e"].map(|id| centres(&frame, id)[0]);
    assert!(a.x < d.x && d.x < c.x && c.x < e.x && e.x < b.x);
    assert!(a.midpoint(b).distance(c) < 0.01 && d.y < c.y && c.y < e.y);
    assert!(centres(&frame, "f").is_empty());
    let strangers = [pair()[0].clone(), graph('p', &[(1.0, 0.5)], &[])];
    assert!(loaded(&strangers, "column").frame(0, SIZE, &[]).unwrap_err().to_string().contains("no id in common"));
}

#[test]
fn a_missing_uncertainty_is_not_drawn_as_zero() {
    let graphs = [graph('a', &[(1.0, 0.0), (2.0, f64::NAN), (f64::NAN, 0.5)], &[])];
    let bullseye = frame(&graphs, "bullseye attributes=age");
    let (centre, _, rim) = ring(&bullseye, "outer");
    assert!(centres(&bullseye, "b")[0].distance(centre) > rim && has_text(&bullseye, "missing"));
    let scatter = frame(&graphs, "scatter axes=age");
    assert!(centres(&scatter, "b")[0].y > centres(&scatter, "a")[0].y + 10.0);
    assert!(centres(&scatter, "c")[0].x < centres(&scatter, "a")[0].x - 10.0);
}

#[test]
fn parallel_axes_are_flipped_by_their_arrows_and_moved_by_their_titles() {
    let loaded = loaded(&pair(), "parallel axes=age,kind show=both");
    let before = loaded.frame(0, SIZE, &[]).unwrap();
    let after = |changes: Vec<(String, crate::view::Value)>| {
        let edits: Vec<Edit> = changes.into_iter().map(|(name, value)| Edit::Set(name, value)).collect();
        loaded
            .with_scene(loaded.scene.edited(0, &edits, &loaded.views).unwrap())
            .frame(0, SIZE, &[])
            .unwrap()
            .controls
            .tracks
    };
    let flipped = after(before.controls.handles[1].changes.clone());
    assert_eq!((flipped[1].start, flipped[0].start), (before.controls.tracks[1].end, before.controls.tracks[0].start));
    let [from, to] = [1, 2].map(|axis| before.controls.handles[axis].area.centre() - Vec2::Y * 18.0);
    let drag =
        |start| loaded.view(0).unwrap().react(Gesture::Drag { start, from, to }, &before, &loaded.settings(0).unwrap());
    let titles: Vec<String> = after(drag(from)).iter().map(|track| track.scale.title()).collect();
    assert_eq!(titles, ["age", "kind", "age_uncertainty"]);
    assert!(drag(SIZE / 2.0).is_empty());
}

#[test]
fn edges_are_items_that_match_across_graphs_and_share_the_selection() {
    let both = frame(&pair(), "bullseye items=edges attributes=higher_degree");
    assert_eq!(["a – b", "a – c", "e – f"].map(|id| centres(&both, id).len()), [1, 2, 1]);
    let (centre, inner, outer) = ring(&both, "outer");
    assert!((centres(&both, "a – b")[0].distance(centre) - (inner + 0.1 * (outer - inner))).abs() < 0.01);
    assert_eq!(frame(&pair(), "parallel items=edges select=c").selection.nodes, [1, 3]);
    assert_eq!(frame(&pair(), "scatter items=edges color=probability radial select=c-e").selection.nodes, [2, 4]);
}

#[test]
fn the_lens_holds_its_rim_and_clears_other_nodes_from_its_focus() {
    let graphs = [crate::io::sample("communities").unwrap()];
    let (plain, focus) = (frame(&graphs, "scatter axes=activity,quality"), SIZE * Vec2::new(0.45, 0.5));
    let cut = frame(&graphs, "scatter axes=activity,quality lens=on lens_target=web lens_others=cut");
    let groups = graphs[0].node_attribute("group").unwrap();
    let mut removed = 0;
    for node in 0..graphs[0].node_count() {
        let share = plain.anchors[node].distance(focus) / 175.0;
        let expected = if share < 1.0 { 3.0 * share / (2.0 * share + 1.0) } else { share };
        assert!((cut.anchors[node].distance(focus) / 175.0 - expected).abs() < 1e-4);
        let is_gone = marks(&cut, graphs[0].id(node)).next().is_none();
        assert_eq!(is_gone, expected < 0.8 && groups.text(node).unwrap() != "web");
        removed += usize::from(is_gone);
    }
    let faded = frame(&graphs, "scatter axes=activity,quality lens=on lens_target=web");
    let usual = plain.nodes[0].paint.fill.alpha();
    assert!(removed > 5 && faded.nodes.len() == plain.nodes.len());
    assert!(
        (removed - 1..=removed).contains(&faded.nodes.iter().filter(|mark| mark.paint.fill.alpha() < usual).count())
    );
}

#[test]
fn the_lens_magnifies_every_view() {
    let graphs = [crate::io::sample("florentine").unwrap()];
    for view in Views::default().iter().map(|view| view.name()) {
        let [plain, magnified] =
            ["off", "on"].map(|lens| frame(&graphs, &format!("{view} lens={lens} lens_radius=0.6")));
        assert!(plain.nodes.len() == magnified.nodes.len() && plain.nodes != magnified.nodes, "{view}");
        assert!(magnified.nodes.iter().flat_map(|mark| mark.shape.outline()).all(Vec2::is_finite), "{view}");
    }
}

#[test]
fn node_link_views_blur_doubtful_nodes_and_thin_doubtful_edges() {
    let frame = frame(&pair(), "force size=none");
    let blur = |id| marks(&frame, id).next().unwrap().paint.blur;
    assert!(blur("d") == 0.0 && blur("a") < blur("c") && blur("c") < blur("e"));
    let look = |edge: usize| match &frame.edges[edge] {
        Mark { shape: Shape::Link(link), paint, .. } => Vec2::new(link.radius, paint.fill.alpha()),
        _ => Vec2::NAN,
    };
    assert!(look(1).cmplt(look(2)).all() && look(2).cmplt(look(0)).all());
}

#[test]
fn a_shared_layout_gives_a_node_one_place_and_one_pin() {
    let first = loaded(&pair(), "force shared_layout=on");
    let mut scene = first.scene.edited(0, &[Edit::Split(Towards::Right)], &first.views).unwrap();
    scene.panes[0].positions = Positions::of(&pair()[0], &[Vec2::X, Vec2::Y, Vec2::ONE]);
    scene.panes[1].graph = 1;
    let settled =
        settled(first.with_scene(scene.edited(1, &[Edit::Pin("b".into(), Vec2::ONE)], &first.views).unwrap()));
    let [left, right] = [0, 1].map(|pane| settled.loaded.frame(pane, SIZE, settled.positions(pane)).unwrap());
    assert_eq!((&left.anchors, settled.positions(0)[1]), (&right.anchors, Vec2::ONE));
    assert_eq!([&left, &right].map(|frame| (frame.nodes.len(), frame.edges.len())), [(5, 5), (6, 4)]);
}

#[test]
fn a_passage_between_samples_shows_each_on_the_way() {
    let from = settled(loaded(&pair(), "force sample=1"));
    let with_sample = |sample: usize| {
        let edit = Edit::Set("sample".into(), (sample as f64).into());
        settled(from.loaded.with_scene(from.loaded.scene.edited(0, &[edit], &from.loaded.views).unwrap()))
    };
    let transition = SceneTransition::between(&from, &with_sample(9), SIZE).unwrap();
    let edges = |transition: &SceneTransition, time| transition.picture(time).panes[0].marks_on_screen().edges;
    let shown: Vec<_> = (0..=8).map(|step| edges(&transition, step as f32 / 8.0)).collect();
    for sample in [2, 5, 8] {
        assert_eq!(shown[sample - 1], edges(&SceneTransition::at_rest(&with_sample(sample), SIZE).unwrap(), 0.0));
    }
    assert!(shown.iter().any(|edges| edges.len() != shown[0].len()));
}

/// Graphs of up to four nodes whose values are often missing, all missing, constant or extreme.
fn awkward_graph() -> impl Strategy<Value = Graph> {
    let age = || {
        (
            prop::sample::select(vec![f64::NAN, 0.0, 7.0, -1e300, 1e300, 1e-300]),
            prop::sample::select(vec![f64::NAN, 0.0, 0.4, 1.0]),
        )
    };
    let ages =
        prop_oneof![prop::collection::vec(age(), 0..5), (age(), 0..5_usize).prop_map(|(age, count)| vec![age; count])];
    let edges = prop::collection::vec((0..4_usize, 0..4_usize, prop::sample::select(vec![f64::NAN, 0.0, 1.0])), 0..5);
    (ages, edges).prop_map(|(ages, mut edges)| {
        edges.retain(|edge| edge.0.max(edge.1) < ages.len());
        graph('a', &ages, &edges)
    })
}

proptest! {
    #![proptest_config(Config { cases: 40, failure_persistence: None, rng_seed: RngSeed::Fixed(1), ..Config::default() })]

    #[test]
    fn nothing_is_nan_for_empty_single_constant_or_missing_data(
        graphs in prop::collection::vec(awkward_graph(), 1..3),
        size in prop::sample::select(vec![SIZE, Vec2::new(120.0, 60.0), Vec2::ONE]),
    ) {
        let cases = [
            "scatter", "scatter plot=pairs split=kind lens=on", "scatter items=edges", "parallel lens=on", "parallel axes=kind,age",
            "bullseye threshold=0.5", "bullseye radius=plain", "bullseye select=a", "bullseye select=a,b items=edges",
            "column", "column compare=difference", "glyph lens=on", "glyph shape=ellipse place=scatter", "ego",
            "radial sample=1 edge_similarity=age,kind", "radial",
        ];
        for words in cases {
            let drawn = loaded(&graphs, words).frame(0, size, &[]);
            if words == "column" && drawn.as_ref().is_err_and(|error| error.to_string().contains("no id in common")) {
                prop_assert_eq!(graphs[1].node_count(), 0);
                continue;
            }
            let drawn = drawn.unwrap();
            let frame = drawn.projected(crate::view::ScaleShift::IDENTITY);
            let marks = frame.nodes.iter().chain(&frame.edges).chain(frame.guides.marks.iter().map(|guide| &guide.mark));
            for mark in marks {
                prop_assert!(mark.shape.outline().iter().all(|point| point.is_finite()), "{words}: {mark:?}");
            }
            prop_assert!(drawn.guides.texts.iter().all(|text| text.at.is_finite() && !text.content.contains("NaN")), "{words}");
            if !words.contains("edges") && !["ego", "column"].contains(&words) {
                let shown = |node| frame.nodes.iter().any(|mark| frame.graph.id(mark.row()) == graphs[0].id(node));
                prop_assert!(words.contains("select") || (0..graphs[0].node_count()).all(shown), "{words} lost a node");
            }
        }
    }
}
