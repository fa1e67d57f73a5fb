//! Chooses the back end for a layout, opening the GPU only when something needs it.

use std::sync::{Arc, OnceLock};

use super::Gpu;
use super::force::GpuSolver;
use crate::Result;
use crate::force::transfer::ShaderSampler;
use crate::force::{CpuSolver, Model, Solver, Start};
use crate::world::Backend;

/// Below this many nodes the CPU is done before a GPU would have been opened.
const LEAST_NODES_TO_OPEN_GPU: usize = 20_000;
/// The same for a GPU that is open already.
pub(super) const LEAST_NODES_FOR_OPEN_GPU: usize = 1_000;

/// The user's choice of back end, and the GPU once it is open.
#[derive(Clone, Debug, Default)]
pub(crate) struct Backends {
    choice: Backend,
    gpu: Arc<OnceLock<Result<Gpu>>>,
}

impl Backends {
    /// Nothing is opened yet.
    pub fn new(choice: Backend) -> Self {
        Self { choice, gpu: Arc::default() }
    }

    /// The GPU, opened on first use.
    pub fn gpu(&self) -> Result<&Gpu> {
        self.gpu.get_or_init(Gpu::open).as_ref().map_err(Clone::clone)
    }

    /// What runs WGSL transfer functions, unless the CPU was chosen.
    pub fn sampler(&self) -> Option<Arc<dyn ShaderSampler>> {
        (self.choice != Backend::Cpu).then(|| Arc::new(self.clone()) as _)
    }

    /// Starts a layout.
    pub fn solver(&self, model: Arc<Model>, start: Start) -> Result<Box<dyn Solver>> {
        let gpu = match self.choice {
            Backend::Gpu => Some(self.gpu()?),
            Backend::Auto if model.masses.len() >= LEAST_NODES_TO_OPEN_GPU => {
                self.gpu().ok().filter(|gpu| !gpu.is_software())
            }
            _ => None,
        };
        Ok(match gpu {
            Some(gpu) => Box::new(GpuSolver::new(&gpu.device, &gpu.queue, model, start)?),
            None => Box::new(CpuSolver::new(model, start)?),
        })
    }
}
