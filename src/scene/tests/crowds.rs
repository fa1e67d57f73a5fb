//! Which marks make a crowd, links in place of marks, and bundles.

use std::collections::BTreeSet;
use std::sync::Arc;

use glam::Vec2;

use super::planted::Planted;
use crate::scene::{Edit, Filter};
use crate::view::{Camera, CrowdLayer, Frame, Mark, Shape, Tier};

fn layers(planted: &Planted) -> Vec<CrowdLayer> {
    planted.frame().crowds.layers().collect()
}

fn by_row(mut marks: Vec<Mark>) -> Vec<Mark> {
    marks.sort_by_key(Mark::row);
    marks
}

fn spelled_out(mut frame: Frame) -> Frame {
    frame.spell_out_links();
    frame
}

#[test]
fn marks_are_a_crowd_where_they_pile_up_or_where_the_setting_says() {
    let (few, many) = (Planted::new(300, 900, 6), Planted::new(12_000, 30_000, 6));
    assert_eq!(layers(&few), []);
    assert_eq!(layers(&few.with(&["crowds=on"])), [CrowdLayer::Edges, CrowdLayer::Nodes]);
    assert_eq!(layers(&many), [CrowdLayer::Edges, CrowdLayer::Nodes]);
    assert_eq!(layers(&many.with(&["crowds=off"])), []);
    assert_eq!(layers(&many.with(&["parallel"])), [CrowdLayer::Nodes]);
    for view in ["circular", "arc"] {
        assert!(layers(&many.with(&[view])).contains(&CrowdLayer::Edges), "{view}");
    }
    assert_eq!(layers(&many.with(&["treemap"])), []);
}

#[test]
fn links_are_the_marks_that_the_edges_would_have_had() {
    let planted = Planted::new(2_000, 60_000, 6);
    let filter = Edit::Filters(vec![Filter::Nodes("value > 0.3".into()), Filter::Edges("source.value < 0.9".into())]);
    for planted in [planted.with(&["bundle=0.7"]), planted.with(&["arrows=on", "fan=on"]).edited(&[filter]), planted] {
        let (linked, listed) = (planted.frame(), planted.with(&["crowds=off"]).frame());
        assert!(linked.edges.is_empty() && linked.edge_mark_count() == listed.edges.len());
        let plain = spelled_out(linked).edges.into_iter().map(|mark| Mark { tier: Tier::Plain, ..mark });
        assert!(plain.eq(listed.edges));
    }
}

#[test]
fn links_morph_and_stand_out_as_their_marks_would() {
    let planted = Planted::new(2_000, 50_000, 6);
    let filtered = planted.edited(&[Edit::Filters(vec![Filter::Nodes("value > 0.5".into())])]);
    for other in [planted.with(&["color=value"]), filtered, planted.with(&["scatter"]), planted.with(&["radial"])] {
        let frames = [&planted, &other].map(|end| Arc::new(spelled_out(end.frame())));
        let start = Planted::pane_of(frames[0].clone(), Camera::default());
        let listed =
            crate::motion::Transition::new(&start.frozen(), frames[1].clone(), &other.loaded.settings(0).unwrap());
        let expected = listed.picture(start.area, 0.3, Camera::default()).marks_on_screen().edges;
        assert!(
            expected.len() > 40_000 && by_row(planted.toward(&other)(0.3).marks_on_screen().edges) == by_row(expected)
        );
    }
    let standing_out = |frame: Frame| {
        frame.edges.iter().filter(|mark| mark.tier == Tier::Alone).map(Mark::row).collect::<BTreeSet<_>>()
    };
    let graph = &planted.loaded.data.graphs[0];
    let at_node = graph.all_ends().enumerate().filter(|(_, ends)| ends.0 == 900 || ends.1 == 900).map(|(edge, _)| edge);
    assert_eq!(standing_out(planted.edited(&[Edit::Select(vec!["n900".into()])]).frame()), at_node.collect());
    let path = planted.with(&["path_from=n1999", "path_to=n1998"]).frame();
    assert!(path.crowds.kept(CrowdLayer::Edges) < 0.5 && (1..9).contains(&standing_out(path).len()));
}

#[test]
fn picking_among_links_finds_what_a_pass_over_all_marks_does() {
    let (linked, mut random) = (Planted::new(25_000, 50_000, 6).frame(), fastrand::Rng::with_seed(5));
    let (listed, mut found) = (spelled_out(linked.clone()), [0; 2]);
    for turn in 0..120 {
        let (zoom, near) = ([1.0, 40.0, 400.0][turn / 40], linked.anchors[turn / 10]);
        let point = near + Vec2::new(random.f32(), random.f32()) * 60.0 / zoom;
        let [node, expected] = [&linked, &listed].map(|frame| frame.node_at(point, 5.0 / zoom, zoom, None));
        assert_eq!(node, expected);
        let [edge, expected] =
            [&linked, &listed].map(|frame| frame.edge_at(point, 2.5 / zoom, zoom, None).map(|hit| hit.0.row()));
        assert_eq!(edge, expected.filter(|_| zoom > 1.0));
        found = [found[0] + usize::from(node.is_some()), found[1] + usize::from(edge.is_some())];
    }
    assert!(found.iter().all(|&count| count > 20), "{found:?}");
}

fn lines(frame: &Frame) -> Vec<Vec<Vec2>> {
    let line = |mark: &Mark| match &mark.shape {
        Shape::Path { points, .. } => points.clone(),
        _ => frame.edge_anchors(mark.row()).into(),
    };
    frame.edges.iter().map(line).collect()
}

#[test]
fn bundles_clear_the_page_without_long_detours_and_follow_their_strength() {
    let planted = Planted::new(900, 4_000, 6);
    for view in ["force", "radial"] {
        let [straight, half, full] =
            ["bundle=0", "bundle=0.5", "bundle=1"].map(|strength| lines(&planted.with(&[view, strength]).frame()));
        let covered = |lines: &[Vec<Vec2>]| {
            let pieces = lines.iter().flat_map(|line| line.windows(2));
            let points = pieces.flat_map(|ends| {
                (0..=ends[0].distance(ends[1]) as u32).map(|step| ends[0].move_towards(ends[1], step as f32))
            });
            points.map(|point| (point / 2.0).as_ivec2().to_array()).collect::<BTreeSet<_>>().len() as f32
        };
        assert!(covered(&full) < 0.72 * covered(&straight), "{view}: {} of {}", covered(&full), covered(&straight));
        for ((straight, half), full) in straight.iter().zip(&half).zip(&full) {
            let (ends, last) = ([straight[0], straight[straight.len() - 1]], full.len() - 1);
            assert!(full[0].distance(ends[0]) + full[last].distance(ends[1]) < 0.01);
            assert!(
                full.windows(2).map(|piece| piece[0].distance(piece[1])).sum::<f32>()
                    <= 1.6 * ends[0].distance(ends[1]) + 0.01
            );
            assert!(
                half[last / 2]
                    .distance(full[last / 2].midpoint(ends[0].lerp(ends[1], (last / 2) as f32 / last as f32)))
                    < 0.01
            );
        }
    }
    let [from, to] = ["bundle=0.2", "bundle=0.8"].map(|strength| planted.with(&[strength]));
    let (midway, expected) = (from.toward(&to)(0.5).frozen().frame, planted.with(&["bundle=0.5"]).frame());
    assert!(
        lines(&midway)
            .iter()
            .flatten()
            .zip(lines(&expected).iter().flatten())
            .all(|(own, other)| own.distance(*other) < 0.01)
    );
}

#[test]
fn bundling_takes_graphs_with_no_room_to_bundle_in() {
    let mut planted = Planted::new(60, 200, 2).with(&["bundle=1"]);
    for place in [|_| Vec2::ZERO, |node: usize| Vec2::X * node as f32] {
        planted.positions = (0..60).map(place).collect();
        let lines = lines(&planted.frame());
        assert!(lines.len() == 200 && lines.iter().flatten().all(|point| point.is_finite()));
    }
}
