//! The entities and systems behind the window. The order of all systems is declared here.

mod document;
mod entities;
mod faults;
mod job;
pub(crate) mod layout;
pub(crate) mod picture;
#[cfg(test)]
pub(crate) mod tests;

use bevy::prelude::*;

pub use document::Document;
pub use document::autosave::Autosave;
pub use document::command::Command;
pub use entities::hiding::Hidden;
pub use entities::markers::{Hovered, Pinned, Selected};
pub use entities::turnover::{Entering, Leaving};
pub use entities::{Edge, Entities, Node};

pub(crate) use document::Cause;
pub(crate) use document::autosave::Keeper;
pub(crate) use document::command::{Action, Opening};
pub(crate) use document::notices::Notices;
pub(crate) use document::playback::Playback;
pub(crate) use entities::hiding::FilterMasks;
pub(crate) use entities::move_marker;
pub(crate) use faults::Faults;
pub(crate) use job::{Job, WaitBudget};
pub(crate) use layout::backend::{Backend, WarningInbox, Warnings};
pub(crate) use layout::force_job::ForceJob;
pub(crate) use layout::history::LayoutHistory;
pub(crate) use layout::simulation::Simulation;
pub(crate) use layout::solver_job::SolverJob;
pub(crate) use picture::frame_job::FrameJob;
pub(crate) use picture::hover::HoveredMarks;
pub(crate) use picture::panes::{Activity, Canvas, CanvasPicture, Pane};
pub(crate) use picture::replay::Replay;
pub(crate) use picture::story::{PanesCover, StoryTween};
pub(crate) use picture::tween::{Shown, Tween};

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
            .init_resource::<WarningInbox>()
            .init_resource::<Notices>()
            .init_resource::<Faults>()
            .init_resource::<Entities>()
            .init_resource::<entities::markers::Mirrored>()
            .init_resource::<FilterMasks>()
            .init_resource::<layout::new_panes::FormerPanes>()
            .init_resource::<LayoutHistory>()
            .init_resource::<Playback>()
            .init_resource::<Canvas>()
            .init_resource::<CanvasPicture>()
            .init_resource::<Activity>()
            .init_resource::<WaitBudget>()
            .configure_sets(
                Update,
                (Step::Edit, Step::Mirror, Step::Simulate, Step::Frame, Step::Animate, Step::Draw).chain(),
            )
            .add_systems(
                Update,
                (
                    (
                        picture::panes::begin_frame,
                        document::follow_saves,
                        entities::markers::edit_scene,
                        document::obey,
                        document::loading::load_data,
                        document::playback::play,
                        document::autosave::keep_copy,
                    )
                        .chain()
                        .in_set(Step::Edit),
                    (
                        entities::turnover::follow_data,
                        picture::panes::spawn,
                        picture::tween::follow_cameras,
                        entities::markers::follow_scene,
                        entities::hiding::follow_scene,
                        entities::hiding::gather,
                    )
                        .chain()
                        .in_set(Step::Mirror),
                    (
                        layout::backend::show_warnings,
                        layout::new_panes::inherit,
                        layout::file_watch::check_files,
                        layout::force_job::follow,
                        layout::systems::follow_scene,
                        layout::history::follow_undo,
                        layout::solver_job::step_on_cpu,
                    )
                        .chain()
                        .in_set(Step::Simulate),
                    (
                        layout::systems::copy,
                        layout::new_panes::remember,
                        layout::systems::fit,
                        picture::frame_job::receive,
                        picture::frame_job::request,
                        faults::gather,
                    )
                        .chain()
                        .in_set(Step::Frame),
                    (
                        picture::tween::advance_clocks,
                        picture::replay::replay,
                        picture::story::follow,
                        picture::tween::refocus,
                        picture::tween::morph,
                        picture::zoom_labels::settle,
                        picture::hover::follow,
                        picture::panes::compose,
                        entities::turnover::finish,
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
    app.add_systems(Update, system.in_set(Step::Simulate).after(layout::solver_job::step_on_cpu));
}
