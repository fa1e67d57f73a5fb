//! The adjacency matrix: a row and a column for each node, and a cell for each edge.

use std::f32::consts::FRAC_PI_2;

use glam::Vec2;

use crate::Result;
use crate::view::settings::unused;
use crate::view::shared::matrix_cells::{CellStyle, Grid};
use crate::view::shared::ordering::{self, ORDER, Ordering};
use crate::view::style::edges::EDGE_SCALE;
use crate::view::style::nodes::NODE_SCALE;
use crate::view::style::uncertain::BLUR;
use crate::view::text::label_room::{LabelRow, NOTE_BAND, evenly, width, write_notes};
use crate::view::text::labels;
use crate::view::{Context, Frame, Label, Layer, Mark, Rect, Setting, Text, View};

/// The thickness of the strips that head the rows and columns, and their distance from the cells, in points.
const STRIP: f32 = 6.0;
const STRIP_GAP: f32 = 2.0;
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
        let ordering = Ordering::of(context, context.settings.get(ORDER))?;
        let area = context.area.inset(0.0, NOTE_BAND * 0.6, 0.0, 0.0);
        let side = area.size().min_element();
        let strip = STRIP * context.settings.get(NODE_SCALE) as f32;
        frame.label_limits.nodes = labels::limit(context.settings);
        let labels =
            LabelRow::new(context, graph, &ordering.nodes, (side * 0.88 - strip - STRIP_GAP) / count, side * 0.12);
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
        let mut cells = CellStyle::new(context, frame, &colors)?;
        cells.scale = context.settings.get(EDGE_SCALE) as f32;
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
            &Vec::from_iter(reading.into_iter().chain([ordering.note.clone()])),
        );
        Ok(())
    }
}
