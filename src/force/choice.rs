//! Which law suits a graph.

use super::Law;
use crate::graph::{Graph, Structure};

/// The law for `graph`, and why, in words that can follow "since".
pub(crate) fn suited_law(graph: &Graph) -> (Law, &'static str) {
    // Measured at each instant, the law could change back and forth.
    if graph.traffic().is_some() {
        return (Law::SpringElectrical, "a live graph keeps one law while it changes");
    }
    match graph.structure() {
        Structure::Small => (Law::SpringElectrical, "no part of the graph is large"),
        Structure::Extended => (Law::SpringElectrical, "the graph has long paths, like a mesh or a road map"),
        Structure::Random => (Law::SpringElectrical, "the graph shows no more groups than a random one"),
        Structure::Tree => (Law::Neighbourhood, "the graph is a tree, or nearly one"),
        Structure::Grouped => (Law::Neighbourhood, "the graph has groups"),
    }
}
