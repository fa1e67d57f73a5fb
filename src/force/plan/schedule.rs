//! How many iterations each level gets and how boldly each moves.
//!
//! The schedule is fixed in advance, so a layout always stops, and the GPU never reports back before its next step.

use std::collections::VecDeque;

use super::{Level, Plan, Pull, Start};

/// At the height of a melt, the forces are as soft as on a coarse level of this many nodes.
const MOLTEN: f32 = 100.0;

/// How one iteration moves the nodes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pace {
    /// The share taken of the move that would balance a node if all others stood still.
    pub gain: f32,
    /// The share of the last move that is kept.
    pub momentum: f32,
    /// The longest move, as a share of the picture's radius.
    pub stride: f32,
    /// The most by which a body is scaled as a whole, as a share of its size.
    pub growth: f32,
    /// The factor on the law's blur.
    pub melt: f32,
    /// Counts iterations, and seeds their jitter.
    pub tick: u32,
}

impl Pace {
    pub const STILL: Self = Self { gain: 0.0, momentum: 0.0, stride: 0.0, growth: 0.0, melt: 1.0, tick: 0 };
}

/// How the forces between all pairs are summed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Summation {
    /// Whichever is faster at the graph's size.
    #[default]
    Auto,
    /// Every pair.
    AllPairs,
    /// A tree, or for similarity a sample of the pairs.
    Approximate,
}

impl Summation {
    /// Whether to sum every pair of `nodes`, where that is the faster way up to `most`.
    pub(crate) fn is_exact(self, nodes: usize, most: usize) -> bool {
        self == Self::AllPairs || (self == Self::Auto && nodes <= most)
    }
}

/// A part of a step.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Action {
    /// Drop the coarsest level, and go on with the next.
    Refine,
    Iterate(Pace),
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum PhaseKind {
    /// A coarse level, which hands on to a finer one.
    Coarse,
    /// The last level of a fresh start.
    Fine,
    /// New forces on a picture that someone is watching.
    Reshape,
    /// The same under a fading pull, where groups move only while their nodes let go of their nearest neighbours.
    Melt,
    /// A pin has moved.
    Follow,
}

#[derive(Clone, Copy, Debug)]
struct Phase {
    kind: PhaseKind,
    iterations: u32,
    /// Iterations in a step: several on the coarse levels, where they are cheap.
    batch: u32,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Schedule {
    phases: VecDeque<Phase>,
    /// Iterations done in the first phase.
    done: u32,
    /// Iterations since the layout last stood still.
    awake: u32,
    tick: u32,
    steps_done: u32,
    steps: u32,
    /// Whether nodes are tied only by near neighbours, which bold moves would shake off.
    is_gentle: bool,
    /// Whether new forces leave the picture's detail as it is.
    keeps_detail: bool,
    /// The factor on the blur at the height of a melt.
    most_melt: f32,
    /// How molten the picture is, from 0 to 1.
    molten: f32,
}

impl Schedule {
    pub fn at_rest(start: &Start) -> Self {
        Self { keeps_detail: start.keeps_detail, ..Self::default() }
    }

    /// From the coarsest level of `plan` to the settled graph.
    pub fn unfold(&mut self, plan: &Plan) {
        let phase = |(index, level): (usize, &Level)| match index {
            0 => Phase { kind: PhaseKind::Fine, iterations: iterations(plan, fine_iterations(plan)), batch: 1 },
            _ => {
                let batch = (plan.node_count() / level.len()).clamp(1, 3) as u32;
                Phase { kind: PhaseKind::Coarse, iterations: coarse_iterations(plan, level), batch }
            }
        };
        self.restart(plan, plan.levels.iter().enumerate().rev().map(phase).collect());
    }

    /// From the positions as they are.
    pub fn wake_for_model(&mut self, plan: &Plan) {
        let melts = plan.terms.pull == Pull::Fading && !self.keeps_detail;
        let kind = if melts { PhaseKind::Melt } else { PhaseKind::Reshape };
        self.most_melt = (plan.node_count() as f32 / MOLTEN).max(1.0);
        self.restart(plan, [Phase { kind, iterations: iterations(plan, 200.0), batch: 1 }].into());
    }

    /// A layout that is still finding its shape is left to go on.
    pub fn wake_for_pins(&mut self, plan: &Plan) {
        let follow = Phase { kind: PhaseKind::Follow, iterations: 90, batch: 1 };
        let is_fading = |phase: &Phase| {
            let twentieths = if phase.kind == PhaseKind::Melt { 16 } else { 15 };
            phase.kind != PhaseKind::Coarse && 20 * self.done > twentieths * phase.iterations
        };
        if self.phases.front().is_none_or(|phase| phase.kind == PhaseKind::Follow || is_fading(phase)) {
            self.restart(plan, [follow].into());
        }
    }

    fn restart(&mut self, plan: &Plan, phases: VecDeque<Phase>) {
        if self.phases.is_empty() {
            self.awake = 0;
        }
        self.phases = if plan.node_count() == 0 { VecDeque::new() } else { phases };
        self.steps = self.phases.iter().map(|phase| phase.iterations.div_ceil(phase.batch)).sum();
        (self.done, self.steps_done, self.is_gentle) = (0, 0, plan.terms.pull == Pull::Fading);
    }

    pub fn settled(&self) -> f32 {
        if self.phases.is_empty() { 1.0 } else { self.steps_done as f32 / self.steps as f32 }
    }

    /// What the next step does; nothing once settled.
    pub fn next_step(&mut self) -> Vec<Action> {
        let Some(&phase) = self.phases.front() else { return Vec::new() };
        let mut actions = Vec::new();
        for _ in 0..phase.batch.min(phase.iterations - self.done) {
            let left = 1.0 - self.done as f32 / phase.iterations as f32;
            let wanted = if phase.kind == PhaseKind::Melt { ((left - 0.2) / 0.4).clamp(0.0, 1.0) } else { 0.0 };
            // An edit during a melt takes it up from where it is.
            self.molten = wanted.min(self.molten + 1.0 / 16.0);
            actions.push(Action::Iterate(self.pace(phase)));
            self.done += 1;
            self.awake = self.awake.saturating_add(1);
            self.tick = self.tick.wrapping_add(1);
        }
        self.steps_done += 1;
        if self.done == phase.iterations {
            self.phases.pop_front();
            self.done = 0;
            actions.extend((!self.phases.is_empty()).then_some(Action::Refine));
        }
        actions
    }

    fn pace(&self, phase: Phase) -> Pace {
        let left = 1.0 - self.done as f32 / phase.iterations as f32;
        // Full strength until the last `share` of the phase, then down to nothing.
        let fade = |share: f32| (left / share).min(1.0);
        let ease_in = ((self.awake + 1) as f32 / 16.0).min(1.0);
        let (kept, ending) = if self.is_gentle { (0.8, fade(0.5)) } else { (0.9, fade(0.25)) };
        let (gain, momentum, stride, growth) = match phase.kind {
            PhaseKind::Coarse => (fade(0.1), 0.9 * fade(0.1).sqrt(), 0.05, 0.05),
            PhaseKind::Fine => (ending, kept * ending.sqrt(), 0.05 * fade(0.5), 0.05),
            PhaseKind::Reshape => (ending, kept * ending.sqrt(), 0.03 * ease_in * fade(0.5), 0.05 * ease_in),
            PhaseKind::Melt => (fade(0.25), 0.9 * fade(0.5).sqrt(), 0.03 * ease_in * fade(0.3), 0.05 * ease_in),
            PhaseKind::Follow => (0.3 * fade(0.6), 0.5, 0.02, 0.0),
        };
        Pace { gain, momentum, stride, growth: growth * gain, melt: self.most_melt.powf(self.molten), tick: self.tick }
    }
}

/// `least` iterations for a large graph, and up to twice as many where they cost next to nothing.
fn iterations(plan: &Plan, least: f32) -> u32 {
    let single_level = if plan.similarity.is_some() { 1.5 } else { 1.0 };
    (least * single_level * (1000.0 / plan.node_count().max(1) as f32).clamp(1.0, 2.0)) as u32
}

/// On the largest graphs, the last iterations of a fading pull would only move nodes within a pixel.
fn fine_iterations(plan: &Plan) -> f32 {
    let share = if plan.terms.pull == Pull::Fading { (2.5e5 / plan.node_count() as f32).sqrt() } else { 1.0 };
    80.0 * share.clamp(0.5, 1.0)
}

/// A level that keeps most of the graph's links costs much. Where groups gave the start, it also has little to find.
fn coarse_iterations(plan: &Plan, level: &Level) -> u32 {
    let cost = |level: &Level| level.links.len() + 4 * level.len();
    match plan.terms.pull {
        Pull::Fading => (6 * cost(&plan.levels[0]).max(1_000_000) / cost(level)).clamp(8, 40) as u32,
        _ => 40,
    }
}
