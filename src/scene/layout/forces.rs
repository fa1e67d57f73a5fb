//! The stage from a pane to its forces. A [`ForceRequest`] and the settings that the view reads decide them.

use std::sync::Arc;

use glam::Vec2;

use crate::force::Model;
use crate::force::transfer::CompiledTransfer;
use crate::graph::Graph;
use crate::scene::{Dataset, LoadedScene};
use crate::view::settings::UsedSettings;
use crate::view::{ChosenLaw, Forces, Settings};
use crate::{ByAddress, Result};

/// What a pane's forces depend on, besides its settings.
#[derive(Clone, PartialEq)]
pub(crate) struct ForceRequest {
    data: ByAddress<Dataset>,
    /// Which of the data's graphs.
    graph: usize,
    pub view: String,
    /// Whether WGSL functions can be run.
    has_sampler: bool,
}

/// A pane's forces, and what they were worked out from.
#[derive(Clone)]
pub(crate) struct PaneForces {
    /// The graph whose rows the model has.
    pub graph: Arc<Graph>,
    pub model: Arc<Model>,
    /// The transfer function in the model.
    pub transfer: Option<Arc<CompiledTransfer>>,
    pub chosen_law: Option<ChosenLaw>,
    /// A finished layout that came with the data.
    pub(super) stored: Option<Arc<Vec<Vec2>>>,
    /// Whether they act on all compared graphs as one.
    pub(super) is_shared: bool,
    graph_index: usize,
    settings: Settings,
    used: UsedSettings,
}

impl PaneForces {
    pub fn has_model_of(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.model, &other.model) || self.model == other.model
    }

    /// Takes the model of one of the `others` if it is equal, or else its springs if those are.
    ///
    /// Later frames then compare them by address, and a new solver finds the graph as the last one arranged it.
    pub fn share_with<'a>(&mut self, others: impl Iterator<Item = &'a Self> + Clone) {
        if let Some(other) = others.clone().find(|other| other.model.springs == self.model.springs) {
            Arc::make_mut(&mut self.model).springs = other.model.springs.clone();
        }
        if let Some(other) = others.into_iter().find(|other| other.has_model_of(self)) {
            self.model = other.model.clone();
        }
    }

    /// Whether the user has chosen another graph or other force settings since `old`, whatever the data did.
    pub(super) fn is_edited_since(&self, old: &Self) -> bool {
        self.graph_index != old.graph_index || !old.used.hold_for(&self.settings)
    }

    /// Whether both are of the same nodes and edges, in the same order.
    pub fn has_topology_of(&self, other: &Self) -> bool {
        let [own, other] = [&self.graph, &other.graph];
        Arc::ptr_eq(own, other)
            || own.node_count() == other.node_count()
                && (0..own.node_count()).all(|node| own.id(node) == other.id(node))
                && own.all_ends().eq(other.all_ends())
    }
}

impl LoadedScene {
    pub(crate) fn force_request(&self, pane: usize) -> ForceRequest {
        let pane = &self.scene.panes[pane];
        let (data, has_sampler) = (ByAddress::of(&self.data), self.views.sampler.is_some());
        ForceRequest { data, graph: pane.graph, view: pane.view.clone(), has_sampler }
    }

    /// What a pane wants simulated, if anything.
    pub(crate) fn forces(&self, pane: usize) -> Result<Option<PaneForces>> {
        Ok(self.watched_forces(pane)?.0)
    }

    /// Like [`forces`](Self::forces), with the settings that decided the answer.
    pub(crate) fn watched_forces(&self, pane: usize) -> Result<(Option<PaneForces>, UsedSettings)> {
        let (graph, view, settings) = (self.graph(pane)?, self.view(pane)?, self.settings(pane)?);
        let ((forces, is_shared), used) = settings.watch(|settings| {
            let union = self.data.union(view.subject(settings));
            (view.forces(union.unwrap_or(graph), settings, self.views.sampler.as_deref()), union.is_some())
        });
        let forces = forces?.map(|Forces { model, transfer, given, chosen_law }| PaneForces {
            graph: graph.clone(),
            model,
            transfer,
            chosen_law,
            stored: given.map(Arc::new),
            is_shared,
            graph_index: self.scene.panes[pane].graph,
            settings,
            used: used.clone(),
        });
        Ok((forces, used))
    }
}
