//! One graph of the multilevel hierarchy, numbered so that each component is a run of nodes.

use std::borrow::Cow;
use std::ops::{Range, RangeInclusive};

use bytemuck::{Pod, Zeroable};
use glam::Vec2;

use super::{LawTerms, TransferGrids};
use crate::force::Model;

const MASSES: RangeInclusive<f32> = 1e-4..=1e4;
/// The floor keeps the parts of a component in one picture.
pub(super) const STIFFNESSES: RangeInclusive<f32> = 2e-3..=1e4;
pub(super) const LENGTHS: RangeInclusive<f32> = 1e-2..=1e2;

/// The share of all charge from which the main body keeps the middle of the picture.
const LEADING: f32 = 0.02;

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
    pub links: Vec<Link>,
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

    /// The graph of `model`, and the model's row for each of its nodes.
    pub fn finest(model: &Model, terms: &LawTerms) -> (Self, Vec<u32>) {
        let (starts, links) = links_by_row(model, terms);
        let links_of = |row: u32| &links[starts[row as usize] as usize..starts[row as usize + 1] as usize];
        let (rows, bodies) = walk_components(model.masses.len(), links_of);
        let numbers = invert(&rows);
        let mut level = Self { bodies, shaped: false, ..Self::unlinked(model, &rows) };
        level.links.reserve_exact(links.len());
        for (node, row) in rows.iter().enumerate() {
            let own = links_of(*row);
            level.links.extend(own.iter().map(|link| Link { other: numbers[link.other as usize], ..*link }));
            level.starts[node + 1] = level.links.len() as u32;
            if terms.by_degree {
                // With a charge of 1 among heavy nodes, the isolated ones would be packed into a dot.
                let degree = if own.is_empty() { links.len() as f32 / rows.len() as f32 } else { own.len() as f32 };
                level.charges[node] *= 1.0 + degree;
            }
        }
        (level, rows)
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
        let mut links = self.links.clone();
        for (node, &own) in self.values.iter().enumerate() {
            for link in &mut links[self.span(node)] {
                let other = self.values[link.other as usize];
                *link = terms.shape(*link, grids.stiffness.at(own, other), grids.length.at(own, other));
            }
        }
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

fn clamp(value: f32, range: RangeInclusive<f32>) -> f32 {
    value.clamp(*range.start(), *range.end())
}

/// Both ends of every spring that pulls at all, grouped by the model's rows.
fn links_by_row(model: &Model, terms: &LawTerms) -> (Vec<u32>, Vec<Link>) {
    let springs = || model.springs.iter().filter(|spring| spring.stiffness > 0.0 && spring.source != spring.target);
    let nodes = model.masses.len();
    let mut starts = vec![0u32; nodes + 1];
    for spring in springs() {
        starts[spring.source as usize + 1] += 1;
        starts[spring.target as usize + 1] += 1;
    }
    (0..nodes).for_each(|row| starts[row + 1] += starts[row]);
    let (mut next, mut links) = (starts.clone(), vec![Link::default(); starts[nodes] as usize]);
    let lean = model.lean.clamp(-0.99, 0.99);
    for spring in springs() {
        let unit = Link { other: 0, stiffness: 1.0, length: 1.0 };
        let link = terms.shape(unit, clamp(spring.stiffness, STIFFNESSES), clamp(spring.length, LENGTHS));
        for (own, other, lean) in [(spring.source, spring.target, lean), (spring.target, spring.source, -lean)] {
            links[next[own as usize] as usize] = Link { other, stiffness: link.stiffness * (1.0 + lean), ..link };
            next[own as usize] += 1;
        }
    }
    (starts, links)
}

/// Rows in breadth-first order, which keeps neighbours close in memory, with the largest component first.
fn walk_components<'a>(nodes: usize, links_of: impl Fn(u32) -> &'a [Link]) -> (Vec<u32>, Vec<Body>) {
    let (mut seen, mut walk, mut runs) = (vec![false; nodes], Vec::with_capacity(nodes), Vec::new());
    for root in 0..nodes {
        if std::mem::replace(&mut seen[root], true) {
            continue;
        }
        let first = walk.len();
        walk.push(root as u32);
        let mut next = first;
        while let Some(&row) = walk.get(next) {
            for link in links_of(row) {
                if !std::mem::replace(&mut seen[link.other as usize], true) {
                    walk.push(link.other);
                }
            }
            next += 1;
        }
        runs.push(first..walk.len());
    }
    runs.sort_by_key(|run| std::cmp::Reverse(run.len()));
    let mut rows = Vec::with_capacity(nodes);
    let body = |run: Range<usize>| {
        let first = rows.len();
        rows.extend_from_slice(&walk[run]);
        Body { nodes: first..rows.len(), weight: 0.0, gravity: 0.0 }
    };
    let bodies = runs.into_iter().map(body).collect();
    (rows, bodies)
}
