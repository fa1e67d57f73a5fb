//! What tests and benchmarks hold the back ends against: generated models, and the forces summed plainly in `f64`.

pub(crate) mod generate;
pub(crate) mod reference;

use std::time::Instant;

use glam::Vec2;

use super::{Solver, Summation};
use crate::Result;

/// The forces on each row.
pub(crate) struct Forces {
    /// From all other nodes: repulsion, or similarity.
    pub pairs: Vec<Vec2>,
    /// From its springs.
    #[cfg(test)]
    pub springs: Vec<Vec2>,
}

/// A back end whose kernels can be looked into.
pub(crate) trait InspectableSolver: Solver {
    /// Overrides the choice between all pairs and an approximation.
    fn set_summation(&mut self, summation: Summation);

    /// The forces where the nodes stand now. Fails while the layout is still unfolding.
    fn forces(&mut self) -> Result<Forces>;
}

/// Steps until the layout has settled, and returns its positions.
pub(crate) fn settle(solver: &mut dyn Solver) -> Result<Vec<Vec2>> {
    while solver.settled() < 1.0 {
        solver.step()?;
    }
    Ok(solver.positions()?.to_vec())
}

/// The mean seconds of a step, over about `budget` seconds or until the layout settles.
///
/// The first step compiles shaders and fills caches, so it counts only if it alone outlasts the budget many times.
pub(crate) fn seconds_a_step(solver: &mut dyn Solver, budget: f64) -> Result<f64> {
    let mut time = |steps: u32| {
        let (began, mut taken) = (Instant::now(), 0);
        while taken < steps && solver.settled() < 1.0 {
            solver.step()?;
            taken += 1;
        }
        solver.positions()?;
        Ok::<_, crate::Error>((began.elapsed().as_secs_f64(), taken))
    };
    let (first, _) = time(1)?;
    let (mut seconds, mut steps) = (0.0, 0);
    while first < 10.0 * budget && seconds < budget {
        // Batches grow, so that a fast device is seldom waited for.
        let (more, taken) = time(steps.max(4))?;
        if taken == 0 {
            break;
        }
        (seconds, steps) = (seconds + more, steps + taken);
    }
    Ok(if steps == 0 { first } else { seconds / f64::from(steps) })
}
