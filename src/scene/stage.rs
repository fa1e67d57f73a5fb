//! A scene together with its data: all that is needed to draw its panes.

use std::sync::Arc;

use glam::Vec2;

use super::{Dataset, Pane, Scene, linking};
use crate::force::Start;
use crate::graph::Graph;
use crate::view::{Forces, Frame, Request, Setting, SettingKind, Settings, Subject, Text, View, Views};
use crate::{Error, Result, motion};

/// Every setting of a view: its own, then those that all views share.
pub(crate) fn declared_settings(view: &dyn View) -> Vec<Setting> {
    [view.drawing_settings(), motion::settings()].concat()
}

impl Pane {
    /// The defaults, overridden by the preset and then by the user's settings.
    pub(crate) fn resolve(&self, views: &Views) -> Result<Settings> {
        Settings::resolve(&declared_settings(&**views.get(&self.view)?), self.preset.iter().chain(&self.settings))
    }

    pub(super) fn subject(&self, views: &Views) -> Subject {
        views.get(&self.view).and_then(|view| Ok(view.subject(&self.resolve(views)?))).unwrap_or_default()
    }
}

/// A scene, its graphs and the views. Cheap to copy to another thread. Panes are given by index.
#[derive(Clone)]
pub(crate) struct Stage {
    /// The scene.
    pub scene: Arc<Scene>,
    /// The graphs that its sources gave.
    pub data: Arc<Dataset>,
    /// The views on offer.
    pub views: Views,
}

impl Stage {
    /// The same data and views with another scene.
    pub fn with_scene(&self, scene: Scene) -> Self {
        Self { scene: Arc::new(scene), ..self.clone() }
    }

    /// The graph that a pane shows.
    pub fn graph(&self, pane: usize) -> Result<&Arc<Graph>> {
        let (wanted, loaded) = (self.scene.panes[pane].graph, self.data.graphs.len());
        let missing =
            || Error::usage(format!("pane {pane} shows graph {wanted}, counted from 0, but {loaded} are loaded"));
        self.data.shown(self.subject(pane)).get(wanted).ok_or_else(missing)
    }

    /// What a pane's view makes of the loaded graphs. Faulty settings are reported when they are asked for.
    pub(crate) fn subject(&self, pane: usize) -> Subject {
        self.scene.panes[pane].subject(&self.views)
    }

    /// The earlier panes whose layout this pane should take, if their forces are the same.
    pub(crate) fn layout_sharers(&self, pane: usize) -> Vec<usize> {
        let shares = |&pane: &usize| self.data.union(self.subject(pane)).is_some();
        let applies = pane > 0 && pane < self.scene.panes.len() && shares(&pane);
        (0..pane).filter(|other| applies && shares(other)).collect()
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
        let (graph, settings) = (self.graph(pane)?, self.settings(pane)?);
        let attributes = graph.node_attribute_names();
        for setting in declared_settings(self.view(pane)?) {
            let mut names = settings.texts(setting.name).into_iter().chain(settings.chosen(setting.name));
            let checked = names.try_for_each(|name| match setting.kind {
                _ if setting.allows_none && name == "none" => Ok(()),
                SettingKind::Attribute | SettingKind::Attributes if !attributes.iter().any(|known| known == name) => {
                    graph.node_attribute(name).map(drop)
                }
                SettingKind::Node => graph.find(name).map(drop),
                _ => Ok(()),
            });
            checked.map_err(|error| error.within(format_args!("setting `{}`", setting.name)))?;
        }
        Ok(())
    }

    /// What a pane wants simulated, if anything.
    pub fn forces(&self, pane: usize) -> Result<Option<Forces>> {
        let graph = self.data.union(self.subject(pane)).unwrap_or(self.graph(pane)?);
        self.view(pane)?.forces(graph, &self.settings(pane)?, self.views.sampler.as_deref())
    }

    /// How a pane's layout begins: as saved, else as the data gives it, else afresh.
    pub fn start(&self, pane: usize, forces: &Forces) -> Result<Start> {
        let (graph, pane) = (self.graph(pane)?, &self.scene.panes[pane]);
        let positions = pane.positions.spread(graph).or_else(|| forces.given.clone());
        let settled = positions.as_ref().is_some_and(|positions| positions.iter().all(|position| position.is_finite()));
        Ok(Start { seed: self.scene.seed, positions, settled, pins: pane.pins.rows(graph) })
    }

    /// Draws a pane of this size. `positions` are those of its layout, if it has forces.
    pub fn frame(&self, pane: usize, size: Vec2, positions: &[Vec2]) -> Result<Frame> {
        let hidden = self.hidden(pane)?;
        let mut frame = self.request(pane, size, positions, &hidden, |request, view| request.frame(view))?;
        // Only when nothing is left are the filters run again, to tell their work from the time window's.
        if hidden.is_every_node() && self.filters_hide_all(pane) {
            let note = Text::new("The filters hide every node", size / 2.0, 13.0, frame.theme.muted());
            frame.text(note.fixed().with_halo(frame.theme.background()));
        }
        self.draw_clock(pane, &mut frame);
        self.scene.draw_pane_borders(pane, &mut frame);
        if self.scene.panes.iter().any(|other| other.graph != self.scene.panes[pane].graph) {
            let name = Text::new(self.graph(pane)?.name(), Vec2::new(8.0, 4.0), 12.0, frame.theme.ink());
            frame.text(name.aligned(0.0, 0.0).bold().fixed().with_halo(frame.theme.background()).fitted(size.x / 2.0));
        }
        Ok(frame)
    }

    /// Like [`frame`](Self::frame), but only the nodes' centres are sure to be there.
    pub fn centres(&self, pane: usize, size: Vec2, positions: &[Vec2]) -> Result<Frame> {
        self.request(pane, size, positions, &self.hidden(pane)?, |request, view| request.centres(view))
    }

    /// What the filters and the window of time hide of a pane's graph.
    pub(crate) fn hidden(&self, pane: usize) -> Result<super::Hidden> {
        let graph = self.graph(pane)?;
        Ok(self.hide_absent(pane, graph, self.filtered(pane).map_err(|error| error.within("filter"))?))
    }

    fn filtered(&self, pane: usize) -> Result<super::Hidden> {
        let (subject, graph) = (self.subject(pane), self.scene.panes[pane].graph);
        self.data.hidden(subject, graph, &self.scene.filters, |graph| self.in_time(graph))
    }

    /// Whether a pane's graph has nodes, and the filters leave none of them.
    pub(crate) fn filters_hide_all(&self, pane: usize) -> bool {
        !self.scene.filters.is_empty()
            && self.graph(pane).and_then(|_| self.filtered(pane)).is_ok_and(|hidden| hidden.is_every_node())
    }

    fn request(
        &self,
        pane: usize,
        size: Vec2,
        positions: &[Vec2],
        hidden: &super::Hidden,
        draw: fn(Request, &dyn View) -> Result<Frame>,
    ) -> Result<Frame> {
        let (graph, settings) = (self.graph(pane)?, self.settings(pane)?);
        let (subject, graph_index) = (self.subject(pane), self.scene.panes[pane].graph);
        let items = self.data.items(subject);
        let graphs: Vec<_> = items.iter().map(|graph| self.in_time(graph)).collect();
        let graph =
            if Arc::ptr_eq(graph, &items[graph_index]) { graphs[graph_index].clone() } else { self.in_time(graph) };
        let (selection, brushes) = self.scene.selection_of(pane);
        // A brush may be on an axis that only some view derives; the ids that it held are then all we have.
        let brushed =
            (selection.is_empty() && !brushes.is_empty()).then(|| linking::brushed(brushes, &graph).ok()).flatten();
        let selection = brushed.as_ref().unwrap_or(selection);
        let selected = self.data.selected(subject, graph_index, selection);
        let pinned: Vec<usize> = self.scene.panes[pane].pins.rows(&graph).into_iter().map(|(row, _)| row).collect();

        let request = Request {
            window: self.scene.when.map(super::Timeframe::spell),
            graphs: &graphs,
            graph_index,
            theme: self.scene.theme,
            seed: self.scene.seed,
            positions,
            selected: &selected,
            selection,
            brushes,
            pinned: &pinned,
            hidden_nodes: &hidden.nodes,
            hidden_edges: &hidden.edges,
            ..Request::new(&graph, &settings, size)
        };
        draw(request, self.view(pane)?)
    }
}
