use std::f32::consts::{PI, TAU};
use std::sync::Arc;

use glam::Vec2;

use super::Radial;
use super::layout::{Drawing, LayoutOptions};
use super::tree::Folding;
use crate::graph::{Adjacency, Graph, GraphBuilder, PathOptions};
use crate::motion::Transition;
use crate::scene::{Edit, Scene};
use crate::view::{Camera, Frame, Gesture, Heading, Rect, Request, Settings, Value, View, Views};

const SIZE: Vec2 = Vec2::new(900.0, 700.0);

/// A graph in the radial view, explored as a user would.
struct TestPane {
    graph: Arc<Graph>,
    scene: Scene,
    views: Views,
}

impl TestPane {
    fn new(graph: Graph, settings: &[(&str, &str)]) -> Self {
        let views = Views::default();
        let mut scene = Scene::default().edited(0, &[Edit::View("radial".into())], &views).unwrap();
        settings.iter().for_each(|&(name, value)| scene.panes[0].set(name, &value.into(), &views).unwrap());
        Self { graph: Arc::new(graph), scene, views }
    }

    fn settings(&self) -> Settings {
        self.scene.panes[0].resolve(&self.views).unwrap()
    }

    fn frame_by(&self, view: &dyn View) -> Arc<Frame> {
        Arc::new(Request::new(&self.graph, &self.settings(), SIZE).frame(view).unwrap())
    }

    fn frame(&self) -> Arc<Frame> {
        self.frame_by(&**self.views.get("radial").unwrap())
    }

    fn change(&mut self, changes: Vec<(String, Value)>) -> Arc<Frame> {
        let edits: Vec<Edit> = changes.into_iter().map(|(name, value)| Edit::Set(name, value)).collect();
        self.scene = self.scene.edited(0, &edits, &self.views).unwrap();
        self.frame()
    }

    fn gesture(&mut self, gesture: Gesture) -> Arc<Frame> {
        self.change(Radial::default().react(gesture, &self.frame(), &self.settings()))
    }

    /// The frames before and after a click on a random node, and the transition between them.
    fn wander(&mut self, random: &mut fastrand::Rng) -> (Arc<Frame>, Arc<Frame>, Transition) {
        let before = self.frame();
        let after = self.gesture(Gesture::Click(order(&before)[random.usize(1..order(&before).len())] as usize));
        let start = picture(&Transition::at_rest(before.clone()), 1.0).frozen();
        let transition = Transition::new(&start, after.clone(), &self.settings());
        (before, after, transition)
    }
}

fn picture(transition: &Transition, time: f32) -> crate::motion::PanePicture {
    transition.picture(Rect::new(Vec2::ZERO, SIZE), time, Camera::default())
}

fn order(frame: &Frame) -> &[u32] {
    &frame.motion.rings.as_ref().unwrap().order
}

fn centre(frame: &Frame) -> Vec2 {
    frame.motion.rings.as_ref().unwrap().centre
}

fn parent(frame: &Frame, node: usize) -> Option<usize> {
    frame.motion.rings.as_ref().unwrap().parents[node].map(|parent| parent as usize)
}

fn bearing(frame: &Frame, from: usize, to: usize) -> f32 {
    (frame.anchors[to] - frame.anchors[from]).to_angle()
}

/// A random tree, bushy or stringy, and up to `extra` more edges.
fn random_graph(random: &mut fastrand::Rng, extra: usize) -> Graph {
    let (nodes, reach) = (random.usize(3..45), random.usize(2..30));
    let mut builder = GraphBuilder::new("random", false);
    (0..nodes).for_each(|node| _ = builder.node(&node.to_string()));
    (1..nodes).for_each(|node| _ = builder.edge(node, random.usize(node.saturating_sub(reach)..node)));
    (0..random.usize(..=extra)).for_each(|_| _ = builder.edge(random.usize(..nodes), random.usize(..nodes)));
    builder.build()
}

/// Calls `check` with three refocuses in a row on each of many random graphs.
fn refocuses(extra: usize, settings: &[(&str, &str)], mut check: impl FnMut(&Frame, &Frame, &Transition)) {
    for seed in 0..40 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut pane = TestPane::new(random_graph(&mut random, extra), settings);
        for _ in 0..3 {
            let (before, after, transition) = pane.wander(&mut random);
            check(&before, &after, &transition);
        }
    }
}

#[test]
fn the_edge_to_the_old_parent_keeps_its_direction_unless_switched_off() {
    for (keep, expected) in [("true", true), ("false", false)] {
        let mut always = true;
        refocuses(30, &[("keep_orientation", keep)], |before, after, _| {
            let focus = order(after)[0] as usize;
            let [old, new] = [before, after].map(|frame| bearing(frame, focus, parent(before, focus).unwrap()));
            always &= Vec2::from_angle(old).distance(Vec2::from_angle(new)) < 1e-3;
        });
        assert_eq!(always, expected);
    }
}

#[test]
fn children_keep_their_circular_order_unless_switched_off() {
    for (keep, expected) in [("true", true), ("false", false)] {
        let mut always = true;
        refocuses(30, &[("keep_order", keep)], |before, after, _| {
            for node in 0..after.graph.node_count() {
                let Some(first) = parent(after, node).or(parent(before, node)) else { continue };
                let children = order(after).iter().map(|&child| child as usize);
                let turns = children.filter(|&child| parent(after, child) == Some(node));
                let turns =
                    turns.map(|child| (bearing(before, node, child) - bearing(before, node, first)).rem_euclid(TAU));
                // An edge that lies on the first one may count as first or last.
                let turns: Vec<f32> = turns.filter(|turn| (1e-3..TAU - 1e-3).contains(turn)).collect();
                always &= turns.is_sorted_by(|a, b| *a <= b + 1e-3);
            }
        });
        assert_eq!(always, expected);
    }
}

#[test]
fn on_trees_siblings_never_swap() {
    refocuses(0, &[("easing", "linear")], |before, after, transition| {
        let anchors: Vec<_> = (0..=40).map(|step| picture(transition, step as f32 / 40.0).anchors()).collect();
        let stays = |node: usize| parent(after, node).filter(|_| parent(after, node) == parent(before, node));
        for one in 0..after.anchors.len() {
            for other in (0..one).filter(|&other| stays(one).is_some() && stays(one) == stays(other)) {
                let apart = |step: usize| {
                    let [one, other] = [one, other].map(|node| anchors[step][node] - centre(after));
                    (one.to_angle() - other.to_angle()).rem_euclid(TAU)
                };
                // Passing each other would make the clockwise angle between them jump by a whole turn.
                assert!((0..40).all(|step| (apart(step + 1) - apart(step)).abs() < PI));
            }
        }
    });
}

#[test]
fn a_node_that_stays_on_a_ring_never_leaves_it_unless_paths_are_straight() {
    for (polar, expected) in [("true", true), ("false", false)] {
        let mut always = true;
        refocuses(30, &[("polar", polar)], |before, after, transition| {
            let steps =
                |frame: &Frame| frame.graph.distances(order(frame)[0] as usize, PathOptions::default()).unwrap();
            let (old, new, midway) = (steps(before), steps(after), picture(transition, 0.45).frozen().frame);
            for node in (0..old.len()).filter(|&node| old[node] == new[node]) {
                let key = Some(format!("ring {}", old[node]));
                let ring = midway.guides.marks.iter().find(|guide| guide.key == key).unwrap();
                let radius = ring.mark.shape.bounds().unwrap().size().x / 2.0 - 0.5;
                always &= (midway.anchors[node].distance(centre(after)) - radius).abs() < 0.3;
            }
        });
        assert_eq!(always, expected);
    }
}

#[test]
fn a_click_in_mid_transition_continues_from_where_the_nodes_are() {
    let mut random = fastrand::Rng::with_seed(5);
    let mut pane = TestPane::new(crate::io::sample("florentine").unwrap(), &[]);
    let interrupted = picture(&pane.wander(&mut random).2, 0.45);
    let resumed = Transition::new(&interrupted.frozen(), pane.wander(&mut random).1, &pane.settings());
    assert!(resumed.refocused(0.5).is_some());
    let start = picture(&resumed, 1e-4).anchors();
    assert!(start.iter().zip(interrupted.anchors()).all(|(a, b)| a.distance(b) < 0.2));
}

#[test]
fn sectors_are_in_proportion_to_angular_width() {
    // Node 1 needs 6 / 1. Node 2 needs 1 / 1 itself, but its children need 2 / 2 each.
    let graph = Adjacency::from_edges(5, [(0, 1), (0, 2), (2, 3), (2, 4)].into_iter());
    let options = LayoutOptions {
        rim: 200.0,
        diameters: vec![1.0, 6.0, 1.0, 2.0, 2.0],
        folding: Folding::NEVER,
        even_rings: true,
        untangle: false,
        keep_orientation: true,
        keep_order: true,
    };
    let drawing = Drawing::new(&graph, &options, 0, &[], None);
    for (node, eighths) in [(1, 6.0), (2, 2.0), (3, 1.0), (4, 1.0)] {
        assert!((drawing.branch_of(node).unwrap().sector / std::f64::consts::TAU - eighths / 8.0).abs() < 1e-9);
    }
}

#[test]
fn back_and_forward_return_to_the_same_pictures_and_memory_changes_none() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut pane = TestPane::new(crate::io::sample("florentine").unwrap(), &[]);
    let mut seen = vec![pane.frame()];
    seen.extend((0..16).map(|_| pane.wander(&mut random).1));
    assert_eq!(pane.frame_by(&Radial::default()).anchors, seen[16].anchors);
    seen.iter().rev().skip(1).for_each(|frame| assert_eq!(pane.gesture(Gesture::Back).anchors, frame.anchors));
    assert_eq!(pane.gesture(Gesture::Back).anchors, seen[0].anchors);
    seen[1..4].iter().for_each(|frame| assert_eq!(pane.gesture(Gesture::Forward).anchors, frame.anchors));
    let elsewhere = pane.wander(&mut random).1;
    assert_eq!(pane.gesture(Gesture::Forward).anchors, elsewhere.anchors);
}

fn folded(frame: &Frame) -> usize {
    let total = frame.guides.texts.iter().find_map(|text| text.content.strip_suffix(" nodes"));
    total.map_or(0, |total| total.replace(',', "").parse().unwrap())
}

#[test]
fn every_node_shows_or_is_counted_and_wedges_open() {
    let mut star = GraphBuilder::new("star", false);
    (0..3000).for_each(|node| _ = star.node(&node.to_string()));
    (1..3000).for_each(|node| _ = star.edge(0, node));
    for graph in [crate::io::sample("scale-free-4000").unwrap(), star.build()] {
        let mut pane = TestPane::new(graph, &[]);
        let closed = pane.frame();
        let opened = pane.change(closed.controls.handles[0].changes.clone());
        assert!(closed.nodes.len() < 600 && closed.nodes.len() < opened.nodes.len());
        assert!(order(&closed).iter().all(|node| order(&opened).contains(node)));
        for frame in [&closed, &opened] {
            assert_eq!(frame.nodes.len() + folded(frame), frame.graph.node_count());
        }
        // The way back reopens what was open.
        pane.gesture(Gesture::Click(*order(&opened).last().unwrap() as usize));
        assert_eq!(pane.gesture(Gesture::Back).anchors, opened.anchors);
    }
}

#[test]
fn a_depth_limit_shows_the_ego_network() {
    let frame = TestPane::new(crate::io::sample("grid-100").unwrap(), &[("depth", "2")]).frame();
    assert_eq!(frame.nodes.len(), frame.graph.ego(order(&frame)[0] as usize, 2).len());
    assert_eq!(folded(&frame), 100 - frame.nodes.len());
}

#[test]
fn edges_can_be_limited_to_one_type() {
    let settings = [("focus", "Barbadori"), ("edge_type", "business")];
    let mut pane = TestPane::new(crate::io::sample("florentine").unwrap(), &settings);
    let first_ring =
        |frame: &Frame| (0..16).filter(|&node| parent(frame, node) == Some(order(frame)[0] as usize)).count();
    // The counts are those of Breiger and Pattison's tables.
    assert_eq!((pane.frame().edges.len(), first_ring(&pane.frame())), (15, 4));
    assert_eq!(first_ring(&pane.change(vec![("focus".into(), "Medici".into())])), 5);
    let marriages = pane.change(vec![("edge_type".into(), "marriage".into())]);
    assert_eq!((marriages.edges.len(), first_ring(&marriages)), (20, 6));

    let settings = pane.settings().with(super::EDGE_TYPE, vec!["mariage"]);
    let refusal = Request::new(&pane.graph, &settings, SIZE).frame(&Radial::default()).unwrap_err();
    assert!(refusal.to_string().contains("`marriage`"));
}

#[test]
fn the_arrow_keys_reach_every_node() {
    let frame = TestPane::new(crate::io::sample("florentine").unwrap(), &[]).frame();
    let step = |node: usize, heading| frame.motion.rings.as_ref().unwrap().beside(Some(node), heading);
    let radius = |node: usize| frame.anchors[node].distance(centre(&frame));
    let mut reached = vec![order(&frame)[0] as usize];
    for index in 0..order(&frame).len() {
        let node = reached[index];
        let [next, child] = [Heading::Clockwise, Heading::Outward].map(|heading| step(node, heading));
        assert!(child.is_none_or(|child| step(child, Heading::Inward) == Some(node)));
        if let Some(next) = next.filter(|_| index > 0) {
            assert!((radius(next) - radius(node)).abs() < 0.01 && step(next, Heading::Anticlockwise) == Some(node));
        }
        for new in next.into_iter().chain(child) {
            reached.extend((!reached.contains(&new)).then_some(new));
        }
    }
    assert_eq!(reached.len(), 15);
}

#[test]
fn rings_can_show_an_attribute_with_the_greatest_in_the_middle() {
    let frame = TestPane::new(crate::io::sample("florentine").unwrap(), &[("rings", "priorates")]).frame();
    let values = frame.graph.node_attribute("priorates").unwrap();
    let mut nodes: Vec<usize> = (0..16).collect();
    nodes.sort_by_key(|&node| values.number(node).map_or(1, |value| -value as i32));
    assert!(nodes.iter().map(|&node| frame.anchors[node].distance(centre(&frame))).is_sorted_by(|a, b| *a < b + 0.01));
    assert!(frame.guides.texts.iter().any(|text| text.content.ends_with("with no value")));
}
