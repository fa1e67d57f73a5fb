//! Shows the shortest path between two nodes, in any view.

use hashbrown::HashSet;

use super::scale::number_text;
use super::{Frame, Legend, Mark, Request, Setting, SettingKind, Shape, Swatch};
use crate::Result;
use crate::graph::Travel;

/// The share of its colour that a mark off the path keeps.
const RECEDED: f32 = 0.25;
const PATH_WIDTH: f32 = 2.5;

pub(super) fn settings() -> Vec<Setting> {
    let all = [
        Setting::new("path_from", SettingKind::Node, "Where a shortest path starts"),
        Setting::new("path_to", SettingKind::Node, "Where it ends"),
        Setting::flag("path_directed", false, "Follow directed edges only from source to target"),
        Setting::flag("path_weighted", false, "Take each edge's weight as its length"),
    ];
    all.into_iter().map(|setting| setting.in_group("Shortest path")).collect()
}

/// Brings out the path that the settings ask for, through what the filters leave, and gives its rows in the frame.
pub(super) fn apply(frame: &mut Frame, request: &Request) -> Result<Vec<usize>> {
    let (graph, settings) = (request.graph, request.settings);
    let Some((from, to)) = settings.chosen("path_from").zip(settings.chosen("path_to")) else { return Ok(Vec::new()) };
    let travel = Travel { directed: settings.flag("path_directed"), weighted: settings.flag("path_weighted") };
    let rest = graph.without(request.hidden_nodes, request.hidden_edges);
    let ends = rest.row(graph.id(graph.find(from)?)).zip(rest.row(graph.id(graph.find(to)?)));
    let route = ends.map(|(from, to)| rest.shortest_path(from, to, travel)).transpose()?.flatten();
    let caption = match &route {
        None => "there is none".to_owned(),
        Some(route) if travel.weighted => format!("length {}", number_text(route.length)),
        Some(route) if route.edges.len() == 1 => "1 step".to_owned(),
        Some(route) => format!("{} steps", route.edges.len()),
    };
    let ink = frame.theme.ink();
    frame.legends.push(Legend::Swatches {
        title: "shortest path".into(),
        entries: vec![(Swatch::Line(ink, PATH_WIDTH), caption)],
    });
    let Some(route) = route else { return Ok(Vec::new()) };

    let own = frame.graph.clone();
    let rows: Vec<usize> = route.nodes.iter().filter_map(|&node| own.row(rest.id(node))).collect();
    let own_ends = |(source, target)| own.row(rest.id(source)).zip(own.row(rest.id(target)));
    let steps: HashSet<(usize, usize)> = route.edges.iter().filter_map(|&edge| own_ends(rest.ends(edge))).collect();
    let is_step = |mark: &Mark| steps.contains(&own.ends(mark.row()));
    for mark in &mut frame.edges {
        if !is_step(mark) {
            mark.paint = mark.paint.faded(RECEDED);
            continue;
        }
        (mark.paint.fill, mark.paint.fill_end) = (ink, ink);
        if let Shape::Link(super::Link { radius, .. }) | Shape::Path { radius, .. } = &mut mark.shape {
            *radius = radius.max(PATH_WIDTH / 2.0);
        }
    }
    frame.edges.sort_by_key(is_step);
    let (on_path, background): (HashSet<usize>, _) = (rows.iter().copied().collect(), frame.theme.background());
    for mark in frame.nodes.iter_mut().filter(|mark| !on_path.contains(&mark.row())) {
        mark.paint = mark.paint.map_colors(|color| background.mix(color, RECEDED).with_alpha(color.alpha()));
    }
    frame.nodes.sort_by_key(|mark| mark.growth < 1.0 && on_path.contains(&mark.row()));
    Ok(rows)
}
