//! Shows the shortest path between two nodes, in any view.

use std::sync::Arc;

use hashbrown::HashSet;

use super::emphasis;
use super::groups::StandIns;
use crate::Result;
use crate::graph::PathOptions;
use crate::view::guides::scale::number_text;
use crate::view::settings::Key;
use crate::view::text::label_room::counted;
use crate::view::{Frame, Legend, Mark, Request, Setting, Swatch};

pub(crate) const PATH_FROM: Key<String> =
    Key::node("path_from", "From", "Where a shortest path starts").in_group("Shortest path");
pub(crate) const PATH_TO: Key<String> = Key::node("path_to", "To", "Where it ends").in_group("Shortest path");
const PATH_DIRECTED: Key<bool> =
    Key::flag("path_directed", "Follow directions", false, "Follow directed edges only from source to target")
        .in_group("Shortest path");
const PATH_WEIGHTED: Key<bool> =
    Key::flag("path_weighted", "Use weights", false, "Take each edge's weight as its length").in_group("Shortest path");

/// The share of its colour that a mark off the path keeps.
const RECEDED: f32 = 0.25;

pub(crate) fn settings() -> Vec<Setting> {
    vec![PATH_FROM.declare(), PATH_TO.declare(), PATH_DIRECTED.declare(), PATH_WEIGHTED.declare()]
}

/// Brings out the path that the settings ask for, round the hidden nodes and the `absent_edges`, and gives its rows
/// in the frame.
pub(crate) fn apply(
    frame: &mut Frame,
    request: &Request,
    absent_edges: &[bool],
    stand_ins: &StandIns,
) -> Result<Vec<usize>> {
    let (graph, settings) = (request.graph, request.settings);
    let Some((from, to)) = settings.get(PATH_FROM).zip(settings.get(PATH_TO)) else { return Ok(Vec::new()) };
    let travel = PathOptions { directed: settings.get(PATH_DIRECTED), weighted: settings.get(PATH_WEIGHTED) };
    let rest = graph.without(request.hidden_nodes, absent_edges);
    let ends = rest.row(graph.id(graph.find(from)?)).zip(rest.row(graph.id(graph.find(to)?)));
    let route = ends.map(|(from, to)| rest.shortest_path(from, to, travel)).transpose()?.flatten();
    let caption = match &route {
        None => "there is none".to_owned(),
        Some(route) if travel.weighted => format!("length {}", number_text(route.length)),
        Some(route) => counted(route.edges.len(), "step"),
    };
    let ink = frame.theme.ink();
    frame.legends.push(Legend::Swatches {
        title: "shortest path".into(),
        entries: vec![(Swatch::Line(ink, emphasis::TRACE_WIDTH), caption)],
    });
    let Some(route) = route else { return Ok(Vec::new()) };

    let own = frame.graph.clone();
    let row = |node: usize| own.row(rest.id(node)).map(|row| stand_ins.of(row));
    let rows: Vec<usize> = route.nodes.iter().filter_map(|&node| row(node)).collect();
    let own_ends = |(source, target)| row(source).zip(row(target));
    let steps: HashSet<(usize, usize)> = route.edges.iter().filter_map(|&edge| own_ends(rest.ends(edge))).collect();
    // A bundle or a tree's branch may run against the edge that it stands for.
    let keeps_directions = Arc::ptr_eq(&own, graph);
    let is_step = |mark: &Mark| {
        let (source, target) = own.ends(mark.row());
        steps.contains(&(source, target)) || !keeps_directions && steps.contains(&(target, source))
    };
    if frame.links.is_some() {
        let leaving = |&node: &usize| own.edges_at(node).filter(move |&edge| graph.ends(edge).0 == node);
        rows.iter()
            .flat_map(leaving)
            .filter(|&edge| steps.contains(&own.ends(edge)))
            .for_each(|edge| frame.single_out(edge));
    }
    frame.crowds.recede(RECEDED, RECEDED);
    for mark in &mut frame.edges {
        if is_step(mark) { emphasis::trace(mark, ink) } else { emphasis::fade(mark, RECEDED) }
    }
    frame.edges.sort_by_key(is_step);
    let (on_path, background): (HashSet<usize>, _) = (rows.iter().copied().collect(), frame.theme.background());
    for mark in &mut frame.nodes {
        match on_path.contains(&mark.row()) {
            true => emphasis::single_out(mark),
            false => emphasis::recede(mark, RECEDED, background),
        }
    }
    frame.nodes.sort_by_key(|mark| !mark.is_area() && on_path.contains(&mark.row()));
    Ok(rows)
}
