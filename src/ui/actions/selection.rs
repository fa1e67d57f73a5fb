//! The menu's actions that explore from the selection: neighbours, paths and groups.

use bevy::prelude::ResMut;

use crate::graph::Graph;
use crate::scene::{Edit, Filter, Items};
use crate::ui::shared::{SceneEditor, SceneReader, SelectedRows, set, unset};
use crate::ui::side::SideTab;
use crate::view::Settings;
use crate::view::keys::{GROUPS, GroupDisplay, OPEN_GROUPS, PATH_FROM, PATH_TO};

/// Whether exactly this many nodes are selected, beside any edges.
pub(crate) fn has_nodes(reader: &SceneReader, count: usize) -> bool {
    reader.selected_nodes().take(count + 1).count() == count
}

pub(crate) fn has_path(reader: &SceneReader) -> bool {
    settings(reader).is_some_and(|settings| settings.get(PATH_FROM).is_some())
}

fn settings(reader: &SceneReader) -> Option<Settings> {
    reader.document.loaded_scene().settings(reader.active_pane()).ok()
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
    let ends = [PATH_FROM, PATH_TO].into_iter().zip(editor.selected_nodes());
    let edits = ends.map(|(key, id)| set(key.to(id)));
    let edits = edits.chain([Edit::Select(Vec::new())]).collect();
    editor.edit_together(edits);
}

pub(crate) fn clear_path(editor: &mut SceneEditor) {
    editor.edit_together([PATH_FROM, PATH_TO].map(unset).into());
}

pub(crate) fn toggle_groups(editor: &mut SceneEditor, display: GroupDisplay) {
    let is_on = settings(editor).is_some_and(|settings| settings.get(GROUPS) == display);
    editor.edit_together(vec![set(GROUPS.to(if is_on { GroupDisplay::Off } else { display })), unset(OPEN_GROUPS)]);
}
