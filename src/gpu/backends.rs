//! Chooses the back end for a layout with no window, opening the GPU only when something needs it.

use std::sync::{Arc, OnceLock};

use bevy::ecs::system::SystemParam;
use bevy::prelude::Res;

use super::Gpu;
use super::assumptions::Assumptions;
use super::fallback::FallbackSolver;
use crate::Result;
use crate::force::transfer::ShaderSampler;
use crate::force::{CpuSolver, Model, Solver, Start};
use crate::world::{Backend, WarningInbox, Warnings};

/// The user's choice of back end, and the GPU once it is open.
#[derive(Clone, Debug, Default)]
pub(crate) struct Backends {
    choice: Backend,
    assumptions: Assumptions,
    warnings: Warnings,
    gpu: Arc<OnceLock<Result<Gpu>>>,
}

impl Backends {
    /// Nothing is opened yet. Warnings go to standard error.
    pub fn new(choice: Backend) -> Self {
        Self { choice, ..Self::default() }
    }

    /// The same, telling `warnings` of work that the CPU had to take over.
    pub fn warning(self, warnings: Warnings) -> Self {
        Self { warnings, ..self }
    }

    /// The GPU, opened on first use.
    pub fn gpu(&self) -> Result<&Gpu> {
        self.gpu.get_or_init(|| Gpu::open().map(|gpu| self.with_fallback(gpu))).as_ref().map_err(Clone::clone)
    }

    /// Uses `gpu` and its assumptions instead of opening one.
    #[cfg(test)]
    pub(super) fn on(self, gpu: &Gpu) -> Self {
        Self { gpu: Arc::new(Ok(self.with_fallback(gpu.clone())).into()), assumptions: gpu.assumptions, ..self }
    }

    fn with_fallback(&self, gpu: Gpu) -> Gpu {
        Gpu { fallback_warnings: (self.choice == Backend::Auto).then(|| self.warnings.clone()), ..gpu }
    }

    /// What runs WGSL transfer functions, unless the CPU was chosen.
    pub fn sampler(&self) -> Option<Arc<dyn ShaderSampler>> {
        (self.choice != Backend::Cpu).then(|| Arc::new(self.clone()) as _)
    }

    /// Starts a layout.
    pub fn solver(&self, model: Arc<Model>, start: Start) -> Result<Box<dyn Solver>> {
        let is_hardware = || self.gpu().is_ok_and(Gpu::is_hardware);
        Ok(match self.assumptions.takes_gpu(self.choice, model.masses.len(), is_hardware) {
            true => Box::new(FallbackSolver::new(self.gpu()?, model, start)?),
            false => Box::new(CpuSolver::new(model, start)?),
        })
    }
}

/// The window's choice of back end, for work in the background: its stories and exports.
#[derive(SystemParam)]
pub(crate) struct ChosenBackends<'w> {
    choice: Res<'w, Backend>,
    inbox: Res<'w, WarningInbox>,
}

impl ChosenBackends<'_> {
    /// Back ends whose warnings become notices.
    pub fn open(&self) -> Backends {
        Backends::new(*self.choice).warning(self.inbox.sender())
    }

    /// The back ends in `slot`, which are replaced when the choice has changed.
    pub fn kept_in(&self, slot: &mut Option<Arc<Backends>>) -> Arc<Backends> {
        slot.take_if(|kept| kept.choice != *self.choice);
        slot.get_or_insert_with(|| Arc::new(self.open())).clone()
    }
}
