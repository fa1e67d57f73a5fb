//! Finds the dense core of each group, and lays out the network of those cores and the other nodes.

use std::collections::BTreeSet;
use std::sync::Arc;

use glam::Vec2;

use crate::force::finish::remove_overlap;
use crate::force::{CpuSolver, Model, Solver, Start};
use crate::graph::{Adjacency, Graph};
use crate::view::shared::grouping::Groups;
use crate::view::{Context, Rect, ScaleShift};
use crate::{ByAddress, Result};

/// Fewer nodes are easier to read as they are.
const LEAST_MATRIX: usize = 4;

/// The members of each matrix, best connected first.
///
/// A group gives up its least connected member until it has at most `largest`, and at least `density` of their
/// pairs are linked.
pub(super) fn dense_cores(neighbours: &Adjacency, groups: &Groups, density: f64, largest: usize) -> Vec<Vec<usize>> {
    let inside = |node: usize| {
        let all = neighbours.of(node).iter().map(|&other| other as usize);
        all.filter(move |&other| groups.codes[other] == groups.codes[node])
    };
    let mut degrees: Vec<usize> = (0..groups.codes.len()).map(|node| inside(node).count()).collect();
    let core = |members: Vec<usize>| {
        let mut arcs: usize = members.iter().map(|&node| degrees[node]).sum();
        let mut kept: BTreeSet<(usize, usize)> = members.into_iter().map(|node| (degrees[node], node)).collect();
        while kept.len() >= LEAST_MATRIX {
            if kept.len() <= largest && arcs as f64 >= density * (kept.len() * (kept.len() - 1)) as f64 {
                return Some(kept.into_iter().rev().map(|(_, node)| node).collect());
            }
            let (degree, node) = kept.pop_first()?;
            arcs -= 2 * degree;
            for other in inside(node) {
                if kept.remove(&(degrees[other], other)) {
                    degrees[other] -= 1;
                    kept.insert((degrees[other], other));
                }
            }
        }
        None
    };
    groups.members().into_iter().filter_map(core).collect()
}

/// Places the blocks apart from each other inside `area`. Each matrix and each loose node is one block, with its
/// radius in `radii`, the `matrices` first; `homes` gives each node's.
pub(super) fn arrange(
    context: &Context,
    homes: Vec<usize>,
    radii: Vec<f32>,
    matrices: usize,
    area: Rect,
) -> Result<Arc<Arrangement>> {
    let centres = context.placed((homes, radii.len()), |context, (homes, count)| {
        simulated(context.graph, homes, *count, context.seed)
    })?;
    context.placed((ByAddress(centres), radii, matrices, area), |_, (centres, radii, matrices, area)| {
        Ok(fitted(centres.to_vec(), radii, *matrices, *area))
    })
}

/// The blocks' centres, and the factor by which all had to shrink to fit.
type Arrangement = (Vec<Vec2>, f32);

/// The force layout of the network of `count` blocks.
fn simulated(graph: &Graph, homes: &[usize], count: usize, seed: u64) -> Result<Vec<Vec2>> {
    let between = Adjacency::from_edges(count, graph.all_ends().map(|(source, target)| (homes[source], homes[target])));
    let pairs = (0..count).flat_map(|block| between.of(block).iter().map(move |&other| (block, other as usize)));
    let links: Vec<(usize, usize)> = pairs.filter(|(block, other)| block < other).collect();
    let mut sizes = vec![0_usize; count];
    homes.iter().for_each(|&home| sizes[home] += 1);
    let mut model = Model::plain(count, links.iter().copied());
    model.masses.iter_mut().zip(sizes).for_each(|(mass, size)| *mass *= (size as f32).sqrt());
    let mut solver = CpuSolver::new(Arc::new(model), Start { seed, ..Start::default() })?;
    while solver.settled() < 1.0 {
        solver.step()?;
    }
    Ok(solver.positions()?.to_vec())
}

fn fitted(mut centres: Vec<Vec2>, radii: &[f32], matrices: usize, area: Rect) -> Arrangement {
    let bounds = Rect::enclosing(centres.iter().copied()).unwrap_or_default();
    let inner = area.shrink(area.size() * 0.08);
    let stretch = inner.size() / bounds.size().max(Vec2::splat(1e-6));
    let stretch = stretch.min(Vec2::splat(stretch.min_element() * 1.6));
    centres.iter_mut().for_each(|centre| *centre = (*centre - bounds.centre()) * stretch);
    // The matrices take their places first, or a crowd of loose nodes would push them out.
    let is_matrix: Vec<bool> = (0..radii.len()).map(|block| block < matrices).collect();
    remove_overlap(&mut centres[..matrices], &radii[..matrices], &vec![false; matrices]);
    remove_overlap(&mut centres, radii, &is_matrix);
    let extremes: Vec<Vec2> = centres
        .iter()
        .zip(radii)
        .flat_map(|(&centre, &radius)| [centre - radius * 0.85, centre + radius * 0.85])
        .collect();
    let fit = ScaleShift::fitting(&extremes, area);
    (centres.into_iter().map(|centre| fit.apply(centre)).collect(), fit.scale.min(1.25))
}
