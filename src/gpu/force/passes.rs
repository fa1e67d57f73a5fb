//! Which kernels make up each part of a step, and the buffers at their bindings.

use std::ops::Range;

use super::buffers::{Buffers, DeviceLevel};
use super::kernels::{Batch, Shader, WIDEST};
use super::layouts::Job;
use crate::force::plan::{Pace, Plan, SimilarityVectors};
use crate::gpu::memory::Buffer;

/// The bindings of force_common.wgsl. Each other file numbers its own from 6.
const PARAMETERS: u32 = 1;
const TABLES: u32 = 2;
const NODES: u32 = 3;
const POSITIONS: u32 = 4;
const STATES: u32 = 5;

/// Rounds of a thread's loops in one dispatch: Mesa's software driver stops at 65,535.
const MOST_ROUNDS: usize = 16_384;
/// Rounds of all threads in one dispatch: a few hundredths of a second on a slow card.
const MOST_WORK: usize = 1 << 28;

/// The pins on the device, and how many there are.
pub(super) struct DevicePins(pub Buffer, pub usize);

/// Adds calls to a batch, for the running level.
pub(super) struct Passes<'a> {
    pub batch: &'a mut Batch,
    pub buffers: &'a Buffers,
    pub plan: &'a Plan,
    pub level: &'a DeviceLevel,
    /// The law's blur in this iteration.
    pub blur: f32,
}

impl Passes<'_> {
    fn job(&self) -> Job {
        let (strength, blur) = (self.plan.grids.strength, self.blur);
        Job { nodes: self.level.node_count as u32, strength, blur, ..Job::default() }
    }

    fn each_node(&mut self, shader: &Shader, entry: &'static str, buffers: &[(u32, &Buffer)]) {
        self.batch.run((shader, entry), self.level.node_count, self.job(), buffers);
    }

    /// Readies the level, once its positions are set.
    pub fn enter(&mut self) {
        let Self { buffers, level, .. } = *self;
        self.each_node(&Shader::TREE, "reset", &[(STATES, &buffers.states), (6, &buffers.order)]);
        self.batch.run((&Shader::BODY_MOTION, "reset_drifts"), level.body_count, self.job(), &[(9, &buffers.drifts)]);
        self.update_body_motion(&Pace::STILL);
    }

    pub fn take_shown(&mut self, shown: &Buffer) {
        let bound = [(POSITIONS, &self.level.positions), (8, &self.buffers.rows), (10, shown)];
        self.each_node(&Shader::PLACE, "take_shown", &bound);
    }

    pub fn hold(&mut self, DevicePins(pins, count): &DevicePins) {
        let Self { buffers, level, .. } = *self;
        self.each_node(&Shader::PLACE, "release", &[(STATES, &buffers.states)]);
        let bound = [(POSITIONS, &level.positions), (STATES, &buffers.states), (9, pins)];
        self.batch.run((&Shader::PLACE, "hold"), *count, self.job(), &bound);
    }

    /// Places level `index` from the next coarser.
    pub fn refine(&mut self, index: usize) {
        let (fine, coarse) = (&self.buffers.levels[index], &self.buffers.levels[index + 1]);
        let bound = [(POSITIONS, &fine.positions), (6, &fine.stencils), (7, &coarse.positions)];
        self.batch.run((&Shader::PLACE, "refine"), fine.node_count, self.job(), &bound);
    }

    /// Writes every row's position, by way of all finer levels.
    pub fn show(&mut self, shown: &Buffer, DevicePins(pins, count): &DevicePins) {
        (0..self.buffers.levels.len() - 1).rev().for_each(|index| self.refine(index));
        let finest = &self.buffers.levels[0];
        let bound = [(POSITIONS, &finest.positions), (8, &self.buffers.rows), (10, shown)];
        self.batch.run((&Shader::PLACE, "show"), finest.node_count, self.job(), &bound);
        self.batch.run((&Shader::PLACE, "show_pins"), *count, self.job(), &[(9, pins), (10, shown)]);
    }

    pub fn sort(&mut self) {
        let Self { buffers, level, .. } = *self;
        let rounds = level.node_count.next_power_of_two().trailing_zeros();
        // The last round must write `order`.
        let (mut from, mut to) = (&buffers.order, &buffers.merged);
        if rounds % 2 == 1 {
            (from, to) = (to, from);
        }
        self.each_node(&Shader::TREE, "encode", &[(POSITIONS, &level.positions), (6, from), (8, &buffers.globals)]);
        for round in 0..rounds {
            let job = Job { low: 1 << round, ..self.job() };
            self.batch.run((&Shader::TREE, "merge"), level.node_count, job, &[(6, from), (7, to)]);
            (from, to) = (to, from);
        }
    }

    fn gather(&mut self) -> Shader {
        let Self { buffers, level, plan, .. } = *self;
        let bound = [(NODES, &level.nodes), (POSITIONS, &level.positions), (6, &buffers.order), (9, &buffers.sources)];
        self.each_node(&Shader::TREE, "gather", &bound);
        Shader::repel(plan.grids.channels.count / 4, plan.terms.falloff, plan.grids.core.is_some())
    }

    /// Runs a kernel for every node over `sources`, in dispatches of bounded length.
    fn over_pairs(
        &mut self,
        kernel: (&Shader, &'static str),
        sources: Range<usize>,
        cost: usize,
        bound: &[(u32, &Buffer)],
    ) {
        let strength = self.plan.grids.strength * (self.level.node_count as f32 / sources.len() as f32);
        let longest = (MOST_ROUNDS / cost).max(1);
        for low in sources.clone().step_by(longest) {
            let high = sources.end.min(low + longest);
            let job =
                Job { low: low as u32, high: high as u32, adds: (low > sources.start).into(), strength, ..self.job() };
            let widest = (MOST_WORK / ((high - low) * cost)).clamp(1, WIDEST);
            self.batch.run_narrow(kernel, [self.level.node_count, widest], job, bound);
        }
    }

    pub fn repel_pairs(&mut self) {
        let (shader, Buffers { parameters, tables, states, order, sources, .. }) = (self.gather(), self.buffers);
        let bound = [(PARAMETERS, parameters), (TABLES, tables), (STATES, states), (6, order), (7, sources)];
        self.over_pairs((&shader, "repel_pairs"), 0..self.level.node_count, 1, &bound);
    }

    pub fn repel_tree(&mut self) {
        let (shader, level) = (self.gather(), self.level);
        let Buffers { parameters, tables, states, order, sources, cells, emissions, .. } = self.buffers;
        let bound = [(PARAMETERS, parameters), (10, cells), (11, emissions), (TABLES, tables), (9, sources)];
        self.batch.run((&Shader::TREE, "build_leaves"), level.tier_starts[1], self.job(), &bound);
        for tier in level.tier_starts.windows(3) {
            let job = Job { low: tier[0] as u32, high: tier[1] as u32, ..self.job() };
            self.batch.run((&Shader::TREE, "build_tier"), tier[2] - tier[1], job, &bound[..3]);
        }
        let job = Job { high: level.tier_starts.len() as u32 - 2, ..self.job() };
        let common = [(PARAMETERS, parameters), (TABLES, tables), (STATES, states)];
        let bound = [&common[..], &[(6, order), (7, sources), (8, cells), (9, emissions), (10, &level.tiers)]].concat();
        let widest = WIDEST / (1 + self.plan.grids.channels.count / 16);
        self.batch.run_narrow((&shader, "repel_tree"), [level.node_count, widest], job, &bound);
    }

    pub fn similarity_forces(&mut self, similarity: &SimilarityVectors, sample: Range<usize>) {
        let (Buffers { parameters, states, vectors, .. }, level) = (self.buffers, self.level);
        let bound = [
            (PARAMETERS, parameters),
            (NODES, &level.nodes),
            (POSITIONS, &level.positions),
            (STATES, states),
            (6, vectors),
        ];
        let quads = similarity.width.div_ceil(4);
        self.over_pairs((&Shader::similarity(quads), "similarity_forces"), sample, quads + 2, &bound);
    }

    pub fn pull(&mut self) {
        let (Buffers { parameters, tables, states, spring_sums, .. }, level) = (self.buffers, self.level);
        let common = [(PARAMETERS, parameters), (TABLES, tables), (NODES, &level.nodes), (POSITIONS, &level.positions)];
        for link_batch in &level.link_batches {
            let job = Job { low: link_batch.first_link_run as u32, high: level.shapes.into(), ..self.job() };
            let bound = [&common[..], &[(6, &link_batch.links), (7, &link_batch.link_runs), (8, spring_sums)]].concat();
            self.batch.run((&Shader::SPRINGS, "pull"), link_batch.link_run_count, job, &bound);
        }
        self.each_node(
            &Shader::SPRINGS,
            "join_link_runs",
            &[(NODES, &level.nodes), (STATES, states), (8, spring_sums)],
        );
    }

    fn paced(&self, &Pace { gain, momentum, stride, growth, tick, .. }: &Pace) -> Job {
        Job { gain, momentum, stride, growth, tick, ..self.job() }
    }

    pub fn update_body_motion(&mut self, pace: &Pace) {
        let (Buffers { parameters, states, sums, drifts, globals, extremes, .. }, level) = (self.buffers, self.level);
        let job = Job { low: level.centres_main_body.into(), ..self.paced(pace) };
        let common = [(NODES, &level.nodes), (POSITIONS, &level.positions), (STATES, states)];
        let bound = [&common[..], &[(6, &level.chunks), (8, sums), (9, drifts), (11, extremes)]].concat();
        self.batch.run((&Shader::BODY_MOTION, "sum_chunks"), level.chunk_count, job, &bound);
        let bound =
            [(7, &level.bodies), (8, sums), (9, drifts), (10, globals), (PARAMETERS, parameters), (11, extremes)];
        self.batch.run((&Shader::BODY_MOTION, "drift_main_body"), level.body_count.min(1), job, &bound);
        self.batch.run(
            (&Shader::BODY_MOTION, "drift_other_bodies"),
            level.body_count.saturating_sub(level.centres_main_body.into()),
            job,
            &bound[..5],
        );
    }

    pub fn advance(&mut self, pace: &Pace) {
        let (Buffers { parameters, states, drifts, globals, .. }, level) = (self.buffers, self.level);
        let common = [(PARAMETERS, parameters), (NODES, &level.nodes), (POSITIONS, &level.positions), (STATES, states)];
        let bound = [&common[..], &[(6, drifts), (7, globals)]].concat();
        self.batch.run((&Shader::MOTION, "advance"), level.node_count, self.paced(pace), &bound);
    }
}
