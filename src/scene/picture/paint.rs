//! The stages from a pane to its frame, each keyed by a request that can be compared with the last.
//!
//! A [`PaintRequest`] and the settings that the view reads decide the marks. Within that, the view keeps its
//! placements. A [`SelectionRequest`] decides the highlight that goes over the marks.

use std::collections::BTreeSet;
use std::sync::Arc;

use glam::{BVec2, Vec2};

use crate::graph::Graph;
use crate::scene::document::linking;
use crate::scene::time::clock;
use crate::scene::{Dataset, FilterMask, HiddenRows, LoadedScene, Positions, Timeframe};
use crate::view::{Brush, Frame, Highlight, Layer, Mark, Placements, Rect, Request, Selection, Settings, Text, Theme};
use crate::view::{Subject, View, Views};
use crate::{ByAddress, Result};

/// What a pane's marks depend on, besides its layout and its settings.
#[derive(Clone, PartialEq)]
pub(crate) struct PaintRequest {
    pub data: ByAddress<Dataset>,
    /// Which of the data's graphs.
    pub graph: usize,
    pub mask: ByAddress<FilterMask>,
    pub view: String,
    pub size: Vec2,
    theme: Theme,
    seed: u64,
    /// Whether another pane lies to its left, and above it.
    borders: BVec2,
    /// Whether it names its graph, since other panes show others.
    is_named: bool,
}

/// What is selected in a pane, as the scene says it.
#[derive(Clone, PartialEq)]
pub(crate) struct SelectionRequest {
    ids: Arc<BTreeSet<String>>,
    brushes: Vec<Brush>,
}

/// A request, with all else that painting it takes.
pub(crate) struct Painter<'a> {
    pub request: &'a PaintRequest,
    pub selection: &'a SelectionRequest,
    pub views: &'a Views,
    pub settings: &'a Settings,
    /// The pane's layout, if it has forces.
    pub positions: &'a [Vec2],
    pub pins: &'a Positions,
    /// What the pane's last frame placed.
    pub placements: Option<&'a Placements>,
}

impl Painter<'_> {
    /// The frame, without the selection unless the view itself shows that.
    pub fn paint(&self) -> Result<Frame> {
        let PaintRequest { data, graph, mask, size, borders, is_named, .. } = self.request;
        let (mut frame, loaded) = (self.ask(|request, view| request.paint(view))?, &data.graphs[*graph]);
        let theme = frame.theme;
        if mask.filters_hide_all && frame.nodes.is_empty() {
            let note = Text::new("The filters hide every node", size / 2.0, 13.0, theme.muted());
            frame.text(note.fixed().with_halo(theme.background()));
        }
        clock::draw(&mut frame, loaded, mask);
        for (across, _) in [(Vec2::X, borders.x), (Vec2::Y, borders.y)].into_iter().filter(|border| border.1) {
            let line = Rect::new(Vec2::ZERO, across + (1.0 - across) * size);
            frame.keyed_guide(format!("border {across}"), Layer::Fixed, Mark::rect(line, theme.missing()));
        }
        if *is_named {
            let name = Text::new(loaded.name(), Vec2::new(8.0, 4.0), 12.0, theme.ink());
            frame.text(name.aligned(0.0, 0.0).bold().fixed().with_halo(theme.background()).fitted(size.x / 2.0));
        }
        Ok(frame)
    }

    /// The highlight over a `frame` that [`paint`](Self::paint) gave for this request and any selection.
    pub fn highlight(&self, frame: &Frame) -> Result<Option<Highlight>> {
        let subject = self.view()?.subject(self.settings);
        let graph = self.in_time(&self.request.data.shown(subject)[self.request.graph]);
        // A copy for another window may have taken the place of the one that the frame was drawn from.
        let graph = if frame.graph.has_rows_of(&graph) { &frame.graph } else { &graph };
        Ok(Highlight::new(frame, graph, &self.selected(subject, graph)))
    }

    fn view(&self) -> Result<&dyn View> {
        self.views.get(&self.request.view).map(Arc::as_ref)
    }

    fn in_time(&self, graph: &Arc<Graph>) -> Arc<Graph> {
        self.request.data.in_time(graph, self.request.mask.when)
    }

    fn selected(&self, subject: Subject, graph: &Graph) -> Selection {
        let SelectionRequest { ids, brushes } = self.selection.clone();
        // A brush may be on an axis that only some view derives; the ids that it held are then all we have.
        let brushed = (ids.is_empty() && !brushes.is_empty()).then(|| linking::brushed(&brushes, graph).ok()).flatten();
        let ids = brushed.map_or(ids, Arc::new);
        Selection { nodes: self.request.data.selected(subject, self.request.graph, &ids), ids, brushes }
    }

    fn ask(&self, draw: fn(Request, &dyn View) -> Result<Frame>) -> Result<Frame> {
        let (PaintRequest { data, mask, .. }, view) = (self.request, self.view()?);
        let (subject, graph_index) = (view.subject(self.settings), self.request.graph);
        let graphs: Vec<_> = data.items(subject).iter().map(|graph| self.in_time(graph)).collect();
        let graph = self.in_time(&data.shown(subject)[graph_index]);
        let hidden = data.hidden(subject, graph_index, mask)?;
        let pinned: Vec<usize> = self.pins.rows(&graph).into_iter().map(|(row, _)| row).collect();
        let request = Request {
            window: mask.when.map(Timeframe::spell),
            graphs: &graphs,
            graph_index,
            theme: self.request.theme,
            seed: self.request.seed,
            positions: self.positions,
            selected: &self.selected(subject, &graph).nodes,
            asks_for_selection: self.views.is_built_in(view.name()),
            pinned: &pinned,
            hidden_nodes: &hidden.nodes,
            hidden_edges: &hidden.edges,
            placements: self.placements,
            ..Request::new(&graph, self.settings, self.request.size)
        };
        draw(request, view)
    }
}

impl LoadedScene {
    /// What the filters and the window of time hide of a pane's loaded graph.
    pub(crate) fn mask(&self, pane: usize) -> Result<FilterMask> {
        FilterMask::new(&self.data, self.loaded_graph(pane)?, &self.scene.filters, self.scene.when)
    }

    /// What they hide of the graph that the pane shows.
    pub(crate) fn hidden(&self, pane: usize) -> Result<HiddenRows> {
        Ok(self.data.hidden(self.subject(pane), self.scene.panes[pane].graph, &self.mask(pane)?)?.into_owned())
    }

    /// Whether a pane's graph has nodes, and the filters leave none of them.
    pub(crate) fn filters_hide_all(&self, pane: usize) -> bool {
        !self.scene.filters.is_empty() && self.mask(pane).is_ok_and(|mask| mask.filters_hide_all)
    }

    /// The request for a pane of this size, whose loaded graph has this mask.
    pub(crate) fn paint_request(&self, pane: usize, size: Vec2, mask: Arc<FilterMask>) -> PaintRequest {
        let (scene, own) = (&self.scene, &self.scene.panes[pane]);
        PaintRequest {
            data: ByAddress::of(&self.data),
            graph: own.graph,
            mask: ByAddress(mask),
            view: own.view.clone(),
            size,
            theme: scene.theme,
            seed: scene.seed,
            borders: scene.pane_areas(Vec2::ONE)[pane].min.cmpgt(Vec2::ZERO),
            is_named: scene.panes.iter().any(|other| other.graph != own.graph),
        }
    }

    pub(crate) fn selection_request(&self, pane: usize) -> SelectionRequest {
        let (ids, brushes) = self.scene.selection_of(pane);
        SelectionRequest { ids: ids.clone(), brushes: brushes.to_vec() }
    }

    /// Draws a pane of this size, selection and all. `positions` are those of its layout, if it has forces.
    pub fn frame(&self, pane: usize, size: Vec2, positions: &[Vec2]) -> Result<Frame> {
        self.with_painter(pane, size, positions, |painter| {
            let frame = painter.paint()?;
            let highlight = painter.highlight(&frame)?;
            Ok(frame.highlighted(highlight.as_ref()))
        })
    }

    /// Like [`frame`](Self::frame), but only the nodes' centres are sure to be there.
    pub fn centres(&self, pane: usize, size: Vec2, positions: &[Vec2]) -> Result<Frame> {
        self.with_painter(pane, size, positions, |painter| painter.ask(|request, view| request.centres(view)))
    }

    /// Like [`centres`](Self::centres), with the marks as the view drew them: none hidden, moved or highlighted.
    pub fn marks(&self, pane: usize, size: Vec2, positions: &[Vec2]) -> Result<Frame> {
        self.with_painter(pane, size, positions, |painter| painter.ask(|request, view| request.marks(view)))
    }

    fn with_painter(
        &self,
        pane: usize,
        size: Vec2,
        positions: &[Vec2],
        work: fn(Painter) -> Result<Frame>,
    ) -> Result<Frame> {
        work(Painter {
            request: &self.paint_request(pane, size, Arc::new(self.mask(pane)?)),
            selection: &self.selection_request(pane),
            views: &self.views,
            settings: &self.settings(pane)?,
            positions,
            pins: &self.scene.panes[pane].pins,
            placements: None,
        })
    }
}
