//! What holds for every view.

mod common_settings;
mod declarations;
mod placements;
mod sources;

use std::sync::Arc;

use glam::Vec2;

use crate::graph::{Column, Graph, GraphBuilder};
use crate::view::{Setting, SettingKind, Settings, Value};

/// Four cliques of six in a ring and two loose nodes, with two numbers on each node and one on each edge.
fn measured() -> Arc<Graph> {
    let mut builder = GraphBuilder::new("test", true);
    (0..26).for_each(|node| _ = builder.node(&format!("n{node}")));
    let inside = (0..24).flat_map(|node| (node + 4..24).step_by(4).map(move |other| (node, other)));
    [(0, 1), (5, 6), (10, 11), (15, 16)].into_iter().chain(inside).for_each(|(from, to)| _ = builder.edge(from, to));
    let numbers =
        |name, count: i32, base: f64| Column::numbers(name, (0..count).map(|row| base.powi(row % 17)).collect());
    builder.edge_column(numbers("cost", 64, 1.3));
    Arc::new(builder.build().with_node_column(numbers("mass", 26, 1.5)).with_node_column(numbers("age", 26, 0.9)))
}

/// Like [`measured`], but a tree, and with times and a category.
fn measured_tree() -> Arc<Graph> {
    let graph = super::shared::hierarchy::tests::graph_of(&Vec::from_iter((0..25).map(|node| node / 3)));
    let numbers = |name, base: f64| Column::numbers(name, (0..26).map(|row| base.powi(row % 7)).collect());
    let kinds = Column::categories("kind", (0..26).map(|row| Some(["a", "b", "c"][row % 3])));
    let columns = [numbers("mass", 1.5), numbers("age", 0.9), numbers("time", 1.2), kinds];
    Arc::new(columns.into_iter().fold(graph, |graph, column| graph.with_node_column(column)))
}

/// A layout for the force view, crowded enough for its finishing passes to move something.
fn positions(graph: &Graph) -> Vec<Vec2> {
    (0..graph.node_count()).map(|node| Vec2::from_angle(node as f32) * (node % 5) as f32).collect()
}

fn resolved(declared: &[Setting], values: &[(String, Value)]) -> Settings {
    Settings::resolve(declared, values.iter().map(|(name, value)| (name, value))).unwrap()
}

/// A value of the setting's kind. It need not suit the graph.
fn random_value(setting: &Setting, graph: &Graph, random: &mut fastrand::Rng) -> Value {
    let node = graph.id(random.usize(..graph.node_count()));
    let attributes = ["mass", "age", "degree", "community", ""];
    let [first, second] = [(); 2].map(|()| attributes[random.usize(..attributes.len())]);
    match setting.kind {
        SettingKind::Flag => random.bool().into(),
        SettingKind::Number { min, max } => (min + (max - min) * random.f64()).into(),
        SettingKind::Integer { min, max } => (random.usize(min..=max.min(min + 8)) as f64).into(),
        SettingKind::Choice { choices } => choices[random.usize(..choices.len())].into(),
        SettingKind::Attribute => first.into(),
        SettingKind::Attributes => format!("{first},{second}").into(),
        SettingKind::EdgeAttribute | SettingKind::EdgeAttributes => ["cost", ""][random.usize(..2)].into(),
        SettingKind::Numbers => [random.f64() / 2.0, 0.5].into_iter().collect(),
        SettingKind::Node | SettingKind::Text | SettingKind::Texts | SettingKind::Data => {
            [node, ""][random.usize(..2)].into()
        }
    }
}
