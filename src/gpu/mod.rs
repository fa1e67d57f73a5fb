//! Everything that runs on the graphics device.

mod assumptions;
mod backends;
mod canvas;
mod device;
mod fallback;
mod faults;
pub(crate) mod force;
mod marks;
mod memory;
mod offscreen;
mod pipelines;
mod simulate;
#[cfg(test)]
mod tests;
mod user_function;

use bevy::prelude::{App, IntoScheduleConfigs, Plugin, Update};

pub(crate) use backends::{Backends, ChosenBackends};
pub(crate) use canvas::CanvasImage;
pub(crate) use device::Gpu;
pub(crate) use marks::{FORMAT, Renderer, Urgency, Viewport};
pub(crate) use offscreen::Offscreen;
pub(crate) use simulate::Device;

use crate::world::{Step, add_gpu_force_step};

/// Runs the GPU force step and draws the canvas into [`CanvasImage`], on the device that Bevy renders with.
#[derive(Default)]
pub(crate) struct GpuPlugin;

impl Plugin for GpuPlugin {
    fn build(&self, app: &mut App) {
        add_gpu_force_step(app, simulate::step_on_gpu);
        app.add_systems(Update, user_function::set_sampler.before(Step::Edit));
        app.add_systems(Update, canvas::draw.in_set(Step::Draw));
    }

    fn finish(&self, app: &mut App) {
        canvas::connect(app);
    }
}
