//! What holds for the pictures of every view, and what groups and paths add to them.

use std::sync::Arc;

use glam::Vec2;

use super::*;
use crate::force::{CpuSolver, Solver};
use crate::graph::{Graph, GraphBuilder};
use crate::view::{Camera, Frame, Rect, Views};
use crate::{Progress, Result, io};

const SIZE: Vec2 = Vec2::new(900.0, 600.0);

fn still(graph: Graph, edits: &[Edit]) -> Result<Still> {
    let views = Views::default();
    let stage =
        Stage { scene: Arc::new(Scene::default().edited(0, edits, &views)?), data: Arc::new(graph.into()), views };
    let on_cpu = |model, start| Ok(Box::new(CpuSolver::new(model, start)?) as Box<dyn Solver>);
    Still::settle(stage, None, &on_cpu, &Progress::default())
}

fn frame(graph: Graph, settings: &[(&str, &str)], filters: Vec<Filter>) -> Frame {
    let edits =
        settings.iter().map(|&(name, value)| Edit::Set(name.into(), value.into())).chain([Edit::Filters(filters)]);
    let still = still(graph, &edits.collect::<Vec<_>>()).unwrap();
    still.stage.frame(0, SIZE, still.positions(0)).unwrap()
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
                let still = still(graph.clone(), &[Edit::View(view.into()), filters])?;
                for size in [SIZE, Vec2::ZERO, Vec2::new(3.0, 500.0)] {
                    let pane = &Passage::at_rest(&still, size)?.picture(1.0).panes[0];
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
    let still = still(io::sample("communities").unwrap(), &[]).unwrap();
    let frame = Arc::new(still.stage.frame(0, SIZE, still.positions(0)).unwrap());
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
        let hull = hulls.guides.iter().find(|guide| guide.key == Some(format!("hull {value}"))).unwrap();
        assert!(
            hulls.anchors[members].iter().all(|&at| crate::view::geometry::encloses(&hull.mark.shape.outline(), at))
        );
    }
    let handle = hulls.handles.iter().find(|handle| handle.hint == "Collapse a").unwrap();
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
