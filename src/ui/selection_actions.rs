//! The menu's actions that explore from the selection: neighbours, paths and groups.

use super::settings_panel::Tab;
use super::workbench::Workbench;
use crate::graph::Graph;
use crate::scene::{Edit, Filter, Items};

pub(super) fn selected(bench: &Workbench) -> usize {
    bench.selection().len()
}

pub(super) fn setting(bench: &Workbench, name: &str) -> String {
    bench
        .document
        .loaded_scene()
        .settings(bench.active_pane())
        .map(|settings| settings.text(name).to_owned())
        .unwrap_or_default()
}

/// Selects those of the chosen nodes that are shown.
pub(super) fn select(bench: &mut Workbench, choose: impl FnOnce(&Graph) -> Vec<usize>) {
    let Some(graph) = bench.loaded_graph() else { return };
    let mut nodes = choose(&graph);
    nodes.retain(|&node| !bench.mask().is_some_and(|mask| mask.hides(Items::Nodes, node)));
    bench.edit(Edit::Select(nodes.into_iter().map(|node| graph.id(node).to_owned()).collect()));
}

pub(super) fn select_neighbours(bench: &mut Workbench) {
    let selection = bench.selection();
    select(bench, |graph| {
        let with_neighbours =
            |node: usize| graph.adjacency().of(node).iter().map(|&other| other as usize).chain([node]);
        selection.iter().filter_map(|id| graph.row(id)).flat_map(with_neighbours).collect()
    });
}

pub(super) fn show_neighbourhood(bench: &mut Workbench) {
    let scene = bench.document.scene();
    let others = scene.filters.iter().filter(|filter| !matches!(filter, Filter::Ego { .. })).cloned();
    let filters =
        others.chain(bench.selection().first().map(|id| Filter::Ego { node: id.clone(), distance: 1 })).collect();
    bench.edit(Edit::Filters(filters));
    bench.session.tab = Tab::Filters;
}

pub(super) fn show_path(bench: &mut Workbench) {
    let selection = bench.selection();
    let ends = ["path_from", "path_to"].into_iter().zip(selection.iter());
    let edits = ends.map(|(name, id)| Edit::Set(name.into(), id.as_str().into()));
    bench.edit_together(edits.chain([Edit::Select(Vec::new())]).collect());
}

pub(super) fn clear_path(bench: &mut Workbench) {
    bench.edit_together(["path_from", "path_to"].map(|name| Edit::Unset(name.into())).into());
}

pub(super) fn toggle_groups(bench: &mut Workbench, mode: &str) {
    let mode = if setting(bench, "groups") == mode { "off" } else { mode };
    bench.edit_together(vec![Edit::Set("groups".into(), mode.into()), Edit::Unset("open_groups".into())]);
}
