//! Works out in the background what the filters and the time window hide, and marks those nodes and edges.

use std::sync::Arc;

use bevy::prelude::{Commands, Component, Res, ResMut, Resource};

use super::{Activity, Document, Entities, Job, move_marker};
use crate::graph::Graph;
use crate::scene::{self, Dataset, Filter, Items, Stage, Timeframe};

/// On the nodes and edges that a filter or the time window hides, and on the edges of such nodes.
#[derive(Component, Clone, Copy, Debug, Default)]
#[component(storage = "SparseSet")]
pub struct Hidden;

/// What the filters and the time window leave of one graph.
pub(crate) struct Sieved {
    /// A flag for each node, and one for each edge.
    flags: [Vec<bool>; 2],
    counts: [usize; 2],
    /// The graph with the values that it has in the time window.
    in_time: Arc<Graph>,
}

impl Sieved {
    /// A filter that fails hides nothing here; the pane says why.
    fn new(stage: &Stage, graph: &Arc<Graph>) -> Self {
        let in_time = stage.in_time(graph);
        let filtered = scene::Hidden::by(&stage.scene.filters, &in_time).unwrap_or_default();
        let when = stage.scene.when.filter(|_| graph.time_range().is_some());
        let absent = when.map(|when| when.absent(graph)).unwrap_or_default();
        let hides = |items, row| filtered.hides(graph, items, row) || absent.hides(graph, items, row);
        let flags = [Items::Nodes, Items::Edges]
            .map(|items| (0..items.count(graph)).map(|row| hides(items, row)).collect::<Vec<_>>());
        let counts = flags.each_ref().map(|flags| flags.iter().filter(|&&flag| flag).count());
        Self { flags, counts, in_time }
    }

    pub fn hides(&self, items: Items, row: usize) -> bool {
        self.flags[items as usize].get(row) == Some(&true)
    }

    pub fn hidden_count(&self, items: Items) -> usize {
        self.counts[items as usize]
    }
}

/// The filters' effect on every loaded graph.
#[derive(Resource, Default)]
pub(crate) struct Filtering {
    data: Arc<Dataset>,
    filters: Vec<Filter>,
    when: Option<Timeframe>,
    job: Option<Job<Vec<Arc<Sieved>>>>,
    graphs: Vec<Arc<Sieved>>,
}

impl Filtering {
    /// What is hidden of the graph with this index; none while nothing is.
    pub fn of(&self, graph: usize) -> Option<&Arc<Sieved>> {
        self.graphs.get(graph).filter(|sieved| sieved.counts != [0, 0])
    }

    /// The graph with this index as it is in the time window, once that is known.
    pub fn in_time(&self, graph: usize) -> Option<&Arc<Graph>> {
        self.graphs.get(graph).map(|sieved| &sieved.in_time)
    }
}

pub(super) fn mark(
    mut commands: Commands,
    document: Res<Document>,
    entities: Res<Entities>,
    mut filtering: ResMut<Filtering>,
    mut activity: ResMut<Activity>,
) {
    let (data, scene) = (document.data(), document.scene());
    if !Arc::ptr_eq(&filtering.data, data) {
        *filtering = Filtering { data: data.clone(), ..Filtering::default() };
    }
    if let Some(Ok(graphs)) = Job::finished(&mut filtering.job) {
        let before = std::mem::replace(&mut filtering.graphs, graphs);
        for (graph, now) in filtering.graphs.iter().enumerate() {
            for (items, entities) in [Items::Nodes, Items::Edges].into_iter().zip(entities.of_graph(graph)) {
                let was_hidden = |row| before.get(graph).is_some_and(|before| before.hides(items, row));
                let turned = |hidden: bool| {
                    let rows = (0..entities.len())
                        .filter(move |&row| now.hides(items, row) == hidden && was_hidden(row) != hidden);
                    rows.map(|row| entities[row])
                };
                move_marker::<Hidden>(&mut commands, turned(false), turned(true));
            }
        }
        activity.working = true;
    }
    // While time plays, each sieving is left to finish, or none ever would.
    if filtering.filters != scene.filters || filtering.when != scene.when && filtering.job.is_none() {
        (filtering.filters, filtering.when) = (scene.filters.clone(), scene.when);
        let stage = document.stage();
        let sieve_all = move || stage.data.graphs.iter().map(|graph| Arc::new(Sieved::new(&stage, graph))).collect();
        filtering.job = Some(Job::spawn(move |_| Ok(sieve_all())));
    }
    activity.working |= filtering.job.is_some();
}
