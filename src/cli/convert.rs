//! `kinegraph convert`: the data in another format, with computed metrics.

use std::path::PathBuf;

use super::input::{Input, warn};
use crate::graph::Column;
use crate::io::{self, TableKind};
use crate::view::Views;
use crate::{Progress, Result};

#[derive(clap::Args)]
#[group(skip)]
pub(super) struct Arguments {
    /// The file to write; its extension gives the format, and - writes CSV to standard output
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Metrics to add as columns
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    metrics: Vec<String>,
    /// Which table a CSV file gets
    #[arg(long, value_enum, default_value = "nodes")]
    table: TableKind,
    #[command(flatten)]
    input: Input,
}

pub(super) fn run(arguments: Arguments, views: &Views, progress: &Progress) -> Result<()> {
    let (_, data) = arguments.input.read(views, progress)?;
    warn(&data);
    let mut graph = data.graphs[0].clone();
    for metric in &arguments.metrics {
        graph = graph.with_node_column(Column::clone(&*graph.node_attribute(metric)?)).into();
    }
    io::write(&graph, None, &arguments.output, arguments.table)
}
