//! `kinegraph convert`: the data or a part of it in another format, with computed metrics.

use std::path::PathBuf;
use std::sync::Arc;

use super::filters::Filters;
use super::input::{Input, warn};
use super::terminal;
use crate::graph::metrics::Accuracy;
use crate::graph::{Graph, PathOptions};
use crate::io::{self, TableKind};
use crate::scene::{Dataset, FilterMask, Scene};
use crate::view::Views;
use crate::{Error, Progress, Result};

#[derive(clap::Args)]
#[group(skip)]
pub(super) struct Arguments {
    /// The file to write: .csv .tsv .gexf .graphml .gml .dot .json .nx.json (networkx) .cx2 (Cytoscape) or .nwk
    /// (a tree), perhaps with .gz; - is CSV on standard output
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Metrics to add as columns; `info` lists them
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    metrics: Vec<String>,
    /// Never estimate betweenness and closeness from samples, however big the graph
    #[arg(long)]
    exact: bool,
    /// Which table a CSV file gets
    #[arg(long, value_enum, default_value = "nodes")]
    table: TableKind,
    /// Keep only what a scene's filters and window of time show, with the values of that time
    #[arg(long)]
    shown: bool,
    /// Keep only a shortest path between two nodes, through what the filters leave
    #[arg(long, num_args = 2, value_names = ["FROM", "TO"], action = clap::ArgAction::Set)]
    path: Vec<String>,
    /// Whether the path follows directions, and whether it takes weights as lengths
    #[arg(long, value_name = "HOW", value_delimiter = ',', value_parser = ["directed", "weighted"], requires = "path")]
    travel: Vec<String>,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    filters: Filters,
}

pub(super) fn run(arguments: Arguments, views: &Views, progress: &Progress) -> Result<()> {
    io::check_output(&arguments.output)?;
    arguments.input.refuse_as_output(&arguments.output, views)?;
    let data = arguments.input.read(views, progress)?;
    warn(&data);
    let accuracy = if arguments.exact { Accuracy::Exact } else { Accuracy::Automatic };
    let (graph, caveats) = data.graphs[0].with_metrics(&arguments.metrics, accuracy, progress)?;
    caveats.iter().for_each(|caveat| terminal::say(format_args!("warning: {caveat}")));
    let (scene, _) = arguments.input.scene(views)?;
    if !arguments.shown && (!scene.filters.is_empty() || scene.when.is_some()) {
        terminal::say("warning: this includes what the scene's filters or window of time hide; --shown leaves it out");
    }
    let showing = arguments.shown.then_some(&scene);
    io::write(&part(&Arc::new(graph), &data, showing, &arguments)?, None, &arguments.output, arguments.table)
}

fn part(whole: &Arc<Graph>, data: &Dataset, showing: Option<&Scene>, arguments: &Arguments) -> Result<Graph> {
    let own = showing.into_iter().flat_map(|scene| scene.filters.clone());
    let (filters, when): (Vec<_>, _) =
        (own.chain(arguments.filters.list()).collect(), showing.and_then(|scene| scene.when));
    let mask = FilterMask::new(data, whole, &filters, when)?;
    let graph = data.in_time(whole, when).without(&mask.rows().nodes, &mask.rows().edges);
    let [from, to] = &arguments.path[..] else { return Ok(graph) };
    let asked = |how: &str| arguments.travel.iter().any(|word| word == how);
    let travel = PathOptions { directed: asked("directed"), weighted: asked("weighted") };
    let route = graph.shortest_path(graph.find(from)?, graph.find(to)?, travel)?;
    let route = route.ok_or_else(|| Error::input(format!("there is no path from `{from}` to `{to}`")))?;
    Ok(graph.subgraph(&route.nodes, &route.edges))
}
