//! The CPU back end: SIMD on all cores. Each node's sums have a fixed order, so threads never change a result.

mod body_motion;
mod motion;
mod repel;
mod simd;
mod similarity;
mod springs;
#[cfg(test)]
mod tests;
mod tree;

use std::borrow::Cow;
use std::sync::Arc;

use glam::{Vec2, Vec3};
use pulp::Arch;
use rayon::prelude::*;

use super::diagnostics::{Forces, InspectableSolver};
use super::plan::{Action, GROUP, Link, Pace, Pins, Plan, Schedule, check_same_nodes};
use super::{Model, Solver, Start, Summation};
use crate::Result;
use body_motion::BodyMotion;
use motion::Nodes;
use repel::Pushes;
use tree::Tree;

/// Up to this many nodes, all pairs are faster than the tree.
const ALL_PAIRS: usize = 600;

/// The fewest nodes worth a thread, for work of a few nanoseconds each.
const SHARE: usize = 8192;

/// Keeps a divisor above 0, with room left for the quotient.
const TINY: f32 = 1e-30;

/// A force layout on the processor.
pub(crate) struct CpuSolver {
    model: Arc<Model>,
    seed: u64,
    plan: Plan,
    schedule: Schedule,
    summation: Summation,
    arch: Arch,
    pins: Pins,
    nodes_by_row: Vec<u32>,
    /// The running level's links, if Ks or L changes them.
    shaped_links: Option<Vec<Link>>,
    nodes: Nodes,
    body_motion: BodyMotion,
    tree: Tree,
    pushes: Vec<Pushes>,
    /// Positions by row; empty once they are out of date.
    shown: Vec<Vec2>,
}

impl CpuSolver {
    /// Prepares a layout of `model`.
    pub fn new(model: Arc<Model>, start: Start) -> Result<Self> {
        let (plan, positions, schedule) = Plan::begin(&model, &start)?;
        let mut solver = Self {
            pins: Pins::new(&start.pins, plan.node_count())?,
            nodes_by_row: plan.nodes_by_row(),
            model,
            seed: start.seed,
            plan,
            schedule,
            summation: Summation::Auto,
            arch: Arch::new(),
            shaped_links: None,
            nodes: Nodes::default(),
            body_motion: BodyMotion::default(),
            tree: Tree::default(),
            pushes: Vec::new(),
            shown: Vec::new(),
        };
        solver.enter(positions);
        Ok(solver)
    }

    /// The index of the running level, which is the coarsest left.
    fn depth(&self) -> usize {
        self.plan.levels.len() - 1
    }

    /// Starts the running level from `positions`.
    fn enter(&mut self, positions: Vec<Vec2>) {
        let level = &self.plan.levels[self.depth()];
        self.shaped_links = match self.plan.shaped_links(self.depth()) {
            Cow::Owned(links) => Some(links),
            Cow::Borrowed(_) => None,
        };
        self.nodes = Nodes::new(positions, level);
        self.tree.reset(level.len());
        self.pushes = vec![Pushes::ZERO; level.len().div_ceil(GROUP)];
        self.body_motion.reset(&self.nodes, level, &self.plan.terms);
        self.hold();
    }

    /// Pins act on the finest level only. Until then they are only shown.
    fn hold(&mut self) {
        self.shown.clear();
        if self.depth() == 0 {
            self.nodes.held.fill(false);
            for (row, place) in &self.pins.0 {
                let node = self.nodes_by_row[*row] as usize;
                (self.nodes.positions[node], self.nodes.held[node]) = (*place, true);
            }
        }
    }

    /// The positions on level `index`, given those on the next coarser.
    fn refine(&self, index: usize, coarse: &[Vec2]) -> Vec<Vec2> {
        let stencils = self.plan.levels[index].stencils.par_iter().enumerate().with_min_len(SHARE);
        stencils.map(|(node, stencil)| stencil.place(node, coarse)).collect()
    }

    fn sum_forces(&mut self, pace: &Pace) {
        let Self { plan, tree, pushes, nodes, .. } = self;
        let level = &plan.levels[plan.levels.len() - 1];
        let (positions, mut strength) = (&nodes.positions, plan.grids.strength);
        let blur = plan.blur() * pace.melt;
        let push = || {
            let all_pairs = plan.similarity.is_some() || self.summation.is_exact(level.len(), ALL_PAIRS);
            if !all_pairs {
                tree.sort(positions, self.body_motion.bounds);
            }
            tree.gather(positions, level, &plan.grids);
            if let Some(similarity) = &plan.similarity {
                let sample = similarity.sample(pace.tick, self.summation);
                strength = level.len() as f32 / sample.len() as f32;
                return similarity::similarity_forces(self.arch, similarity, &tree.sources, sample, pushes);
            }
            if !all_pairs {
                tree.build(&plan.grids);
            }
            repel::repel(self.arch, plan, blur, tree, all_pairs, pushes);
        };
        let links = self.shaped_links.as_deref().unwrap_or(&level.links);
        let pull = || springs::pull(plan.terms.pull, blur, level, links, positions, &mut nodes.spring_sums);
        rayon::join(push, pull);
        for (place, (node, source)) in tree.nodes().zip(&tree.sources).enumerate() {
            let (group, lane) = (&pushes[place / GROUP], place % GROUP);
            let push = Vec3::new(group.x.0[lane], group.y.0[lane], group.stiffness.0[lane].abs());
            nodes.pushes[node] = push * (strength * source.charge);
        }
    }

    fn act(&mut self, action: Action) {
        match action {
            Action::Refine => {
                self.plan.levels.pop();
                let depth = self.depth();
                let positions = self.refine(depth, &self.nodes.positions);
                self.plan.levels[depth].stencils = Vec::new();
                self.enter(positions);
            }
            Action::Iterate(pace) => {
                self.sum_forces(&pace);
                let level = &self.plan.levels[self.depth()];
                self.body_motion.update(&self.nodes, level, &self.plan.terms, &pace);
                self.nodes.advance(level, &self.plan.terms, &self.body_motion, &pace);
            }
        }
        self.shown.clear();
    }

    /// Each row's entry of `by_node`.
    fn by_row(&self, by_node: impl Fn(usize) -> Vec2) -> Vec<Vec2> {
        self.nodes_by_row.iter().map(|node| by_node(*node as usize)).collect()
    }
}

impl Solver for CpuSolver {
    fn step(&mut self) -> Result<()> {
        let actions = self.schedule.next_step();
        if !actions.is_empty() {
            // Entering the pool once spares each kernel its own hand-over.
            rayon::scope(|_| actions.into_iter().for_each(|action| self.act(action)));
        }
        Ok(())
    }

    fn settled(&self) -> f32 {
        self.schedule.settled()
    }

    fn positions(&mut self) -> Result<&[Vec2]> {
        if self.shown.is_empty() {
            let finer = |coarse: Cow<[Vec2]>, index| Cow::Owned(self.refine(index, &coarse));
            let finest = (0..self.depth()).rev().fold(Cow::Borrowed(&self.nodes.positions[..]), finer);
            self.shown = self.by_row(|node| finest[node]);
            self.pins.0.iter().for_each(|(row, place)| self.shown[*row] = *place);
        }
        Ok(&self.shown)
    }

    fn set_model(&mut self, model: Arc<Model>) -> Result<()> {
        check_same_nodes(&model, self.plan.node_count())?;
        if Arc::ptr_eq(&model, &self.model) {
            return Ok(());
        }
        let plan = Plan::new(&model, self.seed)?;
        let shown = self.positions()?;
        let positions = plan.rows.iter().map(|row| shown[*row as usize]).collect();
        self.schedule.wake_for_model(&plan);
        (self.nodes_by_row, self.plan, self.model) = (plan.nodes_by_row(), plan, model);
        self.enter(positions);
        Ok(())
    }

    fn set_pins(&mut self, pins: &[(usize, Vec2)]) -> Result<()> {
        let pins = Pins::new(pins, self.plan.node_count())?;
        if pins != self.pins {
            self.pins = pins;
            self.hold();
            self.schedule.wake_for_pins(&self.plan);
        }
        Ok(())
    }
}

impl InspectableSolver for CpuSolver {
    fn set_summation(&mut self, summation: Summation) {
        self.summation = summation;
    }

    fn forces(&mut self) -> Result<Forces> {
        self.plan.check_unfolded()?;
        self.sum_forces(&Pace::STILL);

        Ok(Forces {
            pairs: self.by_row(|node| self.nodes.pushes[node].truncate()),
            #[cfg(test)]
            springs: self.by_row(|node| self.nodes.spring_sums[node].force),
        })
    }
}
