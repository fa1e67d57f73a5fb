//! The menu's actions that explore from the selection: neighbours, paths and groups.

use bevy::prelude::ResMut;

use crate::graph::Graph;
use crate::scene::{Edit, Filter, Items};
use crate::ui::shared::{SceneEditor, SceneReader, SelectedRows};
use crate::ui::side::SideTab;

/// Whether exactly this many nodes are selected, beside any edges.
pub(crate) fn has_nodes(reader: &SceneReader, count: usize) -> bool {
    reader.selected_nodes().take(count + 1).count() == count
}

pub(crate) fn has_path(reader: &SceneReader) -> bool {
    !setting(reader, "path_from").is_empty()
}

fn setting(reader: &SceneReader, name: &str) -> String {
    reader
        .document
        .loaded_scene()
        .settings(reader.active_pane())
        .map(|settings| settings.text(name).to_owned())
        .unwrap_or_default()
}

/// The ids of those of the nodes that are shown.
fn shown_ids(reader: &SceneReader, graph: &Graph, nodes: impl Iterator<Item = usize>) -> Vec<String> {
    let shown = nodes.filter(|&node| !reader.mask().is_some_and(|mask| mask.hides(Items::Nodes, node)));
    shown.map(|node| graph.id(node).to_owned()).collect()
}

pub(crate) fn select_all(editor: &mut SceneEditor) {
    let Some(graph) = editor.loaded_graph() else { return };
    editor.edit(Edit::Select(shown_ids(editor, &graph, 0..graph.node_count())));
}

/// Adds the neighbours of the selected nodes, and the ends of the selected edges.
pub(crate) fn select_neighbours(editor: &mut SceneEditor) {
    let Some(graph) = editor.loaded_graph() else { return };
    let SelectedRows { nodes, edges } = SelectedRows::of(&graph, &editor.selection());
    let neighbours = nodes.iter().flat_map(|&node| graph.adjacency().of(node)).map(|&other| other as usize);
    let ends = edges.iter().flat_map(|&edge| <[usize; 2]>::from(graph.ends(edge)));
    let mut ids = shown_ids(editor, &graph, nodes.iter().copied().chain(neighbours).chain(ends));
    ids.extend(edges.iter().map(|&edge| graph.edge_id(edge)));
    editor.edit(Edit::Select(ids));
}

pub(crate) fn show_neighbourhood(mut editor: SceneEditor, mut tab: ResMut<SideTab>) {
    let scene = editor.document.scene();
    let others = scene.filters.iter().filter(|filter| !matches!(filter, Filter::Ego { .. })).cloned();
    let filters =
        others.chain(editor.selected_nodes().next().map(|id| Filter::Ego { node: id.clone(), distance: 1 })).collect();
    editor.edit(Edit::Filters(filters));
    *tab = SideTab::Filters;
}

pub(crate) fn show_path(editor: &mut SceneEditor) {
    let ends = ["path_from", "path_to"].into_iter().zip(editor.selected_nodes());
    let edits = ends.map(|(name, id)| Edit::Set(name.into(), id.as_str().into()));
    let edits = edits.chain([Edit::Select(Vec::new())]).collect();
    editor.edit_together(edits);
}

pub(crate) fn clear_path(editor: &mut SceneEditor) {
    editor.edit_together(["path_from", "path_to"].map(|name| Edit::Unset(name.into())).into());
}

pub(crate) fn toggle_groups(editor: &mut SceneEditor, mode: &str) {
    let mode = if setting(editor, "groups") == mode { "off" } else { mode };
    editor.edit_together(vec![Edit::Set("groups".into(), mode.into()), Edit::Unset("open_groups".into())]);
}
