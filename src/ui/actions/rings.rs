//! Exploring a picture in rings from the keyboard: the arrows move the selection, and Enter makes it the focus.

use bevy::prelude::In;

use crate::scene::Edit;
use crate::ui::shared::{Panes, SceneEditor, SceneReader, edits_of};
use crate::view::{Frame, Gesture, Heading};

/// The active pane's frame, if it is in rings.
fn frame<'a>(reader: &SceneReader, panes: &'a Panes) -> Option<&'a Frame> {
    Some(&**panes.get(reader.active_pane())?.frame).filter(|frame| frame.motion.rings.is_some())
}

fn selected_node(reader: &SceneReader, frame: &Frame) -> Option<usize> {
    reader.selection().iter().find_map(|id| frame.graph.row(id))
}

pub(super) fn is_in_rings(reader: SceneReader, panes: Panes) -> bool {
    frame(&reader, &panes).is_some()
}

pub(super) fn walk(In(heading): In<Heading>, mut editor: SceneEditor, panes: Panes) {
    let Some(frame) = frame(&editor, &panes) else { return };
    if let Some(next) =
        frame.motion.rings.as_ref().and_then(|rings| rings.beside(selected_node(&editor, frame), heading))
    {
        editor.edit(Edit::Select(vec![frame.graph.id(next).to_owned()]));
    }
}

/// The edits with which the active view answers a gesture.
fn reaction(reader: &SceneReader, panes: &Panes, gesture: Gesture) -> Option<Vec<Edit>> {
    let (loaded, pane, frame) = (reader.document.loaded_scene(), reader.active_pane(), frame(reader, panes)?);
    let changes = loaded.view(pane).ok()?.react(gesture, frame, &loaded.settings(pane).ok()?);
    (!changes.is_empty()).then(|| edits_of(changes))
}

pub(super) fn can_go_back(reader: SceneReader, panes: Panes) -> bool {
    reaction(&reader, &panes, Gesture::Back).is_some()
}

pub(super) fn can_go_forward(reader: SceneReader, panes: Panes) -> bool {
    reaction(&reader, &panes, Gesture::Forward).is_some()
}

pub(super) fn go(In(gesture): In<Gesture>, mut editor: SceneEditor, panes: Panes) {
    if let Some(edits) = reaction(&editor, &panes, gesture) {
        editor.edit_together(edits);
    }
}

/// The edits that make the selected node the focus, and clear the selection that dims the rest.
fn refocusing(reader: &SceneReader, panes: &Panes) -> Option<Vec<Edit>> {
    let node = selected_node(reader, frame(reader, panes)?)?;
    let edits = reaction(reader, panes, Gesture::DoubleClick(Some(node)))?;
    Some(edits.into_iter().chain([Edit::Select(Vec::new())]).collect())
}

pub(super) fn can_refocus(reader: SceneReader, panes: Panes) -> bool {
    refocusing(&reader, &panes).is_some()
}

pub(super) fn refocus(mut editor: SceneEditor, panes: Panes) {
    if let Some(edits) = refocusing(&editor, &panes) {
        editor.edit_together(edits);
    }
}
