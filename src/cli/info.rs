//! `kinegraph info`: what was read, guessed and repaired.

use serde_json::{Value, json};

use super::input::Input;
use super::terminal;
use crate::graph::Table;
use crate::view::Views;
use crate::{Progress, Result};

#[derive(clap::Args)]
#[group(skip)]
pub(super) struct Arguments {
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: Input,
}

pub(super) fn run(arguments: Arguments, views: &Views, progress: &Progress) -> Result<()> {
    let (_, data) = arguments.input.read(views, progress)?;
    let (graph, report) = (&data.graphs[0], &data.reports[0]);
    if !arguments.json {
        super::input::warn(&data);
        return terminal::print(format_args!("{} nodes, {} edges", graph.node_count(), graph.edge_count()));
    }
    let attributes = |table: &Table| -> Value {
        table.columns().iter().map(|column| json!({"name": column.name(), "type": column.kind()})).collect()
    };
    let info = json!({
        "nodes": graph.node_count(),
        "edges": graph.edge_count(),
        "directed": graph.is_directed(),
        "node_attributes": attributes(graph.node_table()),
        "edge_attributes": attributes(graph.edge_table()),
        "warnings": report.warnings(),
    });
    terminal::print(format_args!("{info:#}"))
}
