//! Everything that runs on the graphics device.

mod device;
pub mod force;

pub use device::Gpu;
