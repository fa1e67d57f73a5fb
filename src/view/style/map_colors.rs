//! Colours and names for groups of nodes, as a map has them for countries.

use std::f32::consts::TAU;

use glam::Vec2;

use super::coloring::ColorGroups;
use super::group_map::GroupMap;
use crate::graph::{Column, Graph};
use crate::view::{Color, Theme};

/// Colours nearer than this in Oklab are alike.
pub(super) const ALIKE: f32 = 0.11;
/// The edges that are looked at, at most, to tell which groups are neighbours in a pane that has no layout.
const SAMPLES: usize = 50_000;

/// Adjusts the groups that a `column` of the nodes makes. `places` are those of the pane's layout, if it has one.
pub(super) fn adjust(groups: &mut ColorGroups, graph: &Graph, column: &Column, places: &[Vec2], theme: Theme) {
    if groups.colors.len() > Theme::CATEGORY_COUNT {
        let has_places = places.len() == graph.node_count();
        let borders = if has_places { GroupMap::new(groups, places).borders() } else { edges_between(groups, graph) };
        keep_neighbours_apart(&mut groups.colors, &borders, theme);
    }
    if column.name().ends_with("community") && graph.node_table().get(column.name()).is_none() {
        name_communities(groups, graph, theme);
    }
}

/// For each two groups, row by row, their edges beyond those that chance would give them.
fn edges_between(groups: &ColorGroups, graph: &Graph) -> Vec<f32> {
    let count = groups.colors.len();
    let mut edges = vec![0.0; count * count];
    let sample = graph.all_ends().step_by(graph.edge_count() / SAMPLES + 1);
    for (one, other) in sample.filter_map(|(source, target)| groups.of(source).zip(groups.of(target))) {
        edges[one * count + other] += f32::from(one != other);
        edges[other * count + one] += f32::from(one != other);
    }
    let totals: Vec<f32> = edges.chunks(count).map(|row| row.iter().sum()).collect();
    let all = totals.iter().sum::<f32>().max(1.0);
    (0..edges.len()).map(|at| (edges[at] - totals[at / count] * totals[at % count] / all).max(0.0)).collect()
}

/// The largest groups keep the theme's colours. Each further one takes the least used that no neighbour's is like.
fn keep_neighbours_apart(colors: &mut [Color], borders: &[f32], theme: Theme) {
    let choices = further_colors(theme);
    for group in Theme::CATEGORY_COUNT..colors.len() {
        let cost = |choice: Color| {
            let against = |(other, &color): (usize, &Color)| {
                let likeness = (1.0 - choice.distance(color) / (1.5 * ALIKE)).max(0.0);
                let border = borders[group * colors.len() + other] + borders[other * colors.len() + group];
                let clash = if border > 0.0 { likeness * (20.0 + border.sqrt()) } else { 0.0 };
                // The legend lists the first colours, and should not seem to name two groups by one.
                let confusion = likeness.powi(3) * if other < Theme::CATEGORY_COUNT + 2 { 4.0 } else { 1.0 };
                confusion + clash * if choice.distance(color) < ALIKE { 100.0 } else { 1.0 }
            };
            colors[..group].iter().enumerate().map(against).sum::<f32>()
        };
        let costs = choices.iter().map(|&choice| (choice, cost(choice)));
        colors[group] = costs.min_by(|one, other| one.1.total_cmp(&other.1)).map_or(colors[group], |best| best.0);
    }
}

/// Hues all round, at three lightnesses that stand out from the canvas.
fn further_colors(theme: Theme) -> Vec<Color> {
    const HUES: usize = 14;
    let rings = if theme == Theme::Light {
        [(0.62, 0.15), (0.76, 0.13), (0.48, 0.12)]
    } else {
        [(0.74, 0.14), (0.86, 0.1), (0.61, 0.14)]
    };
    let color = |at: usize| {
        let (lightness, chroma) = rings[at / HUES];
        Color::of_oklab(
            lightness,
            Vec2::from_angle(TAU * (at as f32 + (at / HUES) as f32 / 3.0) / HUES as f32) * chroma,
        )
    };
    (0..rings.len() * HUES).map(color).collect()
}

/// A community is called after its best connected member. The smallest are too many to tell apart, and stay grey.
fn name_communities(groups: &mut ColorGroups, graph: &Graph, theme: Theme) {
    let mut best = vec![(0, 0); groups.names.len()];
    for (node, group) in (0..graph.node_count()).filter_map(|node| Some((node, groups.of(node)?))) {
        let degree = graph.adjacency().of(node).len() + 1;
        best[group] = if degree > best[group].0 { (degree, node) } else { best[group] };
    }
    for (group, (_, node)) in best.into_iter().enumerate() {
        let label = graph.label(node);
        groups.titles[group] = if label.parse::<f64>().is_ok() { format!("around {label}") } else { label };
        // The legend keeps the number, which the table, the filters and other views go by.
        groups.names[group] = format!("{}: {}", groups.names[group], groups.titles[group]);
        if groups.counts[group] < (graph.node_count() / 400).max(2) {
            groups.colors[group] = theme.missing();
        }
    }
}
