//! Works a pane's forces out again when a file that its settings name has changed.

use std::path::PathBuf;
use std::time::SystemTime;

use bevy::prelude::{Component, Query, Res};

use crate::world::{Document, ForceJob, FrameJob, Pane};

/// A pane's files, each with its time and length when last seen; none if it could not be read.
#[derive(Component, Default, PartialEq)]
pub(crate) struct Watched(Vec<(PathBuf, Option<(SystemTime, u64)>)>);

/// Looks once a frame, which is once a second in an idle window. That also sees editors that replace the file.
pub(crate) fn check_files(
    document: Res<Document>,
    mut panes: Query<(&Pane, &mut Watched, &mut ForceJob, &mut FrameJob)>,
) {
    for (pane, mut watched, mut force_job, mut frame_job) in &mut panes {
        let stamped = |path: &str| {
            let metadata = std::fs::metadata(path).ok();
            (path.into(), metadata.and_then(|metadata| Some((metadata.modified().ok()?, metadata.len()))))
        };
        let files = document.scene().panes.get(pane.index).into_iter().flat_map(|pane| pane.files());
        let now = Watched(files.map(stamped).collect());
        if *watched != now {
            *watched = now;
            force_job.start_over();
            frame_job.start_over();
        }
    }
}
