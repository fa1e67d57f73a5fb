//! Orders that keep neighbours close, so that a matrix's cells gather along its diagonal.

use crate::graph::Adjacency;

/// The reverse Cuthill-McKee order: breadth first from a far corner, poorly connected neighbours first.
/// Components follow each other, the largest first.
pub(super) fn cuthill_mckee(neighbours: &Adjacency) -> Vec<usize> {
    /// Searching again from the least connected of the furthest nodes soon finds a corner (George and Liu, 1979).
    const SEARCHES: usize = 3;
    let mut visits = vec![0; neighbours.node_count()];
    let mut components = Vec::new();
    for first in 0..neighbours.node_count() {
        if visits[first] > 0 {
            continue;
        }
        let (mut order, mut last_level) = (vec![first], 0..1);
        for search in 1..=SEARCHES {
            let corner =
                order[last_level].iter().copied().min_by_key(|&node| neighbours.of(node).len()).unwrap_or(first);
            (order, last_level, visits[corner]) = (vec![corner], 0..1, search);
            let mut done = 0;
            while let Some(&node) = order.get(done) {
                let (found, all) = (order.len(), neighbours.of(node).iter().map(|&next| next as usize));
                order.extend(all.filter(|&next| std::mem::replace(&mut visits[next], search) != search));
                order[found..].sort_by_key(|&next| neighbours.of(next).len());
                done += 1;
                if done == last_level.end && done < order.len() {
                    last_level = done..order.len();
                }
            }
        }
        order.reverse();
        components.push(order);
    }
    components.sort_by_key(|component| std::cmp::Reverse(component.len()));
    components.concat()
}

/// An order with each group in one run, in which groups and nodes have moved toward their neighbours.
pub(super) fn within_groups(neighbours: &Adjacency, groups: &[usize]) -> Vec<usize> {
    let rounds = (4_000_000 / (neighbours.arc_count() + 20 * groups.len()).max(1)).clamp(1, 12);
    let mut order = cuthill_mckee(neighbours);
    let mut places = vec![0.0; order.len()];
    for _ in 0..rounds {
        order.iter().enumerate().for_each(|(place, &node)| places[node] = place as f64);
        let pull = |node: usize| {
            let sum: f64 = neighbours.of(node).iter().map(|&other| places[other as usize]).sum();
            (sum + places[node]) / (neighbours.of(node).len() + 1) as f64
        };
        let pulls: Vec<f64> = (0..order.len()).map(pull).collect();
        let mut sums = vec![(0.0, 0.0); groups.iter().max().map_or(0, |last| last + 1)];
        for (&group, pull) in groups.iter().zip(&pulls) {
            sums[group] = (sums[group].0 + pull, sums[group].1 + 1.0);
        }
        let of_group = |node: usize| sums[groups[node]].0 / sums[groups[node]].1;
        order.sort_by(|&a, &b| {
            of_group(a).total_cmp(&of_group(b)).then(groups[a].cmp(&groups[b])).then(pulls[a].total_cmp(&pulls[b]))
        });
    }
    order
}
