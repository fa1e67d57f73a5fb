//! Wright's inbreeding coefficient (by Meuwissen and Luo, 1992), and how complete the record behind it is.

use std::collections::BinaryHeap;

use super::Job;
use crate::graph::{Column, Graph};
use crate::{Error, Result};

/// The names of the columns that hold a father's id, and of those that hold a mother's.
pub(crate) const PARENT_COLUMNS: [&[&str]; 2] = [&["sire", "father"], &["dam", "mother"]];

pub(super) fn inbreeding(job: &Job) -> Result<Column> {
    Pedigree::of(job.graph)?.inbreeding(job)
}

pub(super) fn confidence(job: &Job) -> Result<Column> {
    Ok(Column::numbers(job.name, Pedigree::of(job.graph)?.confidence()))
}

/// Each node's known parents, and an order with parents before their children.
pub(super) struct Pedigree {
    parents: Vec<[Option<usize>; 2]>,
    order: Vec<usize>,
}

impl Pedigree {
    /// From the parents' columns or, failing those, from edges that run from parent to child.
    pub(super) fn of(graph: &Graph) -> Result<Self> {
        let nodes = graph.node_count();
        let columns = PARENT_COLUMNS.map(|names| names.iter().find_map(|name| graph.node_table().get(name)));
        let mut parents = vec![[None; 2]; nodes];
        if let [Some(sire), Some(dam)] = columns {
            for (node, pair) in parents.iter_mut().enumerate() {
                *pair = [sire, dam].map(|column| graph.row(&column.text(node)?));
            }
        } else if graph.is_directed() && !graph.is_mixed() {
            for (parent, child) in graph.all_ends() {
                let free = parents[child].iter_mut().find(|slot| slot.is_none());
                let crowded = || Error::input(format!("`{}` has more than two parents", graph.id(child)));
                *free.ok_or_else(crowded)? = Some(parent);
            }
        } else {
            return Err(Error::usage("a pedigree needs sire and dam columns, or edges directed from parent to child"));
        }
        let mut children_left = vec![0_usize; nodes];
        parents.iter().flatten().flatten().for_each(|&parent| children_left[parent] += 1);
        let mut ready: Vec<usize> = (0..nodes).filter(|&node| children_left[node] == 0).collect();
        let mut order = Vec::with_capacity(nodes);
        while let Some(node) = ready.pop() {
            order.push(node);
            for parent in parents[node].into_iter().flatten() {
                children_left[parent] -= 1;
                ready.extend((children_left[parent] == 0).then_some(parent));
            }
        }
        // What is left is cycles and their ancestors; going down from any of them ends in a cycle.
        if let Some(left) = children_left.iter().position(|&count| count > 0) {
            let mut child_of = vec![left; nodes];
            for child in (0..nodes).filter(|&child| children_left[child] > 0) {
                parents[child].into_iter().flatten().for_each(|parent| child_of[parent] = child);
            }
            let looped = (0..nodes).fold(left, |node, _| child_of[node]);
            return Err(Error::input(format!("`{}` is its own ancestor", graph.id(looped))));
        }
        order.reverse();
        Ok(Self { parents, order })
    }

    pub(super) fn has_couples(&self) -> bool {
        self.parents.iter().any(|pair| pair.iter().all(Option::is_some))
    }

    /// Each of four generations gives a quarter, split evenly among its ancestors.
    fn confidence(&self) -> Vec<f64> {
        (0..4).fold(vec![0.0; self.parents.len()], |known, _| {
            let share = |pair: &[Option<usize>; 2]| pair.iter().flatten().fold(0.0, |sum, &at| sum + 0.25 + known[at]);
            self.parents.iter().map(|pair| share(pair) / 2.0).collect()
        })
    }

    fn inbreeding(&self, job: &Job) -> Result<Column> {
        let nodes = self.parents.len();
        let mut rank = vec![0; nodes];
        self.order.iter().enumerate().for_each(|(at, &node)| rank[node] = at);
        let (mut inbreeding, mut variance) = (vec![0.0; nodes], vec![0.0; nodes]);
        // The share of an ancestor's genes in the sire and in the dam.
        let (mut shares, mut queued) = (vec![[0.0; 2]; nodes], vec![false; nodes]);
        let mut of_couple = hashbrown::HashMap::new();
        job.progress.begin(job.name, nodes as u64);
        for &node in &self.order {
            job.progress.advance(1)?;
            let known = self.parents[node].into_iter().flatten();
            variance[node] = 1.0 - known.map(|parent| (1.0 + inbreeding[parent]) / 4.0).sum::<f64>();
            let [Some(sire), Some(dam)] = self.parents[node] else { continue };
            inbreeding[node] = *of_couple.entry((sire, dam)).or_insert_with(|| {
                (shares[sire][0], shares[dam][1]) = (1.0, 1.0);
                let (mut queue, mut kinship) = (BinaryHeap::from([rank[sire], rank[dam]]), 0.0);
                while let Some(ancestor) = queue.pop().map(|at| self.order[at]) {
                    queued[ancestor] = false;
                    let [in_sire, in_dam] = std::mem::take(&mut shares[ancestor]);
                    kinship += in_sire * in_dam * variance[ancestor] / 2.0;
                    for parent in self.parents[ancestor].into_iter().flatten() {
                        shares[parent] = [shares[parent][0] + in_sire / 2.0, shares[parent][1] + in_dam / 2.0];
                        queue.extend((!std::mem::replace(&mut queued[parent], true)).then_some(rank[parent]));
                    }
                }
                kinship
            });
        }
        let uncertainty: Vec<f64> = self.confidence().into_iter().map(|confidence| 1.0 - confidence).collect();
        Ok(job.numbers(inbreeding.into_iter()).with_uncertainty(uncertainty))
    }
}
