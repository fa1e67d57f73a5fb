//! Counts and names as the panels write them.

use crate::graph::Graph;
use crate::view::guides::scale::grouped;

/// A number with its noun, such as `1 node` or `20,000 edges`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// Such as `2 nodes, 1 edge`, leaving out a kind that there is none of.
pub(crate) fn counted_items(nodes: usize, edges: usize) -> String {
    let kinds = [(nodes, "node"), (edges, "edge")].into_iter().filter(|&(count, _)| count > 0);
    kinds.map(|(count, noun)| counted(count, noun)).collect::<Vec<_>>().join(", ")
}

pub(crate) fn shortened(text: &str, longest: usize) -> String {
    text.char_indices().nth(longest).map_or_else(|| text.to_owned(), |(end, _)| format!("{}…", &text[..end]))
}

/// The labels of an edge's ends, each of at most `longest` characters, joined by a dash or an arrow.
pub(crate) fn edge_title(graph: &Graph, edge: usize, longest: usize) -> String {
    let [source, target] = <[usize; 2]>::from(graph.ends(edge)).map(|end| shortened(&graph.label(end), longest));
    format!("{source} {} {target}", if graph.edge_is_directed(edge) { "→" } else { "–" })
}

/// A hint with the keys named as this system's keyboards have them.
pub(crate) fn with_own_keys(context: &bevy_egui::egui::Context, hint: &str) -> String {
    if context.os().is_mac() { hint.replace("Ctrl", "Cmd") } else { hint.to_owned() }
}
