//! Exploring a picture in rings from the keyboard: the arrows move the selection, and Enter makes it the focus.

use std::sync::Arc;

use super::workbench::Workbench;
use crate::scene::Edit;
use crate::view::{Frame, Gesture, Heading};

/// The active pane's frame, if it is in rings.
fn frame(bench: &Workbench) -> Option<Arc<Frame>> {
    let (_, tween, _) = bench.panes.iter().find(|(pane, ..)| pane.index == bench.active_pane())?;
    Some(tween?.transition.target.frame.clone()).filter(|frame| frame.motion.rings.is_some())
}

fn cursor(bench: &Workbench, frame: &Frame) -> Option<usize> {
    frame.graph.row(bench.document.scene().selection_of(bench.active_pane()).0.first()?)
}

pub(super) fn is_in_rings(bench: &Workbench) -> bool {
    frame(bench).is_some()
}

pub(super) fn walk(bench: &mut Workbench, heading: Heading) {
    let Some(frame) = frame(bench) else { return };
    if let Some(next) = frame.motion.rings.as_ref().and_then(|rings| rings.beside(cursor(bench, &frame), heading)) {
        bench.edit(Edit::Select(vec![frame.graph.id(next).to_owned()]));
    }
}

/// The edits with which the active view answers a gesture.
fn reaction(bench: &Workbench, gesture: impl Fn(&Frame) -> Option<Gesture>) -> Option<Vec<Edit>> {
    let (loaded, pane, frame) = (bench.document.loaded_scene(), bench.active_pane(), frame(bench)?);
    let changes = loaded.view(pane).ok()?.react(gesture(&frame)?, &frame, &loaded.settings(pane).ok()?);
    (!changes.is_empty()).then(|| super::canvas::edits(changes))
}

fn send(bench: &mut Workbench, edits: Option<Vec<Edit>>) {
    edits.into_iter().for_each(|edits| bench.edit_together(edits));
}

pub(super) fn can_go(bench: &Workbench, gesture: Gesture) -> bool {
    reaction(bench, |_| Some(gesture)).is_some()
}

pub(super) fn go(bench: &mut Workbench, gesture: Gesture) {
    send(bench, reaction(bench, |_| Some(gesture)));
}

/// The edits that make the selected node the focus, and clear the selection that dims the rest.
pub(super) fn refocusing(bench: &Workbench) -> Option<Vec<Edit>> {
    let edits = reaction(bench, |frame| cursor(bench, frame).map(|node| Gesture::DoubleClick(Some(node))))?;
    Some(edits.into_iter().chain([Edit::Select(Vec::new())]).collect())
}

pub(super) fn refocus(bench: &mut Workbench) {
    send(bench, refocusing(bench));
}
