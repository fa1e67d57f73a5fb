//! Groups of nodes in any view of discs: hulls around them, or each drawn as a single node.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

use glam::Vec2;

use super::scale::number_text;
use super::{
    Color, Frame, Handle, Label, Layer, Legend, Mark, Rect, Setting, SettingKind, Settings, Shape, Swatch, Text, Value,
    hull,
};
use crate::Result;
use crate::graph::{Column, Graph, GraphBuilder, Values};

/// More hulls than this hide the graph, so only the largest groups get one.
const MOST_HULLS: usize = 24;
const HULL_MARGIN: f32 = 7.0;
/// The radius of the largest collapsed group, as a share of the pane's shorter side.
const LARGEST_RADIUS: f32 = 0.055;
const WIDEST_BUNDLE: f32 = 9.0;

pub(super) fn settings() -> Vec<Setting> {
    let all = [
        Setting::choice(
            "groups",
            &["off", "hulls", "collapsed"],
            "Draw a hull around each group, or each group as one node",
        ),
        Setting::new("group_by", SettingKind::Attribute, "The attribute that makes the groups; community if not given")
            .shown_when("groups", &["hulls", "collapsed"]),
        Setting::new("open_groups", SettingKind::Texts, "The groups that stay expanded while the others are collapsed")
            .shown_when("groups", &["collapsed"]),
    ];
    all.into_iter().map(|setting| setting.in_group("Groups")).collect()
}

/// The shown nodes that share a value.
struct Group {
    value: String,
    title: String,
    color: Color,
    members: Vec<usize>,
    /// The members' centres and radii.
    discs: Vec<(Vec2, f32)>,
}

/// Applies the settings to a frame of `graph`. A frame whose nodes are not plain discs stays as it is.
///
/// Gives the row that stands for each node, or nothing if no group is collapsed.
pub(super) fn apply(frame: &mut Frame, graph: &Arc<Graph>, settings: &Settings) -> Result<Vec<usize>> {
    let is_disc = |mark: &Mark| matches!(mark.shape, Shape::Bar { from, to, .. } if from == to) && mark.growth < 1.0;
    let mode = settings.text("groups");
    if !matches!(mode, "hulls" | "collapsed") || !Arc::ptr_eq(&frame.graph, graph) || !frame.nodes.iter().all(is_disc) {
        return Ok(Vec::new());
    }
    let groups = gather(frame, &*graph.node_attribute(settings.chosen("group_by").unwrap_or("community"))?);
    let listed = settings.texts("open_groups");
    let (open, closed): (Vec<Group>, Vec<Group>) =
        groups.into_iter().partition(|group| mode == "hulls" || listed.contains(&&*group.value));
    let open_values: Vec<&str> = open.iter().map(|group| &*group.value).collect();
    let middle = Rect::enclosing(frame.nodes.iter().map(|mark| frame.anchors[mark.row()])).unwrap_or_default().centre();
    for group in open.iter().take(MOST_HULLS) {
        let others = open_values.iter().copied().filter(|value| *value != group.value);
        draw_hull(frame, group, middle, opening(others));
    }
    Ok(if closed.is_empty() { Vec::new() } else { collapse(frame, &closed, &open_values, open.first()) })
}

/// The changes that leave exactly these groups expanded.
fn opening<'a>(values: impl Iterator<Item = &'a str>) -> Vec<(String, Value)> {
    vec![("groups".into(), "collapsed".into()), ("open_groups".into(), values.collect())]
}

/// The groups of two or more, largest first.
fn gather(frame: &Frame, column: &Column) -> Vec<Group> {
    let (mut by_value, mut seen) = (BTreeMap::<String, Vec<&Mark>>::new(), vec![false; frame.anchors.len()]);
    for mark in frame.nodes.iter().filter(|mark| !std::mem::replace(&mut seen[mark.row()], true)) {
        if let Some(value) = column.text(mark.row()) {
            by_value.entry(value).or_default().push(mark);
        }
    }
    let mut found: Vec<_> = by_value.into_iter().filter(|(_, marks)| marks.len() > 1).collect();
    found.sort_by_key(|(_, marks)| Reverse(marks.len()));
    let group = |(value, marks): (String, Vec<&Mark>)| {
        let is_code = value.parse::<f64>().is_ok() || matches!(column.values(), Values::Boolean(_));
        let radius = |mark: &Mark| mark.shape.bounds().map_or(0.0, |bounds| bounds.size().x / 2.0);
        Group {
            title: if is_code { format!("{} {value}", column.name()) } else { value.clone() },
            value,
            color: usual_color(&marks, frame).unwrap_or(frame.theme.muted()),
            members: marks.iter().map(|mark| mark.row()).collect(),
            discs: marks.iter().map(|mark| (frame.anchors[mark.row()], radius(mark))).collect(),
        }
    };
    found.into_iter().map(group).collect()
}

/// The colour of most of the marks, if there is one. Any other would contradict the legend.
fn usual_color(marks: &[&Mark], frame: &Frame) -> Option<Color> {
    let mut counts = BTreeMap::new();
    marks.iter().for_each(|mark| *counts.entry(mark.paint.fill.with_alpha(1.0).0).or_insert(0) += 1);
    let (color, _) = counts.into_iter().find(|&(_, count)| 2 * count > marks.len())?;
    Some(Color(color)).filter(|&color| color != frame.theme.background())
}

fn draw_hull(frame: &mut Frame, group: &Group, middle: Vec2, collapsing: Vec<(String, Value)>) {
    let outline = hull::around(&group.discs, HULL_MARGIN);
    let highest = outline.iter().copied().min_by(|a, b| a.y.total_cmp(&b.y)).map(|point| point - 9.0 * Vec2::Y);
    let lowest = outline.iter().copied().max_by(|a, b| a.y.total_cmp(&b.y)).map(|point| point + 9.0 * Vec2::Y);
    let plate = Mark::polygon(outline, group.color.with_alpha(0.1)).outlined(1.0, group.color.with_alpha(0.55));
    frame.keyed_guide(format!("hull {}", group.value), Layer::Under, plate);
    let box_of = |text: &Text| Rect::around(text.at, text.extent() / 2.0);
    // The side away from the middle of the graph is the less crowded.
    let mut places: Vec<Vec2> = highest.into_iter().chain(lowest).collect();
    places.sort_by(|a, b| b.distance(middle).total_cmp(&a.distance(middle)));
    for at in places {
        let title = Text::new(&*group.title, at, 12.0, group.color.mix(frame.theme.ink(), 0.35)).bold();
        let title = title.fitted(180.0).with_halo(frame.theme.background().faded(0.85));
        let area = box_of(&title);
        let fits = area.corners().iter().all(|&corner| Rect::new(Vec2::ZERO, frame.size).contains(corner));
        if fits && !frame.texts.iter().any(|other| box_of(other).overlaps(area)) {
            frame.text(title);
            frame.handles.push(Handle {
                area,
                fixed: false,
                hint: format!("Collapse {}", group.title),
                changes: collapsing,
            });
            return;
        }
    }
}

/// Replaces the groups' members with one node each, and their edges with one for each pair of ends.
fn collapse(frame: &mut Frame, groups: &[Group], open: &[&str], largest_open: Option<&Group>) -> Vec<usize> {
    let (graph, first_group) = (frame.graph.clone(), frame.graph.node_count());
    let mut stand_in: Vec<usize> = (0..first_group).collect();
    for (row, group) in (first_group..).zip(groups) {
        group.members.iter().for_each(|&member| stand_in[member] = row);
    }
    let (mut bundles, mut counted) = (BTreeMap::<(usize, usize), usize>::new(), vec![false; graph.edge_count()]);
    frame.edges.retain(|mark| {
        let (source, target) = graph.ends(mark.row());
        let ends = (stand_in[source].min(stand_in[target]), stand_in[source].max(stand_in[target]));
        if ends.1 >= first_group && ends.0 != ends.1 && !std::mem::replace(&mut counted[mark.row()], true) {
            *bundles.entry(ends).or_default() += 1;
        }
        ends.1 < first_group
    });
    frame.nodes.retain(|mark| stand_in[mark.row()] < first_group);
    frame.labels.iter_mut().for_each(|labels| labels.retain(|label| stand_in[label.node] < first_group));
    frame.graph = Arc::new(with_groups(&graph, groups, bundles.keys().copied()));
    (frame.rings, frame.space, frame.fitted_to) = (None, None, None);

    let largest = groups.iter().chain(largest_open).map(|group| group.members.len()).fold(1, usize::max) as f32;
    for (row, group) in (first_group..).zip(groups) {
        let count = group.members.len() as f32;
        let centre = group.discs.iter().map(|disc| disc.0).sum::<Vec2>() / count;
        let radius = (LARGEST_RADIUS * frame.size.min_element() * (count / largest).sqrt()).max(3.0);
        // The members keep an anchor there, so a transition gathers them into their group.
        group.members.iter().for_each(|&member| frame.anchors[member] = centre);
        frame.anchors.push(centre);
        frame.node(row, Mark::disc(centre, radius, group.color).outlined(1.5, frame.theme.background()));
        frame.labels.iter_mut().for_each(|labels| labels.insert(0, Label::beside(row, centre, radius)));
        let (hint, changes) = (format!("Expand {}", group.title), opening(open.iter().copied().chain([&*group.value])));
        frame.handles.push(Handle { area: Rect::around(centre, Vec2::splat(radius)), fixed: false, hint, changes });
    }
    let (thickest, color) = (bundles.values().copied().max().unwrap_or(0), frame.theme.edge().with_alpha(0.4));
    let width = |count: usize| (WIDEST_BUNDLE * count as f32 / thickest.max(8) as f32).max(0.7);
    for (row, ((source, target), count)) in (graph.edge_count()..).zip(bundles) {
        frame.edge(row, Mark::stroke(frame.anchors[source], frame.anchors[target], width(count), color));
    }
    if thickest > 1 {
        let entry = |count: usize| (Swatch::Line(color, width(count)), number_text(count as f64));
        frame.legends.push(Legend::Swatches {
            title: "edges in a bundle".into(),
            entries: [thickest / 2, thickest].map(entry).into(),
        });
    }
    stand_in
}

/// The graph with a node for each group and an edge for each bundle, after its own.
fn with_groups(graph: &Graph, groups: &[Group], bundles: impl Iterator<Item = (usize, usize)>) -> Graph {
    let mut builder = GraphBuilder::new(graph.name(), graph.is_directed());
    (0..graph.node_count()).for_each(|node| _ = builder.node(graph.id(node)));
    for group in groups {
        let mut id = format!("group {}", group.value);
        while builder.ids.find(&id).is_some() {
            id.push('+');
        }
        builder.node(&id);
    }
    graph.all_ends().chain(bundles).for_each(|(source, target)| _ = builder.edge(source, target));
    let padded = |own: usize, all: usize| (0..all).map(|row| (row < own).then_some(row)).collect::<Vec<_>>();
    builder.nodes = graph.node_table().select(&padded(graph.node_count(), builder.ids.len()));
    builder.edges = graph.edge_table().select(&padded(graph.edge_count(), builder.ends.len()));
    let titles = groups.iter().map(|group| format!("{} ({})", group.title, number_text(group.members.len() as f64)));
    let labels = (0..graph.node_count()).map(|node| graph.label(node)).chain(titles);
    builder.node_column(Column::new("label", Values::Text(labels.map(Some).collect())));
    builder.build()
}
