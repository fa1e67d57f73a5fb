//! NodeTrix (Henry, Fekete and McGuffin, 2007): dense communities as small matrices, joined by links.

mod blocks;
mod detours;

use glam::Vec2;

use self::detours::{Detours, Obstacle, Port};
use crate::Result;
use crate::graph::Graph;
use crate::view::geometry::curve::{affordable, crowd_opacity, cubic, without_arrows};
use crate::view::settings::Key;
use crate::view::shared::grouping::{Groups, communities};
use crate::view::shared::matrix_cells::{CellStyle, Grid};
use crate::view::style::node_colors;
use crate::view::style::nodes::SIZE;
use crate::view::text::label_room::{LabelRow, NOTE_BAND, counted, write_notes};
use crate::view::{Context, Frame, Label, Mark, Rect, Setting, Style, View};

const MATRICES: Key<String> =
    Key::attribute("matrices", "Matrices by", "The attribute whose groups become matrices; by default community");
const DENSITY: Key<f64> = Key::number(
    "density",
    "Least density",
    0.4,
    0.0..=1.0,
    "The least share of a matrix's pairs that are linked; 0 takes whole groups",
);
const LARGEST: Key<usize> = Key::integer("largest", "Largest matrix", 40, 4..=500, "The most nodes in one matrix");

/// The share of the area that the matrices' cells may take.
const MATRIX_SHARE: f32 = 0.11;
const WIDEST_CELL: f32 = 15.0;
/// Rows closer than this, in points, are labelled only when zoomed in.
const LEAST_LABELLED: f32 = 7.5;
/// Links go around the largest so many matrices, and fewer where it would take more tests than this.
const MOST_AVOIDED: usize = 64;
const MOST_DETOUR_TESTS: usize = 100_000_000;

pub(crate) struct NodeTrix;

impl View for NodeTrix {
    fn name(&self) -> &'static str {
        "nodetrix"
    }

    fn help(&self) -> &'static str {
        "The dense core of each community is a small matrix. All other edges are links."
    }

    fn settings(&self) -> Vec<Setting> {
        vec![MATRICES.declare(), DENSITY.declare(), LARGEST.declare()]
    }

    fn draw(&self, context: &Context, frame: &mut Frame) -> Result<()> {
        let (graph, settings, theme) = (context.graph, context.settings, context.theme);
        if graph.node_count() == 0 {
            return Ok(());
        }
        let found = context.placed((), |context, ()| {
            let (graph, settings) = (context.graph, context.settings);
            let column =
                settings.get(MATRICES).map_or_else(|| communities(graph), |name| graph.node_attribute(name))?;
            let cores = blocks::dense_cores(
                graph.adjacency(),
                &Groups::by(&column),
                settings.get(DENSITY),
                settings.get(LARGEST),
            );
            Ok((column, cores))
        })?;
        let (column, cores) = &*found;
        let layout = Layout::new(context, cores)?;
        frame.anchors = (0..graph.node_count()).map(|node| layout.centre(node)).collect();
        if context.centres_only {
            return Ok(());
        }
        let colors = node_colors(context, frame, || Ok(Some(column.clone())))?;
        let sized = without_arrows(settings).with(SIZE, settings.get(SIZE).unwrap_or("none"));
        let style = Style::spaced(context, frame, sized, &colors, layout.spacing, crowd_opacity(graph.edge_count()))?;
        let cells = CellStyle::new(context, frame, &colors)?;
        let routes = context.placed((layout.clone(), context.area), |context, (layout, area)| {
            Ok(layout.routes(context.graph, *area))
        })?;
        for (edge, line) in &routes.lines {
            match line {
                Some(line) => frame.route(*edge, &style.link(*edge), line.clone()),
                None => frame.edge(*edge, style.link(*edge)),
            }
        }
        for edge in 0..graph.edge_count() {
            if let Some((matrix, places)) = layout.cell_of(graph, edge) {
                cells.draw(frame, edge, layout.grid(matrix), places);
            }
        }

        let color = |node: usize| colors[node].unwrap_or(theme.missing());
        frame.labels = Some(Vec::new());
        for (matrix, core) in cores.iter().enumerate() {
            let grid = layout.grid(matrix);
            grid.draw(frame, core.len(), Some(color(core[0])));
            for (place, &node) in core.iter().enumerate() {
                frame.node(
                    node,
                    Mark::disc(layout.centre(node), grid.step * 0.3, color(node).mix(theme.ink(), 0.35)).to_scale(),
                );
                let size = (grid.step / 1.22).clamp(7.0, 11.5);
                let label = Label::at(node, grid.cell(place, 0).at(Vec2::new(0.0, 0.5)));
                let room = Some(Vec2::new(layout.label_reach.max(grid.step * 8.0), grid.step * 1.1));
                frame.label(Label { align: Vec2::new(1.0, 0.5), clearance: 0.5, size, room, ..label });
            }
        }
        let mut loose: Vec<usize> =
            (0..graph.node_count()).filter(|&node| layout.matrix_places[node].is_none()).collect();
        loose.sort_by_key(|&node| std::cmp::Reverse(graph.adjacency().of(node).len()));
        for node in loose {
            frame.node(node, style.disc(node, layout.centre(node)));
            frame.label(Label { size: 10.0, ..Label::beside(node, layout.centre(node), style.radius(node)) });
        }
        let note = match cores.len() {
            0 => format!("no {} is dense enough for a matrix", column.name()),
            _ => format!("matrices by {}", column.name()),
        };
        let crossing = (routes.crossing > 0).then(|| format!("{} crossing a matrix", counted(routes.crossing, "link")));
        write_notes(frame, context.area, context.area.min.x, &Vec::from_iter([note].into_iter().chain(crossing)));
        Ok(())
    }
}

/// Where the matrices and the loose nodes lie.
#[derive(Clone, PartialEq)]
struct Layout {
    /// Each node's matrix and its place in it.
    matrix_places: Vec<Option<(usize, usize)>>,
    matrices: Vec<Obstacle>,
    /// A cell's side.
    step: f32,
    /// The centre of each node's block.
    centres: Vec<Vec2>,
    /// The distance between loose nodes.
    spacing: f32,
    label_reach: f32,
}

impl Layout {
    fn new(context: &Context, cores: &[Vec<usize>]) -> Result<Self> {
        let (graph, area) = (context.graph, context.area.inset(0.0, NOTE_BAND, 0.0, 0.0));
        let mut matrix_places = vec![None; graph.node_count()];
        for (matrix, core) in cores.iter().enumerate() {
            core.iter().enumerate().for_each(|(place, &node)| matrix_places[node] = Some((matrix, place)));
        }
        let cell_count: f32 = cores.iter().map(|core| (core.len() as f32).powi(2)).sum();
        let room = area.size().element_product().max(1.0);
        let step = (room * MATRIX_SHARE / cell_count).sqrt().min(WIDEST_CELL);
        let reach = |core: &Vec<usize>| {
            if step < LEAST_LABELLED { 0.0 } else { LabelRow::new(context, graph, core, step, 90.0).reach }
        };
        let reaches: Vec<f32> = cores.iter().map(reach).collect();
        let outline = |(core, reach): (&Vec<usize>, &f32)| Vec2::X * reach + core.len() as f32 * step;
        let mut radii: Vec<f32> =
            cores.iter().zip(&reaches).map(|matrix| outline(matrix).length() / 2.0 + step).collect();
        let spacing = ((room / graph.node_count() as f32).sqrt() * 0.3).min(26.0);
        let mut homes = Vec::new();
        for place in &matrix_places {
            homes.push(place.map_or(radii.len(), |(matrix, _)| matrix));
            radii.extend(place.is_none().then_some(spacing * 0.6));
        }
        let arranged = blocks::arrange(context, homes.clone(), radii, cores.len(), area)?;
        let (centres, scale) = (&arranged.0, arranged.1);
        let place = |matrix: usize| {
            let outline = Rect::around(centres[matrix], outline((&cores[matrix], &reaches[matrix])) * scale / 2.0);
            Obstacle { matrix, cells: outline.inset(reaches[matrix] * scale, 0.0, 0.0, 0.0), outline }
        };
        Ok(Self {
            matrices: (0..cores.len()).map(place).collect(),
            step: step * scale,
            centres: homes.into_iter().map(|home| centres[home]).collect(),
            spacing: spacing * scale.min(1.0) * 0.8,
            label_reach: reaches.into_iter().fold(0.0, f32::max),
            matrix_places,
        })
    }

    fn grid(&self, matrix: usize) -> Grid {
        Grid { corner: self.matrices[matrix].cells.min, step: self.step }
    }

    /// A loose node's point, or a member's cell on the diagonal.
    fn centre(&self, node: usize) -> Vec2 {
        self.matrix_places[node]
            .map_or(self.centres[node], |(matrix, place)| self.grid(matrix).cell(place, place).centre())
    }

    /// How far links keep from a matrix. Its block has a cell's side to spare beyond each corner.
    fn clearance(&self) -> f32 {
        self.step * 0.6
    }

    /// Where a link toward `other` leaves a node: at the facing end of its row or column.
    fn port(&self, node: usize, other: usize) -> Port {
        let own = self.centre(node);
        let Some((matrix, _)) = self.matrix_places[node] else {
            return Port { matrix: None, at: own, outward: Vec2::ZERO, clear: own };
        };
        let Obstacle { cells, outline, .. } = self.matrices[matrix];
        let toward = self.matrix_places[other]
            .map_or(self.centres[other], |(matrix, _)| self.matrices[matrix].cells.centre())
            - cells.centre();
        // The labels are on the left, so that side is used only for what lies well beyond it.
        let is_level = toward.x > toward.y.abs() || -toward.x > 2.0 * toward.y.abs();
        let outward = if is_level { Vec2::X * toward.x.signum() } else { Vec2::Y * toward.y.signum() };
        let [at, border] = [cells, outline].map(|rect| (own + outward * rect.size()).min(rect.max).max(rect.min));
        Port { matrix: Some(matrix), at, outward, clear: border + outward * self.clearance() }
    }

    /// The matrix that holds both ends of an edge, and their places in it.
    fn cell_of(&self, graph: &Graph, edge: usize) -> Option<(usize, [usize; 2])> {
        let (source, target) = graph.ends(edge);
        let (from, to) = self.matrix_places[source].zip(self.matrix_places[target])?;
        (from.0 == to.0).then_some((from.0, [from.1, to.1]))
    }

    fn routes(&self, graph: &Graph, area: Rect) -> Routes {
        let edges: Vec<usize> = (0..graph.edge_count()).filter(|&edge| self.cell_of(graph, edge).is_none()).collect();
        let mut avoided = self.matrices.clone();
        avoided.sort_by(|a, b| b.cells.size().x.total_cmp(&a.cells.size().x));
        // Each node may have to look for each of the four corners of each matrix, past each matrix.
        let most = (MOST_DETOUR_TESTS / (4 * self.matrix_places.len())).isqrt().min(MOST_AVOIDED);
        let small = avoided.split_off(most.min(avoided.len()));
        let mut detours = Detours::new(avoided, self.clearance(), area);
        let (steps, mut crossing, mut lines) = (affordable(16, edges.len()), 0, Vec::new());
        for edge in edges {
            let (source, target) = graph.ends(edge);
            let (from, to) = (self.port(source, target), self.port(target, source));
            let (own, reach) = ([from.matrix, to.matrix], (from.at.distance(to.at) * 0.35).min(110.0));
            let direct: Vec<Vec2> = match own {
                [None, None] => vec![from.at, to.at],
                _ => {
                    cubic([from.at, from.at + from.outward * reach, to.at + to.outward * reach, to.at], steps).collect()
                }
            };
            let is_clear = detours.is_clear(&direct, own);
            // Steps of the golden ratio spread any run of edges evenly over the lanes.
            let lane = (edge as f64 * 0.618_033_988_75).fract() as f32;
            let detour = if is_clear { None } else { detours.around([from, to], lane, steps.div_ceil(2)) };
            let line = detour.as_ref().unwrap_or(&direct);
            crossing += usize::from(!is_clear && detour.is_none() || !detours::keeps_off(&small, line, own, 0.0));
            lines.push((edge, detour.or((own != [None, None]).then_some(direct))));
        }
        Routes { lines, crossing }
    }
}

/// The ways of the edges that are no cells.
struct Routes {
    /// Each edge with its line; none for a straight link between loose nodes.
    lines: Vec<(usize, Option<Vec<Vec2>>)>,
    /// How many of them cross a matrix.
    crossing: usize,
}
