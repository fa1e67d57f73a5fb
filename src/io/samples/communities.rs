//! Five planted groups with skewed degrees.

use std::collections::BTreeSet;

use super::{Sample, add_made_up_node, normal, rounded};
use crate::graph::{Column, GraphBuilder};

pub(super) const SAMPLE: Sample = Sample {
    name: "communities",
    title: "Communities",
    description: "300 made-up software packages in five fields, linked when they are used together. Generated.",
    build,
};

/// Each group's name, size, and typical activity and quality.
const GROUPS: [(&str, usize, f64, f64); 5] = [
    ("web", 82, 74.0, 5.6),
    ("graphics", 68, 56.0, 7.6),
    ("science", 58, 30.0, 8.2),
    ("storage", 50, 42.0, 5.9),
    ("audio", 42, 19.0, 4.2),
];
/// The chance that a link beyond a node's first two leaves its group.
const MIXING: f64 = 0.2;

fn build() -> GraphBuilder {
    let (mut builder, mut random) = (GraphBuilder::new("", false), fastrand::Rng::with_seed(11));
    let mut order: Vec<usize> = (0..GROUPS.len()).flat_map(|group| vec![group; GROUPS[group].1]).collect();
    order.sort_by_cached_key(|_| random.u64(..));
    // A node is in its group's pool once for each of its links, so the popular grow more so.
    let mut pools: [Vec<usize>; 5] = Default::default();
    let (mut degrees, mut weights) = (vec![0.0_f64; order.len()], Vec::new());
    for &group in &order {
        let node = add_made_up_node(&mut builder, &mut random);
        let mut targets = BTreeSet::new();
        for link in 0..[1, 2, 2, 3, 3, 4, 4, 6][random.u32(..8) as usize] {
            let abroad = link >= 2 && random.f64() < MIXING;
            let pool = &pools[if abroad { (group + [1, 1, 2, 4][random.u32(..4) as usize]) % 5 } else { group }];
            targets.extend(pool.get(random.u32(..pool.len().max(1) as u32) as usize).copied());
        }
        pools[group].push(node);
        for target in targets {
            builder.edge(node, target);
            weights.push(1.0 + (random.f64().powi(3) * if order[target] == group { 9.0 } else { 3.0 }).floor());
            pools[order[target]].push(target);
            degrees[node] += 1.0;
            degrees[target] += 1.0;
        }
    }
    builder.node_column(Column::categories("group", order.iter().map(|&group| Some(GROUPS[group].0))));
    let mut column = |name: &str, value: &dyn Fn(usize, f64) -> f64| {
        builder.node_column(Column::numbers(
            name,
            (0..order.len()).map(|node| value(node, normal(&mut random))).collect(),
        ));
    };
    column("activity", &|node, noise| (GROUPS[order[node]].2 + 9.0 * noise).clamp(0.0, 100.0).round());
    column("quality", &|node, noise| rounded((GROUPS[order[node]].3 + 0.8 * noise).clamp(1.0, 10.0), 1));
    column("age", &|node, noise| rounded((12.0 - node as f64 / 27.0 + 0.6 * noise).max(0.1), 1));
    column("downloads", &|node, noise| (120.0 * degrees[node] * (1.0 + 0.25 * noise).max(0.3)).round());
    builder.edge_column(Column::numbers("weight", weights));
    builder
}
