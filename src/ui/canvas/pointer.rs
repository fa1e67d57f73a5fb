//! What the pointer does on the panes: hovering, clicking, zooming and dragging.

use bevy::prelude::{Commands, Entity, Local, Query, Res, ResMut, Resource, With};
use bevy_egui::egui::{self, CursorIcon, Sense};

use super::dragging::Dragging;
use super::pane_on_screen::PaneOnScreen;
use super::picking::{Hit, Picker};
use super::{overlay, selecting};
use crate::scene::Edit;
use crate::ui::bars::stream;
use crate::ui::shared::{ActivePane, CanvasArea, Panes, Root, SceneEditor, SceneReader, edits_of, request_frame};
use crate::view::{Camera, Gesture};
use crate::world::{Action, Command, Entities, Hovered, move_marker};

/// The magnification for one point of scrolling, as a power of e.
const ZOOM_RATE: f32 = 0.004;

/// What the pointer is over.
#[derive(Resource, Default)]
pub(crate) struct UnderPointer {
    /// The pane that it was last over.
    pub(super) pane: usize,
    /// The id of a node or an edge.
    id: Option<String>,
}

pub(crate) fn follow(
    (root, area): (Res<Root>, Res<CanvasArea>),
    panes: Panes,
    mut editor: SceneEditor,
    mut dragging: Dragging,
    mut picker: ResMut<Picker>,
    mut under_pointer: ResMut<UnderPointer>,
    mut commands: Commands,
) {
    let Some(area) = area.panes else { return };
    under_pointer.id = None;
    for pane in &PaneOnScreen::all(&panes, &editor, area.min) {
        let response = root.interact(pane.rect, root.id().with(("pane", pane.index)), Sense::click_and_drag());
        if response.hovered() {
            under_pointer.pane = pane.index;
        }
        if response.is_pointer_button_down_on() || response.clicked() {
            commands.insert_resource(ActivePane(pane.index));
        }
        zoom(&response, pane, &mut editor);
        dragging.follow(&response, pane, &mut editor);
        let layout = dragging.layouts.of(pane.index);
        if let Some(pointer) = response.interact_pointer_pos().filter(|_| response.clicked()) {
            click(&response, pointer, picker.pick(pane, pointer, layout), pane, &mut editor);
        }
        if let Some(pointer) = response.hover_pos().filter(|_| !response.dragged()) {
            // In mid-morph the marks on show are not the frame's.
            let hit = if pane.picture.morph.is_still() { picker.pick(pane, pointer, layout) } else { Hit::default() };
            under_pointer.id = hover(&response, pointer, hit, pane, &editor);
        }
    }
}

/// Only a move of the pointer to another item sets the component, so other systems may set it meanwhile.
pub(crate) fn mark_hovered(
    under_pointer: Res<UnderPointer>,
    entities: Res<Entities>,
    hovered: Query<Entity, With<Hovered>>,
    mut marked: Local<Option<String>>,
    mut commands: Commands,
) {
    if *marked != under_pointer.id {
        marked.clone_from(&under_pointer.id);
        move_marker::<Hovered>(&mut commands, hovered.iter(), marked.iter().flat_map(|id| entities.named(id)));
        request_frame(&mut commands);
    }
}

fn zoom(response: &egui::Response, pane: &PaneOnScreen, editor: &mut SceneEditor) {
    let factor = response.ctx.input(|input| input.zoom_delta() * (input.smooth_scroll_delta.y * ZOOM_RATE).exp());
    if let Some(pointer) = response.hover_pos().filter(|_| factor != 1.0) {
        let camera = pane.camera(editor).zoomed(factor, pane.on_pane(pointer), pane.frame.size);
        // Turns of the wheel between two presses are one step of undo.
        editor.send(Command::Edit {
            pane: pane.index,
            edits: vec![Edit::Camera(camera)],
            gesture: Some(!editor.press_count()),
        });
    }
}

fn click(response: &egui::Response, pointer: egui::Pos2, hit: Hit, pane: &PaneOnScreen, editor: &mut SceneEditor) {
    // A double click on an edge is one on the background, as is a click on an axis that an edge crosses.
    let edge = hit.edge.filter(|_| !response.double_clicked() && pane.track_at(pointer).is_none());
    let node = hit.node.filter(|_| edge.is_none());
    let id = node.map(|node| pane.frame.graph.id(node).to_owned());
    let edge_id = edge.map(|edge| pane.source_of_edge(edge, editor)).map(|(graph, edge)| graph.edge_id(edge));
    let adding = response.ctx.input(|input| input.modifiers.shift || input.modifiers.command);
    let (selection, brushes) = editor.document.scene().selection_of(pane.index);
    let brushed = pane
        .track_at(pointer)
        .filter(|&track| brushes.iter().any(|brush| pane.frame.controls.tracks[track].carries(brush)));
    let mut reaction = match (pane.handle_at(pointer), node) {
        (Some(handle), _) => edits_of(handle.changes.clone()),
        _ if adding => Vec::new(),
        _ if let Some(track) = brushed => selecting::brush(pane, track, None, editor),
        _ if response.double_clicked() => pane.reaction(Gesture::DoubleClick(node), editor),
        (None, node) => node.map_or(Vec::new(), |node| pane.reaction(Gesture::Click(node), editor)),
    };
    if reaction.is_empty() {
        let mut selection = if adding { (**selection).clone() } else { Default::default() };
        if let Some(id) = id.clone().or(edge_id).filter(|id| !selection.remove(id)) {
            selection.insert(id);
        }
        reaction.push(Edit::Select(selection.into_iter().collect()));
        reaction.extend(id.as_ref().filter(|_| !adding).and_then(|id| stream::trace(editor, id)));
        if response.double_clicked() {
            reaction.push(id.map_or(Edit::Camera(Camera::default()), Edit::Unpin));
        }
    } else if response.double_clicked() && id.is_some_and(|id| selection.iter().eq([&id])) {
        // Its first click selected the node, which is not what a double click that the view answers is for.
        reaction.push(Edit::Select(Vec::new()));
    }
    // A double click is one step of undo, together with its first click.
    let group = Some(editor.press_count().wrapping_sub(u64::from(response.double_clicked())));
    editor.send(Command::Act(Action { pane: pane.index, edits: reaction, name: None, group }));
}

/// Explains what is under the pointer, and gives its id if it is a node or an edge.
fn hover(
    response: &egui::Response,
    pointer: egui::Pos2,
    hit: Hit,
    pane: &PaneOnScreen,
    reader: &SceneReader,
) -> Option<String> {
    if let Some(handle) = pane.handle_at(pointer) {
        response.ctx.set_cursor_icon(CursorIcon::PointingHand);
        overlay::tooltip(&response.ctx, pointer, |ui| _ = ui.label(&handle.hint));
        return None;
    }
    if pane.track_at(pointer).is_some() {
        response.ctx.set_cursor_icon(CursorIcon::Crosshair);
    }
    if let Some(edge) = hit.edge.filter(|_| pane.track_at(pointer).is_none()) {
        let (graph, edge) = pane.source_of_edge(edge, reader);
        response.ctx.set_cursor_icon(CursorIcon::PointingHand);
        overlay::tooltip(&response.ctx, pointer, |ui| overlay::describe_edge(ui, &graph, edge));
        return Some(graph.edge_id(edge));
    }
    let node = hit.node?;
    response.ctx.set_cursor_icon(CursorIcon::PointingHand);
    // A view's own graph may have links that the data has not, which must not count toward a degree.
    let (loaded, own) = (reader.document.loaded_scene(), &pane.frame.graph);
    let data =
        loaded.graph(pane.index).ok().filter(|data| own.parents().is_some() && own.node_count() > data.node_count());
    let (graph, row) = data.and_then(|data| Some((&**data, data.row(own.id(node))?))).unwrap_or((&**own, node));
    overlay::tooltip(&response.ctx, pointer, |ui| overlay::describe(ui, graph, row));
    Some(pane.frame.graph.id(node).to_owned())
}
