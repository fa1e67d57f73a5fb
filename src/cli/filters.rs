//! The flags that filter and the order in which they apply.

use crate::scene::Filter;

/// What to hide. Components, cores and distances are those of what the expressions leave.
#[derive(clap::Args)]
#[command(next_help_heading = "Filtering", about = None, long_about = None)]
pub(super) struct Filters {
    /// Keep only the nodes for which this expression is true; may be repeated
    #[arg(long, value_name = "EXPRESSION")]
    filter: Vec<String>,
    /// Keep only the edges for which this expression is true; may be repeated
    #[arg(long, value_name = "EXPRESSION")]
    edge_filter: Vec<String>,
    /// Then keep only the part in which every node has K neighbours
    #[arg(long, value_name = "K")]
    core: Option<usize>,
    /// Then keep only the N largest connected components
    #[arg(long, value_name = "N")]
    components: Option<usize>,
    /// Then keep only the nodes near the one with this id or label
    #[arg(long, value_name = "NODE")]
    ego: Option<String>,
    /// How many steps count as near
    #[arg(long, value_name = "STEPS", default_value_t = 1, requires = "ego")]
    distance: usize,
}

impl Filters {
    pub fn list(&self) -> impl Iterator<Item = Filter> {
        let expressions =
            self.filter.iter().cloned().map(Filter::Nodes).chain(self.edge_filter.iter().cloned().map(Filter::Edges));
        let ego = self.ego.clone().map(|node| Filter::Ego { node, distance: self.distance });
        expressions.chain(self.core.map(Filter::Core)).chain(self.components.map(Filter::Components)).chain(ego)
    }
}
