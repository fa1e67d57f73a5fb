//! Puts all nodes in one order, for the views that lay them along a line or a circle.

mod bandwidth;
#[cfg(test)]
mod tests;

use std::ops::Range;
use std::sync::Arc;

use super::grouping::{Groups, communities, natural};
use super::hierarchy::{self, WholeTree, branches};
use crate::graph::scaling::{ScaledColumn, Scaling};
use crate::graph::{Column, ColumnKind, Graph, TimeSpan, Values};
use crate::view::settings::{Key, choices};
use crate::view::style::{first_grouping, node_colors};
use crate::view::{Color, Context, Frame, Setting, Settings};
use crate::{ByAddress, Error, Result};

choices! {
    pub(crate) enum Order {
        Auto = "auto",
        Attribute = "attribute",
        Community = "community",
        Hierarchy = "hierarchy",
        Bandwidth = "bandwidth",
        Degree = "degree",
        Time = "time",
        Label = "label",
        Input = "input",
    }
}

pub(crate) const ORDER: Key<Order> = Key::choice(
    "order",
    "Order",
    "The order of the nodes; auto follows order_by, then the file's hierarchy or grouping, else communities",
);
pub(crate) const ORDER_BY: Key<Vec<String>> =
    Key::attributes("order_by", "Order by", "The attributes to sort by; categories form nested groups")
        .shown_when(ORDER, &[Order::Auto.word(), Order::Attribute.word(), Order::Time.word()]);

/// Groups nest no deeper than this, which bounds the work for an edge between two of them.
const DEEPEST_GROUP: usize = 10;
/// An attribute with no more distinct numbers than this is taken for a code.
const MOST_CODES: usize = 12;

pub(crate) fn settings() -> Vec<Setting> {
    vec![ORDER.declare(), ORDER_BY.declare()]
}

/// A run of nodes that belong together.
#[derive(Clone, Debug)]
pub(crate) struct Group {
    pub places: Range<usize>,
    pub name: String,
    /// The group around it, which comes earlier. The first group holds all nodes and is its own parent.
    pub parent: usize,
    pub depth: usize,
}

pub(crate) struct Ordering {
    /// The node in each place.
    pub nodes: Vec<usize>,
    /// Each node's place.
    pub places: Vec<usize>,
    pub groups: Vec<Group>,
    /// What the order follows, for the reader.
    pub note: String,
}

impl Ordering {
    /// The nodes, of which there is at least one, in this `order`.
    pub fn of(context: &Context, order: Order) -> Result<Arc<Self>> {
        let follows_file =
            order == Order::Hierarchy || order == Order::Auto && context.settings.get(ORDER_BY).is_empty();
        if follows_file && context.graph.parents().is_some() {
            let whole = ByAddress(hierarchy::of_file(context)?);
            return context.placed(whole, |context, whole| Ok(Self::by_hierarchy(context.graph, whole)));
        }
        context.placed(order, |context, &order| Self::new(context.graph, context.settings, order))
    }

    /// Any order but that of the file's hierarchy.
    fn new(graph: &Graph, settings: &Settings, order: Order) -> Result<Self> {
        let names = settings.get(ORDER_BY);
        let columns = || names.iter().map(|name| graph.node_attribute(name)).collect::<Result<Vec<_>>>();
        let mut nodes: Vec<usize> = (0..graph.node_count()).collect();
        match order {
            Order::Auto | Order::Attribute if !names.is_empty() => return Ok(Self::by_attributes(graph, &columns()?)),
            Order::Hierarchy => return Err(Error::usage("setting `order`: the data has no hierarchy")),
            Order::Auto | Order::Attribute if first_grouping(graph).is_some() => {
                return Ok(Self::by_attributes(graph, &[natural(graph)?]));
            }
            Order::Auto | Order::Attribute | Order::Community => {
                return Ok(Self::by_community(graph, &*communities(graph)?));
            }
            Order::Time => {
                let missing =
                    || Error::usage("setting `order`: the data has no times; name an attribute in `order_by`");
                let times = times(graph, settings)?.ok_or_else(missing)?;
                let time = |node: usize| times.number(node).unwrap_or(f64::INFINITY);
                nodes.sort_by(|&a, &b| time(a).total_cmp(&time(b)));
            }
            Order::Bandwidth => nodes = bandwidth::cuthill_mckee(graph.adjacency()),
            Order::Degree => nodes.sort_by_key(|&node| std::cmp::Reverse(graph.adjacency().of(node).len())),
            Order::Label => nodes.sort_by_cached_key(|&node| graph.label(node).to_lowercase()),
            Order::Input => {}
        }
        Ok(Self::ungrouped(nodes, order.word()))
    }

    fn ungrouped(nodes: Vec<usize>, basis: &str) -> Self {
        let mut places = vec![0; nodes.len()];
        nodes.iter().enumerate().for_each(|(place, &node)| places[node] = place);
        let all = Group { places: 0..nodes.len(), name: String::new(), parent: 0, depth: 0 };
        Self { nodes, places, groups: vec![all], note: format!("ordered by {basis}") }
    }

    fn by_community(graph: &Graph, column: &Column) -> Self {
        let groups = Groups::by(column);
        let mut ordering = Self::ungrouped(bandwidth::within_groups(graph.adjacency(), &groups.codes), column.name());
        ordering.subdivide(&groups, 1);
        ordering
    }

    fn by_attributes(graph: &Graph, columns: &[Arc<Column>]) -> Self {
        let levels: Vec<Groups> = columns.iter().map(|column| Groups::by(column)).collect();
        // Ties are left in an order that keeps neighbours close.
        let inner = communities(graph).map_or_else(|_| levels[0].codes.clone(), |column| Groups::by(&column).codes);
        let mut nodes = bandwidth::within_groups(graph.adjacency(), &inner);
        levels.iter().rev().for_each(|level| nodes.sort_by_key(|&node| level.codes[node]));
        let names: Vec<&str> = columns.iter().map(|column| column.name()).collect();
        let mut ordering = Self::ungrouped(nodes, &names.join(", "));
        let is_grouping =
            |(column, level): &(&Arc<Column>, &Groups)| level.names.len() <= MOST_CODES || is_categorical(column);
        for (depth, (_, level)) in (1..=DEEPEST_GROUP).zip(columns.iter().zip(&levels).take_while(is_grouping)) {
            ordering.subdivide(level, depth);
        }
        ordering
    }

    /// Splits each group just above `depth` into its runs of one code.
    fn subdivide(&mut self, by: &Groups, depth: usize) {
        for parent in 0..self.groups.len() {
            let Group { places, depth: above, .. } = self.groups[parent].clone();
            let mut start = places.start;
            for run in self.nodes[places].chunk_by(|&a, &b| by.codes[a] == by.codes[b]).filter(|_| above + 1 == depth) {
                let name = by.names[by.codes[run[0]]].clone();
                self.groups.push(Group { places: start..start + run.len(), name, parent, depth });
                start += run.len();
            }
        }
    }

    fn by_hierarchy(data: &Graph, whole: &WholeTree) -> Self {
        let WholeTree { graph, tree, .. } = whole;
        let mut slots = tree.depth_first();
        slots.retain(|&slot| tree.row(slot) < data.node_count());
        let mut ordering = Self::ungrouped(slots.iter().map(|&slot| tree.row(slot)).collect(), "hierarchy");
        let (counts, mut group_of) = (tree.sums(|_| 1.0), vec![0; tree.count()]);
        for slot in (1..tree.count()).filter(|&slot| !tree.is_leaf(slot) && tree.depth(slot) <= DEEPEST_GROUP) {
            let start = ordering.places[tree.row(slot)];
            group_of[slot] = ordering.groups.len();
            ordering.groups.push(Group {
                places: start..start + counts[slot] as usize,
                name: if hierarchy::is_named(graph, tree.row(slot)) {
                    graph.label(tree.row(slot))
                } else {
                    String::new()
                },
                parent: group_of[tree.parent(slot)],
                depth: tree.depth(slot),
            });
        }
        ordering
    }

    /// The groups that lie in no other but the whole.
    pub fn outer_groups(&self) -> impl Iterator<Item = &Group> {
        self.groups.iter().filter(|group| group.depth == 1)
    }

    /// The colour that all nodes of a group have, if they do.
    pub fn color_of(&self, group: &Group, colors: &[Option<Color>]) -> Option<Color> {
        let mut all = self.nodes[group.places.clone()].iter().map(|&node| colors[node]);
        all.next().flatten().filter(|&first| all.all(|other| other == Some(first)))
    }

    /// Each node's position on a line where neighbours lie 1 apart and groups a little more, and the line's length.
    pub fn spaced(&self) -> (Vec<f32>, f32) {
        let mut gaps = vec![0.0; self.nodes.len() + 1];
        for group in self.groups.iter().filter(|group| (1..=2).contains(&group.depth)) {
            for place in [group.places.start, group.places.end] {
                gaps[place] = f64::max(gaps[place], if group.depth == 1 { 1.0 } else { 0.35 });
            }
        }
        let inner = &gaps[1..self.nodes.len()];
        let count = self.nodes.len() as f64;
        let unit = (count / 130.0).max(1.0).min(0.15 * count / inner.iter().sum::<f64>());
        let (mut positions, mut length) = (vec![0.0; self.nodes.len()], 0.0);
        for (place, &node) in self.nodes.iter().enumerate() {
            length += 1.0 + if place > 0 { gaps[place] * unit } else { 0.0 };
            positions[node] = (length - 0.5) as f32;
        }
        (positions, length as f32)
    }
}

/// Each node's time: the first of `order_by`, a stored date, or else when it or its first edge appears.
pub(crate) fn times(graph: &Graph, settings: &Settings) -> Result<Option<Arc<Column>>> {
    if let Some(name) = settings.get(ORDER_BY).first() {
        return graph.node_attribute(name).map(Some);
    }
    let is_time = |column: &&Arc<Column>| {
        column.kind() == ColumnKind::Time || column.name() == "time" && column.kind() == ColumnKind::Number
    };
    if let Some(column) = graph.node_table().columns().iter().find(is_time) {
        return Ok(Some(column.clone()));
    }
    let start = |spells: &[TimeSpan]| spells.first().map(|spell| spell.start).filter(|start| start.is_finite());
    let mut linked = vec![f64::NAN; graph.node_count()];
    for (edge, ends) in graph.all_ends().enumerate() {
        for node in <[usize; 2]>::from(ends) {
            linked[node] = linked[node].min(start(graph.edge_spells(edge)).unwrap_or(f64::NAN));
        }
    }
    let starts = (0..graph.node_count()).map(|node| start(graph.node_spells(node)).unwrap_or(linked[node])).collect();
    let column =
        Column::new("time", if graph.times_are_dates() { Values::Time(starts) } else { Values::Number(starts) });
    Ok(column.range().map(|_| Arc::new(column)))
}

/// Whether an attribute holds categories, or numbers that colours and forces take for their codes.
fn is_categorical(column: &Arc<Column>) -> bool {
    column.kind() != ColumnKind::Text && ScaledColumn::new(column.clone(), Scaling::Auto).is_categorical()
}

/// The nodes' colours. They do not depend on `order`, so that a node can be followed when that changes, but
/// categories named in `order_by` go before the branches or communities that stand in for a colour.
pub(crate) fn colors(context: &Context, frame: &mut Frame) -> Result<Vec<Option<Color>>> {
    let data = context.graph;
    let named = || data.node_attribute(context.settings.carried(ORDER_BY).first()?).ok().filter(is_categorical);
    node_colors(context, frame, || match data.parents() {
        _ if let Some(column) = named() => Ok(Some(column)),
        Some(_) => {
            let column = context.placed(ByAddress(hierarchy::of_file(context)?), |context, whole| {
                Ok(branches(&whole.graph, &whole.tree, context.graph.node_count()).map(Arc::new))
            })?;
            Ok(Option::clone(&column))
        }
        None => communities(data).map(Some),
    })
}
