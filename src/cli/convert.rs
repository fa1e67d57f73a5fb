//! `kinegraph convert`: the data or a part of it in another format, with computed metrics.

use std::path::{Path, PathBuf};

use super::input::{Input, warn};
use super::terminal;
use crate::graph::metrics::Accuracy;
use crate::graph::{Graph, Travel};
use crate::io::{self, TableKind};
use crate::scene::Source;
use crate::view::Views;
use crate::{Error, Progress, Result};

#[derive(clap::Args)]
#[group(skip)]
pub(super) struct Arguments {
    /// The file to write: .csv .tsv .gexf .graphml .gml .dot or .json, perhaps with .gz; - is CSV on standard output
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
    /// Keep only this node and those around it
    #[arg(long, value_name = "NODE", conflicts_with_all = ["path", "core"])]
    ego: Option<String>,
    /// How many steps around the ego to keep
    #[arg(long, value_name = "N", default_value_t = 1, requires = "ego")]
    radius: usize,
    /// Keep only a shortest path between two nodes
    #[arg(long, num_args = 2, value_names = ["FROM", "TO"], action = clap::ArgAction::Set, conflicts_with = "core")]
    path: Vec<String>,
    /// Whether the path follows directions, and whether it takes weights as lengths
    #[arg(long, value_name = "HOW", value_delimiter = ',', value_parser = ["directed", "weighted"], requires = "path")]
    travel: Vec<String>,
    /// Keep only the K-core: what is left when nodes with fewer than K neighbours are peeled off
    #[arg(long, value_name = "K")]
    core: Option<u32>,
    #[command(flatten)]
    input: Input,
}

pub(super) fn run(arguments: Arguments, views: &Views, progress: &Progress) -> Result<()> {
    io::check_output(&arguments.output)?;
    let (scene, data) = arguments.input.read(views, progress)?;
    if scene.data.iter().any(|source| reads(source, &arguments.output)) {
        return Err(Error::usage("this is an input; write to another file").in_file(&arguments.output));
    }
    warn(&data);
    let accuracy = if arguments.exact { Accuracy::Exact } else { Accuracy::Automatic };
    let (graph, caveats) = data.graphs[0].with_metrics(&arguments.metrics, accuracy, progress)?;
    caveats.iter().for_each(|caveat| terminal::say(format_args!("warning: {caveat}")));
    io::write(&part(graph, &arguments, progress)?, None, &arguments.output, arguments.table)
}

/// An output holds less than its input may, so replacing the input would lose data.
fn reads(source: &Source, output: &Path) -> bool {
    let mut inputs = source.files.iter().chain(&source.options.nodes).filter_map(|file| file.canonicalize().ok());
    output.canonicalize().is_ok_and(|output| inputs.any(|input| input == output))
}

fn part(graph: Graph, arguments: &Arguments, progress: &Progress) -> Result<Graph> {
    if let Some(ego) = &arguments.ego {
        Ok(graph.induced(&graph.ego(graph.find(ego)?, arguments.radius)))
    } else if let [from, to] = &arguments.path[..] {
        let asked = |how: &str| arguments.travel.iter().any(|word| word == how);
        let travel = Travel { directed: asked("directed"), weighted: asked("weighted") };
        let route = graph.shortest_path(graph.find(from)?, graph.find(to)?, travel)?;
        let route = route.ok_or_else(|| Error::input(format!("there is no path from `{from}` to `{to}`")))?;
        Ok(graph.subgraph(&route.nodes, &route.edges))
    } else if let Some(core) = arguments.core {
        let coreness = graph.metric("coreness", Accuracy::Automatic, progress)?;
        let inside = (0..graph.node_count()).filter(|&node| coreness.number(node) >= Some(core.into()));
        Ok(graph.induced(&inside.collect::<Vec<_>>()))
    } else {
        Ok(graph)
    }
}
