//! Gives the panels attributes without making them wait: a metric is computed in the background first.

use std::sync::Arc;

use bevy::prelude::{ResMut, Resource};

use super::Feedback;
use crate::graph::{Column, Graph, metrics};
use crate::scene::Items;
use crate::world::Job;

/// The metric being computed for a panel.
#[derive(Resource, Default)]
pub(crate) struct MetricJob {
    pub job: Option<Job<()>>,
    /// What was last asked for, which is not asked for again if it failed or was cancelled.
    asked: Vec<String>,
    graph: Arc<Graph>,
}

impl MetricJob {
    /// An attribute of the graph, once it is ready.
    pub fn attribute(&mut self, graph: &Arc<Graph>, items: Items, name: &str) -> Option<Arc<Column>> {
        if items == Items::Edges || !metrics::NAMES.contains(&name) {
            let table = if items == Items::Edges { graph.edge_table() } else { graph.node_table() };
            return table.get_ignoring_case(name).cloned();
        }
        let ready = graph.node_attribute_if_ready(name);
        if !Arc::ptr_eq(&self.graph, graph) {
            *self = Self { graph: graph.clone(), ..Self::default() };
        }
        if ready.is_none() && self.job.is_none() && !self.asked.iter().any(|asked| asked == name) {
            self.asked.push(name.to_owned());
            let (graph, name) = (graph.clone(), name.to_owned());
            self.job = Some(Job::spawn(move |_| graph.node_attribute(&name).map(drop)));
        }
        ready
    }
}

pub(crate) fn follow(mut metric: ResMut<MetricJob>, mut feedback: Feedback) {
    feedback.finished(&mut metric.job);
}
