//! Positions along the layers: every point as near its neighbours as the order and the gaps allow.

use super::layered_graph::LayeredGraph;

const SWEEPS: usize = 80;
/// The room that a bend takes, where a bare node takes 1.
const BEND_WIDTH: f64 = 0.22;

/// Each point's position. Each node takes its `room` in its row.
///
/// Row by row it lowers the sum of the edges' squared slants, pulling hardest between bends so that long edges run
/// straight. With the other rows held, that is an isotonic regression, which pooling adjacent violators solves.
pub(super) fn positions(layered: &LayeredGraph, rows: &[Vec<usize>], room: &[f64]) -> Vec<f64> {
    let width = |point: usize| room.get(point).copied().unwrap_or(BEND_WIDTH);
    let row_width = |row: &Vec<usize>| row.iter().map(|&point| width(point)).sum::<f64>();
    let half = rows.iter().map(row_width).fold(0.0, f64::max) / 2.0;
    // Each point's position if its row were packed tight from 0.
    let (mut packed, mut positions) = (vec![0.0; layered.layers.len()], vec![0.0; layered.layers.len()]);
    for row in rows {
        let (mut used, all) = (0.0, row_width(row));
        for &point in row {
            packed[point] = used + width(point) / 2.0;
            positions[point] = (packed[point] / all * 2.0 - 1.0) * half;
            used += width(point);
        }
    }
    let mut pools: Vec<Pool> = Vec::new();
    for sweep in 0..layered.affordable(SWEEPS) {
        for step in 0..rows.len() {
            let row = &rows[if sweep % 2 == 0 { rows.len() - 1 - step } else { step }];
            for &point in row {
                let mut pool = Pool { weight: 1e-3, sum: 1e-3 * (positions[point] - packed[point]), count: 1 };
                for other in layered.neighbours(point, 0).chain(layered.neighbours(point, 1)) {
                    let pull =
                        [1.0, 1.5, 4.0][usize::from(layered.is_bend(point)) + usize::from(layered.is_bend(other))];
                    (pool.weight, pool.sum) =
                        (pool.weight + pull, pool.sum + pull * (positions[other] - packed[point]));
                }
                while let Some(before) = pools.pop_if(|before| before.shift() > pool.shift()) {
                    pool = Pool {
                        weight: pool.weight + before.weight,
                        sum: pool.sum + before.sum,
                        count: pool.count + before.count,
                    };
                }
                pools.push(pool);
            }
            let shifts = pools.drain(..).flat_map(|pool| std::iter::repeat_n(pool.shift(), pool.count));
            row.iter().zip(shifts).for_each(|(&point, shift)| positions[point] = packed[point] + shift);
        }
    }
    positions
}

/// A run of points that touch, and so move as one.
struct Pool {
    weight: f64,
    sum: f64,
    count: usize,
}

impl Pool {
    fn shift(&self) -> f64 {
        self.sum / self.weight
    }
}
