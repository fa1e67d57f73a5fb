//! What holds for every registered view, and for the morph between any two.

use std::sync::Arc;

use glam::Vec2;

use crate::graph::{Column, Graph, GraphBuilder};
use crate::motion::Transition;
use crate::view::{Camera, Frame, Mark, Rect, Request, Setting, SettingKind, Settings, Value, View, Views};

const SIZE: Vec2 = Vec2::new(900.0, 700.0);

fn draw(view: &dyn View, graph: &Arc<Graph>, size: Vec2, change: Option<(&str, Value)>) -> crate::Result<Frame> {
    let change = change.map(|(name, value)| (name.to_owned(), value));
    let settings = Settings::resolve(&view.drawing_settings(), change.iter().map(|(name, value)| (name, value)))?;
    let spiral: Vec<Vec2> =
        (0..graph.node_count()).map(|node| Vec2::from_angle(node as f32 * 2.4) * node as f32).collect();
    Request { positions: &spiral, ..Request::new(graph, &settings, size) }.frame(view)
}

/// The bounds of a node's marks.
fn bounds(frame: &Frame, id: &str) -> Option<Rect> {
    let marks = frame.nodes.iter().filter(|mark| frame.graph.id(mark.row()) == id);
    marks.filter_map(|mark| mark.shape.bounds()).reduce(Rect::union)
}

fn is_finite(frame: &Frame) -> bool {
    let finite = |mark: &Mark| mark.shape.outline().iter().all(|point| point.is_finite());
    frame.nodes.iter().chain(&frame.edges).chain(frame.guides.marks.iter().map(|guide| &guide.mark)).all(finite)
}

#[test]
fn every_view_morphs_into_every_other_without_a_jump() {
    let (views, graph) = (Views::default(), Arc::new(crate::io::sample("florentine").unwrap()));
    let frames: Vec<_> =
        views.iter().map(|view| (view.name(), Arc::new(draw(view, &graph, SIZE, None).unwrap()))).collect();
    let settings = Settings::resolve(&crate::motion::settings(), []).unwrap();
    let picture = |transition: &Transition, time| transition.picture(Rect::default(), time, Camera::default());
    for (start, from) in &frames {
        let moment = picture(&Transition::at_rest(from.clone()), 1.0).frozen();
        for (end, to) in frames.iter().filter(|(end, _)| end != start) {
            let transition = Transition::new(&moment, to.clone(), &settings);
            let [early, middle, late] = [0.001, 0.5, 0.999].map(|time| picture(&transition, time).marks_on_screen());
            assert!([&early, &middle, &late].into_iter().all(is_finite), "{start} to {end}");
            let mut moved = 0;
            for id in (0..graph.node_count()).map(|node| graph.id(node)) {
                let apart = |one: &Frame, other: &Frame| {
                    let (one, other) = bounds(one, id).zip(bounds(other, id))?;
                    Some(one.min.distance(other.min).max(one.max.distance(other.max)))
                };
                for (near, rest) in [(&early, from), (&late, to)] {
                    assert!(bounds(rest, id).is_none() || apart(near, rest).unwrap() < 1.0, "{start} to {end}: {id}");
                }
                moved += usize::from([from, to].iter().all(|rest| apart(&middle, rest).is_some_and(|gap| gap > 1.0)));
            }
            assert!(moved * 4 > graph.node_count(), "{start} to {end} hardly moves");
        }
    }
}

#[test]
fn every_view_draws_awkward_graphs_with_each_choice_and_in_any_pane() {
    let build = |nodes: usize, edges: &[(usize, usize)], is_tree: bool| {
        let mut builder = GraphBuilder::new("awkward", true);
        (0..nodes).for_each(|node| _ = builder.node(&format!("/{}", "'".repeat(node))));
        for &(source, target) in edges {
            builder.edge(source, target);
            if is_tree {
                builder.parent(target, source);
            }
        }
        builder.node_column(Column::numbers("size", [0.0, -1.0, f64::NAN, 1e-30, 7.0][..nodes].to_vec()));
        Arc::new(builder.build())
    };
    let tangle = [(0, 0), (0, 1), (0, 1), (1, 2), (2, 0), (2, 3)];
    let graphs = [
        build(0, &[], false),
        build(1, &[], false),
        build(3, &[], false),
        build(5, &tangle, false),
        build(5, &tangle[1..], true),
    ];
    let choices = |setting: Setting| -> Vec<(&str, Value)> {
        match setting.kind {
            SettingKind::Choice { choices } => {
                choices[1..].iter().map(|&choice| (setting.name, choice.into())).collect()
            }
            SettingKind::Flag => vec![(setting.name, (setting.default != Value::Flag(true)).into())],
            SettingKind::Number { min, max } => vec![(setting.name, min.into()), (setting.name, max.into())],
            _ => Vec::new(),
        }
    };
    for view in Views::default().iter() {
        for (index, graph) in graphs.iter().enumerate() {
            for size in [SIZE, Vec2::new(60.0, 45.0), Vec2::ZERO] {
                assert!(
                    is_finite(&draw(view, graph, size, None).unwrap()),
                    "{} of graph {index} at {size}",
                    view.name()
                );
            }
            // A choice may be refused for such data, as long as it is with a message.
            for change in view.settings().into_iter().flat_map(choices) {
                let frame = draw(view, graph, SIZE, Some(change.clone()));
                assert!(frame.iter().all(is_finite), "{} of graph {index} with {change:?}", view.name());
            }
        }
    }
}

#[test]
fn an_arrowhead_after_a_path_fades_instead_of_splitting_the_line() {
    let (views, graph) = (Views::default(), Arc::new(crate::io::sample("pedigree").unwrap()));
    let [from, to] =
        ["layered", "matrix"].map(|name| Arc::new(draw(&**views.get(name).unwrap(), &graph, SIZE, None).unwrap()));
    let start = Transition::at_rest(from).picture(Rect::default(), 1.0, Camera::default()).frozen();
    let transition = Transition::new(&start, to, &Settings::resolve(&crate::motion::settings(), []).unwrap());
    let count = |time| transition.picture(Rect::default(), time, Camera::default()).marks_on_screen().edges.len();
    assert_eq!((count(0.01), count(0.9)), (2 * graph.edge_count(), graph.edge_count()));
}
