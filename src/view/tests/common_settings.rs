//! Every view either shows a common setting of style or labels, or keeps it out of its panel.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::measured;
use crate::graph::Column;
use crate::view::networks::tests::network;
use crate::view::shared::hierarchy::tests::{SIZE, draw};
use crate::view::text::labels::choose;
use crate::view::{Camera, Frame, Views};

#[test]
fn a_style_setting_is_in_a_panel_just_if_it_changes_the_picture() {
    let (graph, views) = (measured(), Views::default());
    let changes = [
        ("color", "mass"),
        ("size", "mass"),
        ("node_scale", "2"),
        ("edge_color", "cost"),
        ("edge_tint", "plain"),
        ("edge_gradient", "mass"),
        ("edge_width", "cost"),
        ("edge_opacity", "cost"),
        ("edge_scale", "0.5"),
        ("edge_visibility", "0.5"),
    ];
    // The force view needs a layout, and takes the whole style as it is.
    let cases = views.iter().filter(|view| view.name() != "force").map(|view| (view, None));
    for (view, base) in cases.chain([(&**views.get("substrate").unwrap(), Some(("arrangement", "lists")))]) {
        let marks = |change| {
            let frame = draw(&graph, view.name(), &Vec::from_iter(base.into_iter().chain(change)));
            (frame.nodes, frame.edges)
        };
        let (plain, declared) = (marks(None), view.drawing_settings());
        for (name, value) in changes {
            let setting = declared.iter().find(|setting| setting.name == name).unwrap();
            let is_offered = !setting.hidden && (base.is_none() || setting.shown_when.is_none());
            assert_eq!(marks(Some((name, value))) != plain, is_offered, "{name} in {}", view.name());
        }
    }
}

fn named(frame: &Frame) -> BTreeSet<usize> {
    choose((frame, None), None, Camera::default().projection(SIZE), &[]).iter().map(|label| label.node).collect()
}

#[test]
fn views_that_name_all_that_fit_obey_a_lower_limit() {
    let graph = measured();
    for view in ["tree", "hyperbolic", "treemap", "icicle", "sunburst", "pack", "matrix", "circular", "ego"] {
        assert!(named(&draw(&graph, view, &[])).len() > 3, "{view}");
        assert_eq!(named(&draw(&graph, view, &[("labels", "3")])).len(), 3, "{view}");
    }
}

#[test]
fn a_treemap_names_the_largest_cells_of_every_group() {
    let count = 1000;
    let kinds = Column::categories("kind", (0..count).map(|node| Some(if node < 900 { "many" } else { "few" })));
    let labels = Column::categories("label", (0..count).map(|_| Some("ab cd")));
    let sizes = Column::numbers("size", (0..count).map(|node| if node < 900 { 1.0 } else { 2.0 }).collect());
    let graph = network(count, false, []).with_node_column(kinds).with_node_column(labels).with_node_column(sizes);
    let named = named(&draw(&Arc::new(graph), "treemap", &[("group_by", "kind")]));
    assert!((900..count).all(|node| named.contains(&node)) && named.len() > 600, "{}", named.len());
}
