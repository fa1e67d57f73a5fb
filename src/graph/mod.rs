//! Networks: topology, typed attribute columns, and what is computed from them.

mod adjacency;
mod builder;
mod column;
pub mod expression;
pub mod metrics;
mod network;
mod table;

pub use adjacency::Adjacency;
pub use builder::GraphBuilder;
pub use column::{Column, ColumnKind, Values};
pub use expression::{Datum, Expression};
pub use network::{Graph, Spell};
pub use table::Table;
