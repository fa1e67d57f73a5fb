//! The views that come with Kinegraph, in the order in which they are offered.

use super::{Views, attributes, networks, trees};

impl Default for Views {
    fn default() -> Self {
        let mut views = Self::none();
        views.register(networks::force::Force);
        views.register(networks::radial::Radial::default());
        views.register(attributes::scatter::Scatter);
        views.register(attributes::parallel::Parallel);
        views.register(attributes::bullseye::Bullseye);
        views.register(attributes::column::ComparativeColumn);
        views.register(attributes::glyph::Glyph);
        views.register(networks::ego::Ego);
        views.register(trees::tree::TreeView);
        views.register(trees::hyperbolic::Hyperbolic);
        views.register(trees::treemap::Treemap);
        views.register(trees::icicle::Icicle);
        views.register(trees::sunburst::Sunburst);
        views.register(trees::pack::Pack);
        views.register(networks::layered::Layered);
        views.register(networks::matrix::Matrix);
        views.register(networks::nodetrix::NodeTrix);
        views.register(networks::circular::Circular);
        views.register(networks::arc::ArcDiagram);
        views.register(networks::substrate::Substrate);
        views.into_built_in()
    }
}
