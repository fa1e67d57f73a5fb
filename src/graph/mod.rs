//! Networks: topology, typed attribute columns, and what is computed from them.

mod adjacency;
mod alignment;
mod breadth_first;
mod builder;
mod column;
mod edge_ids;
mod edge_items;
pub(crate) mod expression;
mod ids;
mod incidence;
pub(crate) mod live;
mod metadata;
pub(crate) mod metrics;
mod network;
mod paths;
mod row_match;
pub(crate) mod scaling;
mod search;
mod structure;
mod subgraph;
mod summary;
mod table;
#[cfg(test)]
mod tests;
mod time;
mod uncertainty;
mod visit;

pub(crate) use adjacency::Adjacency;
pub(crate) use alignment::Alignment;
pub use builder::GraphBuilder;
pub(crate) use builder::cut_cycles;
pub(crate) use column::number_text;
pub use column::{Column, ColumnKind};
pub(crate) use column::{Values, time_text};
pub(crate) use expression::{Datum, Expression};
pub(crate) use ids::Ids;
pub(crate) use metadata::Metadata;
pub use network::Graph;
pub(crate) use network::RowsIdentity;
pub(crate) use paths::PathOptions;
pub(crate) use row_match::RowMatch;
pub(crate) use structure::Structure;
pub(crate) use table::Table;
pub(crate) use time::{Series, TimeSpan};
pub use visit::Undirected;
