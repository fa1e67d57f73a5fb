//! Edges are picked and selected like nodes, in every view that draws them.

use std::sync::Arc;

use glam::Vec2;

use crate::graph::{Column, GraphBuilder};
use crate::motion::Transition;
use crate::scene::*;
use crate::view::{Camera, Frame, Shape, Views};

const SIZE: Vec2 = Vec2::new(900.0, 600.0);
const PLACES: [Vec2; 4] = [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y];

/// A square with a repeated edge and a loop.
fn frame(view: &str, selected: &[&str]) -> Frame {
    let mut builder = GraphBuilder::new("square", true);
    ["a", "b", "c", "d"].into_iter().for_each(|id| _ = builder.node(id));
    [(0, 1), (0, 1), (1, 2), (2, 3), (3, 0), (3, 3)].into_iter().for_each(|(from, to)| _ = builder.edge(from, to));
    builder.edge_column(Column::numbers("weight", vec![1.0, 2.5, 3.0, 4.0, 5.0, 6.0]));
    let (views, select) = (Views::default(), Edit::Select(selected.iter().map(|&id| id.to_owned()).collect()));
    let scene = Arc::new(Scene::default().edited(0, &[Edit::View(view.into()), select], &views).unwrap());
    LoadedScene { scene, data: Arc::new(builder.build().into()), views }.frame(0, SIZE, &PLACES).unwrap()
}

#[test]
fn every_edge_that_is_drawn_can_be_picked_at_any_zoom() {
    let mut tried = 0;
    for (view, zoom) in Views::default().iter().flat_map(|view| [(view.name(), 1.0), (view.name(), 4.0)]) {
        let frame = frame(view, &[]);
        let projection = Camera { zoom, ..Camera::default() }.projection(SIZE);
        let on_screen = frame.projected(projection);
        for edge in frame.edges.iter().map(|mark| mark.row()) {
            let points = on_screen.edges.iter().filter(|mark| mark.row() == edge).flat_map(|mark| match &mark.shape {
                Shape::Bar { from, to, .. } => vec![from.lerp(*to, 0.25), from.lerp(*to, 0.5), from.lerp(*to, 0.75)],
                Shape::Path { points, .. } => points.windows(2).map(|pair| pair[0].midpoint(pair[1])).collect(),
                shape => shape.bounds().map(|bounds| bounds.centre()).into_iter().collect(),
            });
            let pick = |point| frame.edge_at(projection.invert(point), 1.0 / zoom, zoom, None);
            // Some views draw repeats as one line.
            let is_found =
                |point| pick(point).is_some_and(|(mark, _)| frame.graph.ends(mark.row()) == frame.graph.ends(edge));
            assert!(points.into_iter().any(is_found), "{view} at {zoom}: edge {edge}");
            tried += 1;
        }
        assert!(frame.edge_at(Vec2::splat(-500.0), 2.0, zoom, None).is_none());
    }
    assert!(tried > 100);
}

#[test]
fn a_selected_edge_is_inked_alone_and_carries_a_label_that_follows_both_ends() {
    let frame = frame("force", &["a → b #2"]);
    let inked = frame.edges.iter().filter(|mark| mark.paint.fill == frame.theme.ink()).map(|mark| mark.row());
    assert_eq!((inked.collect::<Vec<_>>(), &frame.selection.nodes[..]), (vec![1], &[0, 1][..]));
    let (anchors, transition) = (frame.anchors.clone(), Transition::at_rest(Arc::new(frame)));
    let picture = transition.picture(Default::default(), 1.0, Camera::default());
    let label = picture.labels.iter().find(|label| label.text.content == "2.5").unwrap();
    let at = |shift: Vec2| label.on_screen(|node| anchors[node] + shift * node as f32, picture.projection()).at;
    assert!(at(Vec2::ZERO).distance(anchors[0].midpoint(anchors[1])) < 60.0);
    assert!((at(Vec2::splat(10.0)) - at(Vec2::ZERO)).abs_diff_eq(Vec2::splat(5.0), 1e-3));
}
