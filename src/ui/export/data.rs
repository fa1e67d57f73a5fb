//! Writes the open graph or what is shown of it as a data file, with its look and the metrics computed so far.

use std::path::PathBuf;

use bevy::prelude::{Commands, In, Res, ResMut, Resource};

use super::data_form::DataForm;
use super::form::Answer;
use crate::export::look::Look;
use crate::graph::metrics::{self, Accuracy};
use crate::io::{self, TableKind};
use crate::scene::Items;
use crate::ui::files::PathPrompt;
use crate::ui::shared::{Feedback, Layouts, Panes, Root, SceneReader};
use crate::world::{Activity, Canvas, Job};

#[derive(Resource, Default)]
pub(crate) struct DataExport {
    /// The last choices, and whether they are on show.
    form: Option<DataForm>,
    is_open: bool,
    /// The file being written, which gives the message to show when it is done.
    job: Option<Job<String>>,
}

impl DataExport {
    pub fn is_running(&self) -> bool {
        self.job.is_some()
    }

    fn open(&mut self, table: Option<Items>) {
        self.form = self.form.filter(|last| last.table == table).or(Some(DataForm::new(table)));
        self.is_open = true;
    }
}

pub(crate) fn graph(mut export: ResMut<DataExport>) {
    export.open(None);
}

pub(crate) fn nodes(mut export: ResMut<DataExport>) {
    export.open(Some(Items::Nodes));
}

pub(crate) fn edges(mut export: ResMut<DataExport>) {
    export.open(Some(Items::Edges));
}

pub(crate) fn is_possible(reader: SceneReader, export: Res<DataExport>) -> bool {
    reader.graph().is_some() && !export.is_running()
}

pub(crate) fn show(root: Res<Root>, reader: SceneReader, mut export: ResMut<DataExport>, mut commands: Commands) {
    let DataExport { form: Some(form), is_open: is_open @ true, .. } = &mut *export else { return };
    let Some(graph) = reader.loaded_graph() else { return *is_open = false };
    let hidden = |items| reader.mask().map_or(0, |mask| mask.hidden_count(items));
    let shown = [Items::Nodes, Items::Edges].map(|items| items.count(&graph).saturating_sub(hidden(items)));
    let answer = form.show(root.ctx(), shown, [graph.node_count(), graph.edge_count()]);
    *is_open = answer == Answer::Undecided;
    if answer == Answer::Export {
        commands.insert_resource(PathPrompt::to_export(&reader.document, graph.name(), &form.ending(), start));
    }
}

fn start(
    In(path): In<PathBuf>,
    reader: SceneReader,
    layouts: Layouts,
    panes: Panes,
    canvas: Res<Canvas>,
    mut export: ResMut<DataExport>,
    mut activity: ResMut<Activity>,
) {
    let Some(form) = export.form else { return };
    let Some(whole) = (if form.only_shown { reader.graph_in_time() } else { reader.loaded_graph() }) else { return };
    let (loaded, pane, mask) = (reader.document.loaded_scene(), reader.active_pane(), reader.mask().cloned());
    let size = panes.get(pane).map_or(canvas.size, |pane| pane.area.size());
    let positions = layouts.of(pane).map(|layout| layout.positions().to_vec()).unwrap_or_default();
    activity.working = true;
    export.job = Some(Job::spawn(move |progress| {
        io::check_output(&path)?;
        let is_computed =
            |name: &&str| whole.node_table().get(name).is_none() && whole.node_attribute_if_ready(name).is_some();
        let computed: Vec<&str> = metrics::NAMES.iter().copied().filter(is_computed).collect();
        let (mut graph, caveats) = whole.with_metrics(&computed, Accuracy::Automatic, progress)?;
        if form.positions || form.styles {
            let look = Look::of(&loaded, pane, size, &positions)?;
            graph = if form.positions { look.with_positions(&graph) } else { graph };
            graph = if form.styles { look.with_styles(&graph, 1.0) } else { graph };
        }
        if let Some(mask) = mask.filter(|_| form.only_shown) {
            graph = graph.without(&mask.rows().nodes, &mask.rows().edges);
        }
        let table = if form.table == Some(Items::Edges) { TableKind::Edges } else { TableKind::Nodes };
        io::write(&graph, None, &path, table)?;
        let [part, all] = [&graph, &*whole].map(|graph| form.count([graph.node_count(), graph.edge_count()]));
        let left_out = (part != all).then(|| format!("only what is shown: {part}"));
        Ok([format!("Exported {}", path.display())]
            .into_iter()
            .chain(left_out)
            .chain(caveats)
            .collect::<Vec<_>>()
            .join("; "))
    }));
}

/// Reports an export once it has ended.
pub(crate) fn follow(mut export: ResMut<DataExport>, mut feedback: Feedback) {
    if let Some(message) = feedback.finished(&mut export.job) {
        feedback.notices.status = message;
    }
}
