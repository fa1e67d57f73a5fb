//! Layered drawing (Sugiyama, Tagawa and Toda, 1981), for directed graphs and pedigrees.

mod crossings;
mod layered_graph;
mod ranks;
mod shorten;
mod spacing;
#[cfg(test)]
mod tests;

use glam::Vec2;

use self::layered_graph::LayeredGraph;
use crate::view::geometry::curve::{affordable, crowd_opacity, cubic};
use crate::view::settings::Key;
use crate::view::shared::grouping::Groups;
use crate::view::shared::hierarchy::ROOT;
use crate::view::shared::ordering;
use crate::view::shared::orientation::{ORIENTATION, Orientation};
use crate::view::style::nodes::SIZE;
use crate::view::text::label_room::{NOTE_BAND, counted, width, write_notes};
use crate::view::text::labels::LABELS;
use crate::view::{Context, Frame, Label, Layer, Mark, Rect, Setting, Shape, Style, Text, View};
use crate::{ByAddress, Result};

const LAYER_BY: Key<String> =
    Key::attribute("layer_by", "Layer by", "The attribute that gives the layers, such as a year; by default the edges");

const DIRECTION: Key<Orientation> = ORIENTATION
    .limited_to(&[Orientation::TopDown.word(), Orientation::Sideways.word()])
    .with_help("Which way the edges run");

/// Nodes and layers lie no further apart than this, in points, however few they are.
const WIDEST_GAPS: Vec2 = Vec2::new(130.0, 170.0);
/// Up to so many nodes, each gets room for its label.
const MOST_LABELLED: usize = 200;
const LABEL_SIZE: f32 = 10.0;
/// The width of a label that needs no more room than a bare node, in points.
const NODE_ROOM: f32 = 22.0;
/// Room for the names of the layers.
const NAME_ROOM: f32 = 84.0;

pub(crate) struct Layered;

impl View for Layered {
    fn name(&self) -> &'static str {
        "layered"
    }

    fn help(&self) -> &'static str {
        "Edges run from earlier layers to later ones, as from parents to offspring. Only those on cycles point back."
    }

    fn settings(&self) -> Vec<Setting> {
        vec![
            DIRECTION.declare(),
            LAYER_BY.declare(),
            ROOT.with_help("The top of an undirected graph; by default the best connected").declare(),
        ]
    }

    fn draw(&self, context: &Context, frame: &mut Frame) -> Result<()> {
        let (graph, settings) = (context.graph, context.settings);
        if graph.node_count() == 0 {
            return Ok(());
        }
        let layers = context.placed((), |context, ()| Layers::new(context))?;
        let Layers { layered, rows, names } = &*layers;
        let is_placed = |node: usize| names.is_some() || !graph.adjacency().of(node).is_empty();
        let is_sideways = settings.get(DIRECTION) == Orientation::Sideways;
        let is_labelled = graph.node_count() <= MOST_LABELLED && settings.get(LABELS) > 0;
        let room = |node: usize| match is_labelled && !is_sideways {
            true => f64::from(width(&graph.label(node), LABEL_SIZE) / NODE_ROOM + 0.3).clamp(1.0, 5.0),
            false => 1.0,
        };
        let rooms: Vec<f64> = (0..graph.node_count()).map(room).collect();
        let positions = context.placed((ByAddress::of(&layers), rooms), |_, (layers, rooms)| {
            Ok(spacing::positions(&layers.layered, &layers.rows, rooms))
        })?;

        let names_left = if names.is_some() && !is_sideways { NAME_ROOM } else { 0.0 };
        let side = if is_labelled { 36.0 } else { 16.0 };
        let area = context.area.inset(side + names_left, NOTE_BAND + 14.0, side, 16.0);
        let alone: Vec<usize> = (0..graph.node_count()).filter(|&node| !is_placed(node)).collect();
        let area = place_apart(frame, &alone, area);
        let page =
            PageTransform::new(area, is_sideways, rows.len(), rows.iter().flatten().map(|&point| positions[point]));
        let point = |point: usize| page.point(positions[point], layered.layers[point]);
        (0..graph.node_count()).filter(|&node| is_placed(node)).for_each(|node| frame.anchors[node] = point(node));
        if context.centres_only {
            return Ok(());
        }
        let colors = ordering::colors(context, frame)?;
        let sized = settings.clone().with(SIZE, settings.get(SIZE).unwrap_or("none"));
        // Few edges share a stretch of a sparse graph, however many there are in all.
        let opacity = crowd_opacity(graph.edge_count())
            .max((0.25 * graph.node_count() as f32 / graph.edge_count().max(1) as f32).min(0.25));
        let style = Style::spaced(context, frame, sized, &colors, page.gaps.min_element(), opacity)?;
        let steps = affordable(12, graph.edge_count() + layered.layers.len() - graph.node_count());
        let mut backward = 0;
        for (edge, (source, target)) in graph.all_ends().enumerate() {
            let mut link = style.link(edge);
            let Shape::Link(form) = &mut link.shape else { continue };
            let is_back = layered.layers[source] > layered.layers[target];
            backward += usize::from(is_back && graph.edge_is_directed(edge));
            form.head = form.head.min(page.gaps.y * 0.25);
            if layered.layers[source] == layered.layers[target] {
                form.bend += if source == target { 0.0 } else { page.gaps.y * 0.2 };
                frame.edge(edge, link);
                continue;
            }
            let [upper, lower] = if is_back { [target, source] } else { [source, target] };
            let mut stops: Vec<Vec2> =
                std::iter::once(upper).chain(layered.bends[edge].clone()).chain([lower]).map(point).collect();
            if is_back {
                stops.reverse();
            }
            let aside = form.bend * 2.0;
            frame.route(edge, &link, page.curve(&stops, aside, steps));
        }
        let mut nodes = style.largest_first();
        nodes.iter().rev().for_each(|&node| frame.node(node, style.disc(node, frame.anchors[node])));
        nodes.sort_by_key(|&node| std::cmp::Reverse(graph.adjacency().of(node).len()));
        for node in nodes {
            let label = Label::beside(node, frame.anchors[node], style.radius(node) - 1.0);
            // Edges leave along the flow, so a label goes where there are none, if it can.
            let fits_beside =
                || width(&graph.label(node), LABEL_SIZE) + 14.0 < page.gaps.x * (room(node) as f32 + 1.0) / 2.0;
            let align = match [0, 1].map(|side| layered.neighbours(node, side).len()) {
                _ if is_sideways || !is_labelled => Vec2::new(0.5, 0.0),
                [_, 0] => Vec2::new(0.5, 0.0),
                [0, _] => Vec2::new(0.5, 1.0),
                _ if fits_beside() => Vec2::new(0.0, 0.5),
                _ => Vec2::new(0.5, 0.0),
            };
            frame.label(Label { size: LABEL_SIZE, align, optional: !is_labelled, ..label });
        }
        names.iter().for_each(|names| page.name_layers(frame, names));
        let notes = [
            (backward, "edge", "pointing back"),
            (layered.unbent, "long edge", "not led around nodes"),
            (alone.len(), "node", "without edges, set apart"),
        ];
        let notes = notes
            .iter()
            .filter(|note| note.0 > 0)
            .map(|(count, noun, rest)| format!("{} {rest}", counted(*count, noun)));
        write_notes(frame, context.area, context.area.min.x, &notes.collect::<Vec<_>>());
        Ok(())
    }
}

/// The nodes and bends in their layers and their order.
struct Layers {
    layered: LayeredGraph,
    /// The points of each layer, in order.
    rows: Vec<Vec<usize>>,
    /// What the layers are called, if an attribute gives them.
    names: Option<Vec<String>>,
}

impl Layers {
    fn new(context: &Context) -> Result<Self> {
        let (graph, settings) = (context.graph, context.settings);
        let column = settings.get(LAYER_BY).map(|name| graph.node_attribute(name)).transpose()?;
        let root = settings.get(ROOT).map(|name| graph.find(name)).transpose()?;
        let (layers, names) = match column.map(|column| Groups::by(&column)) {
            Some(groups) => (groups.codes, Some(groups.names)),
            None => (ranks::layers(graph, root), None),
        };
        let layered = LayeredGraph::new(graph, layers);
        let rows = crossings::order(&layered, |node: usize| names.is_some() || !graph.adjacency().of(node).is_empty());
        Ok(Self { layered, rows, names })
    }
}

/// Puts the nodes that have no edges on a plate at the bottom of `area`, and gives what is left of it.
fn place_apart(frame: &mut Frame, alone: &[usize], area: Rect) -> Rect {
    if alone.is_empty() {
        return area;
    }
    let share = if alone.len() == frame.anchors.len() { 0.9 } else { 0.05 };
    let size = area.size().max(Vec2::ONE);
    let columns = (size.x / (size.element_product() * share / alone.len() as f32).sqrt().min(26.0)).ceil().max(1.0);
    let step = size.x / columns;
    let height = ((alone.len() as f32 / columns).ceil() * step).min(size.y * share * 1.5).min(size.y);
    let plate = Rect::new(Vec2::new(area.min.x, area.max.y - height), area.max);
    let counts = Vec2::new(columns, (alone.len() as f32 / columns).ceil());
    for (index, &node) in alone.iter().enumerate() {
        let cell = Vec2::new((index % columns as usize) as f32, (index / columns as usize) as f32);
        frame.anchors[node] = plate.at((cell + 0.5) / counts);
    }
    frame.guide(Layer::Under, Mark::rect(plate.shrink(Vec2::splat(-3.0)), frame.theme.plate()));
    area.inset(0.0, 0.0, 0.0, height + 20.0)
}

/// From positions and layers to the page.
struct PageTransform {
    centre: Vec2,
    /// The directions along a layer and from one to the next.
    axes: [Vec2; 2],
    /// The distances between neighbouring nodes and between layers.
    gaps: Vec2,
    /// The position and the layer that lie in the centre.
    middle: [f64; 2],
    /// The length of a layer.
    breadth: f32,
}

impl PageTransform {
    fn new(area: Rect, is_sideways: bool, layers: usize, positions: impl Iterator<Item = f64> + Clone) -> Self {
        let axes = if is_sideways { [Vec2::Y, Vec2::X] } else { [Vec2::X, Vec2::Y] };
        let [least, most] = [f64::min, f64::max].map(|pick| positions.clone().reduce(pick).unwrap_or(0.0));
        let room = Vec2::from(axes.map(|axis| area.size().dot(axis)));
        let gaps = (room / Vec2::new((most - least) as f32, layers as f32 - 1.0).max(Vec2::ONE)).min(WIDEST_GAPS);
        Self {
            centre: area.centre(),
            axes,
            gaps,
            middle: [least.midpoint(most), (layers as f64 - 1.0) / 2.0],
            breadth: room.x,
        }
    }

    fn point(&self, position: f64, layer: usize) -> Vec2 {
        let offset = Vec2::new((position - self.middle[0]) as f32, (layer as f64 - self.middle[1]) as f32) * self.gaps;
        self.centre + self.axes[0] * offset.x + self.axes[1] * offset.y
    }

    /// A smooth line through `stops`, standing `aside` points to the right of travel between its ends.
    fn curve(&self, stops: &[Vec2], aside: f32, steps: usize) -> Vec<Vec2> {
        let last = stops.len() - 1;
        let onward = self.axes[1] * (stops[last] - stops[0]).dot(self.axes[1]) / last as f32;
        let aside = onward.normalize_or_zero().perp() * aside;
        // It leaves and arrives along the flow. At a bend it slants only as both neighbouring pieces do, so that it
        // does not swing out over the nodes beside it.
        let handle = |stop: usize| {
            if stop == 0 || stop == last {
                return onward * 0.4;
            }
            let [before, after] = [stop, stop + 1].map(|end| (stops[end] - stops[end - 1]).dot(self.axes[0]));
            let slant = if before * after > 0.0 { 2.0 * before * after / (before + after) } else { 0.0 };
            (onward + self.axes[0] * slant) / 3.0
        };
        let point = |stop: usize| if stop == 0 || stop == last { stops[stop] } else { stops[stop] + aside };
        let pieces = (0..last).flat_map(|stop| {
            let (leaving, arriving) = (stops[stop] + handle(stop), stops[stop + 1] - handle(stop + 1));
            cubic([point(stop), leaving + aside, arriving + aside, point(stop + 1)], steps).skip(1)
        });
        std::iter::once(stops[0]).chain(pieces).collect()
    }

    fn name_layers(&self, frame: &mut Frame, names: &[String]) {
        let is_sideways = self.axes[1] == Vec2::X;
        let every = ((if is_sideways { NAME_ROOM } else { 14.0 }) / self.gaps.y.max(1e-3)).ceil() as usize;
        for (layer, name) in names.iter().enumerate().step_by(every.max(1)) {
            let (middle, half) = (self.point(self.middle[0], layer), self.axes[0] * (self.breadth / 2.0 + 8.0));
            frame.guide(Layer::Under, Mark::stroke(middle - half, middle + half, 1.0, frame.theme.grid()));
            let text = Text::new(name, middle - half - self.axes[0] * 4.0, 10.5, frame.theme.muted()).fitted(NAME_ROOM);
            frame.text(if is_sideways { text.aligned(0.5, 1.0) } else { text.aligned(1.0, 0.5) });
        }
    }
}
