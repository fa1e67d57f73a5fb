mod functions;
mod layouts;
mod patches;

use super::*;
use crate::force::Model;
use crate::graph::{Column, Graph, GraphBuilder};

/// A graph with one node for each row of `column`.
fn graph_of(column: Column, edges: &[(usize, usize)]) -> Graph {
    let mut builder = GraphBuilder::new("test", true);
    for node in 0..column.rows() {
        builder.node(&node.to_string());
    }
    for &(source, target) in edges {
        builder.edge(source, target);
    }
    builder.node_column(column);
    builder.build()
}

fn numbers(values: &[f64]) -> Column {
    Column::numbers("value", values.to_vec())
}

fn names(names: &[&str]) -> Column {
    Column::categories("value", names.iter().map(|name| Some(*name)))
}

fn texts(texts: &[&str]) -> Vec<String> {
    texts.iter().map(|text| text.to_string()).collect()
}

fn transfer(function: Function) -> Transfer {
    Transfer::new("value", function)
}

fn model_of(graph: &Graph, transfer: Transfer) -> Result<Model> {
    Design { pairs: Pairs::Transfer(transfer.into()), ..Design::default() }.compile(graph, None).map(|(model, _)| model)
}

/// The factor on the repulsion that the node `a` feels from `b`.
fn repulsion(model: &Model, a: usize, b: usize) -> f32 {
    model.repulsion.at(model.values[a], model.values[b])
}

#[track_caller]
fn assert_close(found: impl Into<f64>, wanted: f64) {
    let found = found.into();
    assert!((found - wanted).abs() < 2e-3, "{found} is not {wanted}");
}
