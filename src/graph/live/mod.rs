//! A graph that changes event by event, and gives an ordinary [`Graph`] of itself whenever asked.

mod choice;
mod event;
mod traffic;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use hashbrown::HashMap;
use serde_json::Value;

pub(crate) use self::event::{Attributes, Choice, EdgeEvent, Event, Message, NodeEvent};
pub(crate) use self::traffic::Traffic;
pub(crate) use self::traffic::{PULSE_SECONDS, SPEECH_SECONDS};
use super::{Column, Graph, GraphBuilder, Values};
use crate::{Error, Result};

/// How many attributes of nodes, attributes of edges and kinds of message become columns.
const MOST_NAMES: usize = 64;
/// A text attribute with no more distinct values than this holds categories.
const MOST_CATEGORIES: usize = 24;

/// Values by their index among the [`Names`].
type Row<T> = BTreeMap<usize, T>;

#[derive(Debug, Default)]
struct Node {
    id: String,
    values: Row<Value>,
    edges: BTreeSet<u64>,
    last_neighbour: Option<u64>,
    messages: u64,
    messages_by_kind: Row<u64>,
    /// The number of the last trace that it took part in.
    trace: u64,
}

#[derive(Debug)]
struct Edge {
    key: EdgeKey,
    ends: [u64; 2],
    directed: bool,
    values: Row<Value>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum EdgeKey {
    Id(String),
    Ends([u64; 2]),
}

impl EdgeKey {
    fn between(ends: [u64; 2], directed: bool) -> Self {
        Self::Ends(if directed { ends } else { [ends[0].min(ends[1]), ends[0].max(ends[1])] })
    }
}

/// Names in the order they were first seen.
#[derive(Debug, Default)]
struct Names(Vec<String>);

impl Names {
    fn index(&mut self, name: &str, what: &str) -> Result<usize> {
        if let Some(index) = self.0.iter().position(|known| known == name) {
            return Ok(index);
        } else if self.0.len() == MOST_NAMES {
            return Err(Error::input(format!("`{name}` is left out: a stream may have {MOST_NAMES} {what}")));
        }
        self.0.push(name.to_owned());
        Ok(self.0.len() - 1)
    }

    fn set(&mut self, row: &mut Row<Value>, attributes: &Attributes) -> Result<()> {
        let set = |(name, value): (&String, &Value)| {
            let index = self.index(name, "attributes")?;
            _ = if value.is_null() { row.remove(&index) } else { row.insert(index, value.clone()) };
            Ok(())
        };
        attributes.iter().map(set).fold(Ok(()), Result::and)
    }

    fn columns<'a>(&'a self, rows: Vec<&'a Row<Value>>) -> impl Iterator<Item = Column> + 'a {
        let values = move |index: usize| rows.iter().map(|row| row.get(&index)).collect::<Vec<_>>();
        self.0.iter().enumerate().map(move |(index, name)| column(name, &values(index)))
    }
}

fn column(name: &str, values: &[Option<&Value>]) -> Column {
    let known = || values.iter().flatten();
    if known().all(|value| value.is_number()) {
        let numbers = values.iter().map(|value| value.and_then(Value::as_f64).unwrap_or(f64::NAN));
        return Column::numbers(name, numbers.collect());
    } else if known().all(|value| value.is_boolean()) {
        return Column::new(name, Values::Boolean(values.iter().map(|value| value.and_then(Value::as_bool)).collect()));
    }
    let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    let texts: Vec<Option<String>> = values.iter().map(|value| value.map(text)).collect();
    let distinct: hashbrown::HashSet<&String> = texts.iter().flatten().collect();
    match distinct.len() <= MOST_CATEGORIES && !["label", "name"].contains(&name) {
        true => Column::categories(name, texts.iter().map(Option::as_deref)),
        false => Column::new(name, Values::Text(texts.clone())),
    }
}

/// The graph as the events so far have left it. Nodes and edges are numbered as they come, and keep that order.
#[derive(Debug, Default)]
pub(crate) struct LiveGraph {
    nodes: BTreeMap<u64, Node>,
    edges: BTreeMap<u64, Edge>,
    node_numbers: HashMap<String, u64>,
    edge_numbers: HashMap<EdgeKey, u64>,
    added: u64,
    node_names: Names,
    edge_names: Names,
    kinds: Names,
    traffic: Traffic,
}

impl LiveGraph {
    /// The recent past, with the clock.
    pub fn traffic(&self) -> &Traffic {
        &self.traffic
    }

    /// Moves the clock on to `time`, in seconds. It never goes back.
    pub fn advance(&mut self, time: f64) {
        self.traffic.advance(time);
    }

    /// Lets an event happen now.
    pub fn apply(&mut self, event: &Event) -> Result<()> {
        match event {
            Event::AddNode(node) => {
                let number = self.add_node(&node.id);
                self.change_node(number, &node.attributes)
            }
            Event::ChangeNode(node) => self.change_node(self.find_node(&node.id)?, &node.attributes),
            Event::RemoveNode(node) => self.find_node(&node.id).map(|number| self.remove_node(number)),
            Event::AddEdge(edge) => {
                let number = self.add_edge(edge)?;
                self.change_edge(number, &edge.attributes)
            }
            Event::ChangeEdge(edge) => self.change_edge(self.find_edge(edge)?, &edge.attributes),
            Event::RemoveEdge(edge) => self.find_edge(edge).map(|number| self.remove_edge(number)),
            Event::Message(message) => self.send(message),
        }
    }

    /// Notes that the events are made up, which every picture of them then says.
    pub fn mark_as_simulated(&mut self) {
        self.traffic.is_simulated = true;
    }

    /// The graph as it is now, with its [`traffic`](Graph::traffic).
    pub fn snapshot(&self, name: &str) -> Graph {
        let mut traffic = self.traffic.clone();
        let traced = self.nodes.values().filter(|node| node.trace > 0 && node.trace == self.traffic.trace_count);
        traffic.traced = traced.map(|node| node.id.clone()).collect();
        let mut graph = self.builder(name).build();
        graph.traffic = Some(Arc::new(traffic));
        graph
    }

    /// The nodes and edges as they are now, with each node's message counts among its attributes.
    pub(crate) fn builder(&self, name: &str) -> GraphBuilder {
        let mut builder = GraphBuilder::new(name, false);
        let rows: HashMap<u64, usize> =
            self.nodes.iter().map(|(&number, node)| (number, builder.node(&node.id))).collect();
        for edge in self.edges.values() {
            let row = builder.edge(rows[&edge.ends[0]], rows[&edge.ends[1]]);
            if edge.directed {
                builder.edge_direction(row, true);
            }
        }
        let node_rows = self.nodes.values().map(|node| &node.values).collect();
        self.node_names.columns(node_rows).for_each(|column| builder.node_column(column));
        let edge_rows = self.edges.values().map(|edge| &edge.values).collect();
        self.edge_names.columns(edge_rows).for_each(|column| builder.edge_column(column));
        let mut count = |name: String, count: &dyn Fn(&Node) -> u64| {
            if builder.nodes.get(&name).is_none() {
                builder
                    .node_column(Column::numbers(name, self.nodes.values().map(|node| count(node) as f64).collect()));
            }
        };
        count("messages".into(), &|node| node.messages);
        for (index, kind) in self.kinds.0.iter().enumerate() {
            count(format!("{kind}_messages"), &|node| node.messages_by_kind.get(&index).copied().unwrap_or(0));
        }
        builder
    }

    fn find_node(&self, id: &str) -> Result<u64> {
        self.node_numbers.get(id).copied().ok_or_else(|| Error::input(format!("there is no node `{id}`")))
    }

    fn add_node(&mut self, id: &str) -> u64 {
        self.traffic.home.get_or_insert_with(|| id.to_owned());
        *self.node_numbers.entry_ref(id).or_insert_with(|| {
            self.added += 1;
            self.nodes.insert(self.added, Node { id: id.to_owned(), ..Node::default() });
            self.added
        })
    }

    fn change_node(&mut self, number: u64, attributes: &Attributes) -> Result<()> {
        self.nodes.get_mut(&number).map_or(Ok(()), |node| self.node_names.set(&mut node.values, attributes))
    }

    fn remove_node(&mut self, number: u64) {
        let Some(node) = self.nodes.remove(&number) else { return };
        let ends = node.edges.iter().filter_map(|edge| self.edges.get(edge)).flat_map(|edge| edge.ends);
        let best_connected = ends.filter_map(|end| self.nodes.get(&end)).rev().max_by_key(|other| other.edges.len());
        // Senders often remove a node's edges first, so the last neighbour that it lost will do.
        let lost = node.last_neighbour.and_then(|other| self.nodes.get(&other));
        let heir = best_connected.or(lost).or(self.nodes.values().next());
        self.traffic.note_departure(&node.id, heir.map(|heir| &*heir.id));
        self.node_numbers.remove(&node.id);
        node.edges.into_iter().for_each(|edge| self.remove_edge(edge));
    }

    fn find_edge(&self, edge: &EdgeEvent) -> Result<u64> {
        if let Some(id) = &edge.id {
            let found = self.edge_numbers.get(&EdgeKey::Id(id.clone())).copied();
            return found.ok_or_else(|| Error::input(format!("there is no edge `{id}`")));
        }
        let [source, target] = ends_of(edge)?;
        let ends = [self.find_node(source)?, self.find_node(target)?];
        // An edge that has no id can be named in no other way, so it goes before any beside it that has one.
        if let Some(&number) = self
            .edge_numbers
            .get(&EdgeKey::between(ends, edge.directed))
            .filter(|number| self.edges.get(*number).is_some_and(|found| !found.directed || found.ends == ends))
        {
            return Ok(number);
        }
        let joins = |number: &&u64| {
            let is_reverse = |edge: &Edge| !edge.directed && edge.ends == [ends[1], ends[0]];
            self.edges.get(*number).is_some_and(|edge| edge.ends == ends || is_reverse(edge))
        };
        let lists = ends.iter().filter_map(|end| self.nodes.get(end)).map(|node| &node.edges);
        let found = lists.min_by_key(|edges| edges.len()).and_then(|edges| edges.iter().find(joins));
        found.copied().ok_or_else(|| Error::input(format!("there is no edge from `{source}` to `{target}`")))
    }

    fn add_edge(&mut self, edge: &EdgeEvent) -> Result<u64> {
        let ends = ends_of(edge)?.map(|id| self.add_node(id));
        let key = edge.id.clone().map_or(EdgeKey::between(ends, edge.directed), EdgeKey::Id);
        if let Some(&number) = self.edge_numbers.get(&key) {
            if edge.id.is_none() || self.edges.get(&number).is_some_and(|known| known.ends == ends) {
                return Ok(number);
            }
            self.remove_edge(number);
        }
        self.added += 1;
        self.edge_numbers.insert(key.clone(), self.added);
        self.edges.insert(self.added, Edge { key, ends, directed: edge.directed, values: Row::new() });
        for end in ends {
            self.nodes.entry(end).and_modify(|node| _ = node.edges.insert(self.added));
        }
        Ok(self.added)
    }

    fn change_edge(&mut self, number: u64, attributes: &Attributes) -> Result<()> {
        self.edges.get_mut(&number).map_or(Ok(()), |edge| self.edge_names.set(&mut edge.values, attributes))
    }

    fn remove_edge(&mut self, number: u64) {
        let Some(Edge { key, ends: [source, target], .. }) = self.edges.remove(&number) else { return };
        self.edge_numbers.remove(&key);
        for (end, other) in [(source, target), (target, source)] {
            if let Some(node) = self.nodes.get_mut(&end) {
                node.edges.remove(&number);
                node.last_neighbour = Some(other);
            }
        }
    }

    fn send(&mut self, message: &Message) -> Result<()> {
        message.target.iter().try_for_each(|target| self.find_node(target).map(drop))?;
        let number = self.find_node(&message.source)?;
        let is_traced = self.traffic.note_message(message);
        let Some(node) = self.nodes.get_mut(&number) else { return Ok(()) };
        node.messages += 1;
        if is_traced {
            node.trace = self.traffic.trace_count;
        }
        if let Some(kind) = &message.kind {
            *node.messages_by_kind.entry(self.kinds.index(kind, "kinds of message")?).or_default() += 1;
        }
        Ok(())
    }
}

impl Graph {
    /// What is going on in the graph, if it is an instant of a live one.
    pub(crate) fn traffic(&self) -> Option<&Traffic> {
        self.traffic.as_deref()
    }
}

fn ends_of(edge: &EdgeEvent) -> Result<[&str; 2]> {
    let ends = edge.source.as_deref().zip(edge.target.as_deref());
    ends.map(Into::into).ok_or_else(|| Error::input("the edge needs a `source` and a `target`"))
}
