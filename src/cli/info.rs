//! `kinegraph info`: what was read, guessed and repaired.

use serde_json::{Value, json};

use super::input::Input;
use super::terminal;
use crate::graph::{Graph, Table, metrics};
use crate::io::Report;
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
    let data = arguments.input.read(views, progress)?;
    let all = data.graphs.iter().zip(&data.reports);
    if !arguments.json {
        return terminal::print(all.map(|(graph, report)| text(graph, report)).collect::<Vec<_>>().join("\n\n"));
    }
    let mut others = all.map(|(graph, report)| json(graph, report));
    let mut first = others.next().unwrap_or_default();
    if data.graphs.len() > 1 {
        first["compared"] = others.collect();
    }
    terminal::print(format_args!("{first:#}"))
}

fn text(graph: &Graph, report: &Report) -> String {
    let mut lines: Vec<String> = report.inputs().iter().map(|(name, kind)| format!("{name}: {kind}")).collect();
    lines.push(graph.summary());
    let attributes = |table: &Table| -> Vec<String> {
        let width = table.columns().iter().map(|column| column.name().chars().count()).max().unwrap_or(0).min(32);
        let columns = table.columns().iter();
        columns
            .map(|column| format!("{:width$}  {:8}  {}", column.name(), column.kind().name(), column.summary()))
            .collect()
    };
    let sections = [
        ("Node attributes", attributes(graph.node_table())),
        ("Edge attributes", attributes(graph.edge_table())),
        ("Metrics", metrics::applicable(graph).chunks(4).map(|names| names.join(", ")).collect()),
        ("Guesses", report.notes()),
        ("Warnings", report.warnings()),
    ];
    for (title, items) in sections.into_iter().filter(|section| !section.1.is_empty()) {
        lines.push(format!("\n{title}"));
        lines.extend(items.iter().map(|item| format!("  {}", item.replace(char::is_control, " "))));
    }
    lines.join("\n")
}

fn json(graph: &Graph, report: &Report) -> Value {
    let attributes = |table: &Table| -> Value {
        let columns = table.columns().iter().map(|column| {
            json!({
                "name": column.name(),
                "type": column.kind(),
                "missing": column.missing_count(),
                "uncertainty": column.uncertainty().is_some(),
            })
        });
        columns.collect()
    };
    json!({
        "nodes": graph.node_count(),
        "edges": graph.edge_count(),
        "directed": graph.is_directed(),
        "mixed": graph.is_mixed(),
        "hierarchy": graph.parents().is_some(),
        "time": graph.time_range().map(|(start, end)| json!({"start": start, "end": end, "dates": graph.times_are_dates()})),
        "inputs": report.inputs().iter().map(|(name, kind)| json!({"name": name, "read_as": kind})).collect::<Value>(),
        "node_attributes": attributes(graph.node_table()),
        "edge_attributes": attributes(graph.edge_table()),
        "metrics": metrics::applicable(graph),
        "guesses": report.notes(),
        "warnings": report.warnings(),
    })
}
