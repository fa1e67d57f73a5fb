//! What panes share: the selection and its brushes, unless a pane is unlinked and keeps its own.

use std::collections::BTreeSet;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::is_default;
use crate::Result;
use crate::graph::Graph;
use crate::scene::Scene;
use crate::view::Brush;
use crate::view::guides::brush;

/// The selection of a pane that does not share the scene's.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Unlinked {
    /// As [`Scene::selection`].
    #[serde(skip_serializing_if = "is_default")]
    pub selection: Arc<BTreeSet<String>>,
    /// As [`Scene::brushes`].
    #[serde(skip_serializing_if = "is_default")]
    pub brushes: Vec<Brush>,
}

impl Scene {
    /// The selected ids and the brushes that a pane shows.
    pub(crate) fn selection_of(&self, pane: usize) -> (&Arc<BTreeSet<String>>, &[Brush]) {
        match self.panes.get(pane).and_then(|pane| pane.unlinked.as_ref()) {
            Some(own) => (&own.selection, &own.brushes),
            None => (&self.selection, &self.brushes),
        }
    }

    pub(crate) fn selection_mut(&mut self, pane: usize) -> (&mut Arc<BTreeSet<String>>, &mut Vec<Brush>) {
        match self.panes.get_mut(pane).and_then(|pane| pane.unlinked.as_mut()) {
            Some(own) => (&mut own.selection, &mut own.brushes),
            None => (&mut self.selection, &mut self.brushes),
        }
    }

    /// Whether hovering and selecting in one pane show in the other.
    pub(crate) fn are_linked(&self, first: usize, second: usize) -> bool {
        first == second
            || [first, second].iter().all(|&pane| self.panes.get(pane).is_some_and(|pane| pane.unlinked.is_none()))
    }
}

/// The ids of the nodes that lie inside every brush.
pub(crate) fn brushed(brushes: &[Brush], graph: &Graph) -> Result<BTreeSet<String>> {
    let scaled = brushes.iter().map(|brush| brush.on(graph)).collect::<Result<Vec<_>>>()?;
    Ok(brush::ids_inside(graph, &scaled))
}
