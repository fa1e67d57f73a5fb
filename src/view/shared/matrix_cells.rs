//! The grid of an adjacency matrix, and the edges as its cells.

use glam::Vec2;

use crate::Result;
use crate::graph::ColumnKind;
use crate::graph::scaling::Scaling;
use crate::view::geometry::curve::without_arrows;
use crate::view::overlays::sampling::SAMPLE;
use crate::view::style::edges::{
    EDGE_COLOR, EDGE_OPACITY, EDGE_STYLE_SCALING, EDGE_TINT, EDGE_VISIBILITY, EDGE_WIDTH, EdgeTint,
};
use crate::view::style::nodes::SIZE;
use crate::view::style::uncertain::probabilities;
use crate::view::{Color, Context, Frame, Layer, Legend, Mark, Rect, Scale, Spacing, Style, Swatch};

/// Cells narrower than this are drawn as dots, which stay visible.
const LEAST_CELL: f32 = 1.3;
const LEAST_RULED: f32 = 5.0;

/// Where a matrix's cells lie.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Grid {
    /// The top left.
    pub corner: Vec2,
    /// A cell's side.
    pub step: f32,
}

impl Grid {
    pub fn cell(self, row: usize, column: usize) -> Rect {
        let min = self.corner + Vec2::new(column as f32, row as f32) * self.step;
        Rect::new(min, min + self.step)
    }

    /// Half the width of the lines between cells.
    pub fn rule(self) -> f32 {
        if self.step < LEAST_RULED { 0.0 } else { 0.4 }
    }

    /// Draws the empty matrix of `count` nodes, framed if it has a `border`.
    pub fn draw(self, frame: &mut Frame, count: usize, border: Option<Color>) {
        let (whole, theme) = (Rect::new(self.corner, self.corner + self.step * count as f32), frame.theme);
        let plate = Mark::rect(whole, theme.plate().mix(border.unwrap_or(theme.grid()), 0.1));
        frame.guide(Layer::Under, plate);
        for line in (1..count).take_while(|_| self.rule() > 0.0) {
            let at = self.cell(line, line).min;
            for [from, to] in
                [[at.with_x(whole.min.x), at.with_x(whole.max.x)], [at.with_y(whole.min.y), at.with_y(whole.max.y)]]
            {
                frame.guide(Layer::Under, Mark::stroke(from, to, 2.0 * self.rule(), theme.background()));
            }
        }
        if let Some(color) = border {
            frame.guide(Layer::Over, Mark::rect(whole.shrink(Vec2::splat(-1.0)), Color::CLEAR).outlined(1.0, color));
        }
    }
}

/// The look of edges as cells: the colour that both ends share or else grey, and stronger for more weight.
pub(crate) struct CellStyle<'a> {
    colors: &'a [Option<Color>],
    /// Only where an attribute of the edges chooses their colour.
    style: Option<Style>,
    weights: Option<Scale>,
    /// The chance that each edge exists, which fades its cell.
    chances: Option<Vec<f64>>,
    tint: EdgeTint,
    /// Factors on a cell's opacity and on its side.
    visibility: f32,
    pub scale: f32,
}

impl<'a> CellStyle<'a> {
    /// The keys go in the frame.
    pub fn new(context: &Context, frame: &mut Frame, colors: &'a [Option<Color>]) -> Result<Self> {
        let (graph, settings) = (context.graph, context.settings);
        let has_own_color = settings.get(EDGE_COLOR).is_some();
        let plain = || without_arrows(settings).with(SIZE, "none").with(EDGE_WIDTH, "none").with(EDGE_OPACITY, "");
        let style = has_own_color.then(|| Style::spaced(context, frame, plain(), colors, 1.0, 1.0)).transpose()?;
        let weights = match settings.get(EDGE_OPACITY).or(settings.get(EDGE_WIDTH)) {
            Some("none") => None,
            Some(name) => Some(graph.edge_attribute(name)?),
            None => graph.edge_table().get("weight").filter(|column| column.kind() == ColumnKind::Number).cloned(),
        };
        let weights = weights.filter(|column| column.range().is_some_and(|(least, most)| least < most));
        let spacing = || match settings.get(EDGE_STYLE_SCALING) {
            Scaling::Linear => Spacing::Linear,
            Scaling::Log => Spacing::Log,
            Scaling::Auto | Scaling::Rank | Scaling::Categories => Spacing::Auto,
        };
        let weights = weights.map(|column| Scale::new(column, spacing()));
        if let Some(scale) = &weights {
            let square = Rect::around(Vec2::ZERO, Vec2::splat(5.0));
            let entry =
                |(share, label)| (Swatch::Mark(Mark::rect(square, frame.theme.edge().faded(strength(share)))), label);
            let entries = scale.ticks(3).into_iter().map(entry).collect();
            frame.legends.push(Legend::Swatches { title: format!("cells: {}", scale.title()), entries });
        }
        let chances = probabilities(graph, settings)?.filter(|_| settings.get(SAMPLE) == 0);
        let (tint, visibility) = (settings.get(EDGE_TINT), settings.get(EDGE_VISIBILITY) as f32);
        Ok(Self { colors, style, weights, chances, tint, visibility, scale: 1.0 })
    }

    /// Draws an edge whose ends have these `places` in the grid: twice, unless it has a direction.
    pub fn draw(&self, frame: &mut Frame, edge: usize, grid: Grid, [row, column]: [usize; 2]) {
        let (source, target) = frame.graph.ends(edge);
        let of_ends = match self.tint {
            EdgeTint::Source => self.colors[source],
            EdgeTint::Target => self.colors[target],
            EdgeTint::Plain => None,
            EdgeTint::Gradient => self.colors[source].filter(|&color| self.colors[target] == Some(color)),
        };
        let own = self.style.as_ref().map(|style| style.link(edge).paint.fill);
        let opacity = self.weights.as_ref().map_or(0.92, |scale| strength(scale.of_row(edge).unwrap_or(0.0)));
        let chance = self.chances.as_ref().map_or(1.0, |chances| 0.15 + 0.85 * chances[edge].min(1.0) as f32);
        let color =
            own.or(of_ends).unwrap_or(frame.theme.edge()).with_alpha((opacity * chance * self.visibility).min(1.0));
        let is_mirrored = row != column && !frame.graph.edge_is_directed(edge);
        for cell in [grid.cell(row, column), grid.cell(column, row)].into_iter().take(1 + usize::from(is_mirrored)) {
            let mark = match grid.step < LEAST_CELL {
                true => Mark::disc(cell.centre(), self.scale * LEAST_CELL / 2.0, color),
                false => Mark::rect(Rect::around(cell.centre(), (cell.size() / 2.0 - grid.rule()) * self.scale), color),
            };
            frame.edge(edge, mark);
        }
    }
}

fn strength(share: f32) -> f32 {
    0.36 + 0.64 * share.clamp(0.0, 1.0).sqrt()
}
