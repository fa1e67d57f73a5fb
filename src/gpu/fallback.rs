//! A layout on the GPU that the CPU takes over if the GPU fails, where the user has left the choice open.

use std::sync::Arc;

use glam::Vec2;

use super::Gpu;
use super::force::GpuSolver;
use crate::force::{CpuSolver, Model, Solver, Start};
use crate::world::Warnings;
use crate::{Error, ErrorKind, Result};

/// The warning that the CPU has taken over after `fault`.
pub(super) fn warning(fault: &Error) -> String {
    format!("{fault}; the layout is computed on the CPU instead")
}

enum Call {
    Step,
    SetModel(Arc<Model>),
    SetPins(Vec<(usize, Vec2)>),
}

impl Call {
    fn make(&self, solver: &mut dyn Solver) -> Result<()> {
        match self {
            Self::Step => solver.step(),
            Self::SetModel(model) => solver.set_model(model.clone()),
            Self::SetPins(pins) => solver.set_pins(pins),
        }
    }
}

/// All that the GPU was asked. A failed one may not return its positions, so the CPU begins again, and its result is
/// exactly that of `--backend cpu`.
struct History {
    model: Arc<Model>,
    start: Start,
    calls: Vec<Call>,
    /// None if the GPU was asked for by name.
    warnings: Option<Warnings>,
}

impl History {
    fn repeat_on_cpu(&self, fault: Error) -> Result<Box<dyn Solver>> {
        match &self.warnings {
            _ if fault.kind() != ErrorKind::System => return Err(fault),
            None => return Err(Error::system(format!("{fault}; use --backend cpu or auto"))),
            Some(warnings) => warnings.give(warning(&fault)),
        }
        let mut solver = CpuSolver::new(self.model.clone(), self.start.clone())?;
        self.calls.iter().try_for_each(|call| call.make(&mut solver))?;
        Ok(Box::new(solver))
    }
}

pub(super) struct FallbackSolver {
    solver: Box<dyn Solver>,
    /// None once the CPU has taken over.
    history: Option<History>,
}

impl FallbackSolver {
    pub fn new(gpu: &Gpu, model: Arc<Model>, start: Start) -> Result<Self> {
        let history = History { model, start, calls: Vec::new(), warnings: gpu.fallback_warnings.clone() };
        Ok(match GpuSolver::new(gpu, history.model.clone(), history.start.clone()) {
            Ok(solver) => Self { solver: Box::new(solver), history: Some(history) },
            Err(fault) => Self { solver: history.repeat_on_cpu(fault)?, history: None },
        })
    }

    fn call(&mut self, call: Call) -> Result<()> {
        if let Err(fault) = call.make(&mut *self.solver) {
            self.recover(fault)?;
            return call.make(&mut *self.solver);
        }
        if let Some(history) = &mut self.history {
            history.calls.push(call);
        }
        Ok(())
    }

    fn recover(&mut self, fault: Error) -> Result<()> {
        let Some(history) = &self.history else { return Err(fault) };
        (self.solver, self.history) = (history.repeat_on_cpu(fault)?, None);
        Ok(())
    }
}

impl Solver for FallbackSolver {
    fn step(&mut self) -> Result<()> {
        self.call(Call::Step)
    }

    fn settled(&self) -> f32 {
        self.solver.settled()
    }

    fn positions(&mut self) -> Result<&[Vec2]> {
        if let Err(fault) = self.solver.positions() {
            self.recover(fault)?;
        }
        self.solver.positions()
    }

    fn set_model(&mut self, model: Arc<Model>) -> Result<()> {
        self.call(Call::SetModel(model))
    }

    fn set_pins(&mut self, pins: &[(usize, Vec2)]) -> Result<()> {
        self.call(Call::SetPins(pins.to_vec()))
    }
}
