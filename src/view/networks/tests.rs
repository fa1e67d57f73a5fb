//! The promises of the matrix, NodeTrix, circular, arc and substrate views.

use std::collections::BTreeSet;
use std::sync::Arc;

use glam::Vec2;

use crate::graph::{Column, Graph, GraphBuilder, Values};
use crate::view::geometry::distance_to_segment;
use crate::view::shared::hierarchy::tests::{boxes, draw, graph_of, says, settings, try_draw};
use crate::view::{Frame, Rect, Request, Shape, Views};

pub(crate) fn network(nodes: usize, directed: bool, edges: impl IntoIterator<Item = (usize, usize)>) -> Graph {
    let mut builder = GraphBuilder::new("test", directed);
    (0..nodes).for_each(|node| _ = builder.node(&node.to_string()));
    edges.into_iter().for_each(|(source, target)| _ = builder.edge(source, target));
    builder.build()
}

pub(crate) fn shuffled(random: &mut fastrand::Rng, count: usize) -> Vec<usize> {
    let mut rows: Vec<usize> = (0..count).collect();
    random.shuffle(&mut rows);
    rows
}

/// Four cliques of six, by the remainder of a row over four. The first three edges join them.
pub(crate) fn cliques() -> Graph {
    let inside = (0..24).flat_map(|node| (node + 4..24).step_by(4).map(move |other| (node, other)));
    network(24, false, [(0, 1), (4, 5), (2, 3)].into_iter().chain(inside))
}

fn path(frame: &Frame, edge: usize) -> &[Vec2] {
    match &frame.edges.iter().find(|mark| mark.row() == edge).unwrap().shape {
        Shape::Path { points, .. } => points,
        other => panic!("edge {edge} is {other:?}"),
    }
}

#[test]
fn a_cell_lies_in_its_sources_row_and_its_targets_column() {
    for (directed, cells) in [(true, 4), (false, 7)] {
        let graph = Arc::new(network(5, directed, [(0, 3), (4, 1), (2, 2), (1, 0)]));
        let frame = draw(&graph, "matrix", &[]);
        assert_eq!(frame.edges.len(), cells);
        for mark in &frame.edges {
            let ([source, target], at) = (frame.edge_anchors(mark.row()), mark.shape.bounds().unwrap().centre());
            assert!(
                at.distance(source.with_x(target.x)) < 0.01 || !directed && at.distance(target.with_x(source.x)) < 0.01
            );
        }
    }
}

#[test]
fn a_matrix_has_marks_for_its_edges_and_nodes_only() {
    let frame = draw(
        &Arc::new(network(20_000, true, [(0, 1), (7, 19_999)])),
        "matrix",
        &[("order", "input"), ("color", "none")],
    );
    assert_eq!((frame.edges.len(), frame.nodes.len()), (2, 40_000));
    assert!(frame.guides.marks.len() < 10);
}

#[test]
fn nodetrix_makes_cells_of_cliques_and_joins_them_at_their_borders() {
    let graph = Arc::new(cliques());
    let frame = draw(&graph, "nodetrix", &[]);
    let matrices = [0, 1, 2, 3].map(|clique| {
        let cells = frame.edges.iter().filter(|mark| mark.row() >= 3 && graph.ends(mark.row()).0 % 4 == clique);
        assert_eq!(cells.clone().filter(|mark| matches!(mark.shape, Shape::Bar { .. })).count(), 30);
        cells.filter_map(|mark| mark.shape.bounds()).reduce(Rect::union).unwrap()
    });
    assert!((0..4).all(|one| (0..one).all(|other| !matrices[one].overlaps(matrices[other]))));
    for (edge, (source, _)) in graph.all_ends().enumerate().take(3) {
        let (start, matrix) = (path(&frame, edge)[0], matrices[source % 4]);
        assert!(!matrix.contains(start) && matrix.shrink(Vec2::splat(-1.0)).contains(start));
        assert!((start - frame.anchors[source]).abs().min_element() < 0.01);
    }
}

#[test]
fn nodetrix_links_go_around_the_matrices() {
    let mut random = fastrand::Rng::with_seed(1);
    let inside = (0..72).flat_map(|node| (node + 1..node / 6 * 6 + 6).map(move |other| (node, other)));
    let between: Vec<_> = (0..150).map(|_| (random.usize(..90), random.usize(..90))).collect();
    let names: Vec<String> = (0..90).map(|node| if node < 72 { node / 6 } else { node }.to_string()).collect();
    let teams = Column::categories("team", names.iter().map(|name| Some(name.as_str())));
    let graph = Arc::new(network(90, false, inside.chain(between)).with_node_column(teams));
    let frame = draw(&graph, "nodetrix", &[("matrices", "team")]);
    let matrices: Vec<Rect> = frame.anchors[..72].chunks(6).filter_map(|team| Rect::enclosing(team.to_vec())).collect();
    for mark in frame.edges.iter().filter(|mark| !matches!(mark.shape, Shape::Bar { .. })) {
        let line = if let Shape::Path { points, .. } = &mark.shape {
            points.clone()
        } else {
            frame.edge_anchors(mark.row()).into()
        };
        let mut points =
            line.windows(2).flat_map(|piece| (0..40_u8).map(|step| piece[0].lerp(piece[1], f32::from(step) / 40.0)));
        assert!(points.all(|point| !matrices.iter().any(|matrix| matrix.contains(point))), "edge {}", mark.row());
    }
}

#[test]
fn bundling_draws_parallel_edges_together_and_none_leaves_them_straight() {
    let graph = Arc::new(cliques());
    let gap = |strength| {
        let frame = draw(&graph, "circular", &[("order", "community"), ("bundling", strength)]);
        let (centre, points) = (frame.anchors.iter().sum::<Vec2>() / 24.0, path(&frame, 0));
        let radius = frame.anchors[0].distance(centre);
        assert!(frame.anchors.iter().all(|anchor| (anchor.distance(centre) / radius - 1.0).abs() < 0.01));
        let [source, target] = frame.edge_anchors(0);
        assert!(points[0].distance(source) < 0.01 && points[points.len() - 1].distance(target) < 0.01);
        assert_eq!(points.iter().all(|&point| distance_to_segment(point, source, target) < 0.5), strength == "0.0001");
        points[points.len() / 2].distance(path(&frame, 1)[points.len() / 2])
    };
    assert!(gap("1") * 5.0 < gap("0.0001"));
}

#[test]
fn bars_on_the_rim_are_as_long_as_their_values() {
    let graph = Arc::new(network(3, false, []).with_node_column(Column::numbers("mass", vec![1.0, 4.0, f64::NAN])));
    let frame = draw(&graph, "circular", &[("rim", "mass")]);
    let length =
        |mark: &crate::view::Mark| if let Shape::Bar { from, to, .. } = mark.shape { from.distance(to) } else { 0.0 };
    let lengths: Vec<f32> = frame.nodes.iter().map(length).filter(|&length| length > 0.0).collect();
    assert!(lengths.len() == 2 && (lengths[1] / lengths[0] - 4.0).abs() < 1e-3);
}

#[test]
fn arcs_show_direction_by_their_side_and_threads_follow_time() {
    let is_above = |frame: &Frame, edge| path(frame, edge)[2].y < frame.anchors[0].y;
    let frame = draw(&Arc::new(network(3, true, [(0, 2), (2, 1)])), "arc", &[("order", "input")]);
    assert_eq!([0, 1].map(|edge| is_above(&frame, edge)), [true, false]);

    let sent = Column::new("sent", Values::Time(vec![0.0, 600.0, 60.0, 2400.0]));
    let thread = Arc::new(graph_of(&[0, 0, 1]).with_node_column(sent));
    let frame = draw(&thread, "arc", &[]);
    assert!([0, 2, 1, 3].map(|node| frame.anchors[node].x).is_sorted());
    assert_eq!([0, 1, 2].map(|edge| is_above(&frame, edge)), [true, true, false]);
    let at = draw(&thread, "arc", &[("to_scale", "true")]).anchors;
    assert!(((at[1].x - at[0].x) / (at[3].x - at[0].x) - 0.25).abs() < 1e-4);
}

#[test]
fn substrates_keep_types_apart_place_by_value_and_filter_by_pair() {
    let kinds = Column::categories("kind", ["law", "case", "law", "case"].into_iter().map(Some));
    let graph = network(4, true, [(0, 1), (1, 0), (3, 1), (2, 3)]).with_node_column(kinds);
    let graph = Arc::new(graph.with_node_column(Column::numbers("year", vec![4.0, 1.0, 2.0, 3.0])));
    let frame = draw(&graph, "substrate", &[]);
    assert!([1, 2, 3, 0].map(|node| frame.anchors[node].x).is_sorted());
    for (node, key) in [(0, "region law"), (1, "region case"), (2, "region law"), (3, "region case")] {
        let region = frame.guides.marks.iter().find(|guide| guide.key.as_deref() == Some(key)).unwrap();
        assert!(region.mark.shape.bounds().unwrap().contains(frame.anchors[node]));
    }
    let edges =
        |key, value| draw(&graph, "substrate", &[(key, value)]).edges.iter().map(|mark| mark.row()).collect::<Vec<_>>();
    assert_eq!(frame.controls.handles[0].changes[0].1.to_string(), "law>case");
    assert_eq!((edges("pairs", "law>case"), edges("reach", "within")), (vec![0, 3], vec![2]));
    assert!(try_draw(&graph, "substrate", &[("pairs", "law>cse")]).unwrap_err().to_string().contains("`case`, `law`"));

    let rows = boxes(&draw(&graph, "substrate", &[("arrangement", "lists")]));
    assert!(
        rows[0].min.x == rows[2].min.x
            && rows[0].max.y <= rows[2].min.y + 0.01
            && rows[3].max.y <= rows[1].min.y + 0.01
    );
}

#[test]
fn nodes_of_one_value_pile_up_and_keep_their_arcs() {
    let years = Column::numbers("year", (0..90).map(|node| f64::from(node % 3)).collect());
    let graph = Arc::new(network(90, false, [(30, 61)]).with_node_column(years));
    let frame = draw(&graph, "arc", &[("order_by", "year"), ("to_scale", "true")]);
    let at = &frame.anchors;
    assert!(
        (0..90).all(|node| at[node].x == at[node % 3].x && (0..node).all(|other| at[node].distance(at[other]) > 5.0))
    );
    let arc = path(&frame, 0);
    assert!(arc[0].distance(at[30]) < 0.01 && arc[arc.len() - 1].distance(at[61]) < 0.01 && says(&frame, "piled up"));
}

/// So many teams of five, known by their codes, with a link between every two.
fn teams(count: usize) -> Arc<Graph> {
    let links = (0..count).flat_map(|one| (0..one).map(move |other| (one, other)));
    let codes = Column::numbers("team", (0..5 * count).map(|node| (node % count) as f64).collect());
    Arc::new(network(5 * count, false, links).with_node_column(codes))
}

#[test]
fn many_codes_still_form_named_and_coloured_groups() {
    let frame = draw(&teams(20), "matrix", &[("order_by", "team")]);
    let blocks =
        frame.guides.marks.iter().filter(|guide| guide.key.as_ref().is_some_and(|key| key.starts_with("block")));
    assert_eq!(blocks.count(), 20);
    assert!(says(&frame, "team 19") && !says(&frame, "community"));
}

#[test]
fn a_cell_is_found_under_the_pointer() {
    let frame = draw(&Arc::new(network(5, true, [(0, 3), (4, 1)])), "matrix", &[]);
    let cell = |row: usize, column: usize| {
        let point = frame.anchors[row].with_x(frame.anchors[column].x);
        frame.edge_at(point, 1.0, 1.0, None).map(|(mark, _)| mark.row())
    };
    assert_eq!([cell(0, 3), cell(4, 1), cell(3, 0)], [Some(0), Some(1), None]);
}

#[test]
fn switches_keep_their_places_and_every_pair_has_one() {
    let graph = teams(9);
    let with = |key, value: &str| draw(&graph, "substrate", &[("regions", "team"), (key, value)]);
    let areas = |frame: &Frame| frame.controls.handles.iter().map(|handle| handle.area).collect::<Vec<_>>();
    let (plain, chosen) = (with("pairs", ""), with("pairs", "7>8"));
    assert_eq!((areas(&plain), plain.controls.handles.len()), (areas(&chosen), 36));
    assert!(chosen.edges.len() == 1 && graph.ends(chosen.edges[0].row()) == (8, 7));

    let on_page = |page: usize| {
        let settings = settings("substrate", &[("regions", "team"), ("switch_page", &page.to_string())]);
        let view = Views::default().get("substrate").unwrap().clone();
        let frame = Request::new(&graph, &settings, Vec2::new(700.0, 400.0)).frame(&*view).unwrap();
        let areas = areas(&frame);
        assert!(
            says(&frame, "more")
                && (0..areas.len()).all(|one| !areas[..one].iter().any(|other| other.overlaps(areas[one])))
        );
        frame.controls.handles.into_iter().filter(|handle| handle.changes[0].0 == "pairs")
    };
    let offered: BTreeSet<String> = (0..10).flat_map(on_page).map(|handle| handle.changes[0].1.to_string()).collect();
    assert_eq!(offered.len(), 36);
}
