use std::sync::{Arc, OnceLock};

use super::{ORDER, Ordering};
use crate::graph::{Column, Graph};
use crate::view::networks::tests::{cliques, network, shuffled};
use crate::view::shared::hierarchy::tests::{SIZE, graph_of, settings};
use crate::view::{Context, Frame, Request, View};

/// A view that draws nothing, and keeps the ordering that it is given.
#[derive(Default)]
struct Recorder(OnceLock<Arc<Ordering>>);

impl View for Recorder {
    fn name(&self) -> &'static str {
        "recorder"
    }

    fn help(&self) -> &'static str {
        ""
    }

    fn draw(&self, context: &Context, _: &mut Frame) -> crate::Result<()> {
        Ordering::of(context, context.settings.get(ORDER)).map(|ordering| _ = self.0.set(ordering))
    }
}

fn order(graph: Graph, values: &[(&str, &str)]) -> Arc<Ordering> {
    let recorder = Recorder::default();
    Request::new(&Arc::new(graph), &settings("matrix", values), SIZE).centres(&recorder).unwrap();
    recorder.0.into_inner().unwrap()
}

#[test]
fn the_bandwidth_order_finds_the_band_of_a_shuffled_strip() {
    let rows = shuffled(&mut fastrand::Rng::with_seed(1), 200);
    let graph = network(200, false, (1..=3).flat_map(|step| rows.iter().copied().zip(rows[step..].iter().copied())));
    let places = order(graph.clone(), &[("order", "bandwidth")]).places.clone();
    assert!(graph.all_ends().all(|(source, target)| places[source].abs_diff(places[target]) <= 3));
}

#[test]
fn each_community_is_one_run() {
    let ordering = order(cliques(), &[("order", "community")]);
    assert_eq!(ordering.outer_groups().count(), 4);
    for group in ordering.outer_groups() {
        let members = &ordering.nodes[group.places.clone()];
        assert!(members.len() == 6 && members.iter().all(|node| node % 4 == members[0] % 4));
    }
}

#[test]
fn categories_group_and_quantities_sort_with_missing_values_last() {
    let kinds = Column::categories("kind", ["b", "a", "b", "a", "a"].into_iter().map(Some));
    let ages = Column::numbers("age", vec![9.0, f64::NAN, 2.0, 7.0, 3.0]);
    let ordering =
        order(network(5, false, []).with_node_column(kinds).with_node_column(ages), &[("order_by", "kind,age")]);
    assert_eq!(ordering.nodes, [4, 3, 1, 2, 0]);
    assert_eq!(ordering.outer_groups().map(|group| group.places.clone()).collect::<Vec<_>>(), [0..3, 3..5]);
}

#[test]
fn a_hierarchy_keeps_each_subtree_together() {
    let ordering = order(graph_of(&[0, 0, 1, 2, 1, 3]), &[]);
    assert_eq!(ordering.nodes, [0, 1, 3, 6, 5, 2, 4]);
    assert_eq!(ordering.groups.iter().map(|group| group.places.clone()).collect::<Vec<_>>(), [0..7, 1..5, 5..7, 2..4]);
}
