//! What a view is given, and how it is asked for a frame.

use std::cell::{Cell, OnceCell};
use std::sync::Arc;

use glam::Vec2;

use super::links::Links;
use super::placement::Placements;
use crate::graph::{Graph, TimeSpan};
use crate::view::guides::legend;
use crate::view::overlays::{bundling, crowds};
use crate::view::{Frame, Rect, Settings, Style, Theme, View, overlays};
use crate::{Error, Result};

/// Space left clear around a view, in points.
const MARGIN: f32 = 20.0;
/// More of it at the foot of a graph with times, for the clock. It is there with no window too, so nothing moves.
const CLOCK_ROOM: f32 = 18.0;

/// Everything that one frame depends on.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    /// The graph to draw.
    pub graph: &'a Arc<Graph>,
    /// Every loaded graph, for views that compare them. Their nodes match by id.
    pub(crate) graphs: &'a [Arc<Graph>],
    /// Which of those is the pane's own.
    pub(crate) graph_index: usize,
    /// The settings, defaults filled in.
    pub settings: &'a Settings,
    /// The pane's size in points. A point is a pixel on a plain screen.
    pub size: Vec2,
    /// The colours of everything that is not data.
    pub theme: Theme,
    /// The seed of anything random.
    pub seed: u64,
    /// The pane's simulated positions. A view without forces gets any that the pane has kept, to keep colours the same.
    pub(crate) positions: &'a [Vec2],
    /// The rows of the selected nodes, ascending.
    pub selected: &'a [usize],
    /// Whether the view asks for those by [`Context::selection`], so that a frame that did not can outlast them.
    pub(crate) asks_for_selection: bool,
    /// The rows of the pinned nodes.
    pub(crate) pinned: &'a [usize],
    /// For each node, whether a filter hides it; empty if none does. Its marks are removed after drawing.
    pub(crate) hidden_nodes: &'a [bool],
    /// The same for edges.
    pub(crate) hidden_edges: &'a [bool],
    /// The stretch of time on show. What does not exist in it is among the hidden.
    pub(crate) window: Option<TimeSpan>,
    /// What the pane's last frame placed, if that was kept.
    pub(crate) placements: Option<&'a Placements>,
}

/// A [`Request`] as a view sees it, with the area to fill and the common styling.
pub struct Context<'a> {
    request: Request<'a>,
    /// The rectangle to fill, clear of the margins and the legend.
    pub area: Rect,
    /// Only the nodes' centres are wanted, so a view may stop once it has placed them.
    pub(crate) centres_only: bool,
    pub(super) placements: Placements,
    style: OnceCell<Arc<Style>>,
    selection: &'a [usize],
    has_read_selection: Cell<bool>,
}

impl<'a> std::ops::Deref for Context<'a> {
    type Target = Request<'a>;

    fn deref(&self) -> &Request<'a> {
        &self.request
    }
}

impl<'a> Context<'a> {
    pub(super) fn new(request: Request<'a>, area: Rect, centres_only: bool) -> Self {
        Self {
            request: Request { selected: if request.asks_for_selection { &[] } else { request.selected }, ..request },
            area,
            centres_only,
            placements: request.placements.cloned().unwrap_or_default(),
            style: OnceCell::new(),
            selection: request.selected,
            has_read_selection: Cell::new(!request.asks_for_selection),
        }
    }

    /// The rows of the selected nodes, ascending. A frame that has asked is drawn again whenever they change.
    pub(crate) fn selection(&self) -> &'a [usize] {
        self.has_read_selection.set(true);
        self.selection
    }
}

impl Context<'_> {
    /// Each node's and edge's colour and size. Asking for it puts its legends in the frame, those of edges only if
    /// the view draws any.
    pub fn style(&self) -> Result<&Style> {
        self.style_from(self.settings)
    }

    /// Like [`style`](Self::style), for a view that adjusts the settings. The first call of either decides.
    pub(crate) fn style_from(&self, settings: &Settings) -> Result<&Style> {
        if let Some(style) = self.style.get() {
            return Ok(style);
        }
        let style = self.style_with(settings, self.area)?;
        Ok(self.style.get_or_init(|| Arc::new(style)))
    }

    /// Like [`Style::draw_node_link`] with the common style, where the edges of a large graph get no marks of their own.
    pub(crate) fn draw_node_link(&self, frame: &mut Frame) -> Result<()> {
        let (style, edges) = (self.style()?, self.graph.edge_count());
        match self.style.get().filter(|_| crowds::has_links(self.settings, edges)) {
            Some(shared) => {
                frame.links = Some(Links::new(shared.clone(), edges));
                style.draw_discs(frame);
            }
            None => style.draw_node_link(frame),
        }
        Ok(())
    }

    /// A style of the view's own, whose legends are the view's to show.
    pub(crate) fn style_with(&self, settings: &Settings, area: Rect) -> Result<Style> {
        // The few edges of one moment should not be as faint as all of them together must be.
        let absent = self.window.map_or(0, |_| self.hidden_edges.iter().filter(|hidden| **hidden).count());
        let shown = self.graph.edge_count().saturating_sub(absent);
        Style::among(shown, self.graph, settings, self.theme, area, self.positions)
    }
}

impl<'a> Request<'a> {
    /// A request for one whole graph, with nothing selected, hidden or simulated.
    pub(crate) fn new(graph: &'a Arc<Graph>, settings: &'a Settings, size: Vec2) -> Self {
        Self {
            graph,
            graphs: std::slice::from_ref(graph),
            graph_index: 0,
            settings,
            size,
            theme: Theme::default(),
            seed: 0,
            positions: &[],
            selected: &[],
            asks_for_selection: false,
            pinned: &[],
            hidden_nodes: &[],
            hidden_edges: &[],
            window: None,
            placements: None,
        }
    }

    /// Has `view` draw, then adds what all views share: filters, groups, the lens, labels and legends.
    ///
    /// The selection is no part of it: a [`Highlight`](crate::view::Highlight) goes over it.
    pub(crate) fn paint(self, view: &dyn View) -> Result<Frame> {
        let (context, mut frame) = self.draw(view, false)?;
        overlays::apply(&mut frame, &self, context.style.get().map(Arc::as_ref))?;
        frame.selection.was_read = context.has_read_selection.get();
        Ok(frame)
    }

    /// Like [`paint`](Self::paint), with the selected nodes standing out.
    #[cfg(test)]
    pub(crate) fn frame(self, view: &dyn View) -> Result<Frame> {
        let frame = self.paint(view)?;
        let selection = crate::view::Selection { nodes: self.selected.to_vec(), ..Default::default() };
        let highlight = crate::view::Highlight::new(&frame, self.graph, &selection);
        Ok(frame.highlighted(highlight.as_ref()))
    }

    /// Where `view` itself puts the nodes: a frame in which only the anchors are sure to be filled in.
    ///
    /// Filters, a sample, collapsed groups and the lens are ways of looking at those places, and are left out.
    pub(crate) fn centres(self, view: &dyn View) -> Result<Frame> {
        Ok(self.draw(view, true)?.1)
    }

    /// Like [`centres`](Self::centres), with the view's marks as well.
    pub(crate) fn marks(self, view: &dyn View) -> Result<Frame> {
        Ok(self.draw(view, false)?.1)
    }

    fn draw(self, view: &dyn View, centres_only: bool) -> Result<(Context<'a>, Frame)> {
        let clock = if self.graph.time_range().is_some() || self.graph.traffic().is_some() { CLOCK_ROOM } else { 0.0 };
        let area = legend::room_left(self.settings, self.size).inset(MARGIN, MARGIN, MARGIN, MARGIN + clock);
        // Views divide by their area's sides, so even a collapsed pane has some.
        let area = Rect::new(area.min, area.max.max(area.min + 1.0));
        let context = Context::new(self, area, centres_only);
        let mut frame = Frame::new(self.graph.clone(), self.size, self.theme);
        let drawn = view.draw(&context, &mut frame).and_then(|()| {
            if !frame.has_valid_rows() {
                return Err(Error::system(format!("view `{}` drew a node or edge that its graph lacks", view.name())));
            }
            frame.anchor_the_rest();
            if centres_only { Ok(()) } else { bundling::apply(&mut frame, &context) }
        });
        context.placements.forget_unwanted();
        drawn?;
        frame.order_by_depth();
        Ok((context, frame))
    }
}
