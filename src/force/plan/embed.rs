//! First positions: PivotMDS (Brandes and Pich 2006) for each body, with the small bodies set round the main one.

use std::f32::consts::TAU;

use fastrand::Rng;
use glam::{DVec2, Vec2};

use super::level::Body;
use super::{Falloff, LawTerms, Level, Link, Plan, Pull, SimilarityVectors, scatter, stress};

const PIVOTS: usize = 24;
const GOLDEN_ANGLE: f32 = TAU * 0.381_966;

/// Positions for the coarsest level of `plan`.
pub(super) fn place(plan: &Plan, random: &mut Rng) -> Vec<Vec2> {
    let coarsest = plan.levels.len() - 1;
    if let Some(similarity) = &plan.similarity {
        return place_by_similarity(similarity, plan.node_count(), random);
    }
    let (level, links) = (&plan.levels[coarsest], plan.shaped_links(coarsest));
    let mut positions = Vec::with_capacity(level.len());
    for body in &level.bodies {
        let length = |node: usize, link: usize| {
            let ends = level.charges[node].sqrt() + level.charges[links[link].other as usize].sqrt();
            links[link].length * if coarsest > 0 { ends } else { 1.0 }
        };
        let from = |pivot: usize| stress::distances(level, &body.nodes, body.nodes.start + pivot, length);
        let shape = pivot_mds(body.nodes.len(), from, random);
        let scale = balanced_scale(plan, level, &links, body, &shape);
        positions.extend(shape.iter().map(|point| *point * scale));
    }
    place_lesser_bodies(level, &mut positions);
    positions
}

fn place_by_similarity(similarity: &SimilarityVectors, nodes: usize, random: &mut Rng) -> Vec<Vec2> {
    let apart = |a: &[f32], b: &[f32]| a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum::<f32>().sqrt();
    let from = |pivot: usize| (0..nodes).map(|node| apart(similarity.vector(pivot), similarity.vector(node))).collect();
    pivot_mds(nodes, from, random).iter().map(|point| *point * 0.4 * similarity.reach).collect()
}

/// Points about the origin at a root mean square distance of 1, widest along x, given distances `from` a pivot.
fn pivot_mds(nodes: usize, from: impl Fn(usize) -> Vec<f32>, random: &mut Rng) -> Vec<Vec2> {
    if nodes < 2 {
        return vec![Vec2::ZERO; nodes];
    }
    let (mut columns, mut nearest, mut pivot) = (Vec::new(), vec![f32::MAX; nodes], random.usize(..nodes));
    for _ in 0..PIVOTS.min(nodes) {
        let mut column = from(pivot);
        nearest.iter_mut().zip(&column).for_each(|(nearest, distance)| *nearest = nearest.min(*distance));
        pivot = (0..nodes).max_by(|a, b| nearest[*a].total_cmp(&nearest[*b])).unwrap_or(0);
        let mean = column.iter().map(|distance| (*distance as f64).powi(2)).sum::<f64>() / nodes as f64;
        column.iter_mut().for_each(|distance| *distance = *distance * *distance - mean as f32);
        columns.push(column);
    }
    for node in 0..nodes {
        let mean = columns.iter().map(|column| column[node]).sum::<f32>() / columns.len() as f32;
        columns.iter_mut().for_each(|column| column[node] -= mean);
    }
    let axes = principal_axes(&columns, random);
    let project = |node: usize| columns.iter().zip(&axes).map(|(column, axis)| *axis * column[node] as f64).sum();
    let points: Vec<DVec2> = (0..nodes).map(project).collect();
    // The projection squares each axis's extent; the root restores their proportion.
    let squares = points.iter().map(|point| *point * *point).sum::<DVec2>() / nodes as f64 + 1e-30;
    let extents = squares.powf(0.25);
    let scale = extents / extents.length() / squares.powf(0.5);
    let (salt, noise) = (random.u32(..), 0.2 / (nodes as f32).sqrt());
    points.iter().zip(0..).map(|(point, node)| (*point * scale).as_vec2() + scatter(node, salt) * noise).collect()
}

/// The two leading eigenvectors of the columns' Gram matrix, side by side, by power iteration.
fn principal_axes(columns: &[Vec<f32>], random: &mut Rng) -> Vec<DVec2> {
    let dot = |a: &[f32], b: &[f32]| a.iter().zip(b).map(|(a, b)| *a as f64 * *b as f64).sum::<f64>();
    let gram: Vec<Vec<f64>> = columns.iter().map(|a| columns.iter().map(|b| dot(a, b)).collect()).collect();
    let mut axes: Vec<DVec2> = columns.iter().map(|_| DVec2::new(random.f64(), random.f64()) - 0.5).collect();
    for _ in 0..40 {
        axes = gram.iter().map(|row| row.iter().zip(&axes).map(|(entry, axis)| *entry * *axis).sum()).collect();
        let first = axes.iter().map(|axis| axis.x * axis.x).sum::<f64>() + 1e-200;
        let overlap = axes.iter().map(|axis| axis.x * axis.y).sum::<f64>() / first;
        axes.iter_mut().for_each(|axis| axis.y -= overlap * axis.x);
        let second = axes.iter().map(|axis| axis.y * axis.y).sum::<f64>() + 1e-12 * first;
        axes.iter_mut().for_each(|axis| *axis /= DVec2::new(first, second).powf(0.5));
    }
    axes
}

/// The scale at which a body of this shape is pushed out as much as it is pulled in.
fn balanced_scale(plan: &Plan, level: &Level, links: &[Link], body: &Body, shape: &[Vec2]) -> f32 {
    if shape.len() < 2 {
        return 1.0;
    }
    if plan.terms.confinement > 0.0 {
        return (0.5 * plan.terms.repulsion * level.charge_of(body) / plan.terms.confinement).sqrt();
    }
    let first = body.nodes.start;
    let (mut inward, mut resting) = (0.0, 0.0);
    for node in body.nodes.clone() {
        for link in &links[level.span(node)] {
            let distance = shape[node - first].distance(shape[link.other as usize - first]).max(1e-6);
            let [pull, taut, _] = LawTerms::spring_pull(plan.terms.pull, link, distance * distance, 0.0);
            inward += (taut * distance * distance) as f64;
            resting += ((taut - pull) * distance * distance) as f64;
        }
    }
    let pairs = level.charge_of(body) * body.weight * (1.0 - 1.0 / shape.len() as f32);
    let power = match plan.terms.pull {
        Pull::Constant | Pull::Fading => 1.0,
        Pull::Linear | Pull::Hooke => 2.0,
        Pull::Square => 3.0,
    } + f64::from(plan.terms.falloff == Falloff::InverseSquare);
    let by_repulsion = ((plan.terms.repulsion * pairs) as f64 / inward).powf(1.0 / power);
    by_repulsion.max(resting / inward).clamp(1e-2, 1e6) as f32
}

/// Moves the lesser bodies onto a spiral round the main one, each taking room in proportion to its charge.
fn place_lesser_bodies(level: &Level, positions: &mut [Vec2]) {
    let Some((main, others)) = level.bodies.split_first() else { return };
    let inside = &positions[main.nodes.clone()];
    let squares = inside.iter().map(|point| *point * *point).sum::<Vec2>() / inside.len() as f32;
    let central_pull = (5.0 * squares + 0.2 * squares.element_sum() + 0.5).powf(0.5);
    let (main_charge, mut placed) = (level.charge_of(main), 0.0);
    for (body, turn) in others.iter().zip(0u32..) {
        let share = level.charge_of(body) / main_charge;
        let clearance = if body.gravity > 0.0 { (body.weight / body.gravity).sqrt() } else { 2.0 };
        let shift = Vec2::from_angle(GOLDEN_ANGLE * turn as f32) * central_pull * clearance * (1.0f32 + placed).sqrt();
        positions[body.nodes.clone()].iter_mut().for_each(|point| *point += shift);
        placed += share;
    }
}
