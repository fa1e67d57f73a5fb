//! Writes the open graph as a data file, with its layout and the metrics computed so far.

use std::path::PathBuf;

use bevy::prelude::{Commands, In, Res, ResMut, Resource};

use crate::graph::metrics::{self, Accuracy};
use crate::io::{self, TableKind};
use crate::ui::files::PathPrompt;
use crate::ui::shared::{Feedback, Layouts, SceneReader};
use crate::world::{Activity, Job};

/// The file being written, which gives the message to show when it is done.
#[derive(Resource, Default)]
pub(crate) struct DataExport(Option<Job<String>>);

impl DataExport {
    pub fn is_running(&self) -> bool {
        self.0.is_some()
    }
}

fn suggestion(reader: &SceneReader, ending: &str) -> String {
    format!("{}{ending}", reader.graph().map_or("graph".into(), |graph| graph.name().to_owned()))
}

pub(crate) fn graph(reader: SceneReader, mut commands: Commands) {
    commands.insert_resource(PathPrompt::to_write("Export", suggestion(&reader, "-export.gexf"), start::<false>));
}

pub(crate) fn nodes(reader: SceneReader, mut commands: Commands) {
    commands.insert_resource(PathPrompt::to_write("Export", suggestion(&reader, "-nodes.csv"), start::<false>));
}

pub(crate) fn edges(reader: SceneReader, mut commands: Commands) {
    commands.insert_resource(PathPrompt::to_write("Export", suggestion(&reader, "-edges.csv"), start::<true>));
}

pub(crate) fn is_possible(reader: SceneReader, export: Res<DataExport>) -> bool {
    reader.graph().is_some() && !export.is_running()
}

/// A format that holds only one table gets the edges' if `EDGES`, and otherwise the nodes'.
fn start<const EDGES: bool>(
    In(path): In<PathBuf>,
    reader: SceneReader,
    layouts: Layouts,
    mut export: ResMut<DataExport>,
    mut activity: ResMut<Activity>,
) {
    let table = if EDGES { TableKind::Edges } else { TableKind::Nodes };
    // A layout belongs to the graph that is left after filters, which is then what is written.
    let laid_out = layouts.of(reader.active_pane()).filter(|layout| !layout.positions().is_empty());
    let positions = laid_out.map(|layout| layout.positions().to_vec());
    let Some(graph) = laid_out.map(|layout| layout.graph.clone()).or_else(|| reader.graph()) else { return };
    activity.working = true;
    export.0 = Some(Job::spawn(move |progress| {
        let is_computed =
            |name: &&str| graph.node_table().get(name).is_none() && graph.node_attribute_if_ready(name).is_some();
        let computed: Vec<&str> = metrics::NAMES.iter().copied().filter(is_computed).collect();
        let (graph, caveats) = graph.with_metrics(&computed, Accuracy::Automatic, progress)?;
        io::write(&graph, positions.as_deref(), &path, table)?;
        Ok([format!("Exported {}", path.display())].into_iter().chain(caveats).collect::<Vec<_>>().join("; "))
    }));
}

/// Reports an export once it has ended.
pub(crate) fn follow(mut export: ResMut<DataExport>, mut feedback: Feedback) {
    if let Some(message) = feedback.finished(&mut export.0) {
        feedback.notices.status = message;
    }
}
