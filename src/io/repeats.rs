//! Loops, repeated edges, and what pairs that are listed both ways say about direction.

use std::hash::{BuildHasher, Hash, Hasher};

use rayon::prelude::*;

use super::report::quoted;
use super::{Direction, MergeRule, Report, merge_edges};
use crate::graph::{ColumnKind, GraphBuilder};

/// The smaller row, the larger row, and two bits for no direction, upward or downward.
fn key([source, target]: [u32; 2], directed: bool) -> u64 {
    let way = if directed { 1 + u64::from(source > target) } else { 0 };
    (u64::from(source.min(target)) << 33) | (u64::from(source.max(target)) << 2) | way
}

/// A number for each edge, which is equal for those that repeat each other.
pub(super) fn keys(builder: &GraphBuilder, directed: bool) -> Vec<u64> {
    let mut keys: Vec<u64> = builder.ends.iter().map(|&ends| key(ends, directed)).collect();
    for &(edge, directed) in &builder.directions {
        keys[edge as usize] = key(builder.ends[edge as usize], directed);
    }
    keys
}

/// Guesses the direction if it is `unstated`, and merges or reports the repeats.
pub(super) fn settle(builder: &mut GraphBuilder, unstated: bool, merge: Option<MergeRule>, report: &mut Report) {
    let id = |builder: &GraphBuilder, row: u64| quoted(builder.ids.get(row as usize));
    let mut loops = builder.ends.iter().filter(|[source, target]| source == target);
    let loop_count = loops.clone().count();
    if let Some(&[node, _]) = loops.next() {
        report.warn_cases("loops were kept", loop_count, || format!("at {}", id(builder, node.into())));
    }
    // Contacts in time name their two ends in any order.
    let open = unstated && builder.edge_spells.is_empty();
    let mut keys = keys(builder, builder.directed || open);
    keys.par_sort_unstable();
    let both_ways = keys.windows(2).filter(|pair| open && pair[0] != pair[1] && pair[0] >> 2 == pair[1] >> 2).count();
    if both_ways > 0 {
        builder.directed = true;
        report.note("some pairs are listed both ways, so edges are directed; --direction undirected changes that");
        if 2 * both_ways + loop_count == keys.len() && mirrors_agree(builder) {
            report.warn(
                "every pair is listed both ways with equal values; \
                 --merge-edges mean --direction undirected makes one edge of each",
            );
        }
    } else if unstated && !keys.is_empty() {
        report.note("no direction is stated, so edges are undirected; --direction directed changes that");
    }
    if unstated && !keys.is_empty() {
        report.guesses.direction = Some(if builder.directed { Direction::Directed } else { Direction::Undirected });
    }
    if let Some(rule) = merge {
        return merge_edges::merge(builder, rule, report);
    }
    let mut repeats = keys.windows(2).filter(|pair| pair[0] == pair[1]);
    if let Some(&[key, _]) = repeats.next() {
        let first = || format!("between {} and {}", id(builder, key >> 33), id(builder, (key >> 2) & 0x7fff_ffff));
        report.warn_cases("repeated edges were kept; --merge-edges sum merges them", 1 + repeats.count(), first);
    }
}

/// Whether turning every edge round gives the same edges with the same weights, or else the same other numbers.
fn mirrors_agree(builder: &GraphBuilder) -> bool {
    let numbers = builder.edges.columns().iter().filter(|column| column.kind() == ColumnKind::Number);
    let compared: Vec<_> = match builder.edges.get("weight") {
        Some(weight) => vec![weight],
        None => numbers.filter(|column| merge_edges::is_amount(column.name())).collect(),
    };
    let state = hashbrown::DefaultHashBuilder::default();
    let hash = |edge: usize, ends: [u32; 2]| {
        let mut hasher = state.build_hasher();
        ends.hash(&mut hasher);
        compared.iter().for_each(|column| column.number(edge).map(f64::to_bits).hash(&mut hasher));
        state.hash_one(hasher.finish())
    };
    let edges = builder.ends.iter().enumerate();
    let differences = edges.map(|(edge, &[from, to])| hash(edge, [from, to]).wrapping_sub(hash(edge, [to, from])));
    compared.is_empty() || differences.fold(0, u64::wrapping_add) == 0
}
