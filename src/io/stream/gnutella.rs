//! A seeded simulation of a file-sharing network like early Gnutella. It opens no socket, and every host is made up.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use fastrand::Rng;
use serde_json::json;

use crate::graph::live::{Attributes, EdgeEvent, Event, Message, NodeEvent};

const STEPS_A_SECOND: u64 = 20;
const FIRST_HOSTS: usize = 60;
/// Hosts join more slowly as their number nears this.
const MOST_HOSTS: usize = 190;
/// How often things happen, in times a second.
const JOINS: f64 = 5.0;
const DROPS: f64 = 0.9;
const QUERIES: f64 = 1.2;
const PINGS: f64 = 3.0;
/// How many hops an ordinary query and a traced one make.
const QUERY_HOPS: u32 = 2;
const TRACED_HOPS: u32 = 7;
/// The host that stands for the program itself. It never leaves.
const VIEWER: u32 = 0;

const SEARCHES: [&str; 20] = [
    "jazz",
    "birdsong",
    "chess openings",
    "piano",
    "old maps",
    "recipes",
    "bach",
    "fonts",
    "star charts",
    "blues live",
    "train sounds",
    "sheet music",
    "tango",
    "kernel source",
    "poems",
    "origami",
    "radio play",
    "wallpaper",
    "folk",
    "comets",
];

struct Host {
    neighbours: BTreeSet<u32>,
    is_connected: bool,
    relays: bool,
}

enum PlannedAction {
    Connect(u32),
    Leave(u32),
    Send { from: u32, to: u32, kind: &'static str, text: Option<String>, trace: Option<String> },
}

pub(super) struct Gnutella {
    random: Rng,
    hosts: BTreeMap<u32, Host>,
    joined: u32,
    /// The next step to take, and what is due at each step from there on.
    step: u64,
    plans: BTreeMap<u64, Vec<PlannedAction>>,
    /// When to send a traced query, and from which node.
    queries: Vec<(f64, String)>,
    events: VecDeque<Event>,
}

fn name(host: u32) -> String {
    if host == VIEWER { "viewer".into() } else { format!("host {host}") }
}

fn node_event(host: u32, attributes: serde_json::Value) -> NodeEvent {
    NodeEvent { id: name(host), attributes: attributes.as_object().cloned().unwrap_or_else(Attributes::new) }
}

impl Gnutella {
    pub fn new(seed: u64, queries: Vec<(f64, String)>) -> Self {
        let (hosts, joined, step, plans, events) = Default::default();
        Self { random: Rng::with_seed(seed), hosts, joined, step, plans, queries, events }
    }

    /// The next event and its time, unless that is after `until`.
    pub fn next(&mut self, until: f64) -> Option<(f64, Event)> {
        let time = |step: u64| step as f64 / STEPS_A_SECOND as f64;
        while self.events.is_empty() && time(self.step) <= until {
            self.take_step();
            self.step += 1;
        }
        self.events.pop_front().map(|event| (time(self.step - 1), event))
    }

    fn take_step(&mut self) {
        while self.step == 0 && self.hosts.len() < FIRST_HOSTS {
            self.join(true);
        }
        for plan in self.plans.remove(&self.step).unwrap_or_default() {
            self.carry_out(plan);
        }
        if self.happens(JOINS * (1.0 - self.hosts.len() as f64 / MOST_HOSTS as f64)) {
            self.join(false);
        }
        // Hosts at the edge are the impatient ones.
        if self.happens(DROPS)
            && let Some(host) =
                [(); 3].map(|()| self.any_host()).into_iter().min_by_key(|host| self.neighbours(*host).len())
            && host != VIEWER
        {
            self.set_connected(host, false);
            self.plan(3 * STEPS_A_SECOND, PlannedAction::Leave(host));
        }
        if self.happens(QUERIES) {
            let (origin, text) = (self.any_host(), SEARCHES[self.random.u32(..SEARCHES.len() as u32) as usize]);
            let mut delays = self.random.fork();
            self.flood(origin, text, None, &mut delays);
        }
        if self.happens(PINGS) {
            let from = self.any_host();
            if let Some(&to) = self.neighbours(from).first() {
                self.plan(1, PlannedAction::Send { from, to, kind: "ping", text: None, trace: None });
                self.plan(
                    STEPS_A_SECOND,
                    PlannedAction::Send { from: to, to: from, kind: "pong", text: None, trace: None },
                );
            }
        }
        for (index, (time, id)) in self.queries.clone().into_iter().enumerate() {
            if (time * STEPS_A_SECOND as f64) as u64 == self.step
                && let Some(&origin) = self.hosts.keys().find(|&&host| name(host) == id)
            {
                // Its own random numbers leave the rest of the simulation as it would have been.
                let tag = format!("test query {}", index + 1);
                self.flood(origin, &tag, Some(&tag), &mut Rng::with_seed(self.step));
            }
        }
    }

    fn happens(&mut self, rate: f64) -> bool {
        self.random.f64() < rate / STEPS_A_SECOND as f64
    }

    fn plan(&mut self, delay: u64, plan: PlannedAction) {
        self.plans.entry(self.step + delay).or_default().push(plan);
    }

    fn neighbours(&self, host: u32) -> Vec<u32> {
        self.hosts.get(&host).map_or(Vec::new(), |host| host.neighbours.iter().copied().collect())
    }

    fn any_host(&mut self) -> u32 {
        let connected: Vec<u32> = self.hosts.iter().filter(|(_, host)| host.is_connected).map(|(&id, _)| id).collect();
        connected.get(self.random.u32(..connected.len().max(1) as u32) as usize).copied().unwrap_or(VIEWER)
    }

    /// A host is found through one that is known, and connects a moment later unless it `is_connected` already.
    fn join(&mut self, is_connected: bool) {
        let host = self.joined;
        self.joined += 1;
        // Most hosts share nothing, and a few share a great deal.
        let files = if self.random.f64() < 0.45 {
            0
        } else {
            self.random.u64(1..=10).pow(3) * self.random.u64(30..100) / 100 + 1
        };
        let kilobytes = files * self.random.u64(800..5000);
        let attributes = json!({ "files": files, "kilobytes": kilobytes, "connected": is_connected });
        self.events.push_back(Event::AddNode(node_event(host, attributes)));
        let peers = [self.peer(), self.peer()];
        let relays = host == VIEWER || self.random.f64() < 0.85;
        self.hosts.insert(host, Host { neighbours: BTreeSet::new(), is_connected, relays });
        self.link(host, if host < 7 { VIEWER } else { peers[0] });
        if self.random.f64() < 0.14 {
            self.link(host, peers[1]);
        }
        if !is_connected {
            self.plan(STEPS_A_SECOND, PlannedAction::Connect(host));
        }
    }

    /// The longest-lived of a few hosts, which keeps the network shallow.
    fn peer(&mut self) -> u32 {
        (0..3).map(|_| self.any_host()).min().unwrap_or(VIEWER)
    }

    fn link(&mut self, one: u32, other: u32) {
        if one != other && self.hosts.get_mut(&one).is_some_and(|host| host.neighbours.insert(other)) {
            self.hosts.entry(other).and_modify(|host| _ = host.neighbours.insert(one));
            let edge = EdgeEvent { source: Some(name(other)), target: Some(name(one)), ..EdgeEvent::default() };
            self.events.push_back(Event::AddEdge(edge));
        }
    }

    fn set_connected(&mut self, host: u32, is_connected: bool) {
        self.hosts.entry(host).and_modify(|host| host.is_connected = is_connected);
        self.events.push_back(Event::ChangeNode(node_event(host, json!({ "connected": is_connected }))));
    }

    fn carry_out(&mut self, plan: PlannedAction) {
        match plan {
            PlannedAction::Connect(host) => self.set_connected(host, true),
            PlannedAction::Leave(host) => {
                // Its neighbours turn to the oldest of them, so the network stays in one piece.
                let neighbours = self.neighbours(host);
                for &other in &neighbours {
                    self.hosts.entry(other).and_modify(|other| _ = other.neighbours.remove(&host));
                    self.link(other, neighbours[0]);
                }
                self.hosts.remove(&host);
                self.events.push_back(Event::RemoveNode(node_event(host, json!({}))));
            }
            PlannedAction::Send { from, to, kind, text, trace }
                if [from, to].iter().all(|host| self.hosts.contains_key(host)) =>
            {
                let (source, target, kind) = (name(from), Some(name(to)), Some(kind.to_owned()));
                self.events.push_back(Event::Message(Message { source, target, kind, text, trace }));
            }
            PlannedAction::Send { .. } => {}
        }
    }

    /// Plans a query's whole journey: each host that relays passes it on to the neighbours that have not had it.
    fn flood(&mut self, origin: u32, text: &str, trace: Option<&str>, delays: &mut Rng) {
        let hops = if trace.is_some() { TRACED_HOPS } else { QUERY_HOPS };
        let (mut reached, mut queue) = (BTreeSet::from([origin]), VecDeque::from([(origin, 1, hops)]));
        while let Some((from, delay, hops)) = queue.pop_front() {
            for to in self.neighbours(from).into_iter().filter(|&to| reached.insert(to)) {
                let (text, trace) = (Some(text.to_owned()), trace.map(str::to_owned));
                self.plan(delay, PlannedAction::Send { from, to, kind: "query", text, trace });
                if hops > 1 && self.hosts.get(&to).is_some_and(|host| host.relays && host.is_connected) {
                    queue.push_back((to, delay + STEPS_A_SECOND * 3 / 4 + delays.u64(..8), hops - 1));
                }
            }
        }
    }
}
