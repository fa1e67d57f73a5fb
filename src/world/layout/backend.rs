//! The user's choice of back end.

use bevy::prelude::Resource;

/// Where forces are computed.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Backend {
    /// A hardware GPU where there is one and the work repays starting it; otherwise the CPU.
    #[default]
    Auto,
    /// Compute shaders.
    Gpu,
    /// SIMD on all cores.
    Cpu,
}
