//! Networks: topology, typed attribute columns, and what is computed from them.

mod adjacency;
mod alignment;
mod builder;
mod column;
mod edge_items;
pub(crate) mod expression;
mod ids;
pub mod live;
pub mod metrics;
mod network;
mod paths;
mod remainder;
mod search;
mod summary;
mod table;
#[cfg(test)]
mod tests;
mod time;
mod uncertainty;

pub use adjacency::Adjacency;
pub(crate) use alignment::Alignment;
pub use builder::GraphBuilder;
pub(crate) use column::number_text;
pub use column::{Column, ColumnKind, Values, time_text};
pub use expression::{Datum, Expression};
pub(crate) use ids::Ids;
pub use network::Graph;
pub use paths::{Route, Travel};
pub use table::Table;
pub use time::{Series, Spell};
