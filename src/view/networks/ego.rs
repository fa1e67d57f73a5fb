//! Ego networks side by side as node-link diagrams, with each common neighbour in the same place in all.

use std::f32::consts::TAU;
use std::sync::Arc;

use glam::Vec2;

use crate::Result;
use crate::graph::{Graph, GraphBuilder};
use crate::view::settings::{Key, unused};
use crate::view::shared::ego_networks::{self, EgoNetworks, Role};
use crate::view::shared::plot_items;
use crate::view::text::label_room::counted;
use crate::view::text::labels;
use crate::view::{
    Color, Context, Frame, Label, Layer, Legend, Mark, Rect, Scope, SelectionStyle, Setting, Settings, Style, Subject,
    Swatch, Text, Theme, View,
};

const NETWORK: Key<usize> =
    Key::integer("network", "Only network", 0, 0..=16, "Show only the network with this number, or all for 0");

/// The radius of the common neighbours' ring, as a share of the outer ring's.
const INNER_RING: f32 = 0.52;
/// How much further the outer ring is turned than the centre, so that its spokes miss the inner ring's nodes.
const TWIST: f32 = 0.37;
/// Room for the two lines above a network, and for the names around it, in points.
const HEADING: f32 = 44.0;
const NAMES: f32 = 76.0;
const LONGEST_NAME: f32 = 120.0;

pub(crate) struct Ego;

impl View for Ego {
    fn name(&self) -> &'static str {
        "ego"
    }

    fn help(&self) -> &'static str {
        "A node's neighbours in each graph, or two nodes' in one; common neighbours take the inner ring. Click to choose."
    }

    fn settings(&self) -> Vec<Setting> {
        let only = NETWORK.declare();
        [ego_networks::settings(), vec![only], vec![labels::limit_setting()], unused::edges_and(&[])].concat()
    }

    fn subject(&self, _settings: &Settings) -> Subject {
        Subject { edges: false, scope: Scope::All }
    }

    fn draw(&self, context: &Context, frame: &mut Frame) -> Result<()> {
        let mut egos = EgoNetworks::chosen_egos(context)?;
        if egos.is_empty() {
            egos = if context.selection().is_empty() {
                (0..context.graph.node_count()).collect()
            } else {
                context.selection().to_vec()
            };
            egos.sort_by_key(|&node| std::cmp::Reverse(context.graph.adjacency().of(node).len()));
            egos.truncate(if context.graphs.len() > 1 { 1 } else { 2 });
        }
        let networks = EgoNetworks::new(context, &egos);
        let only = context.settings.get(NETWORK).min(networks.egos.len());
        let shown: Vec<usize> = (0..networks.egos.len()).filter(|side| only == 0 || side + 1 == only).collect();
        // Positions are written with the graph of their frame, which must then keep the data's own edges.
        let placed = (!context.centres_only).then(|| {
            context.placed((egos, shown.clone(), context.hidden_edges.to_vec()), |context, (egos, shown, hidden)| {
                Ok(network_edges(context, &EgoNetworks::new(context, egos), shown, hidden))
            })
        });
        let placed = placed.transpose()?;
        let (graph, network_edges) =
            placed.as_deref().map_or((context.graph, &[][..]), |(graph, network_edges)| (graph, network_edges));
        *frame = Frame::new(graph.clone(), context.size, context.theme);
        (frame.selection.style, frame.labels) = (SelectionStyle::ByTheView, Some(Vec::new()));
        frame.label_limits.nodes = labels::limit(context.settings);
        let style = plot_items::style(context, frame, 0.8, &[])?;

        let lines = |columns: &usize| shown.len().div_ceil(*columns).max(1);
        let side_of =
            |columns: &usize| (context.area.size() / Vec2::new(*columns as f32, lines(columns) as f32)).min_element();
        let columns = (1..=shown.len()).max_by(|a, b| side_of(a).total_cmp(&side_of(b))).unwrap_or(1);
        for (&side, cell) in shown.iter().zip(context.area.divided(columns, lines(&columns))) {
            let places = draw_network(context, frame, &style, &networks, side, cell);
            let own = network_edges.iter().enumerate().filter(|(_, about)| about.side == side);
            let crowd = (own.clone().count() as f32).sqrt();
            // Thousands of edges in one circle would otherwise fill it solid.
            let (faintness, thinness) = ((4.0 / crowd).min(160.0 / (crowd * crowd)), (30.0 / crowd).clamp(0.45, 1.0));
            for (edge, about) in own {
                let (source, target) = frame.graph.ends(edge);
                let is_spoke = source == networks.egos[side] || target == networks.egos[side];
                let opacity =
                    (if is_spoke { 1.5 } else { 1.0 } * faintness).clamp(0.02, 0.8) * (0.3 + 0.7 * about.chance);
                let color = edge_color(context.theme, about.is_common).faded(opacity);
                frame.edge(
                    edge,
                    Mark::stroke(places[source], places[target], (0.6 + 1.1 * about.chance) * thinness, color),
                );
            }
        }
        let importance = |label: &Label| if label.bold { f32::MAX } else { style.radius(label.node) };
        frame.labels.iter_mut().for_each(|labels| labels.sort_by(|a, b| importance(b).total_cmp(&importance(a))));
        if networks.egos.len() > 1 {
            let entry = |is_common, meaning: &str| {
                (Swatch::Line(edge_color(context.theme, is_common), 1.7), meaning.to_owned())
            };
            let entries = vec![entry(true, "in every network"), entry(false, "not in all")];
            frame.legends.push(Legend::Swatches { title: "edges".into(), entries });
        }
        Ok(())
    }
}

fn edge_color(theme: Theme, is_common: bool) -> Color {
    if is_common { theme.edge() } else { theme.category(3) }
}

/// An edge of one network.
struct NetworkEdge {
    side: usize,
    chance: f32,
    /// Whether every network has it, an ego counting as any other ego.
    is_common: bool,
}

/// All nodes with the edges of the networks that are `shown`, and what is known of each edge.
fn network_edges(
    context: &Context,
    networks: &EgoNetworks,
    shown: &[usize],
    hidden_edges: &[bool],
) -> (Arc<Graph>, Vec<NetworkEdge>) {
    let graph = context.graph;
    let mut builder = GraphBuilder::new(graph.name(), false);
    (0..graph.node_count()).for_each(|node| _ = builder.node(graph.id(node)));
    builder.nodes = graph.node_table().clone();
    let mut network_edges = Vec::new();
    for &side in shown {
        let (own, roles) = (networks.sides.graph(side), &networks.roles[side]);
        let chances = own.edge_probabilities();
        let member = |row: usize| graph.row(own.id(row)).filter(|&node| roles[node] != Role::Stranger);
        let is_in = |other: usize, ends: [usize; 2]| {
            let [first, second] = ends.map(|node| match roles[node] {
                Role::Ego => networks.sides.row(other, networks.egos[other]),
                _ => networks.sides.row(other, node).filter(|_| networks.roles[other][node] != Role::Stranger),
            });
            let adjacency = networks.sides.graph(other).adjacency();
            first.zip(second).is_some_and(|(first, second)| adjacency.of(first).binary_search(&(second as u32)).is_ok())
        };
        // The frame's edges are not in the data's rows, so those that are hidden must be left out here.
        let is_of_pane = context.graphs.get(context.graph_index).is_some_and(|pane| std::ptr::eq(own, &**pane));
        let is_hidden = |edge: usize| is_of_pane && hidden_edges.get(edge) == Some(&true);
        for (edge, (source, target)) in
            own.all_ends().enumerate().filter(|&(edge, ends)| ends.0 != ends.1 && !is_hidden(edge))
        {
            let Some((source, target)) = member(source).and_then(|source| Some((source, member(target)?))) else {
                continue;
            };
            builder.edge(source, target);
            let chance = chances.as_ref().map(|chances| chances[edge] as f32).filter(|chance| !chance.is_nan());
            let is_common = (0..networks.egos.len()).all(|other| is_in(other, [source, target]));
            network_edges.push(NetworkEdge { side, chance: chance.unwrap_or(1.0), is_common });
        }
    }
    (Arc::new(builder.build()), network_edges)
}

/// Draws one network's guides and nodes, and gives where each node lies.
fn draw_network(
    context: &Context,
    frame: &mut Frame,
    style: &Style,
    networks: &EgoNetworks,
    side: usize,
    cell: Rect,
) -> Vec<Vec2> {
    let theme = context.theme;
    let room = cell.inset(0.0, HEADING, 0.0, 0.0);
    let reach = room.size().min_element() / 2.0;
    let (centre, radius) = (room.centre(), (reach - NAMES).max(reach * 0.66));
    let [common, own] = [Role::Common, Role::Own].map(|role| networks.count(side, role));
    let counts = match networks.egos.len() {
        1 => counted(own, "neighbour"),
        _ => format!("{common} in common (inner ring), {own} not"),
    };
    let top = centre - Vec2::Y * (reach + HEADING);
    frame.text(
        Text::new(networks.title(context, side), top + Vec2::Y * 9.0, 13.5, theme.ink()).bold().fitted(cell.size().x),
    );
    frame.text(Text::new(counts, top + Vec2::Y * 28.0, 11.5, theme.muted()).fitted(cell.size().x));
    if networks.egos.len() > 1 {
        frame.guide(Layer::Under, Mark::disc(centre, radius * INNER_RING, theme.plate()).to_scale());
    }
    frame.guide(Layer::Under, Mark::ring(centre, radius, 1.0, theme.grid()));

    let mut places = vec![Vec2::NAN; context.graph.node_count()];
    // The first network orders the common neighbours for all.
    for (role, ordering, ring) in
        [(Role::Ego, side, 0.0), (Role::Common, 0, radius * INNER_RING), (Role::Own, side, radius)]
    {
        let members = ring_order(context.graph, networks, ordering, role);
        for (index, &node) in members.iter().enumerate() {
            let angle = TAU * ((index as f32 + 0.5) / members.len() as f32 - 0.25) + ring / radius.max(1.0) * TWIST;
            places[node] = centre + Vec2::from_angle(angle) * ring;
            let size = match role {
                Role::Ego => style.radius(node).max(9.0),
                _ => style.radius(node).max(4.5).min(ring * TAU / members.len() as f32 * 0.45).max(1.0),
            };
            let mut disc = style.disc(node, places[node]);
            disc.shape.thicken(size / style.radius(node));
            frame.label(match role {
                Role::Ego => {
                    Label { bold: true, align: Vec2::new(0.5, 0.0), clearance: size, ..Label::at(node, centre) }
                }
                _ => {
                    // A name on the inner ring must end before the outer one, and one there before the heading or
                    // the next network.
                    let direction = Vec2::from_angle(angle);
                    let limits = Vec2::new(
                        room.size().x / 2.0 + 8.0,
                        if direction.y < 0.0 { reach } else { room.size().y / 2.0 } + 8.0,
                    );
                    let end = if role == Role::Common { radius } else { (limits / direction.abs()).min_element() };
                    let room = Some(Vec2::new((end - ring - size - 8.0).min(LONGEST_NAME), 14.0));
                    Label { size: 10.5, room, ..Label::outward(node, places[node], size, angle) }
                }
            });
            plot_items::place(
                frame,
                node,
                places[node],
                if role == Role::Ego { disc.outlined(1.75, theme.ink()) } else { disc },
            );
        }
    }
    places
}

/// The nodes of one role, depth first along the edges among them, so that linked ones lie together.
fn ring_order(graph: &Graph, networks: &EgoNetworks, side: usize, role: Role) -> Vec<usize> {
    let own = networks.sides.graph(side);
    let mut waiting: Vec<bool> = networks.roles[side].iter().map(|&other| other == role).collect();
    let mut stack: Vec<usize> = (0..waiting.len()).rev().filter(|&node| waiting[node]).collect();
    let mut order = Vec::new();
    while let Some(node) = stack.pop() {
        if std::mem::take(&mut waiting[node]) {
            order.push(node);
            let neighbours = networks.sides.row(side, node).into_iter().flat_map(|row| own.adjacency().of(row));
            stack.extend(
                neighbours.filter_map(|&other| graph.row(own.id(other as usize))).filter(|&other| waiting[other]),
            );
        }
    }
    order
}
