mod every_view;
mod flow;
mod in_order;

use std::sync::Arc;

use glam::Vec2;

use super::outline::insert_points;
use super::*;
use crate::graph::{Graph, GraphBuilder};
use crate::view::geometry::{distance_to_segment, sides, signed_area};
use crate::view::text::labels::Shown;
use crate::view::{Camera, Color, Frame, Link, Mark, Rect, Request, Settings, Shape, Theme, Value, Views};

const SIZE: Vec2 = Vec2::new(800.0, 600.0);
const RED: Color = Color::hex(0xff0000);

fn graph(ids: &[&str], edges: &[(usize, usize)]) -> Arc<Graph> {
    let mut builder = GraphBuilder::new("test", false);
    ids.iter().for_each(|id| _ = builder.node(id));
    edges.iter().for_each(|&(source, target)| _ = builder.edge(source, target));
    Arc::new(builder.build())
}

fn frame(graph: &Arc<Graph>, marks: impl IntoIterator<Item = (usize, Mark)>) -> Frame {
    let mut frame = Frame::new(graph.clone(), SIZE, Theme::Light);
    for (row, mark) in marks {
        frame.anchors[row] = mark.shape.bounds().unwrap().centre();
        frame.node(row, mark);
    }
    frame
}

fn star(random: &mut fastrand::Rng) -> Vec<Vec2> {
    let (corners, centre) = (random.usize(3..20), Vec2::new(random.f32(), random.f32()) * SIZE);
    let turn = std::f32::consts::TAU / corners as f32 * if random.bool() { 1.0 } else { -1.0 };
    (0..corners).map(|corner| centre + Vec2::from_angle(turn * corner as f32) * (10.0 + 50.0 * random.f32())).collect()
}

fn marks_at(from: Frame, to: Frame, values: &[(&str, Value)], time: f32) -> Frame {
    let values: Vec<(String, Value)> = values.iter().map(|(name, value)| ((*name).to_owned(), value.clone())).collect();
    let settings = Settings::resolve(&settings(), values.iter().map(|(name, value)| (name, value))).unwrap();
    let start = Transition::at_rest(Arc::new(from)).picture(Rect::default(), 1.0, Camera::default()).frozen();
    Transition::new(&start, Arc::new(to), &settings).picture(Rect::default(), time, Camera::default()).marks_on_screen()
}

#[test]
fn inserting_points_keeps_the_shape_and_every_old_point() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..200 {
        let original = star(&mut random);
        let (mut points, count) = (original.clone(), original.len() + random.usize(..40));
        insert_points(&mut points, count, true);
        assert_eq!(points.len(), count);
        assert!(original.iter().all(|point| points.contains(point)));
        assert!(
            points.iter().all(|&point| sides(&original).any(|(from, to)| distance_to_segment(point, from, to) < 1e-3))
        );
        assert!((signed_area(&points) / signed_area(&original) - 1.0).abs() < 1e-3);
    }
}

#[test]
fn a_morph_starts_and_ends_as_its_frames_and_never_flips() {
    let graph = graph(&["a"], &[]);
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..100 {
        let shapes = [star(&mut random), star(&mut random)];
        let areas = shapes.each_ref().map(|shape| signed_area(shape).abs());
        let area_at = |time| {
            let [from, to] = shapes.clone().map(|shape| frame(&graph, [(0, Mark::polygon(shape, RED))]));
            signed_area(&marks_at(from, to, &[], time).nodes[0].shape.outline()).abs()
        };
        assert!((area_at(1e-4) / areas[0] - 1.0).abs() < 1e-2 && (area_at(1.0 - 1e-4) / areas[1] - 1.0).abs() < 1e-2);
        assert!(area_at(0.5) > 0.5 * areas[0].min(areas[1]));
    }
}

#[test]
fn a_rectangle_and_a_part_of_a_ring_morph_corner_to_corner() {
    let arc = |radius: f32| (0..=20).map(move |step| Vec2::from_angle(step as f32 * 0.05) * radius);
    let mut sector: Vec<Vec2> = arc(300.0).chain(arc(200.0).rev()).collect();
    let (corners, area) = (Rect::new(Vec2::ZERO, Vec2::new(400.0, 10.0)).corners(), signed_area(&sector));
    let (mut rectangle, ends) = (corners.to_vec(), [0, 20, 21, 41].map(|index| sector[index]));
    assert!(super::outline::match_corners(&mut rectangle, &mut sector));
    assert!(rectangle.len() == sector.len() && (signed_area(&sector) / area - 1.0).abs() < 1e-4);
    assert!(rectangle.iter().zip(&sector).all(|(old, new)| corners.contains(old) == ends.contains(new)));
}

#[test]
fn both_rules_pair_five_marks_with_two() {
    let graph = graph(&["a"], &[]);
    let discs =
        |count: usize| frame(&graph, (0..count).map(|index| (0, Mark::disc(Vec2::X * 100.0 * index as f32, 5.0, RED))));
    for (rule, expected) in [("spread", [0.0, 0.0, 0.0, 100.0, 100.0]), ("last", [0.0, 100.0, 100.0, 100.0, 100.0])] {
        let nearly_there = marks_at(discs(5), discs(2), &[("pairing", rule.into())], 0.9999);
        let found: Vec<f32> =
            nearly_there.nodes.iter().map(|mark| mark.shape.bounds().unwrap().centre().x.round()).collect();
        assert_eq!(found, expected);
    }
}

#[test]
fn edges_stay_attached_when_staged_and_staggered() {
    let graph = graph(&["a", "b"], &[(0, 1)]);
    let at = |a: Vec2, b: Vec2| frame(&graph, [(0, Mark::disc(a, 5.0, RED)), (1, Mark::disc(b, 5.0, RED))]);
    let mut from = at(Vec2::new(10.0, 10.0), Vec2::new(700.0, 50.0));
    from.edge(0, Mark::link(Link::straight(1.0), RED));
    let mut to = at(Vec2::new(300.0, 500.0), Vec2::new(100.0, 200.0));
    to.edge(0, Mark::path(vec![to.anchors[0], SIZE / 2.0, to.anchors[1]], 1.0, RED));
    for time in [0.1, 0.4, 0.6, 0.9] {
        let now = marks_at(from.clone(), to.clone(), &[("staged", true.into()), ("stagger", 0.5.into())], time);
        let Shape::Path { points, .. } = &now.edges[0].shape else { panic!("the edge is no path") };
        assert!(points[0].distance(now.anchors[0]) < 1e-2 && points[2].distance(now.anchors[1]) < 1e-2);
    }
}

#[test]
fn nodes_match_by_id_across_graphs_and_the_rest_grow_or_shrink() {
    let disc = |x: f32| Mark::disc(Vec2::X * x, 10.0, RED);
    let from = frame(&graph(&["gone", "kept"], &[]), [(0, disc(0.0)), (1, disc(100.0))]);
    let to = frame(&graph(&["kept", "new"], &[]), [(0, disc(300.0)), (1, disc(500.0))]);
    let half_way = marks_at(from, to, &[], 0.5);
    for (id, x, diameter) in [("gone", 0.0, 10.0), ("kept", 200.0, 20.0), ("new", 500.0, 10.0)] {
        let bounds =
            half_way.nodes.iter().find(|mark| half_way.graph.id(mark.row()) == id).unwrap().shape.bounds().unwrap();
        assert_eq!((bounds.centre().x, bounds.size().x), (x, diameter));
    }
}

#[test]
fn a_switch_in_mid_flight_continues_from_what_is_shown() {
    let graph = graph(&["a", "b", "c", "d"], &[(0, 1), (1, 2), (2, 0), (2, 3)]);
    let views = Views::default();
    let draw = |name: &str| {
        let view = views.get(name).unwrap();
        let settings = Settings::resolve(&[view.drawing_settings(), settings()].concat(), []).unwrap();
        (Arc::new(Request::new(&graph, &settings, SIZE).frame(&**view).unwrap()), settings)
    };
    let show = |transition: &Transition, time| transition.picture(Rect::default(), time, Camera::default());
    let extent = |picture: &PanePicture, row: usize| {
        let marks = picture.marks_on_screen().nodes;
        marks
            .iter()
            .filter(|mark| mark.row() == row)
            .filter_map(|mark| mark.shape.bounds())
            .reduce(Rect::union)
            .unwrap()
    };
    let (parallel, settings) = draw("parallel");
    let first = Transition::new(&show(&Transition::at_rest(draw("scatter").0), 1.0).frozen(), parallel, &settings);
    let interrupted = show(&first, 0.4);
    let resumed = show(&Transition::new(&interrupted.frozen(), draw("radial").0, &settings), 1e-3);
    for row in 0..4 {
        let (before, after) = (extent(&interrupted, row), extent(&resumed, row));
        assert!(before.min.distance(after.min) < 0.1 && before.max.distance(after.max) < 0.1);
    }
}

#[test]
fn arctan_easing_does_most_of_its_moving_in_the_middle_third() {
    let at = |time| Easing::Arctan.at(time);
    assert!(at(0.0).abs() < 1e-6 && (at(1.0) - 1.0).abs() < 1e-6);
    assert!(at(2.0 / 3.0) - at(1.0 / 3.0) > 0.6);
}

#[test]
fn a_trail_covers_the_way_so_far_and_is_gone_at_the_end() {
    let graph = graph(&["a", "b"], &[]);
    let line = |y: f32| Mark::stroke(Vec2::new(100.0, y), Vec2::new(300.0, y), 1.0, RED);
    let from = frame(&graph, [(0, line(100.0)), (1, line(0.0))]);
    let mut to = frame(&graph, [(0, line(500.0)), (1, line(600.0))]);
    to.selection.nodes = vec![0];
    let trail = |time| {
        let guides = marks_at(from.clone(), to.clone(), &[("trails", true.into())], time).guides.marks;
        guides.iter().filter_map(|guide| guide.mark.shape.bounds()).reduce(Rect::union)
    };
    let swept = trail(0.5).unwrap();
    assert!(swept.min.distance(Vec2::new(100.0, 100.0)) < 1.0 && swept.max.distance(Vec2::new(300.0, 300.0)) < 1.0);
    assert_eq!((trail(0.0), trail(1.0)), (None, None));
}

#[test]
fn labels_neither_cross_nor_blink_in_a_morph() {
    let graph = Arc::new(
        crate::io::read(&["sample:communities".into()], &Default::default(), &Default::default()).unwrap().graph,
    );
    let views = Views::default();
    let settings = |name: &str| {
        Settings::resolve(&[views.get(name).unwrap().drawing_settings(), settings()].concat(), []).unwrap()
    };
    let draw =
        |name: &str| Arc::new(Request::new(&graph, &settings(name), SIZE).frame(&**views.get(name).unwrap()).unwrap());
    let start = Transition::at_rest(draw("radial"));
    let moment = start.picture(Rect::default(), 1.0, Camera::default()).frozen();
    let transition = Transition::new(&moment, draw("scatter"), &settings("scatter"));
    let pictures: Vec<_> =
        (0..=200).map(|step| transition.picture(Rect::default(), step as f32 / 200.0, Camera::default())).collect();
    assert_eq!(pictures[0].texts_on_screen().len(), moment.frame.guides.texts.len() + moment.labels.len());
    for picture in &pictures {
        let letters = |label: &Shown| {
            label.on_screen(|node| picture.anchor(node), picture.projection()).bounds().shrink(Vec2::splat(1.5))
        };
        let legible: Vec<_> = picture.labels.iter().filter(|label| label.text.color.alpha() > 0.05).collect();
        for (index, label) in legible.iter().enumerate() {
            let crossed = legible[..index].iter().find(|other| letters(label).overlaps(letters(other)));
            assert_eq!(crossed, None, "{} at {}", label.text.content, picture.time);
        }
    }
    let mut stays = 0;
    for label in pictures[0].labels.iter().chain(&pictures[200].labels) {
        let opacity = |picture: &PanePicture| {
            let same =
                picture.labels.iter().filter(|other| (other.node, other.text.bold) == (label.node, label.text.bold));
            same.map(|other| other.text.color.alpha()).sum::<f32>()
        };
        let opacities: Vec<f32> = pictures.iter().map(opacity).collect();
        let rises: Vec<f32> = opacities.windows(2).map(|pair| pair[1] - pair[0]).filter(|rise| *rise != 0.0).collect();
        assert!(rises.is_sorted_by_key(|rise| *rise > 0.0), "{} fades out after fading in", label.text.content);
        stays += usize::from(rises.is_empty());
    }
    assert!(stays > 0 && !pictures[200].labels.is_empty());
}

#[test]
fn the_new_focus_keeps_its_label_throughout_a_refocus() {
    let (graph, views) = (Arc::new(crate::io::sample("florentine").unwrap()), Views::default());
    let radial = &**views.get("radial").unwrap();
    let [(from, _), (to, settings)] = ["Medici", "Strozzi"].map(|focus| {
        let settings = Settings::resolve(&[radial.drawing_settings(), settings()].concat(), []).unwrap();
        let settings = settings.with("focus", focus);
        (Arc::new(Request::new(&graph, &settings, SIZE).frame(radial).unwrap()), settings)
    });
    let moment = Transition::at_rest(from).picture(Rect::default(), 1.0, Camera::default()).frozen();
    let transition = Transition::new(&moment, to, &settings);
    for step in 0..=20 {
        let labels = transition.picture(Rect::default(), step as f32 / 20.0, Camera::default()).labels;
        assert!(
            labels.iter().any(|label| label.text.content == "Strozzi" && label.text.color.alpha() == 1.0),
            "{step}"
        );
    }
}
