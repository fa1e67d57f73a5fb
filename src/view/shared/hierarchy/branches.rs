//! The main branches of a tree, which colour it when no attribute does.

use super::{Tree, is_named};
use crate::graph::{Column, Graph, Values};
use crate::view::Theme;

/// A branch with at least this share of the nodes is a main one.
const MAIN_SHARE: f64 = 0.03;
const ENOUGH_MAIN: usize = 6;
/// Ends the splitting of a tree that is little more than a chain.
const MOST_SPLITS: usize = 200;

/// For each of the graph's first `rows` nodes, its branch. None if the tree has no branches to speak of.
pub(crate) fn branches(graph: &Graph, tree: &Tree, rows: usize) -> Option<Column> {
    let counts = tree.sums(|_| 1.0);
    let is_main = |slot: &usize| counts[*slot] >= MAIN_SHARE * counts[0];
    let mut tops = vec![0];
    // Two or three branches say little, as in any binary tree, so the largest are split further.
    for _ in 0..MOST_SPLITS {
        let largest = (0..tops.len()).max_by(|&a, &b| counts[tops[a]].total_cmp(&counts[tops[b]]))?;
        let forks = tree.children(tops[largest]).any(|child| is_main(&child) && !tree.is_leaf(child));
        // Unless one branch dwarfs the rest, a colour for each is worth more than a finer split.
        let overflows = (2..=Theme::CATEGORY_COUNT).contains(&tops.len())
            && tops.len() - 1 + tree.children(tops[largest]).len() > Theme::CATEGORY_COUNT
            && counts[tops[largest]] <= counts[0] / 2.0;
        if !forks || overflows || tops.iter().filter(|slot| is_main(slot)).count() >= ENOUGH_MAIN {
            break;
        }
        tops.splice(largest..=largest, tree.children(tops[largest]));
    }
    if tops.len() > Theme::CATEGORY_COUNT {
        tops.retain(is_main);
    }
    tops.sort_by(|&a, &b| counts[b].total_cmp(&counts[a]));
    tops.truncate(Theme::CATEGORY_COUNT);
    if tops.len() < 2 {
        return None;
    }
    let mut of_slot = vec![None; tree.count()];
    tops.iter().zip(0..).for_each(|(&slot, code)| of_slot[slot] = Some(code));
    let mut codes = vec![None; rows];
    for slot in tree.slots() {
        of_slot[slot] = of_slot[slot].or(of_slot[tree.parent(slot)]);
        if let Some(code) = codes.get_mut(tree.row(slot)) {
            *code = of_slot[slot];
        }
    }
    let names = tops.iter().map(|&slot| name(graph, tree, slot)).collect();
    Some(Column::new("branch", Values::Category { codes, names }))
}

/// A subtree's own name, or else that of its first named member.
pub(crate) fn name(graph: &Graph, tree: &Tree, slot: usize) -> String {
    let mut firsts = std::iter::successors(Some(slot), |&slot| tree.children(slot).next());
    match firsts.find(|&first| is_named(graph, tree.row(first))) {
        Some(first) if first != slot => format!("{} etc.", graph.label(tree.row(first))),
        _ => graph.label(tree.row(slot)),
    }
}
