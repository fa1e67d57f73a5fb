//! What a pane makes of a graph, as the columns that data files take for the drawing.

use glam::Vec2;

use crate::Result;
use crate::graph::{Column, Graph, Values};
use crate::scene::LoadedScene;
use crate::view::{Color, Frame, Link, Mark, MarkKind, Rect, Shape, Style};

/// The places, colours and sizes in one pane. The selection, the lens and collapsed groups are no part of it.
pub(crate) struct Look {
    pub frame: Frame,
    /// For whatever the view does not draw as one mark.
    style: Style,
}

impl Look {
    /// Of a pane of this size. `positions` are those of its layout, if it has forces.
    pub fn of(loaded: &LoadedScene, pane: usize, size: Vec2, positions: &[Vec2]) -> Result<Self> {
        let mut frame = loaded.marks(pane, size, positions)?;
        frame.spell_out_links();
        let style = Style::new(&frame.graph, &loaded.settings(pane)?, frame.theme, Rect::new(Vec2::ZERO, size))?;
        Ok(Self { frame, style })
    }

    /// The graph with `x` and `y`. Columns that had those names stay, as `x_2` and `y_2`.
    pub fn with_positions(&self, graph: &Graph) -> Graph {
        let anchors: Vec<Vec2> =
            self.rows_of(graph).map(|row| row.map_or(Vec2::NAN, |row| self.frame.anchors[row])).collect();
        if !anchors.iter().any(|anchor| anchor.is_finite()) {
            return graph.clone();
        }
        ["x", "y"].into_iter().enumerate().fold(graph.clone(), |mut placed, (axis, name)| {
            let free =
                (2..).map(|number| format!("{name}_{number}")).find(|free| graph.node_table().get(free).is_none());
            if let Some((old, free)) = graph.node_table().get(name).zip(free) {
                placed = placed.with_node_column(Column::clone(old).renamed(free));
            }
            placed.with_node_column(Column::numbers(name, anchors.iter().map(|anchor| rounded(anchor[axis])).collect()))
        })
    }

    /// The graph with its nodes' colours and radii and its edges' colours and widths, the lengths times `scale`.
    pub fn with_styles(&self, graph: &Graph, scale: f32) -> Graph {
        let drawn = &*self.frame.graph;
        let marks = only_marks(&self.frame.nodes, drawn.node_count());
        let nodes = self.rows_of(graph).map(|row| row.map(|row| self.node(row, marks[row]))).collect();
        let marks = only_marks(&self.frame.edges, drawn.edge_count());
        let ids = |graph: &'_ Graph, edge| <[usize; 2]>::from(graph.ends(edge)).map(|end| graph.id(end).to_owned());
        let is_drawn = |edge| graph.has_rows_of(drawn) || edge < marks.len() && ids(graph, edge) == ids(drawn, edge);
        let edges = (0..graph.edge_count()).map(|edge| is_drawn(edge).then(|| self.edge(edge, marks[edge]))).collect();
        let graph =
            columns(nodes, "viz_size", scale).fold(graph.clone(), |graph, column| graph.with_node_column(column));
        columns(edges, "viz_thickness", scale).fold(graph, |graph, column| graph.with_edge_column(column))
    }

    /// Each node's row in the graph that the view drew, which may be one of its own.
    fn rows_of<'a>(&'a self, graph: &'a Graph) -> impl Iterator<Item = Option<usize>> {
        (0..graph.node_count()).map(|node| self.frame.graph.row(graph.id(node)))
    }

    fn node(&self, row: usize, mark: Option<&Mark>) -> (Color, f32) {
        // A hollow or empty mark has its colour in its outline.
        let is_filled =
            |mark: &&Mark| mark.paint.fill != self.frame.theme.background() && mark.paint.fill.alpha() > 0.0;
        let radius = match mark.map(|mark| (mark.kind, &mark.shape)) {
            Some((MarkKind::Point, &Shape::Bar { radius, .. })) => radius,
            _ => self.style.radius(row),
        };
        (mark.filter(is_filled).map_or(self.style.color(row), |mark| mark.paint.fill), radius)
    }

    fn edge(&self, row: usize, mark: Option<&Mark>) -> (Color, f32) {
        let link = self.style.link(row);
        let line = mark.filter(|mark| mark.kind == MarkKind::Line);
        let width = |mark: &Mark| match mark.shape {
            Shape::Link(Link { radius, .. }) | Shape::Path { radius, .. } | Shape::Bar { radius, .. } => {
                Some(2.0 * radius)
            }
            Shape::Polygon(_) => None,
        };
        // No format holds a gradient.
        let paint = mark.unwrap_or(&link).paint;
        (paint.fill.mix(paint.fill_end, 0.5), line.and_then(width).or(width(&link)).unwrap_or(1.0))
    }
}

/// Each row's mark, if it has just one.
fn only_marks(marks: &[Mark], rows: usize) -> Vec<Option<&Mark>> {
    let mut found = vec![(0, None); rows];
    marks.iter().for_each(|mark| found[mark.row()] = (found[mark.row()].0 + 1, Some(mark)));
    found.into_iter().map(|(count, mark)| mark.filter(|_| count == 1)).collect()
}

/// The colours and the `sizes`; neither if nothing was drawn.
fn columns(styles: Vec<Option<(Color, f32)>>, sizes: &str, scale: f32) -> impl Iterator<Item = Column> + use<> {
    let colors = styles.iter().map(|style| style.map(|(color, _)| spelled(color))).collect();
    let lengths = styles.iter().map(|style| style.map_or(f64::NAN, |(_, size)| rounded(size * scale))).collect();
    let columns = [Column::new("viz_color", Values::Text(colors)), Column::numbers(sizes, lengths)];
    styles.iter().any(Option::is_some).then_some(columns).into_iter().flatten()
}

/// As data files have it, with no opacity if it is opaque.
fn spelled(color: Color) -> String {
    let text = color.to_string();
    text.strip_suffix("ff").unwrap_or(&text).to_owned()
}

/// To a thousandth of a point, which is short as text.
fn rounded(length: f32) -> f64 {
    (f64::from(length) * 1e3).round() / 1e3
}
