//! A scene together with its data: all that is needed to draw its panes.

use std::sync::Arc;

use crate::graph::Graph;
use crate::scene::{Dataset, Pane, Scene};
use crate::view::{Setting, Settings, Subject, View, Views};
use crate::{Error, Result, motion};

/// Every setting of a view: its own, then those that all views share.
pub(crate) fn declared_settings(view: &dyn View) -> Vec<Setting> {
    [view.drawing_settings(), motion::settings()].concat()
}

impl Pane {
    pub(crate) fn subject(&self, views: &Views) -> Subject {
        views.get(&self.view).and_then(|view| Ok(view.subject(&self.resolve(views)?))).unwrap_or_default()
    }
}

/// A scene, its graphs and the views. Cheap to copy to another thread. Panes are given by index.
#[derive(Clone)]
pub(crate) struct LoadedScene {
    /// The scene.
    pub scene: Arc<Scene>,
    /// The graphs that its sources gave.
    pub data: Arc<Dataset>,
    /// The views on offer.
    pub views: Views,
}

impl LoadedScene {
    /// The same data and views with another scene.
    pub fn with_scene(&self, scene: Scene) -> Self {
        Self { scene: Arc::new(scene), ..self.clone() }
    }

    /// The graph that a pane shows.
    pub fn graph(&self, pane: usize) -> Result<&Arc<Graph>> {
        self.loaded_graph(pane)?;
        Ok(&self.data.shown(self.subject(pane))[self.scene.panes[pane].graph])
    }

    /// The pane's graph as it was read, from which its view may derive the one that it shows.
    pub fn loaded_graph(&self, pane: usize) -> Result<&Arc<Graph>> {
        let (wanted, loaded) = (self.scene.panes[pane].graph, self.data.graphs.len());
        let missing =
            || Error::usage(format!("pane {pane} shows graph {wanted}, counted from 0, but {loaded} are loaded"));
        self.data.graphs.get(wanted).ok_or_else(missing)
    }

    /// What a pane's view makes of the loaded graphs. Faulty settings are reported when they are asked for.
    pub(crate) fn subject(&self, pane: usize) -> Subject {
        self.scene.panes[pane].subject(&self.views)
    }

    /// A pane's view.
    pub fn view(&self, pane: usize) -> Result<&dyn View> {
        self.views.get(&self.scene.panes[pane].view).map(Arc::as_ref)
    }

    /// A pane's settings.
    pub fn settings(&self, pane: usize) -> Result<Settings> {
        Ok(self.scene.panes[pane].resolve(&self.views)?.with_copies(&self.scene.embedded))
    }

    /// Checks that the attributes and nodes which a pane's settings name exist, without computing anything.
    pub fn check_names(&self, pane: usize) -> Result<()> {
        self.graph(pane).and(self.settings(pane))?;
        self.unknown_names(pane).into_iter().next().map_or(Ok(()), |fault| Err(fault.error))
    }
}
