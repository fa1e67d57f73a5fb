//! The adjacency matrix: a row and a column for each node, and a cell for each edge.

use std::f32::consts::FRAC_PI_2;

use glam::Vec2;

use crate::Result;
use crate::graph::ColumnKind;
use crate::graph::scaling::Scaling;
use crate::view::geometry::curve::without_arrows;
use crate::view::overlays::sampling::SAMPLE;
use crate::view::settings::unused;
use crate::view::shared::ordering::{self, Ordering};
use crate::view::style::edges::{
    EDGE_COLOR, EDGE_OPACITY, EDGE_SCALE, EDGE_STYLE_SCALING, EDGE_TINT, EDGE_VISIBILITY, EDGE_WIDTH, EdgeTint,
};
use crate::view::style::nodes::{NODE_SCALE, SIZE};
use crate::view::style::uncertain::{BLUR, probabilities};
use crate::view::text::labels;
use crate::view::text::lettering::{NOTE_BAND, Row, evenly, width, write_notes};
use crate::view::{
    Color, Context, Frame, Label, Layer, Legend, Mark, Rect, Scale, Setting, Spacing, Style, Swatch, Text, View,
};

/// The thickness of the strips that head the rows and columns, and their distance from the cells, in points.
const STRIP: f32 = 6.0;
const STRIP_GAP: f32 = 2.0;
/// Cells narrower than this are drawn as dots, which stay visible.
const LEAST_CELL: f32 = 1.3;
const LEAST_RULED: f32 = 5.0;
const WIDEST_CELL: f32 = 44.0;
/// The font size of the groups' names.
const NAME_SIZE: f32 = 10.5;

pub(crate) struct Matrix;

impl View for Matrix {
    fn name(&self) -> &'static str {
        "matrix"
    }

    fn help(&self) -> &'static str {
        "A filled cell is an edge from its row's node to its column's. Blocks on the diagonal are clusters."
    }

    fn settings(&self) -> Vec<Setting> {
        let unused = unused::named(&[unused::SIZES, unused::LINES, &[BLUR.name]]);
        [ordering::settings(), vec![labels::limit_setting()], unused].concat()
    }

    fn draw(&self, context: &Context, frame: &mut Frame) -> Result<()> {
        let (graph, theme, count) = (context.graph, context.theme, context.graph.node_count() as f32);
        if count == 0.0 {
            return Ok(());
        }
        let ordering = Ordering::new(graph, context.settings)?;
        let area = context.area.inset(0.0, NOTE_BAND * 0.6, 0.0, 0.0);
        let side = area.size().min_element();
        let strip = STRIP * context.settings.get(NODE_SCALE) as f32;
        frame.label_limits.nodes = labels::limit(context.settings);
        let labels = Row::new(context, graph, &ordering.nodes, (side * 0.88 - strip - STRIP_GAP) / count, side * 0.12);
        let margin = labels.reach + strip + STRIP_GAP;
        let step = ((side - margin).max(1.0) / count).min(WIDEST_CELL);
        let grid = Grid { corner: area.centre() - (step * count - margin) / 2.0, step };
        for (anchor, &place) in frame.anchors.iter_mut().zip(&ordering.places) {
            *anchor = grid.cell(place, place).centre();
        }
        if context.centres_only {
            return Ok(());
        }
        let colors = ordering::colors(context, frame)?;
        grid.draw(frame, ordering.nodes.len(), None);
        let names_at = grid.corner.x + step * count + 9.0;
        let lie_level = ordering.outer_groups().all(|group| names_at + width(&group.name, NAME_SIZE) < area.max.x);
        for group in
            ordering.outer_groups().filter(|group| group.places.len() as f32 * step > 4.0 && group.places.len() > 1)
        {
            let color = ordering.color_of(group, &colors).unwrap_or(theme.muted());
            let block = grid
                .cell(group.places.start, group.places.start)
                .union(grid.cell(group.places.end - 1, group.places.end - 1));
            let mark = Mark::rect(block, color.faded(0.09)).outlined(0.8, color.faded(0.55));
            frame.keyed_guide(format!("block {}", group.name), Layer::Under, mark);
            let name = Text::new(&group.name, block.centre().with_x(names_at), NAME_SIZE, color.mix(theme.ink(), 0.3));
            let name = if lie_level { name.aligned(0.0, 0.5) } else { name.turned(FRAC_PI_2) };
            if name.bounds().size().y < block.size().y {
                frame.text(name);
            }
        }
        let scale = context.settings.get(EDGE_SCALE) as f32;
        let cells = Cells { scale, ..Cells::new(context, frame, &colors)? };
        for (edge, (source, target)) in graph.all_ends().enumerate() {
            cells.draw(frame, edge, grid, [source, target].map(|node| ordering.places[node]));
        }
        let heads = |node: usize| {
            let (cell, near) = (grid.cell(ordering.places[node], ordering.places[node]), grid.corner - STRIP_GAP);
            let of_row = Rect::new(cell.min.with_x(near.x - strip), cell.max.with_x(near.x));
            [of_row, Rect::new(cell.min.with_y(near.y - strip), cell.max.with_y(near.y))]
        };
        for &node in &ordering.nodes {
            for head in heads(node) {
                let mark = Mark::rect(head, colors[node].unwrap_or(theme.missing()));
                frame.node(node, mark.outlined(grid.rule(), theme.background()));
            }
        }
        frame.labels = Some(Vec::new());
        let mut by_degree: Vec<usize> = evenly(&ordering.nodes).collect();
        by_degree.sort_by_key(|&node| std::cmp::Reverse(graph.adjacency().of(node).len()));
        for node in by_degree {
            let [of_row, of_column] =
                heads(node).map(|head| Label { clearance: strip / 2.0, ..Label::at(node, head.centre()) });
            frame.label(labels.fit(Label { align: Vec2::new(1.0, 0.5), ..of_row }));
            frame.label(labels.fit(Label { align: Vec2::new(0.0, 0.5), angle: -FRAC_PI_2, ..of_column }));
        }
        let reading = graph.is_directed().then(|| "edges run from row to column".to_owned());
        write_notes(
            frame,
            context.area,
            context.area.min.x,
            &Vec::from_iter(reading.into_iter().chain([ordering.note])),
        );
        Ok(())
    }
}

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
pub(crate) struct Cells<'a> {
    colors: &'a [Option<Color>],
    /// Only where an attribute of the edges chooses their colour.
    style: Option<Style>,
    weights: Option<Scale>,
    /// The chance that each edge exists, which fades its cell.
    chances: Option<Vec<f64>>,
    tint: EdgeTint,
    /// Factors on a cell's opacity and on its side.
    visibility: f32,
    scale: f32,
}

impl<'a> Cells<'a> {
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
