//! Takes the user to a node or an edge that was chosen by name.

use crate::scene::Edit;
use crate::ui::shared::{Panes, SceneEditor, SceneReader, ShownPane, edits_of};
use crate::view::{Camera, Gesture, Rect};

/// In a graph of more nodes than this, a node is hard to make out without zooming in.
const MANY_NODES: usize = 300;

const CLOSE_ZOOM: f32 = 2.5;

/// Does what the view does for a click on this node; failing that, selects it and brings it into view.
pub(crate) fn go_to_node(editor: &mut SceneEditor, panes: &Panes, id: &str) {
    let (index, loaded) = (editor.active_pane(), editor.document.loaded_scene());
    let mut edits = vec![Edit::Select(vec![id.to_owned()])];
    if let (Some(pane), Ok(view), Ok(settings)) = (panes.get(index), loaded.view(index), loaded.settings(index))
        && let Some(node) = pane.frame.graph.row(id)
    {
        match view.react(Gesture::Click(node), pane.frame, &settings) {
            changes if changes.is_empty() => edits.extend(camera_on(pane.picture.anchor(node), pane, editor)),
            changes => edits = edits_of(changes),
        }
    }
    editor.edit_together(edits);
}

/// Selects an edge, and brings the point halfway between its ends into view.
pub(crate) fn go_to_edge(editor: &mut SceneEditor, panes: &Panes, id: &str) {
    let camera = panes.get(editor.active_pane()).and_then(|pane| {
        let [first, second] = pane.frame.graph.ends_named(id)?.map(|node| pane.picture.anchor(node));
        camera_on(first.midpoint(second), pane, editor)
    });
    editor.edit_together([Edit::Select(vec![id.to_owned()])].into_iter().chain(camera).collect());
}

/// The edit that centres a point of the frame, unless it is easy to see already.
fn camera_on(point: glam::Vec2, pane: ShownPane, reader: &SceneReader) -> Option<Edit> {
    let (frame, camera) = (pane.frame, reader.document.scene().panes[pane.index].camera);
    let is_in_view = Rect::new(frame.size * 0.03, frame.size * 0.97).contains(pane.picture.projection().apply(point));
    let is_crowded = frame.graph.node_count() > MANY_NODES && frame.motion.fitted_to.is_some();
    let zoom = if is_crowded { camera.zoom.max(CLOSE_ZOOM) } else { camera.zoom };
    (point.is_finite() && (is_crowded || !is_in_view))
        .then(|| Edit::Camera(Camera { centre: point / frame.size, zoom }))
}
