//! Works out in the background what the filters hide, and marks those nodes and edges.

use std::sync::Arc;

use bevy::prelude::{Commands, Component, Res, ResMut, Resource};

use super::{Activity, Document, Entities, Job, move_marker};
use crate::graph::Graph;
use crate::scene::{self, Dataset, Filter, Items};

/// On the nodes and edges that a filter hides, and on the edges of such nodes.
#[derive(Component, Clone, Copy, Debug, Default)]
#[component(storage = "SparseSet")]
pub struct Hidden;

/// What the filters hide of one graph.
#[derive(Default)]
pub(crate) struct Sieved {
    /// A flag for each node, and one for each edge; empty if none is hidden.
    flags: [Vec<bool>; 2],
    counts: [usize; 2],
}

impl Sieved {
    /// A filter that fails hides nothing here; the pane says why.
    fn new(filters: &[Filter], graph: &Graph) -> Self {
        let Ok(hidden) = scene::Hidden::by(filters, graph) else { return Self::default() };
        let flags = [Items::Nodes, Items::Edges]
            .map(|items| (0..items.count(graph)).map(|row| hidden.hides(graph, items, row)).collect::<Vec<_>>());
        Self { counts: flags.each_ref().map(|flags| flags.iter().filter(|&&flag| flag).count()), flags }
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
    job: Option<Job<Vec<Arc<Sieved>>>>,
    graphs: Vec<Arc<Sieved>>,
}

impl Filtering {
    /// What is hidden of the graph with this index; none while nothing is.
    pub fn of(&self, graph: usize) -> Option<&Arc<Sieved>> {
        self.graphs.get(graph).filter(|sieved| sieved.counts != [0, 0])
    }
}

pub(super) fn mark(
    mut commands: Commands,
    document: Res<Document>,
    entities: Res<Entities>,
    mut filtering: ResMut<Filtering>,
    mut activity: ResMut<Activity>,
) {
    let (data, filters) = (document.data().clone(), &document.scene().filters);
    let new_data = !Arc::ptr_eq(&filtering.data, &data);
    if new_data {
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
    if filtering.filters != *filters {
        filtering.filters.clone_from(filters);
        let filters = filters.clone();
        let sieve = move |graph: &Arc<Graph>| Arc::new(Sieved::new(&filters, graph));
        filtering.job = Some(Job::spawn(move |_| Ok(data.graphs.iter().map(sieve).collect())));
    }
    activity.working |= filtering.job.is_some();
}
