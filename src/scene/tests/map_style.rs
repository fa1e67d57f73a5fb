//! Colours, names and sizes that make a large network read like a map.

use std::collections::BTreeSet;

use glam::Vec2;

use super::planted::Planted;
use crate::graph::{Graph, GraphBuilder};
use crate::scene::{Edit, Filter};
use crate::view::{Camera, Color, Theme};

fn graph_of(nodes: usize, edges: impl Iterator<Item = (usize, usize)>) -> Graph {
    let mut builder = GraphBuilder::new("", false);
    (0..nodes).for_each(|node| _ = builder.node(&format!("n{node}")));
    edges.for_each(|(source, target)| _ = builder.edge(source, target));
    builder.build()
}

fn colors(planted: &Planted) -> Vec<Color> {
    let mut marks = planted.frame().nodes;
    marks.sort_by_key(|mark| mark.row());
    marks.iter().map(|mark| mark.paint.fill).collect()
}

fn color_count(planted: &Planted) -> usize {
    colors(planted).iter().map(|color| color.0).collect::<BTreeSet<_>>().len()
}

/// The same with no attributes.
fn bare(planted: &Planted) -> Planted {
    let graph = &planted.loaded.data.graphs[0];
    Planted { positions: planted.positions.clone(), ..Planted::of(graph_of(graph.node_count(), graph.all_ends())) }
}

fn words(planted: &Planted) -> BTreeSet<String> {
    planted.pane().labels.iter().map(|label| label.text.content.clone()).collect()
}

#[test]
fn only_clear_communities_colour_a_graph_unasked() {
    let planted = bare(&Planted::new(1_200, 9_000, 6));
    let found = colors(&planted);
    assert!((0..1_200).filter(|&node| found[node] == found[node % 6]).count() > 1_170 && color_count(&planted) <= 7);
    assert!((1..6).all(|group| !found[..group].contains(&found[group])));
    assert_eq!([color_count(&planted.with(&["map_style=false"])), color_count(&planted.with(&["color=none"]))], [1; 2]);

    let mut random = fastrand::Rng::with_seed(2);
    let mut graphs = Vec::from(
        [1_200, 2_000, 4_000, 15_000]
            .map(|edges| graph_of(1_000, (0..edges).map(|_| (random.usize(..1_000), random.usize(..1_000))))),
    );
    graphs.push(graph_of(1_000, (1..1_000).map(|node| (node, random.usize(..node)))));
    for steps in [&[1, 40][..], &[1, 40, 41]] {
        let edges = (0..1_600).flat_map(|node| steps.iter().map(move |step| (node, node + step)));
        graphs.push(graph_of(1_600, edges.filter(|&(node, other)| other < 1_600 && other % 40 >= node % 40)));
    }
    assert_eq!(graphs.into_iter().map(|graph| color_count(&Planted::of(graph))).collect::<Vec<_>>(), [1; 7]);
}

#[test]
fn neighbouring_groups_get_unlike_colours_in_both_themes_and_keep_them_in_other_views() {
    for theme in [Theme::Light, Theme::Dark] {
        // The groups lie ten to a row.
        let planted = Planted::new(6_000, 12_000, 60).with(&["color=group"]).edited(&[Edit::Theme(theme)]);
        let found = colors(&planted);
        for (group, other) in (0..60).flat_map(|group| [(group, group + 1), (group, group + 10)]) {
            let is_beside = other < 60 && other % 10 >= group % 10;
            assert!(!is_beside || found[group].distance(found[other]) > 0.1, "{theme:?}: {group} and {other}");
        }
        assert!(!found.contains(&theme.missing()));
        for view in ["radial", "circular", "scatter"] {
            let discs = planted.with(&[view]).frame().nodes.into_iter().filter(|mark| mark.as_disc().is_some());
            let (kept, other): (Vec<_>, Vec<_>) =
                discs.partition(|mark| found.get(mark.row()) == Some(&mark.paint.fill.with_alpha(1.0)));
            // The radial view draws only some of the nodes, and marks a few in its own way.
            let groups: BTreeSet<usize> = kept.iter().map(|mark| mark.row() % 60).collect();
            assert!(
                groups.len() > 50 && other.iter().all(|mark| !found.contains(&mark.paint.fill.with_alpha(1.0))),
                "{view}: {other:?}"
            );
        }
    }
}

#[test]
fn groups_are_named_where_they_lie_until_zooming_gives_way_to_their_nodes() {
    let planted = Planted::new(30_000, 60_000, 6);
    let (pane, groups) = (planted.pane(), (0..6).map(|group| format!("g{group}")).collect::<BTreeSet<_>>());
    assert!(words(&planted).is_superset(&groups));
    for label in pane.labels.iter().filter(|label| groups.contains(&label.text.content)) {
        let members = (label.node % 6..30_000).step_by(6).map(|node| pane.anchor(node));
        assert!(
            label.text.content == format!("g{}", label.node % 6)
                && (members.sum::<Vec2>() / 5_000.0).distance(pane.anchor(label.node)) < 4.0
        );
    }
    let near = words(&planted.edited(&[Edit::Camera(Camera { centre: pane.anchor(600) / Planted::SIZE, zoom: 60.0 })]));
    assert!(near.len() > 10 && near.is_disjoint(&groups), "{near:?}");
    let selected = words(&planted.edited(&[Edit::Select(vec!["n29999".into()])]));
    assert!(selected.contains("n29999") && selected.is_disjoint(&groups));
    assert!(!words(&planted.edited(&[Edit::Filters(vec![Filter::Nodes("group != \"g2\"".into())])])).contains("g2"));
    assert_eq!(words(&planted.with(&["group_names=2"])).intersection(&groups).count(), 2);
    assert!(
        words(&planted.with(&["labels=0"])).is_empty()
            && words(&planted.with(&["map_style=false"])).is_disjoint(&groups)
    );

    let mut mixed = planted;
    fastrand::Rng::with_seed(1).shuffle(&mut mixed.positions);
    assert!(words(&mixed).is_disjoint(&groups));
}

#[test]
fn a_community_is_called_after_its_best_connected_member() {
    // The hubs are the first rows.
    let names = bare(&Planted::new(3_000, 30_000, 3)).pane().labels.into_iter().filter(|label| label.text.bold);
    let names: Vec<_> = names.map(|label| (label.node % 3, label.text.content)).collect();
    assert!(names.len() == 3 && names.iter().all(|(group, name)| *name == format!("n{group}")), "{names:?}");
}

#[test]
fn hubs_of_a_large_graph_are_many_times_as_wide_as_the_rest() {
    let radii = |planted: Planted| {
        let frame = planted.loaded.frame(0, Vec2::new(1280.0, 720.0), &planted.positions).unwrap();
        frame.nodes.iter().map(|mark| mark.as_disc().unwrap().1).collect::<Vec<_>>()
    };
    let planted = Planted::new(20_000, 60_000, 6);
    let (new, old) = (radii(planted.clone()), radii(planted.with(&["map_style=false"])));
    assert!(new[19_999] > 6.0 * new[10_000] && new[19_999] > old[19_999], "{} {}", new[19_999], new[10_000]);
}
