//! The values of `--backend`, and the back ends that a command works with.

use clap::ValueEnum;
use clap::builder::PossibleValue;

use super::terminal;
use crate::gpu::Backends;
use crate::world::{Backend, Warnings};

/// The back ends of this `choice`, with warnings that leave the progress bar whole.
pub(super) fn open(choice: Backend) -> Backends {
    Backends::new(choice).warning(Warnings::to(|warning| terminal::say(format_args!("warning: {warning}"))))
}

impl ValueEnum for Backend {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Auto, Self::Gpu, Self::Cpu]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        let (name, help) = match self {
            Self::Auto => ("auto", "A hardware GPU from 20,000 nodes; otherwise, or if the GPU fails, the CPU"),
            Self::Gpu => ("gpu", "Compute shaders"),
            Self::Cpu => ("cpu", "SIMD on all cores"),
        };
        Some(PossibleValue::new(name).help(help))
    }
}
