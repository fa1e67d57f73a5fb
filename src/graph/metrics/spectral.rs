//! Eigenvector centrality and PageRank.

use rayon::prelude::*;

use super::links::Links;
use super::{Job, groups};
use crate::Result;
use crate::graph::Column;

const DAMPING: f64 = 0.85;
const TOLERANCE: f64 = 1e-11;
const ROUNDS: usize = 2000;
/// Lanczos vectors kept between restarts.
const BASIS: usize = 24;

fn multiply(links: &Links, vector: &[f64]) -> Vec<f64> {
    let row = |node| links.of(node).fold(0.0, |sum, (other, weight)| sum + weight * vector[other]);
    (0..links.node_count()).into_par_iter().with_min_len(8192).map(row).collect()
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn add_scaled(sum: &mut [f64], scale: f64, vector: &[f64]) {
    sum.iter_mut().zip(vector).for_each(|(sum, value)| *sum += scale * value);
}

/// Scales to unit length and gives the length it had.
fn normalise(vector: &mut [f64]) -> f64 {
    let length = dot(vector, vector).sqrt();
    if length > 0.0 {
        vector.iter_mut().for_each(|value| *value /= length);
    }
    length
}

pub(super) fn pagerank(job: &Job) -> Result<Column> {
    let (incoming, nodes) = (job.links.reversed(), job.links.node_count());
    let outflow: Vec<f64> = (0..nodes).map(|node| job.links.strength(node)).collect();
    let mut rank = vec![1.0 / nodes as f64; nodes];
    job.progress.begin(job.name, 170);
    for _ in 0..ROUNDS {
        let shares = rank.iter().zip(&outflow).map(|(rank, &out)| if out > 0.0 { DAMPING * rank / out } else { 0.0 });
        let mut next = multiply(&incoming, &shares.collect::<Vec<_>>());
        let jump = (1.0 - next.iter().sum::<f64>()) / nodes as f64;
        next.iter_mut().for_each(|rank| *rank += jump);
        let change: f64 = next.iter().zip(&rank).map(|(new, old)| (new - old).abs()).sum();
        rank = next;
        job.progress.advance(1)?;
        if change < TOLERANCE {
            break;
        }
    }
    Ok(job.numbers(rank.into_iter()))
}

pub(super) fn eigenvector(job: &Job) -> Result<Column> {
    let incoming = job.links.reversed();
    let is_acyclic = || groups::members(&groups::strong_components(job.graph)).len() == incoming.node_count();
    if job.links.directed && is_acyclic() {
        let zeros = job.numbers(std::iter::repeat_n(0.0, incoming.node_count()));
        return Ok(zeros.with_note("all zero, because the graph has no directed cycle"));
    }
    let mut vector: Vec<f64> = (0..incoming.node_count()).map(|node| incoming.strength(node)).collect();
    let mut settled = normalise(&mut vector) == 0.0;
    let rounds = if job.links.directed { ROUNDS } else { ROUNDS / 8 };
    job.progress.begin(job.name, rounds as u64);
    for _ in 0..rounds {
        let mut image = multiply(&incoming, &vector);
        normalise(&mut image);
        settled |= image.iter().zip(&vector).all(|(new, old)| (new - old).abs() < TOLERANCE);
        if settled {
            break;
        }
        match job.links.directed {
            // Averaging stops the swing that periodic graphs would keep up for ever.
            true => add_scaled(&mut vector, 1.0, &image),
            false => vector = lanczos(&incoming, vector),
        }
        normalise(&mut vector);
        job.progress.advance(1)?;
    }
    let largest = vector.iter().fold(f64::MIN_POSITIVE, |largest, value| largest.max(value.abs()));
    let column = job.numbers(vector.iter().map(|value| value.abs() / largest).map(|v| if v < 1e-14 { 0.0 } else { v }));
    Ok(if settled { column } else { column.with_note("estimated, because the iteration had not settled") })
}

/// The best guess at the leading eigenvector among the first few images of a unit vector. On meshes it needs
/// far fewer products than power iteration.
fn lanczos(links: &Links, start: Vec<f64>) -> Vec<f64> {
    let mut small = [[0.0; BASIS]; BASIS];
    let mut basis = vec![start];
    for step in 0..BASIS {
        let mut next = multiply(links, &basis[step]);
        let size = dot(&next, &next).sqrt();
        small[step][step] = dot(&next, &basis[step]);
        for earlier in basis.iter().rev().take(2) {
            let overlap = dot(&next, earlier);
            add_scaled(&mut next, -overlap, earlier);
        }
        let length = normalise(&mut next);
        if step + 1 == BASIS || length <= 1e-13 * size {
            break;
        }
        (small[step][step + 1], small[step + 1][step]) = (length, length);
        basis.push(next);
    }
    // Shifted to be positive and squared again and again, every row becomes the leading eigenvector.
    let shift = small.iter().map(|row| row.iter().map(|value| value.abs()).sum()).fold(0.0, f64::max);
    (0..basis.len()).for_each(|at| small[at][at] += shift);
    for _ in 0..40 {
        normalise(small.as_flattened_mut());
        small = small.map(|row| small.map(|column| dot(&row, &column)));
    }
    let mut best = vec![0.0; links.node_count()];
    basis.iter().zip(small[0]).for_each(|(vector, share)| add_scaled(&mut best, share, vector));
    best
}
