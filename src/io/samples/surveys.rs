//! Two uncertain readings of one network, with five types of node and 200 attributes.

use std::collections::BTreeSet;

use super::{Sample, normal, rounded};
use crate::graph::{Column, GraphBuilder};

pub(super) const FIRST: Sample = Sample {
    name: "survey-a",
    title: "Uncertain survey A",
    description: "250 nodes of five types, with 200 uncertain attributes and a probability on each edge. Generated.",
    build: || build(0),
};

pub(super) const SECOND: Sample = Sample {
    name: "survey-b",
    title: "Uncertain survey B",
    description: "A second reading of survey A's network, to compare with it. Generated.",
    build: || build(1),
};

/// Each type's name, its typical score, and the typical uncertainty of each survey about it.
const TYPES: [(&str, f64, [f64; 2]); 5] = [
    ("author", 62.0, [0.2, 0.55]),
    ("dataset", 38.0, [0.6, 0.22]),
    ("grant", 50.0, [0.72, 0.7]),
    ("paper", 70.0, [0.2, 0.2]),
    ("venue", 30.0, [0.45, 0.35]),
];
const NODES: usize = 250;
const CLUSTERS: usize = 7;
const ATTRIBUTES: usize = 200;
const NAMED: [&str; 4] = ["influence", "novelty", "reach", "activity"];

fn build(survey: usize) -> GraphBuilder {
    // Both surveys see the same truth, each through noise of its own.
    let (mut truth, mut noise) = (fastrand::Rng::with_seed(21), fastrand::Rng::with_seed(22 + survey as u64));
    let mut builder = GraphBuilder::new("", false);
    let type_of = |node: usize| &TYPES[node % TYPES.len()];
    (0..NODES).for_each(|node| _ = builder.node(&format!("{}-{}", type_of(node).0, node / TYPES.len() + 1)));
    builder.node_column(Column::categories("type", (0..NODES).map(|node| Some(type_of(node).0))));
    let obscurity: Vec<f64> = (0..NODES).map(|_| 0.13 * normal(&mut truth)).collect();
    for attribute in 0..ATTRIBUTES {
        let name =
            NAMED.get(attribute).map_or_else(|| format!("measure_{:03}", attribute + 1), |&name| name.to_owned());
        let slope = if attribute == 0 { 1.0 } else { 2.0 * truth.f64() - 1.0 };
        let reading = |node: usize| {
            let (_, score, doubts) = type_of(node);
            let doubt = (doubts[survey] + obscurity[node] + 0.08 * normal(&mut noise)).clamp(0.01, 0.99);
            let value = 50.0 + slope * (score - 50.0) + 14.0 * normal(&mut truth) + 12.0 * doubt * normal(&mut noise);
            (rounded(value.clamp(0.0, 100.0), 1), rounded(doubt, 2))
        };
        let (values, doubts): (Vec<f64>, Vec<f64>) = (0..NODES).map(reading).unzip();
        builder.node_column(Column::numbers(name, values).with_uncertainty(doubts));
    }
    let (mut linked, mut chances) = (BTreeSet::new(), Vec::new());
    for (node, link) in (0..NODES).flat_map(|node| (0..4).map(move |link| (node, link))) {
        // Early members of a cluster are its hubs. Links between clusters are the doubtful ones.
        let is_abroad = link == 3 && truth.f64() < 0.3;
        let cluster = (node + if is_abroad { 1 + truth.u32(..2) as usize } else { 0 }) % CLUSTERS;
        let other = cluster + CLUSTERS * (truth.f64().powi(2) * (NODES / CLUSTERS) as f64) as usize;
        let usual = if is_abroad { 0.22 } else { [0.95, 0.8, 0.6, 0.45][link] };
        let is_seen = link == 0 || noise.f64() < 0.72;
        if is_seen && other != node && linked.insert((node.min(other), node.max(other))) {
            builder.edge(node, other);
            chances.push(rounded((usual + 0.1 * normal(&mut noise)).clamp(0.03, 1.0), 2));
        }
    }
    builder.edge_column(Column::numbers("probability", chances));
    builder
}
