//! The hyperbolic refocus and the sweep of cells, with their labels.

use std::sync::Arc;

use glam::Vec2;

use crate::graph::Column;
use crate::motion::{FrozenPane, PanePicture, Transition};
use crate::view::geometry::{encloses, signed_area};
use crate::view::text::wrap::Cell;
use crate::view::{Camera, Frame, Label, Rect, Request, Settings, Shape, Theme, Value, Views};

fn draw(view: &str, values: &[(&str, &str)]) -> (Arc<Frame>, Settings) {
    let (graph, views) = (Arc::new(crate::io::sample("tree").unwrap()), Views::default());
    let view = &**views.get(view).unwrap();
    let values: Vec<(String, Value)> = values.iter().map(|&(name, value)| (name.into(), value.into())).collect();
    let declared = [view.drawing_settings(), crate::motion::settings()].concat();
    let settings = Settings::resolve(&declared, values.iter().map(|(name, value)| (name, value))).unwrap();
    (Arc::new(Request::new(&graph, &settings, Vec2::new(900.0, 700.0)).frame(view).unwrap()), settings)
}

fn at(transition: &Transition, time: f32) -> PanePicture {
    transition.picture(Rect::default(), time, Camera::default())
}

fn resting(frame: &Arc<Frame>) -> FrozenPane {
    at(&Transition::at_rest(frame.clone()), 1.0).frozen()
}

fn toward(from: &FrozenPane, view: &str, values: &[(&str, &str)]) -> Transition {
    let (frame, settings) = draw(view, values);
    Transition::new(from, frame, &settings)
}

/// The last node's ancestors, from its parent up to the root.
fn ancestors(frame: &Frame) -> Vec<usize> {
    let parents = frame.graph.parents().unwrap();
    std::iter::successors(parents[parents.len() - 1], |&node| parents[node as usize])
        .map(|node| node as usize)
        .collect()
}

#[test]
fn a_hyperbolic_refocus_keeps_distances_and_geodesics_even_when_interrupted() {
    let start = draw("hyperbolic", &[]).0;
    let disk = start.guides.marks[0].mark.shape.bounds().unwrap();
    // The textbook formula for distance in the Poincaré disk.
    let distance = |one: Vec2, other: Vec2| {
        let [one, other] = [one, other].map(|point| ((point - disk.centre()) / disk.size() * 2.0).as_dvec2());
        (1.0 + 2.0 * one.distance_squared(other) / ((1.0 - one.length_squared()) * (1.0 - other.length_squared())))
            .acosh()
    };
    let focus = ancestors(&start)[0];
    let first = toward(&resting(&start), "hyperbolic", &[("centre", start.graph.id(focus))]);
    let left = distance(at(&first, 0.5).anchor(focus), disk.centre());
    assert!((left / distance(start.anchors[focus], disk.centre()) - 0.5).abs() < 1e-3);
    let second = toward(&at(&first, 0.6).frozen(), "hyperbolic", &[("centre", start.graph.id(1))]);
    assert!(at(&second, 0.999).anchor(1).distance(disk.centre()) < 0.1);
    for picture in [at(&first, 0.3), at(&first, 0.7), at(&second, 0.0), at(&second, 0.5)] {
        let now = picture.marks_on_screen();
        assert!(!picture.morph.is_still() && now.edges.len() > 20);
        for mark in &now.edges {
            let (Shape::Path { points, .. }, [source, target]) = (&mark.shape, now.edge_anchors(mark.row())) else {
                panic!()
            };
            let ([old_source, old_target], middle) = (start.edge_anchors(mark.row()), points[points.len() / 2]);
            let length = distance(old_source, old_target);
            assert!((distance(source, target) - length).abs() < 0.01);
            assert!(points[0].distance(source) < 0.1 && points[points.len() - 1].distance(target) < 0.1);
            assert!(
                distance(source, middle) + distance(middle, target) < length + 0.05 || source.distance(target) < 20.0
            );
        }
    }
}

#[test]
fn cells_never_overlap_while_drilling_down_or_up_or_unfolding() {
    let mut random = fastrand::Rng::with_seed(1);
    for view in ["sunburst", "icicle"] {
        let whole = draw(view, &[]).0;
        let ids: Vec<&str> = ancestors(&whole).into_iter().map(|node| whole.graph.id(node)).collect();
        let (deep, main) = (ids[0], ids[ids.len() - 2]);
        let mut moment = resting(&whole);
        for values in [&[("drill", main)][..], &[("drill", deep)], &[("collapsed", main)], &[("levels", "1")], &[]] {
            let transition = toward(&moment, view, values);
            for time in [0.25, 0.5, 0.75] {
                let cells: Vec<Vec<Vec2>> =
                    at(&transition, time).marks_on_screen().nodes.iter().map(|mark| mark.shape.outline()).collect();
                let points = (0..200).map(|_| Vec2::new(random.f32(), random.f32()) * whole.size);
                let layers: Vec<usize> =
                    points.map(|point| cells.iter().filter(|cell| encloses(cell, point)).count()).collect();
                // Arcs are cut into chords, so a point may lie in two cells by a hair.
                assert!(layers.iter().filter(|&&count| count > 1).count() <= 1, "{view} to {values:?} at {time}");
                assert!(layers.iter().filter(|&&count| count == 1).count() > 30, "{view} to {values:?} at {time}");
            }
            let area =
                |frame: &Frame| frame.nodes.iter().map(|mark| signed_area(&mark.shape.outline()).abs()).sum::<f32>();
            for (time, rest) in [(1e-3, &moment.frame), (0.999, &transition.target.frame)] {
                assert!((area(&at(&transition, time).marks_on_screen()) / area(rest) - 1.0).abs() < 0.02);
            }
            // The next one starts in mid-flight.
            moment = at(&transition, 0.8).frozen();
        }
    }
}

#[test]
fn the_lines_of_a_label_come_and_go_together() {
    let graph = Arc::new(crate::io::sample("florentine").unwrap());
    let graph = Arc::new(
        graph.with_node_column(Column::categories("label", (0..graph.node_count()).map(|_| Some("one two three")))),
    );
    let [from, to] = [25.0, 45.0].map(|width| {
        let mut frame = Frame::new(graph.clone(), Vec2::splat(300.0), Theme::Light);
        frame.anchors[0] = Vec2::splat(100.0);
        let cell = Cell::Box { room: Vec2::new(width, 90.0), amount: Some(width.into()) };
        frame.label(Label { cell: Some(cell), size: 9.0, ..Label::at(0, frame.anchors[0]) });
        Arc::new(frame)
    });
    let transition = Transition::new(&resting(&from), to, &Settings::resolve(&crate::motion::settings(), []).unwrap());
    let words =
        |time| at(&transition, time).labels.into_iter().map(|label| label.text.content).collect::<Vec<_>>().join("|");
    assert_eq!([0.1, 0.5, 0.9].map(words), ["one|two|three|45", "45", "one two|three|45"]);
}

#[test]
fn a_treemaps_leaves_never_overlap_while_drilling() {
    for tiling in ["squarified", "ordered", "strip", "slice-and-dice"] {
        let whole = draw("treemap", &[("tiling", tiling)]).0;
        let (above, parents) = (ancestors(&whole), whole.graph.parents().unwrap());
        let main = whole.graph.id(above[above.len() - 2]);
        let transition = toward(&resting(&whole), "treemap", &[("tiling", tiling), ("drill", main)]);
        let midway = at(&transition, 0.5).marks_on_screen();
        let leaves = midway.nodes.iter().filter(|mark| !parents.contains(&Some(mark.row() as u32)));
        let cells: Vec<Rect> =
            leaves.filter_map(|mark| mark.shape.bounds()).filter(|cell| cell.size().min_element() > 1.0).collect();
        let is_apart =
            |one: usize| !cells[..one].iter().any(|other| other.shrink(Vec2::splat(0.1)).overlaps(cells[one]));
        assert!(cells.len() > 10 && (0..cells.len()).all(is_apart), "{tiling}");
    }
}
