//! Writes the open graph as a data file, with its layout and the metrics computed so far.

use std::path::PathBuf;

use super::files;
use super::workbench::Workbench;
use crate::graph::metrics::{self, Accuracy};
use crate::io::{self, TableKind};
use crate::world::Job;

/// A file being written, which gives the message to show when it is done.
pub(super) type Export = Job<String>;

fn suggestion(bench: &Workbench, ending: &str) -> String {
    format!("{}{ending}", bench.graph().map_or("graph".into(), |graph| graph.name().to_owned()))
}

pub(super) fn graph(bench: &mut Workbench) {
    files::ask(bench, "Export", true, suggestion(bench, "-export.gexf"), |bench, path| {
        start(bench, path, TableKind::Nodes)
    });
}

pub(super) fn nodes(bench: &mut Workbench) {
    files::ask(bench, "Export", true, suggestion(bench, "-nodes.csv"), |bench, path| {
        start(bench, path, TableKind::Nodes)
    });
}

pub(super) fn edges(bench: &mut Workbench) {
    files::ask(bench, "Export", true, suggestion(bench, "-edges.csv"), |bench, path| {
        start(bench, path, TableKind::Edges)
    });
}

pub(super) fn is_possible(bench: &Workbench) -> bool {
    bench.graph().is_some() && bench.session.data_export.is_none()
}

fn start(bench: &mut Workbench, path: PathBuf, table: TableKind) {
    // A layout belongs to the graph that is left after filters, which is then what is written.
    let laid_out = bench.simulation(bench.active_pane()).filter(|layout| !layout.positions().is_empty());
    let positions = laid_out.map(|layout| layout.positions().to_vec());
    let Some(graph) = laid_out.map(|layout| layout.graph.clone()).or_else(|| bench.graph()) else { return };
    bench.session.data_export = Some(Job::spawn(move |progress| {
        let is_computed =
            |name: &&str| graph.node_table().get(name).is_none() && graph.node_attribute_if_ready(name).is_some();
        let computed: Vec<&str> = metrics::NAMES.iter().copied().filter(is_computed).collect();
        let (graph, caveats) = graph.with_metrics(&computed, Accuracy::Automatic, progress)?;
        io::write(&graph, positions.as_deref(), &path, table)?;
        Ok([format!("Exported {}", path.display())].into_iter().chain(caveats).collect::<Vec<_>>().join("; "))
    }));
}

/// Reports an export once it has ended.
pub(super) fn follow(bench: &mut Workbench) {
    bench.activity.working |= bench.session.data_export.is_some();
    if let Some(message) = Job::finished(&mut bench.session.data_export).and_then(|ended| bench.notices.accept(ended)) {
        bench.notices.status = message;
    }
}
