//! One graph of the multilevel hierarchy, numbered so that each component is a run of nodes.

use std::borrow::Cow;
use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use glam::Vec2;
use rayon::prelude::*;

use super::{LawTerms, TransferGrids, Wiring};
use crate::force::Model;

const MASSES: RangeInclusive<f32> = 1e-4..=1e4;
/// The floor keeps the parts of a component in one picture.
pub(super) const STIFFNESSES: RangeInclusive<f32> = 2e-3..=1e4;
pub(super) const LENGTHS: RangeInclusive<f32> = 1e-2..=1e2;

/// The share of all charge from which the main body keeps the middle of the picture.
const LEADING: f32 = 0.02;

/// Links that one task shapes.
const RUN: usize = 1 << 14;

/// One end of a spring. Matches `Link` in force_springs.wgsl.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Link {
    pub other: u32,
    pub stiffness: f32,
    pub length: f32,
}

/// How a node takes its place from the next coarser level. Matches `Stencil` in force_place.wgsl.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Stencil {
    pub parent: u32,
    /// The parents of some neighbours, filled up with the node's own.
    pub guides: [u32; 7],
}

impl Stencil {
    /// The place of `node`: between its parent and its neighbours', and a little aside so that twins part.
    pub fn place(&self, node: usize, coarse: &[Vec2]) -> Vec2 {
        let home = coarse[self.parent as usize];
        let (mut lean, mut reach) = (Vec2::ZERO, 0.0);
        for guide in self.guides {
            let offset = coarse[guide as usize] - home;
            lean += offset;
            reach += offset.length_squared();
        }
        home + lean * (0.7 / 7.0) + super::scatter(node as u32, 0) * (0.3 + 0.1 * (reach / 7.0).sqrt())
    }
}

/// A connected component. The first is the main one, round which the others gather.
#[derive(Clone, Debug)]
pub(crate) struct Body {
    pub nodes: Range<usize>,
    /// The sum of its nodes' charges, each times the mean G that it feels.
    pub weight: f32,
    /// `weight`, lessened for a large body so that it stays clear of the main one.
    pub gravity: f32,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Level {
    pub charges: Vec<f32>,
    /// Each node's attribute in [0, 1], or -1 where it is missing.
    pub values: Vec<f32>,
    /// Where each node's links start, and then their end.
    pub starts: Vec<u32>,
    pub links: Arc<Vec<Link>>,
    /// Whether the links already hold Ks and L.
    pub shaped: bool,
    pub bodies: Vec<Body>,
    /// Whether the main body stays in the middle. If not, it gathers with the rest.
    pub centres_main_body: bool,
    /// Empty on the coarsest level.
    pub stencils: Vec<Stencil>,
}

impl Level {
    /// The nodes of `model` in the order of `rows`, as one body with no springs.
    pub fn unlinked(model: &Model, rows: &[u32]) -> Self {
        let value = |value: f32| if value.is_nan() { -1.0 } else { value.clamp(0.0, 1.0) };
        let whole = Body { nodes: 0..rows.len(), weight: 0.0, gravity: 0.0 };
        Self {
            charges: rows.iter().map(|row| mass(model, *row as usize)).collect(),
            values: rows.iter().map(|row| value(model.values[*row as usize])).collect(),
            starts: vec![0; rows.len() + 1],
            shaped: true,
            centres_main_body: true,
            bodies: if rows.is_empty() { Vec::new() } else { vec![whole] },
            ..Self::default()
        }
    }

    /// The graph of `model`, in the order of its `wiring`.
    pub fn finest(model: &Model, terms: &LawTerms, wiring: &Wiring) -> Self {
        let (starts, links, bodies) = (wiring.starts.clone(), wiring.links.clone(), wiring.bodies.clone());
        let mut level = Self { starts, links, bodies, shaped: false, ..Self::unlinked(model, &wiring.rows) };
        // With a charge of 1 among heavy nodes, the isolated ones would be packed into a dot.
        let mean_degree = level.links.len() as f32 / level.len() as f32;
        for node in 0..level.len() {
            level.charges[node] *= match (level.span(node).len(), terms.by_degree) {
                (0, true) => 1.0 + mean_degree,
                (0, false) => terms.lone_charge,
                (degree, true) => 1.0 + degree as f32,
                (_, false) => 1.0,
            };
        }
        level
    }

    pub fn len(&self) -> usize {
        self.charges.len()
    }

    /// Where the links of `node` lie in `links`.
    #[inline(always)]
    pub fn span(&self, node: usize) -> Range<usize> {
        self.starts[node] as usize..self.starts[node + 1] as usize
    }

    pub fn charge_of(&self, body: &Body) -> f32 {
        self.charges[body.nodes.clone()].iter().map(|charge| *charge as f64).sum::<f64>() as f32
    }

    pub fn body_of_each_node(&self) -> Vec<u32> {
        self.bodies.iter().zip(0..).flat_map(|(body, index)| body.nodes.clone().map(move |_| index)).collect()
    }

    pub fn weigh_bodies(&mut self, grids: &TransferGrids) {
        let charges: Vec<f32> = self.bodies.iter().map(|body| self.charge_of(body)).collect();
        let total = charges.iter().map(|charge| *charge as f64).sum::<f64>() as f32;
        self.centres_main_body =
            self.bodies.first().is_some_and(|main| main.nodes.len() > 1 && charges[0] >= LEADING * total);
        for (body, charge) in self.bodies.iter_mut().zip(&charges) {
            let weight = |node: usize| (self.charges[node] * grids.mean_felt(self.values[node])) as f64;
            body.weight = body.nodes.clone().map(weight).sum::<f64>() as f32;
            body.gravity = body.weight / (1.0 + (charge / (total - charge).max(*charge)).sqrt()).powi(2);
        }
    }

    /// The links with Ks and L applied.
    pub fn shaped_links(&self, terms: &LawTerms, grids: &TransferGrids) -> Cow<'_, [Link]> {
        if self.shaped || !grids.shapes_links() {
            return Cow::Borrowed(&self.links);
        }
        let mut links = Vec::clone(&self.links);
        let locate = |value: f32| (grids.stiffness.locate(value), grids.length.locate(value));
        links.par_chunks_mut(RUN).enumerate().for_each_init(Vec::new, |others, (index, run)| {
            // Fetching the far ends in a loop of their own lets the cache misses overlap.
            others.clear();
            others.extend(run.iter().map(|link| self.values[link.other as usize]));
            let (first, end) = (index * RUN, index * RUN + run.len());
            let first_node = self.starts.partition_point(|start| *start as usize <= first) - 1;
            for node in (first_node..self.len()).take_while(|node| self.span(*node).start < end) {
                let (span, own) = (self.span(node), locate(self.values[node]));
                let span = span.start.max(first) - first..span.end.min(end) - first;
                for (link, other) in run[span.clone()].iter_mut().zip(&others[span]) {
                    let other = locate(*other);
                    *link = terms.shape(
                        *link,
                        grids.stiffness.between(own.0, other.0),
                        grids.length.between(own.1, other.1),
                    );
                }
            }
        });
        Cow::Owned(links)
    }
}

/// The inverse of a permutation.
pub(super) fn invert(order: &[u32]) -> Vec<u32> {
    let mut places = vec![0; order.len()];
    order.iter().zip(0..).for_each(|(item, place)| places[*item as usize] = place);
    places
}

pub(super) fn mass(model: &Model, row: usize) -> f32 {
    clamp(model.masses[row], MASSES)
}

pub(super) fn clamp(value: f32, range: RangeInclusive<f32>) -> f32 {
    value.clamp(*range.start(), *range.end())
}
