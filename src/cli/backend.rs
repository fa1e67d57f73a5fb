//! The values of `--backend`.

use clap::ValueEnum;
use clap::builder::PossibleValue;

use crate::world::Backend;

impl ValueEnum for Backend {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Auto, Self::Gpu, Self::Cpu]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        let (name, help) = match self {
            Self::Auto => {
                ("auto", "A hardware GPU where there is one and the work repays starting it; otherwise the CPU")
            }
            Self::Gpu => ("gpu", "Compute shaders"),
            Self::Cpu => ("cpu", "SIMD on all cores"),
        };
        Some(PossibleValue::new(name).help(help))
    }
}
