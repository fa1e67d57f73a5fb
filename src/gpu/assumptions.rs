//! What is taken to be true of the adapter, and the one rule that sends a layout to it.

use crate::world::Backend;
use crate::{Error, Result};

const MEMORY_VARIABLE: &str = "KINEGRAPH_GPU_MEMORY";
const KIND_VARIABLE: &str = "KINEGRAPH_GPU_KIND";

/// Values that tests set, to reach what only other hardware would.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Assumptions {
    /// Overrules what the adapter says of itself.
    pub is_hardware: Option<bool>,
    /// The bytes that our buffers and textures may take together.
    pub memory_budget: u64,
    /// Below this many nodes, the CPU is done before a GPU would have been opened.
    pub least_nodes: usize,
}

impl Default for Assumptions {
    fn default() -> Self {
        Self { is_hardware: None, memory_budget: u64::MAX, least_nodes: 20_000 }
    }
}

impl Assumptions {
    pub fn from_environment() -> Result<Self> {
        let read = |name| std::env::var_os(name).unwrap_or_default().to_string_lossy().into_owned();
        Self::parse(&read(KIND_VARIABLE), &read(MEMORY_VARIABLE))
    }

    fn parse(kind: &str, mebibytes: &str) -> Result<Self> {
        let is_hardware = match kind {
            "" => None,
            "hardware" | "software" => Some(kind == "hardware"),
            _ => return Err(Error::usage(format!("{KIND_VARIABLE} must be `hardware` or `software`, not `{kind}`"))),
        };
        let memory_budget = match mebibytes.parse::<f64>() {
            _ if mebibytes.is_empty() => u64::MAX,
            Ok(number) if number >= 0.0 => (number * f64::from(1 << 20)) as u64,
            _ => return Err(Error::usage(format!("{MEMORY_VARIABLE} must be a number of MiB, not `{mebibytes}`"))),
        };
        Ok(Self { is_hardware, memory_budget, ..Self::default() })
    }

    /// Whether a layout of so many `nodes` runs on the GPU. The back ends round differently, so the window and the
    /// commands must decide alike, whether or not a device is open. `is_hardware` is asked only if it matters.
    pub fn takes_gpu(&self, choice: Backend, nodes: usize, is_hardware: impl FnOnce() -> bool) -> bool {
        match choice {
            Backend::Auto => nodes >= self.least_nodes && is_hardware(),
            Backend::Gpu => true,
            Backend::Cpu => false,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_variables_are_read_or_refused_by_name() {
        assert_eq!(Assumptions::parse("", ""), Ok(Assumptions::default()));
        let read = Assumptions::parse("hardware", "1.5").unwrap();
        assert_eq!((read.is_hardware, read.memory_budget), (Some(true), 3 << 19));
        assert!(Assumptions::parse("fast", "").unwrap_err().to_string().contains(KIND_VARIABLE));
        for wrong in ["-1", "nan", "2GB"] {
            assert!(Assumptions::parse("", wrong).unwrap_err().to_string().contains(MEMORY_VARIABLE));
        }
    }
}
