//! What holds for the pictures of every view, and what groups and paths add to them.

use std::sync::Arc;

use glam::Vec2;

use crate::force::{CpuSolver, Solver};
use crate::graph::{Graph, GraphBuilder};
use crate::scene::*;
use crate::view::{Camera, Context, Frame, Mark, Rect, Request, Settings, View, Views};
use crate::{Progress, Result, io};

const SIZE: Vec2 = Vec2::new(900.0, 600.0);

fn settled(graph: Graph, edits: &[Edit]) -> Result<SettledScene> {
    let views = Views::default();
    let loaded = LoadedScene {
        scene: Arc::new(Scene::default().edited(0, edits, &views)?),
        data: Arc::new(graph.into()),
        views,
    };
    let on_cpu = |model, start| Ok(Box::new(CpuSolver::new(model, start)?) as Box<dyn Solver>);
    SettledScene::settle(loaded, None, &on_cpu, &Progress::default())
}

fn frame(graph: Graph, settings: &[(&str, &str)], filters: Vec<Filter>) -> Frame {
    let edit = |&(name, value): &(&str, &str)| match name {
        "view" => Edit::View(value.into()),
        _ => Edit::Set(name.into(), value.into()),
    };
    let edits = settings.iter().map(edit).chain([Edit::Filters(filters)]);
    let settled = settled(graph, &edits.collect::<Vec<_>>()).unwrap();
    settled.loaded.frame(0, SIZE, settled.positions(0)).unwrap()
}

fn has_text(frame: &Frame, content: &str) -> bool {
    frame.guides.texts.iter().any(|text| text.content == content)
}

fn graph_of(nodes: usize, edges: &[(usize, usize)]) -> Graph {
    let mut builder = GraphBuilder::new("", false);
    (0..nodes).for_each(|node| _ = builder.node(&node.to_string()));
    edges.iter().for_each(|&(source, target)| _ = builder.edge(source, target));
    builder.build()
}

/// Two triangles with two edges between them.
fn triangles() -> Graph {
    let sides = crate::graph::Column::categories("side", ["a", "a", "a", "b", "b", "b"].map(Some).into_iter());
    graph_of(6, &[(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3), (0, 3), (4, 1)]).with_node_column(sides)
}

#[test]
fn every_view_draws_empty_and_tiny_graphs_in_any_pane() {
    let graphs = [graph_of(0, &[]), graph_of(1, &[]), graph_of(1, &[(0, 0)]), graph_of(3, &[]), triangles()];
    let mut faults = Vec::new();
    for (view, graph) in Views::default().iter().flat_map(|view| graphs.iter().map(move |graph| (view.name(), graph))) {
        for hides_all in [false, true] {
            let draw = || {
                let filters = Edit::Filters(vec![Filter::Nodes((!hides_all).to_string())]);
                let settled = settled(graph.clone(), &[Edit::View(view.into()), filters])?;
                for size in [SIZE, Vec2::ZERO, Vec2::new(3.0, 500.0)] {
                    let pane = &SceneTransition::at_rest(&settled, size)?.picture(1.0).panes[0];
                    let marks = pane.marks_on_screen();
                    assert!(
                        marks
                            .nodes
                            .iter()
                            .chain(&marks.edges)
                            .flat_map(|mark| mark.shape.outline())
                            .all(Vec2::is_finite)
                    );
                    assert!(hides_all || size != SIZE || marks.nodes.is_empty() == (graph.node_count() == 0));
                }
                Ok::<_, crate::Error>(())
            };
            let fault = std::panic::catch_unwind(std::panic::AssertUnwindSafe(draw))
                .map_or(Some("panic".into()), |drawn| drawn.err().map(|error| error.to_string()));
            faults.extend(
                fault.map(|fault| {
                    format!("{view}, {} nodes, {} edges: {fault}", graph.node_count(), graph.edge_count())
                }),
            );
        }
    }
    assert_eq!(faults, [""; 0]);
}

#[test]
fn labels_never_overlap_and_more_appear_under_zoom() {
    let settled = settled(io::sample("communities").unwrap(), &[]).unwrap();
    let frame = Arc::new(settled.loaded.frame(0, SIZE, settled.positions(0)).unwrap());
    let labelled = |zoom: f32| {
        let camera = Camera { centre: frame.anchors[0] / SIZE, zoom };
        let picture =
            crate::motion::Transition::at_rest(frame.clone()).picture(Rect::new(Vec2::ZERO, SIZE), 1.0, camera);
        let boxes: Vec<Rect> =
            picture.texts_on_screen().iter().filter_map(|text| Rect::enclosing(text.corners())).collect();
        let labels = &boxes[..];
        for (index, area) in labels.iter().enumerate() {
            assert!(!labels[..index].iter().any(|other| other.overlaps(area.shrink(Vec2::splat(0.01)))));
        }
        boxes.len()
    };
    assert!(labelled(3.0) > labelled(1.0));
}

#[test]
fn each_hull_holds_its_group_and_its_title_collapses_it() {
    let hulls = frame(triangles(), &[("groups", "hulls"), ("group_by", "side")], Vec::new());
    for (value, members) in [("a", 0..3), ("b", 3..6)] {
        let hull = hulls.guides.marks.iter().find(|guide| guide.key == Some(format!("hull 0 {value}"))).unwrap();
        assert!(
            hulls.anchors[members].iter().all(|&at| crate::view::geometry::encloses(&hull.mark.shape.outline(), at))
        );
    }
    let handle = hulls.controls.handles.iter().find(|handle| handle.hint == "Collapse a").unwrap();
    assert_eq!(handle.changes[1], ("open_groups".into(), ["b"].into_iter().collect()));
}

#[test]
fn collapsed_groups_stand_for_their_members_and_edges() {
    let summary = |open| {
        let frame =
            frame(triangles(), &[("groups", "collapsed"), ("group_by", "side"), ("open_groups", open)], Vec::new());
        let mut names: Vec<String> = frame.nodes.iter().map(|mark| frame.graph.label(mark.row())).collect();
        names.sort();
        (names.join(", "), frame.edges.len())
    };
    assert_eq!(summary(""), ("a (3), b (3)".into(), 1));
    assert_eq!(summary("a"), ("0, 1, 2, b (3)".into(), 5));
}

#[test]
fn the_shortest_path_goes_round_what_is_filtered_out() {
    let steps = |filter: &str| {
        let frame = frame(triangles(), &[("path_from", "0"), ("path_to", "3")], vec![Filter::Edges(filter.into())]);
        let inked = frame.edges.iter().filter(|mark| mark.paint.fill == frame.theme.ink());
        inked.map(|mark| frame.graph.ends(mark.row())).collect::<std::collections::BTreeSet<_>>()
    };
    assert_eq!(steps("true"), [(0, 3)].into());
    assert_eq!(steps("not (source == 0 and target == 3)"), [(0, 1), (3, 4), (4, 1)].into());
    assert_eq!(steps("source.side == target.side"), [].into());
}

#[test]
fn groups_the_lens_and_a_path_work_in_every_view_of_a_tiny_graph_or_pane() {
    let set = |name: &str, value: &str| Edit::Set(name.into(), value.into());
    for view in Views::default().iter().map(|view| view.name()) {
        for (graph, groups) in [(graph_of(1, &[]), "hulls"), (triangles(), "hulls"), (triangles(), "collapsed")] {
            let last = (graph.node_count() - 1).to_string();
            let overlays = [set("groups", groups), set("lens", "on"), set("path_from", "0"), set("path_to", &last)];
            let plain = settled(graph.clone(), &[Edit::View(view.into())]).unwrap();
            let edits = [&[Edit::View(view.into()), Edit::Select(vec!["1".into()])], &overlays[..]].concat();
            let overlaid = settled(graph, &edits).unwrap();
            for size in [SIZE, Vec2::ZERO] {
                let marks =
                    SceneTransition::between(&plain, &overlaid, size).unwrap().picture(0.5).panes[0].marks_on_screen();
                let mut points = marks.nodes.iter().chain(&marks.edges).flat_map(|mark| mark.shape.outline());
                assert!(points.all(Vec2::is_finite), "{view}, {groups}, {size}");
            }
        }
    }
}

#[test]
fn groups_show_in_every_plot_and_in_a_tree() {
    let grouped =
        |view, mode| frame(triangles(), &[("view", view), ("groups", mode), ("group_by", "side")], Vec::new());
    let hulls = |frame: Frame| {
        frame.guides.marks.iter().flat_map(|guide| &guide.key).filter(|key| key.starts_with("hull")).count()
    };
    assert_eq!((hulls(grouped("scatter", "hulls")), hulls(grouped("tree", "hulls"))), (4, 2));
    assert_eq!(grouped("scatter", "collapsed").nodes.len(), 4);
}

#[test]
fn a_caption_says_which_groups_are_not_shown() {
    let few = frame(triangles(), &[("groups", "hulls"), ("group_by", "side"), ("most_hulls", "1")], Vec::new());
    assert!(has_text(&few, "hulls around the largest 1 of 2 groups"));
    let areas = frame(triangles(), &[("view", "treemap"), ("groups", "hulls")], Vec::new());
    assert!(has_text(&areas, "this view cannot show groups"));
}

#[test]
fn a_click_on_a_collapsed_group_expands_it_also_under_the_lens() {
    let settings = [("groups", "collapsed"), ("group_by", "side"), ("lens", "on"), ("lens_radius", "1")];
    let collapsed = frame(triangles(), &settings, Vec::new());
    let centre = collapsed.anchors[collapsed.graph.row("group b").unwrap()];
    let handle = collapsed.controls.handles.iter().find(|handle| handle.area.contains(centre)).unwrap();
    assert_eq!(handle.changes[1], ("open_groups".into(), ["b"].into_iter().collect()));
}

#[test]
fn a_path_passes_through_collapsed_groups_and_only_along_sampled_edges() {
    let inked = |frame: Frame| frame.edges.iter().filter(|mark| mark.paint.fill == frame.theme.ink()).count();
    let path = [("path_from", "3"), ("path_to", "0")];
    let collapsed = [&path[..], &[("groups", "collapsed"), ("group_by", "side")]].concat();
    assert_eq!(inked(frame(triangles(), &collapsed, Vec::new())), 1);

    let mut builder = GraphBuilder::new("", false);
    ["0", "1", "2", "3"].into_iter().for_each(|id| _ = builder.node(id));
    [(0, 3), (0, 1), (1, 2), (2, 3)].into_iter().for_each(|(source, target)| _ = builder.edge(source, target));
    builder.edge_column(crate::graph::Column::numbers("probability", vec![0.0, 1.0, 1.0, 1.0]));
    assert_eq!(inked(frame(builder.build(), &[&path[..], &[("sample", "1")]].concat(), Vec::new())), 3);
}

#[test]
fn centres_are_the_views_own_whatever_is_laid_over_it() {
    let centres = |edits: &[Edit]| {
        let settled = settled(triangles(), edits).unwrap();
        settled.loaded.centres(0, SIZE, settled.positions(0)).unwrap()
    };
    let overlays = [Edit::Set("lens".into(), true.into()), Edit::Set("groups".into(), "collapsed".into())];
    assert_eq!(centres(&overlays).anchors, centres(&[]).anchors);
    assert_eq!(centres(&[Edit::View("ego".into())]).graph.edge_count(), triangles().edge_count());
}

#[test]
fn the_ego_view_leaves_out_filtered_edges() {
    let ego = |filter: &str| frame(triangles(), &[("view", "ego"), ("egos", "3")], vec![Filter::Edges(filter.into())]);
    assert_eq!([ego("true"), ego("source.side == target.side")].map(|frame| frame.edges.len()), [4, 3]);
}

/// Puts a disc on so many rows, and draws no edge.
struct Discs(usize);

impl View for Discs {
    fn name(&self) -> &'static str {
        "discs"
    }

    fn help(&self) -> &'static str {
        ""
    }

    fn draw(&self, context: &Context, frame: &mut Frame) -> Result<()> {
        let color = context.style()?.color(0);
        (0..self.0).for_each(|row| frame.node(row, Mark::disc(context.area.centre(), 5.0, color)));
        Ok(())
    }
}

#[test]
fn a_view_without_edges_has_no_key_to_them_and_a_stray_row_is_an_error() {
    let mut builder = GraphBuilder::new("", false);
    ["0", "1", "2"].into_iter().for_each(|id| _ = builder.node(id));
    [(0, 1), (1, 2)].into_iter().for_each(|(source, target)| _ = builder.edge(source, target));
    builder.edge_column(crate::graph::Column::numbers("weight", vec![1.0, 5.0]));
    let graph = builder.build();
    assert!(has_text(&frame(graph.clone(), &[], Vec::new()), "weight"));

    let (graph, settings) = (Arc::new(graph), Settings::resolve(&declared_settings(&Discs(0)), []).unwrap());
    let draw = |rows| Request::new(&graph, &settings, SIZE).frame(&Discs(rows));
    assert!(has_text(&draw(3).unwrap(), "degree") && !has_text(&draw(3).unwrap(), "weight"));
    assert!(draw(4).unwrap_err().to_string().contains("view `discs`"));
}

#[test]
fn a_scenes_brushes_select_what_lies_in_all_of_them() {
    let brush = |attribute: &str, low, high| crate::view::Brush { attribute: attribute.into(), low, high };
    let settled =
        settled(triangles(), &[Edit::Brushes(vec![brush("degree", 3.0, 9.0), brush("side", 0.5, 1.5)])]).unwrap();
    assert_eq!(settled.loaded.frame(0, SIZE, settled.positions(0)).unwrap().selection.nodes, [3, 4]);
}
