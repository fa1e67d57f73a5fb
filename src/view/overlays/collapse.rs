//! Draws each of some groups as a single node, with one edge for each bundle of edges.

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::Vec2;

use super::groups::{Group, opening};
use crate::graph::{Column, Graph, Values};
use crate::view::guides::scale::number_text;
use crate::view::{Frame, Handle, Label, Legend, Mark, Rect, Swatch};

/// The radius of the largest collapsed group, as a share of the pane's shorter side.
const LARGEST_RADIUS: f32 = 0.055;
const WIDEST_BUNDLE: f32 = 9.0;

/// Replaces the groups' members with one node each, and their edges with one for each pair of ends.
///
/// Gives the row that stands for each node.
pub(crate) fn apply(frame: &mut Frame, groups: &[Group], open: &[Group]) -> Vec<usize> {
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
    (frame.motion.rings, frame.motion.space, frame.motion.fitted_to) = (None, None, None);

    draw_discs(frame, first_group, groups, open);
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

/// Gives the groups, whose rows start at `first_row`, a disc and a handle in each plot, and a label.
fn draw_discs(frame: &mut Frame, first_row: usize, groups: &[Group], open: &[Group]) {
    let largest = groups.iter().chain(open).map(|group| group.members.len()).fold(1, usize::max) as f32;
    let mut labels = Vec::new();
    for (row, group) in (first_row..).zip(groups) {
        let count = group.members.len() as f32;
        let share = (count / largest / group.plots.len() as f32).sqrt();
        let radius = (LARGEST_RADIUS * frame.size.min_element() * share).max(3.0);
        let middle = |discs: &Vec<(Vec2, f32)>| discs.iter().map(|disc| disc.0).sum::<Vec2>() / count;
        for centre in group.plots.iter().map(middle) {
            frame.node(row, Mark::disc(centre, radius, group.color).outlined(1.5, frame.theme.background()));
            let changes = opening(open.iter().chain([group]));
            let area = Rect::around(centre, Vec2::splat(radius));
            frame.controls.handles.push(Handle::new(area, format!("Expand {}", group.title), changes));
        }
        // The members keep an anchor there, so a transition gathers them into their group.
        let anchor = middle(&group.plots[0]);
        group.members.iter().for_each(|&member| frame.anchors[member] = anchor);
        frame.anchors.push(anchor);
        labels.push(Label::beside(row, anchor, radius));
    }
    if let Some(offered) = &mut frame.labels {
        offered.splice(..0, labels);
    }
}

/// The graph with a node for each group and an edge for each bundle, after its own.
fn with_groups(graph: &Graph, groups: &[Group], bundles: impl Iterator<Item = (usize, usize)>) -> Graph {
    let mut builder = graph.extended(groups.iter().map(|group| format!("group {}", group.value)), '+', bundles);
    let titles = groups.iter().map(|group| format!("{} ({})", group.title, number_text(group.members.len() as f64)));
    let labels = (0..graph.node_count()).map(|node| graph.label(node)).chain(titles);
    builder.node_column(Column::new("label", Values::Text(labels.map(Some).collect())));
    builder.build()
}
