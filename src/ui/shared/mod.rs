//! The system parameters and resources that many panels use.

mod feedback;
pub(super) mod metric_job;
mod panes;
pub(super) mod root;
pub(super) mod scene;
mod selected_rows;

use bevy::prelude::App;

pub(super) use feedback::{Feedback, request_frame};
pub(super) use panes::{Layouts, LayoutsMut, Panes, ShownPane};
pub(super) use root::{CanvasArea, Root};
pub(super) use scene::{ActivePane, SceneEditor, SceneReader, edits_of, set, unset};
pub(super) use selected_rows::SelectedRows;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<ActivePane>()
        .init_resource::<scene::PressCount>()
        .init_resource::<CanvasArea>()
        .init_resource::<metric_job::MetricJob>();
}
