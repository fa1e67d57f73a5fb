//! What both back ends are given: the model in the kernels' form, a start, and a schedule.
//!
//! All of it is worked out on the host before any step, so no step waits for a result.

mod coarsen;
mod embed;
mod grids;
mod groups;
mod level;
mod schedule;
mod similarity;
mod start;
mod stress;
mod terms;
mod tree;
mod validate;
mod wiring;

use std::borrow::Cow;
use std::sync::Arc;

use glam::Vec2;

pub(crate) use grids::TransferGrids;
pub(crate) use level::{Level, Link, Stencil};
pub(crate) use schedule::Summation;
pub(crate) use schedule::{Action, Pace, Schedule};
pub(crate) use similarity::SimilarityVectors;
pub(crate) use start::Start;
pub(crate) use start::{FARTHEST, Pins, scatter};
pub(crate) use terms::{Falloff, LawTerms, Pull, SOFTENING};
pub(crate) use tree::{FAN, GROUP, LEAF, tier_starts};
pub(crate) use validate::check_same_nodes;
pub(crate) use wiring::Wiring;

use super::{Law, Model};
use crate::{Error, Result};

/// A model made ready for the kernels.
pub(crate) struct Plan {
    pub terms: LawTerms,
    pub grids: TransferGrids,
    pub similarity: Option<SimilarityVectors>,
    /// The model's row for each node of the finest level.
    pub rows: Vec<u32>,
    /// The graph itself, then ever coarser ones while it is still unfolding.
    pub levels: Vec<Level>,
    /// None under similarity. The next plan on the same springs finds it while this one lasts.
    wiring: Option<Arc<Wiring>>,
}

impl Plan {
    /// Prepares `model` with its finest level only.
    pub fn new(model: &Model, seed: u64) -> Result<Self> {
        validate::check(model)?;
        if let Some(similarity) = &model.similarity {
            let mut rows: Vec<u32> = (0..model.masses.len() as u32).collect();
            fastrand::Rng::with_seed(seed).shuffle(&mut rows);
            let similarity = SimilarityVectors::new(similarity, &rows);
            let (terms, levels) = (LawTerms::similarity(similarity.reach), vec![Level::unlinked(model, &rows)]);
            let grids = TransferGrids::plain();
            return Ok(Self { terms, grids, similarity: Some(similarity), rows, levels, wiring: None });
        }
        let terms = LawTerms::of(model);
        let wiring = Wiring::of(model, &terms);
        let (mut level, rows) = (Level::finest(model, &terms, &wiring), wiring.rows.clone());
        let grids = TransferGrids::new(model, &level, &terms);
        level.weigh_bodies(&grids);
        if model.law == Law::Stress {
            stress::link_all(&mut level, &terms, &grids, seed);
        }
        Ok(Self { terms, grids, similarity: None, rows, levels: vec![level], wiring: Some(wiring) })
    }

    /// Prepares `model` and returns the first positions, which are the coarsest level's, with their schedule.
    pub fn begin(model: &Model, start: &Start) -> Result<(Self, Vec<Vec2>, Schedule)> {
        let mut plan = Self::new(model, start.seed)?;
        let mut schedule = Schedule::at_rest(start);
        if let Some(positions) = start::resume(&plan, model, start)? {
            if !start.settled {
                schedule.wake_for_model(&plan);
            }
            return Ok((plan, positions, schedule));
        }
        let mut random = fastrand::Rng::with_seed(start.seed);
        if plan.similarity.is_none() && model.law != Law::Stress {
            coarsen::add_levels(&mut plan, &mut random);
        }
        let positions = embed::place(&plan, &mut random);
        schedule.unfold(&plan);
        Ok((plan, positions, schedule))
    }

    /// The number of nodes in the model.
    pub fn node_count(&self) -> usize {
        self.rows.len()
    }

    /// The law's blur on the running level, where a node stands for many and takes their room.
    pub fn blur(&self) -> f32 {
        let running = self.levels.last().map_or(0, Level::len);
        self.terms.blur * (self.node_count() as f32 / running.max(1) as f32)
    }

    /// Fails while a coarse level runs, on which the model's nodes have no forces of their own.
    pub fn check_unfolded(&self) -> Result<()> {
        if self.levels.len() > 1 { Err(Error::usage("the layout is still unfolding")) } else { Ok(()) }
    }

    /// Each row's node on the finest level.
    pub fn nodes_by_row(&self) -> Vec<u32> {
        level::invert(&self.rows)
    }

    /// A level's links with Ks and L applied.
    pub fn shaped_links(&self, level: usize) -> Cow<'_, [Link]> {
        self.levels[level].shaped_links(&self.terms, &self.grids)
    }
}
