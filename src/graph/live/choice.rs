//! Turns an event for many nodes or edges into one for each.

use serde_json::Value;

use super::{Choice, EdgeEvent, EdgeKey, Event, LiveGraph, Names, NodeEvent, Row};

impl LiveGraph {
    /// A copy of a change or a removal for each of the nodes or edges that are chosen now.
    pub fn for_each(&self, choice: &Choice, event: &Event) -> Vec<Event> {
        let nodes = |model: &NodeEvent, kind: fn(NodeEvent) -> Event| {
            let chosen =
                self.nodes.values().filter(|node| choice.holds(Some(&node.id), &self.node_names, &node.values));
            chosen.map(|node| kind(NodeEvent { id: node.id.clone(), ..model.clone() })).collect()
        };
        let edges = |model: &EdgeEvent, kind: fn(EdgeEvent) -> Event| {
            let events = self.edges.values().filter_map(|edge| {
                let id = if let EdgeKey::Id(id) = &edge.key { Some(id) } else { None };
                choice.holds(id, &self.edge_names, &edge.values).then(|| {
                    let [source, target] = edge.ends.map(|end| self.nodes.get(&end).map(|node| node.id.clone()));
                    kind(EdgeEvent { id: id.cloned(), source, target, directed: edge.directed, ..model.clone() })
                })
            });
            events.collect()
        };
        match event {
            Event::ChangeNode(model) => nodes(model, Event::ChangeNode),
            Event::RemoveNode(model) => nodes(model, Event::RemoveNode),
            Event::ChangeEdge(model) => edges(model, Event::ChangeEdge),
            Event::RemoveEdge(model) => edges(model, Event::RemoveEdge),
            Event::AddNode(_) | Event::AddEdge(_) | Event::Message(_) => Vec::new(),
        }
    }
}

impl Choice {
    fn holds(&self, id: Option<&String>, names: &Names, values: &Row<Value>) -> bool {
        let Self::With(name, wanted) = self else { return true };
        let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
        let own = names.0.iter().position(|known| known == name).and_then(|index| values.get(&index)).map(text);
        own.or_else(|| id.filter(|_| name == "id").cloned()) == Some(text(wanted))
    }
}
