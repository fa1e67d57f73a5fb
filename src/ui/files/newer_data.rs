//! Reloading the data, and the bar that offers it when a file has been written.

use std::time::Duration;

use bevy::prelude::{Local, Real, Res, ResMut, Time};

use crate::scene::Dataset;
use crate::ui::shared::{Root, SceneEditor, SceneReader};
use crate::ui::widgets::notice_bar;
use crate::world::Command;
use crate::{ByAddress, FileVersion};

/// The least time between two looks at the files, which may lie on a slow network.
const PAUSE: Duration = Duration::from_millis(500);

#[derive(Default)]
pub(crate) struct NewerFiles {
    /// When they were last looked at, and for which data.
    looked: Option<(Duration, ByAddress<Dataset>)>,
    found: Vec<FileVersion>,
    /// Those that the user does not want now. The next change is offered again.
    put_off: Vec<FileVersion>,
}

pub(crate) fn can_reload(reader: &SceneReader) -> bool {
    reader.document.scene().data.iter().any(|source| source.stream.is_none() && !source.paths().is_empty())
}

pub(crate) fn offer(
    mut root: ResMut<Root>,
    time: Res<Time<Real>>,
    mut editor: SceneEditor,
    mut newer: Local<NewerFiles>,
) {
    let data = ByAddress::of(editor.document.data());
    if newer.looked.as_ref().is_none_or(|(then, known)| time.elapsed() >= *then + PAUSE || *known != data) {
        (newer.found, newer.looked) = (data.newer_files(), Some((time.elapsed(), data)));
    }
    if newer.found.is_empty() || newer.found == newer.put_off || editor.document.loading().is_some() {
        return;
    }
    let names: Vec<_> = newer.found.iter().filter_map(|file| Some(file.path.file_name()?.to_string_lossy())).collect();
    let text = format!("{} {} changed on disk.", names.join(" and "), if names.len() == 1 { "has" } else { "have" });
    notice_bar(&mut root, "newer data", editor.document.scene().theme, |ui| {
        ui.label(text);
        if ui
            .button("Reload data")
            .on_hover_text("The scene and the nodes' places stay, and it can be undone")
            .clicked()
        {
            editor.send(Command::ReloadData);
        }
        if ui.button("Not now").clicked() {
            newer.put_off = newer.found.clone();
        }
    });
}
