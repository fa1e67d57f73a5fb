//! Times every tree layout on large trees of three shapes: `cargo bench -- trees [NODES]`.

use std::sync::Arc;
use std::time::Instant;

use super::Outcome;
use crate::Result;
use crate::graph::{Column, Graph, GraphBuilder};
use crate::view::{Request, Settings, Value, Views};
use glam::Vec2;

/// A view, a setting and its value, and how many times fewer nodes it is given.
const CASES: [(&str, &str, &str, usize); 11] = [
    ("tree", "layout", "tidy", 1),
    ("tree", "layout", "leaves", 1),
    ("tree", "layout", "dendrogram", 1),
    ("hyperbolic", "", "", 1),
    ("treemap", "tiling", "squarified", 1),
    ("treemap", "tiling", "ordered", 1),
    ("treemap", "tiling", "strip", 1),
    ("treemap", "tiling", "slice-and-dice", 1),
    ("icicle", "", "", 1),
    ("sunburst", "", "", 1),
    ("pack", "", "", 10),
];
const RUNS: usize = 3;

/// Gives a node's parent among the earlier nodes.
type Shape = fn(usize, &mut fastrand::Rng) -> usize;
const SHAPES: [(&str, Shape); 3] =
    [("random", |node, random| random.usize(..node)), ("star", |_, _| 0), ("chain", |node, _| node - 1)];

fn tree(nodes: usize, shape: Shape) -> Arc<Graph> {
    let (mut builder, mut random) = (GraphBuilder::new("tree", true), fastrand::Rng::with_seed(1));
    let mut sizes: Vec<f64> = (0..nodes).map(|_| (4.0 * random.f64()).exp()).collect();
    builder.node("0");
    for node in 1..nodes {
        let (child, parent) = (builder.node(&node.to_string()), shape(node, &mut random));
        builder.edge(parent, child);
        builder.parent(child, parent);
        sizes[parent] = f64::NAN;
    }
    builder.node_column(Column::numbers("size", sizes));
    Arc::new(builder.build())
}

/// The fastest of a few runs, in milliseconds.
fn fastest<T>(work: impl Fn() -> Result<T>) -> Result<u128> {
    (0..RUNS).try_fold(u128::MAX, |least, _| {
        let start = Instant::now();
        std::hint::black_box(work()?);
        Ok(least.min(start.elapsed().as_millis()))
    })
}

pub(super) fn run(arguments: &[String]) -> Outcome {
    let most = arguments.iter().find_map(|argument| argument.parse().ok()).unwrap_or(1_000_000_usize).max(10);
    let views = Views::default();
    println!("Milliseconds from the graph to every node's centre; the last column also makes marks and labels.");
    println!("{:<24}{:>9}{:>8}{:>8}{:>8}{:>15}", "view", "nodes", "random", "star", "chain", "random, frame");
    for (name, key, value, fewer) in CASES {
        let (view, change) = (&**views.get(name)?, (key.to_owned(), Value::from(value)));
        let settings = Settings::resolve(&view.drawing_settings(), [(&change.0, &change.1)])?;
        let trees = SHAPES.map(|(_, shape)| tree(most / fewer, shape));
        let request = |graph| Request::new(graph, &settings, Vec2::new(1600.0, 1200.0));
        print!("{:<24}{:>9}", format!("{name} {value}"), most / fewer);
        for graph in &trees {
            print!("{:>8}", fastest(|| request(graph).centres(view))?);
        }
        println!("{:>15}", fastest(|| request(&trees[0]).paint(view))?);
    }
    Ok(())
}
