//! Arc diagrams: nodes on a line, edges as arcs. With a tree of replies in time order, thread arcs (Kerr, 2003).

use std::f32::consts::{FRAC_PI_2, PI};

use glam::Vec2;

use crate::view::geometry::curve::{affordable, crowd_opacity, without_arrows};
use crate::view::settings::{Key, choices};
use crate::view::shared::hierarchy;
use crate::view::shared::ordering::{self, ORDER, ORDER_BY, Order, Ordering};
use crate::view::text::label_room::{LabelRow, NOTE_BAND, evenly, write_notes};
use crate::view::text::labels::{LABELS, spread_ties};
use crate::view::{Axis, Context, Frame, Label, Layer, Mark, Rect, Scale, Setting, Side, Spacing, Style, View};
use crate::{Error, Result};

choices! {
    enum ArcSides {
        Auto = "auto",
        Direction = "direction",
        Generation = "generation",
        Above = "above",
    }
}

const SIDES: Key<ArcSides> = Key::choice(
    "sides",
    "Arcs below",
    "Which arcs go below: leftward ones, or every other generation of a tree; auto suits the data",
);
const TO_SCALE: Key<bool> =
    Key::flag("to_scale", "To scale", false, "Place nodes by their time or first order_by attribute, along an axis");

/// Room for the axis of a line drawn to scale, in points.
const AXIS_ROOM: f32 = 46.0;
/// The most that lies between two nodes of a stack, in points.
const WIDEST_PITCH: f32 = 15.0;

pub(crate) struct ArcDiagram;

impl View for ArcDiagram {
    fn name(&self) -> &'static str {
        "arc"
    }

    fn help(&self) -> &'static str {
        "Nodes lie on a line and edges are arcs. Directed edges run rightward above the line and leftward below it."
    }

    fn settings(&self) -> Vec<Setting> {
        let own = [SIDES.declare(), TO_SCALE.declare()];
        [&ordering::settings()[..], &own].concat()
    }

    fn draw(&self, context: &Context, frame: &mut Frame) -> Result<()> {
        let (graph, settings) = (context.graph, context.settings);
        if graph.node_count() == 0 {
            return Ok(());
        }
        let times = context.placed((), |context, ()| ordering::times(context.graph, context.settings))?;
        let is_tree = graph.parents().is_some_and(|parents| parents.iter().flatten().count() == graph.edge_count());
        let is_thread = is_tree && times.is_some() && context.settings.get(ORDER_BY).is_empty();
        let order = match settings.get(ORDER) {
            Order::Auto if is_thread => Order::Time,
            chosen => chosen,
        };
        let ordering = Ordering::of(context, order)?;

        let mut area = context.area.inset(6.0, NOTE_BAND, 6.0, 0.0);
        let (positions, length) = ordering.spaced();
        let mut xs: Vec<f32> =
            positions.iter().map(|position| area.min.x + area.size().x * position / length).collect();
        let mut notes = vec![ordering.note.clone()];
        if settings.get(TO_SCALE) {
            let missing = || Error::usage("setting `to_scale`: the data has no times; name an attribute in `order_by`");
            area = area.inset(24.0, 0.0, 24.0, AXIS_ROOM);
            let scale = Scale::new(Option::clone(&times).ok_or_else(missing)?, Spacing::Linear);
            let axis = Axis::new(scale, Side::Bottom, area.max.with_x(area.min.x), area.max);
            xs = (0..graph.node_count()).map(|node| axis.place(node).x).collect();
            axis.draw_grid(frame, area.size().y);
            axis.draw(frame, Layer::Under);
            axis.draw_title(frame);
            notes.clear();
        }
        let stacks = Stacks::new(&ordering.nodes, &xs, settings.get(TO_SCALE));
        // Arcs need most of the height, if there are any.
        let pitch = stacks.pitch(area.size().y * if graph.edge_count() == 0 { 0.85 } else { 0.3 });
        if stacks.tallest > 1 {
            notes.push("nodes of equal value are piled up".into());
            area = area.inset(0.0, pitch * (stacks.tallest - 1) as f32, 0.0, 0.0);
        }
        let below = sides(context, &xs, is_tree, &mut notes)?;
        let step = area.size().x / length;
        let labels = LabelRow::new(context, graph, &ordering.nodes, step, area.size().y * 0.2);
        let line = Baseline::fitting(
            area,
            labels.reach + 14.0,
            graph.all_ends().map(|(source, target)| (xs[source] - xs[target]).abs()),
            &below,
        );
        frame.anchors =
            xs.iter().zip(&stacks.levels).map(|(&x, &level)| Vec2::new(x, line.y - pitch * level as f32)).collect();
        if context.centres_only {
            return Ok(());
        }
        let colors = ordering::colors(context, frame)?;
        let style = Style::spaced(
            context,
            frame,
            without_arrows(settings),
            &colors,
            if stacks.tallest > 1 { pitch.min(area.size().x / stacks.count as f32) } else { step }.max(3.0) * 1.1,
            crowd_opacity(graph.edge_count()),
        )?;
        let ends = [area.min.x, area.max.x].map(|x| Vec2::new(x, line.y));
        frame.keyed_guide("arc line", Layer::Under, Mark::stroke(ends[0], ends[1], 1.0, frame.theme.grid()));
        let steps = affordable(48, graph.edge_count());
        for (edge, (source, target)) in graph.all_ends().enumerate() {
            let link = style.link(edge);
            match source == target {
                true => frame.edge(edge, link),
                false => frame.route(edge, &link, line.arc(frame.edge_anchors(edge), below[edge], steps)),
            }
        }
        frame.labels = Some(Vec::new());
        let mut largest_first = style.largest_first();
        let clearance = style.radius(largest_first[0]);
        for &node in &largest_first {
            frame.node(node, style.disc(node, frame.anchors[node]));
        }
        let is_crowded = step < labels.size * 1.2 || settings.get(TO_SCALE);
        if is_crowded && below.contains(&true) {
            // A full row of labels would hide the lower arcs.
            largest_first.truncate(2 * settings.get(LABELS));
        }
        for node in if is_crowded { largest_first } else { evenly(&ordering.nodes).collect() } {
            if stacks.is_shared[node] {
                // A name below a stack would seem to be that of the whole stack.
                frame.label(Label::beside(node, frame.anchors[node], style.radius(node)));
                continue;
            }
            let label = Label { clearance, ..Label::at(node, frame.anchors[node]) };
            frame.label(match labels.reach < step && !is_crowded {
                true => Label { align: Vec2::new(0.5, 0.0), ..label },
                false => labels.fit(Label { align: Vec2::new(1.0, 0.5), angle: -FRAC_PI_2, ..label }),
            });
        }
        if let Some(offered) = frame.labels.as_mut().filter(|_| stacks.tallest > 1) {
            spread_ties(offered, |label| style.radius(label.node));
        }
        write_notes(frame, context.area, context.area.min.x, &notes);
        Ok(())
    }
}

/// For each edge, whether its arc goes below the line.
fn sides(context: &Context, xs: &[f32], is_tree: bool, notes: &mut Vec<String>) -> Result<Vec<bool>> {
    let graph = context.graph;
    Ok(match context.settings.get(SIDES) {
        ArcSides::Above => vec![false; graph.edge_count()],
        choice if choice == ArcSides::Generation || choice == ArcSides::Auto && is_tree => {
            let whole = hierarchy::of_file(context)
                .map_err(|_| Error::usage("setting `sides`: the data has no generations"))?;
            let (tree, mut depths) = (&whole.tree, vec![0; whole.tree.count()]);
            tree.slots().for_each(|slot| depths[tree.row(slot)] = tree.depth(slot));
            notes.push("generations alternate above and below".into());
            graph.all_ends().map(|(source, target)| depths[source].max(depths[target]) % 2 == 0).collect()
        }
        _ => {
            notes.extend(graph.is_directed().then(|| "rightward above, leftward below".into()));
            graph
                .all_ends()
                .enumerate()
                .map(|(edge, (source, target))| graph.edge_is_directed(edge) && xs[target] < xs[source])
                .collect()
        }
    })
}

/// Nodes that share a place on the line stand on each other, as in a dot plot.
struct Stacks {
    /// How many nodes lie beneath each.
    levels: Vec<usize>,
    /// Whether each node shares its place.
    is_shared: Vec<bool>,
    count: usize,
    tallest: usize,
}

impl Stacks {
    /// Stacks the `nodes` in their order. Only on a line drawn `to_scale` can two have one place.
    fn new(nodes: &[usize], xs: &[f32], to_scale: bool) -> Self {
        let mut stacks = Self { levels: vec![0; xs.len()], is_shared: vec![false; xs.len()], count: 0, tallest: 1 };
        let mut nodes = if to_scale { nodes.to_vec() } else { Vec::new() };
        nodes.sort_by(|&a, &b| xs[a].total_cmp(&xs[b]));
        for stack in nodes.chunk_by(|&a, &b| xs[a] == xs[b]) {
            (stacks.count, stacks.tallest) = (stacks.count + 1, stacks.tallest.max(stack.len()));
            for (level, &node) in stack.iter().enumerate() {
                (stacks.levels[node], stacks.is_shared[node]) = (level, stack.len() > 1);
            }
        }
        stacks
    }

    /// The distance from one level to the next, for the tallest stack to fit this `height`.
    fn pitch(&self, height: f32) -> f32 {
        (height / self.tallest as f32).min(WIDEST_PITCH)
    }
}

/// The line of nodes, and how flat the arcs must be to fit.
struct Baseline {
    y: f32,
    /// An arc's height for each unit of its width.
    rise: f32,
}

impl Baseline {
    /// For arcs of these `widths`, with at least `least_below` points left beneath for the labels.
    fn fitting(area: Rect, least_below: f32, widths: impl Iterator<Item = f32>, below: &[bool]) -> Self {
        let mut widest = [0.0_f32; 2];
        widths
            .zip(below)
            .for_each(|(width, &below)| widest[usize::from(below)] = widest[usize::from(below)].max(width));
        let (height, [over, under]) = (area.size().y, widest);
        let rise = (height / (over + under)).min((height - least_below).max(1.0) / over).min(0.75);
        Self { y: area.centre().y + (over * rise - (under * rise).max(least_below)) / 2.0, rise }
    }

    fn arc(&self, [from, to]: [Vec2; 2], is_below: bool, most_steps: usize) -> Vec<Vec2> {
        let width = (to.x - from.x).abs();
        let bulge = Vec2::Y * width * if is_below { self.rise } else { -self.rise };
        let steps = ((width.sqrt() * 2.0) as usize + 6).min(most_steps);
        let point = |turn: Vec2| from.midpoint(to) + (from - to) / 2.0 * turn.x + bulge * turn.y;
        (0..=steps).map(|step| point(Vec2::from_angle(PI * step as f32 / steps as f32))).collect()
    }
}
