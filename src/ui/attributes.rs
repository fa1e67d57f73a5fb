//! Gives the panels attributes without making them wait: a metric is computed in the background first.

use std::sync::Arc;

use super::workbench::Workbench;
use crate::graph::{Column, Graph, metrics};
use crate::scene::Items;
use crate::world::Job;

/// The metric being computed for a panel.
#[derive(Default)]
pub(super) struct Computing {
    pub job: Option<Job<()>>,
    /// What was last asked for, which is not asked for again if it failed or was cancelled.
    asked: Vec<String>,
    graph: Arc<Graph>,
}

impl Workbench<'_, '_> {
    /// An attribute of the active graph, once it is ready.
    pub fn attribute(&mut self, items: Items, name: &str) -> Option<Arc<Column>> {
        let graph = self.loaded_graph()?;
        if items == Items::Edges || !metrics::NAMES.contains(&name) {
            let table = if items == Items::Edges { graph.edge_table() } else { graph.node_table() };
            return table.get_ignoring_case(name).cloned();
        }
        let (ready, computing) = (graph.node_attribute_if_ready(name), &mut self.session.computing);
        if !Arc::ptr_eq(&computing.graph, &graph) {
            *computing = Computing { graph: graph.clone(), ..Computing::default() };
        }
        if ready.is_none() && computing.job.is_none() && !computing.asked.iter().any(|asked| asked == name) {
            computing.asked.push(name.to_owned());
            let name = name.to_owned();
            computing.job = Some(Job::spawn(move |_| graph.node_attribute(&name).map(drop)));
        }
        ready
    }
}

pub(super) fn receive(bench: &mut Workbench) {
    bench.activity.working |= bench.session.computing.job.is_some();
    if let Some(result) = Job::finished(&mut bench.session.computing.job) {
        bench.notices.accept(result);
    }
}
