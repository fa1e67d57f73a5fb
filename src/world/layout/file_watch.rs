//! Works a pane's forces out again when a file that its settings name has changed.

use bevy::prelude::{Component, Query, Res};

use crate::FileVersion;
use crate::world::{Document, ForceJob, FrameJob, Pane};

/// A pane's files as they were last seen.
#[derive(Component, Default, PartialEq)]
pub(crate) struct Watched(Vec<FileVersion>);

/// Looks once a frame, which is once a second in an idle window. That also sees editors that replace the file.
pub(crate) fn check_files(
    document: Res<Document>,
    mut panes: Query<(&Pane, &mut Watched, &mut ForceJob, &mut FrameJob)>,
) {
    for (pane, mut watched, mut force_job, mut frame_job) in &mut panes {
        let files = document.scene().panes.get(pane.index).into_iter().flat_map(|pane| pane.files());
        let now = Watched(files.map(FileVersion::of).collect());
        if *watched != now {
            *watched = now;
            force_job.start_over();
            frame_job.start_over();
        }
    }
}
