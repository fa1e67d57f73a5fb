//! The entities and systems behind the window. The order of all systems is declared here.

mod autosave;
mod document;
mod entities;
mod filtering;
#[cfg(test)]
pub(crate) mod force_tests;
mod forces;
mod frames;
mod job;
mod labels;
mod notices;
mod panes;
mod playback;
mod recall;
mod refocus;
mod replay;
mod runner;
mod saving;
mod simulation;
#[cfg(test)]
pub(crate) mod tests;
mod watch;
#[cfg(test)]
mod work_tests;

use bevy::prelude::*;

pub use autosave::Autosave;
pub(crate) use autosave::Keeper;
pub(crate) use document::Opening;
pub use document::{Command, Document};
pub(crate) use entities::move_marker;
pub use entities::{Edge, Entities, Hovered, Node, Pinned, Selected};
pub use filtering::Hidden;
pub(crate) use filtering::{Filtering, Sieved};
pub(crate) use forces::Forcing;
pub(crate) use frames::Framing;
pub(crate) use job::{Job, Patience};
pub(crate) use notices::Notices;
pub(crate) use panes::{Activity, Canvas, CanvasPicture, Pane, Screening, Shown, Tween};
pub(crate) use playback::Playback;
pub(crate) use replay::Replay;
pub(crate) use runner::Runner;
pub(crate) use simulation::{Backend, Simulation};

/// The steps of one frame, in the order they run in `Update`.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Step {
    /// Commands change the scene, and data is loaded.
    Edit,
    /// Node, edge and pane entities are brought into line with the scene.
    Mirror,
    /// Forces follow their settings, and layouts advance, on the CPU or the GPU.
    Simulate,
    /// Views are drawn into frames where something changed, and transitions begin.
    Frame,
    /// Transitions advance: the refocus, then the morph.
    Animate,
    /// The picture goes to the GPU.
    Draw,
}

/// Keeps a [`Document`]'s picture up to date in [`CanvasPicture`]. It needs no window and no GPU.
#[derive(Default)]
pub(crate) struct WorldPlugin;

impl Plugin for WorldPlugin {
    fn build(&self, app: &mut App) {
        app.add_message::<Command>()
            .init_resource::<Document>()
            .init_resource::<Backend>()
            .init_resource::<Notices>()
            .init_resource::<Entities>()
            .init_resource::<Filtering>()
            .init_resource::<Playback>()
            .init_resource::<Canvas>()
            .init_resource::<CanvasPicture>()
            .init_resource::<Activity>()
            .init_resource::<Patience>()
            .configure_sets(
                Update,
                (Step::Edit, Step::Mirror, Step::Simulate, Step::Frame, Step::Animate, Step::Draw).chain(),
            )
            .add_systems(
                Update,
                (
                    (
                        panes::begin_frame,
                        document::follow_saves,
                        document::obey,
                        document::load_data,
                        playback::play,
                        autosave::keep_copy,
                    )
                        .chain()
                        .in_set(Step::Edit),
                    (entities::spawn, panes::spawn, entities::mark, filtering::mark).chain().in_set(Step::Mirror),
                    (watch::files, forces::follow, simulation::follow_scene, recall::layouts, runner::step_on_cpu)
                        .chain()
                        .in_set(Step::Simulate),
                    (simulation::share, simulation::fit, frames::receive, frames::request).chain().in_set(Step::Frame),
                    (
                        panes::advance_clocks,
                        replay::replay,
                        refocus::launch,
                        refocus::refocus,
                        panes::morph,
                        labels::settle,
                        panes::compose,
                    )
                        .chain()
                        .in_set(Step::Animate),
                ),
            );
    }
}

/// Adds the GPU's force step, which this layer cannot name, at its place in the order.
pub(crate) fn add_gpu_force_step<M>(
    app: &mut App,
    system: impl IntoScheduleConfigs<bevy::ecs::system::ScheduleSystem, M>,
) {
    app.add_systems(Update, system.in_set(Step::Simulate).after(runner::step_on_cpu));
}
